//! The supports that a NoLimits 2 coaster's designer built beam by beam. Offsets are in bytes.

use glam::DVec3;

use crate::files::FileError;
use crate::formats::binary::Reader;
use crate::limits::SizeLimit;

const FOOTER_BYTES: usize = 56;
const FREE_NODE_BYTES: usize = 28;
const BEAM_BYTES: usize = 88;
const BEAM_NODE_BYTES: usize = 16;
// The types of beam that are round.
const PIPE: u32 = 1;
const CABLE: u32 = 9;
/// The bits of a beam's flags that name one of the coaster's colours.
const COLOUR_MODE: u32 = 0x70;
/// A beam may end on a beam that ends on another, this many times over.
const MAX_CHAIN: usize = 4;

/// What one end of a beam is fixed to.
#[derive(Clone, Copy)]
enum Joint {
    Free(usize),
    Footer(usize),
    Track { track: usize, joint: usize },
    Beam { beam: usize, node: usize },
    Unknown,
}

pub(super) struct Beam {
    ends: [Joint; 2],
    pub is_round: bool,
    /// The width and the height of its section, in metres.
    pub size: [f64; 2],
    /// `None` for the colour of the coaster's supports.
    pub colour: Option<[u8; 3]>,
    /// The fractions of its length at which other beams may join it.
    nodes: Vec<f64>,
}

#[derive(Default)]
pub(super) struct Supports {
    /// The top of each footer.
    pub footers: Vec<DVec3>,
    free_nodes: Vec<DVec3>,
    pub beams: Vec<Beam>,
}

/// Reads a list of records that each start with a point.
fn read_points(chunk: Reader, item_bytes: usize) -> Result<Vec<DVec3>, FileError> {
    read_list(chunk, item_bytes, |reader| {
        let mut item = reader.take(item_bytes)?;
        Ok(DVec3::new(item.f64()?, item.f64()?, item.f64()?))
    })
}

fn read_list<T>(
    chunk: Reader,
    item_bytes: usize,
    read_item: impl Fn(&mut Reader) -> Result<T, FileError>,
) -> Result<Vec<T>, FileError> {
    let mut reader = chunk.skip(8)?;
    (0..reader.limited_count(item_bytes, SizeLimit::Beams)?)
        .map(|_| read_item(&mut reader))
        .collect()
}

fn read_joint(reader: &mut Reader) -> Result<Joint, FileError> {
    let [kind, first, second, _] =
        [reader.u32()?, reader.u32()?, reader.u32()?, reader.u32()?].map(|number| number as usize);
    Ok(match kind {
        1 => Joint::Free(first),
        2 => Joint::Footer(first),
        3 => Joint::Track { track: first, joint: second },
        4 => Joint::Beam { beam: first, node: second },
        _ => Joint::Unknown,
    })
}

fn read_beam(reader: &mut Reader) -> Result<Beam, FileError> {
    let mut beam = reader.take(BEAM_BYTES)?;
    let ends = [read_joint(&mut beam)?, read_joint(&mut beam)?];
    let (kind, flags) = (beam.u32()?, beam.u32()?);
    let size = [beam.f32()?, beam.f32()?];
    let colour = Some(beam.skip(4)?.array()?).filter(|_| flags & COLOUR_MODE == 0);
    let nodes = (0..reader.count(BEAM_NODE_BYTES)?)
        .map(|_| reader.take(BEAM_NODE_BYTES)?.f32())
        .collect::<Result<_, _>>()?;
    Ok(Beam { ends, is_round: [PIPE, CABLE].contains(&kind), size, colour, nodes })
}

impl Supports {
    pub fn read(reader: Reader) -> Result<Self, FileError> {
        let mut supports = Self::default();
        for (tag, chunk) in reader.skip(32)?.chunks()? {
            match &tag {
                b"FOOT" => supports.footers = read_points(chunk, FOOTER_BYTES)?,
                b"FREE" => supports.free_nodes = read_points(chunk, FREE_NODE_BYTES)?,
                b"BEAM" => supports.beams = read_list(chunk, BEAM_BYTES, read_beam)?,
                _ => {}
            }
        }
        Ok(supports)
    }

    /// Where a beam's ends are. `on_track` gives the place of a track's joint, by their indices. `None` if an end
    /// is fixed to something that is not there.
    pub fn ends_of(
        &self,
        beam: &Beam,
        on_track: &impl Fn(usize, usize) -> Option<DVec3>,
    ) -> Option<[DVec3; 2]> {
        self.ends_within(beam, on_track, MAX_CHAIN)
    }

    fn ends_within(
        &self,
        beam: &Beam,
        on_track: &impl Fn(usize, usize) -> Option<DVec3>,
        chain: usize,
    ) -> Option<[DVec3; 2]> {
        let place = |joint: Joint| match joint {
            Joint::Free(index) => self.free_nodes.get(index).copied(),
            Joint::Footer(index) => self.footers.get(index).copied(),
            Joint::Track { track, joint } => on_track(track, joint),
            Joint::Beam { beam, node } => {
                let other = self.beams.get(beam)?;
                let [from, to] = self.ends_within(other, on_track, chain.checked_sub(1)?)?;
                Some(from.lerp(to, *other.nodes.get(node)?))
            }
            Joint::Unknown => None,
        };
        Some([place(beam.ends[0])?, place(beam.ends[1])?])
    }
}
