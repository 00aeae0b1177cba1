//! A mesh that is repeated along time, as when files are joined.

use std::collections::HashSet;

use super::axis::{Axis, likely_axis};
use super::dataset::{Dataset, Variable};
use super::variable::size_of;
use crate::error::{Cause, Result, escaped};

/// Variables with the number of dimensions that their convention gives them.
const RANKS: &[(&str, usize)] =
    &[("verticesOnCell", 2), ("nodeCoords", 2), ("vertex_of_cell", 2), ("corner_lons", 3)];

fn stored_names<'a>(variable: Variable<'a>) -> impl Iterator<Item = &'a str> {
    variable.meta.dimensions.iter().map(|it| it.name.as_str())
}

/// By its name, or by the marks that CF gives its coordinate.
fn is_time(file: &Dataset, dimension: &str) -> bool {
    let name = dimension.to_ascii_lowercase();
    let marked = |it: Variable| {
        let text = |attribute| it.text(attribute).unwrap_or_default().to_ascii_lowercase();
        text("axis") == "t" || text("standard_name") == "time" || text("units").contains(" since ")
    };
    name.starts_with("time")
        || name.trim_end_matches('s').ends_with("time")
        || file.get(dimension).is_some_and(marked)
}

/// The dimensions of time, and any others that stand before those that a convention expects.
pub(super) fn step_dimensions(file: &Dataset) -> HashSet<String> {
    let mut steps: HashSet<&str> = file.variables().flat_map(stored_names).collect();
    steps.retain(|name| is_time(file, name));
    let others = |it| stored_names(it).filter(|name| !steps.contains(name)).collect::<Vec<_>>();
    let tables = file.variables().filter_map(|it| file.get(&it.text("face_node_connectivity")?));
    let corners =
        file.get("grid_corner_lon").filter(|&it| stored_names(it).any(|it| it == "grid_size"));
    let named = RANKS.iter().filter_map(|&(name, rank)| Some((file.get_any_case(name)?, rank)));
    let mut extra = Vec::new();
    for (variable, rank) in named.chain(tables.chain(corners).map(|it| (it, 2))) {
        extra.extend(others(variable).into_iter().rev().skip(rank));
    }
    // Bounds have one dimension more than the coordinates of their cells.
    let bounded: Vec<_> = file
        .variables()
        .filter_map(|it| Some((it, file.get(&it.text("bounds")?)?, likely_axis(it)?)))
        .collect();
    let of_cells: HashSet<_> = bounded.iter().flat_map(|it| stored_names(it.0)).collect();
    for &(parent, bounds, _) in &bounded {
        let names = others(bounds);
        let leading = names.iter().rev().skip(others(parent).len() + 1);
        extra.extend(leading.filter(|name| !of_cells.contains(*name)));
    }
    // The footprints of a track are cells, one for each time.
    for (parent, _, axis) in bounded {
        if let ([along], Axis::Longitude) = (&parent.meta.dimensions[..], axis) {
            steps.remove(along.name.as_str());
        }
    }
    steps.into_iter().chain(extra).map(str::to_owned).collect()
}

/// The values of one step. All steps must agree, but for those that hold only NaN.
pub(super) fn one_step(variable: Variable, mut values: Vec<f64>) -> Result<Vec<f64>> {
    if values.is_empty() {
        return Ok(values);
    }
    let mut run = values.len();
    for dimension in &variable.meta.dimensions {
        let steps = size_of(dimension);
        run /= steps;
        if steps == 1 || !variable.is_repeated_along(dimension) {
            continue;
        }
        let name = escaped(&dimension.name, 48);
        let all = &values;
        let step = |number: usize| all.chunks(run).skip(number).step_by(steps).flatten();
        let same = |(a, b): (&f64, &f64)| a == b || a.is_nan() && b.is_nan();
        let mut written = (0..steps).filter(|&number| !step(number).all(|it| it.is_nan()));
        let first = written.next().unwrap_or(0);
        if let Some(other) = written.find(|&other| !step(first).zip(step(other)).all(same)) {
            return Err(Cause::Conflict.error(format!(
                "the mesh changes along {name}: steps {first} and {other} differ; keep one step, \
                 as with `ncks -d {name},{first}`"
            )));
        }
        values = step(first).copied().collect();
        variable.dataset.note(format!("read the mesh once, of {steps} steps along {name}"));
    }
    Ok(values)
}
