//! Large values on the heap; and keeping large outputs from costing a page fault for every 4 kB, in every call.
//!
//! glibc returns a large block to the kernel when it is freed. But once a process has freed one,
//! glibc keeps blocks up to that size in its heap, and up to twice that size of free heap. So we
//! free one on purpose. It is never touched, and so costs no memory itself.

use crate::error::{Result, reserve};
use std::ops::{Deref, DerefMut};
use std::sync::atomic::{AtomicUsize, Ordering};

/// glibc ignores blocks above 32 MiB, counted with its own overhead.
const LARGEST: usize = (32 << 20) - (64 << 10);
/// It keeps smaller blocks than this anyway.
const SMALLEST: usize = 64 << 10;

/// Has glibc keep `bytes` of freed memory for the next call, as it does in any program that has
/// freed an array of that size. The process may then keep twice as much, and at most 64 MiB, for
/// each of glibc's arenas.
///
/// It does nothing if `PHENOMXHM_KEEP_PAGES` is 0, if a `MALLOC_` variable has fixed glibc's
/// thresholds, or for a size that it has seen before.
pub fn keep_pages(bytes: usize) {
    static KEPT: AtomicUsize = AtomicUsize::new(SMALLEST);
    let bytes = bytes.min(LARGEST);
    let is_new =
        bytes > KEPT.load(Ordering::Relaxed) && bytes > KEPT.fetch_max(bytes, Ordering::Relaxed);
    if is_new && std::env::var_os("PHENOMXHM_KEEP_PAGES").is_none_or(|setting| setting != "0") {
        drop(std::hint::black_box(reserve::<u8>(bytes)));
    }
}

/// One large value on the heap, so that a call fits into a small stack. Unlike a `Box`, it reports a lack of memory.
pub struct OnHeap<T>(Vec<T>);

impl<T> OnHeap<T> {
    /// Builds it in its place, which a `Result` around it would prevent.
    #[inline(never)]
    pub fn new(build: impl FnOnce() -> T) -> Result<Self> {
        let mut place = reserve(1)?;
        place.extend(std::iter::once_with(build));
        Ok(Self(place))
    }

    #[inline(never)]
    pub fn try_new(build: impl FnOnce() -> Result<T>) -> Result<Self> {
        let mut place = reserve(1)?;
        place.push(build()?);
        Ok(Self(place))
    }
}

impl<T> Deref for OnHeap<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0[0]
    }
}

impl<T> DerefMut for OnHeap<T> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.0[0]
    }
}
