//! What `trial` leaves behind, however it ends: every finding, and no process.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc;
use std::thread;
use std::time::{Duration, Instant};

use serde_json::Value;

use crate::support::{Folder, LAGUERRE};

const PATIENCE: Duration = Duration::from_secs(20);

/// Starts a process that ignores SIGTERM, and holds the pipe `alive` open for a minute.
const HELPER: &str = "exec 3> alive; echo started >&3; trap '' TERM; sleep 60 & trap - TERM;";

/// Fails a number of requests, counted over its restarts, and then stalls.
fn stalls_after(answers: usize) -> String {
    r#"while read -r line; do
    echo >> asked; [ $(wc -l < asked) -gt ANSWERS ] && { : > stalled; sleep 60; }
    echo '{"error": "no"}'
done"#
        .replace("ANSWERS", &answers.to_string())
}

/// A named pipe, whose end is reached once every process that holds it has gone.
struct Alive {
    writer: File,
    reader: File,
}

impl Alive {
    fn new(folder: &Folder) -> Self {
        assert_eq!(folder.execute(Command::new("mkfifo").arg("alive")).code, 0);
        let path = folder.0.path().join("alive");
        let writer = File::options().read(true).write(true).open(&path).unwrap();
        Self { writer, reader: File::open(path).unwrap() }
    }

    fn assert_all_started_have_gone(self) {
        drop(self.writer);
        let (sender, ended) = mpsc::channel();
        thread::spawn(move || sender.send(io::read_to_string(self.reader).unwrap()));
        let text = ended.recv_timeout(PATIENCE).expect("a process has outlived the trial");
        assert!(text.starts_with("started"));
    }
}

fn start(folder: &Folder, flags: &str, script: &str) -> Child {
    let mut command = Command::new(LAGUERRE);
    command.arg("trial").args(flags.split(' ')).args(["--", "sh", "-c", script, LAGUERRE]);
    command.current_dir(&folder.0).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

fn signal_once_stalled(folder: &Folder, trial: &Child, signal: &str) {
    let start = Instant::now();
    while !folder.0.path().join("stalled").exists() {
        assert!(start.elapsed() < PATIENCE, "the program has not stalled");
        thread::sleep(Duration::from_millis(10));
    }
    let kill = format!("kill -s {signal} {}", trial.id());
    assert_eq!(folder.execute(Command::new("sh").args(["-c", &kill])).code, 0);
}

fn saved(folder: &Folder) -> Vec<Value> {
    let files = folder.0.path().join("findings").read_dir().unwrap();
    files
        .map(|it| serde_json::from_slice(&fs::read(it.unwrap().path()).unwrap()).unwrap())
        .collect()
}

#[test]
fn no_process_outlives_a_pass_a_hang_or_a_crash() {
    for (timeout, script, outcome) in [
        (30.0, r#"exec "$0" batch"#, "passed"),
        (0.5, "sleep 60", "hang"),
        // The helper still holds the output open, which must not make a hang of this.
        (30.0, "exit 7", "crash"),
    ] {
        let folder = Folder::new();
        let alive = Alive::new(&folder);
        let flags = format!("--kinds two --cases 1 --timeout {timeout}");
        let output = start(&folder, &flags, &format!("{HELPER} {script}")).wait_with_output();
        let out = String::from_utf8(output.unwrap().stdout).unwrap();
        assert!(out.contains(&format!("{outcome}: ")), "{out}");
        alive.assert_all_started_have_gone();
    }
}

#[test]
fn a_signal_in_the_middle_of_shrinking_keeps_the_finding_and_ends_the_group() {
    for (name, number) in [("INT", 2), ("TERM", 15)] {
        let folder = Folder::new();
        let alive = Alive::new(&folder);
        let trial = start(
            &folder,
            "--json --kinds grid --timeout 60",
            &format!("{HELPER} {}", stalls_after(2)),
        );
        signal_once_stalled(&folder, &trial, name);
        let output = trial.wait_with_output().unwrap();
        assert_eq!(output.status.signal(), Some(number));
        alive.assert_all_started_have_gone();

        let report: Value = serde_json::from_slice(&output.stdout).unwrap();
        assert_eq!((&report["verdict"], &report["interrupted"]), (&"failed".into(), &true.into()));
        let [case] = &saved(&folder)[..] else { panic!("{report}") };
        assert_eq!(report["findings"], Value::from(vec![case["finding"].clone()]));
        assert!(case["finding"]["fault"] == "error" && case["finding"]["unfinished"] == true);
        let file = case["finding"]["file"].as_str().unwrap();
        let mut replay = Command::new(LAGUERRE);
        replay.args(["trial", "--replay", file, "--", LAGUERRE, "batch"]);
        assert_eq!(folder.execute(&mut replay).code, 0);
    }
}

#[test]
fn a_finding_is_printed_and_saved_before_the_next_case_is_answered() {
    let folder = Folder::new();
    let mut trial = start(&folder, "--kinds two,three --timeout 60", &stalls_after(3));
    let mut lines = BufReader::new(trial.stdout.take().unwrap()).lines().map(Result::unwrap);
    assert_eq!(lines.next().unwrap(), "two (2 cells): error: no");
    let [case] = &saved(&folder)[..] else { panic!() };
    assert!(case["finding"]["repeats"] == true && case["finding"]["unfinished"].is_null());
    assert!(trial.try_wait().unwrap().is_none());
    signal_once_stalled(&folder, &trial, "INT");
    let rest = lines.collect::<Vec<_>>().join("\n");
    assert!(rest.contains("\nfailed: 0 cases passed") && rest.contains("interrupted"), "{rest}");
    assert_eq!(trial.wait().unwrap().signal(), Some(2));
}

#[test]
fn an_interrupted_trial_has_not_passed() {
    let folder = Folder::new();
    let script = r#"head -n 1 | "$0" batch; read -r line; : > stalled; sleep 60"#;
    let trial = start(&folder, "--json --kinds two --timeout 60", script);
    signal_once_stalled(&folder, &trial, "INT");
    let report: Value = serde_json::from_slice(&trial.wait_with_output().unwrap().stdout).unwrap();
    assert_eq!((&report["verdict"], &report["passed"]), (&"undecided".into(), &1.into()));
}
