//! Why the editor could not do something.

use super::command::InputError;
use crate::assets::{AssetError, NotAColour};
use crate::closure::CloseError;
use crate::edit::EditError;
use crate::elements::BuildError;
use crate::export::ExportError;
use crate::files::FileError;
use crate::fit::FitError;
use crate::generate::{GenerateError, GrammarError};
use crate::limits::LimitExceeded;
use crate::park::{ControlsError, NoSuchCoaster, OutlineError};
use crate::render::{PictureError, RenderError};
use crate::ride::SimulationError;
use crate::solid::SolidError;
use crate::track::{PassesError, PathError, ValidationError};
use crate::units::WrongUnit;

/// Any error of a command or a job. One from a lower layer keeps its type until it is shown.
#[derive(Debug, thiserror::Error)]
pub enum EditorError {
    /// Why a command cannot be used now, in the user's language.
    #[error("{0}")]
    Refused(String),
    #[error(transparent)]
    Input(#[from] InputError),
    #[error(transparent)]
    Asset(#[from] AssetError),
    #[error(transparent)]
    Build(#[from] BuildError),
    #[error(transparent)]
    CannotRun(#[from] SimulationError),
    #[error(transparent)]
    Close(#[from] CloseError),
    #[error(transparent)]
    Colour(#[from] NotAColour),
    #[error(transparent)]
    Controls(#[from] ControlsError),
    #[error(transparent)]
    Edit(#[from] EditError),
    #[error(transparent)]
    Export(#[from] ExportError),
    #[error(transparent)]
    Grammar(#[from] GrammarError),
    #[error(transparent)]
    NoSuchCoaster(#[from] NoSuchCoaster),
    #[error(transparent)]
    Outline(#[from] OutlineError),
    #[error(transparent)]
    Fit(#[from] FitError),
    #[error(transparent)]
    Passes(#[from] PassesError),
    #[error(transparent)]
    Picture(#[from] PictureError),
    #[error(transparent)]
    Solid(#[from] SolidError),
    #[error(transparent)]
    Unit(#[from] WrongUnit),
    #[error(transparent)]
    File(#[from] FileError),
    #[error(transparent)]
    Generate(#[from] GenerateError),
    #[error(transparent)]
    OverLimit(#[from] LimitExceeded),
    #[error(transparent)]
    Path(#[from] PathError),
    #[error(transparent)]
    Render(#[from] RenderError),
    #[error(transparent)]
    Validation(#[from] ValidationError),
}

impl From<String> for EditorError {
    fn from(reason: String) -> Self {
        Self::Refused(reason)
    }
}
