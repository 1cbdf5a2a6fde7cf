//! What is to be on a plan.

use glam::{DVec2, DVec3};

use super::sheet_layout::SheetLayout;
use crate::check::Analysis;
use crate::mesh::{HeatMap, Highlight};
use crate::render::Camera;

pub struct PlanRequest<'a> {
    pub analysis: &'a Analysis,
    pub layout: SheetLayout,
    /// An orthographic camera that looks straight down.
    pub camera: Camera,
    /// The index of the coaster whose elements are labelled first, and that has the profile to itself.
    pub coaster: Option<usize>,
    pub highlights: &'a [Highlight],
    pub heat: Option<HeatMap<'a>>,
    pub marks: PlanMarks,
}

/// What the editor adds to a plan.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct PlanMarks {
    /// The end of the row that would be dragged.
    pub handle: Option<DVec3>,
    pub pointer: Option<DVec2>,
    /// The corners so far of an outline that is being drawn.
    pub corners: Vec<DVec2>,
    pub ruler: Option<[DVec2; 2]>,
}

impl PlanRequest<'_> {
    /// The indices of the coasters, with the chosen one first.
    pub(super) fn coasters(&self) -> impl Iterator<Item = usize> {
        let chosen = self.chosen_coaster();
        let others = (0..self.analysis.paths.len()).filter(move |index| Some(*index) != chosen);
        chosen.into_iter().chain(others)
    }

    /// The coaster that was chosen, or else the only one.
    pub(super) fn chosen_coaster(&self) -> Option<usize> {
        let count = self.analysis.paths.len();
        self.coaster.filter(|index| *index < count).or((count == 1).then_some(0))
    }
}
