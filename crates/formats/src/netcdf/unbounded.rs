//! Finds the longitudes and latitudes of a file that has no cell bounds, and tells what they are.

use std::collections::HashSet;

use laguerre_float_front::Mesh;

use super::choice::{choose, others};
use super::coordinates::{Axis, declared_axis, stated_unit};
use super::curvilinear;
use super::dataset::{Dataset, Variable};
use super::graticule::{self, Frame, STILL_ROTATED, is_rotated};
use super::points::Points;
use super::staggered::{self, Tables};
use crate::error::{Cause, Error, Result, escaped};

/// What a name, or a word of one, may be in lower case.
const LONGITUDES: &[&str] =
    &["lon", "lons", "long", "longitude", "rlon", "xlong", "tlon", "tlong", "geolon", "glamt"];
const LATITUDES: &[&str] = &["lat", "lats", "latitude", "rlat", "xlat", "tlat", "geolat", "gphit"];

/// Words that mark a name as that of corners.
const CORNERS: &[&str] = &["bnds", "bounds", "corner", "corners", "vertices"];

/// No real file has more longitudes, or more latitudes, than this.
const MAX_CANDIDATES: usize = 64;

/// What a longitude and a latitude are. Of several, the earliest kind is read.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    /// Tables of corners, with any tables of centres beside them.
    Staggered,
    /// Axes about a pole that the file states.
    Rotated,
    /// Tables that the data names as its `coordinates`.
    NamedTables,
    /// Axes with a `standard_name`. Others may be nominal, as those of a tripolar grid are.
    StandardAxes,
    Tables,
    Axes,
    /// Axes about a pole that the file does not state.
    StillRotated,
    /// Points in no rows and columns.
    List,
}

#[derive(Clone, Copy)]
struct Candidate<'a> {
    kind: Kind,
    /// Where a file has only corners, those stand in.
    centres: [Variable<'a>; 2],
    corners: Option<Tables<'a>>,
}

/// Unlike `likely_axis` it takes only whole words, since no attribute has pointed to the variable.
fn axis(variable: Variable) -> Option<Axis> {
    let name = variable.name().to_ascii_lowercase();
    let standard = variable.text("standard_name").unwrap_or_default();
    let words = || name.split('_').chain(standard.strip_prefix("grid_"));
    let has = |names: &[&str]| words().any(|word| names.contains(&word));
    if has(CORNERS) {
        return None;
    }
    declared_axis(variable).or_else(|| match (has(LONGITUDES), has(LATITUDES)) {
        _ if stated_unit(&[variable]).is_err() => None,
        (true, false) => Some(Axis::Longitude),
        (false, true) => Some(Axis::Latitude),
        _ => None,
    })
}

/// The dimensions along which a variable varies.
fn spans(variable: Variable<'_>) -> Vec<&str> {
    let dimensions = variable.dimension_names().into_iter().zip(variable.sizes());
    dimensions.filter(|&(_, size)| size != 1).map(|(name, _)| name).collect()
}

/// How many characters two names share at their starts and at their ends.
fn likeness(one: &str, other: &str) -> usize {
    let same = |(a, b): &(u8, u8)| a == b;
    one.bytes().zip(other.bytes()).take_while(same).count()
        + one.bytes().rev().zip(other.bytes().rev()).take_while(same).count()
}

/// The latitude that is named most like the longitude, and the shortest of those.
fn partner<'a>(lon: Variable, lats: impl Iterator<Item = Variable<'a>>) -> Option<Variable<'a>> {
    lats.min_by_key(|it| {
        (std::cmp::Reverse(likeness(lon.name(), it.name())), it.name().len(), it.name())
    })
}

