//! Groups of cells whose poles are fixed up to one shift and one scale.
//!
//! Two cells that share an edge start a body, and where three cells meet, two of their poles force
//! the third. That is the paper's Algorithm 2, and it leaves the search four unknowns a body.

use std::collections::{BTreeMap, VecDeque};

use super::Part;
use super::flow::{Send, in_basis};
use crate::{CellId, EdgeId, Pole, Rational, Vector, VertexId};

pub(super) struct Bodies<'a> {
    pub part: &'a Part,
    /// For each cell, the first cell of its body. A cell in none is a body by itself.
    pub roots: Vec<CellId>,
    /// Each pole as seen from that of its root.
    pub poles: Vec<Pole>,
    /// By its root, the edges that made each body: the first has the root to its right, and each
    /// other starts at the vertex that forced a third cell.
    steps: BTreeMap<CellId, Vec<EdgeId>>,
    taken: Vec<bool>,
}

impl<'a> Bodies<'a> {
    /// Every cell by itself.
    pub fn apart(part: &'a Part) -> Self {
        let (roots, count) = (part.cells().ids().collect(), part.cells().len());
        let (poles, taken) = (vec![Vector::ZERO.into(); count], vec![false; count]);
        Self { part, roots, poles, steps: BTreeMap::new(), taken }
    }

    /// Makes every body. They start where three cells meet, since those grow.
    pub fn grow_all(&mut self) -> Result<(), EdgeId> {
        let surface = self.part.surface();
        let growing = surface.edges().filter(|&edge| surface.is_threefold(surface.tail(edge)));
        growing.chain(surface.edges()).try_for_each(|edge| self.grow(edge))
    }

    /// Starts a body at an edge, unless one of its cells is taken, and grows it as far as it goes.
    /// The error is an edge in it across which the forced poles do not serve.
    pub fn grow(&mut self, first: EdgeId) -> Result<(), EdgeId> {
        let (part, surface) = (self.part, self.part.surface());
        let [left, root] = surface.beside(first);
        if self.taken[left.index()] || self.taken[root.index()] {
            return Ok(());
        }
        let normal = self.normal(first).primitive();
        let inward = normal.dot(part.vector(self.witness(first))).sign().is_gt();
        self.taken[root.index()] = true;
        let mut pending = VecDeque::new();
        self.place(left, if inward { normal } else { -&normal }.into(), root, first, &mut pending)?;
        while let Some(edge) = pending.pop_front() {
            let (along, cell) = (surface.previous(edge), surface.right(surface.previous(edge)));
            if !surface.is_threefold(surface.tail(edge)) || self.taken[cell.index()] {
                continue;
            }
            // The new pole lies from the left one along the normal of their edge, and is level
            // with the right one at the far end of the third edge.
            let [p, q] = surface.beside(edge).map(|cell| &self.poles[cell.index()]);
            let (normal, far, gap) =
                (self.normal(along), part.vector(self.corner(edge)[2]), p.minus(q));
            let step =
                Pole::new(&normal * &gap.numerator().dot(far), normal.dot(far) * gap.denominator());
            if let Some(step) = step {
                self.place(cell, p.minus(&step).reduced(), root, edge, &mut pending)?;
            }
        }
        Ok(())
    }

    fn place(
        &mut self,
        cell: CellId,
        pole: Pole,
        root: CellId,
        step: EdgeId,
        pending: &mut VecDeque<EdgeId>,
    ) -> Result<(), EdgeId> {
        let (part, surface) = (self.part, self.part.surface());
        (self.roots[cell.index()], self.poles[cell.index()], self.taken[cell.index()]) =
            (root, pole, true);
        self.steps.entry(root).or_default().push(step);
        let mut last = None;
        for (edge, other) in surface.neighbours(cell).filter(|it| self.roots[it.1.index()] == root)
        {
            // This only keeps numbers from growing on. The whole diagram is tested in the end.
            let fold = self.poles[cell.index()].direction_from(&self.poles[other.index()]);
            let sign = |vertex| fold.dot(part.vector(vertex)).sign();
            // One witness serves a run of edges between the same two cells.
            let runs_on = last.replace(other) == Some(other);
            if surface.ends(edge).map(sign).iter().any(|it| it.is_ne())
                || !runs_on && sign(self.witness(edge)).is_le()
            {
                return Err(edge);
            }
            pending.extend([edge, surface.twin(edge)]);
        }
        Ok(())
    }

