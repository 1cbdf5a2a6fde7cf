//! KexEdit's older layout, versions 1 to 7: its structs as they lie in memory, with no tags.

use std::collections::HashMap;

use glam::DVec3;

use super::design::{Bend, Duration, Handle, Key, Kind, Node, PROPERTY_COUNT, Point};
use crate::files::FileError;
use crate::formats::binary::Reader;
use crate::i18n::tr;
use crate::limits::SizeLimit;
use crate::track::Frame;

const LATEST_VERSION: u32 = 7;
// The first versions with each change of layout.
const LONGER_KEYS_SINCE: u32 = 2;
const VIEW_STATE_SINCE: u32 = 3;
const STYLE_CURVE_SINCE: u32 = 4;
const NODE_IDS_SINCE: u32 = 6;

const VIEW_STATE_BYTES: usize = 48;
const POINT_BYTES: usize = 120;
const PORT_BYTES: usize = 12 + POINT_BYTES;
const EDGE_BYTES: usize = 16;
/// A port's number is in this place of its point.
const PORT_VALUE_OFFSET: usize = 48;

// The bits that say which fields a node has.
const HAS_RENDER: u32 = 1;
const HAS_SELECTED: u32 = 2;
const HAS_STEERING: u32 = 128;
const HAS_ANY_SWITCH: u32 = HAS_RENDER | HAS_SELECTED | HAS_STEERING;
const HAS_OVERRIDES: u32 = 4;
const HAS_SELECTION: u32 = 8;
const HAS_BEND: u32 = 16;
const HAS_DURATION: u32 = 32;
const HAS_MODEL_PATH: u32 = 64;

// The bits of a node's switches, and of its overrides.
const RENDERS: u8 = 1;
const STEERS: u8 = 4;
const OVERRIDES_SPEED: u8 = 1;

// The types of node.
const FORCE: u32 = 0;
const GEOMETRIC: u32 = 1;
const CURVED: u32 = 2;
const COPY: u32 = 3;
const ANCHOR: u32 = 4;
const REVERSE: u32 = 5;
const REVERSE_PATH: u32 = 6;
const BRIDGE: u32 = 7;

// The types of the ports whose numbers are needed.
const ARRIVING_WEIGHT: u32 = 16;
const LEAVING_WEIGHT: u32 = 17;
const COPY_START: u32 = 20;
const COPY_END: u32 = 21;
const DEFAULT_WEIGHT: f64 = 0.3;

struct Port<'a> {
    id: u32,
    kind: u32,
    point: Reader<'a>,
}

fn read_anchor(mut reader: Reader) -> Result<Point, FileError> {
    let [position, front, _, down] =
        [reader.vector()?, reader.vector()?, reader.vector()?, reader.vector()?];
    let speed = reader.take(56)?.skip(4)?.f32()?;
    let frame = Frame {
        position,
        front: front.normalize_or(DVec3::NEG_Z),
        up: (-down).normalize_or(DVec3::Y),
    };
    Ok(Point::at_anchor(frame, [speed, reader.f32()?, reader.f32()?, reader.f32()?]))
}

fn read_ports<'a>(reader: &mut Reader<'a>) -> Result<Vec<Port<'a>>, FileError> {
    let count = reader.limited_count(PORT_BYTES, SizeLimit::DesignNodes)?;
    let port = |_| {
        Ok(Port {
            id: reader.u32()?,
            kind: reader.u32()?,
            point: reader.take(4 + POINT_BYTES)?.skip(4)?,
        })
    };
    (0..count).map(port).collect()
}

fn read_curve(reader: &mut Reader, version: u32) -> Result<Vec<Key>, FileError> {
    let unused_bytes = if version >= LONGER_KEYS_SINCE { 8 } else { 0 };
    let key_bytes = 40 + unused_bytes;
    let count = reader.count(key_bytes)?;
    let key = |_| {
        let mut key = reader.take(key_bytes)?.skip(4)?;
        let (time, value, interpolations) = (key.f32()?, key.f32()?, [key.u32()?, key.u32()?]);
        let mut key = key.skip(unused_bytes)?;
        let (slopes, weights) = ([key.f32()?, key.f32()?], [key.f32()?, key.f32()?]);
        let [before, after] = [0, 1].map(|side| Handle {
            interpolation: interpolations[side],
            slope: slopes[side],
            weight: weights[side],
        });
        Ok(Key { time, value, before, after })
    };
    (0..count).map(key).collect()
}

