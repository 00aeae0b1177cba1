//! Hands a mesh and a certificate to the independent checker.

use laguerre_checker::{Certificate, Refusal, Statement};
use laguerre_exact_core::{Cells, Int, Ray, Vector};
use laguerre_float_front::{Bits, Snapped};
use laguerre_formats::{Circles, Error, ErrorCode, Mesh};
use num_bigint::{BigInt, BigUint};
use rayon::prelude::*;

use crate::GRAIN;
use crate::build::Source;
use crate::check::{ordered_cells, snap};

/// What the checker made of a certificate.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Verification {
    /// What it proves, or why it proves nothing.
    pub outcome: Result<Statement, Refusal>,
    /// For float input, a bound in radians on how far snapping and welding moved a vertex.
    pub snap: Option<f64>,
}

/// Checks the JSON text of a certificate against a mesh.
///
/// Before the checker sees the mesh, floats are welded and snapped, and unordered cones are put
/// in order. An error means that the mesh or the certificate could not be read.
pub fn verify(mesh: &Mesh, certificate: &str) -> Result<Verification, Error> {
    let (converted, certificate) = rayon::join(|| welded(mesh), || parse(certificate));
    let (certificate, (mesh, snap)) = (certificate?, converted?);
    Ok(Verification { outcome: laguerre_checker::verify(&mesh, &certificate), snap })
}

/// Checks the JSON text of an audit's certificate against circles and a mesh, which are as
/// [`audit`](crate::audit) takes them. [`Statement::laguerre`] says whether the mesh matches.
pub fn verify_audit(
    circles: &Circles,
    mesh: Result<&Mesh, &Error>,
    certificate: &str,
) -> Result<Verification, Error> {
    let (source, certificate) = (Source::of(circles)?, parse(certificate)?);
    let no_cells = || (laguerre_checker::Mesh::new(Vec::new(), Vec::new(), 0.0), None);
    let (mesh, snap) = match mesh {
        Ok(mesh) if !has_all_its_vertices(mesh) => no_cells(),
        // A cone may list a ray that is inside it, and is no vertex.
        Ok(mesh) if certificate.takes_one_cell_alone() && mesh.ordered() => as_listed(mesh)?,
        Ok(mesh) => with_empty_cells(mesh).or_else(|_| as_listed(mesh))?,
        Err(error) if crate::audit::is_a_wrong_answer(error) => no_cells(),
        Err(error) => return Err(error.clone()),
    };
    let outcome = laguerre_checker::verify_audit(&mesh, &source.for_checker(), &certificate);
    Ok(Verification { outcome, snap })
}

/// Runs `verify` on the certificate that `write` gives. It has to prove just what is `claimed`: the
/// verdict, the radius and the bound. The error is the reason for an undecided report.
pub(crate) fn confirm(
    write: impl FnOnce(&mut Vec<u8>) -> std::io::Result<()>,
    verify: impl FnOnce(&str) -> Result<Verification, Error>,
    claimed: (bool, Option<f64>, Option<f64>),
) -> Result<(), String> {
    let mut text = Vec::new();
    let cause = match write(&mut text).map(|()| verify(&String::from_utf8_lossy(&text))) {
        Ok(Ok(Verification { outcome: Ok(it), .. }))
            if (it.laguerre, it.within, it.bound) == claimed =>
        {
            return Ok(());
        }
        Ok(Ok(Verification { outcome: Ok(_), .. })) => "it proves something else".to_owned(),
        Ok(Ok(Verification { outcome: Err(refusal), .. })) => refusal.to_string(),
        Ok(Err(error)) => error.to_string(),
        Err(error) => error.to_string(),
    };
    Err(format!(
        "the checker refused the proof ({cause}); that is a fault in laguerre, so please report it with this input"
    ))
}

fn parse(text: &str) -> Result<Certificate, Error> {
    Certificate::parse(text).map_err(|cause| {
        let message = format!("the certificate cannot be read: {}", excerpt(&cause.to_string()));
        Error::new(ErrorCode::Unreadable, message)
    })
}

/// A mesh for the checker, and for floats a bound on their move.
type Converted = (laguerre_checker::Mesh, Option<f64>);

