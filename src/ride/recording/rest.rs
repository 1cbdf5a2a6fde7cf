//! The times at which an accelerometer was at rest, when it felt gravity alone.

use glam::DVec3;

use super::{Recording, vector};

/// A recording is looked at in stretches of this many seconds.
const STRETCH_SECONDS: f64 = 2.0;
/// The most that the force may wander in a stretch at rest, and differ from gravity, in g.
const MAX_UNREST: f64 = 0.08;

/// A stretch of a recording.
pub(super) struct Stretch {
    pub start: f64,
    pub mean: DVec3,
    /// How far the mean of its first half is from that of its second. Noise hardly counts in this.
    drift: f64,
}

impl Recording {
    fn stretches(&self) -> impl Iterator<Item = Stretch> {
        let number = |time: f64| ((time - self.samples[0].0) / STRETCH_SECONDS).floor();
        let mean = |samples: &[(f64, [Option<f64>; 3])]| {
            samples.iter().map(|(_, forces)| vector(*forces)).sum::<DVec3>() / samples.len() as f64
        };
        self.samples.chunk_by(move |one, next| number(one.0) == number(next.0)).map(
            move |samples| Stretch {
                start: samples[0].0,
                mean: mean(samples),
                drift: mean(&samples[..samples.len().div_ceil(2)])
                    .distance(mean(&samples[samples.len() / 2..])),
            },
        )
    }

    pub(super) fn stretches_at_rest(&self) -> impl Iterator<Item = Stretch> {
        self.stretches()
            .filter(|stretch| stretch.drift.max((stretch.mean.length() - 1.0).abs()) < MAX_UNREST)
    }

    /// The median force in the calmest quarter of the recording, which is gravity in its unit.
    pub fn calm_force(&self) -> f64 {
        let mut stretches = Vec::from_iter(self.stretches());
        stretches.sort_by(|one, other| one.drift.total_cmp(&other.drift));
        stretches.truncate(stretches.len().div_ceil(4));
        stretches.sort_by(|one, other| one.mean.length().total_cmp(&other.mean.length()));
        stretches[stretches.len() / 2].mean.length()
    }

    /// Whether the force is that of a ride throughout. A table of places can have the same columns.
    pub fn is_plausible(&self) -> bool {
        /// In g.
        const MAX_SUSTAINED_FORCE: f64 = 7.0;
        self.stretches_at_rest().next().is_some()
            && self.stretches().all(|stretch| stretch.mean.length() < MAX_SUSTAINED_FORCE)
    }
}
