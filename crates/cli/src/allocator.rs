//! The program's allocator. It is the only unsafe code here, since no safe interface does either job.
//!
//! - A failed allocation aborts a Rust program. Here it ends the command with `too-large`.
//! - On Linux, large blocks are mapped apart, in huge pages. A large mesh then needs far fewer page
//!   faults and address lookups (`docs/benchmarks.md`), and freed memory goes back at once.

#![expect(unsafe_code, reason = "an allocator cannot be written without it")]

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::OnceLock;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicPtr};

use laguerre::exact::internal::{Shortage, room_for};
use laguerre::{Cause, Error};

/// What is set aside, so that the error can still be put into words.
const RESERVE: Layout = Layout::new::<[u8; 1 << 20]>();

static ENDING: OnceLock<Box<dyn Fn(Error) + Send + Sync>> = OnceLock::new();
static SET_ASIDE: AtomicPtr<u8> = AtomicPtr::new(std::ptr::null_mut());
static HAS_FAILED: AtomicBool = AtomicBool::new(false);

/// The system's allocator, but for large blocks and failures.
pub struct Allocator;

/// Has `ending` end the process if memory cannot be had. Without this, callers see the failure.
pub fn on_failure(ending: impl Fn(Error) + Send + Sync + 'static) {
    if ENDING.set(Box::new(ending)).is_ok() {
        // SAFETY: the size is not zero.
        SET_ASIDE.store(unsafe { System.alloc(RESERVE) }, Relaxed);
        #[cfg(all(target_os = "linux", target_env = "gnu"))]
        fit_arenas_to_the_cap();
    }
}

/// glibc reserves 64 MB of addresses for each thread's arena. Under `ulimit -v` they crowd out the
/// mesh, and a thread that is refused one makes system calls for every small block.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
fn fit_arenas_to_the_cap() {
    if let Some(cap) = rustix::process::getrlimit(rustix::process::Resource::As).current {
        // SAFETY: it sets one number, before this program starts a thread.
        unsafe { libc::mallopt(libc::M_ARENA_MAX, (cap >> 30).clamp(1, 1024) as libc::c_int) };
    }
}

/// The block from `allocate`, which takes this many more bytes.
#[inline]
fn granted(more: usize, allocate: impl FnOnce() -> *mut u8) -> *mut u8 {
    if more >= pages::SIZE && ENDING.get().is_some() {
        room_for(more as u64).unwrap_or_else(|shortage| fail(more, Some(shortage)));
    }
    let block = allocate();
    if block.is_null() {
        fail(more, None);
    }
    block
}

#[cold]
fn fail(more: usize, shortage: Option<Shortage>) {
    let Some(ending) = ENDING.get() else { return };
    if HAS_FAILED.swap(true, Relaxed) {
        // Another thread is ending the process. If it is this one, nothing more can be said.
        std::thread::sleep(std::time::Duration::from_secs(2));
        std::process::exit(crate::outcome::Exit::BadInput as i32);
    }
    let reserve = SET_ASIDE.swap(std::ptr::null_mut(), Relaxed);
    if !reserve.is_null() {
        // SAFETY: it came from `System` with this layout, and the swap gives it out once.
        unsafe { System.dealloc(reserve, RESERVE) };
    }
    ending(match shortage.or_else(|| Shortage::after_failure(more as u64)) {
        Some(shortage) => shortage.into(),
        None => Cause::OutOfMemory
            .error(format!("it needs {more} more bytes of memory than can be had")),
    });
}

// SAFETY: a block's layout alone says whether it is mapped or the system's, so each goes back to where
// it came from. Nothing here unwinds: `fail` returns, or ends the process.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        granted(layout.size(), || match pages::suits(layout) {
            true => pages::map(layout.size()),
            // SAFETY: the caller's promises are passed on, here and below.
            false => unsafe { System.alloc(layout) },
        })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        granted(layout.size(), || match pages::suits(layout) {
            true => pages::map(layout.size()),
            false => unsafe { System.alloc_zeroed(layout) },
        })
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        match pages::suits(layout) {
            true => unsafe { pages::unmap(block, layout.size()) },
            false => unsafe { System.dealloc(block, layout) },
        }
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, old: Layout, size: usize) -> *mut u8 {
        let new = unsafe { Layout::from_size_align_unchecked(size, old.align()) };
        let more = size.saturating_sub(old.size());
        match [old, new].map(pages::suits) {
            [false, false] => granted(more, || unsafe { System.realloc(block, old, size) }),
            [true, true] => granted(more, || unsafe { pages::remap(block, old.size(), size) }),
            _ => unsafe {
                let moved = self.alloc(new);
                if !moved.is_null() {
                    moved.copy_from_nonoverlapping(block, size.min(old.size()));
                    self.dealloc(block, old);
                }
                moved
            },
        }
    }
}

#[cfg(target_os = "linux")]
mod pages {
    use std::alloc::Layout;
    use std::ptr::null_mut;

    use rustix::mm::{self, Advice, MapFlags, MremapFlags, ProtFlags};

    /// That of a huge page. Linux aligns a mapping to it if the length is a multiple.
    pub const SIZE: usize = 2 << 20;

    #[inline]
    pub fn suits(layout: Layout) -> bool {
        layout.size() >= SIZE && layout.align() <= 4096
    }

    /// Zeroed memory, or null.
    pub fn map(size: usize) -> *mut u8 {
        let (length, access) = (size.next_multiple_of(SIZE), ProtFlags::READ | ProtFlags::WRITE);
        // SAFETY: a new mapping at no fixed place disturbs nothing, and the advice changes no byte.
        unsafe {
            let Ok(block) = mm::mmap_anonymous(null_mut(), length, access, MapFlags::PRIVATE)
            else {
                return null_mut();
            };
            let _ = mm::madvise(block, length, Advice::LinuxHugepage);
            block.cast()
        }
    }

    /// The block must be from this module, with the size `old`.
    pub unsafe fn remap(block: *mut u8, old: usize, new: usize) -> *mut u8 {
        let [old, new] = [old, new].map(|size| size.next_multiple_of(SIZE));
        unsafe { mm::mremap(block.cast(), old, new, MremapFlags::MAYMOVE) }
            .map_or(null_mut(), <*mut _>::cast)
    }

    /// The block must be from this module, with this size.
    pub unsafe fn unmap(block: *mut u8, size: usize) {
        let _ = unsafe { mm::munmap(block.cast(), size.next_multiple_of(SIZE)) };
    }
}

/// Elsewhere every block is the system's.
#[cfg(not(target_os = "linux"))]
mod pages {
    pub const SIZE: usize = usize::MAX;

    pub fn suits(_: std::alloc::Layout) -> bool {
        false
    }

    pub fn map(_: usize) -> *mut u8 {
        std::ptr::null_mut()
    }

    pub unsafe fn remap(_: *mut u8, _: usize, _: usize) -> *mut u8 {
        std::ptr::null_mut()
    }

    pub unsafe fn unmap(_: *mut u8, _: usize) {}
}
