//! Turning the flags and a park into `PhotoRequest`s, and rendering them.

use std::io::Write;
use std::path::Path;
use std::sync::Arc;
use std::time::Instant;

use by_address::ByAddress;

use super::arguments::Arguments;
use super::camera::ShotError;
use super::conflicts;
use super::passes::Drawn;
use crate::assets::{Font, Theme};
use crate::camera::best_shots;
use crate::check::Analysis;
use crate::cli::error::{CliError, CliResult};
use crate::cli::files::{ParkReader, require_assets};
use crate::cli::{output, values};
use crate::files::{FileError, Source};
use crate::film::FilmKind;
use crate::formats::{LoadedPark, read_recording};
use crate::park::{Park, PartKind, Shot, View, Visibility, shadowed_assets_warning, theme_for};
use crate::photo::{PassHooks, PhotoRequest, PosterError, Quality, Renderer, SceneContent, Tiling};
use crate::render::{Picture, Size};
use crate::ride::Recording;
use crate::track::PathError;

/// The number of pictures in a `View::Sheet`, each of which takes all of a photo's passes.
const SHEET_VIEWS: u32 = 4;

pub(super) const DEFAULT_SIZE: Size = Size { width: 1280, height: 720 };

/// The default size of a panorama; in stereo, of each eye's half.
const PANORAMA_SIZE: Size = Size { width: 2048, height: 1024 };

/// The state that is kept from one picture to the next, above all the renderer and its device.
pub(super) struct RenderSession<'a> {
    pub arguments: &'a Arguments,
    theme: Option<Arc<Theme>>,
    reader: ParkReader,
    renderer: Renderer,
    quality: Option<Quality>,
    recording: Option<ByAddress<Arc<Recording>>>,
    stage_start: Instant,
}

pub(super) fn check_fits_in_memory(size: Size) -> CliResult {
    if size.width.max(size.height) > Size::MAX_SIDE {
        let limit = Size::MAX_SIDE;
        return Err(CliError::Usage(format!(
            "--size is over the limit of {limit} pixels a side; only a still PNG from one camera, with no passes, can be larger"
        )));
    }
    Ok(())
}

/// Finds up to `count` different shots for `--views`, and names each by its number.
fn numbered_best_shots(
    content: &SceneContent,
    base: &Shot,
    size: Size,
    count: usize,
) -> Result<Vec<Shot>, ShotError> {
    let shots = best_shots(&content.analysis, &content.theme, base, size.aspect(), count);
    match shots.len() {
        0 => return Err(ShotError::NoTrack),
        found if found < count => {
            output::warn(format_args!("this track has only {found} different views"))
        }
        _ => {}
    }
    let digits = count.to_string().len();
    Ok((1..)
        .zip(shots)
        .map(|(number, shot)| Shot { name: format!("{number:0digits$}"), ..shot })
        .collect())
}

/// The pictures that a shot stands for, each with what it shows: one for each coaster, or else just one.
fn subjects(
    arguments: &Arguments,
    park: &Park,
    shot: Shot,
    visibility: &Visibility,
) -> Vec<(Shot, Visibility)> {
    let shown = Vec::from_iter(visibility.coasters(park));
    if arguments.each_coaster {
        let of_coaster = |coaster: usize| {
            (
                Shot {
                    name: park.coaster_title(coaster),
                    coaster: Some(coaster + 1),
                    ..shot.clone()
                },
                visibility.with_one_coaster(park, coaster),
            )
        };
        return shown.into_iter().map(of_coaster).collect();
    }
    // A view that follows one ride follows the first coaster that is not hidden.
    let needs_coaster =
        matches!(shot.view, View::Ride | View::Chase | View::Best | View::Panorama | View::Graphs)
            || matches!(arguments.film, Some(FilmKind::Ride | FilmKind::Trackside));
    let is_all_that_is_left = shown.len() == 1 && !visibility.shows_kind(PartKind::Scenery);
    let first = shown
        .first()
        .filter(|_| shown.len() < park.coasters.len() && (needs_coaster || is_all_that_is_left));
    vec![(
        Shot { coaster: shot.coaster.or(first.map(|index| index + 1)), ..shot },
        visibility.clone(),
    )]
}

/// The shot and the analysis of a park that has only what is shown, as a drawing needs them.
fn without_hidden(
    park: &Park,
    shot: Shot,
    visibility: &Visibility,
) -> Result<(Shot, Arc<Analysis>, Visibility), PathError> {
    let coaster = visibility
        .coasters(park)
        .position(|index| Some(index + 1) == shot.coaster)
        .map(|index| index + 1);
    Ok((
        Shot { coaster, ..shot },
        Arc::new(Analysis::unchecked(Arc::new(visibility.remaining_park(park)))?),
        Visibility::default(),
    ))
}

