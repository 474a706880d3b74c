//! Many binaries on one grid or sequence, on several threads.

use crate::error::reserve;
use crate::{Error, ErrorKind, Frequencies, Options, Result, Source, polarizations_into};
use num_complex::Complex64;
use rayon::prelude::*;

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
    let mut results = reserve(sources.len())?;
    if sources.is_empty() {
        return Ok(results);
    }
    let length = plus.len() / sources.len();
    if length == 0 || plus.len() != length * sources.len() || cross.len() != plus.len() {
        let requirement = "it and cross must hold one row of the same length for each source";
        return Err(Error::new(ErrorKind::Invalid, "plus", None, requirement));
    }
    let one = |((source, plus), cross): ((&Source, &mut [Complex64]), &mut [Complex64])| {
        polarizations_into(source, frequencies, options, plus, cross)
    };

    let threads = if threads == 0 {
        std::thread::available_parallelism().map_or(1, usize::from)
    } else {
        threads
    };
    let threads = threads.min(sources.len()).min(1024);
    let mut workers = reserve(threads)?;
    let builder = rayon::ThreadPoolBuilder::new().num_threads(threads).spawn_handler(|worker| {
        std::thread::Builder::new().spawn(|| worker.run()).map(|handle| workers.push(handle))
    });
    match (threads > 1).then(|| builder.build()) {
        Some(Ok(pool)) => {
            let rows = sources
                .par_iter()
                .zip(plus.par_chunks_mut(length))
                .zip(cross.par_chunks_mut(length));
            pool.install(|| rows.with_max_len(1).map(one).collect_into_vec(&mut results));
        }
        // Also where the system refuses threads, the caller's own does the work.
        _ => results.extend(
            sources.iter().zip(plus.chunks_mut(length)).zip(cross.chunks_mut(length)).map(one),
        ),
    }
    workers.into_iter().for_each(|worker| drop(worker.join()));
    Ok(results)
}
