//! Saves and prints the findings of a trial as they come, and sums them up.

use std::mem;

use laguerre_oracle::trial::{Finding, Summary};
use serde_json::json;

use super::save::{Folder, Saved};
use crate::files;
use crate::outcome::{Exit, Outcome};

pub const ALL_SKIPPED: &str = "Every case was declined by the program, or had a diagram whose audit is undecided; \
    try other cases, or a wider tolerance.";
const INTERRUPTED: &str = "The trial was interrupted before its last case.";

/// What a trial has found so far.
pub struct Report {
    folder: Folder,
    json: bool,
    passed: usize,
    skipped: usize,
    findings: Vec<Saved>,
    is_closed: bool,
}

pub fn verdict(passed: bool, failed: bool) -> (&'static str, Exit) {
    match (passed, failed) {
        (_, true) => ("failed", Exit::No),
        (true, _) => ("passed", Exit::Yes),
        _ => ("undecided", Exit::Undecided),
    }
}

impl Report {
    pub fn new(folder: Folder, json: bool) -> Self {
        Self { folder, json, passed: 0, skipped: 0, findings: Vec::new(), is_closed: false }
    }

    pub fn count(&mut self, summary: &Summary) {
        (self.passed, self.skipped) = (summary.passed, summary.skipped);
    }

    /// Saves a finding before it is shrunk. It is named even if it cannot be saved.
    pub fn found(&mut self, finding: &Finding) -> Outcome<()> {
        let Finding { recipe, number, fault, detail, .. } = finding;
        let saved = self.folder.add(finding).inspect_err(|_| {
            files::remark(&format!("Case {number} ({}): {fault}: {detail}", recipe.kind));
        })?;
        files::remark(&format!(
            "Case {number} ({}): {fault}. Saved as {}; shrinking it.",
            recipe.kind,
            files::name(&saved.path)
        ));
        self.findings.push(saved);
        Ok(())
    }

    /// Puts the last form of the latest finding in place of its first.
    pub fn shrunk(&mut self, finding: &Finding) -> Outcome<()> {
        let Some(saved) = self.findings.last_mut() else { return Ok(()) };
        saved.settle(finding)?;
        let paragraph = describe(saved);
        self.show(&paragraph)
    }

    /// With `--json`, standard output is kept for the one object.
    fn show(&self, paragraph: &str) -> Outcome<()> {
        if self.json {
            files::remark(paragraph);
            return Ok(());
        }
        files::print(&format!("{paragraph}\n"))
    }

    /// Prints the verdict, once only.
    pub fn close(&mut self, interrupted: bool) -> Outcome {
        let Self { passed, skipped, .. } = *self;
        let (seed, failed) = (self.folder.seed, self.findings.len());
        let (verdict, exit) = verdict(passed > 0 && !interrupted, failed > 0);
        if mem::replace(&mut self.is_closed, true) {
            return Ok(exit);
        }
        let mut unfinished = self.findings.iter().filter(|saved| saved.unfinished);
        unfinished.try_for_each(|saved| self.show(&describe(saved)))?;
        let reason = match exit {
            _ if interrupted => Some(INTERRUPTED),
            Exit::Undecided => Some(ALL_SKIPPED),
            _ => None,
        };
        files::print(&if self.json {
            let mut report = json!({"verdict": verdict, "seed": seed, "passed": passed, "skipped": skipped, "findings": self.findings});
            if let Some(reason) = reason {
                report["reason"] = reason.into();
            }
            if interrupted {
                report["interrupted"] = true.into();
            }
            report.to_string()
        } else {
            let reason = reason.map(|reason| format!("\n\n{reason}")).unwrap_or_default();
            format!(
                "{verdict}: {passed} cases passed, {skipped} skipped, {failed} failed (seed {seed}).{reason}"
            )
        })?;
        Ok(exit)
    }
}

fn describe(saved: &Saved) -> String {
    let Saved { finding, cells, replay, .. } = saved;
    let size = match (finding.repeats, finding.recipe.cells) {
        _ if saved.unfinished => format!("{cells} cells, not yet shrunk"),
        (false, _) => format!("{cells} cells; it did not fail again after a restart"),
        (true, first) if first > *cells => format!("{cells} cells, shrunk from {first}"),
        _ => format!("{cells} cells"),
    };
    format!("{} ({size}): {}: {}\n  {replay}", finding.recipe.kind, finding.fault, finding.detail)
}
