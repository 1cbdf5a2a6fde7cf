//! Putting one scene together, at the detail that each part of it needs.

use std::sync::Arc;

use glam::{Vec3, Vec3Swizzles};
use rayon::prelude::*;

use super::cache::MeshCache;
use super::detail::{LevelOfDetail, MeshPurpose, snap_pixel_size};
use super::fittings::FittingsMesher;
use super::ground::{Surroundings, TerrainPatch, lay_underlay, sea_batch};
use super::grounds::{FeatureMesher, FeaturePart};
use super::layout::Layout;
use super::object::material_for_finish;
use super::pointer::ring_batch;
use super::scene::{Batch, Highlight, Instance, Layer, MovingBatch, Scene, ShadowCasters};
use super::scene_inputs::{Pointer, SceneInputs};
use super::scenery::PlacedProps;
use super::supports::add_supports;
use super::track::SpanMesher;
use super::triangles::Mesh;
use super::tunnel::{clipped_by_bores, cut_prop, darken, lining_batch, ring_stride};
use crate::assets::Style;
use crate::park::{Coaster, FeatureKind, Owner, PartKind};
use crate::structure::{Digest, Span, bore_digest, digest, digest_of_numbers, prop_digest};
use crate::track::{Bounds, CarrierTrack, CentreLine, MovingTrack, SegmentKind, overlap};

/// All detail is made coarser until the track is no longer than this, in pixels. That keeps the
/// mesh of the longest park within what a device can hold.
const MAX_PIXELS_OF_TRACK: f32 = 200_000.0;
/// The total length of the platforms of a large park, in metres.
const USUAL_PLATFORM_LENGTH: f64 = 300.0;
/// Each metre of platform beyond `USUAL_PLATFORM_LENGTH` counts as this many metres of track.
const EXTRA_PLATFORM_WEIGHT: f64 = 30.0;
/// Once a pixel is this many metres, supports would only be a fog round the track.
const MAX_SUPPORTS_PIXEL_SIZE: f32 = 1.9;
/// Once a pixel is this many metres, track inside a tunnel's mouth is too small to be worth
/// darkening.
const MAX_DARKNESS_PIXEL_SIZE: f32 = 0.9;
/// The finest pixel size for paths and other features, in metres. Nothing on them gains from less.
const MIN_FEATURE_PIXEL_SIZE: f32 = 1.0 / 16.0;
/// Terrain with a path or an area on it is meshed for pixels of this many metres, so that it does not bury them.
const COVERED_TERRAIN_PIXEL_SIZE: f32 = 0.01;

/// Shadow casters within this many radii of the focus's centre get more detail.
const NEAR_CASTER_RADII: f32 = 1.6;
/// The shadows of the whole park have at most this many times the focus's texels.
const FAR_TEXELS_FACTOR: f32 = 2.0;
/// The most texels across the shadows of the whole park.
const MAX_FAR_TEXELS: f32 = 4096.0;

/// Gathers one scene's meshes from the cache, and makes those that are missing.
pub(super) struct SceneAssembler<'a> {
    pub scene_inputs: SceneInputs<'a>,
    pub layout: &'a Layout,
    /// The part of every cache key that changes with the theme and the library.
    pub assets_key: Digest,
    pub layout_version: u64,
    pub meshes: &'a mut MeshCache,
}

fn corners(bounds: Bounds) -> [Vec3; 2] {
    [bounds.min.as_vec3(), bounds.max.as_vec3()]
}

fn merge_batches(name: &str, parts: &[Batch]) -> Batch {
    let mut mesh = Mesh::default();
    parts.iter().for_each(|part| mesh.append(&part.mesh));
    Batch::single(name, mesh)
}

fn highlights_on<'a>(highlights: &'a [Highlight], span: &Span) -> Vec<&'a Highlight> {
    highlights
        .iter()
        .filter(|mark| {
            mark.coaster == span.coaster && overlap(&mark.stretch, &span.stretch).is_some()
        })
        .collect()
}

