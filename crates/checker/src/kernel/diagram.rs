//! From a certificate's planes to their regions: Lemmas 2 to 5, put together.

use rayon::prelude::*;

use super::fixed::packed;
use super::planes::{cuts_circle, have_one_radius, is_diagram};
use super::regions::Regions;
use super::shortcuts::Shortcuts;
use super::surface::Surface;
use crate::certificate::{Contents, Diagram, Plane};
use crate::refusal::Refusal;
use crate::store::{GRAIN, Row};

/// Lemma 2. Each plane cuts a circle from the sphere, and they are equal if that is claimed.
pub(super) fn are_circles(proof: &Contents, shortcuts: &dyn Shortcuts) -> Result<(), Refusal> {
    let planes = &proof.planes;
    let misses = |plane: &Plane| !(shortcuts.surely_cuts_circle(plane) || cuts_circle(plane));
    if let Some(cell) = planes.par_iter().position_first(misses) {
        return Err(Refusal::PlaneMissesSphere(cell));
    }
    let differs = |plane: &Plane| {
        let are_points = [&planes[0], plane].iter().all(|one| shortcuts.surely_touches_sphere(one));
        !(are_points || have_one_radius(&planes[0], plane))
    };
    let unequal = proof.voronoi.then(|| planes.par_iter().position_first(differs)).flatten();
    unequal.map_or(Ok(()), |cell| Err(Refusal::UnequalRadii(cell)))
}

/// Lemmas 3 to 5. The cells of a surface are the regions of some planes. Its vertices are first the
/// `corners`, where three planes meet, and then the `rays`.
pub(super) fn regions<'a>(
    planes: &'a [Plane],
    (corners, rays): (&'a [[u32; 3]], &'a [Row<3>]),
    surface: Surface<'a>,
    shortcuts: &dyn Shortcuts,
) -> Result<Regions<'a>, Refusal> {
    if planes.len() != surface.cells.len() {
        return Err(Refusal::CellCount);
    }
    let vertices = || (0..corners.len() + rays.len()).into_par_iter().with_min_len(GRAIN);
    let unit = |vertex: usize| match vertex.checked_sub(corners.len()) {
        None => shortcuts.unit_of_corner(planes, corners, vertex),
        Some(ray) => shortcuts.unit_of_ray(&rays[ray]),
    };
    let units = vertices().map(|vertex| packed(unit(vertex))).collect();
    let regions = Regions { planes, corners, rays, surface, units, borders: Default::default() };
    if !shortcuts.is_surely_diagram(&regions) {
        let rays: Vec<_> = vertices().map(|vertex| regions.ray(vertex)).collect();
        is_diagram(planes, &rays, &regions.surface)?;
    }
    Ok(regions)
}

/// The same for a certificate's own diagram. If that has the cells of a `known` surface, it serves.
pub(super) fn listed_regions<'a>(
    planes: &'a [Plane],
    Diagram { corners, rays, cells }: &'a Diagram,
    known: Option<&Surface<'a>>,
    shortcuts: &dyn Shortcuts,
) -> Result<Regions<'a>, Refusal> {
    if corners.iter().flatten().any(|&cell| cell as usize >= planes.len()) {
        return Err(Refusal::CellCount);
    }
    let count = corners.len() + rays.len();
    let surface = match known {
        Some(known) if known.vertex_count() == count && known.cells == cells => known.clone(),
        _ => shortcuts.closed(cells, count)?,
    };
    regions(planes, (corners, rays), surface, shortcuts)
}
