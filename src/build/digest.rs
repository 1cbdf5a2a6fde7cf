//! The digests under which built rows are memoised.
//!
//! They are stored in files, so they must stay the same from release to release. That is why they
//! take in the track before a row, and not the simulated speed at which the train comes to it.

use std::collections::BTreeMap;

use glam::{DVec2, IVec2, Vec3Swizzles};
use xxhash_rust::xxh3::xxh3_64;

use crate::assets::{Asset, Style, Vehicle};
use crate::park::{
    Closure, ClosurePlan, ControlPoint, Controls, Element, Goal, Overlay, Park, Row, RowContent,
    StoredShape, Train,
};
use crate::track::{Bounds, CentreLine, DriveProgram, Segment};

#[derive(Default)]
struct Digest(Vec<u8>);

impl Digest {
    fn integer(&mut self, value: u64) -> &mut Self {
        self.0.extend(value.to_le_bytes());
        self
    }

    fn numbers<T: Into<Option<f64>>>(&mut self, numbers: impl IntoIterator<Item = T>) -> &mut Self {
        // Adding 0 turns -0, which a file does not keep, into 0.
        let bits = |number: T| number.into().map_or(u64::MAX, |number| (number + 0.0).to_bits());
        numbers.into_iter().fold(self, |digest, number| digest.integer(bits(number)))
    }

    fn text(&mut self, text: &str) -> &mut Self {
        self.integer(text.len() as u64).0.extend(text.bytes());
        self
    }

    fn each<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        add: impl Fn(&mut Self, T) -> &mut Self,
    ) -> &mut Self {
        let count = items.into_iter().map(|item| _ = add(self, item)).count();
        self.integer(count as u64)
    }

    fn drive_program(&mut self, program: &DriveProgram) -> &mut Self {
        let DriveProgram { passes, wait, max_force, ends_block } = *program;
        let passes = if passes.is_empty() { String::new() } else { passes.to_string() };
        self.text(&passes).numbers([wait, max_force]).integer(ends_block.into())
    }

    /// Adds all that the train feels of a segment.
    fn segment(&mut self, segment: &Segment) -> &mut Self {
        self.numbers([segment.elevation, segment.rotation, segment.inclination, segment.length])
            .text(segment.kind.name())
            .numbers([segment.speed, segment.acceleration, segment.smoothing])
            .drive_program(&segment.drive_program);
        segment.special.iter().fold(self, |digest, special| digest.text(&special.to_string()))
    }

    fn segments_with_tunnels(&mut self, segments: &[Segment]) -> &mut Self {
        self.each(segments, |digest, segment| {
            digest.segment(segment).integer(segment.is_in_tunnel.into())
        })
    }

    fn shape(&mut self, shape: &StoredShape) -> &mut Self {
        self.segments_with_tunnels(&shape.segments).numbers([shape.pitch, shape.bank])
    }

    fn overlay(&mut self, overlay: &Overlay) -> &mut Self {
        self.each(&overlay.tunnels, |digest, stretch| digest.numbers([stretch.start, stretch.end]))
            .each(&overlay.drives, |digest, (stretch, program)| {
                digest.numbers([stretch.start, stretch.end]).drive_program(program)
            })
    }

    fn targets(&mut self, targets: &BTreeMap<Goal, f64>) -> &mut Self {
        self.each(targets, |digest, (goal, target)| digest.text(goal.name()).numbers([*target]))
    }

    fn values(&mut self, element: &Element) -> &mut Self {
        let Controls { curves, points, goals } = &element.spec.controls;
        self.text(&element.spec.name)
            .each(&element.spec.parameters, |digest, (name, value)| {
                digest.text(name).numbers([*value])
            })
            .each(curves, |digest, (name, keys)| digest.text(name).text(&keys.to_string()))
            .text(&ControlPoint::format_all(points))
            .targets(&goals.targets)
            .each(&goals.free, |digest, name| digest.text(name))
            .each(goals.fixed.iter().chain(&goals.set_last), |digest, name| digest.text(name))
            .each(&element.parts, |digest, part| match &part.content {
                RowContent::Element(element) => digest.element(element),
                _ => digest.segments_with_tunnels(part.segments()),
            })
    }

    fn element(&mut self, element: &Element) -> &mut Self {
        self.values(element).overlay(&element.overlay).integer(element.is_frozen.into());
        self.each(&element.stored, |digest, stored| {
            digest
                .shape(&stored.shape)
                .numbers([stored.values_digest.map(f64::from), stored.speed, stored.height])
                .each(stored.warning, |digest, warning| digest.numbers([warning.amount()]))
        })
    }

    fn finish(&self) -> u64 {
        xxh3_64(&self.0)
    }
}

/// The digest of what an element is built from, which tells when a stored shape is out of date.
pub(super) fn values_digest(element: &Element) -> u32 {
    Digest::default().values(element).finish() as u32
}

/// The digest of all that comes before a row: the coaster's settings, and the track so far.
#[derive(Clone, Copy)]
pub(super) struct Prefix(u64);

