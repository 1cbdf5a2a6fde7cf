//! An SVG drawing: the plan, the side view unwound, and the g graphs.

use glam::DVec2;

use crate::numeric::{multiples, round_step};
use crate::park::Coaster;
use crate::ride::{Extremes, Run, Seat};
use crate::text::escape_xml;
use crate::track::{CentreLine, JUMP_MARGIN, SegmentKind};
use crate::units::Decimal;

const WIDTH: f64 = 1200.0;
const MARGIN: f64 = 70.0;
/// Segment numbers closer than this many SVG units would overlap.
const MIN_NUMBER_SPACING: f64 = 24.0;
const KIND_COLOURS: [(SegmentKind, &str); 5] = [
    (SegmentKind::Normal, "#1747d6"),
    (SegmentKind::Lift, "#e07000"),
    (SegmentKind::Brake, "#8a2fa8"),
    (SegmentKind::Launch, "#00a0b8"),
    (SegmentKind::Platform, "#333333"),
];
/// The number of straight lines that draw one segment.
const SEGMENT_STEPS: u32 = 16;
const GRAPH_POINTS: u32 = 1500;
/// The metres of ground that are shown round the track.
const PADDING: f64 = 5.0;
/// The greatest height of the plan, in SVG units.
const MAX_PLAN_HEIGHT: f64 = 520.0;
/// The height of the side view, in SVG units.
const SIDE_HEIGHT: f64 = 190.0;
/// The height of each g graph, in SVG units.
const GRAPH_HEIGHT: f64 = 120.0;
/// The room that a tick's label needs, across and down, in SVG units.
const TICK_SPACING: DVec2 = DVec2::new(70.0, 28.0);

struct Sheet {
    svg: String,
    /// The y at which the next chart starts.
    top: f64,
}

/// The transform from a chart's values to the sheet's coordinates.
#[derive(Clone, Copy)]
struct ChartTransform {
    origin: DVec2,
    scale: DVec2,
}

impl ChartTransform {
    fn to_sheet(self, value: DVec2) -> DVec2 {
        self.origin + value * self.scale
    }
}

/// Returns about `count` round values within `range`.
fn ticks(range: Extremes, count: f64) -> impl Iterator<Item = f64> {
    multiples(round_step((range.max - range.min) / count), range.min, range.max)
}

impl Sheet {
    fn draw_text(&mut self, at: DVec2, style: &str, text: &str) {
        self.svg += &format!(
            "<text x=\"{:.1}\" y=\"{:.1}\" {style}>{}</text>\n",
            at.x,
            at.y,
            escape_xml(text)
        );
    }

    fn draw_polyline(&mut self, points: impl IntoIterator<Item = DVec2>, colour: &str, width: f64) {
        let points: Vec<String> =
            points.into_iter().map(|point| format!("{:.1},{:.1}", point.x, point.y)).collect();
        self.svg += &format!(
            "<polyline points=\"{}\" fill=\"none\" stroke=\"{colour}\" stroke-width=\"{width}\"/>\n",
            points.join(" ")
        );
    }

    /// Draws a title and a labelled grid. `scale.y` is negative where values rise up the page.
    fn draw_axes(
        &mut self,
        title: &str,
        [x_range, y_range]: [Extremes; 2],
        scale: DVec2,
    ) -> ChartTransform {
        self.draw_text(
            DVec2::new(MARGIN, self.top),
            "font-size=\"15\" font-weight=\"bold\"",
            title,
        );
        let size = DVec2::new(x_range.max - x_range.min, y_range.max - y_range.min) * scale.abs();
        let origin = DVec2::new(
            MARGIN - x_range.min * scale.x,
            self.top + 10.0 - (y_range.min * scale.y).min(y_range.max * scale.y),
        );
        let chart = ChartTransform { origin, scale };
        let bottom = self.top + 10.0 + size.y;
        for x in ticks(x_range, (size.x / TICK_SPACING.x).max(1.0)) {
            self.draw_polyline(
                [y_range.min, y_range.max].map(|y| chart.to_sheet(DVec2::new(x, y))),
                "#dddddd",
                1.0,
            );
            self.draw_text(
                chart.to_sheet(DVec2::X * x).with_y(bottom + 15.0),
                "text-anchor=\"middle\"",
                &Decimal(x, 2).to_string(),
            );
        }
        for y in ticks(y_range, (size.y / TICK_SPACING.y).max(1.0)) {
            self.draw_polyline(
                [x_range.min, x_range.max].map(|x| chart.to_sheet(DVec2::new(x, y))),
                if y == 0.0 { "#999999" } else { "#dddddd" },
                1.0,
            );
            self.draw_text(
                chart.to_sheet(DVec2::Y * y).with_x(MARGIN - 6.0) + DVec2::Y * 4.0,
                "text-anchor=\"end\"",
                &Decimal(y, 2).to_string(),
            );
        }
        self.top = bottom + 52.0;
        chart
    }

