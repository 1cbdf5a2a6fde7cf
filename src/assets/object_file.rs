//! Reading and writing an object's file.

use std::sync::Arc;

use glam::{DVec3, Vec2};
use serde::Deserialize;

use super::appearance::Appearance;
use super::colour::Colour;
use super::library::{Asset, shipped};
use super::object::Object;
use super::painted_face::{Coat, PaintedFace};
use super::part::{MAX_OBJECT_RADIUS, Part};
use super::template::Template;
use super::templates::build;
use super::texture::{Alpha, Texture, TextureStyle, Wrap};
use crate::files::{FileError, Source, ron_text};
use crate::i18n::tr;
use crate::limits::SizeLimit;
use crate::numeric::rounded;
use crate::solid::{SolidError, Step};

/// This many points or triangles are written on each line of a file.
const ITEMS_PER_LINE: usize = 8;
/// Points are written to a hundredth of a millimetre.
const DECIMALS: i32 = 5;
const INDENT: &str = "    ";

#[derive(Deserialize)]
#[serde(rename = "Object", deny_unknown_fields)]
struct ObjectText {
    template: Option<Template>,
    #[serde(default)]
    parts: Vec<Part>,
    #[serde(default)]
    steps: Vec<String>,
    #[serde(default)]
    points: Vec<[f64; 3]>,
    #[serde(default)]
    faces: Vec<FacesText>,
    #[serde(default)]
    textures: Vec<TextureText>,
}

#[derive(Deserialize)]
#[serde(rename = "Texture", deny_unknown_fields)]
struct TextureText {
    #[serde(default)]
    wrap: [Wrap; 2],
    #[serde(default)]
    sharp: bool,
    #[serde(default)]
    alpha: Alpha,
    picture: Vec<String>,
}

#[derive(Deserialize)]
#[serde(rename = "Faces", deny_unknown_fields)]
struct FacesText {
    colour: Option<Colour>,
    #[serde(default)]
    glows: bool,
    texture: Option<usize>,
    triangles: Vec<[u32; 3]>,
    /// With a texture, the place in it of each corner of each triangle.
    #[serde(default)]
    uvs: Vec<[[f32; 2]; 3]>,
    #[serde(default)]
    corner_colours: Vec<[Colour; 3]>,
}

impl Asset for Object {
    const FOLDER: &str = "objects";
    const SHIPPED: &[(&str, &str)] = shipped!("objects/": "oak" "pine" "poplar" "bush" "rock" "boulders" "wall" "corner" "tower" "gate" "roof" "spire" "fence" "flag" "lamp" "path" "booth" "lantern" "bench" "bin" "cherry" "maple" "fountain" "entrance" "shop" "restaurant" "stall" "sign" "big-wheel" "carousel" "drop-tower" "swing-ride");

    fn parse(source: &Source) -> Result<Self, FileError> {
        let file: ObjectText = ron_text::parse(source)?;
        if let Some(template) = file.template {
            let is_alone = file.parts.is_empty() && file.steps.is_empty() && file.faces.is_empty();
            let mixed = || {
                ron_text::error_at(
                    source,
                    &[ron_text::PathStep::Field("template")],
                    tr!("an object with a template has no parts, steps or faces of its own"),
                )
            };
            return is_alone.then(|| build(template, &Appearance::default())).ok_or_else(mixed);
        }
        let error_at = |field, index, cause: SolidError| {
            ron_text::error_at(
                source,
                &[ron_text::PathStep::Field(field), ron_text::PathStep::Item(index)],
                cause,
            )
        };
        Part::validate_all(&file.parts, source, "parts")?;
        let step = |(index, line): (usize, &String)| {
            Step::parse(line).map_err(|cause| error_at("steps", index, cause))
        };
        let max_steps = SizeLimit::Steps.limit();
        SizeLimit::Steps
            .check(file.steps.len())
            .map_err(|exceeded| error_at("steps", max_steps, exceeded.into()))?;
        let steps: Vec<Step> = file.steps.iter().enumerate().map(step).collect::<Result<_, _>>()?;
        SizeLimit::Textures
            .check(file.textures.len())
            .map_err(|exceeded| error_at("textures", 0, exceeded.into()))?;
        let texture =
            |(index, TextureText { wrap, sharp, alpha, picture }): (usize, &TextureText)| {
                let steps =
                    [ron_text::PathStep::Field("textures"), ron_text::PathStep::Item(index)];
                let style = TextureStyle { wrap: *wrap, is_sharp: *sharp, alpha: *alpha };
                Texture::from_lines(picture, style)
                    .map(Arc::new)
                    .map_err(|cause| ron_text::error_at(source, &steps, cause))
            };
        let textures = file.textures.iter().enumerate().map(texture).collect::<Result<_, _>>()?;
        let faces = painted_faces(&file).map_err(|cause| error_at("faces", 0, cause))?;
        let object = Self::new(file.parts).with_faces(faces, textures);
        if steps.is_empty() {
            Ok(object)
        } else {
            object.with_steps(steps).map_err(|error| error_at("steps", error.index, error.cause))
        }
    }
}

