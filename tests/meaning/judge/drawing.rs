//! A mesh as arcs on the sphere: whether they tessellate it, and which cell holds a point.
//!
//! Neither answer depends on the direction in which a cell lists its vertices.

use std::collections::{BTreeMap, BTreeSet};

use super::wide::Wide;

pub struct Edge {
    pub ends: [usize; 2],
    /// The cells beside it, each with 1 if it lists the ends in this order and -1 if not.
    pub cells: Vec<(usize, i32)>,
    /// Exact, and zero if the ends are the same or opposite.
    pub normal: Wide,
}

pub struct Drawing<'a> {
    pub vertices: &'a [Wide],
    pub cells: &'a [Vec<usize>],
    pub edges: Vec<Edge>,
    /// A point in general position, from which crossings are counted.
    base: Wide,
}

impl<'a> Drawing<'a> {
    pub fn new(vertices: &'a [Wide], cells: &'a [Vec<usize>]) -> Self {
        let mut sides: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for (cell, ring) in cells.iter().enumerate() {
            for (&a, &b) in ring.iter().zip(ring.iter().cycle().skip(1)) {
                sides
                    .entry([a.min(b), a.max(b)])
                    .or_default()
                    .push((cell, if a < b { 1 } else { -1 }));
            }
        }
        let edge = |(ends, cells): ([usize; 2], _)| Edge {
            ends,
            cells,
            normal: vertices[ends[0]].cross(&vertices[ends[1]]),
        };
        let base = Wide::direction([2_f64.sqrt(), -(3_f64.ln()), 5_f64.cbrt()]);
        Self { vertices, cells, edges: sides.into_iter().map(edge).collect(), base }
    }

    /// For each cell, whether it holds the base point; `None` if the mesh is no tessellation.
    /// `middles` has a point of each edge.
    ///
    /// A cell is the side of its ring that has no other edge in it. Two cells have no other edge,
    /// so the first is given the base point, and the caller is free to exchange them.
    pub fn cells_at_base(&self, middles: &[Wide]) -> Option<Vec<bool>> {
        if !self.is_plane_graph() {
            return None;
        }
        if self.cells.len() == 2 {
            return Some(vec![true, false]);
        }
        let parted: Vec<_> = middles.iter().map(|middle| self.parted_from_base(middle)).collect();
        let holds_base = |cell: usize| {
            let foreign = |(edge, _): &(&Edge, _)| edge.cells.iter().all(|it| it.0 != cell);
            let mut sides = self.edges.iter().zip(&parted).filter(foreign).map(|it| it.1[cell]);
            sides.next().filter(|&first| sides.all(|side| side == first))
        };
        (0..self.cells.len()).map(holds_base).collect()
    }

    /// For each cell, whether its ring runs between the base point and this one.
    pub fn parted_from_base(&self, point: &Wide) -> Vec<bool> {
        let mut parted = vec![false; self.cells.len()];
        for (edge, _) in self.crossing_meridian(point) {
            if edge.normal.side(point) != edge.normal.side(&self.base) {
                edge.cells.iter().for_each(|it| parted[it.0] ^= true);
            }
        }
        parted
    }

    /// How often each cell's ring winds round the axis through a point.
    pub fn windings(&self, point: &Wide) -> Vec<i32> {
        let mut windings = vec![0; self.cells.len()];
        for (edge, turn) in self.crossing_meridian(point) {
            edge.cells.iter().for_each(|&(cell, way)| windings[cell] += way * turn);
        }
        windings
    }

    /// The edges that cross the half circle from a point through the base point, each with 1 if it
    /// runs anticlockwise round the point and -1 if not.
    fn crossing_meridian(&self, point: &Wide) -> impl Iterator<Item = (&Edge, i32)> {
        let across = point.cross(&self.base);
        let left: Vec<_> = self.vertices.iter().map(|vertex| across.side(vertex) > 0).collect();
        self.edges.iter().filter_map(move |edge| {
            let turn = i32::from(left[edge.ends[1]]) - i32::from(left[edge.ends[0]]);
            (turn != 0 && turn == edge.normal.side(point)).then_some((edge, turn))
        })
    }

    /// Whether simple rings close up into a sphere, and edges meet only at the ends they share.
    fn is_plane_graph(&self) -> bool {
        let distinct = |ring: &[usize]| ring.iter().collect::<BTreeSet<_>>().len();
        let simple = self.cells.iter().all(|ring| ring.len() > 2 && distinct(ring) == ring.len());
        let closed = self.edges.iter().all(|edge| edge.cells.len() == 2 && !edge.normal.is_zero());
        let apart = |(k, a): (usize, &Edge)| self.edges[..k].iter().all(|b| !self.meet(a, b));
        simple
            && closed
            && distinct(&self.cells.concat()) + self.cells.len() == self.edges.len() + 2
            && self.edges.iter().enumerate().all(apart)
    }

    fn meet(&self, first: &Edge, second: &Edge) -> bool {
        let sides =
            |of: &Edge, edge: &Edge| of.ends.map(|end| edge.normal.side(&self.vertices[end]));
        let touches = |of: &Edge, sides: [i32; 2], edge: &Edge| {
            let [from, to] = edge.ends.map(|end| &self.vertices[end]);
            of.ends.iter().zip(sides).any(|(end, side)| {
                let point = &self.vertices[*end];
                side == 0
                    && !edge.ends.contains(end)
                    && from.cross(point).side(&edge.normal) >= 0
                    && point.cross(to).side(&edge.normal) >= 0
            })
        };
        let ([a, b], [c, d]) = (sides(first, second), sides(second, first));
        (a != 0 && a == -b && a == d && a == -c)
            || touches(first, [a, b], second)
            || touches(second, [c, d], first)
    }
}
