//! ⟨d|h⟩ at a window of delays τ: the Fourier transform Σ xₖ exp(−2πi k Δf τ) of its terms xₖ.
//!
//! A window is far shorter than the data, so after a shift to its middle the exponential varies
//! slowly with k. We spread each term over 16 cells of a coarser grid, transform that, and divide
//! by the transform of the spreading kernel. With Kaiser's kernel and at least two cells for each
//! delay the error is that of rounding: this is a non-uniform FFT.

use crate::api::time_domain::transform::{Transform, inverse_transform};
use crate::error::{Error, ErrorKind, Result, require, reserve, zeros};
use crate::math::columns::{Cartesian, for_each_vector};
use crate::math::elementary::product;
use crate::math::lanes::Lanes;
use crate::math::simd::Isa;
use crate::network::phasors::Delay;
use crate::request::frequencies::check_length;
use num_complex::Complex64;
use std::f64::consts::{PI, TAU};
use std::ops::Range;

/// The cells that a term is spread over, and how many of them lie below its own.
const WIDTH: usize = 16;
const BELOW: usize = WIDTH / 2 - 1;
/// The kernel's β, for two cells for each delay.
const SHAPE: f64 = 0.75 * PI * WIDTH as f64;
/// With more bins in a cell, the kernel's table would not stay in the first-level cache.
const WIDEST_CELL: usize = 64;

/// Equally spaced delays, prepared by [`Network::window`](super::Network::window). Threads may share it.
pub struct Window {
    delta_f: f64,
    /// From the first delay to the middle one, in s.
    to_middle: f64,
    /// The bins from this one on are left out.
    end: usize,
    /// For each bin of a cell, its share in the cells around it. If a cell is one bin, nothing is spread.
    kernel: Vec<[f64; WIDTH]>,
    transform: Transform,
    /// For each delay: its place in the transform, and the factor that undoes the spreading.
    corrections: Vec<(usize, Complex64)>,
}

/// A window, and its first delay in s. Each is added to the arrival time in every detector.
#[derive(Clone, Copy)]
pub struct Times<'a>(pub &'a Window, pub f64);

/// The modified Bessel function I₀, for x up to β.
fn bessel(x: f64) -> f64 {
    (1..80).rev().fold(1.0, |sum, n| 1.0 + sum * (x / f64::from(2 * n)).powi(2))
}

impl Window {
    pub(super) fn new(delta_f: f64, spacing: f64, count: usize, f_max: f64) -> Result<Self> {
        let steps = 1.0 / (delta_f * spacing);
        let divides = steps.round() >= 1.0 && (steps - steps.round()).abs() <= 1e-14 * steps;
        require(divides, "spacing", spacing, "must divide the length of the data, 1/delta_f")?;
        require(count >= 1, "count", 0.0, "must be at least 1")?;
        require(f_max >= 0.0, "window f_max", f_max, "must not be negative")?;
        let steps = check_length("spacing", steps.round())?;
        let middle = check_length("count", count as f64)? / 2;
        let fits = |&bins: &usize| steps.is_multiple_of(bins) && steps / bins >= 2 * count;
        let cell = (2..=WIDEST_CELL).rfind(fits).unwrap_or(1);
        let cells = steps / cell;

        let mut kernel = reserve(cell)?;
        kernel.extend((0..cell).map(|bin| {
            std::array::from_fn(|i| {
                let u = (i as f64 - BELOW as f64 - bin as f64 / cell as f64) / (WIDTH / 2) as f64;
                bessel(SHAPE * (1.0 - u * u).sqrt())
            })
        }));
        let mut corrections = reserve(count)?;
        corrections.extend((0..count).map(|j| {
            let from_middle = j as i64 - middle as i64;
            let angle = TAU * from_middle as f64 / cells as f64;
            let root = (SHAPE.powi(2) - (angle * (WIDTH / 2) as f64).powi(2)).sqrt();
            let undo =
                Complex64::from_polar(root / (WIDTH as f64 * root.sinh()), angle * BELOW as f64);
            // The transform has the other sign in its exponent.
            (
                (-from_middle).rem_euclid(cells as i64) as usize,
                if cell == 1 { Complex64::ONE } else { undo },
            )
        }));
        Ok(Self {
            delta_f,
            to_middle: middle as f64 * spacing,
            end: if f_max == 0.0 { usize::MAX } else { (f_max / delta_f + 1.0) as usize },
            kernel,
            transform: inverse_transform(cells)?,
            corrections,
        })
    }

