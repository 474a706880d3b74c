//! LAL's high-pass filter: an eighth-order Butterworth, as four second-order sections. Each runs
//! forwards and then backwards, from rest, so that the phase is unchanged.
//!
//! A recursive filter waits on its own last output, so one signal cannot fill a vector. We cut the
//! signal into 8 *strands* and filter them side by side. A strand must start in the state in which
//! the one before it ends. The filter is linear, so that state is the sum of what the earlier strand
//! gives from rest and of what is left of its own starting state. The result is the serial one.

use crate::math::lanes::Lanes;
use crate::math::simd::{Isa, dispatch};
use num_complex::Complex64;
use std::f64::consts::PI;

const STRANDS: usize = 8;
/// A section has forgotten its input after this many e-foldings.
const MEMORY: f64 = 32.0;

/// One sample of each strand: real and imaginary parts in turn.
type Row = [f64; 2 * STRANDS];
/// The two delays of the transposed direct form II, in each lane.
type State = [Row; 2];
type Matrix = [[f64; 2]; 2];

/// y = gain (1 − z⁻¹)² x + (feedback[0] z⁻¹ + feedback[1] z⁻²) y
#[derive(Clone, Copy)]
struct Section {
    gain: f64,
    feedback: [f64; 2],
}

#[derive(Clone, Copy, PartialEq)]
enum Direction {
    Forwards,
    Backwards,
}

pub struct HighPass([Section; 4]);

impl HighPass {
    /// It keeps 99% of the power at `frequency`, given in cycles per sample.
    pub fn new(frequency: f64) -> Self {
        let corner = (PI * frequency).tan() * (1.0 / 0.99f64.sqrt() - 1.0).powf(1.0 / 16.0);
        Self([0.5, 1.5, 2.5, 3.5].map(|pole: f64| {
            let damping = 2.0 * corner * (PI * pole / 8.0).sin();
            let gain = 1.0 / (1.0 + damping + corner * corner);
            let feedback =
                [2.0 * (1.0 - corner * corner) * gain, -(1.0 - damping + corner * corner) * gain];
            Section { gain, feedback }
        }))
    }

    /// How many samples away an input still shows.
    pub fn reach(&self) -> usize {
        self.0[0].memory()
    }

    /// The room that [`Self::apply`] needs for this many samples.
    pub fn scratch_length(length: usize) -> usize {
        length.next_multiple_of(STRANDS) + STRANDS
    }

    /// Filters the real and the imaginary part.
    pub fn apply(&self, isa: Isa, signal: &mut [Complex64], scratch: &mut [Complex64]) {
        let height = signal.len().div_ceil(STRANDS);
        // Rows that straddle cache lines would take twice as long.
        let start = scratch.as_ptr().align_offset(64).min(STRANDS);
        let table = scratch[start..][..height * STRANDS].as_chunks_mut::<STRANDS>().0;
        // The strands are filled up with zeros after the end of the signal.
        let padding = signal.len()..height * STRANDS;
        let clear_padding = |table: &mut [[Complex64; STRANDS]]| {
            padding.clone().for_each(|j| table[j % height][j / height] = Complex64::ZERO);
        };
        transpose(signal, table, |sample, cell| *cell = *sample);
        for section in self.0 {
            for direction in [Direction::Forwards, Direction::Backwards] {
                clear_padding(table);
                let rows = bytemuck::cast_slice_mut(table.as_flattened_mut()).as_chunks_mut().0;
                dispatch!(isa, |_like, wide| section.pass(wide, rows, direction));
            }
        }
        transpose(signal, table, |sample, cell| *sample = *cell);
    }
}

/// Visits each sample with its cell, in tiles that stay in the cache.
fn transpose(
    signal: &mut [Complex64],
    table: &mut [[Complex64; STRANDS]],
    visit: impl Fn(&mut Complex64, &mut Complex64),
) {
    const TILE: usize = 64;
    let height = table.len();
    for (n, tile) in table.chunks_mut(TILE).enumerate() {
        for strand in 0..STRANDS {
            let samples = signal.get_mut(strand * height + n * TILE..).unwrap_or_default();
            samples
                .iter_mut()
                .zip(&mut *tile)
                .for_each(|(sample, row)| visit(sample, &mut row[strand]));
        }
    }
}

impl Section {
    fn memory(&self) -> usize {
        // The poles have the modulus √(−feedback[1]). The rest of the sum covers the two zeros.
        ((MEMORY / (-0.5 * (-self.feedback[1]).ln()).abs()) as usize).saturating_add(8)
    }

