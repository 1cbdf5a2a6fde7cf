//! The track in short spans, which are planned, meshed and cached one by one, and a spatial index
//! of them.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use glam::{DVec3, IVec2, Vec3Swizzles};
use rayon::prelude::*;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use super::digest::{Digest, digest, digest_of_numbers};
use super::station::profile::StationProfile;
use super::tunnel::Bore;
use crate::assets::Tube;
use crate::park::{Coaster, Obstacles, Park};
use crate::track::{Bounds, CentreLine, Frame, MovingTrack, SegmentKind, evenly_spaced};

/// In metres. Spans are counted from the start, so an edit leaves the earlier ones unchanged.
const SPAN_LENGTH: f64 = 24.0;
/// The metres between the frames that are sampled for a span's digest and bounds.
const SAMPLE_SPACING: f64 = 3.0;
/// Track and riders lie within this many metres of a span's sampled frames.
const SPAN_BOUNDS_MARGIN: f64 = 5.0;
/// The distance between the probes that stand for the track and its riders.
const PROBE_SPACING: f64 = 1.0;

/// A sphere that supports and entrances must keep out of.
#[derive(Clone, Copy)]
pub enum Probe {
    /// A part of the riders' clearance envelope, with its radius.
    Rider(f64),
    /// A part of a station's roof, with its radius.
    Roof(f64),
    Track {
        distance: f64,
        radius: f64,
    },
    /// Moving track or its riders, in a place that they sweep.
    Swept {
        distance: f64,
        radius: f64,
    },
}

/// A short stretch of one coaster's track: the unit of planning, meshing and caching.
pub struct Span {
    pub coaster: usize,
    pub stretch: Range<f64>,
    /// Each run of segments of one kind that overlaps the span, in full. Normal track is left out.
    pub runs: Vec<(SegmentKind, Range<f64>)>,
    pub bounds: Bounds,
    pub digest: Digest,
    probes: OnceLock<Vec<(DVec3, Probe)>>,
}

/// The park, and the derived data that structures are planned against.
#[derive(Clone, Copy)]
pub struct StructureContext<'a> {
    pub park: &'a Park,
    pub paths: &'a [CentreLine],
    pub spans: &'a Spans,
    pub obstacles: &'a Obstacles,
    pub bores: &'a Arc<[Bore]>,
}

pub struct Spans {
    pub all: Vec<Span>,
    index: RTree<GeomWithData<Rectangle<[f64; 3]>, usize>>,
}

/// Each run of consecutive segments of one kind, with its stretch. Normal track and moving pieces are left out.
pub(super) fn segment_runs(coaster: &Coaster, path: &CentreLine) -> Vec<(SegmentKind, Range<f64>)> {
    let kinds = coaster.segments().map(|segment| {
        if segment.is_in_moving_piece() { SegmentKind::Normal } else { segment.kind }
    });
    let mut runs: Vec<(SegmentKind, Range<f64>)> = Vec::new();
    for (kind, span) in kinds.enumerate().map(|(index, kind)| (kind, path.span(index))) {
        match runs.last_mut().filter(|(last, stretch)| *last == kind && stretch.end == span.start) {
            Some((_, stretch)) => stretch.end = span.end,
            None => runs.extend((kind != SegmentKind::Normal).then_some((kind, span))),
        }
    }
    runs
}

/// The rails' frames at the ends of a moving track, in each place that it can be in.
fn swept_ends(path: &CentreLine, track: MovingTrack) -> impl Iterator<Item = Frame> {
    let Range { start, end } = track.stretch();
    let first = path.rail_frame(start);
    let ends = [first, first.advanced(end - start)];
    let places =
        [0.0, 1.0].map(|travel| track.displacement(travel)).into_iter().chain(track.swept_places());
    places.flat_map(move |place| ends.map(|end| end.transformed(&place)))
}

