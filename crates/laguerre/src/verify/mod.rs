//! Hands a mesh and a certificate to the independent checker.

mod input;

use std::borrow::Borrow;

use laguerre_checker::{Certificate, Refusal, Statement};
use laguerre_exact_core::internal::begin;
use serde::Serialize;

use crate::build::Source;
use crate::{AsCircles, Cause, Error, Mesh};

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
    verify_owned(|| Ok(mesh), || Ok(certificate))
}

/// Like [`verify`], for large files. It reads the two at once, and lets go of each as soon as the
/// checker has its own copy.
pub fn verify_owned<M: Borrow<Mesh> + Send, T: AsRef<str> + Send>(
    mesh: impl FnOnce() -> Result<M, Error> + Send,
    certificate: impl FnOnce() -> Result<T, Error> + Send,
) -> Result<Verification, Error> {
    let text = certificate();
    // A key stands only once, so this start tells the format, and the mesh can be converted while the
    // text is parsed.
    let start = text.as_ref().ok().and_then(|text| text.as_ref().get(..64));
    let is_whole = start.is_some_and(|it| it.starts_with(r#"{"format":"laguerre-certificate/"#));
    let prepare = || mesh().map(|mesh| if is_whole { Ok(input::whole(mesh)) } else { Err(mesh) });
    let (certificate, prepared) = rayon::join(|| parse(text?.as_ref()), prepare);
    let (prepared, certificate) = (prepared?, certificate?);
    let (mesh, snap) = prepared.unwrap_or_else(|mesh| match certificate.is_partial() {
        true => input::part(mesh.borrow()),
        false => input::whole(mesh),
    })?;
    begin("verifying");
    Ok(Verification { outcome: laguerre_checker::verify(&mesh, &certificate), snap })
}

/// Checks the JSON text of an audit's certificate against circles and a mesh, which are as
/// [`audit`](crate::audit()) takes them. [`Statement::laguerre`] says whether the mesh matches.
pub fn verify_audit(
    circles: &impl AsCircles,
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
