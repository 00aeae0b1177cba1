//! Whether memory can be had, asked before it is taken.
//!
//! Linux grants more than it has, and kills the process that then uses it. So its own accounts are
//! read: the free memory and swap, and the limits of the process and of its control group.

use std::cell::Cell;
use std::fs::read_to_string;

/// Less than this is not worth the look.
const TRIFLE: u64 = 32 << 20;

thread_local! {
    static LAST: Cell<Option<Shortage>> = const { Cell::new(None) };
}

/// Memory that cannot be had, in bytes. Both amounts count what the process holds already.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("it needs at least {} of memory, and only {} can be had", amount(*.needed), amount(*.available))]
pub struct Shortage {
    /// The least that would do.
    pub needed: u64,
    /// The most that there is.
    pub available: u64,
}

impl Shortage {
    /// The amounts behind the system's refusal of this many bytes, if it has a limit that is known.
    pub fn after_failure(bytes: u64) -> Option<Self> {
        let (held, free) = accounts(read).into_iter().min_by_key(|it| it.1)?;
        // The limit may leave room for the bytes, but not for the block that they would come in.
        Some(Self { needed: held + bytes.max(free + 1_000_000), available: held + free })
    }
}

fn read(path: &str) -> Option<String> {
    read_to_string(path).ok()
}

fn amount(bytes: u64) -> String {
    match bytes as f64 / 1e6 {
        megabytes if megabytes < 10_000.0 => format!("{megabytes:.0} MB"),
        megabytes => format!("{:.1} GB", megabytes / 1e3),
    }
}

/// Whether this many more bytes can be had, as far as the system says.
pub fn room_for(bytes: u64) -> Result<(), Shortage> {
    let accounts = (bytes >= TRIFLE).then(|| accounts(read));
    let lacking = accounts.into_iter().flatten().find(|&(_, free)| free < bytes);
    let Some((held, free)) = lacking else { return Ok(()) };
    let shortage = Shortage { needed: held.saturating_add(bytes), available: held + free };
    LAST.set(Some(shortage));
    Err(shortage)
}

/// The last refusal of [`room_for`] on this thread, once. It tells why a search gave up.
pub fn take_shortage() -> Option<Shortage> {
    LAST.take()
}

/// For each limit that is known: how much of it the process holds, and how much is free.
fn accounts(read: impl Fn(&str) -> Option<String>) -> Vec<(u64, u64)> {
    let text = |path: &str| read(path).unwrap_or_default();
    let (status, limits, machine) =
        (text("/proc/self/status"), text("/proc/self/limits"), text("/proc/meminfo"));
    let kilobytes = |text: &str, key| Some(number_after(text, key)? << 10);
    let limited = |limit, key| {
        let held = kilobytes(&status, key)?;
        Some((held, number_after(&limits, limit)?.saturating_sub(held)))
    };
    let swap = kilobytes(&machine, "SwapFree:").unwrap_or(0);
    let groups = text("/proc/self/cgroup");
    let group = groups.lines().find_map(|line| line.strip_prefix("0::")).unwrap_or("/");
    // A job scheduler sets its limit on a group above that of the process.
    let in_groups = std::path::Path::new(group).ancestors().filter_map(|group| {
        let file = |name| text(&format!("/sys/fs/cgroup{}/memory.{name}", group.display()));
        let limit = number_after(&file("max"), "")?;
        Some(limit.saturating_sub(number_after(&file("stat"), "anon ")?))
    });
    let resident = kilobytes(&status, "VmRSS:").unwrap_or(0);
    let free = kilobytes(&machine, "MemAvailable:").into_iter().chain(in_groups).min();
    let physical = free.map(|free| (resident, free + swap));
    [limited("Max address space", "VmSize:"), limited("Max data size", "VmData:"), physical]
        .into_iter()
        .flatten()
        .collect()
}

fn number_after(text: &str, key: &str) -> Option<u64> {
    text.lines().find_map(|line| line.strip_prefix(key))?.split_whitespace().next()?.parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tightest_group_and_the_limits_of_the_process_count() {
        let files = [
            ("/proc/self/status", "VmSize:\t 300 kB\nVmRSS:\t 100 kB\nVmData:\t 200 kB\n"),
            ("/proc/self/limits", "Max data size unlimited\nMax address space 1024000 unlimited"),
            ("/proc/meminfo", "MemAvailable:  9000 kB\nSwapFree:  1 kB\n"),
            ("/proc/self/cgroup", "0::/job/step\n"),
            ("/sys/fs/cgroup/job/step/memory.max", "max\n"),
            ("/sys/fs/cgroup/job/memory.max", "500000\n"),
            ("/sys/fs/cgroup/job/memory.stat", "anon 200000\nanon_thp 7\nfile 290000\n"),
        ];
        let read = |path: &str| files.iter().find(|it| it.0 == path).map(|it| it.1.to_owned());
        assert_eq!(accounts(read), [(300 << 10, 700 << 10), (100 << 10, 301_024)]);
        assert_eq!(accounts(|_| None), []);
    }
}