fn painted_faces(file: &ObjectText) -> Result<Vec<PaintedFace>, SolidError> {
    SizeLimit::MeshTriangles.check(file.faces.iter().map(|group| group.triangles.len()).sum())?;
    let point = |corner: u32| {
        Some(DVec3::from(*file.points.get(corner as usize)?))
            .filter(|at| at.length() < MAX_OBJECT_RADIUS.into())
    };
    let face = |group: &FacesText, index: usize| {
        let [a, b, c] = group.triangles[index].map(point);
        let uvs = match group.texture {
            Some(texture) => file.textures.get(texture).and(group.uvs.get(index))?.map(Vec2::from),
            None => Default::default(),
        };
        let colours = match group.corner_colours.is_empty() {
            true => group.colour.map(|colour| [colour; 3]),
            false => Some(*group.corner_colours.get(index)?),
        };
        let coat = Coat {
            texture: group.texture,
            uvs,
            colours: colours.map(|all| all.map(|colour| colour.0)),
            glows: group.glows,
        };
        uvs.iter().all(|uv| uv.is_finite()).then_some(([a?, b?, c?], coat))
    };
    let all = file
        .faces
        .iter()
        .flat_map(|group| (0..group.triangles.len()).map(move |index| face(group, index)));
    all.collect::<Option<_>>().ok_or(SolidError::BadTriangle)
}

/// A list that is a field of an item of one of the object's lists.
fn format_inner_list(name: &str, items: impl Iterator<Item = String>, per_line: usize) -> String {
    format!(
        "{name}: [\n{}{}]",
        format_list(&INDENT.repeat(3), &Vec::from_iter(items), per_line),
        INDENT.repeat(2)
    )
}

/// The text of triangles whose coats have one group key.
fn format_group(faces: &[(&[u32; 3], &Coat)]) -> String {
    let coat = faces[0].1;
    let of_corners = |[a, b, c]: [String; 3]| format!("({a}, {b}, {c})");
    let list = |name: &str, text: &dyn Fn(&[u32; 3], &Coat) -> [String; 3]| {
        format_inner_list(
            name,
            faces.iter().map(|(corners, coat)| of_corners(text(corners, coat))),
            ITEMS_PER_LINE,
        )
    };
    let quoted = |colour: [u8; 3]| format!("\"{}\"", Colour(colour));
    let uv = |uv: Vec2| {
        format!("({}, {})", rounded(uv.x.into(), DECIMALS), rounded(uv.y.into(), DECIMALS))
    };
    let fields = [
        coat.colours
            .filter(|_| !coat.has_corner_colours())
            .map(|[colour, ..]| format!("colour: {}", quoted(colour))),
        coat.glows.then(|| "glows: true".to_owned()),
        coat.texture.map(|index| format!("texture: {index}")),
        Some(list("triangles", &|corners, _| corners.map(|corner| corner.to_string()))),
        coat.texture.map(|_| list("uvs", &|_, coat| coat.uvs.map(uv))),
        coat.has_corner_colours().then(|| {
            list("corner_colours", &|_, coat| coat.colours.unwrap_or_default().map(quoted))
        }),
    ];
    format!("({})", Vec::from_iter(fields.into_iter().flatten()).join(", "))
}

fn format_texture(texture: &Arc<Texture>) -> String {
    let TextureStyle { wrap: [across, down], is_sharp, alpha } = texture.style;
    let picture =
        format_inner_list("picture", texture.to_lines().map(|line| format!("\"{line}\"")), 1);
    format!("(wrap: ({across:?}, {down:?}), sharp: {is_sharp}, alpha: {alpha:?}, {picture})")
}

fn format_list(indent: &str, items: &[String], per_line: usize) -> String {
    items.chunks(per_line).map(|line| format!("{indent}{},\n", line.join(", "))).collect()
}

impl Object {
    /// Returns the text of the object's file, keeping the comments that `old_text` starts with.
    pub fn to_file_text(&self, old_text: &str) -> String {
        let style = ron::ser::PrettyConfig::new()
            .depth_limit(0)
            .extensions(ron::extensions::Extensions::IMPLICIT_SOME);
        let part = |part: &Part| {
            ron::ser::to_string_pretty(part, style.clone())
                .unwrap_or_default()
                .lines()
                .last()
                .unwrap_or_default()
                .to_owned()
        };
        let points = self
            .mesh
            .points
            .iter()
            .map(|point| point.to_array().map(|metres| rounded(metres, DECIMALS)));
        let points = points.map(|[x, y, z]| format!("({x}, {y}, {z})")).collect();
        let faces = Vec::from_iter(self.mesh.triangles.iter().zip(&self.coats));
        let groups = faces.chunk_by(|a, b| a.1.group_key() == b.1.group_key());
        let lists: [(&str, Vec<String>, usize); 5] = [
            ("parts", self.parts.iter().map(part).collect(), 1),
            ("steps", self.steps.iter().map(|step| format!("\"{step}\"")).collect(), 1),
            ("points", points, ITEMS_PER_LINE),
            ("faces", groups.map(format_group).collect(), 1),
            ("textures", self.textures.iter().map(format_texture).collect(), 1),
        ];
        let lists = lists.iter().filter(|(_, items, _)| !items.is_empty());
        let lists: String = lists
            .map(|(name, items, per_line)| {
                format!(
                    "    {name}: [\n{}    ],\n",
                    format_list(&INDENT.repeat(2), items, *per_line)
                )
            })
            .collect();
        let comments: String =
            old_text.split_inclusive('\n').take_while(|line| line.starts_with("//")).collect();
        format!("{comments}Object(\n{lists})")
    }
}
