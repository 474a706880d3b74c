//! LAL's multibanding of the Euler angles, which *holds* them from one node to the next.
//!
//! LAL means to advance exp(iθ) by a complex factor for each bin, but keeps only that factor's real
//! part. So ν bins after a node it has ρ exp(iθ), with θ the node's angle, ρ = cos^ν(δ), and δ the
//! step that θ should take in one bin. That moves the default waveform by about 3e-4, so we do the
//! same. To first order in x = δ²/2, a weight is then linear in ν, and that is nearly always enough.

use crate::kernel::block::evaluate::Block;
use crate::kernel::twist::patches::{LARGEST_LINEAR, NodeScratch, Patch, Patches, line};
use crate::kernel::twist::weights::{Circular, Projector};
use crate::lal_rules::bands::Bands;
use crate::lal_rules::guards::LARGEST_GAIN;
use crate::math::chebyshev::Series;
use crate::math::columns::{BLOCK, Column, OVERRUN, for_each_vector};
use crate::math::elementary::{from_polar, to_polar};
use crate::math::lanes::Lanes;
use crate::math::simd::dispatch;
use crate::physics::precession::angles::{Angles, Euler, EulerColumns};
use crate::physics::precession::wigner::with_numbers;
use num_complex::Complex64;
use std::ops::Range;

/// The intervals that are prepared at a time.
const BATCH: usize = 64;

/// The weights of one mode along a grid, which is visited in ascending order.
pub struct Held<'a> {
    bands: &'a Bands,
    /// The bins of the prepared intervals, and the length of each.
    bins: Range<usize>,
    stride: usize,
    /// For each interval, and a vector beyond: the weights at its first bin, and their step for each bin.
    values: Circular<[f64; BATCH + OVERRUN]>,
    slopes: Circular<[f64; BATCH + OVERRUN]>,
    /// The intervals for which the first order is not enough, with the angles at their two nodes.
    curved: arrayvec::ArrayVec<(usize, [Euler<f64>; 2]), BATCH>,
    patches: Patches,
    /// Whether LAL's waveform has a spike in the bins so far.
    pub spikes: bool,
}

impl<'a> Held<'a> {
    #[inline]
    pub fn new(bands: &'a Bands) -> Self {
        let (values, slopes, curved) = ([[0.0; _]; _], [[0.0; _]; _], arrayvec::ArrayVec::new());
        Self {
            bands,
            bins: 0..0,
            stride: 1,
            values,
            slopes,
            curved,
            patches: Patches::NONE,
            spikes: false,
        }
    }

