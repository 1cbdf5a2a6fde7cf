//! Camelback is a roller-coaster editor that lives in the terminal.
//!
//! Its interface is the `camelback` program: the subcommands, their JSON and the park file. The
//! library offers only [`run`], which runs that program.

mod assets;
mod build;
mod camera;
mod chart;
mod check;
mod cli;
mod closure;
mod dress;
mod edit;
mod editor;
mod elements;
mod export;
mod files;
mod film;
mod fit;
mod fix;
mod formats;
mod generate;
mod graphics;
mod i18n;
mod input;
mod landscape;
mod layout;
mod limits;
mod mesh;
mod numeric;
mod parameters;
mod park;
mod photo;
mod plan;
mod render;
mod ride;
mod shaping;
mod solid;
mod structure;
mod term;
mod text;
mod track;
mod tui;
mod units;

pub use cli::run;

/// For this crate's own tests, benchmarks and fuzzing. It is no API, and changes at any time.
#[cfg(feature = "unstable-internals")]
#[doc(hidden)]
pub mod internals {
    macro_rules! open {
        ($($name:ident),*) => { $(pub mod $name { pub use crate::$name::*; })* };
    }
    open!(
        assets, camera, chart, check, closure, dress, edit, editor, elements, files, film, fit,
        fix, formats, generate, graphics, i18n, input, limits, mesh, parameters, park, photo, plan,
        render, ride, shaping, solid, structure, term, text, track, tui, units
    );
}
