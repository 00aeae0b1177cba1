//! The choice between the kernel alone and the kernel with its shortcuts.

use crate::fast::Fast;
use crate::kernel::{NoShortcuts, Shortcuts};

/// Which code checks a certificate. Both accept the same ones, but for a bound that is met to
/// within the rounding of fixed point, about `2^-59` rad.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// The kernel, with shortcuts for the steps that a large mesh repeats millions of times.
    #[default]
    Fast,
    /// The kernel alone, in long integers. It is slower, and there is less code to trust.
    Kernel,
}

impl Engine {
    pub(crate) fn shortcuts(self) -> &'static dyn Shortcuts {
        match self {
            Self::Fast => &Fast,
            Self::Kernel => &NoShortcuts,
        }
    }
}
