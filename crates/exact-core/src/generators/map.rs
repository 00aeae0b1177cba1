//! The maps of space that keep every central projection (Theorem 3.3 of the paper).

use crate::{Int, Pole, Vector, par_map};

/// The map `(t, x) → (α·t + β·x, η·x)` of homogeneous coordinates.
///
/// It slides each point along its line through the centre, so a polyhedron keeps its projection.
/// On poles it is the shift and scale `a → (α·a + β) / η`: the four degrees of freedom.
///
/// ```
/// use laguerre_exact_core::{Pole, ProjectionMap, Vector};
///
/// let map = ProjectionMap::new(2.into(), Vector::from([0, 0, 1]), 1.into()).unwrap();
/// let pole = Pole::from(Vector::from([1, 2, 3]));
/// assert_eq!(map.pole(&pole), Pole::from(Vector::from([2, 4, 7])));
/// ```
#[derive(Clone, Debug)]
pub struct ProjectionMap {
    pub(super) alpha: Int,
    pub(super) beta: Vector,
    pub(super) eta: Int,
}

impl ProjectionMap {
    /// `None` unless `α` and `η` have the same sign and are not zero; with opposite signs the
    /// largest pole would become the smallest.
    pub fn new(alpha: Int, beta: Vector, eta: Int) -> Option<Self> {
        (&alpha * &eta).sign().is_gt().then_some(Self { alpha, beta, eta })
    }

    /// The image of the point `position / weight`, in the same form.
    pub fn point(&self, position: &Vector, weight: &Int) -> (Vector, Int) {
        (position * &self.eta, weight * &self.alpha + self.beta.dot(position))
    }

    /// The pole of the image of a pole's plane.
    pub fn pole(&self, pole: &Pole) -> Pole {
        let numerator = &(pole.numerator() * &self.alpha) + &(&self.beta * pole.denominator());
        Pole::ratio(numerator, pole.denominator() * &self.eta)
    }

    pub(super) fn poles(&self, poles: &[Pole]) -> Vec<Pole> {
        par_map(poles, |pole| self.pole(pole))
    }

    /// The shift that takes `centre` to the origin.
    pub(super) fn centring(centre: &Pole) -> Self {
        let scale = centre.denominator().clone();
        Self { alpha: scale.clone(), beta: -centre.numerator(), eta: scale }
    }
}
