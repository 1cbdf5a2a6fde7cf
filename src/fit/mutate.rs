//! Random changes to a layout that minimising would never make: sides, added rows, and the station's place.

use std::ops::Range;

use glam::{DVec2, Vec3Swizzles};
use rand::RngExt;
use rand_pcg::Pcg64;

use super::connectors::{insert_straight, insert_turn};
use crate::layout::{Chain, Descent, Link, LinkKind, Term};
use crate::numeric::random::{choose, random_sign, uniform};
use crate::parameters::{Role, Values};
use crate::park::Goal;
use crate::track::{SegmentKind, wrap_degrees};

const SHUFFLING_MUTATIONS: usize = 3;
const MAX_BROKEN_RUNS: usize = 2;
const BREAKING_CHANCE: f64 = 0.8;
const FURTHER_MUTATION_CHANCE: f64 = 0.35;
const DRAWING_BACK_CHANCE: f64 = 0.6;
/// A ride gets at most one added row for each this many of its own, and `MIN_ADDED_ROWS` more.
const ROWS_PER_ADDED_ROW: usize = 3;
const MIN_ADDED_ROWS: usize = 2;
const MAX_ROUTE_ELEMENTS: usize = 5;
/// A row's end counts as level if the y of its unit `up` is over this.
const LEVEL_UP_Y: f64 = 0.9999;
/// A run of rows is long if it spans more than this fraction of the longer side of the plot.
const LONG_RUN_FRACTION: f64 = 0.7;
/// The range of the degrees of an added turn.
const TURN_DEGREES: (f64, f64) = (35.0, 190.0);

/// The range of the metres of an added straight.
const STRAIGHT_METRES: (f64, f64) = (3.0, 20.0);
/// The range of the degrees by which a turn is changed.
const ANGLE_CHANGE: (f64, f64) = (30.0, 150.0);
/// The range of the metres by which a row's end is raised or lowered: enough to pass on the other side of other track.
const HEIGHT_CHANGE: (f64, f64) = (3.0, 7.0);
/// The degrees by which the station is turned. Half a turn still suits an oblong plot, so it comes twice as often.
const STATION_TURNS: [f64; 4] = [90.0, 180.0, 180.0, 270.0];
/// The range of the degrees that are added to one of `STATION_TURNS`.
const STATION_TURN_SPREAD: (f64, f64) = (-40.0, 40.0);
/// A row can be added where the track is pitched by fewer degrees than this.
const LEVEL_PITCH: f64 = 0.5;
/// Track that is banked by no more degrees than this counts as unbanked.
const LEVEL_BANK: f64 = 1.0;

type Mutation = fn(&mut Chain, &mut Pcg64) -> Option<()>;

/// Each mutation, and how often it is tried.
const MUTATIONS: [(Mutation, u32); 9] = [
    (flip_one, 4),
    (flip_several, 2),
    (add_turn, 2),
    (add_straight, 1),
    (remove_added, 2),
    (change_angles, 4),
    (change_height, 2),
    (move_station, 1),
    (break_long_run, 2),
];

/// The `written` ride with a few random changes, and turns in its long runs.
pub(super) fn shuffled<'a>(written: &Chain<'a>, rng: &mut Pcg64) -> Option<Chain<'a>> {
    let mut chain = written.clone();
    (0..SHUFFLING_MUTATIONS).try_for_each(|_| mutate(&mut chain, rng))?;
    for _ in 0..MAX_BROKEN_RUNS {
        let mut broken = chain.clone();
        if rng.random_bool(BREAKING_CHANCE) && break_long_run(&mut broken, rng).is_some() {
            chain = broken;
        }
    }
    Some(chain)
}

/// A `parent` with one random change or more. A change swings all later track, so the rows are usually drawn back
/// to where they were.
pub(super) fn child_of<'a>(
    parent: &Chain<'a>,
    stiffness: f64,
    rng: &mut Pcg64,
) -> Option<Chain<'a>> {
    let mut chain = parent.clone();
    mutate(&mut chain, rng)?;
    while rng.random_bool(FURTHER_MUTATION_CHANCE) {
        mutate(&mut chain, rng)?;
    }
    if chain.start[Chain::HEADING].value == parent.start[Chain::HEADING].value
        && rng.random_bool(DRAWING_BACK_CHANCE)
    {
        let before = parent.placement();
        let mut terms = chain.goal_terms();
        for (index, link) in chain.links.iter().enumerate() {
            if let Some(old) = parent.links.iter().position(|own| own.row.id == link.row.id) {
                let goals = [Goal::X, Goal::Height, Goal::Z]
                    .into_iter()
                    .zip(before.links[old].end.position.to_array());
                terms.extend(goals.map(|(goal, target)| Term::Goal(index, goal, target)));
            }
        }
        let descent = Descent {
            max_steps: 3,
            good_enough: 1.0,
            stiffness,
            is_proximal: false,
            max_drift: 2.0,
        };
        chain.minimise(descent, |chain, placement| {
            [terms.clone(), chain.soundness_terms(placement)].concat()
        })?;
    }
    Some(chain)
}

