//! The element `elevator`.

use crate::elements::Blueprint;
use crate::elements::shapes::carrier::{
    LEAVE, Leave, PIECE_LENGTH, carrier_segments, moving_seconds,
};
use crate::elements::shared_parameters::metres;
use crate::parameters::parameters;
use crate::shaping::TrainEntry;
use crate::track::{Carrier, Movement, Segment};

parameters! {
    pub struct Elevator {
        height: f64 = metres(1.0..=100.0, 20.0),
        leave: Leave = LEAVE,
        seconds: f64 = moving_seconds(10.0),
        length: Option<f64> = PIECE_LENGTH,
    }
}

pub(super) fn blueprint() -> Blueprint {
    Blueprint::for_train("elevator", Elevator::segments)
        .help("Stops the train, and raises it straight up")
        .synonyms("hoist moving")
        .moving()
}

impl Elevator {
    fn segments(&self, entry: &TrainEntry) -> Vec<Segment> {
        let carrier = Carrier::new(Movement::Lift(self.height), self.seconds);
        carrier_segments(carrier, self.leave, self.length, entry)
    }
}
