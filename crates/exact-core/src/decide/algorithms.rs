//! Algorithms 1, 2 and 3 of Chaidee and Sugihara, which rebuild the polyhedron plane by plane.
//!
//! Names follow the paper: `P_i` is the plane of cell `i`, `P_ij` the plane through the centre
//! and the edge between cells `i` and `j`, and `ℓ_ij` the line in which they meet. A plane is
//! stored as its pole.

use std::collections::VecDeque;

use super::lifting::Lifting;
use super::projective::{Plane, Point};
use super::{Refutation, Verdict, ring_test};
use crate::{CellId, EdgeId, Int, Pole, Rational, Surface, Tessellation, Vector, VertexId};

/// Where Algorithm 1 starts, and its four free parameters. The verdict depends on none of them.
#[derive(Clone, Debug)]
pub struct Start {
    vertex: VertexId,
    pole: Pole,
    fold: Rational,
}

impl Start {
    /// Starts at `vertex`. One cell there gets the circle with this `pole` (three parameters).
    /// The next cell's pole is then `pole - fold·n`, where `n` is the shortest integer normal of
    /// their edge (the fourth). `None` unless `fold` is positive.
    pub fn new(vertex: VertexId, pole: Pole, fold: Rational) -> Option<Self> {
        fold.numerator().sign().is_gt().then_some(Self { vertex, pole, fold })
    }

    /// The start with the shortest numbers, at the first vertex of degree 3.
    pub fn simplest(tessellation: &Tessellation) -> Option<Self> {
        let surface = tessellation.surface();
        let vertex = surface.vertices().find(|&vertex| surface.is_threefold(vertex))?;
        Self::new(vertex, Vector::ZERO.into(), Int::ONE.into())
    }
}

/// The outcome of Algorithms 1 to 3.
#[derive(Clone, Debug)]
pub enum Reconstruction {
    /// The planes fit: the tessellation is a Laguerre diagram.
    Fits(Lifting),
    /// The forced planes do not fit: it is not one.
    Misfits,
    /// The start does not have degree 3, or vertices of degree 3 do not lead to every cell.
    /// This never happens when all vertices have degree 3.
    OutOfReach,
}

/// Decides by Algorithms 1, 2 and 3, in a number of arithmetic operations linear in the cells.
///
/// ```
/// use laguerre_exact_core::{Cells, Ray, Reconstruction, Start, Tessellation, reconstruct};
///
/// let corners = [[1, 1, 1], [1, -1, -1], [-1, 1, -1], [-1, -1, 1]];
/// let rays = corners.map(|v| Ray::new(v.into()).unwrap()).to_vec();
/// let cells = Cells::from_lists([[0, 1, 2], [0, 1, 3], [0, 2, 3], [1, 2, 3]]);
/// let tetrahedron = Tessellation::from_rays(rays, cells)?;
/// let start = Start::simplest(&tetrahedron).unwrap();
/// assert!(matches!(reconstruct(&tetrahedron, &start), Reconstruction::Fits(_)));
/// # Ok::<(), laguerre_exact_core::Defect>(())
/// ```
pub fn reconstruct(tessellation: &Tessellation, start: &Start) -> Reconstruction {
    run(tessellation, start).unwrap_or(Reconstruction::Misfits)
}

/// Decides by Algorithms 1 to 3 alone. `None` unless all vertices have degree 3.
///
/// A no names the vertex at which `V = t·v` fails, if one does. The paper takes convex cells for
/// granted, so a cell that is not convex may pass that test, and is then refused by its folds.
/// Either way the motion that proves the no comes from the [`ring_test`].
pub fn decide_by_paper(tessellation: &Tessellation) -> Option<Verdict> {
    let start = Start::simplest(tessellation).filter(|_| tessellation.surface().is_cubic())?;
    let failing_vertex = match run(tessellation, &start) {
        Ok(Reconstruction::Fits(lifting)) => return Some(Verdict::Laguerre(lifting)),
        outcome => outcome.err(),
    };
    let refutation = ring_test(tessellation).expect("at degree 3 the two deciders agree");
    Some(Verdict::NotLaguerre(Refutation { failing_vertex, ..refutation }))
}

/// The error is a vertex whose planes do not meet on its ray.
fn run(tessellation: &Tessellation, start: &Start) -> Result<Reconstruction, VertexId> {
    let surface = tessellation.surface();
    let exists = start.vertex.index() < tessellation.rays().len();
    let first_edge = exists.then(|| surface.spokes(start.vertex).next()).flatten();
    let Some(edge) = first_edge.filter(|_| surface.is_threefold(start.vertex)) else {
        return Ok(Reconstruction::OutOfReach);
    };
    let first = algorithm_1(tessellation, edge, start).ok_or(start.vertex)?;
    let planes = algorithm_2(tessellation, edge, first)?;
    let Some(poles) = planes.into_iter().collect() else { return Ok(Reconstruction::OutOfReach) };
    let lifting = Lifting::confirm_rigid(tessellation, poles);
    Ok(lifting.map_or(Reconstruction::Misfits, Reconstruction::Fits))
}

/// The planes of the three cells at the start of `edge`: its left cell `i`, its right cell `j`,
/// and the third, `k`.
fn algorithm_1(tessellation: &Tessellation, edge: EdgeId, start: &Start) -> Option<[Pole; 3]> {
    let normal = tessellation.normal(edge).primitive();
    let p_i = Plane::of(&start.pole);
    let l_ij = p_i.meet(&Plane::through_centre(normal.clone()));

    // The paper's `q_j` lies on the sphere and need not exist. This one, where `P_j` is to meet
    // the axis of the edge, always does.
    let (pole, fold) = (&start.pole, &start.fold);
    let q_j = Point {
        position: &normal * &(pole.denominator() * fold.denominator()),
        weight: pole.numerator().dot(&normal) * fold.denominator()
            - normal.dot(&normal) * fold.numerator() * pole.denominator(),
    };
    let p_j = l_ij.join(&q_j).pole()?;
    let p_k = third_plane(tessellation, edge, &start.pole, &p_j)?;
    Some([start.pole.clone(), p_j, p_k])
}

