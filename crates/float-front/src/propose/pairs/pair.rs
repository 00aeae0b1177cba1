//! Two cells: the vertices that bind their fold, their gauge, and the terms of what they send.

use std::collections::BTreeMap;

use laguerre_exact_core::{CellId, Int, Term, Vector, VertexId, Xyz};

use crate::Snapped;

/// The most vertices of a cell from which a gauge is chosen.
const SAMPLE: usize = 8;

pub(super) struct Pair {
    pub cells: [CellId; 2],
    /// Each vertex with its sign: positive in the first cell. A shared one comes twice.
    pub vertices: Vec<(VertexId, f64)>,
    /// The vertices of the gauge, with a sign of zero if they are shared.
    triple: [(VertexId, f64); 3],
    pub gauge: Xyz,
}

/// The dual basis of three unit vectors, with its digits even where they are close.
fn duals([a, b, c]: [Xyz; 3]) -> [Xyz; 3] {
    let volume = (b - a).cross(c - a).dot(a);
    [(b, c), (c, a), (a, b)].map(|(p, q)| p.cross(q - p) * (1.0 / volume))
}

impl Pair {
    /// Chooses the three vertices whose gauge is nearest to `|d|` for a likely fold. `None` if no
    /// three are independent.
    pub fn new(mesh: &Snapped, cells: [CellId; 2], tilt: f64) -> Option<Self> {
        let rings @ [first, second] = cells.map(|cell| &mesh.surface.cells()[cell]);
        let mut shared: Vec<_> = first.iter().copied().filter(|it| second.contains(it)).collect();
        let signed = |k: usize| rings[k].iter().map(move |&vertex| (vertex, [1.0, -1.0][k]));
        let sample = |k| {
            let own: Vec<_> = signed(k).filter(|it| !shared.contains(&it.0)).collect();
            own.iter().copied().step_by(own.len().div_ceil(SAMPLE).max(1)).collect::<Vec<_>>()
        };
        let mut others = [sample(0), sample(1)].concat();
        // The two shared vertices that are farthest apart go first.
        for place in [1, 0].into_iter().filter(|_| shared.len() > 2).collect::<Vec<usize>>() {
            let gap = |k: &usize| {
                (mesh.unit(shared[*k]) - mesh.unit(shared[1 - place])).length().to_bits()
            };
            let farthest = (0..shared.len()).max_by_key(gap)?;
            shared.swap(place, farthest);
        }
        if others.is_empty() {
            others.extend(shared.iter().skip(2).map(|&vertex| (vertex, 0.0)));
        }
        let likely = Xyz::middle(first, &mesh.units) - Xyz::middle(second, &mesh.units);
        let rated = |triple: [(VertexId, f64); 3]| {
            let units = triple.map(|it| mesh.unit(it.0));
            let lengths = duals(units).map(Xyz::length);
            // Shared vertices cost nothing, and their parts are left out.
            let across = |vector: Xyz| match triple.map(|it| it.1 == 0.0) {
                [true, true, _] => {
                    let normal = units[0].cross(units[1] - units[0]).unit();
                    normal * normal.dot(vector)
                }
                [true, ..] => vector - units[0] * units[0].dot(vector),
                _ => vector,
            };
            let (fold, parts) =
                (across(likely).unit(), [0, 1, 2].map(|k| units[k] * (triple[k].1 * lengths[k])));
            let loose = parts.iter().map(|part| part.dot(fold).abs()).sum::<f64>().max(1.0);
            let spread = lengths.iter().sum::<f64>();
            let score = loose * (1.0 + 8.0 * tilt.max(1e-9) * spread);
            (spread < 1e13).then(|| (score, triple, across(parts.into_iter().sum())))
        };
        let (pinned, count) =
            (shared.iter().take(2).map(|&it| (it, 0.0)).collect::<Vec<_>>(), others.len());
        let twos = || (0..count).flat_map(|j| (0..j).map(move |i| [i, j]));
        let triples: Vec<_> = match pinned[..] {
            [u, v] if (mesh.unit(u.0) - mesh.unit(v.0)).length() > 30.0 * tilt => {
                others.iter().map(|&w| [u, v, w]).collect()
            }
            [u, ..] => {
                let with_both = others.iter().filter_map(|&w| Some([u, *pinned.get(1)?, w]));
                twos().map(|[i, j]| [u, others[i], others[j]]).chain(with_both).collect()
            }
            [] => twos()
                .flat_map(|[i, j]| (0..i).map(move |h| [h, i, j]))
                .map(|it| it.map(|k| others[k]))
                .collect(),
        };
        let (_, triple, gauge) =
            triples.into_iter().filter_map(rated).min_by(|a, b| a.0.total_cmp(&b.0))?;
        // The two ends of a shared edge vouch for every vertex on the right side of it. One stays,
        // which keeps the fold's sign while the ends are still far from served.
        let is_implied = |&(vertex, sign): &(VertexId, f64)| {
            triple[1].1 == 0.0
                && vertex != triple[2].0
                && !shared.contains(&vertex)
                && sign * gauge.dot(mesh.unit(vertex)) > 8.0 * tilt
        };
        let vertices = signed(0).chain(signed(1)).filter(|it| !is_implied(it)).collect();
        Some(Self { cells, vertices, triple, gauge })
    }

