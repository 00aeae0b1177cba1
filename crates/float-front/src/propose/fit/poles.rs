//! Float poles, and how the corners of their diagram move with them.

use std::cmp::Ordering;

use laguerre_exact_core::internal::Double;
use laguerre_exact_core::{CellId, GRAIN, Generators, Pole, Vector, VertexId, Xyz, par_map};
use rayon::prelude::*;

use crate::Snapped;

/// Whether poles are sites, which move along the sphere only.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Radii {
    Equal,
    Free,
}

/// A pole as the sum of two floats, so that the difference of close poles keeps its digits.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct FinePole {
    pub high: Xyz,
    low: Xyz,
}

impl FinePole {
    /// The unit vector in this direction.
    pub fn on_sphere(self) -> Self {
        // Close to the sphere, a radial correction keeps the low digits of the direction.
        let near = (self.high.dot(self.high) - 1.0).abs() < 1e-14;
        let Self { high, low } = if near { self } else { self.high.unit().into() };
        let (mut sum, mut lost) = (-1.0, 2.0 * high.dot(low));
        for x in high.0 {
            let Double { high: rounded, low: error } = Double::sum(sum, x * x);
            (sum, lost) = (rounded, lost + error + libm::fma(x, x, -(x * x)));
        }
        Self::from(high).moved(low + high * (-0.5 * (sum + lost)))
    }

    pub fn moved(self, step: Xyz) -> Self {
        let sums = [0, 1, 2].map(|k| Double::sum(self.high.0[k], step.0[k]));
        Self { high: Xyz(sums.map(|sum| sum.high)), low: self.low + Xyz(sums.map(|sum| sum.low)) }
    }

    pub fn plus(self, other: Self) -> Self {
        Self { low: self.low + other.low, ..self }.moved(other.high)
    }

    pub fn parts(self) -> [Double; 3] {
        [0, 1, 2].map(|k| Double::sum(self.high.0[k], self.low.0[k]))
    }

    /// `self · 2^exponent`.
    pub fn scaled(self, exponent: i32) -> Self {
        let [high, low] = [self.high, self.low].map(|part| part * libm::scalbn(1.0, exponent));
        Self { high, low }
    }

    #[inline]
    pub fn minus(self, other: Self) -> Xyz {
        (self.high - other.high) + (self.low - other.low)
    }

    /// `(a - self) × (b - self)`, with its digits even where the three are nearly in line.
    #[cold]
    fn normal_with(self, a: Self, b: Self) -> Xyz {
        let [p, q] = [a, b].map(|end| Self { low: end.low - self.low, ..end }.moved(-self.high));
        let minor = |(i, j): (usize, usize)| {
            let (p, q) = (p.high.0, q.high.0);
            libm::fma(p[i], q[j], -(p[j] * q[i])) - libm::fma(p[j], q[i], -(p[j] * q[i]))
        };
        Xyz([(1, 2), (2, 0), (0, 1)].map(minor)) + p.high.cross(q.low) + p.low.cross(q.high + q.low)
    }

    /// Circles with the diagram of these poles, once they are rounded to so many bits.
    pub fn circles(poles: &[Self], bits: i64) -> Generators {
        let size = poles.iter().map(|pole| pole.high.largest()).fold(0.0, f64::max);
        let exponent = bits - i64::from(libm::frexp(size).1);
        Generators::with_diagram_of(&par_map(poles, |pole| pole.exact(exponent)))
    }

    /// `self · 2^exponent`, rounded to integers.
    pub fn exact(self, exponent: i64) -> Pole {
        let [high, low] = [self.high, self.low].map(|part| Vector::from_xyz_scaled(part, exponent));
        (&high + &low).into()
    }
}

impl From<Xyz> for FinePole {
    fn from(high: Xyz) -> Self {
        Self { high, low: Xyz::ZERO }
    }
}

/// Three cells that follow each other round a vertex, whose planes meet in a corner that should
/// be at that vertex. At degree 2 or at a rim there are two, and the second stands twice.
#[derive(Clone, Copy)]
pub(super) struct Meeting {
    pub vertex: VertexId,
    pub cells: [CellId; 3],
}

