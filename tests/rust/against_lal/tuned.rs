//! IMRPhenomXO4a and IMRPhenomXPNR. A fall-back or a switch that differs from LAL's gives an error beyond the marks.

use super::precession::{given, lal};
use crate::harness::{Conditioning, LAL};
use crate::sweep::*;
use phenomxhm::{Approximant, ModeSet, Setting, Source, Switch};
use phenomxhm_oracle::marks::{Mark, TUNED, XO4A_UNMIXED, XPNR_UNMIXED};
use phenomxhm_oracle::routes::Route;
use phenomxhm_oracle::sample::unmixed_modes;
use std::collections::BTreeMap;

const MODELS: [(Approximant, Mark); 2] =
    [(Approximant::Xo4a, XO4A_UNMIXED), (Approximant::Xpnr, XPNR_UNMIXED)];

/// How often each fall-back and switch was taken.
#[derive(Debug, Default)]
struct Reached(BTreeMap<String, usize>);

impl Reached {
    fn note(&mut self, case: &Case) {
        let found = case.system().inspect(case.grid, &case.options).unwrap();
        let value = |name| {
            found.precession.iter().find(|each| each.0 == name).map_or(f64::NAN, |each| each.1)
        };
        let flags = [
            ("inside", value("tuned_weight") == 1.0),
            ("in the window", value("tuned_weight") % 1.0 > 0.0),
            ("outside", value("tuned_weight") == 0.0),
            ("alpha untuned", value("f_alpha_tuned") == 100.0),
            ("beta untuned", value("f_beta_tuned") == 100.0 && value("tuned_weight") > 0.0),
            ("second integration", value("second_integration") == 1.0),
        ];
        let taken = flags.into_iter().filter(|flag| flag.1).map(|flag| flag.0.into());
        let switch = found.switch.map(|switch| format!("{switch:?}"));
        for name in taken.chain(switch).chain([value("prec_version").to_string()]) {
            *self.0.entry(name).or_default() += 1;
        }
    }

    fn check(&self, title: &str, names: &[&str]) {
        println!("{title}: {:?}", self.0);
        assert!(
            names.iter().all(|&name| self.0.contains_key(name)),
            "one of {names:?} was never reached"
        );
    }
}

/// Whether LAL would start its table at 0 Hz, where it fails or crashes. It does not below this frequency.
fn may_crash_lal(case: &Case) -> bool {
    case.options.modes.iter().all(|(_, m)| m.abs() < 3)
        && case.grid.f_min > hertz(&case.source, 0.015)
}

/// Takes `count` cases in turn with all modes and without (3,2).
fn sweep(
    title: &str,
    model: usize,
    count: usize,
    draw: fn(&mut Sampler) -> Case,
    reached: &[&str],
) {
    let ((approximant, mark), mut sampler) = (MODELS[model], Sampler::new(71 + model as u64));
    let (mut all, mut unmixed, mut found, mut refused) =
        (Errors::default(), Errors::default(), Reached::default(), 0);
    for n in 0..lengthened(count) {
        let case = draw(&mut sampler);
        let mut case = sampler.tuned(case, approximant);
        if n % 3 > 0 {
            case.options.modes = unmixed_modes();
        }
        if LAL.spectrum(&case, Conditioning::Plain).is_err() {
            refused += 1;
            continue;
        }
        found.note(&case);
        if n % 3 > 0 { &mut unmixed } else { &mut all }.compare_on_grid(&case);
    }
    let title = format!("{}, {title}", approximant.name());
    found.check(&format!("{title}, of which LAL refused {refused}"), reached);
    all.check(&format!("{title}, all modes"), TUNED);
    unmixed.check(&format!("{title}, without (3,2)"), mark);
    assert!(refused < lengthened(count) / 20);
}

const EITHER: [&str; 4] = ["inside", "in the window", "outside", "223"];

#[test]
fn xo4a() {
    sweep(
        "ordinary",
        0,
        COUNT / 8,
        |sampler| sampler.spin_taylor_case(8.0),
        &[&EITHER[..], &["beta untuned"]].concat(),
    );
    sweep("heavy", 0, COUNT / 8, Sampler::heavy_spin_taylor_case, &EITHER);
}

