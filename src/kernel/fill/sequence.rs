//! A sequence of frequencies. Its long, equally spaced runs are filled as grids are, with patches:
//! the lists of multibanded likelihoods consist of such runs. All else is evaluated point by point.

use crate::kernel::block::outputs::{LONGEST_TILE, Outputs, Sink};
use crate::kernel::terms::plan::Plan;
use crate::kernel::terms::workspace::Workspace;
use crate::math::axis::Axis;
use crate::math::columns::BLOCK;
use std::ops::Range;

/// A run of `bins` that are whole multiples of `delta_f`, from the entry `first` of a sequence on.
struct Run {
    first: usize,
    delta_f: f64,
    bins: Range<usize>,
}

impl Run {
    /// The next from the entry `from` on that has a block of entries or more, all above 0 Hz.
    fn find(hertz: &[f64], from: usize) -> Option<Self> {
        (from..hertz.len().saturating_sub(BLOCK)).step_by(BLOCK / 8).find_map(|first| {
            let delta_f = hertz[first + 1] - hertz[first];
            let bin = (hertz[first] / delta_f) as usize;
            let fits = |&i: &usize| hertz[first + i] == (bin + i) as i64 as f64 * delta_f;
            if !(1..1 << 40).contains(&bin) || !fits(&BLOCK) {
                return None;
            }
            let count = (0..hertz.len() - first).take_while(fits).count();
            (count > BLOCK).then_some(Self { first, delta_f, bins: bin..bin + count })
        })
    }

    fn entries(&self, bins: Range<usize>) -> Range<usize> {
        bins.start - self.bins.start + self.first..bins.end - self.bins.start + self.first
    }
}

/// Takes the bins of a run to its entries in a sink that has been started.
struct RunSink<'a>(&'a Run, &'a mut dyn Sink);

impl Sink for RunSink<'_> {
    fn start(&mut self, _: Range<usize>) {}

    fn open(&mut self, tile: Range<usize>) -> Outputs<'_> {
        self.1.open(self.0.entries(tile))
    }

    fn close(&mut self, tile: Range<usize>) {
        self.1.close(self.0.entries(tile));
    }
}

impl Plan<'_> {
    /// Writes the waveform at frequencies in any order, which `time_scale` makes dimensionless.
    pub fn fill_sequence(
        &self,
        work: &mut Workspace,
        hertz: &[f64],
        time_scale: f64,
        has_zero: bool,
        sink: &mut dyn Sink,
    ) {
        sink.start(0..hertz.len());
        let mut done = 0;
        while done < hertz.len() {
            let run = Run::find(hertz, done).filter(|_| !sink.needs_order());
            let end = run.as_ref().map_or(hertz.len(), |run| run.first);
            for start in (done..end).step_by(LONGEST_TILE) {
                let tile = start..end.min(start + LONGEST_TILE);
                let (hertz, mut outputs) = (&hertz[tile.clone()], sink.open(tile.clone()));
                self.fill_points(work, hertz, time_scale, outputs.part(0..hertz.len()));
                // The model diverges at 0 Hz, which the axis of a Fourier transform holds.
                for i in (0..hertz.len()).take_while(|_| has_zero).filter(|&i| hertz[i] == 0.0) {
                    outputs.each().for_each(|output| output[i] = 0.0.into());
                }
                sink.close(tile);
            }
            let Some(run) = run else { return };
            let axis = Axis { delta_f: run.delta_f, time_scale };
            self.fill_grid(work, axis, run.bins.clone(), &mut RunSink(&run, sink));
            done = run.first + run.bins.len();
        }
    }
}
