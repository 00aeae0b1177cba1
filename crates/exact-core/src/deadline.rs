//! A limit on how long a search may take.

use std::time::{Duration, Instant};

/// Work is cut off no sooner than this after its start. A shorter wait is not felt, and on a small
/// mesh it lets the steps that need no search finish under any limit.
const EARLIEST_CUT_OFF: Duration = Duration::from_millis(50);

/// A moment after which a search gives up.
#[derive(Clone, Copy, Debug, Default)]
pub struct Deadline(Option<Moments>);

#[derive(Clone, Copy, Debug)]
struct Moments {
    limit: Instant,
    cut_off: Instant,
}

impl Deadline {
    /// No limit.
    pub const NEVER: Self = Self(None);

    /// This long from now.
    pub fn after(limit: Duration) -> Self {
        Self(Moments::after(limit))
    }

    /// Whether the time is up.
    pub fn has_passed(self) -> bool {
        let has_passed = self.0.is_some_and(|moments| Instant::now() >= moments.limit);
        // A search that is told so ends by itself, and keeps what it has.
        if !has_passed {
            crate::stop::checkpoint();
        }
        has_passed
    }

    /// How long it is until work that has not ended by itself is cut off, if it ever is.
    pub(crate) fn until_cut_off(self) -> Option<Duration> {
        self.0.map(|moments| moments.cut_off.saturating_duration_since(Instant::now()))
    }
}

impl Moments {
    /// An answer is due at twice the limit. Of that second span, half is for proving what a search
    /// has found, and half for reaching a checkpoint and freeing memory.
    fn after(limit: Duration) -> Option<Self> {
        let (now, longer) = (Instant::now(), limit.checked_add(limit / 2)?);
        let cut_off = now.checked_add(longer.max(EARLIEST_CUT_OFF))?;
        Some(Self { limit: now + limit, cut_off })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_cut_off_is_between_the_limit_and_its_double() {
        let Moments { limit, cut_off } = Moments::after(Duration::from_secs(8)).unwrap();
        assert_eq!(cut_off - limit, Duration::from_secs(4));
        let Moments { limit, cut_off } = Moments::after(Duration::ZERO).unwrap();
        assert_eq!(cut_off - limit, EARLIEST_CUT_OFF);
        assert!(Deadline::after(Duration::MAX).until_cut_off().is_none());
    }
}
