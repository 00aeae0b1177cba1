//! Puts a case to `check` and to `audit`, and hands what they claim to the judge.
//!
//! Each function returns the name of its outcome, or what is false.

use laguerre::exact::Int;
use laguerre::{
    Agreement, Answer, Audit, AuditOptions, Options, Question, Verdict, audit, check, verify,
    verify_audit,
};
use num_bigint::BigInt;
use serde_json::{Value, json};

use super::judge::{Pole, Shape, Wide, judge, judge_part, vertex_distance};
use super::make::Case;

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
    let question = case.radius.map_or(Question::Natural, Question::Within);
    let mut options = Options::from(question);
    options.partial = case.partial;
    let Ok(answer) = check(case.mesh(), options) else {
        return Ok("check: not a tessellation".to_owned());
    };
    let report = &answer.report;
    let claim = format!("check: {}", report.verdict);
    let blame =
        |fault: &str| format!("{claim}, {:?} for {:?}: {fault}", report.distance, report.within);
    if report.verdict == Verdict::NotLaguerre && case.unmoved && case.radius.is_none() {
        return Err(blame("the mesh is the output of build"));
    }
    if report.verdict != Verdict::Undecided {
        verified(case, &answer).map_err(|fault| blame(&fault))?;
    } else if report.reason.is_none() {
        return Err(blame("it gives no reason"));
    }
    if let Some(bounds) = report.distance.filter(|it| case.partial && it.lower > 0.0) {
        let known =
            vertex_distance(&vertices(case), &case.sketch.cells, &poles(case), &case.owners);
        if bounds.lower > known * (1.0 + 1e-13) {
            return Err(blame(&format!("the diagram of its circles is within {known:e}")));
        }
    }
    let upper = report.distance.and_then(|distance| distance.upper);
    if report.verdict == Verdict::Laguerre
        && !upper.zip(report.within).is_some_and(|it| it.0 <= it.1)
    {
        return Err(blame("no upper bound is within the radius"));
    }
    let Some(upper) = upper else { return Ok(claim) };
    let circles = answer.generators().ok_or_else(|| blame("the upper bound has no circles"))?;
    let poles: Vec<_> = circles.poles().iter().map(wide_pole).collect();
    let owners: Vec<_> = (0..poles.len()).collect();
    let remark = judged(case, &poles, &owners, upper).map_err(|fault| blame(&fault))?;
    Ok(format!("{claim}, {remark}"))
}

pub fn of_audit(case: &Case) -> Result<String, String> {
    let mut options = AuditOptions::from(case.radius);
    options.partial = case.partial;
    let audit = audit(&case.circles(), Ok(case.mesh()), options);
    let audit = audit.map_err(|error| format!("audit: {error}"))?;
    let report = &audit.report;
    let claim = format!("audit: {}", report.verdict);
    let blame =
        |fault: &str| format!("{claim}, {:?} for {:?}: {fault}", report.distance, report.within);
    if report.verdict == Agreement::Differs && case.unmoved && case.radius.is_none() {
        return Err(blame(&format!("the mesh is the output of build; {:?}", report.reason)));
    }
    if report.verdict != Agreement::Undecided {
        audit_verified(case, &audit).map_err(|fault| blame(&fault))?;
    } else if report.reason.is_none() {
        return Err(blame("it gives no reason"));
    }
    if report.verdict != Agreement::Matches {
        return Ok(claim);
    }
    // What holds at the smaller of the two holds at both.
    let within = report.within.ok_or_else(|| blame("float circles need a radius"))?;
    let radius = report.distance.and_then(|it| it.upper).map_or(within, |upper| upper.min(within));
    let remark = judged(case, &poles(case), &case.owners, radius).map_err(|fault| blame(&fault))?;
    Ok(format!("{claim}, {remark}"))
}

fn poles(case: &Case) -> Vec<Pole> {
    let circles = case.sites.centres.iter().zip(&case.sites.radii);
    circles.map(|(centre, &radius)| Pole::of_site(centre.0, radius)).collect()
}

fn vertices(case: &Case) -> Vec<Wide> {
    case.sketch.points.iter().map(|it| Wide::direction(it.0)).collect()
}

fn judged(
    case: &Case,
    poles: &[Pole],
    owners: &[usize],
    radius: f64,
) -> Result<&'static str, String> {
    let vertices = vertices(case);
    if case.partial {
        judge_part(&vertices, &case.sketch.cells, poles, owners, radius)?;
        return Ok("judged as a part");
    }
    Ok(match judge(&vertices, &case.sketch.cells, poles, owners, radius)? {
        Shape::Tessellation => "judged as a tessellation",
        Shape::Tangled => "judged as tangled",
    })
}

/// Whether the checker accepts the certificate of a yes or a no, as proof of that.
fn verified(case: &Case, answer: &Answer) -> Result<(), String> {
    let mut certificate = Vec::new();
    answer.write_certificate(&mut certificate).map_err(|error| error.to_string())?;
    let verification = verify(&case.mesh(), &String::from_utf8_lossy(&certificate));
    let outcome = verification.map_err(|error| error.to_string())?.outcome;
    let statement = outcome.map_err(|refusal| format!("verify refuses it: {refusal}"))?;
    let (report, yes) = (&answer.report, answer.report.verdict == Verdict::Laguerre);
    let bound = report.distance.and_then(|it| if yes { it.upper } else { Some(it.lower) });
    match (statement.laguerre, statement.within, statement.bound) == (yes, report.within, bound) {
        true => Ok(()),
        false => Err(format!("the certificate proves {statement:?}")),
    }
}

/// Whether the checker accepts the certificate of an audit, and none of the opposite answer that
/// is made from it.
fn audit_verified(case: &Case, audit: &Audit) -> Result<(), String> {
    let (circles, mesh, mut confirmed) = (case.circles(), case.mesh(), audit.clone());
    confirmed.verify(&circles, Ok(&mesh));
    if confirmed.report.verified != Some(true) {
        return Err(confirmed.report.reason.unwrap_or_default());
    }
    let mut text = Vec::new();
    audit.write_certificate(&mut text).map_err(|error| error.to_string())?;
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
        let verification = verify_audit(&circles, Ok(&mesh), &forged.to_string());
        if verification.map_err(|error| error.to_string())?.outcome.is_ok() {
            return Err(format!("the checker also accepts {forged}"));
        }
    }
    Ok(())
}

/// A pole as the judge takes it.
pub fn wide_pole(pole: &laguerre::exact::Pole) -> Pole {
    Pole { top: Wide(pole.numerator().0.each_ref().map(big)), bottom: big(pole.denominator()) }
}

pub fn big(value: &Int) -> BigInt {
    value.to_string().parse().expect("an integer prints as digits")
}
