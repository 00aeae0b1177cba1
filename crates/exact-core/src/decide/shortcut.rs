//! Algorithm 2 at speed, for diagrams whose poles are short integers.
//!
//! Each plane is guessed in floats, rounded, and kept if it is exactly the forced one. Only a
//! failed guess pays for the plane intersections and their gcd.

use super::algorithms::{Spread, third_cell, third_plane};
use super::lifting::Lifting;
use crate::{EdgeId, Int, Pole, Tessellation, Vector};

/// Poles longer than this would leave the `i128` range in a product with a ray.
const MOST_BITS: u64 = 120;

/// The planes that Algorithms 1 to 3 find, or `None`, which proves nothing.
pub(super) fn integer_lifting(tessellation: &Tessellation) -> Option<Lifting> {
    if let Some(sorted) = tessellation.sorted() {
        return Some(integer_lifting(&sorted.tessellation)?.unsorted(sorted));
    }
    let surface = tessellation.surface();
    let first = surface.edges().next()?;
    let mut poles = vec![Vector::ZERO; surface.cells().len()];
    poles[surface.left(first).index()] = tessellation.normal(first).primitive();
    let mut placed = 2;
    for edge in Spread::new(surface, &surface.beside(first)) {
        let (p, q) = (&poles[surface.left(edge).index()], &poles[surface.right(edge).index()]);
        let pole = match guess(tessellation, edge, p, q) {
            Some(pole) => pole,
            None => {
                let forced = third_plane(tessellation, edge, &p.clone().into(), &q.clone().into())?;
                if forced.numerator().bits().max(forced.denominator().bits()) > MOST_BITS {
                    return None;
                }
                clear_denominator(&mut poles, forced.denominator())?;
                forced.numerator().clone()
            }
        };
        poles[third_cell(surface, edge).index()] = pole;
        placed += 1;
    }
    (placed == poles.len())
        .then(|| poles.into_iter().map(Pole::from).collect())
        .and_then(|poles| Lifting::confirm_rigid(tessellation, poles))
}

/// Each use lengthens the poles, so there are at most [`MOST_BITS`] uses.
fn clear_denominator(poles: &mut [Vector], denominator: &Int) -> Option<()> {
    if *denominator != Int::ONE {
        for pole in poles.iter_mut().filter(|pole| !pole.is_zero()) {
            *pole = &*pole * denominator;
            (pole.bits() <= MOST_BITS).then_some(())?;
        }
    }
    Some(())
}

/// The third pole at the start of `edge`, if rounding finds it.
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
