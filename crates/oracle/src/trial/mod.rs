//! Tests a builder or a recogniser on generated cases, and shrinks what it gets wrong.
//!
//! The subject gets one line of JSON for each case and answers with one: a tessellation if it is a
//! builder, and `{"verdict": "laguerre"}` or `"not-laguerre"` if it is a recogniser. It may also
//! answer `{"skip": "why"}` or `{"error": "why"}`.
//!
//! ```
//! use laguerre_oracle::Kind;
//! use laguerre_oracle::trial::{Fault, Plan, Role, run};
//!
//! let mut always_yes = |_: &str| r#"{"verdict": "laguerre"}"#.to_owned();
//! let mut plan = Plan::new(Role::ExactRecogniser);
//! (plan.kinds, plan.cases) = (vec![Kind::Laguerre, Kind::NearMiss], 4);
//! let findings = run(&plan, &mut always_yes, &mut || {})?.findings;
//! assert_eq!((findings[0].fault, findings[0].case.size()), (Fault::Wrong, 5));
//! # Ok::<(), std::io::Error>(())
//! ```

mod case;
mod group;
mod order;
mod plan;
mod program;
mod shrink;
mod subject;
mod symptom;

use std::io;
use std::ops::ControlFlow;

use serde::Serialize;

pub use case::{Case, Fault, Outcome};
pub use group::Stopper;
pub use plan::{Plan, Role};
pub use program::Program;
use shrink::Shrinker;
pub use subject::{Reply, Subject};

use crate::Recipe;
use crate::generate::Dice;

/// A case that the subject fails.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Finding {
    /// The number of the case in its trial, from 0.
    #[serde(rename = "case")]
    pub number: usize,
    /// What the case was made from, before it was shrunk.
    pub recipe: Recipe,
    /// How the subject fails.
    pub fault: Fault,
    /// What shows it.
    pub detail: String,
    /// Whether it fails again after a restart. If not, the case is not shrunk.
    pub repeats: bool,
    /// The smallest case found with this fault.
    #[serde(skip)]
    pub case: Case,
}

/// How a trial went.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Summary {
    /// The number of cases passed.
    pub passed: usize,
    /// The number that the subject declined, or that could not be made.
    pub skipped: usize,
    /// At most one for each kind: a kind is not asked again once it has failed.
    pub findings: Vec<Finding>,
}

/// A step of a trial.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Event<'a> {
    /// The next case is due, and this is how the trial has gone so far.
    Asking(&'a Summary),
    /// A case has just failed. It is not yet known whether it repeats.
    Found(&'a Finding),
    /// The latest finding has its last form.
    Shrunk(&'a Finding),
}

/// Runs a trial, calling `on_case` before each case. An error means that the subject could not be
/// started.
pub fn run(
    plan: &Plan,
    subject: &mut dyn Subject,
    on_case: &mut dyn FnMut(),
) -> io::Result<Summary> {
    run_with(plan, subject, &mut |event| {
        if let Event::Asking(_) = event {
            on_case();
        }
        ControlFlow::Continue(())
    })
}

/// Like [`run`], but tells `watch` of each step, so that it can keep a finding at once, or end the
/// trial early.
pub fn run_with(
    plan: &Plan,
    subject: &mut dyn Subject,
    watch: &mut dyn FnMut(Event) -> ControlFlow<()>,
) -> io::Result<Summary> {
    let (mut summary, mut dice) = (Summary::default(), Dice::new(plan.seed));
    for (number, &kind) in plan.kinds.iter().cycle().take(plan.cases).enumerate() {
        if watch(Event::Asking(&summary)).is_break() {
            break;
        }
        let recipe = plan.recipe(kind, &mut dice);
        if summary.findings.iter().any(|finding| finding.recipe.kind == kind) {
            continue;
        }
        let Some(case) = plan.case(&recipe) else {
            summary.skipped += 1;
            continue;
        };
        match case.put_to(subject, number)? {
            Outcome::Passed => summary.passed += 1,
            Outcome::Skipped => summary.skipped += 1,
            Outcome::Failed(fault, detail) => {
                let finding = Finding { number, recipe, fault, detail, repeats: false, case };
                if watch(Event::Found(&finding)).is_break() {
                    summary.findings.push(finding);
                    break;
                }
                let finding = shrunk(finding, plan, subject)?;
                let flow = watch(Event::Shrunk(&finding));
                summary.findings.push(finding);
                if flow.is_break() || has_never_worked(&summary) {
                    break;
                }
            }
        }
    }
    Ok(summary)
}

/// Shrinks a finding that repeats on a fresh subject, and keeps the result if that repeats too.
fn shrunk(mut finding: Finding, plan: &Plan, subject: &mut dyn Subject) -> io::Result<Finding> {
    let again = |finding: &Finding, subject: &mut dyn Subject| -> io::Result<_> {
        subject.restart();
        Ok(match finding.case.examine(subject, finding.number)? {
            (Outcome::Failed(fault, detail), it) if fault == finding.fault => Some((detail, it)),
            _ => None,
        })
    };
    // What a fresh subject does is what a replay will show, so that is the fault to keep.
    let Some((detail, symptom)) = again(&finding, subject)? else { return Ok(finding) };
    (finding.repeats, finding.detail) = (true, detail);
    let mut small = finding.clone();
    Shrinker::new(subject, &mut small, &symptom).run(plan)?;
    Ok(match again(&small, subject)? {
        Some((detail, last)) if last.is_like(&symptom) => Finding { detail, ..small },
        _ => finding,
    })
}

/// A subject that has not given one readable answer is more likely set up wrongly than faulty, and
/// every further kind would only say so again.
fn has_never_worked(summary: &Summary) -> bool {
    let mute = |it: &Finding| matches!(it.fault, Fault::Crash | Fault::Hang | Fault::Unreadable);
    summary.passed + summary.skipped == 0 && summary.findings.iter().all(mute)
}
