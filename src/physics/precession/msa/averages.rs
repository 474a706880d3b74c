//! The spins at the reference frequency, averaged over one period of the precession.

use crate::lal_rules::guards;
use crate::math::lanes::Lanes;
use crate::physics::precession::msa::cubic::{Cubic, Roots};
use crate::physics::precession::spins::{Spins, in_plane_square};

#[derive(Clone, Copy, Debug)]
pub struct Averages {
    /// The cubic's roots, and the Newtonian orbital angular momentum, at the reference frequency.
    pub roots: Roots<f64>,
    pub reference_momentum: f64,
    /// d: how far the total spin's projection on the orbital angular momentum lies from its average.
    pub shift: f64,
    /// That average, z̄; the average of S²; and Σ = ⟨S²⟩ − z̄².
    pub aligned: f64,
    pub square: f64,
    pub across_squared: f64,
}

impl Averages {
    /// The averages of arXiv:1703.03967 at the orbital speed `v_ref`, in M² and M⁴. The average of S² is
    /// taken as the mean of its two turning points.
    pub fn new(spins: &Spins, v_ref: f64) -> Self {
        let (l, [.., z], in_plane) = (spins.eta / v_ref, spins.total, in_plane_square(spins.total));
        let roots = if guards::is_rigid(spins.momenta, spins.delta) {
            Roots { upper: guards::RIGID_WIDTH, lower: 0.0, third: 0.0 }
        } else {
            Cubic::new(spins).roots(l, 0.0)
        };
        let shift = -(roots.upper + roots.lower) / (4.0 * l);
        let across_squared = in_plane - shift * (2.0 * l + 2.0 * z + shift);
        Self {
            roots,
            reference_momentum: l,
            shift,
            aligned: z + shift,
            square: in_plane + z * z + (roots.upper + roots.lower) / 2.0,
            across_squared: if across_squared == 0.0 { 1e-30 } else { across_squared },
        }
    }

    /// The range of S² in the oscillation.
    pub fn width(&self) -> f64 {
        self.roots.upper - self.roots.lower
    }

    /// The precession average of each spin's projection on the orbital angular momentum, in M². It follows
    /// from that of their sum, because χ_eff is conserved.
    pub fn projections(&self, spins: &Spins) -> [f64; 2] {
        if spins.delta == 0.0 {
            // The limit of equal masses.
            let delta = 1e-9;
            let beside =
                Spins::with_masses(0.25, delta, [0.5 + delta / 2.0, 0.5 - delta / 2.0], spins.chi);
            return Self::new(&beside, 0.25 / self.reference_momentum).projections(&beside);
        }
        let ([mu1, mu2], per_delta) = (spins.fractions, self.shift / spins.delta);
        [spins.momenta[0][2] + mu1 * per_delta, spins.momenta[1][2] - mu2 * per_delta]
    }
}

/// N(u), a quadratic in the distance u of L from ±J. Its zeros are where the orbital angular momentum
/// passes through the total one or its opposite; the oscillating parts of α and ε change sign there.
#[derive(Clone, Copy, Debug)]
pub struct Alignment([f64; 3]);

impl Alignment {
    pub fn new(spins: &Spins) -> Self {
        let ([mu1, mu2], [a, b]) = (spins.fractions, spins.momenta);
        let constant = -spins.delta * (in_plane_square(a) - in_plane_square(b));
        Self([constant, 2.0 * (mu1 * a[2] + mu2 * b[2]), 1.0])
    }

    #[inline(always)]
    pub fn at<V: Lanes>(&self, u: V) -> V {
        u.polynomial(&self.0)
    }
}
