//! The Markov chain by which bilby's dynesty finds a new live point: symmetric proposals in the unit
//! cube, each of which is accepted if its likelihood is above a threshold.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use statrs::function::erf::erf_inv;

#[derive(Clone, Copy)]
pub enum Boundary {
    /// A proposal beyond it is rejected.
    Hard,
    Periodic,
    Reflective,
}

pub struct Proposals {
    /// The proposals move this many coordinates. The others are drawn afresh.
    pub clustered: usize,
    /// The distinct live points, in rows of `clustered`, for differential evolution.
    pub live: Vec<f64>,
    /// The share of proposals that are instead drawn from an ellipsoid; and the rows of the matrix that
    /// turns the unit ball into it.
    pub volumetric_share: f64,
    pub axes: Vec<f64>,
    pub boundaries: Vec<Boundary>,
}

pub struct Walk {
    proposals: Proposals,
    random: Xoshiro256PlusPlus,
    pub here: Vec<f64>,
    pub proposed: Vec<f64>,
}

impl Walk {
    pub fn new(proposals: Proposals, start: &[f64], seed: u64) -> Self {
        Self {
            proposals,
            random: SeedableRng::seed_from_u64(seed),
            here: start.into(),
            proposed: start.into(),
        }
    }

    /// Makes the next proposal. Returns whether it lies in the cube.
    pub fn propose(&mut self) -> bool {
        let Self { proposals, random, here, proposed } = self;
        let (count, (moved, fresh)) =
            (proposals.clustered, proposed.split_at_mut(proposals.clustered));
        if random.random::<f64>() < proposals.volumetric_share {
            // Gaussian numbers have no preferred direction.
            let direction: Vec<f64> =
                (0..count).map(|_| erf_inv(2.0 * random.random::<f64>() - 1.0)).collect();
            let radius = random.random::<f64>().powf(1.0 / count as f64);
            let scale = radius / direction.iter().map(|x| x * x).sum::<f64>().sqrt();
            for ((u, here), row) in moved.iter_mut().zip(&*here).zip(proposals.axes.chunks(count)) {
                *u = here + scale * row.iter().zip(&direction).map(|(a, x)| a * x).sum::<f64>();
            }
        } else {
            let points = proposals.live.len() / count;
            let first = random.random_range(0..points);
            let second = (first + random.random_range(1..points)) % points;
            // Half of the steps are the whole difference of two live points, which can jump between modes.
            // The others have the size that suits a Gaussian, times a gamma variate of shape 4 and mean 1.
            let scale = if random.random() {
                let gamma =
                    -(0..4).map(|_| 1.0 - random.random::<f64>()).product::<f64>().ln() / 4.0;
                gamma * 2.38 / (2.0 * count as f64).sqrt()
            } else {
                1.0
            };
            let [from, to] = [first, second].map(|point| &proposals.live[point * count..][..count]);
            for (k, u) in moved.iter_mut().enumerate() {
                *u = here[k] + scale * (to[k] - from[k]);
            }
        }
        fresh.fill_with(|| random.random());
        proposed.iter_mut().zip(&proposals.boundaries).all(|(u, boundary)| {
            match boundary {
                _ if (0.0..1.0).contains(u) => {}
                Boundary::Hard => {}
                Boundary::Periodic => *u = u.rem_euclid(1.0),
                Boundary::Reflective => *u = 1.0 - (u.rem_euclid(2.0) - 1.0).abs(),
            }
            (0.0..=1.0).contains(u)
        })
    }

    pub fn accept(&mut self) {
        std::mem::swap(&mut self.here, &mut self.proposed);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// With every proposal accepted, a symmetric walk fills the cube evenly, whatever the live points are.
    #[test]
    fn each_proposal_keeps_the_uniform_distribution_at_each_boundary() {
        for volumetric_share in [0.0, 1.0] {
            let (live, axes) = (
                (0..60).map(|i| (f64::from(i * i) * 0.377).fract().powi(2)).collect(),
                vec![0.5, 0.2, 0.0, 0.0, 0.4, 0.0, 0.0, 0.0, 0.6],
            );
            let boundaries =
                vec![Boundary::Hard, Boundary::Periodic, Boundary::Reflective, Boundary::Hard];
            let mut walk = Walk::new(
                Proposals { clustered: 3, live, volumetric_share, axes, boundaries },
                &[0.5; 4],
                1,
            );
            let mut counts = [[0.0; 5]; 4];
            for _ in 0..1_000_000 {
                if walk.propose() {
                    walk.accept();
                }
                counts
                    .iter_mut()
                    .zip(&walk.here)
                    .for_each(|(row, u)| row[(u * 5.0) as usize] += 1e-6);
            }
            assert!(
                counts.as_flattened().iter().all(|share: &f64| (share - 0.2).abs() < 0.01),
                "{counts:?}"
            );
        }
    }
}