fn coaster_spans(park: &Park, coaster: usize, path: &CentreLine) -> Vec<Span> {
    let runs = segment_runs(&park.coasters[coaster], path);
    let coaster_settings = &park.coasters[coaster].settings;
    let appearance = (
        coaster,
        &coaster_settings.style,
        &coaster_settings.vehicle,
        coaster_settings.colour,
        coaster_settings.support_colour,
        coaster_settings.station_style,
    );
    let settings_digest = digest((appearance, format!("{:?}", coaster_settings.train)));
    let count = if path.length() > 0.0 {
        (path.length() / SPAN_LENGTH).round().max(1.0) as usize
    } else {
        0
    };
    let span = |index: usize| {
        let end = if index + 1 == count { path.length() } else { (index + 1) as f64 * SPAN_LENGTH };
        let stretch = index as f64 * SPAN_LENGTH..end;
        let first = runs.partition_point(|(_, run)| run.end <= stretch.start);
        let runs =
            Vec::from_iter(runs[first..].iter().take_while(|(_, run)| run.start < end).cloned());
        let frames =
            evenly_spaced(&stretch, SAMPLE_SPACING).map(|distance| path.rail_frame(distance));
        let frames = Vec::from_iter(
            frames.chain(path.moving_tracks_in(&stretch).flat_map(|track| swept_ends(path, track))),
        );
        let pools = path.pieces().pools_in(&stretch).flat_map(|pool| [pool.start, pool.end]);
        let fixed_parts =
            path.pieces().fixed_parts(&stretch).into_iter().flat_map(|part| [part.start, part.end]);
        let shape = shape_numbers(&frames);
        let joins =
            path.segments_in(&stretch).map(|segment| path.span(segment).start.max(stretch.start));
        let kinds =
            runs.iter().flat_map(|(kind, run)| [f64::from(*kind as u8), run.start, run.end]);
        let ends =
            (index == 0 || index + 1 == count).then_some((path.is_closed(), index + 1 == count));
        Span {
            digest: digest((
                settings_digest,
                ends,
                digest_of_numbers(
                    shape.chain(joins).chain(kinds).chain(pools).chain(fixed_parts).chain([end]),
                ),
            )),
            bounds: Bounds::from_points(frames.iter().map(|frame| frame.position))
                .widened(SPAN_BOUNDS_MARGIN),
            coaster,
            stretch,
            runs,
            probes: OnceLock::new(),
        }
    };
    (0..count).into_par_iter().with_min_len(16).map(span).collect()
}

impl Spans {
    pub fn new(park: &Park, paths: &[CentreLine]) -> Self {
        let all = Vec::from_iter(
            paths.iter().enumerate().flat_map(|(coaster, path)| coaster_spans(park, coaster, path)),
        );
        let index_entry = |(index, span): (usize, &Span)| {
            GeomWithData::new(
                Rectangle::from_corners(span.bounds.min.into(), span.bounds.max.into()),
                index,
            )
        };
        Self { index: RTree::bulk_load(all.iter().enumerate().map(index_entry).collect()), all }
    }

    pub fn intersecting(&self, Bounds { min, max }: Bounds) -> impl Iterator<Item = &Span> {
        let found =
            self.index.locate_in_envelope_intersecting(AABB::from_corners(min.into(), max.into()));
        found.map(|found| &self.all[found.data])
    }
}