/// The part of a span's cache key that stands for its `highlights`.
fn highlights_key(highlights: &[&Highlight], span: &Span) -> Digest {
    let key = |mark: &&Highlight| {
        (
            mark.colour.0,
            digest_of_numbers([
                mark.stretch.start.max(span.stretch.start),
                mark.stretch.end.min(span.stretch.end),
            ]),
        )
    };
    digest(Vec::from_iter(highlights.iter().map(key)))
}

impl<'a> SceneAssembler<'a> {
    pub fn assemble(self) -> Scene {
        let layout = self.layout;
        let SceneInputs { paths, visibility, .. } = self.scene_inputs;
        // The occlusion map is painted on one thread, so it is begun early.
        let (scene, occlusion) =
            rayon::join(|| self.build_meshes(), || layout.occlusion(paths, visibility));
        Scene { occlusion, ..scene }
    }

    fn build_meshes(mut self) -> Scene {
        let SceneInputs { park, paths, purpose, theme, visibility, .. } = self.scene_inputs;
        let layout = self.layout;
        let extent = Scene::extent_of(layout.outline.iter().copied());
        let mut pixel = self.park_wide_pixel(purpose.pixel_for(extent));
        let mut focus = None;
        let mut casters = None;
        let mut moving_track = None;
        let mut batches = if let MeshPurpose::Picture(viewer) = purpose {
            let diameter = layout.diameter();
            focus = Some(viewer.focus.snapped()).filter(|focus| focus.is_part_of(diameter));
            let focus_pixel = viewer.pixel_at(viewer.focus.centre.distance(viewer.eye))
                * f32::from(focus.is_none());
            pixel = self
                .park_wide_pixel(snap_pixel_size(focus_pixel.max(
                    diameter / (viewer.focus.texels * FAR_TEXELS_FACTOR).min(MAX_FAR_TEXELS),
                )));
            let visible = self.solid_batches(|bounds| purpose.pixel_for(bounds));
            moving_track = Some(self.moving_batches(|bounds| purpose.pixel_for(bounds)));
            self.scene_inputs.highlights = &[];
            self.scene_inputs.heat = None;
            let near = focus.map(|focus| {
                let is_near = |[low, high]: [Vec3; 2]| {
                    focus.centre.clamp(low, high).distance(focus.centre)
                        < NEAR_CASTER_RADII * focus.radius
                };
                self.solid_batches(
                    |bounds| if is_near(bounds) { focus.caster_pixel() } else { pixel },
                )
            });
            casters = Some(ShadowCasters {
                far: self.solid_batches(|_| pixel),
                near: near.unwrap_or_default(),
                moving: Vec::new(),
            });
            visible
        } else {
            self.solid_batches(|_| pixel)
        };
        let moving_track = moving_track.unwrap_or_else(|| self.moving_batches(|_| pixel));
        let [has_terrain, has_scenery] =
            [PartKind::Terrain, PartKind::Scenery].map(|kind| visibility.shows_kind(kind));
        if has_terrain {
            batches.extend(
                self.ground_batches().into_iter().map(|batch| batch.owned_by(Owner::Terrain)),
            );
        }
        if has_scenery {
            batches.extend(
                self.feature_batches(&[FeaturePart::Flat, FeaturePart::Water], |bounds| {
                    purpose.pixel_for(bounds)
                }),
            );
            batches.extend(self.slab_batches());
        }
        let pointer = self.pointer_batches();
        casters.iter_mut().for_each(|casters| casters.moving.clone_from(&pointer));
        batches.extend(pointer);
        let is_picture = casters.is_some();
        let moving_scenery = match is_picture && has_scenery {
            true => layout.props.moving_pieces(
                (self.meshes, self.assets_key, theme),
                &purpose,
                |index| layout.cut_props.contains(&index),
            ),
            false => Vec::new(),
        };
        Scene {
            batches,
            moving_track,
            moving_scenery,
            casters,
            pixel,
            focus,
            theme: theme.clone(),
            outline: layout.outline.clone(),
            extent,
            lamps: if is_picture && theme.lamps > 0.0 {
                layout.lamps(paths, visibility)
            } else {
                Vec::new()
            },
            visitors: if visibility.shows_kind(PartKind::Visitors) {
                layout.visitors.clone()
            } else {
                Arc::default()
            },
            occlusion: Arc::default(),
            water_level: park
                .terrain
                .as_ref()
                .filter(|_| has_terrain)
                .and_then(|terrain| Some(terrain.water? as f32)),
            has_grid: false,
            is_transparent: self.scene_inputs.is_transparent,
            hides_level_ground: visibility.hides_level_ground,
            bores: layout.bores.clone(),
        }
    }

