//! One of the simple, coloured solids that an object or a car can be put together from.

use glam::{Affine3A, EulerRot, Quat, Vec3};
use serde::{Deserialize, Serialize};

use super::colour::Colour;
use crate::files::ron_text::{self, PathStep};
use crate::files::{FileError, Source};
use crate::i18n::tr;
use crate::limits::SizeLimit;
use crate::solid::{Finish, MaterialKind, Polyhedron, Primitive};

/// How far an object may reach from its origin, in metres.
pub const MAX_OBJECT_RADIUS: f32 = 500.0;
/// The number of sides of a round part at full detail.
pub(super) const MAX_ROUND_SIDES: usize = 16;

#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Part {
    pub shape: Primitive,
    /// If `None`, the part takes the colour of what it belongs to, as a car's body does.
    #[serde(skip_serializing_if = "is_default")]
    pub colour: Option<Colour>,
    /// The position of the part's origin. Each of `copies` is an offset from it.
    #[serde(default, skip_serializing_if = "is_default")]
    at: [f32; 3],
    #[serde(default, skip_serializing_if = "is_default")]
    copies: Vec<[f32; 3]>,
    /// The part's rotation, in degrees about x, then z, then y.
    #[serde(default, skip_serializing_if = "is_default")]
    turn: [f32; 3],
    #[serde(skip_serializing_if = "is_default")]
    stretch: Option<[f32; 3]>,
    /// A fixed number of flat sides, for what is not meant to look round.
    #[serde(skip_serializing_if = "is_default")]
    pub sides: Option<u8>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub glows: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub material: MaterialKind,
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

impl Part {
    pub fn new(shape: Primitive, colour: Colour, material: MaterialKind) -> Self {
        Self {
            shape,
            colour: Some(colour),
            at: [0.0; 3],
            copies: Vec::new(),
            turn: [0.0; 3],
            stretch: None,
            sides: None,
            glows: false,
            material,
        }
    }

    /// The part after a rigid `motion`.
    pub(super) fn moved(&self, motion: Affine3A) -> Self {
        let (y, z, x) =
            (Quat::from_mat3a(&motion.matrix3) * self.rotation()).to_euler(EulerRot::YZX);
        Self {
            at: motion.transform_point3(self.at.into()).into(),
            copies: self
                .copies
                .iter()
                .map(|offset| motion.transform_vector3((*offset).into()).into())
                .collect(),
            turn: [x, y, z].map(f32::to_degrees),
            ..self.clone()
        }
    }

    fn rotation(&self) -> Quat {
        let [x, y, z] = self.turn.map(f32::to_radians);
        Quat::from_euler(EulerRot::YZX, y, z, x)
    }

    fn sides_or(&self, default: usize) -> usize {
        self.sides.map_or(default, usize::from).max(3)
    }

    /// Returns each copy's triangles as a closed solid. A round part has `sides` sides, unless it
    /// fixes its own number.
    pub fn solids(&self, sides: usize) -> Vec<Vec<[Vec3; 3]>> {
        let shape = Affine3A::from_scale_rotation_translation(
            self.stretch.map_or(Vec3::ONE, Vec3::from),
            self.rotation(),
            self.at.into(),
        );
        let triangles = self.shape.triangles(self.sides_or(sides));
        let copy = |offset: &[f32; 3]| {
            triangles
                .iter()
                .map(|corners| {
                    corners.map(|corner| shape.transform_point3(corner) + Vec3::from(*offset))
                })
                .collect()
        };
        if self.copies.is_empty() {
            vec![copy(&[0.0; 3])]
        } else {
            self.copies.iter().map(copy).collect()
        }
    }

    pub fn finish(&self) -> Finish {
        Finish {
            colour: self.colour.map(|colour| colour.0),
            glows: self.glows,
            material: self.material,
        }
    }

    pub(super) fn bodies(&self) -> impl Iterator<Item = Polyhedron> {
        self.solids(MAX_ROUND_SIDES)
            .into_iter()
            .map(|solid| Polyhedron::from_triangles(&solid, self.finish()))
    }

    /// Validates the `parts` in a file's `field`: their triangle count, volumes and reach.
    pub(super) fn validate_all(
        parts: &[Self],
        source: &Source,
        field: &'static str,
    ) -> Result<(), FileError> {
        let mut count = 0_usize;
        for (index, part) in parts.iter().enumerate() {
            let fail = |cause: String| {
                Err(ron_text::error_at(
                    source,
                    &[PathStep::Field(field), PathStep::Item(index)],
                    cause,
                ))
            };
            let per_copy = part.shape.max_triangles(part.sides_or(MAX_ROUND_SIDES));
            count = count.saturating_add(per_copy.max(1).saturating_mul(part.copies.len().max(1)));
            if let Err(exceeded) = SizeLimit::ObjectTriangles.check(count) {
                return fail(exceeded.to_string());
            }
            for solid in part.solids(MAX_ROUND_SIDES) {
                let volume: f32 = solid
                    .iter()
                    .map(|[a, b, c]| (*a - solid[0][0]).dot((*b - *a).cross(*c - *a)))
                    .sum();
                if !(volume > 0.0
                    && solid
                        .as_flattened()
                        .iter()
                        .all(|corner| corner.length() < MAX_OBJECT_RADIUS))
                {
                    return fail(tr!(
                        "this part encloses nothing, or lies over 500 m away; sizes must be above 0, and a profile runs from the bottom up"
                    ));
                }
            }
        }
        Ok(())
    }
}
