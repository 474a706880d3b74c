//! Vectors of doubles of any width, the narrowest of them (`f64`), and two side by side.

use crate::math::arithmetic::Arithmetic;
use crate::math::native::Place;
use std::ops::{Add, Div, Mul, Neg, Sub};

/// A vector of doubles. Constructors take `self` only as proof that the CPU has this width.
pub trait Lanes: Arithmetic {
    const LEN: usize;

    /// The first `LEN` values of `from`.
    fn load(self, from: &[f64]) -> Self;
    /// `from[places[0]], from[places[1]], …`, for places within one register.
    fn pick(self, from: &[f64], places: &[Place]) -> Self;
    fn store(self, to: &mut [f64]);
    /// Stores `self[0], other[0], self[1], other[1], …`.
    fn store_interleaved(self, other: Self, to: &mut [f64]);
    /// The lanes from the last to the first.
    fn reversed(self) -> Self;
    /// `then` in the lanes where `self < limit`, and `otherwise` in the rest.
    fn if_less(self, limit: Self, then: Self, otherwise: Self) -> Self;

    // These act on the lanes' bits, as unsigned integers.
    fn shift_left(self, bits: u32) -> Self;
    fn shift_right(self, bits: u32) -> Self;
    fn and_bits(self, other: Self) -> Self;
    fn xor_bits(self, other: Self) -> Self;
    fn add_bits(self, other: Self) -> Self;

    /// Asks the CPU to bring this address into its cache, without waiting. It may be any address.
    #[inline(always)]
    fn prefetch(self, _address: *const f64) {}

    #[inline(always)]
    fn abs(self) -> Self {
        self.and_bits(self.splat(f64::from_bits(u64::MAX >> 1)))
    }

    /// `self`, or 0 if it is huge or NaN. Far outside the band, or at a pole, a formula can overflow.
    #[inline(always)]
    fn tamed(self) -> Self {
        self.abs().if_less(self.splat(1e14), self, self.splat(0.0))
    }

    #[inline(always)]
    fn twice(self) -> Pair<Self> {
        Pair(self, self)
    }

    /// Each lane's four values, for up to 8 lanes.
    #[inline(always)]
    fn transposed(vectors: [Self; 4]) -> [[f64; 4]; 8] {
        let (mut rows, mut lanes) = ([[0.0; 8]; 4], [[0.0; 4]; 8]);
        for (vector, row) in vectors.into_iter().zip(&mut rows) {
            vector.store(row);
        }
        for (i, lane) in lanes.iter_mut().enumerate() {
            *lane = [rows[0][i], rows[1][i], rows[2][i], rows[3][i]];
        }
        lanes
    }

    /// 0, 1, 2, …, for up to 16 lanes.
    #[inline(always)]
    fn indices(self) -> Self {
        self.load(&[0., 1., 2., 3., 4., 5., 6., 7., 8., 9., 10., 11., 12., 13., 14., 15.])
    }
}

impl Arithmetic for f64 {
    #[inline(always)]
    fn splat(self, c: f64) -> f64 {
        c
    }
    #[inline(always)]
    fn fma(self, a: f64, b: f64) -> f64 {
        self * a + b
    }
    #[inline(always)]
    fn sqrt(self) -> f64 {
        f64::sqrt(self)
    }
}

impl Lanes for f64 {
    const LEN: usize = 1;

    #[inline(always)]
    fn load(self, from: &[f64]) -> f64 {
        from[0]
    }
    #[inline(always)]
    fn pick(self, from: &[f64], _: &[Place]) -> f64 {
        from[0]
    }
    #[inline(always)]
    fn store(self, to: &mut [f64]) {
        to[0] = self;
    }
    #[inline(always)]
    fn store_interleaved(self, other: f64, to: &mut [f64]) {
        to[..2].copy_from_slice(&[self, other]);
    }
    #[inline(always)]
    fn reversed(self) -> f64 {
        self
    }
    #[inline(always)]
    fn if_less(self, limit: f64, then: f64, otherwise: f64) -> f64 {
        if self < limit { then } else { otherwise }
    }
    #[inline(always)]
    fn shift_left(self, bits: u32) -> f64 {
        f64::from_bits(self.to_bits() << bits)
    }
    #[inline(always)]
    fn shift_right(self, bits: u32) -> f64 {
        f64::from_bits(self.to_bits() >> bits)
    }
    #[inline(always)]
    fn and_bits(self, other: f64) -> f64 {
        f64::from_bits(self.to_bits() & other.to_bits())
    }
    #[inline(always)]
    fn xor_bits(self, other: f64) -> f64 {
        f64::from_bits(self.to_bits() ^ other.to_bits())
    }
    #[inline(always)]
    fn add_bits(self, other: f64) -> f64 {
        f64::from_bits(self.to_bits().wrapping_add(other.to_bits()))
    }
}

/// Two vectors treated as one: their chains of operations hide each other's latency.
#[derive(Clone, Copy)]
pub struct Pair<V>(pub V, pub V);

macro_rules! operators {
    ($($operator:ident $method:ident),*) => {$(
        impl<V: Lanes> $operator for Pair<V> {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(self.0.$method(other.0), self.1.$method(other.1))
            }
        }
    )*};
}
operators!(Add add, Sub sub, Mul mul, Div div);

/// Methods of a pair that do the same to each half. Arguments after `;` go to both unchanged.
macro_rules! on_both_halves {
    ($($method:ident($($pair:ident),* $(; $plain:ident: $type:ty)?)),*) => {$(
        #[inline(always)]
        fn $method(self $(, $pair: Self)* $(, $plain: $type)?) -> Self {
            Self(self.0.$method($($pair.0),* $($plain)?), self.1.$method($($pair.1),* $($plain)?))
        }
    )*};
}

impl<V: Lanes> Neg for Pair<V> {
    type Output = Self;
    on_both_halves!(neg());
}

impl<V: Lanes> Arithmetic for Pair<V> {
    on_both_halves!(splat(; c: f64), fma(a, b), sqrt());
}

impl<V: Lanes> Lanes for Pair<V> {
    const LEN: usize = 2 * V::LEN;

    #[inline(always)]
    fn load(self, from: &[f64]) -> Self {
        let (low, high) = from[..Self::LEN].split_at(V::LEN);
        Self(self.0.load(low), self.1.load(high))
    }
    #[inline(always)]
    fn pick(self, from: &[f64], places: &[Place]) -> Self {
        Self(self.0.pick(from, places), self.1.pick(from, &places[V::LEN..]))
    }
    #[inline(always)]
    fn store(self, to: &mut [f64]) {
        let (low, high) = to[..Self::LEN].split_at_mut(V::LEN);
        self.0.store(low);
        self.1.store(high);
    }
    #[inline(always)]
    fn store_interleaved(self, other: Self, to: &mut [f64]) {
        let (low, high) = to[..2 * Self::LEN].split_at_mut(Self::LEN);
        self.0.store_interleaved(other.0, low);
        self.1.store_interleaved(other.1, high);
    }
    #[inline(always)]
    fn reversed(self) -> Self {
        Self(self.1.reversed(), self.0.reversed())
    }
    on_both_halves!(
        if_less(limit, then, otherwise),
        shift_left(; bits: u32),
        shift_right(; bits: u32),
        and_bits(other),
        xor_bits(other),
        add_bits(other)
    );
}
