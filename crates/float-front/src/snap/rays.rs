//! The exact vertices of a snapped mesh, which few proofs ever look at.

use std::borrow::Cow;
use std::sync::OnceLock;

use laguerre_exact_core::{GRAIN, Ray, VertexId, Xyz};
use rayon::prelude::*;

use super::grid::GridPoint;

/// The rays that go with some unit vectors, each of which is from [`Vector::unit`](laguerre_exact_core::Vector::unit).
#[derive(Clone, Debug)]
pub(super) struct Rays {
    /// For points of the usual grid: how each differs from the point that its unit vector would snap
    /// to, in two steps and a side. Three bytes so stand for a ray of 72.
    steps: Vec<[i8; 3]>,
    all: OnceLock<Vec<Ray>>,
}

impl From<Vec<Ray>> for Rays {
    fn from(rays: Vec<Ray>) -> Self {
        Self { steps: Vec::new(), all: rays.into() }
    }
}

impl Rays {
    /// Snaps the `wanted` vectors, and puts the others at the north pole. Each becomes the unit vector
    /// of its ray.
    pub fn snapping(units: &mut [Xyz], wanted: impl Fn(VertexId) -> bool + Sync) -> Self {
        let snap = |(vertex, unit): (usize, &mut Xyz)| {
            let given = if wanted(VertexId::new(vertex)) { *unit } else { Xyz([0.0, 0.0, 1.0]) };
            let point = GridPoint::nearest(given);
            *unit = point.vector().unit();
            let again = GridPoint::nearest(*unit);
            let step = |k: usize| {
                i8::try_from(point.chart[k] - again.chart[k]).expect("a snap moves a few steps")
            };
            [step(0), step(1), point.north.into()]
        };
        let steps = units.par_iter_mut().with_min_len(GRAIN).enumerate().map(snap).collect();
        Self { steps, all: OnceLock::new() }
    }

    /// The ray of a vertex with this unit vector.
    pub fn one(&self, vertex: VertexId, unit: Xyz) -> Cow<'_, Ray> {
        if let Some(all) = self.all.get() {
            return Cow::Borrowed(&all[vertex.index()]);
        }
        let ([p, q, north], [x, y]) = (self.steps[vertex.index()], GridPoint::nearest(unit).chart);
        let point = GridPoint { chart: [x + i64::from(p), y + i64::from(q)], north: north == 1 };
        Cow::Owned(Ray::new(point.vector()).expect("a point of the sphere is not zero"))
    }

    pub fn to_vec(&self, units: &[Xyz]) -> Vec<Ray> {
        let ray = |vertex: VertexId| self.one(vertex, units[vertex.index()]).into_owned();
        VertexId::par_range(units.len()).map(ray).collect()
    }

    /// They are kept from then on.
    pub fn all(&self, units: &[Xyz]) -> &[Ray] {
        let ray = |vertex: usize| self.one(VertexId::new(vertex), units[vertex]).into_owned();
        // On one thread, since others may be waiting for the lock.
        self.all.get_or_init(|| (0..units.len()).map(ray).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::snap::nearest;
    use crate::{Bits, testing};

    #[test]
    fn the_short_form_gives_back_the_snapped_rays() {
        let level = testing::vectors().map(|Xyz([x, y, z])| Xyz([x, y, z * 3e-16]));
        let given: Vec<_> = testing::vectors().chain(level).map(Xyz::unit).collect();
        let mut units = given.clone();
        let rays = Rays::snapping(&mut units, |_| true);
        for ((ray, unit), given) in rays.to_vec(&units).iter().zip(&units).zip(given) {
            assert_eq!(*ray, nearest(given, Bits::DOUBLE).into());
            assert_eq!(*unit, ray.vector().unit());
        }
    }
}
