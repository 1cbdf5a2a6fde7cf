//! The triangles of an STL, binary or text.

use std::io::Cursor;

use glam::DVec3;

use super::error::ModelError;
use super::model::ForeignModel;
use crate::assets::Coat;
use crate::files::Source;
use crate::formats::mesh_export::{HEADER_BYTES, TITLE_BYTES, TRIANGLE_BYTES};
use crate::i18n::tr;

/// A binary STL with a blank title, if `bytes` are one. It may start as a text one does, and be padded at its end. Some
/// programs leave its count at 0.
fn as_binary(bytes: &[u8]) -> Option<Vec<u8>> {
    let (header, body) = bytes.split_at_checked(HEADER_BYTES)?;
    let count = match u32::from_le_bytes(*header.last_chunk()?) {
        0 => (body.len() / TRIANGLE_BYTES) as u32,
        count => count,
    };
    // Four letters are a count of hundreds of millions, so no text is this long.
    let triangles = body.get(..(count as usize).checked_mul(TRIANGLE_BYTES)?)?;
    Some([&[0; TITLE_BYTES][..], &count.to_le_bytes(), triangles].concat())
}

/// A text STL as stl_io reads it: in lower case, as one solid, and without its normals, which may not be numbers.
fn normalised(text: &str) -> Vec<u8> {
    let lines = text.lines().map(|line| line.trim().to_lowercase()).filter(|line| !line.is_empty());
    let mut all = String::from("solid \n");
    let mut has_ended = false;
    for line in lines {
        has_ended = line.starts_with("endsolid");
        if line.starts_with("facet") {
            all += "facet normal 0 0 0\n";
        } else if !has_ended && !line.starts_with("solid") {
            all += &(line + "\n");
        }
    }
    (all + if has_ended { "endsolid \n" } else { "" }).into_bytes()
}

pub(super) fn read(source: &Source) -> Result<ForeignModel, ModelError> {
    let to_model_error = |why: std::io::Error| match why.kind() {
        std::io::ErrorKind::UnexpectedEof => ModelError::Truncated,
        _ => ModelError::DamagedStl { cause: why },
    };
    let as_text = || {
        Some(source.lossy_text()).filter(|text| !text.contains('\0')).map(|text| normalised(&text))
    };
    let mut reader =
        Cursor::new(as_binary(&source.bytes).or_else(as_text).ok_or(ModelError::Truncated)?);
    let mut model = ForeignModel::default();
    model.remarks.push(tr!("Z is taken to be up."));
    for triangle in stl_io::create_stl_reader(&mut reader).map_err(to_model_error)? {
        let corners = triangle
            .map_err(to_model_error)?
            .vertices
            .map(|at| DVec3::new(at[0].into(), at[2].into(), (-at[1]).into()));
        model.add_face((corners, Coat::default()))?;
    }
    Ok(model)
}
