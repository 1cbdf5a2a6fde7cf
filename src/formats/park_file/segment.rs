//! The fields of a segment, and the tunnels and drive programs of a longer row.

use std::ops::Range;

use super::error::ParkError;
use crate::files::ron_text::{Fields, Group, Mistakes, Node, Presence, Value};
use crate::park::Overlay;
use crate::track::{
    DriveProgram, Limit, Passes, PassesError, Segment, SegmentField, SegmentKind, Special,
};

/// Reads the field that `limit` is named for, and checks its range.
pub(super) fn read_limited(fields: &mut Fields, limit: Limit) -> Option<f64> {
    fields.convert(limit.name, |value| limit.check(value))
}

fn parse_passes(text: &str) -> Result<Passes, PassesError> {
    Passes::parse(text, |word| word.parse().ok())
}

fn read_drive_program(fields: &mut Fields) -> DriveProgram {
    let passes = fields.convert("passes", |text: String| parse_passes(&text)).unwrap_or_default();
    let dwell = read_limited(fields, Limit { name: "dwell", ..Segment::WAIT_LIMIT });
    let wait = read_limited(fields, Segment::WAIT_LIMIT);
    if dwell.and(wait).is_some() {
        fields.reject("dwell", ParkError::Contradiction { one: "dwell", other: "wait" });
    }
    let max_force = read_limited(fields, Segment::FORCE_LIMIT);
    let ends_block = fields.get("block").unwrap_or_default();
    DriveProgram { passes, wait: wait.or(dwell), max_force, ends_block }
}

fn with_drive_program(group: Group, program: DriveProgram) -> Group {
    let passes =
        Value::Text(program.passes.to_string(), |text| Some(parse_passes(text).ok()?.to_string()));
    group
        .field_with(
            "passes",
            passes,
            if program.passes.is_empty() { Presence::Default } else { Presence::Always },
        )
        .optional("wait", program.wait)
        .also_called("wait", "dwell")
        .optional("max_force", program.max_force)
        .field_unless("block", program.ends_block, false)
}

pub(super) fn read_segment(fields: &mut Fields) -> Segment {
    let mut segment = Segment::straight(1.0, SegmentKind::Normal);
    for field in SegmentField::ALL {
        read_limited(fields, field.limit()).inspect(|value| segment.set(field, *value));
    }
    fields.require("length");
    Segment {
        kind: fields.get("type").unwrap_or_default(),
        speed: fields.convert("speed", |speed| {
            Segment::SPEED_LIMIT.check(speed).map_err(ParkError::SpeedOutOfRange)
        }),
        acceleration: read_limited(fields, Segment::ACCELERATION_LIMIT),
        smoothing: read_limited(fields, Segment::SMOOTHING_LIMIT),
        drive_program: read_drive_program(fields),
        is_in_tunnel: fields.get("tunnel").unwrap_or_default(),
        special: fields.convert("special", |special: Special| special.validate().map(|()| special)),
        ..segment
    }
}

pub(super) fn with_segment(group: Group, segment: &Segment) -> Group {
    let add = |group: Group, field: SegmentField| {
        group.field_unless(field.limit().name, segment.get(field), 0.0)
    };
    let presence =
        if segment.kind == SegmentKind::Normal { Presence::Default } else { Presence::Always };
    let group = (SegmentField::ALL.into_iter().fold(group, add))
        .field_with("type", Value::word(segment.kind.name()), presence)
        .optional("speed", segment.speed)
        .optional("acceleration", segment.acceleration);
    with_drive_program(group, segment.drive_program)
        .optional("smoothing", segment.smoothing)
        .field_unless("tunnel", segment.is_in_tunnel, false)
        .optional("special", segment.special.map(Value::word))
}

/// Reads a list of bare segments, which must not be empty.
pub(super) fn read_segments(list: Node, mistakes: &mut Mistakes) -> Vec<Segment> {
    if list.children().next().is_none() {
        mistakes.add(list.error(ParkError::EmptyList));
    }
    mistakes.read_items(Some(list), |item, mistakes| {
        let mut fields = Fields::new(item, Some("Segment"), mistakes)?;
        let segment = read_segment(&mut fields);
        fields.finish();
        Some(segment)
    })
}

pub(super) fn segment_list(segments: &[Segment]) -> Group {
    Group::list(segments.iter().map(|segment| with_segment(Group::record(""), segment)))
}

fn check_stretches<'a>(stretches: impl Iterator<Item = &'a Range<f64>>) -> Result<(), ParkError> {
    let ends = stretches.flat_map(|stretch| [stretch.start, stretch.end]);
    [0.0]
        .into_iter()
        .chain(ends)
        .chain([1.0])
        .is_sorted()
        .then_some(())
        .ok_or(ParkError::InvalidStretches)
}

pub(super) fn read_overlay(fields: &mut Fields) -> Overlay {
    let mut overlay = Overlay::default();
    let program = read_drive_program(fields);
    overlay.drives = fields.items("drives", |item, mistakes| {
        let mut fields = Fields::new(item, None, mistakes)?;
        let over: Option<[f64; 2]> = fields.required("over");
        let program = read_drive_program(&mut fields);
        fields.finish();
        over.map(|[start, end]| (start..end, program))
    });
    if program != DriveProgram::default() {
        overlay.drives.push((Overlay::WHOLE, program));
    }
    if let Err(cause) = check_stretches(overlay.drives.iter().map(|(stretch, _)| stretch)) {
        fields.reject("drives", cause);
    }
    let tunnels = match fields.node("tunnel").and_then(Node::bracket) {
        None => fields.convert("tunnel", |is_on: bool| {
            Ok::<_, ParkError>(Vec::from_iter(is_on.then_some(Overlay::WHOLE)))
        }),
        Some(_) => fields.convert("tunnel", |ends: Vec<[f64; 2]>| {
            let stretches = Vec::from_iter(ends.into_iter().map(|[start, end]| start..end));
            check_stretches(stretches.iter()).map(|()| stretches)
        }),
    };
    Overlay { tunnels: tunnels.unwrap_or_default(), ..overlay }
}

pub(super) fn with_overlay(group: Group, overlay: &Overlay) -> Group {
    let ends = |stretch: &Range<f64>| Value::tuple([stretch.start, stretch.end]);
    let group = match &overlay.drives[..] {
        [] => with_drive_program(group, DriveProgram::default()),
        [(stretch, program)]
            if *stretch == Overlay::WHOLE && *program != DriveProgram::default() =>
        {
            with_drive_program(group, *program)
        }
        drives => {
            let drive = |(stretch, program): &(_, _)| {
                with_drive_program(Group::record("").field("over", ends(stretch)), *program)
            };
            group.field("drives", Group::list(drives.iter().map(drive)))
        }
    };
    match &overlay.tunnels[..] {
        [] => group.field_unless("tunnel", false, false),
        [stretch] if *stretch == Overlay::WHOLE => group.field("tunnel", true),
        stretches => group.field("tunnel", Group::list(stretches.iter().map(ends))),
    }
}
