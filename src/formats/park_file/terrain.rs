//! Terrain in the park file: square tiles of run-length encoded heights, with `3*0` for three zeros.
//!
//! Each tile has lines of its own, even a level one, so that changes to two tiles merge.

use glam::IVec2;

use super::map::report_problem;
use crate::files::ron_text::{Fields, Group, Value};
use crate::i18n::tr;
use crate::limits::{LimitExceeded, SizeLimit};
use crate::park::Terrain;

/// The heights along a side of a tile.
const TILE_SIDE: usize = 16;

/// The index in `Terrain::heights` of each height of the tile whose first column and row are `at`.
fn tile_indices(
    [column, row]: [usize; 2],
    [columns, rows]: [usize; 2],
) -> impl Iterator<Item = usize> + Clone {
    let row_indices = move |row| {
        (column..columns.min(column + TILE_SIDE)).map(move |column| row * columns + column)
    };
    (row..rows.min(row + TILE_SIDE)).flat_map(row_indices)
}

fn check_size(size: [usize; 2]) -> Result<[usize; 2], TerrainError> {
    size.into_iter().try_for_each(|side| SizeLimit::TerrainSide.check(side))?;
    size.iter().all(|side| *side >= 2).then_some(size).ok_or(TerrainError::TooSmall)
}

/// Reads the heights as tiles, and returns them with the number of columns.
fn read_tiles(fields: &mut Fields) -> Option<(Vec<i16>, usize)> {
    fields.require("size");
    let size = fields.convert("size", check_size);
    let list = fields.node("tiles");
    let size = size?;
    let mut heights = vec![0; size[0] * size[1]];
    let mut seen = std::collections::BTreeSet::new();
    fields.mistakes.read_items(list, |node, mistakes| {
        let mut fields = Fields::new(node, Some("Tile"), mistakes)?;
        ["at", "decimetres"].into_iter().for_each(|name| fields.require(name));
        let at = fields.convert("at", |at: [usize; 2]| {
            let is_corner = at.iter().zip(size).all(|(at, side)| at % TILE_SIDE == 0 && *at < side);
            (is_corner && seen.insert(at)).then_some(at).ok_or(TerrainError::MisplacedTile)
        });
        fields.convert("decimetres", |text: String| {
            let Some(indices) = at.map(|at| tile_indices(at, size)) else { return Ok(()) };
            let tile = decode(&text)?;
            let expected = indices.clone().count();
            if tile.len() != expected {
                return Err(TerrainError::UnevenTile { count: tile.len(), expected });
            }
            indices.zip(tile).for_each(|(index, height)| heights[index] = height);
            Ok(())
        });
        fields.finish();
        Some(())
    });
    Some((heights, size[0]))
}

/// Reads the heights as a string for each row, which is how versions 1 and 2 had them.
fn read_rows(fields: &mut Fields) -> Option<(Vec<i16>, usize)> {
    let mut columns = None;
    let rows = fields.items("decimetres", |node, mistakes| {
        let text: String = mistakes.check(node.read())?;
        let row = decode(&text).and_then(|row| match *columns.get_or_insert(row.len()) {
            columns if columns == row.len() => Ok(row),
            columns => Err(TerrainError::UnevenRow { count: row.len(), columns }),
        });
        mistakes.check(row.map_err(|cause| node.error(cause)))
    });
    let row_count = fields.record.field("decimetres")?.children().count();
    if let Err(cause) = check_size([columns.unwrap_or(2), row_count]) {
        fields.reject("decimetres", cause);
    }
    (rows.len() == row_count).then_some((rows.concat(), columns?))
}

pub(super) fn read_terrain(fields: &mut Fields) -> Option<Terrain> {
    let origin: Option<[f64; 2]> = fields.required("origin");
    let spacing = fields.required("spacing");
    let water = fields.get("water");
    let has_rows = fields.record.field("decimetres").is_some();
    let (heights, columns) = if has_rows { read_rows(fields) } else { read_tiles(fields) }?;
    let terrain = Terrain { origin: origin?.into(), spacing: spacing?, columns, heights, water };
    if let Err(problem) = terrain.validate() {
        report_problem(fields, problem);
    }
    Some(terrain)
}

pub(super) fn terrain_group(terrain: &Terrain) -> Group {
    let IVec2 { x: columns, y: rows } = terrain.size();
    let size = [columns as usize, rows as usize];
    let corners = (0..size[1])
        .step_by(TILE_SIDE)
        .flat_map(|row| (0..size[0]).step_by(TILE_SIDE).map(move |column| [column, row]));
    let tile = |at: [usize; 2]| {
        let heights = Vec::from_iter(tile_indices(at, size).map(|index| terrain.heights[index]));
        Group::record("").block().field("at", Value::tuple(at.map(|index| index as f64))).field(
            "decimetres",
            Value::Text(encode(&heights), |text| Some(encode(&decode(text).ok()?))),
        )
    };
    Group::record("")
        .block()
        .field("origin", Value::tuple(terrain.origin.to_array()))
        .field("spacing", terrain.spacing)
        .optional("water", terrain.water)
        .field("size", Value::tuple(size.map(|side| side as f64)))
        .field("tiles", Group::list(corners.map(tile)).identified_by(&["at"]).block())
}

fn decode(text: &str) -> Result<Vec<i16>, TerrainError> {
    let mut heights = Vec::new();
    for word in text.split_whitespace() {
        let (count, height) = word.split_once('*').unwrap_or(("1", word));
        let (Ok(count), Ok(height)) = (count.parse::<u32>(), height.parse::<i16>()) else {
            return Err(TerrainError::NotWhole);
        };
        SizeLimit::TerrainSide.check(heights.len().saturating_add(count as usize))?;
        heights.extend(std::iter::repeat_n(height, count as usize));
    }
    Ok(heights)
}

fn encode(heights: &[i16]) -> String {
    let encode_run = |run: &[i16]| {
        if run.len() > 1 { format!("{}*{}", run.len(), run[0]) } else { run[0].to_string() }
    };
    heights.chunk_by(|a, b| a == b).map(encode_run).collect::<Vec<_>>().join(" ")
}

/// Why the terrain cannot be read.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
enum TerrainError {
    #[error("{}", tr!("heights are whole numbers, with `3*0` for three zeros"))]
    NotWhole,
    #[error("{}", tr!("this row has {count} heights, and the first has {columns}", count, columns))]
    UnevenRow { count: usize, columns: usize },
    #[error("{}", tr!("this tile has {count} heights, and needs {expected}", count, expected))]
    UnevenTile { count: usize, expected: usize },
    #[error("{}", tr!(
        "a tile starts within the terrain's size, at multiples of {side}, where no other does",
        side = TILE_SIDE
    ))]
    MisplacedTile,
    #[error("{}", tr!("terrain needs two rows of two heights at least"))]
    TooSmall,
    #[error(transparent)]
    OverLimit(#[from] LimitExceeded),
}