/// Spreads planes from the first three: wherever two cells at a vertex have theirs, the third
/// cell's is forced. That marks the vertex. Each new plane goes to Algorithm 3 at once, so that
/// numbers never grow on from one that does not fit.
fn algorithm_2(
    tessellation: &Tessellation,
    edge: EdgeId,
    first: [Pole; 3],
) -> Result<Vec<Option<Pole>>, VertexId> {
    let surface = tessellation.surface();
    let mut planes = vec![None; surface.cells().len()];
    let cells = [surface.left(edge), surface.right(edge), third_cell(surface, edge)];
    cells.into_iter().zip(first).for_each(|(cell, plane)| planes[cell.index()] = Some(plane));
    algorithm_3(tessellation, &planes, cells[2], surface.tail(edge))?;
    for edge in Spread::new(surface, &cells) {
        let (marked, cell) = (surface.tail(edge), third_cell(surface, edge));
        let [p, q] = surface.beside(edge).map(|cell| planes[cell.index()].as_ref());
        let plane = p.zip(q).and_then(|(p, q)| third_plane(tessellation, edge, p, q));
        planes[cell.index()] = Some(plane.ok_or(marked)?);
        algorithm_3(tessellation, &planes, cell, marked)?;
    }
    Ok(planes)
}

/// Tests each unmarked vertex `v` of a cell that now has all its planes: they must meet in one point
/// `V = t·v`. As the planes are placed with no regard to the centre, `t` may be negative or
/// infinite.
///
/// The paper has degree 3 only. At any other, each two neighbouring planes must meet over `v`.
fn algorithm_3(
    tessellation: &Tessellation,
    planes: &[Option<Pole>],
    cell: CellId,
    marked: VertexId,
) -> Result<(), VertexId> {
    let surface = tessellation.surface();
    let passes = |edge: EdgeId| {
        let v = tessellation.vector(surface.tail(edge));
        let cells = [cell, surface.right(edge), third_cell(surface, edge)];
        match cells.map(|cell| planes[cell.index()].as_ref()) {
            [Some(p), Some(q), Some(l)] if surface.is_threefold(surface.tail(edge)) => {
                let corner = Plane::of(p).meet(&Plane::of(q)).meet(&Plane::of(l));
                !corner.position.is_zero() && corner.position.cross(v).is_zero()
            }
            [Some(p), q, l] if !surface.is_threefold(surface.tail(edge)) => {
                q.into_iter().chain(l).all(|other| p.direction_from(other).dot(v).is_zero())
            }
            _ => true,
        }
    };
    let failing =
        surface.boundary(cell).find(|&edge| surface.tail(edge) != marked && !passes(edge));
    failing.map_or(Ok(()), |edge| Err(surface.tail(edge)))
}

/// The third cell at the start of an edge, where the degree is 3.
pub(super) fn third_cell(surface: &Surface, edge: EdgeId) -> CellId {
    surface.right(surface.previous(edge))
}

/// The plane `P_l` of the third cell, given those of the edge's left cell `p` and right cell `q`.
/// `None` if it would pass through the centre, as it does where cell `l` has a flat corner.
pub(super) fn third_plane(
    tessellation: &Tessellation,
    edge: EdgeId,
    p: &Pole,
    q: &Pole,
) -> Option<Pole> {
    let surface = tessellation.surface();
    let p_pl = Plane::through_centre(tessellation.normal(surface.previous(edge)));
    let p_ql = Plane::through_centre(tessellation.normal(surface.next(surface.twin(edge))));
    let l_pl = Plane::of(p).meet(&p_pl);
    let l_ql = Plane::of(q).meet(&p_ql);
    // Any point of `ℓ_ql` but the one over the vertex will do: take it at a right angle to it.
    let point = l_ql.meet(&Plane::through_centre(tessellation.vector(surface.tail(edge)).clone()));
    l_pl.join(&point).pole()
}

/// The order of Algorithm 2, kept in a queue. Each edge that it yields starts at a vertex of
/// degree 3 and lies between two cells with planes; the third cell there is new.
pub(super) struct Spread<'a> {
    surface: &'a Surface,
    reached: Vec<bool>,
    pending: VecDeque<EdgeId>,
}

impl<'a> Spread<'a> {
    pub fn new(surface: &'a Surface, first: &[CellId]) -> Self {
        let mut spread =
            Self { surface, reached: vec![false; surface.cells().len()], pending: VecDeque::new() };
        first.iter().for_each(|&cell| spread.reach(cell));
        spread
    }

    fn reach(&mut self, cell: CellId) {
        self.reached[cell.index()] = true;
        for (edge, other) in self.surface.neighbours(cell) {
            if self.reached[other.index()] {
                self.pending.extend([edge, self.surface.twin(edge)]);
            }
        }
    }
}

impl Iterator for Spread<'_> {
    type Item = EdgeId;

    fn next(&mut self) -> Option<EdgeId> {
        loop {
            let edge = self.pending.pop_front()?;
            let cell = third_cell(self.surface, edge);
            if !self.reached[cell.index()] && self.surface.is_threefold(self.surface.tail(edge)) {
                self.reach(cell);
                return Some(edge);
            }
        }
    }
}
