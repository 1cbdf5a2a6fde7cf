//! Force findings in words.

use super::force_limits::{
    Direction, ForceRule, LONG_AIRTIME_SECONDS, MAX_ONSET_RATE, ONSET_END_G,
};
use crate::elements::Blueprint;
use crate::i18n::tr;
use crate::parameters::Role;
use crate::park::Element;
use crate::park::{Row, RowContent};
use crate::ride::Forces;
use crate::track::SegmentKind;
use crate::track::Special;
use crate::units::Decimal;

fn carries_train(element: &Element) -> bool {
    element
        .built
        .segments
        .iter()
        .any(|segment| matches!(segment.special, Some(Special::Arrival(_))))
}

fn direction_name(direction: Direction) -> String {
    match direction {
        Direction::IntoSeat => tr!("into the seat"),
        Direction::OutOfSeat => tr!("out of the seat"),
        Direction::Sideways => tr!("sideways"),
        Direction::IntoBackrest => tr!("into the backrest"),
        Direction::IntoRestraint => tr!("into the restraint"),
        Direction::OntoChest => tr!("onto the chest"),
    }
}

pub(super) fn describe_force(
    rule: ForceRule,
    forces: &Forces,
    duration: f64,
    ratio: f64,
) -> String {
    let seconds = Decimal(duration, if duration < 0.2 { 2 } else { 1 });
    let decimals = if ratio < 1.06 { 2 } else { 1 };
    let limit = rule.limit(duration);
    let [force, limit] = [ratio * limit, limit].map(|g| Decimal(g, decimals));
    match rule {
        ForceRule::Sustained(way) => tr!(
            "{force} g {way} for {seconds} s, over the limit of {limit} g.",
            force,
            way = direction_name(way),
            seconds,
            limit
        ),
        ForceRule::Combined(directions) => {
            let [first, second] = directions.map(|way| {
                format!("{} g {}", Decimal(way.component(forces), 1), direction_name(way))
            });
            tr!(
                "{first} with {second} for {seconds} s is {percent}% of the limit for both together.",
                first,
                second,
                seconds,
                percent = (ratio * 100.0).ceil()
            )
        }
        ForceRule::Onset => tr!(
            "the force snaps from 0 to {g} g at {rate} g/s, over the limit of {limit} g/s.",
            g = ONSET_END_G,
            rate = (ratio * MAX_ONSET_RATE).ceil(),
            limit = MAX_ONSET_RATE
        ),
        ForceRule::AfterAirtime => tr!(
            "{force} g into the seat for {seconds} s, over the limit of {limit} g that follows {airtime} s of airtime.",
            force,
            seconds,
            limit,
            airtime = LONG_AIRTIME_SECONDS
        ),
        ForceRule::Reversal(way) => tr!(
            "{force} g {way} reverses in {seconds} s, which halves its limit to {limit} g.",
            force,
            way = direction_name(way),
            seconds,
            limit
        ),
        ForceRule::RollRate => tr!(
            "a roll of {rate}°/s for {seconds} s, over the limit of {limit}°/s.",
            rate = rule.magnitude(forces).ceil(),
            seconds,
            limit = rule.limit(duration).floor()
        ),
    }
}

pub(super) fn force_advice(rule: ForceRule, row: Option<&Row>) -> String {
    let element = row.and_then(Row::element);
    let has = |role: Role| {
        element.is_some_and(|element| Blueprint::for_element(element).0.has_role(role))
    };
    let has_drive = |kind: SegmentKind| {
        row.is_none_or(|row| row.segments().iter().any(|segment| segment.kind == kind))
    };
    match (rule, rule.direction()) {
        _ if row.is_some_and(|row| matches!(row.content, RowContent::Closure(_))) => {
            tr!("Close it another way.")
        }
        (_, Some(Direction::IntoBackrest))
            if element.is_none() || has_drive(SegmentKind::Launch) =>
        {
            tr!("Soften the launch.")
        }
        (_, Some(Direction::IntoRestraint))
            if element.is_none() || has_drive(SegmentKind::Brake) =>
        {
            tr!("Soften the brakes.")
        }
        _ if element.is_some_and(|element| element.is_frozen) => {
            tr!("It is frozen: thaw it with `freeze`, or slow the train.")
        }
        (ForceRule::Onset | ForceRule::Reversal(_), _) => {
            tr!("Give it more smoothing, or put some track between the two.")
        }
        (ForceRule::AfterAirtime, _) => tr!("Ease the bend, or shorten the airtime before it."),
        (ForceRule::RollRate, _) => tr!("Spread the roll over more track, or slow the train."),
        (_, Some(Direction::OutOfSeat)) if has(Role::Airtime) => {
            tr!("Ask it for less airtime, or slow the train.")
        }
        (_, Some(Direction::OutOfSeat)) if has(Role::Slope) => {
            tr!("Give it less slope, or more height.")
        }
        _ if has(Role::G) || has(Role::VerticalForce) => {
            tr!("Ask it for less g, or slow the train.")
        }
        _ if element.is_some_and(carries_train) => tr!("Give it more `seconds`."),
        _ if element.is_some() => tr!("Make it larger, or slow the train."),
        (ForceRule::Combined(_), _) => tr!("Bank it, or widen the bend."),
        (_, Some(Direction::IntoSeat | Direction::OntoChest)) => {
            tr!("Lengthen the bend, or slow the train.")
        }
        (_, Some(Direction::OutOfSeat)) => tr!("Lengthen the crest, or slow the train."),
        _ => tr!("Bank it, or widen the turn."),
    }
}
