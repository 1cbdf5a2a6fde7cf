//! Building an element where it stands, and checking that it does what its parameters say.

use super::blueprint::{Blueprint, Builder};
use super::error::BuildError;
use super::force::{self, Correction, ForceProfile};
use super::measure::{BuildContext, Measurements};
use super::transitions;
use super::warnings::slope_warning;
use crate::numeric::rounded;
use crate::parameters::{Role, Values};
use crate::park::{BuildWarning, Built, Element, Park};
use crate::ride::Extremes;
use crate::shaping::{EntryState, TrainEntry, bank_section_run};
use crate::track::{Attitude, Frame, Rebaser, Segment};

/// An element that misses its g by more than this gets a build warning.
const FORCE_TOLERANCE: f64 = 0.3;
/// Shapes are drawn for a point mass. If the real train's g is further out than this, the shape is
/// drawn again with a calibration.
pub(crate) const CALIBRATION_TOLERANCE: f64 = 0.17;
/// An excess that is this much beyond the tolerance is corrected in full.
const CALIBRATION_FADE: f64 = 0.06;
pub(crate) const MAX_CORRECTIONS: usize = 2;
/// How often an element with a `to` may be drawn: the ground under its end depends on its shape.
const MAX_GROUND_ITERATIONS: usize = 8;
/// The ground under an end has been found once it changes by fewer metres than this.
const GROUND_TOLERANCE: f64 = 0.005;
/// Heights that differ by fewer metres than this count as equal.
const HEIGHT_TOLERANCE: f64 = 0.1;

/// A correction that gains less g than this is dropped.
const MIN_IMPROVEMENT: f64 = 0.02;

/// The fraction of an `excess` of g that is corrected. It fades in, so that the shape does not jump at the tolerance.
pub(crate) fn corrected_share(excess: f64) -> f64 {
    ((excess.abs() - CALIBRATION_TOLERANCE) / CALIBRATION_FADE).min(1.0)
}

/// The adjustments that a shape was drawn with, so that the real train feels what its values ask.
#[derive(Default)]
pub(super) struct Calibration {
    /// What was added to each of some parameters. One that is unset counts as 0.
    offsets: Vec<(Role, f64)>,
    corrections: Vec<Correction>,
}

impl Calibration {
    /// The calibration that turns the parameters with these `roles` from `asked` into `drawn`.
    pub fn between(asked: &Values, drawn: &Values, roles: impl IntoIterator<Item = Role>) -> Self {
        let offset = |role| Some((role, drawn.get(role)? - asked.get(role).unwrap_or(0.0)));
        Self { offsets: roles.into_iter().filter_map(offset).collect(), corrections: Vec::new() }
    }

    fn applied_to(&self, asked: &Values) -> Values {
        let mut drawn = asked.clone();
        for &(role, offset) in &self.offsets {
            let value = asked.get(role).unwrap_or(0.0) + offset;
            match role {
                Role::G => drawn.set_clamped(role, value),
                _ => drawn.set_unchecked(role, value),
            }
        }
        drawn
    }
}

#[derive(Default)]
pub(super) struct Shape {
    pub segments: Vec<Segment>,
    pub warning: Option<BuildWarning>,
    pub calibration: Calibration,
}

impl Blueprint {
    /// Draws the shape once, uncalibrated. `None` if that fails, or if the builder needs more than
    /// the entry.
    pub(crate) fn draw(&self, values: &Values, entry: &TrainEntry) -> Option<Vec<Segment>> {
        match &self.builder {
            Builder::Fixed(segments) => {
                Some(self.rebaser_from_level(values, entry.frame).rebase_all(&segments(values)))
            }
            Builder::ForTrain(segments) => Some(
                self.rebaser_from_level(values, entry.frame).rebase_all(&segments(values, entry)),
            ),
            Builder::SizedForSpeed(shape, entrance) => {
                transitions::draw(&**shape, *entrance, values, entry).finish()
            }
            Builder::Force(_)
            | Builder::Traced { .. }
            | Builder::Retracing(_)
            | Builder::User(..) => None,
        }
    }

