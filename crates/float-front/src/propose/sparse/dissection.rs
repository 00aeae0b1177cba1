//! Nested dissection: an order of elimination in which a mesh's matrix fills in little.
//!
//! A thin *separator* cuts the graph in two. Both halves are eliminated first, each by itself, and
//! the separator last. For `n` nodes of a surface that takes `n^1.5` operations, and their number goes
//! with the cube of the separators' lengths. So several cuts are tried.

use laguerre_exact_core::Xyz;
use laguerre_exact_core::internal::checkpoint;

use super::Graph;

/// A piece of at most this many nodes is one dense block. Smaller ones would save fewer operations
/// than their bookkeeping costs.
const LEAF: usize = 6;
/// From this many nodes on, straight cuts gain more than it costs to try them.
const STRAIGHT: usize = 60;
/// They run along a link, and at so many even angles in all.
const BEARINGS: usize = 4;
/// The level of a node that the present search has yet to reach, and that of one in a separator.
const UNSEEN: u32 = u32::MAX;
const REMOVED: u32 = 0;

/// The nodes that are eliminated together, after those of all the pieces that they separate.
pub(super) struct Dissection {
    pub separator: Vec<u32>,
    pub pieces: Vec<Dissection>,
}

impl Dissection {
    /// `points` has a unit vector for each node, or none.
    pub fn of(graph: &Graph, points: &[Xyz]) -> Self {
        let mut cutter = Cutter { graph, points, levels: vec![REMOVED; graph.len()] };
        Self { separator: Vec::new(), pieces: cutter.pieces(&Vec::from_iter(graph.nodes())) }
    }
}

struct Cutter<'a> {
    graph: &'a Graph,
    points: &'a [Xyz],
    /// How far along the piece in hand each node is, from 1 up.
    levels: Vec<u32>,
}

struct Cut {
    separator: Vec<u32>,
    /// Its nodes for each pair that it parts.
    cost: f64,
}

