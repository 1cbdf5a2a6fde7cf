//! Which passes of a picture go into which files, and the description of what was drawn.

use std::path::{Path, PathBuf};

use serde_json::{Map, Value, json};

use super::arguments::Arguments;
use crate::cli::error::{CliError, CliResult};
use crate::cli::files;
use crate::files::{Signature, Writer};
use crate::photo::{Pass, Passes};
use crate::render::{Picture, PictureFormat, Size, png};
use crate::text::printable_json;

/// A picture's colours and its other passes, as far as they were asked for.
pub(super) struct Drawn {
    pub colour: Option<Picture>,
    pub passes: Option<Passes>,
}

impl Arguments {
    /// The pass that goes into `file` itself, and those that go beside it.
    pub(super) fn passes_for(&self, file: &Path) -> (Pass, Vec<Pass>) {
        let mut wanted = self.pass.clone();
        wanted.sort();
        wanted.dedup();
        let main = match wanted[..] {
            _ if files::has_extension(file, "exr") => Pass::Depth,
            [only] => only,
            _ => Pass::Colour,
        };
        wanted.retain(|pass| *pass != main);
        (main, wanted)
    }

    /// Whether a pass other than the colours, or a description, is wanted with `file`.
    pub(super) fn needs_passes(&self, file: &Path) -> bool {
        let (main, others) = self.passes_for(file);
        self.describe.is_some() || main != Pass::Colour || !others.is_empty()
    }
}

/// The file beside `file` for one of its passes.
pub(super) fn pass_file(file: &Path, pass: Pass) -> PathBuf {
    let mut name = file.file_stem().unwrap_or_default().to_owned();
    name.push(format!("-{}.png", pass.name()));
    file.with_file_name(name)
}

/// Refuses a format that would change a pass's values.
pub(super) fn check_format(pass: Pass, format: PictureFormat) -> CliResult {
    match (pass, format) {
        (Pass::Depth, PictureFormat::Jpeg | PictureFormat::WebP) => {
            Err(CliError::Usage("depth needs more than 8 bits; name an .exr or a .png".into()))
        }
        (Pass::Mask | Pass::Normal, PictureFormat::Jpeg) => Err(CliError::Usage(format!(
            "a JPEG would blur the {}'s values; name a .png",
            pass.name()
        ))),
        _ => Ok(()),
    }
}

impl Drawn {
    pub fn passes(&self) -> &Passes {
        self.passes.as_ref().expect("the passes were asked for")
    }

    /// A pass that has 8 bits for each channel.
    pub fn picture(&self, pass: Pass) -> Picture {
        match pass {
            Pass::Normal => self.passes().normals(),
            Pass::Mask => self.passes().mask(),
            _ => self.colour.clone().expect("the colours were asked for"),
        }
    }

    pub fn png(&self, pass: Pass, signature: Signature) -> Vec<u8> {
        match (pass, &self.colour) {
            (Pass::Colour, Some(picture)) => png(picture, signature),
            (Pass::Depth, _) => self.passes().depths().to_png(signature),
            _ => png(&self.picture(pass), signature),
        }
    }
}

/// What `--describe` gathers.
#[derive(Default)]
pub(super) struct Description {
    entries: Vec<Map<String, Value>>,
}

impl Description {
    /// Adds a picture's camera and things, with some `fields` that tell which picture it is.
    pub fn add(
        &mut self,
        arguments: &Arguments,
        drawn: &Drawn,
        fields: impl IntoIterator<Item = (&'static str, Value)>,
    ) {
        if arguments.describe.is_some() {
            let mut entry = drawn.passes().description();
            entry.extend(fields.into_iter().map(|(field, value)| (field.to_owned(), value)));
            self.entries.push(entry);
        }
    }

    /// Writes the entries as a list with this name or, without one, the first as the whole.
    pub fn write(
        mut self,
        arguments: &Arguments,
        writer: &Writer,
        size: Size,
        list: Option<&str>,
    ) -> CliResult {
        let Some(file) = arguments.describe.as_ref().filter(|_| !self.entries.is_empty()) else {
            return Ok(());
        };
        let mut whole = list.map_or_else(|| self.entries.swap_remove(0), |_| Map::new());
        whole.extend(list.map(|name| (name.to_owned(), json!(self.entries))));
        whole.insert("size".to_owned(), json!([size.width, size.height]));
        files::write(writer, file, (printable_json(&whole.into()) + "\n").as_bytes())
    }
}
