//! The findings of switches and moving pieces, in words.

use super::finding::PieceFault;
use crate::i18n::tr;
use crate::track::RouteFault;
use crate::units::{Decimal, Length, Speed};

pub(super) fn describe_piece_fault(fault: PieceFault, place: &str) -> String {
    match fault {
        PieceFault::Route(RouteFault::BranchLeadsNowhere) => tr!(
            "the branch of {place} leads nowhere. End it with a `spike`, and then add a `switch-back`.",
            place
        ),
        PieceFault::Route(RouteFault::BrokenPiece) => tr!(
            "the parts of {place} do not fit together, so no train can pass. Unfreeze it, or put the element in anew.",
            place
        ),
        PieceFault::TooShort { piece, train } => tr!(
            "The train is {train} long, and {place} only {piece}. Give it more `length`, or take cars off.",
            train = Length(train),
            place,
            piece = Length(piece)
        ),
        PieceFault::EndsBackwards => tr!(
            "after {place} the train runs backwards, and comes to the station so. Turn it round again: with another switch, or a piece that has `leave=backwards`.",
            place
        ),
        PieceFault::CannotStop { speed } => tr!(
            "The train cannot stop on {place}, and passes its middle at {speed}. Put a `brake-run` before it, or lengthen the one that is there.",
            place,
            speed = Speed(speed)
        ),
        PieceFault::RunsOffBranch { speed } => tr!(
            "The train runs off the end of the branch, on {place}, at {speed}. End the branch with a `spike`, or give its spike more `spare`.",
            place,
            speed = Speed(speed)
        ),
        PieceFault::RollsBackOff => tr!(
            "The train rolls back off the end of {place}, and a piece works one way only. Let the train go on after it.",
            place
        ),
        PieceFault::StaysOnSwitch { missing } => tr!(
            "The train stops {missing} short of leaving {place}, which then cannot move. Enter it faster, or let the branch climb later.",
            missing = Length::rounded_up(missing),
            place
        ),
        PieceFault::SwitchNotSet { available, needed } => tr!(
            "The train is back at {place} after {available} s, and it takes {needed} s to move. Put more track in the branch, or give the switch fewer `seconds`.",
            place,
            available = Decimal((available * 10.0).floor() / 10.0, 1),
            needed = Decimal(needed, 1)
        ),
        PieceFault::NotBack { available, needed } => tr!(
            "The train is round again {available} s after it leaves {place}, which takes {needed} s to move back. Give it fewer `seconds`, or the station more `dwell`.",
            available = Decimal((available * 10.0).floor() / 10.0, 1),
            place,
            needed = Decimal(needed, 1)
        ),
    }
}
