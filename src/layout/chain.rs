//! Rows end to end, and where their models put them for some values of the unknowns.

use std::ops::Range;
use std::sync::Arc;

use glam::{DQuat, DVec2, DVec3};

use super::link::{Link, LinkKind};
use super::model::{ENTRY_INPUTS, Inputs, LinearModel, RowEvaluator};
use super::number::{Address, Number};
use super::shape::Figures;
use crate::elements::BuildContext;
use crate::numeric::rounded;
use crate::parameters::Role;
use crate::park::{Park, Start};
use crate::shaping::{EntryState, TrainEntry, velocity_head};
use crate::track::{Attitude, Frame, Segment, wrap_degrees};

/// A slow train meets less air, and so makes up this fraction of its deficit of energy in each metre.
const DEFICIT_DECAY: f64 = 0.001;
/// A model's derivatives are taken again once its inputs are this many units from where they were taken.
const DERIVATIVE_REACH: f64 = 2.0;
/// The heading of a start that is free is not wrapped while it is solved, so its range is many turns.
const MAX_START_DEGREES: f64 = 1e5;
/// The units of the start's x, y and z in metres, and of its heading in degrees.
const START_UNITS: [f64; 4] = [15.0, 1.0, 15.0, 20.0];

#[derive(Clone)]
pub(crate) struct Chain<'a> {
    /// The ground and the site, and the coaster as the only one.
    pub park: &'a Park,
    /// The train at the start of the first link, before any move of `start`.
    pub(super) entry_state: Arc<EntryState>,
    /// The x, y, z and heading at which the first link starts.
    pub start: [Number; 4],
    pub links: Vec<Link>,
}

/// The train between two links.
#[derive(Clone, Copy)]
pub(crate) struct Joint {
    pub position: DVec3,
    pub orientation: DQuat,
    /// The velocity head, in metres.
    pub head: f64,
    /// The metres of head that a slow train has less.
    pub slow_deficit: f64,
}

/// A place on one of the straight steps between a link's points.
#[derive(Clone, Copy, Debug)]
pub(crate) struct TrackPoint {
    pub link: usize,
    pub step: usize,
    pub fraction: f64,
}

impl Joint {
    pub fn frame(&self) -> Frame {
        Frame::from_orientation(self.position, self.orientation)
    }
}

#[derive(Clone)]
pub(crate) struct PlacedLink {
    origin: DVec3,
    /// The cosine and the sine of the heading at the start.
    heading: DVec2,
    /// Which of the placement's `changes` are this link's.
    changes: Range<usize>,
    pub figures: Figures,
    /// The rise that the element is asked for, if it has a parameter for that.
    pub asked_rise: Option<f64>,
    /// The element's `g`, if that is one of the link's numbers.
    pub asked_g: Option<f64>,
    /// The least velocity head of a slow train in the row.
    pub least_head: f64,
    pub end: Joint,
}

/// Where the links of a chain lie.
pub(crate) struct Placement {
    pub start: Joint,
    pub links: Vec<PlacedLink>,
    /// For each link in turn, how far each input is from that of its model.
    changes: Vec<f64>,
}

fn turned(heading: DVec2, point: DVec3) -> DVec3 {
    DVec3::new(
        heading.x * point.x - heading.y * point.z,
        point.y,
        heading.y * point.x + heading.x * point.z,
    )
}

impl Placement {
    fn new(start: Joint, link_count: usize) -> Self {
        Self {
            start,
            links: Vec::with_capacity(link_count),
            changes: Vec::with_capacity(8 * link_count),
        }
    }

    pub fn end(&self) -> &Joint {
        self.links.last().map_or(&self.start, |last| &last.end)
    }

    pub fn length(&self) -> f64 {
        self.links.iter().map(|link| link.figures.length).sum()
    }

