//! The cells on the sphere, freed of what a map cannot show.

use std::collections::{BTreeMap, HashMap};

use laguerre_exact_core::{CellId, Cells, VertexId, Xyz, par_map, sides};

use super::line::Spot;

/// Anticlockwise cells that share their vertices. No edge is much over a quarter turn long, or
/// passes through a pole.
pub(super) struct Outlines {
    pub(super) spots: Vec<Spot>,
    pub(super) cells: Cells,
}

impl Outlines {
    /// A vertex within the angle `snap` of a pole or the antimeridian moves onto it, edges as short
    /// as that collapse, and an edge that passes so near a pole gets a vertex there. No point moves
    /// by more than five times `snap`. The error is a cell that has collapsed or is pinched.
    pub(super) fn new(units: &[Xyz], cells: &Cells, snap: f64) -> Result<Self, CellId> {
        let mut vertices = Vertices::default();
        let numbers: Vec<_> = units.iter().map(|&it| vertices.number(settled(it, snap))).collect();
        let shared = cells.renamed(|vertex| numbers[vertex.index()]);
        let leaders = leaders(&vertices.units, &shared, snap);
        let merged = shared.renamed(|vertex| leaders[vertex.index()]);

        let mut outlines = Cells::new();
        for cell in cells.ids() {
            let mut ring: Vec<_> =
                merged[cell].iter().map(|it| vertices.units[it.index()]).collect();
            let opposite = |[a, b]: [Xyz; 2]| (a + b).largest() < 1e-15;
            if !cells[cell].is_empty() && (ring.len() < 3 || sides(&ring).any(opposite)) {
                return Err(cell);
            }
            if is_clockwise(&ring) {
                ring.reverse();
            }
            let ring =
                with_stops(&ring, |a, b| (a.dot(b) < -0.1).then(|| settled((a + b).unit(), snap)));
            let ring = with_stops(&ring, |a, b| pole_between(a, b, snap));
            let mut corners: Vec<_> = ring.into_iter().map(|unit| vertices.number(unit)).collect();
            outlines.push(corners.iter().copied());
            corners.sort_unstable();
            if corners.windows(2).any(|pair| pair[0] == pair[1]) {
                return Err(cell);
            }
        }
        Ok(Self { spots: par_map(&vertices.units, |&unit| Spot::of(unit)), cells: outlines })
    }

    pub(super) fn spot(&self, vertex: VertexId) -> Spot {
        self.spots[vertex.index()]
    }
}

/// Gives equal points one number.
#[derive(Default)]
struct Vertices {
    units: Vec<Xyz>,
    numbers: HashMap<[u64; 3], VertexId>,
}

impl Vertices {
    fn number(&mut self, unit: Xyz) -> VertexId {
        *self.numbers.entry(unit.0.map(|x| (x + 0.0).to_bits())).or_insert_with(|| {
            self.units.push(unit);
            VertexId::new(self.units.len() - 1)
        })
    }
}

/// The point, or the pole or the point of the antimeridian that is within `snap` of it.
fn settled(unit @ Xyz([x, y, z]): Xyz, snap: f64) -> Xyz {
    if x * x + y * y <= snap * snap {
        Xyz([0.0, 0.0, z.signum()])
    } else if x < 0.0 && y.abs() <= snap {
        Xyz([-libm::hypot(x, y), 0.0, z])
    } else {
        unit
    }
}

/// For each vertex, the one that stands for it: at most `snap` away, along short edges.
fn leaders(units: &[Xyz], cells: &Cells, snap: f64) -> Vec<VertexId> {
    let gap = |a: VertexId, b: VertexId| (units[a.index()] - units[b.index()]).length();
    let mut links: BTreeMap<VertexId, Vec<VertexId>> = BTreeMap::new();
    for [a, b] in cells.sides().filter(|&[a, b]| gap(a, b) <= 2.0 * snap) {
        links.entry(a).or_default().push(b);
        links.entry(b).or_default().push(a);
    }
    let mut leaders: Vec<_> = (0..units.len()).map(VertexId::new).collect();
    while let Some((leader, mut reached)) = links.pop_first() {
        while let Some(vertex) = reached.pop() {
            if gap(leader, vertex) <= snap
                && let Some(further) = links.remove(&vertex)
            {
                leaders[vertex.index()] = leader;
                reached.extend(further);
            }
        }
    }
    leaders
}

/// A hemisphere is not: only its winding says which half it is.
fn is_clockwise(ring: &[Xyz]) -> bool {
    let normal: Xyz = sides(ring).map(|[a, b]| (a - ring[0]).cross(b - ring[0])).sum();
    normal.unit().dot(ring.iter().copied().sum()) < -1e-9 * ring.len() as f64
}

fn with_stops(ring: &[Xyz], stop: impl Fn(Xyz, Xyz) -> Option<Xyz>) -> Vec<Xyz> {
    sides(ring).flat_map(|[a, b]| [Some(a), stop(a, b)]).flatten().collect()
}

/// The pole that an edge passes within `snap` of, between its ends.
fn pole_between(a: Xyz, b: Xyz, snap: f64) -> Option<Xyz> {
    let (Xyz([x, y, z]), Xyz([next_x, next_y, next_z]), normal) = (a, b, a.cross(b));
    let passes = x * next_x + y * next_y < 0.0 && normal.0[2].abs() <= snap * normal.length();
    passes.then(|| Xyz([0.0, 0.0, (z + next_z).signum()]))
}
