//! Importing 3D models as objects. A park keeps a copy of each, so it never reads a model's file.

mod error;
mod gltf;
mod model;
mod mtl;
mod obj;
mod stl;

use std::path::Path;

use crate::assets::{MAX_OBJECT_RADIUS, Object};
use crate::files::{FileError, Source};
use crate::i18n::tr;
use crate::track::Bounds;
use crate::units::Length;
use model::ForeignModel;

pub const MODEL_EXTENSIONS: [&str; 4] = ["glb", "gltf", "obj", "stl"];
/// An OBJ or an STL that would be more than this many metres across is assumed to be in smaller units.
const MAX_SIZE: f64 = 150.0;
/// Keeps every sum of coordinates finite.
const MAX_COORDINATE: f64 = 1e12;

/// Whether the file's extension is that of a model format.
pub fn is_model_file(file: &Path) -> bool {
    file.extension().is_some_and(|extension| {
        MODEL_EXTENSIONS.iter().any(|known| extension.eq_ignore_ascii_case(known))
    })
}

/// Returns the model as an object standing on the origin, and a report of what was assumed or left out.
pub fn read_model(source: &Source) -> Result<(Object, Vec<String>), FileError> {
    let name = source.name.to_lowercase();
    let is_gltf =
        source.bytes.starts_with(b"glTF") || name.ends_with(".glb") || name.ends_with(".gltf");
    let read = match name.ends_with(".obj") {
        _ if is_gltf => gltf::read,
        true => obj::read,
        false => stl::read,
    };
    let ForeignModel { mut faces, textures, mut remarks, .. } =
        source.catch_parser_panic(|| read(source).map_err(|error| source.error(error)))?;
    faces.retain(|([a, b, c], _)| a != b && b != c && c != a);
    let points = || faces.iter().flat_map(|(corners, _)| *corners);
    let has_numbers = points()
        .all(|point| point.is_finite() && point.abs().max_element() < MAX_COORDINATE)
        && faces.iter().flat_map(|(_, coat)| coat.uvs).all(|uv| uv.is_finite());
    if faces.is_empty() || !has_numbers {
        return Err(
            source.error(tr!("this model has no triangles, or a corner that is not a number"))
        );
    }

    let bounds = Bounds::from_points(points());
    let is_small_enough =
        |divisor: &f64| is_gltf || bounds.size().max_element() / divisor <= MAX_SIZE;
    let divisor = (0..).map(|power| 1000_f64.powi(power)).find(is_small_enough).unwrap_or(1.0);
    remarks.extend((divisor > 1.0).then(|| {
        tr!("It is too large to be in metres, and was made {units} times smaller.", units = divisor)
    }));
    let [width, height, depth] = (bounds.size() / divisor).to_array().map(Length);
    let foot = bounds.min.midpoint(bounds.max).with_y(bounds.min.y);
    faces
        .iter_mut()
        .flat_map(|(corners, _)| corners)
        .for_each(|corner| *corner = (*corner - foot) / divisor);
    let object = Object::default().with_faces(faces, textures);
    // The file rounds its points, which must not take them past the limit.
    if object.radius() + 1.0 > MAX_OBJECT_RADIUS {
        return Err(source.error(tr!(
            "this model is {width} wide, {height} high and {depth} deep, and an object may reach {max} from its foot. A glTF is in metres; export it at a smaller scale",
            width, height, depth, max = Length(MAX_OBJECT_RADIUS.into())
        )));
    }
    let count = object.coats.len();
    remarks.insert(
        0,
        tr!(
            "Read {count} triangles: {width} wide, {height} high and {depth} deep.",
            count,
            width,
            height,
            depth
        ),
    );
    Ok((object, remarks))
}
