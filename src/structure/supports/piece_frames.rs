//! The steelwork that a switch or a moving piece runs on: runways, a ring, towers or trunnion posts.

use std::f64::consts::TAU;
use std::ops::Range;

use glam::{DQuat, DVec3};

use super::plan::{RAKE, Strut, Support, SupportKind, SupportPlanner};
use crate::structure::Carriage;
use crate::track::{CarrierTrack, Frame, Movement, MovingTrack, SwitchTrack, evenly_spaced};

/// The most metres between two posts of a runway, or two braces of a tower.
const BAY: f64 = 6.0;
/// The metres between the highest rider and the top of a tower.
const HEADROOM: f64 = 1.2;
/// The metres by which a runway reaches past the last track that stands on it.
const OVERHANG: f64 = 1.0;
const RING_CORNERS: u32 = 12;

struct FramePlanner<'a> {
    planner: &'a SupportPlanner<'a>,
    carriage: Carriage,
    is_hanging: bool,
    struts: Vec<Strut>,
}

impl SupportPlanner<'_> {
    /// The frame of a moving `track`, without any strut that would be in the way of other track.
    pub(super) fn plan_piece_frame(&self, track: MovingTrack) -> Support {
        let park = self.context.park;
        let mut frame = FramePlanner {
            planner: self,
            carriage: Carriage::new(park, self.coaster),
            is_hanging: park.coasters[self.coaster].settings.train.hangs_below_track(),
            struts: Vec::new(),
        };
        let yokes = Carriage::yoke_distances(&track);
        match track {
            MovingTrack::SwitchEntry(switch) => frame.add_switch_runways(switch, &yokes),
            // Both legs run on the same beams.
            MovingTrack::SwitchExit(_) => {}
            MovingTrack::Carrier(track) => match track.carrier.movement {
                Movement::Turn(_) => frame.add_ring(track),
                Movement::Tilt(_) => frame.add_trunnions(track),
                Movement::Drop(_) | Movement::Lift(_) => frame.add_towers(track, &yokes),
                Movement::Slide(_) => frame.add_table_runways(track, &yokes),
            },
        }
        let distance = track.stretch().start.midpoint(track.stretch().end);
        frame.struts.retain(|strut| self.is_clear(strut, 1.0, distance));
        Support { distance, kind: SupportKind::PieceFrame, thickness: 1.0, struts: frame.struts }
    }
}

