//! What the templates are put together with.

use std::f32::consts::{FRAC_PI_2, TAU};
use std::sync::Arc;

use glam::{Affine3A, Vec2, Vec3};

use super::palette::{BULBS, Coating, Palette, WHITE};
use crate::assets::lettering::sign_texture;
use crate::assets::object::{MovingParts, Object};
use crate::assets::painted_face::{Coat, PaintedFace};
use crate::assets::part::Part;
use crate::assets::template::{BuildingStyle, Template};
use crate::assets::texture::Texture;
use crate::solid::Primitive;

/// The metres that a building goes into the ground, so that it does not float on a slope.
pub(super) const FOUNDATION_DEPTH: f32 = 1.5;

/// `count` angles round a circle, in radians.
pub(super) fn angles(count: usize) -> impl Iterator<Item = f32> + Clone {
    (0..count).map(move |index| TAU * index as f32 / count as f32)
}

/// The middles of the equal bays, about `spacing` wide, into which a `length` centred on 0 is divided.
pub(super) fn bays(length: f32, spacing: f32) -> impl ExactSizeIterator<Item = f32> {
    let count = (length / spacing).round().max(1.0);
    (0..count as usize).map(move |index| length * ((index as f32 + 0.5) / count - 0.5))
}

pub(super) struct Kit {
    pub palette: Palette,
    pub style: BuildingStyle,
    /// Where whatever is added next goes.
    frame: Affine3A,
    parts: Vec<Part>,
    faces: Vec<PaintedFace>,
    textures: Vec<Arc<Texture>>,
    moving: Vec<MovingParts>,
    swept: Vec<Part>,
}

impl Kit {
    pub fn new(palette: Palette, style: BuildingStyle) -> Self {
        Self {
            palette,
            style,
            frame: Affine3A::IDENTITY,
            parts: Vec::new(),
            faces: Vec::new(),
            textures: Vec::new(),
            moving: Vec::new(),
            swept: Vec::new(),
        }
    }

    pub fn into_object(self, template: Template) -> Object {
        Object::new(self.parts).with_faces(self.faces, self.textures).built_from(
            template,
            self.moving,
            self.swept,
        )
    }

    /// Adds whatever `build` adds, moved by `frame`.
    pub fn within(&mut self, frame: Affine3A, build: impl FnOnce(&mut Self)) {
        let outer = self.frame;
        self.frame = outer * frame;
        build(self);
        self.frame = outer;
    }

    pub fn at(&mut self, place: [f32; 3], build: impl FnOnce(&mut Self)) {
        self.within(Affine3A::from_translation(place.into()), build);
    }

    /// Calls `build` for each wall of a box, the front first, with the wall's number and length. The wall is then at
    /// z = 0, and faces +z.
    pub fn on_each_wall(&mut self, size: Vec3, build: impl Fn(&mut Self, usize, f32)) {
        for wall in 0..4 {
            let (length, depth) = if wall % 2 == 0 { (size.x, size.z) } else { (size.z, size.x) };
            let frame = Affine3A::from_rotation_y(FRAC_PI_2 * wall as f32)
                * Affine3A::from_translation(Vec3::Z * depth / 2.0);
            self.within(frame, |kit| build(kit, wall, length));
        }
    }

    pub fn add(
        &mut self,
        shape: Primitive,
        (colour, material): Coating,
        at: [f32; 3],
    ) -> &mut Part {
        let placement = self.frame * Affine3A::from_translation(at.into());
        self.parts.push_mut(Part::new(shape, colour, material).moved(placement))
    }

    /// A box of this `size`, which stands on `foot`.
    pub fn block(&mut self, coating: Coating, foot: [f32; 3], [x, y, z]: [f32; 3]) {
        self.add(Primitive::Box(x, y, z), coating, foot);
    }

    pub fn bar(&mut self, coating: Coating, radius: f32, ends: [Vec3; 2]) {
        self.add(Primitive::Tube(radius, ends.map(Vec3::into).into()), coating, [0.0; 3]);
    }

    /// A prism along x, centred on `middle`, whose `outline` is in z and y.
    pub fn prism(&mut self, coating: Coating, outline: &[[f32; 2]], length: f32, middle: [f32; 3]) {
        let frame =
            Affine3A::from_translation(middle.into()) * Affine3A::from_rotation_y(-FRAC_PI_2);
        self.within(frame, |kit| {
            kit.add(Primitive::Extrude(outline.into(), length), coating, [0.0; 3]);
        });
    }

