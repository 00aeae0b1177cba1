//! The areas of cells, from corners that have not been rounded to doubles.

use std::f64::consts::TAU;

use laguerre_exact_core::{Diagram, Vector, VertexId, Xyz, sides};
use rayon::prelude::*;

use super::settle::FIRST_BITS;
use super::sites::fixed_unit;

/// A cell that is on average this wide keeps its digits with corners that are off by `1e-23`.
const WIDE: f64 = 1e-7;

/// `points` and `rests` are the rounded corners, or are empty.
pub(super) fn of_cells(diagram: &Diagram, points: &[[f64; 3]], rests: &[[f32; 3]]) -> Vec<f64> {
    let cells = diagram.cells();
    let quick = |cell| by_rounded_corners(&cells[cell], points, rests).unwrap_or(f64::NAN);
    let mut areas: Vec<_> = cells.par_ids().map(quick).collect();
    if !areas.iter().any(|area| area.is_nan()) {
        return areas;
    }
    let mut wanted = vec![false; diagram.vertex_count()];
    let others = cells.iter().zip(&areas).filter(|it| it.1.is_nan());
    others.flat_map(|it| it.0).for_each(|vertex| wanted[vertex.index()] = true);
    let unit = |vertex: VertexId| match wanted[vertex.index()] {
        true => fixed_unit(&diagram.vector(vertex), FIRST_BITS),
        false => Vector::ZERO,
    };
    let units: Vec<_> = VertexId::par_range(wanted.len()).map(unit).collect();
    areas.par_iter_mut().zip(cells.par_ids()).filter(|it| it.0.is_nan()).for_each(
        |(area, cell)| {
            let corners = &cells[cell];
            *area = by_exact_corners(corners, &units)
                .unwrap_or_else(|| by_turning(corners, diagram))
                .max(0.0);
        },
    );
    areas
}

/// The rests give the sides their last digits.
fn by_rounded_corners(
    corners: &[VertexId],
    points: &[[f64; 3]],
    rests: &[[f32; 3]],
) -> Option<f64> {
    let at = |vertex: &VertexId| {
        (Xyz(points[vertex.index()]), Xyz(rests[vertex.index()].map(f64::from)))
    };
    let (apex, rest) = corners.first().filter(|_| !points.is_empty()).map(at)?;
    let spokes = corners[1..].iter().map(at).map(|it| (it.0 - apex) + (it.1 - rest));
    by_triangles(apex, spokes).filter(|(area, longest)| *area > WIDE * longest).map(|it| it.0)
}

/// The sides are subtracted exactly, so a cell of any width keeps its digits.
fn by_exact_corners(corners: &[VertexId], units: &[Vector]) -> Option<f64> {
    let float = |vector: &Vector| vector.to_xyz_scaled(-FIRST_BITS.cast_signed());
    let first = &units[corners[0].index()];
    let spokes = corners[1..].iter().map(|it| float(&(&units[it.index()] - first)));
    by_triangles(float(first), spokes).map(|it| it.0)
}

/// The area of a fan from one corner, and its longest spoke, if the others are near that corner.
fn by_triangles(apex: Xyz, mut spokes: impl Iterator<Item = Xyz>) -> Option<(f64, f64)> {
    let mut last = spokes.next()?;
    let (mut area, mut longest) = (0.0, last.dot(last));
    for spoke in spokes {
        area += apex.triangle_area([last, spoke]);
        (last, longest) = (spoke, longest.max(spoke.dot(spoke)));
    }
    (longest < 1.0).then(|| (area, longest.sqrt()))
}

/// A full turn less the turns of the boundary, which holds for lunes and hemispheres too.
fn by_turning(corners: &[VertexId], diagram: &Diagram) -> f64 {
    let normal = |[from, to]: [VertexId; 2]| diagram.vector(from).cross(&diagram.vector(to)).unit();
    let normals: Vec<_> = sides(corners).map(normal).collect();
    TAU - sides(&normals).map(|[a, b]| a.angle_to(b)).sum::<f64>()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::build::{Purpose, Reference, round};
    use crate::{Circles, Coordinates};

    #[test]
    fn rounded_corners_with_their_rests_give_the_areas_of_exact_ones() {
        for spread in [80.0, 1e-2, 1e-4, 1e-8] {
            let site = |k: f64| [10.0 + spread * (k * k).sin(), spread * (k * k * k).sin()];
            let centres = Coordinates::Degrees((1..200).map(f64::from).map(site).collect());
            let circles = Circles::Sites { centres, radii: None };
            let truth = Reference::of(&circles, Purpose::Round).unwrap();
            let (diagram, (points, rests)) = (&truth.diagram, round::vertices(&truth));
            let quick =
                diagram.cells().iter().filter_map(|it| by_rounded_corners(it, &points, &rests));
            assert!(spread < 1e-2 || quick.count() > 150);
            for (ours, exact) in
                of_cells(diagram, &points, &rests).iter().zip(of_cells(diagram, &[], &[]))
            {
                assert!((ours / exact - 1.0).abs() < 2e-15, "{spread}: {ours:e}, {exact:e}");
            }
        }
    }
}
