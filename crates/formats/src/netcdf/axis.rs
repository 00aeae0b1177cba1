//! Which variables are longitudes and latitudes, and which way they run.

use super::dataset::Variable;
use crate::error::{Cause, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Axis {
    Longitude,
    Latitude,
}

impl Axis {
    /// The way in which it does not usually run.
    pub(super) fn backward(self) -> &'static str {
        match self {
            Self::Longitude => "west",
            Self::Latitude => "south",
        }
    }
}

/// The way in which an angle grows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Direction {
    Forward(Axis),
    Backward(Axis),
}

impl Direction {
    fn axis(self) -> Axis {
        let (Self::Forward(axis) | Self::Backward(axis)) = self;
        axis
    }

    fn named(word: &str) -> Option<Self> {
        match word.strip_suffix("ward").unwrap_or(word) {
            "east" | "e" => Some(Self::Forward(Axis::Longitude)),
            "north" | "n" => Some(Self::Forward(Axis::Latitude)),
            "west" | "w" => Some(Self::Backward(Axis::Longitude)),
            "south" | "s" => Some(Self::Backward(Axis::Latitude)),
            _ => None,
        }
    }

    /// Of a unit such as `degrees_west`, `degreeW` or `deg S`.
    fn of_unit(unit: &str) -> Option<Self> {
        let text = words(&unit.replace('°', " deg ")).join(" ");
        let text = text.strip_prefix("decimal ").unwrap_or(&text);
        let units = ["degrees", "degree", "degs", "deg", "radians", "radian", "rads", "rad"];
        let mut rests = units.iter().filter_map(|unit| text.strip_prefix(unit));
        // The last letter of a plural is not south.
        rests
            .clone()
            .all(|rest| !rest.is_empty())
            .then(|| rests.find_map(|it| Self::named(it.trim())))?
    }

    fn of(variable: Variable) -> Option<Self> {
        // Velocities have this attribute too.
        let positive = || {
            let direction = Self::named(&variable.text("positive")?.to_ascii_lowercase())?;
            (named_axis(variable) == Some(direction.axis())).then_some(direction)
        };
        variable.text("units").and_then(|unit| Self::of_unit(&unit)).or_else(positive)
    }
}

/// The words of a name or a phrase, in lower case: `lonVertex_2` has `lon` and `vertex`.
fn words(text: &str) -> Vec<String> {
    let (mut spaced, mut after_small) = (String::new(), false);
    for character in text.chars() {
        if after_small && character.is_uppercase() {
            spaced.push(' ');
        }
        spaced.push(if character.is_alphabetic() { character.to_ascii_lowercase() } else { ' ' });
        after_small = character.is_lowercase();
    }
    spaced.split_whitespace().map(str::to_owned).collect()
}

fn standard_axis(variable: Variable) -> Option<Axis> {
    match variable.text("standard_name")?.to_ascii_lowercase().as_str() {
        "longitude" => Some(Axis::Longitude),
        "latitude" => Some(Axis::Latitude),
        _ => None,
    }
}

fn named_axis(variable: Variable) -> Option<Axis> {
    standard_axis(variable).or_else(|| axis_in_name(variable.name()))
}

/// The axis that a variable's `standard_name` or `units` give it.
pub(super) fn declared_axis(variable: Variable) -> Option<Axis> {
    standard_axis(variable).or_else(|| Direction::of(variable).map(Direction::axis))
}

/// The declared axis, or else the one that the variable's name or `long_name` suggests.
pub(super) fn likely_axis(variable: Variable) -> Option<Axis> {
    declared_axis(variable)
        .or_else(|| axis_in_name(variable.name()))
        .or_else(|| axis_in_phrase(&variable.text("long_name")?))
}

/// The axis that some words name, unless others name the other. `names` is given a word and the
/// short forms of an axis.
fn one_axis(text: &str, names: impl Fn(&str, &[&str]) -> bool) -> Option<Axis> {
    let words = words(text);
    let has = |full, short: &[&str]| {
        let spelt = |word: &str| word.strip_suffix('s').unwrap_or(word).ends_with(full);
        words.iter().any(|word| spelt(word) && !word.starts_with("colat") || names(word, short))
    };
    match (has("longitude", &["lon", "long"]), has("latitude", &["lat"])) {
        (true, false) => Some(Axis::Longitude),
        (false, true) => Some(Axis::Latitude),
        _ => None,
    }
}

