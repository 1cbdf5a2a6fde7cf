//! The colours of a plan. They are its own, whatever the park's theme.

use crate::assets::Colour;
use crate::park::FeatureKind;
use crate::track::SegmentKind;

pub(super) const PAPER: Colour = Colour([255, 255, 255]);
/// Braille shows pure black in the terminal's own colour for text.
pub(super) const INK: Colour = Colour([0, 0, 0]);
pub(super) const FAINT_INK: Colour = Colour([104, 110, 122]);
pub(super) const GRID: Colour = Colour([212, 216, 222]);
pub(super) const OFF_PLOT: Colour = Colour([236, 236, 232]);
pub(super) const PLOT: Colour = Colour([16, 152, 72]);
pub(super) const KEEP_OUT: Colour = Colour([204, 40, 48]);
pub(super) const KEEP_OUT_FILL: Colour = Colour([250, 218, 218]);
pub(super) const WATER: Colour = Colour([198, 224, 244]);
pub(super) const LAND: Colour = Colour([226, 216, 194]);
pub(super) const SCENERY: Colour = Colour([208, 218, 202]);
pub(super) const PIN: Colour = Colour([216, 32, 208]);
/// The editor's pointer, handle and ruler.
pub(super) const MARK: Colour = Colour([228, 60, 24]);

/// The plain track of each coaster in turn.
const COASTERS: [Colour; 6] = [
    Colour([48, 104, 224]),
    Colour([40, 160, 96]),
    Colour([164, 108, 64]),
    Colour([232, 120, 176]),
    Colour([132, 144, 40]),
    Colour([132, 112, 208]),
];

pub(super) fn coaster_colour(index: usize) -> Colour {
    COASTERS[index % COASTERS.len()]
}

/// The colour of a drive. `None` for plain track.
pub(super) fn drive_colour(kind: SegmentKind) -> Option<Colour> {
    match kind {
        SegmentKind::Normal => None,
        SegmentKind::Lift => Some(Colour([236, 136, 16])),
        SegmentKind::Brake => Some(Colour([144, 56, 176])),
        SegmentKind::Launch => Some(Colour([0, 172, 196])),
        SegmentKind::Platform => Some(Colour([72, 76, 88])),
    }
}

pub(super) fn feature_colour(kind: FeatureKind) -> Colour {
    Colour(match kind {
        FeatureKind::Path | FeatureKind::Plaza => [226, 206, 172],
        FeatureKind::Queue => [214, 176, 140],
        FeatureKind::Area => [238, 228, 190],
        FeatureKind::Wood => [214, 232, 204],
        FeatureKind::Hedge => [130, 176, 120],
        FeatureKind::Fence => [170, 160, 146],
        FeatureKind::Pond | FeatureKind::Stream => [184, 214, 240],
    })
}
