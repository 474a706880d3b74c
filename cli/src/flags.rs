//! GenerateSimulation's command line: exact words, each with its value as the next argument or
//! after `=`.

use crate::report::Result;
use crate::spelling::nearest_flag;
use phenomxhm::{NUMERIC_OPTIONS, PARAMETERS, Spelling};
use std::collections::BTreeMap;
use std::ffi::{OsStr, OsString};
use std::os::unix::ffi::OsStrExt;

/// The help, with the generated lines on the model in their place.
pub fn usage() -> String {
    let (_notice, model) = include_str!("model_flags.txt").split_once('\n').unwrap_or_default();
    include_str!("usage.txt").replace("MODEL FLAGS", model.trim_end())
}

/// The names of the parameters and options that have a flag. Each takes a number.
pub fn of_model() -> impl Iterator<Item = &'static Spelling> {
    PARAMETERS.iter().chain(NUMERIC_OPTIONS).filter(|each| !each.flag.is_empty())
}

const SWITCHES: &str = "-h --help --amp-phase --verbose --newinterface";
const TEXTS: &str = "--approximant --domain --modesList --outname --axis --modes --nr-file \
    --python-module --python-object --deviations";
/// These act only with `--newinterface`.
pub const NEW_INTERFACE: &str = "--total_mass --chirp_mass --mass_difference --reduced_mass \
    --spin1_norm --spin1_tilt --spin1_phi --spin2_norm --spin2_tilt --spin2_phi --condition";
const NUMBERS: &str =
    "--f-min --f-max --deltaF --sample-rate --spin-order --tidal-order --phenomXPHMUseModes";
/// Our approximants do not read them.
const IGNORED_NUMBERS: &str = "--phase-order --amp-order --ecc_order --eccentricity --mean-per-ano \
    --f_ecc --tidal-lambda-octu1 --tidal-lambda-octu2 --tidal-quadfmode1 --tidal-quadfmode2 \
    --tidal-octufmode1 --tidal-octufmode2 --nonGRpar";

/// What a command accepts beyond the original's flags.
pub struct Extras {
    pub switches: &'static str,
    pub texts: &'static str,
}

/// The last value of each flag that was given.
#[derive(Debug, Default)]
pub struct Flags {
    texts: BTreeMap<&'static str, OsString>,
    numbers: BTreeMap<&'static str, f64>,
}

fn find(lists: &[&'static str], word: &OsStr) -> Option<&'static str> {
    lists.iter().flat_map(|list| list.split(' ')).find(|flag| !flag.is_empty() && word == *flag)
}

/// `--m1=34` as a flag and its value.
fn split_at_equals(word: &OsStr) -> (&OsStr, Option<&OsStr>) {
    let mut parts = word.as_bytes().splitn(2, |&byte| byte == b'=').map(OsStr::from_bytes);
    (parts.next().unwrap_or(word), parts.next())
}

fn refuse_unknown(word: &OsStr, extras: &Extras) -> String {
    let lists =
        [NUMBERS, TEXTS, SWITCHES, NEW_INTERFACE, extras.texts, extras.switches, IGNORED_NUMBERS];
    let flags =
        of_model().map(|each| each.flag).chain(lists.iter().flat_map(|list| list.split(' ')));
    match nearest_flag(&word.to_string_lossy(), flags) {
        Some(flag) => format!("{word:?}: unknown flag; did you mean {flag}?"),
        None => format!("{word:?}: unknown flag; --help lists them"),
    }
}

fn parse_number(flag: &str, text: &OsStr) -> Result<f64> {
    let trimmed = text.to_str().unwrap_or_default().trim();
    match trimmed.parse::<f64>() {
        Ok(number) if number.is_finite() => Ok(number),
        _ if trimmed.contains(',') => {
            Err(format!("{flag} {text:?}: write numbers with a decimal point, not a comma"))
        }
        _ => Err(format!("{flag} {text:?}: must be a finite number")),
    }
}

impl Flags {
    pub fn parse(arguments: &[OsString], extras: &Extras) -> Result<Self> {
        let (mut flags, mut words) = (Self::default(), arguments.iter());
        while let Some(word) = words.next() {
            if let Some(flag) = find(&[SWITCHES, extras.switches], word) {
                flags.texts.insert(flag, OsString::new());
                if flags.wants_help() {
                    break;
                }
                continue;
            }
            let (word, attached) = split_at_equals(word);
            if let Some(flag) = find(&[SWITCHES, extras.switches], word) {
                return Err(format!("{flag}: takes no value"));
            }
            let numeric = find(&[NUMBERS, IGNORED_NUMBERS, NEW_INTERFACE], word)
                .or_else(|| of_model().map(|each| each.flag).find(|&flag| word == flag));
            let flag = numeric
                .or_else(|| find(&[TEXTS, extras.texts], word))
                .ok_or_else(|| refuse_unknown(word, extras))?;
            let mut values = attached.into_iter().chain(words.by_ref().map(OsString::as_os_str));
            if flag == "--nonGRpar" && values.next().is_none_or(|name| name != "Phi1") {
                return Err(format!("{flag}: must be followed by Phi1 and a number"));
            }
            let text = values.next().ok_or_else(|| format!("{flag}: needs a value"))?;
            if numeric.is_some() {
                flags.numbers.insert(flag, parse_number(flag, text)?);
            }
            flags.texts.insert(flag, text.into());
        }
        Ok(flags)
    }

    /// The same, as if `flag` had come last.
    pub fn with(mut self, flag: &'static str, text: &str) -> Self {
        self.texts.insert(flag, text.into());
        self
    }

    pub fn wants_help(&self) -> bool {
        self.has("-h") || self.has("--help")
    }

    pub fn has(&self, flag: &str) -> bool {
        self.texts.contains_key(flag)
    }

    pub fn text(&self, flag: &str) -> Option<&OsStr> {
        self.texts.get(flag).map(OsString::as_os_str)
    }

    pub fn number(&self, flag: &str) -> Option<f64> {
        self.numbers.get(flag).copied()
    }

    /// A refusal that shows the flag as it was given.
    pub fn refuse(&self, flag: &str, cause: &str) -> String {
        match (self.text(flag), self.number(flag)) {
            (Some(text), Some(_)) => format!("{flag} {}: {cause}", text.to_string_lossy().trim()),
            (Some(text), None) => format!("{flag} {text:?}: {cause}"),
            (None, _) => format!("{flag} (not given): {cause}"),
        }
    }
}
