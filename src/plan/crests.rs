//! Finding the crests and the valleys of a track.

use crate::track::{CentreLine, evenly_spaced};

/// A crest or a valley counts once the track has gone this many metres back from it.
const MIN_PROMINENCE: f64 = 1.0;
/// The metres between the heights that are compared.
const SAMPLE_SPACING: f64 = 0.5;

#[derive(Clone, Copy, Debug)]
pub struct Extremum {
    /// The metres along the track.
    pub distance: f64,
    pub height: f64,
    pub is_crest: bool,
}

/// The crests and the valleys of `path` in order, by the zigzag filter. They alternate.
pub fn crests_and_valleys(path: &CentreLine) -> Vec<Extremum> {
    let mut found = Vec::new();
    let start_height = path.position(0.0).y;
    let mut candidate: Option<Extremum> = None;
    for distance in evenly_spaced(&(0.0..path.length()), SAMPLE_SPACING) {
        let height = path.position(distance).y;
        let here = |is_crest: bool| Some(Extremum { distance, height, is_crest });
        match candidate {
            None if (height - start_height).abs() >= MIN_PROMINENCE => {
                candidate = here(height > start_height)
            }
            Some(old) if (height > old.height) == old.is_crest && height != old.height => {
                candidate = here(old.is_crest)
            }
            Some(old) if (height - old.height).abs() >= MIN_PROMINENCE => {
                found.push(old);
                candidate = here(!old.is_crest);
            }
            _ => {}
        }
    }
    found
}
