//! Page faults. An allocator hands out large outputs as fresh pages, and faulting them in one at a
//! time can take longer than the waveform does.

/// Below this many bytes, asking costs more than it saves.
const WORTHWHILE: usize = 1 << 17;

/// Has the kernel map `buffer` in one go, if it is not in memory yet. Its contents do not change.
pub fn prepare<T>(buffer: &mut [T]) {
    if size_of_val(buffer) < WORTHWHILE {
        return;
    }
    #[cfg(target_os = "linux")]
    // SAFETY: both calls get whole pages within `buffer`. If they fail, as the second does before
    // Linux 5.14, the pages come in by faults.
    unsafe {
        let (page, range) = (libc::sysconf(libc::_SC_PAGESIZE) as usize, buffer.as_mut_ptr_range());
        let start = range.start.map_addr(|address| address.next_multiple_of(page));
        let length = (range.end.addr() / page * page).saturating_sub(start.addr());
        let mut resident = 1;
        if length > 0 {
            libc::mincore(start.byte_add(length - page).cast(), page, &mut resident);
        }
        if resident & 1 == 0 {
            libc::madvise(start.cast(), length, libc::MADV_POPULATE_WRITE);
        }
    }
}
