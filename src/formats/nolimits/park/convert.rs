//! Converting a NoLimits 2 coaster to a line with our settings and sections.

use std::ops::Range;

use super::adapt::MIN_CAR_LENGTH;
use super::chunks::{self, SplinePosition};
use super::circuit::Circuit;
use super::curve::Curve;
use super::styles;
use crate::assets::{Library, Vehicle};
use crate::formats::ImportOptions;
use crate::formats::import::{ImportedLine, KnownRide, Section};
use crate::i18n::tr;
use crate::numeric::rounded;
use crate::park::{Keyframe, Operation, RideRequest, Settings};
use crate::track::{DriveProgram, Segment, SegmentKind};
use crate::units::Length;

/// A longer train is cut to this many cars.
const MAX_CARS: u32 = Vehicle::CARS.max as u32;
/// Block brakes that touch would be one block in Camelback, so this many metres at the start of the
/// second become a plain brake.
const BLOCK_GAP: f64 = 1.5;

/// Where a section, or a tunnel, starts or ends.
struct Boundary {
    distance: f64,
    /// The section that starts here. If `None`, the previous section continues.
    section: Option<chunks::Section>,
    is_tunnel: bool,
}

impl Boundary {
    fn outside_tunnel(distance: f64, section: chunks::Section) -> Self {
        Self { distance, section: Some(section), is_tunnel: false }
    }
}

/// A circuit's tracks as one line. Places on it are in metres.
pub(super) struct CircuitLine {
    pub line: ImportedLine,
    pub tunnels: Vec<Range<f64>>,
    /// The keys of the seats' pitch.
    pub seat_keys: Vec<Keyframe>,
}

impl chunks::Coaster {
    /// The metres from the rails up to the line that the vertices describe, for a coaster with these `settings`.
    pub fn spline_height(&self, settings: &Settings) -> f64 {
        match self.spline {
            SplinePosition::Rails => 0.0,
            SplinePosition::StyleHeartline => {
                styles::heartline_height(self.style).unwrap_or(settings.train.rider_height)
            }
            SplinePosition::Offset([_, up]) => rounded(ImportOptions::HEARTLINE.clamp(up), 3),
        }
    }
}

pub(super) fn circuit_line(coaster: &chunks::Coaster, circuit: &Circuit) -> CircuitLine {
    let mut seat_keys = Vec::new();
    let mut line = ImportedLine::default();
    let mut boundaries = Vec::new();
    let mut length = 0.0;
    let curves: Vec<Curve> =
        circuit.legs.iter().map(|(track, _)| Curve::from_track(&coaster.tracks[*track])).collect();
    for (index, (&(track, junction), curve)) in circuit.legs.iter().zip(&curves).enumerate() {
        let separators = coaster.tracks[track].separators.iter();
        boundaries.extend(separators.map(|separator| Boundary {
            distance: length + curve.distance_at(separator.position),
            section: separator.section,
            is_tunnel: separator.is_tunnel,
        }));
        let keys = coaster.tracks[track].seat_keys.iter();
        seat_keys.extend(keys.map(|[position, degrees]| {
            Keyframe::new(length + curve.distance_at(*position), *degrees)
        }));
        let part = ImportedLine::from_curve(curve.frames.iter().copied(), &curve.unrolled);
        line.samples.extend(part.samples);
        line.unrounded.extend(part.unrounded);
        line.report.extend(part.report);
        length += curve.length();
        if let Some(next) = curves.get(index + 1).or(curves.first().filter(|_| circuit.is_closed)) {
            let table = junction.and_then(|number| coaster.junctions[number].table.as_ref());
            boundaries.push(Boundary::outside_tunnel(
                length,
                table.map(|table| table.section).unwrap_or_default(),
            ));
            length +=
                next.frames[0].position.distance(curve.frames[curve.frames.len() - 1].position);
        }
    }
    let first = ImportedLine::from_curve([curves[0].frames[0]], &curves[0].unrolled).samples;
    line.samples.extend(first.into_iter().filter(|_| circuit.is_closed));
    boundaries.sort_by(|a, b| a.distance.total_cmp(&b.distance));
    boundaries.push(Boundary::outside_tunnel(length, Default::default()));
    let tunnels = boundaries.chunk_by(|a, b| a.is_tunnel == b.is_tunnel).collect::<Vec<_>>();
    let tunnels = tunnels
        .array_windows()
        .filter(|[run, _]| run[0].is_tunnel)
        .map(|[run, next]| run[0].distance..next[0].distance)
        .collect();
    let starts: Vec<(f64, chunks::Section)> = boundaries
        .iter()
        .filter_map(|boundary| Some((boundary.distance, boundary.section?)))
        .collect();
    let parts: Vec<_> =
        starts.array_windows().map(|[(from, section), (to, _)]| (*from..*to, *section)).collect();
    let settings = convert_settings(coaster, &mut line.report);
    let sections = convert_sections(&parts, length, &settings, &mut line.report);
    line.known_ride = Some(KnownRide { settings, sections });
    seat_keys.sort_by(|a, b| a.at.total_cmp(&b.at));
    CircuitLine { line, tunnels, seat_keys }
}

