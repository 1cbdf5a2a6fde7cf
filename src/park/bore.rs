//! What tunnels cut: the room for a train, swept along the track wherever something is in its way.

use std::collections::BTreeSet;
use std::f64::consts::FRAC_PI_2;
use std::ops::Range;

use glam::{DVec2, DVec3};

use super::{Envelope, Obstacles, Park};
use crate::track::{Bounds, CentreLine, Frame};

/// In metres: the room to spare round the riders, and under the track.
const SPARE: [f64; 2] = [0.45, 0.25];
/// The metres between the places that are looked at, and between a bore's rings.
const PROBE_SPACING: f64 = 0.25;
const RING_SPACING: f64 = 1.0;
/// A portal stands so far out of what is cut, and two cuts this near each other are one tunnel.
const PORTAL: f64 = 0.3;
const SKYLIGHT: f64 = 6.0;
/// Steps round each shoulder of the roof.
const SHOULDER: usize = 4;
/// Daylight is gone so many metres in.
const GLOOM: f64 = 9.0;

/// A floor, two walls and a roof with round shoulders, in metres from midway between the rails.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Profile {
    pub half_width: f64,
    pub floor: f64,
    pub roof: f64,
    shoulder: f64,
}

impl Profile {
    fn round(envelope: &Envelope) -> Self {
        let track = Self {
            half_width: envelope.edge.unwrap_or(0.0) + envelope.radius + SPARE[0],
            floor: -envelope.radius - SPARE[1],
            roof: 2.0 * envelope.radius,
            shoulder: envelope.radius,
        };
        envelope.tubes().iter().fold(track, |all, tube| {
            let (middle, reach) = (envelope.rider_height + tube.at[1], tube.radius + SPARE[0]);
            Self {
                half_width: all.half_width.max(tube.at[0].abs() + reach),
                floor: all.floor.min(middle - reach),
                roof: all.roof.max(middle + reach),
                shoulder: if middle + reach > all.roof { reach } else { all.shoulder },
            }
        })
    }

    /// Counter-clockwise from the left end of the floor, and so much further out.
    pub fn outline(&self, more: f64) -> Vec<DVec2> {
        let centre = DVec2::new(self.half_width, self.roof) - self.shoulder + DVec2::new(0.01, 0.0);
        let bend = (0..=SHOULDER).map(|own| {
            centre
                + DVec2::from_angle(FRAC_PI_2 * own as f64 / SHOULDER as f64)
                    * (self.shoulder + more)
        });
        let right: Vec<DVec2> = [DVec2::new(centre.x + self.shoulder + more, self.floor - more)]
            .into_iter()
            .chain(bend)
            .collect();
        let mut all: Vec<DVec2> =
            right.iter().copied().chain(right.iter().rev().map(|own| own.with_x(-own.x))).collect();
        all.rotate_right(1);
        all
    }

    /// As a box.
    fn holds(&self, rails: &Frame, point: DVec3, more: f64) -> bool {
        let offset = point - rails.position;
        offset.dot(rails.right()).abs() < self.half_width + more
            && (self.floor - more..self.roof + more).contains(&offset.dot(rails.up))
    }
}

/// One lined length of tunnel, from portal to portal.
#[derive(Clone, Debug, PartialEq)]
pub struct Bore {
    pub coaster: usize,
    pub stretch: Range<f64>,
    pub profile: Profile,
    /// Of the rails, evenly spaced.
    pub frames: Vec<Frame>,
    /// Round its lining too.
    pub bounds: Bounds,
    /// The indices of the objects that it cuts.
    pub props: BTreeSet<usize>,
}

impl Bore {
    /// The thickness of the lining, in metres.
    pub const LINING: f64 = 0.4;

