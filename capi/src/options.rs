//! The options, opaque so that they can grow.

use crate::pointers::{allocate, input, inputs, output};
use crate::status::{Failure, PHENOMXHM_EINVAL, Result, guard};
use phenomxhm::{
    Approximant, Error, ErrorKind, Interpolation, MixWith, ModeSet, Options, Release, Setting,
    Source, System, Threshold,
};
use std::ffi::{CStr, c_char, c_int};

/// For phenomxhm_options_set_mix_with.
pub const PHENOMXHM_MIX_AS_IN_SUM: c_int = 0;
pub const PHENOMXHM_MIX_WITH_MULTIBANDED: c_int = 1;
pub const PHENOMXHM_MIX_WITH_EXACT: c_int = 2;

/// What LAL keeps in a LALDict. Threads may share options that none of them changes.
pub struct phenomxhm_options {
    model: Options,
    /// Λ₁, Λ₂ and the two quadrupoles, for the calls that have no phenomxhm_system to hold them.
    pub(crate) tides: [f64; 4],
}

const DEFAULT: phenomxhm_options = phenomxhm_options { model: Options::DEFAULT, tides: [0.0; 4] };

/// For a call with LAL's arguments, whose `source` takes its tides from the options.
pub(crate) unsafe fn with_tides(
    source: Source,
    options: *const phenomxhm_options,
) -> (System, Options) {
    let options = unsafe { options.as_ref() }.unwrap_or(&DEFAULT);
    (System::from(source).with_tides(options.tides), options.model)
}

/// For any other call, which must not drop such tides without a word.
pub(crate) unsafe fn read_options(options: *const phenomxhm_options) -> Result<Options> {
    let options = unsafe { options.as_ref() }.unwrap_or(&DEFAULT);
    if options.tides != DEFAULT.tides {
        let requirement =
            "their tides are for the calls with LAL's arguments; use a phenomxhm_system";
        return Err(Failure::new(PHENOMXHM_EINVAL, "options", requirement));
    }
    Ok(options.model)
}

pub(crate) fn approximant(number: c_int) -> phenomxhm::Result<Approximant> {
    let requirement = "must be PHENOMXHM_IMRPHENOMXHM (97) or another such constant";
    let unknown = Error::new(ErrorKind::Invalid, "approximant", Some(number.into()), requirement);
    Approximant::ALL.iter().copied().find(|known| known.number() == number).ok_or(unknown)
}

unsafe fn set<T>(
    options: *mut phenomxhm_options,
    field: fn(&mut Options) -> &mut T,
    value: impl FnOnce() -> Result<T>,
) -> c_int {
    guard(|| {
        *field(&mut unsafe { output("options", options) }?.model) = value()?;
        Ok(())
    })
}

/// New options with LAL's defaults, or NULL if memory ran out.
#[unsafe(no_mangle)]
pub extern "C" fn phenomxhm_options_new() -> *mut phenomxhm_options {
    let Ok(options) = allocate::<phenomxhm_options>(1) else { return std::ptr::null_mut() };
    // SAFETY: it was just allocated for this type.
    unsafe { options.write(DEFAULT) };
    options
}

/// Frees options; NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn phenomxhm_options_free(options: *mut phenomxhm_options) {
    unsafe { libc::free(options.cast()) }
}

/// PHENOMXHM_IMRPHENOMXHM (the default) or another such constant, for the functions that take no
/// approximant. IMRPhenomXAS and IMRPhenomXP ignore the modes and the thresholds; with tides, only the modes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn phenomxhm_options_set_approximant(
    options: *mut phenomxhm_options,
    number: c_int,
) -> c_int {
    unsafe { set(options, |o| &mut o.approximant, || Ok(approximant(number)?)) }
}

/// The modes to sum, as `count` pairs l, m, l, m, ...; each sign of m counts separately. The
/// default is all ten: (2,2), (2,1), (3,3), (3,2) and (4,4), with both signs. For IMRPhenomXPHM they
/// are the co-precessing modes, and only those with m > 0 count.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn phenomxhm_options_set_modes(
    options: *mut phenomxhm_options,
    pairs: *const c_int,
    count: usize,
) -> c_int {
    let modes = || {
        let pairs = unsafe { inputs("pairs", pairs.cast::<[c_int; 2]>(), count) }?;
        Ok(ModeSet::new(pairs.iter().map(|&[l, m]| (l, m)))?)
    };
    unsafe { set(options, |o| &mut o.modes, modes) }
}

/// The calibration: 122022 (the default) or 122019.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn phenomxhm_options_set_release(
    options: *mut phenomxhm_options,
    release: c_int,
) -> c_int {
    unsafe { set(options, |o| &mut o.release, || Ok(Release::new(release)?)) }
}

