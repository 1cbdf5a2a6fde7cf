//! Parsing a NoLimits 2 park's coaster chunks, in that program's own terms. Offsets are in bytes.

use std::collections::BTreeMap;

use glam::{DQuat, DVec3};

use super::supports::Supports;
use crate::files::FileError;
use crate::formats::binary::{Reader, Tag};
use crate::limits::SizeLimit;
use crate::numeric::rounded;
use crate::park::Start;
use crate::track::{DriveProgram, Limit, Segment, SegmentKind};

const VERTEX_BYTES: usize = 56;
const WEIGHT_LIMIT: Limit = Limit::new("a vertex's weight", 1e-3, 1e3);
/// In m/s: a station or a block brake without tyres must still move a train on at this speed.
const MIN_SPEED: f64 = 1.0;

/// The physics model under which a coaster's own friction counts.
const CUSTOM_FRICTION: u8 = 3;

/// For each tag, the number of chunks that were not read.
pub(super) type SkippedChunks = BTreeMap<Tag, usize>;

#[derive(Clone, Copy)]
pub(super) struct Vertex {
    pub position: DVec3,
    pub weight: f64,
    pub is_strict: bool,
}

/// A roll point. Its `position` along the track is counted in vertices.
#[derive(Clone, Copy)]
pub(super) struct Roll {
    pub position: f64,
    pub degrees: f64,
    /// Whether the angle is measured from the world's z axis, and not from upright.
    pub is_vertical: bool,
    pub is_strict: bool,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Section {
    pub drive: Segment,
    pub is_storage: bool,
    /// The speed and the acceleration with which the section launches a train, if it does.
    pub launch: Option<[f64; 2]>,
}

pub(super) struct Separator {
    pub position: f64,
    /// The section that starts here. If `None`, the previous section continues.
    pub section: Option<Section>,
    pub is_tunnel: bool,
}

pub(super) struct Track {
    pub is_closed: bool,
    pub vertices: Vec<Vertex>,
    pub rolls: Vec<Roll>,
    pub end_rolls: [Roll; 2],
    /// The places, in vertices, at which a support may join the track.
    pub support_joints: Vec<f64>,
    /// The keys of a fourth-dimension car's seats: a place in vertices, and degrees.
    pub seat_keys: Vec<[f64; 2]>,
    /// Sorted by position. The first is at the track's start.
    pub separators: Vec<Separator>,
}

/// A switch or a transfer table.
pub(super) struct Junction {
    /// For each lane, the index of the track that ends at the junction.
    pub inputs: Vec<Option<usize>>,
    /// For each lane, the index of the track that starts from the junction.
    pub outputs: Vec<Option<usize>>,
    pub default_lane: usize,
    pub table: Option<TransferTable>,
}

pub(super) struct TransferTable {
    pub centre: DVec3,
    pub rotation: DQuat,
    pub length: f64,
    pub lane_spacing: f64,
    pub section: Section,
}

/// Which line of the track the vertices describe.
#[derive(Clone, Copy)]
pub(super) enum SplinePosition {
    Rails,
    StyleHeartline,
    /// A line that is offset from the rails: metres to the side, and up.
    Offset([f64; 2]),
}

pub(super) struct Coaster {
    pub name: String,
    pub spline: SplinePosition,
    pub style: u32,
    /// The colours of the rails, the spine and the supports.
    pub colours: [[u8; 3]; 3],
    pub is_shuttle: bool,
    /// Rolling resistance and drag, in our units, if the coaster has custom friction.
    pub friction: Option<[f64; 2]>,
    /// The number of cars of each train that is on the track.
    pub cars_per_train: Vec<u32>,
    pub tracks: Vec<Track>,
    pub junctions: Vec<Junction>,
    /// A ride is imported even if its supports cannot be read.
    pub supports: Result<Supports, FileError>,
}

fn read_position(reader: &mut Reader) -> Result<DVec3, FileError> {
    let point = DVec3::new(reader.f64()?, reader.f64()?, reader.f64()?);
    Start::POSITION
        .check(point.abs().max_element())
        .map(|_| point)
        .map_err(|error| reader.error(error))
}

fn find_chunk<'a>(chunks: &[(Tag, Reader<'a>)], tag: &Tag) -> Option<Reader<'a>> {
    chunks.iter().find(|(found, _)| found == tag).map(|(_, chunk)| *chunk)
}

