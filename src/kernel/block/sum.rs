//! h₊ and h× on one block: the weighted sums of the modes' samples.

use crate::math::columns::{Cartesian, Column};
use crate::math::lanes::Lanes;
use crate::physics::projection::Weights;
use crate::request::modes::Mode;
use arrayvec::ArrayVec;

/// The real and imaginary parts of h₊ and of h× on one vector.
pub type Total<V> = [(V, V); 2];

/// One for each mode, and three more for the ringdown of (3,2): see `terms/mixed.rs`.
pub const MOST_TERMS: usize = Mode::ALL.len() + 3;

/// Half of a complex product: two columns, each with its two real weights. The first column adds to
/// Re h₊ and Im h×, and the second to Im h₊ and Re h×.
///
/// Without a rotation of the polarizations, one of a mode's weights is real and the other imaginary,
/// and one such part is the whole product. Other weights take two.
type Part<'a> = [(&'a Column, [f64; 2]); 2];

#[derive(Default)]
pub struct Sum<'a>(ArrayVec<Part<'a>, { 2 * MOST_TERMS }>);

impl<'a> Sum<'a> {
    #[inline]
    pub fn add(&mut self, Cartesian { re, im }: &'a Cartesian, [plus, cross]: Weights) {
        for part in [
            [(re, [plus.re, cross.im]), (im, [plus.re, -cross.im])],
            [(im, [-plus.im, cross.re]), (re, [plus.im, cross.re])],
        ] {
            if part[0].1 != [0.0; 2] {
                self.0.push(part);
            }
        }
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The real and the imaginary part and a factor, if h₊ is just a real multiple of one term.
    #[inline(always)]
    pub fn as_one_real_multiple(&self) -> Option<(&Column, &Column, f64)> {
        match self.0[..] {
            [[(re, [factor, _]), (im, [same, _])]] if factor == same => Some((re, im, factor)),
            _ => None,
        }
    }

    /// The sums on consecutive vectors from sample `i` on.
    #[inline(always)]
    pub fn at<V: Lanes, const N: usize>(&self, like: V, i: usize) -> [Total<V>; N] {
        let zero = like.splat(0.0);
        let mut totals = [[(zero, zero); 2]; N];
        for [(x, a), (y, b)] in &self.0 {
            for (n, [plus, cross]) in totals.iter_mut().enumerate() {
                let (x, y) = (like.load(&x[i + n * V::LEN..]), like.load(&y[i + n * V::LEN..]));
                *plus = (x.times_add(a[0], plus.0), y.times_add(b[0], plus.1));
                *cross = (y.times_add(b[1], cross.0), x.times_add(a[1], cross.1));
            }
        }
        totals
    }
}
