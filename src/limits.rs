//! Size limits on input and output. Each is far above what real files need.

use std::fmt::{self, Display, Formatter};

use crate::i18n::tr;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, strum::VariantArray)]
pub enum SizeLimit {
    FileMegabytes,
    Nesting,
    Values,
    Coasters,
    Segments,
    TrackKilometres,
    Objects,
    Shots,
    Assets,
    TerrainSide,
    ObjectTriangles,
    Points,
    CurveKilometres,
    PictureSide,
    PosterSide,
    Frames,
    ModelTriangles,
    Keys,
    Tracks,
    Beams,
    Steps,
    MeshTriangles,
    PrintTriangles,
    Passes,
    TrainKilometres,
    StepTriangles,
    ModelRecords,
    SiteCorners,
    FittedRows,
    FittedKilometres,
    Textures,
    TextureSide,
    RecordingMinutes,
    SiteCells,
    DesignNodes,
    DesignSteps,
    Features,
    GroundsKilometres,
    GroundsHectares,
    WoodTrees,
    Appearances,
    SignLetters,
    DressedKilometres,
}

/// There is more of something than its size limit allows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub struct LimitExceeded(pub SizeLimit);

impl SizeLimit {
    pub const fn limit(self) -> usize {
        match self {
            // Twenty-five times the largest track file that we know of.
            Self::FileMegabytes => 64,
            // The parsers recurse; no format of ours is ten deep.
            Self::Nesting => 64,
            // Twice what a park at all the other limits has.
            Self::Values => 4_000_000,
            Self::Coasters | Self::Assets => 200,
            Self::Segments | Self::Objects | Self::WoodTrees => 100_000,
            // A hundred times the longest real coaster.
            Self::TrackKilometres | Self::TrainKilometres => 250,
            Self::SignLetters => 80,
            Self::DressedKilometres => 2,
            Self::Appearances | Self::Shots | Self::Tracks | Self::Passes => 1000,
            // The largest real parks have about 20 km of paths.
            Self::Features => 2000,
            Self::GroundsKilometres | Self::GroundsHectares => 100,
            Self::TerrainSide => 1025,
            Self::ObjectTriangles | Self::Beams => 20_000,
            // 25 km at the 5 cm of the densest real files.
            Self::Points => 500_000,
            // Rounding a curve's corners takes many passes over it.
            Self::CurveKilometres => 50,
            // Room for 8K.
            Self::PictureSide => 8192,
            // 2.8 m at 300 pixels to the inch.
            Self::PosterSide => 32_768,
            // An hour at 25 frames a second.
            Self::Frames => 90_000,
            // Half a gigabyte of STL.
            Self::ModelTriangles => 10_000_000,
            // A key every 0.3 s of the longest curve.
            Self::Keys => 200,
            // Changing one of a model's steps replays them all.
            Self::Steps => 500,
            // 5 MB in a park.
            Self::MeshTriangles => 100_000,
            // The boolean union of this many triangles takes about 1.5 GB.
            Self::PrintTriangles => 1_500_000,
            // Replaying the steps takes under two seconds, each time that the park is opened.
            Self::StepTriangles => 300_000,
            // Each record takes nearly 1 kB once it is parsed.
            Self::ModelRecords => 200_000,
            // Each metre of track is measured against every edge.
            Self::SiteCorners => 1000,
            // Each step of the search takes time in the square of these.
            Self::FittedRows => 500,
            Self::FittedKilometres => 6,
            Self::Textures => 128,
            // Over half an hour of riding.
            Self::DesignSteps => 200_000,
            // Finding the longest run takes time in the cube of these.
            Self::DesignNodes => 500,
            // 2 km at the 25 cm of the finest surveys.
            Self::SiteCells => 65_000_000,
            // Every tenth of a second of it is tried as the start of the ride.
            Self::RecordingMinutes => 120,
            // A larger picture is made this small when it is imported.
            Self::TextureSide => 2048,
        }
    }

    pub fn check(self, count: usize) -> Result<(), LimitExceeded> {
        if count <= self.limit() { Ok(()) } else { Err(LimitExceeded(self)) }
    }

    /// Checks a length in metres against a size limit in kilometres. NaN fails.
    pub fn check_metres(self, metres: f64) -> Result<(), LimitExceeded> {
        if metres <= self.limit() as f64 * 1000.0 { Ok(()) } else { Err(LimitExceeded(self)) }
    }

