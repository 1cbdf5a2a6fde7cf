//! What is wrong with one row of a table.

use crate::i18n::tr;
use crate::limits::LimitExceeded;
use crate::track::{PassesError, ValidationError};
use crate::units::WrongUnit;

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub(crate) enum RowError {
    #[error("{}", tr!(
        "this row has more cells than the header; with decimal commas, \
                put semicolons or tabs between the cells"
    ))]
    TooManyCells,
    #[error("{}", tr!(
        "\"{cell}\" under {name} is not a number; correct or remove the row",
        cell,
        name
    ))]
    NotANumber { cell: String, name: String },
    #[error("{}", tr!("this is a row of totals, not of the track; remove it"))]
    TotalsRow,
    #[error("{}", tr!("`{other}` is no value for `{name}`; write yes or no", other, name))]
    NotYesOrNo { other: String, name: String },
    #[error("{}", tr!(
        "there is no type `{name}`; did you mean `{near}`?",
        name,
        near = suggestion
    ))]
    UnknownType { name: String, suggestion: String },
    #[error("{}", tr!("`{text}` is no part of a moving piece or a splash; copy the cell as it was written, or empty it", text))]
    UnknownSpecial { text: String },
    #[error("{}", tr!("`{column}` is {value}, but must be a whole number", column, value))]
    NotWhole { column: String, value: f64 },
    #[error("{column}: {cause}")]
    WrongUnit { column: String, cause: WrongUnit },
    #[error(transparent)]
    Passes(#[from] PassesError),
    #[error(transparent)]
    Invalid(#[from] ValidationError),
    #[error(transparent)]
    OverLimit(#[from] LimitExceeded),
}
