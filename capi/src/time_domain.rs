//! Conditioned spectra and the strain in time, into the caller's buffers.

use crate::buffers::plus_and_cross;
use crate::interface::phenomxhm_system;
use crate::options::{phenomxhm_options, read_options};
use crate::pages;
use crate::pointers::{apart, output, outputs};
use crate::series::phenomxhm_complex;
use crate::status::guard;
use crate::system::read_system;
use phenomxhm::Grid;
use phenomxhm::time_domain::{Conditioning, Layout};
use std::ffi::c_int;

/// The axis of a series.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct phenomxhm_layout {
    pub length: usize,
    /// Between samples, in s or Hz.
    pub spacing: f64,
    /// The time of the start in s, rounded to a nanosecond.
    pub epoch: f64,
}

impl From<Layout> for phenomxhm_layout {
    fn from(Layout { length, spacing, epoch, .. }: Layout) -> Self {
        Self { length, spacing, epoch }
    }
}

pub(crate) fn conditioning(tapered: c_int) -> Conditioning {
    if tapered == 0 { Conditioning::Plain } else { Conditioning::Tapered }
}

/// The axis of phenomxhm_conditioned_spectrum.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn phenomxhm_conditioned_layout(
    layout: *mut phenomxhm_layout,
    system: *const phenomxhm_system,
    f_min: f64,
    f_max: f64,
    delta_f: f64,
) -> c_int {
    guard(|| unsafe {
        *output("layout", layout)? =
            read_system(system)?.conditioned_layout(Grid { f_min, f_max, delta_f })?.into();
        Ok(())
    })
}

/// What phenomxhm_sim_inspiral_fd gives, into two buffers of that layout's length.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn phenomxhm_conditioned_spectrum(
    plus: *mut phenomxhm_complex,
    cross: *mut phenomxhm_complex,
    length: usize,
    system: *const phenomxhm_system,
    f_min: f64,
    f_max: f64,
    delta_f: f64,
    options: *const phenomxhm_options,
) -> c_int {
    guard(|| unsafe {
        let (system, grid) = (read_system(system)?, Grid { f_min, f_max, delta_f });
        let [plus, cross] = plus_and_cross(plus, cross, length, grid.into())?;
        pages::prepare(plus);
        pages::prepare(cross);
        system.conditioned_spectrum_into(grid, &read_options(options)?, plus, cross)?;
        Ok(())
    })
}

/// The number of samples that phenomxhm_strain and phenomxhm_time_modes need room for.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn phenomxhm_strain_length(
    length: *mut usize,
    system: *const phenomxhm_system,
    delta_t: f64,
    f_min: f64,
    tapered: c_int,
) -> c_int {
    guard(|| unsafe {
        *output("length", length)? =
            read_system(system)?.strain_length(delta_t, f_min, conditioning(tapered))?;
        Ok(())
    })
}

/// What phenomxhm_choose_td_waveform gives, or phenomxhm_sim_inspiral_td if `tapered` is not 0, into
/// two buffers of that length. As in LAL, a tapered strain can come out a few samples shorter.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn phenomxhm_strain(
    plus: *mut f64,
    cross: *mut f64,
    length: usize,
    layout: *mut phenomxhm_layout,
    system: *const phenomxhm_system,
    delta_t: f64,
    f_min: f64,
    tapered: c_int,
    options: *const phenomxhm_options,
) -> c_int {
    guard(|| unsafe {
        let (system, layout) = (read_system(system)?, output("layout", layout)?);
        apart("cross", (plus, length), (cross, length))?;
        let mut both = [outputs("plus", plus, length)?, outputs("cross", cross, length)?];
        both.iter_mut().for_each(|samples| pages::prepare(samples));
        *layout = system
            .strain_into(delta_t, f_min, conditioning(tapered), &read_options(options)?, both)?
            .into();
        Ok(())
    })
}
