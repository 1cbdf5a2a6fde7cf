//! Quoting what was typed, and suggesting what was meant.

const EXCERPT_LETTERS: usize = 40;
/// The Jaro–Winkler similarity from which a name is taken for a misspelling.
const MIN_SIMILARITY: f64 = 0.8;

/// As much of some text as a message should quote.
pub fn excerpt(text: &str) -> String {
    text.chars().take(EXCERPT_LETTERS).collect()
}

/// The known name that `typed` is most like.
pub fn nearest<'a>(typed: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    // Comparing two names takes the product of their lengths.
    let typed = excerpt(typed).to_lowercase();
    let similarity = |name: &str| {
        let name = name.to_lowercase();
        let letters = typed.chars().count().max(name.chars().count()).max(1);
        let edits = strsim::osa_distance(&typed, &name);
        strsim::jaro_winkler(&typed, &name) - edits as f64 / letters as f64
    };
    let scored = known.into_iter().map(|name| (similarity(name), name));
    scored.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, name)| name)
}

/// The known name that `typed` could be a slip for, if any is that near.
pub fn near_match<'a>(typed: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let typed = excerpt(typed).to_lowercase();
    nearest(&typed, known)
        .filter(|name| strsim::jaro_winkler(&typed, &name.to_lowercase()) >= MIN_SIMILARITY)
}
