//! The orbit-averaged post-Newtonian equations of two spinning black holes, as LAL's SpinTaylorT4 has
//! them: the frequency to 3.5PN order with spin terms to 3PN, and the precession to 3PN. Neutron stars
//! add their induced quadrupoles, and tides at 5PN and 6PN order.
//! Time is in units of M, and the orbital frequency is ω = v³ = πf.

use crate::math::arithmetic::Arithmetic;
use crate::math::lanes::Lanes;
use crate::physics::precession::momentum::{EULER_GAMMA, Speed};
use crate::physics::precession::msa::secular::leading_reaction;
use crate::physics::precession::spins::Spins;
use crate::physics::tides::{Star, Stars};
use std::f64::consts::PI;

/// The unit normal L̂ of the orbit, and the spins S₁ and S₂.
pub type Vectors<V> = [[V; 3]; 3];

pub struct Rates<V> {
    pub frequency: V,
    pub vectors: Vectors<V>,
    /// The angular velocity of the orbital plane.
    pub turn: V3<V>,
}

/// Ṡₐ = (A L̂ + B Sₒ) × Sₐ for each body a, with o the other.
#[derive(Clone, Copy)]
pub struct Drive<V> {
    /// dω/dt, in 1/M².
    pub frequency: V,
    /// A and B for each body.
    pub of_normal: [V; 2],
    pub of_other: [V; 2],
    /// The reciprocal of the orbital angular momentum, at 1PN order.
    pub per_momentum: V,
}

impl<V: Lanes> Drive<V> {
    /// Component `k` of Ṡ₁ and of Ṡ₂.
    #[inline(always)]
    pub fn torques(&self, k: usize, [normal, spins @ ..]: &Vectors<V>) -> [V; 2] {
        let (i, j, mut torques) = ((k + 1) % 3, (k + 2) % 3, self.of_other);
        for (a, torque) in torques.iter_mut().enumerate() {
            let axis_i = normal[i].fma(self.of_normal[a], spins[1 - a][i] * self.of_other[a]);
            let axis_j = normal[j].fma(self.of_normal[a], spins[1 - a][j] * self.of_other[a]);
            *torque = axis_i.fma(spins[a][j], -(axis_j * spins[a][i]));
        }
        torques
    }

    /// L̂ · (Ṡ₁ + Ṡ₂), which only the spins' torques on each other have.
    #[inline(always)]
    pub fn along_normal(&self, [normal, first, second]: Vectors<V>) -> V {
        (self.of_other[0] - self.of_other[1]) * dot(normal, cross(second, first))
    }
}

type V3<V> = [V; 3];

#[inline(always)]
pub fn dot<V: Lanes>(a: V3<V>, b: V3<V>) -> V {
    a[0].fma(b[0], a[1].fma(b[1], a[2] * b[2]))
}

#[inline(always)]
pub fn cross<V: Lanes>(a: V3<V>, b: V3<V>) -> V3<V> {
    [a[1].fma(b[2], -(a[2] * b[1])), a[2].fma(b[0], -(a[0] * b[2])), a[0].fma(b[1], -(a[1] * b[0]))]
}

/// A term of a series in v: a constant, and the factors of s₁, s₂, s₁², s₂², s₁s₂ and S₁·S₂, with sₐ = L̂·Sₐ.
#[derive(Clone, Copy, Debug, Default)]
struct SpinTerm {
    constant: f64,
    linear: [f64; 2],
    square: [f64; 2],
    product: f64,
    dot: f64,
    /// The factors of S₁² and S₂². Those lengths do not change, so `constant` includes these terms.
    length: [f64; 2],
}

impl SpinTerm {
    #[inline(always)]
    fn linear_at<V: Lanes>(&self, [a, b]: [V; 2]) -> V {
        a.times_add(self.linear[0], b.polynomial(&[self.constant, self.linear[1]]))
    }

