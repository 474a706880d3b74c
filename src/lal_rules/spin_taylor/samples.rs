//! LAL's SpinTaylor angles depend a little on the frequencies that a call asks for. These are its rules.

use crate::error::{Result, reserve};
use crate::lal_rules::bands::{Band, Bands};
use crate::lal_rules::grid::Sequence;
use crate::lal_rules::request::{Request, Samples};
use crate::lal_rules::spin_taylor::angles::{SpinTaylor, Stride};
use crate::lal_rules::spin_taylor::splines::Entries;
use crate::physics::precession::angles::frequency_scale;
use crate::request::frequencies::{Frequencies, Grid};
use crate::request::interface::Approximant;
use crate::request::modes::{Mode, PerMode};
use crate::request::options::Options;

/// What the SpinTaylor angles take from a call's frequencies, in Hz.
#[derive(Clone, Copy)]
pub struct Coverage {
    /// The caller's lowest frequency, for messages.
    pub f_min: f64,
    /// The lowest (2,2) frequency at which a mode needs angles, less a buffer.
    pub lowest: f64,
    /// Where LAL's table of ε starts.
    pub table_start: f64,
    /// The spacing of a grid.
    pub delta_f: Option<f64>,
}

/// LAL starts the angles this far below a sequence, in Hz; on a grid, three bins.
const BUFFER_OF_SEQUENCE: f64 = 0.5;

fn orders(options: &Options) -> impl Iterator<Item = f64> {
    // Negative orders count here, although they select no mode.
    options.modes.iter().map(|(_, m)| f64::from(m.abs()))
}

pub fn highest_order(options: &Options) -> f64 {
    orders(options).fold(1.0, f64::max)
}

pub fn coverage(request: &Request) -> Coverage {
    let (f_min, start, first, delta_f) = match request.frequencies {
        Frequencies::Grid(Grid { f_min, delta_f, .. }) => {
            (f_min, f_min - 3.0 * delta_f, (f_min / delta_f).floor() * delta_f, Some(delta_f))
        }
        Frequencies::Sequence(hertz) => {
            let first = hertz.iter().filter(|&&f| f > 0.0).fold(f64::MAX, |a, &b| a.min(b));
            (first, first - BUFFER_OF_SEQUENCE, first, None)
        }
    };
    let lowest = start * 2.0 / highest_order(&request.options);
    Coverage {
        f_min,
        lowest,
        table_start: if request.options.approximant == Approximant::Xp { first } else { lowest },
        delta_f,
    }
}

/// Tells the angles where each mode is sampled: at its `bands`, or else at every frequency. LAL's table of
/// ε ends with the ringdown if it `is_short`, and otherwise covers the caller's `f_max`.
pub fn follow_samples(
    angles: &mut SpinTaylor,
    request: &Request,
    is_short: bool,
    bands: &PerMode<Option<Bands>>,
) -> Result<()> {
    let (unit, is_dominant) =
        (request.binary.time_scale, request.options.approximant == Approximant::Xp);
    let extent = match request.samples {
        Samples::Grid(extent) => extent,
        Samples::Sequence(Sequence { hertz, .. }) if is_dominant => {
            let mut sorted = reserve(hertz.len())?;
            sorted.extend(hertz.iter().map(|f| f * unit));
            sorted.sort_unstable_by(f64::total_cmp);
            let below = sorted.partition_point(|&f| f < angles.take_over);
            let first = sorted.partition_point(|&f| f == 0.0).min(sorted.len() - 1);
            angles.end_inspiral_at_sample(sorted[below.saturating_sub(1).max(first)]);
            let strides = sorted.windows(2).map(|pair| Stride {
                first: pair[0],
                step: pair[1] - pair[0],
                count: 1.0,
            });
            return angles.follow(Mode::L2M2, strides, angles.take_over);
        }
        // The table covers a sequence.
        Samples::Sequence(_) => return Ok(()),
    };
    let (axis, Entries { origin, step }) = (extent.axis, angles.entries);
    let lowest_order = orders(&request.options).fold(4.0, f64::min);
    let (ringdown_end, f_max) = match request.frequencies {
        Frequencies::Grid(grid) => (angles.ringdown_end, grid.f_max),
        Frequencies::Sequence(_) => (angles.ringdown_end, 0.0),
    };
    let top = if is_short {
        ringdown_end
    } else {
        (ringdown_end.max(f_max * unit) + axis.frequency(3)) * 2.0 / lowest_order
    };
    let table_end = if is_dominant {
        let below = (angles.take_over / axis.frequency(1)).ceil() as usize - 1;
        angles.end_inspiral_at_sample(axis.frequency(below.max(extent.filled_bins().start)));
        angles.take_over
    } else {
        origin + ((top / step).floor() - (origin / step).floor()) * step
    };
    for (mode, bands) in
        Mode::ALL.into_iter().zip(bands).take(if is_dominant { 1 } else { usize::MAX })
    {
        let stride = |first: usize, step: usize, count: usize| {
            let [first, step] =
                [first, step].map(|bin| frequency_scale(mode) * axis.frequency(bin));
            Stride { first, step, count: count as f64 }
        };
        // A band's first step comes from the last node of the band before.
        let of_band = |band: &Band| {
            let before = band.first_node.saturating_sub(1);
            stride(band.bin(before), band.stride, band.last_node() - before)
        };
        match bands {
            Some(bands) => angles.follow(mode, bands.bands.iter().map(of_band), table_end)?,
            None => angles.follow(
                mode,
                [stride(extent.first_bin, 1, extent.last_bin - extent.first_bin)].into_iter(),
                table_end,
            )?,
        }
    }
    Ok(())
}
