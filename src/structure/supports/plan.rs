//! Supports that suit the bank, and keep out of all track and of the riders' space.

use glam::{DVec3, Vec3Swizzles};

use crate::assets::Style;
use crate::park::{Park, SiteRule};
use crate::structure::spans::Probe;
use crate::structure::{Bore, Span, StructureContext};
use crate::track::{Bounds, Frame, SegmentKind, evenly_spaced};

/// Extra clearance in metres, as a strut midway between two probes can be this much nearer to the
/// line that joins them than to either.
const PROBE_GAP_MARGIN: f64 = 0.12;
/// The radius of a column's flanges, as a multiple of the column's.
pub const FLANGE_SCALE: f32 = 1.45;
/// About how far a footing rises above the ground, and the most that it extends past its column, in
/// metres.
const FOOTING_SIZE: f64 = 0.4;
/// The metres from the spine to the flange of the stub that joins a support to the track.
pub const STUB_LENGTH: f32 = 0.62;
/// The clearance between a strut and track or scenery, in metres.
const STRUT_CLEARANCE: f64 = 0.1;
/// The metres between the points at which a strut is tested against scenery and tunnels.
const OBSTACLE_SPACING: f64 = 0.4;
/// The metres between the points at which a strut is tested against the site.
const SITE_PROBE_SPACING: f64 = 1.5;
/// The metres above the land within which a strut ignores scenery, so that it can stand on a path.
const PAVING_ALLOWANCE: f64 = 0.4;
/// A support may touch the track within this many metres of its attachment point.
const ATTACHMENT_RANGE: f64 = 3.0;
/// Track can stand on a bare post if the y of its `up` is above this.
const MIN_UPRIGHTNESS_FOR_POST: f64 = 0.93;
/// Track needs a hanger if the y of its `up` is below this.
const MIN_UPRIGHTNESS_FOR_ARM: f64 = -0.55;
/// A column taller than this many metres gets a raking leg, which makes an A-frame of it.
const MAX_UNBRACED_HEIGHT: f64 = 11.0;
/// The metres that a raking leg leans out for each metre down.
pub const RAKE: f64 = 0.27;
/// In metres: twice the tallest that has been built. Higher track gets no supports.
pub const MAX_COLUMN_HEIGHT: f64 = 400.0;
/// Track higher than this many metres gets columns instead of bents.
const MAX_BENT_HEIGHT: f64 = 120.0;
/// A strut with more probes than this near each metre of it is in a tangle of track, and is left
/// out. Testing them all would take time quadratic in the size of the tangle.
const MAX_PROBES_PER_METRE: f64 = 16.0;
/// The largest fraction by which a tall column is thicker than its style says.
const MAX_THICKENING: f64 = 0.5;
/// The height in metres at which a column reaches `MAX_THICKENING`.
const MAX_THICKENING_HEIGHT: f64 = 70.0;
/// An upper bound on the radius of any `Probe`, in metres.
const MAX_PROBE_RADIUS: f64 = 1.4;
/// The metres from one ledger of a bent to the next.
const STOREY_HEIGHT: f64 = 3.5;
/// A hanger's column is loaded from the side, so it gets a raking leg above this height in metres.
const MAX_UNBRACED_HANGER_HEIGHT: f64 = 4.0;
/// The fraction of the way down a column at which its raking leg starts.
const BRACE_FROM_TOP: f64 = 0.12;
/// Track can stand on a bent if the y of its `up` is above this.
const MIN_UPRIGHTNESS_FOR_BENT: f64 = 0.3;
/// The metres from the track's middle to the top of each leg of a bent.
const BENT_HALF_WIDTH: f64 = 1.05;
/// The metres that a bent's leg leans out for each metre down.
const BENT_BATTER: f64 = 0.09;
/// The length of the arm from banked track to its column, in metres.
const ARM_LENGTH: f64 = 1.1;
/// The sideways offsets in metres that are tried for a hanger's column. The longest clears a
/// station below.
const HANGER_REACHES: [f64; 6] = [2.6, -2.6, 4.5, -4.5, 6.5, -6.5];

/// One straight part of a support.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Strut {
    pub from: DVec3,
    pub to: DVec3,
    /// Whether `to` is on the ground.
    pub has_footing: bool,
}

impl Strut {
    pub(super) fn arm(from: DVec3, to: DVec3) -> Self {
        Self { from, to, has_footing: false }
    }

    /// A strut from `from` down to the land, which moves sideways by `lean` for each metre down.
    pub(super) fn leg(park: &Park, from: DVec3, lean: DVec3) -> Self {
        let to = (0..4).fold(from, |foot, _| {
            let land = park.land_height(foot.xz());
            (from + lean * (from.y - land)).with_y(land)
        });
        Self { from, to: to.with_y(park.land_height(to.xz())), has_footing: true }
    }

