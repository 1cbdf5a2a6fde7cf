//! The state of the mode in which an object is modelled.

use std::collections::BTreeSet;
use std::sync::Arc;

use glam::{DVec2, DVec3};

use crate::assets::{Object, Theme};
use crate::check::Analysis;
use crate::park::{Park, Prop, Shot};
use crate::solid::{Argument, Brep, Pick, Step};
use crate::track::Bounds;

/// A model is shown at least this many metres across, since cameras leave a margin that suits a
/// ride. It is scaled by a power of ten, so that the ground's grid stays a round measure of it.
const MIN_STAGE_SIZE: f64 = 20.0;

/// A polygon that is being drawn, in the plane of the picked face.
#[derive(Clone, Default)]
pub(crate) struct Sketch {
    pub cursor: DVec2,
    pub points: Vec<DVec2>,
}

pub(crate) struct Modeller {
    pub name: String,
    /// The object called `name` in the park's library, if there is one yet.
    pub source: Option<Arc<Object>>,
    /// The object being edited: `source`, with its parts as layers.
    pub object: Arc<Object>,
    /// The index of the step under the cursor.
    pub row: usize,
    /// The index of the argument under the cursor, within its step.
    pub column: usize,
    /// The picked face, edge or vertex of the current layer.
    pub pick: Option<Pick>,
    pub sketch: Option<Sketch>,
    /// The indices of the hidden layers.
    pub hidden_layers: BTreeSet<usize>,
    pub is_wireframe: bool,
    /// The analysis of the stage: a park that holds only the model's visible layers.
    pub stage: Option<Arc<Analysis>>,
    /// A daylight theme for the stage, whatever the park's theme is.
    pub theme: Arc<Theme>,
    pub saved_camera: Shot,
}

impl Modeller {
    /// The model's heading on the stage, in degrees, so that the front view shows its front.
    pub const STAGE_HEADING: f64 = -90.0;
    pub fn brep(&self) -> Option<&Brep> {
        Some(&self.object.model.current_layer()?.brep)
    }

    pub fn step(&self) -> Option<&Step> {
        self.object.steps.get(self.row)
    }

    pub fn argument(&self) -> Option<(&'static Argument, &str)> {
        self.step()?.values().nth(self.column)
    }

    pub fn picked_face(&self) -> Option<usize> {
        if let Some(Pick::Face(face)) = self.pick { Some(face) } else { None }
    }

    /// Whether the last shape drawn reaches the edge of its face, and so is not a face itself.
    pub fn has_loose_patch(&self) -> bool {
        self.object.model.active_region.as_ref().is_some_and(|patch| patch.face.is_none())
    }

    pub fn bounds(&self) -> Bounds {
        match &self.object.model.layers[..] {
            [] => Bounds::from_points([DVec3::splat(-2.0).with_y(0.0), DVec3::splat(2.0)]),
            layers => {
                Bounds::from_points(layers.iter().flat_map(|layer| layer.brep.points()).copied())
            }
        }
    }

    /// The model as a prop on the stage: scaled, turned, and lifted clear of the ground.
    pub fn stage_prop(&self) -> Prop {
        let bounds = self.bounds();
        let scale = 10_f64.powf((MIN_STAGE_SIZE / bounds.size().max_element()).log10().ceil());
        Prop {
            scale,
            heading: Self::STAGE_HEADING,
            lift: (-bounds.min.y).max(0.0) * scale,
            ..Prop::new(&self.name, DVec2::ZERO)
        }
    }

    pub fn rebuild_stage(&mut self) {
        let visible_layers = self
            .object
            .model
            .layers
            .iter()
            .enumerate()
            .filter(|(index, _)| !self.hidden_layers.contains(index));
        let bodies = visible_layers
            .clone()
            .filter(|_| !self.is_wireframe)
            .map(|(_, layer)| layer.body.clone());
        let wires = visible_layers.flat_map(|(_, layer)| {
            layer.brep.edges().map(|edge| edge.map(|at| layer.brep.points()[at].as_vec3()))
        });
        let mut park = Park { scenery: Arc::new(vec![self.stage_prop()]), ..Park::default() };
        // A library tells two objects apart by their text.
        let text = format!(
            "{}{:?}{}",
            self.object.to_file_text(""),
            self.hidden_layers,
            self.is_wireframe
        );
        park.library.insert(&self.name, &text, Object::preview(bodies.collect(), wires.collect()));
        self.stage = Analysis::unchecked(Arc::new(park)).ok().map(Arc::new);
    }

    /// Polylines, in the model's coordinates, that mark what is picked or being drawn.
    pub fn overlay_lines(&self) -> Vec<Vec<DVec3>> {
        let Some(brep) = self.brep() else { return Vec::new() };
        let close_loop = |points: Vec<DVec3>| [&points[..], &points[..1]].concat();
        let mut lines: Vec<Vec<DVec3>> = match (self.pick, &self.object.model.active_region) {
            (Some(Pick::Face(face)), _) => {
                brep.outlines(face).into_iter().map(close_loop).collect()
            }
            (Some(other), _) => {
                vec![brep.vertices_of(other).iter().map(|vertex| brep.points()[*vertex]).collect()]
            }
            (None, Some(patch)) if patch.face.is_none() => {
                vec![close_loop(
                    patch.loops[0].iter().map(|at| patch.plane.unproject(*at)).collect(),
                )]
            }
            _ => Vec::new(),
        };
        if let Some((Sketch { cursor, points }, face)) =
            self.sketch.as_ref().zip(self.picked_face())
        {
            let to_model_space = |point: &DVec2| brep.plane(face).unproject(*point);
            lines.extend([
                points.iter().chain([cursor]).map(to_model_space).collect(),
                vec![to_model_space(cursor)],
            ]);
        }
        lines
    }
}
