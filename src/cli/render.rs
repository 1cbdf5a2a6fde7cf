//! `camelback render`

use std::io::{IsTerminal, stdout};
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Instant;

use super::files::{self, Opened};
use super::values::{self, GraphicsChoice};
use super::{Failure, Outcome};
use crate::mesh::{Heat, HeatMap, Scene, Staging};
use crate::render::{self, Orbit, Renderer, Size, View};
use crate::ride::simulate;
use crate::term::{Abilities, Graphics};
use crate::theme::Theme;

const USUAL_SIZE: Size = Size { width: 1280, height: 720 };

/// Draw a park, to a PNG or in the terminal
#[derive(clap::Args)]
#[command(
    group = clap::ArgGroup::new("destination").required(true).args(["output", "show"]),
    after_help = "Examples:\n  camelback render park.ron -o park.png --size 1920x1080\n  \
                  camelback render park.ron --show --view top"
)]
pub(super) struct Arguments {
    /// A park, or a file that can be imported
    park: PathBuf,
    /// The PNG to write
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// Draw in the terminal
    #[arg(long)]
    show: bool,
    /// In pixels [default: 1280x720, or what fits the terminal]
    #[arg(long, value_name = "WxH")]
    size: Option<Size>,
    /// Where to look from
    #[arg(long, default_value = "orbit", value_parser = values::choice(View::ALL.map(|view| (view.name(), view))))]
    view: View,
    /// Colour the track by a quantity, with a legend
    #[arg(long, value_parser = values::choice(Heat::ALL.map(|heat| (heat.name(), heat))))]
    heat: Option<Heat>,
    /// How to draw in the terminal; a named protocol is written even into a pipe
    #[arg(long, default_value = "auto", value_parser = values::graphics())]
    graphics: GraphicsChoice,
    /// Print how long each stage took
    #[arg(long)]
    timings: bool,
}

pub(super) fn run(arguments: Arguments) -> Outcome {
    let mut last = Instant::now();
    let mut lap = |stage: &str| {
        if arguments.timings {
            files::say(format_args!("{stage:<8}{:>8.1} ms", last.elapsed().as_secs_f64() * 1e3));
        }
        last = Instant::now();
    };
    let Opened { park, paths } = files::open(&arguments.park)?;
    lap("read");
    let terminal = arguments.show.then(|| terminal(arguments.graphics));
    let size = arguments.size.unwrap_or_else(|| terminal.as_ref().map_or(USUAL_SIZE, fitting));
    let theme = Theme::default();
    let outline = Scene::outline_of(&paths);
    let camera =
        arguments.view.camera(Orbit::facing(&outline, theme.sun_heading), &outline, size.aspect());
    let pixel = camera.pixel_among(&outline, size);
    let rides = park.coasters.iter().zip(&paths).filter(|_| arguments.heat.is_some());
    let runs: Vec<_> = rides.map(|(coaster, path)| simulate(coaster, path, None)).collect();
    let heat = arguments.heat.map(|heat| HeatMap::new(heat, &paths, &runs));
    let scene = Arc::new(Scene::new(Staging {
        park: &park,
        paths: &paths,
        theme: &theme,
        highlights: &[],
        heat,
        pixel,
    }));
    lap("mesh");
    let mut renderer = Renderer::open()?;
    lap("device");
    let mut picture = renderer.draw(&scene, &camera, size)?;
    heat.inspect(|map| render::add_legend(&mut picture, map));
    lap("draw");
    let bytes = match terminal {
        Some((graphics, abilities)) => {
            [graphics.encode(&picture, &abilities), b"\n".into()].concat()
        }
        None => render::png(&picture),
    };
    lap("encode");
    match &arguments.output {
        Some(output) if files::is_standard(output) && stdout().is_terminal() => Err(
            Failure::Usage("a PNG would garble this terminal; use --show, or name a file".into()),
        ),
        Some(output) => {
            files::keep_input(&arguments.park, output).and_then(|()| files::write(output, &bytes))
        }
        None => files::print(bytes),
    }
}

fn terminal(choice: GraphicsChoice) -> (Graphics, Abilities) {
    let needs_answers = stdout().is_terminal() && choice != Some(Graphics::Blocks);
    let abilities = if needs_answers { Abilities::probe() } else { Abilities::default() };
    (choice.unwrap_or(abilities.best()), abilities)
}

/// The largest picture of the usual shape that leaves room for the prompt.
fn fitting((graphics, abilities): &(Graphics, Abilities)) -> Size {
    let window = stdout().is_terminal().then(crossterm::terminal::size).and_then(Result::ok);
    let (columns, rows) = match window.filter(|(columns, rows)| *columns > 0 && *rows > 0) {
        Some(window) => window,
        None if *graphics == Graphics::Blocks => (80, 24),
        None => return USUAL_SIZE,
    };
    let (width, height) = graphics.pixels(abilities, columns, rows.saturating_sub(2));
    Size::new(width.min(height * 2), height.min(width * 2 / 3))
}
