//! `camelback edit`

use std::path::{Path, PathBuf};

use super::{Outcome, files, output};
use crate::editor::{Document, Editor};
use crate::files::{FileError, Source};

/// Run the editor's `:` commands on a park, with no terminal
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  camelback edit -c 'element lift height=30' -c 'element plunge' -c close -o ride.ron"
)]
pub(super) struct Arguments {
    /// A park, or a file that can be imported; without one, a new park
    park: Option<PathBuf>,
    /// A command; give the flag once for each
    #[arg(short, long = "command", value_name = "COMMAND")]
    commands: Vec<String>,
    /// A file of commands, one a line, run after those of -c. With neither, standard input is read
    #[arg(short = 'f', long, value_name = "FILE")]
    script: Option<PathBuf>,
    /// The park to write, if every command succeeds
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
}

pub(super) fn run(arguments: Arguments) -> Outcome {
    let document =
        arguments.park.as_deref().map(Document::open).transpose()?.unwrap_or_else(Document::blank);
    for kept in document.origin.iter().chain(&arguments.script) {
        files::refuse_to_overwrite(kept, &arguments.output)?;
    }
    document.warnings.iter().for_each(output::warn);
    let mut editor = Editor::new(document);
    let script =
        arguments.script.as_deref().or(arguments.commands.is_empty().then_some(Path::new("-")));
    let sources = [
        Some(Source::new("-c", arguments.commands.join("\n"))),
        script.map(Source::read).transpose()?,
    ];
    for source in sources.iter().flatten() {
        for (index, line) in source.text().lines().enumerate() {
            let fail = |why: String| {
                FileError::new(&source.name, format!("`{}`: {why}", line.trim())).at(index + 1)
            };
            editor.run_scripted(line).map_err(fail)?.inspect(|said| output::say(said));
        }
    }
    files::write_park(&arguments.output, editor.park(), arguments.park.as_deref())?;
    if editor.has_unfixed_error { Err(super::Failure::Findings) } else { Ok(()) }
}
