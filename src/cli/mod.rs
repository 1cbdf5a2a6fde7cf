//! The command line: one module for each subcommand.

mod check;
mod close;
mod completions;
mod doctor;
mod dress;
mod duel;
mod edit;
mod editor;
mod error;
mod export;
mod files;
mod fit;
mod fix;
mod fmt;
mod generate;
mod import;
mod info;
mod man;
mod output;
mod render;
mod signals;
mod simulate;
mod values;
mod visibility;
mod watch;

use std::ffi::OsString;
use std::panic;
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::i18n::{Language, set_language};
use crate::term::FullScreen;
use crate::text::is_unprintable;
use crate::units::{UnitSystem, set_unit_system};
use error::CliError;

/// A roller-coaster editor that lives in the terminal.
#[derive(Parser)]
#[command(
    version,
    args_conflicts_with_subcommands = true,
    after_help = "Examples:\n  camelback park.ron\n  camelback render park.ron -o park.png\n\n\
                  Exit codes:\n  0  done\n  1  a ride has an error, no track meets the request, or `fmt --check` would change a file\n  2  bad input or usage\n  70 a fault in Camelback"
)]
struct CommandLine {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    editor: editor::Arguments,
    /// The units of text for people; JSON, CSV and arguments are always metric
    #[arg(long, global = true, value_parser = values::choice_parser(UnitSystem::NAMED))]
    units: Option<UnitSystem>,
}

#[derive(Subcommand)]
enum Command {
    Render(Box<render::Arguments>),
    Info(info::Arguments),
    Check(check::Arguments),
    Simulate(simulate::Arguments),
    Close(close::Arguments),
    Fix(fix::Arguments),
    Fit(fit::Arguments),
    Generate(generate::Arguments),
    Dress(dress::Arguments),
    Edit(edit::Arguments),
    Fmt(fmt::Arguments),
    Import(import::Arguments),
    Export(export::Arguments),
    Doctor(doctor::Arguments),
    Completions(completions::Arguments),
    Man(man::Arguments),
}

const EXIT_RIDE_ERROR: u8 = 1;
const EXIT_BAD_INPUT: u8 = 2;
/// `EX_SOFTWARE` of sysexits.h.
const EXIT_INTERNAL_ERROR: u8 = 70;

/// Runs the `camelback` program, and returns its exit code. The arguments come without the
/// program's own name.
///
/// It uses this process's standard streams and working folder, and sets its panic hook and its
/// handlers for signals.
///
/// ```
/// use std::process::ExitCode;
///
/// let folder = tempfile::tempdir()?;
/// let park = folder.path().join("ride.ron").display().to_string();
/// assert_eq!(camelback::run(["generate", "--seed", "7", "-o", &park]), ExitCode::SUCCESS);
/// assert_eq!(camelback::run(["check", &park]), ExitCode::SUCCESS);
/// assert_eq!(camelback::run(["check", "missing.ron"]), ExitCode::from(2));
/// # Ok::<(), std::io::Error>(())
/// ```
pub fn run(arguments: impl IntoIterator<Item = impl Into<OsString>>) -> ExitCode {
    crate::files::folders::enable();
    let argv: Vec<OsString> =
        ["camelback".into()].into_iter().chain(arguments.into_iter().map(Into::into)).collect();
    match CommandLine::try_parse_from(move_subcommand_first(argv.clone())) {
        Ok(arguments) => dispatch(arguments),
        Err(help_or_error) => {
            // clap's error quotes the argument, which may be an untrusted file name with control
            // characters in it.
            let has_unprintable =
                argv.iter().any(|argument| argument.to_string_lossy().contains(is_unprintable));
            if has_unprintable && help_or_error.use_stderr() {
                help_or_error.to_string().lines().for_each(output::eprint_line);
            } else {
                help_or_error.print().ok();
            }
            ExitCode::from(if help_or_error.use_stderr() { EXIT_BAD_INPUT } else { 0 })
        }
    }
}

/// Moves a subcommand ahead of a leading `--units`. After any flag, clap would take the subcommand
/// for the name of a park.
fn move_subcommand_first(mut argv: Vec<OsString>) -> Vec<OsString> {
    let flag_length = match argv.get(1).and_then(|argument| argument.to_str()) {
        Some("--units") => 2,
        Some(argument) if argument.starts_with("--units=") => 1,
        _ => return argv,
    };
    if argv
        .get(1 + flag_length)
        .and_then(|argument| argument.to_str())
        .is_some_and(Command::has_subcommand)
    {
        argv[1..=1 + flag_length].rotate_right(1);
    }
    argv
}

fn dispatch(arguments: CommandLine) -> ExitCode {
    set_language(Language::English);
    set_unit_system(arguments.units.unwrap_or_default());
    std::sync::LazyLock::force(&output::STDERR);
    panic::set_hook(Box::new(|panic_info| {
        if crate::files::is_catching_panics() {
            return;
        }
        FullScreen::leave();
        output::eprint_line("camelback stopped on a fault of its own; please report it.");
        panic_info.to_string().lines().for_each(output::eprint_line);
    }));
    signals::catch_file_size_limit();
    if arguments.command.is_some() {
        signals::install_cleanup_handler();
    }
    let outcome = panic::catch_unwind(|| match arguments.command {
        None => editor::run(arguments.editor, arguments.units),
        Some(Command::Render(arguments)) => render::run(*arguments),
        Some(Command::Info(arguments)) => info::run(arguments),
        Some(Command::Check(arguments)) => check::run(arguments),
        Some(Command::Simulate(arguments)) => simulate::run(arguments),
        Some(Command::Close(arguments)) => close::run(arguments),
        Some(Command::Fix(arguments)) => fix::run(arguments),
        Some(Command::Fit(arguments)) => fit::run(arguments),
        Some(Command::Generate(arguments)) => generate::run(arguments),
        Some(Command::Dress(arguments)) => dress::run(arguments),
        Some(Command::Edit(arguments)) => edit::run(arguments),
        Some(Command::Fmt(arguments)) => fmt::run(arguments),
        Some(Command::Import(arguments)) => import::run(arguments),
        Some(Command::Export(arguments)) => export::run(arguments),
        Some(Command::Doctor(arguments)) => doctor::run(arguments),
        Some(Command::Completions(arguments)) => {
            completions::run(arguments, CommandLine::command())
        }
        Some(Command::Man(_)) => man::run(CommandLine::command()),
    });
    match outcome {
        Ok(Ok(()) | Err(CliError::OutputClosed)) => ExitCode::SUCCESS,
        Ok(Err(CliError::RideHasErrors | CliError::NotFormatted)) => {
            ExitCode::from(EXIT_RIDE_ERROR)
        }
        Ok(Err(CliError::AlreadyReported)) => ExitCode::from(EXIT_BAD_INPUT),
        Ok(Err(CliError::File(error))) => {
            output::report(&error);
            ExitCode::from(EXIT_BAD_INPUT)
        }
        Ok(Err(failure)) => {
            output::eprint_line(format_args!("error: {failure}"));
            ExitCode::from(if matches!(failure, CliError::NoTrackFound(_)) {
                EXIT_RIDE_ERROR
            } else {
                EXIT_BAD_INPUT
            })
        }
        Err(_) => ExitCode::from(EXIT_INTERNAL_ERROR),
    }
}
