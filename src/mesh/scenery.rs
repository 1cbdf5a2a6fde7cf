//! Scenery: a mesh for each kind of object and level of detail, and an instance for each prop.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use glam::{Vec3, Vec3Swizzles};

use super::cache::MeshCache;
use super::detail::{LevelOfDetail, MeshPurpose};

use super::object::{material_for_finish, object_mesh, parts_mesh};
use super::occlusion::Splat;
use super::scene::{Batch, Instance, Lamp, MovingScenery};
use super::smooth_normals::centroid;
use crate::assets::{Colour, Library, Object, Theme};
use crate::park::{Park, PerObject, Prop};
use crate::solid::MaterialKind;
use crate::structure::{Digest, digest};

/// Scenery that would have more triangles than this is drawn with less detail.
const MAX_TRIANGLES: usize = 10_000_000;
/// The finest pixel size for scenery, in metres.
const MIN_SCENERY_PIXEL_SIZE: f32 = 1.0 / 32.0;
/// The coarsest pixel size for scenery, in metres. Any coarser, and whole objects would vanish.
const MAX_SCENERY_PIXEL_SIZE: f32 = 2.0;
/// For all these pixel sizes, in metres, an object has the one mesh for `DISTANT_LEVEL`. So nothing changes its shape
/// while a camera circles a park.
const DISTANT_PIXEL_SIZES: Range<f32> = 0.15..3.0;
const DISTANT_LEVEL: f32 = 0.35;
/// The number of shapes of each kind of tree.
const TREE_VARIANTS: u64 = 3;
/// The fractions by which red, green and blue vary from tree to tree.
const TINT_VARIATION: Vec3 = Vec3::new(0.38, 0.14, 0.2);
/// The fraction of the sky's light that reaches an object's foot.
const OPENNESS_AT_FOOT: f32 = 0.62;
/// The height in metres at which an object gets all of the sky's light.
const FULL_OPENNESS_HEIGHT: f32 = 2.5;
/// An object lower than this, in metres, counts as paving and shades nothing.
const MAX_PAVING_HEIGHT: f32 = 0.4;
const LAMP_RANGE: f32 = 12.0;
/// An object that is lifted by fewer metres than this counts as on the ground.
const MAX_GROUNDED_LIFT: f64 = 1.0;

/// What all the props of one object share.
struct Prototype {
    name: String,
    /// Stands for the name and the appearance.
    key: Digest,
    object: Arc<Object>,
    bounds: [Vec3; 2],
    has_leaves: bool,
    /// The middle and the colour of each part that glows.
    glowing_parts: Vec<(Vec3, Colour)>,
}

struct PlacedProp {
    /// The prop's index in the park's scenery.
    index: usize,
    prototype: usize,
    variant: u8,
    instance: Instance,
    foot: Vec3,
    scale: f32,
    is_on_ground: bool,
}

/// Props with their objects looked up. A prop whose object is missing is not drawn.
pub(super) struct PlacedProps {
    prototypes: Vec<Prototype>,
    placed: Vec<PlacedProp>,
}

impl Prototype {
    fn new(prop: &Prop, object: Arc<Object>) -> Self {
        let glowing = object.loose_parts().iter().filter(|part| part.glows).flat_map(|part| {
            part.solids(4).into_iter().map(move |solid| (centroid(&solid), part.finish()))
        });
        let modelled = object.fixed_bodies().filter_map(|body| {
            let faces = Vec::from_iter(body.faces().filter(|(_, finish)| finish.glows));
            let middle = faces.iter().map(|(corners, _)| corners[0]).sum::<glam::DVec3>()
                / faces.len() as f64;
            Some((middle.as_vec3(), faces.first()?.1))
        });
        let glows = glowing
            .chain(modelled)
            .map(|(at, finish)| (at, Colour(finish.colour.unwrap_or([255; 3]))))
            .collect();
        let bounds = Some(object.bounds())
            .filter(|bounds| bounds.min.is_finite())
            .map(|bounds| [bounds.min.as_vec3(), bounds.max.as_vec3()]);
        let has_leaves =
            object.loose_parts().iter().any(|part| part.material == MaterialKind::Leaves);
        Self {
            name: prop.object.clone(),
            key: digest((&prop.object, prop.appearance.key())),
            bounds: bounds.unwrap_or_default(),
            has_leaves,
            glowing_parts: glows,
            object,
        }
    }

