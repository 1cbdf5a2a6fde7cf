//! Converting a route of a design to a coaster.

use super::design::{MASS_DEPTH, Node, Point, to_our_axes};
use super::drives::{drives_of, holding_brake, home_brake, platform};
use super::lines::{Line, LinePoint};
use super::live_rows::{make_live, row_ends};
use super::route::{self, PlacedLine, Switch};
use crate::files::{FileError, Source};
use crate::formats::ImportOptions;
use crate::formats::import::fit_line::{fit_coaster, park_name};
use crate::formats::import::{ImportedLine, KnownRide, Sample, Section};
use crate::i18n::tr;
use crate::numeric::rounded;
use crate::park::{Coaster, Operation, Settings, Train};
use crate::ride::describe_failure;
use crate::track::Segment;

pub(super) struct Converter<'a> {
    pub source: &'a Source,
    pub nodes: &'a [Node],
    /// The metres by which the design is raised.
    pub rise: f64,
    pub options: ImportOptions,
}

/// One car with drives that can do anything at once, as KexEdit rides a single point.
fn settings_for(start: &Point) -> Settings {
    let mut settings = Settings::default();
    settings.train = Train {
        cars: 1,
        rolling: rounded(start.friction, 6),
        drag: rounded(start.drag, 9),
        rider_height: rounded(start.heartline, 4),
        mass_depth: rounded(MASS_DEPTH * start.heartline, 4),
        ramp: 0.0,
        max_force: Train::max_force_for(false),
        ..settings.train
    };
    settings.shaping.heartline = settings.train.rider_height;
    settings.entry_speed = Some(rounded(start.speed, 2));
    settings
}

/// Sections without a drive, which give the track a joint at each of these distances.
fn joints_at(distances: impl IntoIterator<Item = f64>) -> impl Iterator<Item = Section> {
    distances.into_iter().map(|at| Section { stretch: at..at, drive: Segment::default() })
}

impl Converter<'_> {
    /// The last point of a line that the train gets to. Any later track is for show.
    fn last_ridden<'a>(&self, line: &'a Line) -> &'a LinePoint {
        line.points.iter().rfind(|own| self.nodes[own.node].priority >= 0).unwrap_or(line.last())
    }

    /// The drives and the joints of one line of a `route`, which has these `switches`.
    fn sections(&self, route: &[Line], switches: &[Switch], index: usize) -> Vec<Section> {
        let line = &route[index];
        let is_circuit = route::is_circuit(route);
        let has_platform = is_circuit || (line.is_retraced && switches.is_empty());
        let mut sections = Vec::from_iter((index == 0 && has_platform).then(|| platform(line)));
        sections.extend(home_brake(line).filter(|_| is_circuit && index == switches.len()));
        if let Some(Switch { fork, leg_length }) = switches.get(index) {
            let end = self.last_ridden(line);
            sections.extend(self.nodes[end.node].is_driven.then(|| holding_brake(end)));
            sections.extend(joints_at([fork - leg_length, *fork]));
        }
        sections.extend(joints_at(index.checked_sub(1).map(|before| switches[before].leg_length)));
        sections.extend(drives_of(line, self.nodes));
        sections.extend(joints_at(row_ends(line, self.nodes)));
        sections
    }

    fn fit(
        &self,
        line: &Line,
        known_ride: KnownRide,
        may_close: bool,
    ) -> Result<(Coaster, Vec<String>), FileError> {
        let samples = line.points.iter().map(|own| Sample {
            frame: to_our_axes(own.point.frame, self.rise),
            line: 1,
            was_orthonormalised: false,
        });
        let line = ImportedLine {
            samples: samples.collect(),
            known_ride: Some(known_ride),
            ..ImportedLine::default()
        };
        fit_coaster(
            self.source,
            line,
            ImportOptions { close: self.options.close && may_close, ..self.options },
        )
    }

    /// Converts the lines of a `route`, and returns the coaster with the lines of its report.
    pub fn convert(&self, route: &[Line]) -> Result<(Coaster, Vec<String>), FileError> {
        let start = route[0].points[route[0].start_index].point;
        let switches = Vec::from_iter(
            route.array_windows().filter_map(|[line, next]| route::switch_between(line, next)),
        );
        let is_circuit = route::is_circuit(route);
        let is_shuttle = route[0].is_retraced && !is_circuit && switches.is_empty();
        let mut settings = settings_for(&start);
        settings.name = park_name(self.source);
        settings.operation = if is_shuttle { Operation::Shuttle } else { Operation::Circuit };
        settings.validate().map_err(|problem| self.source.error(problem))?;
        let fit = |index: usize| {
            let sections = self.sections(route, &switches, index);
            self.fit(
                &route[index],
                KnownRide { settings: settings.clone(), sections },
                switches.is_empty(),
            )
        };
        let place = |index: usize, start: f64| {
            let line = &route[index];
            let turns_round = is_shuttle || index < switches.len();
            PlacedLine {
                line,
                start,
                row_ends: row_ends(line, self.nodes),
                turning_node: turns_round.then(|| self.last_ridden(line).node),
            }
        };
        let to_file_error = |error| self.source.error(error);

        let (mut coaster, mut report) = fit(0)?;
        let mut placed = vec![place(0, 0.0)];
        for (index, switch) in (1..).zip(&switches) {
            let (next, remarks) = fit(index)?;
            let start =
                route::append_by_switch(&mut coaster, placed[index - 1].start, *switch, &next)
                    .map_err(to_file_error)?;
            placed.push(place(index, start));
            report.push(tr!("The train turns round, and leaves by a switch:"));
            report.extend(remarks);
        }
        if is_circuit && !switches.is_empty() {
            route::close(&mut coaster).map_err(to_file_error)?;
        }
        if (is_circuit || is_shuttle) && self.options.has_drives {
            coaster.settings.entry_speed = None;
            report.push(tr!("KexEdit has no stations, so the track's start is the platform, and a circuit that comes home fast gets a brake."));
        }
        make_live(&mut coaster, &placed, self.nodes).map_err(to_file_error)?;
        let elements = coaster.rows.iter().filter(|row| row.element().is_some()).count();
        report.extend((elements > 0).then(|| tr!("Sections that became elements, which are frozen until you change them: {elements}.", elements)));
        let physics = |point: &Point| [point.heartline, point.friction, point.drag];
        if route
            .iter()
            .flat_map(|line| &line.points)
            .any(|own| physics(&own.point) != physics(&start))
        {
            report.push(tr!("Its heartline or friction changes along the track; those at the start are used throughout."));
        }
        report.extend(describe_failure(&coaster, &coaster.path().map_err(to_file_error)?));
        Ok((coaster, report))
    }
}
