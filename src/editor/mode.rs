//! The editor's modes. Each holds the state that exists only while it is active.

use std::time::Instant;

use super::modeller::Modeller;
use super::start::StartScreen;
use super::tools::ToolPanel;
use crate::park::Shot;

#[derive(Default)]
pub(crate) enum Mode {
    #[default]
    Table,
    /// Moving about in the warnings or the graphs.
    BottomPanel,
    Tool(Box<ToolPanel>),
    Keyframes(KeyframeCursor),
    Model(Box<Modeller>),
    Terrain,
    Scenery,
    /// Drawing the plot and the keep-outs.
    Site,
    Camera,
    Ride {
        /// When the ride's clock last advanced. `None` while the ride is paused.
        last_tick: Option<Instant>,
        camera_before: Box<Shot>,
    },
    Start(StartScreen),
}

/// A cell of the keyframe table: a keyframe or control point (`row`), and one of its numbers.
#[derive(Clone, Copy)]
pub(crate) struct KeyframeCursor {
    pub row: usize,
    pub column: usize,
}

/// The panel that has the keyboard focus.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Focus {
    Table,
    BottomPanel,
    ToolPanel,
    Keyframes,
    Model,
    Terrain,
    Scenery,
    Site,
    Camera,
    Ride,
    Start,
}

impl Mode {
    pub fn focus(&self) -> Focus {
        match self {
            Self::Table => Focus::Table,
            Self::BottomPanel => Focus::BottomPanel,
            Self::Tool(_) => Focus::ToolPanel,
            Self::Keyframes(_) => Focus::Keyframes,
            Self::Model(_) => Focus::Model,
            Self::Terrain => Focus::Terrain,
            Self::Scenery => Focus::Scenery,
            Self::Site => Focus::Site,
            Self::Camera => Focus::Camera,
            Self::Ride { .. } => Focus::Ride,
            Self::Start(_) => Focus::Start,
        }
    }

    pub fn tool_panel(&self) -> Option<&ToolPanel> {
        if let Self::Tool(panel) = self { Some(panel) } else { None }
    }

    pub fn tool_panel_mut(&mut self) -> Option<&mut ToolPanel> {
        if let Self::Tool(panel) = self { Some(panel) } else { None }
    }

    pub fn start_screen(&self) -> Option<&StartScreen> {
        if let Self::Start(screen) = self { Some(screen) } else { None }
    }

    pub fn last_tick(&self) -> Option<Instant> {
        if let Self::Ride { last_tick, .. } = self { *last_tick } else { None }
    }
}
