//! The report of `check`.

use std::ffi::OsString;

use laguerre::exact::Reason;
use laguerre::{Answer, Distance, Evidence, Report, Verdict};

use super::lists::cell_list;
use super::partial::quoted;
use super::statement::{unit, verified};
use crate::angle::{at_least, at_most, on_earth};

/// The [`account`], and what to try next.
pub fn report(answer: &Answer) -> String {
    let Some(advice) = advice(answer) else { return account(answer) };
    let needs_flag = answer.report.partial && !answer.report.planar && advice.contains("`laguerre");
    let flag = if needs_flag { " Each takes `--partial` too." } else { "" };
    format!("{}\nNext: {advice}{flag}", account(answer))
}

/// The verdict, what was proved, and where it fails.
pub fn account(answer: &Answer) -> String {
    let Report { cells, vertices, notes, .. } = &answer.report;
    let mut lines = vec![headline(&answer.report)];
    lines.extend(caveat(&answer.report));
    let on_question = [answer.report.exact_note(), answer.report.cap_note()];
    lines.extend(on_question.iter().flatten().map(|note| format!("Note: {note}.")));
    lines.extend(findings(answer));
    let others = notes.iter().filter(|&note| !on_question.contains(&Some(note)));
    let others: String = others.map(|note| format!("; {note}")).collect();
    lines.push(format!("Mesh: {cells} cells, {vertices} vertices{others}."));
    lines.extend(verified(answer.report.verified));
    lines.join("\n")
}

/// Spells out the command that a report suggests for the exact question, from the words of the one
/// that was run. So it keeps the file's name and the flags that say how to read it.
pub fn with_own_command(report: &str, command: impl Iterator<Item = OsString>) -> String {
    /// They conflict with `--as-typed`, and each takes a value.
    const DROPPED: [&str; 3] = ["--within", "--method", "--certificate"];
    // Python's own words come first, if it runs the command.
    let mut words = command.skip_while(|word| word != "check").skip(1);
    let mut kept = Vec::new();
    while let Some(word) = words.next() {
        let text = word.to_string_lossy();
        if DROPPED.contains(&&*text) {
            words.next();
        } else if !text.split_once('=').is_some_and(|(flag, _)| DROPPED.contains(&flag)) {
            kept.push(word);
        }
    }
    let Some(kept) = quoted(kept.into_iter()) else { return report.to_owned() };
    let own = format!("`laguerre check --as-typed {}`", kept.join(" "));
    ["`laguerre check --as-typed FILE`", "`laguerre check --as-typed --partial FILE`"]
        .iter()
        .fold(report.to_owned(), |report, general| report.replace(general, &own))
}

pub fn headline(report: &Report) -> String {
    let kind = if report.voronoi == Some(true) {
        "an ordinary Voronoi diagram (a Laguerre diagram with equal radii)"
    } else {
        "a Laguerre (power) diagram"
    };
    let (part, unit) = (if report.partial { "part of " } else { "" }, unit(report.planar));
    let (kind, any) = match report.planar {
        true => (
            "a regular subdivision (part of a planar power diagram)".to_owned(),
            "any regular subdivision".to_owned(),
        ),
        false => (format!("{part}{kind}"), format!("{part}any Laguerre (power) diagram")),
    };
    let subject =
        if report.snap.is_some() && report.within.is_none() { "the snapped mesh" } else { "this" };
    let claim = match (report.verdict, report.within) {
        (Verdict::Laguerre, None) => format!("{subject} is exactly {kind}. Proved."),
        (Verdict::Laguerre, Some(radius)) => {
            format!("this is within {}{unit} of {kind}. Proved.", at_most(radius))
        }
        (Verdict::NotLaguerre, None) => format!("{subject} is not exactly {kind}. Proved."),
        (Verdict::NotLaguerre, Some(radius)) => {
            format!("this is not within {}{unit} of {any}. Proved.", at_least(radius))
        }
        (Verdict::Undecided, _) => format!("{}.", report.reason.as_deref().unwrap_or_default()),
    };
    format!("{}: {claim}", report.verdict)
}

/// What has to stand beside a yes that says little.
pub fn caveat(report: &Report) -> Option<String> {
    let cells = &report.marginal_cells;
    let each = if cells.len() == 1 { "it" } else { "each" };
    (!cells.is_empty()).then(|| {
        format!(
            "Marginal: this says little of {}: {each} is thinner than twice the radius, or its circle all but coincides with a neighbour's.",
            cell_list(cells)
        )
    })
}