    /// A rebaser for segments that were written for a level start. Upside down, they bend towards
    /// the riders' heads, unless earlier edits can rebuild the element: those must not turn it
    /// over.
    pub(super) fn rebaser_from_level(&self, values: &Values, entry: Frame) -> Rebaser {
        if self.depends_on_train(values) || self.depends_on_position(values) {
            let level = Attitude { heading: entry.attitude().heading, ..Attitude::default() };
            Rebaser::new(Frame::new(entry.position, level), entry)
        } else {
            Rebaser::for_copy(Frame::LEVEL, entry)
        }
    }

    /// Draws the shape. If `to` is set, the rise in `values` is first solved to end at that height.
    fn draw_to_height(
        &self,
        values: &mut Values,
        context: BuildContext,
    ) -> Result<Vec<Segment>, BuildError> {
        let entry = &context.entry_state.entry;
        let draw = |values: &Values| self.draw(values, entry).ok_or(BuildError::NoShape);
        let (Some((role, per_metre)), Some(to)) = (self.height_parameter(), values.get(Role::To))
        else {
            return draw(values);
        };
        let mut ground = context.park.ground_height(entry.frame.position);
        let mut iterations = 1..;
        loop {
            let rise = (ground + to - entry.frame.position.y) * per_metre;
            values.set_clamped(role, rise);
            let segments = draw(values)?;
            // Only what is shown is rounded. A rounded rise would make the shape jump as the start moves.
            values.set_clamped(role, rounded(rise, 2));
            let ground_at_end =
                context.park.ground_height(context.exact_line(&segments)?.end().position);
            if (ground_at_end - ground).abs() < GROUND_TOLERANCE
                || iterations.next() == Some(MAX_GROUND_ITERATIONS)
            {
                return Ok(segments);
            }
            ground = ground_at_end;
        }
    }

    pub(super) fn draw_and_measure(
        &self,
        values: &mut Values,
        context: BuildContext,
    ) -> Result<(Vec<Segment>, Measurements), BuildError> {
        let mut segments = self.draw_to_height(values, context)?;
        for segment in &mut segments {
            segment.smoothing = values.get(Role::Smoothing).or(segment.smoothing);
        }
        context.measure(&segments).map(|measured| (segments, measured))
    }

    /// Redraws the shape until the real train feels the g that was asked for.
    fn draw_calibrated(
        &self,
        values: &mut Values,
        context: BuildContext,
    ) -> Result<Shape, BuildError> {
        let mut best = self.draw_and_measure(values, context)?;
        let mut adjusted = values.clone();
        let mut calibration = Calibration::default();
        for _ in 0..MAX_CORRECTIONS {
            let Some(excess) =
                best.1.excess_g(values).filter(|excess| excess.abs() > CALIBRATION_TOLERANCE)
            else {
                break;
            };
            let share = corrected_share(excess);
            adjusted.adjust(Role::G, |g| g - share * excess);
            let is_nearer = |(_, measured): &(_, Measurements)| {
                measured
                    .excess_g(values)
                    .is_some_and(|new| new.abs() < excess.abs() - share * MIN_IMPROVEMENT)
            };
            let Some(nearer) = self.draw_and_measure(&mut adjusted, context).ok().filter(is_nearer)
            else {
                break;
            };
            best = nearer;
            calibration = Calibration::between(values, &adjusted, [Role::G]);
        }
        Ok(Shape { warning: self.warning(values, &best.1), segments: best.0, calibration })
    }

    /// Builds an element of this kind for the train at `entry_state`.
    pub fn build(
        &self,
        values: &Values,
        park: &Park,
        entry_state: &EntryState,
    ) -> Result<Element, BuildError> {
        let built = self.build_at(values, BuildContext { park, entry_state })?;
        Ok(Element { built, ..self.element(values) })
    }

    /// The default values, adapted to a place: a plunge, for example, goes down to the ground.
    pub fn defaults_at(&self, park: &Park, coaster: usize, entry: &TrainEntry) -> Values {
        let mut values = Values::defaults(&self.parameters);
        entry.train.vehicle_limits.max_g.inspect(|max| values.adjust(Role::G, |g| g.min(*max)));
        self.aim_at_ground(&mut values, park, coaster, entry);
        values
    }

