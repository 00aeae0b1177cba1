//! Hands a mesh and a certificate to the independent checker.

mod input;

use laguerre_checker::{Certificate, Refusal, Statement};
use serde::Serialize;

use crate::build::Source;
use crate::{Cause, Circles, Error, Mesh};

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
    let convert = |partial| if partial { input::part(mesh) } else { input::welded(mesh) };
    // A guess at the format lets the mesh be converted while the text is parsed.
    let guess = certificate.get(..64).is_some_and(|start| start.contains("partial"));
    let (converted, certificate) = rayon::join(|| convert(guess), || parse(certificate));
    let certificate = certificate?;
    let (mesh, snap) = if certificate.is_partial() == guess { converted } else { convert(!guess) }?;
    Ok(Verification { outcome: laguerre_checker::verify(&mesh, &certificate), snap })
}

/// Checks the JSON text of an audit's certificate against circles and a mesh, which are as
/// [`audit`](crate::audit()) takes them. [`Statement::laguerre`] says whether the mesh matches.
pub fn verify_audit(
    circles: &Circles,
    mesh: Result<&Mesh, &Error>,
    certificate: &str,
) -> Result<Verification, Error> {
    let (source, certificate) = (Source::of(circles)?, parse(certificate)?);
    let (mesh, snap) = input::audited(mesh, &certificate)?;
    let outcome = laguerre_checker::verify_audit(&mesh, &input::circles(&source), &certificate);
    Ok(Verification { outcome, snap })
}

/// Runs `verify` on a certificate. It has to prove just what is `claimed`: the
/// verdict, the radius and the bound. The error is the reason for an undecided report.
pub(crate) fn confirm(
    certificate: impl Serialize,
    verify: impl FnOnce(&str) -> Result<Verification, Error>,
    claimed: (bool, Option<f64>, Option<f64>),
) -> Result<(), String> {
    let cause = match serde_json::to_string(&certificate).map(|text| verify(&text)) {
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
        Cause::Malformed.error(message)
    })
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
