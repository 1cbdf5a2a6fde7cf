//! Colouring track by a quantity of the ride.

use crate::ride::{CannotRun, Extremes, Run, Seat};
use crate::theme::Colour;
use crate::track::CentreLine;
use crate::words::{Decimal, Length, Speed, tr};

/// Track that the train never reaches has no speed and no g.
const UNREACHED: Colour = Colour([120, 120, 120]);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Heat {
    Speed,
    Vertical,
    Lateral,
    Height,
    Roll,
    Curvature,
}

impl Heat {
    pub const ALL: [Self; 6] =
        [Self::Speed, Self::Vertical, Self::Lateral, Self::Height, Self::Roll, Self::Curvature];

    pub fn name(self) -> &'static str {
        match self {
            Self::Speed => "speed",
            Self::Vertical => "vertical",
            Self::Lateral => "lateral",
            Self::Height => "height",
            Self::Roll => "roll",
            Self::Curvature => "curvature",
        }
    }

    pub fn title(self) -> String {
        match self {
            Self::Speed => tr!("Speed"),
            Self::Vertical => tr!("Vertical g"),
            Self::Lateral => tr!("Lateral g"),
            Self::Height => tr!("Height"),
            Self::Roll => tr!("Roll rate"),
            Self::Curvature => tr!("Curvature"),
        }
    }

    pub fn label(self, value: f64) -> String {
        match self {
            Self::Speed => Speed(value).to_string(),
            Self::Vertical | Self::Lateral => format!("{} g", Decimal(value, 1)),
            Self::Height => Length(value).to_string(),
            Self::Roll => format!("{}°/s", Decimal(value, 0)),
            Self::Curvature => format!("{}/m", Decimal(value, 3)),
        }
    }

    /// The value at a place, for the middle car as it passes.
    fn at(self, path: &CentreLine, run: Option<&Run>, distance: f64) -> Option<f64> {
        let sample = || run?.at(Seat::Middle, distance);
        let forces = || Some(sample()?.forces[Seat::Middle as usize]);
        Some(match self {
            Self::Speed => sample()?.speed,
            Self::Vertical => forces()?.vertical,
            Self::Lateral => forces()?.lateral.abs(),
            Self::Height => path.position(distance).y,
            Self::Roll => path.motion(distance).roll_rate().abs().to_degrees() * sample()?.speed,
            Self::Curvature => path.motion(distance).curvature().length(),
        })
    }
}

/// A quantity over a whole park, on one scale.
#[derive(Clone, Copy)]
pub struct HeatMap<'a> {
    pub heat: Heat,
    pub range: Extremes,
    paths: &'a [CentreLine],
    runs: &'a [Result<Run, CannotRun>],
}

impl<'a> HeatMap<'a> {
    pub fn new(heat: Heat, paths: &'a [CentreLine], runs: &'a [Result<Run, CannotRun>]) -> Self {
        let values = paths.iter().zip(runs).flat_map(|(path, run)| {
            (0..2000).filter_map(move |step| {
                heat.at(path, run.as_ref().ok(), path.length() * f64::from(step) / 1999.0)
            })
        });
        let Extremes { min, max } = Extremes::of(values);
        // Without a least span, rounding noise on an even track would fill the whole scale.
        let span = match heat {
            Heat::Curvature => 0.01,
            Heat::Roll => 10.0,
            _ => 1.0,
        };
        let min = if min.is_finite() { min } else { 0.0 };
        Self { heat, range: Extremes { min, max: max.max(min + span) }, paths, runs }
    }

    /// Plasma gets steadily lighter, so it reads the same with any kind of colour blindness.
    pub fn scale(fraction: f64) -> Colour {
        Colour(colorous::PLASMA.eval_continuous(fraction.clamp(0.0, 1.0)).as_array())
    }

    pub fn colour(&self, coaster: usize, distance: f64) -> Colour {
        let value = self.heat.at(&self.paths[coaster], self.runs[coaster].as_ref().ok(), distance);
        value.map_or(UNREACHED, |value| {
            Self::scale((value - self.range.min) / (self.range.max - self.range.min))
        })
    }
}
