//! Where on a map the park lies, so that a site, a photo and a plot from different files line up.

use glam::DVec2;

use crate::track::{Limit, ValidationError};

/// North is -z and east is +x.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct MapFrame {
    /// The EPSG code of the map's coordinate system, if it is known.
    pub epsg: Option<u16>,
    /// The easting and northing, or the longitude and latitude, at x = 0 and z = 0.
    pub origin: DVec2,
    /// The metres in a unit of each.
    pub scale: DVec2,
}

impl MapFrame {
    pub fn validate(&self) -> Result<(), ValidationError> {
        let origin =
            self.origin.to_array().map(|value| (Limit::new("coordinates", -1e9, 1e9), value));
        let scale = self.scale.to_array().map(|value| (Limit::new("scale", 0.001, 1e6), value));
        Limit::check_all(origin.into_iter().chain(scale))
    }

    fn signed_scale(self) -> DVec2 {
        self.scale.with_y(-self.scale.y)
    }

    /// The frame, moved so that the point with these `coordinates` is at `place`.
    pub fn with_point_at(self, coordinates: DVec2, place: DVec2) -> Self {
        Self { origin: coordinates - place / self.signed_scale(), ..self }
    }

    pub fn place_of(self, coordinates: DVec2) -> DVec2 {
        (coordinates - self.origin) * self.signed_scale()
    }

    pub fn coordinates_of(self, place: DVec2) -> DVec2 {
        self.origin + place / self.signed_scale()
    }
}
