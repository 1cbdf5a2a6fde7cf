//! Pieces of shape that several elements are drawn with.

pub(crate) mod brakes;
pub(crate) mod carrier;
pub(crate) mod fixed;
pub(crate) mod hill;
pub(crate) mod inversion;
pub(crate) mod spline;
pub(crate) mod starter;
pub(crate) mod turn;
