//! The document: a design as plain data, with the segments that its rows were built to.

mod assets;
mod built;
mod closure;
mod coaster;
mod controls;
mod duel;
mod envelope;
mod error;
mod grounds;
mod heat;
mod history;
mod keyframes;
mod map_frame;
mod obstacles;
mod overlay;
mod pin;
mod prop;
mod prop_objects;
mod prop_placement;
mod request;
mod row;
mod seat_pitch;
mod settings;
mod shot;
mod site;
mod stored_shape;
mod terrain;
mod train;
mod underlay;
mod user_assets;
mod visibility;

pub use assets::ParkAsset;
pub use built::{BuildWarning, Built};
pub use closure::{Closure, ClosurePlan, FinalBrakes, Route, RouteElement};
pub use coaster::Coaster;
pub use controls::{ControlPoint, Controls, ElementSpec, Goal, Goals};
pub use duel::Duel;
pub use envelope::Envelope;
pub use error::{ControlsError, LabelError, NoSuchCoaster, OutlineError};
pub use grounds::{
    BRIDGE_CLEARANCE, Feature, FeatureError, FeatureKind, FeatureOptions, FeatureShape,
    GroundsPlan, Nearness, Surface, Visitors, WalkPoint,
};
pub use heat::HeatQuantity;
pub use history::History;
pub use keyframes::{Easing, Keyframe, Keyframes};
pub use map_frame::MapFrame;
pub use obstacles::Obstacles;
pub use overlay::Overlay;
pub use pin::Pin;
pub use prop::Prop;
pub use prop_objects::PerObject;
pub use request::RideRequest;
pub use row::{Element, Row, RowContent, RowId};
pub use settings::{Operation, Settings, Start};
pub use shot::{Shot, View};
pub use site::{Intrusion, KeepOut, Site, SiteRule};
pub use stored_shape::{StoredElement, StoredShape};
pub(crate) use terrain::grid_points;
pub use terrain::{Brush, Stroke, Terrain};
pub use train::{Conditions, Train};
pub use underlay::Underlay;
pub use user_assets::{
    complete_library, library_with, missing_assets, refreshed_library, shadowed_assets_warning,
    theme_for,
};
pub use visibility::{Owner, PartKind, Visibility, VisibilityError};

use std::collections::BTreeSet;
use std::sync::Arc;

use glam::{DVec2, DVec3, Vec3Swizzles};

use crate::assets::{Library, Style, Vehicle};
use crate::files::ron_text::Origin;
use crate::limits::{LimitExceeded, SizeLimit};
use crate::track::{CentreLine, PathError};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Park {
    pub name: String,
    pub coasters: Vec<Coaster>,
    /// The name of a theme.
    pub theme: Option<String>,
    /// The terrain is large and seldom changes, so copies of a park share it.
    pub terrain: Option<Arc<Terrain>>,
    /// The scenery is large and seldom changes, so copies of a park share it.
    pub scenery: Arc<Vec<Prop>>,
    /// The paths, areas, woods, hedges and water, which copies of a park share too.
    pub grounds: Arc<Vec<Feature>>,
    pub visitors: Visitors,
    pub site: Site,
    pub map: Option<MapFrame>,
    pub underlay: Option<Arc<Underlay>>,
    pub shots: Vec<Shot>,
    /// A copy of each theme, style, vehicle and object that the park uses and that is not shipped.
    pub library: Library,
    pub origin: Origin,
}

/// Counts the segments of `rows`, including the parts that custom elements are made of.
fn stored_segment_count(rows: &[Row]) -> usize {
    let parts = |row: &Row| row.element().map_or(0, |element| stored_segment_count(&element.parts));
    let own = |row: &Row| row.segments().len().max(row.stored_segments().len()).max(1);
    rows.iter().map(|row| own(row) + parts(row)).sum()
}

impl Park {
    pub fn paths(&self) -> Result<Vec<CentreLine>, PathError> {
        self.coasters.iter().map(Coaster::path).collect()
    }

