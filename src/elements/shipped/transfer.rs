//! The element `transfer`.

use crate::elements::Blueprint;
use crate::elements::shapes::carrier::{
    LEAVE, Leave, PIECE_LENGTH, carrier_segments, moving_seconds, piece_segment,
};
use crate::elements::shared_parameters::{SIDE, Side, count, metres};
use crate::parameters::parameters;
use crate::shaping::TrainEntry;
use crate::track::{Carrier, Movement, Segment, Special};

parameters! {
    pub struct Transfer {
        /// The number of storage tracks.
        tracks: f64 = count(0.0..=Carrier::MAX_STORAGE, 2.0),
        /// The side that the storage tracks are on.
        side: Side = SIDE,
        /// How far the table takes each train to the right. At 0, trains run straight over it.
        offset: f64 = metres(-50.0..=50.0, 0.0).mirrored(),
        leave: Leave = LEAVE,
        seconds: f64 = moving_seconds(8.0),
        length: Option<f64> = PIECE_LENGTH,
    }
}

pub(super) fn blueprint() -> Blueprint {
    Blueprint::for_train("transfer", Transfer::segments)
        .help("A sliding table, with storage tracks for the trains that are not running")
        .synonyms("storage shed depot moving")
        .moving()
}

impl Transfer {
    fn segments(&self, entry: &TrainEntry) -> Vec<Segment> {
        let storage = (self.tracks * self.side.sign()) as i8;
        let carrier =
            Carrier { storage, ..Carrier::new(Movement::Slide(self.offset), self.seconds) };
        if self.offset == 0.0 && self.leave == Leave::Forwards {
            vec![piece_segment(Special::Table(carrier), self.length, entry)]
        } else {
            carrier_segments(carrier, self.leave, self.length, entry)
        }
    }
}
