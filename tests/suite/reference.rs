//! The pages that are written from the program. `UPDATE_DOCS=1` rewrites them.

use std::collections::BTreeMap;

use camelback::internals::assets::{Asset, Object, Style, Theme, Vehicle};
use camelback::internals::editor::reference::{element_reference, key_reference};
use camelback::internals::editor::settings::Config;
use camelback::internals::elements::Blueprint;
use camelback::internals::files::Source;
use camelback::internals::generate::Grammar;
use camelback::internals::limits::SizeLimit;
use strum::VariantArray;

use crate::support::*;

fn page(name: &str) -> String {
    std::fs::read_to_string(in_project(&format!("docs/{name}.md"))).unwrap()
}

#[track_caller]
fn assert_current(name: &str, text: &str) {
    if std::env::var_os("UPDATE_DOCS").is_some() {
        std::fs::write(in_project(&format!("docs/{name}.md")), text).unwrap();
    }
    assert!(page(name) == text, "docs/{name}.md is stale; run UPDATE_DOCS=1 cargo test reference");
}

/// The lines of the first table under a heading, without its two lines of header.
fn table_under<'a>(page: &'a str, heading: &str) -> &'a str {
    let (_, section) = page.split_once(&format!("\n## {heading}\n")).expect(heading);
    let (_, rows) = section.split_once("--- |\n").expect(heading);
    &rows[..rows.split_inclusive('\n').take_while(|row| row.starts_with('|')).map(str::len).sum()]
}

fn with_table(page: &str, heading: &str, rows: &str) -> String {
    let old = table_under(page, heading);
    let start = old.as_ptr().addr() - page.as_ptr().addr();
    [&page[..start], rows, &page[start + old.len()..]].concat()
}

#[test]
fn the_keys_are_up_to_date() {
    assert_current("keys", &key_reference());
}

#[test]
fn the_elements_are_up_to_date() {
    assert_current("elements", &element_reference());
}

#[test]
fn the_vehicles_are_up_to_date() {
    let row = |(name, _): &(&str, &str)| {
        let vehicle = Vehicle::shipped(name).unwrap();
        let Vehicle { cars, riders, mass, car_length, min_radius, outer_seat, .. } = *vehicle;
        format!(
            "| `{name}` | {} | {cars} × {riders} | {car_length} m, {mass} kg | {min_radius} m | {} | {} | {} | `{}` |\n",
            Vehicle::description(name).unwrap(),
            if outer_seat > 0.0 { format!("{outer_seat} m") } else { String::new() },
            vehicle.max_g.map_or(String::new(), |g| format!("{g} g")),
            if vehicle.inverts == Some(false) { "no" } else { "yes" },
            vehicle.track.as_deref().unwrap_or("spine"),
        )
    };
    let rows: String = Vehicle::SHIPPED.iter().map(row).collect();
    assert_current("trains", &with_table(&page("trains"), "Vehicles", &rows));
}

#[test]
fn the_limits_are_up_to_date() {
    let row = |cap: &SizeLimit| {
        let digits = Vec::from_iter(cap.limit().to_string().chars());
        let thousands = Vec::from_iter(digits.rchunks(3).rev().map(String::from_iter));
        format!("| {} | {} |\n", thousands.join(","), cap.description_and_advice().0)
    };
    let rows: String = SizeLimit::VARIANTS.iter().map(row).collect();
    assert_current("limits", &with_table(&page("limits"), "Refused", &rows));
}

/// A kind of record in a file. `file` has a `%` where its fields go, and needs those in `needed`.
pub struct Record {
    pub heading: &'static str,
    read: fn(&str) -> Result<(), String>,
    file: &'static str,
    needed: &'static [(&'static str, &'static str)],
}

macro_rules! reader {
    ($kind:ty) => {
        |text| {
            <$kind>::parse(&Source::new("test.ron", text))
                .map(drop)
                .map_err(|error| error.to_string())
        }
    };
}

pub const fn in_a_park(
    heading: &'static str,
    file: &'static str,
    needed: &'static [(&'static str, &'static str)],
) -> Record {
    Record { heading, read: |text| parse(text).map(drop), file, needed }
}

