//! Runs one input, prints the case when it fails, and counts the outcomes.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::fmt::Display;
use std::sync::Once;
use std::{env, panic};

use laguerre::{Error, Options, Question};
use laguerre_checker::Statement;
use laguerre_formats::Mesh;
use laguerre_oracle::{Answer, Verdict, verify};

use crate::Dice;

thread_local! {
    static CASE: RefCell<Vec<String>> = RefCell::default();
    static TALLY: RefCell<Tally> = RefCell::default();
}

/// Prints itself when the fuzzer exits.
#[derive(Default)]
struct Tally {
    runs: u64,
    outcomes: BTreeMap<String, u64>,
    /// How often each thing held, and how often it was asked.
    rates: BTreeMap<&'static str, [u64; 2]>,
}

impl Drop for Tally {
    fn drop(&mut self) {
        for (outcome, &count) in &self.outcomes {
            let percent = 100.0 * count as f64 / self.runs as f64;
            eprintln!("share {percent:6.2}% {count:9}  {outcome}");
        }
        for (name, &[held, asked]) in &self.rates {
            let percent = 100.0 * held as f64 / asked as f64;
            eprintln!("rate  {percent:6.2}% {held:9}  of {asked} {name}");
        }
    }
}

/// Runs a target on one input, on this thread alone so that coverage repeats.
pub fn run(bytes: &[u8], target: impl FnOnce(&mut Dice)) {
    static START: Once = Once::new();
    START.call_once(start);
    CASE.with_borrow_mut(Vec::clear);
    TALLY.with_borrow_mut(|tally| tally.runs += 1);
    target(&mut Dice::new(bytes));
}

fn start() {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread();
    pool.build_global().expect("no pool has started");
    let abort = panic::take_hook();
    panic::set_hook(Box::new(move |info| {
        // The reader catches these. One that escaped would still end the run.
        let file = info.location().map_or("", |place| place.file());
        if file.contains("netcdf-reader") || file.contains("hdf5-reader") {
            return count("a panic in the NetCDF library was caught");
        }
        print_case();
        abort(info);
    }));
}

fn print_case() {
    CASE.with_borrow(|lines| eprintln!("{}\n", lines.join("\n")));
}

/// Keeps a line to print if this input fails.
pub fn show(name: &str, value: impl Display) {
    CASE.with_borrow_mut(|lines| lines.push(format!("{name}: {value}")));
}

/// Counts an outcome of this input, and prints the case if `FUZZ_SHOW` is part of its name.
pub fn count(outcome: impl Display) {
    let outcome = outcome.to_string();
    if env::var("FUZZ_SHOW").is_ok_and(|wanted| outcome.contains(&wanted)) {
        show("outcome", &outcome);
        print_case();
    }
    TALLY.with_borrow_mut(|tally| *tally.outcomes.entry(outcome).or_default() += 1);
}

/// Counts whether something held, for a share that is of these calls and not of all inputs.
pub fn rate(name: &'static str, held: bool) {
    TALLY.with_borrow_mut(|tally| {
        let counts = tally.rates.entry(name).or_default();
        *counts = [counts[0] + u64::from(held), counts[1] + 1];
    });
}

/// Asks about a whole mesh, or about a part.
pub fn ask(mesh: Mesh, question: Question, partial: bool) -> Result<Answer, Error> {
    let mut options = Options::from(question);
    options.partial = partial;
    laguerre::check(mesh, options)
}

/// The certificate of a yes or a no.
pub fn certificate_of(answer: &Answer) -> Option<String> {
    (answer.report.verdict != Verdict::Undecided).then(|| {
        let mut bytes = Vec::new();
        answer.write_certificate(&mut bytes).expect("a verdict has a certificate");
        String::from_utf8(bytes).expect("a certificate is text")
    })
}

/// Asserts that the checker accepts the certificate of a yes or a no, as proof of what the report
/// says.
pub fn proved(mesh: &Mesh, answer: &Answer) -> Option<Statement> {
    let (certificate, report) = (certificate_of(answer)?, &answer.report);
    let outcome = verify(mesh, &certificate).expect("the checker reads both files").outcome;
    let statement = outcome.unwrap_or_else(|refusal| panic!("{refusal}: {certificate}"));
    assert_eq!(statement.laguerre, report.verdict == Verdict::Laguerre);
    assert_eq!(statement.voronoi, report.voronoi == Some(true));
    assert_eq!(statement.within, report.within);
    let bound = |distance: laguerre_oracle::Distance| {
        if statement.laguerre { distance.upper } else { Some(distance.lower) }
    };
    assert_eq!(statement.bound, report.distance.and_then(bound));
    Some(statement)
}
