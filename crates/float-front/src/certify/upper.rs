//! The certified distance between a mesh and the exact diagram of some circles.

use std::collections::HashMap;

use laguerre_exact_core::internal::room_for;
use laguerre_exact_core::{
    CellId, Cells, Diagram, EdgeId, Generators, ROUNDOFF, Ray, Vector, VertexId, Xyz, par_map,
};
use rayon::prelude::*;

use super::in_place::{Approximate, meeting};
use super::regions::is_beside;
use crate::{Doubt, EdgeBounds, Sides, Snapped};

/// Covers the float error of a chord or sine between two results of `Vector::unit`: each is
/// within `5.7u` of the true unit vector, and the measure, which is at most 1/2, rounds by `3u`.
const MEASURE_ERROR: f64 = 16.0 * ROUNDOFF;
/// In a cell with many corners, the nearest is sought this far on either side of the last.
const WINDOW: usize = 12;
/// From this many cells on, a hull is built only if the mesh's own cells do not serve. It gives the
/// tighter bound by a few roundings.
const IN_PLACE: usize = 1000;
/// And above this many, not even for a no. Those few roundings are then not worth a hull.
const ONLY_IN_PLACE: usize = 25_000;
/// The least memory that a hull takes for each pole.
const HULL_BYTES: u64 = 240;

/// Circles whose diagram is proved to be near a mesh: an upper bound on its distance.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fit {
    /// The circles.
    pub generators: Generators,
    /// The corners of their exact diagram, as in [`Diagram::corners`].
    pub corners: Vec<[CellId; 3]>,
    /// Its other vertices, as in [`Diagram::midpoints`].
    pub midpoints: Vec<Ray>,
    /// Its cells.
    pub cells: Cells,
    /// For each cell, an angle within which it is of its region, snapping included.
    pub cell_distances: Vec<f64>,
    /// The largest of those.
    pub distance: f64,
    /// For a part, as in [`Containment::centres`](crate::Containment::centres).
    pub centres: Vec<(CellId, Vector)>,
}

impl Fit {
    /// `None` if a circle has no cell, or some point is more than half a radian off. Where the
    /// vertices are within `radius` and the cells are not, `doubt` says why.
    pub(crate) fn certify(
        mesh: &Snapped,
        generators: Generators,
        radius: f64,
        doubt: &mut Option<Doubt>,
    ) -> Option<Self> {
        // A fit sees only the rings, and those of two cells do not say which is which.
        let generators = match generators.poles() {
            [a, b] if mesh.cones && mesh.cone_faces_away(CellId(0), &a.direction_from(b)) => {
                generators.reversed()
            }
            _ => generators,
        };
        let count = generators.poles().len();
        let in_place = || Approximate::of_poles(generators.poles()).distances(mesh);
        if let Some(distances) =
            (count >= IN_PLACE && mesh.surface.is_cubic()).then(in_place).flatten()
            && distances.iter().all(|&it| it <= radius || count > ONLY_IN_PLACE)
        {
            return Some(Self::in_place(mesh, generators, distances));
        }
        room_for(HULL_BYTES * count as u64).ok()?;
        let diagram = Diagram::of(generators.poles())
            .filter(|diagram| diagram.empty_cells().next().is_none())?;
        let units = diagram.units();
        let compare = |(theirs, ours): &mut (Vec<Xyz>, Vec<Xyz>), cell: CellId| {
            theirs.clear();
            ours.clear();
            let corners =
                mesh.surface.cells()[cell].iter().filter(|&&it| mesh.surface.degree(it) > 2);
            theirs.extend(corners.map(|&vertex| mesh.unit(vertex)));
            let corners =
                diagram.cells()[cell].iter().filter(|it| it.index() < diagram.corners().len());
            ours.extend(corners.map(|vertex| units[vertex.index()]));
            farthest(theirs, ours).max(farthest(ours, theirs))
        };
        let mut gaps: Vec<_> =
            diagram.cells().par_ids().map_init(Default::default, compare).collect();
        add_edge_points(mesh, &diagram, &mut gaps)?;
        let angle = |gap| angle_of(gap, mesh.largest_move());
        let mut cell_distances = gaps.into_iter().map(angle).collect::<Option<Vec<_>>>()?;
        let vertices_fit = cell_distances.iter().all(|&distance| distance <= radius);
        let mut note = |cause| *doubt = doubt.or(vertices_fit.then_some(cause));

        for EdgeBounds { ends: [from, to], cell, upper, .. } in
            mesh.long_edge_bounds(&diagram, Some)
        {
            if upper.is_none_or(|angle| angle > radius) {
                note(Doubt::LongEdge(from, to));
            }
            cell_distances[cell.index()] = cell_distances[cell.index()].max(upper?);
        }
        let distance = cell_distances.iter().copied().fold(0.0, f64::max);
        if mesh.sides(&diagram, |cell| cell, distance) != Sides::Near {
            note(Doubt::WideCell);
            return None;
        }
        let (corners, midpoints, cells) = diagram.into_parts();
        Some(Self {
            generators,
            corners,
            midpoints,
            cells,
            cell_distances,
            distance,
            centres: Vec::new(),
        })
    }