/// In a name a short form may be run together with a letter or a customary word on either side,
/// as in `clon`, `XLONG`, `latc` and `geolat`.
fn axis_in_name(name: &str) -> Option<Axis> {
    const AFFIXES: &[&str] = &[
        "bnds", "bounds", "cell", "center", "centre", "corner", "deg", "edge", "elem", "face",
        "geo", "grid", "mesh", "nav", "node", "rad", "vert", "vertex", "vertices",
    ];
    const BY_CHANCE: &[&str] =
        &["alone", "along", "flat", "flats", "late", "lone", "plate", "slate"];
    let is_affix = |it: &str| {
        it.len() <= 1
            || AFFIXES.contains(&it.strip_suffix('s').unwrap_or(it))
            || AFFIXES.contains(&it)
    };
    one_axis(name, |word, forms| {
        let mut splits = forms.iter().filter_map(|form| word.split_once(form));
        !BY_CHANCE.contains(&word)
            && splits.any(|(before, after)| is_affix(before) && is_affix(after))
    })
}

/// In a phrase only a whole word counts, and `long` only if it is all there is.
fn axis_in_phrase(phrase: &str) -> Option<Axis> {
    let alone = words(phrase).len() == 1;
    one_axis(phrase, |word, forms| {
        forms.contains(&word.strip_suffix('s').unwrap_or(word))
            && (alone || !word.starts_with("long"))
    })
}

/// The coordinate that these are the bounds of, by its attribute or else by a customary name.
fn parent(bounds: Variable<'_>) -> Option<Variable<'_>> {
    let (file, name) = (bounds.dataset, bounds.name());
    let owns = |it: &Variable| it.text("bounds").and_then(|name| file.get(&name)) == Some(bounds);
    file.variables().find(owns).or_else(|| {
        let before = ["bounds_", "vertices_"].iter().find_map(|it| name.strip_prefix(it));
        let after = ["_bnds", "_bounds", "_vertices"].iter().find_map(|it| name.strip_suffix(it));
        let centres = name.strip_prefix("grid_corner_").map(|axis| format!("grid_center_{axis}"));
        file.get(before.or(after).or(centres.as_deref())?)
    })
}

/// Whether a variable says which way it runs.
pub(super) fn states_direction(variable: Variable) -> bool {
    Direction::of(variable).is_some()
}

/// The axis of a variable that runs west or south. Bounds that do not say run as their parent does.
pub(super) fn reversed_axis(variable: Variable) -> Result<Option<Axis>> {
    let stating = Some(variable).filter(|&it| states_direction(it));
    let stating = stating.or_else(|| parent(variable).filter(|&it| states_direction(it)));
    let unit = variable.text("units").unwrap_or_default();
    match stating.and_then(Direction::of) {
        Some(Direction::Backward(axis)) => {
            if named_axis(variable).is_some_and(|it| it != axis) {
                let reason = format!("it is named for one axis, but runs {}", axis.backward());
                return Err(Cause::Conflict.error(reason));
            }
            Ok(Some(axis))
        }
        None if words(&unit).iter().any(|it| it.starts_with("west") || it.starts_with("south")) => {
            let remedy = "state degrees_east, degrees_west, degrees_north or degrees_south";
            let reason = |it| format!("the unit {it} leaves open which way it runs; {remedy}");
            Err(Cause::Conflict.quoting(&unit, reason))
        }
        _ => Ok(None),
    }
}

#[cfg(test)]
mod tests {
    use super::Axis::*;
    use super::Direction::*;
    use super::*;

    #[test]
    fn units_give_a_direction() {
        for (units, expected) in [
            ("degrees_west,degree_W,degreesW,DEGREES WEST,degw,°W", Some(Backward(Longitude))),
            ("degrees_south,degree_S,degreeS,degreesS,degreesouth,deg S", Some(Backward(Latitude))),
            ("degrees_east,degreeE,Degrees East", Some(Forward(Longitude))),
            ("degrees_north,degreesn,decimal degrees (north)", Some(Forward(Latitude))),
            ("degrees,DEGREES,degs,radians,s,W,degrees_true", None),
        ] {
            units.split(',').for_each(|it| assert_eq!(Direction::of_unit(it), expected, "{it}"));
        }
    }

    #[test]
    fn letters_by_chance_name_no_axis() {
        for (names, expected) in [
            ("lon clon lonVertex nav_lon XLONG_M lons geolon Mesh2_longitude", Some(Longitude)),
            ("lat ULAT latc nodelat lat_along_edge latitudes", Some(Latitude)),
            ("tessellation_x x_along lattice_x flat_y epsilon colatitude lon_lat", None),
        ] {
            names.split(' ').for_each(|it| assert_eq!(axis_in_name(it), expected, "{it}"));
        }
        assert_eq!(axis_in_phrase("Latitude along the edge"), Some(Latitude));
        assert_eq!(axis_in_phrase("lon of the tessellation"), Some(Longitude));
        assert_eq!(axis_in_phrase("y along the long side of a flat plate"), None);
    }
}
