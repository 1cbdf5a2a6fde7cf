//! Putting a park round its rides: an entrance, paths, shops, flat rides, planting and visitors.
//!
//! Each step adds only what the park lacks, and nothing that was there is moved.

mod attractions;
mod dresser;
mod greenery;
mod main_street;
mod network;
mod routing;
mod shapes;
mod stations;
mod themes;

use std::sync::Arc;

pub use dresser::DressRequest;
pub(crate) use main_street::MainStreet;
pub(crate) use shapes::{Pose, blob};

use self::dresser::Dresser;

use crate::check::{Analysis, FindingDetail};
use crate::i18n::tr;
use crate::limits::{LimitExceeded, SizeLimit};
use crate::park::{FeatureKind, Park, Visitors};
use crate::track::{Bounds, PathError};
use crate::units::Length;

/// The square metres of walkway for each visitor.
const AREA_PER_VISITOR: f64 = 8.0;
const MAX_VISITORS: f64 = 4000.0;

#[derive(Debug, PartialEq, thiserror::Error)]
pub enum DressError {
    #[error("{}", tr!("the park has no ride to put a park round; build or generate one first"))]
    NoRides,
    #[error(transparent)]
    OverLimit(#[from] LimitExceeded),
    #[error(transparent)]
    Path(#[from] PathError),
}

pub struct DressedPark {
    pub park: Park,
    /// Tells the user what was added, and what had no room.
    pub summary: String,
}

/// The park with all that it lacks. The same arguments always give the same park.
pub fn dress(park: &Park, request: DressRequest) -> Result<DressedPark, DressError> {
    dress_round_street(park, request, None)
}

/// As `dress`, with the main street in a place that was kept free for it.
pub(crate) fn dress_round_street(
    park: &Park,
    request: DressRequest,
    street: Option<MainStreet>,
) -> Result<DressedPark, DressError> {
    let paths = park.paths()?;
    let bounds =
        Bounds::from_points(paths.iter().flat_map(|path| path.outline(0..path.arcs().len(), 1.0)));
    if !bounds.size().is_finite() {
        return Err(DressError::NoRides);
    }
    SizeLimit::DressedKilometres.check_metres(bounds.size().max_element())?;
    let mut dresser = Dresser::new(park, &paths, request);

    let street = main_street::build(&mut dresser, street);
    stations::connect(&mut dresser);
    stations::put_up_signs(&mut dresser);
    street.inspect(|street| street.keep_view_open(&mut dresser));
    attractions::add_landmarks(&mut dresser, street);
    attractions::add_shops(&mut dresser);
    greenery::plant(&mut dresser);
    let mut dressed = dresser.park;
    if dressed.visitors.count == 0 {
        let walkways = dressed.grounds.iter().filter(|feature| feature.kind().is_walkway());
        let count = walkways.map(|walkway| walkway.area()).sum::<f64>() / AREA_PER_VISITOR;
        dressed.visitors = Visitors { count: count.min(MAX_VISITORS) as u32, seed: request.seed };
    }
    dressed.check_size()?;
    let dressed = without_clashes(park, dressed)?;
    let mut summary = describe_additions(park, &dressed);
    dresser.left_out.dedup();
    if !dresser.left_out.is_empty() {
        summary += &tr!(
            " There was no clear, level ground for: {objects}.",
            objects = dresser.left_out.join(", ")
        );
    }
    Ok(DressedPark { park: dressed, summary })
}

/// Takes out whatever was added and has a finding, such as a path that a bridge has lifted into the track.
fn without_clashes(original: &Park, mut dressed: Park) -> Result<Park, PathError> {
    let findings = Analysis::new(Arc::new(dressed.clone()))?.findings;
    let (mut props, mut features) = (Vec::new(), Vec::new());
    for finding in &findings {
        match finding.detail {
            FindingDetail::Scenery { prop, .. } => props.push(prop),
            FindingDetail::Headroom { feature, .. }
            | FindingDetail::SupportOnPath { feature, .. } => features.push(feature),
            _ => {}
        }
    }
    dressed.scenery = Arc::new(without(&dressed.scenery, &props, original.scenery.len()));
    dressed.grounds = Arc::new(without(&dressed.grounds, &features, original.grounds.len()));
    Ok(dressed)
}

/// `items` less those with these `indices`. The first `kept` stay in any case.
fn without<T: Clone>(items: &[T], indices: &[usize], kept: usize) -> Vec<T> {
    items
        .iter()
        .enumerate()
        .filter(|(index, _)| *index < kept || !indices.contains(index))
        .map(|(_, item)| item.clone())
        .collect()
}

/// Says what `dressed` has more than `original`.
fn describe_additions(original: &Park, dressed: &Park) -> String {
    if original == dressed {
        return tr!("Nothing was added, and `dress` does not change what is there.");
    }
    let added = &dressed.grounds[original.grounds.len()..];
    let metres: f64 = added
        .iter()
        .filter(|feature| matches!(feature.kind(), FeatureKind::Path | FeatureKind::Queue))
        .map(|path| path.length())
        .sum();
    tr!(
        "Added paths: {length}; other features: {features}; objects: {objects}; visitors: {visitors}.",
        length = Length(metres),
        features = added
            .iter()
            .filter(|feature| !matches!(feature.kind(), FeatureKind::Path | FeatureKind::Queue))
            .count(),
        objects = dressed.scenery.len() - original.scenery.len(),
        visitors = dressed.visitors.count - original.visitors.count
    )
}
