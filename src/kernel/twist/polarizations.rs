//! h₊ and h× of a precessing binary on one block: Σ U h and Σ W h over the co-precessing modes h.

use crate::error::Result;
use crate::heap::OnHeap;
use crate::kernel::block::evaluate::Block;
use crate::kernel::block::sum::Sum;
use crate::kernel::terms::workspace::Twist;
use crate::kernel::twist::angles::BlockAngles;
use crate::kernel::twist::asymmetry::AsymmetricPart;
use crate::kernel::twist::held::Held;
use crate::kernel::twist::patches::NodeScratch;
use crate::kernel::twist::weights::{Circular, Projector};
use crate::lal_rules::bands::Bands;
use crate::math::columns::{Cartesian, Column, for_each_vector};
use crate::math::lanes::Lanes;
use crate::math::simd::dispatch;
use crate::physics::precession::angles::Angles;
use crate::physics::precession::wigner::harmonics;
use crate::physics::projection::Weights;
use crate::request::modes::{Mode, PerMode};
use num_complex::Complex64;

pub struct TwistedSum<'a> {
    projectors: PerMode<Projector>,
    angles: BlockAngles<'a>,
    /// For the modes whose angles are multibanded.
    held: PerMode<Option<OnHeap<Held<'a>>>>,
    pub asymmetric: Option<OnHeap<AsymmetricPart<'a>>>,
    scratch: NodeScratch,
    weights: Circular<Column>,
    /// Σ U h and Σ W h, and whether they hold a mode of this block.
    sums: [Cartesian; 2],
    is_started: bool,
    /// What those two are multiplied by in h₊ and h×.
    basis: [Weights; 2],
}

impl<'a> TwistedSum<'a> {
    /// For a line of sight at `theta` to the total angular momentum, and a polarization basis that
    /// is turned by `zeta`.
    #[inline]
    pub fn new(family: &'a dyn Angles, theta: f64, zeta: f64) -> Self {
        let (s, c) = (theta / 2.0).sin_cos();
        let by_degree = [2, 3, 4].map(|l| harmonics(l, c, s));
        let (turn, i) = (Complex64::from_polar(0.5, 2.0 * zeta), Complex64::I);
        Self {
            projectors: Mode::ALL
                .map(|mode| Projector::new(mode, &by_degree[mode.l() as usize - 2])),
            angles: BlockAngles::new(family),
            held: Default::default(),
            asymmetric: None,
            scratch: NodeScratch::ZERO,
            weights: [Column::ZERO; _],
            sums: [Cartesian::ZERO; _],
            is_started: false,
            basis: [[turn, i * turn], [turn.conj(), -i * turn.conj()]],
        }
    }

    /// Multibands the angles of `mode`. The grid must then be filled in ascending order.
    pub fn hold(&mut self, mode: Mode, bands: &'a Bands) -> Result<()> {
        self.held[mode as usize] = Some(OnHeap::new(|| Held::new(bands))?);
        Ok(())
    }

    /// Whether the held angles have made a spike, which has spoilt the outputs.
    pub fn spikes(&self) -> bool {
        self.held.iter().flatten().any(|held| held.spikes)
    }
}

impl Twist for TwistedSum<'_> {
    fn noise(&self) -> Option<f64> {
        self.held.iter().all(Option::is_none).then_some(5.0 * self.angles.family.tolerance())
    }

    fn add(&mut self, mode: Mode, block: &mut Block, h: &Sum) {
        let (isa, len, projector) = (block.isa, block.len, &self.projectors[mode as usize]);
        match &mut self.held[mode as usize] {
            Some(held) => held.weights(
                projector,
                self.angles.family,
                block,
                &mut self.scratch,
                &mut self.weights,
            ),
            None => projector.weights(isa, self.angles.of(mode, block), 0..len, &mut self.weights),
        }
        if !std::mem::replace(&mut self.is_started, true) {
            self.sums.iter_mut().for_each(|sum| sum.clear(0..len));
        }
        dispatch!(isa, |like| accumulate(like, h, &self.weights, len, &mut self.sums));
        if let (Some(part), Mode::L2M2) = (&mut self.asymmetric, mode) {
            let h = part.sample(block);
            dispatch!(isa, |like| accumulate_asymmetric(
                like,
                h,
                &self.weights,
                len,
                &mut self.sums
            ));
        }
    }

    fn finish(&mut self) -> Sum<'_> {
        let mut total = Sum::default();
        self.angles.forget();
        if std::mem::take(&mut self.is_started) {
            self.sums.iter().zip(self.basis).for_each(|(sum, weights)| total.add(sum, weights));
        }
        total
    }
}

#[inline(always)]
fn accumulate<V: Lanes>(
    like: V,
    h: &Sum,
    weights: &Circular<Column>,
    len: usize,
    sums: &mut [Cartesian; 2],
) {
    if let Some((re, im, factor)) = h.as_one_real_multiple() {
        for_each_vector!(i in 0..len, V::LEN, {
            add_at(i, [(like.load(&re[i..]).times(factor), like.load(&im[i..]).times(factor)); 2], weights, sums);
        });
    } else {
        for_each_vector!(i in 0..len, V::LEN, {
            let [[h, _]] = h.at(like, i);
            add_at(i, [h; 2], weights, sums);
        });
    }
}

/// An antisymmetric part adds to the first sum, and takes from the second.
#[inline(always)]
fn accumulate_asymmetric<V: Lanes>(
    like: V,
    h: &Cartesian,
    weights: &Circular<Column>,
    len: usize,
    sums: &mut [Cartesian; 2],
) {
    for_each_vector!(i in 0..len, V::LEN, {
        let (re, im) = h.load(like, i);
        add_at(i, [(re, im), (-re, -im)], weights, sums);
    });
}

#[inline(always)]
fn add_at<V: Lanes>(
    i: usize,
    h: [(V, V); 2],
    weights: &Circular<Column>,
    sums: &mut [Cartesian; 2],
) {
    for (side, (sum, (re, im))) in sums.iter_mut().zip(h).enumerate() {
        let (a, b) = (re.load(&weights[2 * side][i..]), re.load(&weights[2 * side + 1][i..]));
        let before = (re.load(&sum.re[i..]), re.load(&sum.im[i..]));
        sum.store(i, (a.fma(re, b.fma(-im, before.0)), a.fma(im, b.fma(re, before.1))));
    }
}
