//! Flags that do not go with a shot, or with each other.

use super::arguments::Arguments;
use crate::cli::error::{CliError, CliResult};
use crate::cli::output;
use crate::film::FilmKind;
use crate::park::{Shot, View};
use crate::photo::{Pass, Quality};

/// Refuses flags that make no sense for a shot, and warns of those that only do nothing.
pub(super) fn check(arguments: &Arguments, quality: Option<Quality>, shot: &Shot) -> CliResult {
    let Shot { view, orthographic, .. } = shot;
    let has_depth_of_field = quality.is_some_and(|quality| quality.depth_of_field > 0.0);
    let is_orthographic = *orthographic || matches!(view, View::Top | View::Side | View::Front);
    let ignored_flags = [
        (matches!(view, View::Wireframe | View::Plan) && arguments.theme.is_some(), "--theme"),
        (is_orthographic && has_depth_of_field, "--depth-of-field"),
        (view.is_drawing() && arguments.sun.is_some(), "--sun"),
        (matches!(view, View::Map | View::Graphs) && arguments.hud, "--hud"),
        (*view == View::Map && arguments.heat.is_some(), "--heat"),
        (arguments.film.is_none() && arguments.fps.is_some(), "--fps"),
        (arguments.film.is_some() && arguments.name.is_some(), "--name"),
    ];
    let ignored_flags =
        ignored_flags.into_iter().filter_map(|(is_unused, flag)| is_unused.then_some(flag));
    for flag in ignored_flags.chain(arguments.camera.ignored_flags(*view, arguments.film)) {
        output::warn(format_args!("{flag} does nothing for this picture"));
    }
    let aspect = if arguments.stereo { 1 } else { 2 };
    if *view == View::Panorama
        && arguments.size.is_some_and(|size| size.width != aspect * size.height)
    {
        output::warn(format_args!(
            "a panorama's viewer expects a size of {aspect}:1; this one is stretched"
        ));
    }
    let is_diagram = view.is_drawing();
    let conflicts = [
        (
            arguments.film.is_none() && arguments.sun.is_some_and(|times| times.changes()),
            "two times of day are for a film; give --sun one, or add --film still",
        ),
        (
            !view.is_from_one_camera()
                && (arguments.describe.is_some()
                    || arguments.pass.iter().any(|pass| *pass != Pass::Colour)),
            "--pass and --describe are for a view from one camera, such as orbit, top or ride",
        ),
        (arguments.stereo && *view != View::Panorama, "--stereo is for --view panorama"),
        (
            arguments.views.is_some() && !matches!(view, View::Orbit | View::Best | View::Panorama),
            "--views finds its own; leave out --view",
        ),
        (
            is_diagram && quality.is_some() && !arguments.all_shots,
            "graphs, plans, maps and wireframes have only one quality; leave out the flags for photos",
        ),
        (
            matches!(view, View::Plan | View::Map)
                && (arguments.transparent || arguments.film.is_some()),
            "a plan or a map is a still drawing on paper; leave out --transparent and --film",
        ),
        (*view == View::Panorama && has_depth_of_field, "a panorama has no depth of field"),
        (
            *view == View::Wireframe && (arguments.transparent || arguments.heat.is_some()),
            "a wireframe is ink on paper; leave out --transparent and --heat",
        ),
        (
            arguments.camera.view.is_some()
                && matches!(
                    arguments.film,
                    Some(FilmKind::Trackside | FilmKind::Tour | FilmKind::Path)
                ),
            "this film places its own cameras; leave out --view",
        ),
    ];
    conflicts
        .into_iter()
        .find(|(is_conflict, _)| *is_conflict)
        .map_or(Ok(()), |(_, message)| Err(CliError::Usage(message.into())))
}
