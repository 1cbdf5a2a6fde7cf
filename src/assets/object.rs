//! A scenery object, with its origin at the point on which it stands. It is made of simple parts,
//! steps that model a solid, or another program's triangles.

use std::sync::{Arc, OnceLock};

use glam::{Affine3A, DVec3, Vec3};

use super::library::{Asset, Library, shipped};
use super::painted_face::{Coat, PaintedFace};
use super::part::{MAX_OBJECT_RADIUS, MAX_ROUND_SIDES, Part};
use super::template::Template;
use super::texture::Texture;
use crate::files::Source;
use crate::limits::{LimitExceeded, SizeLimit};
use crate::solid::{Model, Polyhedron, SolidError, Step, StepError, TriangleIndex};
use crate::track::Bounds;

/// The number of sides of a round part, in the surface that collisions are found with.
const COLLISION_SIDES: usize = 10;

/// That surface reaches beyond the bounds by less than this fraction of their size, as it has other sides.
const BOUNDS_MARGIN: f64 = 0.02;

/// A rigid piece of an object that moves.
pub struct MovingParts {
    pub parts: Vec<Part>,
    /// Where each copy of the piece is at a time, in seconds.
    pub placements: Box<dyn Fn(f64) -> Vec<Affine3A> + Send + Sync>,
}

impl std::fmt::Debug for MovingParts {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(out, "MovingParts({:?})", self.parts)
    }
}

#[derive(Debug, Default)]
pub struct Object {
    /// Simple solids. If the object has steps, its model starts with a layer for each part.
    pub parts: Vec<Part>,
    pub steps: Vec<Step>,
    pub model: Model,
    /// Imported triangles, which need not form closed solids.
    pub mesh: Polyhedron,
    /// What colours each triangle of `mesh`.
    pub coats: Vec<Coat>,
    pub textures: Vec<Arc<Texture>>,
    /// Bodies and lines to draw, for the modeller's picture.
    previewed_bodies: Vec<Polyhedron>,
    pub wires: Vec<[Vec3; 2]>,
    /// The box round the object, and its radius. They are found on first use.
    extent: OnceLock<(Bounds, f32)>,
    /// What builds the object in another size or style, if anything does.
    pub template: Option<Template>,
    pub moving: Vec<MovingParts>,
    /// How many of the last `parts` are copies of `moving`, as they are at time 0.
    posed_count: usize,
    /// The room that moving parts pass through, which is not drawn.
    swept: Vec<Part>,
    collision_surface: OnceLock<TriangleIndex>,
}

impl Object {
    pub fn new(parts: Vec<Part>) -> Self {
        Self { parts, ..Self::default() }
    }

    /// The object with these imported triangles, less any that have two corners in one place.
    pub fn with_faces(self, mut faces: Vec<PaintedFace>, textures: Vec<Arc<Texture>>) -> Self {
        faces.retain(|([a, b, c], _)| a != b && b != c && c != a);
        faces.sort_by_key(|(_, coat)| coat.group_key());
        let mesh = Polyhedron::welded(
            faces.iter().map(|(corners, coat)| (*corners, coat.finish(&textures))),
        );
        Self {
            mesh,
            coats: faces.into_iter().map(|(_, coat)| coat).collect(),
            textures,
            extent: OnceLock::new(),
            ..self
        }
    }

    pub(super) fn built_from(
        mut self,
        template: Template,
        moving: Vec<MovingParts>,
        swept: Vec<Part>,
    ) -> Self {
        let still_count = self.parts.len();
        for piece in &moving {
            for placement in (piece.placements)(0.0) {
                self.parts.extend(piece.parts.iter().map(|part| part.moved(placement)));
            }
        }
        Self {
            template: Some(template),
            moving,
            posed_count: self.parts.len() - still_count,
            swept,
            extent: OnceLock::new(),
            ..self
        }
    }

    /// A copy of an object that has no template.
    pub(super) fn copy(&self) -> Self {
        Self { steps: self.steps.clone(), model: self.model.clone(), ..self.without_steps() }
    }

    fn without_steps(&self) -> Self {
        Self {
            parts: self.parts.clone(),
            mesh: self.mesh.clone(),
            coats: self.coats.clone(),
            textures: self.textures.clone(),

            ..Self::default()
        }
    }

    pub fn is_imported(&self) -> bool {
        !self.coats.is_empty()
    }

    /// The bodies that the steps have made.
    pub fn modelled_bodies(&self) -> impl Iterator<Item = &Polyhedron> {
        self.model
            .layers
            .iter()
            .filter(|_| !self.steps.is_empty())
            .map(|layer| &layer.body)
            .chain(&self.previewed_bodies)
    }

    /// An object that only shows these bodies and lines.
    pub fn preview(previewed_bodies: Vec<Polyhedron>, wires: Vec<[Vec3; 2]>) -> Self {
        Self { previewed_bodies, wires, ..Self::default() }
    }