    fn distance_to(&self, point: DVec3) -> f64 {
        let along = self.to - self.from;
        let fraction = (point - self.from).dot(along) / along.length_squared().max(1e-12);
        point.distance(self.from + along * fraction.clamp(0.0, 1.0))
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SupportKind {
    /// Its first strut starts at the track.
    Column,
    /// A trestle frame, as on a wooden coaster. Its first two struts are its legs.
    Bent,
    /// The steelwork that a switch or a moving piece runs on.
    PieceFrame,
}

pub struct Support {
    /// The distance along the track of the attachment point.
    pub distance: f64,
    pub kind: SupportKind,
    /// A factor for the size of the style's cross-section.
    pub thickness: f64,

    pub struts: Vec<Strut>,
}

pub struct SupportPlanner<'a> {
    pub context: StructureContext<'a>,
    pub neighbours: &'a [&'a Span],
    pub coaster: usize,
    pub style: &'a Style,
}

fn point_at_height(leg: &Strut, height: f64) -> DVec3 {
    leg.to.lerp(leg.from, (height - leg.to.y) / (leg.from.y - leg.to.y))
}

/// For each storey that all of `legs` reach: its parity (0 or 1), its height, and the height of the
/// storey below.
fn storeys(legs: &[Strut]) -> impl Iterator<Item = (usize, f64, f64)> + use<> {
    let low = legs.iter().map(|leg| leg.to.y).fold(f64::MIN, f64::max);
    let high = legs.iter().map(|leg| leg.from.y).fold(f64::MAX, f64::min);
    ((low / STOREY_HEIGHT).floor() as i32 + 1..(high / STOREY_HEIGHT).ceil() as i32).map(
        move |storey| {
            let height = f64::from(storey) * STOREY_HEIGHT;
            (
                storey.rem_euclid(2) as usize,
                height,
                (height - STOREY_HEIGHT).max(low + PAVING_ALLOWANCE).min(height),
            )
        },
    )
}

