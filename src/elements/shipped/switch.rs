//! The element `switch`.

use crate::elements::Blueprint;
use crate::elements::shapes::carrier::moving_seconds;
use crate::elements::shared_parameters::metres;
use crate::parameters::parameters;
use crate::track::{Segment, SegmentKind, Special};

parameters! {
    pub struct Switch {
        length: f64 = metres(8.0..=60.0, 20.0),
        seconds: f64 = moving_seconds(2.0),
    }
}

pub(super) fn blueprint() -> Blueprint {
    Blueprint::fixed("switch", Switch::segments)
        .help("Leads into a branch, which a switch-back then leaves backwards")
        .synonyms("points junction moving")
        .moving()
}

impl Switch {
    fn segments(&self) -> Vec<Segment> {
        let special = Some(Special::Switch(self.seconds));
        vec![Segment { special, ..Segment::straight(self.length, SegmentKind::Normal) }]
    }
}