    /// Adds a link with this `model`, whose numbers have these `values`.
    fn push(&mut self, link: &Link, model: &LinearModel, values: impl Iterator<Item = f64>) {
        let entry = *self.end();
        // The swing-twist decomposition parts the heading, which is exact, from the tilt, which is an input.
        let rotation = entry.orientation * model.inputs.start.inverse();
        let twist = DQuat::from_xyzw(0.0, rotation.y, 0.0, rotation.w).normalize();
        let swing = twist.inverse() * rotation;
        let first = self.changes.len();
        self.changes.extend([entry.head - model.inputs.values[0], 2.0 * swing.x, 2.0 * swing.z]);
        let mut asked_rise = None;
        let mut asked_g = None;
        for ((number, value), taken_at) in
            link.numbers.iter().zip(values).zip(&model.inputs.values[ENTRY_INPUTS..])
        {
            let input = link.input(number, value, &entry);
            match number.role() {
                Some(Role::To | Role::Rise) => asked_rise = Some(input),
                Some(Role::G) => asked_g = Some(input),
                _ => {}
            }
            self.changes.push(input - taken_at);
        }
        let figures = model.figures(&self.changes[first..]);
        let heading = DVec2::new(1.0 - 2.0 * twist.y * twist.y, -2.0 * twist.y * twist.w);
        let tilt = DQuat::from_xyzw(figures.turn.x / 2.0, 0.0, figures.turn.z / 2.0, 1.0);
        let deficit = entry.slow_deficit / (1.0 + DEFICIT_DECAY * figures.length);
        let end = Joint {
            position: entry.position + turned(heading, figures.offset),
            orientation: (twist * DQuat::from_rotation_y(figures.turn.y) * tilt * model.shape.end)
                .normalize(),
            head: figures.head,
            slow_deficit: if link.is_driven { 0.0 } else { deficit + figures.slow_loss },
        };
        let changes = first..self.changes.len();
        self.links.push(PlacedLink {
            origin: entry.position,
            heading,
            changes,
            figures,
            asked_rise,
            asked_g,
            end,
            least_head: figures.least_head - deficit.midpoint(entry.slow_deficit),
        });
    }
}

impl Link {
    /// The input to the model for a number with this `value`. That of a `to` is the rise.
    fn input(&self, number: &Number, value: f64, entry: &Joint) -> f64 {
        if number.role() == Some(Role::To) { self.ground + value - entry.position.y } else { value }
    }

    pub(super) fn inputs(&self, entry: &Joint) -> Inputs {
        let attitude = Attitude { heading: 0.0, ..entry.frame().attitude() };
        let numbers = self.numbers.iter().map(|number| self.input(number, number.value, entry));
        Inputs {
            start: Frame::new(DVec3::ZERO, attitude).orientation(),
            values: [entry.head, 0.0, 0.0].into_iter().chain(numbers).collect(),
        }
    }
}

impl<'a> Chain<'a> {
    /// The index in `start` of its x.
    pub const X: usize = 0;
    pub const Y: usize = 1;
    pub const Z: usize = 2;
    pub const HEADING: usize = 3;

    /// A chain that starts at `entry_state`, and stays there. Its links have no models until it is refreshed.
    pub fn new(park: &'a Park, entry_state: &EntryState, links: Vec<Link>) -> Self {
        let frame = entry_state.entry.frame;
        let values = frame.position.extend(frame.attitude().heading).to_array();
        let number = |index: usize| {
            Number::new(Address::Start, values[index], [values[index]; 2], START_UNITS[index])
        };
        Self {
            park,
            entry_state: Arc::new(entry_state.clone()),
            start: std::array::from_fn(number),
            links,
        }
    }

    /// The train at the start of the first link, as it was written.
    pub fn entry(&self) -> &TrainEntry {
        &self.entry_state.entry
    }

    /// Lets the start move over the ground and turn.
    pub fn free_start(&mut self) {
        for index in [Self::X, Self::Z] {
            self.start[index].range = [Start::POSITION.min, Start::POSITION.max];
        }
        self.start[Self::HEADING].range = [-MAX_START_DEGREES, MAX_START_DEGREES];
    }

    fn start_frame_at(&self, [x, y, z, heading]: [f64; 4]) -> Frame {
        Frame::new(
            DVec3::new(x, y, z),
            Attitude { heading, ..self.entry_state.entry.frame.attitude() },
        )
    }

    /// Where the first link starts, if that has moved.
    pub fn solved_start(&self) -> Option<Start> {
        let [x, y, z, heading] = self.start.each_ref().map(|number| number.value);
        let attitude = Attitude {
            heading: rounded(wrap_degrees(heading), 6),
            ..self.park.coasters[0].settings.start.attitude
        };
        let has_moved = self.start.iter().any(|number| number.value != number.written);
        has_moved.then_some(Start { position: DVec3::new(x, y, z), attitude })
    }

    fn start_joint(&self, values: [f64; 4]) -> Joint {
        let frame = self.start_frame_at(values);
        let head = velocity_head(self.entry_state.entry.speed);
        Joint {
            position: frame.position,
            orientation: frame.orientation(),
            head,
            slow_deficit: 0.0,
        }
    }

    pub fn numbers(&self) -> impl Iterator<Item = &Number> {
        self.start.iter().chain(self.links.iter().flat_map(|link| &link.numbers))
    }

    pub fn numbers_mut(&mut self) -> impl Iterator<Item = &mut Number> {
        self.start.iter_mut().chain(self.links.iter_mut().flat_map(|link| &mut link.numbers))
    }