impl Prefix {
    /// The prefix of the first row of the park's coaster `index`. `platform_row` is the row of its
    /// first platform.
    pub fn new(park: &Park, index: usize, platform_row: Option<usize>) -> Self {
        let settings = &park.coasters[index].settings;
        let Train { cars, car_length, rolling, drag, rider_height, ramp, max_force, .. } =
            settings.train;
        let attitude = settings.start.attitude;
        let vehicle = settings.vehicle.as_deref().unwrap_or(Vehicle::SHIPPED[0].0);
        let style = settings.style.as_deref().unwrap_or(Style::SHIPPED[0].0);
        let mut digest = Digest::default();
        digest
            .numbers(settings.start.position.to_array())
            .numbers([attitude.heading, attitude.pitch, attitude.bank])
            .numbers([cars.into(), car_length, rolling, drag, rider_height, ramp])
            .numbers([max_force, settings.entry_speed, platform_row.map(|row| row.min(1) as f64)])
            .numbers([settings.shaping.smoothing, settings.shaping.heartline])
            .integer(settings.is_shuttle().into())
            .each([vehicle, style], Digest::text);
        if settings.train.mass_depth != 0.0 {
            digest.numbers([settings.train.mass_depth]);
        }
        // A copy is saved line by line, which does not keep the end of its last line.
        let copies = [park.library.text::<Vehicle>(vehicle), park.library.text::<Style>(style)];
        digest.each(copies.into_iter().flatten(), |digest, copy| digest.text(copy.trim_end()));
        Self(digest.finish())
    }

    fn digest(self) -> Digest {
        Digest(self.0.to_le_bytes().into())
    }

    /// The prefix of the row after `row`, which must be built.
    pub fn after(self, row: &Row) -> Self {
        let is_element = row.element().is_some();
        let mut digest = self.digest();
        digest.integer(is_element.into()).each(row.segments(), Digest::segment);
        if let Some(pin) = &row.pin {
            digest.numbers([pin.sized_for]);
        }
        Self(digest.finish())
    }

    /// The key of each of `rows`, which start here, and are solved together for the pin of the last.
    pub fn pinned_keys(self, rows: &[Row]) -> impl Iterator<Item = u64> + use<> {
        let mut digest = self.digest();
        digest.each(rows, |digest, row| match row.element() {
            Some(element) => digest.element(element),
            None => digest.segments_with_tunnels(row.segments()),
        });
        if let Some(pin) = rows.last().and_then(|last| last.pin.as_ref()) {
            digest.targets(&pin.targets).numbers([pin.sized_for]);
        }
        let all = Self(digest.finish());
        (0..rows.len() as u64).map(move |index| all.digest().integer(index).finish())
    }

    pub fn element_key(self, element: &Element) -> u64 {
        self.digest().element(element).finish()
    }

    /// The key of the closure of the open coaster that `alone` has. The checks that choose a closure see its
    /// tunnels, its trains and the site.
    pub fn closure_key(self, closure: &Closure, alone: &Park) -> u64 {
        let open = &alone.coasters[0];
        let trains = open.settings.train_count();
        let mut digest = self.digest();
        if !alone.site.is_unlimited() {
            digest.numbers(alone.site.numbers());
        }
        let tunnels = open.segments().map(|segment| segment.is_in_tunnel);
        digest.each(tunnels, |digest, is_in_tunnel| digest.integer(is_in_tunnel.into()));
        digest.integer(trains as u64).overlay(&closure.overlay);
        match &closure.plan {
            ClosurePlan::Search => &mut digest,
            ClosurePlan::Route(route) => digest
                .each(&route.elements, |digest, own| digest.element(&own.clone().into()))
                .numbers([Some(route.brakes.strength), route.brakes.min_length]),
            ClosurePlan::Shape(shape) => digest.shape(shape),
        }
        .finish()
    }
}

/// The digest of the ground within `reach` metres of the box round a line. Level land at 0 has the
/// same, whether or not it is part of a terrain.
pub(super) fn ground_digest(park: &Park, line: &CentreLine, reach: f64) -> u64 {
    let mut digest = Digest::default();
    let Some(terrain) = &park.terrain else { return digest.finish() };
    let bounds =
        Bounds::from_points((0..=line.arcs().len()).map(|joint| line.joint(joint).position));
    let cell = |place: DVec2| (place - terrain.origin) / terrain.spacing;
    let first =
        cell(bounds.min.xz() - reach).floor().as_ivec2().clamp(IVec2::ZERO, terrain.size() - 1);
    let last =
        cell(bounds.max.xz() + reach).ceil().as_ivec2().clamp(IVec2::ZERO, terrain.size() - 1);
    for node in (first.y..=last.y).flat_map(|y| (first.x..=last.x).map(move |x| IVec2::new(x, y))) {
        let height = terrain.node_height(node);
        if height != 0.0 {
            digest.numbers(terrain.node_position(node).extend(height).to_array());
        }
    }
    // Water under level land is not the ground anywhere.
    if terrain.water.is_some_and(|level| level > 0.0) || !digest.0.is_empty() {
        digest.numbers([terrain.water, Some(terrain.spacing)]);
    }
    digest.finish()
}
