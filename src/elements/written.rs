//! An element's values as its row has them, apart from those that the build works out.

use super::blueprint::{Blueprint, Builder};
use super::measure::BuildContext;
use super::shipped::platform::Platform;
use crate::numeric::rounded;
use crate::parameters::{Parameter, Role, Values};
use crate::park::{Element, ElementSpec, Row, RowContent};
use crate::track::SegmentKind;

impl Blueprint {
    /// An element of this kind that is yet to be built.
    pub fn element(&self, values: &Values) -> Element {
        let parts =
            if let Builder::User(parts) = &self.builder { parts.to_vec() } else { Vec::new() };
        Element { parts, ..Element::new(self.written_spec(values)) }
    }

    /// Whether leaving this parameter out, and `to` as well, makes the element fall to the ground.
    pub fn has_default_by_place(&self, parameter: &Parameter) -> bool {
        self.full_drop_min_height.is_some() && parameter.replaces_to()
    }

    /// The values without the defaults, and without a rise that follows from a `to`.
    pub fn written_spec(&self, values: &Values) -> ElementSpec {
        let mut spec = values.to_spec(&self.name);
        for (parameter, value) in &values.numbers {
            let is_default =
                *value == parameter.initial_value() && !self.has_default_by_place(parameter);
            if is_default || values.is_derived(parameter) {
                spec.parameters.remove(parameter.name());
            }
        }
        spec
    }

    fn falls_to_ground(&self, spec: &ElementSpec) -> bool {
        let sets_height =
            |parameter: &&Parameter| parameter.replaces_to() || parameter.has_role(Role::To);
        let mut heights = self.parameters.iter().filter(sets_height);
        self.full_drop_min_height.is_some()
            && heights.all(|parameter| !spec.parameters.contains_key(parameter.name()))
    }

    /// Whether the place and the ground have a say in the shape of `spec`, which is built with `values`.
    pub(crate) fn depends_on_ground(&self, spec: &ElementSpec, values: &Values) -> bool {
        self.falls_to_ground(spec) || self.depends_on_position(values)
    }

    /// The values of `spec`, with the defaults that depend on where the element stands. That must be
    /// on the first coaster of the context's park.
    pub(crate) fn values_to_build(&self, spec: &ElementSpec, context: BuildContext) -> Values {
        let entry = &context.entry_state.entry;
        let mut values = Values::from_spec(&self.parameters, spec);
        if self.falls_to_ground(spec) {
            self.aim_at_ground(&mut values, context.park, 0, entry);
        }
        self.seed_controls(&mut values, entry.speed);
        values
    }

    /// Sets the parameter that a `to` decides, for a shape that rises by `rise` metres.
    pub(crate) fn derive_rise(&self, values: &mut Values, rise: f64) {
        if let (Some((role, per_metre)), Some(_)) = (self.height_parameter(), values.get(Role::To))
        {
            values.set_clamped(role, rounded(rise * per_metre, 2));
        }
    }
}

impl Element {
    /// Changes the element's values from those that `Blueprint::for_element` gives to `values`. What
    /// the build had worked out, and is the same in both, stays out of the row.
    pub fn set_values(&mut self, values: &Values) {
        let (blueprint, shown) = Blueprint::for_element(self);
        let (old_slots, new_slots) = (shown.slots(), values.slots());
        let has_goals = |values: &Values| !values.controls.goals.targets.is_empty();
        let mut chosen = values.clone();
        let is_solved = self.built.follows_pin || (has_goals(&shown) && has_goals(values));
        if is_solved && old_slots.len() == new_slots.len() {
            chosen = Values::from_spec(&blueprint.parameters, &self.spec);
            if blueprint.falls_to_ground(&self.spec)
                && let Some(to) = shown.get(Role::To)
            {
                chosen.set_clamped(Role::To, to);
            }
            chosen.controls.goals.clone_from(&values.controls.goals);
            if chosen.slots().len() != new_slots.len() {
                chosen.controls.clone_from(&values.controls);
            }
            for (old, new) in old_slots.iter().zip(&new_slots) {
                let is_newly_fixed = values.controls.goals.fixed.contains(&new.name)
                    && !shown.controls.goals.fixed.contains(&new.name);
                if (old.value != new.value || is_newly_fixed) && !values.is_derived(&new.parameter)
                {
                    chosen.set_slot(new, new.value);
                }
            }
        }
        let mut spec = blueprint.written_spec(&chosen);
        let has_same_end = match values.get(Role::To) {
            Some(to) => shown.get(Role::To) == Some(to),
            None => {
                shown.get(Role::To).is_none() && shown.get(Role::Rise) == values.get(Role::Rise)
            }
        };
        if blueprint.falls_to_ground(&self.spec) && has_same_end {
            for role in [Role::To, Role::Rise] {
                blueprint.parameter(role).map(|parameter| spec.parameters.remove(parameter.name()));
            }
        }
        self.spec = spec;
        self.built.values = values.to_spec(&blueprint.name);
    }
}

/// Writes what their pins have worked out into `rows`, so that they keep those shapes whatever happens to the pins.
pub(crate) fn adopt_solved_values(rows: &mut [Row]) {
    const DECIMALS: i32 = 4;
    let solved = rows.iter_mut().filter(|row| row.built().is_some_and(|built| built.follows_pin));
    for element in solved.filter_map(Row::element_mut) {
        let mut values = Blueprint::for_element(element).1;
        values.adjust_all(|_, value| Some(rounded(value, DECIMALS)));
        element.built.follows_pin = false;
        element.set_values(&values);
    }
}

/// Lets solvers change the numbers of a row's element that the user set last.
pub(crate) fn forget_last_set(row: &mut Row) {
    if row.element().is_some_and(|element| !element.spec.controls.goals.set_last.is_empty())
        && let Some(element) = row.element_mut()
    {
        element.spec.controls.goals.set_last.clear();
        element.built.values.controls.goals.set_last.clear();
    }
}

/// The index of the first row that has a platform, whether or not it is built. The closure does not
/// count.
pub(crate) fn platform_row(rows: &[Row]) -> Option<usize> {
    rows.iter().position(|row| match &row.content {
        RowContent::Segment(segment) => segment.kind == SegmentKind::Platform,
        RowContent::Element(element) => {
            let blueprint = Blueprint::of(element);
            match Values::from_spec(&blueprint.parameters, &element.spec).segment_kind() {
                Some(kind) => kind == SegmentKind::Platform,
                None => blueprint.is::<Platform>() || platform_row(&element.parts).is_some(),
            }
        }
        RowContent::Closure(_) => false,
    })
}
