//! `camelback render`

mod arguments;
mod batch;
mod camera;
mod conflicts;
mod film;
mod part;
mod passes;
mod quality;
mod session;
mod show;
mod still;
mod sun;

pub(crate) use arguments::Arguments;

use super::error::CliResult;
use super::files::with_writer;
use super::output::{eprint_line, warn};
use super::watch::watch;
use crate::assets::Font;
use crate::files::Writer;
use session::RenderSession;

pub(super) fn run(arguments: Arguments) -> CliResult {
    // Make this thread one of rayon's pool, so that it need not wake a worker for each of a
    // picture's many short steps.
    rayon::ThreadPoolBuilder::new().use_current_thread().build_global().ok();
    let new_writer = || {
        Writer::with_inputs(arguments.parks.iter().chain(&arguments.compare).chain(&arguments.font))
    };
    for output in
        [&arguments.contact_sheet, &arguments.output, &arguments.describe].into_iter().flatten()
    {
        new_writer().check_not_input(output)?;
    }
    let mut session = RenderSession::new(&arguments)?;
    let screen = arguments.show.then(|| show::Screen::new(&arguments));
    let mut render = || {
        let outcome = with_writer(new_writer(), |writer| match (arguments.film, &screen) {
            (Some(film), _) => film::run(&mut session, writer, film),
            (None, Some(screen)) => screen.show(&mut session),
            (None, None) => batch::run(&mut session, writer),
        });
        let missing = Font::take_missing_letters();
        if !missing.is_empty() {
            warn(format_args!(
                "no font has these letters, so they are drawn as boxes: {missing}. Give one that has them with --font FILE"
            ));
        }
        outcome
    };
    if !arguments.watch {
        return render();
    }
    watch(&arguments.parks, || {
        let outcome = render();
        if let (Ok(()), Some(output)) =
            (&outcome, arguments.output.as_ref().or(arguments.contact_sheet.as_ref()))
        {
            eprint_line(format_args!("Drew {}.", output.display()));
        }
        outcome
    })
}
