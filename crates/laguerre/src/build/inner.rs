//! Proves that a circle has a cell: at some point its pole leads all others by more than a grid
//! can have changed.

use laguerre_exact_core::{CellId, Vector, Xyz};
use rayon::prelude::*;

use super::reference::Reference;
use super::sites::fixed_unit;

/// A point well inside a cell.
#[derive(Clone, Debug)]
pub(crate) enum Inner {
    /// The direction of its own pole.
    Pole,
    Other(Box<Vector>),
}

/// For each cell of a diagram of grid poles, a point where it leads its neighbours by at least
/// `2^lead`, if one is found. It then leads all other cells by as much (Lemma 17).
pub(super) fn points(truth: &Reference, bits: u64, lead: u64) -> Vec<Option<Inner>> {
    let (diagram, surface) = (&truth.diagram, truth.surface());
    let find = |cell: CellId| {
        let pole = diagram.pole(cell);
        let across = surface.neighbours(cell).map(|(_, other)| diagram.pole(other));
        let folds: Vec<_> = across.map(|other| pole.direction_from(other)).collect();
        let serves = |point: &Vector| {
            let mut leads = folds.iter().map(|fold| fold.dot(point));
            leads.all(|it| it.sign().is_gt() && it.bits() >= point.bits() + lead + 2)
        };
        if serves(pole.numerator()) {
            return Some(Inner::Pole);
        }
        let corners = diagram.cells()[cell].iter().map(|&vertex| diagram.vector(vertex).unit());
        let candidates = [Vector::from_xyz_scaled(corners.sum::<Xyz>(), 50), folds[0].clone()];
        let point = candidates.into_iter().find(serves);
        let point = point.or_else(|| Some(centre(truth, cell, &folds, bits)).filter(serves));
        point.map(|point| Inner::Other(Box::new(point)))
    };
    diagram.cells().par_ids().map(find).collect()
}

/// The sum of the middles of a cell's edges, each weighted by its chord. It serves lunes and tiny
/// cells too.
fn centre(truth: &Reference, cell: CellId, folds: &[Vector], bits: u64) -> Vector {
    let (diagram, surface) = (&truth.diagram, truth.surface());
    let middles = surface.boundary(cell).zip(folds).map(|(edge, fold)| {
        let [from, to] = surface.ends(edge).map(|end| fixed_unit(&diagram.vector(end), bits));
        fixed_unit(fold, bits).cross(&(&from - &to))
    });
    middles.fold(Vector::ZERO, |sum, middle| &sum + &middle)
}