    /// Makes an element that falls all the way by default end near the ground.
    pub(super) fn aim_at_ground(
        &self,
        values: &mut Values,
        park: &Park,
        coaster: usize,
        entry: &TrainEntry,
    ) {
        let height = entry.frame.position.y - park.ground_height(entry.frame.position);
        if self.full_drop_min_height.is_some_and(|least| height > least) {
            let start = entry.frame.position;
            let valley = park.envelope(coaster).valley_height().ceil();
            let fall = (start.y - park.ground_height(start) - valley).max(1.0);
            values.set_clamped(Role::Rise, rounded(-fall, 2));
            if fall > 1.0 {
                values.set_clamped(Role::To, valley);
            }
        }
    }

    /// Lowers a default `g` to what the train is fast enough to pull.
    pub fn limit_g(&self, values: &mut Values, park: &Park, entry_state: &EntryState) {
        let build_warning =
            self.build(values, park, entry_state).ok().and_then(|element| element.built.warning);
        if let Some(BuildWarning::Force(actual_g)) = build_warning {
            values.adjust(Role::G, |g| g.min(actual_g));
        }
    }

    pub(super) fn build_shape(
        &self,
        values: &mut Values,
        context: BuildContext,
    ) -> Result<Shape, BuildError> {
        values.check_handles()?;
        match &self.builder {
            Builder::Force(curves) => {
                let (segments, corrections) =
                    ForceProfile::new(curves(values), values, context.entry_state)?.solve()?;
                Ok(Shape {
                    segments,
                    warning: None,
                    calibration: Calibration { offsets: Vec::new(), corrections },
                })
            }
            Builder::Traced { trace, .. } => {
                let pen = trace(values, context.entry_state)?;
                pen.check_radius()?;
                Ok(Shape { segments: pen.finish().unwrap_or_default(), ..Shape::default() })
            }
            Builder::Retracing(retrace) => {
                Ok(Shape { segments: retrace(values, context.entry_state)?, ..Shape::default() })
            }
            Builder::User(parts) => self.assemble(parts, values, context),
            Builder::SizedForSpeed(..) if values.asks_for_size() => {
                self.draw_to_size(values, context)
            }
            Builder::Fixed(_) | Builder::ForTrain(_) | Builder::SizedForSpeed(..) => {
                self.draw_calibrated(values, context)
            }
        }
    }

    /// Draws the shape with the calibration of a similar one, so that it changes smoothly with
    /// `values`.
    pub(super) fn redraw(
        &self,
        values: &Values,
        context: BuildContext,
        calibration: &Calibration,
    ) -> Option<Vec<Segment>> {
        let mut adjusted = calibration.applied_to(values);
        let segments = match &self.builder {
            Builder::Force(curves) => {
                ForceProfile::new(curves(values), values, context.entry_state)
                    .ok()?
                    .redraw(&calibration.corrections)?
            }
            Builder::Fixed(_) | Builder::ForTrain(_) | Builder::SizedForSpeed(..) => {
                self.draw_to_height(&mut adjusted, context).ok()?
            }
            Builder::Traced { .. } | Builder::Retracing(_) | Builder::User(..) => {
                self.build_shape(&mut adjusted, context).ok()?.segments
            }
        };
        Some(segments.into_iter().map(|segment| values.apply_to(segment)).collect())
    }

    /// Whether the real train feels on `segments` the forces that `values` ask for. `is_lenient`
    /// widens the tolerance for a force curve, and accepts any other shape.
    pub(super) fn matches_values(
        &self,
        values: &Values,
        context: BuildContext,
        segments: &[Segment],
        is_lenient: bool,
    ) -> bool {
        if let Some(curves) = self.force_curves(values) {
            let miss = ForceProfile::new(curves, values, context.entry_state)
                .ok()
                .and_then(|profile| profile.max_error(segments));
            return miss.is_some_and(|miss| {
                miss <= if is_lenient { force::MAX_ERROR } else { 1.5 * force::TARGET_ERROR }
            });
        }
        let is_as_asked = |measured: Measurements| {
            measured.excess_g(values).is_none_or(|excess| excess.abs() < FORCE_TOLERANCE)
                && values.size_warning(&measured).is_none()
        };
        is_lenient || context.measure(segments).ok().is_none_or(is_as_asked)
    }