impl SupportPlanner<'_> {
    /// Whether `strut` passes through an object or a tunnel. Its foot may stand on a path.
    fn is_obstructed(&self, strut: &Strut, radius: f64) -> bool {
        let bounds = Bounds::from_points([strut.from, strut.to]).widened(radius);
        let bores: Vec<&Bore> =
            self.context.bores.iter().filter(|bore| bore.bounds.overlaps(&bounds)).collect();
        if bores.is_empty() && !self.context.obstacles.any_in_box(bounds.min, bounds.max) {
            return false;
        }
        let steps = (strut.from.distance(strut.to) / OBSTACLE_SPACING).ceil().max(1.0);
        (0..=steps as usize).map(|step| strut.from.lerp(strut.to, step as f64 / steps)).any(
            |point| {
                bores
                    .iter()
                    .any(|bore| bore.depth_of(point, Bore::LINING_THICKNESS + radius).is_some())
                    || (point.y
                        > self.context.park.land_height(point.xz()) + PAVING_ALLOWANCE + radius
                        && self
                            .context
                            .obstacles
                            .touched_by(point, radius + STRUT_CLEARANCE)
                            .next()
                            .is_some())
            },
        )
    }

    /// Whether `strut`, or its footing, is on a path or in its headroom.
    fn blocks_walkway(&self, strut: &Strut, radius: f64) -> bool {
        let grounds = &self.context.obstacles.grounds;
        let Bounds { min, max } =
            Bounds::from_points([strut.from, strut.to]).widened(radius + FOOTING_SIZE);
        let mut along = evenly_spaced(&(0.0..strut.from.distance(strut.to)), OBSTACLE_SPACING)
            .map(|distance| strut.to.move_towards(strut.from, distance));
        grounds
            .in_box([min.xz(), max.xz()])
            .any(|index| grounds.features[index].kind().is_walkway())
            && along.any(|point| grounds.headroom_entered(point, radius + FOOTING_SIZE).is_some())
    }

    /// Whether `strut`, or its footing, leaves the plot or enters a keep-out.
    fn breaks_site(&self, strut: &Strut, radius: f64) -> bool {
        let park = self.context.park;
        if park.site.outlines().next().is_none() {
            return false;
        }
        let steps = (strut.from.distance(strut.to) / SITE_PROBE_SPACING).ceil().max(1.0);
        let points =
            (0..=steps as usize).map(|step| strut.from.lerp(strut.to, step as f64 / steps));
        let mut along = points.flat_map(|point| park.site_intrusions(point));
        let mut at_foot = park.site.intrusions_on_land(strut.to.xz());
        (strut.has_footing && at_foot.any(|found| found.depth + radius + FOOTING_SIZE > 0.0))
            || along.any(|found| found.rule != SiteRule::HeightLimit && found.depth + radius > 0.0)
    }

    /// Whether `strut` keeps to the site, and clears all track, riders, roofs, scenery, paths and tunnels. `attached_at` is the
    /// distance along the track of its support.
    pub(super) fn is_clear(&self, strut: &Strut, thickness: f64, attached_at: f64) -> bool {
        let radius = f64::from(self.style.supports.shape.radius()) * thickness;
        let path = &self.context.paths[self.coaster];
        let bounds = Bounds::from_points([strut.from, strut.to])
            .widened(MAX_PROBE_RADIUS + radius + FOOTING_SIZE + PROBE_GAP_MARGIN);
        let is_near_attachment = |distance: f64| {
            let apart = (distance - attached_at).abs();
            apart < ATTACHMENT_RANGE
                || (path.is_closed() && path.length() - apart < ATTACHMENT_RANGE)
        };
        let is_platform_at_attachment = |(kind, run): &(SegmentKind, std::ops::Range<f64>)| {
            *kind == SegmentKind::Platform && run.contains(&attached_at)
        };
        let is_in_station = self.neighbours.iter().any(|span| {
            span.coaster == self.coaster && span.runs.iter().any(is_platform_at_attachment)
        });
        let footing = strut
            .has_footing
            .then(|| strut.to.with_y(self.context.park.ground_height(strut.to) + FOOTING_SIZE));
        // The stub is behind the spine, where no rider reaches, so test riders from its flange on.
        let attachment = self
            .context
            .spine_relative_rails(self.coaster, attached_at)
            .above(-self.style.supports.depth);
        let stub = f64::from(STUB_LENGTH).min(strut.from.distance(strut.to) / 2.0);
        let stub = if strut.from == attachment { stub } else { 0.0 };
        let distance_to_footing = |point: DVec3, top: DVec3| {
            let aside = point.xz().distance(top.xz()) - radius - FOOTING_SIZE;
            aside.max(0.0).hypot((point.y - top.y).max(0.0))
        };
        let beyond_stub = Strut { from: strut.from.move_towards(strut.to, stub), ..*strut };
        let spans = self.neighbours.iter().filter(|span| span.bounds.overlaps(&bounds));
        let probes = spans
            .flat_map(|span| self.context.probes(span).iter().map(|probe| (span.coaster, probe)));
        // A piece's own frame is made to clear its sweep.
        let is_own_sweep = |coaster: usize, probe: &Probe| matches!(probe, Probe::Swept { distance, .. } if coaster == self.coaster && path.segment_at(*distance) == path.segment_at(attached_at));
        let mut near_probes = probes
            .filter(|(coaster, (_, probe))| !is_own_sweep(*coaster, probe))
            .filter(|(_, (at, _))| at.cmpge(bounds.min).all() && at.cmple(bounds.max).all());
        let max_probes = (MAX_PROBES_PER_METRE * bounds.size().length()) as usize;
        let are_clear = near_probes.by_ref().take(max_probes).all(|(coaster, (at, probe))| {
            let gap = || strut.distance_to(*at) - radius;
            match *probe {
                Probe::Rider(reach) => {
                    let clearance = beyond_stub.distance_to(*at) - f64::from(FLANGE_SCALE) * radius;
                    clearance.min(footing.map_or(f64::MAX, |top| distance_to_footing(*at, top)))
                        >= reach + PROBE_GAP_MARGIN
                }
                // A station's own track hangs from supports that come through its roof.
                Probe::Roof(reach) => gap() >= reach || is_in_station,
                Probe::Swept { radius, .. } => gap() >= radius + STRUT_CLEARANCE,
                Probe::Track { distance, radius } => {
                    gap() >= radius + STRUT_CLEARANCE
                        || (coaster == self.coaster && is_near_attachment(distance))
                }
            }
        });
        are_clear
            && near_probes.next().is_none()
            && strut.from.y > self.context.park.land_height(strut.from.xz())
            && !self.is_obstructed(strut, radius)
            && !self.breaks_site(strut, radius)
            && !self.blocks_walkway(strut, radius)
    }

    pub fn plan_support(&self, distance: f64, has_bents: bool) -> Option<Support> {
        let park = self.context.park;
        let rails = self.context.spine_relative_rails(self.coaster, distance);
        let attachment = rails.above(-self.style.supports.depth);
        let across = across(&rails);
        let height = attachment.y - park.land_height(attachment.xz());
        if height > MAX_COLUMN_HEIGHT
            || !self.context.paths[self.coaster].pieces().is_fixed(distance)
        {
            return None;
        }
        if has_bents
            && height < MAX_BENT_HEIGHT
            && rails.up.y > MIN_UPRIGHTNESS_FOR_BENT
            && let Some(struts) = self.plan_bent(&rails, attachment, distance)
        {
            return Some(Support { distance, kind: SupportKind::Bent, thickness: 1.0, struts });
        }
        let thickness = 1.0 + MAX_THICKENING * (height / MAX_THICKENING_HEIGHT).clamp(0.0, 1.0);
        let is_clear = |strut: &Strut| self.is_clear(strut, thickness, distance);
        let mut struts = candidate_routes(park, &rails, attachment, across)
            .find(|struts| struts.iter().all(is_clear))?;
        let column = *struts.last()?;
        let height = column.from.y - column.to.y;
        if height > MAX_UNBRACED_HEIGHT || (struts.len() > 2 && height > MAX_UNBRACED_HANGER_HEIGHT)
        {
            let outward = across * (column.from - rails.position).dot(across).signum();
            let knee = column.from.lerp(column.to, BRACE_FROM_TOP);
            struts.extend(
                [outward, -outward]
                    .map(|side| Strut::leg(park, knee, side * RAKE))
                    .into_iter()
                    .find(is_clear),
            );
        }
        Some(Support { distance, kind: SupportKind::Column, thickness, struts })
    }

    /// Plans a bent: two splayed legs under a beam, with a ledger and a brace in each storey.
    fn plan_bent(&self, rails: &Frame, attachment: DVec3, distance: f64) -> Option<Vec<Strut>> {
        let is_clear = |strut: &Strut| self.is_clear(strut, 1.0, distance);
        let outward = across(rails) * across(rails).dot(rails.right()).signum();
        let legs = [-1.0, 1.0].map(|side| {
            Strut::leg(
                self.context.park,
                attachment + rails.right() * side * BENT_HALF_WIDTH,
                outward * side * BENT_BATTER,
            )
        });
        let mut struts = vec![legs[0], legs[1], Strut::arm(legs[0].from, legs[1].from)];
        struts.iter().all(is_clear).then_some(())?;
        for (side, height, below) in storeys(&legs) {
            let ledger =
                Strut::arm(point_at_height(&legs[0], height), point_at_height(&legs[1], height));
            let brace = Strut::arm(
                point_at_height(&legs[side], height),
                point_at_height(&legs[1 - side], below),
            );
            struts.extend([ledger, brace].into_iter().filter(is_clear));
        }
        Some(struts)
    }

    /// Adds ribbon boards from the bent `this` to the `next`, with a brace on alternate sides in
    /// each storey.
    pub fn link_bents(&self, this: &mut Support, next: &Support) {
        for side in (0..2).filter(|_| [this.kind, next.kind] == [SupportKind::Bent; 2]) {
            let legs = [this.struts[side], next.struts[side]];
            for (parity, height, below) in storeys(&legs) {
                let to = |level: f64| {
                    Strut::arm(point_at_height(&legs[0], height), point_at_height(&legs[1], level))
                };
                let boards = [to(height)].into_iter().chain((parity == side).then(|| to(below)));
                this.struts.extend(boards.filter(|board| {
                    self.is_clear(board, 1.0, this.distance.midpoint(next.distance))
                }));
            }
        }
    }
}

