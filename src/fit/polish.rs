//! From a layout that is sound in its models to a ride that passes the checks.

use std::sync::Arc;

use glam::FloatExt;

use super::problem::{FitProblem, is_about_layout};
use crate::build::{Keep, Memo, build_closure, build_in_place, build_rows};
use crate::check::{Direction, Finding, FindingDetail, FindingKind, Place, Stall};
use crate::closure::{CheckedCoaster, refit_route};
use crate::layout::{Chain, Descent, Link, LinkKind, Precision};
use crate::numeric::rounded;
use crate::parameters::Role;
use crate::park::{BuildWarning, Closure, ClosurePlan, Coaster, Row};
use crate::shaping::EntryState;

/// How often a layout's rows are built, at most.
const MAX_BUILDS: usize = 14;
/// After this many builds, rows whose shapes still jump are held.
const BUILDS_BEFORE_HOLDING: usize = 4;
/// A layout gets the full checks once the cost of its built rows' goals is under this.
const MAX_GOAL_COST: f64 = 0.08;
/// A layout is given up if minimising leaves it with more violation than this.
const MAX_VIOLATION: f64 = 5.0;
/// The goals count this many times more, since the margins round the track can give and they cannot.
const GOAL_REPEATS: usize = 8;
const DESCENT: Descent = Descent {
    max_steps: 25,
    good_enough: 1e-3,
    stiffness: 0.2,
    is_proximal: true,
    max_drift: Descent::BUILT_DRIFT,
};
/// The metres of room that are added round a row that the checks find in the way.
const MARGIN_STEP: f64 = 0.15;
/// The fraction of its g, beyond gravity's, that is left to a row which the checks find too strong.
const G_STEP: f64 = 0.9;
/// The fraction of their changes that is left to the numbers of a row which the checks find misshapen.
const RETREAT_FRACTION: f64 = 0.7;
/// The metres of velocity head that are added for a row on which a train stalls.
const HEAD_STEP: f64 = 0.7;

/// Keeps each number of a link nearer to its written value than it is, which was most likely sound.
fn retreat(link: &mut Link) {
    for number in link
        .numbers
        .iter_mut()
        .filter(|own| own.role() != Some(Role::Angle) && own.value != own.written)
    {
        number.range[usize::from(number.value > number.written)] =
            number.written.lerp(number.value, RETREAT_FRACTION);
        number.range = [number.range[0].min(number.range[1]), number.range[1]];
        number.set(number.value);
    }
}

