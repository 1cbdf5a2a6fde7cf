//! Building an element so that its end meets its goals.
//!
//! A shape's calibration for the real train is not continuous in its numbers. So it is held fixed
//! while the solver runs, and then found again, until the two agree.

use super::blueprint::Blueprint;
use super::build::Shape;
use super::error::BuildError;
use super::measure::BuildContext;
use crate::parameters::{Handle, Role, Slot, Values};
use crate::park::Goal;
use crate::shaping::{GoalSolver, Unknown, choose_warning};
use crate::text::{excerpt, nearest_name};

const MAX_ROUNDS: usize = 6;
/// The most free numbers in one solve. More would take seconds.
const MAX_FREE: usize = 40;

fn find_among(slots: Vec<Slot>, name: &str) -> Result<Slot, BuildError> {
    slots.iter().find(|slot| slot.name == name).cloned().ok_or_else(|| {
        let near =
            nearest_name(name, slots.iter().map(|slot| slot.name.as_str())).unwrap_or_default();
        BuildError::UnknownNumber { name: excerpt(name), suggestion: near.to_owned() }
    })
}

impl Values {
    /// The names of the numbers that the solver may change, whether the user chose them or they are
    /// the default.
    pub fn free_names(&self) -> Vec<String> {
        match &self.controls.goals {
            goals if goals.targets.is_empty() || !goals.free.is_empty() => goals.free.clone(),
            _ => self.default_free_slots().into_iter().map(|slot| slot.name).collect(),
        }
    }

    /// The numbers that are free if the user names none. Those of a curve element that are at their
    /// defaults stay fixed, if the rest still outnumber the goals.
    fn default_free_slots(&self) -> Vec<Slot> {
        let all = self.shaping_slots();
        let is_at_default =
            |slot: &Slot| self.curve_span() > 0.0 && slot.value == Some(slot.parameter.default);
        let moving: Vec<Slot> = all.iter().filter(|slot| !is_at_default(slot)).cloned().collect();
        if moving.len() > self.controls.goals.targets.len() { moving } else { all }
    }

    /// The numbers that may be free by default: the shape's parameters, the last two control
    /// points, and the values of the keyframes after time 0.
    fn shaping_slots(&self) -> Vec<Slot> {
        let targets = &self.controls.goals.targets;
        let handles = self.handles();
        let is_useful = |slot: &Slot| match slot.parameter.role {
            Some(Role::EndPitch) => targets.contains_key(&Goal::Pitch),
            Some(Role::EndBank) => targets.contains_key(&Goal::Bank),
            // Riders would lose what the element is for, or get a push that nobody asked for.
            Some(Role::Airtime | Role::LateralForce) => false,
            _ if slot.parameter.follows_size && self.size_role().is_some() => false,
            _ => !slot.parameter.is_optional,
        };
        let numbers = self.slots().into_iter().filter(|slot| !slot.belongs_to_handle());
        let handles = handles.iter().rev().enumerate().flat_map(|(from_last, handle)| match handle
            .is_point()
        {
            true if from_last < 2 => &handle.slots[..],
            false if handle.time() > 0.0 => &handle.slots[Handle::VALUE..=Handle::VALUE],
            _ => &[],
        });
        numbers
            .chain(handles.cloned())
            .filter(|slot| slot.is_continuous() && is_useful(slot))
            .take(MAX_FREE)
            .collect()
    }

    /// The number that a file or a command calls by this name.
    pub fn find_slot(&self, name: &str) -> Result<Slot, BuildError> {
        find_among(self.slots(), name)
    }

    /// The numbers that the solver may change to meet the goals.
    pub fn free_slots(&self) -> Result<Vec<Slot>, BuildError> {
        let names = &self.controls.goals.free;
        let find_slot = |name: &String| {
            find_among(self.slots().into_iter().filter(Slot::is_continuous).collect(), name)
        };
        if names.len() > MAX_FREE {
            return Err(BuildError::TooManyFreeNumbers { count: MAX_FREE });
        }
        let mut free = match names.is_empty() {
            true => self.default_free_slots(),
            false => names.iter().map(find_slot).collect::<Result<_, _>>()?,
        };
        free.retain(|slot| !self.controls.goals.holds(&slot.name));

        Ok(free)
    }
}

impl Blueprint {
    /// Builds the shape, changing the free numbers of `values` to meet the goals. A missed goal
    /// becomes the shape's build warning.
    pub(super) fn solve_goals(
        &self,
        values: &mut Values,
        context: BuildContext,
    ) -> Result<Shape, BuildError> {
        let targets = values.controls.goals.targets.clone();
        let solver =
            GoalSolver { park: context.park, entry_state: context.entry_state, targets: &targets };
        let mut shape = self.build_shape(values, context)?;
        for round in 1..=MAX_ROUNDS {
            let free = values.free_slots()?;
            let with_numbers = |numbers: &[f64]| {
                let mut changed = values.clone();
                free.iter()
                    .zip(numbers)
                    .for_each(|(slot, value)| changed.set_slot(slot, Some(*value)));
                changed
            };
            let redraw = |values: &Values| {
                let is_in_order = values
                    .controls
                    .curves
                    .values()
                    .all(|keys| keys.0.is_sorted_by(|a, b| a.at < b.at));
                self.redraw(values, context, &shape.calibration).filter(|_| is_in_order)
            };
            let unknowns = Vec::from_iter(free.iter().map(Unknown::from));
            let solved =
                with_numbers(&solver.solve(&unknowns, &|numbers| redraw(&with_numbers(numbers))));
            let Some(segments) = redraw(&solved) else { break };
            let matches_values =
                self.matches_values(&solved, context, &segments, round == MAX_ROUNDS);
            let miss = solver.miss(&segments);
            if matches_values {
                *values = solved;
                let shape_warning = context
                    .measure(&segments)
                    .ok()
                    .and_then(|measured| self.warning(values, &measured));
                let warning = choose_warning(miss, shape_warning);
                return Ok(Shape { segments, warning, ..shape });
            }
            let mut solved = solved;
            let Ok(next) = self.build_shape(&mut solved, context) else { break };
            shape = next;
            *values = solved;
        }
        let warning = choose_warning(solver.miss(&shape.segments), shape.warning);
        Ok(Shape { warning, ..shape })
    }
}
