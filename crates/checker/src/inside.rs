//! The conditions under which the cells of a part lie inside their regions, or nearly so.

use std::collections::HashMap;

use num_bigint::Sign;
use num_traits::Signed;
use rayon::prelude::*;

use crate::certificate::{Contents, to_vector};
use crate::fixed::{self, MARGIN, ONE, SURE, Unit, chord_of, near, sine, unit};
use crate::nearness::WIDEST;
use crate::regions::Regions;
use crate::vector::{Vector, cross, dot, sum};
use crate::{Mesh, Refusal};

/// A region with more edges is searched, and a vertex is not held against each.
const FEW: usize = 16;

/// Each cell has three vertices or more, and each of those is a direction.
pub(crate) fn has_vertices(mesh: &Mesh, cell: usize) -> Result<(), Refusal> {
    let is_direction =
        |&vertex: &usize| mesh.rays.get(vertex).is_some_and(|ray| *ray != Vector::default());
    let ring = mesh.cells.get(cell).filter(|ring| ring.len() > 2 && ring.iter().all(is_direction));
    ring.map(drop).ok_or(Refusal::NotACell(cell))
}

/// Lemmas 20 and 21, for each cell with the region that it is paired with. `angle` is `None` for the
/// exact question.
pub(crate) fn cells_lie_inside(
    mesh: &Mesh,
    pairs: &[[usize; 2]],
    regions: &Regions,
    proof: &Contents,
    angle: Option<f64>,
) -> Result<(), Refusal> {
    let centres: HashMap<_, _> =
        proof.centres.iter().map(|it| (it.0, unit(&to_vector(&it.1)))).collect();
    let check = |&[cell, region]: &[usize; 2]| {
        has_vertices(mesh, cell)?;
        let (ring, mut region) = (&mesh.cells[cell], Region::new(regions, region));
        let stray = match angle {
            None => ring.iter().find(|&&vertex| !region.holds(&mesh.rays[vertex], None)),
            Some(angle) => {
                let points: Vec<_> = ring.iter().map(|&vertex| unit(&mesh.rays[vertex])).collect();
                let reach = reach(&points, centres.get(&cell), angle, mesh.slack)
                    .ok_or(Refusal::CellTooBroad(cell))?;
                let mut vertices = ring.iter().zip(points);
                vertices
                    .find(|&(&vertex, point)| {
                        !region.holds(&mesh.rays[vertex], Some((point, reach)))
                    })
                    .map(|it| it.0)
            }
        };
        stray.map_or(Ok(()), |&vertex| Err(Refusal::OutsideRegion(cell, vertex)))
    };
    pairs.par_iter().map(check).find_first(Result::is_err).unwrap_or(Ok(()))
}

/// Lemma 21. The chord within which the vertices of a cell have to be of its region. `None` unless
/// they are surely in the open hemisphere about `centre`, which by default is their sum.
fn reach(points: &[Unit], centre: Option<&Unit>, angle: f64, slack: f64) -> Option<i128> {
    let (angle, slack) = (fixed::angle(angle).min(WIDEST), fixed::angle(slack));
    let total =
        || unit(&[0, 1, 2].map(|axis| points.iter().map(|it| it[axis]).sum::<i128>().into()));
    let centre = centre.copied().unwrap_or_else(total);
    let least = points.iter().map(|&point| fixed::dot(point, centre)).min()? - slack - SURE;
    let whole = least * (sine(2 * angle) - SURE) / ONE - slack;
    Some(chord_of((angle - slack).max(0)).min(whole) - MARGIN)
        .filter(|&reach| least > 0 && reach >= 0)
}

/// A region, and the place on its boundary where the last vertex was found.
struct Region<'a> {
    regions: &'a Regions<'a>,
    cell: usize,
    last: usize,
    /// Its folds if they are few, and otherwise a point inside it. They are found when first needed.
    folds: Vec<Vector>,
    apex: Option<Vector>,
}

impl<'a> Region<'a> {
    fn new(regions: &'a Regions<'a>, cell: usize) -> Self {
        Self { regions, cell, last: 0, folds: Vec::new(), apex: None }
    }

    /// Lemma 20. Whether the ray is in the region, or else its point within a chord of the boundary.
    /// A cell's vertices run round its region, so the search spreads out from the last place.
    fn holds(&mut self, ray: &Vector, nearly: Option<(Unit, i128)>) -> bool {
        let Self { regions, cell, last, .. } = *self;
        let ring = &regions.surface.cells[cell];
        let steps = (0..=ring.len() / 2).flat_map(|step| [last + step, last + ring.len() - step]);
        let mut places = steps.map(|place| place % ring.len());
        let ends = |place: usize| [ring[place], ring[(place + 1) % ring.len()]];
        let at_corner = |&place: &usize| {
            nearly.is_some_and(|(point, reach)| near(point, regions.units[ring[place]], reach))
        };
        let at_arc = |place| {
            nearly.is_some_and(|(point, reach)| regions.to_arc_between(point, ends(place)) <= reach)
        };
        let found = places.clone().take(FEW).find(at_corner).or_else(|| {
            if ring.len() <= FEW || regions.planes.len() == 2 {
                if self.folds.is_empty() {
                    self.folds.extend(regions.folds(cell));
                }
                let inside = self.folds.iter().all(|fold| !dot(fold, ray).is_negative());
                return inside.then_some(last).or_else(|| places.find(|&place| at_arc(place)));
            }
            let apex =
                self.apex.get_or_insert_with(|| sum(ring.iter().map(|&it| &regions.rays[it])));
            places.find(|&place| {
                in_triangle(ray, apex, ends(place).map(|end| &regions.rays[end])) || at_arc(place)
            })
        });
        found.map(|place| self.last = place).is_some()
    }
}

/// Whether a ray is a combination of three independent ones with no negative weight.
fn in_triangle(ray: &Vector, a: &Vector, [b, c]: [&Vector; 2]) -> bool {
    let turn = dot(&cross(a, b), c).sign();
    turn != Sign::NoSign
        && [(a, b), (b, c), (c, a)].iter().all(|(p, q)| dot(&cross(p, q), ray).sign() != -turn)
}
