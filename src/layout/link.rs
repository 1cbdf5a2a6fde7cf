//! One row in a chain: its numbers, what is asked of it, and its model.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::model::LinearModel;
use super::number::{Address, Number};
use super::source::Source;
use crate::closure::Ending;
use crate::elements::{Blueprint, FreeNumber};
use crate::parameters::{Role, Slot, Values};
use crate::park::{FinalBrakes, Goal, Row, RowContent, StoredShape};
use crate::shaping::TrainEntry;
use crate::track::{Segment, SegmentField, SegmentKind};

/// The units of a plain segment's fields: in degrees, and as a fraction of its length.
const SEGMENT_ANGLE_UNIT: f64 = 4.0;
const SEGMENT_LENGTH_UNIT: f64 = 0.15;
/// The most by which a plain segment's angles change, in degrees.
const MAX_SEGMENT_ANGLE_CHANGE: f64 = 45.0;
/// The unit of a `to` that is not free, in metres.
const RISE_UNIT: f64 = 2.0;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum LinkKind {
    /// One of the coaster's rows.
    Written,
    /// A row that a search has put in.
    Added,
    /// An element of the closure's route.
    Route,
    /// The brakes that the closure ends in.
    Ending,
}

/// What keeps a row sound while its numbers change. All are in metres, but for the forces.
#[derive(Clone, Copy, Default)]
pub(crate) struct Requirements {
    /// The least velocity head of a slow train. `None` on a drive.
    pub min_head: Option<f64>,
    /// The least height of the centre line above the ground. `None` in a tunnel.
    pub min_height: Option<f64>,
    /// How far an inversion may rise, however slow the train. `None` for any other row.
    pub max_rise: Option<f64>,
    /// The most g, for a row that has no `g` of its own.
    pub max_g: Option<f64>,
    /// The most by which the row may pull less than its `g`.
    pub max_g_shortfall: Option<f64>,
    /// Room to leave round the row, besides what the train takes.
    pub margin: f64,
}

#[derive(Clone)]
pub(crate) struct Link {
    pub kind: LinkKind,
    /// The row as it was before any solving.
    pub row: Arc<Row>,
    pub(super) source: Arc<Source>,
    pub numbers: Vec<Number>,
    /// The goals for the row's end: its own, its pin's, and any that the caller adds.
    pub targets: BTreeMap<Goal, f64>,
    /// The range of the velocity head that the train should have at the end, so that later rows stay as they are.
    pub target_head: Option<[f64; 2]>,
    pub requirements: Requirements,
    pub is_driven: bool,
    pub is_in_branch: bool,
    /// The height of the ground under the end, which a `to` counts from.
    pub(super) ground: f64,
    /// How much faster the front car is at the end than a point mass with the train's energy, in m/s.
    pub(super) front_car_lead: f64,
    pub(super) model: Option<Arc<LinearModel>>,
}

impl Link {
    fn with_source(row: &Row, source: Source, numbers: Vec<Number>) -> Self {
        let own_goals =
            row.element().filter(|own| !own.is_frozen).map(|own| &own.spec.controls.goals.targets);
        let targets =
            own_goals.into_iter().chain(row.pin.as_ref().map(|pin| &pin.targets)).flatten();
        Self {
            kind: LinkKind::Written,
            row: Arc::new(row.clone()),
            source: Arc::new(source),
            numbers,
            targets: targets.map(|(goal, target)| (*goal, *target)).collect(),
            target_head: None,
            requirements: Requirements::default(),
            is_driven: row.segments().iter().any(|segment| segment.kind != SegmentKind::Normal),
            is_in_branch: false,
            ground: 0.0,
            front_car_lead: 0.0,
            model: None,
        }
    }

