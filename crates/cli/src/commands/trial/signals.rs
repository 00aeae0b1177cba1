//! Ends the program under trial, and gives what was found, when a signal ends the trial.

use std::io;

use laguerre_oracle::trial::Stopper;

/// On Ctrl-C or a request to end: stops the program, calls `last_words`, and dies of the signal.
/// The program has a process group of its own, so the terminal's signals do not reach it.
#[cfg(unix)]
pub fn watch(stopper: Stopper, last_words: impl FnOnce() + Send + 'static) -> io::Result<()> {
    use std::io::IsTerminal;
    use std::sync::mpsc;
    use std::time::Duration;
    use std::{process, thread};

    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};

    /// How long the last words may take: nothing may be reading them.
    const PATIENCE: Duration = Duration::from_secs(2);

    // A handler would undo `nohup`, under which neither stream is a terminal.
    let hangup = (io::stdout().is_terminal() || io::stderr().is_terminal()).then_some(SIGHUP);
    let caught = [SIGINT, SIGTERM, SIGQUIT].into_iter().chain(hangup);
    let mut signals = signal_hook::iterator::Signals::new(caught)?;
    let wait = move || {
        let Some(signal) = signals.forever().next() else { return };
        stopper.stop();
        let (done, said) = mpsc::channel();
        let speak = move || {
            last_words();
            done.send(())
        };
        if thread::Builder::new().spawn(speak).is_ok() {
            let _ = said.recv_timeout(PATIENCE);
        }
        // A shell leaves its loop only if the command died of the signal.
        let _ = signal_hook::low_level::emulate_default_handler(signal);
        process::exit(128 + signal);
    };
    thread::Builder::new().spawn(wait).map(drop)
}

/// Ctrl-C reaches every process of the console, and each finding is saved already.
#[cfg(not(unix))]
pub fn watch(_: Stopper, _: impl FnOnce() + Send + 'static) -> io::Result<()> {
    Ok(())
}