    /// Checks the size limits. Every park that is read, edited or written must pass, so that
    /// whatever was saved can be opened.
    pub fn check_size(&self) -> Result<(), LimitExceeded> {
        SizeLimit::Coasters.check(self.coasters.len())?;
        SizeLimit::Segments
            .check(self.coasters.iter().map(|coaster| stored_segment_count(&coaster.rows)).sum())?;
        let length =
            |coaster: &Coaster| coaster.segments().map(|segment| segment.length).sum::<f64>();
        SizeLimit::TrackKilometres.check_metres(self.coasters.iter().map(length).sum())?;
        let train_distance =
            |coaster: &Coaster| length(coaster) * coaster.settings.train_count() as f64;
        SizeLimit::TrainKilometres.check_metres(self.coasters.iter().map(train_distance).sum())?;
        self.library.check_step_work()?;
        SizeLimit::Objects.check(self.scenery.len())?;
        let changed = self.scenery.iter().filter(|prop| !prop.appearance.is_plain());
        SizeLimit::Appearances.check(
            BTreeSet::from_iter(changed.map(|prop| (&prop.object, prop.appearance.key()))).len(),
        )?;
        SizeLimit::SiteCorners
            .check(self.site.outlines().map(|outline| outline.corners().len()).sum())?;
        grounds::check_grounds_size(&self.grounds)?;
        SizeLimit::Assets.check(self.library.len())?;
        SizeLimit::Shots.check(self.shots.len())
    }

    pub fn style(&self, coaster: usize) -> Arc<Style> {
        self.library.find_or_default(self.coasters[coaster].settings.style.as_deref())
    }

    pub fn vehicle(&self, coaster: usize) -> Arc<Vehicle> {
        self.library.find_or_default(self.coasters[coaster].settings.vehicle.as_deref())
    }

    /// The vehicle to draw. If none is named and the riders hang under the rails, it is the
    /// inverted one.
    pub fn vehicle_to_draw(&self, coaster: usize) -> Arc<Vehicle> {
        let settings = &self.coasters[coaster].settings;
        self.library.find_or_default(
            settings
                .vehicle
                .as_deref()
                .or(settings.train.hangs_below_track().then_some("inverted")),
        )
    }

    /// Updates each train's `VehicleLimits`. Call it whenever the library has changed.
    pub fn sync_vehicle_limits(&mut self) {
        for index in 0..self.coasters.len() {
            self.coasters[index].settings.train.vehicle_limits =
                train::VehicleLimits::from_vehicle(&self.vehicle(index));
        }
    }

    pub fn envelope(&self, coaster: usize) -> Envelope {
        Envelope::new(
            &self.coasters[coaster].settings,
            &self.style(coaster),
            &self.vehicle(coaster),
        )
    }

    /// The height of the land at an x and z, under any water.
    pub fn land_height(&self, place: DVec2) -> f64 {
        self.terrain.as_ref().map_or(0.0, |terrain| terrain.height(place))
    }

    /// The height of the land or the water, below or above a point.
    pub fn ground_height(&self, point: DVec3) -> f64 {
        self.terrain.as_ref().map_or(0.0, |terrain| {
            terrain.height(point.xz()).max(terrain.water.unwrap_or(f64::MIN))
        })
    }

    /// Measures a point against each rule of the site.
    pub fn site_intrusions(&self, point: DVec3) -> impl Iterator<Item = Intrusion> {
        self.site.intrusions(point, self.land_height(point.xz()))
    }

    /// The index of the coaster with this number or name.
    pub fn find_coaster(&self, name: &str) -> Result<usize, NoSuchCoaster> {
        let titles: Vec<String> =
            (0..self.coasters.len()).map(|index| self.coaster_title(index)).collect();
        let numbered = name
            .parse::<usize>()
            .ok()
            .filter(|number| (1..=titles.len()).contains(number))
            .map(|number| number - 1);
        let found =
            numbered.or_else(|| titles.iter().position(|title| title.eq_ignore_ascii_case(name)));
        found.ok_or_else(|| NoSuchCoaster { name: name.to_owned(), titles })
    }

    /// Returns a copy with `coaster` at `index`. An index one past the last appends it.
    pub fn with_coaster(&self, index: usize, coaster: Coaster) -> Self {
        let mut park = self.clone();
        park.coasters.splice(index..self.coasters.len().min(index + 1), [coaster]);
        park
    }

    /// The park that one coaster is built in: the ground, the site and the library, and no other coaster.
    pub fn with_only(&self, coaster: Coaster) -> Self {
        Self {
            coasters: vec![coaster],
            terrain: self.terrain.clone(),
            site: self.site.clone(),
            library: self.library.clone(),
            ..Self::default()
        }
    }

    /// The park that a coaster's rows are built in: that of `with_only`, with the coaster's settings and none of its rows.
    pub fn before_any_row_of(&self, coaster: &Coaster) -> Self {
        self.with_only(Coaster { settings: coaster.settings.clone(), rows: Vec::new() })
    }

    /// A coaster's name, or its number if it has none.
    pub fn coaster_title(&self, coaster: usize) -> String {
        match self.coasters[coaster].settings.name.as_str() {
            "" => format!("Coaster {}", coaster + 1),
            name => name.to_owned(),
        }
    }
}
