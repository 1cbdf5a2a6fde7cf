//! `camelback info`

use std::path::PathBuf;

use glam::DVec2;
use serde_json::{Value, json};

use super::error::CliResult;
use super::{files, output};
use crate::elements::Size;
use crate::files::FileError;
use crate::numeric::Polygon;
use crate::parameters::Role;
use crate::park::{Coaster, ControlPoint, Controls, Element, Feature, KeepOut, Prop, Shot, Site};
use crate::track::{CentreLine, CircularArc, Segment};
use crate::units::{Count, Decimal, Length};

/// Print a park's sizes and its segments
#[derive(clap::Args)]
#[command(after_help = "Example:\n  camelback info park.ron --json")]
pub(super) struct Arguments {
    /// A park, or a file that can be imported
    park: PathBuf,
    /// Print JSON, in metres and degrees
    #[arg(long)]
    json: bool,
    /// Print the segments as CSV, which `import` reads back
    #[arg(long, conflicts_with = "json")]
    csv: bool,
}

pub(super) fn run(arguments: Arguments) -> CliResult {
    let park = files::read_park(&arguments.park)?;
    let paths = park.paths().map_err(|error| FileError::new(arguments.park.display(), error))?;
    let coasters = park.coasters.iter().zip(&paths);
    if arguments.csv {
        return output::print_lines(crate::formats::write_table(&park));
    }
    if arguments.json {
        let coasters: Vec<Value> = coasters.map(|(coaster, path)| as_json(coaster, path)).collect();
        return output::print_json(&json!({
            "name": park.name,
            "coasters": coasters,
            "site": site_json(&park.site),
            "scenery": park.scenery.iter().map(prop_json).collect::<Value>(),
            "grounds": park.grounds.iter().map(feature_json).collect::<Value>(),
            "visitors": {"count": park.visitors.count, "seed": park.visitors.seed},
            "shots": park.shots.iter().map(shot_json).collect::<Value>(),
        }));
    }
    let tables: Vec<Vec<String>> = (coasters.enumerate())
        .map(|(index, (coaster, path))| as_text(&park.coaster_title(index), coaster, path))
        .collect();
    if tables.is_empty() {
        output::print_lines(["The park has no coasters."])
    } else {
        output::print_lines(tables.join(&String::new()))
    }
}

fn as_json(coaster: &Coaster, path: &CentreLine) -> Value {
    let segment = |(segment, arc): (&Segment, &CircularArc)| {
        let mut fields = json!({
            "elevation": segment.elevation,
            "rotation": segment.rotation,
            "inclination": segment.inclination,
            "length": segment.length,
            "type": segment.kind,
            "end": {
                "position": arc.end.position.to_array(),
                "front": arc.end.front.to_array(),
                "up": arc.end.up.to_array(),
            },
        });
        segment.smoothing.inspect(|metres| fields["smoothing"] = json!(metres));
        fields
    };
    let elements = coaster.row_spans().filter_map(|(row, segments)| {
        let element = row.element()?;
        let Controls { curves, points, goals } = &element.built.values.controls;
        let keys = curves.iter().map(|(name, keys)| (name.clone(), json!(keys.to_string())));
        let targets =
            goals.targets.iter().map(|(goal, target)| (goal.name().to_owned(), json!(target)));
        let size = Size::in_coaster(coaster, path, None, segments.clone());
        Some(json!({
            "name": element.spec.name,
            "label": row.label.as_deref(),
            "segments": [segments.start + 1, segments.end],
            "with": parameters_json(element),
            "size": {"top": size.top, "radius": size.get(Role::Radius), "length": size.length},
            "keys": keys.collect::<Value>(),
            "points": ControlPoint::format_all(points),
            "goals": targets.collect::<Value>(),
            "free": goals.free,
            "fixed": goals.fixed,
            "frozen": element.is_frozen,
        }))
    });
    let labels = coaster.row_spans().filter_map(|(row, segments)| {
        let label = row.label.as_deref()?;
        Some(json!({ "label": label, "segments": [segments.start + 1, segments.end] }))
    });
    let pins = coaster.row_spans().filter_map(|(row, segments)| {
        let targets = row.pin.as_ref()?.targets.iter();
        let goals: Value = targets.map(|(goal, target)| (goal.name(), json!(target))).collect();
        Some(json!({ "segment": segments.end, "goals": goals }))
    });
    let bounds = path.bounds();
    json!({
        "name": coaster.settings.name,
        "elements": elements.collect::<Value>(),
        "labels": labels.collect::<Value>(),
        "pins": pins.collect::<Value>(),
        "length": path.length(),
        "closed": path.is_closed(),
        "bounds": { "min": bounds.min.to_array(), "max": bounds.max.to_array() },
        "segments": coaster.segments().zip(path.arcs()).map(segment).collect::<Value>(),
    })
}

