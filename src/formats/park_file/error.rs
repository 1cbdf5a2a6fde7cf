//! The mistakes that only a park file can have.

use super::VERSION;
use crate::i18n::tr;
use crate::park::Route;
use crate::text::excerpt;
use crate::track::ValidationError;

#[derive(Debug, thiserror::Error)]
pub(super) enum ParkError {
    #[error("{}", tr!("there is no version 0; write `version: {known}`", known = VERSION))]
    VersionZero,
    #[error("{}", tr!(
        "this park has version {version}, which is newer than this Camelback reads ({known}); install a newer Camelback",
        version = .0,
        known = VERSION
    ))]
    NewerVersion(u64),
    #[error("{}", tr!("`rows` needs `version: {known}` at the top of the park", known = VERSION))]
    RowsInOldVersion,
    #[error("{}", tr!("in this version a coaster has `rows`, as in rows: [Segment(length: 20)]"))]
    SegmentsInNewVersion,
    #[error("{}", tr!("a row belongs here, such as Lift(height: 30)"))]
    ExpectedRow,
    #[error("{}", tr!("there is no element `{name}`; did you mean `{near}`?", name = excerpt(name), near))]
    UnknownElement { name: String, near: String },
    #[error("{}", tr!("there is no element `{name}`; there are {names}", name = excerpt(name), names = names.join(", ")))]
    NothingLikeElement { name: String, names: Vec<String> },
    #[error("{}", tr!("`Close()` must be a coaster's last row"))]
    ClosureNotLast,
    #[error("{}", tr!("a pin needs a goal, as in pin: (x: 120, z: -40, heading: 90)"))]
    EmptyPin,
    #[error("{}", tr!("`Close()` ends at the start, and cannot have a pin; pin the platform instead"))]
    PinOnClosure,
    #[error("{}", tr!("`{one}` and `{other}` cannot both be given; remove one", one, other))]
    Contradiction { one: &'static str, other: &'static str },
    #[error("{}", tr!("`{field}` means nothing without `{needed}`; remove it", field, needed))]
    Needs { field: &'static str, needed: &'static str },
    #[error("{}", tr!("this list is empty; give it an item, or remove it"))]
    EmptyList,
    #[error("{}", tr!("stretches go from 0 to 1, in order and without overlapping, as in [(0, 0.4), (0.7, 1)]"))]
    InvalidStretches,
    #[error("{}", tr!("this is not a digest; remove the row's `kept` and `segments` to build it again"))]
    InvalidDigest,
    #[error("{}", tr!("this row has no drive, so its drive's settings do nothing; give it a `type`"))]
    NoDrive,
    #[error("{}", tr!("{problem} m/s; for another unit, write it after the number, as in 80 km/h", problem = .0))]
    SpeedOutOfRange(ValidationError),
    #[error("{}", tr!("a part of a `Custom` cannot have `{name}`; move it out of `parts`, or remove it", name = .0))]
    NotInPart(&'static str),
    #[error("{}", tr!("these segments would hide the row's values; add `frozen: true` to keep them, or remove them"))]
    SegmentsNotFrozen,
    #[error("{}", tr!(
        "this row is frozen, but has no `segments` for its values, so it still follows the track before it; `camelback fmt` writes them"
    ))]
    FrozenWithoutShape,
    #[error("{}", tr!("the track is closed already, or no way leads to its start, so a save leaves this row out"))]
    NothingToClose,
    #[error("{}", tr!("a route may have {count} elements at most; make rows of the first ones", count = Route::MAX_ELEMENTS))]
    RouteTooLong,
    #[error("{}", tr!(
        "a route cannot have a curve of keys or points, or an element with a size, `top-g`, `to`, `sideways`, a goal, a pin or a label; make a row of this"
    ))]
    NotInRoute,
    #[error("{}", tr!(
        "the {name} does not have the shape that its values give, and keeps the one that it has; `change-element` on it builds it again",
        name = excerpt(.0)
    ))]
    Mismatched(String),
    #[error("{}", tr!(
        "`{element}` has no parameter `{name}`, which is ignored; did you mean `{near}`?",
        element = excerpt(element),
        name = excerpt(name),
        near
    ))]
    IgnoredParameter { element: String, name: String, near: String },
    #[error("{}", tr!(
        "there is no element `{element}`, so it keeps its shape; did you mean `{near}`?",
        element = excerpt(element),
        near
    ))]
    MisspeltElement { element: String, near: &'static str },
}
