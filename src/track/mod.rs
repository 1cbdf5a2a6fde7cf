//! Segments to a centre line with frames. Metres and degrees; right-handed, Y up.

mod arc;
mod bounds;
mod fit;
mod frame;
mod join;
mod leg;
mod path;
mod segment;
mod smooth;
mod spline;

pub use arc::Arc;
pub use bounds::Bounds;
pub use fit::{Deviation, fit};
pub use frame::{Attitude, Frame, Motion, wrap_degrees};
pub use join::{biarc, join};
pub use leg::{Leg, lay, roll_to_meet};
pub use path::{Path, PathError, Shaping, Tolerance};
pub use segment::{Field, Kind, Limit, Segment, ValidationError, rounded};
pub use spline::{Control, Curve, catmull_rom, clamped_b_spline, framed, length_of};
