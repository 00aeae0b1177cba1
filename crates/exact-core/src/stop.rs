//! Ends work early, for a program that runs it on threads of its own.

use std::any::Any;
use std::cell::RefCell;
use std::panic::resume_unwind;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// What the unwinding carries.
const STOPPED: &str = "the work was stopped";

thread_local! {
    static FLAG: RefCell<Option<Arc<AtomicBool>>> = const { RefCell::new(None) };
}

/// Once the flag is set, work on this thread unwinds at its next step, with no panic message. Call
/// it from the start handler of a thread pool, and catch the unwinding where the work began.
pub fn stop_when(flag: Arc<AtomicBool>) {
    FLAG.set(Some(flag));
}

/// A place where long work may be stopped.
///
/// The shared loops and each gcd or operation on long integers have one, so only a loop that can run for
/// long on floats or words alone needs its own. It costs about as much as a call. Rayon still starts
/// each remaining piece of a loop that unwinds, so a loop over many items needs a least length.
pub fn checkpoint() {
    if is_asked_to_stop() {
        resume_unwind(Box::new(STOPPED));
    }
}

pub(crate) fn is_asked_to_stop() -> bool {
    FLAG.with_borrow(|flag| flag.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed)))
}

/// Whether an unwinding began at a checkpoint, and not with a panic.
pub(crate) fn is_stop(payload: &(dyn Any + Send)) -> bool {
    payload.downcast_ref::<&str>() == Some(&STOPPED)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Deadline, Int, par_map};

    #[test]
    fn only_the_threads_that_watch_a_set_flag_stop() {
        let flag = Arc::new(AtomicBool::new(false));
        let stops = |work: fn()| {
            let flag = flag.clone();
            let thread = std::thread::spawn(move || (stop_when(flag), work()));
            thread.join().is_err()
        };
        let works: [fn(); 4] = [
            || drop(par_map(&[1], |&item| item)),
            || assert!(!Deadline::NEVER.has_passed()),
            || drop(Int::from(i128::MAX) + Int::ONE),
            || drop(Int::from(6).gcd(&Int::from(4))),
        ];
        assert_eq!(works.map(stops), [false; 4]);
        flag.store(true, Ordering::Relaxed);
        assert_eq!(works.map(stops), [true; 4]);
        works.iter().for_each(|work| work());
    }
}
