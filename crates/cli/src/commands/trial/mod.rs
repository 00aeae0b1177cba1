//! `laguerre trial`.

mod report;
mod save;
mod signals;

use std::ffi::OsString;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;
use std::{io, thread};

use laguerre_oracle::Kind;
use laguerre_oracle::trial::{self, Case, Event, Outcome as Judgement, Plan, Program, Role};
use serde_json::json;

use self::report::{ALL_SKIPPED, Report, verdict};
use self::save::Folder;
use crate::outcome::{Exit, Outcome, usage};
use crate::{angle, files, progress};

const MOST_CELLS: i64 = 10_000;

/// Test another program's builder or recogniser, and save small cases that it fails
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  laguerre trial -- python3 adapters/scipy_builder.py
  laguerre trial --lonlat --kinds cluster,grid -- node adapters/d3/builder.js
  laguerre trial --role recogniser -- laguerre batch

The command reads one line of JSON for each case, and writes and flushes one. A builder gets
\"sites\" and answers with a tessellation; a recogniser gets a tessellation and answers
{\"verdict\": \"laguerre\"} or \"not-laguerre\". Either may answer {\"skip\": \"why\"}.

Exit codes: 0 passed, 1 failed, 2 bad usage, 3 every case was skipped.")]
pub struct Args {
    /// What the command does
    #[arg(long, default_value = "builder")]
    role: Job,
    /// The kinds of case, with commas between [default: all; for a builder, those with equal radii]
    #[arg(long, value_delimiter = ',', value_parser = super::generate::kind_parser())]
    kinds: Vec<Kind>,
    /// How many cases
    #[arg(long, value_name = "N", default_value = "200", value_parser = clap::value_parser!(u32).range(1..))]
    cases: u32,
    /// The most cells in a case
    #[arg(long, value_name = "N", default_value = "60", value_parser = clap::value_parser!(u32).range(2..=MOST_CELLS))]
    cells: u32,
    /// The seed of the cases
    #[arg(long, default_value = "0")]
    seed: u64,
    /// The command's tolerance: radians, or 0.001deg, or 5m on Earth
    #[arg(long, value_name = "ANGLE", default_value = "1e-9", value_parser = angle::parse)]
    within: f64,
    /// Give a builder "lonlat" in degrees instead of "sites"
    #[arg(long)]
    lonlat: bool,
    /// How long one answer may take, starting the command included
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = angle::parse_seconds)]
    timeout: Duration,
    /// The folder for the failing cases
    #[arg(long, value_name = "FOLDER", default_value = "findings")]
    save: PathBuf,
    /// Ask only this saved case
    #[arg(long, value_name = "FILE", conflicts_with_all = ["role", "kinds", "cases", "cells", "seed", "within", "lonlat", "save"])]
    replay: Option<PathBuf>,
    /// Print the report as JSON
    #[arg(long)]
    pub json: bool,
    /// The program and its arguments, run without a shell
    #[arg(last = true, required = true)]
    command: Vec<OsString>,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Job {
    /// Builds the diagram of float sites
    Builder,
    /// Says whether a float mesh is a Laguerre diagram
    #[value(alias = "recognizer")]
    Recogniser,
    /// Says whether an exact mesh is a Laguerre diagram
    #[value(alias = "exact-recognizer")]
    ExactRecogniser,
}

