//! The flag that a user probably meant.

use phenomxhm::{NUMERIC_OPTIONS, PARAMETERS};

/// What other programs call the flags that are not in the library's tables, in the form that [`bare`] gives.
const SYNONYMS: [(&str, &str); 3] = [
    ("--f-min", "flower flow minimumfrequency"),
    ("--f-max", "ffinal maximumfrequency"),
    ("--modesList", "modearray"),
];

/// In lower case, without hyphens and underscores.
fn bare(word: &str) -> String {
    word.to_ascii_lowercase().replace(['-', '_'], "")
}

/// The one of `flags` that `word` is a synonym of, or misspells by a letter in every five.
pub fn nearest_flag(word: &str, flags: impl Iterator<Item = &'static str>) -> Option<&'static str> {
    let word = bare(word);
    let of_model = PARAMETERS
        .iter()
        .chain(NUMERIC_OPTIONS)
        .flat_map(|each| [(each.flag, each.name), (each.flag, each.synonyms)]);
    let mut synonyms =
        of_model.chain(SYNONYMS).filter(|(flag, others)| !flag.is_empty() && !others.is_empty());
    let synonym = synonyms.find(|(_, others)| others.split(' ').any(|other| bare(other) == word));
    let distances = flags
        .filter(|flag| flag.starts_with("--"))
        .map(|flag| (strsim::osa_distance(&word, &bare(flag)), flag));
    let near = distances.filter(|&(distance, _)| 5 * distance <= word.len() + 1);
    synonym.map(|(flag, _)| flag).or(near.min_by_key(|&(distance, _)| distance).map(|near| near.1))
}
