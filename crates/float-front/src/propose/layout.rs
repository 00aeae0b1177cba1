//! What the search needs to know of a mesh, whether it is whole, a part, or planar. Each table is
//! made when it is first asked for, since a good start needs hardly any.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::collections::{BTreeSet, HashMap};

use laguerre_exact_core::{CellId, VertexId, Xyz, near_pairs};
use rayon::prelude::*;

use super::fit::{FinePole, Kind, Meeting, Piece, middle};
use super::sparse::Graph;
use crate::Snapped;

/// Up to this many cells, wide floats cost under a second.
const WIDE_CELLS: usize = 500;
/// A fold that is not trusted counts as at least this share of those round it.
const LEAST_FOLD: f64 = 0.3;

pub(crate) struct Layout<'a> {
    /// The mesh that fits aim at, which has a vertex midway along each very long edge.
    mesh: Cow<'a, Snapped>,
    /// How many of its vertices are the file's.
    given: usize,
    /// Those of its vertices, and then the *pins*: others that a diagram has been seen to need.
    meetings: Vec<Meeting>,
    unpinned: usize,
    middles: OnceCell<Vec<Xyz>>,
    /// The pairs with no edge in common that may still be neighbours in the diagram.
    across: OnceCell<Graph>,
    ties: OnceCell<Vec<[CellId; 2]>>,
    /// The median length of an edge.
    pub edge: f64,
    /// Whether at least half the corners have degree 3. The vertices then all but fix the poles. At
    /// higher degrees they leave the folds much freedom, and it takes a programme to keep them positive.
    pub has_angles: bool,
    /// Whether a small mesh has signs of a cell that doubles cannot fit.
    pub has_thin_cells: bool,
}

impl<'a> Layout<'a> {
    pub fn of(given: &'a Snapped) -> Self {
        let mesh = given.with_middles().map_or(Cow::Borrowed(given), Cow::Owned);
        let (surface, meetings) = (&mesh.surface, Meeting::all(&mesh));
        let threefold = surface.vertices().filter(|&vertex| surface.is_threefold(vertex)).count();
        let higher = surface.vertices().filter(|&vertex| surface.degree(vertex) > 3).count();
        let (middles, across, ties) = Default::default();
        Self {
            given: given.units.len(),
            unpinned: meetings.len(),
            edge: given.median_edge().min(0.5),
            has_angles: threefold >= higher,
            has_thin_cells: surface.cells().len() <= WIDE_CELLS && has_thin_cells(given),
            meetings,
            middles,
            across,
            ties,
            mesh,
        }
    }

    pub fn mesh(&self) -> &Snapped {
        &self.mesh
    }

    pub fn count(&self) -> usize {
        self.mesh.surface.cells().len()
    }

    /// Whether it has no rim.
    pub fn is_closed(&self) -> bool {
        self.mesh.surface.rim().len() == 0
    }

    pub fn is_given(&self, vertex: VertexId) -> bool {
        vertex.index() < self.given
    }

    pub fn meetings(&self) -> &[Meeting] {
        &self.meetings
    }

    /// The same with the lines of the edges in place of the corners.
    pub fn lines(&self) -> Vec<Meeting> {
        let (surface, mut lines) = (&self.mesh.surface, Meeting::along_edges(&self.mesh));
        let has_no_edge = |meeting: &&Meeting| match (meeting.kind, meeting.cells) {
            (Kind::Line, [a, b, _]) => surface.neighbours(b).all(|(_, other)| other != a),
            (kind, _) => kind == Kind::Side,
        };
        lines.extend(self.meetings.iter().filter(has_no_edge));
        lines
    }

    pub fn middles(&self) -> &[Xyz] {
        self.middles.get_or_init(|| {
            let mesh = self.mesh();
            mesh.surface.cells().par_ids().map(|cell| inner_point(mesh, cell)).collect()
        })
    }

    /// The cells that are tied to this one. Some may come twice.
    pub fn neighbours(&self, cell: CellId) -> impl Iterator<Item = CellId> {
        let beside = self.mesh.surface.neighbours(cell).map(|(_, other)| other);
        beside.chain(self.across().neighbours(cell.0).iter().map(|&other| CellId(other)))
    }

    /// The pairs of neighbours, each ascending, and all. They join all cells.
    pub fn ties(&self) -> &[[CellId; 2]] {
        self.ties.get_or_init(|| {
            let (mut ties, mut later) = (Vec::new(), Vec::new());
            for cell in self.mesh.surface.cells().ids() {
                later.extend(self.neighbours(cell).filter(|&other| other > cell));
                later.sort_unstable();
                later.dedup();
                ties.extend(later.drain(..).map(|other| [cell, other]));
            }
            ties
        })
    }

    /// The ties between cells at the rim, each both ways.
    pub fn coastal_ties(&self) -> impl Iterator<Item = [CellId; 2]> {
        let across = self.across();
        across
            .nodes()
            .flat_map(|cell| across.neighbours(cell).iter().map(move |&to| [cell, to].map(CellId)))
    }

