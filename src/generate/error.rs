//! Why the generator fails.

use std::fmt::{self, Display, Formatter};

use crate::assets::AssetError;
use crate::dress::DressError;
use crate::edit::EditError;
use crate::i18n::tr;
use crate::track::{PathError, ValidationError};

/// What is wrong with a grammar, or with what is asked of it.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum GrammarError {
    #[error("{}", tr!(
        "there is no style `{style}`; there are {all}, or name a grammar file",
        style,
        all = all.join(", ")
    ))]
    UnknownStyle { style: String, all: Vec<&'static str> },
    #[error("{}", tr!(
        "there is no element `{name}`; did you mean `{near}`?",
        name,
        near = suggestion
    ))]
    UnknownElement { name: String, suggestion: String },
    #[error("{}", tr!("`{element}` has no parameter `{name}`", element, name))]
    UnknownParameter { element: String, name: String },
    #[error("{}", tr!("the generator cannot draw a `{element}`; add it by hand", element))]
    CannotGenerate { element: String },
    #[error(transparent)]
    Invalid(#[from] ValidationError),
}

/// Why no ride was generated.
#[derive(Debug, PartialEq, thiserror::Error)]
pub enum GenerateError {
    #[error("{}", tr!("the circuit is closed already"))]
    AlreadyClosed,
    #[error("{}", tr!("only a stretch of a closed circuit can be redone; close it first"))]
    RedoNeedsCircuit,
    #[error("{}", tr!("redoing a stretch cannot change how the ride is run"))]
    RedoChangesOperation,
    #[error("{}", tr!("this ride has its vehicle; change that with `set-coaster vehicle`"))]
    VehicleAlreadySet,
    #[error(transparent)]
    Dress(#[from] DressError),
    #[error("{}", tr!("a shuttle has one train"))]
    ShuttleWithSeveralTrains,
    #[error("{}", tr!("mend this first: {finding}", finding))]
    BlockedByFinding { finding: String },
    #[error("{}", tr!(
        "no ride meets the request; {advice}",
        advice = advice.iter().map(Advice::to_string).collect::<Vec<_>>().join(", ")
    ))]
    NoRide { advice: Vec<Advice> },
    #[error(transparent)]
    Asset(#[from] AssetError),
    #[error(transparent)]
    Edit(#[from] EditError),
    #[error(transparent)]
    Grammar(#[from] GrammarError),
    #[error(transparent)]
    Invalid(#[from] ValidationError),
    #[error(transparent)]
    Path(#[from] PathError),
}

impl GenerateError {
    /// Whether the request was valid, and yet no track meets it.
    pub fn is_unsatisfiable(&self) -> bool {
        matches!(self, Self::BlockedByFinding { .. } | Self::NoRide { .. })
    }
}

/// What to change in a request that cannot be met.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Advice {
    LessExcitement,
    LessCapacity,
    LessAirtime,
    MoreHeight,
    LargerFootprint,
    LargerSite,
    FewerInversions,
    OtherElements,
    AnotherSpeed,
    AnotherLength,
    AnotherIntensity,
    AnotherSeed,
}

impl Display for Advice {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        out.write_str(&match self {
            Self::LessExcitement => tr!("ask for less excitement"),
            Self::LessCapacity => tr!("ask for less capacity"),
            Self::LessAirtime => tr!("ask for less airtime"),
            Self::MoreHeight => tr!("allow a greater height"),
            Self::LargerFootprint => tr!("allow a larger footprint"),
            Self::LargerSite => tr!("give the site more room"),
            Self::FewerInversions => tr!("ask for fewer inversions"),
            Self::OtherElements => tr!("ask for other elements"),
            Self::AnotherSpeed => tr!("ask for another speed"),
            Self::AnotherLength => tr!("ask for another length"),
            Self::AnotherIntensity => tr!("allow another intensity"),
            Self::AnotherSeed => tr!("try another seed or style"),
        })
    }
}
