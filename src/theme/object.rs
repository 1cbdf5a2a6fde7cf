//! A scenery object, about the point on which it stands: simple parts, steps that model a solid,
//! or another program's triangles.

use std::collections::BTreeMap;
use std::sync::OnceLock;

use glam::{DVec3, Vec3};
use serde::Deserialize;

use super::library::shipped;
use super::part::{FARTHEST, SIDES};
use super::{Asset, Colour, Part};
use crate::files::ron_text::{self, Step as Field};
use crate::files::{FileError, Source};
use crate::limits::Cap;
use crate::solid::{Finish, Model, Polyhedron, Step, Surface};
use crate::track::{Bounds, rounded};
use crate::words::tr;

/// So many points or triangles stand on a line of a file.
const IN_A_LINE: usize = 8;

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

#[derive(Debug, Default)]
pub struct Object {
    /// If it has steps, those start with a layer for each part.
    pub parts: Vec<Part>,
    pub steps: Vec<Step>,
    pub model: Model,
    /// They need not be closed.
    pub meshes: Vec<Polyhedron>,
    /// Lines to draw, for the modeller's picture.
    pub wires: Vec<[Vec3; 2]>,
    /// How far from its origin it reaches.
    pub radius: f32,
    surface: OnceLock<Surface>,
}

impl Asset for Object {
    const FOLDER: &str = "objects";
    const SHIPPED: &[(&str, &str)] = shipped!("objects/": "oak" "pine" "poplar" "bush" "rock" "boulders" "wall" "corner" "tower" "gate" "roof" "spire" "fence" "flag" "lamp" "path" "booth");

    fn parse(source: &Source) -> Result<Self, FileError> {
        let text = source.text();
        let own: ObjectText = ron_text::parse(source, &text)?;
        let at = |field, index, cause: String| {
            ron_text::error_at(source, &[Field::Field(field), Field::Item(index)], cause)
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

fn listed(indent: &str, items: &[String], in_a_line: usize) -> String {
    items.chunks(in_a_line).map(|own| format!("{indent}{},\n", own.join(", "))).collect()
}

impl Object {
    pub fn of(parts: Vec<Part>, meshes: Vec<Polyhedron>) -> Self {
        Self { parts, meshes, ..Self::default() }.measured()
    }

    pub fn with_wires(self, wires: Vec<[Vec3; 2]>) -> Self {
        Self { wires, ..self }
    }

    fn measured(self) -> Self {
        Self { radius: self.points().map(Vec3::length).fold(0.0, f32::max), ..self }
    }

    /// Or the index of the one that is refused, and why. With none, its parts are still made layers.
    pub fn with_steps(&self, steps: Vec<Step>) -> Result<Self, (usize, String)> {
        let (model, last) = (
            Model::of(self.parts.iter().flat_map(Part::bodies).collect(), &steps)?,
            steps.len().max(1) - 1,
        );
        let own = Self {
            parts: self.parts.clone(),
            steps,
            model,
            meshes: self.meshes.clone(),
            ..Self::default()
        }
        .measured();
        if own.radius < FARTHEST {
            Ok(own)
        } else {
            Err((last, tr!("that would reach over 500 m away")))
        }
    }

    /// One that nobody places, such as the wheel of every train.
    pub fn fitting(name: &str) -> &'static Self {
        const FILES: &[(&str, &str); 2] = shipped!("parts/": "wheel" "station-frame");
        static PARSED: [OnceLock<Object>; FILES.len()] = [const { OnceLock::new() }; _];
        let index = FILES.iter().position(|(own, _)| *own == name).expect("it is shipped");
        PARSED[index].get_or_init(|| {
            Self::parse(&Source::new(name, FILES[index].1)).expect("shipped files are valid")
        })
    }

    /// The parts that no step has taken over. They can be drawn with any detail.
    pub fn loose_parts(&self) -> &[Part] {
        if self.steps.is_empty() { &self.parts } else { &[] }
    }

    /// All else.
    pub fn finished(&self) -> impl Iterator<Item = &Polyhedron> {
        self.model
            .layers
            .iter()
            .filter(|_| !self.steps.is_empty())
            .map(|own| &own.body)
            .chain(&self.meshes)
    }

    pub fn bodies(&self) -> impl Iterator<Item = Polyhedron> {
        self.loose_parts().iter().flat_map(Part::bodies).chain(self.finished().cloned())
    }

    fn points(&self) -> impl Iterator<Item = Vec3> {
        let of_parts =
            self.loose_parts().iter().flat_map(|own| own.solids(SIDES)).flatten().flatten();
        of_parts.chain(self.finished().flat_map(|own| &own.points).map(|own| own.as_vec3()))
    }

    pub fn bounds(&self) -> Bounds {
        Bounds::around(self.points().map(|own| own.as_dvec3()))
    }

    /// For collisions.
    pub fn surface(&self) -> &Surface {
        const SIDES: usize = 10;
        self.surface.get_or_init(|| {
            let of_parts = self.loose_parts().iter().flat_map(|own| own.solids(SIDES)).flatten();
            let others = self.finished().flat_map(Polyhedron::faces).map(|(own, _)| own);
            Surface::of(of_parts.map(|own| own.map(|at| at.as_dvec3())).chain(others))
        })
    }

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
            let written = mesh.points.iter().map(|own| own.to_array().map(|own| rounded(own, 5)));
            points.extend(written.map(|[x, y, z]| format!("({x}, {y}, {z})")));
        }
        let indent = |depth: usize| "    ".repeat(depth);
        let group = |(colour, triangles): (Option<[u8; 3]>, Vec<String>)| {
            let colour =
                colour.map_or(String::new(), |own| format!("colour: \"{}\", ", Colour(own)));
            format!(
                "({colour}triangles: [\n{}{}])",
                listed(&indent(3), &triangles, IN_A_LINE),
                indent(2)
            )
        };
        let lists: [(&str, Vec<String>, usize); 4] = [
            ("parts", self.parts.iter().map(part).collect(), 1),
            ("steps", self.steps.iter().map(|own| format!("\"{own}\"")).collect(), 1),
            ("points", points, IN_A_LINE),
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