    /// The weights of each bin of `block`. From the last node on they are zero.
    pub fn weights(
        &mut self,
        projector: &Projector,
        family: &dyn Angles,
        block: &mut Block,
        scratch: &mut NodeScratch,
        out: &mut Circular<Column>,
    ) {
        let (isa, first, end) = (block.isa, block.first_bin, block.first_bin + block.len);
        let (mut bin, mode) = (first, projector.mode);
        while bin < end {
            if !self.bins.contains(&bin) {
                // A band's intervals are those that end at its nodes.
                let mut bands =
                    self.bands.bands.iter().skip_while(|band| band.bin(band.last_node()) <= bin);
                let Some(band) = bands.next() else {
                    return out
                        .iter_mut()
                        .for_each(|column| column[bin - first..end - first].fill(0.0));
                };
                let (stride, axis) = (band.stride, self.bands.extent.axis);
                let last = bands.take_while(|next| next.stride == stride).last().unwrap_or(band);
                let band_end = last.bin(last.last_node());
                let start = band_end - (band_end - bin).div_ceil(stride) * stride;
                let patch = self.patches.from(
                    (isa, axis),
                    (start..band_end, stride),
                    projector,
                    family,
                    scratch,
                );
                if stride == 1 {
                    let span = bin - first
                        ..patch.map_or(band_end.min(bin + BATCH), |patch| patch.bins.end).min(end)
                            - first;
                    if let Some(patch) = patch {
                        let out = out.each_mut().map(|column| &mut column[span.start..]);
                        dispatch!(isa, |like| expand(
                            like.twice(),
                            patch,
                            &patch.values,
                            (bin, 1),
                            span.len(),
                            out
                        ));
                    } else {
                        family.sample(
                            isa,
                            block.frequencies(),
                            mode,
                            span.clone(),
                            &mut scratch.angles,
                        );
                        projector.weights(isa, &scratch.angles, span.clone(), out);
                    }
                    bin = first + span.end;
                    continue;
                }
                // Without a patch, a batch and its closing node fill whole vectors.
                let count = match patch {
                    Some(patch) => ((patch.bins.end - start) / stride).min(BATCH),
                    None => ((band_end - start) / stride).min(BATCH - 1),
                };
                (self.bins, self.stride) = (start..start + count * stride, stride);
                self.curved.clear();
                if let Some(patch) = patch {
                    for (series, out) in
                        [(&patch.values, &mut self.values), (&patch.slopes, &mut self.slopes)]
                    {
                        let out = out.each_mut().map(|row| &mut row[..]);
                        dispatch!(isa, |like| expand(
                            like.twice(),
                            patch,
                            series,
                            (start, stride),
                            count,
                            out
                        ));
                    }
                } else {
                    axis.write_bins(isa, 0..count + 1, start, stride, &mut scratch.f);
                    family.sample(isa, &scratch.f, mode, 0..count + 1, &mut scratch.angles);
                    with_numbers!(projector.mode, |L, M| dispatch!(isa, |like| self
                        .prepare::<_, L, M>(like, projector, &scratch.angles, count)));
                }
            }
            let bins = bin..self.bins.end.min(end);
            dispatch!(isa, |like| self.spread(like, bins.clone(), bin - first, out));
            if !self.curved.is_empty() {
                self.mend_curved(projector, &bins, first, out);
            }
            bin = bins.end;
        }
    }

    /// The values and slopes of `count` intervals, from the angles at their nodes.
    #[inline(always)]
    fn prepare<V: Lanes, const L: usize, const M: usize>(
        &mut self,
        like: V,
        projector: &Projector,
        angles: &EulerColumns,
        count: usize,
    ) {
        let (stride, mut changes) = (self.stride as f64, [0.0; BATCH + OVERRUN]);
        for_each_vector!(j in 0..count.min(BATCH), V::LEN, {
            let (values, slopes, change) =
                line::<V, L, M>(projector, [angles.load(like, j), angles.load(like, j + 1)], stride);
            change.store(&mut changes[j..]);
            for n in 0..4 {
                values[n].store(&mut self.values[n][j..]);
                slopes[n].store(&mut self.slopes[n][j..]);
            }
        });
        let is_curved = |change: &f64| change * (stride - 1.0) > LARGEST_LINEAR;
        if changes[..count].iter().fold(false, |any, change| any | is_curved(change)) {
            for j in (0..count).filter(|&j| is_curved(&changes[j])) {
                self.curved.push((j, [angles.load(0.0, j), angles.load(0.0, j + 1)]));
            }
        }
    }

