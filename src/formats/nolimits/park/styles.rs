//! What the number of a NoLimits 2 coaster's style stands for.

/// Style numbers, with our nearest vehicle and track style. Unlisted numbers get the first entry.
const NEAREST_ASSETS: [(&[u32], &str, &str); 12] = [
    (&[], "sit-down", "spine"),
    // The riders of style 18 lie above the rails, unlike those of our flying cars.
    (&[3, 6, 7, 8, 18, 63, 64], "sit-down", "box"),
    (&[5, 13, 33, 36, 42, 62, 74], "sit-down", "truss"),
    (&[2, 14, 15], "inverted", "spine"),
    (&[4], "inverted", "box"),
    (&[23], "flying", "box"),
    (&[76], "wing", "box"),
    (&[20, 41, 55], "spinning", "spine"),
    (&[16], "swinging", "spine"),
    (&[22], "fourth-dimension", "box"),
    (&[21], "dive", "box"),
    (&[9, 10, 11, 12, 71], "wooden", "wooden"),
];

/// Returns our nearest vehicle and track style for a NoLimits 2 `style`.
pub(super) fn nearest_assets(style: u32) -> (&'static str, &'static str) {
    let found = NEAREST_ASSETS.into_iter().find(|(numbers, ..)| numbers.contains(&style));
    let (_, vehicle, track) = found.unwrap_or(NEAREST_ASSETS[0]);
    (vehicle, track)
}

/// Returns the height of a style's heartline above the rails, in metres. The figures are from
/// geforcefan's blender-nolimits2-utilities.
pub(super) fn heartline_height(style: u32) -> Option<f64> {
    Some(match style {
        16 => -1.7,
        15 => -1.16,
        4 | 23 => -1.1,
        2 | 14 => -0.9,
        76 => 0.5,
        1 => 0.65,
        18 => 0.8,
        5 => 0.9,
        22 => 0.95,
        9..=13 | 71 => 1.0,
        0 | 8 | 33 | 36 | 38 | 39 | 41 | 42 | 49 | 55 | 63 | 64 => 1.1,
        20 => 1.15,
        3 | 34 | 35 => 1.2,
        6 | 50 => 1.3,
        62 => 1.5,
        7 => 1.6,
        21 => 1.8,
        _ => return None,
    })
}