impl FramePlanner<'_> {
    fn rails(&self, distance: f64) -> Frame {
        self.planner.context.spine_relative_rails(self.planner.coaster, distance)
    }

    /// The point at the level of the beams, beyond the spine at `distance`.
    fn beam_point(&self, distance: f64) -> DVec3 {
        self.rails(distance).above(-self.carriage.beam_depth)
    }

    fn add_post(&mut self, top: DVec3, lean: DVec3) {
        self.struts.push(Strut::leg(self.planner.context.park, top, lean));
    }

    /// Adds a beam through `origin`, under track that is between the `offsets` along `across` from there.
    fn add_runway(
        &mut self,
        origin: DVec3,
        across: DVec3,
        offsets: impl Iterator<Item = f64> + Clone,
    ) {
        let overhang = if self.is_hanging { self.carriage.post_offset } else { OVERHANG };
        let reach = offsets.clone().fold(f64::MAX, f64::min) - overhang
            ..offsets.fold(f64::MIN, f64::max) + overhang;
        self.struts.push(Strut::arm(origin + across * reach.start, origin + across * reach.end));
        let bay = if self.is_hanging { reach.end - reach.start } else { BAY };
        evenly_spaced(&reach, bay)
            .for_each(|offset| self.add_post(origin + across * offset, DVec3::ZERO));
    }

    fn add_switch_runways(&mut self, switch: &SwitchTrack, yokes: &[f64]) {
        for &yoke in yokes {
            let origin = self.beam_point(yoke);
            let across = self.rails(yoke).right();
            let to_exit = self.beam_point(switch.exit.start + switch.entry.end - yoke) - origin;
            self.add_runway(
                origin,
                across,
                [switch.slide, to_exit - switch.slide].map(|offset| offset.dot(across)).into_iter(),
            );
        }
    }

    fn add_table_runways(&mut self, track: &CarrierTrack, yokes: &[f64]) {
        let across = track.centre.right();
        let Range { start, end } = track.slide_range();
        let storage = Vec::from_iter(track.storage_offsets());
        for &yoke in yokes {
            let origin = self.beam_point(yoke);
            self.add_runway(origin, across, [start, end].into_iter());
            if !storage.is_empty() {
                self.add_runway(
                    origin - track.centre.front * track.length(),
                    across,
                    storage.iter().copied(),
                );
            }
        }
    }

    /// Adds the ring that a turntable runs on. Over hanging track, its posts stand outside the piece's sweep.
    fn add_ring(&mut self, track: &CarrierTrack) {
        let hub = self.beam_point(track.arrival.start.midpoint(track.arrival.end));
        let ahead = track.centre.front.with_y(0.0).normalize_or(DVec3::X);
        let corner = |index: u32, radius: f64| {
            hub + DQuat::from_rotation_y(TAU * (f64::from(index) + 0.5) / f64::from(RING_CORNERS))
                * ahead
                * radius
        };
        let ring_radius = track.length() / 3.0;
        let post_radius = if self.is_hanging {
            track.length() / 2.0 + self.carriage.post_offset
        } else {
            ring_radius
        };
        for index in 0..RING_CORNERS {
            self.struts
                .push(Strut::arm(corner(index, ring_radius), corner(index + 1, ring_radius)));
            // The four corners that are farthest from being in line with the track, or square to it.
            if index % 3 == 1 {
                self.struts.push(Strut::arm(hub, corner(index, post_radius)));
                self.add_post(corner(index, post_radius), DVec3::ZERO);
            }
        }
        if !self.is_hanging {
            self.add_post(hub, DVec3::ZERO);
        }
    }

    /// Adds an A-frame under each end of a tilt track's axle.
    fn add_trunnions(&mut self, track: &CarrierTrack) {
        let ahead = track.centre.front.with_y(0.0).normalize_or(DVec3::X);
        for side in [-1.0, 1.0] {
            let bearing =
                track.centre.position + track.centre.right() * side * self.carriage.post_offset;
            [-RAKE, RAKE].iter().for_each(|rake| self.add_post(bearing, ahead * *rake));
        }
    }

    /// Adds a portal round each yoke of a piece that rises or falls, and braces between them.
    fn add_towers(&mut self, track: &CarrierTrack, yokes: &[f64]) {
        let context = self.planner.context;
        let rise = track.displacement(1.0).translation.y.max(0.0);
        let top = track.centre.position.y
            + rise
            + context.park.envelope(self.planner.coaster).girth()
            + HEADROOM;
        let outward = track.centre.right() * self.carriage.post_offset;
        let head = |yoke: f64, side: f64| (self.rails(yoke).position + outward * side).with_y(top);
        let sides = [-1.0, 1.0].map(|side| [yokes[0], yokes[1]].map(|yoke| head(yoke, side)));
        self.struts.extend(
            sides[0].into_iter().zip(sides[1]).map(|(left, right)| Strut::arm(left, right)),
        );
        for [first, second] in sides {
            [first, second].iter().for_each(|head| self.add_post(*head, DVec3::ZERO));
            let ground = context.park.ground_height(first).max(context.park.ground_height(second));
            let levels = Vec::from_iter(evenly_spaced(&(ground..top.max(ground)), BAY));
            for (storey, &[below, above]) in levels.array_windows().enumerate() {
                let [from, to] = if storey % 2 == 0 { [first, second] } else { [second, first] };
                self.struts.push(Strut::arm(from.with_y(above), to.with_y(above)));
                self.struts.push(Strut::arm(from.with_y(above), to.with_y(below)));
            }
        }
    }
}
