//! Hands a mesh and a certificate to the independent checker.

mod convert;
mod hints;

use std::borrow::Borrow;

use laguerre_checker::{Certificate, Engine, Refusal, Statement, file};
use laguerre_exact_core::internal::begin;
use laguerre_float_front::internal::Counted;
use serde::Serialize;

use crate::audit::check_auditable;
use crate::build::Source;
use crate::{AsCircles, AuditOptions, Cause, Circles, Error, Mesh, RadiusUnit};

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
/// The checker starts from the mesh's own numbers. Floats are welded and snapped, and cones are put
/// in order, only as hints that it tests. An error means that the mesh or the certificate could not
/// be read.
pub fn verify(mesh: &Mesh, certificate: &str) -> Result<Verification, Error> {
    verify_owned(|| Ok(mesh), || Ok(certificate))
}

/// Like [`verify`], for large files. It reads the two at once, and lets go of each as soon as the
/// checker has its own copy.
pub fn verify_owned<M: Borrow<Mesh> + Send, T: AsRef<str> + Send>(
    mesh: impl FnOnce() -> Result<M, Error> + Send,
    certificate: impl FnOnce() -> Result<T, Error> + Send,
) -> Result<Verification, Error> {
    verify_by(Engine::default(), mesh, certificate)
}

/// Like [`verify_owned`], with a choice of the checker's code.
pub fn verify_by<M: Borrow<Mesh> + Send, T: AsRef<str> + Send>(
    engine: Engine,
    mesh: impl FnOnce() -> Result<M, Error> + Send,
    certificate: impl FnOnce() -> Result<T, Error> + Send,
) -> Result<Verification, Error> {
    enum Prepared<M> {
        Whole(Box<Result<(hints::Hinted, file::Mesh), Error>>),
        AsRead(M),
    }
    let as_whole = |mesh: M| {
        let mesh = mesh.borrow();
        // The checker refuses a planar mesh before it looks for a hint.
        let hinted = if mesh.is_planar() { Default::default() } else { hints::of_whole(mesh)? };
        Ok((hinted, convert::mesh(mesh)?))
    };
    let text = certificate();
    // A key stands only once, so this start tells the format, and the mesh can be prepared while the
    // text is parsed.
    let start = text.as_ref().ok().and_then(|text| text.as_ref().get(..64));
    let is_whole =
        start.is_some_and(|start| start.starts_with(r#"{"format":"laguerre-certificate/"#));
    let prepare = |mesh| {
        if is_whole { Prepared::Whole(Box::new(as_whole(mesh))) } else { Prepared::AsRead(mesh) }
    };
    let (certificate, prepared) = rayon::join(|| parse(text?.as_ref()), || mesh().map(prepare));
    let (prepared, certificate) = (prepared?, certificate?);
    let ((hints, snap), mesh) = match prepared {
        Prepared::Whole(whole) => (*whole)?,
        Prepared::AsRead(mesh) if !certificate.is_partial() => as_whole(mesh)?,
        Prepared::AsRead(mesh) => return verify_part(engine, mesh.borrow(), &certificate),
    };
    begin("verifying");
    Ok(Verification { outcome: file::verify(mesh, hints, &certificate, engine), snap })
}

/// A saved proof may be of a weld that unused points have had a say in. Any weld is only a hint, so
/// that one is tried too.
fn verify_part(
    engine: Engine,
    mesh: &Mesh,
    certificate: &Certificate,
) -> Result<Verification, Error> {
    let check = |(hints, snap): hints::Hinted| {
        begin("verifying");
        let outcome = file::verify(convert::mesh(mesh)?, hints, certificate, engine);
        Ok::<_, Error>(Verification { outcome, snap })
    };
    let first = check(hints::of_part(mesh, certificate, Counted::Used)?)?;
    if first.outcome.is_err()
        && let Ok(other) = hints::of_part(mesh, certificate, Counted::All)
        && other.1 != first.snap
    {
        return check(other);
    }
    Ok(first)
}

/// Checks the JSON text of an audit's certificate against circles and a mesh, which are as
/// [`audit`](crate::audit()) takes them. [`Statement::laguerre`] says whether the mesh matches.
pub fn verify_audit(
    circles: &impl AsCircles,
    mesh: Result<&Mesh, &Error>,
    certificate: &str,
) -> Result<Verification, Error> {
    verify_audit_by(Engine::default(), circles, mesh, certificate)
}

/// Like [`verify_audit`], with a choice of the checker's code.
///
/// A saved proof may speak of radii that were rounded to radians. If it holds for those, the same
/// question is asked again of the radii as given, and the checker has to accept the same answer.
pub fn verify_audit_by(
    engine: Engine,
    circles: &impl AsCircles,
    mesh: Result<&Mesh, &Error>,
    certificate: &str,
) -> Result<Verification, Error> {
    let (certificate, mesh) = (parse(certificate)?, mesh.map_err(Error::clone)?);
    let found = check_audit(engine, circles, mesh, &certificate)?;
    let in_radians = circles.given_radii().is_none_or(|(_, unit)| unit == RadiusUnit::Radians);
    if found.outcome.is_ok() || in_radians {
        return Ok(found);
    }
    let Ok(rounded) = check_audit(engine, circles.as_circles(), mesh, &certificate)?.outcome else {
        return Ok(found);
    };
    let mut question = AuditOptions::from(rounded.within);
    question.partial = rounded.partial;
    let fresh = crate::audit(circles, Ok(mesh.clone()), question)?;
    let Some(Ok(text)) = fresh.certificate().map(|proof| serde_json::to_string(&proof)) else {
        return Ok(found);
    };
    let again = check_audit(engine, circles, mesh, &parse(&text)?)?;
    let agrees = again.outcome.as_ref().is_ok_and(|proved| proved.laguerre == rounded.laguerre);
    Ok(if agrees { again } else { found })
}

fn check_audit(
    engine: Engine,
    circles: &dyn AsCircles,
    mesh: &Mesh,
    certificate: &Certificate,
) -> Result<Verification, Error> {
    let (source, sites) = (Source::of(circles)?, convert::sites(circles)?);
    check_auditable(mesh, certificate.is_partial())?;
    let (hints, snap) = hints::of_audited(mesh, certificate)?;
    let poles = match circles.as_circles() {
        Circles::Poles(planes) => convert::planes(planes),
        Circles::Sites { .. } => hints::poles(&source),
    };
    let outcome = file::verify_audit(
        convert::mesh(mesh)?,
        hints,
        (sites.as_ref(), &poles),
        certificate,
        engine,
    );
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
        Ok(Ok(Verification { outcome: Ok(proved), .. }))
            if (proved.laguerre, proved.within, proved.bound) == claimed =>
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
