//! Quoting what was typed, and suggesting what was meant.

const EXCERPT_LETTERS: usize = 40;
/// Comparing two names takes the product of their lengths, so no more of one is read.
const COMPARED_LETTERS: usize = 64;
/// The Jaro–Winkler similarity from which a name is taken for a misspelling.
const MIN_SIMILARITY: f64 = 0.8;

/// As much of some text as a message should quote.
pub fn excerpt(text: &str) -> String {
    text.chars().take(EXCERPT_LETTERS).collect()
}

/// The known name that `typed` is most like.
pub fn nearest<'a>(typed: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let typed: String = typed.to_lowercase().chars().take(COMPARED_LETTERS).collect();
    let similarity = |name: &str| {
        let name = name.to_lowercase();
        strsim::jaro_winkler(&typed, &name) + strsim::normalized_damerau_levenshtein(&typed, &name)
    };
    known.into_iter().max_by(|a, b| similarity(a).total_cmp(&similarity(b)))
}

/// The known name that `typed` could be a slip for, if any is that near.
pub fn near_match<'a>(typed: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let typed = excerpt(typed).to_lowercase();
    nearest(&typed, known)
        .filter(|name| strsim::jaro_winkler(&typed, &name.to_lowercase()) >= MIN_SIMILARITY)
}
