//! The lock: the segments that each row was built to, so that later releases keep a ride's shape.
//!
//! Each line holds one row, after a checksum of the rest of the line. A line that is cut short,
//! changed or left by a merge is skipped, and a stale one has a key that no row asks for.

use std::path::Path;

use xxhash_rust::xxh3::xxh3_64;

use super::element::warning_value;
use super::segment::{read_segments, segment_list};
use crate::build::{Memo, MemoEntry};
use crate::files::ron_text::{
    self, Bracket, Fields, Group, Layout, Mistakes, Origin, Presence, Schema, SyntaxTree, Value,
};
use crate::files::{Source, lock_path};
use crate::park::{Built, ControlPoint, Controls, ElementSpec, Keyframes};

pub(super) const HEADER: &str = "// Camelback's lock: the track that the park beside it was built to.
// It keeps the rides' shapes in later releases. It is safe to delete, and in a conflict either side will do.
";

fn entry_group(MemoEntry { key, ground, built }: &MemoEntry) -> Group {
    let ElementSpec { name, parameters, controls } = &built.values;
    let pair =
        |name: &str, value: Value| Group::new("", Bracket::Round).with_items([name.into(), value]);
    Group::record("")
        .field("key", Value::word(key))
        .field_with(
            "ground",
            Value::word(ground),
            if *ground == 0 { Presence::Default } else { Presence::Always },
        )
        .optional("reach", built.ground_reach)
        .field_unless("pinned", built.follows_pin, false)
        .field_unless("name", &**name, "")
        .nested(
            "with",
            Group::list(parameters.iter().map(|(name, value)| pair(name, (*value).into()))),
        )
        .nested(
            "keys",
            Group::list(controls.curves.iter().map(|(name, keys)| pair(name, Value::text(keys)))),
        )
        .field_unless("points", &*ControlPoint::format_all(&controls.points), "")
        .optional("warning", built.warning.map(warning_value))
        .field("segments", segment_list(&built.segments))
}

fn checksum(record: &str) -> String {
    format!("{:016x}", xxh3_64(record.as_bytes()))
}

pub(super) fn write(memo: &Memo) -> String {
    let line = |entry: &MemoEntry| {
        let record = ron_text::write(entry_group(entry), &Origin::default(), Layout::Usual);
        // The blank line lets git merge changes to two neighbouring rows.
        format!("\n{} {record}", checksum(record.trim_end()))
    };
    HEADER.to_owned() + &memo.entries().iter().map(line).collect::<String>()
}

fn read_entry(line: &str) -> Option<MemoEntry> {
    let (_, record) =
        line.trim().split_once(' ').filter(|(sum, record)| *sum == checksum(record))?;
    let tree = SyntaxTree::parse(&Source::new("", record), Schema::default()).ok()?;
    let mut mistakes = Mistakes::default();
    let mut fields = Fields::new(tree.root(), None, &mut mistakes)?;
    let keys: Vec<(String, String)> = fields.get("keys").unwrap_or_default();
    let curves = keys.into_iter().map(|(name, keys)| Some((name, Keyframes::parse(&keys).ok()?)));
    let points = fields.convert("points", |text: String| ControlPoint::parse_all(&text));
    let values = ElementSpec {
        name: fields.get("name").unwrap_or_default(),
        parameters: fields.get::<Vec<(String, f64)>>("with").into_iter().flatten().collect(),
        controls: Controls {
            curves: curves.collect::<Option<_>>()?,
            points: points.unwrap_or_default(),
            goals: Default::default(),
        },
    };
    let built = Built {
        segments: read_segments(fields.node("segments")?, fields.mistakes),
        values,
        warning: fields.get("warning"),
        ground_reach: fields.get("reach"),
        follows_pin: fields.get("pinned").unwrap_or_default(),
    };
    let entry =
        MemoEntry { key: fields.get("key")?, ground: fields.get("ground").unwrap_or(0), built };
    mistakes.into_result().ok().map(|()| entry)
}

/// The text of the lock beside a park. `None` if there is none that can be read.
pub(super) fn read_text(park: &Path) -> Option<String> {
    Some(Source::read(&lock_path(park).filter(|path| path.is_file())?).ok()?.lossy_text())
}

pub(super) fn parse(text: &str) -> Memo {
    let mut memo = Memo::default();
    memo.extend(text.lines().filter_map(read_entry));
    memo
}

/// The sound rows of the lock beside a park.
pub(super) fn read(park: &Path) -> Memo {
    parse(&read_text(park).unwrap_or_default())
}
