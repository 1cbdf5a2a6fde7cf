//! Edits as values, and the one function that applies them.
//!
//! An edit changes some rows. The coaster is then built again, with the later rows held in
//! place if that is asked for.

mod apply;
mod back_spike;
mod bend;
mod definition;
mod displacement;
mod drag;
mod error;
mod hold;
mod in_place;
mod perform;
mod pin;
mod put_element;
mod reshape;
mod solve_elements;
mod solve_segments;
mod transform;
mod unchanged;
mod unfold_closure;
mod whole_rows;

pub use apply::{EditResult, PendingEdit, apply};
pub use definition::{Edit, PinRequest};
pub use displacement::Displacement;
pub use error::EditError;
pub use in_place::keep_coasters_in_place;
