//! Reading a park of version 1 or 2, whose coasters are flat lists of segments. No shape, figure or
//! finding changes.

use std::collections::BTreeMap;

use super::element::has_finite_amount;
use super::error::ParkError;
use super::segment::read_segment;
use crate::assets::{Asset, Library, Style, Vehicle};
use crate::elements::Blueprint;
use crate::elements::shipped::launch::{Launch, USUAL_LENGTH};
use crate::elements::shipped::teardrop_loop::TeardropLoop;
use crate::files::FileError;
use crate::files::ron_text::{Fields, Mistakes, Node, Origin};
use crate::numeric::rounded;
use crate::parameters::{Parameter, Role, Values};
use crate::park::{
    Built, Closure, Coaster, ControlPoint, Controls, ControlsError, Element, ElementSpec, Goal,
    Goals, Keyframes, Overlay, Park, Row, Settings, Start, Train,
};
use crate::text::{excerpt, near_match, nearest_name};
use crate::track::{CentreLine, CircularArc, Frame, Limit, Segment};

/// An element that ends within this many metres of the ground was meant to come down to it.
const NEAR_GROUND_HEIGHT: f64 = 6.0;
/// In metres: `NEAR_GROUND_HEIGHT` for a generated coaster. Version 1's generator aimed at heights
/// over the hills ahead, so its elements end higher.
const GENERATED_NEAR_GROUND_HEIGHT: f64 = 12.0;

/// The settings that these versions gave a coaster with this vehicle.
pub(super) fn default_settings(vehicle: Option<&str>, library: &Library) -> Settings {
    let vehicle = library.find_or_default::<Vehicle>(vehicle);
    let style = vehicle.track.as_ref().map(|_| Style::SHIPPED[0].0.to_owned());
    Settings { train: Train::from_vehicle(&vehicle), style, ..Settings::default() }
}

/// The shipped element that had this name in these versions. Any other name was a user's own.
fn shipped_then(name: &str) -> Option<&'static Blueprint> {
    Blueprint::by_name(name).filter(|blueprint| !blueprint.may_be_a_users_name())
}

/// One line of the flat list. An element is named on its first segment.
struct Line<'a> {
    node: Node<'a>,
    segment: Segment,
    is_closure: bool,
    /// The element that starts here, and how many segments it has.
    element: Option<(Element, usize)>,
}

fn parse_goals(named: BTreeMap<String, f64>) -> Result<BTreeMap<Goal, f64>, ControlsError> {
    let goal = |(name, target): (String, f64)| {
        let (known, goal) =
            Goal::NAMED.into_iter().find(|(known, _)| *known == name).ok_or_else(|| {
                let closest = nearest_name(&name, Goal::NAMED.map(|(known, _)| known));
                ControlsError::UnknownGoal {
                    name: excerpt(&name),
                    suggestion: closest.unwrap_or_default().to_owned(),
                }
            })?;
        Ok((goal, Limit { name: known, ..Start::POSITION }.check(target)?))
    };
    named.into_iter().map(goal).collect()
}

fn read_element(fields: &mut Fields, warnings: &mut Vec<FileError>) -> (Element, usize) {
    let name: String = fields.required("name").unwrap_or_default();
    let count = fields.required("segments").unwrap_or(1);
    let parameters: BTreeMap<String, f64> = fields.get("with").unwrap_or_default();
    let curves = fields.convert("keys", |texts: BTreeMap<String, String>| {
        texts
            .into_iter()
            .map(|(name, text)| Ok((name, Keyframes::parse(&text)?)))
            .collect::<Result<_, ControlsError>>()
    });
    let points = fields.convert("points", |text: String| ControlPoint::parse_all(&text));
    let targets = fields.convert("goals", parse_goals).unwrap_or_default();
    let goals = Goals { targets, free: fields.get("free").unwrap_or_default(), ..Goals::default() };
    let is_frozen = fields.get("frozen").unwrap_or_default();
    let warning = fields.get("shortfall").filter(has_finite_amount);
    let parts = read_rows(fields.node("parts"), Frame::LEVEL, fields.mistakes, warnings);

    let blueprint = shipped_then(&name).cloned().unwrap_or_else(|| {
        let coaster = Coaster { rows: parts, ..Coaster::default() };
        Blueprint::from_user_coaster(&name, coaster)
    });
    let controls =
        Controls { curves: curves.unwrap_or_default(), points: points.unwrap_or_default(), goals };
    let spec = ElementSpec { name, parameters, controls };
    for parameter in blueprint.parameters.iter().filter(|parameter| parameter.is_number()) {
        let node = fields.record.field("with").and_then(|with| with.field(parameter.name()));
        if let Some((node, Err(problem))) =
            node.zip(spec.parameters.get(parameter.name()).map(|value| parameter.check(*value)))
        {
            fields.mistakes.add(node.error(problem));
        }
    }
    if warnings.len() < FileError::MAX {
        warnings.extend(misspelling(&blueprint, &spec).map(|cause| fields.record.error(cause)));
    }
    let mut values = Values::from_spec(&blueprint.parameters, &spec);
    // A launch that gives no length now takes the one that it needs.
    if blueprint.is::<Launch>() {
        values.update(|launch: &mut Launch| launch.length = launch.length.or(Some(USUAL_LENGTH)));
    }
    if values.free_slots().is_err() {
        values.controls.goals.free.clear();
    }
    if let Err(cause) = values.check_handles() {
        fields.mistakes.add(fields.record.error(cause));
    }
    let built = Built { values: values.to_spec(&blueprint.name), warning, ..Built::default() };
    (Element { is_frozen, built, ..blueprint.element(&values) }, count)
}

