//! Levels of detail. A level is named by its pixel size in metres, which doubles at each level.

use glam::Vec3;

use crate::park::Park;

/// The pixel size of the finest level of detail, in metres.
pub(super) const MIN_PIXEL_SIZE: f32 = 1.0 / 128.0;

/// A sphere round what a camera looks at.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Focus {
    pub centre: Vec3,
    pub radius: f32,
    /// About how many texels across the sphere a shadow map needs for sharp shadows.
    pub texels: f32,
}

impl Focus {
    /// The centre snaps to a grid whose spacing is this fraction of the radius.
    const SNAP_FRACTION: f32 = 0.4;
    /// Shadow casters are meshed for a pixel of this many texels.
    const CASTER_TEXELS: f32 = 2.5;

    /// Whether it is only a part of a park that is `diameter` metres across. It then gets a shadow map of its own.
    pub(super) fn is_part_of(&self, diameter: f32) -> bool {
        const MAX_FRACTION: f32 = 0.2;
        self.radius < MAX_FRACTION * diameter
    }

    pub(super) fn snapped(self) -> Self {
        let step = self.radius * Self::SNAP_FRACTION;
        Self { centre: (self.centre / step).round() * step, ..self }
    }

    pub(super) fn caster_pixel(&self) -> f32 {
        snap_pixel_size(2.0 * self.radius / self.texels * Self::CASTER_TEXELS)
    }
}

/// The parts of a camera that decide the level of detail.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Viewer {
    pub eye: Vec3,
    /// The size of a pixel at the eye, in metres, and its growth for each metre of distance.
    pub pixel: [f32; 2],
    pub focus: Focus,
}

/// What meshes are made for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum MeshPurpose {
    Picture(Viewer),
    /// An exported model: closed solids, one batch to a coaster. Holds the pixel size in metres.
    Model(f32),
    /// A 3D print: an exported model without the trim, which would only slow a union down. Holds
    /// the pixel size in metres.
    Print(f32),
}

/// Rounds a pixel size to the nearest level of detail.
pub(super) fn snap_pixel_size(pixel: f32) -> f32 {
    pixel.max(MIN_PIXEL_SIZE).log2().round().exp2()
}

impl Viewer {
    pub(super) fn pixel_at(&self, distance: f32) -> f32 {
        self.pixel[0] + self.pixel[1] * distance
    }
}

/// The detail of one mesh.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LevelOfDetail {
    /// The size of a pixel, in metres. Anything much smaller is left out.
    pub pixel: f32,
    pub is_for_picture: bool,
    pub has_trim: bool,
}

impl LevelOfDetail {
    /// Whether to add trim that is about `metres` across.
    pub fn shows_trim(self, metres: f32) -> bool {
        self.has_trim && metres >= self.pixel
    }

    /// How far to sink something that stands on the ground: `metres`, or 0 on the level ground of a
    /// picture, which hides nothing below it.
    pub(super) fn embedment_depth(self, park: &Park, metres: f32) -> f32 {
        if park.terrain.is_none() && self.is_for_picture { 0.0 } else { metres }
    }

    pub(super) fn cache_key(self) -> (u32, bool, bool) {
        (self.pixel.to_bits(), self.is_for_picture, self.has_trim)
    }
}

impl MeshPurpose {
    pub fn detail(&self, pixel: f32) -> LevelOfDetail {
        LevelOfDetail {
            pixel,
            is_for_picture: matches!(self, Self::Picture(_)),
            has_trim: !matches!(self, Self::Print(_)),
        }
    }

    /// The pixel size for an object whose own would be `pixel`. In a view of a whole park, `diameter` metres across,
    /// all but the nearest objects share that of its middle, so that none changes while the camera circles.
    pub(super) fn steadied(&self, pixel: f32, diameter: f32) -> f32 {
        const MAX_COARSENING: f32 = 4.0;
        let Self::Picture(viewer) = self else { return pixel };
        let shared = snap_pixel_size(viewer.pixel_at(viewer.focus.centre.distance(viewer.eye)));
        if !viewer.focus.is_part_of(diameter) && shared <= pixel * MAX_COARSENING {
            shared
        } else {
            pixel
        }
    }

    /// The pixel size, in metres, at which to mesh whatever is in a bounding box.
    pub(super) fn pixel_for(&self, [low, high]: [Vec3; 2]) -> f32 {
        match self {
            Self::Picture(viewer) => {
                snap_pixel_size(viewer.pixel_at(viewer.eye.clamp(low, high).distance(viewer.eye)))
            }
            Self::Model(pixel) | Self::Print(pixel) => pixel.max(MIN_PIXEL_SIZE),
        }
    }
}