/// The multibanding threshold: 1e-3 by default, and 0 for none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn phenomxhm_options_set_threshold(
    options: *mut phenomxhm_options,
    threshold: f64,
) -> c_int {
    unsafe { set(options, |o| &mut o.threshold, || Ok(Threshold::new(threshold)?)) }
}

/// How multibanding interpolates amplitudes: 1 (linear, the default) or 3 (cubic).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn phenomxhm_options_set_interpolation(
    options: *mut phenomxhm_options,
    degree: c_int,
) -> c_int {
    unsafe { set(options, |o| &mut o.interpolation, || Ok(Interpolation::new(degree)?)) }
}

/// If not 0, follow XLALSimIMRPhenomXHM instead of XLALSimInspiralChooseFDWaveform: multiband also
/// above 500 solar masses, and without multibanding sum exactly what the single-mode calls give.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn phenomxhm_options_set_mode_by_mode(
    options: *mut phenomxhm_options,
    on: c_int,
) -> c_int {
    unsafe { set(options, |o| &mut o.mode_by_mode, || Ok(on != 0)) }
}

/// The dominant mode that a single multibanded (3, +-2) mixes with. The default is as in the
/// polarizations: the multibanded one if the modes to sum include it, and otherwise the exact one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn phenomxhm_options_set_mix_with(
    options: *mut phenomxhm_options,
    choice: c_int,
) -> c_int {
    let choice = || match choice {
        PHENOMXHM_MIX_AS_IN_SUM => Ok(MixWith::AsInSum),
        PHENOMXHM_MIX_WITH_MULTIBANDED => Ok(MixWith::Multibanded),
        PHENOMXHM_MIX_WITH_EXACT => Ok(MixWith::Exact),
        _ => Err(Error::new(
            ErrorKind::Invalid,
            "mix_with",
            Some(choice.into()),
            "must be a PHENOMXHM_MIX_ constant",
        )
        .into()),
    };
    unsafe { set(options, |o| &mut o.mix_with, choice) }
}

/// The multibanding threshold of IMRPhenomXPHM's Euler angles: 1e-3 by default, and 0 for none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn phenomxhm_options_set_prec_threshold(
    options: *mut phenomxhm_options,
    threshold: f64,
) -> c_int {
    unsafe { set(options, |o| &mut o.angle_threshold, || Ok(Threshold::for_angles(threshold)?)) }
}

/// One setting of the precessing models, such as PHENOMXHM_PREC_VERSION.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn phenomxhm_options_set_precession(
    options: *mut phenomxhm_options,
    setting: c_int,
    value: c_int,
) -> c_int {
    guard(|| {
        let requirement = "must be a constant such as PHENOMXHM_PREC_VERSION";
        let unknown = Error::new(ErrorKind::Invalid, "setting", Some(setting.into()), requirement);
        let &setting = Setting::ALL.get(setting as usize).ok_or(unknown)?;
        Ok(unsafe { output("options", options) }?.model.precession.set(setting, value)?)
    })
}

/// Any option that is one number, by its name in docs/reference.md, such as "threshold" or "prec_version".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn phenomxhm_options_set(
    options: *mut phenomxhm_options,
    name: *const c_char,
    value: f64,
) -> c_int {
    guard(|| unsafe {
        input("name", name)?;
        let name = CStr::from_ptr(name).to_str().unwrap_or_default();
        Ok(output("options", options)?.model.set_number(name, value)?)
    })
}

/// One deviation from general relativity, by its key in LAL's dict: "dchiMinus2", "dchiMinus1",
/// "dchi0" to "dchi7", "dchi5l", "dchi6l", "nongr_db1" to "nongr_db4", "nongr_dc1", "nongr_dc2",
/// "nongr_dc4" or "nongr_dcl". All are 0 by default.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn phenomxhm_options_set_deviation(
    options: *mut phenomxhm_options,
    name: *const c_char,
    value: f64,
) -> c_int {
    guard(|| unsafe {
        input("name", name)?;
        let name = CStr::from_ptr(name).to_str().unwrap_or_default();
        Ok(output("options", options)?.model.deviations.set(name, value)?)
    })
}

/// A "dchi" is a fraction of the part of its coefficient without spins (0, the default), or of the whole (1).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn phenomxhm_options_set_tgr_parameterization(
    options: *mut phenomxhm_options,
    number: c_int,
) -> c_int {
    guard(|| {
        Ok(unsafe { output("options", options) }?.model.deviations.set_parameterization(number)?)
    })
}
