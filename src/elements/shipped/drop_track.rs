//! The element `drop-track`.

use crate::elements::Blueprint;
use crate::elements::shapes::carrier::{
    LEAVE, Leave, PIECE_LENGTH, carrier_segments, moving_seconds,
};
use crate::elements::shared_parameters::metres;
use crate::parameters::parameters;
use crate::shaping::TrainEntry;
use crate::track::{Carrier, Movement, Segment};

parameters! {
    pub struct DropTrack {
        height: f64 = metres(1.0..=100.0, 5.0),
        leave: Leave = LEAVE,
        /// The time that the piece takes to be hoisted back. The fall takes the time that gravity gives it.
        seconds: f64 = moving_seconds(5.0),
        length: Option<f64> = PIECE_LENGTH,
    }
}

pub(super) fn blueprint() -> Blueprint {
    Blueprint::for_train("drop-track", DropTrack::segments)
        .help("Stops the train, and lets the track fall with it")
        .synonyms("freefall moving")
        .moving()
}

impl DropTrack {
    fn segments(&self, entry: &TrainEntry) -> Vec<Segment> {
        let carrier = Carrier::new(Movement::Drop(self.height), self.seconds);
        carrier_segments(carrier, self.leave, self.length, entry)
    }
}
