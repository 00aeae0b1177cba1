//! Decides a [`Part`]: it solves for the pairs that are near, builds the diagram of the result, adds
//! the pairs that this fails, and solves again.

use std::collections::BTreeSet;
use std::iter;

use rayon::prelude::*;

use super::bodies::Bodies;
use super::system::{Solution, System};
use super::{
    Flow, Guess, Inequalities, Part, PartVerdict, Planes, near_pairs, pairs_around, unclear_pairs,
};
use crate::linear::Effort;
use crate::{CellId, Cells, Deadline, Diagram, EdgeId, Generators};

/// Up to this many nodes, the simplex method is as quick as any.
const FEW_NODES: usize = 3;
/// A flow among up to this many cells is searched for two that fail alone.
const FEW_CELLS: usize = 40;

/// Decides whether cells are part of a Laguerre diagram; `None` only if the deadline passes first.
///
/// `propose` makes a guess in floats of so many bits. The simplex method stands behind it, so it
/// affects only how long the search takes, and which proof it finds.
///
/// ```
/// use laguerre_exact_core::{Cells, Deadline, Part, PartVerdict, Ray, decide_part};
///
/// let points = [[0, 0], [4, 0], [0, 4], [1, 1], [5, 1], [1, 5]];
/// let rays = points.map(|[x, y]| Ray::new([x, y, 10].into()).unwrap()).to_vec();
/// let overlapping = Part::from_rays(rays, &Cells::from_lists([[0, 1, 2], [3, 4, 5]]))?;
/// let verdict = decide_part(&overlapping, |_, _| None, Deadline::NEVER);
/// assert!(matches!(verdict, Some(PartVerdict::NotLaguerre(flow)) if flow.cells().len() == 2));
/// # Ok::<(), laguerre_exact_core::Defect>(())
/// ```
pub fn decide_part(
    part: &Part,
    propose: impl Fn(&Inequalities, u64) -> Option<Guess>,
    deadline: Deadline,
) -> Option<PartVerdict> {
    let search = Search { part, propose: &propose, deadline };
    Some(match search.run()? {
        Ok(planes) => PartVerdict::Laguerre(planes),
        Err(flow) => {
            let cells = Some(flow.cells())
                .filter(|it| (3..=FEW_CELLS).contains(&it.len()))
                .unwrap_or_default();
            let pairs = cells
                .iter()
                .flat_map(|&a| cells.iter().filter(move |&&b| a < b).map(move |&b| [a, b]));
            PartVerdict::NotLaguerre(
                overlap(part, &pairs.collect::<Vec<_>>(), -1e-9, deadline).unwrap_or(flow),
            )
        }
    })
}

/// The flow of the first pair that fails alone, among those not seen to be apart within `angle`.
fn overlap(part: &Part, pairs: &[[CellId; 2]], angle: f64, deadline: Deadline) -> Option<Flow> {
    let apart = Bodies::apart(part);
    unclear_pairs(part, pairs, angle)
        .par_iter()
        .find_map_first(|&pair| System::new(&apart, &[pair]).by_simplex(deadline)?.flow())
}

struct Search<'a> {
    part: &'a Part,
    propose: &'a dyn Fn(&Inequalities, u64) -> Option<Guess>,
    deadline: Deadline,
}

