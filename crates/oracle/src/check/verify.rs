//! Hands a mesh and a certificate to the independent checker.

use laguerre_checker::{Certificate, Refusal, Statement};
use laguerre_exact_core::{Cells, Int, Ray};
use laguerre_formats::{Error, ErrorCode, Mesh};
use num_bigint::{BigInt, BigUint};
use rayon::prelude::*;

use super::{ordered_cells, snap};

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
    let convert = || match mesh {
        Mesh::Exact(mesh) => {
            let ordered = ordered_cells(mesh)?;
            Ok((for_checker(&mesh.rays, ordered.as_ref().unwrap_or(&mesh.cells), 0.0), None))
        }
        Mesh::Float(mesh) => snap(mesh).map(|mesh| {
            (
                for_checker(mesh.rays(), mesh.surface().cells(), mesh.largest_move()),
                Some(mesh.largest_move()),
            )
        }),
    };
    let (converted, certificate) = rayon::join(convert, || Certificate::parse(certificate));
    let certificate = certificate.map_err(|cause| {
        Error::new(
            ErrorCode::Unreadable,
            format!("the certificate cannot be read: {}", excerpt(&cause.to_string())),
        )
    })?;
    let (mesh, snap) = converted?;
    Ok(Verification { outcome: laguerre_checker::verify(&mesh, &certificate), snap })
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

fn for_checker(rays: &[Ray], cells: &Cells, slack: f64) -> laguerre_checker::Mesh {
    let rays = rays
        .par_iter()
        .with_min_len(512)
        .map(|ray| ray.vector().0.each_ref().map(to_big))
        .collect();
    let cells =
        cells.iter().map(|cell| cell.iter().map(|vertex| vertex.index()).collect()).collect();
    laguerre_checker::Mesh::new(rays, cells, slack)
}

fn to_big(value: &Int) -> BigInt {
    value.to_i128().map(BigInt::from).unwrap_or_else(|| {
        let bytes: Vec<_> = value.to_limbs().iter().flat_map(|limb| limb.to_le_bytes()).collect();
        let magnitude = BigInt::from(BigUint::from_bytes_le(&bytes));
        if value.sign().is_lt() { -magnitude } else { magnitude }
    })
}
