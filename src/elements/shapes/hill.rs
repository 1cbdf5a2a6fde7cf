//! A hill: a pull-up, a crest and a pull-out.

use crate::elements::pen::{LegSize, Pen};
use crate::ride::GRAVITY;

/// The straight after a roll lasts this long for each metre that the outer seats are from the middle.
const SECONDS_PER_SEAT_METRE: f64 = 0.15;

#[derive(Clone, Copy)]
pub(crate) struct HillShape {
    /// The force in the pull-up and the pull-out, in g.
    pub g: f64,
    pub rise: f64,
}

pub(crate) struct WeightlessCrest {
    pub seconds: f64,
    /// The slope of the climb. `None` for the one that keeps the train in the air for long enough.
    pub slope: Option<f64>,
    pub top_g: f64,
}

impl HillShape {
    /// Draws a hill that climbs at `slope`. `crest` draws the top, down to the descent slope that
    /// it is passed, which is solved so that the hill ends at `rise`.
    pub fn draw(self, pen: &mut Pen, slope: f64, crest: impl Fn(&mut Pen, f64)) {
        let Self { g, rise } = self;
        pen.pitch_to(slope, 0.0, LegSize::Pull(g));
        pen.solve_for_rise(
            [(slope / 2.0).min(6.0), (slope + 25.0).min(85.0)],
            rise,
            |pen, descent| {
                crest(pen, descent);
                pen.ease_out_of_airtime();
                pen.pitch_to(0.0, 0.0, LegSize::Pull(g));
            },
        );
    }

    /// Draws a hill with a nearly weightless crest, on which the train rolls over.
    /// `bank` returns the bank at each fraction of the crest.
    pub fn draw_weightless(self, pen: &mut Pen, crest: WeightlessCrest, bank: impl Fn(f64) -> f64) {
        let WeightlessCrest { seconds, slope, top_g } = crest;
        // The climb costs about a tenth of the speed before the train is in the air.
        let for_seconds = (0.55 * seconds * GRAVITY / pen.speed()).min(0.85).asin().to_degrees();
        let slope = slope.unwrap_or(for_seconds.max(30.0));
        self.draw(pen, slope, |pen, descent| {
            let [up, down] = [slope, descent].map(|angle| angle.to_radians().tan());
            // A train that is too slow to be weightless for that long gets a little positive g.
            let flight_seconds = pen.speed() * slope.to_radians().cos() * (up + down) / GRAVITY;
            let crest_g = (1.0 - flight_seconds / seconds).max(0.0);
            // On a parabola, the gradient falls evenly with time.
            let pitch = |at: f64| (up - (up + down) * at).atan().to_degrees();
            let size = |at: f64| {
                let inverted = (-bank(at).to_radians().cos()).max(0.0);
                LegSize::WideCrest(crest_g * pitch(at).to_radians().cos() - top_g * inverted)
            };
            pen.sweep(|pen, at| pen.frame_facing(pitch(at), 0.0, bank(at)), |_, at| size(at));
            // The end of the roll presses riders in the outer seats down just as the pull-out does.
            pen.go_straight(
                pen.speed()
                    * SECONDS_PER_SEAT_METRE
                    * pen.train().vehicle_limits.outer_seat.min(1.0),
            );
        });
    }
}