fn read_section(mut reader: Reader) -> Result<Section, FileError> {
    reader.u32()?;
    reader.utf16_string()?;
    let Some(&(tag, chunk)) = reader.skip(26)?.chunks()?.first() else {
        return Ok(Section::default());
    };
    let number = |at| chunk.skip(at)?.f64();
    let flag = |at| Ok::<_, FileError>(chunk.skip(at)?.u8()? != 0);
    let drive = |kind: SegmentKind, speed: f64, acceleration: f64| Segment {
        speed: Some(rounded(Segment::SPEED_LIMIT.clamp(speed.abs()), 2)),
        acceleration: Some(rounded(Segment::ACCELERATION_LIMIT.clamp(acceleration), 2)),
        ..Segment::straight(1.0, kind)
    };
    let wait = |applies: bool, at| {
        Ok::<_, FileError>(applies.then_some(rounded(Segment::WAIT_LIMIT.clamp(number(at)?), 1)))
    };
    let launch = |at| Ok::<_, FileError>(flag(at)?.then_some([number(at + 9)?, number(at + 1)?]));
    let (drive, launch) = match &tag {
        b"STTN" => {
            let drive_program =
                DriveProgram { wait: wait(!flag(83)?, 34)?, ..DriveProgram::default() };
            let platform = drive(
                SegmentKind::Platform,
                number(2)?.max(MIN_SPEED),
                number(10)?.max(number(26)?),
            );
            (Segment { drive_program, ..platform }, launch(66)?)
        }
        b"LIFT" => (drive(SegmentKind::Lift, number(8)?, number(16)?), None),
        b"TRNS" => (drive(SegmentKind::Launch, number(1)?, number(9)?), None),
        b"BRKE" => {
            let drive_program = DriveProgram {
                ends_block: flag(0)?,
                wait: wait(flag(35)?, 36)?,
                ..DriveProgram::default()
            };
            let tyre_deceleration = if flag(67)? { number(85)? } else { 0.0 };
            (
                Segment {
                    drive_program,
                    ..drive(
                        SegmentKind::Brake,
                        number(10)?.max(MIN_SPEED),
                        number(2)?.max(tyre_deceleration),
                    )
                },
                launch(93)?,
            )
        }
        _ => (Segment::default(), None),
    };
    Ok(Section { drive, launch, is_storage: &tag == b"STOR" })
}

fn read_separator(position: f64, chunks: &[(Tag, Reader)]) -> Result<Separator, FileError> {
    let tunnel = find_chunk(chunks, b"SEGM").map(|chunk| chunk.skip(10)?.u8()).transpose()?;
    Ok(Separator {
        position,
        section: find_chunk(chunks, b"SECT").map(read_section).transpose()?,
        is_tunnel: tunnel > Some(0),
    })
}

fn read_track(reader: Reader, skipped: &mut SkippedChunks) -> Result<Track, FileError> {
    let mut body = reader.skip(72)?;
    let vertex = |body: &mut Reader| {
        let position = read_position(body)?;
        let weight = body.f64()?;
        let weight = WEIGHT_LIMIT.check(weight).map_err(|error| body.error(error))?;
        Ok(Vertex { position, weight, is_strict: body.bytes(VERTEX_BYTES - 32)?[1] != 0 })
    };
    let count = body.limited_count(VERTEX_BYTES, SizeLimit::Points)?;
    let vertices: Vec<Vertex> =
        (0..count).map(|_| vertex(&mut body)).collect::<Result<_, FileError>>()?;
    let end = |at: usize, position: f64| {
        let mut roll = reader.skip(at)?;
        Ok::<_, FileError>(Roll {
            position,
            degrees: roll.f64()?,
            is_vertical: roll.u8()? != 0,
            is_strict: true,
        })
    };
    let chunks = body.skip(60)?.chunks()?;
    let mut rolls = Vec::new();
    let mut support_joints = Vec::new();
    let mut seat_keys = Vec::new();
    let mut separators = vec![read_separator(0.0, &chunks)?];
    for &(tag, mut chunk) in &chunks {
        match &tag {
            b"ROLL" => {
                let position = chunk.f64()?;
                let degrees = chunk.f64()?;
                let [vertical, strict] = chunk.array()?;
                rolls.push(Roll {
                    position,
                    degrees,
                    is_vertical: vertical != 0,
                    is_strict: strict != 0,
                });
            }
            b"SEPA" => separators
                .push(read_separator(chunk.skip(0)?.f64()?.max(0.0), &chunk.skip(36)?.chunks()?)?),
            b"SRNP" => support_joints.push(chunk.f64()?),
            b"4DPM" => seat_keys.push([chunk.f64()?, chunk.f64()?]),
            b"SEGM" | b"SECT" => {}
            _ => *skipped.entry(tag).or_default() += 1,
        }
    }
    separators.sort_by(|a, b| a.position.total_cmp(&b.position));
    let ends = [end(1, 0.0)?, end(10, count as f64 - 1.0)?];
    Ok(Track {
        is_closed: reader.skip(0)?.u8()? != 0,
        vertices,
        rolls,
        end_rolls: ends,
        support_joints,
        seat_keys,
        separators,
    })
}

