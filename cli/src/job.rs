//! From flags to the arguments of the model, and from its errors back to flags.

use crate::flags::{Flags, NEW_INTERFACE, of_model};
use crate::masses;
use crate::report::Result;
use phenomxhm::{
    Approximant, Deviations, Error, Grid, ModeSet, NUMERIC_OPTIONS, Options, PARAMETERS, Setting,
    Source, Spelling, System,
};

/// The original's limit.
const MAX_MODES: usize = 25;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Domain {
    Time,
    Frequency,
}

#[derive(Debug)]
pub struct Job {
    pub system: System,
    pub grid: Grid,
    pub delta_t: f64,
    pub options: Options,
    pub domain: Domain,
    pub conditioned: bool,
}

/// Refuses what only other approximants have.
fn check_unsupported(flags: &Flags, approximant: Approximant) -> Result<()> {
    let groups = [
        if approximant.precesses() {
            ("--phenomXPHMUseModes", 0.0, "must be 0; --phenomXPHMMband 0 gives that waveform")
        } else {
            (
                "--spin1x --spin1y --spin2x --spin2y",
                0.0,
                "must be 0: this model has aligned spins; IMRPhenomXPHM has any",
            )
        },
        ("--spin-order --tidal-order", -1.0, "must be -1: these models have fixed orders"),
    ];
    for (group, usual, cause) in groups {
        if let Some(flag) = group.split(' ').find(|f| flags.number(f).is_some_and(|x| x != usual)) {
            return Err(flags.refuse(flag, cause));
        }
    }
    if flags.text("--axis").is_some_and(|axis| !axis.eq_ignore_ascii_case("OrbitalL")) {
        return Err(flags.refuse("--axis", "must be OrbitalL"));
    }
    if flags.has("--modes") {
        return Err(flags.refuse("--modes", "these models take --modesList instead"));
    }
    Ok(())
}

fn mode_list(flags: &Flags) -> Result<Option<Vec<(i32, i32)>>> {
    let Some(text) = flags.text("--modesList") else { return Ok(None) };
    let numbers: Option<Vec<i32>> =
        text.to_string_lossy().split(',').map(|number| number.trim().parse().ok()).collect();
    match numbers.as_deref().map(<[i32]>::as_chunks) {
        Some((pairs, [])) if pairs.len() <= MAX_MODES => {
            Ok(Some(pairs.iter().map(|&[l, m]| (l, m)).collect()))
        }
        _ => Err(flags.refuse("--modesList", "must be up to 25 pairs of integers: l,m,l,m,...")),
    }
}

/// From a list such as `dchi3=0.1,nongr_db2=-0.05`.
fn deviations(flags: &Flags) -> Result<Deviations> {
    let (mut deviations, flag) = (Deviations::NONE, "--deviations");
    for entry in flags.text(flag).iter().flat_map(|text| text.to_str().unwrap_or("?").split(',')) {
        let parts =
            entry.split_once('=').and_then(|(name, text)| Some((name, text.trim().parse().ok()?)));
        let (name, value) =
            parts.ok_or_else(|| flags.refuse(flag, "must be NAME=NUMBER,NAME=NUMBER,..."))?;
        deviations.set(name.trim(), value).map_err(|error| explain(flags, error))?;
    }
    Ok(deviations)
}

fn options(flags: &Flags, approximant: Option<Approximant>) -> Result<Options> {
    let explain = |error| explain(flags, error);
    let mut options = Options::default();
    options.approximant = match (flags.text("--approximant"), approximant) {
        (None, Some(usual)) => usual,
        (name, _) => name.unwrap_or_default().to_string_lossy().parse().map_err(explain)?,
    };
    let modes = mode_list(flags)?;
    options.deviations = deviations(flags)?;
    // As in the original, a model ignores the flags that it has no use for, whatever their values.
    let model = options.approximant;
    let is_read = |name: &str| match name {
        "threshold" | "release" => model.has_higher_modes() || model.has_tides(),
        "prec_threshold" => model.precesses() && (model.has_higher_modes() || model.has_tides()),
        _ => model.precesses() || Setting::ALL.iter().all(|setting| setting.name() != name),
    };
    for option in NUMERIC_OPTIONS.iter().filter(|option| is_read(option.name)) {
        if let Some(value) = flags.number(option.flag) {
            options.set_number(option.name, value).map_err(explain)?;
        }
    }
    if !model.has_higher_modes() {
        options.modes = ModeSet::DOMINANT;
    } else if let Some(modes) = modes {
        // LAL skips the degrees that do not radiate.
        let radiating =
            modes.into_iter().filter(|(l, m)| !matches!(l, 0 | 1) || !(-l..=*l).contains(m));
        options.modes = ModeSet::new(radiating).map_err(explain)?;
    }
    Ok(options)
}