/// A meeting's corner to first order: moving the poles by `Δa` moves it by
/// `-Σ gradient·(Δa·corner)`.
#[derive(Clone, Copy)]
pub(super) struct Linear {
    pub cells: [CellId; 3],
    pub corner: Xyz,
    pub gradients: [Xyz; 3],
    /// From the vertex to the corner.
    pub error: Xyz,
    /// Whether the poles run clockwise. `corner` is then opposite the true one, near the vertex.
    pub inverted: bool,
}

impl Meeting {
    /// One meeting at a vertex of degree 2 or 3, and one for each cell at a higher degree. Those include
    /// cells that touch across the outer face.
    pub fn all(mesh: &Snapped) -> Vec<Self> {
        let surface = &mesh.surface;
        let vertices = VertexId::par_range(mesh.units.len());
        if surface.rim().len() == 0 && surface.is_cubic() {
            let edges: Vec<_> =
                surface.vertices().filter_map(|it| surface.spokes(it).next()).collect();
            let meeting = |&edge: &_| {
                let cells = [
                    surface.right(edge),
                    surface.left(edge),
                    surface.right(surface.previous(edge)),
                ];
                Self { vertex: surface.tail(edge), cells }
            };
            return par_map(&edges, meeting);
        }
        let at = |vertex| {
            let degree = surface.degree(vertex);
            let shared = surface.spokes(vertex).filter(|&edge| surface.is_shared(edge));
            shared.take(if degree > 3 { degree } else { 1 }).map(move |edge| {
                let third = Some(surface.right(surface.previous(edge)));
                let third = third
                    .filter(|&it| degree > 2 && it != CellId::OUTER)
                    .unwrap_or(surface.left(edge));
                Self { vertex, cells: [surface.right(edge), surface.left(edge), third] }
            })
        };
        let touching =
            surface.rim().filter(|&edge| surface.degree(surface.tail(edge)) > 3).map(|edge| {
                let (own, other) =
                    (surface.left(edge), surface.right(surface.next(surface.twin(edge))));
                Self { vertex: surface.tail(edge), cells: [other, own, own] }
            });
        let mut all: Vec<_> = vertices.flat_map_iter(at).collect();
        all.extend(touching.filter(|meeting| meeting.cells[0] != meeting.cells[1]));
        all
    }

    #[inline]
    pub fn linearise(self, mesh: &Snapped, poles: &[FinePole]) -> Linear {
        self.linear(self.fetch(mesh, poles))
    }

    #[inline]
    fn fetch(self, mesh: &Snapped, poles: &[FinePole]) -> (Xyz, [FinePole; 3]) {
        (mesh.unit(self.vertex), self.cells.map(|cell| poles[cell.index()]))
    }

    #[inline(always)]
    fn linear(self, (vertex, [a, b, c]): (Xyz, [FinePole; 3])) -> Linear {
        let (corner, gradients) = if self.cells[1] == self.cells[2] {
            let fold = a.minus(b);
            let gradient = fold * (1.0 / fold.dot(fold));
            (vertex - gradient * fold.dot(vertex), [gradient, -gradient, Xyz::ZERO])
        } else {
            let sides = [c.minus(b), a.minus(c), b.minus(a)];
            // The two shorter sides give the normal with the least cancellation.
            let longest = (0..3)
                .max_by(|&i, &j| sides[i].dot(sides[i]).total_cmp(&sides[j].dot(sides[j])))
                .unwrap_or(0);
            let [first, second] = [1, 2].map(|step| sides[(longest + step) % 3]);
            let mut normal = first.cross(second);
            if normal.largest() < 1e-3 * first.largest() * second.largest() {
                normal = a.normal_with(b, c);
            }
            let inverse = 1.0 / normal.length();
            let corner = normal * inverse;
            (corner, sides.map(|side| corner.cross(side) * inverse))
        };
        if !gradients[0].dot(gradients[1]).is_finite() {
            let (gradients, error) = Default::default();
            return Linear { cells: self.cells, corner: vertex, gradients, error, inverted: true };
        }
        let inverted = corner.dot(vertex) < 0.0;
        let corner = if inverted { -corner } else { corner };
        Linear { cells: self.cells, corner, gradients, error: corner - vertex, inverted }
    }
}

