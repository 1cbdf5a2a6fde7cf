//! What every command is made of: its definition, its arguments and their parsers.

mod args;
mod completers;
mod definition;
mod error;
mod expression;
mod input_error;
mod signature;
mod syntax;

pub(crate) use args::{CommandArgs, choose, choose_asset, cycle_option, expand_home};
pub(crate) use completers::{
    Completions, assets, building_styles, coasters, examples, field_values, fields, goals,
    heat_quantities, marks, open_form_parameters, parameters, protocols, segment_kinds, shots,
    switches, themes, views,
};
pub(crate) use definition::{Command, CommandGroup, command};
pub(crate) use error::{CommandError, CommandResult};
pub(crate) use expression::{
    check_unit, evaluate, evaluate_length, strip_rate_unit, to_command_value,
};
pub use input_error::InputError;
pub(crate) use signature::{
    Argument, ArgumentKind, COUNT, PARK_FILE, SWITCHES, TRACK_FILE, assignments, file,
    no_completions, number, plain_entries, text, word,
};
pub(crate) use syntax::{quoted, strip_comment, unquoted};
