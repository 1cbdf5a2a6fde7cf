//! A train's centre of mass, which may lie under the centre line.

use crate::park::Train;
use crate::track::CentreLine;

/// A mass never moves more slowly than this fraction of the line's speed, however tight a crest is.
const MIN_SPEED_RATIO: f64 = 0.2;

/// How the speed of a train's mass compares with its speed along the centre line.
#[derive(Clone, Copy)]
pub(super) struct SpeedRatio {
    /// Over 1 in a valley, where a mass under the line has further to go.
    pub ratio: f64,
    /// The ratio's change for each metre.
    slope: f64,
}

fn mean_over_cars(train: &Train, front: f64, value: impl Fn(f64) -> f64) -> f64 {
    let car = |index: u32| value(front - f64::from(index) * train.car_length);
    (0..train.cars).map(car).sum::<f64>() / f64::from(train.cars)
}

/// The height of the centre of mass of a train whose front car is at the distance `front`.
pub(crate) fn mass_height(path: &CentreLine, train: &Train, front: f64) -> f64 {
    match train.mass_depth {
        0.0 => mean_over_cars(train, front, |at| path.position(at).y),
        depth => mean_over_cars(train, front, |at| path.frame(at).above(-depth).y),
    }
}

impl SpeedRatio {
    pub fn at(path: &CentreLine, train: &Train, front: f64) -> Self {
        if train.mass_depth == 0.0 {
            return Self { ratio: 1.0, slope: 0.0 };
        }
        let [pitch_rate, its_slope] = [0, 1].map(|derivative| {
            mean_over_cars(train, front, |at| {
                let motion = path.motion(at);
                [motion.angular_velocity, motion.angular_acceleration][derivative]
                    .dot(motion.frame.right())
            })
        });
        match 1.0 + train.mass_depth * pitch_rate {
            ..MIN_SPEED_RATIO => Self { ratio: MIN_SPEED_RATIO, slope: 0.0 },
            ratio => Self { ratio, slope: train.mass_depth * its_slope },
        }
    }

    /// The speed and the acceleration along the line, for the mass's `speed` and its gain of energy for each metre of line.
    pub fn along_line(self, speed: f64, energy_gain: f64) -> (f64, f64) {
        let speed = speed / self.ratio;
        (speed, (energy_gain / self.ratio - speed * speed * self.slope) / self.ratio)
    }
}
