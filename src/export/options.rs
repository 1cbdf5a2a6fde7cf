//! What can be chosen about an export.

use std::ops::Range;
use std::sync::Arc;

use super::printable::PrintOptions;

use crate::park::Visibility;

/// Models have the detail of a picture whose pixels are this many metres.
pub(super) const MODEL_PIXEL_SIZE: f32 = 0.03;

#[derive(Clone)]
pub struct ExportOptions {
    /// The index of the coaster to export. A spline or an element needs it if the park has several.
    pub coaster: Option<usize>,
    pub segments: Option<Range<usize>>,
    /// The most metres between the points of a spline or an element.
    pub spacing: f64,
    /// Whether each segment starts on a point.
    pub has_points_at_joins: bool,
    /// Whether a spline or an element follows the rails, and not the heartline.
    pub follows_rails: bool,
    /// The scale of an STL or a 3MF: 100 means 1:100.
    pub scale: Option<f64>,
    /// If set, an STL is fused into one solid, as a 3MF always is.
    pub printing: Option<PrintOptions>,
    pub visibility: Visibility,
    /// A callback for the fraction of a print's export that is done.
    pub progress: Arc<dyn Fn(f64) + Send + Sync>,
}

impl Default for ExportOptions {
    fn default() -> Self {
        Self {
            coaster: None,
            segments: None,
            spacing: 0.5,
            has_points_at_joins: false,
            follows_rails: false,
            scale: None,
            printing: None,
            visibility: Visibility::default(),
            progress: Arc::new(|_| ()),
        }
    }
}
