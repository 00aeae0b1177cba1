use std::ffi::OsString;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::io::{self, Write};
use std::ops::RangeInclusive;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::str::FromStr;
use std::time::Duration;

use laguerre_checker::{Refusal, Statement};
use laguerre_exact_core::{CellId, Cells, Generators, Lifting, Refutation, Tessellation, Xyz};
use laguerre_float_front::{Measurement, Snapped};
use laguerre_formats::{Circles, Error, Mesh, MeshFormat};
use laguerre_oracle::trial::{
    self, Case, Fault, Finding, Outcome, Plan, Program, Reply, Role, Subject, Summary,
};
use laguerre_oracle::{
    Agreement, Answer, Audit, AuditReport, BuildOptions, Built, CellError, Distance, Drawing,
    Evidence, Instance, Kind, Omissions, Question, Recipe, Report, Verdict, Verification, audit,
    build, check, generate, strategies, verify,
};
use proptest::strategy::Strategy;
use serde::Serialize;

use crate::pins::Auto;

// Checking and verifying.

traits! {
    Answer: Auto, Clone, Debug;
    Distance: Auto, Copy, Debug, PartialEq, Serialize;
    Evidence: Auto, Clone, Debug;
    Question: Auto, Copy, Debug, Default, PartialEq;
    Report: Auto, Clone, Debug, PartialEq, Serialize;
    Verdict: Auto, Copy, Debug, Display, Eq, Serialize;
    Verification: Auto, Clone, Debug, PartialEq;
}

functions! {
    Answer::generators(&Answer) -> Option<&Generators>;
    Answer::mesh(&Answer) -> (&[Xyz], &Cells);
    Answer::write_certificate(&Answer, &mut dyn Write) -> io::Result<()>;
    check(Mesh, Question, Option<Duration>) -> Result<Answer, Error>;
    verify(&Mesh, &str) -> Result<Verification, Error>;
}

fields! { Answer { report: Report, evidence: Evidence, .. } }
fields! { Distance { lower: f64, upper: Option<f64>, .. } }
fields! { Report {
    verdict: Verdict, cells: usize, vertices: usize, within: Option<f64>,
    distance: Option<Distance>, voronoi: Option<bool>, failing_cells: Vec<CellId>,
    snap: Option<f64>, notes: Vec<String>, ..
} }
fields! { Verification { outcome: Result<Statement, Refusal>, snap: Option<f64>, .. } }

variants! { Evidence {
    Exact(Tessellation, Lifting, Generators), Refuted(Tessellation, Refutation),
    OutOfTime(Tessellation), Measured(Snapped, Box<Measurement>), ..
} }
variants! { Question { Natural, Exact, Within(f64), .. } }
variants! { Verdict { Laguerre, NotLaguerre, Undecided } }

// Building and auditing.

traits! {
    Agreement: Auto, Copy, Debug, Display, Eq, Serialize;
    Audit: Auto, Clone, Debug;
    AuditReport: Auto, Clone, Debug, PartialEq, Serialize;
    BuildOptions: Auto, Copy, Debug, Default, Eq;
    Built: Auto, Clone, Debug, Serialize;
    CellError: Auto, Copy, Debug, PartialEq, Serialize;
    Drawing: Auto, Clone, Debug, Default, PartialEq;
    Omissions: Auto, Clone, Debug, Default, Eq, Serialize;
}

const _: [BuildOptions; 2] = [BuildOptions::EXACT, BuildOptions::FLOAT];

functions! {
    Built::write(&Built, &mut dyn Write, MeshFormat) -> io::Result<()>;
    audit(&Circles, Result<Mesh, Error>, Option<f64>) -> Result<Audit, Error>;
    build(&Circles, BuildOptions) -> Result<Built, Error>;
}

fields! { Audit { report: AuditReport, theirs: Drawing, truth: Drawing, errors: Vec<f64>, .. } }
fields! { AuditReport {
    verdict: Agreement, circles: usize, cells: usize, within: Option<f64>,
    distance: Option<Distance>, reason: Option<String>, failing_cells: Vec<CellId>,
    worst_cells: Vec<CellError>, missing_neighbours: Vec<[CellId; 2]>,
    extra_neighbours: Vec<[CellId; 2]>, omissions: Omissions, ..
} }
fields! { BuildOptions { float: bool, areas: bool, .. } }
fields! { Built {
    mesh: Mesh, circle_of_cell: Vec<CellId>, omissions: Omissions, areas: Option<Vec<f64>>,
    moved: Option<f64>, ..
} }
fields! { CellError { cell: u32, error: f64, .. } }
fields! { Drawing { units: Vec<Xyz>, cells: Cells, numbers: Vec<CellId>, .. } }
fields! { Omissions { duplicates: Vec<[CellId; 2]>, hidden: Vec<CellId>, .. } }

