//! What a vertex asks of the poles round it, and how its miss changes with them.

use laguerre_exact_core::{CellId, EdgeId, VertexId, Xyz, par_map};
use rayon::prelude::*;

use super::FinePole;
use crate::Snapped;

/// Where the planes of a meeting's cells should put its vertex.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Kind {
    /// At the corner of three cells, which run anticlockwise round it.
    Corner,
    /// On the line between two cells.
    Line,
    /// On that line, or on the side of the second cell.
    Side,
}

/// A vertex, and two or three cells. Of two, the second stands twice.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Meeting {
    pub vertex: VertexId,
    pub cells: [CellId; 3],
    pub kind: Kind,
}

/// A meeting's corner to first order: moving the poles by `Δa` moves it by
/// `-Σ gradient·(Δa·corner)`.
#[derive(Clone, Copy)]
pub(crate) struct Linear {
    pub cells: [CellId; 3],
    pub corner: Xyz,
    pub gradients: [Xyz; 3],
    /// From the vertex to the corner.
    pub error: Xyz,
    /// Whether the poles run clockwise. The true corner is then opposite the one that is measured.
    pub inverted: bool,
}

impl Meeting {
    pub fn of_two(kind: Kind, vertex: VertexId, [first, second]: [CellId; 2]) -> Self {
        Self { vertex, cells: [first, second, second], kind }
    }

    /// One meeting at a vertex of degree 2 or 3, and one for each cell at a higher degree. Those include
    /// cells that touch across the outer face.
    pub fn all(mesh: &Snapped) -> Vec<Self> {
        let surface = &mesh.surface;
        let at_start_of = |edge: EdgeId| {
            let (vertex, [left, right]) = (surface.tail(edge), surface.beside(edge));
            match surface.right(surface.previous(edge)) {
                third if third == right || third == CellId::OUTER => {
                    Self::of_two(Kind::Line, vertex, [right, left])
                }
                third => Self { vertex, cells: [right, left, third], kind: Kind::Corner },
            }
        };
        if surface.rim().len() == 0 && surface.is_cubic() {
            let firsts = surface.vertices().filter_map(|vertex| surface.spokes(vertex).next());
            return par_map(&firsts.collect::<Vec<_>>(), |&edge| at_start_of(edge));
        }
        let at = |vertex| {
            let degree = surface.degree(vertex);
            let shared = surface.spokes(vertex).filter(|&edge| surface.is_shared(edge));
            shared.take(if degree > 3 { degree } else { 1 }).map(at_start_of)
        };
        let touching =
            surface.rim().filter(|&edge| surface.degree(surface.tail(edge)) > 3).map(|edge| {
                let other = surface.right(surface.next(surface.twin(edge)));
                Self::of_two(Kind::Line, surface.tail(edge), [other, surface.left(edge)])
            });
        let mut all: Vec<_> = VertexId::par_range(mesh.units.len()).flat_map_iter(at).collect();
        all.extend(touching.filter(|meeting| meeting.cells[0] != meeting.cells[1]));
        all
    }

    /// Both ends of each edge, on its line. That asks less than [`Self::all`], but no thin triangle of
    /// poles magnifies it, so it can be refined from afar.
    pub fn along_edges(mesh: &Snapped) -> Vec<Self> {
        let surface = &mesh.surface;
        let on_line = |edge| {
            surface.ends(edge).map(|end| Self::of_two(Kind::Line, end, surface.beside(edge)))
        };
        surface.edges().flat_map(on_line).collect()
    }

    #[inline]
    pub fn linearise(self, mesh: &Snapped, poles: &[FinePole]) -> Linear {
        self.linear(self.fetch(mesh, poles))
    }

    #[inline]
    pub(super) fn fetch(self, mesh: &Snapped, poles: &[FinePole]) -> (Xyz, [FinePole; 3]) {
        (mesh.unit(self.vertex), self.cells.map(|cell| poles[cell.index()]))
    }

    #[inline(always)]
    pub(super) fn linear(self, (vertex, [a, b, c]): (Xyz, [FinePole; 3])) -> Linear {
        let still = |inverted| {
            let (gradients, error) = Default::default();
            Linear { cells: self.cells, corner: vertex, gradients, error, inverted }
        };
        let (corner, gradients) = if self.kind == Kind::Corner {
            let sides = [c.minus(b), a.minus(c), b.minus(a)];
            let [first, second] = shorter_two(sides);
            let mut normal = first.cross(second);
            if normal.largest() < 1e-3 * first.largest() * second.largest() {
                normal = a.normal_with(b, c);
            }
            let inverse = 1.0 / normal.length();
            let corner = normal * inverse;
            // A step that turns these poles round should not be led by how their corner runs off.
            let seen = if corner.dot(vertex) < 0.0 { -vertex } else { corner };
            (corner, sides.map(|side| seen.cross(side) * inverse))
        } else {
            let fold = a.minus(b);
            if self.kind == Kind::Side && fold.dot(vertex) < 0.0 {
                return still(false);
            }
            let gradient = fold * (1.0 / fold.dot(fold));
            (vertex - gradient * fold.dot(vertex), [gradient, -gradient, Xyz::ZERO])
        };
        if !gradients[0].dot(gradients[1]).is_finite() {
            return still(true);
        }
        let inverted = corner.dot(vertex) < 0.0;
        let error = if inverted { -corner } else { corner } - vertex;
        let corner = if inverted { vertex } else { corner };
        Linear { cells: self.cells, corner, gradients, error, inverted }
    }
}

/// The two shorter sides of a triangle, in order. They give its normal with the least cancellation.
#[inline(always)]
fn shorter_two(sides: [Xyz; 3]) -> [Xyz; 2] {
    let longest = (0..3)
        .max_by(|&i, &j| sides[i].dot(sides[i]).total_cmp(&sides[j].dot(sides[j])))
        .unwrap_or(0);
    [1, 2].map(|step| sides[(longest + step) % 3])
}

impl Linear {
    /// The transposed derivative: what a move of the corner asks of each pole, along the corner.
    #[inline]
    pub fn pull(&self, shift: Xyz) -> impl Iterator<Item = (usize, f64)> {
        (0..3).map(move |k| (self.cells[k].index(), self.gradients[k].dot(shift)))
    }

    pub fn weighted(self, weight: f64) -> Self {
        let gradients = self.gradients.map(|gradient| gradient * weight);
        Self { gradients, error: self.error * weight, ..self }
    }
}
