//! The order in which LAL sets up a tuned model: the inspiral's angles, the single spin, the remnant, the tuned
//! angles and their table, and last the frames.

use crate::error::{Result, require};
use crate::heap::OnHeap;
use crate::lal_rules::request::{Request, Samples};
use crate::lal_rules::spin_taylor::Solution;
use crate::lal_rules::tuned::lattice::{Lattice, Node, Steps, has_two_spins};
use crate::lal_rules::tuned::runs::Evolving;
use crate::lal_rules::tuned::table::SplineTable;
use crate::math::columns::{BLOCK, Column, for_each_vector};
use crate::math::lanes::Lanes;
use crate::math::simd::dispatch;
use crate::physics::binary::{Binary, Tuning};
use crate::physics::precession::angles::{Angles, Euler, EulerColumns};
use crate::physics::precession::formula::Offset;
use crate::physics::precession::frames::Frames;
use crate::physics::precession::momentum::{OrbitalMomentum, Speed};
use crate::physics::precession::msa::Msa;
use crate::physics::precession::nnlo::Nnlo;
use crate::physics::precession::spin_taylor::equations::dot;
use crate::physics::precession::spins::Spins;
use crate::physics::precession::tuned::alpha::Alpha;
use crate::physics::precession::tuned::beta::{Beta, Emission, Evolved, tilt};
use crate::physics::precession::tuned::map::FrequencyMap;
use crate::physics::precession::tuned::ringdown::tuning;
use crate::physics::precession::tuned::single_spin::{SingleSpin, limited};
use crate::physics::remnant::{Remnant, Ringing};
use crate::request::interface::Version;
use crate::request::modes::{Mode, PerMode, Sign};

/// The angles that the tuned ones start from. Their α is 0 at the reference frequency, except for the NNLO ones.
#[allow(clippy::large_enum_variant, reason = "there is one for each call")]
pub enum Inspiral {
    Nnlo(Offset<Nnlo>),
    Msa(Offset<Msa>),
    SpinTaylor(Evolving),
}

impl Inspiral {
    pub fn angles(&self) -> &dyn Angles {
        match self {
            Self::Nnlo(angles) => angles,
            Self::Msa(angles) => angles,
            Self::SpinTaylor(angles) => angles,
        }
    }

    #[inline(never)]
    fn at(&self, f: f64) -> Euler<f64> {
        match self {
            Self::Nnlo(angles) => angles.at(f),
            Self::Msa(angles) => angles.at(f),
            Self::SpinTaylor(angles) => angles.at(f),
        }
    }
}

/// A binary, with the version of its angles after any fall-back.
pub struct Setup<'a> {
    pub request: &'a Request<'a>,
    pub spins: &'a Spins,
    pub version: Version,
    /// The frames and the total angular momentum of the untuned model.
    pub frames: Frames,
    pub total: [f64; 3],
    /// Whether the MSA's squared total spin falls (1) or rises (−1) at the reference frequency.
    pub sense: f64,
    /// Whether the angles will be multibanded.
    pub is_held: bool,
}

/// The remnant of a tuned model.
#[derive(Clone, Copy)]
pub struct Ringdown {
    pub single: SingleSpin,
    /// That of the dominant mode.
    pub final_spin: f64,
    pub tuning: Tuning,
    pub(super) ringing: PerMode<Ringing>,
}

pub struct TunedAngles {
    pub ringdown: Ringdown,
    pub inspiral: Inspiral,
    pub alpha: Alpha,
    pub beta: Beta,
    pub table: SplineTable,
    /// Whether the equations were integrated a second time, from lower down.
    pub was_repeated: bool,
}

impl TunedAngles {
    /// The tuned α by its formulas, and not from the table.
    pub fn raw_alpha(&self, f: f64) -> f64 {
        self.alpha.at(f, self.inspiral.at(f).alpha)
    }
}

