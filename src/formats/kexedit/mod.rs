//! KexEdit designs, `.kex`. The layouts and the meaning of each node follow IndividualKex's KexEdit.

mod chunked_layout;
mod design;
mod drives;
mod lines;
mod older_layout;
mod paths;

use glam::DVec3;

use super::binary::Reader;
use super::import::fit_line::{fit_coaster, park_name};
use super::import::{ImportedLine, KnownRide, Sample, Section};
use super::{ImportOptions, LoadedPark};
use crate::files::{FileError, Source};
use crate::i18n::tr;
use crate::numeric::rounded;
use crate::park::{Coaster, Operation, Park, Settings, Train};
use crate::ride::describe_failure;
use crate::track::Frame;
use crate::units::Length;
use design::{Node, Point};
use drives::{DrivenPoint, add_drives, home_brake, platform};
use lines::Line;

/// A line whose ends are within this many metres is a circuit.
const MAX_CIRCUIT_GAP: f64 = 0.2;
/// A design is raised until its rails are this many metres above the ground.
const MIN_CLEARANCE: f64 = 0.5;

/// The older layout has no tag, so a file with another extension is in it only if all of it can be read.
pub(super) fn recognises(source: &Source) -> bool {
    source.bytes.starts_with(chunked_layout::MAGIC)
        || source.name.to_lowercase().ends_with(".kex")
        || older_layout::read(Reader::little_endian(source)).is_ok_and(|nodes| nodes.len() > 1)
}

/// A frame in our right-handed axes, `rise` metres higher.
fn to_our_axes(frame: Frame, rise: f64) -> Frame {
    let mirror = |vector: DVec3| vector.with_x(-vector.x);
    Frame {
        position: mirror(frame.position) + DVec3::Y * rise,
        front: mirror(frame.front),
        up: mirror(frame.up),
    }
}

/// One car with drives that can do anything at once, as KexEdit rides a single point.
fn settings_for(start: &Point) -> Settings {
    let mut settings = Settings::default();
    let (rolling, drag) = (rounded(start.friction, 6), rounded(start.drag, 9));
    settings.train = Train {
        cars: 1,
        rolling,
        drag,
        ramp: 0.0,
        max_force: Train::max_force_for(false),
        ..settings.train
    };
    settings.shaping.heartline = rounded(start.heartline, 4);
    settings
}

/// The drives of a line. A ride that comes home also gets a platform.
fn sections_of(line: &Line, nodes: &[Node], is_circuit: bool) -> Vec<Section> {
    let mut distance = 0.0;
    let mut previous = line.points[0].point.frame.position;
    let points = Vec::from_iter(line.points.iter().map(|own| {
        let position = own.point.frame.position;
        distance += position.distance(std::mem::replace(&mut previous, position));
        DrivenPoint { distance, height: position.y, speed: own.point.speed }
    }));
    let mut sections = Vec::from_iter(
        (is_circuit || line.is_retraced).then(|| platform(&points, line.start_index)),
    );
    sections.extend(home_brake(points[points.len() - 1]).filter(|_| is_circuit));
    let mut first = line.start_index;
    for section in line.points[line.start_index + 1..].chunk_by(|one, next| one.node == next.node) {
        let node = &nodes[section[0].node];
        if node.is_driven && node.priority >= 0 {
            add_drives(&points[first..=first + section.len()], &mut sections);
        }
        first += section.len();
    }
    sections
}

fn import_line(
    source: &Source,
    line: &Line,
    nodes: &[Node],
    rise: f64,
    options: ImportOptions,
) -> Result<(Coaster, Vec<String>), FileError> {
    let [first, start, last] =
        [0, line.start_index, line.points.len() - 1].map(|index| line.points[index].point);
    let is_circuit = first.frame.position.distance(last.frame.position) < MAX_CIRCUIT_GAP;
    let has_platform = is_circuit || line.is_retraced;
    let mut settings = settings_for(&start);
    if line.is_retraced && !is_circuit {
        settings.operation = Operation::Shuttle;
    }
    settings.validate().map_err(|problem| source.error(problem))?;
    let samples = line.points.iter().map(|own| Sample {
        frame: to_our_axes(own.point.frame, rise),
        line: 1,
        was_orthonormalised: false,
    });
    let known_ride = Some(KnownRide { settings, sections: sections_of(line, nodes, is_circuit) });
    let (mut coaster, mut report) = fit_coaster(
        source,
        ImportedLine { samples: samples.collect(), known_ride, ..ImportedLine::default() },
        options,
    )?;
    report.extend(
        has_platform.then(|| tr!("KexEdit has no stations, so the track's start is the platform, and a circuit that comes home fast gets a brake.")),
    );
    let physics = |point: &Point| [point.heartline, point.friction, point.drag];
    if line.points.iter().any(|own| physics(&own.point) != physics(&start)) {
        report.push(tr!("Its heartline or friction changes along the track; those at the start are used throughout."));
    }
    coaster.settings.name = park_name(source);
    report
        .extend(describe_failure(&coaster, &coaster.path().map_err(|error| source.error(error))?));
    Ok((coaster, report))
}

pub(super) fn read(source: &Source, options: ImportOptions) -> Result<LoadedPark, FileError> {
    let reader = Reader::little_endian(source);
    let nodes = if source.bytes.starts_with(chunked_layout::MAGIC) {
        chunked_layout::read(reader)
    } else {
        older_layout::read(reader)
    }?;
    let paths = paths::integrate(&nodes).map_err(|exceeded| source.error(exceeded))?;
    let lines = lines::join_sections(&nodes, &paths);
    if lines.is_empty() {
        return Err(
            source.error(tr!("this KexEdit design has no section that is wired to an anchor"))
        );
    }
    let clearances = lines
        .iter()
        .flat_map(|line| &line.points)
        .map(|own| own.point.frame.position.y - own.point.heartline.abs());
    let rise = (MIN_CLEARANCE - clearances.fold(MIN_CLEARANCE, f64::min)).ceil();
    let mut park = Park { name: park_name(source), ..Park::default() };
    let mut report = vec![tr!(
        "Read a KexEdit design of {count} nodes, with a train of one car, as it has.",
        count = nodes.len()
    )];
    report.extend(
        (rise > 0.0).then(|| tr!("Raised it by {rise} to clear the ground.", rise = Length(rise))),
    );
    let unbuilt = nodes
        .iter()
        .zip(&paths)
        .filter(|(node, path)| lines::makes_track(node) && path.len() < 2)
        .count();
    report.extend((unbuilt > 0).then(|| tr!("Sections that make no track, as they are not wired or the train is at rest: {unbuilt}.", unbuilt)));
    for (index, line) in lines.iter().enumerate() {
        let (mut coaster, remarks) = import_line(source, line, &nodes, rise, options)?;
        if index > 0 {
            coaster.settings.name += &format!(" {}", index + 1);
            report.push(tr!(
                "Track that branches off or stands apart is the coaster `{name}`:",
                name = coaster.settings.name
            ));
        }
        report.extend(remarks);
        park.coasters.push(coaster);
    }
    Ok(LoadedPark::imported(park, report))
}
