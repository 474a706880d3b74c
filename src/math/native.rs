//! What x86-64 does well, and the portable vectors have no name for.

use fearless_simd::prelude::*;

/// The number of a lane, as the numbers of its two halves: AVX2 can move only those.
pub type Place = [u32; 2];

pub const fn place(lane: usize) -> Place {
    [2 * lane as u32, 2 * lane as u32 + 1]
}

/// `values[places[0]], values[places[1]], …`. Both are as long as the vector.
#[inline(always)]
pub fn permute<S: Simd>(simd: S, values: &[f64], places: &[Place]) -> S::f64s {
    #[cfg(target_arch = "x86_64")]
    {
        use fearless_simd::{Level, f32x8, f32x16, kernel, u32x8, u32x16};
        use std::arch::x86_64::{_mm256_permutevar8x32_ps, _mm512_permutexvar_ps};

        kernel!(
            #[inline(always)]
            fn wide(simd: Avx512, halves: &[f32], order: &[u32]) -> [f32; 16] {
                let (halves, order) =
                    (f32x16::from_slice(simd, halves), u32x16::from_slice(simd, order));
                f32x16::simd_from(simd, _mm512_permutexvar_ps(order.into(), halves.into())).into()
            }
        );
        kernel!(
            #[inline(always)]
            fn narrow(simd: Avx2, halves: &[f32], order: &[u32]) -> [f32; 8] {
                let (halves, order) =
                    (f32x8::from_slice(simd, halves), u32x8::from_slice(simd, order));
                f32x8::simd_from(simd, _mm256_permutevar8x32_ps(halves.into(), order.into())).into()
            }
        );
        let (halves, order) = (bytemuck::cast_slice(values), places.as_flattened());
        match simd.level() {
            Level::Avx512(level) => {
                return S::f32s::from_slice(simd, &wide(level, halves, order)).bitcast();
            }
            Level::Avx2(level) => {
                return S::f32s::from_slice(simd, &narrow(level, halves, order)).bitcast();
            }
            _ => {}
        }
    }
    S::f64s::from_fn(simd, |lane| values[places[lane][0] as usize / 2])
}

/// Stores `a[0], b[0], a[1], b[1], …`. For AVX2 it is spelled out by halves of a register: from the
/// portable form the compiler makes four slow permutations.
#[inline(always)]
pub fn store_interleaved<S: Simd>(simd: S, a: S::f64s, b: S::f64s, to: &mut [f64]) {
    #[cfg(target_arch = "x86_64")]
    if let fearless_simd::Level::Avx2(level) = simd.level() {
        use fearless_simd::{f64x4, kernel};
        use std::arch::x86_64::{_mm256_unpackhi_pd, _mm256_unpacklo_pd};

        kernel!(
            #[inline(always)]
            fn by_halves(simd: Avx2, a: &[f64], b: &[f64], to: &mut [f64]) {
                let (a, b) = (f64x4::from_slice(simd, a).into(), f64x4::from_slice(simd, b).into());
                let (first, third) = f64x4::simd_from(simd, _mm256_unpacklo_pd(a, b)).split();
                let (second, fourth) = f64x4::simd_from(simd, _mm256_unpackhi_pd(a, b)).split();
                for (k, pair) in [first, second, third, fourth].into_iter().enumerate() {
                    pair.store_slice(&mut to[2 * k..][..2]);
                }
            }
        );
        return by_halves(level, a.as_slice(), b.as_slice(), to);
    }
    let ((low, high), (first, second)) = (a.interleave(b), to.split_at_mut(S::f64s::LEN));
    low.store_slice(first);
    high.store_slice(second);
}

#[inline(always)]
pub fn prefetch<S: Simd>(simd: S, address: *const f64) {
    #[cfg(target_arch = "x86_64")]
    if let Some(level) = simd.level().as_avx2() {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        fearless_simd::kernel!(
            #[inline(always)]
            fn line(_simd: Avx2, address: *const f64) {
                _mm_prefetch::<_MM_HINT_T0>(address.cast());
            }
        );
        line(level, address);
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = (simd, address);
}