impl Linear {
    /// The transposed derivative: what a move of the corner asks of each pole, along the corner.
    #[inline]
    pub fn pull(&self, shift: Xyz) -> impl Iterator<Item = (usize, f64)> {
        (0..3).map(move |k| (self.cells[k].index(), self.gradients[k].dot(shift)))
    }

    pub fn weighted(self, weight: f64) -> Self {
        Self { gradients: self.gradients.map(|it| it * weight), error: self.error * weight, ..self }
    }
}

/// How well some poles fit.
pub(super) struct Errors {
    /// How far each meeting's corner is from its vertex.
    pub lengths: Vec<f64>,
    /// The meetings that are inside out, ascending.
    inverted: Vec<usize>,
}

impl Errors {
    pub fn of(mesh: &Snapped, meetings: &[Meeting], poles: &[FinePole]) -> Self {
        let mut lengths = vec![0.0; meetings.len()];
        let measure = |(chunk, (lengths, meetings)): (usize, (&mut [f64], &[Meeting]))| {
            // They are fetched in a loop of their own, so that many cache misses overlap.
            let fetched: Vec<_> = meetings.iter().map(|it| it.fetch(mesh, poles)).collect();
            let terms = meetings.iter().zip(fetched).map(|(meeting, it)| meeting.linear(it));
            let mut inverted = Vec::new();
            for (number, (length, term)) in (chunk * GRAIN..).zip(lengths.iter_mut().zip(terms)) {
                *length = term.error.length();
                inverted.extend(term.inverted.then_some(number));
            }
            inverted
        };
        let chunks = lengths.par_chunks_mut(GRAIN).zip(meetings.par_chunks(GRAIN));
        let inverted = chunks.enumerate().flat_map_iter(measure).collect();
        Self { lengths, inverted }
    }

    /// The errors of moved poles, once those of any meeting that the move has turned inside out are
    /// back where they were `before`. That is `None` for a pole that has not moved.
    pub fn after_undoing_inversions(
        &self,
        mesh: &Snapped,
        meetings: &[Meeting],
        poles: &mut [FinePole],
        before: impl Fn(CellId) -> Option<FinePole>,
    ) -> Self {
        let mut next = Self::of(mesh, meetings, poles);
        for _ in 0..4 {
            let fresh = next.inverted.iter().filter(|it| self.inverted.binary_search(it).is_err());
            let cells: Vec<_> = fresh.flat_map(|&it| meetings[it].cells).collect();
            if cells.is_empty() {
                break;
            }
            for cell in cells {
                poles[cell.index()] = before(cell).unwrap_or(poles[cell.index()]);
            }
            next = Self::of(mesh, meetings, poles);
        }
        next
    }

    /// The true corner of a meeting that is inside out lies across the sphere.
    pub fn worst(&self) -> f64 {
        self.lengths
            .iter()
            .copied()
            .fold(if self.inverted.is_empty() { 0.0 } else { 2.0 }, f64::max)
    }

    /// The factor by which the cost falls on going to `next`. Meetings that are inside out count
    /// for more than any cost.
    pub fn gain(&self, next: &Self, cost: impl Fn(&[f64]) -> f64) -> f64 {
        match next.inverted.len().cmp(&self.inverted.len()) {
            Ordering::Less => f64::INFINITY,
            Ordering::Equal => cost(&self.lengths) / cost(&next.lengths),
            Ordering::Greater => 0.0,
        }
    }
}

/// A unit vector inside a convex cell: the direction of its centroid.
pub(super) fn middle(mesh: &Snapped, cell: CellId) -> Xyz {
    middle_of(mesh.surface.cells()[cell].iter().map(|&vertex| mesh.unit(vertex)))
}

pub(super) fn middle_of(corners: impl Iterator<Item = Xyz> + Clone) -> Xyz {
    let mean = corners.clone().sum::<Xyz>().unit();
    if corners.clone().all(|corner| corner.dot(mean) > 0.9) {
        return mean;
    }
    let weighted_normal = |(u, v): (Xyz, Xyz)| u.cross(v).unit() * u.angle_to(v);
    corners.clone().zip(corners.cycle().skip(1)).map(weighted_normal).sum::<Xyz>().unit()
}