/// Makes one random change. `None` if it leaves a row without a shape, or none could be made.
fn mutate(chain: &mut Chain, rng: &mut Pcg64) -> Option<()> {
    let tickets = Vec::from_iter(
        MUTATIONS.iter().flat_map(|(mutation, count)| (0..*count).map(move |_| *mutation)),
    );
    let written = chain.clone();
    (0..tickets.len()).find_map(|_| {
        chain.clone_from(&written);
        choose(rng, &tickets)?(chain, rng)
    })
}

fn pick_link(chain: &Chain, rng: &mut Pcg64, is_wanted: impl Fn(&Link) -> bool) -> Option<usize> {
    let wanted =
        Vec::from_iter((0..chain.links.len()).filter(|index| is_wanted(&chain.links[*index])));
    choose(rng, &wanted).copied()
}

/// Whether the link's element turns or rolls to one side, and that is not fixed.
fn can_flip(link: &Link) -> bool {
    link.element().is_some_and(|(blueprint, values)| {
        let is_free = |role| {
            blueprint.parameter(role).is_some_and(|own| !values.controls.goals.holds(own.name()))
        };
        let has_side =
            is_free(Role::Side) || (is_free(Role::Turn) && values.get(Role::Turn) != Some(0.0));
        blueprint.can_be_drawn() && has_side && values.controls.goals.targets.is_empty()
    })
}

/// Mirrors the links among `links` that can be. The bank that leads into each goes with it.
fn flip(chain: &mut Chain, links: Range<usize>) {
    let reverse_end_bank = |values: &mut Values| values.adjust(Role::EndBank, |bank| -bank);
    for index in links {
        if can_flip(&chain.links[index]) {
            chain.links[index].mirror_values(|values| {
                values.mirror();
                reverse_end_bank(values);
            });
            let leads_in = |link: &&mut Link| {
                link.element().is_some_and(|(_, values)| {
                    values.get(Role::EndBank).is_some() && !values.controls.goals.holds("end-bank")
                })
            };
            chain.links[..index]
                .last_mut()
                .filter(leads_in)
                .into_iter()
                .for_each(|link| link.mirror_values(reverse_end_bank));
        }
    }
}

fn flip_one(chain: &mut Chain, rng: &mut Pcg64) -> Option<()> {
    let index = pick_link(chain, rng, can_flip)?;
    flip(chain, index..index + 1);
    // Going the other way round leaves later rows facing as they did.
    if let Some(angle) = chain.links[index].number_mut(Role::Angle).filter(|_| rng.random()) {
        angle.set(angle.value + wrap_degrees(-2.0 * angle.value));
    }
    Some(())
}

fn flip_several(chain: &mut Chain, rng: &mut Pcg64) -> Option<()> {
    let [one, other] = [pick_link(chain, rng, can_flip)?, pick_link(chain, rng, can_flip)?];
    flip(chain, one.min(other)..one.max(other) + 1);
    Some(())
}

/// The kind of a link that is put before the link `at`, and the bank there. `None` if none may be.
fn gap_at(chain: &mut Chain, at: usize) -> Option<(LinkKind, f64)> {
    let count = |kind: LinkKind| chain.links.iter().filter(|link| link.kind == kind).count();

    let kind = match chain.links.get(at)?.kind {
        LinkKind::Route | LinkKind::Ending => LinkKind::Route,
        LinkKind::Written | LinkKind::Added => LinkKind::Added,
    };
    let most = match kind {
        LinkKind::Route => MAX_ROUTE_ELEMENTS,
        _ => MIN_ADDED_ROWS + count(LinkKind::Written) / ROWS_PER_ADDED_ROW,
    };
    // Two drives in a row are one station or one run of brakes.
    let parts_drives = kind == LinkKind::Added
        && chain.links[at].is_driven
        && chain.links[at - 1].row.segments().last().map(|own| own.kind)
            == chain.links[at].row.segments().first().map(|own| own.kind);
    // What leads into a shuttle's platform from behind is part of its station.
    let is_platform =
        |link: &Link| link.row.segments().iter().any(|own| own.kind == SegmentKind::Platform);
    let is_before_station =
        chain.links.iter().position(is_platform).is_some_and(|platform| at <= platform)
            && !chain.closes();
    (count(kind) < most && !parts_drives && !is_before_station && !chain.links[at].is_in_branch)
        .then_some(())?;
    let frame = chain.refresh(f64::MAX)?.links[at - 1].end.frame();
    let attitude = frame.attitude();
    (frame.up.y > LEVEL_UP_Y || attitude.pitch.abs() < LEVEL_PITCH).then_some((kind, attitude.bank))
}

fn any_gap(chain: &Chain, rng: &mut Pcg64) -> usize {
    rng.random_range(1..chain.links.len().max(2))
}

fn add_turn(chain: &mut Chain, rng: &mut Pcg64) -> Option<()> {
    let at = any_gap(chain, rng);
    add_turn_at(chain, at, rng)
}

pub(super) fn has_free_turn(link: &Link) -> bool {
    link.numbers.iter().any(|number| matches!(number.role(), Some(Role::Angle | Role::Turn)))
}