    /// The value of each free number, in its unit.
    pub(super) fn unknowns(&self) -> Vec<f64> {
        self.numbers()
            .filter(|number| number.is_free())
            .map(|number| number.value / number.unit)
            .collect()
    }

    pub fn closes(&self) -> bool {
        self.links.last().is_some_and(|last| last.kind == LinkKind::Ending)
    }

    /// Where the links lie with their numbers as they are.
    pub fn placement(&self) -> Placement {
        self.placement_for(&self.unknowns())
    }

    pub(super) fn placement_for(&self, unknowns: &[f64]) -> Placement {
        let mut unknowns = unknowns.iter();
        let mut value = |number: &Number| match number.is_free() {
            true => unknowns.next().map_or(number.value, |unknown| unknown * number.unit),
            false => number.value,
        };
        let mut placement = Placement::new(
            self.start_joint(self.start.each_ref().map(&mut value)),
            self.links.len(),
        );
        for link in &self.links {
            let model = link.model.as_deref().expect("the chain has been refreshed");
            placement.push(link, model, link.numbers.iter().map(&mut value));
        }
        placement
    }

    pub fn position(
        &self,
        placement: &Placement,
        TrackPoint { link, step, fraction }: TrackPoint,
    ) -> DVec3 {
        let placed = &placement.links[link];
        let model = self.links[link].model.as_deref().expect("the chain has been refreshed");
        let point = |index: usize| model.point(index, &placement.changes[placed.changes.clone()]);
        let local =
            if fraction == 0.0 { point(step) } else { point(step).lerp(point(step + 1), fraction) };
        placed.origin + turned(placed.heading, local)
    }

    /// Whether the solver can change the pitch or the bank at which a link starts.
    fn may_tilt(&self, link: usize) -> bool {
        let ends_level =
            |link: &Link| link.element().is_some_and(|(blueprint, _)| !blueprint.is_fixed());
        let decides =
            self.links[..link].iter().rfind(|own| own.can_tilt_its_end() || ends_level(own));
        decides.is_some_and(Link::can_tilt_its_end)
    }

    /// Gives a link a model through its shape from `entry`: that of the `built` segments, or else one that is drawn.
    pub(super) fn model_link(
        &self,
        index: usize,
        entry: &Joint,
        built: Option<&[Segment]>,
    ) -> Option<LinearModel> {
        let link = &self.links[index];
        let evaluator = self.evaluator(index);
        let inputs = link.inputs(entry);
        match (&link.model, built) {
            (None, None) => evaluator.linearise(inputs),
            (None, _) => evaluator.update(
                &evaluator.linearise(inputs.clone())?,
                inputs,
                built,
                DERIVATIVE_REACH,
            ),
            (Some(old), _) => evaluator.update(old, inputs, built, DERIVATIVE_REACH),
        }
    }

    pub(super) fn evaluator(&self, index: usize) -> RowEvaluator<'_> {
        let link = &self.links[index];
        let context = BuildContext { park: self.park, entry_state: &self.entry_state };
        RowEvaluator {
            source: &link.source,
            numbers: &link.numbers,
            context,
            may_tilt: self.may_tilt(index),
            is_calibrated: link.kind != LinkKind::Route,
        }
    }

    /// Draws each link that has no model, or whose inputs are more than `max_drift` units from its model's.
    /// `None` if one has no shape.
    pub fn refresh(&mut self, max_drift: f64) -> Option<Placement> {
        let start = self.start_joint(self.start.each_ref().map(|number| number.value));
        let mut placement = Placement::new(start, self.links.len());
        for index in 0..self.links.len() {
            let entry = placement.end();
            let link = &self.links[index];
            let is_near = |model: &&Arc<LinearModel>| {
                self.evaluator(index).distance(&model.inputs, &link.inputs(entry)) <= max_drift
            };
            let model = match link.model.as_ref().filter(is_near) {
                Some(model) => model.clone(),
                None => Arc::new(self.model_link(index, entry, None)?),
            };
            placement.push(link, &model, link.numbers.iter().map(|number| number.value));
            self.links[index].model = Some(model);
        }
        Some(placement)
    }

    /// Makes each `to` count from the ground under where its row now ends, and leaves the row where it is if it can.
    pub(super) fn follow_ground(&mut self, placement: &Placement) {
        for (link, placed) in self.links.iter_mut().zip(&placement.links) {
            let ground = self.park.ground_height(placed.end.position);
            let fall = std::mem::replace(&mut link.ground, ground) - ground;
            link.number_mut(Role::To).into_iter().for_each(|to| to.set(to.value + fall));
        }
    }
}
