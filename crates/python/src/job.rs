//! Runs work on other threads, while the calling one lets go of the GIL and watches for Ctrl-C.
//!
//! Each call has a pool of threads to itself, so that an interrupt stops its work and no other's.
//! Rayon's global pool is never started, since a forked process would wait for it for ever.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use pyo3::exceptions::{PyOSError, PyRuntimeError};
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::errors::Outcome;

/// How often signals are looked for.
const PATIENCE: Duration = Duration::from_millis(40);
/// As much as the main thread of the command has.
const STACK: usize = 8 << 20;

/// Pools at rest. It is locked only with the GIL held, so no fork finds it locked.
static IDLE: Mutex<Vec<Pool>> = Mutex::new(Vec::new());

struct Pool {
    threads: ThreadPool,
    stop: Arc<AtomicBool>,
    process: u32,
}

impl Pool {
    fn take() -> PyResult<Self> {
        let process = std::process::id();
        while let Some(pool) = IDLE.lock().unwrap_or_else(PoisonError::into_inner).pop() {
            if pool.process == process {
                return Ok(pool);
            }
            // Its threads stayed behind in the parent, and may have held its locks.
            std::mem::forget(pool);
        }
        let stop = Arc::new(AtomicBool::new(false));
        let watched = stop.clone();
        let builder = ThreadPoolBuilder::new().stack_size(STACK);
        let builder = builder.start_handler(move |_| laguerre::exact::stop_when(watched.clone()));
        let threads = builder.build().map_err(|cause| PyOSError::new_err(cause.to_string()))?;
        Ok(Self { threads, stop, process })
    }
}

type Errand = Box<dyn FnOnce(Python<'_>) -> PyResult<()> + Send>;

/// The thread that waits for a job. `None` tells it that the job is done.
#[derive(Clone)]
pub struct Caller(Sender<Option<Errand>>);

impl Caller {
    /// Has that thread run some Python. If it raises, the call ends with the exception, and this
    /// gives `None`.
    pub fn run<T: Send + 'static>(
        &self,
        code: impl FnOnce(Python<'_>) -> PyResult<T> + Send + 'static,
    ) -> Option<T> {
        let (reply, replies) = channel();
        let errand = move |py: Python<'_>| code(py).map(|value| drop(reply.send(value)));
        self.0.send(Some(Box::new(errand))).ok()?;
        replies.recv().ok()
    }
}

/// The result of `work`, unless a signal's handler raises first.
pub fn run<T: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce(&Caller) -> Outcome<T> + Send + 'static,
) -> PyResult<T> {
    let (pool, (errands, mut inbox), (result, results)) = (Pool::take()?, channel(), channel());
    pool.threads.spawn(move || {
        let caller = Caller(errands);
        let _ = result.send(catch_unwind(AssertUnwindSafe(|| work(&caller))));
        let _ = caller.0.send(None);
    });
    loop {
        let message;
        (message, inbox) = py.detach(move || (inbox.recv_timeout(PATIENCE), inbox));
        let step = match message {
            Ok(Some(errand)) => errand(py),
            Err(RecvTimeoutError::Timeout) => Ok(()),
            Ok(None) | Err(RecvTimeoutError::Disconnected) => break,
        };
        if let Err(error) = step.and_then(|()| py.check_signals()) {
            pool.stop.store(true, Ordering::Relaxed);
            return Err(error);
        }
    }
    IDLE.lock().unwrap_or_else(PoisonError::into_inner).push(pool);
    match results.try_recv() {
        Ok(Ok(outcome)) => Ok(outcome?),
        Ok(Err(panic)) => Err(internal(&*panic)),
        Err(_) => Err(internal(&"the work was lost")),
    }
}

fn internal(panic: &(dyn Any + Send)) -> PyErr {
    let text = panic.downcast_ref::<String>().map(String::as_str);
    let text = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("no message");
    PyRuntimeError::new_err(format!("laguerre: internal error, nothing was decided: {text}"))
}
