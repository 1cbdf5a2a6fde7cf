//! Reading and writing an object's file.

use std::collections::BTreeMap;

use glam::DVec3;
use serde::Deserialize;

use super::library::shipped;
use super::part::FARTHEST;
use super::{Asset, Colour, Object, Part};
use crate::files::{FileError, Source, ron_text};
use crate::limits::Cap;
use crate::solid::{Finish, Polyhedron, Step};
use crate::track::rounded;
use crate::words::tr;

/// So many points or triangles stand on a line of a file.
const ITEMS_PER_LINE: usize = 8;
/// Points are written to a hundredth of a millimetre.
const DECIMALS: i32 = 5;

#[derive(Deserialize)]
#[serde(rename = "Object", deny_unknown_fields)]
struct ObjectText {
    #[serde(default)]
    parts: Vec<Part>,
    #[serde(default)]
    steps: Vec<String>,
    #[serde(default)]
    points: Vec<[f64; 3]>,
    #[serde(default)]
    faces: Vec<FacesText>,
}

#[derive(Deserialize)]
#[serde(rename = "Faces", deny_unknown_fields)]
struct FacesText {
    colour: Option<Colour>,
    triangles: Vec<[u32; 3]>,
}

impl Asset for Object {
    const FOLDER: &str = "objects";
    const SHIPPED: &[(&str, &str)] = shipped!("objects/": "oak" "pine" "poplar" "bush" "rock" "boulders" "wall" "corner" "tower" "gate" "roof" "spire" "fence" "flag" "lamp" "path" "booth");

    fn parse(source: &Source) -> Result<Self, FileError> {
        let text = source.text();
        let own: ObjectText = ron_text::parse(source, &text)?;
        let at = |field, index, cause: String| {
            ron_text::error_at(
                source,
                &[ron_text::Step::Field(field), ron_text::Step::Item(index)],
                cause,
            )
        };
        Part::check_all(&own.parts, source, "parts")?;
        let step = |(index, line): (usize, &String)| {
            Step::parse(line).map_err(|why| at("steps", index, why))
        };
        let steps: Vec<Step> = own.steps.iter().enumerate().map(step).collect::<Result<_, _>>()?;
        let mesh = mesh(&own).map_err(|why| at("faces", 0, why))?;
        let object = Self::of(own.parts, Vec::from_iter(mesh));
        if steps.is_empty() {
            Ok(object)
        } else {
            object.with_steps(steps).map_err(|(index, why)| at("steps", index, why))
        }
    }
}

fn mesh(ObjectText { points, faces, .. }: &ObjectText) -> Result<Option<Polyhedron>, String> {
    let all = faces.iter().flat_map(|FacesText { colour, triangles }| {
        triangles.iter().map(|own| (*own, Finish::coloured(colour.map(|own| own.0))))
    });
    let (triangles, finishes): (Vec<[u32; 3]>, _) = all.unzip();
    Cap::MeshTriangles.check(triangles.len())?;
    let points: Vec<DVec3> = points.iter().map(|own| (*own).into()).collect();
    let is_sound =
        |own: &u32| points.get(*own as usize).is_some_and(|at| at.length() < FARTHEST.into());
    if !triangles.as_flattened().iter().all(is_sound) {
        return Err(tr!(
            "a triangle has a corner that is not among the points, or lies over 500 m away"
        ));
    }
    Ok(Some(Polyhedron::welded(Polyhedron { points, triangles, finishes }.faces()))
        .filter(|own| !own.triangles.is_empty()))
}

fn listed(indent: &str, items: &[String], per_line: usize) -> String {
    items.chunks(per_line).map(|own| format!("{indent}{},\n", own.join(", "))).collect()
}

impl Object {
    /// As its file, with the comments that an `old` one starts with.
    pub fn text(&self, old: &str) -> String {
        let style = ron::ser::PrettyConfig::new()
            .depth_limit(0)
            .extensions(ron::extensions::Extensions::IMPLICIT_SOME);
        let part = |own: &Part| {
            ron::ser::to_string_pretty(own, style.clone())
                .unwrap_or_default()
                .lines()
                .last()
                .unwrap_or_default()
                .to_owned()
        };
        let (mut points, mut faces) = (Vec::new(), BTreeMap::<_, Vec<String>>::new());
        for mesh in &self.meshes {
            for (corners, finish) in mesh.triangles.iter().zip(&mesh.finishes) {
                let [a, b, c] = corners.map(|own| own as usize + points.len());
                faces.entry(finish.colour).or_default().push(format!("({a}, {b}, {c})"));
            }
            let written =
                mesh.points.iter().map(|own| own.to_array().map(|own| rounded(own, DECIMALS)));
            points.extend(written.map(|[x, y, z]| format!("({x}, {y}, {z})")));
        }
        let indent = |depth: usize| "    ".repeat(depth);
        let group = |(colour, triangles): (Option<[u8; 3]>, Vec<String>)| {
            let colour =
                colour.map_or(String::new(), |own| format!("colour: \"{}\", ", Colour(own)));
            format!(
                "({colour}triangles: [\n{}{}])",
                listed(&indent(3), &triangles, ITEMS_PER_LINE),
                indent(2)
            )
        };
        let lists: [(&str, Vec<String>, usize); 4] = [
            ("parts", self.parts.iter().map(part).collect(), 1),
            ("steps", self.steps.iter().map(|own| format!("\"{own}\"")).collect(), 1),
            ("points", points, ITEMS_PER_LINE),
            ("faces", faces.into_iter().map(group).collect(), 1),
        ];
        let lists = lists.iter().filter(|(_, items, _)| !items.is_empty());
        let lists: String = lists
            .map(|(name, items, each)| {
                format!("    {name}: [\n{}    ],\n", listed(&indent(2), items, *each))
            })
            .collect();
        let comments: String =
            old.split_inclusive('\n').take_while(|own| own.starts_with("//")).collect();
        format!("{comments}Object(\n{lists})")
    }
}
