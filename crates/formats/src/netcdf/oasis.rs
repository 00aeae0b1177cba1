//! The `grids.nc` of the OASIS coupler, which holds the grid of each model under a prefix.

use laguerre_float_front::Mesh;

use super::centres::{Source, stored};
use super::choice::choose;
use super::coordinates::stated_unit;
use super::dataset::{Dataset, Variable};
use super::repeats::without_repeats;
use super::rows::{corner_lists, grid_shape};
use super::{curvilinear, unbounded};
use crate::circles::Unit;
use crate::error::{Cause, Result, escaped};

/// A grid's variables with these suffixes. Those of a file with one grid may have no prefix.
fn pair<'a>(file: &'a Dataset, grid: &str, suffixes: [&str; 2]) -> Option<[Variable<'a>; 2]> {
    let dot = if grid.is_empty() { "" } else { "." };
    let [one, other] = suffixes.map(|suffix| file.get(&format!("{grid}{dot}{suffix}")));
    Some([one?, other?])
}

/// The names of the grids, first those that have corners.
fn grids(file: &Dataset) -> Vec<&str> {
    let having = |suffixes: [&'static str; 2]| {
        let named = file.variables().filter_map(move |it| it.name().strip_suffix(suffixes[0]));
        let names = named.filter_map(|it| it.strip_suffix('.'));
        names.filter(move |name| pair(file, name, suffixes).is_some())
    };
    let bare = having(["lon", "lat"]).filter(|name| pair(file, name, ["clo", "cla"]).is_none());
    let names: Vec<_> = having(["clo", "cla"]).chain(bare).collect();
    if names.is_empty() && pair(file, "", ["clo", "cla"]).is_some() { vec![""] } else { names }
}

pub(super) fn recognise(file: &Dataset) -> bool {
    !grids(file).is_empty()
}

pub(super) fn read(file: &Dataset, notes: &mut Vec<String>) -> Result<Mesh> {
    let none = || Cause::Missing.error("no variables are named as NAME.clo and NAME.cla");
    let names = Some(grids(file)).filter(|names| !names.is_empty()).ok_or_else(none)?;
    let name = names[choose(file, &names, notes)?];
    let title = format!("read the OASIS grid {}", escaped(name, 48));
    notes.push(format!("{}, with any masked cells", title.trim_end()));
    let centres = pair(file, name, ["lon", "lat"]);
    let Some(corners) = pair(file, name, ["clo", "cla"]) else {
        let centres = centres.ok_or_else(none)?;
        return match centres[0].sizes()[..] {
            [.., rows, columns] if rows.min(columns) > 1 => {
                curvilinear::inferred(centres, Some(Unit::Degrees), notes)
            }
            _ => Err(unbounded::no_grid(centres)),
        };
    };
    // OASIS puts the corners first, and other writers put them last.
    let along = match (centres, &corners[0].sizes()[..]) {
        (Some([lon, _]), _) => lon.dimension_names().last().copied(),
        (None, &[first, rows, last]) if first <= last || last == 1 && first <= rows => {
            corners[0].dimension_names().last().copied()
        }
        (None, _) => None,
    };
    let unit = stated_unit(&corners)?.unwrap_or(Unit::Degrees);
    let mesh = corner_lists(corners, along, Some(unit), notes)?;
    let mesh = stored(mesh, [centres.map(|axes| Source::Angles(axes, None))]);
    Ok(without_repeats(mesh, grid_shape(corners[0], along), notes))
}
