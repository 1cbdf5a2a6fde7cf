//! Places on the ground as people type them: `12,-40`, `12, -40` or `(12, -40)`.

use glam::DVec2;

use crate::editor::EditorError;
use crate::editor::command::evaluate_length;
use crate::i18n::tr;
use crate::park::Start;
use crate::text::excerpt;

/// Splits `text` into words, of which each place is one.
pub(super) fn split_places(text: &str) -> Vec<String> {
    let text = text.replace("),", ") ").replace(['(', ')', ';'], " ");
    let words = Vec::from_iter(text.split_whitespace().map(|word| word.trim_end_matches(',')));
    // Here any comma at the end of a word is one between places, as in `0,0, 90,0`.
    if words.iter().all(|word| word.contains([',', '='])) {
        return words.into_iter().map(str::to_owned).collect();
    }
    let parts = Vec::from_iter(text.split(',').map(str::trim));
    parts.join(",").split_whitespace().map(str::to_owned).collect()
}

/// Parses `X,Z`. A number without a unit is in units of `bare_length` metres.
pub(super) fn parse_place(word: &str, bare_length: f64) -> Result<DVec2, EditorError> {
    let [x, z] = Vec::from_iter(word.split(','))[..] else {
        return Err(tr!(
            "`{word}` is no place; write X,Z, as in 40,-12.5, or a size, as in 110x55",
            word = excerpt(word)
        )
        .into());
    };
    let coordinate = |text: &str| {
        Ok::<_, EditorError>(Start::POSITION.check(evaluate_length(text, 0.0, bare_length)?)?)
    };
    Ok(DVec2::new(coordinate(x)?, coordinate(z)?))
}
