//! The nodes of LAL's table of the tuned angles. Its step is set at the lowest frequency and then kept, so most of
//! its thousands of nodes change nothing. But where it is coarse, its errors are part of the waveform. So we keep
//! LAL's nodes, and leave out those that their neighbours predict.

use crate::error::{Error, ErrorKind, Result, push, reserve};
use crate::math::arithmetic::Arithmetic;
use crate::math::real::cbrt;
use crate::physics::binary::Binary;
use crate::physics::precession::momentum::{OrbitalMomentum, Speed};
use crate::physics::precession::msa::averages::Averages;
use crate::physics::precession::msa::oscillation::phase_series;
use crate::physics::precession::spins::{Spins, in_plane_square};
use crate::request::interface::Version;
use std::f64::consts::PI;
use std::ops::RangeInclusive;

/// LAL's `PNRInterpTolerance`, and its shortest step in Hz.
const TOLERANCE: f64 = 0.01;
const SHORTEST: f64 = 0.01;
/// The widest gap between the nodes that we start from, as long as that is 6% to 10% of the frequency.
const WIDEST: f64 = 0.004;
/// In rad: how far a node may be from the cubic through four others. The spline through all of them is then
/// about 150 times closer to LAL's.
const LARGEST_MISS: f64 = 4e-6;
/// The most nodes that we keep, at 300 bytes each.
const MOST_NODES: usize = 4_000_000;

/// Whether LAL takes both spins into account. The waveform jumps where that changes.
pub fn has_two_spins(spins: &Spins, version: Version) -> bool {
    let [first, second] = spins.chi.map(|chi| (in_plane_square(chi) + chi[2] * chi[2]).sqrt());
    first != 0.0 && second >= 0.001 && version != Version::Nnlo3Pn
}

/// LAL's rule for the step, as a function of the lowest frequency.
pub struct Steps<'a> {
    spins: &'a Spins,
    binary: &'a Binary,
    momentum: OrbitalMomentum,
    /// With two spins, the phase of their oscillation: the factors of 1/v, 1/v² and 1/v³.
    oscillation: Option<[f64; 3]>,
}

/// The whole multiples of `step`, from `first` on.
#[derive(Clone, Copy)]
pub struct Lattice {
    pub step: f64,
    pub first: i64,
}

impl Lattice {
    pub fn frequency(&self, number: i64) -> f64 {
        number as f64 * self.step
    }
}

/// A node by its number, with α and β in rad.
#[derive(Clone, Copy)]
pub struct Node {
    pub number: i64,
    pub angles: [f64; 2],
}

impl<'a> Steps<'a> {
    pub fn new(spins: &'a Spins, binary: &'a Binary, version: Version, v_ref: f64) -> Self {
        let oscillates = has_two_spins(spins, version) && spins.delta != 0.0;
        let oscillation =
            oscillates.then(|| phase_series(spins, &Averages::new(spins, v_ref), Version::Msa));
        Self { spins, binary, momentum: OrbitalMomentum::new(spins, version), oscillation }
    }

    /// The step that resolves α from the frequency `f` on, with four for each radian of the oscillation. Where
    /// the orbit comes close to J, at the bottom of a deep oscillation, it takes four times as many.
    fn resolving(&self, f: f64) -> f64 {
        let delta = self.binary.variables.delta_eta;
        let for_alpha = 4.0
            * 0.4f64.sqrt()
            * f
            * (3.0 * PI * TOLERANCE * f * (1.0 + delta) / (7.0 + 13.0 * delta)).sqrt().sqrt();
        let Some([a, b, c]) = self.oscillation else { return for_alpha };
        let u = 1.0 / cbrt(PI * f);
        let rate = PI / 3.0 * u.powi(4) * u.polynomial(&[a, 2.0 * b, 3.0 * c]);
        // LAL has the total mass in solar masses here, by mistake.
        let along =
            self.binary.total_mass.powi(2) * self.momentum.at(&Speed::at(f)) + self.spins.total[2];
        let [first, second] = self.spins.momenta.map(|spin| in_plane_square(spin).sqrt());
        let (least, most) = ((first - second).abs(), first + second);
        let is_deep =
            least < 0.01f64.tan() * along && least.atan2(along) / most.atan2(along) < 0.55;
        let count = if is_deep { 16.0 } else { 4.0 };
        for_alpha.min(1.0 / (count * rate.abs()))
    }