    /// What `steps` samples without input do to the state.
    fn decay(&self, steps: usize) -> Matrix {
        let product =
            |a: Matrix, b: Matrix| a.map(|row| [0, 1].map(|j| row[0] * b[0][j] + row[1] * b[1][j]));
        let (mut power, mut total) =
            ([[self.feedback[0], 1.0], [self.feedback[1], 0.0]], [[1.0, 0.0], [0.0, 1.0]]);
        if steps > self.memory() {
            return Matrix::default();
        }
        for bit in 0..usize::BITS - steps.leading_zeros() {
            if steps >> bit & 1 == 1 {
                total = product(total, power);
            }
            power = product(power, power);
        }
        total
    }

    /// One pass over all strands.
    #[inline(always)]
    fn pass<V: Lanes>(&self, like: V, rows: &mut [Row], direction: Direction) {
        let (height, backwards) = (rows.len(), direction == Direction::Backwards);
        let remembered = self.memory().min(height);
        let tail = if backwards { 0..remembered } else { height - remembered..height };
        let from_rest = self.run::<V, false>(like, &mut rows[tail], direction, State::default());

        let (decay, mut start) = (self.decay(height), State::default());
        for n in 2..2 * STRANDS {
            let (lane, before) =
                if backwards { (2 * STRANDS - 1 - n, 2 * STRANDS + 1 - n) } else { (n, n - 2) };
            for delay in 0..2 {
                start[delay][lane] = from_rest[delay][before]
                    + decay[delay][0] * start[0][before]
                    + decay[delay][1] * start[1][before];
            }
        }
        self.run::<V, true>(like, rows, direction, start);
    }

    /// Runs through `rows` from `state`, and returns the state after them. It replaces them with its
    /// output if it is to `WRITE`.
    #[inline(always)]
    fn run<V: Lanes, const WRITE: bool>(
        &self,
        like: V,
        rows: &mut [Row],
        direction: Direction,
        mut state: State,
    ) -> State {
        let (Self { gain, feedback }, height) = (*self, rows.len());
        for lane in (0..2 * STRANDS).step_by(V::LEN) {
            let (mut first, mut second) =
                (like.load(&state[0][lane..]), like.load(&state[1][lane..]));
            for i in 0..height {
                let row = &mut rows
                    [if direction == Direction::Forwards { i } else { height - 1 - i }][lane..];
                let x = like.load(row).times(gain);
                let y = x + first;
                first = y.times_add(feedback[0], second - (x + x));
                second = y.times_add(feedback[1], x);
                if WRITE {
                    y.store(row);
                }
            }
            first.store(&mut state[0][lane..]);
            second.store(&mut state[1][lane..]);
        }
        state
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn filtered(isa: Isa, filter: &HighPass, mut signal: Vec<Complex64>) -> Vec<Complex64> {
        let mut scratch = vec![Complex64::from(f64::NAN); HighPass::scratch_length(signal.len())];
        filter.apply(isa, &mut signal, &mut scratch);
        signal
    }

    #[test]
    fn keeps_99_percent_of_the_power_at_its_frequency_and_none_two_octaves_below() {
        let wave = |frequency: f64, j: i32| (2.0 * PI * frequency * f64::from(j)).cos();
        let both = (0..20_000).map(|j| Complex64::new(wave(0.01, j), wave(0.0025, j))).collect();
        let Complex64 { re: at, im: below } =
            filtered(Isa::Scalar, &HighPass::new(0.01), both)[10_000];
        assert!((at - 0.99f64.sqrt()).abs() < 1e-9 && below.abs() < 1e-7, "{at}, {below}");
    }

    #[test]
    fn strands_give_what_serial_passes_do() {
        for (length, frequency) in [1, 7, 9, 100, 1001, 40_003]
            .into_iter()
            .flat_map(|n| [1e-3, 0.02, 0.3, 0.49].map(|f| (n, f)))
        {
            let (filter, chirp) =
                (HighPass::new(frequency), |j: i32| Complex64::cis(1e-4 * f64::from(j).powi(2)));
            let signal: Vec<_> = (0..length).map(chirp).collect();
            let mut serial = signal.clone();
            for Section { gain, feedback } in filter.0.into_iter().flat_map(|section| [section; 2])
            {
                let [mut x, mut y] = [[Complex64::ZERO; 2]; 2];
                for h in &mut serial {
                    let out =
                        gain * (*h - 2.0 * x[0] + x[1]) + feedback[0] * y[0] + feedback[1] * y[1];
                    (x, y, *h) = ([*h, x[0]], [out, y[0]], out);
                }
                serial.reverse();
            }
            for isa in Isa::all() {
                for (ours, serial) in filtered(isa, &filter, signal.clone()).iter().zip(&serial) {
                    assert!(
                        (ours - serial).norm() < 1e-9,
                        "{length} at {frequency}: {ours} ≠ {serial}"
                    );
                }
            }
        }
    }
}
