//! Terrain in the park file: a line of text for each row, with `3*0` for three zeros running.

use serde::Deserialize;

use crate::park::{Start, Terrain};
use crate::words::tr;

#[derive(Deserialize)]
#[serde(rename = "Terrain", deny_unknown_fields)]
pub(super) struct TerrainText {
    origin: [f64; 2],
    spacing: f64,
    water: Option<f64>,
    decimetres: Vec<String>,
}

impl TerrainText {
    /// An error comes with the row that it is in, if it is in one.
    pub fn decode(self) -> Result<Terrain, (Option<usize>, String)> {
        let rows: Vec<Vec<i16>> = (self.decimetres.iter().enumerate())
            .map(|(index, row)| {
                decode_row(row).ok_or_else(|| {
                    (
                        Some(index),
                        tr!("a row holds up to 1025 whole numbers, with `3*0` for three zeros"),
                    )
                })
            })
            .collect::<Result<_, _>>()?;
        let columns = rows.first().map_or(0, Vec::len);
        if let Some(index) = rows.iter().position(|row| row.len() != columns) {
            return Err((
                Some(index),
                tr!(
                    "this row has {count} heights, and the first has {columns}",
                    count = rows[index].len(),
                    columns
                ),
            ));
        }
        let numbers = [
            (Terrain::SIDE, columns as f64),
            (Terrain::SIDE, rows.len() as f64),
            (Terrain::SPACING, self.spacing),
            (Terrain::WATER, self.water.unwrap_or(0.0)),
            (Start::POSITION, self.origin[0]),
            (Start::POSITION, self.origin[1]),
        ];
        numbers
            .into_iter()
            .try_for_each(|(limit, value)| limit.check(value).map(drop))
            .map_err(|problem| (None, problem.to_string()))?;
        Ok(Terrain {
            origin: self.origin.into(),
            spacing: self.spacing,
            columns,
            heights: rows.concat(),
            water: self.water,
        })
    }
}

fn decode_row(text: &str) -> Option<Vec<i16>> {
    let mut row = Vec::new();
    for word in text.split_whitespace() {
        let (count, height) = word.split_once('*').unwrap_or(("1", word));
        let count = count
            .parse::<u16>()
            .ok()
            .map(usize::from)
            .filter(|count| (row.len() + count) as f64 <= Terrain::SIDE.max)?;
        row.extend(std::iter::repeat_n(height.parse::<i16>().ok()?, count));
    }
    Some(row)
}

pub(super) fn encode_row(row: &[i16]) -> String {
    let word = |run: &[i16]| {
        if run.len() > 1 { format!("{}*{}", run.len(), run[0]) } else { run[0].to_string() }
    };
    row.chunk_by(|a, b| a == b).map(word).collect::<Vec<_>>().join(" ")
}
