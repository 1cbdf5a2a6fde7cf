//! Collision shapes for what is built beside the track: stations, catwalks, pools and tunnel linings.

use std::ops::Range;
use std::sync::Arc;

use glam::{DVec2, DVec3, Vec3Swizzles};

use super::catwalk::{self, MOTOR_CORNERS};
use super::outline::{distance_to_convex, rectangle};
use super::pool::PoolProfile;
use super::spans::segment_runs;
use super::station::profile::{self, StationProfile};
use super::tunnel::Bore;
use crate::park::Park;
use crate::track::{Bounds, CentreLine, Frame, SegmentKind, Tolerance, overlap};

/// How closely straight prisms follow the track.
const SWEEP_TOLERANCE: Tolerance =
    Tolerance { max_sag: 0.03, max_turn: 0.03, max_step: 12.0, min_step: 1.0 };

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum FixtureKind {
    Station,
    Tunnel,
    /// A catwalk, or a lift's motor.
    Catwalk,
    Pool,
}

/// A cross-section: convex, counter-clockwise outlines, with x to the right and y up.
type Section = Arc<[Vec<DVec2>]>;

/// A straight prism that bounds a piece of a coaster's station, catwalk, pool or tunnel.
pub struct Fixture {
    pub kind: FixtureKind,
    pub coaster: usize,
    /// The distance along the coaster's track of the fixture's middle.
    pub distance: f64,
    pub bounds: Bounds,
    centre_frame: Frame,
    half_length: f64,
    section: Section,
}

impl Fixture {
    pub fn fixtures(park: &Park, paths: &[CentreLine], bores: &[Bore]) -> Vec<Self> {
        let mut fixtures = Vec::new();
        for (coaster, path) in paths.iter().enumerate() {
            let mut builder = FixtureBuilder { park, coaster, path, fixtures: &mut fixtures };

            for (kind, stretch) in segment_runs(&park.coasters[coaster], path) {
                match kind {
                    SegmentKind::Platform => builder.add_station(&stretch),
                    _ => builder.add_drive(kind, &stretch),
                }
            }
            for (pool, _) in &path.pieces().splashes {
                let section = [PoolProfile::new(&park.vehicle_to_draw(coaster)).outline()];
                builder.sweep(FixtureKind::Pool, pool, section.into());
            }
            bores
                .iter()
                .filter(|bore| bore.coaster == coaster)
                .for_each(|bore| builder.add_tunnel(bore));
        }
        fixtures
    }

    /// The signed distance from `point` to the fixture's surface: negative inside.
    pub fn distance_to(&self, point: DVec3) -> f64 {
        let offset = point - self.centre_frame.position;
        let in_section =
            DVec2::new(offset.dot(self.centre_frame.right()), offset.dot(self.centre_frame.up));
        let distances = self.section.iter().map(|outline| distance_to_convex(outline, in_section));
        let across = distances.fold(f64::MAX, f64::min);
        let past_end = offset.dot(self.centre_frame.front).abs() - self.half_length;
        if past_end > 0.0 { across.max(0.0).hypot(past_end) } else { across }
    }

    pub fn length(&self) -> f64 {
        2.0 * self.half_length
    }
}

/// Gathers the fixtures of one coaster.
struct FixtureBuilder<'a> {
    park: &'a Park,
    coaster: usize,
    path: &'a CentreLine,
    fixtures: &'a mut Vec<Fixture>,
}