    /// Draws the track in its segment types' colours, with as many segment numbers as fit.
    fn draw_track(&mut self, coaster: &Coaster, path: &CentreLine, project: impl Fn(f64) -> DVec2) {
        let mut numbered: Vec<DVec2> = Vec::new();
        for (index, segment) in coaster.segments().enumerate() {
            let span = path.span(index);
            let colour = KIND_COLOURS
                .iter()
                .find(|(kind, _)| *kind == segment.kind)
                .map_or("black", |(_, colour)| colour);
            self.draw_polyline(
                (0..=SEGMENT_STEPS).map(|step| {
                    project(
                        span.start
                            + (span.end - span.start - JUMP_MARGIN) * f64::from(step)
                                / f64::from(SEGMENT_STEPS),
                    )
                }),
                colour,
                2.5,
            );
            let middle = project(span.start.midpoint(span.end));
            if numbered.iter().all(|other| other.distance(middle) > MIN_NUMBER_SPACING) {
                self.draw_text(
                    middle - DVec2::Y * 6.0,
                    "text-anchor=\"middle\" font-size=\"10\" fill=\"#555555\"",
                    &(index + 1).to_string(),
                );
                numbered.push(middle);
            }
        }
    }

    fn draw_coaster(
        &mut self,
        title: &str,
        coaster: &Coaster,
        path: &CentreLine,
        run: Option<&Run>,
    ) {
        self.draw_text(
            DVec2::new(MARGIN, self.top),
            "font-size=\"22\" font-weight=\"bold\"",
            &format!("{title}, {:.0} m", path.length()),
        );
        for (slot, (kind, colour)) in (0..).zip(KIND_COLOURS) {
            self.draw_text(
                DVec2::new(WIDTH - 420.0 + 70.0 * f64::from(slot), self.top),
                &format!("fill=\"{colour}\" font-weight=\"bold\""),
                kind.name(),
            );
        }
        self.top += 34.0;
        let bounds = path.bounds().widened(PADDING);
        let chart_width = WIDTH - 2.0 * MARGIN;
        let range = |min: f64, max: f64| Extremes { min, max };
        let plan_scale =
            DVec2::splat((chart_width / bounds.size().x).min(MAX_PLAN_HEIGHT / bounds.size().z));
        let plan = self.draw_axes(
            "Plan: x across and z down, in metres",
            [range(bounds.min.x, bounds.max.x), range(bounds.min.z, bounds.max.z)],
            plan_scale,
        );
        self.draw_track(coaster, path, |at| {
            plan.to_sheet(DVec2::new(path.position(at).x, path.position(at).z))
        });

        let scale_to_fit = |values: Extremes, height: f64| {
            DVec2::new(chart_width / path.length(), -height / (values.max - values.min))
        };
        let distances = range(0.0, path.length());
        let heights = range((bounds.min.y + PADDING).min(0.0), bounds.max.y);
        let side = self.draw_axes(
            "Side view, unwound: height against distance, in metres",
            [distances, heights],
            scale_to_fit(heights, SIDE_HEIGHT),
        );
        self.draw_track(coaster, path, |at| side.to_sheet(DVec2::new(at, path.position(at).y)));
        for (axis, name) in ["Vertical", "Lateral", "Longitudinal"].into_iter().enumerate() {
            let sample_force = |step: u32| {
                let at = path.length() * f64::from(step) / f64::from(GRAPH_POINTS);
                let forces = run?.sample_at(Seat::Middle, at)?.forces[Seat::Middle as usize];
                Some(DVec2::new(at, [forces.vertical, forces.lateral, forces.longitudinal][axis]))
            };
            let points: Vec<DVec2> = (0..GRAPH_POINTS).filter_map(sample_force).collect();
            let values =
                Extremes::from_values(points.iter().map(|point| point.y).chain([-1.0, 1.0]));
            let graph = self.draw_axes(
                &format!("{name} g in the middle car"),
                [distances, values],
                scale_to_fit(values, GRAPH_HEIGHT),
            );
            self.draw_polyline(points.iter().map(|point| graph.to_sheet(*point)), "#c02020", 1.3);
        }
    }
}

pub fn write_drawing<'a>(
    rides: impl IntoIterator<Item = (String, &'a Coaster, &'a CentreLine, Option<&'a Run>)>,
) -> String {
    let mut sheet = Sheet { svg: String::new(), top: 44.0 };
    rides
        .into_iter()
        .for_each(|(title, coaster, path, run)| sheet.draw_coaster(&title, coaster, path, run));
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{WIDTH}\" height=\"{0:.0}\" viewBox=\"0 0 {WIDTH} {0:.0}\" font-family=\"sans-serif\" font-size=\"12\">\n\
         <rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n{1}</svg>\n",
        sheet.top, sheet.svg
    )
}