/// The level direction across the track.
fn across(rails: &Frame) -> DVec3 {
    rails.front.cross(DVec3::Y).try_normalize().unwrap_or(rails.right())
}

/// Candidate chains of struts from the track to the ground, simplest first. Each ends with its
/// column.
fn candidate_routes(
    park: &Park,
    rails: &Frame,
    attachment: DVec3,
    across: DVec3,
) -> impl Iterator<Item = Vec<Strut>> {
    let column = |top: DVec3| Strut::leg(park, top, DVec3::ZERO);
    let knee = attachment - rails.up * ARM_LENGTH;
    let post = (rails.up.y > MIN_UPRIGHTNESS_FOR_POST).then(|| vec![column(attachment)]);
    let arm = (rails.up.y > MIN_UPRIGHTNESS_FOR_ARM)
        .then(|| vec![Strut::arm(attachment, knee), column(knee)]);
    let away = -rails.up.dot(across).signum();
    let hangers = HANGER_REACHES.map(|reach| {
        let elbow = knee + across * (away * reach);
        vec![Strut::arm(attachment, knee), Strut::arm(knee, elbow), column(elbow)]
    });
    // Near the ground there is no room for an arm.
    let stump = (rails.up.y > 0.0).then(|| vec![column(attachment)]);
    post.into_iter().chain(arm).chain(stump).chain(hangers)
}
