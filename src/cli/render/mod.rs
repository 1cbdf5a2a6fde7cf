//! `camelback render`

mod arguments;
mod batch;
mod camera;
mod filming;
mod quality;
mod show;

use std::path::Path;
use std::sync::Arc;
use std::time::Instant;

use super::{Failure, Outcome, files, output};
use crate::check::Analysis;
use crate::files::{FileError, Source};
use crate::formats::ImportOptions;
use crate::formats::read_recording;
use crate::park::{Park, Shot, View};
use crate::render::{Picture, Size};
use crate::ride::Recording;
use crate::studio::{
    ByAddress, Content, Film, Photo, Photographer, Quality, Sitting, best_shots, missing_assets,
    shadowed_assets, theme_for,
};
use crate::theme::{Missing, Theme};
pub(super) use arguments::Arguments;

const DEFAULT_SIZE: Size = Size { width: 1280, height: 720 };

/// Of each eye's half, in stereo.
const PANORAMA_SIZE: Size = Size { width: 2048, height: 1024 };

/// What lasts from one picture to the next: the device, above all.
struct Studio<'a> {
    arguments: &'a Arguments,
    theme: Option<Arc<Theme>>,
    photographer: Photographer,
    quality: Option<Quality>,
    recording: Option<ByAddress<Recording>>,
    last_lap: Instant,
}

pub(super) fn run(arguments: Arguments) -> Outcome {
    // As one of the pool, this thread need not wake another for each of a picture's many short steps.
    rayon::ThreadPoolBuilder::new().use_current_thread().build_global().ok();
    let theme = arguments
        .theme
        .as_deref()
        .map(Theme::named)
        .transpose()
        .map_err(|missing| Failure::Usage(missing.to_string()))?;
    let recording =
        arguments.compare.as_ref().map(|file| read_recording(&Source::read(file)?)).transpose()?;
    recording.iter().flat_map(|(_, warnings)| warnings).for_each(output::warn);
    let mut studio = Studio {
        quality: arguments.quality.quality().map_err(|why| Failure::Usage(why.into()))?,
        recording: recording.map(|(own, _)| ByAddress(Arc::new(own))),
        arguments: &arguments,
        theme,
        photographer: Photographer::new(arguments.backend),
        last_lap: Instant::now(),
    };
    match arguments.film {
        Some(film) => filming::run(&mut studio, film),
        None if arguments.show => show::run(&mut studio),
        None => batch::run(&mut studio),
    }
}

/// Each is named by its number.
fn views(
    content: &Content,
    base: &Shot,
    size: Size,
    count: usize,
) -> Result<Vec<Shot>, &'static str> {
    let shots = best_shots(&content.analysis, &content.theme, base, size.aspect(), count);
    match shots.len() {
        0 => return Err("there is no track to find views of"),
        found if found < count => {
            output::warn(format_args!("this track has only {found} different views"))
        }
        _ => {}
    }
    let digits = count.to_string().len();
    Ok((1..)
        .zip(shots)
        .map(|(number, own)| Shot { name: format!("{number:0digits$}"), ..own })
        .collect())
}