impl Setup<'_> {
    fn reference(&self) -> Speed<f64> {
        Speed::at(self.request.f_ref())
    }

    pub(super) fn steps(&self) -> Steps<'_> {
        Steps::new(self.spins, &self.request.binary, self.version, self.reference().v)
    }

    pub(super) fn ringdown(&self, solution: Option<&Solution>) -> Ringdown {
        let Request { binary, options, .. } = self.request;
        let single =
            SingleSpin::new(self.spins, binary, solution.map(|solution| solution.last.vectors));
        let (final_spin, tuning) =
            tuning(self.spins, binary, &single, options.precession.final_spin());
        let (remnant, mut tuned) =
            (Remnant::new(binary), Binary { tuning: Some(tuning), ..*binary });
        tuned.variables.final_spin = final_spin;
        Ringdown {
            single,
            final_spin,
            tuning,
            ringing: Mode::ALL.map(|mode| remnant.ringing(&tuned, mode)),
        }
    }

    pub(super) fn tuned_forms(&self, single: &SingleSpin, inspiral: &Inspiral) -> (Alpha, Beta) {
        let (spins, binary, reference) = (self.spins, &self.request.binary, self.reference());
        let (v, momentum) =
            (&single.for_angles(binary.q), OrbitalMomentum::new(spins, self.version));
        // LAL divides by the square of the total mass in solar masses here, by mistake.
        let excess = (dot(self.total, self.total).sqrt() - momentum.at(&reference))
            / binary.total_mass.powi(2);
        let alone = has_two_spins(spins, self.version).then(|| {
            let chi = [
                [single.variables.in_plane, 0.0, single.variables.chi * single.variables.cos_theta],
                [0.0; 3],
            ];
            let spins = &Spins::with_masses(spins.eta, spins.delta, spins.fractions, chi);
            Msa::for_tilt(spins, reference.v, OrbitalMomentum::of_msa(spins, Version::Msa), 0.0)
        });
        let (orbit, emission) =
            (|f: f64| tilt(inspiral.at(f)), Emission::new(spins, momentum, excess));
        let (first, beta) = match inspiral {
            Inspiral::SpinTaylor(angles) => {
                let (first, guide) = (
                    angles.solution.first,
                    &Msa::for_tilt(spins, reference.v, momentum, self.sense),
                );
                let evolved = Evolved {
                    band: [first, angles.take_over],
                    tilt: &|f| tilt(angles.solved(f)),
                    guide,
                };
                (first, Beta::new((single, v), emission, alone, orbit, Some(evolved), false))
            }
            _ => (
                f64::MIN,
                Beta::new((single, v), emission, alone, orbit, None, self.version == Version::Msa),
            ),
        };
        (
            Alpha::new(v, single.weight, [first, 2.0 * binary.time_scale], |f| {
                inspiral.at(f).alpha
            }),
            beta,
        )
    }

    /// The frequency of the first sample.
    pub(super) fn first_sample(&self) -> f64 {
        match self.request.samples {
            Samples::Grid(extent) => extent.axis.frequency(extent.filled_bins().start),
            Samples::Sequence(_) => self.request.frequency_range().0,
        }
    }

    /// Each mode's map, and the nodes that cover all that they read, with the number of the last.
    pub(super) fn coverage(
        &self,
        ringdown: &Ringdown,
        (alpha, beta): &(Alpha, Beta),
    ) -> (PerMode<FrequencyMap>, Lattice, i64) {
        let Request { binary, options, .. } = self.request;
        let ring = ringdown.ringing[Mode::L2M2 as usize].ring;
        let joins = FrequencyMap::dominant_joins(
            [alpha.joins[0], beta.merger_start()],
            ring,
            binary.cutoff(),
        );
        let joins = (!ringdown.single.is_outside).then_some(joins);
        let maps = Mode::ALL.map(|mode| {
            FrequencyMap::new(mode, joins, ringdown.ringing[mode as usize].ring - ring)
        });

        // The last multibanding node lies a little above the band, and nothing is sampled far above the cut-off.
        let top =
            self.request.frequency_range().1.min(1.1 * binary.cutoff()).max(self.first_sample());
        let [first, top] = [self.first_sample(), if self.is_held { 1.05 * top } else { top }];
        let (mut low, mut high) = (first, top);
        for mode in Mode::ALL {
            if options.modes.has(mode, Sign::Positive)
                && !(mode.m() % 2 == 1 && binary.is_symmetric())
            {
                (low, high) =
                    (low.min(maps[mode as usize].at(first)), high.max(maps[mode as usize].at(top)));
            }
        }
        let lattice = self.steps().lattice(low.max(first / 8.0));
        (maps, lattice, (high / lattice.step).floor() as i64 + 2)
    }

    /// On the NNLO or the MSA angles.
    pub fn on_formula(&self, inspiral: Inspiral) -> Result<OnHeap<TunedAngles>> {
        let ringdown = self.ringdown(None);
        let forms = self.tuned_forms(&ringdown.single, &inspiral);
        self.tabulate(ringdown, inspiral, self.coverage(&ringdown, &forms), forms, false)
    }

    #[inline(never)]
    pub(super) fn tabulate(
        &self,
        ringdown: Ringdown,
        inspiral: Inspiral,
        (maps, lattice, last): (PerMode<FrequencyMap>, Lattice, i64),
        (alpha, beta): (Alpha, Beta),
        was_repeated: bool,
    ) -> Result<OnHeap<TunedAngles>> {
        #[inline(always)]
        fn tune<V: Lanes>(
            like: V,
            alpha: &Alpha,
            beta: &Beta,
            f: &Column,
            [early, count]: [usize; 2],
            angles: &mut EulerColumns,
        ) {
            for_each_vector!(i in 0..count, V::LEN, {
                let (f, inspiral) = (like.load(&f[i..]), angles.load(like, i));
                alpha.at(f, inspiral.alpha).tamed().store(&mut angles.0[0][i..]);
                let beta = if i < early { beta.at(f, tilt(inspiral)) } else { beta.late(f) };
                beta.tamed().store(&mut angles.0[1][i..]);
            });
        }
        let (Request { isa, binary, .. }, f, angles) =
            (self.request, &mut { Column::ZERO }, &mut { EulerColumns::ZERO });
        let inspiral_end = alpha.inspiral_end().max(beta.inspiral_end());
        let evaluate = |nodes: &mut [Node]| {
            for nodes in nodes.chunks_mut(BLOCK) {
                f.iter_mut().zip(&*nodes).for_each(|(f, node)| *f = lattice.frequency(node.number));
                let early = f[..nodes.len()].partition_point(|&f| f < inspiral_end);
                inspiral.angles().sample(*isa, f, Mode::L2M2, 0..early, angles);
                dispatch!(*isa, |like| tune(
                    like.twice(),
                    &alpha,
                    &beta,
                    f,
                    [early, nodes.len()],
                    angles
                ));
                for (i, node) in nodes.iter_mut().enumerate() {
                    node.angles = [angles.0[0][i], limited(angles.0[1][i])];
                }
            }
        };
        let nodes = self.steps().thinned(lattice, last, evaluate)?;
        let table = SplineTable::new(
            (lattice, &nodes),
            maps,
            self.is_held.then_some(binary.cutoff()),
            *isa,
        )?;
        let requirement = "with tuned angles it must lie in the band";
        require(
            table.band().contains(&self.request.f_ref()),
            "f_ref",
            self.request.f_ref_in_hertz,
            requirement,
        )?;
        OnHeap::new(|| TunedAngles { ringdown, inspiral, alpha, beta, table, was_repeated })
    }
}
