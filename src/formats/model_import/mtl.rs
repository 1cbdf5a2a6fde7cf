//! The material library of an OBJ.

use glam::{Affine2, Mat2, Vec2};

/// The options of a texture, each with the most words that follow it.
const MAP_OPTIONS: [(&str, usize); 13] = [
    ("-blendu", 1),
    ("-blendv", 1),
    ("-bm", 1),
    ("-boost", 1),
    ("-cc", 1),
    ("-clamp", 1),
    ("-imfchan", 1),
    ("-texres", 1),
    ("-type", 1),
    ("-mm", 2),
    ("-o", 3),
    ("-s", 3),
    ("-t", 3),
];

/// Returns the lines of a material library that we use. MTL lets one number stand for a grey, but
/// tobj needs three, so greys are expanded.
fn colour_statements(library: &str) -> Result<String, tobj::LoadError> {
    let line = |line: &str| match line.split_whitespace().take(4).collect::<Vec<_>>()[..] {
        [name @ ("Kd" | "Ke"), red, green, blue] if green != "#" => {
            Ok(format!("{name} {red} {green} {blue}\n"))
        }
        [name @ ("Kd" | "Ke"), grey] | [name @ ("Kd" | "Ke"), grey, "#", ..] => {
            Ok(format!("{name} {grey} {grey} {grey}\n"))
        }
        ["Kd", ..] => Err(tobj::LoadError::MaterialParseError),
        ["newmtl" | "map_Kd" | "map_d", _, ..] => Ok(format!("{line}\n")),
        _ => Ok(String::new()),
    };
    library.lines().map(line).collect()
}

pub(super) fn parse(library: &str) -> tobj::MTLLoadResult {
    tobj::load_mtl_buf(&mut colour_statements(library)?.as_bytes())
}

/// What follows `map_Kd`.
pub(super) struct TextureMap {
    pub file: String,
    pub transform: Affine2,
    pub is_clamped: bool,
}

impl TextureMap {
    pub fn parse(text: &str) -> Self {
        let mut map = Self { file: String::new(), transform: Affine2::IDENTITY, is_clamped: false };
        let mut words = text.split_whitespace().peekable();
        while let Some((option, most)) =
            words.peek().and_then(|word| MAP_OPTIONS.into_iter().find(|(option, _)| option == word))
        {
            words.next();
            let values = Vec::from_iter((0..most).map_while(|index| {
                words.next_if(|word| index == 0 || word.parse::<f32>().is_ok())
            }));
            let pair = |default: f32| {
                Vec2::from([0, 1].map(|axis| {
                    values.get(axis).and_then(|word| word.parse().ok()).unwrap_or(default)
                }))
            };
            match option {
                "-o" => map.transform.translation = pair(0.0),
                "-s" => map.transform.matrix2 = Mat2::from_diagonal(pair(1.0)),
                "-clamp" => map.is_clamped = values == ["on"],
                _ => {}
            }
        }
        Self { file: Vec::from_iter(words).join(" ").trim_matches('"').to_owned(), ..map }
    }
}
