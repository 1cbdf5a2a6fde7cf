//! KexEdit's newer layout, `KEXD`: tagged chunks, with the graph apart from its numbers.

use std::collections::HashMap;

use glam::{DQuat, DVec3};

use super::design::{Bend, Duration, Handle, Key, Kind, Node, Point, frame_along};
use crate::files::FileError;
use crate::formats::binary::{Reader, Tag};
use crate::i18n::tr;
use crate::limits::SizeLimit;

pub(super) const MAGIC: &[u8] = b"KEXD";

// The types of node.
const FORCE: u32 = 2;
const GEOMETRIC: u32 = 3;
const CURVED: u32 = 4;
const COPY: u32 = 5;
const BRIDGE: u32 = 6;
const ANCHOR: u32 = 7;
const REVERSE: u32 = 8;
const REVERSE_PATH: u32 = 9;

// The slots of a node that are not the indices of its inputs.
const DURATION: u8 = 248;
const PRIORITY: u8 = 249;
const IS_DISTANCE: u8 = 250;
const STEERS: u8 = 252;
const IS_DRIVEN: u8 = 253;
const IS_HIDDEN: u8 = 254;

/// A node's id, and one of its inputs, curves or other slots.
type Slot = (u32, u8);

/// The numbers of all nodes.
struct Data {
    keys: Vec<Key>,
    /// The first of a curve's `keys`, and how many it has.
    curves: HashMap<Slot, [u32; 2]>,
    numbers: HashMap<Slot, f64>,
    vectors: HashMap<Slot, DVec3>,
    flags: HashMap<Slot, u32>,
}

/// The body of the first chunk with this tag, which must be of this `version`.
fn find_chunk<'a>(
    mut reader: Reader<'a>,
    wanted: &Tag,
    version: u32,
) -> Result<Reader<'a>, FileError> {
    loop {
        let (tag, found_version, length): (Tag, _, _) =
            (reader.array()?, reader.u32()?, reader.u32()?);
        let body = reader.take(length as usize)?;
        match (tag == *wanted, found_version == version) {
            (true, true) => return Ok(body),
            (true, false) => return Err(body.error(tr!("this is not a KexEdit design of a version that Camelback knows; in KexEdit, choose File, Export and NoLimits 2, and import that .nl2elem"))),
            (false, _) => {}
        }
    }
}

fn read_map<T>(
    reader: &mut Reader,
    value: impl Fn(&mut Reader) -> Result<T, FileError>,
) -> Result<HashMap<Slot, T>, FileError> {
    let count = reader.limited_count(12, SizeLimit::Points)?;
    let entry = |_| {
        let (slot, node) = (reader.u8()?, reader.take(7)?.u32()?);
        Ok(((node, slot), value(reader)?))
    };
    (0..count).map(entry).collect()
}

fn read_data(reader: &mut Reader) -> Result<Data, FileError> {
    let count = reader.count(26)?;
    let key = |_| {
        let (time, value, interpolations) = (reader.f32()?, reader.f32()?, reader.array::<2>()?);
        let (slopes, weights) = ([reader.f32()?, reader.f32()?], [reader.f32()?, reader.f32()?]);
        let [before, after] = [0, 1].map(|side| Handle {
            interpolation: interpolations[side].into(),
            slope: slopes[side],
            weight: weights[side],
        });
        Ok(Key { time, value, before, after })
    };
    let keys = (0..count).map(key).collect::<Result<_, FileError>>()?;
    let curves = read_map(reader, |reader| Ok([reader.u32()?, reader.u32()?]))?;
    let used_keys = curves.values().map(|[_, count]| *count as usize).sum();
    SizeLimit::Points.check(used_keys).map_err(|exceeded| reader.error(exceeded))?;
    Ok(Data {
        keys,
        curves,
        numbers: read_map(reader, |reader| reader.f32())?,
        vectors: read_map(reader, |reader| reader.vector())?,
        flags: read_map(reader, |reader| reader.u32())?,
    })
}

