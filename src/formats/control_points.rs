//! Plain control points: x, y, z and perhaps a roll in degrees, with or without a header.

use super::import::{ImportOptions, Line};
use super::table::{Table, number};
use crate::files::{FileError, Source};
use crate::limits::Cap;
use crate::track::{Control, Curve, Limit, framed, length_of};
use crate::words::{Decimal, tr};

/// Keeps every sum of coordinates finite.
const COORDINATE: Limit = Limit::new("a coordinate", -1e9, 1e9);

/// The numbers of a line, apart by spaces, tabs, semicolons or, failing those, commas.
pub(super) fn numbers(line: &str) -> Option<Vec<f64>> {
    let line = line.trim().trim_end_matches([',', ';']);
    let by_commas = !line.contains([';', '\t']) && (line.contains(", ") || !line.contains(' '));
    let cells = line.split(|letter: char| {
        letter.is_whitespace() || letter == ';' || (by_commas && letter == ',')
    });
    // One more than any format has, which is enough to tell that there are too many.
    cells
        .map(|cell| cell.trim_matches('"'))
        .filter(|cell| !cell.is_empty())
        .take(5)
        .map(number)
        .collect()
}

/// The lines that are neither blank nor comments, with their numbers.
pub(super) fn rows(text: &str) -> impl Iterator<Item = (usize, &str)> {
    (1..).zip(text.lines()).filter(|(_, line)| {
        line.contains(char::is_alphanumeric) && !line.trim_start().starts_with('#')
    })
}

/// A row of `widths` numbers as a control point.
pub(super) fn point(
    source: &Source,
    (line, text): (usize, &str),
    width: usize,
) -> Result<Control, FileError> {
    let wrong = || {
        source
            .error(tr!("{width} numbers belong on this row; correct or remove it", width))
            .at(line)
    };
    let mut values = numbers(text).filter(|values| values.len() == width).ok_or_else(wrong)?;
    values
        .iter()
        .try_for_each(|value| COORDINATE.check(*value).map(drop))
        .map_err(|problem| source.error(problem).at(line))?;
    values.resize(4, 0.0);
    Ok(Control::from_slice(&values))
}

/// Scales the points as asked, or to `usual_length`, and gives the dense line along them.
pub(super) fn scaled(
    source: &Source,
    points: &[Control],
    options: ImportOptions,
    usual_length: Option<f64>,
    curve: impl Fn(&[Control]) -> Option<Vec<Control>>,
) -> Result<(Vec<Control>, f64), FileError> {
    let too_few = || {
        source.error(tr!("{count} points do not make this curve; a Bézier takes 4, 7, 10 and so on, or 3, 6, 9 if closed", count = points.len()))
    };
    let times = |scale: f64| {
        points.iter().map(|point| (point.truncate() * scale).extend(point.w)).collect::<Vec<_>>()
    };
    // Measured at a fixed size, so that the work does not depend on the file's units.
    let trial = (points.len() as f64 * 8.0).min(20_000.0) / length_of(points).max(1e-9);
    let length =
        length_of(&curve(&times(trial)).filter(|line| !line.is_empty()).ok_or_else(too_few)?)
            / trial;
    let scale = options
        .scale
        .or(options.length.or(usual_length).map(|wanted| wanted / length))
        .unwrap_or(1.0);
    Cap::CurveKilometres.check_metres(length * scale).map_err(|exceeded| source.error(exceeded))?;
    ImportOptions::LENGTH.check(length * scale).map_err(|problem| {
        source.error(tr!("{problem}; choose another --scale or --length", problem))
    })?;
    Ok((curve(&times(scale)).ok_or_else(too_few)?, scale))
}

pub(super) fn read(
    source: &Source,
    text: &str,
    options: ImportOptions,
) -> Option<Result<Line, FileError>> {
    let points = match Table::find(source, text, &["x", "y", "z"], 2) {
        Some(table) => from_table(&table),
        None => {
            let width = numbers(rows(text).next()?.1)?.len();
            (3..=4)
                .contains(&width)
                .then(|| rows(text).map(|row| point(source, row, width)).collect())?
        }
    };
    Some(points.and_then(|points| line(source, points, options)))
}

fn from_table(table: &Table) -> Result<Vec<Control>, FileError> {
    let columns = [
        Some(table.column("x")?),
        Some(table.column("y")?),
        Some(table.column("z")?),
        table.optional_column("roll"),
    ];
    table.rows(|row| {
        let value = |column: Option<usize>| {
            COORDINATE
                .check(column.map_or(Ok(0.0), |column| row.number(column))?)
                .map_err(|problem| row.error(problem.to_string()))
        };
        Ok(Control::new(
            value(columns[0])?,
            value(columns[1])?,
            value(columns[2])?,
            value(columns[3])?,
        ))
    })
}

fn line(
    source: &Source,
    mut points: Vec<Control>,
    options: ImportOptions,
) -> Result<Line, FileError> {
    let read = points.len();
    let repeats_start = read > 3 && points[0].truncate() == points[read - 1].truncate();
    points.truncate(read - usize::from(repeats_start));
    if options.curve != Curve::Bezier {
        points.dedup_by_key(|point| point.truncate());
    }
    let (closed, repeated) =
        (options.close || repeats_start, read - usize::from(repeats_start) - points.len());
    let (dense, scale) =
        scaled(source, &points, options, None, |points| options.curve.through(points, closed))?;
    let framed = framed(&dense, closed);
    let mut line = Line::of(
        framed
            .frames
            .iter()
            .zip(&framed.rolls)
            .map(|(frame, roll)| frame.rolled(roll.to_radians())),
        framed.cusps,
    );
    let curve = format!("{:?}", options.curve);
    line.report.insert(
        0,
        tr!(
            "Read {read} control points, taken for a {curve} curve with Y up, at {scale} m a unit.",
            read,
            curve,
            scale = Decimal(scale, 4)
        ),
    );
    line.report.extend(
        (repeated > 0).then(|| tr!("Repeated points left out: {count}.", count = repeated)),
    );
    Ok(line)
}
