//! Tables of text, as programs write them and as spreadsheets pass them on.

use csv::{ReaderBuilder, StringRecord};

use crate::files::{FileError, Source};
use crate::words::tr;

/// A title above the header takes a few lines, never this many.
pub(super) const LINES_BEFORE_HEADER: usize = 30;

/// In bytes. Splitting a longer line into cells would only take time and memory.
const LONGEST_HEADER: usize = 1 << 16;

/// A table whose header has been found.
pub(super) struct Table<'a> {
    source: &'a Source,
    body: &'a str,
    delimiter: u8,
    /// Lower case, without spaces or punctuation.
    header: Vec<String>,
    header_line: usize,
}

pub(super) struct Row<'a> {
    table: &'a Table<'a>,
    cells: &'a StringRecord,
    pub line: usize,
}

fn key(name: &str) -> String {
    name.chars().filter(|letter| letter.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

fn reader(text: &str, delimiter: u8) -> csv::Reader<&[u8]> {
    let mut builder = ReaderBuilder::new();
    builder.delimiter(delimiter).has_headers(false).flexible(true).from_reader(text.as_bytes())
}

impl<'a> Table<'a> {
    /// The table under the first line that names at least `least` of the `columns`.
    pub fn find(source: &'a Source, text: &'a str, columns: &[&str], least: usize) -> Option<Self> {
        let mut body = text;
        for header_line in 1..=LINES_BEFORE_HEADER {
            let (line, rest) = body.split_once('\n').unwrap_or((body, ""));
            body = rest;
            if line.len() > LONGEST_HEADER {
                continue;
            }
            for delimiter in *b"\t;,|" {
                let Some(Ok(cells)) = reader(line, delimiter).records().next() else { continue };
                let header: Vec<String> = cells.iter().map(key).collect();
                if columns.iter().filter(|name| header.contains(&key(name))).count() >= least {
                    return Some(Self { source, body, delimiter, header, header_line });
                }
            }
        }
        None
    }

    pub fn optional_column(&self, name: &str) -> Option<usize> {
        self.header.iter().position(|cell| *cell == key(name))
    }

    pub fn column(&self, name: &str) -> Result<usize, FileError> {
        let cause = || tr!("the header has no column {name}; export the file again", name);
        self.optional_column(name).ok_or_else(|| self.source.error(cause()).at(self.header_line))
    }

    /// Reads every row that is not blank.
    pub fn rows<T>(
        &self,
        mut read: impl FnMut(&Row) -> Result<T, FileError>,
    ) -> Result<Vec<T>, FileError> {
        let mut reader = reader(self.body, self.delimiter);
        let (mut cells, mut rows) = (StringRecord::new(), Vec::new());
        while reader.read_record(&mut cells).map_err(|error| self.source.error(error))? {
            if cells.iter().all(|cell| cell.trim().is_empty()) {
                continue;
            }
            // The reader's position is before the empty lines that it skips.
            let (line, byte) = cells.position().map_or((1, 0), |at| (at.line(), at.byte()));
            let skipped = self.body.as_bytes()[byte as usize..].iter().take_while(|c| **c == b'\n');
            let line = self.header_line + line as usize + skipped.count();
            let row = Row { table: self, cells: &cells, line };
            if cells.iter().skip(self.header.len()).any(|cell| !cell.trim().is_empty()) {
                return Err(row
                    .error(tr!("this row has more cells than the header; with decimal commas, \
                     put semicolons or tabs between the cells")));
            }
            if ["total", "totals", "sum"].contains(&key(row.text(0)).as_str()) {
                return Err(row.error(tr!("this is a row of totals, not of the track; remove it")));
            }
            rows.push(read(&row)?);
        }
        Ok(rows)
    }
}

impl Row<'_> {
    pub fn error(&self, cause: String) -> FileError {
        self.table.source.error(cause).at(self.line)
    }

    pub fn text(&self, column: usize) -> &str {
        self.cells.get(column).unwrap_or_default().trim()
    }

    pub fn number(&self, column: usize) -> Result<f64, FileError> {
        let (cell, name) = (self.text(column), &self.table.header[column]);
        number(cell.trim_matches('"')).ok_or_else(|| {
            self.error(if cell.is_empty() {
                tr!("this row has nothing under {name}; is the file cut off?", name)
            } else {
                let cell: String = cell.chars().take(40).collect();
                tr!(
                    "\"{cell}\" under {name} is not a number; correct or remove the row",
                    cell,
                    name
                )
            })
        })
    }
}

/// A finite number with a decimal point or comma, and perhaps separators between its thousands.
pub(super) fn number(cell: &str) -> Option<f64> {
    let tidied = || {
        let grouping = match (cell.rfind('.'), cell.rfind(',')) {
            (Some(point), Some(comma)) if point > comma => ',',
            (Some(_), Some(_)) => '.',
            _ => '\'',
        };
        let plain = cell.replace([grouping, '\'', '\u{a0}', '\u{202f}'], "");
        plain.replace(',', ".").replace('−', "-").parse().ok()
    };
    cell.parse::<f64>().ok().or_else(tidied).filter(|value| value.is_finite())
}
