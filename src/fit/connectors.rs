//! The turns and the straights that a fit puts between rows, and makes its closures of.

use crate::elements::Blueprint;
use crate::elements::shipped::banked_turn::BankedTurn;
use crate::elements::shipped::straight::Straight;
use crate::layout::{Chain, Link, LinkKind, Strictness};
use crate::numeric::rounded;
use crate::parameters::{ParameterSet, Role, Values};
use crate::park::Row;

/// A turn is added with at least this radius, in metres. None is drawn much tighter.
const MIN_TURN_RADIUS: f64 = 11.0;
/// A turn is added with the g of the ride's strongest, or with this if that is gentler.
const MIN_USUAL_G: f64 = 2.2;
const LEAST_G: f64 = 1.02;
/// The most degrees of a turn between rows, and the most metres of a straight. A closure may have more.
const MAX_ADDED_ANGLE: f64 = 200.0;
const MAX_ADDED_LENGTH: f64 = 60.0;

pub(super) fn allow_any_gentle_g(link: &mut Link) {
    link.number_mut(Role::G).into_iter().for_each(|g| g.range[0] = LEAST_G.min(g.range[0]));
}

/// Puts the element that `T` declares before the link `at`. `None` if it has no shape there.
fn insert<T: ParameterSet>(
    chain: &mut Chain,
    at: usize,
    kind: LinkKind,
    numbers: &[(Role, f64)],
) -> Option<()> {
    let blueprint = Blueprint::declared_by::<T>();
    let mut values = Values::defaults(&blueprint.parameters);
    numbers.iter().for_each(|(role, value)| values.set_clamped(*role, rounded(*value, 2)));
    let mut link = Link::with_usual_freedom(&Row::from(blueprint.element(&values)), chain.entry());
    link.kind = kind;
    allow_any_gentle_g(&mut link);
    for (role, most) in [(Role::Angle, MAX_ADDED_ANGLE), (Role::Length, MAX_ADDED_LENGTH)] {
        if let Some(number) = link.number_mut(role).filter(|_| kind == LinkKind::Added) {
            number.range[1] = most.max(number.value);
        }
    }
    chain.links.insert(at, link);
    let placement = chain.refresh(f64::MAX)?;
    chain.set_requirements(&placement, at, Strictness::Full);
    Some(())
}

pub(super) fn insert_straight(
    chain: &mut Chain,
    at: usize,
    kind: LinkKind,
    length: f64,
) -> Option<()> {
    insert::<Straight>(chain, at, kind, &[(Role::Length, length)])
}

/// Puts in a turn by `angle` degrees to the right.
pub(super) fn insert_turn(chain: &mut Chain, at: usize, kind: LinkKind, angle: f64) -> Option<()> {
    let turns =
        chain.links.iter().filter_map(Link::values).filter(|values| values.has(Role::Angle));
    let usual = turns.filter_map(|values| values.get(Role::G)).fold(MIN_USUAL_G, f64::max);
    let most = Blueprint::declared_by::<BankedTurn>().max_solved_g(&chain.entry().train);
    let head = chain.refresh(f64::MAX)?.links[at - 1].end.head;
    let g = (2.0 * head.max(0.0) / MIN_TURN_RADIUS).hypot(1.0).min(usual).min(most).max(LEAST_G);
    insert::<BankedTurn>(
        chain,
        at,
        kind,
        &[(Role::Side, angle.signum()), (Role::Angle, angle.abs()), (Role::G, g)],
    )
}
