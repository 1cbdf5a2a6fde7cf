//! How many g riders may be given, and for how long.
//!
//! The limits follow ASTM F2291 as hobby projects quote it. They are a guide, not a certification.

use crate::ride::Forces;

/// The limits start here. A shorter jolt is allowed the same impulse as one of this length.
pub(super) const SHORTEST: f64 = 0.2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    IntoSeat,
    OutOfSeat,
    Sideways,
    IntoBackrest,
    IntoRestraint,
}

impl Direction {
    pub(super) const ALL: [Self; 5] =
        [Self::IntoSeat, Self::OutOfSeat, Self::Sideways, Self::IntoBackrest, Self::IntoRestraint];

    /// Seconds held, and the g allowed for that long.
    fn points(self) -> &'static [(f64, f64)] {
        match self {
            Self::IntoSeat => &[
                (0.2, 6.0),
                (1.0, 6.0),
                (2.0, 4.0),
                (4.0, 4.0),
                (5.0, 3.0),
                (11.8, 3.0),
                (12.0, 2.0),
            ],
            Self::OutOfSeat => &[(0.2, 2.0), (0.5, 1.5), (4.0, 1.5), (7.0, 1.1)],
            Self::Sideways => &[(0.2, 3.0), (1.0, 3.0), (2.0, 2.0)],
            Self::IntoBackrest => &[
                (0.2, 6.0),
                (1.0, 6.0),
                (2.0, 4.0),
                (4.0, 4.0),
                (5.0, 3.0),
                (11.8, 3.0),
                (12.0, 2.5),
            ],
            Self::IntoRestraint => &[(0.2, 2.0), (0.5, 1.5)],
        }
    }

    pub fn limit(self, seconds: f64) -> f64 {
        let points = self.points();
        match points.iter().position(|(held, _)| *held >= seconds) {
            None => points[points.len() - 1].1,
            Some(0) => points[0].1 * SHORTEST / seconds,
            Some(next) => {
                let ((t0, g0), (t1, g1)) = (points[next - 1], points[next]);
                g0 + (g1 - g0) * (seconds - t0) / (t1 - t0)
            }
        }
    }

    pub(super) fn of(self, forces: &Forces) -> f64 {
        match self {
            Self::IntoSeat => forces.vertical,
            Self::OutOfSeat => -forces.vertical,
            Self::Sideways => forces.lateral.abs(),
            Self::IntoBackrest => forces.longitudinal,
            Self::IntoRestraint => -forces.longitudinal,
        }
    }
}