    #[inline(always)]
    fn at<V: Lanes>(&self, [a, b]: [V; 2], dot: V) -> V {
        let of_a = a.times_add(self.square[0], b.polynomial(&[self.linear[0], self.product]));
        a.fma(
            of_a,
            dot.times_add(self.dot, b.polynomial(&[self.constant, self.linear[1], self.square[1]])),
        )
    }
}

#[derive(Clone, Debug)]
pub struct Equations {
    eta: f64,
    pub fractions: [f64; 2],
    /// The terms of v² to v⁷ in ω̇/(96ηv¹¹/5), and those of v² to v⁶ in the orbital energy.
    chirp: [SpinTerm; 6],
    energy: [SpinTerm; 5],
    /// For each body, the factors of sₐ v⁶ and sₐ v⁸ in the rate at which its spin turns about L̂.
    self_torques: [[f64; 2]; 2],
    /// The terms of v¹⁰ and v¹² in the same two series as above.
    tidal: Option<[[f64; 2]; 2]>,
    /// S₁² and S₂².
    squares: [f64; 2],
}

impl Equations {
    /// The coefficients of the SpinTaylorT4 equations that arXiv:2412.16721 integrates: the rate of the
    /// orbital frequency, the orbital energy, and the torques on the spins.
    pub fn new(spins: &Spins, stars: Option<&Stars>) -> Self {
        let (eta, x, squares) =
            (spins.eta, spins.fractions, spins.momenta.map(|spin| dot(spin, spin)));
        // For each body: a Laurent polynomial in its share x of the mass, from x⁻² on.
        let each = |c: [f64; 5]| x.map(|x| x.polynomial(&c) / (x * x));
        let plain = |constant: f64| SpinTerm { constant, ..SpinTerm::default() };
        let chirp = [
            plain(leading_reaction(eta)),
            SpinTerm { linear: each([0.0, -6.25, -19.0 / 6.0, 0.0, 0.0]), ..plain(4.0 * PI) },
            SpinTerm {
                square: each([719.0 / 96.0, 0.0, 0.0, 0.0, 0.0]),
                product: 721.0 / (48.0 * eta),
                dot: -247.0 / (48.0 * eta),
                length: each([-233.0 / 96.0, 0.0, 0.0, 0.0, 0.0]),
                ..plain(eta.polynomial(&[34103.0 / 18144.0, 13661.0 / 2016.0, 59.0 / 18.0]))
            },
            SpinTerm {
                linear: each([0.0, -809.0 / 84.0, 13795.0 / 1008.0, -527.0 / 24.0, -79.0 / 6.0]),
                ..plain(-PI * (4159.0 / 672.0 + 189.0 / 8.0 * eta))
            },
            SpinTerm {
                constant: eta.polynomial(&[
                    16447322263.0 / 139708800.0 + 16.0 / 3.0 * PI * PI
                        - 1712.0 / 105.0 * (EULER_GAMMA + 4f64.ln()),
                    -56198689.0 / 217728.0 + 451.0 / 48.0 * PI * PI,
                    541.0 / 896.0,
                    -5605.0 / 2592.0,
                ]),
                length: each([5815.0 / 448.0, 1127.0 / 576.0, -4859.0 / 576.0, 0.0, 0.0]),
                linear: each([0.0, -151.0 / 6.0 * PI, -37.0 / 3.0 * PI, 0.0, 0.0]),
                square: each([503.0 / 448.0, 17119.0 / 576.0, 24221.0 / 576.0, 0.0, 0.0]),
                product: 16225.0 / (224.0 * eta) - 12931.0 / 288.0,
                dot: 10879.0 / (672.0 * eta) + 7525.0 / 288.0,
            },
            plain(PI * eta.polynomial(&[-4415.0 / 4032.0, 358675.0 / 6048.0, 91495.0 / 1512.0])),
        ];
        let energy = [
            plain(-0.75 - eta / 12.0),
            SpinTerm { linear: each([0.0, 2.0, 2.0 / 3.0, 0.0, 0.0]), ..plain(0.0) },
            SpinTerm {
                square: each([-1.5, 0.0, 0.0, 0.0, 0.0]),
                product: -3.0 / eta,
                dot: 1.0 / eta,
                length: each([0.5, 0.0, 0.0, 0.0, 0.0]),
                ..plain(eta.polynomial(&[-27.0 / 8.0, 19.0 / 8.0, -1.0 / 24.0]))
            },
            SpinTerm { linear: each([0.0, 3.0, 5.0 / 3.0, 29.0 / 9.0, 1.0 / 9.0]), ..plain(0.0) },
            SpinTerm {
                square: each([2.25, -5.25, -67.0 / 36.0, 0.0, 0.0]),
                product: -11.0 / (3.0 * eta) + 23.0 / 18.0,
                dot: 2.0 / eta - 11.0 / 6.0,
                length: each([0.25, 13.0 / 12.0, -1.0 / 12.0, 0.0, 0.0]),
                ..plain(eta.polynomial(&[
                    -675.0 / 64.0,
                    34445.0 / 576.0 - 205.0 / 96.0 * PI * PI,
                    -155.0 / 96.0,
                    -35.0 / 5184.0,
                ]))
            },
        ];
        let self_torques = x.map(|x| [1.5 - 1.5 / x, x.polynomial(&[-3.25, 2.25, 1.0])]);
        let mut this =
            Self { eta, fractions: x, chirp, energy, self_torques, tidal: None, squares };
        for (a, star) in stars.iter().flat_map(|stars| stars.both.iter().enumerate()) {
            this.add_star(a, star);
        }
        for term in this.chirp.iter_mut().chain(&mut this.energy) {
            term.constant += term.length[0] * squares[0] + term.length[1] * squares[1];
        }
        this
    }

