//! Algorithm 2 at speed, for diagrams whose poles are short integers.
//!
//! Each plane is guessed in floats and rounded. Only a failed guess pays for the plane intersections
//! and their gcd, and all are confirmed exactly at the end.

use rayon::prelude::*;

use super::algorithms::{Spread, third_plane};
use super::lifting::Lifting;
use crate::{
    CellId, EdgeId, GRAIN, Int, Pole, ROUNDOFF, Surface, Tessellation, Vector, VertexId, Xyz,
    par_map,
};

/// A pole in machine words.
type Short = [i64; 3];

/// The planes that Algorithms 1 to 3 find, or `None`, which proves nothing.
pub(super) fn integer_lifting(tessellation: &Tessellation) -> Option<Lifting> {
    let surface = tessellation.surface();
    let first = surface.edges().next()?;
    let mut poles = vec![[0; 3]; surface.cells().len()];
    poles[surface.left(first).index()] = tessellation.normal(first).primitive().to_words()?;
    let order = match surface.is_cubic() {
        true => ring_by_ring(surface, first),
        false => Spread::new(surface, &surface.beside(first)).collect(),
    };
    (order.len() + 2 == poles.len()).then_some(())?;
    for edges in order.chunks(32 * GRAIN) {
        let aims: Vec<_> =
            edges.par_chunks(GRAIN / 2).map(|it| Aim::all(tessellation, it)).collect();
        for (aim, &edge) in aims.iter().flatten().zip(edges) {
            let [p, q, third] = aim.cells.map(CellId::index);
            poles[third] = match aim.hit(poles[p], poles[q]) {
                Some(pole) => pole,
                None => {
                    let [p, q] = [p, q].map(|cell| Vector::from(poles[cell]));
                    let guessed = guess(tessellation, edge, &p, &q).map(Pole::from);
                    let forced = guessed
                        .or_else(|| third_plane(tessellation, edge, &p.into(), &q.into()))?;
                    clear_denominator(&mut poles, forced.denominator())?;
                    forced.numerator().to_words()?
                }
            };
        }
    }
    drop(order);
    let long = par_map(&poles, |&pole| Vector::from(pole).into());
    drop(poles);
    Lifting::confirm_rigid(tessellation, long)
}

/// An order like that of [`Spread`], with fewer cache misses: each cell in turn gives planes to all
/// its neighbours. All vertices must have degree 3.
fn ring_by_ring(surface: &Surface, first: EdgeId) -> Vec<EdgeId> {
    let sides = EdgeId::par_range(surface.cells().corners().len());
    let across: Vec<_> = sides.map(|edge| surface.right(edge)).collect();
    let mut placed = vec![false; surface.cells().len()];
    let (mut cells, mut order, mut done) = (surface.beside(first).to_vec(), Vec::new(), 0);
    cells.iter().for_each(|cell| placed[cell.index()] = true);
    let mut fetched = Vec::new();
    while done < cells.len() {
        let batch = &cells[done..cells.len().min(done + GRAIN)];
        let ranges: Vec<_> = batch.iter().map(|&cell| surface.cells().range(cell)).collect();
        done += ranges.len();
        fetched.clear();
        ranges.iter().for_each(|range| fetched.extend_from_slice(&across[range.clone()]));
        let mut rest = &fetched[..];
        for range in ranges {
            let ring = rest.split_off(..range.len()).unwrap_or_default();
            let start = ring.iter().position(|cell| placed[cell.index()]).unwrap_or(0);
            for place in (0..=start).rev().chain((start + 1..ring.len()).rev()) {
                let before = ring[if place == 0 { ring.len() } else { place } - 1];
                if !std::mem::replace(&mut placed[before.index()], true) {
                    cells.push(before);
                    order.push(EdgeId::new(range.start + place));
                }
            }
        }
    }
    order
}

/// Each use lengthens the poles, so there are at most 63.
fn clear_denominator(poles: &mut [Short], denominator: &Int) -> Option<()> {
    let factor = i64::try_from(denominator.to_i128()?).ok()?;
    for x in poles.as_flattened_mut().iter_mut().take_while(|_| factor != 1) {
        *x = x.checked_mul(factor)?;
    }
    Some(())
}

/// What the unit vectors alone say of the third pole at the start of an edge.
struct Aim {
    /// The cells to the left and to the right of the edge, and the third.
    cells: [CellId; 3],
    /// The third pole is the left one plus this times the product of the fold with `far`.
    step: Xyz,
    far: Xyz,
    /// About how far off that may be, as a share of the folds.
    doubt: f64,
}

impl Aim {
    /// Each step is a loop of its own, so that many of its cache misses overlap.
    fn all(tessellation: &Tessellation, edges: &[EdgeId]) -> Vec<Self> {
        let (surface, units) = (tessellation.surface(), tessellation.units());
        let twins: Vec<_> = edges
            .iter()
            .map(|&it| (it, surface.left(it), surface.twin(it), surface.tail(it)))
            .collect();
        let beside = |&(edge, left, twin, vertex): &(EdgeId, _, _, _)| {
            (
                [left, surface.left(twin)],
                vertex,
                [surface.twin(surface.previous(edge)), surface.next(twin)],
            )
        };
        let sides: Vec<_> = twins.iter().map(beside).collect();
        let ends = |&([left, right], vertex, [near, far]): &([CellId; 2], _, [EdgeId; 2])| {
            ([left, right, surface.left(near)], [vertex, surface.head(near), surface.head(far)])
        };
        let places: Vec<_> = sides.iter().map(ends).collect();
        let points: Vec<_> =
            places.iter().map(|it| it.1.map(|end: VertexId| units[end.index()])).collect();
        places.iter().zip(points).map(|(it, points)| Self::new(it.0, points)).collect()
    }

    fn new(cells: [CellId; 3], [vertex, before, far]: [Xyz; 3]) -> Self {
        let (normal, far) = (vertex.cross(before - vertex), far - vertex);
        let scale = 1.0 / normal.dot(far);
        let doubt = 8.0 * ROUNDOFF * (normal.length() + far.length()) * scale.abs();
        Self { cells, step: normal * scale, far, doubt }
    }

    /// The pole, if it is as near to integers as its doubt, and that is small.
    fn hit(&self, p: Short, q: Short) -> Option<Short> {
        let fold = Xyz([0, 1, 2].map(|k| q[k].saturating_sub(p[k]) as f64));
        let step = self.step * fold.dot(self.far);
        let doubt = self.doubt * (fold.largest() + step.largest());
        let whole = step.0.map(|x| (x + 0.5_f64.copysign(x)) as i64);
        let is_near = (Xyz(whole.map(|x| x as f64)) - step).largest() <= doubt;
        (doubt < 0.05 && is_near).then(|| [0, 1, 2].map(|k| p[k].saturating_add(whole[k])))
    }
}

/// The third pole at the start of `edge`, if rounding from the exact normal finds it.
fn guess(tessellation: &Tessellation, edge: EdgeId, p: &Vector, q: &Vector) -> Option<Vector> {
    let surface = tessellation.surface();
    let along_p = surface.previous(edge);
    let far = tessellation.direction(surface.head(surface.next(surface.twin(edge))));
    let (normal, gap) = (tessellation.normal(along_p).unit(), q - p);
    let step = normal * (gap.to_xyz_scaled(0).dot(far.unit) / normal.dot(far.unit));
    let step = Vector::from(step.0.map(|x| x.round() as i64));
    let fits =
        surface.ends(along_p).iter().all(|&end| step.dot(tessellation.vector(end)).is_zero());
    (fits && (&step - &gap).dot(far.exact).is_zero()).then(|| p + &step)
}