fn read_junction(mut reader: Reader) -> Result<Junction, FileError> {
    reader.utf16_string()?;
    reader.u32()?;
    let middle = read_position(&mut reader)?;
    let [_, heading, _] = [reader.f64()?, reader.f64()?, reader.f64()?];
    let counts =
        [reader.limited_count(4, SizeLimit::Tracks)?, reader.limited_count(4, SizeLimit::Tracks)?];
    let [inputs, outputs] = counts.map(|count| {
        (0..count)
            .map(|_| Ok((reader.u32()? as usize).checked_sub(1)))
            .collect::<Result<Vec<_>, FileError>>()
    });
    let chunks = reader.skip(64)?.chunks()?;
    let (default_lane, table) = match (find_chunk(&chunks, b"TRTB"), find_chunk(&chunks, b"SWTR")) {
        (Some(mut chunk), _) => {
            let section = find_chunk(&chunk.skip(52)?.chunks()?, b"SECT")
                .map(read_section)
                .transpose()?
                .unwrap_or_default();
            let default_lane = chunk.u32()?;
            let turn = DQuat::from_rotation_y(heading);
            (
                default_lane,
                Some(TransferTable {
                    centre: middle,
                    rotation: turn,
                    length: chunk.f64()?,
                    lane_spacing: chunk.f64()?,
                    section,
                }),
            )
        }
        (_, switch) => (switch.map(|chunk| chunk.skip(8)?.u32()).transpose()?.unwrap_or(0), None),
    };
    Ok(Junction { inputs: inputs?, outputs: outputs?, default_lane: default_lane as usize, table })
}

pub(super) fn read_coaster(
    mut reader: Reader,
    skipped: &mut SkippedChunks,
) -> Result<Coaster, FileError> {
    let name = reader.utf16_string()?;
    let [.., spline] = reader.array::<4>()?;
    let offset = [reader.f64()?, reader.f64()?];
    reader.utf16_string()?;
    let colour = |at| reader.skip(at)?.array();
    let mut coaster = Coaster {
        name,
        spline: [SplinePosition::Rails, SplinePosition::StyleHeartline]
            .get(usize::from(spline))
            .copied()
            .unwrap_or(SplinePosition::Offset(offset)),
        style: reader.skip(0)?.u32()?,
        colours: [colour(4)?, colour(10)?, colour(27)?],
        is_shuttle: reader.skip(37)?.u8()? == 1,
        friction: None,
        cars_per_train: Vec::new(),
        tracks: Vec::new(),
        junctions: Vec::new(),
        supports: Ok(Supports::default()),
    };
    for (tag, mut chunk) in reader.skip(54)?.chunks()? {
        match &tag {
            b"CUTK" => coaster.tracks.push(read_track(chunk, skipped)?),
            b"SPTK" => coaster.junctions.push(read_junction(chunk)?),
            b"SUPP" => coaster.supports = Supports::read(chunk),
            b"CUFR" => {
                let is_used = reader.skip(45)?.u8()? == CUSTOM_FRICTION;
                coaster.friction = Some([chunk.f64()?, chunk.f64()?]).filter(|_| is_used);
            }
            b"TRAI" => {
                let _ = chunk.utf16_string()?;
                let cars = chunk.u32()?;
                coaster.cars_per_train.extend((chunk.skip(5)?.u8()? == 0).then_some(cars));
            }
            _ => *skipped.entry(tag).or_default() += 1,
        }
        SizeLimit::Tracks
            .check(coaster.tracks.len() + coaster.junctions.len())
            .map_err(|exceeded| chunk.error(exceeded))?;
    }
    Ok(coaster)
}