    /// Raises `pixel`, if need be, until all the park's track fits within `MAX_PIXELS_OF_TRACK`.
    fn park_wide_pixel(&self, pixel: f32) -> f32 {
        let segments = self.scene_inputs.park.coasters.iter().flat_map(Coaster::segments);
        let platforms: f64 = segments
            .filter(|segment| segment.kind == SegmentKind::Platform)
            .map(|platform| platform.length)
            .sum();
        let metres = self.scene_inputs.paths.iter().map(CentreLine::length).sum::<f64>()
            + EXTRA_PLATFORM_WEIGHT * (platforms - USUAL_PLATFORM_LENGTH).max(0.0);
        pixel.max(metres as f32 / MAX_PIXELS_OF_TRACK)
    }

    /// The batches of track, entrances, scenery and tunnels. `pixel_for` returns the pixel size, in
    /// metres, for a bounding box.
    fn solid_batches(&mut self, pixel_for: impl Fn([Vec3; 2]) -> f32 + Sync) -> Vec<Batch> {
        let SceneInputs { paths, theme, purpose, visibility, .. } = self.scene_inputs;
        let layout = self.layout;
        let key = self.assets_key;
        let mut batches = self.track_batches(&pixel_for);

        for MovingBatch { coaster, start, batch } in self.moving_batches(&pixel_for) {
            let places = paths[coaster]
                .pieces()
                .carrier_at(start)
                .into_iter()
                .flat_map(CarrierTrack::storage_places);
            let storage = Batch {
                name: "storage track".into(),
                ..batch.with_instances(places.map(Instance::moved).collect())
            };
            batches.extend(Some(storage).filter(|storage| !storage.instances.is_empty()));
        }
        let context = layout.structure_context(paths);
        let entrances = layout
            .entrances
            .iter()
            .filter(|entrance| visibility.shows_part(entrance.coaster, PartKind::Track))
            .filter_map(|entrance| {
                let detail = purpose.detail(pixel_for(corners(entrance.bounds())));
                let key = digest((
                    key,
                    format!("{entrance:?}"),
                    context.land_digest(entrance.bounds()),
                    detail.cache_key(),
                ));
                (detail.pixel < MAX_SUPPORTS_PIXEL_SIZE).then_some((key, (entrance, detail)))
            });
        batches.extend(self.meshes.get_or_build(
            &Vec::from_iter(entrances),
            |(entrance, detail)| {
                Batch::single("entrance", entrance.mesh(context, theme, *detail))
                    .owned_by(Owner::Coaster(entrance.coaster))
            },
        ));
        let stride = ring_stride(&layout.bores);
        let bores =
            layout.bores.iter().filter(|bore| visibility.shows_part(bore.coaster, PartKind::Track));
        let requests = Vec::from_iter(
            bores.clone().map(|bore| (digest((key, bore_digest(bore), stride)), bore)),
        );
        let linings = self.meshes.get_or_build(&requests, |bore| lining_batch(bore, theme, stride));
        if visibility.shows_kind(PartKind::Scenery) {
            batches.extend(self.scenery_batches(pixel_for));
        }
        batches.extend(
            linings
                .into_iter()
                .zip(bores)
                .map(|(lining, bore)| lining.owned_by(Owner::Coaster(bore.coaster))),
        );
        batches
    }

