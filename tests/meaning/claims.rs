//! Puts the files of a case to `check`, `audit` and `verify`, and hands what they state to the judge,
//! which reads the same files for itself.
//!
//! Each function returns the name of its outcome, or what is false.

use laguerre::exact::Int;
use laguerre::{
    Agreement, Answer, Audit, AuditOptions, CircleFile, Error, Mesh, Options, Question, Statement,
    Verdict, audit, check, verify, verify_audit,
};
use num_bigint::BigInt;
use serde_json::{Value, json};

use super::judge::read::{self, Figure};
use super::judge::{Chart, Claim, Pole, Shape, Wide, with_margin};
use super::make::{Case, Extent};

/// A certificate is also given a bound this many times as strong, which `verify` is free to accept.
const OVERSTATED: f64 = 1.5;

const FAULTS: [&str; 11] = [
    "unpaired",
    "open",
    "inexact",
    "corner",
    "lacking-corner",
    "point",
    "edge",
    "cover",
    "loose-vertex",
    "loose-corner",
    "outside",
];

pub fn of_check(case: &Case) -> Result<String, String> {
    let mut options = Options::from(case.radius.map_or(Question::Natural, Question::Within));
    options.partial = case.extent == Extent::Part;
    let Ok(file) = case.read_mesh() else { return Ok("check: unreadable".to_owned()) };
    let mesh = file.mesh.clone();
    let Ok(answer) = check(file, options) else {
        return Ok("check: not a tessellation".to_owned());
    };
    let report = &answer.report;
    let outcome = format!("check: {}", report.verdict);
    match judged_check(case, &mesh, &answer) {
        Ok(remark) => Ok(remark.map_or(outcome.clone(), |remark| format!("{outcome}, {remark}"))),
        Err(fault) => {
            Err(format!("{outcome}, {:?} for {:?}: {fault}", report.distance, report.within))
        }
    }
}

/// Says how the cells were judged, if there is an upper bound.
fn judged_check(case: &Case, mesh: &Mesh, answer: &Answer) -> Result<Option<&'static str>, String> {
    let (report, figure) = (&answer.report, read::mesh(&case.mesh));
    let partial = case.extent != Extent::Sphere;
    ensure(report.partial == partial, "it answers another question")?;
    ensure(report.planar == figure.is_planar, "it takes a plane for the sphere, or the reverse")?;
    let mut lower = report.distance.map_or(0.0, |distance| distance.lower);
    let mut upper = report.distance.and_then(|distance| distance.upper);
    let mut poles = answer.generators().map(|found| found.poles().iter().map(wide_pole).collect());
    match report.verdict {
        Verdict::Undecided => ensure(report.reason.is_some(), "it gives no reason")?,
        Verdict::NotLaguerre => {
            ensure(!case.unmoved || case.radius.is_some(), "the mesh is the output of build")?;
            ensure(report.within.is_none_or(|radius| lower >= radius), "its bound is too low")?;
            lower = strongest_statement(mesh, answer)?.0.bound.unwrap_or(0.0);
        }
        Verdict::Laguerre => {
            let is_within = |radius| upper.is_some_and(|upper| upper <= radius);
            ensure(report.within.is_none_or(is_within), "no upper bound is within the radius")?;
            let (statement, certificate) = strongest_statement(mesh, answer)?;
            let planes = read::planes(&certificate);
            let are_equal = planes.iter().all(|pole| pole.is_as_long_as(&planes[0]));
            ensure(are_equal || !statement.voronoi, "its circles are not equal")?;
            (upper, poles) = (Some(statement.bound.unwrap_or(0.0)), Some(planes));
        }
    }
    if lower > 0.0 {
        let view = case.view.map(|(centre, height)| Chart { centre, height });
        let known =
            Claim::new(&figure, read::circles(&case.circles), &case.owners, view).distance();
        ensure(lower <= with_margin(known), &format!("its circles' diagram is within {known:e}"))?;
    }
    let Some(upper) = upper else { return Ok(None) };
    let poles: Vec<_> = poles.ok_or("the upper bound has no circles")?;
    ensure(poles.len() == figure.cells.len(), "there is not a circle for each cell")?;
    let owners = Vec::from_iter(0..poles.len());
    let chart = answer.chart.map(|chart| Chart { centre: chart.centre(), height: chart.height() });
    judged(&Claim::new(&figure, poles, &owners, chart), &figure, partial, upper).map(Some)
}

