//! The state of the tools for the site.

use glam::DVec2;

use crate::park::FeatureKind;

#[derive(Clone, Default)]
pub(crate) struct SiteTools {
    /// The corners so far of the outline that is being drawn.
    pub corners: Vec<DVec2>,
    /// The height below which the next keep-out that is drawn applies. If unset, it applies at any.
    pub below: Option<f64>,
    /// The feature that is being drawn, with the options that were typed for it.
    pub next_feature: Option<(FeatureKind, Vec<String>)>,
    pub ruler: Option<Ruler>,
}

#[derive(Clone, Copy)]
pub(crate) struct Ruler {
    pub from: DVec2,
    /// If unset, the ruler ends at the pointer, or else at the end of the row under the cursor.
    pub to: Option<DVec2>,
}
