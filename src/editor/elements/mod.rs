//! Adding elements, and showing and changing their parameters.

pub(crate) mod commands;
mod parameters;
mod rebuild;
mod user_elements;

pub(crate) use parameters::{
    COARSE_STEPS, describe_element_change, field_as_argument, format_field, format_labelled_value,
    format_targets, format_value, format_value_briefly, list_changed_values, nudge_slot,
    parse_value, step_value, table_value_indices, value_index_at_column,
};
mod seat_pitch;
