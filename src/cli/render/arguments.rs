//! The flags of `camelback render`.

use std::path::PathBuf;

use super::sun::SunTimes;
use super::{camera, part, quality};
use crate::cli::values::{self, GraphicsChoice};
use crate::cli::visibility::VisibilityFlags;
use crate::film::FilmKind;
use crate::graphics::ColourDepth;
use crate::park::HeatQuantity;
use crate::photo::Pass;
use crate::render::{Backend, Size};

const MAX_VIEWS: i64 = 50;

/// The help of `--name`. clap turns `{n}` into a line break, and has no escape for it, so an
/// invisible ANSI reset code follows the brace.
const NAME_HELP: &str = "File names in OUT, from {park}, {folder}, {shot} (or the coaster) and {\x1b[0mn}, the park's number \
    [default: {park}.png, or {park}-{shot}.png]";

/// Draw parks, to files or in the terminal
#[derive(clap::Args)]
#[command(
    allow_negative_numbers = true,
    group = clap::ArgGroup::new("destination").required(true).multiple(true).args(["output", "show", "contact_sheet"]),
    after_help = "Examples:\n  camelback render park.ron -o park.png --size 1920x1080 --theme sunset\n  \
                  camelback render park.ron -o poster.jpg --view best --quality photo --caption\n  \
                  camelback render park.ron --show --view top\n  \
                  camelback render saves/*.ron -o pictures --contact-sheet all.png\n  \
                  camelback render park.ron --film turntable --size 480x270 -o turn.gif"
)]
pub(crate) struct Arguments {
    /// Parks, or files that can be imported
    #[arg(required = true, value_name = "PARK")]
    pub(super) parks: Vec<PathBuf>,
    /// The .png, .jpg or .webp to write, an .exr for the depth, an .svg for a map, or a folder for several pictures
    #[arg(short, long, value_name = "OUT")]
    pub(super) output: Option<PathBuf>,
    /// Draw in the terminal
    #[arg(long, conflicts_with_all = ["output", "contact_sheet", "film"])]
    pub(super) show: bool,
    /// Draw again whenever a park is saved, until Ctrl-C. A mistake leaves the last picture
    #[arg(long, conflicts_with = "film")]
    pub(super) watch: bool,
    /// How to draw in the terminal; a named protocol is written even into a pipe
    #[arg(long, default_value = "auto", value_parser = values::graphics_parser())]
    pub(super) graphics: GraphicsChoice,
    /// The terminal's colours, if they are guessed wrongly [default: the config's, or detected]
    #[arg(long, alias = "colors", value_parser = values::choice_parser(ColourDepth::NAMED))]
    pub(super) colours: Option<ColourDepth>,
    /// In pixels, up to 32768 a side for a PNG [default: 1280x720, 2048x1024 for a panorama, or what fits the terminal]
    #[arg(long, value_name = "WxH", value_parser = |text: &str| Size::parse(text, Size::MAX_POSTER_SIDE))]
    pub(super) size: Option<Size>,
    /// day, sunset, night, blueprint, one of your own, or a file
    #[arg(long)]
    pub(super) theme: Option<String>,
    /// The time of day, as in 18:30, in the place of the theme's light; a film can run through 06:00-21:00
    #[arg(long, value_name = "HH:MM")]
    pub(super) sun: Option<SunTimes>,
    /// Colour the track by a quantity, with a legend
    #[arg(long, value_parser = values::choice_parser(HeatQuantity::ALL.map(|heat| (heat.name(), heat))))]
    pub(super) heat: Option<HeatQuantity>,
    /// Draw the graphs, with an accelerometer recording over them: a table of Time, Vertical, Lateral and Longitudinal, or a phone's log of time, x, y and z
    #[arg(long, value_name = "RECORDING", conflicts_with_all = ["film", "shot", "all_shots"])]
    pub(super) compare: Option<PathBuf>,
    /// Leave out the sky and the level ground
    #[arg(long)]
    pub(super) transparent: bool,
    /// Draw lines 10 m apart on the ground
    #[arg(long)]
    pub(super) grid: bool,
    /// Give lifts, brakes, launches and platforms their own colours, as the editor does
    #[arg(long)]
    pub(super) false_colour: bool,
    /// Write the name and the figures on the picture
    #[arg(long)]
    pub(super) caption: bool,
    /// Write the caption with this text in place of the name
    #[arg(long, value_name = "TEXT")]
    pub(super) title: Option<String>,
    /// A .ttf, .otf or .ttc for letters other than Latin, Greek and Cyrillic
    #[arg(long, value_name = "FILE")]
    pub(super) font: Option<PathBuf>,
    /// Show the train's speed, height and g, the element's name and a small plan
    #[arg(long)]
    pub(super) hud: bool,
    /// With --view panorama: the left eye's over the right eye's
    #[arg(long, conflicts_with_all = ["caption", "title"])]
    pub(super) stereo: bool,
    /// What draws: auto takes a hardware GPU if there is one, and otherwise the built-in cpu
    #[arg(long, default_value = "auto", value_parser = values::choice_parser(Backend::NAMED))]
    pub(super) backend: Backend,
    /// Print how long each stage took
    #[arg(long)]
    pub(super) timings: bool,
    /// Draw these in the place of the colours. Of several, OUT gets the colours, and OUT-PASS.png each other
    #[arg(long, value_delimiter = ',', value_parser = values::choice_parser(Pass::NAMED), requires = "output", help_heading = "Data")]
    pub(super) pass: Vec<Pass>,
    /// Write the camera, and each thing's colour in the mask and its box, as JSON
    #[arg(long, value_name = "FILE", conflicts_with = "show", help_heading = "Data")]
    pub(super) describe: Option<PathBuf>,
    /// Draw a shot that is saved in the park
    #[arg(long, value_name = "NAME", help_heading = "Several pictures")]
    pub(super) shot: Option<String>,
    /// Draw each shot that is saved in the park
    #[arg(long, conflicts_with = "shot", help_heading = "Several pictures")]
    pub(super) all_shots: bool,
    /// Draw each coaster without the others
    #[arg(long, conflicts_with_all = ["all_shots", "views", "film", "coaster"], help_heading = "Several pictures")]
    pub(super) each_coaster: bool,
    /// Draw so many different views of the best elements
    #[arg(long, value_name = "COUNT", value_parser = clap::value_parser!(u32).range(1..=MAX_VIEWS), conflicts_with_all = ["shot", "all_shots", "film", "compare", "eye", "target"], help_heading = "Several pictures")]
    pub(super) views: Option<u32>,
    #[arg(long, help = NAME_HELP, value_name = "PATTERN", help_heading = "Several pictures")]
    pub(super) name: Option<String>,
    /// Also put all the pictures, small, in this one
    #[arg(long, value_name = "FILE", help_heading = "Several pictures")]
    pub(super) contact_sheet: Option<PathBuf>,
    /// Make a film; `ride` takes a --view such as chase, and `tour` and `path` the park's saved shots. OUT is an .mp4 or a .webm (with ffmpeg), a .gif, an animated .png, a folder for frames, or - for a stream of PNGs
    #[arg(long, value_parser = values::choice_parser(FilmKind::NAMED), conflicts_with_all = ["contact_sheet", "all_shots"], help_heading = "Films")]
    pub(super) film: Option<FilmKind>,
    /// Whole frames a second [default: 25]
    #[arg(long, value_parser = clap::value_parser!(u16).range(1..=120), help_heading = "Films")]
    pub(super) fps: Option<u16>,
    /// The number of frames, which are spread over the whole film [default: as many as real time takes]
    #[arg(long, value_parser = clap::value_parser!(u32).range(1..), requires = "film", help_heading = "Films")]
    pub(super) frames: Option<u32>,
    /// Draw only the Kth of N shares of the frames, into a folder or a stream
    #[arg(long, value_name = "K/N", requires = "film", help_heading = "Films")]
    pub(super) part: Option<part::Part>,
    #[command(flatten)]
    pub(super) quality: quality::QualityFlags,
    #[command(flatten)]
    pub(super) camera: camera::CameraFlags,
    #[command(flatten)]
    pub(super) visibility: VisibilityFlags,
}
