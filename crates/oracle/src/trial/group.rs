//! A program and all that it starts, as one process group where the system has those.

use std::io;
use std::process::{Child, ChildStderr, ChildStdin, ChildStdout, Command, ExitStatus};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

/// How long a program has to tidy up once it is told to end.
const TIDYING: Duration = Duration::from_millis(200);

/// Ends a [`Program`](super::Program) from another thread, such as one that waits for signals.
#[derive(Clone, Debug)]
pub struct Stopper(pub(super) Group);

impl Stopper {
    /// Ends the program and its process group. Every request from now on, and one that is still
    /// waiting, gives an error of kind [`io::ErrorKind::Interrupted`].
    pub fn stop(&self) {
        let mut state = self.0.lock();
        state.is_stopped = true;
        state.leader.take().map(end);
    }
}

/// The processes of a program's present run.
#[derive(Clone, Debug, Default)]
pub(super) struct Group(Arc<Mutex<State>>);

#[derive(Debug, Default)]
struct State {
    /// It is reaped only after the last signal, so the group's number cannot have gone to another.
    leader: Option<Child>,
    is_stopped: bool,
}

impl State {
    fn check_not_stopped(&self) -> io::Result<()> {
        if self.is_stopped { Err(io::ErrorKind::Interrupted.into()) } else { Ok(()) }
    }
}

type Pipes = (Option<ChildStdin>, Option<ChildStdout>, Option<ChildStderr>);

impl Group {
    fn lock(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn check_not_stopped(&self) -> io::Result<()> {
        self.lock().check_not_stopped()
    }

    /// Starts a run. The one before must have been ended.
    pub fn start(&self, command: &mut Command) -> io::Result<Pipes> {
        let mut state = self.lock();
        state.check_not_stopped()?;
        let leader = state.leader.insert(system::spawn(command)?);
        Ok((leader.stdin.take(), leader.stdout.take(), leader.stderr.take()))
    }

    /// Whether the program itself has ended, and not with success.
    pub fn has_failed(&self) -> bool {
        self.lock().leader.as_mut().and_then(system::success) == Some(false)
    }

    /// Ends every process. Gives the program's status, if it ends by itself within `grace`.
    pub fn end(&self, grace: Duration) -> Option<ExitStatus> {
        let has_ended =
            || self.lock().leader.as_mut().is_none_or(|it| system::success(it).is_some());
        let by_itself = comes_true(grace, has_ended);
        // The lock is held to the end, so that a stopper does not return while processes live.
        let mut state = self.lock();
        state.leader.take().and_then(end).filter(|_| by_itself)
    }
}

fn end(mut leader: Child) -> Option<ExitStatus> {
    if system::ask_to_end(&leader) {
        comes_true(TIDYING, || system::success(&mut leader).is_some());
    }
    system::kill_group(&leader);
    // The program may have left its group.
    leader.kill().ok().and_then(|()| leader.wait().ok())
}

fn comes_true(limit: Duration, mut condition: impl FnMut() -> bool) -> bool {
    let start = Instant::now();
    while !condition() {
        if start.elapsed() >= limit {
            return false;
        }
        thread::sleep(Duration::from_millis(2));
    }
    true
}

#[cfg(unix)]
mod system {
    use std::io;
    use std::os::unix::process::CommandExt;
    use std::process::{Child, Command};

    use rustix::process::{Pid, Signal, WaitId, WaitIdOptions, kill_process_group, waitid};

    pub fn spawn(command: &mut Command) -> io::Result<Child> {
        command.process_group(0).spawn()
    }

    /// Whether it succeeded, if it has ended. It is not reaped.
    pub fn success(leader: &mut Child) -> Option<bool> {
        let options = WaitIdOptions::EXITED | WaitIdOptions::NOHANG | WaitIdOptions::NOWAIT;
        let status = waitid(WaitId::Pid(Pid::from_child(leader)), options).ok()??;
        Some(status.exit_status() == Some(0))
    }

    pub fn ask_to_end(leader: &Child) -> bool {
        kill_process_group(Pid::from_child(leader), Signal::TERM).is_ok()
    }

    pub fn kill_group(leader: &Child) {
        // It fails only if no process is left that may be signalled.
        let _ = kill_process_group(Pid::from_child(leader), Signal::KILL);
    }
}

#[cfg(not(unix))]
mod system {
    use std::io;
    use std::process::{Child, Command};

    pub fn spawn(command: &mut Command) -> io::Result<Child> {
        command.spawn()
    }

    pub fn success(leader: &mut Child) -> Option<bool> {
        leader.try_wait().ok()?.map(|status| status.success())
    }

    pub fn ask_to_end(_: &Child) -> bool {
        false
    }

    pub fn kill_group(_: &Child) {}
}