impl Studio<'_> {
    fn lap(&mut self, stage: &str) {
        if self.arguments.timings {
            output::say(format_args!(
                "{stage:<8}{:>8.1} ms",
                self.last_lap.elapsed().as_secs_f64() * 1e3
            ));
        }
        self.last_lap = Instant::now();
    }

    fn shots(&self, park: &Park) -> Result<Vec<Shot>, String> {
        let names =
            || park.shots.iter().map(|shot| shot.name.as_str()).collect::<Vec<_>>().join(", ");
        let shots = match &self.arguments.shot {
            Some(name) => match park.shots.iter().find(|shot| shot.name == *name) {
                Some(shot) => vec![shot.clone()],
                None if park.shots.is_empty() => {
                    return Err(format!("there is no shot `{name}`; the park has none"));
                }
                None => return Err(format!("there is no shot `{name}`; there are {}", names())),
            },
            None if self.arguments.all_shots && !park.shots.is_empty() => park.shots.clone(),
            None if self.arguments.all_shots && self.arguments.parks.len() == 1 => {
                output::warn("the park has no saved shots, so this is its usual picture");
                vec![Shot::default()]
            }
            None if self.recording.is_some() => {
                vec![Shot { view: View::Graphs, ..Shot::default() }]
            }
            None => vec![Shot::default()],
        };
        shots.into_iter().map(|shot| self.arguments.camera.over(shot, park)).collect()
    }

    /// The photos that are wanted of one file.
    fn photos(&mut self, file: &Path, size: Option<Size>) -> Result<Vec<Photo>, Failure> {
        let source = Source::read(file)?;
        let park = files::load(&source, ImportOptions::default())?.park;
        for (name, why, can_spare) in missing_assets(&park) {
            let error = match why {
                Missing::Broken(error) => error,
                Missing::Unknown(why) => FileError {
                    line: source
                        .text()
                        .lines()
                        .position(|line| line.contains(&format!("{name:?}")))
                        .map(|index| index + 1),
                    ..source.error(why)
                },
            };
            if !can_spare {
                return Err(error.into());
            }
            output::warn(error);
        }
        shadowed_assets(&park).into_iter().for_each(|why| output::warn(source.error(why)));
        let shots = self.shots(&park).map_err(|why| source.error(why))?;
        let analysis =
            Arc::new(Analysis::unchecked(Arc::new(park)).map_err(|error| source.error(error))?);
        self.lap("read");
        for shot in shots.iter().filter(|shot| shot.view == View::Graphs) {
            let run = analysis.runs[shot.coaster.unwrap_or(1) - 1].as_ref();
            let run = run.map_err(|why| source.error(why.explain()))?;
            self.recording.iter().for_each(|own| output::say(own.aligned_with(run).describe()));
        }
        if self.recording.is_some() && shots.iter().any(|own| own.view != View::Graphs) {
            return Err(Failure::Usage(
                "a recording goes over the graphs; leave out --view".into(),
            ));
        }
        let (arguments, mut photos) = (self.arguments, Vec::new());
        for shot in shots {
            self.check(&shot)?;
            let theme = self
                .theme
                .clone()
                .unwrap_or_else(|| theme_for(&analysis.park, shot.theme.as_deref()));
            let size = size.unwrap_or(match shot.view {
                View::Panorama => Size {
                    height: PANORAMA_SIZE.height << u32::from(arguments.stereo),
                    ..PANORAMA_SIZE
                },
                _ => DEFAULT_SIZE,
            });
            let content = Content {
                heat: arguments.heat.or(shot.heat),
                is_transparent: arguments.transparent,
                has_grid: arguments.grid,
                has_false_colour: arguments.false_colour,
                ..Content::plain(analysis.clone(), theme)
            };
            let shots = match arguments.views {
                Some(count) => {
                    views(&content, &shot, size, count as usize).map_err(|why| source.error(why))?
                }
                // A ride's panorama is from the seat.
                None if shot.view == View::Panorama && arguments.film == Some(Film::Ride) => {
                    vec![Shot { car: shot.car.or(Some(1)), ..shot }]
                }
                None => vec![shot],
            };
            photos.extend(shots.into_iter().map(|shot| Photo {
                recording: self.recording.clone(),
                caption: arguments.title.clone().or(arguments.caption.then(String::new)),
                is_stereo: arguments.stereo,
                quality: self.quality,
                ..Photo::new(content.clone(), shot, size)
            }));
        }
        Ok(photos)
    }

    /// Refuses flags that make no sense for a shot, and warns of those that only do nothing.
    fn check(&self, Shot { view, orthographic, .. }: &Shot) -> Outcome {
        let arguments = self.arguments;
        let is_flat = *orthographic || matches!(view, View::Top | View::Side | View::Front);
        let idle = [
            (*view == View::Wireframe && arguments.theme.is_some(), "--theme"),
            (
                is_flat && self.quality.is_some_and(|own| own.depth_of_field > 0.0),
                "--depth-of-field",
            ),
            (arguments.film.is_none() && arguments.fps.is_some(), "--fps"),
        ];
        let idle = idle.into_iter().filter_map(|(is_idle, flag)| is_idle.then_some(flag));
        for flag in idle.chain(arguments.camera.unused(*view, arguments.film == Some(Film::Ride))) {
            output::warn(format_args!("{flag} does nothing for this picture"));
        }
        let is_drawn = matches!(view, View::Graphs | View::Wireframe);
        let wrong = [
            (arguments.stereo && *view != View::Panorama, "--stereo is for --view panorama"),
            (
                arguments.views.is_some()
                    && !matches!(view, View::Orbit | View::Best | View::Panorama),
                "--views finds its own; leave out --view",
            ),
            (
                is_drawn && self.quality.is_some() && !arguments.all_shots,
                "graphs and wireframes have only one quality; leave out the flags for photos",
            ),
            (
                *view == View::Panorama && self.quality.is_some_and(|own| own.depth_of_field > 0.0),
                "a panorama has no depth of field",
            ),
            (
                *view == View::Wireframe && (arguments.transparent || arguments.heat.is_some()),
                "a wireframe is ink on paper; leave out --transparent and --heat",
            ),
            (
                arguments.camera.view.is_some()
                    && matches!(arguments.film, Some(Film::Trackside | Film::Tour)),
                "this film places its own cameras; leave out --view",
            ),
        ];
        wrong
            .into_iter()
            .find(|(is_wrong, _)| *is_wrong)
            .map_or(Ok(()), |(_, why)| Err(Failure::Usage(why.into())))
    }

    /// A photo has a bar of its own, for its passes.
    fn take(&mut self, photo: &Photo) -> Result<Picture, Failure> {
        let passes = photo
            .quality
            .map(|own| own.passes * if photo.shot.view == View::Sheet { 4 } else { 1 });
        let bar = passes.map(|own| output::progress(own.into()));
        let count_a_pass = &|| bar.iter().for_each(|own| own.inc(1));
        let picture = self.take_in(
            photo,
            Sitting { after: &|delay| Shot { delay, ..photo.shot.clone() }, count_a_pass },
        );
        bar.iter().for_each(|own| own.finish_and_clear());
        picture
    }

    fn take_in(&mut self, photo: &Photo, sitting: Sitting) -> Result<Picture, Failure> {
        self.photographer.renderer()?;
        self.lap("device");
        if self.arguments.timings {
            self.photographer.stage(photo);
        }
        self.lap("mesh");
        let picture = self.photographer.take_in(photo, sitting)?;
        if let Some(why) = self.photographer.take_fallback_reason() {
            output::warn(format_args!("drawing with the built-in renderer: {why}"));
        }
        self.lap("draw");
        Ok(picture)
    }
}
