//! A delay by t multiplies bin k by exp(−2πi k Δf t). That is one factor for the first bin of a
//! block, times a table that serves all blocks. Unlike a recurrence, it gathers no error.

use crate::error::{Result, require};
use crate::math::columns::{BLOCK, Cartesian, Destination, for_each_vector};
use crate::math::elementary::from_polar;
use crate::math::lanes::Lanes;
use crate::math::simd::{Isa, dispatch};
use num_complex::Complex64;
use std::f64::consts::TAU;

pub struct Delay {
    /// The phase from one bin to the next, from −π to π.
    step: f64,
    /// For each sample of a block, the factor relative to its first.
    pub table: Cartesian,
}

impl Delay {
    /// `name` is the argument that gave the time.
    pub fn new(isa: Isa, name: &'static str, seconds: f64, delta_f: f64) -> Result<Self> {
        #[inline(always)]
        fn run<V: Lanes>(like: V, step: f64, table: &mut Cartesian) {
            for_each_vector!(i in 0..BLOCK, V::LEN, {
                table.set(i, like.splat(1.0), like.indices().plus(i as f64).times(step));
            });
        }
        // A GPS time would leave too few digits for the phase.
        let turns = seconds * delta_f;
        let requirement =
            "must count from the start of the data, and be within 1000 times their length";
        require(turns.abs() <= 1000.0, name, seconds, requirement)?;
        let mut this = Self { step: -TAU * (turns - turns.round()), table: Cartesian::ZERO };
        dispatch!(isa, |_like, wide| run(wide, this.step, &mut this.table));
        Ok(this)
    }

    /// For a list of frequencies, on which each block has a table of its own.
    pub fn on_list(name: &'static str, seconds: f64) -> Result<Self> {
        let requirement = "must count from the start of the data, and be within 1e7 s of it";
        require(seconds.abs() <= 1e7, name, seconds, requirement)?;
        Ok(Self { step: 0.0, table: Cartesian::ZERO })
    }

    /// Makes the table that of the first `len` of these frequencies.
    #[inline(always)]
    pub fn tabulate<V: Lanes>(&mut self, like: V, seconds: f64, hertz: &[f64], len: usize) {
        for_each_vector!(i in 0..len, V::LEN, {
            self.table.set(i, like.splat(1.0), like.load(&hertz[i..]).times(-TAU * seconds).tamed());
        });
    }

    #[inline(always)]
    pub fn at(&self, bin: usize) -> Complex64 {
        let (re, im) = from_polar(1.0, self.step * bin as i64 as f64);
        Complex64 { re, im }
    }
}