fn site_json(site: &Site) -> Value {
    let corners = |outline: &Polygon| Vec::from_iter(outline.corners().iter().map(DVec2::to_array));
    let keep_out = |own: &KeepOut| json!({ "corners": corners(&own.outline), "below": own.below });
    json!({
        "plot": site.plot.as_ref().map(corners),
        "keep_outs": site.keep_outs.iter().map(keep_out).collect::<Value>(),
        "height_limit": site.height_limit,
    })
}

fn feature_json(feature: &Feature) -> Value {
    let points = Vec::from_iter(feature.points().iter().map(|point| point.to_array()));
    json!({"kind": feature.kind().name(), "points": points, "length": feature.length(), "area": feature.area()})
}

fn prop_json(prop: &Prop) -> Value {
    let Prop { object, at, lift, heading, pitch, bank, scale, holds_track, appearance, origin: _ } =
        prop;
    json!({
        "object": object, "at": at, "lift": lift,
        "heading": heading, "pitch": pitch, "bank": bank, "scale": scale, "holds_track": holds_track,
        "width": appearance.width, "height": appearance.height, "depth": appearance.depth,
        "style": appearance.style.map(|style| style.name()), "text": appearance.text, "colours": appearance.colours,
    })
}

fn shot_json(shot: &Shot) -> Value {
    json!({
        "name": shot.name, "view": format!("{:?}", shot.view),
        "heading": shot.heading, "tilt": shot.tilt, "zoom": shot.zoom, "pan": shot.pan,
        "eye": shot.eye, "target": shot.target, "fov": shot.fov, "orthographic": shot.orthographic,
        "coaster": shot.coaster, "car": shot.car, "time": shot.time, "theme": shot.theme,
        "heat": shot.heat.map(|heat| format!("{heat:?}")), "easing": shot.easing.map(|easing| format!("{easing:?}")),
    })
}

/// An element's parameters as numbers, so a side is 1 for right and -1 for left.
fn parameters_json(element: &Element) -> Value {
    element
        .built
        .values
        .parameters
        .iter()
        .map(|(name, value)| (name.clone(), json!(value)))
        .collect()
}

fn as_text(title: &str, coaster: &Coaster, path: &CentreLine) -> Vec<String> {
    let bounds = path.bounds();
    let gap = Length(path.end().position.distance(path.start().position));
    let mut lines = vec![
        format!(
            "{title}: {}, {}, {}",
            Length(path.length()),
            Count::segments(coaster.segment_count()),
            if path.is_closed() { "closed".to_owned() } else { format!("open by {gap}") },
        ),
        format!(
            "It covers {} by {}, and runs from {} to {} high.",
            Length(bounds.size().x),
            Length(bounds.size().z),
            Length(bounds.min.y),
            Length(bounds.max.y),
        ),
        String::new(),
        "    #  Elevation  Rotation  Inclination   Length  Type      End height  Row".to_owned(),
    ];
    let titles = coaster.rows.iter().flat_map(|row| {
        let name = row.element().map(|element| element.spec.name.as_str());
        let name = name.or(row.is_closure().then_some("closure")).map(str::to_owned);
        let words = Vec::from_iter(
            name.into_iter().chain(row.label.as_ref().map(|label| format!("{label:?}"))),
        );
        let name = (!words.is_empty()).then(|| words.join(" "));
        [name].into_iter().chain(std::iter::repeat(None)).take(row.segments().len())
    });
    for (index, ((segment, arc), title)) in
        coaster.segments().zip(path.arcs()).zip(titles).enumerate()
    {
        lines.push(format!(
            "{:>5}  {:>9}  {:>8}  {:>11}  {:>7}  {:<8}  {:>10}{}",
            index + 1,
            Decimal(segment.elevation, 2),
            Decimal(segment.rotation, 2),
            Decimal(segment.inclination, 2),
            Decimal(Length(segment.length).value(), 2),
            segment.kind.name(),
            Decimal(Length(arc.end.position.y).value(), 2),
            title.map(|title| format!("  {title}")).unwrap_or_default(),
        ));
    }
    lines
}
