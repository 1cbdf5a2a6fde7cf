//! Segments as CSV, as someone would keep them in a spreadsheet.

use super::import::Loaded;
use super::table::{Row, Table};
use crate::files::{FileError, Source};
use crate::limits::Cap;
use crate::park::{Coaster, Park, Start};
use crate::track::{Field, Kind, Segment};
use crate::words::{Count, nearest, tr};

const SHAPE: [&str; 5] = ["elevation", "rotation", "inclination", "length", "type"];
/// These are read from each coaster's first row.
const SETTINGS: [&str; 8] = [
    "start_x",
    "start_y",
    "start_z",
    "start_heading",
    "start_pitch",
    "start_bank",
    "smoothing",
    "heartline",
];

/// A spreadsheet would take a name that starts with one of these for a formula.
const FORMULA: [char; 7] = ['=', '+', '-', '@', '\t', '\r', '\''];

/// The header and then a line for each segment.
pub fn write_table(park: &Park) -> Vec<String> {
    let header = [&["coaster", "name"][..], &SHAPE, &["speed", "acceleration"], &SETTINGS].concat();
    let rows = park.coasters.iter().zip(1..).flat_map(|(coaster, number): (&Coaster, usize)| {
        let (settings, Start { position, attitude }) = (&coaster.settings, coaster.settings.start);
        let name = if settings.name.starts_with(FORMULA) {
            format!("'{}", settings.name)
        } else {
            settings.name.clone()
        };
        let once = [
            position.x,
            position.y,
            position.z,
            attitude.heading,
            attitude.pitch,
            attitude.bank,
            settings.shaping.smoothing,
            settings.shaping.heartline,
        ];
        coaster.segments().enumerate().map(move |(index, segment)| {
            let optional = [segment.speed, segment.acceleration]
                .into_iter()
                .chain(once.map(|value| (index == 0).then_some(value)));
            let shape = Field::ALL
                .map(|field| segment.get(field).to_string())
                .into_iter()
                .chain([segment.kind.name().to_owned()]);
            [number.to_string(), name.clone()]
                .into_iter()
                .chain(shape)
                .chain(
                    optional.map(|value| value.map(|value| value.to_string()).unwrap_or_default()),
                )
                .collect()
        })
    });
    [header.iter().map(|name| (*name).to_owned()).collect()]
        .into_iter()
        .chain(rows)
        .map(|row: Vec<String>| row.iter().map(|cell| quoted(cell)).collect::<Vec<_>>().join(","))
        .collect()
}

/// As RFC 4180 has it.
fn quoted(cell: &str) -> String {
    if cell.contains([',', '"']) {
        format!("\"{}\"", cell.replace('"', "\"\""))
    } else {
        cell.to_owned()
    }
}

pub(super) fn read(source: &Source, text: &str) -> Option<Result<Loaded, FileError>> {
    Table::find(source, text, &SHAPE, 2).map(|table| park(source, &table))
}

fn park(source: &Source, table: &Table) -> Result<Loaded, FileError> {
    let length = table.column("length")?;
    let filled = |row: &Row, name: &str| {
        table.optional_column(name).filter(|column| !row.text(*column).is_empty())
    };
    let text = |row: &Row, name: &str| filled(row, name).map(|column| row.text(column).to_owned());
    let value =
        |row: &Row, name: &str| filled(row, name).map(|column| row.number(column)).transpose();
    let (mut coasters, mut current): (Vec<(Coaster, Vec<usize>)>, Option<String>) =
        (Vec::new(), None);
    let mut count = 0;
    table.rows(|row| {
        count += 1;
        Cap::Segments
            .check(count)
            .and(Cap::Coasters.check(coasters.len()))
            .map_err(|exceeded| row.error(exceeded.into()))?;
        let kind = text(row, "type").map_or(Ok(Kind::Normal), |name| {
            let near = || nearest(&name, Kind::ALL.map(Kind::name)).unwrap_or_default();
            let found = Kind::ALL.into_iter().find(|kind| kind.name().eq_ignore_ascii_case(&name));
            found.ok_or_else(|| {
                row.error(tr!(
                    "there is no type `{name}`; did you mean `{near}`?",
                    name,
                    near = near()
                ))
            })
        })?;
        let angle = |name: &str| value(row, name).map(Option::unwrap_or_default);
        let shape = Segment::new(
            angle("elevation")?,
            angle("rotation")?,
            angle("inclination")?,
            row.number(length)?,
        );
        let segment = Segment {
            kind,
            speed: value(row, "speed")?,
            acceleration: value(row, "acceleration")?,
            ..shape
        };
        let owner = text(row, "coaster").or(current.clone());
        if std::mem::replace(&mut current, owner) != current || coasters.is_empty() {
            let mut coaster = Coaster::default();
            let crate::park::Settings {
                name, start: Start { position, attitude }, shaping, ..
            } = &mut coaster.settings;
            *name = text(row, "name")
                .map(|name| name.strip_prefix('\'').unwrap_or(&name).to_owned())
                .unwrap_or_default();
            let slots = [
                &mut position.x,
                &mut position.y,
                &mut position.z,
                &mut attitude.heading,
                &mut attitude.pitch,
                &mut attitude.bank,
                &mut shaping.smoothing,
                &mut shaping.heartline,
            ];
            for (slot, column) in slots.into_iter().zip(SETTINGS) {
                *slot = value(row, column)?.unwrap_or(*slot);
            }
            coaster.settings.validate().map_err(|problem| row.error(problem.to_string()))?;
            coasters.push((coaster, Vec::new()));
        }
        if let Some((coaster, lines)) = coasters.last_mut() {
            coaster.pieces.push(segment.into());
            lines.push(row.line);
        }
        Ok(())
    })?;
    for (coaster, lines) in &coasters {
        coaster.exact_path().map_err(|flaw| source.error(&flaw).at(lines[flaw.segment]))?;
    }
    if count == 0 {
        return Err(source.error(tr!("the table has a header and no rows; is the file cut off?")));
    }
    let report = tr!(
        "Read {segments} from a table, exactly. Whatever has no column is as usual.",
        segments = Count::segments(count)
    );
    Ok(Loaded {
        park: Park {
            coasters: coasters.into_iter().map(|(coaster, _)| coaster).collect(),
            ..Park::default()
        },
        report: Some(vec![report]),
    })
}