    /// Makes body `a` a neutron star: adds the terms of its spin-induced quadrupole, and its tides at 5PN
    /// and 6PN order.
    fn add_star(&mut self, a: usize, &Star { x, lambda, quadrupole, .. }: &Star) {
        let excess = quadrupole - 1.0;
        // The quadrupole's terms go by 3 sₐ² − Sₐ².
        let add = |term: &mut SpinTerm, c: [f64; 3]| {
            let factor = excess * x.polynomial(&c) / (x * x);
            term.square[a] += 3.0 * factor;
            term.length[a] -= factor;
        };
        add(&mut self.chirp[2], [2.5, 0.0, 0.0]);
        add(&mut self.chirp[4], [659.0 / 224.0, -73.0 / 48.0, 43.0 / 4.0]);
        add(&mut self.energy[2], [-0.5, 0.0, 0.0]);
        add(&mut self.energy[4], [-1.25, -1.25, -5.0 / 12.0]);
        self.self_torques[a][0] += excess * (1.5 - 1.5 / x);
        self.self_torques[a][1] += excess * 0.75 * (x * x + 2.0 * x - 3.0 / x);

        let of_chirp =
            [[72.0, -66.0, 0.0, 0.0], [4421.0 / 56.0, -12263.0 / 56.0, 1893.0 / 4.0, -661.0 / 2.0]];
        let of_energy = [[-9.0, 9.0, 0.0, 0.0], [-16.5, 5.5, -5.5, 16.5]];
        let sums = self.tidal.get_or_insert_default().as_flattened_mut();
        for (sum, c) in sums.iter_mut().zip([of_chirp, of_energy].as_flattened()) {
            *sum += lambda * x.powi(4) * x.polynomial(c);
        }
    }

