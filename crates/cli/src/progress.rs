//! A progress bar for work that lasts over a second, on a terminal only.

use std::io::{self, IsTerminal, Write};
use std::sync::Mutex;
use std::thread;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

/// The bar of the work in hand. It is gone once something else is printed.
static BAR: Mutex<Option<ProgressBar>> = Mutex::new(None);

fn with_bar(action: impl FnOnce(&mut Option<ProgressBar>)) {
    if let Ok(mut bar) = BAR.lock() {
        action(&mut bar);
    }
}

/// Starts work of this many steps. The bar shows until the [`Progress`] is dropped.
pub fn start(steps: u64) -> Progress {
    if io::stderr().is_terminal() {
        let style = ProgressStyle::with_template("{spinner} [{bar:24}] {msg} ({elapsed})");
        let style = style.unwrap_or_else(|_| ProgressStyle::default_bar()).progress_chars("=> ");
        with_bar(|bar| {
            *bar = Some(
                ProgressBar::with_draw_target(Some(steps), ProgressDrawTarget::hidden())
                    .with_style(style),
            )
        });
        laguerre::exact::internal::watch(|name| {
            with_bar(|bar| bar.iter().for_each(|it| it.set_message(name)))
        });
        thread::spawn(|| {
            thread::sleep(Duration::from_secs(1));
            with_bar(|bar| {
                if let Some(bar) = bar {
                    bar.set_draw_target(ProgressDrawTarget::stderr());
                    bar.enable_steady_tick(Duration::from_millis(120));
                }
            });
        });
    }
    Progress { begun: 0 }
}

/// Prints a remark on standard error, above the bar.
pub fn interject(text: &str) {
    let print = || drop(writeln!(io::stderr(), "{text}"));
    with_bar(|bar| bar.as_ref().map_or_else(print, |bar| bar.suspend(print)));
}

/// Takes the bar off the screen for good.
pub fn hide() {
    with_bar(|bar| bar.take().iter().for_each(ProgressBar::finish_and_clear));
}

/// Work in hand.
pub struct Progress {
    begun: u64,
}

impl Progress {
    /// Begins the next step.
    pub fn step(&mut self, name: &'static str) {
        with_bar(|bar| {
            if let Some(bar) = bar {
                bar.set_position(self.begun);
                bar.set_message(name);
            }
        });
        self.begun += 1;
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        hide();
    }
}
