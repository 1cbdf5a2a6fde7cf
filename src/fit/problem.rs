//! What a fit has to achieve, and the layout that it starts from.

use std::sync::Arc;

use super::clearance::Clearance;
use super::connectors;
use super::obstruction::Obstruction;
use super::request::FitRequest;
use crate::check::{Finding, FindingKind};
use crate::closure::{CheckedCoaster, Ending, SearchContext};
use crate::elements::{adopt_solved_values, forget_last_set};
use crate::layout::{Chain, Link, LinkKind, Placement, Strictness, Term, closure_links, links_for};
use crate::parameters::Role;
use crate::park::{FinalBrakes, Park, Pin, Row, RowContent};
use crate::shaping::EntryState;
use crate::track::{SegmentField, SegmentKind};

/// The search aims this far inside the tolerance of the length, as a fraction of that.
const LENGTH_AIM: f64 = 0.6;
/// The brakes of a closure that the fit adds, in m/s². They are strong, to be short.
const BRAKE_STRENGTH: f64 = 8.0;
/// The least metres of those brakes, after rows that end in brakes of their own.
const SHORT_BRAKE_LENGTH: f64 = 2.0;
/// About the metres of a closure that is yet to be found.
const ROUTE_LENGTH: f64 = 80.0;
/// The most metres by which the station is raised or lowered on hilly land.
const MAX_STATION_RISE: f64 = 40.0;
/// The most metres by which a station is raised on level land. A higher one looks wrong, whatever room it gains.
const MAX_RISE_ON_LEVEL_LAND: f64 = 6.0;
/// The metres of the straight that a new closure starts as.
const FIRST_ROUTE_LENGTH: f64 = 10.0;
/// A station's pins are met if their cost is under this.
const MET_COST: f64 = 1e-4;

pub(super) struct FitProblem<'a> {
    /// The whole park, with the ride as it was written.
    pub context: SearchContext,
    alone: &'a Park,
    pub request: FitRequest<'a>,
    clearance: Clearance,
}

/// Whether a finding is one that a layout can clear. Others are about the train.
pub(super) fn is_about_layout(finding: &Finding) -> bool {
    ![FindingKind::Platform, FindingKind::Inversion].contains(&finding.kind())
}

impl<'a> FitProblem<'a> {
    /// `alone` is the park with none of the ride's rows, and no other coaster.
    pub fn new(context: SearchContext, alone: &'a Park, request: FitRequest<'a>) -> Self {
        Self { clearance: Clearance::new(&context), context, alone, request }
    }

    pub fn has_length(&self, length: f64) -> bool {
        self.request
            .length
            .is_none_or(|asked| (length / asked - 1.0).abs() <= FitRequest::LENGTH_TOLERANCE)
    }

    pub fn is_solved_by(&self, checked: &CheckedCoaster) -> bool {
        !checked.findings.iter().any(is_about_layout)
            && checked.statistics.is_some_and(|ride| self.has_length(ride.length))
            && (self.request.accepts)(checked)
    }

    /// Calls `add` with the term of each goal, and of each requirement that the layout does not meet.
    fn add_terms(
        &self,
        chain: &Chain,
        placement: &Placement,
        mut add: impl FnMut(Term, Obstruction),
    ) {
        let leeway = LENGTH_AIM * FitRequest::LENGTH_TOLERANCE;
        let length = self
            .request
            .length
            .map(|length| Term::Length([1.0 - leeway, 1.0 + leeway].map(|end| end * length)));
        for term in
            chain.goal_terms().into_iter().chain(chain.soundness_terms(placement)).chain(length)
        {
            add(term, Obstruction::of_own_term(&term));
        }
        self.clearance.add_terms(chain, placement, add);
    }

    pub fn terms(&self, chain: &Chain, placement: &Placement) -> Vec<Term> {
        let mut terms = Vec::new();
        self.add_terms(chain, placement, |term, _| terms.push(term));
        terms
    }