    /// The fit of circles whose diagram has the mesh's own cells.
    fn in_place(mesh: &Snapped, generators: Generators, cell_distances: Vec<f64>) -> Self {
        let surface = &mesh.surface;
        let vertices: Vec<_> = surface.vertices().collect();
        let corner = |&it: &VertexId| surface.spokes(it).next().map(|edge| meeting(mesh, edge));
        let corners = par_map(&vertices, |it| corner(it).unwrap_or_default());
        let cells = if vertices.len() == mesh.units.len() {
            surface.cells().clone()
        } else {
            let mut numbers = vec![VertexId(0); mesh.units.len()];
            vertices.iter().zip(0..).for_each(|(old, new)| numbers[old.index()] = VertexId(new));
            surface.cells().renamed(|vertex| numbers[vertex.index()])
        };
        let distance = cell_distances.iter().copied().fold(0.0, f64::max);
        let (midpoints, centres) = Default::default();
        Self { generators, corners, midpoints, cells, cell_distances, distance, centres }
    }
}

/// A bound on the angle behind a measured chord or sine, plus `moved`. Up to 1/2, an angle with
/// chord or sine `m` is at most `m + m³/4`.
pub(super) fn angle_of(gap: f64, moved: f64) -> Option<f64> {
    let measure = gap + MEASURE_ERROR;
    (measure <= 0.5).then(|| (measure + measure.powi(3) / 4.0 + moved) * (1.0 + 8.0 * ROUNDOFF))
}

/// A chord within which every point of `from` has one of `to`. Both run round the same cell.
fn farthest(from: &[Xyz], to: &[Xyz]) -> f64 {
    let (mut worst, mut last) = (0.0_f64, None);
    for &point in from {
        let squared = |place: usize| ((to[place] - point).dot(to[place] - point), place);
        let nearer = |a: &(f64, usize), b: &(f64, usize)| a.0.total_cmp(&b.0);
        let nearest = match last.filter(|_| to.len() > 2 * WINDOW) {
            None => (0..to.len()).map(squared).min_by(nearer),
            Some(last) => std::iter::successors(Some(squared(last)), |best| {
                let around = (0..=2 * WINDOW)
                    .map(|step| squared((best.1 + to.len() + step - WINDOW) % to.len()));
                around.min_by(nearer).filter(|next| next.0 < best.0)
            })
            .last(),
        };
        let Some((gap, place)) = nearest else { return f64::INFINITY };
        (worst, last) = (worst.max(gap), Some(place));
    }
    worst.sqrt()
}

/// Raises the gaps to cover each vertex of degree 2, which has to be near its own edge.
fn add_edge_points(mesh: &Snapped, diagram: &Diagram, gaps: &mut [f64]) -> Option<()> {
    let mut points =
        mesh.surface.vertices().filter(|&vertex| mesh.surface.degree(vertex) == 2).peekable();
    if points.peek().is_none() {
        return Some(());
    }
    let (ours, units) = (diagram.surface()?, diagram.units());
    let mut arcs: HashMap<_, Vec<EdgeId>> = HashMap::new();
    for edge in ours.cells().ids().flat_map(|cell| ours.boundary(cell)) {
        arcs.entry(ours.beside(edge)).or_default().push(edge);
    }
    for vertex in points {
        let (point, edge) = (mesh.unit(vertex), mesh.surface.spokes(vertex).next()?);
        let cells = mesh.surface.beside(edge);
        let normal = diagram.pole(cells[0]).direction_from(diagram.pole(cells[1])).unit();
        let gap = |&arc: &EdgeId| {
            let [from, to] = ours.ends(arc).map(|end| units[end.index()]);
            if is_beside(point, [from, to], normal) {
                normal.dot(point).abs()
            } else {
                (from - point).length().min((to - point).length())
            }
        };
        let gap = arcs.get(&cells)?.iter().map(gap).fold(f64::INFINITY, f64::min);
        cells.iter().for_each(|cell| gaps[cell.index()] = gaps[cell.index()].max(gap));
    }
    Some(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{angle, exact, vectors};

    #[test]
    fn a_measured_chord_bounds_the_true_angle() {
        for ((point, off), step) in
            vectors().zip(vectors().skip(7)).zip([1e-17, 1e-9, 0.25].into_iter().cycle())
        {
            let a = exact(point.unit());
            let b = &a + &exact(off * step);
            let (truth, bound) =
                (angle(&a, &b), angle_of(farthest(&[a.unit()], &[b.unit()]), 0.0).unwrap());
            assert!(truth <= bound && bound < 1.06 * truth + 3e-15);
        }
    }
}