variants! { Agreement { Matches, Differs, Undecided } }

// Generating.

traits! {
    Instance: Auto, Clone, Debug;
    Kind: Auto, Copy, Debug, Display, Eq, Hash, FromStr<Err = Error>, Serialize;
    Recipe: Auto, Copy, Debug, PartialEq, Serialize;
}

const _: &[Kind] = Kind::ALL;

functions! {
    Instance::write(&Instance, &mut dyn Write) -> io::Result<()>;

    Kind::as_str(Kind) -> &'static str;
    Kind::is_diagram(Kind) -> bool;
    Kind::has_circles(Kind) -> bool;
    Kind::cells(Kind) -> RangeInclusive<usize>;
    Kind::nearest_cells(Kind, usize) -> usize;

    Recipe::new(Kind, usize, u64) -> Recipe;
    Recipe::in_floats(Recipe) -> Recipe;
    Recipe::float_circles(&Recipe) -> Option<Circles>;

    generate(&Recipe) -> Result<Instance, Error>;
}

calls! {
    strategies::recipes(kinds: &[Kind], cells: RangeInclusive<usize>)
        -> impl Strategy<Value = Recipe> + use<>;
    strategies::instances(kinds: &[Kind], cells: RangeInclusive<usize>, float: bool)
        -> impl Strategy<Value = Instance> + use<>;
    strategies::circles(kinds: &[Kind], count: RangeInclusive<usize>)
        -> impl Strategy<Value = Circles> + use<>;
}

fields! { Instance {
    recipe: Recipe, mesh: Mesh, circles: Option<Circles>, label: Report, certificate: String, ..
} }
fields! { Recipe { kind: Kind, cells: usize, seed: u64, float: bool, size: Option<f64>, .. } }

variants! { Kind {
    Voronoi, Laguerre, Inscribed, CutBox, NearMiss, NonRegular, Two, Three, Cocircular, Hemisphere,
    Cluster, Grid, ..
} }

// Trials.

traits! {
    Case: Auto, Clone, Debug;
    Fault: Auto, Copy, Debug, Display, Eq, Serialize;
    Finding: Auto, Clone, Debug, Serialize;
    Outcome: Auto, Clone, Debug, Eq;
    Plan: Auto, Clone, Debug, PartialEq;
    Program: Send, Unpin, UnwindSafe, RefUnwindSafe, Debug, Subject;
    Reply: Auto, Clone, Debug, Eq;
    Role: Auto, Copy, Debug, Eq;
    Summary: Auto, Clone, Debug, Default;
}

functions! {
    Case::read(&[u8]) -> Result<Case, Error>;
    Case::size(&Case) -> usize;
    Case::put_to(&Case, &mut dyn Subject, usize) -> io::Result<Outcome>;
    Plan::new(Role) -> Plan;
    Program::new(OsString, Vec<OsString>, Duration) -> Program;
    Subject::ask(&mut Silent, &str) -> io::Result<Reply>;
    Subject::restart(&mut Silent) -> ();
    trial::run(&Plan, &mut dyn Subject, &mut dyn FnMut()) -> io::Result<Summary>;
}

calls! { Case::write(case: &Case, out: &mut dyn Write, about: &impl Serialize) -> io::Result<()>; }

fields! { Finding {
    number: usize, recipe: Recipe, fault: Fault, detail: String, repeats: bool, case: Case, ..
} }
fields! { Plan {
    role: Role, kinds: Vec<Kind>, cases: usize, cells: usize, seed: u64, within: f64,
    lonlat: bool, ..
} }
fields! { Summary { passed: usize, skipped: usize, findings: Vec<Finding>, .. } }

variants! { Fault { Wrong, Error, Unreadable, Crash, Hang, .. } }
variants! { Outcome { Passed, Skipped, Failed(Fault, String) } }
variants! { Reply { Answer(String), Crash(String), Hang(String), Garbled(String), .. } }
variants! { Role { Builder, Recogniser, ExactRecogniser, .. } }

/// Has only the required method and is not `Send`, so that `Subject` can demand nothing more.
struct Silent(std::rc::Rc<str>);

impl Subject for Silent {
    fn ask(&mut self, _: &str) -> io::Result<Reply> {
        Ok(Reply::Hang(self.0.to_string()))
    }
}

fn closure_as_subject(closure: impl FnMut(&str) -> String) -> impl Subject {
    closure
}