    fn batch(&self, theme: &Theme, detail: LevelOfDetail, variant: u8) -> Batch {
        let mut mesh = object_mesh(&self.object, theme, theme.concrete, detail, variant);
        for vertex in mesh.vertices.iter_mut().filter(|_| self.bounds[1].y > MAX_PAVING_HEIGHT) {
            let height_fraction =
                (vertex.position.y / FULL_OPENNESS_HEIGHT.min(self.bounds[1].y)).clamp(0.0, 1.0);
            vertex.openness = (f32::from(vertex.openness)
                * (OPENNESS_AT_FOOT + (1.0 - OPENNESS_AT_FOOT) * height_fraction))
                as u8;
        }
        Batch::single(&self.name, mesh)
    }
}

impl PlacedProp {
    /// The pixel size, in the object's own metres, that the prop is meshed for.
    fn level(
        &self,
        prototype: &Prototype,
        is_for_picture: bool,
        pixel_for: impl Fn([Vec3; 2]) -> f32,
    ) -> f32 {
        let reach = prototype.bounds[1].x * self.scale;
        let ideal_pixel = pixel_for([
            self.foot - reach.abs(),
            self.foot + (prototype.bounds[1] * self.scale).abs(),
        ]) / self.scale;
        if is_for_picture && DISTANT_PIXEL_SIZES.contains(&ideal_pixel) {
            return DISTANT_LEVEL;
        }
        // Only leaves gain from every level.
        let step: f32 = if prototype.has_leaves && is_for_picture { 2.0 } else { 4.0 };
        step.powf(ideal_pixel.log(step).round())
            .clamp(MIN_SCENERY_PIXEL_SIZE, MAX_SCENERY_PIXEL_SIZE)
    }
}

