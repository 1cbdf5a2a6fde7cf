//! The element `tilt-track`.

use crate::elements::Blueprint;
use crate::elements::shapes::carrier::{
    LEAVE, Leave, PIECE_LENGTH, carrier_segments, moving_seconds,
};
use crate::elements::shared_parameters::degrees;
use crate::parameters::parameters;
use crate::shaping::TrainEntry;
use crate::track::{Carrier, Movement, Segment};

parameters! {
    pub struct TiltTrack {
        angle: f64 = degrees(-90.0..=90.0, 90.0),
        leave: Leave = LEAVE,
        seconds: f64 = moving_seconds(6.0),
        length: Option<f64> = PIECE_LENGTH,
    }
}

pub(super) fn blueprint() -> Blueprint {
    Blueprint::for_train("tilt-track", TiltTrack::segments)
        .help("Stops the train, and tips it into a drop")
        .synonyms("seesaw teeter moving")
        .moving()
}

impl TiltTrack {
    fn segments(&self, entry: &TrainEntry) -> Vec<Segment> {
        let carrier = Carrier::new(Movement::Tilt(self.angle), self.seconds);
        carrier_segments(carrier, self.leave, self.length, entry)
    }
}