#[rustfmt::skip]
pub const RECORDS: [Record; 26] = [
    in_a_park("A park", "Park(%)", &[("coasters", "[]")]),
    in_a_park("A keep-out", "Park(coasters: [], keep_outs: [(%)])", &[("corners", "[(0, 0), (9, 9)]")]),
    in_a_park("A coaster", "Park(coasters: [(%)])", &[("rows", "[(length: 9)]")]),
    in_a_park("Its start", "Park(coasters: [(start: (%), rows: [(length: 9)])])", &[]),
    in_a_park("Its train", "Park(coasters: [(train: (%), rows: [(length: 9)])])", &[]),
    in_a_park("A segment", "Park(coasters: [(rows: [Segment(%)])])", &[("length", "9")]),
    in_a_park("An element", "Park(coasters: [(rows: [Platform(%)])])", &[]),
    in_a_park("A closure", "Park(coasters: [(rows: [Platform(), Close(%)])])", &[]),
    in_a_park("A kept shape", "Park(coasters: [(rows: [Platform(frozen: true, kept: (%), segments: [(length: 9)])])])", &[]),
    in_a_park("A request", "Park(coasters: [(generated: (%), rows: [(length: 9)])])", &[]),
    in_a_park("A shot", "Park(coasters: [], shots: [(%)])", &[]),
    in_a_park("Scenery", "Park(coasters: [], scenery: [(%)])", &[("object", "\"oak\""), ("at", "(0, 0)")]),
    in_a_park("A feature", "Park(coasters: [], grounds: [Path(%)])", &[("points", "[(0, 0), (9, 9)]")]),
    in_a_park("A wood", "Park(coasters: [], grounds: [Wood(%)])", &[("points", "[(0, 0), (9, 9)]")]),
    in_a_park("Visitors", "Park(coasters: [], visitors: (%))", &[]),
    in_a_park("Terrain", "Park(coasters: [], terrain: (%))", &[("origin", "(0, 0)"), ("spacing", "4"), ("size", "(2, 2)")]),
    in_a_park("A tile", "Park(coasters: [], terrain: (origin: (0, 0), spacing: 4, size: (2, 2), tiles: [(%)]))", &[("at", "(0, 0)"), ("decimetres", "\"4*0\"")]),
    in_a_park("An entry of the library", "Park(coasters: [], library: [(%)])", &[("kind", "Theme"), ("name", "\"own\""), ("lines", "[\"Theme()\"]")]),
    Record { heading: "A theme", read: reader!(Theme), file: "Theme(%)", needed: &[] },
    Record { heading: "A track style", read: reader!(Style), file: "Style(%)", needed: &[
        ("members", "[]"), ("tie_spacing", "1"), ("ties", "[]"), ("supports", "(spacing: 6, depth: 1, shape: Pipe(0.2))"),
    ] },
    Record { heading: "A vehicle", read: reader!(Vehicle), file: "Vehicle(%)", needed: &[
        ("cars", "5"), ("car_length", "2"), ("rolling", "0"), ("drag", "0"), ("rider_height", "1"), ("mass", "900"), ("riders", "4"),
        ("min_radius", "3"), ("envelope", "[(at: (0, 0), radius: 1)]"), ("floor", "0"), ("model", "[(shape: Box(1, 1, 1))]"),
    ] },
    Record { heading: "An object", read: reader!(Object), file: "Object(%)", needed: &[] },
    Record { heading: "A part", read: reader!(Object), file: "Object(parts: [(%)])", needed: &[("shape", "Box(1, 1, 1)")] },
    Record { heading: "A grammar", read: reader!(Grammar), file: "Grammar(%)", needed: &[
        ("length", "(300, 400)"), ("height", "(9, 12)"), ("inversions", "(0, 0)"), ("intensity", "0.5"), ("footprint", "(1, 1)"), ("rules", "[]"),
    ] },
    Record { heading: "A rule", read: reader!(Grammar), needed: &[("element", "\"lift\""), ("weight", "1")],
        file: "Grammar(length: (300, 400), height: (9, 12), inversions: (0, 0), intensity: 0.5, footprint: (1, 1), rules: [(%)])" },
    Record { heading: "The config", read: reader!(Config), file: "Config(%)", needed: &[] },
];

impl Record {
    /// With a field set to a value, or left out.
    fn read_with(&self, field: &str, value: Option<&str>) -> Result<(), String> {
        let others = self.needed.iter().copied().filter(|(name, _)| *name != field);
        let all = others.chain(value.map(|value| (field, value)));
        let fields = Vec::from_iter(all.map(|(name, value)| format!("{name}: {value}")));
        (self.read)(&self.file.replace('%', &fields.join(", ")))
    }

    /// As the reader lists them when it meets one that is like none.
    pub fn fields(&self) -> Vec<String> {
        let error = self.read_with("qqqqqqqqqqqq", Some("0")).unwrap_err();
        let (_, list) = error.lines().next().unwrap().split_once("there are ").expect(&error);
        list.split(", ").map(str::to_owned).collect()
    }

    /// As the reader tells it when it meets a value outside it.
    fn range(&self, field: &str) -> Option<String> {
        let outside = [
            "4000000000",
            "1e30",
            "(4000000000, 4000000000)",
            "(1e30, 1e30, 1e30)",
            "(\"#000000\", 1e30)",
            "Qqqq",
        ];
        outside.into_iter().find_map(|value| {
            let error = self.read_with(field, Some(value)).err()?;
            let error = error.lines().next()?;
            let names =
                || Some(format!("`{}`", error.split_once("There are ")?.1.replace(", ", "`, `")));
            let without_advice = |range: &str| range.split(" m/s; ").next().map(str::to_owned);
            error
                .split_once("must be from ")
                .and_then(|(_, range)| without_advice(range))
                .or_else(names)
        })
    }
}

#[test]
fn the_fields_and_their_ranges_are_up_to_date() {
    let mut text = page("fields");
    for record in &RECORDS {
        assert_eq!(record.read_with("", None), Ok(()), "{}", record.heading);
        let cells = |row: &str| {
            let cells = Vec::from_iter(row.split('|').map(str::trim));
            (cells[1].trim_matches(['*', '`']).to_owned(), cells[2].to_owned())
        };
        let meanings = BTreeMap::from_iter(table_under(&text, record.heading).lines().map(cells));
        let row = |field: String| {
            let bold = if record.read_with(&field, None).is_err() { "**" } else { "" };
            let meaning = meanings.get(&field).map_or("", String::as_str);
            let range = record.range(&field).unwrap_or_default();
            format!("| {bold}`{field}`{bold} | {meaning} | {range} |\n").replace("  |", " |")
        };
        // docs/elements.md has the parameters.
        let is_parameter = |field: &String| {
            let platform = Blueprint::by_name("platform").unwrap();
            record.heading == "An element" && platform.find_parameter(field).is_some()
        };
        let rows: String =
            record.fields().into_iter().filter(|field| !is_parameter(field)).map(row).collect();
        text = with_table(&text, record.heading, &rows);
    }
    assert_current("fields", &text);
}