impl Cutter<'_> {
    /// The dissection of each connected piece of these nodes.
    fn pieces(&mut self, nodes: &[u32]) -> Vec<Dissection> {
        self.mark(nodes, UNSEEN);
        let mut connected = Vec::new();
        for &node in nodes {
            if self.levels[node as usize] == UNSEEN {
                connected.push(self.breadth_first(node));
            }
        }
        connected.into_iter().map(|piece| self.dissect(piece)).collect()
    }

    /// `piece` is connected, and in breadth-first order.
    fn dissect(&mut self, mut piece: Vec<u32>) -> Dissection {
        let Some(Cut { separator, .. }) = self.best_cut(&piece) else {
            return Dissection { separator: piece, pieces: Vec::new() };
        };
        self.mark(&separator, REMOVED);
        piece.retain(|&node| self.levels[node as usize] != REMOVED);
        Dissection { separator, pieces: self.pieces(&piece) }
    }

    /// The levels of a search from the far end suit any graph, however long and thin its cells. But on a
    /// grid they run diagonally or round corners, and a great circle is shorter.
    fn best_cut(&mut self, piece: &[u32]) -> Option<Cut> {
        (piece.len() > LEAF).then_some(())?;
        checkpoint();
        self.mark(piece, UNSEEN);
        self.breadth_first(piece[piece.len() - 1]);
        let mut best = self.thinnest(piece);
        for across in self.bearings(piece) {
            self.level_by(piece, across);
            let cuts = best.into_iter().chain(self.thinnest(piece));
            best = cuts.min_by(|a, b| a.cost.total_cmp(&b.cost));
        }
        best
    }

    /// Pairs of a direction across a piece, and its middle. That is zero if it is in no small cap.
    fn bearings(&self, piece: &[u32]) -> Vec<[Xyz; 2]> {
        if piece.len() < STRAIGHT || self.points.is_empty() {
            return Vec::new();
        }
        let point = |node: u32| self.points[node as usize];
        let middle = piece.iter().map(|&node| point(node)).sum::<Xyz>().unit();
        let off = |node: &u32| (point(*node) - middle).length();
        if piece.iter().any(|node| off(node) > 1.2) {
            let axes = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
            return axes.map(|axis| [Xyz(axis), Xyz::ZERO]).to_vec();
        }
        let central = piece.iter().copied().min_by(|a, b| off(a).total_cmp(&off(b))).unwrap_or(0);
        let link = point(self.graph.neighbours(central)[0]) - point(central);
        let (east, north) = (middle.cross(link), middle.cross(middle.cross(link)));
        let turned = |k: usize| {
            let (sin, cos) = libm::sincos(std::f64::consts::PI * k as f64 / BEARINGS as f64);
            [east * cos + north * sin, middle]
        };
        (0..BEARINGS).map(turned).collect()
    }

    /// Gives the nodes levels in even steps along a direction, a few to each row of nodes.
    fn level_by(&mut self, piece: &[u32], [across, middle]: [Xyz; 2]) {
        let key = |&node: &u32| {
            let point = self.points[node as usize];
            point.dot(across) / if middle == Xyz::ZERO { 1.0 } else { point.dot(middle) }
        };
        let keys: Vec<_> = piece.iter().map(key).collect();
        let [low, high] = [f64::min, f64::max].map(|pick| keys.iter().copied().fold(keys[0], pick));
        let steps = (4 * piece.len().isqrt()) as f64;
        for (&node, key) in piece.iter().zip(keys) {
            self.levels[node as usize] = 1 + ((key - low) / (high - low) * steps).min(steps) as u32;
        }
    }

    /// The cut after one level: the nodes up to it that have a neighbour beyond. `None` if no such cut
    /// leaves nodes on both sides.
    fn thinnest(&self, piece: &[u32]) -> Option<Cut> {
        let level = |node: &u32| self.levels[*node as usize] as usize;
        let span = |node: &u32| {
            let own = level(node);
            own..self.graph.neighbours(*node).iter().map(level).fold(own, usize::max)
        };
        let spans: Vec<_> = piece.iter().map(span).collect();
        // How many spans begin at each level, and how many end.
        let mut counts = vec![[0; 2]; spans.iter().map(|span| span.end).max()? + 1];
        for span in &spans {
            counts[span.start][0] += 1;
            counts[span.end][1] += 1;
        }
        let (mut begun, mut ended, mut best) = (0, 0, None);
        for (level, [starts, ends]) in counts.into_iter().enumerate() {
            (begun, ended) = (begun + starts, ended + ends);
            let parted = ended as f64 * (piece.len() - begun) as f64;
            let cost = (begun - ended) as f64 / parted;
            if parted > 0.0 && best.is_none_or(|(least, _)| cost < least) {
                best = Some((cost, level));
            }
        }
        let (cost, level) = best?;
        let crossing = piece.iter().zip(spans).filter(|(_, span)| span.contains(&level));
        Some(Cut { separator: crossing.map(|(&node, _)| node).collect(), cost })
    }

    fn mark(&mut self, nodes: &[u32], level: u32) {
        nodes.iter().for_each(|&node| self.levels[node as usize] = level);
    }

    /// The unseen nodes that a path leads to, nearest first, each marked with its level.
    fn breadth_first(&mut self, first: u32) -> Vec<u32> {
        self.levels[first as usize] = 1;
        let (mut reached, mut done) = (vec![first], 0);
        while let Some(&node) = reached.get(done) {
            done += 1;
            for &other in self.graph.neighbours(node) {
                if self.levels[other as usize] == UNSEEN {
                    self.levels[other as usize] = self.levels[node as usize] + 1;
                    reached.push(other);
                }
            }
        }
        reached
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SIDE: usize = 60;

    fn sizes(dissection: &Dissection) -> Vec<usize> {
        let below = dissection.pieces.iter().flat_map(sizes);
        below.chain([dissection.separator.len()]).collect()
    }

    fn longest(graph: &Graph, points: &[Xyz]) -> usize {
        let sizes = sizes(&Dissection::of(graph, points));
        assert_eq!(sizes.iter().sum::<usize>(), graph.len());
        sizes.into_iter().max().unwrap()
    }

    #[test]
    fn a_grid_with_diagonals_is_cut_along_a_row_if_its_points_are_known() {
        let place = |node: usize| [node % SIDE, node / SIDE];
        let is_link =
            |&[a, b]: &[usize; 2]| place(a)[0].abs_diff(place(b)[0]) <= 1 && b < SIDE * SIDE;
        let from = |node| [1, SIDE - 1, SIDE, SIDE + 1].map(|step| [node, node + step]);
        let graph = Graph::new(SIDE * SIDE, (0..SIDE * SIDE).flat_map(from).filter(is_link));
        let point = |node| Xyz([place(node)[0] as f64, place(node)[1] as f64, 1e4]).unit();
        assert_eq!(longest(&graph, &Vec::from_iter((0..SIDE * SIDE).map(point))), SIDE);
        assert!(longest(&graph, &[]) < 2 * SIDE);
    }

    #[test]
    fn a_wheel_is_cut_at_its_hub() {
        let wheel = (1..SIDE * SIDE).flat_map(|node| [[node, 0], [node, node - 1]]);
        assert!(longest(&Graph::new(SIDE * SIDE, wheel), &[]) <= LEAF);
    }
}