    /// The batches of the objects, the trees and whatever else stands on the grounds.
    fn scenery_batches(&mut self, pixel_for: impl Fn([Vec3; 2]) -> f32) -> Vec<Batch> {
        let SceneInputs { park, theme, purpose, .. } = self.scene_inputs;
        let layout = self.layout;
        let key = self.assets_key;
        let diameter = layout.diameter();
        let pixel_for_object = |bounds: [Vec3; 2]| purpose.steadied(pixel_for(bounds), diameter);
        let mut batches = Vec::new();
        if purpose.detail(0.0).has_trim {
            batches.extend(self.feature_batches(&[FeaturePart::Upright], &pixel_for));
            batches.extend(layout.planted.batches(
                (self.meshes, key, theme),
                &purpose,
                pixel_for_object,
                |_| false,
            ));
        }
        batches.extend(layout.props.batches(
            (self.meshes, key, theme),
            &purpose,
            pixel_for_object,
            |index| layout.cut_props.contains(&index) || layout.draped_slabs.contains(&index),
        ));
        let cut = layout.cut_props.iter().map(|&index| {
            let bore_keys =
                layout.bores.iter().filter(|bore| bore.props.contains(&index)).map(bore_digest);
            (digest((key, prop_digest(park, index), Vec::from_iter(bore_keys))), index)
        });
        let make_cut_prop = |index: &usize| {
            cut_prop(park, *index, &layout.bores, material_for_finish(theme, theme.concrete))
                .unwrap_or_else(|| Batch::single("", Mesh::default()))
        };
        batches.extend(self.meshes.get_or_build(&Vec::from_iter(cut), make_cut_prop));

        batches
    }

    /// The batches of these `parts` of each path, area, hedge and stretch of water.
    fn feature_batches(
        &mut self,
        parts: &[FeaturePart],
        pixel_for: impl Fn([Vec3; 2]) -> f32,
    ) -> Vec<Batch> {
        let SceneInputs { park, paths, theme, purpose, .. } = self.scene_inputs;
        let context = self.layout.structure_context(paths);
        let grounds = &context.obstacles.grounds;
        let mut requests = Vec::new();
        for (index, feature) in park
            .grounds
            .iter()
            .enumerate()
            .filter(|(_, feature)| feature.kind() != FeatureKind::Wood)
        {
            let bounds =
                Bounds::from_points(feature.bounds().map(|corner| grounds.on_land(corner)));
            let detail = purpose.detail(pixel_for(corners(bounds)).max(MIN_FEATURE_PIXEL_SIZE));
            let shape = (digest_of_numbers(feature.numbers()), format!("{:?}", feature.options()));
            let key = digest((
                self.assets_key,
                shape,
                context.land_digest(bounds.widened(1.0)),
                detail.cache_key(),
            ));
            requests.extend(parts.iter().map(|part| (digest((key, part)), (index, detail, *part))));
        }
        let terrain = park.terrain.as_deref();
        let apron_width = self.layout.apron_width;
        let mut batches = self.meshes.get_or_build(&requests, |&(index, detail, part)| {
            FeatureMesher { grounds, terrain, apron_width, index, theme, detail }.batch(part)
        });
        batches.retain(|batch| !batch.mesh.triangles.is_empty());
        batches
    }

    fn slab_batches(&mut self) -> Vec<Batch> {
        let SceneInputs { park, paths, theme, purpose, .. } = self.scene_inputs;
        let context = self.layout.structure_context(paths);
        let detail = purpose.detail(MIN_FEATURE_PIXEL_SIZE);
        let request_for = |&index: &usize| {
            let slab = &park.scenery[index];
            let land = context
                .land_digest(Bounds::from_points([slab.position(park)]).widened(3.0 * slab.scale));
            (digest((self.assets_key, prop_digest(park, index), land, detail.cache_key())), slab)
        };
        let mesher = FeatureMesher {
            grounds: &context.obstacles.grounds,
            terrain: park.terrain.as_deref(),
            apron_width: self.layout.apron_width,
            index: 0,
            theme,
            detail,
        };
        self.meshes.get_or_build(
            &Vec::from_iter(self.layout.draped_slabs.iter().map(request_for)),
            |slab| mesher.slab_batch(park, slab),
        )
    }