    fn extent(&self) -> (Bounds, f32) {
        *self.extent.get_or_init(|| {
            let points = Vec::from_iter(self.points());
            let swept =
                self.swept.iter().flat_map(|part| part.solids(COLLISION_SIDES)).flatten().flatten();
            let radius = points.iter().copied().chain(swept).map(Vec3::length).fold(0.0, f32::max);
            (Bounds::from_points(points.iter().map(|point| point.as_dvec3())), radius)
        })
    }

    /// How far the object reaches from its origin, in metres.
    pub fn radius(&self) -> f32 {
        self.extent().1
    }

    /// Returns the object with `steps` in place of its own, or the index and the cause of the step
    /// that fails. With no steps, the parts still become the model's layers.
    pub fn with_steps(&self, steps: Vec<Step>) -> Result<Self, StepError> {
        let model = match !self.steps.is_empty() && steps.starts_with(&self.steps) {
            true => self.model.clone().apply_steps(&steps, self.steps.len())?,
            false => Model::build(self.parts.iter().flat_map(Part::bodies).collect(), &steps)?,
        };
        let last = steps.len().max(1) - 1;
        let object = Self { steps, model, ..self.without_steps() };
        if object.radius() < MAX_OBJECT_RADIUS {
            Ok(object)
        } else {
            Err(StepError { index: last, cause: SolidError::ReachesTooFar })
        }
    }

    /// Returns a built-in object that is not placed as scenery, such as the wheel of every train.
    pub fn built_in(name: &str) -> &'static Self {
        const FILES: &[(&str, &str); 2] = shipped!("parts/": "wheel" "station-frame");
        static PARSED: [OnceLock<Object>; FILES.len()] = [const { OnceLock::new() }; _];
        let index = FILES.iter().position(|(known, _)| *known == name).expect("it is shipped");
        PARSED[index].get_or_init(|| {
            Self::parse(&Source::new(name, FILES[index].1)).expect("shipped files are valid")
        })
    }

    /// The parts, unless steps have made layers of them. They can be meshed at any level of detail.
    pub fn loose_parts(&self) -> &[Part] {
        if self.steps.is_empty() { &self.parts } else { &[] }
    }

    /// The loose parts that do not move.
    pub fn still_parts(&self) -> &[Part] {
        &self.loose_parts()[..self.loose_parts().len() - self.posed_count]
    }

    /// The geometry other than `loose_parts`: the model's layers and the imported mesh.
    pub fn fixed_bodies(&self) -> impl Iterator<Item = &Polyhedron> {
        self.modelled_bodies().chain(self.is_imported().then_some(&self.mesh))
    }

    pub fn bodies(&self) -> impl Iterator<Item = Polyhedron> {
        self.loose_parts().iter().flat_map(Part::bodies).chain(self.fixed_bodies().cloned())
    }

    fn points(&self) -> impl Iterator<Item = Vec3> {
        let from_parts = self
            .loose_parts()
            .iter()
            .flat_map(|part| part.solids(MAX_ROUND_SIDES))
            .flatten()
            .flatten();
        from_parts
            .chain(self.fixed_bodies().flat_map(|body| &body.points).map(|point| point.as_vec3()))
    }

    pub fn bounds(&self) -> Bounds {
        self.extent().0
    }

    /// Whether a sphere is in the object or touches it.
    pub fn touches_sphere(&self, centre: DVec3, radius: f64) -> bool {
        // Most spheres are outside the box, which spares building the surface.
        let Bounds { min, max } = self.bounds();
        let is_near = !self.swept.is_empty()
            || centre.max(min).min(max).distance(centre)
                <= radius + BOUNDS_MARGIN * self.bounds().size().max_element();
        is_near && self.collision_surface().intersects_sphere(centre, radius)
    }

    /// The object's triangles, indexed for finding collisions. They are built on first use.
    pub fn collision_surface(&self) -> &TriangleIndex {
        self.collision_surface.get_or_init(|| {
            let from_parts = self
                .loose_parts()
                .iter()
                .chain(&self.swept)
                .flat_map(|part| part.solids(COLLISION_SIDES))
                .flatten();
            let others =
                self.fixed_bodies().flat_map(Polyhedron::faces).map(|(corners, _)| corners);
            TriangleIndex::new(
                from_parts.map(|corners| corners.map(|at| at.as_dvec3())).chain(others),
            )
        })
    }

    /// The triangles of all that the object is made of. Its round parts have this many `sides`.
    pub fn triangles(&self, sides: usize) -> Vec<[glam::Vec3; 3]> {
        let of_parts = self.loose_parts().iter().flat_map(|part| part.solids(sides)).flatten();
        let faces = self.fixed_bodies().flat_map(|body| body.faces());
        of_parts.chain(faces.map(|(face, _)| face.map(|corner| corner.as_vec3()))).collect()
    }
}

impl Library {
    /// Checks the total work of the objects' steps, all of which run whenever the park is opened.
    pub fn check_step_work(&self) -> Result<(), LimitExceeded> {
        let objects = self.copy_names::<Object>().filter_map(|name| self.find::<Object>(name).ok());
        SizeLimit::StepTriangles.check(objects.map(|object| object.model.work).sum())
    }
}