fn convert_settings(coaster: &chunks::Coaster, report: &mut Vec<String>) -> Settings {
    let (vehicle, style) = styles::nearest_assets(coaster.style);
    let [rails, spine, supports] = coaster.colours;
    let mut settings = Settings { name: coaster.name.clone(), ..Settings::default() };
    settings.set_vehicle(vehicle, &Library::default().find_or_default(Some(vehicle)));
    settings.style = Some(style.to_owned());
    settings.support_colour = Some(supports);
    settings.colour = Some(if ["wooden", "truss"].contains(&style) { rails } else { spine });
    settings.operation = if coaster.is_shuttle { Operation::Shuttle } else { Operation::Circuit };
    settings.extra_trains =
        RideRequest::TRAINS.clamp(coaster.cars_per_train.len() as f64) as u32 - 1;
    settings.train.cars = coaster
        .cars_per_train
        .first()
        .map_or(settings.train.cars, |cars| (*cars).clamp(1, MAX_CARS));
    report.push(tr!(
        "Its style is taken for {vehicle} cars on {style} track; trains: {trains}, of {cars} cars.",
        vehicle,
        style,
        trains = settings.train_count(),
        cars = settings.train.cars
    ));
    if let Some([rolling, drag]) = coaster.friction {
        settings.train.rolling = Vehicle::ROLLING.clamp(rolling);
        settings.train.drag = Vehicle::DRAG.clamp(drag);
        report.push(tr!("It has its own friction, which is kept."));
    }
    let style_heartline = styles::heartline_height(coaster.style);
    settings.shaping.heartline = coaster.spline_height(&settings);
    let height = Length(settings.shaping.heartline.abs());
    report.push(match coaster.spline {
        SplinePosition::Rails => tr!("The file gives the line of the rails, not the heartline."),
        SplinePosition::StyleHeartline if style_heartline.is_some() => {
            tr!("The line is its style's heartline, {height} from the rails.", height)
        }
        SplinePosition::StyleHeartline => tr!(
            "The line is its style's heartline, which is taken to be {height} from the rails.",
            height
        ),
        SplinePosition::Offset([0.0, _]) => tr!("The line is {height} from the rails.", height),
        SplinePosition::Offset(_) => {
            tr!("The line is {height} from the rails; its offset to the side is left out.", height)
        }
    });
    settings
}

/// Converts the file's sections to ours. Where two of the results overlap, the earlier one wins.
fn convert_sections(
    parts: &[(Range<f64>, chunks::Section)],
    length: f64,
    settings: &Settings,
    report: &mut Vec<String>,
) -> Vec<Section> {
    let mut sections = Vec::new();
    let train = settings.train;
    let is_platform =
        |(_, section): &&(_, chunks::Section)| section.drive.kind == SegmentKind::Platform;
    let stations: Vec<_> =
        parts.iter().skip_while(|part| !is_platform(part)).take_while(is_platform).collect();
    if let (Some((first, _)), Some((last, section))) = (stations.first(), stations.last())
        && last.end - first.start < f64::from(train.cars) * MIN_CAR_LENGTH
    {
        let start = last.end - train.length();
        sections.extend(
            [start..last.end, start + length..length]
                .map(|stretch| Section { stretch, drive: section.drive }),
        );
        report.push(tr!("Its station is shorter than its train, and was made longer."));
    }
    for [(_, before), (stretch, section)] in parts.array_windows() {
        let drive = section.drive;
        let has_room = stretch.end - stretch.start > 2.0 * BLOCK_GAP;
        if before.drive.drive_program.ends_block && drive.drive_program.ends_block && has_room {
            let stretch = stretch.start..stretch.start + BLOCK_GAP;
            sections.push(Section {
                stretch,
                drive: Segment { drive_program: DriveProgram::default(), ..drive },
            });
        }
    }
    // Our stations and brakes cannot launch, so a launch section is added after each one that does.
    for [(stretch, section), (next, after)] in parts.array_windows() {
        if let Some([speed, launch_acceleration]) =
            section.launch.filter(|_| after.drive.kind == SegmentKind::Normal)
        {
            let speed = rounded(Segment::SPEED_LIMIT.clamp(speed), 2);
            let launch_acceleration =
                rounded(Segment::ACCELERATION_LIMIT.clamp(launch_acceleration), 2);
            let drive = Segment {
                speed: Some(speed),
                acceleration: Some(launch_acceleration),
                ..Segment::straight(1.0, SegmentKind::Launch)
            };
            sections.push(Section {
                stretch: stretch.end
                    ..next.end.min(stretch.end + speed * speed / (2.0 * launch_acceleration)),
                drive,
            });
        }
    }
    let driven = parts.iter().filter(|(_, section)| section.drive.kind != SegmentKind::Normal);
    sections.extend(
        driven.map(|(stretch, section)| Section { stretch: stretch.clone(), drive: section.drive }),
    );
    sections
}
