//! The inverse Fourier transform, with the plans of the last few lengths.

use crate::error::{Result, reserve};
use num_complex::Complex64;
use rustfft::{Fft, FftPlanner};
use std::sync::{Arc, Mutex};

/// A plan takes longer to make than to run, and holds about 16 bytes a sample. These many are kept,
/// of up to this length.
const KEPT: usize = 4;
const LONGEST_KEPT: usize = 1 << 22;

pub type Transform = Arc<dyn Fft<f64>>;

/// The transform xⱼ = Σₖ Xₖ exp(2πi jk/`length`).
pub fn inverse_transform(length: usize) -> Result<Transform> {
    // The latest comes last. No thread waits for the lock, which a fork could have left held.
    static PLANS: Mutex<Vec<Transform>> = Mutex::new(Vec::new());
    if let Ok(mut plans) = PLANS.try_lock()
        && let Some(i) = plans.iter().position(|plan| plan.len() == length)
    {
        plans[i..].rotate_left(1);
        return Ok(plans[plans.len() - 1].clone());
    }
    // The planner aborts if it cannot allocate its tables, so first see that there is room. For a
    // length with a prime factor above 11 it builds, and runs, a transform of up to four times that.
    let without = |rest: usize, prime: usize| {
        (0..usize::BITS).fold(rest, |rest, _| if rest % prime == 0 { rest / prime } else { rest })
    };
    let tables = if [2, 3, 5, 7, 11].into_iter().fold(length, without) == 1 { 2 } else { 24 };
    drop(std::hint::black_box(reserve::<Complex64>(tables * length + (1 << 16))?));
    let plan = FftPlanner::new().plan_fft_inverse(length);
    if length <= LONGEST_KEPT
        && let Ok(mut plans) = PLANS.try_lock()
    {
        if plans.len() == KEPT {
            plans.remove(0);
        }
        plans.push(plan.clone());
    }
    Ok(plan)
}