    /// The nodes of a table for the frequencies from `f` on: it starts two below. Where that would be 0 Hz LAL
    /// fails or crashes, and we take a shorter step.
    pub fn lattice(&self, f: f64) -> Lattice {
        let step = self.resolving(f).max(SHORTEST * self.binary.time_scale);
        let step = if f < 3.0 * step { self.resolving(f).min(f / 8.5) } else { step };
        Lattice { step, first: (f / step).floor() as i64 - 2 }
    }

    /// The nodes of `lattice` that matter, up to the one of the number `last`. `evaluate` gives them their angles.
    pub fn thinned(
        &self,
        lattice: Lattice,
        last: i64,
        mut evaluate: impl FnMut(&mut [Node]),
    ) -> Result<Vec<Node>> {
        let node = |number| Node { number, angles: [0.0; 2] };
        let (mut fresh, mut number, mut gap) = (reserve(256)?, lattice.first, 0);
        while number < last {
            if fresh.len() % 4 == 0 {
                let f = lattice.frequency(number);
                gap = ((self.resolving(f).min(WIDEST.max(0.06 * f)).min(0.1 * f) / lattice.step)
                    as i64)
                    .max(1);
            }
            push(&mut fresh, node(number))?;
            check_count(fresh.len())?;
            // No gap is left that is much shorter than the one before.
            number += if last - number < 2 * gap && last - number > gap {
                (last - number) / 2
            } else {
                gap
            };
        }
        push(&mut fresh, node(last))?;
        evaluate(&mut fresh);
        let (mut nodes, mut doubtful) = (std::mem::take(&mut fresh), Vec::new());
        push(&mut doubtful, lattice.first..=last)?;
        loop {
            // Halve each gap that reaches into a doubtful range.
            let (mut places, mut j) = (reserve(nodes.len())?, 0);
            for range in &doubtful {
                while j + 1 < nodes.len() && nodes[j].number < *range.end() {
                    if nodes[j + 1].number > (nodes[j].number + 1).max(*range.start()) {
                        places.push(j);
                    }
                    j += 1;
                }
            }
            if places.is_empty() {
                return Ok(nodes);
            }
            check_count(nodes.len() + places.len())?;
            fresh = reserve(places.len())?;
            fresh.extend(places.iter().map(|&j| node((nodes[j].number + nodes[j + 1].number) / 2)));
            evaluate(&mut fresh);

            let (mut merged, mut done) = (reserve(nodes.len() + fresh.len())?, 0);
            doubtful.clear();
            for (&j, &middle) in places.iter().zip(&fresh) {
                doubt(&nodes, j, middle).map_or(Ok(()), |range| push(&mut doubtful, range))?;
                merged.extend(nodes[done..=j].iter().chain([&middle]));
                done = j + 1;
            }
            merged.extend_from_slice(&nodes[done..]);
            doubtful.sort_unstable_by_key(|range| *range.start());
            nodes = merged;
        }
    }
}

fn check_count(count: usize) -> Result<()> {
    let requirement =
        "is too low for the tuned angles: their table would need more than four million nodes";
    if count <= MOST_NODES {
        Ok(())
    } else {
        Err(Error::new(ErrorKind::Domain, "f_min", None, requirement))
    }
}

/// The numbers between which more nodes are needed, if the neighbours of gap `j` do not predict its `middle`.
fn doubt(nodes: &[Node], j: usize, middle: Node) -> Option<RangeInclusive<i64>> {
    let (low, high) = (nodes[j].number, nodes[j + 1].number);
    let Some(four) =
        nodes[j.saturating_sub(1).min(nodes.len().saturating_sub(4))..].first_chunk::<4>()
    else {
        return Some(low..=high);
    };
    // Lagrange's weights for the cubic through the four, times their common denominator.
    let place = |k: usize| (four[k].number - middle.number) as f64;
    let [a, b, c, d] = [place(0), place(1), place(2), place(3)];
    let [ab, ac, ad, bc, bd, cd] = [b - a, c - a, d - a, c - b, d - b, d - c];
    let weights = [
        b * c * d * bc * bd * cd,
        -a * c * d * ac * ad * cd,
        a * b * d * ab * ad * bd,
        -a * b * c * ab * ac * bc,
    ];
    let miss = |n: usize| {
        (0..4).map(|k| weights[k] * (four[k].angles[n] - middle.angles[n])).sum::<f64>().abs()
    };
    let excess = miss(0).max(miss(1)) / (LARGEST_MISS * ab * ac * ad * bc * bd * cd);
    // Around a jump or a kink, LAL's spline rings, and that falls by a factor of 3.7 from node to node.
    let reach =
        || if high - low <= 8 { 2 + i64::from((excess as u64).max(1).ilog2()) / 2 } else { 0 };
    (excess > 1.0).then(|| low - reach()..=high + reach())
}