    /// A warning if a force-shaped element, kept while the train changed, no longer follows its
    /// curves.
    pub(crate) fn force_curve_warning(
        &self,
        values: &Values,
        context: BuildContext,
        segments: &[Segment],
    ) -> Option<BuildWarning> {
        let profile = ForceProfile::new(self.force_curves(values)?, values, context.entry_state);
        profile.ok()?.max_error(segments).filter(|miss| *miss > FORCE_TOLERANCE)?;
        Some(BuildWarning::Force(rounded(
            context.measure(segments).ok()?.vertical_g?.farthest_from(1.0),
            1,
        )))
    }

    /// Builds the element's segments, and solves its goals.
    pub(crate) fn build_at(
        &self,
        values: &Values,
        context: BuildContext,
    ) -> Result<Built, BuildError> {
        let mut values = values.clone();
        let Shape { mut segments, warning, .. } = match values.controls.goals.targets.is_empty() {
            true => self.build_shape(&mut values, context)?,
            false => self.solve_goals(&mut values, context)?,
        };
        if segments.is_empty() {
            return Err(BuildError::NoShape);
        }
        segments.iter_mut().for_each(|segment| *segment = values.apply_to(*segment));
        if let Some(lateral) = values.get(Role::Sideways) {
            let section_run =
                context.entry_state.ride_through(&segments).ok_or(BuildError::NotReached)?;
            segments = bank_section_run(&section_run, &segments, lateral)?;
        }
        context.exact_line(&segments)?;
        Ok(Built { segments, values: values.to_spec(&self.name), warning, ..Built::default() })
    }

    /// The build warning for a shape that misses its values. The g is not checked if a `type` or a
    /// `sideways` is set, since a drive or a bank changes it.
    pub(crate) fn warning(&self, values: &Values, measured: &Measurements) -> Option<BuildWarning> {
        let is_altered = values.segment_kind().is_some() || values.get(Role::Sideways).is_some();

        let is_out_of_tolerance = |excess: &f64| {
            *excess > FORCE_TOLERANCE || (*excess < -FORCE_TOLERANCE && !self.may_pull_less)
        };
        let force =
            measured.excess_g(values).filter(|_| !is_altered).filter(is_out_of_tolerance).and_then(
                |excess| Some(BuildWarning::Force(rounded(values.get(Role::G)? + excess, 1))),
            );
        let slope = values.get(Role::Slope).filter(|_| self.full_drop_min_height.is_some());
        (values.size_warning(measured))
            .or(force.filter(|_| values.size_role().is_none()))
            .or_else(|| values.end_warnings(measured.rise, measured.height, measured.pitch).next())
            .or_else(|| slope_warning(slope?, measured))
    }

    /// Sets the heights in `values` to those that were measured.
    pub(crate) fn sync_heights(&self, values: &mut Values, measured: &Measurements) {
        if values.get(Role::To).is_some() {
            values.set_clamped(Role::To, rounded(measured.height, 1));
            self.derive_rise(values, measured.rise);
        } else {
            values.adjust(Role::Rise, |rise| {
                if (rise - measured.rise).abs() > HEIGHT_TOLERANCE {
                    rounded(measured.rise, 1)
                } else {
                    rise
                }
            });
        }
    }

    /// Sets the g and the airtime in `values` to those that were measured.
    pub(crate) fn sync_forces(values: &mut Values, measured: &Measurements) {
        if let Some(Extremes { min, max }) = measured.vertical_g {
            values.set_clamped(Role::G, rounded(max, 1));
            values.set_clamped(Role::Airtime, rounded(min, 1));
        }
        if let Some(top_g) = measured.size.and_then(|size| size.top_g) {
            values.adjust(Role::TopG, |_| rounded(top_g, 1));
        }
    }
}
