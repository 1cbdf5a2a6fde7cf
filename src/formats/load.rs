//! Telling formats apart by their content.

use super::import::{FormatContent, ImportOptions, ImportedLine, LoadedPark, fit_line};
use super::nolimits::{self, drive_list};
use super::table::{self, Header, Record, Table};
use super::{
    control_points, course_spline, kexedit, park_file, rcg_save, recording, segment_table,
    unsupported,
};
use crate::build::Memo;
use crate::files::{FileError, Source};
use crate::i18n::tr;
use crate::park::complete_library;

/// Reads a park file, or imports any other format that we know.
pub fn load(source: &Source, options: ImportOptions) -> Result<LoadedPark, FileError> {
    load_with(source, options, &Memo::default())
}

/// Loads a file, and takes from `memo` the rows that it has, in place of building them.
pub fn load_with(
    source: &Source,
    options: ImportOptions,
    memo: &Memo,
) -> Result<LoadedPark, FileError> {
    let mut loaded = read(source, options, memo)?;
    if loaded.report.is_some() {
        complete_library(&mut loaded.park);
    }
    loaded.park.check_size().map_err(|exceeded| source.error(exceeded))?;
    Ok(loaded)
}

fn read(source: &Source, options: ImportOptions, memo: &Memo) -> Result<LoadedPark, FileError> {
    if let Some(message) = unsupported::advice_by_content(&source.bytes) {
        return Err(source.error(message));
    }
    if nolimits::park::recognises(&source.bytes) {
        return Ok(nolimits::park::read(source, options)?
            .with_unused_flags(options.unused_flags(FormatContent::Line)));
    }
    if kexedit::recognises(source) {
        return Ok(kexedit::read(source, options)?
            .with_unused_flags(options.unused_flags(FormatContent::Line)));
    }
    if rcg_save::recognises(&source.bytes) {
        let unused =
            ImportOptions { has_drives: true, ..options }.unused_flags(FormatContent::Segments);
        return Ok(rcg_save::read(source, options)?.with_unused_flags(unused));
    }
    let text = source.text().map_err(|error| match source.bytes.contains(&0) {
        true => unrecognised_error(source, tr!("; if it is text, save it again as UTF-8")),
        false => {
            unsupported::advice_by_extension(source).map_or(error, |message| source.error(message))
        }
    })?;
    if text.trim().is_empty() {
        return Err(source.error(tr!("the file is empty; it should hold a park or a track")));
    }
    let read_park = || {
        let (park, warnings) = park_file::read(source, memo)?;
        let loaded = LoadedPark { park, report: None, warnings };
        Ok(loaded.with_unused_flags(options.unused_flags(FormatContent::Segments)))
    };
    if park_file::recognises(&text) {
        return read_park();
    }
    if let Some(line) = nolimits::element::read(source, &text) {
        let loaded = fit_line::import(source, drive_list::read(source, line?)?, options)?;
        return Ok(loaded.with_unused_flags(options.unused_flags(FormatContent::Line)));
    }
    match read_table(source, &text, options) {
        Some(loaded) => loaded,
        None if source.name.to_lowercase().ends_with(".ron") => read_park(),
        None => Err(unrecognised_error(source, String::new())),
    }
}

fn unrecognised_error(source: &Source, advice: String) -> FileError {
    if let Some(message) = unsupported::advice_by_extension(source) {
        return source.error(message);
    }
    let cause = tr!(
        "this is not a park, a NoLimits 2 park, spline or element, a KexEdit design, a course spline, a table of points or segments, or a RollerCoasterGenerator save"
    );
    source.error(cause + &advice).at_line(1)
}

/// Reads the formats that have one point or segment a row. `None` if the text is in none of them.
fn read_table(
    source: &Source,
    text: &str,
    options: ImportOptions,
) -> Option<Result<LoadedPark, FileError>> {
    type Read<'a> = &'a dyn Fn(&[Record]) -> Result<LoadedPark, FileError>;
    let fit = |line: Result<ImportedLine, FileError>, content: FormatContent| {
        Ok(fit_line::import(source, line?, options)?
            .with_unused_flags(options.unused_flags(content)))
    };
    let spline: Read = &|rows| {
        fit(drive_list::read(source, nolimits::spline::read(source, rows)?), FormatContent::Line)
    };
    let segments: Read = &|rows| {
        Ok(segment_table::read(source, rows)?
            .with_unused_flags(options.unused_flags(FormatContent::Segments)))
    };
    let points: Read =
        &|rows| fit(control_points::read(source, rows, options), FormatContent::ControlPoints);
    let finish = |table: Result<Table, FileError>, read: Read| {
        let Table { rows, remarks } = table?;
        let mut loaded = read(&rows)?;
        loaded.report.get_or_insert_default().splice(1..1, remarks.report);
        loaded.warnings.splice(..0, remarks.warnings);
        Ok(loaded)
    };

    if recording::recognises(source, text) {
        let message = tr!(
            "this is a recording of forces, which has no track in it; lay it over a ride's graphs with `render PARK --compare`, or `:compare` in the editor"
        );
        return Some(Err(source.error(message)));
    }
    let layouts = [&nolimits::spline::LAYOUT, &segment_table::LAYOUT, &control_points::LAYOUT];
    if let Some((index, header)) = Header::find(text, &layouts) {
        return Some(finish(
            source.catch_parser_panic(|| header.read(source, text)),
            [spline, segments, points][index],
        ));
    }
    let (line, first) = table::first_numeric_row(text)?;
    let read_rows = |width, after_line| {
        source.catch_parser_panic(|| {
            table::read_headerless(source, text, &control_points::LAYOUT, width, after_line)
        })
    };
    let header = course_spline::is_header(&first).then_some((line, &first[..]));
    if header.is_some() || (first.len() == 3 && source.name.to_lowercase().ends_with(".sp")) {
        let course: Read = &|rows| {
            fit(course_spline::read(source, header, rows, options), FormatContent::CourseSpline)
        };
        return Some(finish(read_rows(3, header.map_or(0, |_| line)), course));
    }
    (3..=4).contains(&first.len()).then(|| finish(read_rows(first.len(), 0), points))
}
