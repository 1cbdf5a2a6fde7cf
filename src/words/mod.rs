//! Text for people: messages, quantities and suggestions.

mod language;
mod measure;
mod printable;
mod quantity;
mod suggest;

pub use language::{
    Language, Units, choose_wording, filled, label, language, translated, translation, units,
};
pub use measure::{Dimension, Measure};
pub use printable::{is_unprintable, printable, printable_json};
pub use quantity::{Count, Date, Decimal, Length, Rows, Speed};
pub use suggest::{excerpt, near_match, nearest};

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

pub fn capitalised(text: &str) -> String {
    let (first, rest) = text.split_at(text.ceil_char_boundary(1));
    first.to_uppercase() + rest
}
