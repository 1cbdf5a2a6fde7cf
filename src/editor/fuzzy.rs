//! Fuzzy matching of names.

use nucleo_matcher::pattern::{Atom, AtomKind, CaseMatching, Normalization};
use nucleo_matcher::{Config, Matcher, Utf32Str};

/// The options that hold the letters typed, in order; the best match first.
pub(super) fn fuzzy<T>(typed: &str, options: Vec<T>, name: impl Fn(&T) -> &str) -> Vec<T> {
    let atom = Atom::new(typed, CaseMatching::Ignore, Normalization::Smart, AtomKind::Fuzzy, false);
    let (mut matcher, mut buffer) = (Matcher::new(Config::DEFAULT), Vec::new());
    let mut scored: Vec<_> = (options.into_iter())
        .filter_map(|option| {
            let score = atom.score(Utf32Str::new(name(&option), &mut buffer), &mut matcher)?;
            let spare = if typed.is_empty() { 0 } else { name(&option).len() };
            Some(((std::cmp::Reverse((name(&option).starts_with(typed), score)), spare), option))
        })
        .collect();
    scored.sort_by_key(|(rank, _)| *rank);
    scored.into_iter().map(|(_, option)| option).collect()
}
