//! Segments as CSV, as someone would keep them in a spreadsheet.

mod cells;
mod train;

use super::import::LoadedPark;
use super::table::{Column, Layout, Record, RowError};
use crate::files::{FileError, Source, ron_text};
use crate::i18n::tr;
use crate::limits::SizeLimit;
use crate::park::{Coaster, Park, Settings, Start};
use crate::text::{excerpt, nearest_name};
use crate::track::{DriveProgram, Passes, Segment, SegmentField, SegmentKind, Special};
use crate::units::{Count, Dimension};
use cells::{escape_formula, format_flag, format_optional, parse_flag, quote_if_needed};

const SHAPE_COLUMNS: [&str; 5] = ["elevation", "rotation", "inclination", "length", "type"];
/// The columns that are read only from each coaster's first row.
const SETTINGS_COLUMNS: [&str; 8] = [
    "start_x",
    "start_y",
    "start_z",
    "start_heading",
    "start_pitch",
    "start_bank",
    "smoothing",
    "heartline",
];

/// The column of a segment's own smoothing. The column `smoothing` holds the coaster's.
const SEGMENT_SMOOTHING_COLUMN: &str = "segment_smoothing";

pub(super) const LAYOUT: Layout = Layout {
    number_columns: &[
        Column::new("elevation")
            .with_synonyms(&["pitch"])
            .with_dimension(Dimension::Angle)
            .distinctive(),
        Column::new("rotation")
            .with_synonyms(&["yaw", "turn"])
            .with_dimension(Dimension::Angle)
            .distinctive(),
        Column::new("inclination")
            .with_synonyms(&["roll", "bank", "banking"])
            .with_dimension(Dimension::Angle)
            .distinctive(),
        Column::new("length").with_synonyms(&["len"]).with_dimension(Dimension::Length).required(),
        Column::new("speed").with_synonyms(&["velocity"]).with_dimension(Dimension::Speed),
        Column::new("acceleration")
            .with_synonyms(&["accel"])
            .with_dimension(Dimension::Acceleration),
        Column::new("start_x").with_dimension(Dimension::Length),
        Column::new("start_y").with_dimension(Dimension::Length),
        Column::new("start_z").with_dimension(Dimension::Length),
        Column::new("start_heading").with_dimension(Dimension::Angle),
        Column::new("start_pitch").with_dimension(Dimension::Angle),
        Column::new("start_bank").with_dimension(Dimension::Angle),
        Column::new("smoothing").with_dimension(Dimension::Length),
        Column::new("heartline").with_dimension(Dimension::Length),
        Column::new(SEGMENT_SMOOTHING_COLUMN).with_dimension(Dimension::Length),
        Column::new("wait").with_synonyms(&["dwell"]).with_dimension(Dimension::Time),
        Column::new("max_force"),
        Column::new("cars"),
        Column::new("car_length").with_dimension(Dimension::Length),
        Column::new("rolling"),
        Column::new("drag"),
        Column::new("rider_height").with_dimension(Dimension::Length),
        Column::new("ramp").with_dimension(Dimension::Time),
        Column::new("trains"),
        Column::new("entry_speed").with_dimension(Dimension::Speed),
        Column::new(train::TRAIN_FORCE_COLUMN),
        Column::new("mass_depth").with_dimension(Dimension::Length),
    ],
    text_columns: &[
        Column::new("type").with_synonyms(&["kind"]).distinctive(),
        Column::new("coaster"),
        Column::new("name"),
        Column::new("block"),
        Column::new("passes"),
        Column::new("tunnel"),
        Column::new("special"),
        Column::new("vehicle"),
        Column::new("track_style"),
        Column::new("real_drives"),
        Column::new("shuttle"),
    ],
    redundant_columns: &[],
    group_column: Some("coaster"),
    size_limit: SizeLimit::Segments,
};
const TYPE_SYNONYMS: [(&str, SegmentKind); 6] = [
    ("", SegmentKind::Normal),
    ("track", SegmentKind::Normal),
    ("station", SegmentKind::Platform),
    ("brakes", SegmentKind::Brake),
    ("chain", SegmentKind::Lift),
    ("booster", SegmentKind::Launch),
];

/// Returns the lines of the CSV file: the header, and then one for each segment.
pub fn write_table(park: &Park) -> Vec<String> {
    let has_special =
        park.coasters.iter().flat_map(Coaster::segments).any(|segment| segment.special.is_some());
    let header = [
        &["coaster", "name"][..],
        &SHAPE_COLUMNS,
        &["speed", "acceleration"],
        &SETTINGS_COLUMNS,
        &[SEGMENT_SMOOTHING_COLUMN, "wait", "max_force", "block", "passes", "tunnel"],
    ]
    .concat()
    .into_iter()
    .chain(train::header())
    .chain(has_special.then_some("special"));
    let rows = park.coasters.iter().zip(1..).flat_map(|(coaster, number): (&Coaster, usize)| {
        let settings = &coaster.settings;
        let Start { position, attitude } = coaster.settings.start;
        let name = escape_formula(&settings.name);
        let first_row_values = [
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
            let numbers = [segment.speed, segment.acceleration]
                .into_iter()
                .chain(first_row_values.map(|value| (index == 0).then_some(value)))
                .chain([
                    segment.smoothing,
                    segment.drive_program.wait,
                    segment.drive_program.max_force,
                ]);
            let shape = SegmentField::ALL
                .map(|field| segment.get(field).to_string())
                .into_iter()
                .chain([segment.kind.name().to_owned()]);
            [number.to_string(), name.clone()]
                .into_iter()
                .chain(shape)
                .chain(numbers.map(format_optional))
                .chain([
                    format_flag(segment.drive_program.ends_block),
                    segment.drive_program.passes.to_string(),
                    format_flag(segment.is_in_tunnel),
                ])
                .chain(train::cells(settings).map(|cell| if index == 0 { cell } else { "".into() }))
                .chain(has_special.then(|| {
                    segment.special.map(|special| special.to_string()).unwrap_or_default()
                }))
                .collect()
        })
    });
    [header.map(str::to_owned).collect()]
        .into_iter()
        .chain(rows)
        .map(|row: Vec<String>| {
            row.iter().map(|cell| quote_if_needed(cell)).collect::<Vec<_>>().join(",")
        })
        .collect()
}