    /// The ties among the `size` cells that are the fewest ties away from two.
    pub fn ties_around(&self, seeds: [CellId; 2], size: usize) -> Vec<[CellId; 2]> {
        let (mut queue, mut taken, mut done) = (seeds.to_vec(), BTreeSet::from(seeds), 0);
        while let Some(&cell) = queue.get(done) {
            done += 1;
            queue
                .extend(self.neighbours(cell).filter(|&to| taken.len() < size && taken.insert(to)));
        }
        let later = |&cell: &CellId| {
            self.neighbours(cell).filter(move |&to| to > cell).map(move |to| [cell, to])
        };
        let ties = taken.iter().flat_map(later).filter(|[_, other]| taken.contains(other));
        ties.collect::<BTreeSet<_>>().into_iter().collect()
    }

    /// All cells, with all that a factorised step needs.
    pub fn whole(&self) -> Piece<'_> {
        Piece { ties: self.ties(), middles: self.middles(), ..self.bare() }
    }

    /// All cells, with their meetings alone.
    pub fn bare(&self) -> Piece<'_> {
        let Self { mesh, meetings, edge, .. } = self;
        Piece { mesh, meetings, ties: &[], middles: &[], free: self.count(), edge: *edge }
    }

    /// Adds those of these meetings that are new, and says whether there are any.
    pub fn pin(&mut self, mut pins: Vec<Meeting>) -> bool {
        let mut known = self.meetings[self.unpinned..].to_vec();
        known.sort_unstable();
        pins.sort_unstable();
        pins.dedup();
        pins.retain(|pin| known.binary_search(pin).is_err());
        if pins.is_empty() {
            return false;
        }
        if !self.is_closed() {
            let across = self.across();
            let from = |cell| across.neighbours(cell).iter().map(move |&other| [cell, other]);
            let fresh = pins.iter().map(|pin| [pin.cells[0].0, pin.cells[1].0]);
            let links = across.nodes().flat_map(from).chain(fresh);
            self.across =
                Graph::new(self.count(), links.map(|ends| ends.map(|k| k as usize))).into();
            self.ties.take();
        }
        self.meetings.extend(pins);
        true
    }

    pub fn is_pinned(&self) -> bool {
        self.meetings.len() > self.unpinned
    }

    /// Drops the pins, which other poles may not need. The pairs that they tied stay.
    pub fn unpin(&mut self) {
        self.meetings.truncate(self.unpinned);
    }

    /// Away from the rim, edges that fold the right way keep all other pairs apart, as a rule.
    fn across(&self) -> &Graph {
        self.across.get_or_init(|| {
            let surface = &self.mesh.surface;
            let mut on_rim = vec![false; self.mesh.units.len()];
            surface.rim().for_each(|edge| on_rim[surface.tail(edge).index()] = true);
            let on_coast = |ring: &[VertexId]| ring.iter().any(|vertex| on_rim[vertex.index()]);
            let is_coastal: Vec<_> = surface.cells().iter().map(on_coast).collect();
            let near = (!self.is_closed()).then(|| near_pairs(surface, &self.mesh.units));
            let links = near.iter().flatten().map(|pair| pair.map(CellId::index));
            Graph::new(self.count(), links.filter(|pair| pair.iter().all(|&cell| is_coastal[cell])))
        })
    }
}

/// A cell's middle, or a vertex if it is too thin to have one.
pub(crate) fn inner_point(mesh: &Snapped, cell: CellId) -> Xyz {
    let inside = Some(middle(mesh, cell)).filter(|middle| middle.length() > 0.5);
    inside.unwrap_or_else(|| mesh.unit(mesh.surface.cells()[cell][0]))
}

/// About how long the folds of these pairs will be in a solution near these poles. Unless the poles
/// are `sound`, a fold may be short or reversed by chance, and is judged by those round it.
pub(crate) fn fold_sizes(
    pairs: &[[CellId; 2]],
    poles: &[FinePole],
    middles: &[Xyz],
    sound: bool,
) -> Vec<f64> {
    let fold = |[a, b]: [CellId; 2]| poles[a.index()].minus(poles[b.index()]).length().max(1e-30);
    if sound {
        return pairs.iter().copied().map(fold).collect();
    }
    let way = |[a, b]: [CellId; 2]| (middles[a.index()] - middles[b.index()]).length().max(1e-30);
    let mut sums = HashMap::<CellId, [f64; 2]>::new();
    let mut all = [0.0; 2];
    for &pair in pairs {
        let add = |[folds, ways]: [f64; 2]| [folds + fold(pair), ways + way(pair)];
        all = add(all);
        for cell in pair {
            let sum = sums.entry(cell).or_default();
            *sum = add(*sum);
        }
    }
    let ratio = |[folds, ways]: [f64; 2]| folds / ways;
    let size = |&pair: &[CellId; 2]| {
        let around = pair.map(|cell| ratio(sums[&cell]));
        let usual = around[0].min(around[1]).max(LEAST_FOLD * ratio(all));
        fold(pair).max(LEAST_FOLD * usual * way(pair))
    };
    pairs.iter().map(size).collect()
}

/// A long edge, and an edge that is very short, nearly half a circle, or divided, as those of lunes are.
fn has_thin_cells(mesh: &Snapped) -> bool {
    let surface = &mesh.surface;
    let ends = || surface.edges().map(|edge| surface.ends(edge).map(|end| mesh.unit(end)));
    ends().any(|[u, v]| u.dot(v) < 1e-9)
        && (ends().any(|[u, v]| (u - v).length() < 1e-4 || (u + v).length() < 0.1)
            || surface.vertices().any(|vertex| surface.degree(vertex) == 2))
}
