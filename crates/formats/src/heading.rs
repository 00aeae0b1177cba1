//! What the name of a column, a property or a key says that it holds.

use crate::circles::Unit;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Longitude,
    Latitude,
    X,
    Y,
    Z,
    Radius,
}

/// A name, such as `Longitude (deg)`, `site_x` or `radiusKm`, taken apart.
pub(crate) struct Heading {
    pub(crate) name: String,
    /// `None` too if the name holds a word that is neither a role, an angle's unit nor a filler.
    pub(crate) role: Option<Role>,
    pub(crate) unit: Option<Unit>,
    /// Whether it is spelled as MPAS spells it, like `lonCell`.
    pub(crate) of_mpas: bool,
    words: Vec<String>,
}

impl Heading {
    pub(crate) fn new(name: &str) -> Self {
        let words = words(name);
        let (mut roles, mut unit, mut of_mpas, mut strange) = (Vec::new(), None, false, false);
        for word in &words {
            let word = word.strip_suffix("cell").map_or(word.as_str(), |rest| {
                of_mpas = true;
                rest
            });
            match word {
                "lon" | "long" | "lng" | "longitude" | "decimallongitude" => {
                    roles.push(Role::Longitude);
                }
                "lat" | "latitude" | "decimallatitude" => roles.push(Role::Latitude),
                "x" => roles.push(Role::X),
                "y" => roles.push(Role::Y),
                "z" => roles.push(Role::Z),
                "radius" | "radii" | "r" => roles.push(Role::Radius),
                "rad" if words.len() == 1 => roles.push(Role::Radius),
                "deg" | "degree" | "degrees" | "dd" => unit = Some(Unit::Degrees),
                "rad" | "radian" | "radians" => unit = Some(Unit::Radians),
                "" | "site" | "centre" | "center" | "circle" | "angular" | "decimal" | "in"
                | "east" | "north" | "e" | "n" | "wgs84" => {}
                _ => strange = true,
            }
        }
        // A cell's radius is its size, and no circle's.
        strange |= of_mpas && roles == [Role::Radius];
        let role = roles.first().copied().filter(|_| roles.len() == 1 && !strange);
        Self { name: name.to_owned(), role, unit, of_mpas, words }
    }

    /// A name whose unit is stated apart from it.
    pub(crate) fn with_unit(name: &str, unit: &str) -> Self {
        let (named, stated) = (Self::new(name), Self::new(&format!("radius {unit}")));
        let words = [named.words, words(unit)].concat();
        Self { unit: stated.unit.or(named.unit), words, ..named }
    }

    pub(crate) fn is(&self, name: &str) -> bool {
        self.name.trim().to_lowercase() == name.trim().to_lowercase()
    }

    pub(crate) fn words(&self) -> &[String] {
        &self.words
    }

    pub(crate) fn has_word(&self, words: &[&str]) -> bool {
        self.words.iter().any(|word| words.contains(&word.as_str()))
    }

    /// Whether someone may have meant it to size the circles.
    pub(crate) fn suggests_a_size(&self) -> bool {
        let lower = self.name.to_lowercase();
        ["radius", "radii", "weight", "diameter"].iter().any(|part| lower.contains(part))
            || words(&self.name)
                .iter()
                .any(|it| ["r", "r2", "w", "wt", "wgt", "power", "powers"].contains(&it.as_str()))
            || self.role == Some(Role::Radius)
    }
}

/// The words of a name in lower case. A capital after a small letter starts a new one.
fn words(name: &str) -> Vec<String> {
    let (mut spaced, mut after_small) = (String::new(), false);
    for letter in name.replace('°', " deg ").chars() {
        if letter.is_uppercase() && after_small {
            spaced.push(' ');
        }
        after_small = letter.is_lowercase();
        spaced.extend(letter.to_lowercase());
    }
    let words = spaced.split(|c: char| !c.is_alphanumeric());
    words.filter(|word| !word.is_empty()).map(str::to_owned).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_role_needs_every_word_to_be_known() {
        for (name, role, unit) in [
            ("decimalLongitude", Some(Role::Longitude), None),
            ("Lat (°)", Some(Role::Latitude), Some(Unit::Degrees)),
            ("radiusRad", Some(Role::Radius), Some(Unit::Radians)),
            ("rad", Some(Role::Radius), None),
            ("XCELL", Some(Role::X), None),
            ("cell_radius", None, None),
            ("cell", None, None),
            ("radius_km", None, None),
            ("lon_lat", None, None),
        ] {
            let heading = Heading::new(name);
            assert_eq!((heading.role, heading.unit), (role, unit), "{name}");
        }
    }
}