pub(super) fn read(source: &Source, rows: &[Record]) -> Result<LoadedPark, FileError> {
    let mut park = Park::default();
    let mut seen_names = Vec::new();
    let mut scattered_note = None;
    let mut warnings = Vec::new();
    let mut lacks_train = false;
    for rows in rows.chunk_by(|a, b| a.text("coaster") == b.text("coaster")) {
        let error_at = |row: &Record, cause: RowError| source.error(cause).at_line(row.line);
        SizeLimit::Coasters
            .check(park.coasters.len() + 1)
            .map_err(|exceeded| error_at(&rows[0], exceeded.into()))?;
        let name = rows[0].text("coaster");
        scattered_note = scattered_note.or(seen_names.contains(&name).then(|| {
            tr!(
                "The rows of coaster {name} are not together, so each run of them is a coaster.",
                name = excerpt(name)
            )
        }));
        seen_names.push(name);
        let segments =
            rows.iter().map(|row| read_segment(row).map_err(|cause| error_at(row, cause)));
        let mut coaster = Coaster::from_segments(segments.collect::<Result<Vec<_>, _>>()?);
        coaster.settings = read_settings(&rows[0]);
        let mut train_warnings = Vec::new();
        train::read(&rows[0], &mut coaster.settings, &mut train_warnings)
            .map_err(|cause| error_at(&rows[0], cause))?;
        warnings.extend(
            train_warnings.into_iter().map(|cause| source.error(cause).at_line(rows[0].line)),
        );
        lacks_train |= !train::has_any_value(&rows[0]);
        coaster.settings.validate().map_err(|problem| error_at(&rows[0], problem.into()))?;
        coaster
            .exact_path()
            .map_err(|error| source.error(&error).at_line(rows[error.segment].line))?;
        park.coasters.push(coaster);
    }
    let report = tr!(
        "Read {segments} from a table. Numbers with no unit are in metres, degrees and m/s.",
        segments = Count::segments(rows.len())
    );
    let default_train_note = lacks_train.then(|| {
        tr!("The table gives no train, so the usual one runs; `set-coaster vehicle` changes that.")
    });
    let report = [report].into_iter().chain(scattered_note).chain(default_train_note).collect();
    Ok(LoadedPark { warnings, ..LoadedPark::imported(park, report) })
}

fn read_segment(row: &Record) -> Result<Segment, RowError> {
    let name = row.text("type").trim_matches(['*', '`']);
    let mut names =
        SegmentKind::ALL.map(|kind| (kind.name(), kind)).into_iter().chain(TYPE_SYNONYMS);
    let kind = names.find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|(_, kind)| kind);
    let kind = kind.ok_or_else(|| {
        let near = nearest_name(name, SegmentKind::ALL.map(SegmentKind::name)).unwrap_or_default();
        RowError::UnknownType { name: excerpt(name), suggestion: near.to_owned() }
    })?;
    let [elevation, rotation, inclination, length] =
        SegmentField::ALL.map(|field| row.number(field.limit().name));
    let speed = row.optional_number("speed");
    let acceleration = row.optional_number("acceleration");
    let smoothing = row.optional_number(SEGMENT_SMOOTHING_COLUMN);
    let is_block = parse_flag(row, "block")?;
    let passes = Passes::parse(row.text("passes"), |word| word.parse().ok())?;
    let drive_program = DriveProgram {
        passes,
        wait: row.optional_number("wait"),
        max_force: row.optional_number("max_force"),
        ends_block: is_block,
    };
    Ok(Segment {
        elevation,
        rotation,
        inclination,
        length,
        kind,
        speed,
        acceleration,
        smoothing,
        drive_program,
        is_in_tunnel: parse_flag(row, "tunnel")?,
        special: read_special(row.text("special"))?,
    })
}

fn read_special(text: &str) -> Result<Option<Special>, RowError> {
    let parse = || {
        ron_text::parse(&Source::new("", text))
            .map_err(|_| RowError::UnknownSpecial { text: excerpt(text) })
    };
    (!text.is_empty()).then(parse).transpose()
}

fn read_settings(row: &Record) -> Settings {
    let name = row.text("name");
    let name = name.strip_prefix('\'').unwrap_or(name).to_owned();
    let mut settings = Settings { name, ..Settings::default() };
    let Settings { start: Start { position, attitude }, shaping, .. } = &mut settings;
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
    for (slot, column) in slots.into_iter().zip(SETTINGS_COLUMNS) {
        *slot = row.optional_number(column).unwrap_or(*slot);
    }
    settings
}
