//! Ends work early, for a program that runs it on threads of its own.

use std::cell::RefCell;
use std::panic::resume_unwind;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

thread_local! {
    static FLAG: RefCell<Option<Arc<AtomicBool>>> = const { RefCell::new(None) };
}

/// Once the flag is set, work on this thread unwinds at its next step, with no panic message. Call
/// it from the start handler of a thread pool, and catch the unwinding where the work began.
pub fn stop_when(flag: Arc<AtomicBool>) {
    FLAG.set(Some(flag));
}

/// A place where long work may be stopped.
pub(crate) fn checkpoint() {
    if FLAG.with_borrow(|flag| flag.as_ref().is_some_and(|it| it.load(Ordering::Relaxed))) {
        resume_unwind(Box::new("the work was stopped"));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Deadline, par_map};

    #[test]
    fn only_the_threads_that_watch_a_set_flag_stop() {
        let flag = Arc::new(AtomicBool::new(false));
        let stops = |work: fn()| {
            let flag = flag.clone();
            let thread = std::thread::spawn(move || (stop_when(flag), work()));
            thread.join().is_err()
        };
        let works: [fn(); 2] =
            [|| drop(par_map(&[1], |&it| it)), || assert!(!Deadline::NEVER.has_passed())];
        assert_eq!(works.map(stops), [false; 2]);
        flag.store(true, Ordering::Relaxed);
        assert_eq!(works.map(stops), [true; 2]);
        works.iter().for_each(|work| work());
    }
}
