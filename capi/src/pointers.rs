//! From the caller's pointers to references.

use crate::status::{Failure, PHENOMXHM_EFAULT, PHENOMXHM_EINVAL, PHENOMXHM_ENOMEM, Result};

fn null(name: &'static str) -> Failure {
    Failure::new(PHENOMXHM_EFAULT, name, "must not be NULL")
}

fn check<T>(name: &'static str, pointer: *const T, length: usize) -> Result<()> {
    if length > isize::MAX as usize / size_of::<T>() {
        return Err(Failure::new(PHENOMXHM_ENOMEM, name, "is longer than memory"));
    }
    if pointer.is_null() { Err(null(name)) } else { Ok(()) }
}

pub unsafe fn input<'a, T>(name: &'static str, pointer: *const T) -> Result<&'a T> {
    unsafe { pointer.as_ref() }.ok_or_else(|| null(name))
}

pub unsafe fn output<'a, T>(name: &'static str, pointer: *mut T) -> Result<&'a mut T> {
    unsafe { pointer.as_mut() }.ok_or_else(|| null(name))
}

/// An empty array may be NULL.
pub unsafe fn inputs<'a, T>(
    name: &'static str,
    pointer: *const T,
    length: usize,
) -> Result<&'a [T]> {
    if length == 0 {
        return Ok(&[]);
    }
    check(name, pointer, length)?;
    Ok(unsafe { std::slice::from_raw_parts(pointer, length) })
}

/// The memory may be fresh from `malloc`: the core writes its outputs before it reads them.
pub unsafe fn outputs<'a, T>(
    name: &'static str,
    pointer: *mut T,
    length: usize,
) -> Result<&'a mut [T]> {
    if length == 0 {
        return Ok(&mut []);
    }
    check(name, pointer, length)?;
    Ok(unsafe { std::slice::from_raw_parts_mut(pointer, length) })
}

/// Refuses two arrays, each a pointer and a length, that share memory.
pub fn apart<A, B>(name: &'static str, a: (*const A, usize), b: (*const B, usize)) -> Result<()> {
    let a_end = a.0.addr().saturating_add(a.1.saturating_mul(size_of::<A>()));
    let b_end = b.0.addr().saturating_add(b.1.saturating_mul(size_of::<B>()));
    if !a.0.is_null() && !b.0.is_null() && a.0.addr() < b_end && b.0.addr() < a_end {
        return Err(Failure::new(PHENOMXHM_EINVAL, name, "must not overlap another argument"));
    }
    Ok(())
}

/// Room for `length` values from `malloc`, not initialised.
pub fn allocate<T>(length: usize) -> Result<*mut T> {
    // SAFETY: malloc takes any size.
    let pointer = unsafe { libc::malloc(length.saturating_mul(size_of::<T>())) };
    if pointer.is_null() {
        Err(Failure::new(PHENOMXHM_ENOMEM, "length", "out of memory"))
    } else {
        Ok(pointer.cast())
    }
}

/// An empty vector with room for as many values as the argument `name` says.
pub fn reserve<T>(name: &'static str, capacity: usize) -> Result<Vec<T>> {
    let mut vector = Vec::new();
    vector
        .try_reserve_exact(capacity)
        .map_err(|_| Failure::new(PHENOMXHM_ENOMEM, name, "out of memory"))?;
    Ok(vector)
}
