//! Accelerometer readings from a real ride, and aligning them with a simulated run.

mod alignment;
mod rest;

use glam::DVec3;

/// The width of the moving average that takes out a real train's vibration.
const SMOOTHING_SECONDS: f64 = 0.3;

/// Accelerometer readings from a real ride.
pub struct Recording {
    /// Each is a time in seconds, with the g along three axes where known. The times rise, and
    /// there is at least one sample.
    pub samples: Vec<(f64, [Option<f64>; 3])>,
    /// Whether the axes are a phone's, at any angle. Otherwise they are the rider's vertical,
    /// lateral and longitudinal.
    pub is_from_phone: bool,
    /// Sentences on what was assumed in reading it.
    pub assumptions: Vec<String>,
}

/// The forces as a vector, with 0 for any that is unknown.
fn vector(forces: [Option<f64>; 3]) -> DVec3 {
    forces.map(Option::unwrap_or_default).into()
}

impl Recording {
    /// The first and the last time.
    pub fn span(&self) -> [f64; 2] {
        [self.samples[0].0, self.samples[self.samples.len() - 1].0]
    }

    /// The smoothed g along each axis at `time`. `None` outside the recording, or where the axis is
    /// unknown.
    fn forces_at(&self, time: f64) -> [Option<f64>; 3] {
        let [start, end] = self.span();
        if !(start..=end).contains(&time) {
            return [None; 3];
        }
        let before = |time: f64| self.samples.partition_point(|(at, _)| *at < time);
        let first = before(time - SMOOTHING_SECONDS / 2.0);
        let near = &self.samples[first..before(time + SMOOTHING_SECONDS / 2.0).max(first + 1)];
        [0, 1, 2].map(|axis| {
            Some(
                near.iter().map(|(_, forces)| forces[axis]).sum::<Option<f64>>()?
                    / near.len() as f64,
            )
        })
    }
}