    /// A link for a `row` that is built for `entry`, in which these numbers of its element are `free`.
    pub fn new(row: &Row, entry: &TrainEntry, free: Vec<FreeNumber>) -> Self {
        let rigid = || Source::Segments(StoredShape::new(row.segments().to_vec(), entry.frame));
        let Some((blueprint, values)) =
            row.element().filter(|own| !own.is_frozen).map(Blueprint::for_element)
        else {
            return Self::with_source(row, rigid(), Vec::new());
        };
        let mut numbers = Vec::from_iter(free.into_iter().map(Number::from));
        let has_free_numbers = !numbers.is_empty();
        // A `to` decides the rise, and so is an input to the shape even if it stays as it is.
        let sets_height = |number: &Number| {
            number.slot().is_some_and(|slot| {
                slot.parameter.replaces_to() || slot.parameter.has_role(Role::To)
            })
        };
        let to = values.index_of(Role::To).map(|index| values.slot(index));
        if let Some((slot, to)) = to
            .and_then(|slot| slot.value.map(|to| (slot, to)))
            .filter(|_| !numbers.iter().any(sets_height))
        {
            numbers.push(Number::new(Address::Slot(slot), to, [to; 2], RISE_UNIT));
        }
        let source = if blueprint.can_be_drawn() || blueprint.is_dead_end {
            let speed_for_size =
                (values.size_role().is_some() && !blueprint.is_fixed()).then_some(entry.speed);
            Source::Drawn { blueprint, values, speed_for_size }
        } else if has_free_numbers {
            Source::Built { blueprint, values }
        } else {
            return Self::with_source(row, rigid(), Vec::new());
        };
        Self::with_source(row, source, numbers)
    }

    /// A link for a row of a branch. It keeps its shape, as no change to it could move what follows the switch.
    pub fn in_branch(row: &Row, entry: &TrainEntry) -> Self {
        let source = Source::Segments(StoredShape::new(row.segments().to_vec(), entry.frame));
        // As on a drive, the train may be as slow as it likes.
        Self { is_driven: true, is_in_branch: true, ..Self::with_source(row, source, Vec::new()) }
    }

    /// Gives a row of a branch the `segments` that it is now built to, as the way back must match the way in.
    pub(super) fn follow_build(&mut self, segments: &[Segment], entry: &TrainEntry) {
        if self.is_in_branch {
            self.source =
                Arc::new(Source::Segments(StoredShape::new(segments.to_vec(), entry.frame)));
            self.model = None;
        }
    }

    /// A link in which the numbers are free that leave its element what it is. If it has goals, so are
    /// those that are free for them.
    pub fn with_usual_freedom(row: &Row, entry: &TrainEntry) -> Self {
        let free = row.element().map(|element| {
            let (blueprint, values) = Blueprint::for_element(element);
            let mut free = if blueprint.can_be_drawn() {
                blueprint.free_numbers(&values, &entry.train)
            } else {
                Vec::new()
            };
            let goals = &values.controls.goals;
            if !goals.targets.is_empty() || !goals.free.is_empty() {
                let named = values.free_slots().unwrap_or_default();
                let is_new = |slot: &Slot| {
                    !values.is_derived(&slot.parameter)
                        && free.iter().all(|own| own.slot.name != slot.name)
                };
                free.extend(Vec::from_iter(
                    named.into_iter().filter(is_new).map(FreeNumber::unrestricted),
                ));
            }
            free
        });
        Self::new(row, entry, free.unwrap_or_default())
    }

    /// The link for the brakes of a closure whose route is about `route_length` metres long.
    pub fn ending(ending: Ending, brakes: FinalBrakes, route_length: f64) -> Self {
        let row = Row::from(Segment::straight(1.0, SegmentKind::Brake));
        let source = Source::Ending { ending, brakes, route_length };
        Self { kind: LinkKind::Ending, ..Self::with_source(&row, source, Vec::new()) }
    }

