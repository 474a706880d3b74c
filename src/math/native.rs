//! The operations that each instruction set spells in its own way.

use bytemuck::Pod;
use pulp::Simd;

/// The number of a lane, as the numbers of its two halves: AVX2 can move only those.
pub type Place = [u32; 2];

pub const fn place(lane: usize) -> Place {
    [2 * lane as u32, 2 * lane as u32 + 1]
}

/// An instruction set. [`Lanes`](crate::math::lanes::Lanes) says what these do; slices hold just what is read or written.
pub trait Native: Simd {
    /// The bits of `f64s`, aligned to their size as that type is not.
    type Register: Pod;

    fn shift_left(self, a: Self::u64s, bits: u32) -> Self::u64s;
    fn shift_right(self, a: Self::u64s, bits: u32) -> Self::u64s;
    fn pick(self, a: Self::f64s, places: &[Place]) -> Self::f64s;
    fn reversed(self, a: Self::f64s) -> Self::f64s;
    fn store_interleaved(self, a: Self::f64s, b: Self::f64s, to: &mut [f64]);
    #[inline(always)]
    fn prefetch(self, _address: *const f64) {}
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use super::{Native, Place};
    use bytemuck::{cast, cast_slice, pod_read_unaligned};
    use pulp::x86::{V3, V4};
    use pulp::{f64x4, f64x8, u64x2, u64x4, u64x8};
    use std::arch::x86_64::{__m256d, __m512d, _MM_HINT_T0};

    impl Native for V3 {
        type Register = __m256d;

        #[inline(always)]
        fn shift_left(self, a: u64x4, bits: u32) -> u64x4 {
            self.shl_u64x4(a, u64x2(bits.into(), 0))
        }
        #[inline(always)]
        fn shift_right(self, a: u64x4, bits: u32) -> u64x4 {
            self.shr_u64x4(a, u64x2(bits.into(), 0))
        }
        #[inline(always)]
        fn pick(self, a: f64x4, places: &[Place]) -> f64x4 {
            let order = pod_read_unaligned(cast_slice(places));
            cast(self.avx2._mm256_permutevar8x32_ps(cast(a), order))
        }
        #[inline(always)]
        fn reversed(self, a: f64x4) -> f64x4 {
            cast(self.avx2._mm256_permute4x64_pd::<0b00_01_10_11>(cast(a)))
        }
        /// By halves of a register, since a permutation across them is slow.
        #[inline(always)]
        fn store_interleaved(self, a: f64x4, b: f64x4, to: &mut [f64]) {
            let (a, b) = (cast(a), cast(b));
            let [first, third]: [[f64; 2]; 2] = cast(self.avx._mm256_unpacklo_pd(a, b));
            let [second, fourth]: [[f64; 2]; 2] = cast(self.avx._mm256_unpackhi_pd(a, b));
            to.copy_from_slice([first, second, third, fourth].as_flattened());
        }
        #[inline(always)]
        fn prefetch(self, address: *const f64) {
            self.sse._mm_prefetch::<_MM_HINT_T0>(address.cast());
        }
    }

    impl Native for V4 {
        type Register = __m512d;

        #[inline(always)]
        fn shift_left(self, a: u64x8, bits: u32) -> u64x8 {
            self.shl_u64x8(a, u64x2(bits.into(), 0))
        }
        #[inline(always)]
        fn shift_right(self, a: u64x8, bits: u32) -> u64x8 {
            self.shr_u64x8(a, u64x2(bits.into(), 0))
        }
        #[inline(always)]
        fn pick(self, a: f64x8, places: &[Place]) -> f64x8 {
            let order = pod_read_unaligned(cast_slice(places));
            cast(self.avx512f._mm512_permutexvar_ps(order, cast(a)))
        }
        #[inline(always)]
        fn reversed(self, a: f64x8) -> f64x8 {
            cast(self.avx512f._mm512_permutexvar_pd(cast(u64x8(7, 6, 5, 4, 3, 2, 1, 0)), cast(a)))
        }
        #[inline(always)]
        fn store_interleaved(self, a: f64x8, b: f64x8, to: &mut [f64]) {
            let orders = [u64x8(0, 8, 1, 9, 2, 10, 3, 11), u64x8(4, 12, 5, 13, 6, 14, 7, 15)];
            for (half, order) in to.as_chunks_mut::<8>().0.iter_mut().zip(orders) {
                *half = cast(self.avx512f._mm512_permutex2var_pd(cast(a), cast(order), cast(b)));
            }
        }
        #[inline(always)]
        fn prefetch(self, address: *const f64) {
            self.sse._mm_prefetch::<_MM_HINT_T0>(address.cast());
        }
    }
}

#[cfg(target_arch = "aarch64")]
mod arm {
    use super::{Native, Place};
    use pulp::aarch64::Neon;
    use pulp::{f64x2, u64x2};
    use std::arch::aarch64::float64x2_t;

    impl Native for Neon {
        type Register = float64x2_t;

        #[inline(always)]
        fn shift_left(self, a: u64x2, bits: u32) -> u64x2 {
            self.shl_dyn_u64x2(a, self.splat_i64x2(bits.into()))
        }
        #[inline(always)]
        fn shift_right(self, a: u64x2, bits: u32) -> u64x2 {
            self.shl_dyn_u64x2(a, self.splat_i64x2(-i64::from(bits)))
        }
        #[inline(always)]
        fn pick(self, a: f64x2, places: &[Place]) -> f64x2 {
            let lanes = [a.0, a.1];
            f64x2(lanes[places[0][0] as usize / 2], lanes[places[1][0] as usize / 2])
        }
        #[inline(always)]
        fn reversed(self, a: f64x2) -> f64x2 {
            f64x2(a.1, a.0)
        }
        #[inline(always)]
        fn store_interleaved(self, a: f64x2, b: f64x2, to: &mut [f64]) {
            to.copy_from_slice(&[a.0, b.0, a.1, b.1]);
        }
    }
}