fn welded(mesh: &Mesh) -> Result<Converted, Error> {
    welded_as(mesh, |cells| lists(cells).collect())
}

/// `arrange` turns the cells, once they are welded and in order, into the checker's lists.
fn welded_as(
    mesh: &Mesh,
    arrange: impl FnOnce(&Cells) -> Vec<Vec<usize>>,
) -> Result<Converted, Error> {
    match mesh {
        Mesh::Exact(mesh) => {
            let cells = arrange(ordered_cells(mesh)?.as_ref().unwrap_or(&mesh.cells));
            Ok((laguerre_checker::Mesh::new(big_rays(&mesh.rays), cells, 0.0), None))
        }
        Mesh::Float(mesh) => {
            let snapped = snap(mesh)?;
            let (cells, slack) = (arrange(snapped.surface().cells()), snapped.largest_move());
            let mut mesh = laguerre_checker::Mesh::new(big_rays(snapped.rays()), cells, slack);
            for (vertex, ray) in snapped.sharp_ends() {
                mesh.sharpen(vertex.index(), big_vector(ray), Snapped::SHARP_SLACK);
            }
            Ok((mesh, Some(slack)))
        }
    }
}

/// Welds the cells that are not empty, and keeps the others in their places.
fn with_empty_cells(mesh: &Mesh) -> Result<Converted, Error> {
    let mut filled = Cells::new();
    let listed = || mesh.cells().iter();
    listed().filter(|cell| !cell.is_empty()).for_each(|cell| filled.push(cell.iter().copied()));
    let arrange = |cells: &Cells| {
        let mut lists = lists(cells);
        listed().map(|cell| cell.first().and_then(|_| lists.next()).unwrap_or_default()).collect()
    };
    welded_as(&crate::audit::with_cells(mesh.clone(), filled), arrange)
}

/// Whether every vertex is a point, and every corner of a cell is a vertex.
fn has_all_its_vertices(mesh: &Mesh) -> bool {
    let count = match mesh {
        Mesh::Exact(mesh) => Some(mesh.rays.len()),
        Mesh::Float(mesh) => mesh.coordinates.units().ok().map(|units| units.len()),
    };
    count.is_some_and(|count| mesh.cells().corners().iter().all(|vertex| vertex.index() < count))
}

/// The cells as the file lists them, with no welding.
fn as_listed(mesh: &Mesh) -> Result<Converted, Error> {
    let (rays, snap) = match mesh {
        Mesh::Exact(mesh) => (big_rays(&mesh.rays), None),
        Mesh::Float(mesh) => {
            let (points, moved) = mesh.coordinates.snap(Bits::DOUBLE)?;
            (big_rays(&points.into_iter().map(Ray::from).collect::<Vec<_>>()), Some(moved))
        }
    };
    Ok((
        laguerre_checker::Mesh::new(rays, lists(mesh.cells()).collect(), snap.unwrap_or(0.0)),
        snap,
    ))
}

/// A parser's message may quote any amount of the input; its end names the place.
fn excerpt(message: &str) -> String {
    let characters: Vec<_> =
        message.chars().map(|c| if c.is_control() { ' ' } else { c }).collect();
    match characters.len() {
        ..=200 => characters.into_iter().collect(),
        length => characters[..80].iter().chain(&['…']).chain(&characters[length - 80..]).collect(),
    }
}

fn lists(cells: &Cells) -> impl Iterator<Item = Vec<usize>> {
    cells.iter().map(|cell| cell.iter().map(|vertex| vertex.index()).collect())
}

fn big_rays(rays: &[Ray]) -> Vec<[BigInt; 3]> {
    rays.par_iter().with_min_len(GRAIN).map(|ray| big_vector(ray.vector())).collect()
}

fn big_vector(vector: &Vector) -> [BigInt; 3] {
    vector.0.each_ref().map(to_big)
}

pub(crate) fn to_big(value: &Int) -> BigInt {
    value.to_i128().map(BigInt::from).unwrap_or_else(|| {
        let bytes: Vec<_> = value.to_limbs().iter().flat_map(|limb| limb.to_le_bytes()).collect();
        let magnitude = BigInt::from(BigUint::from_bytes_le(&bytes));
        if value.sign().is_lt() { -magnitude } else { magnitude }
    })
}
