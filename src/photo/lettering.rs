//! All that is written on a finished picture.

use super::request::PhotoRequest;
use super::{caption, hud};
use crate::render::{Canvas, add_legend};

impl PhotoRequest {
    /// Draws the caption, the legend and the head-up display, as far as they are asked for.
    pub(super) fn add_lettering(&self, canvas: &mut Canvas) {
        let analysis = &self.content.analysis;
        let title_corner =
            self.caption.as_ref().map(|title| caption::add(canvas, analysis, &self.shot, title));
        if let Some(map) = self.content.heat_map().filter(|_| self.has_legend) {
            add_legend(canvas, &map, title_corner);
        }
        if self.has_hud {
            hud::add(canvas, analysis, &self.shot);
        }
    }
}
