//! The themes, styles and objects that a park names.

use std::collections::BTreeSet;

use super::{FeatureKind, Park};
use crate::assets::{Asset, Object, Style, Theme, Vehicle};

/// A kind of asset that a park refers to by name.
pub trait ParkAsset: Asset {
    fn names_in(park: &Park) -> BTreeSet<&str>;
}

impl ParkAsset for Theme {
    fn names_in(park: &Park) -> BTreeSet<&str> {
        let shot_themes = park.shots.iter().filter_map(|shot| shot.theme.as_deref());
        park.theme.as_deref().into_iter().chain(shot_themes).collect()
    }
}

impl ParkAsset for Style {
    fn names_in(park: &Park) -> BTreeSet<&str> {
        park.coasters.iter().filter_map(|coaster| coaster.settings.style.as_deref()).collect()
    }
}

impl ParkAsset for Vehicle {
    fn names_in(park: &Park) -> BTreeSet<&str> {
        park.coasters.iter().filter_map(|coaster| coaster.settings.vehicle.as_deref()).collect()
    }
}

/// An object that was modelled or imported is kept even while it is not placed anywhere.
impl ParkAsset for Object {
    fn names_in(park: &Park) -> BTreeSet<&str> {
        let is_modelled = |name: &&str| {
            park.library
                .find::<Self>(name)
                .is_ok_and(|object| object.fixed_bodies().next().is_some())
        };
        let cars = park.coasters.iter().filter_map(|coaster| coaster.settings.car.as_deref());
        let placed = park.scenery.iter().map(|prop| prop.object.as_str());
        let woods = park.grounds.iter().filter(|feature| feature.kind() == FeatureKind::Wood);
        let trees = woods.flat_map(|wood| &wood.options().trees).map(String::as_str);
        placed
            .chain(trees)
            .chain(cars)
            .chain(park.library.copy_names::<Self>().filter(is_modelled))
            .collect()
    }
}
