//! What all our RON files share: parsing with errors that a person can act on.

use std::collections::BTreeMap;

use ron::error::Error;
use ron::extensions::Extensions;
use serde::de::DeserializeOwned;

use super::ron_walk::try_walk;
pub use super::ron_walk::{Step, Token, line_of, walk};
use super::{FileError, Source};
use crate::limits::{Cap, Exceeded};
use crate::words::{nearest, tr};

pub fn parse<T: DeserializeOwned>(source: &Source, text: &str) -> Result<T, FileError> {
    measure(source, text, |_| None)?;
    parse_measured(source, text)
}

/// Refuses text that holds too much, before any of it is built. `counted` names the cap that the
/// value at some steps counts towards.
pub fn measure(
    source: &Source,
    text: &str,
    counted: fn(&[Step]) -> Option<Cap>,
) -> Result<(), FileError> {
    let (mut values, mut counts) = (0, BTreeMap::new());
    let measured = try_walk(text, |token, steps, line| {
        values += 1;
        let own = counted(steps)
            .filter(|_| matches!(token, Token::Value(word) if word.starts_with(['(', '"'])));
        let own =
            own.map(|cap| (cap, *counts.entry(cap).and_modify(|count| *count += 1).or_insert(1)));
        let mut all = [(Cap::Nesting, steps.len()), (Cap::Values, values)].into_iter().chain(own);
        all.try_for_each(|(cap, count)| cap.check(count)).map_err(|exceeded| (exceeded, line))
    });
    measured
        .map(drop)
        .map_err(|(exceeded, line): (Exceeded, usize)| source.error(exceeded).at(line))
}

pub fn parse_measured<T: DeserializeOwned>(source: &Source, text: &str) -> Result<T, FileError> {
    let options = ron::Options::default()
        .with_default_extension(Extensions::IMPLICIT_SOME | Extensions::UNWRAP_VARIANT_NEWTYPES);
    // The parser wants a line comment to end in a newline, even at the end of the file.
    options.from_str(&format!("{text}\n")).map_err(|error| {
        let last_line = text.trim_end().lines().count().max(1);
        let line = error.span.end.line.min(last_line);
        let cause = if line == last_line && walk(text, |_, _, _| {}) > 0 {
            tr!("the file ends before its brackets are closed; is it cut off?")
        } else {
            explain(&error.code)
        };
        source.error(cause).at(line)
    })
}

fn explain(error: &Error) -> String {
    let known = |found: &str, names: &[&'static str]| nearest(found, names.iter().copied());
    match error {
        Error::NoSuchStructField { expected, found, .. } => match known(found, expected) {
            Some(near) => tr!("unknown field `{found}`; did you mean `{near}`?", found, near),
            None => error.to_string(),
        },
        Error::NoSuchEnumVariant { expected, found, .. } => tr!(
            "unknown name `{found}`; did you mean `{near}`? There are {all}",
            found,
            near = known(found, expected).unwrap_or_default(),
            all = expected.join(", "),
        ),
        Error::MissingStructField { field, .. } => tr!("`{field}` is missing; add it", field),
        Error::DuplicateStructField { field, .. } => {
            tr!("`{field}` is given twice; remove one", field)
        }
        Error::ExpectedFloat => tr!("a number belongs here, such as 12 or -7.5"),
        Error::ExpectedInteger | Error::IntegerOutOfBounds => {
            tr!("a whole number from 0 up belongs here")
        }
        Error::ExpectedString => tr!("text in double quotes belongs here"),
        Error::ExpectedComma => tr!("a comma is missing, here or at the end of the line above"),
        Error::ExpectedIdentifier => {
            tr!("a name belongs here; numbers take a decimal point, and names no quotes")
        }
        other => other.to_string(),
    }
}
