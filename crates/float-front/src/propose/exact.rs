//! The exact question at any vertex degree: floats propose, and the core confirms.

use std::iter;

use laguerre_exact_core::{
    Deadline, EdgeId, Effort, Lifting, Motion, Refutation, Tessellation, Vector, Verdict, VertexId,
    decide_by_simplex, decide_directly,
};
use malachite::Float;

use crate::propose::patch::Patch;
use crate::propose::sparse::{Column, Ending, Programme, Real};

const DOUBLE: u64 = 53;

/// Decides whether an exact tessellation is a Laguerre diagram. `None` only if the deadline
/// passes first.
///
/// Degree 3 takes the paper's algorithms. Otherwise an interior-point method proposes poles or a
/// motion, in doubles and then at ever higher precision, until the core confirms one. Behind that
/// stands the core's complete method.
///
/// ```
/// use laguerre_exact_core::{Cells, Deadline, Ray, Tessellation, Verdict};
///
/// let axes = [[1, 0, 0], [0, 1, 0], [0, 0, 1], [-1, 0, 0], [0, -1, 0], [0, 0, -1]];
/// let octants = (0..8).map(|k| [k % 2 * 3, 1 + k / 2 % 2 * 3, 2 + k / 4 * 3]);
/// let rays = axes.map(|v| Ray::new(v.into()).unwrap()).to_vec();
/// let octahedron = Tessellation::from_rays(rays, Cells::from_lists(octants))?;
/// let verdict = laguerre_float_front::decide(&octahedron, Deadline::NEVER);
/// assert!(matches!(verdict, Some(Verdict::Laguerre(_))));
/// # Ok::<(), laguerre_exact_core::Defect>(())
/// ```
pub fn decide(tessellation: &Tessellation, deadline: Deadline) -> Option<Verdict> {
    decide_directly(tessellation)
        .or_else(|| decide_by_proposal(tessellation, deadline))
        .or_else(|| decide_by_simplex(tessellation, deadline))
}

/// The middle stage of [`decide`] alone. `None` if no proposal was confirmed.
pub fn decide_by_proposal(tessellation: &Tessellation, deadline: Deadline) -> Option<Verdict> {
    let length = tessellation.rays().iter().map(|ray| ray.vector().bits()).max()?;
    let wide = iter::successors(Some(192), |&bits| (bits < 16 * length + 1000).then_some(2 * bits));
    let mut precisions = iter::once(DOUBLE).chain(wide).take_while(|_| !deadline.has_passed());
    precisions.find_map(|bits| {
        Search { tessellation, bits, effort: Effort::new(16 * (length + bits), deadline), deadline }
            .run()
    })
}

/// What the programme proposes, in integers.
enum Proposal {
    /// The difference of the poles across each edge of the patch.
    Folds(Vec<Vector>),
    Motion {
        spins: Vec<(VertexId, Vector)>,
        /// The edges that have to keep their length.
        kept: Vec<EdgeId>,
        /// An end of the edge that shortens most.
        focus: VertexId,
    },
}

#[derive(Clone, Copy)]
struct Search<'a> {
    tessellation: &'a Tessellation,
    bits: u64,
    effort: Effort,
    deadline: Deadline,
}

