//! Meshes and circles in the checker's own numbers. A proof takes this step on trust.

use std::borrow::Borrow;

use laguerre_checker::{Certificate, FloatCircles};
use laguerre_exact_core::{CellId, Cells, Int, Pole, Ray, Vector, VertexId};
use laguerre_float_front::{Bits, Chart, Snapped};
use num_bigint::{BigInt, BigUint};

use crate::audit::check_auditable;
use crate::build::{Sites, Source, are_tied};
use crate::read::is_a_wrong_answer;
use crate::{Error, Mesh};

pub(super) fn circles<'a>(source: &'a Source) -> laguerre_checker::Circles<'a> {
    let plane = |pole: &Pole| {
        let [a, b, c] = &pole.numerator().0;
        [a, b, c, pole.denominator()].map(to_big)
    };
    match source {
        Source::Exact(poles) => {
            laguerre_checker::Circles::Planes(poles.iter().map(plane).collect())
        }
        Source::Irrational(sites) => laguerre_checker::Circles::Floats(sites),
    }
}

impl FloatCircles for Sites<'_> {
    fn count(&self) -> usize {
        self.centres.len()
    }

    fn pole(&self, circle: usize, bits: u32) -> [BigInt; 3] {
        Sites::pole(*self, CellId::new(circle), bits.into()).0.each_ref().map(to_big)
    }

    fn are_tied(&self, circles: &[usize]) -> bool {
        are_tied(*self, &circles.iter().copied().map(CellId::new).collect::<Vec<_>>())
    }
}

/// A mesh for the checker, and for floats a bound on their move.
pub(super) type Converted = (laguerre_checker::Mesh, Option<f64>);

/// Cells that close up. Floats are let go once they are snapped.
pub(super) fn whole(mesh: impl Borrow<Mesh>) -> Result<Converted, Error> {
    let Mesh::Float(floats) = mesh.borrow() else { return welded_as(mesh.borrow(), Cells::clone) };
    let snapped = Snapped::new(floats, Bits::DOUBLE)?;
    drop(mesh);
    Ok(of_snapped(&snapped, snapped.surface().cells()))
}

/// Cells that need not close up. A planar mesh is laid on the sphere by its chart.
pub(super) fn part(mesh: &Mesh) -> Result<Converted, Error> {
    let chart = Chart::of(mesh)?;
    let (mut mesh, snap) = match mesh {
        Mesh::Exact(mesh) => whole(Mesh::Exact(mesh.clone().on_sphere(chart)))?,
        Mesh::Float(mesh) => {
            let snapped = Snapped::part(mesh, Bits::DOUBLE)?;
            of_snapped(&snapped, snapped.surface().cells())
        }
    };
    chart.inspect(|chart| mesh.lay_flat(chart.height()));
    Ok((mesh, snap.and_then(|angle| chart.map_or(Some(angle), |it| it.length_above(angle)))))
}

/// The mesh of an audit: welded if it closes up, and with no cells if a vertex is no point.
pub(super) fn audited(
    mesh: Result<&Mesh, &Error>,
    certificate: &Certificate,
) -> Result<Converted, Error> {
    let no_cells = || Ok((laguerre_checker::Mesh::new(Vec::new(), Vec::new(), 0.0), None));
    mesh.iter().try_for_each(|mesh| check_auditable(mesh, certificate.is_partial()))?;
    match mesh {
        Ok(mesh) if !has_all_its_vertices(mesh) => no_cells(),
        Ok(mesh) if certificate.is_partial() => as_listed(mesh),
        // A cone may list a ray that is inside it, and is no vertex.
        Ok(mesh) if certificate.takes_one_cell_alone() && mesh.ordered() => as_listed(mesh),
        Ok(mesh) => with_empty_cells(mesh).or_else(|_| as_listed(mesh)),
        Err(error) if is_a_wrong_answer(error) => no_cells(),
        Err(error) => Err(error.clone()),
    }
}

