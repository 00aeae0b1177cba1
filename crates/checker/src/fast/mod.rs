//! Shortcuts for the steps that a large mesh repeats millions of times.
//!
//! None of them can refuse: where one is not sure, the kernel decides. They can accept, and so are
//! trusted unless [`Engine::Kernel`](crate::Engine::Kernel) is chosen. The tests here and the fuzz
//! target `engines` hold them against the kernel.

mod diagram;
mod search;
mod short;
mod snap;
mod surface;
#[cfg(test)]
mod tests;

use std::hint::black_box;

use crate::certificate::Plane;
use crate::given::Points;
use crate::kernel::fixed::{Unit, unit_of_scaled};
use crate::kernel::regions::Regions;
use crate::kernel::surface::Surface;
use crate::kernel::{NoShortcuts, Shortcuts};
use crate::refusal::Refusal;
use crate::store::{Lists, Row};

/// A corner's planes are fetched this many corners before they are needed.
const FETCH_AHEAD: usize = 8;

#[derive(Debug)]
pub(crate) struct Fast;

impl Shortcuts for Fast {
    fn closed<'a>(&self, cells: &'a Lists, vertex_count: usize) -> Result<Surface<'a>, Refusal> {
        surface::closed(cells, vertex_count)
            .map_or_else(|| NoShortcuts.closed(cells, vertex_count), Ok)
    }

    fn unit_of_ray(&self, ray: &Row<3>) -> Unit {
        match ray.short() {
            Some(ray) => unit_of_scaled(short::scaled(ray.map(Into::into), 63)),
            None => NoShortcuts.unit_of_ray(ray),
        }
    }

    fn unit_of_fold(&self, planes: [&Plane; 2]) -> Unit {
        unit_of_scaled(diagram::scaled_fold(planes, 63))
    }

    /// The error of a short corner is within what `unit` allows for its own scaling.
    fn unit_of_corner(&self, planes: &[Plane], corners: &[[u32; 3]], number: usize) -> Unit {
        let short_planes = |cells: [u32; 3]| cells.map(|cell| planes[cell as usize].short());
        black_box(corners.get(number + FETCH_AHEAD).copied().map(short_planes));
        match short_planes(corners[number]) {
            [Some(a), Some(b), Some(c)] if let Some(corner) = short::corner([a, b, c]) => {
                unit_of_scaled(short::scaled(corner, 63))
            }
            _ => NoShortcuts.unit_of_corner(planes, corners, number),
        }
    }

    fn surely_cuts_circle(&self, plane: &Plane) -> bool {
        plane.short().is_some_and(|plane| plane[3] > 0 && short::excess(plane) >= 0)
    }

    fn surely_touches_sphere(&self, plane: &Plane) -> bool {
        plane.short().is_some_and(|plane| short::excess(plane) == 0)
    }

    fn is_surely_diagram(&self, regions: &Regions) -> bool {
        diagram::is_surely_diagram(regions)
    }

    fn count_surely_held(
        &self,
        regions: &Regions,
        region: usize,
        rays: &mut dyn Iterator<Item = (&Row<3>, Option<(Unit, i128)>)>,
    ) -> usize {
        let mut search = search::Search::new(regions, region);
        rays.take_while(|&(ray, nearly)| search.holds(ray, nearly)).count()
    }

    fn is_surely_near(
        &self,
        vertex: (&Points, usize),
        chart: [f64; 3],
        ray: &Row<3>,
        angle: f64,
    ) -> bool {
        snap::is_surely_near(vertex, chart, ray, angle).is_some()
    }
}