impl<'a> RenderSession<'a> {
    pub fn new(arguments: &'a Arguments) -> Result<Self, CliError> {
        arguments
            .font
            .as_deref()
            .map(|file| Font::set_fallback(Source::read(file)?))
            .transpose()?;
        let theme = values::load_theme(arguments.theme.as_deref())?;
        let recording = arguments
            .compare
            .as_ref()
            .map(|file| read_recording(&Source::read(file)?))
            .transpose()?;
        recording.iter().flat_map(|(_, warnings)| warnings).for_each(output::warn);
        Ok(Self {
            quality: arguments
                .quality
                .quality()
                .map_err(|error| CliError::Usage(error.to_string()))?,
            recording: recording.map(|(recording, _)| ByAddress(Arc::new(recording))),
            arguments,
            theme,
            reader: ParkReader::new(arguments.watch),
            renderer: Renderer::new(arguments.backend),
            stage_start: Instant::now(),
        })
    }

    /// With `--timings`, prints the time since the previous stage ended.
    pub fn end_stage(&mut self, stage: &str) {
        if self.arguments.timings {
            output::eprint_line(format_args!(
                "{stage:<8}{:>8.1} ms",
                self.stage_start.elapsed().as_secs_f64() * 1e3
            ));
        }
        self.stage_start = Instant::now();
    }