impl<'a> StructureContext<'a> {
    pub fn probes(&self, span: &'a Span) -> &'a [(DVec3, Probe)] {
        span.probes.get_or_init(|| {
            let envelope = self.park.envelope(span.coaster);
            let mut probes = Vec::new();
            let path = &self.paths[span.coaster];
            for distance in evenly_spaced(&span.stretch, PROBE_SPACING)
                .filter(|at| !path.pieces().is_retraced(*at))
            {
                let rails = path.rail_frame(distance);
                for seats in envelope.swing_angles().map(|angle| envelope.swung(&rails, angle)) {
                    let rider = |tube: &Tube| {
                        (envelope.tube_centre(tube, &seats), Probe::Rider(tube.radius))
                    };
                    probes.extend(envelope.tubes().iter().map(rider));
                }
                for swept in path
                    .pieces()
                    .swept_places_at(distance)
                    .iter()
                    .map(|place| rails.transformed(place))
                {
                    let riders = envelope
                        .tubes()
                        .iter()
                        .map(|tube| (envelope.tube_centre(tube, &swept), tube.radius));
                    let spheres = riders.chain([(swept.position, envelope.radius)]);
                    probes.extend(
                        spheres.map(|(centre, radius)| (centre, Probe::Swept { distance, radius })),
                    );
                }
                if span
                    .runs
                    .iter()
                    .any(|(kind, run)| *kind == SegmentKind::Platform && run.contains(&distance))
                {
                    let roof = StationProfile::new(&self.park.vehicle_to_draw(span.coaster))
                        .roof_probe_centres();
                    probes.extend(roof.map(|centre| {
                        (
                            rails.above(centre.y) + rails.right() * centre.x,
                            Probe::Roof(StationProfile::ROOF_PROBE_RADIUS),
                        )
                    }));
                }
                let track = Probe::Track { distance, radius: envelope.radius };
                probes.push((rails.above(-0.2 * envelope.spine_depth.signum()), track));
            }
            probes
        })
    }

    /// The rails' frame at `distance`, with `up` away from the spine even if the cars hang.
    pub fn spine_relative_rails(&self, coaster: usize, distance: f64) -> Frame {
        let rails = self.paths[coaster].rail_frame(distance);
        if self.park.coasters[coaster].settings.train.hangs_below_track() {
            Frame { up: -rails.up, ..rails }
        } else {
            rails
        }
    }

    /// A digest of the site, and of the terrain, the water, the grounds and the tunnels within `bounds`.
    pub fn land_digest(&self, bounds: Bounds) -> Digest {
        let land = self.park.terrain.as_ref().map(|land| {
            let node = |at: DVec3| ((at.xz() - land.origin) / land.spacing).floor().as_ivec2();
            // The land beyond the grid depends on its edge.
            let first = node(bounds.min).clamp(IVec2::ZERO, land.size() - 1);
            let last = (node(bounds.max) + 2).clamp(IVec2::ONE, land.size());
            let row = |row: i32| {
                &land.heights[row as usize * land.columns..][first.x as usize..last.x as usize]
            };
            let frame =
                [land.origin.x, land.origin.y, land.spacing, land.water.unwrap_or(f64::MIN)];
            digest((Vec::from_iter((first.y..last.y).map(row)), digest_of_numbers(frame)))
        });
        let bores = self.bores.iter().filter(|bore| bore.bounds.overlaps(&bounds));
        digest((
            land,
            Vec::from_iter(bores.map(bore_digest)),
            digest_of_numbers(self.park.site.numbers()),
            digest_of_numbers(
                self.obstacles
                    .grounds
                    .in_box([bounds.min.xz(), bounds.max.xz()])
                    .flat_map(|index| self.obstacles.grounds.numbers(index)),
            ),
        ))
    }
}

/// The positions and up vectors of `frames`, flattened for hashing.
fn shape_numbers(frames: &[Frame]) -> impl Iterator<Item = f64> {
    frames.iter().flat_map(|frame| [frame.position, frame.up]).flat_map(|vector| vector.to_array())
}

pub fn prop_digest(park: &Park, index: usize) -> Digest {
    let prop = &park.scenery[index];
    digest((
        &prop.object,
        prop.appearance.key(),
        prop.holds_track,
        prop.transform(park).to_cols_array().map(f32::to_bits),
    ))
}

pub fn bore_digest(bore: &Bore) -> Digest {
    let size = [bore.profile.half_width, bore.profile.floor, bore.profile.roof];
    *bore.digest.get_or_init(|| digest_of_numbers(shape_numbers(&bore.frames).chain(size)))
}
