//! The element `turntable`.

use crate::elements::Blueprint;
use crate::elements::shapes::carrier::{
    LEAVE, Leave, PIECE_LENGTH, carrier_segments, moving_seconds,
};
use crate::elements::shared_parameters::degrees;
use crate::parameters::parameters;
use crate::shaping::TrainEntry;
use crate::track::{Carrier, Movement, Segment};

parameters! {
    pub struct Turntable {
        angle: f64 = degrees(-360.0..=360.0, 90.0).mirrored(),
        leave: Leave = LEAVE,
        seconds: f64 = moving_seconds(8.0),
        length: Option<f64> = PIECE_LENGTH,
    }
}

pub(super) fn blueprint() -> Blueprint {
    Blueprint::for_train("turntable", Turntable::segments)
        .help("Stops the train, and turns it on the spot")
        .synonyms("rotate revolve moving")
        .moving()
}

impl Turntable {
    fn segments(&self, entry: &TrainEntry) -> Vec<Segment> {
        let carrier = Carrier::new(Movement::Turn(self.angle), self.seconds);
        carrier_segments(carrier, self.leave, self.length, entry)
    }
}