    /// The weights times `2^exponent` as terms. The first takes the gauge, and every vertex that lies
    /// in the cone of its three. Each other vertex is a term by itself.
    pub fn terms(&self, mesh: &Snapped, weights: &[f64], tilt: f64, exponent: i64) -> Vec<Term> {
        let mut net = BTreeMap::<_, f64>::new();
        for (&(vertex, sign), weight) in self.vertices.iter().zip(weights) {
            *net.entry(vertex).or_default() += sign * weight;
        }
        let (vertices, cells) = (self.triple.map(|it| it.0), self.cells);
        let duals = duals(vertices.map(|vertex| mesh.unit(vertex)));
        let margin = self.gauge * (tilt * weights.iter().sum::<f64>());
        let mut terms =
            vec![Term { cells, vector: Vector::from_xyz_scaled(margin, exponent), vertices }];
        for (vertex, weight) in net {
            let (ray, unit) = (mesh.rays()[vertex.index()].vector(), mesh.unit(vertex));
            let bits = ray.bits().cast_signed();
            let vector = ray
                * &Int::from_f64_scaled(
                    weight / ray.to_xyz_scaled(-bits).length(),
                    exponent - bits,
                );
            let parts = duals.map(|dual| dual.dot(unit) * weight);
            let is_inside = |k: usize| self.triple[k].1 == 0.0 || self.triple[k].1 * parts[k] > 0.0;
            if vertices.contains(&vertex) || (0..3).all(is_inside) {
                terms[0].vector = &terms[0].vector + &vector;
            } else if !vector.is_zero() {
                let mut vertices = vertices;
                vertices[(0..3).max_by_key(|&k| parts[k].abs().to_bits()).unwrap_or(0)] = vertex;
                terms.push(Term { cells, vector, vertices });
            }
        }
        terms
    }
}

/// The flow of two cells whose border bends: they share three vertices, and need to send nothing.
pub(crate) fn bend(mesh: &Snapped, cells: [CellId; 2]) -> Option<Vec<Term>> {
    let [first, second] = cells.map(|cell| &mesh.surface.cells()[cell]);
    let shared: Vec<_> = first.iter().copied().filter(|it| second.contains(it)).collect();
    let farthest = |from: &dyn Fn(Xyz) -> f64| {
        shared.iter().copied().max_by_key(|&it| from(mesh.unit(it)).to_bits())
    };
    let u = farthest(&|point| (point - mesh.unit(shared[0])).length())?;
    let v = farthest(&|point| (point - mesh.unit(u)).length())?;
    let w = farthest(&|point| mesh.unit(u).cross(mesh.unit(v) - mesh.unit(u)).dot(point).abs())?;
    Some(vec![Term { cells, vector: Vector::ZERO, vertices: [u, v, w] }])
}
