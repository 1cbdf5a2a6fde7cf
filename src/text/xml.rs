//! What the writers of XML share.

use super::printable::is_unprintable;

/// Escapes XML's markup characters, and replaces unprintable characters with spaces.
pub fn escape_xml(text: &str) -> String {
    let plain = text.replace(
        |letter: char| is_unprintable(letter) || matches!(letter, '\u{fffe}' | '\u{ffff}'),
        " ",
    );
    plain.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