    /// A tunnel with nothing in its way is lined from end to end.
    pub fn all(park: &Park, paths: &[CentreLine], obstacles: &Obstacles) -> Vec<Self> {
        let tunnels =
            park.coasters.iter().zip(paths).enumerate().flat_map(|(index, (coaster, path))| {
                coaster.tunnels(path).into_iter().map(move |own| (index, path, own))
            });

        let bores = |(coaster, path, tunnel): (usize, &CentreLine, Range<f64>)| {
            let profile = Profile::round(&park.envelope(coaster));
            let mut cuts = cuts(park, obstacles, path, profile, &tunnel);
            if cuts.is_empty() {
                cuts.push((tunnel, BTreeSet::new()));
            }
            Vec::from_iter(cuts.into_iter().map(|(stretch, props)| {
                let frames: Vec<Frame> =
                    spaced(&stretch, RING_SPACING).map(|own| path.rails(own)).collect();
                let reach = DVec2::new(profile.half_width, profile.roof.max(-profile.floor))
                    .length()
                    + 3.0 * Self::LINING;
                let bounds = Bounds::around(frames.iter().map(|own| own.position)).widened(reach);
                Self { coaster, stretch, profile, frames, bounds, props }
            }))
        };
        tunnels.flat_map(bores).collect()
    }

    /// How far a point is from the nearer portal, if it is in the tunnel or within `more` of it.
    pub fn depth_of(&self, point: DVec3, more: f64) -> Option<f64> {
        (point.clamp(self.bounds.min, self.bounds.max) == point).then_some(())?;
        let gap = |own: &usize| self.frames[*own].position.distance_squared(point);
        let index = (0..self.frames.len()).min_by(|a, b| gap(a).total_cmp(&gap(b)))?;
        let (rails, length) = (&self.frames[index], self.stretch.end - self.stretch.start);
        let along = length * index as f64 / (self.frames.len() - 1) as f64
            + (point - rails.position).dot(rails.front);
        Some(along.min(length - along))
            .filter(|own| *own > -more && self.profile.holds(rails, point, more))
    }

    /// From 0 in the open to 1 deep inside.
    pub fn darkness(&self, point: DVec3) -> f64 {
        self.depth_of(point, Self::LINING / 2.0).map_or(0.0, |own| (own / GLOOM).clamp(0.0, 1.0))
    }
}

fn spaced(stretch: &Range<f64>, most: f64) -> impl Iterator<Item = f64> + use<> {
    let (length, start) = (stretch.end - stretch.start, stretch.start);
    let steps = (length / most).ceil().max(1.0);
    (0..=steps as usize).map(move |own| start + length * own as f64 / steps)
}

/// The stretches of a tunnel that are in the ground or in objects, with those objects.
fn cuts(
    park: &Park,
    obstacles: &Obstacles,
    path: &CentreLine,
    profile: Profile,
    tunnel: &Range<f64>,
) -> Vec<(Range<f64>, BTreeSet<usize>)> {
    // Level ground under the floor is no reason for a tunnel.
    let outline: Vec<DVec2> = profile
        .outline(0.0)
        .iter()
        .map(|own| own.with_y(own.y.max(profile.floor + SPARE[1])))
        .collect();
    let across = (0..=(2.0 * profile.half_width / SPARE[0]) as usize)
        .map(|own| own as f64 * SPARE[0] - profile.half_width);
    let grid: Vec<DVec2> = across
        .flat_map(|x| {
            spaced(&(profile.floor..profile.roof), SPARE[0]).map(move |y| DVec2::new(x, y))
        })
        .collect();
    let mut cuts: Vec<(Range<f64>, BTreeSet<usize>)> = Vec::new();
    for distance in spaced(tunnel, PROBE_SPACING) {
        let rails = path.rails(distance);
        let placed = |own: &DVec2| rails.above(own.y) + rails.right() * own.x;
        let Bounds { min, max } = Bounds::around(outline.iter().map(placed));
        let probes = if obstacles.may_be_within(min, max) { &grid[..] } else { &[] };
        let props: BTreeSet<usize> = probes
            .iter()
            .flat_map(|own| obstacles.touched_by(placed(own), PROBE_SPACING))
            .collect();
        if !props.is_empty() || outline.iter().map(placed).any(|own| own.y < park.ground(own)) {
            let own = (distance - PORTAL).max(tunnel.start)..(distance + PORTAL).min(tunnel.end);
            match cuts.last_mut().filter(|(last, _)| own.start < last.end + SKYLIGHT) {
                Some((last, cut)) => (last.end, *cut) = (own.end, &*cut | &props),
                None => cuts.push((own, props)),
            }
        }
    }
    cuts
}