/// Puts a turn into the longest run of rows that cannot turn, if that is too long to lie easily on the plot.
fn break_long_run(chain: &mut Chain, rng: &mut Pcg64) -> Option<()> {
    let [low, high] = chain.park.site.plot.as_ref()?.bounds();
    let placement = chain.refresh(f64::MAX)?;
    let joint = |index: usize| {
        index
            .checked_sub(1)
            .map_or(placement.start.position, |before| placement.links[before].end.position)
    };
    let indices = Vec::from_iter(0..chain.links.len());
    let runs = indices
        .split(|index| has_free_turn(&chain.links[*index]) || chain.links[*index].is_driven)
        .filter(|run| run.len() > 1);
    let spans = runs.map(|run| (joint(run[0]).distance(joint(run[run.len() - 1] + 1)), run));
    let (_, run) = spans
        .filter(|(span, _)| *span > LONG_RUN_FRACTION * (high - low).max_element())
        .max_by(|a, b| a.0.total_cmp(&b.0))?;
    add_turn_at(chain, *choose(rng, &run[1..])?, rng)
}

fn add_turn_at(chain: &mut Chain, at: usize, rng: &mut Pcg64) -> Option<()> {
    let (kind, bank) = gap_at(chain, at)?;
    let side = if bank.abs() > LEVEL_BANK { bank.signum() } else { random_sign(rng) };
    // A row that keeps its shape must start as banked as it did.
    (bank.abs() <= LEVEL_BANK
        || chain.links[at].element().is_some_and(|(blueprint, _)| !blueprint.is_fixed()))
    .then_some(())?;
    insert_turn(chain, at, kind, side * uniform(rng, TURN_DEGREES))
}

fn add_straight(chain: &mut Chain, rng: &mut Pcg64) -> Option<()> {
    let at = any_gap(chain, rng);
    let (kind, _) = gap_at(chain, at).filter(|(.., bank)| bank.abs() <= LEVEL_BANK)?;
    insert_straight(chain, at, kind, uniform(rng, STRAIGHT_METRES))
}

fn remove_added(chain: &mut Chain, rng: &mut Pcg64) -> Option<()> {
    let has_route_to_spare =
        chain.links.iter().filter(|link| link.kind == LinkKind::Route).count() > 1;
    let index = pick_link(chain, rng, |link| {
        link.kind == LinkKind::Added || (link.kind == LinkKind::Route && has_route_to_spare)
    })?;
    chain.links.remove(index);
    Some(())
}

/// Turns further in one row. Half of the time, another makes up for it.
fn change_angles(chain: &mut Chain, rng: &mut Pcg64) -> Option<()> {
    let degrees = random_sign(rng) * uniform(rng, ANGLE_CHANGE);
    for degrees in [degrees, -degrees].into_iter().take(rng.random_range(1..=2)) {
        let index = pick_link(chain, rng, has_free_turn)?;
        let link = &mut chain.links[index];
        let side = link.element()?.1.get(Role::Side).unwrap_or(1.0);
        let number = link
            .numbers
            .iter_mut()
            .find(|number| matches!(number.role(), Some(Role::Angle | Role::Turn)))?;
        number.set(number.value + side * degrees);
    }
    Some(())
}

/// Raises or lowers the end of a row, which may change what passes over what.
fn change_height(chain: &mut Chain, rng: &mut Pcg64) -> Option<()> {
    let sets_height = |role: Option<Role>| matches!(role, Some(Role::To | Role::Rise));
    let index =
        pick_link(chain, rng, |link| link.numbers.iter().any(|number| sets_height(number.role())))?;
    let number = chain.links[index].numbers.iter_mut().find(|number| sets_height(number.role()))?;
    number.set(number.value + random_sign(rng) * uniform(rng, HEIGHT_CHANGE));
    Some(())
}

fn move_station(chain: &mut Chain, rng: &mut Pcg64) -> Option<()> {
    let degrees = *choose(rng, &STATION_TURNS)? + uniform(rng, STATION_TURN_SPREAD);
    place_on_plot(chain, degrees)
}

/// Turns the whole layout by `degrees`, and puts its middle on that of the plot. `None` if the station cannot move.
pub(super) fn place_on_plot(chain: &mut Chain, degrees: f64) -> Option<()> {
    chain.start[Chain::X].is_free().then_some(())?;
    let placement = chain.refresh(f64::MAX)?;
    let points = Vec::from_iter(
        (0..chain.links.len())
            .flat_map(|link| chain.points_of(link))
            .map(|point| chain.position(&placement, point).xz()),
    );
    let middle = points.iter().sum::<DVec2>() / points.len() as f64;
    let target = chain
        .park
        .site
        .plot
        .as_ref()
        .map_or(middle, |plot| plot.bounds()[0].midpoint(plot.bounds()[1]));
    let start = target
        + DVec2::from_angle(degrees.to_radians()).rotate(placement.start.position.xz() - middle);
    chain.start[Chain::X].set(start.x);
    chain.start[Chain::Z].set(start.y);
    chain.start[Chain::HEADING].set(chain.start[Chain::HEADING].value + degrees);
    Some(())
}
