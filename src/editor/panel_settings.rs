//! The view state of each panel. None of it is saved with the park.

use std::collections::BTreeSet;
use std::sync::Arc;

use glam::DVec3;

use crate::assets::Theme;
use crate::chart::ChartData;
use crate::graphics::GraphicsProtocol;
use crate::park::{HeatQuantity, RowId, Shot, View};
use crate::render::{Backend, Size};

#[derive(Clone, Default)]
pub(crate) struct TableView {
    pub global_angles: bool,
    /// Whether each line shows where its end is, in the place of its speed and g.
    pub shows_positions: bool,
    pub unfolded: BTreeSet<RowId>,
    /// The index of the first visible line. Updated when the table is drawn.
    pub scroll: usize,
    /// The number of lines that fit. Updated when the table is drawn.
    pub page_lines: usize,
}

/// What the camera frames.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum CameraSubject {
    #[default]
    Park,
    Coaster,
    /// The selected segments, or the terrain tools' pointer.
    Selection,
    Point(DVec3),
}

/// Whether `view` shows one coaster's ride, and so has no camera to move.
pub(super) fn is_ride_view(view: View) -> bool {
    view.follows_train() || view == View::Graphs
}

/// The panel that fills the screen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum MaximisedPanel {
    Picture,
    Focused,
}

#[derive(Clone, Default)]
pub(crate) struct PictureView {
    pub camera: Shot,
    pub subject: CameraSubject,
    /// Whether the user chose `subject`. If not, the camera may frame the selection, not the park.
    pub is_subject_chosen: bool,
    pub heat: Option<HeatQuantity>,
    pub maximised: Option<MaximisedPanel>,
    /// The size of the picture on the screen, in pixels.
    pub panel_size: Option<Size>,
    /// A theme that is used instead of the park's.
    pub theme_override: Option<Arc<Theme>>,
    /// The theme for a park that names none.
    pub default_theme: Option<Arc<Theme>>,
}

/// What the panel along the bottom shows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum BottomTab {
    #[default]
    Warnings,
    Graphs,
}

#[derive(Default)]
pub(crate) struct BottomPanelView {
    pub tab: BottomTab,
    /// The index of the finding that was last selected.
    pub selected_finding: Option<usize>,
    /// The index of the selected graph.
    pub selected_graph: usize,
    /// The index of the first visible graph. Updated when the graphs are drawn.
    pub first_visible_graph: usize,
    pub shows_single_graph: bool,
    /// Where the graphs' cursor was put, in seconds. Ignored unless it lies within the selection.
    pub cursor_time: Option<f64>,
    /// A cache of the data that the ride's graphs were last drawn from.
    pub chart_data: Option<Arc<ChartData>>,
    /// A cache of the data for the keyframe graphs, with the id of their element's row.
    pub keyframe_chart_data: Option<(RowId, Arc<ChartData>)>,
    pub graphs_by_time: bool,
    /// An accelerometer recording to draw over the graphs.
    pub recording: Option<Arc<crate::ride::Recording>>,
}

/// How pictures are rendered, sent to the terminal and saved.
pub(crate) struct OutputSettings {
    /// The protocol that the user chose. `None` means the first of `usable_graphics`.
    pub graphics: Option<GraphicsProtocol>,
    pub usable_graphics: Vec<GraphicsProtocol>,
    /// The colour depth that the user chose. `None` means the one detected in the terminal.
    pub colours: Option<crate::graphics::ColourDepth>,
    pub backend: Backend,
    /// Why pictures in the current graphics protocol may not appear.
    pub graphics_warning: Option<String>,
    pub has_mouse: bool,
    /// Whether a picture takes long to reach the terminal.
    pub is_link_slow: bool,
    /// The width and height of a terminal cell, in pixels.
    pub cell_size: (u32, u32),
    /// The size of a saved picture, in pixels.
    pub picture_size: Size,
}

impl OutputSettings {
    pub const DEFAULT_SIZE: Size = Size { width: 1920, height: 1080 };

    pub fn graphics(&self) -> GraphicsProtocol {
        self.graphics.unwrap_or(self.usable_graphics[0])
    }
}

/// The part of the user's progress through the guide that cannot be read from the park.
#[derive(Clone, Copy, Default)]
pub(crate) struct GuideProgress {
    pub has_ridden: bool,
}
