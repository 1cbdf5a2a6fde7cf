//! Units of measure: reading quantities as people type them, and showing them.

mod display;
mod parse;
mod system;

pub use display::{Count, Date, Decimal, Footprint, Length, SegmentNumbers, Speed};
pub(crate) use parse::METRES_PER_FOOT;
pub use parse::{Dimension, UnitOfMeasure, WrongUnit};
pub use system::{UnitSystem, set_unit_system, unit_system};
