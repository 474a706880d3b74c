//! The loop that adds up a block's terms in registers, and writes each output sample once.

use crate::kernel::block::outputs::Outputs;
use crate::kernel::block::sum::Sum;
use crate::kernel::fill::oscillator::Oscillator;
use crate::math::columns::for_each_vector;
use crate::math::lanes::Lanes;

/// How many samples before it is written an output is prefetched.
const AHEAD: usize = 64;

impl Sum<'_> {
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
