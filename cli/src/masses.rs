//! The two masses from any two of the mass flags.

use crate::flags::Flags;
use crate::report::Result;

const FLAGS: [&str; 6] =
    ["--m1", "--m2", "--total_mass", "--mass_difference", "--chirp_mass", "--reduced_mass"];

/// The mass flags that were given and have an effect.
pub fn given(flags: &Flags) -> Vec<&'static str> {
    let count = if flags.has("--newinterface") { FLAGS.len() } else { 2 };
    FLAGS[..count].iter().copied().filter(|flag| flags.has(flag)).collect()
}

/// m1 and m2 in solar masses. Where the flags do not tell the bodies apart, m1 is the heavier.
pub fn solve(flags: &Flags) -> Result<(f64, f64)> {
    let given = given(flags);
    let values = FLAGS.map(|flag| flags.number(flag).filter(|_| given.contains(&flag)));
    if let [m1, m2, None, None, None, None] = values {
        return Ok((m1.unwrap_or(10.0), m2.unwrap_or(1.4)));
    }
    let names = given.join(", ");
    if given.len() != 2 {
        return Err(format!("{names}: exactly two of the mass flags must be given"));
    }
    let (m1, m2) = match values {
        [Some(m1), _, Some(total), ..] => (m1, total - m1),
        [_, Some(m2), Some(total), ..] => (total - m2, m2),
        [Some(m1), _, _, Some(difference), ..] => (m1, m1 - difference),
        [_, Some(m2), _, Some(difference), ..] => (m2 + difference, m2),
        [_, _, Some(total), Some(difference), ..] => {
            ((total + difference) / 2.0, (total - difference) / 2.0)
        }
        [_, _, Some(total), _, Some(chirp), _] => split(total, (chirp / total).powf(5.0 / 3.0)),
        [_, _, Some(total), _, _, Some(reduced)] => split(total, reduced / total),
        [.., Some(chirp), Some(reduced)] => {
            let eta = (reduced / chirp).powf(2.5);
            split(reduced / eta, eta)
        }
        [Some(m1), .., chirp, reduced] => search(|x| (m1, x), chirp, reduced),
        [_, Some(m2), .., chirp, reduced] => search(|x| (x, m2), chirp, reduced),
        [.., difference, chirp, reduced] => {
            let gap = difference.unwrap_or_default();
            search(|x| (x + gap.max(0.0), x - gap.min(0.0)), chirp, reduced)
        }
    };
    if m1 > 0.0 && m2 > 0.0 { Ok((m1, m2)) } else { Err(format!("{names}: no binary has these")) }
}

/// From the total mass and the symmetric mass ratio, which may round to just above 1/4.
fn split(total: f64, eta: f64) -> (f64, f64) {
    let square = 1.0 - 4.0 * eta;
    let asymmetry = if square.abs() < 4e-15 { 0.0 } else { square.sqrt() };
    (total * (1.0 + asymmetry) / 2.0, total * (1.0 - asymmetry) / 2.0)
}

/// The member of `family` with this chirp or reduced mass, by bisection: both grow with its argument.
fn search(
    family: impl Fn(f64) -> (f64, f64),
    chirp: Option<f64>,
    reduced: Option<f64>,
) -> (f64, f64) {
    let is_enough = |x: f64| {
        let (m1, m2) = family(x);
        let mu = m1 * m2 / (m1 + m2);
        chirp.map_or(Some(mu) >= reduced, |chirp| mu.powf(0.6) * (m1 + m2).powf(0.4) >= chirp)
    };
    let (mut low, mut high) = (1e-30, 1e30);
    if is_enough(low) || !is_enough(high) {
        return (f64::NAN, f64::NAN);
    }
    for _ in 0..200 {
        let middle = (low + high) / 2.0;
        if is_enough(middle) { high = middle } else { low = middle }
    }
    family(high)
}
