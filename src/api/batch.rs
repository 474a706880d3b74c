//! Many binaries on one grid or sequence, on several threads.

use crate::error::{Error, ErrorKind, Result, reserve};
use crate::request::frequencies::Frequencies;
use crate::request::interface::System;
use crate::request::options::Options;
use crate::request::source::Source;
use num_complex::Complex64;
use std::sync::Mutex;

/// The polarizations of each source, into equal rows of `plus` and `cross`, with a result for each.
/// The rows of a source that is refused are untouched, and the others are unaffected.
///
/// `threads` = 0 means one for each CPU. The samples do not depend on it. The threads end with the
/// call, so the process may fork afterwards.
pub fn batch_into(
    sources: &[Source],
    frequencies: Frequencies,
    options: &Options,
    threads: usize,
    plus: &mut [Complex64],
    cross: &mut [Complex64],
) -> Result<Vec<Result<()>>> {
    batch_while(sources, frequencies, options, threads, plus, cross, || true)
}

/// [`batch_into`], which asks `proceed` on the caller's thread before each source that this thread
/// takes. Once that is false the batch ends early, with results only for the first sources.
///
/// It also takes [`System`]s, which have in-plane spins.
pub fn batch_while(
    sources: &[impl Into<System> + Copy + Sync],
    frequencies: Frequencies,
    options: &Options,
    threads: usize,
    plus: &mut [Complex64],
    cross: &mut [Complex64],
    proceed: impl FnMut() -> bool,
) -> Result<Vec<Result<()>>> {
    for_each_row(sources, threads, [plus, cross], proceed, |source, plus, cross| {
        (*source).into().polarizations_into(frequencies, options, plus, cross)
    })
}

/// The length of the `rows` into which both buffers divide.
pub(crate) fn row_length(rows: usize, plus: &[Complex64], cross: &[Complex64]) -> Result<usize> {
    let length = plus.len().checked_div(rows).unwrap_or(0);
    let requirement =
        "it and cross must hold one row of the same length for each source or derivative";
    (length > 0 && plus.len() == length * rows && cross.len() == plus.len())
        .then_some(length)
        .ok_or(Error::new(ErrorKind::Invalid, "plus", None, requirement))
}

/// Has each of `sources` `fill` its equal share of the buffers, on `threads` threads, while `proceed` holds on the
/// caller's. It returns the results of those that it reached.
pub(crate) fn for_each_row<T: Sync>(
    sources: &[T],
    threads: usize,
    [plus, cross]: [&mut [Complex64]; 2],
    proceed: impl FnMut() -> bool,
    fill: impl Fn(&T, &mut [Complex64], &mut [Complex64]) -> Result<()> + Sync,
) -> Result<Vec<Result<()>>> {
    let mut results = reserve(sources.len())?;
    if sources.is_empty() {
        return Ok(results);
    }
    let length = row_length(sources.len(), plus, cross)?;
    results.resize(sources.len(), Ok(()));
    let rows = plus.chunks_mut(length).zip(cross.chunks_mut(length));
    let jobs = sources.iter().zip(rows).zip(&mut results);
    let done = work_through(jobs, threads, proceed, |((source, (plus, cross)), result)| {
        *result = fill(source, plus, cross);
    });
    results.truncate(done);
    Ok(results)
}

/// Does `jobs` on `threads` threads, while `proceed` holds on the caller's. Returns how many it did.
pub(crate) fn work_through<Job>(
    jobs: impl ExactSizeIterator<Item = Job> + Send,
    threads: usize,
    mut proceed: impl FnMut() -> bool,
    work: impl Fn(Job) + Sync,
) -> usize {
    let (count, queue) = (jobs.len(), Mutex::new(jobs));
    let take = || queue.lock().ok()?.next();
    let do_one = || take().map(&work);
    let mut left_out = 0;
    let lead = || {
        while proceed() && do_one().is_some() {}
        left_out = queue.lock().map_or(0, |mut queue| queue.by_ref().count());
    };
    on_threads(threads, count.max(1), lead, || while do_one().is_some() {});
    count - left_out
}

/// How many of the `wanted` threads the address space has room for. glibc aborts if a new thread has a
/// stack, but no room for its thread-local data.
fn room_for(wanted: usize) -> usize {
    // A thread's stack, and what glibc maps to make its heap. Such a block cannot come from the 64 MiB
    // that another thread's heap already holds, and is never touched.
    const ROOM: usize = 132 << 20;
    let Ok(mut blocks) = reserve(wanted) else { return 0 };
    blocks.extend((0..wanted).map_while(|_| reserve::<u8>(ROOM).ok()));
    std::hint::black_box(blocks).len()
}

/// Runs `lead` on the caller's thread and `help` on helpers, `threads` in all but at most `useful`.
/// Where the system refuses threads, the caller's works alone.
fn on_threads(threads: usize, useful: usize, lead: impl FnOnce(), help: impl Fn() + Sync) {
    let cpus = || std::thread::available_parallelism().map_or(1, usize::from);
    let count = room_for(if threads == 0 { cpus() } else { threads }.min(useful).min(1024) - 1);
    let Some(mut helpers) = reserve(count).ok().filter(|_| count > 0) else {
        return lead();
    };
    let builder = rayon::ThreadPoolBuilder::new().num_threads(count).spawn_handler(|helper| {
        std::thread::Builder::new().spawn(|| helper.run()).map(|handle| helpers.push(handle))
    });
    match builder.build() {
        Ok(pool) => pool.in_place_scope(|scope| {
            scope.spawn_broadcast(|_, _| help());
            lead();
        }),
        _ => lead(),
    }
    helpers.into_iter().for_each(|helper| drop(helper.join()));
}