    /// A batch for each span's share of each switch and moving piece.
    fn moving_batches(&mut self, pixel_for: impl Fn([Vec3; 2]) -> f32) -> Vec<MovingBatch> {
        let inputs = self.scene_inputs;
        let SceneInputs { paths, purpose, is_bold, .. } = inputs;
        let parts = self
            .layout
            .spans
            .all
            .iter()
            .filter(|span| inputs.visibility.shows_part(span.coaster, PartKind::Track))
            .flat_map(|span| {
                paths[span.coaster].moving_tracks_in(&span.stretch).map(move |track| (span, track))
            });
        let request_for = |(span, track): (&'a Span, MovingTrack<'a>)| {
            let detail = purpose.detail(pixel_for(corners(span.bounds)));
            let highlights = highlights_on(inputs.highlights, span);
            let settings = (self.assets_key, is_bold, self.heat_key());
            let key = (
                settings,
                span.digest,
                detail.cache_key(),
                track.stretch().start.to_bits(),
                highlights_key(&highlights, span),
            );
            (digest(key), (span, track, detail, highlights))
        };
        let requests = Vec::from_iter(parts.map(request_for));
        let batches = self.meshes.get_or_build(&requests, |(span, track, detail, highlights)| {
            let style = inputs.park.style(span.coaster);
            let mesher = span_mesher(inputs, span, &style, highlights, *detail);
            Batch::single("moving track", mesher.moving_track_mesh(*track))
        });
        let placed = requests.iter().zip(batches);
        placed
            .map(|((_, (span, track, ..)), batch)| MovingBatch {
                coaster: span.coaster,
                start: track.stretch().start,
                batch: batch.owned_by(Owner::Coaster(span.coaster)),
            })
            .collect()
    }

    /// The part of a cache key that stands for the heat map, whose colours depend on the whole ride.
    fn heat_key(&self) -> Digest {
        digest(self.scene_inputs.heat.map(|map| {
            (
                map.quantity.name(),
                self.layout_version,
                map.range.min.to_bits(),
                map.range.max.to_bits(),
            )
        }))
    }

