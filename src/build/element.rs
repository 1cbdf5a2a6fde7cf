//! Building one element from its values, or as near to them as it can be built.

use crate::elements::{Blueprint, BuildContext, BuildError};
use crate::numeric::rounded;
use crate::parameters::Values;
use crate::park::{BuildWarning, Built, Element};
use crate::track::{Segment, SegmentKind};

/// How many metres round an element the ground may have a say in where it ends.
pub(super) const GROUND_REACH: f64 = 15.0;
/// The speeds in m/s that are tried, in order, for an element that the train is too slow for.
const TRIAL_SPEEDS: [f64; 12] =
    [8.0, 10.0, 12.0, 14.0, 16.0, 18.0, 21.0, 24.0, 28.0, 32.0, 38.0, 46.0];
/// An element that no train reaches is sized for this many m/s at least.
const UNREACHED_SPEED: f64 = 16.0;
/// The metres of straight track that stand in for an element which has no shape at any speed.
const PLACEHOLDER_LENGTH: f64 = 10.0;

struct Attempt<'a> {
    element: &'a Element,
    blueprint: &'a Blueprint,
    values: &'a Values,
}

impl Attempt<'_> {
    /// Builds the element, and tells whether the train gets through it.
    fn build(&self, context: BuildContext) -> Result<(Built, bool), BuildError> {
        let mut built = self.blueprint.build_at(self.values, context)?;
        self.element.overlay.apply(&mut built.segments);
        let is_passable = !self.blueprint.depends_on_train(self.values)
            || self.blueprint.is_dead_end
            || (context.entry_state.after(&built.segments))
                .is_ok_and(|exit| exit.entry.arrival_speed.is_some());
        Ok((built, is_passable))
    }

    /// The shape for the slowest train from `least_speed` up that gets through it.
    fn build_for_faster_train(&self, context: BuildContext, least_speed: f64) -> Option<Built> {
        let speeds = TRIAL_SPEEDS.into_iter().filter(|speed| *speed >= least_speed);
        let mut attempts = speeds.filter_map(|speed| {
            let entry_state = &context.entry_state.with_speed(speed);
            self.build(BuildContext { entry_state, ..context }).ok()
        });
        attempts.find_map(|(built, is_passable)| is_passable.then_some(built))
    }

    fn placeholder(&self) -> Built {
        Built {
            segments: vec![Segment::straight(PLACEHOLDER_LENGTH, SegmentKind::Normal)],
            values: self.values.to_spec(&self.blueprint.name),
            warning: Some(BuildWarning::NoShape),
            ..Built::default()
        }
    }
}

/// Builds an element from its values, whatever shape it has stored. One that cannot be built so
/// gets the nearest shape that there is and a warning, and the error comes with it.
pub(super) fn build_element(
    element: &Element,
    context: BuildContext,
) -> (Built, Option<BuildError>) {
    let blueprint = &Blueprint::of(element);
    let values = &blueprint.values_to_build(&element.spec, context);
    let attempt = Attempt { element, blueprint, values };
    let entry = &context.entry_state.entry;
    let depends_on_train = blueprint.depends_on_train(values);
    let (built, error) = match attempt.build(context) {
        Ok((built, true)) => (Some(built), None),
        result if !depends_on_train => (None, result.err()),
        result => {
            let is_reached = entry.arrival_speed.is_some();
            let least_speed = if is_reached { entry.speed } else { UNREACHED_SPEED };
            let error = result.as_ref().err().cloned();
            let nearest = attempt.build_for_faster_train(context, least_speed);
            let nearest = nearest.or(result.ok().map(|(built, _)| built));
            // Where the train does not even get to the element, its stall is the finding.
            let warning = is_reached.then(|| BuildWarning::TooSlow(rounded(entry.speed, 1)));
            (nearest.map(|built| Built { warning, ..built }), error)
        }
    };
    let ground_reach = blueprint.depends_on_ground(&element.spec, values).then_some(GROUND_REACH);
    (Built { ground_reach, ..built.unwrap_or_else(|| attempt.placeholder()) }, error)
}