    /// The scalar factors of the equations, which vary slowly.
    #[inline(always)]
    pub fn drive<V: Lanes>(
        &self,
        speed: &Speed<V>,
        [normal, first, second]: Vectors<V>,
    ) -> Drive<V> {
        let (v, [w2, w3, w4, w5, w6, w7]) = (speed.v, &self.chirp);
        let (s, both, v2) = ([dot(normal, first), dot(normal, second)], dot(first, second), v * v);
        let v5 = v2 * v2 * v;
        let sixth = speed.ln.times_add(-1712.0 / 105.0, v.times_add(w7.constant, w6.at(s, both)));
        let series = sixth.fma(v, w5.linear_at(s)).fma(v, w4.at(s, both)).fma(v, w3.linear_at(s));
        let mut series = series.fma(v, v.splat(w2.constant)).fma(v2, v.splat(1.0));
        if let Some([tidal, _]) = &self.tidal {
            series = (v5 * v5).fma(v2.polynomial(tidal), series);
        }

        let (mut of_normal, mut of_other) = ([v; 2], [v; 2]);
        for a in 0..2 {
            let (x, own, other) = (self.fractions[a], s[a], s[1 - a]);
            let eighth = own
                .times_add(self.self_torques[a][1], other.times(x.polynomial(&[-1.5, -1.5, -0.5])));
            let seventh =
                v.splat(x.polynomial(&[1.125, -0.5, 7.0 / 12.0, -7.0 / 6.0, -1.0 / 24.0]));
            let sixth = own.times_add(self.self_torques[a][0], other.times(-1.5));
            of_normal[a] = v5
                * eighth
                    .fma(v, seventh)
                    .fma(v, sixth)
                    .fma(v, v.splat(x.polynomial(&[1.5, -1.0, -0.5])));
            of_other[a] = v5 * v * v2.polynomial(&[0.5, 0.5 * x * (1.0 + x)]);
        }
        let per_momentum = v / v2.polynomial(&[self.eta, self.eta * (1.5 + self.eta / 6.0)]);
        let frequency = (v5 * v5 * v * series).times(96.0 / 5.0 * self.eta);
        Drive { frequency, of_normal, of_other, per_momentum }
    }

    /// dω/dt, and the time derivatives of L̂, S₁ and S₂. The spins precess about L̂ and about each other,
    /// and the orbit takes up the angular momentum that they lose across L̂.
    #[inline(always)]
    pub fn rates(&self, speed: &Speed<f64>, vectors: Vectors<f64>) -> Rates<f64> {
        let drive = self.drive(speed, vectors);
        let [x, y, z] =
            [drive.torques(0, &vectors), drive.torques(1, &vectors), drive.torques(2, &vectors)];
        let turn = cross([x, y, z].map(|[a, b]| (a + b) * drive.per_momentum), vectors[0]);
        let [first, second] = [0, 1].map(|a| [x[a], y[a], z[a]]);
        Rates {
            frequency: drive.frequency,
            vectors: [cross(turn, vectors[0]), first, second],
            turn,
        }
    }

    /// What ω̇ gains if the spins do not have their true lengths, as in the stages of a Runge–Kutta step.
    pub fn chirp_of_stretched_spins(&self, v: f64, [_, first, second]: Vectors<f64>) -> f64 {
        let excess = [dot(first, first) - self.squares[0], dot(second, second) - self.squares[1]];
        let [fourth, sixth] =
            [2, 4].map(|n| self.chirp[n].length).map(|c| c[0] * excess[0] + c[1] * excess[1]);
        96.0 / 5.0 * self.eta * v.powi(15) * (fourth + sixth * v * v)
    }

    /// A positive multiple of −dE/dv, which is negative once the orbit is past its minimum energy.
    #[inline(always)]
    pub fn binding<V: Lanes>(&self, v: V, [normal, first, second]: Vectors<V>) -> V {
        let (s, both, mut sum) =
            ([dot(normal, first), dot(normal, second)], dot(first, second), v.splat(0.0));
        if let Some([_, [tenth, twelfth]]) = self.tidal {
            sum = v.polynomial(&[0.0, 0.0, 0.0, 12.0 * tenth, 0.0, 14.0 * twelfth]);
        }
        for (n, term) in self.energy.iter().enumerate().rev() {
            sum = sum.fma(v, term.at(s, both).times(n as f64 + 4.0));
        }
        sum.fma(v * v, v.splat(2.0))
    }
}
