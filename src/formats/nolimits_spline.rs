//! NoLimits 2 track splines: a table of positions with their axes, which are the same as ours.

use glam::DVec3;

use super::import::{Line, Sample};
use super::table::{Row, Table};
use crate::files::{FileError, Source};
use crate::track::{Frame, Path};
use crate::words::tr;

const COLUMNS: [&str; 9] =
    ["PosX", "PosY", "PosZ", "FrontX", "FrontY", "FrontZ", "UpX", "UpY", "UpZ"];

/// `None` if the text is no such table.
pub(super) fn read(source: &Source, text: &str) -> Option<Result<Line, FileError>> {
    let line = |samples: Vec<Sample>| Line {
        report: vec![tr!("Read {read} points of a NoLimits 2 spline.", read = samples.len())],
        samples,
    };
    Table::find(source, text, &COLUMNS, 2).map(|table| samples(&table).map(line))
}

fn samples(table: &Table) -> Result<Vec<Sample>, FileError> {
    let columns: Vec<usize> =
        COLUMNS.iter().map(|name| table.column(name)).collect::<Result<_, _>>()?;
    let vector = |row: &Row, first: usize| -> Result<DVec3, FileError> {
        let part = |axis: usize| row.number(columns[first + axis]);
        Ok(DVec3::new(part(0)?, part(1)?, part(2)?))
    };
    table.rows(|row| {
        let (position, front, up) = (vector(row, 0)?, vector(row, 3)?, vector(row, 6)?);
        let frame = Frame::squared(position, front, up).ok_or_else(|| {
            row.error(tr!("Front and Up are zero or parallel; correct or remove the row"))
        })?;
        let mended = frame.front.distance(front).max(frame.up.distance(up)) > 1e-3;
        Ok(Sample { frame, line: row.line, mended })
    })
}

/// A row for each of the `stations`, which are distances along the centre line.
pub fn write_spline(path: &Path, stations: &[f64]) -> String {
    let header = ["Pos", "Front", "Left", "Up"]
        .map(|name| format!("\t\"{name}X\"\t\"{name}Y\"\t\"{name}Z\""))
        .concat();
    let row = |(index, distance): (usize, &f64)| {
        let frame = path.frame(*distance);
        let cells = [frame.position, frame.front, -frame.right(), frame.up]
            .map(|DVec3 { x, y, z }| format!("\t{x:.6}\t{y:.6}\t{z:.6}"));
        format!("{}{}\n", index + 1, cells.concat())
    };
    format!("\"No.\"{header}\n") + &stations.iter().enumerate().map(row).collect::<String>()
}