impl Search<'_> {
    fn run(&self) -> Option<Result<Planes, Flow>> {
        let (part, surface) = (self.part, self.part.surface());
        let near = near_pairs(surface, part.units());
        if let Some(flow) = overlap(part, &near, 1e-12, self.deadline) {
            return Some(Err(flow));
        }
        let mut bodies = Bodies::apart(part);
        if let Err(edge) = bodies.grow_all() {
            return self.refute_body(bodies, edge).map(Err);
        }
        let joins =
            |pair: &[CellId; 2]| bodies.roots[pair[0].index()] != bodies.roots[pair[1].index()];
        let mut pairs: BTreeSet<_> = near.into_iter().filter(joins).collect();
        loop {
            let poles = match pairs.is_empty() {
                true => bodies.poles.clone(),
                false => match self.solve(&bodies, &Vec::from_iter(pairs.iter().copied()))? {
                    Solution::Flow(flow) => return Some(Err(flow)),
                    Solution::Poles(poles) => poles,
                },
            };
            let diagram = Diagram::of(&poles);
            let strays =
                diagram.clone().map_or(Vec::new(), |it| it.strays(part.cells(), part.rays()));
            if strays.is_empty() {
                let parts = diagram.map(Diagram::into_parts);
                assert!(parts.is_some() || poles.len() == 1, "paired cells have distinct poles");
                let (corners, midpoints, cells) =
                    parts.unwrap_or((Vec::new(), Vec::new(), Cells::new()));
                let generators = Generators::of_part(&poles, bodies.large());
                return Some(Ok(Planes { generators, corners, midpoints, cells }));
            }
            // Each of these cells is beaten at a vertex or has a copy, so its pair is a new one.
            let before = pairs.len();
            pairs.extend(strays.into_iter().map(|([a, b], _)| [a.min(b), a.max(b)]));
            assert!(pairs.len() > before, "a solution serves its own pairs");
            (!self.deadline.has_passed()).then_some(())?;
        }
    }

    /// The flow of a body that fails at an edge. One that starts from there fails sooner as a rule,
    /// and so has a smaller flow.
    fn refute_body<'a>(&'a self, mut bodies: Bodies<'a>, mut edge: EdgeId) -> Option<Flow> {
        for _ in 0..2 {
            let mut again = Bodies::apart(self.part);
            let Err(sooner) = again.grow(edge) else { break };
            (bodies, edge) = (again, sooner);
        }
        let solution =
            System::new(&bodies, &[self.part.surface().beside(edge)]).by_simplex(self.deadline)?;
        Some(solution.flow().expect("no scale mends a body"))
    }

    fn solve(&self, bodies: &Bodies, pairs: &[[CellId; 2]]) -> Option<Solution> {
        let system = System::new(bodies, pairs);
        let (length, nodes) = (system.length(), system.inequalities.nodes);
        let wide =
            iter::successors(Some(192), |&bits| (bits < 4 * length + 1000).then_some(2 * bits));
        let mut precisions = iter::once(53).chain(wide).take_while(|_| !self.deadline.has_passed());
        let found = precisions.find_map(|bits| {
            let (guess, effort) = self.guess(&system, bits)?;
            let Some(focus) = system.collapsed(&guess) else {
                return system.poles_near(&guess, effort);
            };
            // A flow near the focus alone shows where the fault is, and its numbers are short.
            let sizes = iter::successors(Some(FEW_NODES), |size| Some(size * 3));
            let local = sizes.take_while(|size| 2 * size < nodes).find_map(|size| {
                self.flow_of(
                    &System::new(
                        bodies,
                        &pairs_around(pairs, focus, size, |it| bodies.roots[it.index()]),
                    ),
                    bits,
                )
            });
            local.or_else(|| system.flow_near(&guess, effort))
        });
        found.or_else(|| system.by_simplex(self.deadline))
    }

    fn guess(&self, system: &System, bits: u64) -> Option<(Guess, Effort)> {
        let guess =
            (self.propose)(&system.inequalities, bits).filter(|guess| system.has_shape(guess))?;
        Some((guess, Effort { bits: 16 * (system.length() + bits), deadline: self.deadline }))
    }

    fn flow_of(&self, system: &System, bits: u64) -> Option<Solution> {
        if system.inequalities.nodes <= FEW_NODES && system.inequalities.forms.len() < 200 {
            return system.by_simplex(self.deadline)?.flow().map(Solution::Flow);
        }
        let (guess, effort) = self.guess(system, bits)?;
        system.collapsed(&guess).and_then(|_| system.flow_near(&guess, effort))
    }
}

impl Solution {
    fn flow(self) -> Option<Flow> {
        if let Self::Flow(flow) = self { Some(flow) } else { None }
    }
}
