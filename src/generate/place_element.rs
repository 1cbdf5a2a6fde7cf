//! One element of a growing ride: sampling it, and simulating it with each of the trains.

use rand::RngExt;

use super::grammar::{Layout, RouteStep};
use super::plan::MIN_TURN_DEGREES;
use super::ride_builder::{PartialRide, PlacedElement, RideBuilder};
use super::sample_rule::RuleContext;
use crate::check::exceeds_limits;
use crate::elements::shipped::level_out::LevelOut;
use crate::elements::{Blueprint, BuildContext, CALIBRATION_TOLERANCE};
use crate::numeric::random::uniform;
use crate::numeric::rounded;
use crate::parameters::{Role, Values};
use crate::park::{Built, Overlay};
use crate::ride::{Drive, GRAVITY, Seat};
use crate::shaping::{EntryState, SectionRun, TrainEntry, bank_section_run};
use crate::track::{CentreLine, Segment, SegmentKind};

/// The least speed at which even a slow train must leave an element, in m/s.
const MIN_EXIT_SPEED: f64 = 4.0;
/// The least speed of the nominal train within an element, in m/s.
const MIN_CREST_SPEED: f64 = 5.0;
/// The least speed of the nominal train within an element of fixed shape, which is tight, in m/s.
const MIN_FIXED_SHAPE_CREST_SPEED: f64 = 2.5;
/// The metres ahead at which the ground is sampled. A terrain ride uses only the first.
const GROUND_LOOKAHEAD: [f64; 5] = [0.0, 25.0, 50.0, 75.0, 100.0];
/// The range of the bank with which one element leads into the next.
const END_BANK_DEGREES: (f64, f64) = (35.0, 60.0);
/// On a terrain ride, an element's rise is adjusted if the ground at its end is more than this many
/// metres above or below that at its start.
const GROUND_HEIGHT_TOLERANCE: f64 = 1.0;
/// Up to this much is added to a score at random, so that the best element does not always win.
const SCORE_NOISE: f64 = 1.6;
/// A train that enters an element slowly may still lose this many m/s in it.
const ALLOWED_SPEED_LOSS: f64 = 1.5;

fn holds_train(segments: &[Segment]) -> bool {
    segments.iter().any(|segment| segment.drive_program.wait.is_some())
}

/// The seconds under 0 g in the middle car.
fn airtime(section_run: &SectionRun) -> f64 {
    let samples = section_run.run.samples_in(Seat::Middle, section_run.stretch()).array_windows();
    let weightless = samples
        .filter(|[_, sample]| section_run.run.track_forces(sample, Seat::Middle).vertical < 0.0);
    weightless.map(|[before, sample]| sample.time - before.time).sum()
}

impl<'a> RideBuilder<'a> {
    fn rule_context<'s>(&'s self, state: &'s PartialRide) -> RuleContext<'s> {
        let frame = state.entry.frame;
        let park = &self.context.park;
        let lookahead = if self.requirements.layout == Some(Layout::Terrain) {
            &GROUND_LOOKAHEAD[..1]
        } else {
            &GROUND_LOOKAHEAD
        };
        let ground = lookahead
            .iter()
            .map(|metres| park.ground_height(frame.advanced(*metres).position))
            .fold(f64::MIN, f64::max);
        let floor = ground + park.envelope(self.context.index).valley_height();
        let turn = |route_step: &RouteStep| {
            if let RouteStep::Turn(turn) = route_step { *turn } else { 0.0 }
        };
        // Past the end of the route, turns head for the brakes.
        let turn_to_home = || {
            Some(self.path_to_next_waypoint(state).1)
                .filter(|turn| turn.abs() > MIN_TURN_DEGREES)
                .map_or(0.0, |turn| turn.clamp(-180.0, 180.0))
        };
        RuleContext {
            requirements: self.requirements,
            grammar: self.grammar,
            state,
            floor,
            summit: (park.ground_height(self.context.path().start().position)
                + self.requirements.target_height)
                .max(floor + 2.0),
            spare_head: self.spare_head(state),
            is_opening: self.placed.is_empty()
                && self
                    .context
                    .coaster()
                    .segments()
                    .all(|segment| segment.kind == SegmentKind::Platform),
            route_turn: self
                .route
                .get(state.route_index)
                .map(turn)
                .or_else(|| self.route.first().map(|_| turn_to_home())),
            plan_turn: (!self.grammar.is_shuttle).then(|| self.path_to_next_waypoint(state).1),
            missing_elements: self.missing_elements().collect(),
            wants_block: self.context.coaster().settings.train_count() > 2,
            has_block: self.placed.iter().any(|step| step.segments[0].drive_program.ends_block),
        }
    }