pub fn run(args: &Args) -> Outcome {
    let mut program =
        Program::new(args.command[0].clone(), args.command[1..].to_vec(), args.timeout);
    if let Some(path) = &args.replay {
        return args.replay(path, &mut program);
    }
    let plan = args.plan()?;
    let (path, command) = (args.save.clone(), args.command.clone());
    let folder = Folder { path, seed: args.seed, timeout: args.timeout, command };
    let report = Arc::new(Mutex::new(Report::new(folder, args.json)));
    let shared = Arc::clone(&report);
    // The lock is never given back, so that nothing is begun that the signal would cut short.
    signals::watch(program.stopper(), move || {
        let mut report = lock(&shared);
        let _ = report.close(true);
        std::mem::forget(report);
    })?;

    let (mut left, mut bar, mut kept) = (args.cases.into(), None, Ok(()));
    let summary = trial::run_with(&plan, &mut program, &mut |event| {
        let mut report = lock(&report);
        match event {
            Event::Asking(summary) => {
                report.count(summary);
                bar.get_or_insert_with(|| progress::start(left)).step("asking");
                left -= 1;
            }
            // Printing takes the bar away, so the next case starts another.
            Event::Found(finding) => (bar, kept) = (None, report.found(finding)),
            Event::Shrunk(finding) => kept = report.shrunk(finding),
            _ => {}
        }
        if kept.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    let summary = summary.map_err(|cause| args.cannot_run(&cause))?;
    drop(program);
    kept?;
    let mut report = lock(&report);
    report.count(&summary);
    report.close(false)
}

/// Refuses settings that do not go together.
pub fn check_plan(plan: &Plan) -> Outcome<()> {
    match (plan.role, plan.kinds.iter().find(|kind| !kind.has_circles())) {
        _ if plan.kinds.is_empty() || plan.cases == 0 => usage("a trial needs a kind and a case"),
        _ if !(2..=MOST_CELLS as usize).contains(&plan.cells) => {
            usage(format!("a case may have from 2 to {MOST_CELLS} cells"))
        }
        (Role::Builder, Some(kind)) => {
            usage(format!("the kind {kind} has no circles to give a builder"))
        }
        (Role::Builder, None) => Ok(()),
        _ if plan.lonlat => usage("--lonlat is for builders"),
        (Role::Recogniser, _) if !(1e-12..=1e-4).contains(&plan.within) => {
            usage("a recogniser can only be held to a tolerance from 1e-12 to 1e-4 rad")
        }
        _ => Ok(()),
    }
}

fn lock(report: &Mutex<Report>) -> MutexGuard<'_, Report> {
    report.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Args {
    fn plan(&self) -> Outcome<Plan> {
        let mut plan = Plan::new(match self.role {
            Job::Builder => Role::Builder,
            Job::Recogniser => Role::Recogniser,
            Job::ExactRecogniser => Role::ExactRecogniser,
        });
        if !self.kinds.is_empty() {
            plan.kinds.clone_from(&self.kinds);
        }
        (plan.cases, plan.cells) = (self.cases as usize, self.cells as usize);
        (plan.seed, plan.within, plan.lonlat) = (self.seed, self.within, self.lonlat);
        check_plan(&plan).map(|()| plan)
    }

    fn replay(&self, path: &Path, program: &mut Program) -> Outcome {
        let case = Case::read(&files::read(path)?).map_err(files::blame(path))?;
        signals::watch(program.stopper(), || {})?;
        let judgement = case.put_to(program, 0).map_err(|cause| self.cannot_run(&cause))?;
        let failure = match &judgement {
            Judgement::Failed(fault, detail) => Some((fault, detail)),
            _ => None,
        };
        let (verdict, exit) = verdict(judgement == Judgement::Passed, failure.is_some());
        files::print(&match (self.json, failure) {
            (true, _) => {
                let (fault, detail) = failure.unzip();
                let detail =
                    detail.map(String::as_str).or((exit == Exit::Undecided).then_some(ALL_SKIPPED));
                json!({"verdict": verdict, "fault": fault, "detail": detail}).to_string()
            }
            (false, Some((fault, detail))) => format!("{verdict}: {fault}: {detail}"),
            (false, None) if exit == Exit::Undecided => format!("{verdict}: {ALL_SKIPPED}"),
            (false, None) => verdict.to_owned(),
        })?;
        Ok(exit)
    }

    /// If a signal has stopped the program, this waits for that signal to end the trial too.
    fn cannot_run(&self, cause: &io::Error) -> laguerre::Error {
        if cause.kind() == io::ErrorKind::Interrupted && cause.raw_os_error().is_none() {
            loop {
                thread::park();
            }
        }
        files::cannot("run", files::name(Path::new(&self.command[0])), cause)
    }
}
