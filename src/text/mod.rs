//! Helpers for any text: making it printable, quoting it, and suggesting what was meant.

mod case;
mod printable;
mod suggest;
mod xml;

pub use case::capitalise;
pub use printable::{is_unprintable, printable, printable_json};
pub use suggest::{excerpt, near_match, nearest_name};
pub use xml::escape_xml;