fn candidates(file: &Dataset) -> Vec<Candidate<'_>> {
    let attribute = |name| -> HashSet<String> {
        let texts: Vec<_> = file.variables().filter_map(|it| it.text(name)).collect();
        texts.iter().flat_map(|text| text.split_whitespace()).map(String::from).collect()
    };
    let (bounds, named) = (attribute("bounds"), attribute("coordinates"));
    let along = |wanted| -> Vec<Variable> {
        let fits = |it: &Variable| axis(*it) == Some(wanted) && !bounds.contains(it.name());
        file.variables()
            .filter(fits)
            .filter(|it| !it.sizes().is_empty())
            .take(MAX_CANDIDATES)
            .collect()
    };
    let (lons, lats) = (along(Axis::Longitude), along(Axis::Latitude));
    let (has_frame, sampled) = (Frame::of(file).is_some(), file.text("featureType").is_some());
    let alike = |a: Variable, b: Variable| a.dimension_names() == b.dimension_names();

    let mut found = Vec::new();
    for tables in staggered::find(file) {
        let centres = tables.centres.unwrap_or(tables.corners);
        found.push(Candidate { kind: Kind::Staggered, centres, corners: Some(tables) });
    }
    for &lon in &lons {
        let own_axis = |lat: &Variable| {
            spans(lon).len().max(spans(*lat).len()) <= 1
                && is_rotated(lon) == is_rotated(*lat)
                && !lons.iter().any(|&it| alike(it, *lat))
        };
        let (lat, kind) = match partner(lon, lats.iter().copied().filter(|&it| alike(lon, it))) {
            Some(lat) if sampled || spans(lon).len() < 2 => (lat, Kind::List),
            Some(lat) if named.contains(lon.name()) => (lat, Kind::NamedTables),
            Some(lat) => (lat, Kind::Tables),
            None => match partner(lon, lats.iter().copied().filter(own_axis)) {
                None => continue,
                Some(lat) if is_rotated(lon) && has_frame => (lat, Kind::Rotated),
                Some(lat) if is_rotated(lon) => (lat, Kind::StillRotated),
                Some(lat) if lon.text("standard_name").is_some() => (lat, Kind::StandardAxes),
                Some(lat) => (lat, Kind::Axes),
            },
        };
        found.push(Candidate { kind, centres: [lon, lat], corners: None });
    }
    // The plainest name is that of the centres: `lon` before `slon`, and `lon_rho` before `lon_u`.
    found.sort_by_key(|it| {
        let name = it.centres[0].name();
        (it.kind, !name.ends_with("_rho"), name.len(), name)
    });
    let mut seen = HashSet::new();
    found.retain(|it| seen.insert(it.centres[0].name()));
    let grids = found.iter().filter(|it| it.kind != Kind::List).count();
    found.truncate(grids.max(1));
    found
}

pub(super) fn recognise(file: &Dataset) -> bool {
    !candidates(file).is_empty()
}

pub(super) fn read(file: &Dataset, notes: &mut Vec<String>) -> Result<Mesh> {
    let found = candidates(file);
    if found.is_empty() {
        return Err(Cause::Missing.error("the file has no longitude and latitude"));
    }
    let names: Vec<_> = found.iter().map(|it| it.centres[0].name()).collect();
    let chosen = choose(file, &names, notes)?;
    cells(file, found[chosen], notes).map_err(|error| match others(&names, chosen) {
        Some(others) => error.with_remark(&others),
        None => error,
    })
}

fn cells(file: &Dataset, candidate: Candidate, notes: &mut Vec<String>) -> Result<Mesh> {
    let Candidate { kind, centres, corners } = candidate;
    for axis in centres {
        match axis.text("bounds").map(|name| (file.get(&name).is_some(), escaped(&name, 48))) {
            Some((false, name)) => notes.push(format!("the bounds {name} are not in the file")),
            Some((true, name)) => notes.push(format!("the bounds {name} are not used")),
            None => {}
        }
    }
    match (kind, corners) {
        (_, Some(tables)) => staggered::read(tables, notes),
        (Kind::List, _) => Err(no_grid(centres)),
        (Kind::NamedTables | Kind::Tables, _) => curvilinear::inferred(centres, None, notes),
        _ => {
            check_not_counted(centres)?;
            if kind == Kind::StillRotated {
                notes.push(STILL_ROTATED.to_owned());
            }
            let frame = Frame::of(file).filter(|_| kind == Kind::Rotated);
            let cross = Points::of_axes(centres, None, notes)?;
            graticule::read(centres, &cross, centres[0].count(), frame, notes)
        }
    }
}

/// The refusal of points that lie in no rows and columns.
pub(super) fn no_grid(points: [Variable; 2]) -> Error {
    let [lon, lat] = points.map(|it| it.label());
    Cause::Missing.error(format!(
        "the NetCDF file holds no mesh: {lon} and {lat} are a list of points, not a grid, and have \
         no cell bounds; give the model's grid file, or save the points as a table of lon and lat \
         and make their diagram with `laguerre build`"
    ))
}

/// The tiles of FV3 and GEOS have axes that claim to be in degrees, and only number the cells.
fn check_not_counted(axes: [Variable; 2]) -> Result<()> {
    let name = axes[0].name();
    let counts = |axis: Variable| {
        axis.values().is_ok_and(|all| all.iter().zip(1_u32..).all(|(&it, k)| it == f64::from(k)))
    };
    if name == "Xdim" || !name.to_ascii_lowercase().contains("lon") && axes.into_iter().all(counts)
    {
        return Err(axes[0].error(
            Cause::Conflict,
            "it seems to number the cells of a tile, not to hold longitudes; give the model's grid \
             file, or give the axes CF bounds",
        ));
    }
    Ok(())
}