    /// Returns what this limit counts, and advice for a user who is over it.
    pub fn description_and_advice(self) -> (String, String) {
        let split_advice = || tr!("split it into several parks");
        let check_advice = || tr!("check that it is the right file");
        match self {
            Self::FileMegabytes => (tr!("MB in a file"), check_advice()),
            Self::Nesting => (tr!("levels of nesting"), check_advice()),
            Self::Values => (tr!("values and comments in a file"), check_advice()),
            Self::Coasters => (tr!("coasters in a park"), split_advice()),
            Self::Segments => (tr!("segments in a park"), split_advice()),
            Self::TrackKilometres => (tr!("km of track in a park"), split_advice()),
            Self::Objects => (tr!("objects in a park"), split_advice()),
            Self::Shots => (tr!("shots in a park"), split_advice()),
            Self::Assets => (tr!("entries in the library of a park"), split_advice()),
            Self::TerrainSide => (tr!("heights a side of the terrain"), tr!("space them wider")),
            Self::ObjectTriangles => (tr!("triangles in an object"), tr!("make it simpler")),
            Self::Points => (tr!("points in a line"), tr!("space them wider")),
            Self::CurveKilometres => {
                (tr!("km of curve"), tr!("choose another --scale or --length"))
            }
            Self::PosterSide => (tr!("pixels a side of a poster"), tr!("choose a smaller size")),
            Self::PictureSide => (tr!("pixels a side"), tr!("choose a smaller size")),
            Self::Frames => (tr!("frames in a film"), tr!("ask for fewer with --frames")),
            Self::Keys => (tr!("keys or points in a curve"), tr!("split it into several elements")),
            Self::Beams => (tr!("beams in a NoLimits coaster"), tr!("delete some in NoLimits")),
            Self::Features => (tr!("paths, areas and other features"), split_advice()),
            Self::GroundsKilometres => (tr!("km of paths, hedges and outlines"), split_advice()),
            Self::GroundsHectares => (tr!("hectares of paths, areas and water"), split_advice()),
            Self::Appearances => (
                tr!("objects that differ in size, style, colours or text"),
                tr!("make more of them alike"),
            ),
            Self::DressedKilometres => {
                (tr!("km across the rides of a park to dress"), tr!("move them closer together"))
            }
            Self::SignLetters => (tr!("letters on a sign"), tr!("shorten the text")),
            Self::WoodTrees => {
                (tr!("trees in the boxes round a park's woods"), tr!("lower their density"))
            }
            Self::Tracks => (tr!("tracks in a NoLimits coaster"), tr!("delete some in NoLimits")),
            Self::Passes => (tr!("passes in a photo"), tr!("ask for fewer with --passes")),
            Self::Steps => (tr!("steps in a model"), tr!("make it simpler")),
            Self::MeshTriangles => (tr!("triangles in an imported model"), tr!("make it simpler")),
            Self::TrainKilometres => {
                (tr!("km of track, counted once for each train"), tr!("run fewer trains"))
            }
            Self::StepTriangles => {
                (tr!("triangles that the steps of a park's models work on"), tr!("make it simpler"))
            }
            Self::ModelRecords => (tr!("records in an imported model"), tr!("make it simpler")),
            Self::SiteCorners => {
                (tr!("corners in a plot and its keep-outs"), tr!("make it simpler"))
            }
            Self::FittedRows => (tr!("rows in a ride to fit"), tr!("merge some segments")),
            Self::FittedKilometres => (tr!("km of track in a ride to fit"), tr!("make it shorter")),
            Self::Textures => (tr!("textures in an imported model"), tr!("make it simpler")),
            Self::TextureSide => {
                (tr!("pixels a side of a picture that a park holds"), tr!("import it again"))
            }
            Self::RecordingMinutes => (
                tr!("minutes in a recording"),
                tr!("cut out the queue, or give the times' unit in the header"),
            ),
            Self::SiteCells => {
                (tr!("cells of an elevation grid in a site"), tr!("take a smaller part of it"))
            }
            Self::DesignNodes => (tr!("nodes in a KexEdit design"), tr!("make it simpler")),
            Self::DesignSteps => (
                tr!("hundredths of a second in the sections of a KexEdit design"),
                tr!("look for one in which the train crawls"),
            ),
            Self::PrintTriangles => (tr!("triangles in a print"), split_advice()),
            Self::ModelTriangles => (tr!("triangles in an OBJ or STL"), tr!("export a .glb")),
        }
    }
}

impl Display for LimitExceeded {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let max = self.0.limit();
        let (what, advice) = self.0.description_and_advice();
        out.write_str(&tr!("this is over the limit of {max} {what}; {advice}", max, what, advice))
    }
}
