//! `camelback completions`

use clap::CommandFactory;
use clap_complete::Shell;

use super::{CommandLine, Outcome, output};

/// Print a shell's completions for camelback
#[derive(clap::Args)]
#[command(after_help = "Example:\n  camelback completions bash > camelback.bash")]
pub(super) struct Arguments {
    /// The shell to complete for
    shell: Shell,
}

pub(super) fn run(arguments: Arguments) -> Outcome {
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut CommandLine::command(), "camelback", &mut script);
    output::print_bytes(script)
}