impl FixtureBuilder<'_> {
    fn add(
        &mut self,
        kind: FixtureKind,
        distance: f64,
        middle: Frame,
        length: f64,
        section: Section,
    ) {
        let half_length = length / 2.0;
        let corners = section.iter().flatten().flat_map(|corner| {
            let mid_corner = middle.above(corner.y) + middle.right() * corner.x;
            [-half_length, half_length].map(|ahead| mid_corner + middle.front * ahead)
        });
        let bounds = Bounds::from_points(corners);
        let coaster = self.coaster;
        self.fixtures.push(Fixture {
            kind,
            coaster,
            distance,
            bounds,
            centre_frame: middle,
            half_length,
            section,
        });
    }

    fn sweep(&mut self, kind: FixtureKind, stretch: &Range<f64>, section: Section) {
        let reach = section.iter().flatten().map(|corner| corner.length()).fold(0.0, f64::max);
        for segment in self.path.segments_in(stretch) {
            let Some(part) = overlap(&self.path.span(segment), stretch) else { continue };
            for &[from, to] in
                self.path.sample_distances_in(segment, part, SWEEP_TOLERANCE).array_windows()
            {
                let distance = from.midpoint(to);
                let [first, last] = [from, to].map(|end| self.path.rail_frame(end));
                // On the outside of a bend, neighbours would leave a wedge open between them.
                let wedge = reach * first.front.distance(last.front);
                let length = first.position.distance(last.position) + wedge;
                self.add(kind, distance, self.path.rail_frame(distance), length, section.clone());
            }
        }
    }

    fn add_station(&mut self, stretch: &Range<f64>) {
        let profile = StationProfile::new(&self.park.vehicle_to_draw(self.coaster));
        self.sweep(FixtureKind::Station, stretch, profile.section().into());
        let bay = profile::bay_length(stretch);
        for index in 0..((stretch.end - stretch.start) / bay).round() as usize {
            let distance = stretch.start + bay * (index as f64 + 0.5);
            let rails = self.path.rail_frame(distance);
            for side in [-1.0, 1.0] {
                let [across, up] = profile.post_foot(side).map(f64::from);
                let top = rails.above(up) + rails.right() * across;
                let drop = (top.y - self.park.land_height(top.xz())) as f32;
                let Some(plumb) = Frame::orthonormalised(top, rails.front.with_y(0.0), DVec3::Y)
                else {
                    continue;
                };
                let (width, length) = match profile::Foundation::for_deck(drop, rails.up.y as f32) {
                    Some(profile::Foundation::Wall) => (profile::WALL_REACH, bay),
                    Some(profile::Foundation::Post) => {
                        (profile::POST_WIDTH / 2.0, profile::POST_WIDTH.into())
                    }
                    None => continue,
                };
                let section = [rectangle(-width..width, -drop..0.0)];
                self.add(FixtureKind::Station, distance, plumb, length, section.into());
            }
        }
    }

    fn add_drive(&mut self, kind: SegmentKind, stretch: &Range<f64>) {
        if catwalk::fits(&self.park.vehicle_to_draw(self.coaster)) {
            self.sweep(FixtureKind::Catwalk, stretch, [catwalk::outline()].into());
        }
        if kind == SegmentKind::Lift {
            let distance = stretch.end - catwalk::MOTOR_DISTANCE_FROM_TOP;
            let [low, high] = MOTOR_CORNERS;
            let hangs = self.park.coasters[self.coaster].settings.train.hangs_below_track();
            let up = if hangs { -high[1]..-low[1] } else { low[1]..high[1] };
            let section = [rectangle(low[0]..high[0], up)];
            let length = (high[2] - low[2]).into();
            let rails = self.path.rail_frame(distance);
            self.add(FixtureKind::Catwalk, distance, rails, length, section.into());
        }
    }

    /// Adds a tunnel as a solid, with its hollow, as no other train has room in there.
    fn add_tunnel(&mut self, bore: &Bore) {
        self.sweep(
            FixtureKind::Tunnel,
            &bore.stretch,
            [bore.profile.outline(Bore::LINING_THICKNESS)].into(),
        );
        for distance in [bore.stretch.start, bore.stretch.end] {
            let section = [bore.profile.outline(Bore::LINING_THICKNESS + Bore::PORTAL_RIM)];
            let rails = self.path.rail_frame(distance);
            self.add(FixtureKind::Tunnel, distance, rails, Bore::PORTAL_DEPTH, section.into());
        }
    }
}