    fn requested_shots(&self, park: &Park) -> Result<Vec<Shot>, ShotError> {
        let known = park.shots.iter().map(|shot| shot.name.clone()).collect();
        let shots = match &self.arguments.shot {
            Some(name) => match park.shots.iter().find(|shot| shot.name == *name) {
                Some(shot) => vec![shot.clone()],
                None if park.shots.is_empty() => {
                    return Err(ShotError::NoShots { name: name.clone() });
                }
                None => return Err(ShotError::UnknownShot { name: name.clone(), known }),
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
        shots.into_iter().map(|shot| self.arguments.camera.apply_to(shot, park)).collect()
    }

    /// Loads the park in `file`, and returns a request for each picture that the flags ask for.
    pub fn photo_requests(
        &mut self,
        file: &Path,
        size: Option<Size>,
    ) -> Result<Vec<PhotoRequest>, CliError> {
        if self.arguments.watch {
            self.stage_start = Instant::now();
        }
        let source = Source::read(file)?;
        let LoadedPark { park, mut warnings, .. } = self.reader.read(&source)?;
        warnings.extend(require_assets(&park, file)?);
        warnings.iter().for_each(output::warn);
        shadowed_assets_warning(&park)
            .into_iter()
            .for_each(|cause| output::warn(source.error(cause)));
        let visibility =
            self.arguments.visibility.visibility(&park).map_err(|cause| source.error(cause))?;
        let shots = self.requested_shots(&park).map_err(|cause| source.error(cause))?;
        let analysis =
            Arc::new(Analysis::unchecked(Arc::new(park)).map_err(|error| source.error(error))?);
        self.end_stage("read");
        for shot in shots.iter().filter(|shot| shot.view == View::Graphs) {
            let run = analysis.runs[shot.coaster.unwrap_or(1) - 1].as_ref();
            let run = run.map_err(|cause| source.error(cause))?;
            self.recording.iter().for_each(|recording| {
                output::eprint_line(recording.align_with(run).describe(recording))
            });
        }
        if self.recording.is_some() && shots.iter().any(|shot| shot.view != View::Graphs) {
            return Err(CliError::Usage(
                "a recording goes over the graphs; leave out --view".into(),
            ));
        }
        let arguments = self.arguments;
        if arguments.each_coaster && visibility.coasters(&analysis.park).next().is_none() {
            return Err(source.error("it has no coaster to draw").into());
        }
        let mut photos = Vec::new();
        for (shot, visibility) in shots
            .into_iter()
            .flat_map(|shot| subjects(arguments, &analysis.park, shot, &visibility))
        {
            conflicts::check(arguments, self.quality, &shot)?;
            let (shot, analysis, visibility) =
                match shot.view.is_drawing() && !visibility.shows_all() {
                    true => without_hidden(&analysis.park, shot, &visibility)
                        .map_err(|error| source.error(error))?,
                    false => (shot, analysis.clone(), visibility),
                };
            let theme = self
                .theme
                .clone()
                .unwrap_or_else(|| theme_for(&analysis.park, shot.theme.as_deref()));
            let theme =
                arguments.sun.map_or(theme.clone(), |times| Arc::new(theme.at_hour(times.at(0.0))));
            let size = size.unwrap_or(match shot.view {
                View::Panorama => Size {
                    height: PANORAMA_SIZE.height << u32::from(arguments.stereo),
                    ..PANORAMA_SIZE
                },
                _ => DEFAULT_SIZE,
            });
            let content = SceneContent {
                heat: arguments.heat.or(shot.heat),
                visibility,
                is_transparent: arguments.transparent,
                has_grid: arguments.grid,
                has_false_colour: arguments.false_colour,
                ..SceneContent::new(analysis.clone(), theme)
            };
            let shots = match arguments.views {
                Some(count) => numbered_best_shots(&content, &shot, size, count as usize)
                    .map_err(|cause| source.error(cause))?,
                // A ride's panorama is from the seat.
                None if shot.view == View::Panorama && arguments.film == Some(FilmKind::Ride) => {
                    vec![Shot { car: shot.car.or(Some(1)), ..shot }]
                }
                None => vec![shot],
            };
            photos.extend(shots.into_iter().map(|shot| PhotoRequest {
                recording: self.recording.clone(),
                caption: arguments.title.clone().or(arguments.caption.then(String::new)),
                has_hud: arguments.hud,
                is_stereo: arguments.stereo,
                quality: self.quality,
                ..PhotoRequest::new(content.clone(), shot, size)
            }));
        }
        Ok(photos)
    }

    /// Draws a picture's colours, its other passes, or both. Without `hooks`, it shows its own progress.
    pub fn draw(
        &mut self,
        photo: &PhotoRequest,
        has_colour: bool,
        has_passes: bool,
        hooks: Option<PassHooks>,
    ) -> Result<Drawn, CliError> {
        check_fits_in_memory(photo.size)?;
        let colour = has_colour
            .then(|| match hooks {
                Some(hooks) => self.render_with_hooks(photo, hooks),
                None => self.render(photo),
            })
            .transpose()?;
        Ok(Drawn { colour, passes: has_passes.then(|| self.renderer.passes(photo)) })
    }

    /// Draws a picture in tiles, into the PNG that messages call `file`.
    pub fn write_poster(
        &mut self,
        photo: &PhotoRequest,
        file: &Path,
        out: impl Write,
    ) -> CliResult {
        let passes = photo.quality.map_or(1, |quality| quality.passes);
        let bar = output::progress_bar(u64::from(passes * Tiling::USUAL.tile_count(photo.size)));
        let hooks = PassHooks {
            shot_after: &|delay| Shot { delay, ..photo.shot.clone() },
            on_pass: &|| bar.inc(1),
        };
        let written = self.renderer.write_poster(photo, Tiling::USUAL, hooks, out);
        bar.finish_and_clear();
        self.report_fallback();
        written.map_err(|error| match error {
            PosterError::Render(error) => error.into(),
            other => FileError::new(file.display(), other).into(),
        })
    }

    fn report_fallback(&mut self) {
        if let Some(reason) = self.renderer.take_fallback_reason() {
            output::warn(format_args!("drawing with the built-in renderer: {reason}"));
        }
    }

    /// Renders one picture. At photo quality, a progress bar counts the passes.
    pub fn render(&mut self, photo: &PhotoRequest) -> Result<Picture, CliError> {
        let passes = photo.quality.map(|quality| {
            quality.passes * if photo.shot.view == View::Sheet { SHEET_VIEWS } else { 1 }
        });
        let bar = passes.map(|passes| output::progress_bar(passes.into()));
        let on_pass = &|| bar.iter().for_each(|bar| bar.inc(1));
        let picture = self.render_with_hooks(
            photo,
            PassHooks { shot_after: &|delay| Shot { delay, ..photo.shot.clone() }, on_pass },
        );
        bar.iter().for_each(|bar| bar.finish_and_clear());
        picture
    }

    fn render_with_hooks(
        &mut self,
        photo: &PhotoRequest,
        hooks: PassHooks,
    ) -> Result<Picture, CliError> {
        check_fits_in_memory(photo.size)?;
        self.renderer.active_backend()?;
        self.end_stage("device");
        if self.arguments.timings {
            self.renderer.prepare_scene(photo);
        }
        self.end_stage("mesh");
        let picture = self.renderer.render_with(photo, hooks)?;
        self.report_fallback();
        self.end_stage("draw");
        Ok(picture)
    }
}