/// What is wrong with an element that has a parameter which its kind lacks.
fn misspelling(blueprint: &Blueprint, spec: &ElementSpec) -> Option<ParkError> {
    let mut names = spec.parameters.keys().chain(spec.controls.curves.keys());
    let name = names.find(|name| blueprint.find_parameter(name).is_none())?.clone();
    let element = spec.name.clone();
    let shipped = Blueprint::shipped().iter().map(|blueprint| blueprint.name.as_str());
    Some(match near_match(&element, shipped).filter(|near| *near != element) {
        Some(near) => ParkError::MisspeltElement { element, near },
        None => {
            let near = nearest_name(&name, blueprint.parameters.iter().map(Parameter::name));
            ParkError::IgnoredParameter { near: near.unwrap_or_default().to_owned(), element, name }
        }
    })
}

/// Reads a list of segments that is laid from `start`, and groups it into rows. A closure that is
/// not at the end, and an element that runs into a closure, become plain segments.
pub(super) fn read_rows(
    list: Option<Node>,
    mut start: Frame,
    mistakes: &mut Mistakes,
    warnings: &mut Vec<FileError>,
) -> Vec<Row> {
    let lines = mistakes.read_items(list, |node, mistakes| {
        let mut fields = Fields::new(node, Some("Segment"), mistakes)?;
        let segment = read_segment(&mut fields);
        let is_closure = fields.get("closure").unwrap_or_default();
        let element = fields
            .record_field("element", Some("Element"), |fields| read_element(fields, warnings));
        fields.finish();
        Some(Line { node, segment, is_closure, element })
    });
    let segments = |lines: &[Line]| Vec::from_iter(lines.iter().map(|line| line.segment));
    let mut rows = Vec::with_capacity(lines.len());
    let mut add = |lines: &[Line], make_row: &dyn Fn(Frame) -> Row| {
        let origins = Vec::from_iter(lines.iter().map(|line| Origin::new(line.node, true)));
        rows.push(Row { origin: Origin::merge(&origins), ..make_row(start) });
        // A segment that cannot be built is reported when the coaster is.
        start = lines
            .iter()
            .fold(start, |at, line| CircularArc::new(at, &line.segment).map_or(at, |arc| arc.end));
    };
    let before_closure = lines.iter().rposition(|line| !line.is_closure || line.element.is_some());
    let (mut rest, closure) = lines.split_at(before_closure.map_or(0, |last| last + 1));
    while let Some(first) = rest.first() {
        let count = first.element.as_ref().map_or(1, |(_, count)| (*count).max(1));
        let run;
        (run, rest) = rest.split_at(count.min(rest.len()));
        let is_complete = (run.len() == count || closure.is_empty())
            && run[1..].iter().all(|line| !line.is_closure);
        match first.element.as_ref().filter(|_| is_complete) {
            Some((element, _)) => {
                add(run, &|start| with_segments(element, segments(run), start).into())
            }
            None => run.chunks(1).for_each(|line| add(line, &|_| line[0].segment.into())),
        }
    }
    if !closure.is_empty() {
        add(closure, &|start| Closure::from_segments(segments(closure), start).into());
    }
    rows
}

/// The element as built to `segments`. A custom element without parts was made of its own segments.
fn with_segments(element: &Element, segments: Vec<Segment>, start: Frame) -> Element {
    let mut element = Element { overlay: Overlay::of(&segments), ..element.clone() };
    if shipped_then(&element.spec.name).is_none() && element.parts.is_empty() {
        element.parts = Blueprint::parts_giving(
            &Overlay::strip(&segments),
            start,
            &Blueprint::for_element(&element).1,
        );
    }
    // A loop had no `rise` then, and ended wherever its forces took it.
    let (blueprint, mut values) = Blueprint::for_element(&element);
    if blueprint.is::<TeardropLoop>()
        && let Ok(line) = CentreLine::exact(start, &segments, 0.0)
    {
        values.set_clamped(Role::Rise, rounded(line.end().position.y - start.position.y, 1));
        element.set_values(&values);
    }
    element.built.segments = segments;
    element
}

/// Gives a `to` to each plunge or drop that ends near the ground, and to any generated element that
/// does, so that a taller lift makes a longer drop. Version 1 had only `rise`.
pub(super) fn anchor_drops_to_ground(park: &mut Park) {
    for index in 0..park.coasters.len() {
        let coaster = &park.coasters[index];
        let Ok(path) = coaster.exact_path() else { continue };
        let ends = coaster.row_spans().map(|(_, span)| path.joint(span.end).position);
        let heights: Vec<f64> = ends.map(|end| end.y - park.ground_height(end)).collect();
        let is_generated = coaster.settings.generator_request.is_some();
        let max_height =
            if is_generated { GENERATED_NEAR_GROUND_HEIGHT } else { NEAR_GROUND_HEIGHT };
        for (row, height) in park.coasters[index].rows.iter_mut().zip(heights) {
            let Some(element) = row.element_mut() else { continue };
            let (blueprint, mut values) = Blueprint::for_element(element);
            let descends = ["plunge", "drop"].contains(&blueprint.name.as_str())
                || (is_generated && blueprint.name != "helix" && values.has(Role::Rise));
            if descends && (0.0..max_height).contains(&height) && values.get(Role::To).is_none() {
                values.set_clamped(Role::To, rounded(height, 1));
                element.set_values(&values);
            }
        }
    }
}
