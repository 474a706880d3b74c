//! `--plot`: the waveform as an SVG picture.

use super::waveform::Waveform;
use crate::job::Job;
use crate::report::Result;
use phenomxhm::constants::SOLAR_MASS;
use phenomxhm::{Complex64, Frequencies, Grid, Mode, ModeOutput, Polarizations, Side};
use plotters::coord::ranged1d::{AsRangedCoord, ValueFormatter};
use plotters::prelude::*;
use std::ops::Range;

const SIZE: (u32, u32) = (900, 560);
/// Okabe and Ito's colours, which colour-blind readers can tell apart.
const COLOURS: [RGBColor; 5] = [
    RGBColor(0, 114, 178),
    RGBColor(230, 159, 0),
    RGBColor(0, 158, 115),
    RGBColor(213, 94, 0),
    RGBColor(204, 121, 167),
];

type Point = (f64, f64);

struct Line {
    label: String,
    points: Vec<Point>,
}

/// Keeps the lowest and the highest point of each `column`, so that long signals make small files.
fn thin(points: impl Iterator<Item = Point>, column: impl Fn(f64) -> f64) -> Vec<Point> {
    let mut columns: Vec<(f64, [Point; 2])> = Vec::new();
    for point in points {
        let number = column(point.0).floor();
        match columns.last_mut() {
            Some((last, [low, high])) if *last == number => {
                *low = if point.1 < low.1 { point } else { *low };
                *high = if point.1 > high.1 { point } else { *high };
            }
            _ => columns.push((number, [point; 2])),
        }
    }
    let in_order = |(_, [a, b]): (f64, [Point; 2])| if a.0 < b.0 { [a, b] } else { [b, a] };
    let mut kept: Vec<_> = columns.into_iter().flat_map(in_order).collect();
    kept.dedup();
    kept
}

fn extent(lines: &[Line], coordinate: fn(&Point) -> f64) -> Range<f64> {
    let values = || lines.iter().flat_map(|line| &line.points).map(coordinate);
    values().fold(f64::INFINITY, f64::min)..values().fold(f64::NEG_INFINITY, f64::max)
}

fn title(job: &Job) -> String {
    let (approximant, rounded) = (job.options.approximant, |x: f64| (x * 1e3).round() / 1e3);
    let [m1, m2] =
        [job.system.source.m1, job.system.source.m2].map(|mass| rounded(mass / SOLAR_MASS));
    let [chi1, chi2] = job.system.spins().map(|spin| match spin.map(rounded) {
        [x, y, z] if approximant.precesses() => format!("({x}, {y}, {z})"),
        [.., z] => z.to_string(),
    });
    format!("{}: {m1} + {m2} solar masses, spins {chi1} and {chi2}", approximant.name())
}

/// Plotters places no ticks on numbers as small as a strain, so the callers rescale `y`.
fn chart<X>(
    job: &Job,
    lines: &[Line],
    x: (X, &str),
    y: (Range<f64>, &str),
    legend: SeriesLabelPosition,
) -> Result<String>
where
    X: AsRangedCoord<Value = f64, CoordDescType: ValueFormatter<f64>>,
{
    let mut svg = String::new();
    let draw = || -> std::result::Result<(), Box<dyn std::error::Error>> {
        let canvas = SVGBackend::with_string(&mut svg, SIZE).into_drawing_area();
        canvas.fill(&WHITE)?;
        let mut chart = ChartBuilder::on(&canvas)
            .caption(title(job), ("sans-serif", 22))
            .margin(20)
            .x_label_area_size(50)
            .y_label_area_size(75)
            .build_cartesian_2d(x.0, y.0)?;
        chart
            .configure_mesh()
            .x_desc(x.1)
            .y_desc(y.1)
            .x_labels(14)
            .x_label_formatter(&|x| (*x as f32).to_string())
            .label_style(("sans-serif", 17))
            .max_light_lines(0)
            .draw()?;
        for (line, colour) in lines.iter().zip(COLOURS) {
            let pen = colour.stroke_width(2);
            chart
                .draw_series(LineSeries::new(line.points.iter().copied(), pen))?
                .label(&line.label)
                .legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], pen));
        }
        let mut labels = chart.configure_series_labels();
        labels
            .position(legend)
            .label_font(("sans-serif", 17))
            .background_style(WHITE.mix(0.8))
            .draw()?;
        Ok(canvas.present()?)
    };
    ({ draw })().map_err(|error| error.to_string())?;
    Ok(svg)
}

