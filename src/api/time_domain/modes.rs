//! The modes in time.

use crate::api::decomposition::{ModeOutput, Side};
use crate::api::time_domain::series::{Layout, check_buffers};
use crate::api::time_domain::strain::{Conditioning, Recipe};
use crate::error::{Result, reserve, zeros};
use crate::request::interface::System;
use crate::request::modes::parity;
use crate::request::options::Options;
use num_complex::Complex64;

/// One mode in time, in the caller's buffer.
#[derive(Debug)]
pub struct ModeSeries<'a> {
    /// Its (ℓ, m).
    pub mode: (i32, i32),
    /// As many as [`System::strain_length`] says.
    pub samples: &'a mut [Complex64],
}

impl System {
    /// The modes h_ℓm(t), with the samples, tapers and filters of [`Self::strain_into`]. So at each
    /// sample h₊ − i h× = Σ h_ℓm ₋₂Y_ℓm(ι, π/2), before the turn by `long_asc_nodes`.
    ///
    /// They share one epoch, which puts the peak of Σ |h_ℓm|² over the outputs at t = 0. Unlike that
    /// of the strain, it does not depend on the observer. The outputs are untouched on failure.
    ///
    /// With precession they are the modes of [the J frame](Self::modes_into), with the strain's epoch.
    pub fn time_modes_into(
        &self,
        delta_t: f64,
        f_min: f64,
        conditioning: Conditioning,
        options: &Options,
        outputs: &mut [ModeSeries],
    ) -> Result<Layout> {
        let recipe = Recipe::new(&self.source, delta_t, f_min, conditioning)?;
        let (length, bins) = (recipe.kept.len(), recipe.spectrum.length);
        check_buffers(length, outputs.iter().map(|output| ("outputs", output.samples.len())))?;
        let (buffers, mut power) = (&mut recipe.buffers(options)?, zeros::<f64>(length)?);

        // With aligned spins, Eq. (2.3) of arXiv:2001.10914 gives (ℓ, m) from (ℓ, −m), which has only
        // positive frequencies.
        let precesses = options.approximant.precesses();
        let original =
            |(l, m): (i32, i32)| (l, if precesses { m } else { m.wrapping_abs().wrapping_neg() });
        let sides =
            if precesses { &[Side::Positive, Side::Negative][..] } else { &[Side::Positive] };
        let mut numbers = reserve(outputs.len())?;
        numbers.extend(outputs.iter().map(|output| original(output.mode)));
        numbers.sort_unstable();
        numbers.dedup();
        let count = numbers.len() * sides.len();
        let (mut spectra, mut wanted) = (zeros(count * bins)?, reserve(count)?);
        let labels = numbers.iter().flat_map(|&mode| sides.iter().map(move |&side| (mode, side)));
        wanted.extend(
            labels.zip(spectra.chunks_mut(bins)).map(|((mode, side), samples)| ModeOutput {
                mode,
                side,
                samples,
            }),
        );
        self.referred_to(f_min, options)
            .modes_into(recipe.spectrum.grid.into(), options, &mut wanted)
            .map_err(|error| error.quoting_f_min(f_min))?;

        for halves in wanted.chunks(sides.len()) {
            let (mode, [positive, conjugate]) = (halves[0].mode, recipe.halves(buffers));
            positive.copy_from_slice(halves[0].samples);
            match halves.get(1) {
                Some(negative) => {
                    conjugate.iter_mut().zip(&*negative.samples).for_each(|(to, h)| *to = h.conj())
                }
                None => conjugate.fill(Complex64::ZERO),
            }
            recipe.transform(buffers, |positive, conjugate| [positive, conjugate.conj()]);
            let count =
                outputs.iter().filter(|output| original(output.mode) == mode).count() as f64;
            let signal = &buffers.signal[recipe.kept.clone()];
            power.iter_mut().zip(signal).for_each(|(power, h)| *power += count * h.norm_sqr());
            recipe.finish(buffers, 0);

            let (signal, parity) = (&buffers.signal[recipe.kept.clone()], parity(mode.0));
            for output in outputs.iter_mut().filter(|output| original(output.mode) == mode) {
                let is_original = output.mode == mode;
                output
                    .samples
                    .iter_mut()
                    .zip(signal)
                    .for_each(|(to, h)| *to = if is_original { *h } else { parity * h.conj() });
            }
        }
        Ok(Layout {
            length,
            spacing: recipe.spacing,
            epoch: recipe.epoch(options, &power, |&power| power),
        })
    }
}
