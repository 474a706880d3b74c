//! Any command line: a job of finite masses, or a refusal of one printable line.
#![no_main]

use phenomxhm::{Approximant, Deviations};
use phenomxhm_cli::flags::{Extras, Flags, usage};
use phenomxhm_cli::job::{Job, explain};
use std::ffi::OsString;
use std::os::unix::ffi::OsStringExt;
use std::sync::LazyLock;

static FLAGS: LazyLock<Vec<&str>> = LazyLock::new(|| {
    usage().leak().split([' ', ',', '\n']).filter(|word| word.starts_with("--")).collect()
});

/// The number of a flag, and its value: a number, or any bytes.
type Word = (u8, Result<f32, Vec<u8>>);

/// The number of a deviation parameter, and its value.
type Deviation = (u8, f32);

libfuzzer_sys::fuzz_target!(|input: (u8, Option<Deviation>, Vec<Word>)| {
    let (model, deviation, input) = input;
    let model = Approximant::ALL[usize::from(model) % Approximant::ALL.len()];
    let mut words: Vec<OsString> = vec!["--approximant".into(), model.name().into()];
    if let Some((number, value)) = deviation {
        let name = Deviations::NAMES[usize::from(number) % Deviations::NAMES.len()];
        words.push(format!("--deviations={name}={value}").into());
    }
    for (flag, value) in input {
        words.extend(FLAGS.get(usize::from(flag)).map(Into::into));
        if value != Err(vec![]) {
            words.push(value.map_or_else(OsString::from_vec, |number| number.to_string().into()));
        }
    }
    let result =
        Flags::parse(&words, &Extras { switches: "--json", texts: "--plot" }).and_then(|flags| {
            let job = Job::new(&flags, None)?;
            assert!(!job.system.source.m1.is_nan() && !job.system.source.m2.is_nan());
            job.system.inspect(job.grid, &job.options).map_err(|error| explain(&flags, error))
        });
    if let Err(message) = result {
        let names_a_flag = message.contains("--") || message.starts_with("-h: ");
        assert!(names_a_flag && !message.contains(char::is_control), "{message}");
    }
});