/// A planar mesh has no audit.
pub fn of_audit(case: &Case) -> Result<String, String> {
    let mut options = AuditOptions::from(case.radius);
    options.partial = case.extent == Extent::Part;
    let Ok(circles) = case.read_circles() else { return Ok("audit: no circles".to_owned()) };
    let mesh = case.read_mesh().map(|file| file.mesh);
    let audit = match audit(&circles, mesh.clone(), options) {
        Ok(audit) => audit,
        Err(error) if case.unmoved => return Err(format!("audit refuses build's output: {error}")),
        Err(_) => return Ok("audit: refused".to_owned()),
    };
    let report = &audit.report;
    let outcome = format!("audit: {}", report.verdict);
    match judged_audit(case, &circles, mesh.as_ref(), &audit) {
        Ok(remark) => Ok(remark.map_or(outcome.clone(), |remark| format!("{outcome}, {remark}"))),
        Err(fault) => {
            Err(format!("{outcome}, {:?} for {:?}: {fault}", report.distance, report.within))
        }
    }
}

/// Says how the cells were judged, if they match.
fn judged_audit(
    case: &Case,
    circles: &CircleFile,
    mesh: Result<&Mesh, &Error>,
    audit: &Audit,
) -> Result<Option<&'static str>, String> {
    let (report, partial) = (&audit.report, case.extent == Extent::Part);
    if report.verdict == Agreement::Undecided {
        return ensure(report.reason.is_some(), "it gives no reason").map(|()| None);
    }
    let statement = audit_verified(circles, mesh, audit)?;
    let stated = (statement.laguerre, statement.within, statement.partial);
    let matches = report.verdict == Agreement::Matches;
    ensure(stated == (matches, report.within, partial), &format!("verify states {statement:?}"))?;
    let within = report.within.ok_or("float circles need a radius")?;
    let figure = read::mesh(&case.mesh);
    let claim = Claim::new(&figure, read::circles(&case.circles), &case.owners, None);
    if matches {
        // What holds at the least of these holds at all.
        let bounds = [report.distance.and_then(|distance| distance.upper), statement.bound];
        let radius = bounds.into_iter().flatten().fold(within, f64::min);
        return judged(&claim, &figure, partial, radius).map(Some);
    }
    let cause = &report.reason;
    let is_built = case.unmoved && case.radius.is_none();
    ensure(!is_built, &format!("the mesh is the output of build; {cause:?}"))?;
    let bounds = [report.distance.map(|distance| distance.lower), statement.bound];
    let radius = bounds.into_iter().flatten().fold(within, f64::max);
    let is_nearer = match partial {
        true => with_margin(claim.distance()) < radius,
        false => claim.surely_matches(radius),
    };
    ensure(!is_nearer, &format!("the mesh is within {radius:e}; {cause:?}")).map(|()| None)
}

fn ensure(holds: bool, fault: &str) -> Result<(), String> {
    if holds { Ok(()) } else { Err(fault.to_owned()) }
}

fn judged(
    claim: &Claim,
    figure: &Figure,
    partial: bool,
    radius: f64,
) -> Result<&'static str, String> {
    if partial {
        claim.is_part(radius)?;
        return Ok(if figure.is_planar { "judged in the plane" } else { "judged as a part" });
    }
    Ok(match claim.is_whole(radius)? {
        Shape::Tessellation => "judged as a tessellation",
        Shape::Tangled => "judged as tangled",
        Shape::Cones => "judged as cones",
    })
}

