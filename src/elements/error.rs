//! Why an element cannot be built.

use crate::i18n::{label, tr};
use crate::parameters::{Parameter, Unit};
use crate::park::ControlsError;
use crate::shaping::BankError;
use crate::track::ValidationError;
use crate::units::{Decimal, Length, Speed};

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum BuildError {
    #[error("{}", tr!("this element cannot be built from here"))]
    NoShape,
    #[error("{}", tr!("the train does not get this far"))]
    NotReached,
    #[error("{}", tr!(
        "after {along} it has a radius of {radius}, and the cars need {min}; widen it there",
        along = Length(*along),
        radius = Length(*radius),
        min = Length(*min)
    ))]
    TooTight { along: f64, radius: f64, min: f64 },
    #[error("{}", tr!("it must last {seconds} s at least", seconds))]
    DurationTooShort { seconds: f64 },
    #[error("{}", tr!(
        "the train runs out of speed after {seconds} s; ask for less climb or less time, or start faster",
        seconds = Decimal(*seconds, 1)
    ))]
    Stalls { seconds: f64 },
    #[error("{}", tr!(
        "after {seconds} s the train has only {speed}, so these forces need a radius of {radius}, and its cars need {min}; ask for less, or start faster",
        seconds = Decimal(*seconds, 1),
        speed = Speed(*speed),
        radius = Length(*radius),
        min = Length(*min)
    ))]
    TooSlowForForces { seconds: f64, speed: f64, radius: f64, min: f64 },
    #[error("{}", tr!(
        "after {seconds} s the forces change too quickly for the train, which would miss them by {g} g; move the keys there apart, or ease them",
        seconds = Decimal(*seconds, 1),
        g = Decimal(*g, 2)
    ))]
    ForcesChangeTooQuickly { seconds: f64, g: f64 },
    #[error("{}", tr!("it must be {length} long at least", length = Length(*length)))]
    TooShort { length: f64 },
    #[error("{}", tr!(
        "it may be {length} long at most; split it into several elements",
        length = Length(*length)
    ))]
    TooLong { length: f64 },
    #[error("{}", tr!("it ends a branch, so it needs a `switch` before it, and between the two some track with no moving piece or splash"))]
    NoBranch,
    #[error("{}", tr!("it needs a point at least"))]
    NoPoints,
    #[error("{}", tr!("point {number} is on top of the one before it; move it", number))]
    PointsCoincide { number: usize },
    #[error("{}", tr!("the spline has a corner that no train could follow; move its points apart"))]
    SplineHasCorner,
    #[error("{}", tr!(
        "there is no number `{name}`; did you mean `{near}`?",
        name,
        near = suggestion
    ))]
    UnknownNumber { name: String, suggestion: String },
    #[error("{}", tr!("at most {count} numbers can be free", count))]
    TooManyFreeNumbers { count: usize },
    #[error("{}", describe_out_of_reach(parameter, [*asked, *nearest]))]
    OutOfReach { parameter: Box<Parameter>, asked: f64, nearest: f64 },
    #[error(transparent)]
    Bank(#[from] BankError),
    #[error(transparent)]
    Controls(#[from] ControlsError),
    #[error(transparent)]
    Invalid(#[from] ValidationError),
}

fn describe_out_of_reach(parameter: &Parameter, values: [f64; 2]) -> String {
    let [asked, nearest] = values.map(|value| match parameter.unit {
        Unit::Metres => Length(value).to_string(),
        _ => format!("{} g", Decimal(value, 2)),
    });
    let name = label("parameter", parameter.name());
    tr!(
        "for the train as it comes, {name} cannot be {asked}; the nearest that works is {nearest}",
        name,
        asked,
        nearest
    )
}