    pub fn terms_with_obstructions(
        &self,
        chain: &Chain,
        placement: &Placement,
    ) -> Vec<(Term, Obstruction)> {
        let mut terms = Vec::new();
        self.add_terms(chain, placement, |term, obstruction| terms.push((term, obstruction)));
        terms
    }

    /// The cost of all that the layout fails to do.
    pub fn violation(&self, chain: &Chain, placement: &Placement) -> f64 {
        chain.cost(placement, &self.terms(chain, placement))
    }

    /// The ride as it was written, with a closure if it lacks one. `None` if a row has no shape.
    pub fn written_chain(&self) -> Option<Chain<'a>> {
        let coaster = self.context.coaster();
        let mut open = coaster.without_closure();
        adopt_solved_values(&mut open.rows);
        open.rows.iter_mut().for_each(forget_last_set);
        // Later rows are sized for whatever speed the fitted ride has.
        open.rows
            .iter_mut()
            .filter_map(|row| row.pin.as_mut())
            .for_each(|pin| Arc::make_mut(pin).sized_for = None);
        let entry_state = &EntryState::at_start(&open);
        let mut links = links_for(&open.rows, entry_state)?;
        links
            .iter_mut()
            .filter(|link| is_plain_straight(&link.row))
            .for_each(|link| link.free_fields(&[SegmentField::Length]));
        let mut chain = Chain::new(self.alone, entry_state, links);
        chain.anchor_as_built()?;
        if !coaster.settings.is_shuttle() {
            match closure_links(&self.context.park, coaster) {
                Some(closure) => chain.links.extend(closure),
                None => {
                    let ends_in_brakes =
                        open.segments().last().is_some_and(|last| last.kind == SegmentKind::Brake);
                    let brakes = FinalBrakes {
                        strength: BRAKE_STRENGTH,
                        min_length: ends_in_brakes.then_some(SHORT_BRAKE_LENGTH),
                    };
                    let end = chain.links.len();
                    chain.links.push(Link::ending(Ending::of(&open)?, brakes, ROUTE_LENGTH));
                    connectors::insert_straight(
                        &mut chain,
                        end,
                        LinkKind::Route,
                        FIRST_ROUTE_LENGTH,
                    )?;
                }
            }
        }
        let placement = chain.refresh(f64::MAX)?;
        for index in 0..chain.links.len() {
            chain.set_requirements(&placement, index, Strictness::Full);
            // A turn that has come to be slower would otherwise have to be tighter than turns are drawn.
            if chain.links[index].number_mut(Role::Angle).is_some() {
                connectors::allow_any_gentle_g(&mut chain.links[index]);
            }
        }
        self.free_station(&mut chain, &placement);
        Some(chain)
    }

    /// Lets the station rise, and move if there is anything to move for, unless a pin holds it.
    fn free_station(&self, chain: &mut Chain, placement: &Placement) {
        let station = chain
            .links
            .iter()
            .take_while(|link| {
                link.row.segments().iter().all(|own| own.kind == SegmentKind::Platform)
            })
            .count();
        let pins = Vec::from_iter(
            chain
                .goal_terms()
                .into_iter()
                .filter(|term| matches!(term, Term::Goal(link, ..) if *link < station)),
        );
        let holds_place =
            pins.len() >= Pin::FRAME_GOALS.len() && chain.cost(placement, &pins) < MET_COST;
        if holds_place {
            return;
        }
        if !self.alone.site.is_unlimited() || self.clearance.has_obstacles() || !pins.is_empty() {
            chain.free_start();
        }
        let height = chain.start[Chain::Y].value;
        chain.start[Chain::Y].range = match self.alone.terrain {
            Some(_) => [height - MAX_STATION_RISE, height + MAX_STATION_RISE],
            None => [height, height + MAX_RISE_ON_LEVEL_LAND],
        };
    }
}

fn is_plain_straight(row: &Row) -> bool {
    matches!(row.content, RowContent::Segment(segment)
        if segment.kind == SegmentKind::Normal && [segment.elevation, segment.rotation, segment.inclination] == [0.0; 3])
}