/// What `verify` states of the certificate of a yes or a no, and the certificate's text. That has to
/// be just what the report says. If `verify` also takes a stronger bound, the statement is that one.
fn strongest_statement(mesh: &Mesh, answer: &Answer) -> Result<(Statement, String), String> {
    let text = serde_json::to_string(&answer.certificate()).map_err(|error| error.to_string())?;
    let stated = |text: &str| match verify(mesh, text) {
        Ok(verification) => {
            verification.outcome.map_err(|cause| format!("verify refuses: {cause}"))
        }
        Err(error) => Err(format!("verify fails: {error}")),
    };
    let (statement, report) = (stated(&text)?, &answer.report);
    let yes = report.verdict == Verdict::Laguerre;
    let bound = report.distance.and_then(|both| if yes { both.upper } else { Some(both.lower) });
    // The exact question about cells that cover the sphere is the same for a part.
    let is_exact = bound.is_none_or(|bound| bound == 0.0);
    let is_the_same = (statement.laguerre, statement.within, statement.bound, statement.planar)
        == (yes, report.within, bound, report.planar)
        && (statement.partial == report.partial || is_exact && report.partial);
    ensure(is_the_same, &format!("the certificate proves {statement:?}"))?;
    let Some(bound) = bound.filter(|_| !is_exact) else { return Ok((statement, text)) };
    let mut forged: Value = serde_json::from_str(&text).map_err(|error| error.to_string())?;
    let stronger = json!(if yes { bound / OVERSTATED } else { bound * OVERSTATED });
    (forged["within"], forged["bound"]) = (stronger.clone(), stronger);
    Ok((stated(&forged.to_string()).unwrap_or(statement), text))
}

/// What `verify` states of the certificate of an audit. It must accept none of the opposite answer
/// that is made from it.
fn audit_verified(
    circles: &CircleFile,
    mesh: Result<&Mesh, &Error>,
    audit: &Audit,
) -> Result<Statement, String> {
    let mut text = Vec::new();
    audit.write_certificate(&mut text).map_err(|error| error.to_string())?;
    let verification = verify_audit(circles, mesh, &String::from_utf8_lossy(&text));
    let outcome = verification.map_err(|error| format!("verify fails: {error}"))?.outcome;
    let statement = outcome.map_err(|cause| format!("verify refuses: {cause}"))?;
    let mut confirmed = audit.clone();
    confirmed.verify(circles, mesh);
    if confirmed.report.verified != Some(true) {
        return Err(confirmed.report.reason.unwrap_or_default());
    }
    let mut forged: Value = serde_json::from_slice(&text).map_err(|error| error.to_string())?;
    let (opposite, kinds) = match audit.report.verdict {
        Agreement::Matches => ("differs", &FAULTS[..]),
        _ => ("matches", &FAULTS[..1]),
    };
    let cell = text.len() % audit.theirs.cells.len().max(1);
    let ring = audit.theirs.cells.iter().nth(cell).filter(|ring| ring.len() > 1);
    let [u, v] = ring.map_or([0, 1], |ring| [ring[0].0.min(ring[1].0), ring[0].0.max(ring[1].0)]);
    let corner = forged["diagram"]["cells"][cell][0].as_u64().unwrap_or(0);
    for kind in kinds {
        (forged["verdict"], forged["bound"]) = (json!(opposite), Value::Null);
        forged["fault"] =
            json!({"kind": kind, "cell": cell, "vertex": u, "corner": corner, "ends": [u, v]});
        let verification = verify_audit(circles, mesh, &forged.to_string());
        if verification.is_ok_and(|verification| verification.outcome.is_ok()) {
            return Err(format!("the checker also accepts {forged}"));
        }
    }
    Ok(statement)
}

/// A pole as the judge takes it.
pub fn wide_pole(pole: &laguerre::exact::Pole) -> Pole {
    Pole { top: Wide(pole.numerator().0.each_ref().map(big)), bottom: big(pole.denominator()) }
}

pub fn big(value: &Int) -> BigInt {
    value.to_string().parse().expect("an integer prints as digits")
}
