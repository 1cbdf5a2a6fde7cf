//! `camelback [PARK]`

use std::io::{IsTerminal, stdout};
use std::path::PathBuf;

use super::values::{self, GraphicsChoice};
use super::{Failure, Outcome};
use crate::tui::{self, Document, Editor};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A park to edit, or a file to import; without one, a new park
    park: Option<PathBuf>,
    /// How to draw the picture
    #[arg(long, default_value = "auto", value_parser = values::graphics())]
    graphics: GraphicsChoice,
}

pub(super) fn run(arguments: Arguments) -> Outcome {
    let document = match &arguments.park {
        Some(file) => Document::open(file)?,
        None => Document::blank(),
    };
    if !stdout().is_terminal() {
        return Err(Failure::Usage(
            "the editor needs a terminal (over SSH, `ssh -t`); \
             for scripts, `camelback --help` lists the subcommands"
                .into(),
        ));
    }
    tui::run(Editor::new(document), arguments.graphics)
        .map_err(|error| Failure::Usage(error.to_string()))
}
