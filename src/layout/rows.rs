//! From a coaster's rows to links, and from a chain back to its closure.

use super::chain::Chain;
use super::link::{Link, LinkKind, free_number_count};
use super::number::Number;
use super::source::Source;
use crate::closure::{Ending, closure_route};
use crate::elements::{Blueprint, FreeNumber};
use crate::parameters::Role;
use crate::park::{Coaster, Goal, Park, Route, RouteElement, Row};
use crate::shaping::EntryState;
use crate::track::Special;

/// Curves and splines take long to build, so their keys are freed only if the other rows have fewer free numbers than this.
const ENOUGH_FREE_NUMBERS: usize = 6;

/// Whether each row is in a branch that `rows` come back out of, or is the way back.
fn rows_in_branches(rows: &[Row]) -> Vec<bool> {
    let mut is_in_branch = false;
    let visit = |row: &Row| {
        match row.segments().last().and_then(|last| last.special) {
            Some(Special::SwitchExit) => is_in_branch = true,
            Some(Special::Switch(_)) => is_in_branch = false,
            _ => {}
        }
        is_in_branch
    };
    let mut all = Vec::from_iter(rows.iter().rev().map(visit));
    all.reverse();
    all
}

/// The links for built `rows` that start at `entry_state`, with the usual freedom.
pub(crate) fn links_for(rows: &[Row], entry_state: &EntryState) -> Option<Vec<Link>> {
    let mut entries = Vec::new();
    let mut state = entry_state.clone();
    for row in rows {
        entries.push(state.entry);
        state = state.after(row.segments()).ok()?;
    }
    let fixed = rows_in_branches(rows);
    let link = |(index, (row, entry))| {
        if fixed[index] {
            Link::in_branch(row, entry)
        } else {
            Link::with_usual_freedom(row, entry)
        }
    };
    let mut links = Vec::from_iter(rows.iter().zip(&entries).enumerate().map(link));

    for (index, row) in rows.iter().enumerate().rev() {
        if let Some((blueprint, values)) = row.element().map(Blueprint::for_element)
            && !blueprint.can_be_drawn()
            && !blueprint.is_moving
            && !fixed[index]
            && free_number_count(&links) < ENOUGH_FREE_NUMBERS
        {
            let free =
                values.free_slots().unwrap_or_default().into_iter().map(FreeNumber::unrestricted);
            links[index] = Link::new(row, &entries[index], free.collect());
        }
    }
    Some(links)
}

/// The links for the route and the brakes of a coaster's closure. `None` if it has no route.
pub(crate) fn closure_links(park: &Park, coaster: &Coaster) -> Option<Vec<Link>> {
    let (elements, brakes) = closure_route(park, coaster)?;
    let rows = Vec::from_iter(elements.into_iter().map(Row::from));
    let mut links =
        links_for(&rows, &EntryState::before_row(coaster, coaster.rows_before_closure()).ok()?)?;
    links.iter_mut().for_each(|link| link.kind = LinkKind::Route);
    let length = rows.iter().flat_map(Row::segments).map(|segment| segment.length).sum();
    links.push(Link::ending(Ending::of(&coaster.without_closure())?, brakes, length));
    Some(links)
}

impl Link {
    /// Frees the `end-pitch` or the `end-bank` of the element, if `is_missed` says so of its target for that angle.
    pub fn free_end_tilt(&mut self, is_missed: impl Fn(Goal, f64) -> bool) {
        for (goal, role) in [(Goal::Pitch, Role::EndPitch), (Goal::Bank, Role::EndBank)] {
            let slot = self.element().and_then(|(_, values)| {
                Some(values.slot(values.index_of(role)?))
                    .filter(|slot| !values.controls.goals.holds(&slot.name))
            });
            let is_needed = self.targets.get(&goal).is_some_and(|target| is_missed(goal, *target));
            if is_needed && self.number_mut(role).is_none() {
                self.numbers.extend(slot.map(|slot| Number::from(FreeNumber::unrestricted(slot))));
            }
        }
    }
}

impl Chain<'_> {
    /// The route of the closure, with its numbers as they are now. `None` if the chain has none.
    pub fn route(&self) -> Option<Route> {
        let Source::Ending { brakes, .. } = *self.links.last()?.source else { return None };
        let element = |link: &Link| {
            let row = link.to_row();
            row.element()
                .map(|own| RouteElement { spec: own.spec.clone(), overlay: own.overlay.clone() })
        };
        let route = self.links.iter().filter(|link| link.kind == LinkKind::Route);
        Some(Route { elements: route.map(element).collect::<Option<_>>()?, brakes })
    }
}
