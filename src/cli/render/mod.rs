//! `camelback render`

mod arguments;
mod batch;
mod camera;
mod conflicts;
mod filming;
mod part;
mod quality;
mod show;
mod studio;

use super::Outcome;
pub(super) use arguments::Arguments;
use studio::Studio;

pub(super) fn run(arguments: Arguments) -> Outcome {
    // As one of the pool, this thread need not wake another for each of a picture's many short steps.
    rayon::ThreadPoolBuilder::new().use_current_thread().build_global().ok();
    for output in [&arguments.contact_sheet, &arguments.output].into_iter().flatten() {
        arguments
            .parks
            .iter()
            .try_for_each(|park| super::files::refuse_to_overwrite(park, output))?;
    }
    let mut studio = Studio::new(&arguments)?;
    match arguments.film {
        Some(film) => filming::run(&mut studio, film),
        None if arguments.show => show::run(&mut studio),
        None => batch::run(&mut studio),
    }
}