#[test]
fn xpnr() {
    let reached = [&EITHER[..], &["330", "UnequalForTuned", "MayFlip"]].concat();
    sweep("ordinary", 1, COUNT / 8, |sampler| sampler.spin_taylor_case(8.0), &reached);
    sweep("heavy", 1, COUNT / 8, Sampler::heavy_spin_taylor_case, &reached);
}

#[test]
fn sequences() {
    for (approximant, mark) in MODELS {
        let (mut sampler, mut errors) = (Sampler::new(73), Errors::default());
        for _ in 0..lengthened(COUNT / 10) {
            let case = sampler.spin_taylor_case(15.0);
            let mut case = sampler.tuned(case, approximant);
            (case.source.long_asc_nodes, case.options.modes) = (0.0, unmixed_modes());
            let (low, count) =
                (case.grid.f_min, sampler.pick(&[2, 3, 8, 80, 81, 82, 83, 300, 300, 300]));
            let ratio = sampler.log_uniform(2.5, 60.0);
            let mut at: Vec<_> =
                (0..count).map(|k| low * ratio.powf(k as f64 / (count - 1) as f64)).collect();
            at.insert(count / 2, at[count / 2]);
            if LAL.polarizations_at(&case, &at).is_ok() {
                compare_at(&case, &at, &mut errors);
            }
        }
        errors.check(&format!("{}, sequences", approximant.name()), mark);
    }
}

/// Fewer modes move the table, and for IMRPhenomXPNR the start of the integration.
#[test]
fn any_modes() {
    for (approximant, mark) in MODELS {
        let (mut sampler, mut errors, mut found) =
            (Sampler::new(74), Errors::default(), Reached::default());
        for n in 0..COUNT / 8 {
            let case = sampler.spin_taylor_case(15.0);
            let mut case = sampler.tuned(case, approximant);
            case.options.modes =
                if n % 4 == 0 { ModeSet::DOMINANT } else { subset(&mut sampler, unmixed_modes()) };
            if !may_crash_lal(&case) && LAL.spectrum(&case, Conditioning::Plain).is_ok() {
                found.note(&case);
                errors.compare_on_grid(&case);
            }
        }
        found.check(approximant.name(), &["inside", "in the window", "outside"]);
        errors.check(&format!("{}, any modes", approximant.name()), mark);
    }
}

#[test]
fn modes_conditioning_and_the_time_domain() {
    for (approximant, mark) in MODELS {
        let (mut sampler, mut errors) = (Sampler::new(75), Errors::default());
        for route in Route::ALL.into_iter().cycle().take(COUNT / 25) {
            let aligned = sampler.short_case();
            let case = sampler.spin_taylor(aligned);
            let mut case = sampler.tuned(case, approximant);
            case.options.modes = unmixed_modes();
            match route.of_lal(&LAL, &case) {
                Ok(_) => compare_route(route, &case, &mut errors),
                Err(_) => assert!(
                    route.ours(&case).is_err() || case.source.f_ref == 0.0,
                    "{route:?} {case}"
                ),
            }
        }
        errors.check(&format!("{}, the other routes", approximant.name()), mark);
    }
}

