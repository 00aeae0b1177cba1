//! Another program, held open as a subprocess.
//!
//! Each of its three streams has a thread, so that nothing it does or fails to do blocks the trial.

use std::ffi::OsString;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::process::{Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender, SyncSender};
use std::thread;
use std::time::{Duration, Instant};

use super::group::{Group, Stopper};
use super::subject::{Reply, Subject, excerpt};

/// The longest answer, in bytes.
const LONGEST_LINE: u64 = 1 << 26;
/// How much of the end of standard error is kept, in bytes.
const KEPT_ERRORS: usize = 4096;
/// How long a program has to end by itself once a stream is closed.
const GRACE: Duration = Duration::from_millis(500);
/// How often a program that has not answered is looked at.
const GLANCE: Duration = Duration::from_millis(100);

/// A command that answers each line of its standard input with one on its standard output.
///
/// It runs without a shell. It is started on the first request, and again after it ends or is
/// killed. On Unix it leads a process group, all of which ends with it. A terminal's Ctrl-C does not
/// reach that group, so a caller that catches signals should use a [`Stopper`].
#[derive(Debug)]
pub struct Program {
    name: OsString,
    arguments: Vec<OsString>,
    timeout: Duration,
    group: Group,
    running: Option<Running>,
}

#[derive(Debug)]
struct Running {
    group: Group,
    /// `None` once standard input is closed.
    requests: Option<Sender<String>>,
    lines: Receiver<Vec<u8>>,
    /// Gives the end of standard error once that is closed.
    errors: Receiver<Vec<u8>>,
    has_answered: bool,
}

impl Program {
    /// `timeout` is for each answer, and includes starting the program.
    pub fn new(name: OsString, arguments: Vec<OsString>, timeout: Duration) -> Self {
        Self { name, arguments, timeout, group: Group::default(), running: None }
    }

    /// A handle by which another thread can end the program.
    pub fn stopper(&self) -> Stopper {
        Stopper(self.group.clone())
    }

    fn start(&self) -> io::Result<Running> {
        let mut command = Command::new(&self.name);
        command.args(&self.arguments);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let (input, output, complaints) = self.group.start(&mut command)?;
        let (requests, to_write) = mpsc::channel::<String>();
        let ((line_sender, lines), (error_sender, errors)) =
            (mpsc::sync_channel(0), mpsc::channel());
        let running = Running {
            group: self.group.clone(),
            requests: Some(requests),
            lines,
            errors,
            has_answered: false,
        };
        thread::Builder::new().spawn(move || {
            input.map(|mut input| to_write.iter().try_for_each(|it| input.write_all(it.as_bytes())))
        })?;
        thread::Builder::new()
            .spawn(move || output.map(|output| pass_lines(output, &line_sender)))?;
        thread::Builder::new().spawn(move || complaints.map(|it| error_sender.send(tail(it))))?;
        Ok(running)
    }
}

impl Subject for Program {
    fn ask(&mut self, request: &str) -> io::Result<Reply> {
        let mut running = self.running.take().map_or_else(|| self.start(), Ok)?;
        if let Some(requests) = &running.requests {
            // If the program has gone, the end of its output says so below.
            let _ = requests.send(format!("{request}\n"));
        }
        let reply = match running.next_line(self.timeout) {
            Ok(line) if line.len() as u64 == LONGEST_LINE => {
                Reply::Garbled("it wrote 64 MiB without ending the line".to_owned())
            }
            Ok(line) => {
                running.has_answered = true;
                self.running = Some(running);
                Reply::Answer(String::from_utf8_lossy(&line).into_owned())
            }
            Err(RecvTimeoutError::Timeout) => Reply::Hang(format!(
                "no line within {} s (is each answer ended by a newline, and flushed?)",
                self.timeout.as_secs_f64()
            )),
            Err(RecvTimeoutError::Disconnected) => match running.end() {
                // A program may answer one request and leave.
                Some(status) if status.success() && running.has_answered => {
                    drop(running);
                    self.ask(request)?
                }
                status => {
                    let ending = status.map_or("it closed its output".to_owned(), |status| {
                        format!("it ended without an answer ({status})")
                    });
                    Reply::Crash(ending + &running.last_words())
                }
            },
        };
        // What a stopper did to the program is no fault of its own.
        self.group.check_not_stopped().map(|()| reply)
    }

    fn restart(&mut self) {
        self.running = None;
    }
}

impl Running {
    /// A program that has failed counts as gone, even if a process that it started holds its output.
    fn next_line(&self, timeout: Duration) -> Result<Vec<u8>, RecvTimeoutError> {
        let start = Instant::now();
        loop {
            let (had_failed, left) =
                (self.group.has_failed(), timeout.saturating_sub(start.elapsed()));
            match self.lines.recv_timeout(left.min(GLANCE)) {
                Err(RecvTimeoutError::Timeout) if had_failed => {
                    return Err(RecvTimeoutError::Disconnected);
                }
                Err(RecvTimeoutError::Timeout) if left > GLANCE => {}
                outcome => return outcome,
            }
        }
    }

    /// Closes the input and ends the group. Gives the status of a program that ends by itself.
    fn end(&mut self) -> Option<ExitStatus> {
        self.requests = None;
        self.group.end(GRACE)
    }

    /// The last lines of standard error.
    fn last_words(&self) -> String {
        let errors = self.errors.recv_timeout(GRACE).unwrap_or_default();
        let errors = String::from_utf8_lossy(&errors);
        let mut lines: Vec<_> =
            errors.lines().rev().map(excerpt).filter(|it| !it.is_empty()).take(3).collect();
        lines.reverse();
        if lines.is_empty() { String::new() } else { format!(": {}", lines.join(" / ")) }
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        self.end();
    }
}

/// Holds one line at a time, so endless output fills the pipe and not the memory.
fn pass_lines(output: impl Read, lines: &SyncSender<Vec<u8>>) {
    let mut output = BufReader::new(output);
    loop {
        let mut line = Vec::new();
        let read = output.by_ref().take(LONGEST_LINE).read_until(b'\n', &mut line);
        if !matches!(read, Ok(1..)) || lines.send(line).is_err() {
            return;
        }
    }
}

fn tail(mut stream: impl Read) -> Vec<u8> {
    let (mut kept, mut buffer) = (Vec::new(), [0; KEPT_ERRORS]);
    while let Ok(length @ 1..) = stream.read(&mut buffer) {
        kept.extend_from_slice(&buffer[..length]);
        kept.drain(..kept.len().saturating_sub(KEPT_ERRORS));
    }
    kept
}
