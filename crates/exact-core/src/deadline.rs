//! A limit on how long a search may take.

use std::time::{Duration, Instant};

/// A moment after which a search gives up.
#[derive(Clone, Copy, Debug, Default)]
pub struct Deadline(Option<Instant>);

impl Deadline {
    /// No limit.
    pub const NEVER: Self = Self(None);

    /// This long from now.
    pub fn after(limit: Duration) -> Self {
        Self(Instant::now().checked_add(limit))
    }

    /// Whether the time is up.
    pub fn has_passed(self) -> bool {
        crate::stop::checkpoint();
        self.0.is_some_and(|moment| Instant::now() >= moment)
    }
}
