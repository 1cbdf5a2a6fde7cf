//! Text for people: messages, quantities and suggestions.

mod language;
mod measure;
mod printable;
mod quantity;

pub use language::{
    Language, Units, choose_wording, filled, label, language, translated, translation, units,
};
pub use measure::{Dimension, Measure};
pub use printable::{is_unprintable, printable, printable_json};
pub use quantity::{Count, Date, Decimal, Length, Rows, Speed};

/// A message in the user's language. Works like `format!`, but every value is passed by name.
macro_rules! tr {
    ($text:literal $(, $name:ident $(= $value:expr)?)* $(,)?) => {
        match $crate::words::translation($text) {
            Some(text) => $crate::words::filled(
                text,
                &[$((stringify!($name), &$crate::words::tr!(@value $name $($value)?))),*],
            ),
            None => format!(concat!($text) $(, $name = $crate::words::tr!(@value $name $($value)?))*),
        }
    };
    (@value $name:ident $value:expr) => { $value };
    (@value $name:ident) => { $name };
}
pub(crate) use tr;

/// The known name that `typed` could be a slip for, if any is that near.
pub fn near_match<'a>(typed: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const LIKENESS: f64 = 0.8;
    let typed = excerpt(typed).to_lowercase();
    nearest(&typed, known)
        .filter(|name| strsim::jaro_winkler(&typed, &name.to_lowercase()) >= LIKENESS)
}

pub fn capitalised(text: &str) -> String {
    let (first, rest) = text.split_at(text.ceil_char_boundary(1));
    first.to_uppercase() + rest
}

/// As much of some text as a message should quote.
pub fn excerpt(text: &str) -> String {
    text.chars().take(40).collect()
}

/// The known name that `typed` is most like.
pub fn nearest<'a>(typed: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let typed: String = typed.to_lowercase().chars().take(64).collect();
    let likeness = |name: &str| {
        let name = name.to_lowercase();
        strsim::jaro_winkler(&typed, &name) + strsim::normalized_damerau_levenshtein(&typed, &name)
    };
    known.into_iter().max_by(|a, b| likeness(a).total_cmp(&likeness(b)))
}
