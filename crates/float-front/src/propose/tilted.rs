//! The linear programme of a mesh whose vertices may each be off by an angle `s`.
//!
//! Across an edge `u → v` the poles then differ by some `d` with `|d·u|` and `|d·v|` at most about
//! `s·|d|`: a cone with four edges round the normal. A stress in these cones gives poles that
//! nearly fit. A motion shows that none do.

use std::collections::BTreeMap;

use laguerre_exact_core::{Deadline, EdgeId, Patch, Surface, VertexId, Xyz};

use crate::propose::frame;
use crate::propose::sparse::{Ending, Programme, Real, Twofold, WarmStart};
use crate::snap::Clusters;

/// What the programme proposes.
pub(crate) enum Proposal {
    /// The difference of the poles across each edge that was not held rigid.
    Folds(BTreeMap<EdgeId, Xyz>),
    /// A vector for each vertex of the patch, and an end of the edge that shortens most.
    Motion(Vec<(VertexId, Xyz)>, VertexId),
}

/// One such programme.
pub(crate) struct Tilted<'a> {
    pub surface: &'a Surface,
    pub units: &'a [Xyz],
    pub patch: &'a Patch,
    pub tilt: f64,
    /// About how long each fold of the patch will be, in the order of its edges; or none.
    pub sizes: &'a [f64],
    pub deadline: Deadline,
}

impl Tilted<'_> {
    /// Edges that are `rigid` have no direction to speak of, and their ends move as one.
    pub fn propose(&self, rigid: impl Fn(usize) -> bool, wide: bool) -> Option<Proposal> {
        // Number 0 stands for all that lies outside the patch and stays still.
        let mut clusters = Clusters::new(self.patch.vertices.len() + 1);
        for place in (0..self.patch.edges.len()).filter(|&place| rigid(place)) {
            let [tail, head] = self.ends(self.patch.edges[place]);
            clusters.join(tail, head);
        }
        if wide {
            self.propose_in::<Twofold>(clusters, Twofold::BITS)
        } else {
            self.propose_in::<f64>(clusters, 53)
        }
    }

    fn propose_in<T: Real>(&self, mut clusters: Clusters, bits: u64) -> Option<Proposal> {
        let count = self.patch.vertices.len();
        let roots: Vec<_> =
            (0..=count).map(|number| clusters.root(VertexId::new(number)).index()).collect();
        let node = |end: VertexId| roots[end.index()].checked_sub(1);
        let frame = |node: usize| frame(self.units[self.patch.vertices[node].index()]);
        let free =
            self.patch.edges.iter().filter(|&&edge| {
                self.ends(edge).map(node).windows(2).all(|ends| ends[0] != ends[1])
            });
        let forces: Vec<_> =
            free.flat_map(|&edge| self.cone(edge).map(move |force| (edge, force))).collect();
        let local = |node, force: &Xyz| frame(node).map(|axis| T::of(axis.dot(*force), bits));
        let block = if self.tilt > 0.0 { 3 } else { 2 };
        (!forces.is_empty()).then_some(())?;

        let at = |vertex| node(self.number(vertex));
        let size = |(edge, _): &(EdgeId, Xyz)| {
            let place = self.patch.edges.binary_search(edge).ok();
            place.and_then(|place| self.sizes.get(place)).copied().unwrap_or(1.0)
        };
        let rates = forces.iter().map(size).map(f64::recip).collect();
        let points = self.patch.vertices.iter().map(|vertex| self.units[vertex.index()]).collect();
        let start = WarmStart { rates, points, ..Default::default() };
        let programme = Programme::new(self.surface, &forces, at, local, [count, block], bits);
        match programme.solve_from(&start, self.deadline)? {
            Ending::Stress(weights) => {
                let mut folds = BTreeMap::new();
                for (&(edge, force), weight) in forces.iter().zip(&weights) {
                    *folds.entry(edge).or_default() += force * weight.rough();
                }
                Some(Proposal::Folds(folds))
            }
            Ending::Motion { spins, tight, fastest, .. } => {
                // An edge that cannot shorten by a margin has to be held rigid too.
                for (&(edge, _), _) in forces.iter().zip(tight).filter(|it| it.1) {
                    let [tail, head] = self.ends(edge);
                    clusters.join(tail, head);
                }
                let spin = |(place, &vertex): (usize, &VertexId)| {
                    let spin = node(clusters.root(VertexId::new(place + 1))).map(|node| {
                        let parts = frame(node).into_iter().zip(&spins[node * block..][..block]);
                        parts.map(|(axis, value)| axis * value.rough()).sum()
                    });
                    (vertex, spin.unwrap_or_default())
                };
                let spins = self.patch.vertices.iter().enumerate().map(spin).collect();
                Some(Proposal::Motion(spins, self.surface.tail(forces[fastest].0)))
            }
        }
    }

    /// An edge's ends, numbered from 1 within the patch.
    fn ends(&self, edge: EdgeId) -> [VertexId; 2] {
        self.surface.ends(edge).map(|end| self.number(end))
    }

    fn number(&self, vertex: VertexId) -> VertexId {
        VertexId::new(self.patch.place(vertex).map_or(0, |place| place + 1))
    }

    /// The edges of the cone; just the normal if there is no tilt.
    fn cone(&self, edge: EdgeId) -> impl Iterator<Item = Xyz> + use<> {
        let [u, v] = self.surface.ends(edge).map(|end| self.units[end.index()]);
        let normal = u.cross(v - u);
        let (reach, normal) = (self.tilt / normal.length(), normal.unit());
        let (at_u, at_v) = (v.cross(normal) * reach, normal.cross(u) * reach);
        let corners = [at_u + at_v, at_u - at_v, at_v - at_u, -at_u - at_v];
        corners.map(|corner| normal + corner).into_iter().take(if self.tilt > 0.0 { 4 } else { 1 })
    }
}