impl Data {
    /// The node with this id. Where the file has no number, KexEdit's default stands.
    fn node(&self, id: u32, kind: u32, inputs: [Option<usize>; 2]) -> Node {
        let number =
            |slot: u8, default: f64| self.numbers.get(&(id, slot)).copied().unwrap_or(default);
        let flag = |slot: u8| self.flags.get(&(id, slot)) == Some(&1);
        let duration = Duration { value: number(DURATION, 1.0), is_distance: flag(IS_DISTANCE) };
        let kind = match kind {
            FORCE => Kind::Force(duration),
            GEOMETRIC => Kind::Geometric { duration, has_steering: flag(STEERS) },
            CURVED => Kind::Curved(Bend {
                radius: number(1, 10.0),
                arc: number(2, 90.0),
                axis: number(3, 0.0),
                lead_in: number(4, 0.0),
                lead_out: number(5, 0.0),
            }),
            COPY => Kind::Copy { start: number(2, 0.0), end: number(3, -1.0) },
            BRIDGE => Kind::Bridge { leaving: number(2, 0.5), arriving: number(3, 0.5) },
            ANCHOR => {
                let [roll, pitch, yaw] = [1, 2, 3].map(|slot| number(slot, 0.0));
                let front =
                    DQuat::from_rotation_y(yaw) * DQuat::from_rotation_x(pitch) * DVec3::NEG_Z;
                let frame = frame_along(
                    self.vectors.get(&(id, 0)).copied().unwrap_or_default(),
                    front,
                    roll,
                );
                Kind::Anchor(Point::at_anchor(
                    frame,
                    [number(4, 10.0), number(5, 1.1), number(6, 0.021), number(7, 2e-5)],
                ))
            }
            REVERSE => Kind::Reverse,
            REVERSE_PATH => Kind::ReversePath,
            _ => Kind::Other,
        };
        let curve = |property: usize| {
            let [first, count] =
                self.curves.get(&(id, property as u8)).copied().unwrap_or_default();
            self.keys.iter().skip(first as usize).take(count as usize).copied().collect()
        };
        Node {
            kind,
            inputs,
            priority: number(PRIORITY, 0.0) as i32,
            is_driven: flag(IS_DRIVEN),
            is_hidden: flag(IS_HIDDEN),
            saved_end: None,
            curves: std::array::from_fn(curve),
        }
    }
}

pub(super) fn read(reader: Reader) -> Result<Vec<Node>, FileError> {
    let core = find_chunk(reader.skip(MAGIC.len() + 4)?, b"CORE", 1)?;
    let data = read_data(&mut find_chunk(core, b"DATA", 2)?)?;
    let mut graph = find_chunk(core, b"GRPH", 1)?;
    let (node_count, port_count, edge_count) =
        (graph.limited_count(16, SizeLimit::DesignNodes)?, graph.count(13)?, graph.count(12)?);
    let nodes: Vec<(u32, u32)> = (0..node_count)
        .map(|_| Ok((graph.u32()?, graph.take(12)?.u32()?)))
        .collect::<Result<_, FileError>>()?;
    let indices: HashMap<u32, usize> =
        nodes.iter().enumerate().map(|(index, (id, _))| (*id, index)).collect();
    if indices.len() < nodes.len() {
        return Err(graph.error(tr!("two nodes have the same id; save the design again")));
    }
    let (mut owners, mut input_ports) = (HashMap::new(), HashMap::<u32, Vec<u32>>::new());
    for _ in 0..port_count {
        let (port, _, owner, is_input) =
            (graph.u32()?, graph.u32()?, graph.u32()?, graph.u8()? != 0);
        if is_input {
            input_ports.entry(owner).or_default().push(port);
        } else {
            owners.insert(port, owner);
        }
    }
    let mut sources = HashMap::new();
    for _ in 0..edge_count {
        let (_, source, target) = (graph.u32()?, graph.u32()?, graph.u32()?);
        sources.insert(target, source);
    }
    let input = |id: u32, input: usize| {
        indices.get(owners.get(sources.get(input_ports.get(&id)?.get(input)?)?)?).copied()
    };
    Ok(nodes
        .iter()
        .map(|(id, kind)| data.node(*id, *kind, [input(*id, 0), input(*id, 1)]))
        .collect())
}
