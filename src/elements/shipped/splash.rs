//! The element `splash`.

use crate::elements::Blueprint;
use crate::elements::shared_parameters::metres;
use crate::numeric::rounded;
use crate::parameters::{Parameter, Role, Unit, parameters};
use crate::track::{Segment, SegmentKind, Special};

parameters! {
    pub struct Splash {
        length: f64 = metres(5.0..=200.0, 30.0),
        /// The percentage of its speed that the water takes from a train.
        slowing: f64 = Parameter::new(Unit::Integer, 0.0..=90.0, 30.0),
    }
}

pub(super) fn blueprint() -> Blueprint {
    Blueprint::fixed("splash", Splash::segments)
        .help("A run through water, which slows the train and throws up spray")
        .synonyms("splashdown water pool")
        .without(&[Role::Type, Role::Sideways])
        .since_version(3)
}

impl Splash {
    fn segments(&self) -> Vec<Segment> {
        // A drag that grows as the square of the speed takes the same fraction from any train.
        let drag = -(1.0 - self.slowing / 100.0).ln() / self.length;
        let special = Some(Special::Splash(rounded(drag, 6)));
        vec![Segment { special, ..Segment::straight(self.length, SegmentKind::Normal) }]
    }
}
