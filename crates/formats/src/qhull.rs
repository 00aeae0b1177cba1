//! What Qhull prints with its option `o`: OFF, with the dimension in place of the keyword.

use laguerre_exact_core::{Cells, VertexId};
use laguerre_float_front::Mesh;

use crate::error::{Cause, Place, Result};
use crate::off;
use crate::placement::{self, Reading};
use crate::text::content_lines;

/// Qhull gives this for each coordinate of the Voronoi vertex at infinity.
const INFINITY: &str = "-10.101";

/// A line of one integer, and then a line of three.
pub(crate) fn recognise(text: &str) -> bool {
    let integers = |(_, line): (usize, &str)| {
        line.split_whitespace()
            .try_fold(0, |count, word| word.parse::<u64>().map(|_| count + 1))
            .ok()
    };
    content_lines(text).take(2).map(integers).eq([Some(1), Some(3)])
}

pub(crate) fn read(text: &str, reading: Reading, notes: &mut Vec<String>) -> Result<Mesh> {
    let mut lines = content_lines(text);
    let (number, dimension) = lines.next().unwrap_or_default();
    if let Some((number, first)) = lines.clone().nth(1)
        && first.split_whitespace().all(|word| word == INFINITY)
    {
        let reason = "this is the output of `qvoronoi o`, whose regions are unbounded and not on \
            a sphere; for points on a sphere, `qconvex o` gives their Delaunay cells";
        return Err(Cause::Unsupported.error(reason).at(Place::Line(number)));
    }
    if dimension != "3" {
        let reason = |it| {
            format!(
                "Qhull's OFF in {it} dimensions is not read; give `qconvex o` of points in space, \
                 or `qdelaunay o` of points in a plane"
            )
        };
        return Err(Cause::Unsupported.quoting(dimension, reason).at(Place::Line(number)));
    }
    let (points, cells) = off::parts(lines)?;
    notes.push("read Qhull's OFF".into());
    let reading = match reading {
        Reading::Unknown if is_closed(&cells, points.len()) => Reading::Directions,
        Reading::Unknown if is_lifted(&points, &cells) => {
            notes.push("read as a planar mesh, which `qdelaunay` lifted to a paraboloid".into());
            Reading::Plane
        }
        other => other,
    };
    placement::mesh(points, cells, reading, notes)
}

/// Euler's formula, with each edge in two facets.
fn is_closed(cells: &Cells, points: usize) -> bool {
    let mut used = vec![false; points];
    cells.corners().iter().for_each(|vertex| used[vertex.index()] = true);
    let vertices = used.into_iter().filter(|&used| used).count();
    2 * (vertices + cells.len()) == cells.corners().len() + 4
}

/// Whether `z` is `a (x² + y²) + b` with `a > 0`. Qhull scales and shifts it.
fn is_lifted(points: &[[f64; 3]], cells: &Cells) -> bool {
    let lift = |vertex: &VertexId| {
        let [x, y, z] = points[vertex.index()];
        [x * x + y * y, z]
    };
    let lifts = cells.corners().iter().map(lift);
    let by_square = |a: &[f64; 2], b: &[f64; 2]| a[0].total_cmp(&b[0]);
    let (Some(low), Some(high)) =
        (lifts.clone().min_by(by_square), lifts.clone().max_by(by_square))
    else {
        return false;
    };
    let rise = high[1] - low[1];
    let expected = |square: f64| low[1] + rise * (square - low[0]) / (high[0] - low[0]);
    rise > 0.0 && { lifts }.all(|[square, z]| (z - expected(square)).abs() <= 1e-6 * rise)
}