    /// Samples up to `count` scored elements that could come next.
    pub(super) fn sample_candidates(
        &mut self,
        state: &PartialRide,
        count: usize,
    ) -> Vec<PlacedElement<'a>> {
        self.draws += count;
        let context = self.rule_context(state);
        let mut rng = self.rng.clone();
        let rules = self.grammar.rules.iter().zip(self.blueprints);
        let weights: Vec<f64> =
            rules.map(|(rule, blueprint)| context.weight(rule, blueprint)).collect();
        let total: f64 = weights.iter().sum();
        let sample_one = |_| {
            if total == 0.0 && !context.is_level() {
                let blueprint = Blueprint::declared_by::<LevelOut>();
                let mut values = Values::defaults(&blueprint.parameters);
                values.set_clamped(Role::G, rounded(rng.random_range(2.0..4.0), 1));
                return self.build_candidate(state, blueprint, values);
            }
            let mut ticket = rng.random::<f64>() * total;
            let index = weights.iter().position(|weight| {
                ticket -= weight;
                ticket < 0.0
            })?;
            let rule = &self.grammar.rules[index];
            let blueprint = &self.blueprints[index];
            let values = context.sample_values(rule, blueprint, &mut rng);
            let mut step = self.build_candidate(
                state,
                blueprint,
                self.adjust_rise_to_terrain(blueprint, values, &state.entry)?,
            )?;
            step.segments.iter_mut().for_each(|segment| {
                segment.drive_program.ends_block |= rule.block && segment.kind == SegmentKind::Brake
            });
            step.score += rng.random_range(0.0..SCORE_NOISE) + rule.favour;
            Some(step)
        };
        let steps = (0..count).filter_map(sample_one).collect();
        *self.rng = rng;
        steps
    }

    /// On a terrain ride, adjusts the rise so that a height counts from the ground at the element's
    /// end.
    fn adjust_rise_to_terrain(
        &self,
        blueprint: &Blueprint,
        mut values: Values,
        entry: &TrainEntry,
    ) -> Option<Values> {
        if self.requirements.layout == Some(Layout::Terrain) && values.get(Role::To).is_some() {
            let end =
                CentreLine::exact(entry.frame, &blueprint.draw(&values, entry)?, 0.0).ok()?.end();
            let ground_rise = self.context.park.ground_height(end.position)
                - self.context.park.ground_height(entry.frame.position);
            if ground_rise.abs() > GROUND_HEIGHT_TOLERANCE {
                values.adjust(Role::Rise, |rise| rounded(rise + ground_rise, 1));
            }
        }
        Some(values)
    }

    /// Builds an element's segments for a point mass, lays them after `state` and scores them.
    pub(super) fn build_candidate(
        &self,
        state: &PartialRide,
        blueprint: &'a Blueprint,
        values: Values,
    ) -> Option<PlacedElement<'a>> {
        let drawn = blueprint.draw(&values, &state.entry)?;
        let segments = drawn.into_iter().map(|segment| values.apply_to(segment)).collect();
        let mut step = self.lay_segments(state, blueprint, values, segments)?;
        step.score = self.score(state, &step)?;
        Some(step)
    }

    /// Lays `segments` after `state`, with an estimated exit speed and a score of 0.
    fn lay_segments(
        &self,
        state: &PartialRide,
        blueprint: &'a Blueprint,
        values: Values,
        segments: Vec<Segment>,
    ) -> Option<PlacedElement<'a>> {
        let entry = &state.entry;
        let path =
            CentreLine::exact(entry.frame, &segments, self.context.path().heartline()).ok()?;
        let fall = entry.frame.position.y
            - path.end().position.y
            - self.requirements.loss_per_metre * path.length();
        let coasting_speed =
            (entry.speed.powi(2) + 2.0 * GRAVITY * fall).max(MIN_EXIT_SPEED.powi(2)).sqrt();
        let speed = match segments.last().and_then(Drive::from_segment) {
            Some(drive) if drive.kind == SegmentKind::Brake => drive.speed.min(coasting_speed),
            drive => drive.map_or(coasting_speed, |drive| drive.speed.max(coasting_speed)),
        };
        let outline = path.outline(0..segments.len(), 0.3);
        let after = self.state_after(
            state,
            TrainEntry { frame: path.end(), speed, ..*entry },
            &path,
            &outline,
        )?;
        Some(PlacedElement {
            blueprint,
            values,
            segments,
            path,
            outline,
            state_after: after,
            score: 0.0,
        })
    }

    /// With the probability `Grammar::flow`, returns a copy of `step` that ends banked for the turn
    /// that comes next.
    pub(super) fn with_end_bank(
        &mut self,
        state: &PartialRide,
        step: &PlacedElement<'a>,
    ) -> Option<PlacedElement<'a>> {
        step.values.index_of(Role::EndBank)?;
        (self.rng.random_bool(self.grammar.flow) && self.spare_head(&step.state_after) > 0.0)
            .then_some(())?;
        let plan_turn = self.path_to_next_waypoint(&step.state_after).1;
        let turning_side = step.values.get(Role::Angle).and(step.values.get(Role::Side));
        let side = Some(plan_turn.signum())
            .filter(|_| plan_turn.abs() > MIN_TURN_DEGREES)
            .or(turning_side)?;
        let mut values = step.values.clone();
        values.set_clamped(Role::EndBank, side * uniform(self.rng, END_BANK_DEGREES).round());
        self.draws += 1;
        self.build_candidate(state, step.blueprint, values)
    }

    /// Builds the element as the build will. Returns it
    /// with the states in which the nominal, the slow and the fast train leave it, or `None` if one
    /// of them stalls or a force limit is exceeded.
    pub(super) fn simulate_element(
        &self,
        state: &PartialRide,
        [nominal, slow, fast]: &[EntryState; 3],
        mut step: PlacedElement<'a>,
    ) -> Option<(PlacedElement<'a>, [EntryState; 3])> {
        // A slow train must be able to restart from rest on a block brake.
        let with_block_stop = |segment: &Segment| {
            if segment.drive_program.ends_block {
                Segment { speed: None, ..*segment }
            } else {
                *segment
            }
        };
        let slow_exit_state = |segments: &[Segment]| {
            let slowed: Vec<Segment> = segments.iter().map(with_block_stop).collect();
            let stops = slowed != segments || holds_train(segments);
            let min_speed = if stops { 0.0 } else { MIN_EXIT_SPEED };
            slow.after(&slowed)
                .ok()
                .filter(|entry_state| entry_state.entry.arrival_speed > Some(min_speed))
        };
        slow_exit_state(&step.segments)?;
        let mut section_run = nominal.ride_through(&step.segments)?;
        if let Some(lateral) = step.values.get(Role::Sideways) {
            step.segments = bank_section_run(&section_run, &step.segments, lateral).ok()?;
            section_run = nominal.ride_through(&step.segments)?;
        }
        let min_speed = if step.values.get(Role::Scale).is_some() {
            MIN_FIXED_SHAPE_CREST_SPEED
        } else {
            MIN_CREST_SPEED
        };
        let is_driven = step.segments.iter().any(|segment| segment.kind != SegmentKind::Normal);
        let follows_hold = self.placed.last().is_some_and(|last| holds_train(&last.segments));
        let slowest =
            section_run.run.samples.iter().map(|sample| sample.speed).fold(f64::MAX, f64::min);
        (section_run.run.completes()
            && (is_driven
                || follows_hold
                || slowest > min_speed.min(nominal.entry.speed - ALLOWED_SPEED_LOSS)))
        .then_some(())?;
        let build_context = BuildContext { park: &self.context.park, entry_state: nominal };
        let measured = build_context.measure_with(&step.segments, Some(&section_run)).ok()?;
        step.blueprint.sync_heights(&mut step.values, &measured);
        if let Some(excess) =
            measured.excess_g(&step.values).filter(|excess| excess.abs() > CALIBRATION_TOLERANCE)
        {
            step.values.adjust(Role::G, |g| rounded(g + excess, 1));
        }
        step.blueprint.warning(&step.values, &measured).is_none().then_some(())?;
        (!exceeds_limits(&section_run.run)).then_some(())?;

        let Built { mut segments, values, warning, .. } =
            step.blueprint.build_at(&step.values, build_context).ok()?;
        warning.is_none().then_some(())?;
        Overlay::of(&step.segments).apply(&mut segments);
        (!exceeds_limits(&fast.ride_through(&segments)?.run)).then_some(())?;
        let exit_states = [
            nominal.after(&segments).ok()?,
            slow_exit_state(&segments)?,
            fast.after(&segments).ok()?,
        ];
        let values = Values::from_spec(&step.blueprint.parameters, &values);
        let mut built = self.lay_segments(state, step.blueprint, values, segments)?;
        built.state_after.airtime += airtime(&section_run);
        Some((built, exit_states))
    }
}
