//! Where the map and the profile go on the sheet, and the scale of the map.

use glam::{DVec2, UVec2, Vec2, Vec3, Vec3Swizzles};

use crate::graphics::GraphicsProtocol;
use crate::render::{Camera, Canvas, Lens, Size};

/// The letters of room for the numbers at the left.
const LEFT_MARGIN: f32 = 5.0;
/// A sheet with fewer lines of text than this has no profile.
const MIN_LINES_FOR_PROFILE: f32 = 16.0;
/// The profile's share of the sheet's height.
const PROFILE_FRACTION: f32 = 0.22;
const MIN_PROFILE_LINES: f32 = 4.0;
/// The fraction of the map's shorter side that is left free at each edge, for labels.
const PADDING_FRACTION: f32 = 0.07;
/// The least metres across that a map shows.
const MIN_EXTENT: f64 = 30.0;
/// The camera is this many metres up, which is above any ride.
const EYE_HEIGHT: f32 = 5000.0;

/// How a plan will be shown, which decides how it is drawn.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Medium {
    #[default]
    Pixels,
    /// Block characters, with this many pixels in a cell.
    Blocks(UVec2),
    Braille,
}

impl Medium {
    pub fn new(graphics: GraphicsProtocol, cell_size: (u32, u32)) -> Self {
        match graphics {
            GraphicsProtocol::Blocks => Self::Blocks(cell_size.into()),
            GraphicsProtocol::Braille => Self::Braille,
            _ => Self::Pixels,
        }
    }

    pub(super) fn is_text(self) -> bool {
        self != Self::Pixels
    }
}

/// A rectangle of pixels.
#[derive(Clone, Copy, Debug)]
pub(super) struct Area {
    pub min: Vec2,
    pub max: Vec2,
}

impl Area {
    pub fn size(self) -> Vec2 {
        self.max - self.min
    }

    pub fn centre(self) -> Vec2 {
        self.min.midpoint(self.max)
    }

    pub fn contains(self, point: Vec2) -> bool {
        point.cmpge(self.min).all() && point.cmple(self.max).all()
    }

    pub fn widened(self, margin: Vec2) -> Self {
        Self { min: self.min - margin, max: self.max + margin }
    }

    /// The outline, with the first corner again at its end.
    pub fn outline(self) -> [Vec2; 5] {
        [self.min, self.min.with_x(self.max.x), self.max, self.max.with_x(self.min.x), self.min]
    }
}

#[derive(Clone, Copy)]
pub struct SheetLayout {
    pub(super) size: Size,
    pub(super) medium: Medium,
    /// The width and the height of a letter, in pixels.
    pub(super) letter: Vec2,
    pub(super) map: Area,
    pub(super) profile: Option<Area>,
}

/// From metres on the ground, or along and up a profile, to pixels.
#[derive(Clone, Copy)]
pub(super) struct Projection {
    /// The pixel of the origin.
    pub origin: DVec2,
    /// The pixels to a metre along each axis.
    pub scale: DVec2,
}

impl Projection {
    pub fn to_pixel(self, place: DVec2) -> Vec2 {
        (self.origin + place * self.scale).as_vec2()
    }

    pub fn to_metres(self, pixel: Vec2) -> DVec2 {
        (pixel.as_dvec2() - self.origin) / self.scale
    }
}

impl SheetLayout {
    /// `footer_lines` of text are left free at the bottom.
    pub fn new(size: Size, medium: Medium, footer_lines: u32) -> Self {
        let letter = match medium {
            Medium::Pixels => Canvas::letter_size(size.height),
            Medium::Blocks(cell) => cell,
            Medium::Braille => UVec2::new(2, 4),
        };
        let letter = letter.as_vec2();
        let Vec2 { x: columns, y: lines } = size.as_vec2() / letter;
        let lines = (lines - footer_lines as f32).max(lines / 2.0);
        // Letters drawn in pixels need some air, which a terminal's cells have in them.
        let air = if medium.is_text() { 0.0 } else { 0.5 };
        let area = |top: f32, bottom: f32| {
            let min = (Vec2::new(LEFT_MARGIN.min(columns / 4.0).floor() + 2.0 * air, top) * letter)
                .round();
            let max = (Vec2::new(columns - 2.0 * air, bottom) * letter).round();
            Area { min, max: max.max(min + 1.0) }
        };
        let profile_lines = (lines * PROFILE_FRACTION).max(MIN_PROFILE_LINES).round();
        let profile_bottom = lines - 1.0 - air;
        let profile_top = profile_bottom - profile_lines;
        let has_profile = lines >= MIN_LINES_FOR_PROFILE;
        let map_bottom = if has_profile { profile_top - 1.0 } else { lines - air };
        Self {
            size,
            medium,
            letter,
            map: area(1.0 + air, map_bottom),
            profile: has_profile.then(|| area(profile_top, profile_bottom)),
        }
    }

    /// The part of the map that the subject fills.
    fn framed_area(&self) -> Area {
        self.map.widened(Vec2::splat(-PADDING_FRACTION * self.map.size().min_element()))
    }

    /// The camera, for the whole sheet, that puts `subject` on the map.
    pub fn camera(&self, subject: &[Vec3], zoom: f64) -> Camera {
        let places = || subject.iter().map(|point| point.xz().as_dvec2());
        let min = places().reduce(DVec2::min).unwrap_or_default();
        let max = places().reduce(DVec2::max).unwrap_or_default();
        let area = self.framed_area();
        let extent = (max - min).max(DVec2::splat(MIN_EXTENT));
        let metres_per_pixel = (extent / area.size().as_dvec2()).max_element() / zoom;
        let offset = (self.size.as_vec2() / 2.0 - area.centre()).as_dvec2();
        let centre = (min.midpoint(max) + offset * metres_per_pixel).as_vec2();
        let height = metres_per_pixel as f32 * self.size.height as f32;
        Camera {
            eye: Vec3::new(centre.x, EYE_HEIGHT, centre.y),
            front: Vec3::NEG_Y,
            up: Vec3::NEG_Z,
            lens: Lens::Orthographic { height, depth: 2.0 * EYE_HEIGHT },
        }
    }

    /// Opposite corners of all the ground that can be added to `subject` without a change to its camera.
    pub fn room_round(&self, subject: &[Vec3]) -> [DVec2; 2] {
        let projection = self.projection(&self.camera(subject, 1.0));
        let Area { min, max } = self.framed_area();
        [min, max].map(|pixel| projection.to_metres(pixel))
    }

    pub(super) fn projection(&self, camera: &Camera) -> Projection {
        let scale = 1.0 / f64::from(camera.pixel_size_at(0.0, self.size));
        Projection {
            origin: self.size.as_vec2().as_dvec2() / 2.0 - camera.eye.xz().as_dvec2() * scale,
            scale: DVec2::splat(scale),
        }
    }
}