    /// A cone with stripes. It is two pyramids that are turned against each other, so that each shows in turn.
    pub fn striped_cone(
        &mut self,
        coatings: [Coating; 2],
        stripes: u8,
        [radius, height]: [f32; 2],
        foot: [f32; 3],
    ) {
        for (turn, coating) in [0.0, TAU / f32::from(stripes)].into_iter().zip(coatings) {
            self.within(
                Affine3A::from_translation(foot.into()) * Affine3A::from_rotation_y(turn),
                |kit| {
                    kit.add(Primitive::Cone(radius, height), coating, [0.0; 3]).sides =
                        Some(stripes / 2);
                },
            );
        }
    }

    /// A striped awning that slopes down from a wall at z = 0.
    pub fn awning(&mut self, width: f32, height: f32, reach: f32) {
        const STRIPE_WIDTH: f32 = 0.7;
        let drop = reach * 0.4;
        let outline = |grown: f32| {
            [
                [0.0, -0.05],
                [reach - 0.05, -drop - 0.05],
                [reach - 0.05, -drop - 0.25],
                [reach + grown, -drop - 0.25],
                [reach + grown, grown - drop],
                [0.0, grown],
            ]
        };
        self.prism(self.palette.accent, &outline(0.0), width, [0.0, height, 0.0]);
        for x in bays(width, 2.0 * STRIPE_WIDTH) {
            self.prism(WHITE, &outline(0.03), STRIPE_WIDTH * 0.9, [x, height, 0.0]);
        }
    }

    /// A small lamp that lights what is round it.
    pub fn lamp(&mut self, at: [f32; 3]) {
        self.add(Primitive::Box(0.22, 0.3, 0.22), BULBS, at).glows = true;
    }

    pub fn flag(&mut self, [x, y, z]: [f32; 3]) {
        self.bar(WHITE, 0.04, [Vec3::new(x, y - 0.3, z), Vec3::new(x, y + 1.7, z)]);
        self.add(
            Primitive::Extrude(vec![[0.0, 1.0], [1.4, 1.35], [0.0, 1.7]], 0.04),
            self.palette.accent,
            [x, y, z],
        );
    }

    /// A framed board, centred on `middle`, with `text` on its front and its back.
    pub fn signboard(&mut self, text: &str, middle: [f32; 3], [width, height]: [f32; 2]) {
        const THICKNESS: f32 = 0.16;
        /// The metres between the lettered face and the board, so that the two do not flicker.
        const FACE_GAP: f32 = 0.03;
        let Palette { accent, trim, .. } = self.palette;
        let (board, frame) = if self.style == BuildingStyle::Future {
            (trim.0, super::palette::neon(accent))
        } else {
            (accent.0, trim)
        };
        let border = (height * 0.09).min(0.2);
        let [x, y, z] = middle;
        self.block(frame, [x, y - height / 2.0, z], [width, height, THICKNESS]);
        let size = Vec2::new(width, height) - 2.0 * border;
        let texture = Some(self.textures.len());
        self.textures.push(Arc::new(sign_texture(text, size.x / size.y, board)));
        for side in [1.0, -1.0] {
            let corner = |uv: Vec2| {
                let offset = ((uv - 0.5) * size * Vec2::new(side, -1.0))
                    .extend(side * (THICKNESS / 2.0 + FACE_GAP));
                self.frame.transform_point3(Vec3::from(middle) + offset).as_dvec3()
            };
            let halves = [[Vec2::ZERO, Vec2::Y, Vec2::ONE], [Vec2::ZERO, Vec2::ONE, Vec2::X]];
            let faces =
                halves.map(|uvs| (uvs.map(corner), Coat { texture, uvs, ..Coat::default() }));
            self.faces.extend(faces);
        }
    }

    /// Adds what `build` adds as one rigid piece, with a copy at each of the `placements` for a time in seconds.
    pub fn moving(
        &mut self,
        build: impl FnOnce(&mut Self),
        placements: impl Fn(f64) -> Vec<Affine3A> + Send + Sync + 'static,
    ) {
        let mut piece = Self::new(self.palette, self.style);
        build(&mut piece);
        self.moving.push(MovingParts { parts: piece.parts, placements: Box::new(placements) });
    }

    /// Claims the room that moving parts pass through, which track must keep out of.
    pub fn sweeps(&mut self, build: impl FnOnce(&mut Self)) {
        let mut room = Self::new(self.palette, self.style);
        build(&mut room);
        self.swept.extend(room.parts);
    }
}
