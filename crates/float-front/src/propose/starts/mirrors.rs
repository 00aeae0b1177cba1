//! Sites for a mesh whose angles do not fix them, as at vertices of degree 4.
//!
//! Neighbouring sites are mirror images in their edge, so that of one cell gives all others. It has
//! two unknowns. They are chosen so that images that come by different ways agree, and as far as that
//! leaves them free, so that each site is well inside its cell.

use laguerre_exact_core::{CellId, EdgeId, VertexId, Xyz};
use rayon::prelude::*;

use super::sites::normal;
use crate::Snapped;
use crate::propose::fit::middle;
use crate::propose::sparse::cheap_tree;

/// The edges of about this many cells are enough to fix two unknowns.
const SAMPLE: usize = 25_000;
/// Weight shifts to the sites that lie badly so many times. Each looks at every edge, so a mesh of
/// more cells than the sample gets fewer in proportion.
const REWEIGHINGS: [usize; 2] = [3, 40];

/// The site `images[0]·x + images[1]·y + images[2]`.
type Images = [Xyz; 3];

/// `None` if there plainly are none, if all vertices have degree 3, or if the cells are in pieces.
pub(super) fn sites(mesh: &Snapped, radius: f64) -> Option<Vec<Xyz>> {
    let (surface, cells) = (&mesh.surface, mesh.surface.cells());
    let noise = (10.0 * mesh.rounding).min(radius).max(1e-11);
    let closes = |vertex| reflections_close(mesh, vertex, 30.0 * radius.max(noise));
    (!surface.is_cubic() && VertexId::par_range(mesh.units.len()).all(closes)).then_some(())?;
    let middles: Vec<_> = cells.par_ids().map(|cell| middle(mesh, cell)).collect();
    // An edge's unit normal, and how many times it magnifies an error of its ends at the cell's middle.
    let mirror = |edge: EdgeId| {
        let (normal, middle) = (normal(mesh, edge), middles[surface.left(edge).index()]);
        let reach = (mesh.unit(surface.tail(edge)) - middle).length();
        (normal.unit(), 1.0 + reach / normal.length().max(1e-30))
    };
    let mirrors: Vec<_> = EdgeId::par_range(cells.corners().len()).map(mirror).collect();
    let across = |edge: EdgeId, images: &[Images]| {
        let normal = mirrors[edge.index()].0;
        images[surface.left(edge).index()].map(|it| it - normal * (2.0 * normal.dot(it)))
    };
    let mut images = vec![crate::propose::frame(middles[0]); cells.len()];
    let ways = |cell| {
        let way =
            |(edge, other): (EdgeId, CellId)| (edge, other.index(), mirrors[edge.index()].1 / 8.0);
        surface.neighbours(CellId::new(cell)).map(way)
    };
    let tree = cheap_tree(cells.len(), ways);
    (tree.len() + 1 == cells.len()).then_some(())?;
    for edge in tree {
        images[surface.right(edge).index()] = across(edge, &images);
    }

    let mut agreement = LeastSquares::default();
    for edge in surface.edges().step_by((cells.len() / SAMPLE) | 1) {
        let (ours, theirs) = (across(edge, &images), images[surface.right(edge).index()]);
        let weight = 1.0 / (noise * mirrors[edge.index()].1);
        (0..3)
            .for_each(|k| agreement.add([0, 1, 2].map(|it| (ours[it] - theirs[it]).0[k] * weight)));
    }
    // How far inside an edge the site is, as a share of how far the middle is.
    let depth = |edge: EdgeId| {
        let (cell, (normal, doubt)) = (surface.left(edge).index(), mirrors[edge.index()]);
        let scale = 1.0 / normal.dot(middles[cell]);
        (scale > 0.0 && scale * doubt * noise < 0.1)
            .then(|| images[cell].map(|it| it.dot(normal) * scale))
    };
    let shared = EdgeId::par_range(mirrors.len()).filter(|&edge| surface.is_shared(edge));
    let depths: Vec<_> = shared.filter_map(depth).collect();
    let (mut weights, [least, most]) = (vec![1.0; depths.len()], REWEIGHINGS);
    let [x, y] = (0..(most * SAMPLE / cells.len()).clamp(least, most)).find_map(|_| {
        let mut fit = agreement;
        for (&[a, b, c], weight) in depths.iter().zip(&weights) {
            fit.add([a * weight, b * weight, (c - 1.0) * weight]);
        }
        let ([x, y], mut inside) = (fit.solution(), true);
        for (&[a, b, c], weight) in depths.iter().zip(&mut weights) {
            let depth = a * x + b * y + c;
            inside &= depth > 1e-3;
            *weight *= if depth > 0.05 { 1.0 } else { 1.5 };
        }
        inside.then_some([x, y])
    })?;
    Some(images.into_par_iter().map(|[a, b, c]| (a * x + b * y + c).unit()).collect())
}

/// Whether the reflections round a vertex may lead back to where they began. At an even degree they
/// make a turn, by twice the alternating sum of the angles.
fn reflections_close(mesh: &Snapped, vertex: VertexId, radius: f64) -> bool {
    let mut normals = mesh.surface.spokes(vertex).map(|edge| normal(mesh, edge));
    let is_inland = mesh.surface.spokes(vertex).all(|edge| mesh.surface.is_shared(edge));
    let is_even = mesh.surface.degree(vertex).is_multiple_of(2);
    let Some(first) = normals.clone().next().filter(|_| is_inland && is_even) else { return true };
    let (mut image, mut doubt) = (first.unit(), 0.0);
    for normal in &mut normals {
        image = image - normal * (2.0 * normal.dot(image) / normal.dot(normal));
        doubt += radius / normal.length();
    }
    doubt > 1.0 || (image - first.unit()).length() <= doubt
}

/// The `x` and `y` that bring rows `a·x + b·y + c` nearest to zero, by Givens rotations. Some rows
/// are so much heavier than others that the normal equations would lose those.
#[derive(Clone, Copy, Default)]
struct LeastSquares([[f64; 3]; 2]);

impl LeastSquares {
    fn add(&mut self, mut row: [f64; 3]) {
        for (k, kept) in self.0.iter_mut().enumerate() {
            let length = (kept[k] * kept[k] + row[k] * row[k]).sqrt();
            if length > 0.0 {
                let (cos, sin, old, new) =
                    (kept[k] / length, row[k] / length, Xyz(*kept), Xyz(row));
                (*kept, row) = ((old * cos + new * sin).0, (new * cos - old * sin).0);
            }
        }
    }

    fn solution(self) -> [f64; 2] {
        let [[a, b, c], [_, d, e]] = self.0;
        let y = Some(-e / d).filter(|it| it.is_finite()).unwrap_or(0.0);
        [Some(-(c + b * y) / a).filter(|it| it.is_finite()).unwrap_or(0.0), y]
    }
}
