//! What the checker has proved.

use laguerre::{Statement, Verification};
use serde_json::{Value, json};

use crate::angle::{at_least, at_most};

pub fn verified(verified: Option<bool>) -> Option<String> {
    (verified == Some(true)).then(|| "The independent checker has verified the proof.".to_owned())
}

/// What follows a radius: nothing in a plane, where it is in the file's own units.
pub fn unit(planar: bool) -> &'static str {
    if planar { "" } else { " rad" }
}

fn of_part(statement: &Statement, mesh: &str, regions: &str) -> String {
    let (unit, quantity) =
        (unit(statement.planar), if statement.laguerre { "each cell" } else { "not every cell" });
    let Some((within, bound)) = statement.within.zip(statement.bound) else {
        return format!("{quantity} of {mesh} lies inside its region, for {regions}.");
    };
    if statement.laguerre {
        return format!(
            "each cell of {mesh} has its vertices within {within:e}{unit} of its region, and their hull within twice that, for {regions}; the distance is at most {}{unit}.",
            at_most(bound)
        );
    }
    format!(
        "not every cell of {mesh} lies within {within:e}{unit} of its region, for {regions}; the distance is at least {}{unit}.",
        at_least(bound)
    )
}

fn of_audit(statement: &Statement, snap: Option<f64>) -> String {
    if statement.unpaired {
        let wanted = match statement.partial {
            true => {
                "some cell of the mesh belongs to a circle that has no region, or shares one with another cell"
            }
            false => "the mesh does not have just one cell for each circle that has a region",
        };
        return format!("{wanted}.");
    }
    let mesh = match (statement.welded, snap) {
        (true, Some(moved)) => {
            &format!("the mesh, welded by moves of at most {} rad,", at_most(moved))
        }
        (true, None) => "the mesh, with its equal vertices welded,",
        (false, _) => "the mesh",
    };
    if statement.partial {
        return of_part(statement, "the mesh", "these circles");
    }
    match (statement.laguerre, statement.within.zip(statement.bound)) {
        (true, None) => "the mesh is exactly the diagram of these circles.".to_owned(),
        (false, None) => format!("{mesh} is not exactly the diagram of these circles."),
        (true, Some((within, bound))) => format!(
            "the mesh is within {within:e} rad of the diagram of these circles; its distance is at most {} rad.",
            at_most(bound)
        ),
        (false, Some((within, _))) => format!(
            "{mesh} is not a tessellation within {within:e} rad of the diagram of these circles."
        ),
    }
}

fn of_check(statement: &Statement, snap: Option<f64>) -> String {
    let circles = if statement.voronoi { "circles, which are all equal" } else { "circles" };
    if statement.partial {
        let mesh = if snap.is_some() && statement.within.is_none() {
            "the snapped mesh"
        } else {
            "the mesh"
        };
        let regions = match (statement.laguerre, statement.planar) {
            (true, false) => &format!("the certificate's {circles}"),
            (true, true) => "the certificate's planar power diagram",
            (false, false) => "any distinct circles",
            (false, true) => "any planar power diagram",
        };
        return of_part(statement, mesh, regions);
    }
    let Some((within, bound)) = statement.within.zip(statement.bound) else {
        let mesh = snap.map_or("the mesh".to_owned(), |moved| {
            format!("the mesh, snapped to rational points by at most {} rad,", at_most(moved))
        });
        return if statement.laguerre {
            format!("{mesh} is exactly the Laguerre diagram of the certificate's {circles}.")
        } else {
            format!("{mesh} is not exactly a Laguerre diagram.")
        };
    };
    if statement.laguerre {
        format!(
            "the mesh is within {within:e} rad of the Laguerre diagram of the certificate's {circles}; its distance is at most {} rad.",
            at_most(bound)
        )
    } else {
        format!(
            "the mesh is not within {within:e} rad of any Laguerre diagram with the same cells; its distance is at least {} rad.",
            at_least(bound)
        )
    }
}

/// What the checker made of the proof of a check, or of an audit: as a line, and as JSON.
pub fn of_verification(verification: &Verification, audited: bool) -> (String, Value) {
    match &verification.outcome {
        Ok(statement) => {
            let ([no, yes], text) = match audited {
                true => (["differs", "matches"], of_audit(statement, verification.snap)),
                false => (["not-laguerre", "laguerre"], of_check(statement, verification.snap)),
            };
            let verdict = if statement.laguerre { yes } else { no };
            let mut object = json!({"proved": true, "verdict": verdict, "within": statement.within, "bound": statement.bound, "statement": text});
            for (key, _) in [("partial", statement.partial), ("planar", statement.planar)]
                .iter()
                .filter(|it| it.1)
            {
                object[key] = true.into();
            }
            (format!("proved: {text}"), object)
        }
        Err(refusal) => (
            format!("not proved: {refusal}."),
            json!({"proved": false, "reason": refusal.to_string()}),
        ),
    }
}