impl FitProblem<'_> {
    /// Builds and checks the ride that has these `rows`, and the closure and the start of `chain`.
    fn check(&self, chain: &Chain, rows: Vec<Row>) -> Option<CheckedCoaster> {
        let park = &self.context.park;
        let written = self.context.coaster();
        let mut coaster = Coaster { settings: written.settings.clone(), rows };
        coaster.settings.start = chain.solved_start().unwrap_or(written.settings.start);
        let memo = &mut Memo::default();
        let all = 0..coaster.rows.len();
        build_rows(park, &mut coaster, all.clone(), memo, |_| Keep::Nothing).ok()?;
        if written.next_pin(0).is_some() {
            for row in all.clone() {
                let was_sized = written
                    .find_row(coaster.rows[row].id)
                    .and_then(|(old, _)| old.pin.as_ref()?.sized_for)
                    .is_some();
                let speed = was_sized
                    .then(|| EntryState::before_row(&coaster, row + 1).ok())
                    .flatten()
                    .map(|state| rounded(state.entry.speed, 4));
                coaster.rows[row]
                    .pin
                    .iter_mut()
                    .for_each(|pin| Arc::make_mut(pin).sized_for = speed);
            }
            build_rows(park, &mut coaster, all, memo, |_| Keep::Nothing).ok()?;
        }
        if let Some(route) = chain.route() {
            let plan = refit_route(park, &coaster, &route)
                .map_or(ClosurePlan::Route(route), |fitted| fitted.plan);
            let overlay = written
                .closure()
                .and_then(Row::closure)
                .map(|old| old.overlay.clone())
                .unwrap_or_default();
            coaster.rows.push(Closure { plan, overlay, ..Closure::default() }.into());
            coaster.take_over_closure_of(written);
            build_closure(park, &mut coaster, memo, Keep::Nothing).ok()?;
        }
        self.context.clone().swap_and_check(coaster).ok()
    }

    /// Builds the layout, minimises again from what was built, and repeats that until the ride passes the checks.
    /// Returns the last ride that was checked, which may not.
    pub fn polish(&self, chain: &mut Chain) -> Option<CheckedCoaster> {
        let mut last = None;
        for round in 0..MAX_BUILDS {
            let Some(rows) = chain.build(Precision::Readable, build_in_place) else { break };
            let Some(placement) = chain.refresh(DESCENT.max_drift) else { break };
            if round >= BUILDS_BEFORE_HOLDING {
                chain.hold_rough_rows();
            }
            let goals = chain.goal_terms();
            if chain.cost(&placement, &goals) < MAX_GOAL_COST
                && self.violation(chain, &placement) < MAX_VIOLATION
            {
                let Some(checked) = self.check(chain, rows) else { break };
                let mut findings =
                    checked.findings.iter().filter(|finding| is_about_layout(finding)).peekable();
                let is_off_length =
                    checked.statistics.is_some_and(|ride| !self.has_length(ride.length));
                let can_learn = (findings.peek().is_some() || is_off_length)
                    && findings
                        .all(|finding| self.learn(chain, &checked.coaster, finding).is_some());
                last = Some(checked);
                if !can_learn {
                    break;
                }
            }
            let Some(placement) = chain.minimise(DESCENT, |chain, placement| {
                [self.terms(chain, placement), goals.repeat(GOAL_REPEATS)].concat()
            }) else {
                break;
            };
            if self.violation(chain, &placement) > MAX_VIOLATION {
                break;
            }
        }
        last
    }

    /// Asks more of the links that have a `finding` in the built `coaster`. `None` if nothing would help.
    fn learn(&self, chain: &mut Chain, coaster: &Coaster, finding: &Finding) -> Option<()> {
        let placement = chain.placement();
        let link_at = |place: &Place| {
            let middle = place.stretch.start.midpoint(place.stretch.end);
            let row = place.row.and_then(|id| {
                coaster.rows[..coaster.rows_before_closure()].iter().position(|row| row.id == id)
            });
            let mut ends = placement.links.iter().scan(0.0, |end, link| {
                *end += link.figures.length;
                Some(*end)
            });
            row.or_else(|| ends.position(|end| end > middle)).unwrap_or(placement.links.len() - 1)
        };
        let own = Vec::from_iter(
            finding.places().filter(|place| place.coaster == self.context.index).map(link_at),
        );
        let index = *own.first()?;
        let peak_g = placement.links[index].figures.peak_g;
        let least_head = placement.links[index].least_head;
        let link = &mut chain.links[index];
        match finding.detail {
            FindingDetail::Intersection { overlap: depth, .. }
            | FindingDetail::Fixture { depth, .. }
            | FindingDetail::Site { depth, .. } => {
                own.into_iter().for_each(|index| {
                    chain.links[index].requirements.margin += depth.min(1.0) / 2.0 + MARGIN_STEP
                });
            }
            FindingDetail::Scenery { .. }
            | FindingDetail::Unsupported { .. }
            | FindingDetail::Footing { .. } => {
                link.requirements.margin += 4.0 * MARGIN_STEP;
            }
            FindingDetail::Ground { depth, .. } | FindingDetail::Headroom { depth, .. } => {
                *link.requirements.min_height.as_mut()? += depth + MARGIN_STEP / 2.0
            }
            FindingDetail::Force { rule, .. } if rule.direction() == Some(Direction::OutOfSeat) => {
                retreat(link)
            }
            FindingDetail::Force { .. } | FindingDetail::Radius { .. } => {
                match link.number_mut(Role::G) {
                    Some(g) if g.value < G_STEP * g.written => retreat(link),
                    Some(g) => {
                        g.range[1] = (1.0 + G_STEP * (g.value - 1.0)).max(g.range[0]);
                        g.set(g.value);
                    }
                    None => link.requirements.max_g = Some(1.0 + G_STEP * (peak_g - 1.0)),
                }
            }
            FindingDetail::Element(BuildWarning::Slope(slope)) => {
                let number = link.number_mut(Role::Slope)?;
                number.range = [number.range[0].min(slope), slope];
                number.set(slope);
            }
            FindingDetail::Element(BuildWarning::Force(actual)) => {
                link.number_mut(Role::G)?.set(actual)
            }
            FindingDetail::Element(
                BuildWarning::Goal(..) | BuildWarning::Height(_) | BuildWarning::Rise(_),
            ) => retreat(link),
            FindingDetail::Stall(Stall::Stops { .. }) | FindingDetail::Element(_) => {
                link.requirements.min_head =
                    Some(least_head.max(link.requirements.min_head?) + HEAD_STEP);
            }
            // Another build may meet the pin, or close, from slightly other numbers.
            _ if [FindingKind::Pin, FindingKind::Open].contains(&finding.kind())
                && link.kind != LinkKind::Added => {}
            _ => return None,
        }
        Some(())
    }
}