impl PlacedProps {
    pub fn new<'a>(
        park: &Park,
        props: impl IntoIterator<Item = &'a Prop>,
        library: &'a Library,
    ) -> Self {
        let mut prototypes = Vec::new();
        let mut prototype_indices = PerObject::new(library);
        let place_prop = |(index, prop): (usize, &'a Prop)| {
            let prototype = *prototype_indices.get(prop, |object| {
                prototypes.push(Prototype::new(prop, object));
                prototypes.len() - 1
            })?;
            let placement = prop.transform(park);
            let hash = digest(prop.at.map(f64::to_bits));
            let mut instance = Instance::new(placement);
            let [shape, hue, tone, ..] = hash.to_le_bytes();
            if prototypes[prototype].has_leaves {
                let [hue, tone] = [hue, tone].map(|byte| f32::from(byte) / 127.5 - 1.0);
                instance.tint = ((1.0 + TINT_VARIATION * Vec3::new(hue, hue * 0.4, -hue))
                    * (1.0 + TINT_VARIATION.y * tone))
                    .into();
            }
            let is_on_ground = prop.lift.abs() < MAX_GROUNDED_LIFT;
            if is_on_ground && park.terrain.is_none() {
                instance.floor = 0.0;
            }
            let variant = (u64::from(shape) % TREE_VARIANTS) as u8
                * u8::from(prototypes[prototype].has_leaves);
            Some(PlacedProp {
                index,
                prototype,
                variant,
                instance,
                foot: placement.translation.into(),
                scale: prop.scale as f32,
                is_on_ground,
            })
        };
        let placed = props.into_iter().enumerate().filter_map(place_prop).collect();
        Self { prototypes, placed }
    }

    /// The bottom and the top of each prop, and the corners of the bounding box of a wide one.
    pub fn outline(&self) -> impl Iterator<Item = Vec3> {
        const WIDE_PROP_RADIUS: f32 = 10.0;
        self.placed.iter().flat_map(|prop| {
            let [low, high] = self.prototypes[prop.prototype].bounds;
            let reach = low.abs().max(high.abs()) * prop.scale;
            let is_wide = reach.xz().length() > WIDE_PROP_RADIUS;
            let corners = (0..8).filter(move |_| is_wide).map(move |corner: u32| {
                prop.instance.placement().transform_point3(Vec3::select(
                    [1, 2, 4].map(|axis| corner & axis != 0).into(),
                    high,
                    low,
                ))
            });
            [prop.foot, prop.foot + Vec3::Y * reach.y].into_iter().chain(corners)
        })
    }

    pub fn lamps(&self) -> impl Iterator<Item = Lamp> {
        self.placed.iter().flat_map(|prop| {
            self.prototypes[prop.prototype].glowing_parts.iter().map(|&(at, colour)| Lamp {
                position: prop.instance.placement().transform_point3(at),
                range: LAMP_RANGE * prop.scale,
                colour,
                intensity: 2.0,
            })
        })
    }

    /// The shade that each prop leaves on the ground round it.
    pub fn splats(&self) -> impl Iterator<Item = Splat> {
        self.placed.iter().filter(|prop| prop.is_on_ground).filter_map(|prop| {
            let Prototype { bounds: [low, high], has_leaves, .. } =
                &self.prototypes[prop.prototype];
            let placement = prop.instance.placement();
            let size = (*high - *low) * prop.scale;
            let middle = placement.transform_point3(low.midpoint(*high)).xz();
            let along = placement.transform_vector3(Vec3::X).xz().normalize_or(glam::Vec2::X);
            (high.y > MAX_PAVING_HEIGHT).then(|| match has_leaves {
                true => Splat::round(middle, 0.0, size.xz().max_element() * 0.75, 0.7),
                // A thin object, such as a fence, lets the light through.
                false => Splat {
                    centre: middle,
                    axis: along,
                    half_size: size.xz() * 0.4,
                    blur: (size.y * 0.4).min(size.xz().min_element() * 2.0).min(3.5),
                    strength: (size.xz().min_element() * 0.5).min(0.65),
                },
            })
        })
    }

    /// The pieces that move, for a picture. The arguments are those of `batches`.
    pub fn moving_pieces(
        &self,
        (cache, key, theme): (&mut MeshCache, Digest, &Theme),
        purpose: &MeshPurpose,
        is_cut: impl Fn(usize) -> bool,
    ) -> Vec<MovingScenery> {
        let mut requests = Vec::new();
        for prop in self.placed.iter().filter(|prop| !is_cut(prop.index)) {
            let prototype = &self.prototypes[prop.prototype];
            for piece in 0..prototype.object.moving.len() {
                let detail = purpose.detail(
                    prop.level(prototype, true, |bounds| purpose.pixel_for(bounds))
                        .min(DISTANT_LEVEL),
                );
                requests.push((
                    digest((key, prototype.key, detail.cache_key(), "piece", piece)),
                    (prop, prototype, piece, detail),
                ));
            }
        }
        let batches = cache.get_or_build(&requests, |&(_, prototype, piece, detail)| {
            let material = material_for_finish(theme, theme.concrete);
            Batch::single(
                &prototype.name,
                parts_mesh(&prototype.object.moving[piece].parts, &material, detail, 0),
            )
        });
        let pieces = requests.iter().zip(batches);
        pieces
            .map(|(&(_, (prop, prototype, piece, _)), batch)| MovingScenery {
                object: prototype.object.clone(),
                piece,
                batch: batch.with_instances(vec![prop.instance]),
            })
            .collect()
    }

    /// The batches of the props, except those for which `is_cut` is true. `pixel_for` returns the
    /// pixel size for a bounding box, and `key` is the cache key of the theme and the library.
    pub fn batches(
        &self,
        (cache, key, theme): (&mut MeshCache, Digest, &Theme),
        purpose: &MeshPurpose,
        pixel_for: impl Fn([Vec3; 2]) -> f32,
        is_cut: impl Fn(usize) -> bool,
    ) -> Vec<Batch> {
        let mut groups: BTreeMap<(usize, u32, u8), Vec<Instance>> = BTreeMap::new();
        for prop in self.placed.iter().filter(|prop| !is_cut(prop.index)) {
            let prototype = &self.prototypes[prop.prototype];
            let is_for_picture = purpose.detail(0.0).is_for_picture;
            let level = prop.level(prototype, is_for_picture, &pixel_for);
            groups
                .entry((prop.prototype, level.to_bits(), prop.variant * u8::from(is_for_picture)))
                .or_default()
                .push(prop.instance);
        }
        let mut min_pixel = MIN_SCENERY_PIXEL_SIZE;
        loop {
            let request_for = |&(prototype, level, variant): &(usize, u32, u8)| {
                let prototype = &self.prototypes[prototype];
                let detail = purpose.detail(f32::from_bits(level).max(min_pixel));
                (
                    digest((key, prototype.key, detail.cache_key(), variant)),
                    (prototype, detail, variant),
                )
            };
            let meshes = cache.get_or_build(
                &Vec::from_iter(groups.keys().map(request_for)),
                |(prototype, detail, variant)| prototype.batch(theme, *detail, *variant),
            );
            let triangles: usize = meshes
                .iter()
                .zip(groups.values())
                .map(|(batch, copies)| batch.triangle_count() * copies.len())
                .sum();
            if triangles <= MAX_TRIANGLES || min_pixel >= MAX_SCENERY_PIXEL_SIZE {
                let place = |(mesh, ((_, level, _), instances)): (Batch, ((usize, u32, u8), _))| {
                    Batch { instances, is_simplified: f32::from_bits(level) < min_pixel, ..mesh }
                };
                return meshes.into_iter().zip(groups).map(place).collect();
            }
            min_pixel *= 2.0;
        }
    }
}