/// Returns a node, and the ids of its input and output ports.
fn read_node(reader: &mut Reader, version: u32) -> Result<(Node, [Vec<u32>; 2]), FileError> {
    reader.bytes(if version >= NODE_IDS_SINCE { 12 } else { 8 })?;
    let (kind, priority) = (reader.u32()?, reader.take(24)?.u32()? as i32);
    let (anchor, fields) = (reader.take(POINT_BYTES)?, reader.u32()?);
    let mut optional =
        |field: u32, bytes: usize| (fields & field != 0).then(|| reader.take(bytes)).transpose();
    let switches = optional(HAS_ANY_SWITCH, 1)?.map_or(0, |field| field.remaining()[0]);
    let overrides = optional(HAS_OVERRIDES, 1)?.map_or(0, |field| field.remaining()[0]);
    optional(HAS_SELECTION, 4)?;
    let (bend, duration) = (optional(HAS_BEND, 20)?, optional(HAS_DURATION, 8)?);
    optional(HAS_MODEL_PATH, 512)?;
    let ports = [read_ports(reader)?, read_ports(reader)?];
    let number = |kind: u32, default: f64| {
        ports[0]
            .iter()
            .find(|port| port.kind == kind)
            .map_or(Ok(default), |port| port.point.skip(PORT_VALUE_OFFSET)?.f32())
    };
    let read_duration = |mut field: Reader| {
        Ok::<_, FileError>(Duration { is_distance: field.u32()? == 1, value: field.f32()? })
    };
    let kind = match (kind, duration, bend) {
        (FORCE, Some(duration), _) => Kind::Force(read_duration(duration)?),
        (GEOMETRIC, Some(duration), _) => Kind::Geometric {
            duration: read_duration(duration)?,
            has_steering: switches & STEERS != 0,
        },
        (CURVED, _, Some(mut bend)) => Kind::Curved(Bend {
            radius: bend.f32()?,
            arc: bend.f32()?,
            axis: bend.f32()?,
            lead_in: bend.f32()?,
            lead_out: bend.f32()?,
        }),
        (COPY, ..) => Kind::Copy { start: number(COPY_START, 0.0)?, end: number(COPY_END, -1.0)? },
        (ANCHOR, ..) => Kind::Anchor(read_anchor(anchor)?),
        (REVERSE, ..) => Kind::Reverse,
        (REVERSE_PATH, ..) => Kind::ReversePath,
        (BRIDGE, ..) => Kind::Bridge {
            leaving: number(LEAVING_WEIGHT, DEFAULT_WEIGHT)?,
            arriving: number(ARRIVING_WEIGHT, DEFAULT_WEIGHT)?,
        },
        _ => Kind::Other,
    };
    let mut curves: [Vec<Key>; PROPERTY_COUNT] = Default::default();
    for curve in &mut curves {
        *curve = read_curve(reader, version)?;
    }
    if version >= STYLE_CURVE_SINCE {
        read_curve(reader, version)?;
    }
    let saved_end = ports[1].first().and_then(|port| { port.point }.vector().ok());
    let is_hidden = fields & HAS_RENDER != 0 && switches & RENDERS == 0;
    let node = Node {
        kind,
        inputs: [None; 2],
        priority,
        is_driven: overrides & OVERRIDES_SPEED != 0,
        is_hidden,
        saved_end,
        curves,
    };
    Ok((node, ports.map(|ports| ports.iter().map(|port| port.id).collect())))
}

pub(super) fn read(mut reader: Reader) -> Result<Vec<Node>, FileError> {
    let version = reader.u32()?;
    if !(1..=LATEST_VERSION).contains(&version) {
        return Err(reader.error(tr!("this is not a KexEdit design of a version that Camelback knows; in KexEdit, choose File, Export and NoLimits 2, and import that .nl2elem")));
    }
    reader.bytes(if version >= VIEW_STATE_SINCE { VIEW_STATE_BYTES } else { 0 })?;
    let count = reader.limited_count(POINT_BYTES, SizeLimit::DesignNodes)?;
    let (mut nodes, ports): (Vec<Node>, Vec<[Vec<u32>; 2]>) =
        (0..count).map(|_| read_node(&mut reader, version)).collect::<Result<_, _>>()?;
    let owners: HashMap<u32, usize> = ports
        .iter()
        .enumerate()
        .flat_map(|(node, [_, outputs])| outputs.iter().map(move |port| (*port, node)))
        .collect();
    let mut sources = HashMap::new();
    for _ in 0..reader.count(EDGE_BYTES)? {
        let mut edge = reader.take(EDGE_BYTES)?.skip(4)?;
        let source = owners.get(&edge.u32()?).copied();
        sources.insert(edge.u32()?, source);
    }
    for (node, [inputs, _]) in nodes.iter_mut().zip(&ports) {
        node.inputs = [0, 1].map(|input| *sources.get(inputs.get(input)?)?);
    }
    Ok(nodes)
}
