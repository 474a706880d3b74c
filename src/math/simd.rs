//! Finds the CPU's vector level once, and runs generic code at a level.

use crate::error::{Error, ErrorKind, Result};
use std::sync::atomic::{AtomicU8, Ordering};

/// A vector instruction set, from the narrowest to the widest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum SimdLevel {
    /// Any CPU.
    Scalar,
    /// 64-bit Arm.
    Neon,
    /// x86-64 with AVX2 and FMA.
    Avx2,
    /// x86-64 with AVX-512 F, BW, CD, DQ and VL: Skylake servers, Zen 4 and later.
    Avx512,
}

impl SimdLevel {
    const ALL: [Self; 4] = [Self::Scalar, Self::Neon, Self::Avx2, Self::Avx512];

    /// Its name in `PHENOMXHM_SIMD`.
    pub fn name(self) -> &'static str {
        ["scalar", "neon", "avx2", "avx512"][self as usize]
    }

    /// The level that calls use: the CPU's best, capped by `PHENOMXHM_SIMD` as it was at first use.
    pub fn active() -> Result<Self> {
        // Not a `OnceLock`: a fork in the middle of its first use would leave the child waiting.
        static LEVEL: AtomicU8 = AtomicU8::new(u8::MAX);
        if let Some(&level) = Self::ALL.get(usize::from(LEVEL.load(Ordering::Relaxed))) {
            return Ok(level);
        }
        let cap = match std::env::var_os("PHENOMXHM_SIMD").filter(|name| !name.is_empty()) {
            None => Self::Avx512,
            Some(name) => {
                let requirement = "must be scalar, avx2, avx512 or neon";
                let found =
                    Self::ALL.into_iter().find(|level| name.eq_ignore_ascii_case(level.name()));
                found.ok_or(Error::new(ErrorKind::Invalid, "PHENOMXHM_SIMD", None, requirement))?
            }
        };
        let level = Isa::up_to(cap).level();
        LEVEL.store(level as u8, Ordering::Relaxed);
        Ok(level)
    }

    /// The levels that this CPU has.
    pub fn available() -> impl Iterator<Item = Self> {
        Self::ALL.into_iter().filter(|&level| Isa::up_to(level).level() == level)
    }
}

/// A level, with the proof that the CPU has it.
#[derive(Clone, Copy, Debug)]
pub enum Isa {
    Scalar,
    #[cfg(target_arch = "aarch64")]
    Neon(pulp::aarch64::Neon),
    #[cfg(target_arch = "x86_64")]
    Avx2(pulp::x86::V3),
    #[cfg(target_arch = "x86_64")]
    Avx512(pulp::x86::V4),
}

impl Isa {
    /// The active level, or `cap` if that is lower.
    pub fn select(cap: Option<SimdLevel>) -> Result<Self> {
        let active = SimdLevel::active()?;
        Ok(Self::up_to(cap.map_or(active, |cap| cap.min(active))))
    }

    fn up_to(cap: SimdLevel) -> Self {
        let candidates = [
            #[cfg(target_arch = "x86_64")]
            pulp::x86::V4::try_new().map(Self::Avx512),
            #[cfg(target_arch = "x86_64")]
            pulp::x86::V3::try_new().map(Self::Avx2),
            #[cfg(target_arch = "aarch64")]
            pulp::aarch64::Neon::try_new().map(Self::Neon),
            None,
        ];
        candidates
            .into_iter()
            .flatten()
            .find(|isa: &Self| isa.level() <= cap)
            .unwrap_or(Self::Scalar)
    }

    #[cfg(test)]
    pub fn all() -> impl Iterator<Item = Self> {
        SimdLevel::available().map(Self::up_to)
    }

    pub fn level(self) -> SimdLevel {
        match self {
            Self::Scalar => SimdLevel::Scalar,
            #[cfg(target_arch = "aarch64")]
            Self::Neon(_) => SimdLevel::Neon,
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(_) => SimdLevel::Avx2,
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(_) => SimdLevel::Avx512,
        }
    }
}

/// Makes a closure `FnOnce` alone. Any other is called through a stub that may stay out of line,
/// and so be compiled without the level's instructions.
#[inline(always)]
pub fn once<R, F: FnOnce() -> R>(closure: F) -> F {
    closure
}

/// Evaluates `$body`, compiled for the level `$isa`, with `$like` a register of that level, and
/// `$wide` as many side by side as it takes to hide the latency of a long formula.
macro_rules! dispatch {
    ($isa:expr, |$like:ident| $body:expr) => {
        dispatch!($isa, |$like, _wide| $body)
    };
    ($isa:expr, |$like:ident, $wide:ident| $body:expr) => {
        match $isa {
            $crate::math::simd::Isa::Scalar => {
                let $like = 0.0f64;
                let $wide = $crate::math::lanes::Lanes::twice($like);
                $body
            }
            #[cfg(target_arch = "aarch64")]
            $crate::math::simd::Isa::Neon(simd) => dispatch!(@with simd, $like, $wide = twice, $body),
            #[cfg(target_arch = "x86_64")]
            $crate::math::simd::Isa::Avx2(simd) => dispatch!(@with simd, $like, $wide = twice twice, $body),
            #[cfg(target_arch = "x86_64")]
            $crate::math::simd::Isa::Avx512(simd) => dispatch!(@with simd, $like, $wide = twice, $body),
        }
    };
    (@with $simd:ident, $like:ident, $wide:ident = $($twice:ident)+, $body:expr) => {
        $simd.vectorize($crate::math::simd::once(
            #[inline(always)]
            || {
                let $like = $crate::math::vector::Vector::zero($simd);
                // One vector in memory aligns the stack, so that no spill straddles two cache lines.
                std::hint::black_box($like);
                let $wide = $like;
                $(let $wide = $crate::math::lanes::Lanes::$twice($wide);)+
                $body
            },
        ))
    };
}
pub(crate) use dispatch;

#[cfg(all(test, target_arch = "x86_64"))]
mod tests {
    use super::*;

    /// Skylake and Cascade Lake servers have AVX-512 without its later extensions.
    #[test]
    fn a_level_needs_no_more_than_its_first_cpus_had() {
        use std::arch::is_x86_feature_detected as has;
        let offered = |level| SimdLevel::available().any(|each| each == level);
        assert_eq!(offered(SimdLevel::Avx2), has!("avx2") && has!("fma"));
        assert_eq!(offered(SimdLevel::Avx512), has!("avx512f") && has!("avx512vl"));
    }
}