/// The bounds, and the place and cause of a no.
pub fn findings(answer: &Answer) -> Vec<String> {
    let report = &answer.report;
    let mut lines: Vec<_> =
        report.distance.map(|it| distance(it, report.planar)).into_iter().collect();
    if let (Some(moved), None) = (report.snap, report.within) {
        lines.push(format!(
            "Snapping to rational points moved each vertex by at most {}{}.",
            at_most(moved),
            unit(report.planar)
        ));
    }
    if report.verdict == Verdict::Laguerre && report.voronoi == Some(false) {
        lines.push(
            "Its circles cannot all be equal, so it is not an ordinary Voronoi diagram.".to_owned(),
        );
    }
    lines.extend(
        report.stored_sites.flatten().filter(|_| report.verdict != Verdict::NotLaguerre).map(
            |serve| {
                let (verb, next) = match (serve, report.partial) {
                    (true, _) => ("give", ""),
                    (false, false) => ("do not give", "; `laguerre audit FILE` says where"),
                    (false, true) => {
                        ("do not give", "; `laguerre audit FILE` with `--partial` says where")
                    }
                };
                let circles = match report.stored_radii {
                    true => "The file's own circles, with their radii,",
                    false => "Equal circles at the file's own centres",
                };
                format!("{circles} {verb} these cells{next}.")
            },
        ),
    );
    lines.extend(report.failing_vertex.map(|vertex| {
        format!(
            "The test V = t·v fails at vertex {vertex}: its three planes do not meet on its ray."
        )
    }));
    let cells = cell_list(&report.failing_cells);
    match &answer.evidence {
        _ if report.verdict == Verdict::Undecided => {}
        Evidence::Refuted(_, refutation) => lines.push(match refutation.reason {
            Reason::ReflexCorner(cell, vertex) => format!("Fails at {cells}: cell {cell} is not convex at vertex {vertex}."),
            Reason::FlatCorner(cell, vertex) => {
                format!("Fails at {cells}: cell {cell} runs straight past vertex {vertex}, so the cells beyond would share one circle.")
            }
            Reason::Ring => format!("Fails at {cells}: going round each, the neighbours' circles do not close up."),
            _ => format!("Fails across {cells}: no circles give all the edges between them at once."),
        }),
        evidence if report.failing_cells.len() == 2 && is_one_flow(evidence) => {
            lines.push(format!("Fails at {cells}: they overlap or their border bends, so no straight edge parts them."));
        }
        Evidence::Part(..) if report.verdict == Verdict::NotLaguerre => {
            lines.push(format!("Fails across {cells}: they cannot all lie inside their own regions at once."));
        }
        Evidence::Measured(_, measurement) if report.verdict == Verdict::NotLaguerre => {
            let worst = measurement.failing_rings().min_by(|a, b| b.1.total_cmp(&a.1));
            let worst = worst.map_or(String::new(), |(cell, _)| format!(" Cell {cell} is the worst."));
            lines.push(format!("Fails at {cells}.{worst}"));
        }
        _ => {}
    }
    lines
}

/// Whether the failing cells, if there are any, are those of a flow.
fn is_one_flow(evidence: &Evidence) -> bool {
    match evidence {
        Evidence::Measured(mesh, found) => mesh.is_part() && found.failing_rings().len() == 0,
        _ => matches!(evidence, Evidence::Part(..)),
    }
}

pub fn distance(Distance { lower, upper, .. }: Distance, planar: bool) -> String {
    let unit = unit(planar);
    let upper = upper.map_or("no fit was found that gives every cell".to_owned(), |upper| {
        let length = if planar {
            "in the file's units".to_owned()
        } else {
            format!("{} on Earth", on_earth(upper))
        };
        format!("at most {}{unit} ({length})", at_most(upper))
    });
    format!("Distance to the nearest diagram: at least {}{unit}, {upper}.", at_least(lower))
}

fn advice(answer: &Answer) -> Option<String> {
    let report = &answer.report;
    Some(match (report.verdict, report.within) {
        (Verdict::Laguerre, ..) if report.planar => "`laguerre generators` lists the heights and the weighted sites; `--certificate OUT` saves the proof.".to_owned(),
        (Verdict::Laguerre, ..) => "`laguerre generators` lists the circles; `--certificate OUT` saves the proof.".to_owned(),
        (Verdict::NotLaguerre, None) if report.snap.is_some() => "a no is expected here, because a diagram satisfies exact equations and rounding breaks them. \
             Leave out `--exact` to ask whether it is within its rounding of a diagram. If the file has x, y or x, y, z, and they are exact as typed, give `--as-typed` in its place."
            .to_owned(),
        (Verdict::NotLaguerre, None) => "`--within ANGLE` measures how far off it is; `laguerre draw` shows where.".to_owned(),
        (Verdict::NotLaguerre, Some(_)) => {
            let has_fit = report.distance.is_some_and(|distance| distance.upper.is_some());
            let nearest = if has_fit { "; `laguerre generators --nearest` lists the best circles" } else { "" };
            let wider = answer.radius_of_a_yes().map(|radius| format!("; `--within {radius:.1e}` gives a yes"));
            format!("`laguerre draw` shows where{nearest}{}.", wider.unwrap_or_default())
        }
        // Its reason holds its advice.
        (Verdict::Undecided, _) => return None,
    })
}