/// Each takes a switch that the sweeps rarely or never do.
#[test]
fn rare_switches() {
    let small = |size: f64| [size, 0.0, 0.4, 0.0, size, -0.3];
    let failing = [0.1, 0.2, -0.4, -0.3, 0.4, 0.1];
    let binaries = [
        ([36.0, 12.0], small(0.0)),
        ([60.0, 6.0], [0.0, 0.0, -0.8, 0.0, 0.0, 0.0]),
        ([36.0, 12.0], [5e-7, 0.0, 0.4, 0.0, 0.0, -0.3]),
        ([36.0, 12.0], [5e-4, 0.0, 0.4, 0.0, 0.0, -0.3]),
        ([36.0, 12.0], [0.3, -0.2, 0.4, 0.0, 0.0, 0.0]),
        ([36.0, 12.0], [0.3, -0.2, 0.4, 0.0004, 0.0005, 0.0003]),
        ([36.0, 12.0], [0.0, 0.0, 0.0, -0.1, 0.5, -0.3]),
        ([30.0, 30.0], [0.3, -0.2, 0.4, -0.1, 0.5, -0.3]),
        ([36.0, 24.0], failing),
        ([60.0, 12.0], [0.02, 0.0, -0.8, 0.0, 0.0, 0.0]),
        ([400.0, 150.0], small(0.3)),
        ([250.0, 150.0], small(0.3)),
        ([120.0, 2.0], small(0.3)),
        ([100.0, 11.0], [5e-7, 0.0, 0.4, 0.0, 0.0, -0.3]),
    ];
    let mut found = Reached::default();
    for (approximant, mark) in MODELS {
        for (masses, spins) in binaries {
            let mut case = given(approximant, 223, masses, spins);
            (case.options.precession, case.options.modes) =
                (phenomxhm::PrecessionSettings::DEFAULT, unmixed_modes());
            let f_min = if masses[0] > 300.0 { 10.0 } else { 20.0 };
            (case.grid.f_min, case.source) = (f_min, Source { f_ref: f_min, ..case.source });
            found.note(&case);
            Errors::default().compare_within_noise(&case, mark.limits[1].1, lal, polarizations);
        }
    }
    // These two depend on the fits, so they are searched for.
    let ((approximant, mark), mut sampler) = (MODELS[1], Sampler::new(76));
    for _ in 0..3000 {
        let case = sampler.spin_taylor_case(15.0);
        let mut case = sampler.tuned(case, approximant);
        case.options.modes = unmixed_modes();
        let mut one = Reached::default();
        if case.system().prepare(case.grid, &case.options).is_ok() {
            one.note(&case);
        }
        if ["alpha untuned", "second integration"].iter().any(|&name| one.0.contains_key(name)) {
            found.note(&case);
            Errors::default().compare_within_noise(&case, mark.limits[2].1, lal, polarizations);
        }
    }
    let switches = [Switch::Heavy, Switch::UnequalForNnlo, Switch::UnequalAndMassive]
        .map(|each| format!("{each:?}"));
    found.check(
        "rare switches",
        &["102", "alpha untuned", "second integration", &switches[0], &switches[1], &switches[2]],
    );
}

/// LAL fails for the first of these, and crashes for the second.
#[test]
fn a_table_that_would_start_at_zero_hertz() {
    for approximant in [Approximant::Xo4a, Approximant::Xpnr] {
        let at = |mass: f64| {
            let mut case = given(approximant, 223, [mass; 2], [0.3, -0.2, 0.4, -0.1, 0.5, -0.3]);
            (case.options.precession, case.options.modes) =
                (phenomxhm::PrecessionSettings::DEFAULT, ModeSet::DOMINANT);
            (case.source.f_ref, case.grid.f_min) = (20.0, 20.0);
            case
        };
        for mass in [200.0, 125.0] {
            let size = |case: &Case| polarizations(case).iter().map(|h| h.norm_sqr()).sum::<f64>();
            let mut untuned = at(mass);
            untuned.options.approximant = Approximant::Xphm;
            assert!((0.7..1.4).contains(&(size(&at(mass)) / size(&untuned))), "{}", at(mass));
        }
    }
}

#[test]
fn bad_input_is_named() {
    let mut case = given(Approximant::Xpnr, 330, [36.0, 12.0], [0.3, -0.2, 0.4, -0.1, 0.5, -0.3]);
    let blamed = |case: &Case, at: &[f64]| {
        case.system().polarizations(at, &case.options).unwrap_err().argument()
    };
    case.source.f_ref = 20.0;
    assert_eq!(blamed(&case, &[20.0, 50.0, 30.0, 60.0]), "frequencies");
    assert_eq!(blamed(&case, &[25.0, 50.0]), "f_ref");
    for (setting, value) in
        [(Setting::Version, 320), (Setting::Convention, 0), (Setting::FinalSpin, 4)]
    {
        let mut case = case;
        case.options.precession.set(setting, value).unwrap();
        assert_eq!(blamed(&case, &[20.0, 50.0]), setting.name());
    }
    // LAL has NaN for so many equal entries.
    let h = case
        .system()
        .polarizations(&[[20.0; 100], [30.0; 100]].concat()[..], &case.options)
        .unwrap();
    assert!(h.plus.iter().all(|h| h.is_finite() && h.norm() > 0.0));
    case.options.approximant = Approximant::Xphm;
    assert_eq!(blamed(&case, &[20.0, 50.0]), "prec_version");
}
