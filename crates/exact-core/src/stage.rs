//! The names of long steps, for a program that shows its progress.

use std::sync::OnceLock;

static WATCHER: OnceLock<fn(&'static str)> = OnceLock::new();

/// Has `watcher` told of each step from now on. Only the first call counts.
pub fn watch(watcher: fn(&'static str)) {
    let _ = WATCHER.set(watcher);
}

/// Says that a step begins.
pub fn begin(name: &'static str) {
    WATCHER.get().inspect(|watcher| watcher(name));
}