    /// Returns a batch for each span in a picture, and for each coaster in an exported model.
    fn track_batches(&mut self, pixel_for: impl Fn([Vec3; 2]) -> f32 + Sync) -> Vec<Batch> {
        let SceneInputs { park, paths, purpose, .. } = self.scene_inputs;
        let inputs = self.scene_inputs;
        let layout = self.layout;
        let spans = &layout.spans.all;
        let [has_track, has_supports] =
            [PartKind::Track, PartKind::Supports].map(|kind| inputs.visibility.shows_kind(kind));
        let settings_key = (self.assets_key, inputs.is_bold, inputs.has_false_colour, has_track);
        let pixels = Vec::from_iter(spans.iter().map(|span| pixel_for(corners(span.bounds))));
        let length: f32 = spans
            .iter()
            .zip(&pixels)
            .map(|(span, pixel_for)| (span.stretch.end - span.stretch.start) as f32 / pixel_for)
            .sum();
        let coarseness = (length / MAX_PIXELS_OF_TRACK / 1.01).log2().ceil().max(0.0).exp2();
        let heat = self.heat_key();
        let tunnels = digest(Vec::from_iter(layout.bores.iter().map(bore_digest)));
        let request_for = |(index, span): (usize, &'_ Span)| {
            let detail = purpose.detail(pixels[index] * coarseness);
            let plan = (has_supports && detail.pixel < MAX_SUPPORTS_PIXEL_SIZE)
                .then(|| layout.support_plan(paths, index));
            let span_highlights = highlights_on(inputs.highlights, span);
            let sides = Vec::from_iter(
                span.runs.iter().map(|(_, run)| entry_side(layout, span, run.start) > 0.0),
            );
            let surroundings = plan.map(|plan| (plan.digest, plan.land_digest)).ok_or(tunnels);
            let key = (
                settings_key,
                span.digest,
                detail.cache_key(),
                surroundings,
                heat,
                sides,
                highlights_key(&span_highlights, span),
            );
            (digest(key), (index, detail, plan, span_highlights))
        };
        let is_shown = |coaster: usize| {
            [PartKind::Track, PartKind::Supports]
                .into_iter()
                .any(|kind| inputs.visibility.shows_part(coaster, kind))
        };
        let requests: Vec<_> = spans
            .par_iter()
            .enumerate()
            .with_min_len(4)
            .filter(|(_, span)| is_shown(span.coaster))
            .map(request_for)
            .collect();
        let batches = self.meshes.get_or_build(&requests, |(index, detail, plan, highlights)| {
            let span = &spans[*index];
            let style = park.style(span.coaster);
            let track = span_mesher(inputs, span, &style, highlights, *detail);
            let mut mesh = if has_track { span_mesh(&track, layout) } else { Mesh::default() };
            plan.inspect(|plan| add_supports(&mut mesh, &track, plan));
            Batch::single("track", mesh).owned_by(Owner::Coaster(span.coaster))
        });
        if let MeshPurpose::Picture(_) = purpose {
            return batches;
        }
        let merge_coaster = |coaster: usize| {
            let owner = Owner::Coaster(coaster);
            let range = batches.partition_point(|batch| batch.owner < owner)
                ..batches.partition_point(|batch| batch.owner <= owner);
            merge_batches(&park.coaster_title(coaster), &batches[range]).owned_by(owner)
        };
        (0..paths.len()).filter(|coaster| is_shown(*coaster)).map(merge_coaster).collect()
    }

    fn ground_batches(&mut self) -> Vec<Batch> {
        let SceneInputs { park, theme, purpose, is_transparent, .. } = self.scene_inputs;
        let layout = self.layout;
        let Some(land) = &layout.land else { return Vec::new() };
        let is_picture = matches!(purpose, MeshPurpose::Picture(_));
        let whole = Vec::from_iter((!is_picture).then(|| TerrainPatch::whole(land)));
        let omitted = is_transparent.then(|| Surroundings::new(land));
        let underlay = park.underlay.as_deref().filter(|_| is_picture);
        // A cached mesh keeps its texture alive, so no other texture can have that address.
        let underlay_key = underlay.map(|underlay| {
            (
                Arc::as_ptr(&underlay.texture).addr(),
                digest_of_numbers(underlay.placement().to_cols_array()),
            )
        });
        let key = (self.assets_key, omitted.as_ref().map(|level| level.digest), underlay_key);
        let mut requests = Vec::new();
        for patch in if is_picture { &layout.patches[..] } else { &whole } {
            let bounds = Bounds::from_points(patch.bounds.map(|corner| corner.as_dvec3()));
            let bores = Vec::from_iter(
                layout.bores.iter().filter(|bore| bore.bounds.overlaps(&bounds)).map(bore_digest),
            );
            let is_exact = !is_picture || !bores.is_empty();
            let mut features = layout.obstacles.grounds.in_box([bounds.min.xz(), bounds.max.xz()]);
            let is_covered = features.any(|index| {
                !matches!(park.grounds[index].kind(), FeatureKind::Wood | FeatureKind::Fence)
            });
            let has_slab = |index: &usize| {
                bounds.overlaps(
                    &Bounds::from_points([park.scenery[*index].position(park)]).widened(3.0),
                )
            };
            let pixel = if is_covered || layout.draped_slabs.iter().any(has_slab) {
                COVERED_TERRAIN_PIXEL_SIZE
            } else {
                purpose.pixel_for(patch.bounds)
            };
            let step = if is_exact { 1 } else { patch.lod_step(pixel) };
            for layer in
                patch.has_water(land).then_some(Layer::Water).into_iter().chain([Layer::Ground])
            {
                requests.push((
                    digest((key, patch.digest, step, layer as u8, &bores)),
                    (patch, step, layer, is_exact),
                ));
            }
        }
        let mut batches = self.meshes.get_or_build(&requests, |&(patch, step, layer, is_exact)| {
            let (name, mesh) = match layer {
                Layer::Water => ("water", patch.water_mesh(land, theme, step)),
                _ => {
                    ("terrain", patch.ground_mesh(land, theme, step, is_picture, omitted.as_ref()))
                }
            };
            let mut mesh = if is_exact && !layout.bores.is_empty() {
                clipped_by_bores(&mesh, &layout.bores)
            } else {
                mesh
            };
            if let Some(underlay) =
                underlay.filter(|_| layer == Layer::Ground && !mesh.triangles.is_empty())
            {
                lay_underlay(&mut mesh, underlay);
            }
            Batch { layer, ..Batch::single(name, mesh) }
        });
        batches.extend(
            land.water
                .filter(|level| *level > 0.0 && is_picture)
                .map(|level| sea_batch(&layout.patches, level, theme)),
        );
        batches
    }