    /// How many delays it has.
    pub fn count(&self) -> usize {
        self.corrections.len()
    }
}

/// The coarse grid of one call.
pub struct Spreader<'a> {
    window: &'a Window,
    to_middle: Delay,
    /// The real and the imaginary parts. The grid is periodic; what falls beyond its end is added to its start later.
    cells: [Vec<f64>; 2],
}

impl<'a> Spreader<'a> {
    pub fn new(Times(window, first): Times<'a>, delta_f: f64, isa: Isa) -> Result<Self> {
        if window.delta_f != delta_f {
            let requirement = "must come from a network with the same delta_f";
            return Err(Error::new(ErrorKind::Invalid, "window", None, requirement));
        }
        let to_middle = Delay::new(isa, "first delay", first + window.to_middle, delta_f)?;
        let length = window.transform.len() + WIDTH;
        Ok(Self { window, to_middle, cells: [zeros(length)?, zeros(length)?] })
    }

    pub fn clear(&mut self) {
        self.cells.iter_mut().for_each(|part| part.fill(0.0));
    }

    /// Adds the `terms` of a block of `bins`, and spoils them.
    #[inline(always)]
    pub fn add<V: Lanes>(&mut self, like: V, bins: Range<usize>, terms: &mut Cartesian) {
        let (first, kernel) = (self.to_middle.at(bins.start), &self.window.kernel);
        let len = bins.end.min(self.window.end).saturating_sub(bins.start);
        for_each_vector!(i in 0..len, V::LEN, {
            let shift = product(self.to_middle.table.load(like, i), (like.splat(first.re), like.splat(first.im)));
            terms.store(i, product(terms.load(like, i), shift));
        });
        let (period, [re, im]) = (self.window.transform.len(), &mut self.cells);
        let (mut cell, mut within) =
            (bins.start / kernel.len() % period, bins.start % kernel.len());
        let mut i = 0;
        while i < len {
            let run = i..len.min(i + kernel.len() - within);
            if kernel.len() == 1 {
                re[cell] += terms.re[i];
                im[cell] += terms.im[i];
            } else {
                let parts = [&terms.re[run.clone()], &terms.im[run.clone()]];
                spread(like, &kernel[within..], parts, [&mut re[cell..], &mut im[cell..]]);
            }
            (i, within, cell) = (run.end, 0, if cell + 1 == period { 0 } else { cell + 1 });
        }
    }

    pub fn finish(&mut self) -> Result<Vec<Complex64>> {
        let (Window { transform, corrections, .. }, [re, im]) = (self.window, &self.cells);
        let mut room: Vec<Complex64> =
            zeros(transform.len() + transform.get_inplace_scratch_len())?;
        let (grid, scratch) = room.split_at_mut(transform.len());
        for (re, im) in re.chunks(grid.len()).zip(im.chunks(grid.len())) {
            for (cell, (&re, &im)) in grid.iter_mut().zip(re.iter().zip(im)) {
                *cell += Complex64 { re, im };
            }
        }
        transform.process_with_scratch(grid, scratch);
        let mut series = reserve(corrections.len())?;
        series.extend(corrections.iter().map(|&(place, undo)| grid[place] * undo));
        Ok(series)
    }
}

/// Adds the terms of one cell, each times its row of the `kernel`, to the `cells`.
#[inline(always)]
fn spread<V: Lanes>(
    like: V,
    kernel: &[[f64; WIDTH]],
    terms: [&[f64]; 2],
    mut cells: [&mut [f64]; 2],
) {
    // Four vectors for each part, or as many as the kernel is wide.
    let vectors = 4.min(WIDTH / V::LEN);
    for first in (0..WIDTH).step_by(vectors * V::LEN) {
        let mut sums = [[like.splat(0.0); 2]; 4];
        for ((row, &re), &im) in kernel.iter().zip(terms[0]).zip(terms[1]) {
            for (n, sum) in sums[..vectors].iter_mut().enumerate() {
                let share = like.load(&row[first + n * V::LEN..]);
                *sum = [share.times_add(re, sum[0]), share.times_add(im, sum[1])];
            }
        }
        for (n, sum) in sums[..vectors].iter().enumerate() {
            for (&sum, cells) in sum.iter().zip(&mut cells) {
                let cells = &mut cells[first + n * V::LEN..];
                (like.load(cells) + sum).store(cells);
            }
        }
    }
}
