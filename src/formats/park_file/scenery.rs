//! The objects that stand in a park.

use crate::assets::{Appearance, Object};
use crate::files::ron_text::{Group, PathStep, Value};
use crate::files::{FileError, Source};

use crate::park::{Park, Prop};

/// Checks each object's size, style and text, which can be done only once the park's library is known.
pub(super) fn check_appearances(
    source: &Source,
    park: &Park,
    warnings: &mut Vec<FileError>,
) -> Result<(), FileError> {
    for prop in park.scenery.iter().filter(|prop| !prop.appearance.is_plain()) {
        let error_at = |field: &'static str, cause: String| match prop.origin.node() {
            Some(node) => node.nearest(&[PathStep::Field(field)]).error(cause),
            None => source.error(cause),
        };
        if let Ok(object) = park.library.find::<Object>(&prop.object) {
            prop.appearance
                .validate(object.template)
                .map_err(|error| error_at(error.field(), error.to_string()))?;
        }
        warnings.extend(
            prop.appearance.missing_letter_warning().map(|warning| error_at("text", warning)),
        );
    }
    Ok(())
}

pub(super) fn prop_group(prop: &Prop) -> Group {
    let Appearance { width, height, depth, style, colours, text } = &prop.appearance;
    let colours = Vec::from_iter(colours.iter().map(ToString::to_string));
    Group::record("")
        .field("object", &*prop.object)
        .field("at", Value::tuple(prop.at))
        .field_unless("lift", prop.lift, 0.0)
        .field_unless("heading", prop.heading, 0.0)
        .field_unless("pitch", prop.pitch, 0.0)
        .field_unless("bank", prop.bank, 0.0)
        .field_unless("scale", prop.scale, 1.0)
        .field_unless("holds_track", prop.holds_track, false)
        .optional("width", *width)
        .optional("height", *height)
        .optional("depth", *depth)
        .optional("style", style.map(|style| Value::word(format_args!("{style:?}"))))
        .optional("text", text.as_deref())
        .optional(
            "colours",
            (!colours.is_empty()).then(|| Group::list(colours.iter().map(String::as_str))),
        )
}