    fn pointer_batches(&mut self) -> Vec<Batch> {
        let SceneInputs { park, theme, purpose, pointer, .. } = self.scene_inputs;
        let Some(Pointer { position: place, radius, preview_prop: held }) = pointer else {
            return Vec::new();
        };
        let pixel = purpose.pixel_for([Vec3::new(place.x as f32, 0.0, place.y as f32); 2]);
        let mut batches = vec![ring_batch(park, *place, *radius, theme, pixel)];
        if let Some((prop, library)) = held {
            let key =
                digest((self.assets_key, library.text::<crate::assets::Object>(&prop.object)));
            let held = PlacedProps::new(park, [prop], library);
            batches.extend(held.batches((self.meshes, key, theme), &purpose, |_| pixel, |_| false));
            batches.extend(
                held.moving_pieces((self.meshes, key, theme), &purpose, |_| false)
                    .iter()
                    .map(|piece| piece.placed(0.0)),
            );
        }
        batches
    }
}

/// The side from which riders board the station that begins at `start`: 1 for the right, or -1.
fn entry_side(layout: &Layout, span: &Span, start: f64) -> f32 {
    let matching = layout
        .entrances
        .iter()
        .find(|entrance| entrance.coaster == span.coaster && entrance.stretch.start == start);
    matching.map_or(1.0, |entrance| entrance.side)
}

fn span_mesher<'a>(
    inputs: SceneInputs<'a>,
    span: &'a Span,
    style: &'a Style,
    highlights: &'a [&'a Highlight],
    detail: LevelOfDetail,
) -> SpanMesher<'a> {
    let SceneInputs { park, paths, theme, heat, is_bold, has_false_colour, .. } = inputs;
    SpanMesher {
        park,
        span,
        path: &paths[span.coaster],
        style,
        theme,
        highlights,
        heat,
        detail,
        is_bold,
        has_false_colour,
    }
}

fn span_mesh(track: &SpanMesher, layout: &Layout) -> Mesh {
    let mut mesh = Mesh::default();
    let vehicle = track.park.vehicle_to_draw(track.span.coaster);
    for part in track.path.pieces().fixed_parts(&track.span.stretch) {
        track.add_stretch(&mut mesh, &part);
    }
    track.add_pools(&mut mesh);
    for (kind, stretch) in &track.span.runs {
        let Some(mut run) = FittingsMesher::new(&mut mesh, track, stretch, &vehicle) else {
            continue;
        };
        run.add_drive(*kind);
        if *kind == SegmentKind::Platform {
            run.add_station(entry_side(layout, track.span, stretch.start));
        }
    }
    if track.detail.pixel < MAX_DARKNESS_PIXEL_SIZE {
        darken(&mut mesh, &layout.bores);
    }
    mesh
}
