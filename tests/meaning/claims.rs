//! Puts a case to `check` and to `audit`, and hands what they claim to the judge.
//!
//! Each function returns the name of its outcome, or what is false.

use laguerre_exact_core::Int;
use laguerre_oracle::{Agreement, Answer, Question, Verdict, audit, check, verify};
use num_bigint::BigInt;

use crate::judge::{Pole, Shape, Wide, judge};
use crate::make::Case;

pub fn of_check(case: &Case) -> Result<String, String> {
    let question = case.radius.map_or(Question::Natural, Question::Within);
    let Ok(answer) = check(case.mesh(), question, None) else {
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
    }
    let upper = report.distance.and_then(|distance| distance.upper);
    if report.verdict == Verdict::Laguerre
        && !upper.zip(report.within).is_some_and(|it| it.0 <= it.1)
    {
        return Err(blame("no upper bound is within the radius"));
    }
    let Some(upper) = upper else { return Ok(claim) };
    let circles = answer.generators().ok_or_else(|| blame("the upper bound has no circles"))?;
    let pole = |pole: &laguerre_exact_core::Pole| Pole {
        top: Wide(pole.numerator().0.each_ref().map(big)),
        bottom: big(pole.denominator()),
    };
    let poles: Vec<_> = circles.poles().iter().map(pole).collect();
    let owners: Vec<_> = (0..poles.len()).collect();
    let remark = judged(case, &poles, &owners, upper).map_err(|fault| blame(&fault))?;
    Ok(format!("{claim}, {remark}"))
}

pub fn of_audit(case: &Case) -> Result<String, String> {
    let audit = audit(&case.circles(), Ok(case.mesh()), case.radius);
    let report = audit.map_err(|error| format!("audit: {error}"))?.report;
    let claim = format!("audit: {}", report.verdict);
    let blame =
        |fault: &str| format!("{claim}, {:?} for {:?}: {fault}", report.distance, report.within);
    if report.verdict == Agreement::Differs && case.unmoved && case.radius.is_none() {
        return Err(blame(&format!("the mesh is the output of build; {:?}", report.reason)));
    }
    if report.verdict != Agreement::Matches {
        return Ok(claim);
    }
    // What holds at the smaller of the two holds at both.
    let within = report.within.ok_or_else(|| blame("float circles need a radius"))?;
    let radius = report.distance.and_then(|it| it.upper).map_or(within, |upper| upper.min(within));
    let circles = case.sites.centres.iter().zip(&case.sites.radii);
    let poles: Vec<_> = circles.map(|(centre, &radius)| Pole::of_site(centre.0, radius)).collect();
    let remark = judged(case, &poles, &case.owners, radius).map_err(|fault| blame(&fault))?;
    Ok(format!("{claim}, {remark}"))
}

fn judged(
    case: &Case,
    poles: &[Pole],
    owners: &[usize],
    radius: f64,
) -> Result<&'static str, String> {
    let vertices: Vec<_> = case.sketch.points.iter().map(|it| Wide::direction(it.0)).collect();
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
    let claimed = (answer.report.verdict == Verdict::Laguerre, answer.report.within);
    match (statement.laguerre, statement.within) == claimed {
        true => Ok(()),
        false => Err(format!("the certificate proves {statement:?}")),
    }
}

fn big(value: &Int) -> BigInt {
    value.to_string().parse().expect("an integer prints as digits")
}