/// The spin of body 1 or 2, from its Cartesian or its polar form.
fn spin(flags: &Flags, body: u8, approximant: Approximant) -> Result<[f64; 3]> {
    let [x, y, z, norm, tilt, azimuth] =
        ["x", "y", "z", "_norm", "_tilt", "_phi"].map(|part| format!("--spin{body}{part}"));
    if !flags.has("--newinterface") || !(flags.has(&norm) || flags.has(&tilt)) {
        return Ok([x, y, z].map(|flag| flags.number(&flag).unwrap_or(0.0)));
    }
    let is_given = |flag: &String| flags.number(flag).is_some_and(|chi| chi != 0.0 || *flag == z);
    if let Some(flag) = [&z, &x, &y].into_iter().find(|flag| is_given(flag)) {
        return Err(flags.refuse(flag, &format!("cannot go with {norm} or {tilt}")));
    }
    let (Some(size), Some(angle)) = (flags.number(&norm), flags.number(&tilt)) else {
        return Err(format!("{norm} and {tilt} must be given together"));
    };
    let (in_plane, (sin, cos)) =
        (size * angle.sin(), flags.number(&azimuth).unwrap_or(0.0).sin_cos());
    if !(0.0..=1.0).contains(&size) {
        Err(flags.refuse(&norm, "must be from 0 to 1"))
    } else if approximant.precesses() {
        Ok([in_plane * cos, in_plane * sin, size * angle.cos()])
    } else if in_plane.abs() < 1e-12 {
        Ok([0.0, 0.0, size * angle.cos()])
    } else {
        Err(flags.refuse(&tilt, "must be 0 or 3.141592653589793: this model has aligned spins"))
    }
}

fn domain(flags: &Flags) -> Result<Domain> {
    match flags.text("--domain").map(|text| text.to_ascii_uppercase()) {
        None => Ok(Domain::Time),
        Some(text) if text == "TD" => Ok(Domain::Time),
        Some(text) if text == "FD" => Ok(Domain::Frequency),
        Some(_) => Err(flags.refuse("--domain", "must be TD or FD")),
    }
}

impl Job {
    /// `approximant` is the one to take if the flags name none.
    pub fn new(flags: &Flags, approximant: Option<Approximant>) -> Result<Self> {
        let options = options(flags, approximant)?;
        check_unsupported(flags, options.approximant)?;
        let number = |flag, usual| flags.number(flag).unwrap_or(usual);
        let (m1, m2) = masses::solve(flags)?;
        let mut system = System::from_values(|index| {
            let Spelling { flag, flag_adds, .. } = PARAMETERS[index];
            // As in the original, black holes ignore a quadrupole.
            let is_read = flag_adds == 0.0 || options.approximant.has_tides();
            flags.number(flag).filter(|_| is_read).map_or(0.0, |value| value - flag_adds)
        });
        system.source = Source { m1, m2, distance: number("--distance", 100.0), ..system.source }
            .with_solar_units();
        let spins = [spin(flags, 1, options.approximant)?, spin(flags, 2, options.approximant)?];
        Ok(Self {
            system: system.with_spins(spins),
            grid: Grid {
                f_min: number("--f-min", 40.0),
                f_max: number("--f-max", 0.0),
                delta_f: number("--deltaF", 0.125),
            },
            delta_t: 1.0 / number("--sample-rate", 4096.0),
            options,
            domain: domain(flags)?,
            conditioned: flags.has("--newinterface") && number("--condition", 0.0).trunc() != 0.0,
        })
    }
}

/// Warns where the original gives, without a word, a waveform that nobody asked for.
pub fn warn_of_mistakes(flags: &Flags) {
    if let Some(doubt) = flags.number("--distance").and_then(Source::doubt_about_distance) {
        crate::report::note(&format!("warning: {}", flags.refuse("--distance", doubt)));
    }
    let ignored: Vec<_> = NEW_INTERFACE.split(' ').filter(|flag| flags.has(flag)).collect();
    if !ignored.is_empty() && !flags.has("--newinterface") {
        crate::report::note(&format!(
            "warning: {}: ignored without --newinterface",
            ignored.join(", ")
        ));
    }
}

/// The model's refusal, in terms of flags.
pub fn explain(flags: &Flags, error: Error) -> String {
    let masses = masses::given(flags);
    let (m1, m2) = masses::solve(flags).unwrap_or_default();
    let distance = flags.number("--distance").unwrap_or_default();
    let error = Source::explain_in_solar_masses(error, m1, m2, distance);
    let in_time = domain(flags) == Ok(Domain::Time);
    let flag = match error.argument() {
        "m1" if masses.contains(&"--m1") => "--m1",
        "m2" if masses.contains(&"--m2") => "--m2",
        "m1" | "m2" | "mass ratio" => return format!("{}: {error}", masses.join(", ")),
        "length of spin 1" => return format!("--spin1x, --spin1y, --spin1z: {error}"),
        "length of spin 2" => return format!("--spin2x, --spin2y, --spin2z: {error}"),
        "f_min" => "--f-min",
        "delta_t" => "--sample-rate",
        "f_max" | "delta_f" | "length" if in_time => {
            return format!("--sample-rate, --f-min: {}", error.explanation());
        }
        "f_max" => "--f-max",
        "delta_f" | "length" => "--deltaF",
        "modes" => "--modesList",
        "approximant" => "--approximant",
        "deviations" => "--deviations",
        name if Deviations::NAMES.contains(&name) => return format!("--deviations: {error}"),
        "dquad_mon1" => return flags.refuse("--quad-mon1", "must be from 0 to 1e6"),
        "dquad_mon2" => return flags.refuse("--quad-mon2", "must be from 0 to 1e6"),
        other => match of_model().find(|each| each.name == other) {
            Some(each) => each.flag,
            None => return error.to_string(),
        },
    };
    flags.refuse(flag, &error.explanation().to_string())
}
