//! Quotes and comments in a command line.

const QUOTES: [char; 2] = ['"', '\''];

/// Splits `text` into its first word, unquoted, and the rest. A quote that is not closed at the end
/// of a word is an ordinary character, as in `Devil's`.
pub(crate) fn split_word(text: &str) -> (&str, &str) {
    let quoted = || {
        let quote = text.chars().next().filter(|first| QUOTES.contains(first))?;
        let (word, rest) = text[1..].split_once(quote)?;
        rest.chars().next().is_none_or(char::is_whitespace).then_some((word, rest))
    };
    // In `text="Big Wheel"` the quotes hold the word together, and stay in it.
    let assignment = || {
        let (name, value) =
            text.split_once('=').filter(|(name, _)| name.chars().all(char::is_alphabetic))?;
        let quote = value.chars().next().filter(|first| QUOTES.contains(first))?;
        let (word, rest) = text.split_at(name.len() + value[1..].find(quote)? + "=''".len());
        rest.chars().next().is_none_or(char::is_whitespace).then_some((word, rest))
    };
    let bare = || text.split_once(char::is_whitespace).unwrap_or((text, ""));
    let (word, rest) = quoted().or_else(assignment).unwrap_or_else(bare);
    (word, rest.trim_start())
}

/// The suffixes of `text` that start at each word, quotes included.
fn word_suffixes(text: &str) -> impl Iterator<Item = &str> {
    let suffixes = std::iter::successors(Some(text.trim_start()), |rest| Some(split_word(rest).1));
    suffixes.take_while(|rest| !rest.is_empty())
}

/// Strips a pair of quotes that encloses the whole of `text`.
pub(crate) fn unquoted(text: &str) -> &str {
    match split_word(text) {
        (word, "") => word,
        _ => text,
    }
}

/// Quotes `text` so that it is read back unchanged as a command's last argument.
pub(crate) fn quoted(text: &str) -> String {
    let quote = QUOTES.into_iter().find(|quote| !text.contains(*quote));
    quote.map_or(text.to_owned(), |quote| format!("{quote}{text}{quote}"))
}

/// Strips the comment from `line`. A comment starts at a word that begins with `#` or is `//`,
/// but `Ride #2` and `colour #c8281e` have none.
pub(crate) fn strip_comment(line: &str) -> &str {
    let line = line.trim();
    if line.starts_with('#') || line.starts_with("//") {
        return "";
    }
    let takes_colours =
        ["colour", "train-colour", "paint"].contains(&split_word(line.trim_start_matches(':')).0);
    let is_value = |next: char| next.is_ascii_digit() || (takes_colours && !next.is_whitespace());
    let is_comment = |rest: &&str| match rest.strip_prefix('#') {
        Some(after) => !after.starts_with(is_value),
        None => rest.starts_with('/') && split_word(rest).0 == "//",
    };
    let comment = word_suffixes(line).find(is_comment).unwrap_or_default();
    line[..line.len() - comment.len()].trim_end()
}
