//! The set-up of IMRPhenomXPNR on its SpinTaylor angles. The start of LAL's table depends on the tuned forms, and
//! those on the integration; so LAL guesses that start, and integrates again where its guess was too high.

use crate::error::Result;
use crate::heap::OnHeap;
use crate::lal_rules::guards::STEP;
use crate::lal_rules::spin_taylor::MARGIN;
use crate::lal_rules::tuned::angles::{Inspiral, Ringdown, Setup, TunedAngles};
use crate::lal_rules::tuned::runs::{Evolving, lowest_frequency, run};
use crate::physics::precession::tuned::alpha::Alpha;
use crate::physics::precession::tuned::beta::Beta;
use crate::physics::remnant::{Remnant, Ringing};
use crate::request::modes::Mode;

/// What one integration gives.
struct Integrated {
    ringdown: Ringdown,
    inspiral: Inspiral,
    forms: (Alpha, Beta),
    first_knot: f64,
}

impl Setup<'_> {
    /// On the SpinTaylor angles; `None` where LAL falls back to the MSA.
    pub fn on_integration(&self) -> Result<Option<OnHeap<TunedAngles>>> {
        let (request, binary) = (self.request, &self.request.binary);
        let lowest = lowest_frequency(request, self.spins, &self.steps(), self.first_sample());
        let aligned = Remnant::new(binary).ringing(binary, Mode::L2M2);
        let Some(mut found) = self.integrated(lowest, aligned, None, false)? else {
            return Ok(None);
        };
        let coverage @ (_, lattice, _) = self.coverage(&found.ringdown, &found.forms);

        // If the knots start above the table, LAL integrates again, and now with the tuned ringdown.
        let (first_node, ringdown) = (lattice.frequency(lattice.first), found.ringdown);
        if (lowest - 2.0 * MARGIN * binary.time_scale..lowest * (1.0 - 1e-12)).contains(&first_node)
        {
            let Some(exact) = self.integrated(lowest, aligned, Some(ringdown), true)? else {
                return Ok(None);
            };
            found = exact;
        }
        let is_repeated = found.first_knot > first_node;
        if is_repeated {
            let tuned = ringdown.ringing[Mode::L2M2 as usize];
            let Some(second) = self.integrated(first_node, tuned, Some(ringdown), false)? else {
                return Ok(None);
            };
            found = second;
        }
        self.tabulate(ringdown, found.inspiral, coverage, found.forms, is_repeated).map(Some)
    }

    /// LAL's runs from `lowest` to beyond the `ringing`, and the tuned forms on them. It takes hundreds of LAL's
    /// steps to find its first knot. So unless that is said to be needed, it is found only if the forms come near it.
    #[inline(never)]
    fn integrated(
        &self,
        lowest: f64,
        ringing: Ringing,
        known: Option<Ringdown>,
        needs_first_knot: bool,
    ) -> Result<Option<Integrated>> {
        let (request, orbit) = (self.request, (self.spins, &self.frames));
        let Some(solution) = run(request, orbit, lowest, ringing, needs_first_knot)? else {
            return Ok(None);
        };
        let (ringdown, first_knot) =
            (known.unwrap_or_else(|| self.ringdown(Some(&solution))), solution.first);
        let ([dominant, Ringing { damp, .. }, ..], single) = (ringdown.ringing, &ringdown.single);
        let evolving = Evolving::new(request, solution, dominant, damp, single.final_beta);
        let (take_over, inspiral) = (evolving.take_over, Inspiral::SpinTaylor(evolving));
        let forms = self.tuned_forms(single, &inspiral);
        let [alpha_start, _] = Alpha::usual_joins(&single.for_angles(request.binary.q));
        let first_join = alpha_start.min(forms.1.bridge_start()).min(take_over);
        if !needs_first_knot && first_join - 2.0 * STEP < lowest {
            return self.integrated(lowest, ringing, known, true);
        }
        Ok(Some(Integrated { ringdown, inspiral, forms, first_knot }))
    }
}