    /// Frees some fields, if the row is a plain segment that is no part of a station.
    pub fn free_fields(&mut self, fields: &[SegmentField]) {
        let RowContent::Segment(segment) = self.row.content else { return };
        let number = |field: &SegmentField| {
            let value = segment.get(*field);
            let (range, unit) = match field {
                SegmentField::Length => ([value / 2.0, value * 3.0], SEGMENT_LENGTH_UNIT * value),
                _ => (
                    [value - MAX_SEGMENT_ANGLE_CHANGE, value + MAX_SEGMENT_ANGLE_CHANGE],
                    SEGMENT_ANGLE_UNIT,
                ),
            };
            Number::new(
                Address::Field(*field),
                value,
                range.map(|end| field.limit().clamp(end)),
                unit,
            )
        };
        if segment.kind != SegmentKind::Platform {
            self.numbers = fields.iter().map(number).collect();
            self.model = None;
        }
    }

    /// The element's blueprint, and its values before any solving. `None` for a row that keeps its shape.
    pub fn element(&self) -> Option<(&Blueprint, &Values)> {
        self.source.element()
    }

    /// The element's values, with the numbers as they are now.
    pub fn values(&self) -> Option<Values> {
        let mut values = self.element()?.1.clone();
        for number in self
            .numbers
            .iter()
            .filter(|number| number.slot().is_some_and(|slot| slot.value != Some(number.value)))
        {
            values.set_slot(number.slot()?, Some(number.value));
        }
        Some(values)
    }

    /// Changes the element's values by `change`, which may change the sign of a number that is mirrored, and no
    /// other free number.
    pub fn mirror_values(&mut self, change: impl Fn(&mut Values)) {
        let Source::Drawn { blueprint, values, speed_for_size } = &*self.source else { return };
        let mut changed = values.clone();
        change(&mut changed);
        for number in &mut self.numbers {
            let Address::Slot(slot) = &mut number.address else { continue };
            if changed.find_slot(&slot.name).is_ok_and(|new| new.value != slot.value) {
                slot.value = slot.value.map(|value| -value);
                number.written = -number.written;
                number.value = -number.value;
                number.range = [-number.range[1], -number.range[0]];
            }
        }
        let blueprint = blueprint.clone();
        self.source =
            Arc::new(Source::Drawn { blueprint, values: changed, speed_for_size: *speed_for_size });
        self.model = None;
    }

    /// Takes over the requirements and the ranges of `other`, a copy of this link.
    pub fn learn_from(&mut self, other: &Self) {
        self.requirements = other.requirements;
        for (number, theirs) in self.numbers.iter_mut().zip(&other.numbers) {
            number.range = theirs.range;
            number.set(number.value);
        }
    }

    pub fn number_mut(&mut self, role: Role) -> Option<&mut Number> {
        self.numbers.iter_mut().find(|number| number.role() == Some(role))
    }

    /// Whether a change of the row's numbers can change the pitch or the bank of its end.
    pub(super) fn can_tilt_its_end(&self) -> bool {
        let is_tilting = |number: &Number| match &number.address {
            Address::Slot(slot) => {
                matches!(slot.parameter.role, Some(Role::EndPitch | Role::EndBank))
            }
            Address::Field(field) => *field != SegmentField::Length,
            Address::Start => false,
        };
        matches!(*self.source, Source::Built { .. }) || self.numbers.iter().any(is_tilting)
    }

    /// The number of straight steps between the row's points.
    pub fn step_count(&self) -> usize {
        self.model.as_ref().map_or(0, |model| model.shape.points.len() - 1)
    }

    /// The row with the numbers as they are now. An element that has changed is yet to be built.
    pub fn to_row(&self) -> Row {
        let mut row = (*self.row).clone();
        if let Some((values, element)) = self.values().zip(row.element())
            && values.to_spec(&element.spec.name)
                != Blueprint::for_element(element).1.to_spec(&element.spec.name)
            && let Some(element) = row.element_mut()
        {
            element.set_values(&values);
            element.stored = None;
        }
        row
    }
}

pub(crate) fn free_number_count(links: &[Link]) -> usize {
    links.iter().flat_map(|link| &link.numbers).filter(|number| number.is_free()).count()
}