/// `arrange` is done to the cells, once they are welded and in order.
fn welded_as(mesh: &Mesh, arrange: impl FnOnce(&Cells) -> Cells) -> Result<Converted, Error> {
    match mesh {
        Mesh::Exact(mesh) => Ok((of_rays(&mesh.rays, &arrange(mesh.rings()?.as_ref()), 0.0), None)),
        Mesh::Float(mesh) => {
            let snapped = Snapped::new(mesh, Bits::DOUBLE)?;
            Ok(of_snapped(&snapped, &arrange(snapped.surface().cells())))
        }
    }
}

fn of_snapped(snapped: &Snapped, cells: &Cells) -> Converted {
    let (count, slack) = (snapped.units().len(), snapped.largest_move());
    let ray = |vertex| coordinates(snapped.ray(VertexId::new(vertex)).vector());
    let mut mesh = laguerre_checker::Mesh::gathered(count, ray, lists(cells), slack);
    for (vertex, ray, slack) in snapped.sharp_ends() {
        mesh.sharpen(vertex.index(), big_vector(ray), slack);
    }
    (mesh, Some(slack))
}

fn of_rays(rays: &[Ray], cells: &Cells, slack: f64) -> laguerre_checker::Mesh {
    let ray = |vertex: usize| coordinates(rays[vertex].vector());
    laguerre_checker::Mesh::gathered(rays.len(), ray, lists(cells), slack)
}

/// Welds the cells that are not empty, and keeps the others in their places.
fn with_empty_cells(mesh: &Mesh) -> Result<Converted, Error> {
    let arrange = |cells: &Cells| {
        let mut rings = cells.iter();
        let ring =
            |listed: &[VertexId]| listed.first().and_then(|_| rings.next()).unwrap_or_default();
        mesh.cells().iter().map(ring).map(|ring| ring.iter().copied()).collect()
    };
    welded_as(&mesh.clone().with_cells(mesh.cells().without_empty()), arrange)
}

/// Whether every vertex is a point, and every corner of a cell is a vertex.
fn has_all_its_vertices(mesh: &Mesh) -> bool {
    let corners = mesh.cells().corners();
    mesh.units().is_ok_and(|units| corners.iter().all(|vertex| vertex.index() < units.len()))
}

/// The cells as the file lists them, with no welding.
fn as_listed(mesh: &Mesh) -> Result<Converted, Error> {
    Ok(match mesh {
        Mesh::Exact(mesh) => (of_rays(&mesh.rays, &mesh.cells, 0.0), None),
        Mesh::Float(mesh) => {
            let (points, moved) = mesh.coordinates.snap(Bits::DOUBLE)?;
            let rays: Vec<_> = points.into_iter().map(Ray::from).collect();
            (of_rays(&rays, &mesh.cells, moved), Some(moved))
        }
    })
}

fn lists(cells: &Cells) -> impl Iterator<Item = impl Iterator<Item = usize>> {
    cells.iter().map(|cell| cell.iter().map(|vertex| vertex.index()))
}

fn coordinates(vector: &Vector) -> Result<[i128; 3], [BigInt; 3]> {
    match vector.0.each_ref().map(Int::to_i128) {
        [Some(x), Some(y), Some(z)] => Ok([x, y, z]),
        _ => Err(big_vector(vector)),
    }
}

fn big_vector(vector: &Vector) -> [BigInt; 3] {
    vector.0.each_ref().map(to_big)
}

fn to_big(value: &Int) -> BigInt {
    value.to_i128().map(BigInt::from).unwrap_or_else(|| {
        let bytes: Vec<_> = value.to_limbs().iter().flat_map(|limb| limb.to_le_bytes()).collect();
        let magnitude = BigInt::from(BigUint::from_bytes_le(&bytes));
        if value.sign().is_lt() { -magnitude } else { magnitude }
    })
}
