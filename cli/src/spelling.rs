//! The flag that a user probably meant.

/// What bilby, PyCBC and our Python package call a flag, in the form that [`bare`] gives.
const SYNONYMS: [(&str, &str); 18] = [
    ("--m1", "mass1"),
    ("--m2", "mass2"),
    ("--spin1z", "chi1 s1z"),
    ("--spin2z", "chi2 s2z"),
    ("--spin1x", "chi1x s1x"),
    ("--spin1y", "chi1y s1y"),
    ("--spin2x", "chi2x s2x"),
    ("--spin2y", "chi2y s2y"),
    ("--phenomXPrecVersion", "precversion"),
    ("--distance", "luminositydistance"),
    ("--inclination", "iota thetajn"),
    ("--phiRef", "phase coaphase"),
    ("--f-min", "flower flow minimumfrequency"),
    ("--f-max", "ffinal maximumfrequency"),
    ("--fRef", "referencefrequency"),
    ("--modesList", "modearray"),
    ("--phenomXHMMband", "threshold"),
    ("--phenomXHMRelease", "release"),
];

/// In lower case, without hyphens and underscores.
fn bare(word: &str) -> String {
    word.to_ascii_lowercase().replace(['-', '_'], "")
}

/// The one of `flags` that `word` is a synonym of, or misspells by a letter in every five.
pub fn nearest_flag(word: &str, flags: impl Iterator<Item = &'static str>) -> Option<&'static str> {
    let word = bare(word);
    let synonym = SYNONYMS.iter().find(|(_, others)| others.split(' ').any(|other| other == word));
    let distances = flags
        .filter(|flag| flag.starts_with("--"))
        .map(|flag| (strsim::osa_distance(&word, &bare(flag)), flag));
    let near = distances.filter(|&(distance, _)| 5 * distance <= word.len() + 1);
    synonym.map(|&(flag, _)| flag).or(near.min_by_key(|&(distance, _)| distance).map(|near| near.1))
}