fn mode_amplitudes(job: &Job, delta_f: f64) -> Result<String> {
    let mut lines = Vec::new();
    for mode in Mode::ALL.into_iter().filter(|&mode| job.options.modes.has_either(mode)) {
        let grid = Grid { delta_f, ..job.grid };
        // With precession, this is the mode of the J frame that has these numbers.
        let sample = |at: Frequencies| {
            let mut h = vec![Complex64::ZERO; at.length(&job.system.source)?];
            let output =
                ModeOutput { mode: (mode.l(), -mode.m()), side: Side::Positive, samples: &mut h };
            job.system.modes_into(at, &job.options, &mut [output]).map(|()| h)
        };
        let h = sample(grid.into()).map_err(|error| error.to_string())?;
        let points = h.iter().enumerate().map(|(k, h)| (k as f64 * delta_f, h.norm().log10()));
        let points = thin(points.filter(|point| point.1.is_finite()), |f| 200.0 * f.ln());
        let label = if points.is_empty() { format!("{mode}: zero") } else { mode.to_string() };
        lines.push(Line { label, points });
    }
    let (f, amplitude) = (extent(&lines, |point| point.0), extent(&lines, |point| point.1));
    if f.is_empty() {
        return Err("there is nothing to draw: fewer than two bins are not zero".into());
    }
    let floor = amplitude.start.clamp(amplitude.end - 7.0, amplitude.end - 1.0);
    lines.iter_mut().for_each(|line| line.points.retain(|point| point.1 >= floor));
    // Ticks at 1, 2 and 5 in each decade.
    let ticks =
        (-30..30).flat_map(|decade| [1.0, 2.0, 5.0].map(|digit| digit * 10f64.powi(decade)));
    let mut ticks: Vec<f64> = ticks.filter(|tick| f.contains(tick)).collect();
    if ticks.len() < 2 {
        ticks = vec![f.start, f.end];
    }
    let x = (f.log_scale().with_key_points(ticks), "frequency (Hz)");
    let y = (floor..amplitude.end + 0.3, "log10 of the mode amplitude (1/Hz)");
    chart(job, &lines, x, y, SeriesLabelPosition::UpperRight)
}

pub fn draw(job: &Job, waveform: &Waveform) -> Result<String> {
    let series = match waveform {
        Waveform::Frequency(_, delta_f) => return mode_amplitudes(job, *delta_f),
        Waveform::Time(series) => series,
    };
    let Polarizations { plus, cross } = &series.samples;
    let peak = plus.iter().chain(cross).fold(1e-300, |peak: f64, h| peak.max(h.abs()));
    let unit = 10f64.powf(peak.log10().floor());
    let duration = series.spacing * plus.len() as f64;
    let lines = [("h+", plus), ("h×", cross)].map(|(label, h)| {
        let time = |j: usize| series.epoch + j as f64 * series.spacing;
        let points = h.iter().enumerate().map(|(j, h)| (time(j), h / unit));
        Line { label: label.into(), points: thin(points, |t| 1500.0 * t / duration) }
    });
    let x = (series.epoch..series.epoch + duration, "time from the peak (s)");
    let y = (-1.05 * peak / unit..1.05 * peak / unit, &*format!("strain / {unit:.0e}"));
    chart(job, &lines, x, y, SeriesLabelPosition::UpperLeft)
}
