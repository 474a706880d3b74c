//! h₊ and h× on one block: the weighted sums of the modes' samples.

use super::block::{Column, for_each_vector};
use super::oscillator::Oscillator;
use super::outputs::Outputs;
use super::samples::Cartesian;
use crate::math::Lanes;
use arrayvec::ArrayVec;
use num_complex::Complex64;

/// What A exp(iΦ) is multiplied by in h₊ and in h×.
pub type Weights = [Complex64; 2];

/// The real and imaginary parts of h₊ and of h× on one vector.
pub type Total<V> = [(V, V); 2];

/// Each mode, and the seam and the two parts of the (3,2) ringdown.
pub const MOST_TERMS: usize = crate::Mode::ALL.len() + 3;

/// How many samples before it is written an output is prefetched.
const AHEAD: usize = 64;

/// Mostly one of a mode's weights is real and the other imaginary. Then one of its columns feeds
/// only Re h₊ and Im h×, and the other only Im h₊ and Re h×. Any other mode is two such parts.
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

    /// Fills `outputs`, which start at `bin`, with these sums and the oscillators'.
    #[inline(always)]
    pub fn write<V: Lanes>(
        &self,
        like: V,
        oscillators: &mut [Oscillator<V>],
        bin: usize,
        outputs: Outputs,
    ) {
        // As many vectors at a time as the registers hold.
        if V::LEN == 8 {
            self.write_by::<V, 4>(like, oscillators, bin, outputs);
        } else {
            self.write_by::<V, 2>(like, oscillators, bin, outputs);
        }
    }

    #[inline(always)]
    fn write_by<V: Lanes, const N: usize>(
        &self,
        like: V,
        oscillators: &mut [Oscillator<V>],
        bin: usize,
        mut outputs: Outputs,
    ) {
        let mut next_node = 0;
        for_each_vector!(i in 0..outputs.len(), N * V::LEN, {
            let mut totals = self.at::<V, N>(like, i);
            if next_node < bin + i + N * V::LEN {
                next_node = usize::MAX;
                for oscillator in &mut *oscillators {
                    next_node = next_node.min(oscillator.renew(like, bin + i, &mut totals));
                }
            }
            for oscillator in &mut *oscillators {
                oscillator.add(&mut totals);
            }
            outputs.prefetch(like, i + AHEAD, N * V::LEN);
            outputs.store(i, totals);
        });
    }
}
