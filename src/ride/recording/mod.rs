//! Accelerometer readings from a real ride, and aligning them with a simulated run.

mod alignment;
mod rest;

use glam::DVec3;

/// The width of the moving average that takes out a real train's vibration.
const SMOOTHING_SECONDS: f64 = 0.3;
/// Samples that are more seconds apart than this have a gap between them, in which nothing was recorded.
const MAX_STEP_SECONDS: f64 = 2.0;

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

    /// The smoothed g along each axis at `time`. `None` outside the recording, in a gap, or where the axis is
    /// unknown.
    fn forces_at(&self, time: f64) -> [Option<f64>; 3] {
        let [start, end] = self.span();
        if !(start..=end).contains(&time) {
            return [None; 3];
        }
        let before = |time: f64| self.samples.partition_point(|(at, _)| *at < time);
        let first = before(time - SMOOTHING_SECONDS / 2.0);
        if first > 0
            && self.samples[first].0 - self.samples[first - 1].0 > MAX_STEP_SECONDS
            && self.samples[first].0 > time + SMOOTHING_SECONDS
        {
            return [None; 3];
        }
        let near = &self.samples[first..before(time + SMOOTHING_SECONDS / 2.0).max(first + 1)];
        [0, 1, 2].map(|axis| {
            Some(
                near.iter().map(|(_, forces)| forces[axis]).sum::<Option<f64>>()?
                    / near.len() as f64,
            )
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_gap_has_no_forces() {
        let samples = [0.0, 1.0, 9.0].map(|time| (time, [Some(1.0); 3])).into();
        let recording = Recording { samples, is_from_phone: false, assumptions: Vec::new() };
        assert_eq!(
            [0.5, 5.0, 9.0].map(|time| recording.forces_at(time)[0]),
            [Some(1.0), None, Some(1.0)]
        );
    }
}