    /// Writes the lines of `bins` from sample `i` on, and up to two vectors beyond.
    #[inline(always)]
    fn spread<V: Lanes>(
        &self,
        like: V,
        bins: Range<usize>,
        mut i: usize,
        out: &mut Circular<Column>,
    ) {
        let (stride, end) = (self.stride, (i + bins.len()).min(BLOCK));
        let before = bins.start - self.bins.start;
        let (mut j, mut offset) = (before / stride, before % stride);
        while i < end && j < BATCH {
            if stride == 2 && offset == 0 {
                for (n, column) in out.iter_mut().enumerate() {
                    let value = like.load(&self.values[n][j..]);
                    value.store_interleaved(
                        value + like.load(&self.slopes[n][j..]),
                        &mut column[i..],
                    );
                }
                (i, j) = (i + 2 * V::LEN, j + V::LEN);
                continue;
            }
            let (mut steps, next) =
                (like.indices().plus(offset as i32 as f64), i + stride - offset);
            let mut lines = [[like; 2]; 4];
            for (n, line) in lines.iter_mut().enumerate() {
                *line = [like.splat(self.values[n][j]), like.splat(self.slopes[n][j])];
            }
            for_each_vector!(k in i..next.min(end), V::LEN, {
                for ([value, slope], column) in lines.into_iter().zip(&mut *out) {
                    steps.fma(slope, value).store(&mut column[k..]);
                }
                steps = steps.plus(V::LEN as f64);
            });
            (i, j, offset) = (next, j + 1, 0);
        }
    }

    /// Rewrites the curved intervals within `bins`, with every power of every ρ.
    #[inline(never)]
    fn mend_curved(
        &mut self,
        projector: &Projector,
        bins: &Range<usize>,
        first_bin: usize,
        out: &mut Circular<Column>,
    ) {
        let (l, order) = (projector.mode.l(), projector.mode.m());
        for &(j, [here, next]) in &self.curved {
            let node = self.bins.start + j * self.stride;
            let own = (node + 1).max(bins.start)..(node + self.stride).min(bins.end);
            if own.is_empty() {
                continue;
            }
            let [half_beta, next_half_beta] = [here, next].map(|at| to_polar(at.cos, at.sin).1);
            let steps =
                [next.alpha - here.alpha, next.epsilon - here.epsilon, next_half_beta - half_beta];
            let cosines = steps.map(|step| from_polar(1.0, step / self.stride as f64).0);
            let mut factors = cosines.map(|cosine| cosine.powi((own.start - node) as i32));
            let terms = projector.terms(here);
            // What the weights can be at most, whatever α is.
            let size = |[u, w]: [Complex64; 2]| (u.norm_sqr() + w.norm_sqr()).sqrt();
            let bound =
                LARGEST_GAIN * terms[..=2 * l as usize].iter().map(|&term| size(term)).sum::<f64>();
            for bin in own {
                let [of_alpha, of_epsilon, of_beta] = factors;
                // LAL takes cos(β/2) and sin(β/2) from exp(iβ/2) and its reciprocal.
                let common = (0.5 * (of_beta + 1.0 / of_beta)).powi(2 * l)
                    / (of_alpha.powi(l) * of_epsilon.powi(order));
                let horner = |[u, w]: [Complex64; 2], term: &[Complex64; 2]| {
                    [u * of_alpha + term[0], w * of_alpha + term[1]]
                };
                let [u, w] =
                    terms[..=2 * l as usize].iter().rev().fold([Complex64::ZERO; 2], horner);
                // This also fails for NaN.
                if !(0.0..=bound).contains(&(common.abs() * size([u, w]))) {
                    self.spikes = true;
                    return;
                }
                for (column, weight) in out.iter_mut().zip([u.re, u.im, w.re, w.im]) {
                    column[bin - first_bin] = common * weight;
                }
                factors = [0, 1, 2].map(|n| factors[n] * cosines[n]);
            }
        }
    }
}

/// Writes one of the `series` of `patch` at `count` nodes from the bin `first` on, and up to a vector beyond.
#[inline(always)]
fn expand<V: Lanes>(
    like: V,
    patch: &Patch,
    series: &Series<4>,
    (first, stride): (usize, usize),
    count: usize,
    mut out: Circular<&mut [f64]>,
) {
    let mut bins = like.indices().times_add(stride as f64, like.splat(first as f64));
    for_each_vector!(j in 0..count, V::LEN, {
        for (value, out) in series.at(patch.nodes.unit(bins)).into_iter().zip(&mut out) {
            value.store(&mut out[j..]);
        }
        bins = bins.plus((stride * V::LEN) as f64);
    });
}
