//! One hardware register of doubles.

use crate::math::arithmetic::Arithmetic;
use crate::math::lanes::Lanes;
use crate::math::native::{Native, Place};
use bytemuck::{Pod, Zeroable, bytes_of, cast, cast_slice, cast_slice_mut, pod_read_unaligned};
use std::ops::{Add, Div, Mul, Neg, Sub};

/// The proof that the CPU has an instruction set, and a register of it.
#[derive(Clone, Copy)]
pub struct Vector<S: Native>(S, S::Register);

impl<S: Native> Vector<S> {
    #[inline(always)]
    pub fn zero(simd: S) -> Self {
        Self(simd, Zeroable::zeroed())
    }
    #[inline(always)]
    fn doubles(self) -> S::f64s {
        cast(self.1)
    }
    #[inline(always)]
    fn bits(self) -> S::u64s {
        cast(self.1)
    }
    /// The vector of these doubles or bits.
    #[inline(always)]
    fn with(self, lanes: impl Pod) -> Self {
        Self(self.0, cast(lanes))
    }
}

macro_rules! operators {
    ($($operator:ident $method:ident $native:ident),*) => {$(
        impl<S: Native> $operator for Vector<S> {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                self.with(self.0.$native(self.doubles(), other.doubles()))
            }
        }
    )*};
}
operators!(Add add add_f64s, Sub sub sub_f64s, Mul mul mul_f64s, Div div div_f64s);

impl<S: Native> Neg for Vector<S> {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        self.with(self.0.neg_f64s(self.doubles()))
    }
}

impl<S: Native> Arithmetic for Vector<S> {
    #[inline(always)]
    fn splat(self, c: f64) -> Self {
        self.with(self.0.splat_f64s(c))
    }
    #[inline(always)]
    fn fma(self, a: Self, b: Self) -> Self {
        self.with(self.0.mul_add_f64s(self.doubles(), a.doubles(), b.doubles()))
    }
    #[inline(always)]
    fn sqrt(self) -> Self {
        self.with(self.0.sqrt_f64s(self.doubles()))
    }
}

impl<S: Native> Lanes for Vector<S> {
    const LEN: usize = S::F64_LANES;

    #[inline(always)]
    fn load(self, from: &[f64]) -> Self {
        Self(self.0, pod_read_unaligned(cast_slice(&from[..Self::LEN])))
    }
    #[inline(always)]
    fn pick(self, from: &[f64], places: &[Place]) -> Self {
        self.with(self.0.pick(self.load(from).doubles(), &places[..Self::LEN]))
    }
    #[inline(always)]
    fn prefetch(self, address: *const f64) {
        self.0.prefetch(address);
    }
    #[inline(always)]
    fn store(self, to: &mut [f64]) {
        cast_slice_mut(&mut to[..Self::LEN]).copy_from_slice(bytes_of(&self.1));
    }
    #[inline(always)]
    fn store_interleaved(self, other: Self, to: &mut [f64]) {
        self.0.store_interleaved(self.doubles(), other.doubles(), &mut to[..2 * Self::LEN]);
    }
    #[inline(always)]
    fn reversed(self) -> Self {
        self.with(self.0.reversed(self.doubles()))
    }
    #[inline(always)]
    fn if_less(self, limit: Self, then: Self, otherwise: Self) -> Self {
        let is_less = self.0.less_than_f64s(self.doubles(), limit.doubles());
        self.with(self.0.select_u64s(is_less, then.bits(), otherwise.bits()))
    }
    #[inline(always)]
    fn shift_left(self, bits: u32) -> Self {
        self.with(self.0.shift_left(self.bits(), bits))
    }
    #[inline(always)]
    fn shift_right(self, bits: u32) -> Self {
        self.with(self.0.shift_right(self.bits(), bits))
    }
    #[inline(always)]
    fn and_bits(self, other: Self) -> Self {
        self.with(self.0.and_u64s(self.bits(), other.bits()))
    }
    #[inline(always)]
    fn xor_bits(self, other: Self) -> Self {
        self.with(self.0.xor_u64s(self.bits(), other.bits()))
    }
    #[inline(always)]
    fn add_bits(self, other: Self) -> Self {
        self.with(self.0.add_u64s(self.bits(), other.bits()))
    }
}