    fn normal(&self, edge: EdgeId) -> Vector {
        let [u, v] = self.part.surface().ends(edge).map(|end| self.part.vector(end));
        u.cross(v)
    }

    /// A vertex of an edge's left cell that is off its great circle.
    fn witness(&self, edge: EdgeId) -> VertexId {
        let surface = self.part.surface();
        let onward = std::iter::successors(Some(edge), |&edge| Some(surface.next(edge)));
        self.part.spanning(onward.map(|edge| surface.tail(edge)))[2]
    }

    /// The start of an edge, and the far ends of the edges that its left and right cells share with
    /// the third cell there.
    fn corner(&self, edge: EdgeId) -> [VertexId; 3] {
        let surface = self.part.surface();
        let (left, right) = (surface.previous(edge), surface.next(surface.twin(edge)));
        [surface.tail(edge), surface.tail(left), surface.head(right)]
    }

    /// The two cells that started a body, and a vertex of the first at which it has to lead. That
    /// keeps the body's scale positive.
    pub fn seed(&self, root: CellId) -> Option<([CellId; 2], VertexId)> {
        let first = self.steps.get(&root)?[0];
        Some((self.part.surface().beside(first), self.witness(first)))
    }

    /// The poles of each body of five or more cells.
    pub fn large(&self) -> impl Iterator<Item = Vec<Pole>> {
        let surface = self.part.surface();
        self.steps.values().filter(|steps| steps.len() > 3).map(|steps| {
            let others = steps[1..].iter().map(|&edge| surface.right(surface.previous(edge)));
            surface
                .beside(steps[0])
                .into_iter()
                .chain(others)
                .map(|it| self.poles[it.index()].clone())
                .collect()
        })
    }

    /// Adds what the cells of each body pass among themselves, so that every cell is in balance.
    /// `sends` must be in balance for each body's shift and scale.
    ///
    /// In the reverse of their order, cells hand their surplus to the two that forced them, through
    /// vertices that they share, which may carry any weight.
    pub fn balance(&self, sends: &mut Vec<Send>) -> Option<()> {
        let (part, surface) = (self.part, self.part.surface());
        let mut sent = BTreeMap::<CellId, Pole>::new();
        let record = |sent: &mut BTreeMap<_, Pole>, ([from, to], vertex, weight): &Send| {
            for (cell, factor) in [(*from, -weight.numerator()), (*to, weight.numerator().clone())]
            {
                let total = sent.entry(cell).or_insert_with(|| Vector::ZERO.into());
                let change =
                    Pole::ratio(part.vector(*vertex) * &factor, weight.denominator().clone());
                *total = total.minus(&change).reduced();
            }
        };
        sends.iter().for_each(|send| record(&mut sent, send));
        let mut roots: Vec<_> = sent.keys().map(|cell| self.roots[cell.index()]).collect();
        roots.sort_unstable();
        roots.dedup();
        for steps in roots.iter().filter_map(|root| self.steps.get(root)) {
            for (place, &edge) in steps.iter().enumerate().rev() {
                let ([left, right], [u, v]) = (surface.beside(edge), surface.ends(edge));
                let (cell, receivers, vertices) = match place {
                    0 => (left, [right; 3], [u, v, self.witness(edge)]),
                    _ => (
                        surface.right(surface.previous(edge)),
                        [left, left, right],
                        self.corner(edge),
                    ),
                };
                let Some(surplus) = sent.remove(&cell) else { continue };
                let (weights, volume) =
                    in_basis(surplus.numerator(), vertices.map(|it| part.vector(it)))?;
                for ((receiver, vertex), weight) in receivers.into_iter().zip(vertices).zip(weights)
                {
                    let send = (
                        [cell, receiver],
                        vertex,
                        Rational::reduced(&-weight, &(&volume * surplus.denominator())),
                    );
                    record(&mut sent, &send);
                    sends.push(send);
                }
            }
        }
        Some(())
    }
}
