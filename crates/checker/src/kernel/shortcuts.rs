//! The steps for which `fast` may stand in. The bodies here are what the kernel does alone.

use std::fmt::Debug;
use std::panic::RefUnwindSafe;

use super::fixed::{Unit, unit};
use super::planes::{corner, fold};
use super::regions::Regions;
use super::surface::Surface;
use crate::certificate::Plane;
use crate::given::Points;
use crate::refusal::Refusal;
use crate::store::{Lists, Row};

/// Some steps give a value, and a shortcut has to give one that keeps the same bound. The others
/// say that a condition surely holds; where they do not, the kernel tests it.
pub(crate) trait Shortcuts: Debug + Sync + RefUnwindSafe {
    /// Lemma 1.
    fn closed<'a>(&self, cells: &'a Lists, vertex_count: usize) -> Result<Surface<'a>, Refusal> {
        Surface::closed(cells, vertex_count)
    }

    fn unit_of_ray(&self, ray: &Row<3>) -> Unit {
        unit(&ray.big())
    }

    fn unit_of_fold(&self, [a, b]: [&Plane; 2]) -> Unit {
        unit(&fold(a, b))
    }

    /// That of `corners[number]`.
    fn unit_of_corner(&self, planes: &[Plane], corners: &[[u32; 3]], number: usize) -> Unit {
        unit(&corner(planes, corners[number]))
    }

    /// Lemma 2: `0 < d ≤ |n|`.
    fn surely_cuts_circle(&self, _plane: &Plane) -> bool {
        false
    }

    /// Lemma 2: `d² = n·n`.
    fn surely_touches_sphere(&self, _plane: &Plane) -> bool {
        false
    }

    /// Lemmas 3 to 5.
    fn is_surely_diagram(&self, _regions: &Regions) -> bool {
        false
    }

    /// Lemmas 20 and 21: how many rays, from the first on, are surely in a region, or have their
    /// points within a chord of its boundary.
    fn count_surely_held(
        &self,
        _regions: &Regions,
        _region: usize,
        _rays: &mut dyn Iterator<Item = (&Row<3>, Option<(Unit, i128)>)>,
    ) -> usize {
        0
    }

    /// Lemma 25: a ray is within an angle of a vertex. `chart` is that of a planar mesh.
    fn is_surely_near(
        &self,
        _vertex: (&Points, usize),
        _chart: [f64; 3],
        _ray: &Row<3>,
        _angle: f64,
    ) -> bool {
        false
    }
}

/// The kernel alone.
#[derive(Debug)]
pub(crate) struct NoShortcuts;

impl Shortcuts for NoShortcuts {}
