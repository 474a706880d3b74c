//! A whole mode: its forms region by region, its mixing, and its scales.

use crate::math::jet::Jet;
use crate::physics::forms::amplitude::AmplitudeForm;
use crate::physics::forms::phase::{Line, PhaseForm};
use crate::physics::forms::powers::{Form, Powers};
use num_complex::Complex64;

/// Up to `N` forms, each holding from its start to the start of the next.
#[derive(Clone, Copy, Debug)]
pub struct Piecewise<F, const N: usize> {
    starts: [f64; N],
    forms: [F; N],
    len: usize,
}

pub type Amplitude = Piecewise<AmplitudeForm, 4>;
pub type Phase = Piecewise<PhaseForm, 3>;

impl<F: Form, const N: usize> Piecewise<F, N> {
    #[inline]
    pub fn new(first: F) -> Self {
        Self { starts: [0.0; N], forms: [first; N], len: 1 }
    }

    /// Adds a region. Should regions come out of order, the earlier one takes precedence.
    #[inline]
    pub fn push(&mut self, start: f64, form: F) {
        self.starts[self.len] = start.max(self.starts[self.len - 1]);
        self.forms[self.len] = form;
        self.len += 1;
    }

    pub fn starts(&self) -> &[f64] {
        &self.starts[..self.len]
    }

    pub fn forms(&self) -> &[F] {
        &self.forms[..self.len]
    }

    /// The form of the highest region so far.
    pub fn last(&self) -> &F {
        &self.forms[self.len - 1]
    }

    pub fn forms_mut(&mut self) -> &mut [F] {
        &mut self.forms[..self.len]
    }

    /// The index of the region that holds `f`.
    #[inline]
    pub fn region(&self, f: f64) -> usize {
        self.starts()[1..].iter().filter(|&&start| start <= f).count()
    }

    /// Value and derivatives at one frequency.
    pub fn jet(&self, x: &Powers<f64>) -> Jet {
        self.forms[self.region(x.f)].jet(x)
    }
}

/// The amplitude and phase of a mode that does not mix.
#[derive(Clone, Copy, Debug)]
pub struct Profile {
    pub amplitude: Amplitude,
    pub phase: Phase,
}

impl Profile {
    /// The frequencies at which a formula of the amplitude or of the phase starts.
    pub fn joins(&self) -> impl Iterator<Item = f64> {
        self.amplitude.starts().iter().chain(self.phase.starts()).copied()
    }

    /// The ringdown has poles at this centre ± i this width.
    pub fn pole(&self) -> Option<(f64, f64)> {
        match self.phase.last() {
            PhaseForm::Merger(form) => Some((form.centre, 1.0 / form.inverse_width)),
            PhaseForm::Inspiral(_) => None,
        }
    }
}

/// The ringdown of mode (3,2), a mixture of two spheroidal modes (arXiv:2001.10914, Eq. (A3)):
/// Z = μ₂ h₂₂ + μ₃ h_S. The mode has the amplitude |Z| and the phase arg Z + `line`.
#[derive(Clone, Copy, Debug)]
pub struct Mixing {
    /// Where the ringdown begins, for the amplitude and for the phase.
    pub amplitude_start: f64,
    pub phase_start: f64,
    pub mu2: Complex64,
    pub mu3: Complex64,
    /// h₂₂ with its ringdown amplitude at all frequencies.
    pub dominant_ringdown: Profile,
    /// h_S.
    pub spheroidal: Profile,
    pub line: Line,
}

/// The scales of a mode from which multibanding chooses its steps (arXiv:2001.10897).
#[derive(Clone, Copy, Debug)]
pub struct Scales {
    /// The order m > 0.
    pub order: f64,
    pub eta: f64,
    pub inspiral_end: f64,
    pub ring: f64,
    pub damp: f64,
    /// α, the coefficient of the arctangent in the ringdown phase.
    pub arctangent: f64,
    /// Λ, the rate in the factor exp(−Λ f) of the ringdown amplitude.
    pub decay: f64,
}
