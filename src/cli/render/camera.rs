//! The flags that place the camera.

use crate::cli::error::ValueError;
use crate::cli::values;
use crate::film::FilmKind;
use crate::park::{NoSuchCoaster, Park, Shot, Start, View};

#[derive(clap::Args)]
#[command(next_help_heading = "Camera")]
pub(super) struct CameraFlags {
    /// Where to look from [default: orbit]
    #[arg(long, value_parser = values::choice_parser(View::NAMED))]
    pub view: Option<View>,
    /// The way that the orbit looks, right of +X
    #[arg(long, value_name = "DEGREES", value_parser = values::number_parser(Shot::HEADING))]
    heading: Option<f64>,
    /// How far down it looks
    #[arg(long, value_name = "DEGREES", value_parser = values::number_parser(Shot::TILT))]
    tilt: Option<f64>,
    /// 1 frames the subject; 2 is twice as near
    #[arg(long, value_parser = values::number_parser(Shot::ZOOM))]
    zoom: Option<f64>,
    /// Move the camera, and what it circles, by so many metres
    #[arg(long, value_name = "X,Y,Z", value_parser = parse_point, allow_hyphen_values = true)]
    pan: Option<[f64; 3]>,
    /// Stand here
    #[arg(long, value_name = "X,Y,Z", value_parser = parse_point, allow_hyphen_values = true)]
    eye: Option<[f64; 3]>,
    /// Look at this
    #[arg(long, value_name = "X,Y,Z", value_parser = parse_point, allow_hyphen_values = true)]
    target: Option<[f64; 3]>,
    /// The vertical field of view
    #[arg(long, value_name = "DEGREES", value_parser = values::number_parser(Shot::FOV))]
    fov: Option<f64>,
    /// Draw without perspective
    #[arg(long)]
    orthographic: bool,
    /// The coaster to frame or to ride, by number or name
    #[arg(long)]
    coaster: Option<String>,
    /// The car to sit in, from 1 at the front
    #[arg(long, value_parser = clap::value_parser!(u32).range(1..))]
    car: Option<u32>,
    /// Place the trains this long after they set off [default: at the top of the first drop]
    #[arg(long, value_name = "SECONDS", value_parser = values::number_parser(Shot::TIME))]
    time: Option<f64>,
}

fn parse_point(text: &str) -> Result<[f64; 3], ValueError> {
    let numbers: Vec<f64> = text
        .split(',')
        .map(|part| values::number_parser(Start::POSITION)(part.trim()))
        .collect::<Result<_, _>>()?;
    numbers.try_into().map_err(|_| ValueError::NotAPoint)
}

impl CameraFlags {
    /// The camera flags that were given but have no effect on this `view` or `film`.
    pub fn ignored_flags(
        &self,
        view: View,
        film: Option<FilmKind>,
    ) -> impl Iterator<Item = &'static str> {
        let is_seated = film == Some(FilmKind::Ride) || matches!(view, View::Ride | View::Panorama);
        let all = [
            (self.car.is_some() && !is_seated, "--car"),
            (
                self.time.is_some() && matches!(film, Some(FilmKind::Ride | FilmKind::Trackside)),
                "--time",
            ),
            (
                self.tilt.is_some() && matches!(view, View::Best | View::Panorama | View::Plan),
                "--tilt",
            ),
            (self.heading.is_some() && matches!(view, View::Plan | View::Map), "--heading"),
            (self.eye.is_some() && matches!(view, View::Plan | View::Map), "--eye"),
            (self.zoom.is_some() && view == View::Map, "--zoom"),
            (self.coaster.is_some() && view == View::Map, "--coaster"),
            (self.eye.or(self.target).is_some() && view == View::Best, "--eye or --target"),
        ];
        all.into_iter().filter_map(|(is_unused, flag)| is_unused.then_some(flag))
    }

    /// Returns `shot` with the flags overriding its fields, or fails if `park` lacks what it needs.
    pub fn apply_to(&self, shot: Shot, park: &Park) -> Result<Shot, ShotError> {
        let coaster_index =
            self.coaster.as_deref().map(|name| park.find_coaster(name)).transpose()?;
        let shot = Shot {
            view: self.view.unwrap_or(shot.view),
            heading: self.heading.or(shot.heading),
            tilt: self.tilt.or(shot.tilt),
            zoom: self.zoom.or(shot.zoom),
            pan: self.pan.or(shot.pan),
            eye: self.eye.or(shot.eye),
            target: self.target.or(shot.target),
            fov: self.fov.or(shot.fov),
            orthographic: self.orthographic || shot.orthographic,
            coaster: coaster_index.map(|index| index + 1).or(shot.coaster),
            car: self.car.or(shot.car),
            time: self.time.or(shot.time),
            ..shot
        };
        let car_count = park
            .coasters
            .get(shot.coaster.unwrap_or(1) - 1)
            .map(|coaster| coaster.settings.train.cars);
        match (shot.view, shot.car, car_count) {
            (View::Ride | View::Chase, ..) if park.coasters.is_empty() => {
                Err(ShotError::NothingToRide)
            }
            (View::Ride | View::Chase, _, None) => Err(ShotError::NoSuchCoasterToRide),
            (View::Best | View::Panorama, ..)
                if park.coasters.is_empty() && (shot.view == View::Best || shot.eye.is_none()) =>
            {
                Err(ShotError::NothingToView)
            }
            (View::Graphs, _, None) => Err(ShotError::NoSuchCoasterToGraph),
            (_, Some(car), Some(cars)) if car > cars => Err(ShotError::NoSuchCar { car, cars }),
            _ => Ok(shot),
        }
    }
}

/// Why the shot that the flags ask for cannot be taken of a park.
#[derive(Debug, thiserror::Error)]
pub(super) enum ShotError {
    #[error("there is no shot `{name}`; the park has none")]
    NoShots { name: String },
    #[error("there is no shot `{name}`; there are {}", known.join(", "))]
    UnknownShot { name: String, known: Vec<String> },
    #[error("it has no coaster to ride")]
    NothingToRide,
    #[error("there is no such coaster to ride")]
    NoSuchCoasterToRide,
    #[error("there is no coaster to find a view of; place the camera with --eye")]
    NothingToView,
    #[error("there is no track to find views of")]
    NoTrack,
    #[error("there is no such coaster to draw the graphs of")]
    NoSuchCoasterToGraph,
    #[error("there is no car {car}; the train has {cars}")]
    NoSuchCar { car: u32, cars: u32 },
    #[error(transparent)]
    NoSuchCoaster(#[from] NoSuchCoaster),
}