impl Search<'_> {
    fn run(self) -> Option<Verdict> {
        let whole = Patch::whole(self.tessellation.surface());
        let proposal = self.propose(&whole)?;
        let motion = match &proposal {
            Proposal::Folds(folds) => return self.lifting(&whole, folds).map(Verdict::Laguerre),
            Proposal::Motion { focus, .. } => self
                .local_motion(*focus, whole.vertices.len())
                .or_else(|| self.motion(&proposal))?,
        };
        Some(Verdict::NotLaguerre(Refutation::joint(self.tessellation, motion)))
    }

    /// A motion of the vertices near `focus` alone. It shows where the fault is, its numbers are
    /// short, and a higher precision costs little there.
    fn local_motion(self, focus: VertexId, vertices: usize) -> Option<Motion> {
        let mut sizes = iter::successors(Some(12), |size| Some(size * 3))
            .take_while(|size| 2 * size < vertices);
        sizes.find_map(|size| {
            let patch = Patch::around(self.tessellation.surface(), focus, size);
            let proposal = self
                .propose(&patch)
                .filter(|proposal| matches!(proposal, Proposal::Motion { .. }))?;
            let finer = Self { bits: 4 * self.bits, ..self };
            self.motion(&proposal)
                .or_else(|| finer.motion(&(20 * size < vertices).then(|| finer.propose(&patch))??))
        })
    }

    fn motion(self, proposal: &Proposal) -> Option<Motion> {
        let Proposal::Motion { spins, kept, .. } = proposal else { return None };
        Motion::near(self.tessellation, spins, kept, self.effort)
    }

    fn lifting(self, whole: &Patch, folds: &[Vector]) -> Option<Lifting> {
        let surface = self.tessellation.surface();
        let mut poles = vec![Vector::ZERO; surface.cells().len()];
        for edge in surface.spanning_tree() {
            let place = whole.edges.binary_search(&edge.min(surface.twin(edge))).ok()?;
            let known = &poles[surface.left(edge).index()];
            poles[surface.right(edge).index()] = if whole.edges[place] == edge {
                known - &folds[place]
            } else {
                known + &folds[place]
            };
        }
        Lifting::near(self.tessellation, &poles, self.effort)
    }

    fn propose(self, patch: &Patch) -> Option<Proposal> {
        if self.bits == DOUBLE {
            self.propose_in::<f64>(patch)
        } else {
            self.propose_in::<Float>(patch)
        }
    }

    fn propose_in<T: Real>(self, patch: &Patch) -> Option<Proposal> {
        let surface = self.tessellation.surface();
        let normal = |&edge: &EdgeId| {
            let normal = self.tessellation.normal(edge);
            normal
                .0
                .each_ref()
                .map(|x| T::from_int_scaled(x, -normal.bits().cast_signed(), self.bits))
        };
        let normals: Vec<_> = patch.edges.iter().map(normal).collect();
        let column = |(&edge, normal): (&EdgeId, &[T; 3])| {
            let force = |vertex: VertexId, sign: f64| {
                Some((
                    patch.place(vertex)?,
                    self.axes(vertex).map(|axis| normal[axis].clone() * &T::of(sign, self.bits)),
                ))
            };
            Column { ends: [force(surface.tail(edge), 1.0), force(surface.head(edge), -1.0)] }
        };
        let columns = patch.edges.iter().zip(&normals).map(column).collect();
        let exponent = self.bits.cast_signed() + 16;
        match Programme::new(columns, patch.vertices.len(), 2, self.bits).solve(self.deadline)? {
            Ending::Stress(weights) => {
                let fold = |(normal, weight): ([T; 3], &T)| {
                    Vector(normal.map(|x| (x * weight).to_int_scaled(exponent)))
                };
                Some(Proposal::Folds(normals.into_iter().zip(&weights).map(fold).collect()))
            }
            Ending::Motion { spins, rates } => {
                let spin = |(&vertex, values): (&VertexId, &[T])| {
                    let mut spin = Vector::ZERO;
                    self.axes(vertex)
                        .into_iter()
                        .zip(values)
                        .for_each(|(axis, value)| spin.0[axis] = value.to_int_scaled(exponent));
                    (vertex, spin)
                };
                let rated = || patch.edges.iter().copied().zip(&rates);
                let (fastest, _) = rated()
                    .filter_map(|(edge, rate)| Some((edge, (*rate)?)))
                    .max_by(|a, b| a.1.total_cmp(&b.1))?;
                Some(Proposal::Motion {
                    spins: patch.vertices.iter().zip(spins.chunks(2)).map(spin).collect(),
                    kept: rated()
                        .filter(|(_, rate)| rate.is_none())
                        .map(|(edge, _)| edge)
                        .collect(),
                    focus: surface.tail(fastest),
                })
            }
        }
    }

    /// The axes, with the one nearest to a vertex last. Forces at a vertex are perpendicular to it,
    /// so the first two coordinates settle the last.
    fn axes(self, vertex: VertexId) -> [usize; 3] {
        let unit = self.tessellation.units()[vertex.index()];
        let nearest = unit.0.iter().position(|x| x.abs() == unit.largest()).unwrap_or(0);
        [(nearest + 1) % 3, (nearest + 2) % 3, nearest]
    }
}
