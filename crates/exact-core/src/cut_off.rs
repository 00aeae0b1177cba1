//! Holds work to a deadline, whether or not it looks at the clock.
//!
//! A search polls [`Deadline::has_passed`], and ends with what it has. Any other step is cut off: it
//! runs on threads that serve no other work, while the caller watches the clock and then has them
//! unwind at their next [`checkpoint`].

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::Deadline;
use crate::stop::{checkpoint, is_asked_to_stop, is_stop, stop_when};

/// How often the caller looks whether it is itself asked to stop: too often for a person to notice.
const PATIENCE: Duration = Duration::from_millis(10);
/// As much as a main thread has on Linux, where the step would run if it had no deadline.
const STACK: usize = 8 << 20;

/// A pool at rest. To start threads takes longer than to check a small mesh.
static IDLE: Mutex<Option<Pool>> = Mutex::new(None);

thread_local! {
    /// Whether this thread is one of a [`Pool`].
    static IS_WATCHED: Cell<bool> = const { Cell::new(false) };
}

/// The result of `step`, or `None` if it is cut off, some time after the deadline.
///
/// Calls nest, and the innermost gives `None`. Its caller may then put together what it has, but
/// its next checkpoint ends the call round it. What `step` has written through references stays, so
/// it must write only whole results. A program that aborts on a panic never cuts a step off.
pub fn unless_cut_off<T: Send>(deadline: Deadline, step: impl FnOnce() -> T + Send) -> Option<T> {
    match deadline.until_cut_off().filter(|_| cfg!(panic = "unwind")) {
        None => Some(step()),
        Some(Duration::ZERO) => None,
        Some(_) if IS_WATCHED.get() => unless_stopped(step),
        Some(_) => {
            let Some(pool) = Pool::take() else { return Some(step()) };
            let result = pool.run(deadline, step);
            pool.put_back();
            checkpoint();
            result
        }
    }
}

fn unless_stopped<T>(step: impl FnOnce() -> T) -> Option<T> {
    match catch_unwind(AssertUnwindSafe(step)) {
        Ok(result) => Some(result),
        Err(payload) if is_stop(&*payload) => None,
        Err(panic) => resume_unwind(panic),
    }
}

/// Threads that stop together.
struct Pool {
    threads: ThreadPool,
    stop: Arc<AtomicBool>,
    process: u32,
}

impl Pool {
    /// As many threads as the caller would have used; `None` if the system gives no more.
    fn take() -> Option<Self> {
        let (count, process) = (rayon::current_num_threads(), std::process::id());
        // After a fork the lock may be held for ever, so nothing waits for it.
        match IDLE.try_lock().ok().and_then(|mut idle| idle.take()) {
            // Its threads stayed behind in the parent.
            Some(pool) if pool.process != process => std::mem::forget(pool),
            Some(pool) if pool.threads.current_num_threads() == count => return Some(pool),
            _ => {}
        }
        let stop = Arc::new(AtomicBool::new(false));
        let watched = stop.clone();
        let watch = move |_| {
            stop_when(watched.clone());
            IS_WATCHED.set(true);
        };
        let builder = ThreadPoolBuilder::new().num_threads(count).stack_size(STACK);
        Some(Self { threads: builder.start_handler(watch).build().ok()?, stop, process })
    }

    fn run<T: Send>(&self, deadline: Deadline, step: impl FnOnce() -> T + Send) -> Option<T> {
        let (sender, receiver) = channel();
        self.threads.in_place_scope(|scope| {
            // A panic drops the sender, and the scope then passes it on.
            scope.spawn(move |_| drop(sender.send(unless_stopped(step))));
            loop {
                let left = deadline.until_cut_off().unwrap_or(PATIENCE);
                if left.is_zero() || is_asked_to_stop() {
                    self.stop.store(true, Ordering::Relaxed);
                    return receiver.recv().ok().flatten();
                }
                match receiver.recv_timeout(left.min(PATIENCE)) {
                    Err(RecvTimeoutError::Timeout) => {}
                    ended => return ended.ok().flatten(),
                }
            }
        })
    }

    fn put_back(self) {
        self.stop.store(false, Ordering::Relaxed);
        if let Ok(mut idle) = IDLE.try_lock()
            && idle.is_none()
        {
            *idle = Some(self);
        }
    }
}

#[cfg(test)]
mod tests {
    use rayon::prelude::*;

    use super::*;
    use crate::Int;

    fn distant() -> Deadline {
        Deadline::after(Duration::from_secs(1_000_000))
    }

    /// Long arithmetic on every thread, which never looks at a deadline.
    fn endless() {
        let multiply = |term: u64| drop(Int::from(i128::MAX) * Int::from(term));
        (0..64).into_par_iter().for_each(|first| (first..u64::MAX).for_each(multiply));
    }

    #[test]
    fn work_that_never_polls_is_cut_off_and_the_next_is_not() {
        assert_eq!(unless_cut_off(Deadline::after(Duration::ZERO), endless), None);
        assert_eq!(unless_cut_off(distant(), checkpoint), Some(()));
        assert_eq!(unless_cut_off(Deadline::NEVER, checkpoint), Some(()));
    }

    #[test]
    fn an_inner_step_is_cut_off_first_and_its_caller_keeps_what_it_has() {
        let (pool, deadline) = (Pool::take().unwrap(), Deadline::after(Duration::ZERO));
        let outer = || (unless_cut_off(deadline, endless), deadline.has_passed());
        assert_eq!(pool.run(deadline, outer), Some((None, true)));
        assert_eq!(pool.run(deadline, || (outer(), endless())), None);
    }

    #[test]
    fn the_cut_off_of_one_step_leaves_another_alone() {
        let beside = || {
            let other = || unless_cut_off(Deadline::after(Duration::ZERO), endless);
            assert_eq!(std::thread::spawn(other).join().unwrap(), None);
            checkpoint();
        };
        assert_eq!(unless_cut_off(distant(), beside), Some(()));
    }

    #[test]
    fn a_caller_that_is_asked_to_stop_takes_its_step_along() {
        let caller = std::thread::spawn(|| {
            stop_when(Arc::new(AtomicBool::new(true)));
            unless_cut_off(distant(), endless)
        });
        assert!(is_stop(&*caller.join().unwrap_err()));
    }

    #[test]
    #[should_panic = "a fault"]
    fn a_panic_is_not_taken_for_the_end_of_the_time() {
        unless_cut_off(distant(), || panic!("a fault"));
    }
}
