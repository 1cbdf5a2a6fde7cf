//! `camelback doctor`

use std::io::{IsTerminal, stdout};

use super::{Outcome, output};
use crate::render::{Backend, Gpu, Renderer};
use crate::term::{Abilities, Graphics};

/// Say what this terminal and machine can draw, and how to get better
#[derive(clap::Args)]
#[command(after_help = "Example:\n  camelback doctor")]
pub(super) struct Arguments {}

pub(super) fn run(_: Arguments) -> Outcome {
    let is_terminal = stdout().is_terminal();
    let abilities = if is_terminal { Abilities::probe() } else { Abilities::default() };
    let terminal = match (&abilities.name, abilities.answered) {
        _ if !is_terminal => "none: the output is a file or a pipe",
        (Some(name), _) => name,
        (None, true) => "it does not give its name",
        (None, false) => "it did not answer",
    };
    let mut rows = vec![("Terminal", terminal.to_owned())];
    if let (true, Ok((columns, lines))) = (is_terminal, crossterm::terminal::size()) {
        let (width, height) = abilities.cell_size();
        rows.push(("Size", format!("{columns}x{lines} cells of {width}x{height} pixels")));
    }
    rows.push(("Pictures", pictures(&abilities)));
    rows.extend(advice(&abilities).map(|advice| ("", advice.to_owned())));
    rows.push(("Renderer", Renderer::open(Backend::Auto)?.describe()));
    let wgpu = Gpu::open()
        .map_or_else(|_| "no driver, and none is needed".to_owned(), |gpu| gpu.describe());
    rows.push(("wgpu", wgpu.trim_start_matches("wgpu on ").to_owned()));
    let config = crate::files::folders::config("config.ron")
        .map_or("there is no home folder".into(), |file| file.display().to_string());
    rows.push((
        "Config",
        crate::editor::Config::load().map_or_else(|error| error.to_string(), |_| config),
    ));
    output::print_lines(rows.iter().map(|(topic, found)| format!("{topic:<10}{found}")))
}

fn pictures(abilities: &Abilities) -> String {
    match abilities.best() {
        Graphics::Sixel => {
            let limit =
                abilities.sixel_limit.map(|(width, height)| format!(", up to {width}x{height}"));
            format!("sixel, {} colours{}", abilities.colours(), limit.unwrap_or_default())
        }
        Graphics::Blocks => "half blocks".to_owned(),
        other => other.name().to_owned(),
    }
}

fn advice(abilities: &Abilities) -> Option<&'static str> {
    let is_xterm = abilities.name.as_ref().is_some_and(|name| name.starts_with("XTerm"));
    match abilities.best() {
        graphics if !graphics.is_text() => None,
        _ if abilities.multiplexed => Some(
            "For sharp pictures, run outside tmux. Or add `set -g allow-passthrough on` to ~/.tmux.conf, and name the outer terminal's protocol with --graphics.",
        ),
        _ if is_xterm => Some("For sharp pictures, start xterm as `xterm -ti 340`."),
        _ => Some("For sharp pictures, use kitty, WezTerm, foot, iTerm2 or `xterm -ti 340`."),
    }
}
