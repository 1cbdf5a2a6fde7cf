//! Segments to a centre line with frames. Metres and degrees; right-handed, Y up.

mod arc;
mod bounds;
mod centre_line;
mod drive_program;
mod fit;
mod frame;
mod join;
mod kernel;
mod leg;
mod limit;
mod pieces;
mod rebase;
mod rotation_minimising;
mod segment;
mod smooth;
mod spline;
mod stretch;

pub use arc::CircularArc;
pub use bounds::Bounds;
pub use centre_line::{CentreLine, LineSettings, PathError, Tolerance};
pub use drive_program::{DriveProgram, Pass, Passes, PassesError};
pub use fit::{CREST_SPEED_SQUARED_OVER_G, Deviation, Fit, FitError, fit, fit_heartline};
pub use frame::{Attitude, Frame, Motion, wrap_degrees};
pub use join::{biarc, join};
pub use leg::{Leg, legs_to_segments, roll_to_meet};
pub use limit::{Limit, ValidationError};
pub use pieces::{
    Carrier, CarrierTrack, GRAVITY, Movement, MovingTrack, RouteFault, Special, SwitchTrack,
};
pub use rebase::Rebaser;
pub use rotation_minimising::{FramedCurve, rotation_minimising_frames};
pub use segment::{Segment, SegmentField, SegmentKind};
pub use smooth::JUMP_MARGIN;
pub use spline::{
    ControlVertex, CurveKind, bezier_of_any_degree, catmull_rom, clamped_b_spline, clamped_knots,
    de_boor, hermite, polyline_length,
};
pub use stretch::{evenly_spaced, overlap};
