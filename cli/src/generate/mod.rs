//! `phenomxhm generate`, which is also `GenerateSimulation`.

mod plot;
mod table;
mod waveform;

use crate::flags::{Extras, Flags, usage};
use crate::job::{Job, explain, warn_of_mistakes};
use crate::output::{Staged, print};
use crate::report::Result;
use std::ffi::OsString;
use std::path::Path;
use std::time::Instant;

pub fn main(arguments: &[OsString]) -> Result<()> {
    let flags = Flags::parse(arguments, &Extras { switches: "", texts: "--plot" })?;
    if flags.wants_help() {
        return print(&usage());
    }
    let job = Job::new(&flags, None)?;
    let name = flags.text("--outname").unwrap_or("simulation.dat".as_ref());
    if !name.is_empty() && flags.text("--plot") == Some(name) {
        return Err(flags.refuse("--plot", "must differ from --outname"));
    }
    let format = flags.text("--plot").and_then(|name| Path::new(name).extension());
    if format.is_some_and(|format| !format.eq_ignore_ascii_case("svg")) {
        return Err(flags.refuse("--plot", "the picture is SVG, so its name must end in .svg"));
    }
    let start = Instant::now();
    let waveform = waveform::compute(&job).map_err(|error| explain(&flags, error))?;
    warn_of_mistakes(&flags);
    if flags.has("--verbose") {
        crate::report::note(&format!("generated in {:.6} s", start.elapsed().as_secs_f64()));
    }

    let mut files = Vec::new();
    if let Some(name) = flags.text("--plot") {
        let svg = plot::draw(&job, &waveform).map_err(|cause| flags.refuse("--plot", &cause))?;
        files.push(Staged::write("--plot", name, |out| out.write_all(svg.as_bytes()))?);
    }
    let polar = flags.has("--amp-phase");
    files.push(Staged::write("--outname", name, |out| table::write(out, &waveform, polar))?);
    files.into_iter().try_for_each(Staged::commit)
}
