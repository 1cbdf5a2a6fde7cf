//! The triangles of a glTF scene, binary or text.

mod data;
mod material;

use glam::{DMat4, DVec3, Mat4, Quat, Vec2, Vec3, Vec4, Vec4Swizzles};
use gltf::mesh::Mode;
use gltf::{Node, Primitive, Semantic};

use super::error::ModelError;
use super::model::{ForeignModel, coat_from_linear};
use crate::assets::Coat;
use crate::files::Source;
use crate::limits::SizeLimit;
use data::GltfData;
use material::Material;

struct SceneReader<'a> {
    data: &'a GltfData<'a>,
    /// For each node, its transform to the scene, if it is in that.
    placements: Vec<Option<DMat4>>,
    model: ForeignModel,
}

pub(super) fn read(source: &Source) -> Result<ForeignModel, ModelError> {
    let data = &GltfData::open(source)?;
    let document = &data.document;
    let mut reader = SceneReader {
        data,
        placements: vec![None; document.nodes().len()],
        model: ForeignModel::default(),
    };
    let scene = document.default_scene().or_else(|| document.scenes().next());
    scene
        .iter()
        .flat_map(gltf::Scene::nodes)
        .try_for_each(|root| reader.place(&root, DMat4::IDENTITY, 0))?;
    for node in document.nodes() {
        reader.read_node(&node)?;
    }
    Ok(reader.model)
}

fn triangles(mode: Mode, indices: &[usize]) -> Vec<[usize; 3]> {
    let windows = indices.array_windows();
    match mode {
        Mode::Triangles => indices.as_chunks().0.to_vec(),
        Mode::TriangleStrip => windows
            .enumerate()
            .map(|(at, &[a, b, c])| if at % 2 == 0 { [a, b, c] } else { [b, a, c] })
            .collect(),
        Mode::TriangleFan => windows.map(|&[_, b, c]| [indices[0], b, c]).collect(),
        Mode::Points | Mode::Lines | Mode::LineLoop | Mode::LineStrip => Vec::new(),
    }
}

impl SceneReader<'_> {
    /// Works out where a node and all below it are. A node has one parent, so a second way to it is passed over.
    fn place(&mut self, node: &Node, parent: DMat4, depth: usize) -> Result<(), ModelError> {
        SizeLimit::Nesting.check(depth)?;
        if self.placements[node.index()].is_some() {
            return Ok(());
        }
        let placement = parent * Mat4::from_cols_array_2d(&node.transform().matrix()).as_dmat4();
        self.placements[node.index()] = Some(placement);
        node.children().try_for_each(|child| self.place(&child, placement, depth + 1))
    }

    /// The transforms of the copies of a node's mesh, within the node.
    fn instances(&self, node: &Node) -> Result<Vec<DMat4>, ModelError> {
        let Some(extension) = node.extension_value("EXT_mesh_gpu_instancing") else {
            return Ok(vec![DMat4::IDENTITY]);
        };
        let attribute = |name: &str| {
            let accessor = extension["attributes"][name]
                .as_u64()
                .and_then(|index| self.data.document.accessors().nth(index as usize));
            accessor.map_or(Ok(Vec::new()), |accessor| self.data.vectors(&accessor))
        };
        let [scales, rotations, translations] =
            [attribute("SCALE")?, attribute("ROTATION")?, attribute("TRANSLATION")?];
        let instance = |index: usize| {
            let rotation = rotations
                .get(index)
                .map_or(Quat::IDENTITY, |own| Quat::from_vec4(own.normalize_or(Vec4::W)));
            let scale = scales.get(index).map_or(Vec3::ONE, |own| own.xyz());
            Mat4::from_scale_rotation_translation(
                scale,
                rotation,
                translations.get(index).map_or(Vec3::ZERO, |own| own.xyz()),
            )
            .as_dmat4()
        };
        Ok((0..scales.len().max(rotations.len()).max(translations.len())).map(instance).collect())
    }

    fn read_node(&mut self, node: &Node) -> Result<(), ModelError> {
        let Some((mesh, placement)) = node.mesh().zip(self.placements[node.index()]) else {
            return Ok(());
        };
        let instances = self.instances(node)?;
        for primitive in mesh.primitives() {
            self.data.count_work(instances.len().max(1))?;
            let mut points = Vec::from_iter(
                self.attribute(&primitive, Semantic::Positions)?
                    .iter()
                    .map(|point| point.xyz().as_dvec3()),
            );
            // A skin puts its points into the scene by itself.
            let is_skinned =
                node.skin().map(|skin| self.pose(&skin, &primitive, &mut points)).transpose()?
                    == Some(true);
            let faces = self.faces(&primitive, points.len())?;
            for instance in &instances {
                let transform = if is_skinned { DMat4::IDENTITY } else { placement * *instance };
                for (corners, mut coat) in faces.iter().copied() {
                    let mut corners =
                        corners.map(|corner| transform.transform_point3(points[corner]));
                    if transform.determinant() < 0.0 {
                        corners.reverse();
                        coat.uvs.reverse();
                        coat.colours.iter_mut().for_each(|colours| colours.reverse());
                    }
                    self.model.add_face((corners, coat))?;
                }
            }
        }
        Ok(())
    }

    /// An attribute of each vertex. Empty if the primitive does not have it.
    fn attribute(
        &self,
        primitive: &Primitive,
        semantic: Semantic,
    ) -> Result<Vec<Vec4>, ModelError> {
        primitive.get(&semantic).map_or(Ok(Vec::new()), |accessor| self.data.vectors(&accessor))
    }

    /// Moves a primitive's `points` to where the joints of a `skin` have them at rest. Returns whether it has joints.
    fn pose(
        &self,
        skin: &gltf::Skin,
        primitive: &Primitive,
        points: &mut [DVec3],
    ) -> Result<bool, ModelError> {
        self.data.count_work(skin.joints().count())?;
        let inverses = skin
            .inverse_bind_matrices()
            .map(|accessor| self.data.elements::<[[f32; 4]; 4]>(&accessor))
            .transpose()?
            .unwrap_or_default();
        let joint_transform = |(index, joint): (usize, Node)| {
            let inverse = inverses.get(index).map_or(Mat4::IDENTITY, Mat4::from_cols_array_2d);
            self.placements[joint.index()].unwrap_or_default() * inverse.as_dmat4()
        };
        let transforms = Vec::from_iter(skin.joints().enumerate().map(joint_transform));
        let joints = self.attribute(primitive, Semantic::Joints(0))?;
        let weights = self.attribute(primitive, Semantic::Weights(0))?;
        for (point, (joints, weights)) in points.iter_mut().zip(joints.iter().zip(&weights)) {
            let share = |slot: usize| {
                Some(
                    transforms.get(joints[slot] as usize)?.transform_point3(*point)
                        * f64::from(weights[slot]),
                )
            };
            *point = (0..4).filter_map(share).sum::<DVec3>()
                / f64::from(weights.element_sum()).max(1e-9);
        }
        Ok(!joints.is_empty())
    }

    /// The corners and the coat of each triangle of a primitive that has `vertex_count` vertices.
    fn faces(
        &mut self,
        primitive: &Primitive,
        vertex_count: usize,
    ) -> Result<Vec<([usize; 3], Coat)>, ModelError> {
        let indices: Vec<usize> = match primitive.indices() {
            Some(accessor) => {
                self.data.vectors(&accessor)?.iter().map(|index| index.x as usize).collect()
            }
            None => (0..vertex_count).collect(),
        };
        if indices.iter().any(|index| *index >= vertex_count) {
            return Err(ModelError::damaged_gltf("indices"));
        }
        let material = Material::read(self.data, &primitive.material(), &mut self.model)?;
        let colours = self.attribute(primitive, Semantic::Colors(0))?;
        let uvs = material
            .texture
            .as_ref()
            .map(|own| self.attribute(primitive, Semantic::TexCoords(own.coordinate_set)))
            .transpose()?
            .unwrap_or_default();
        let coat = |corners: [usize; 3]| {
            let Some(factor) = material.colour.or((!colours.is_empty()).then_some(Vec3::ONE))
            else {
                return Coat::default();
            };
            let plain = coat_from_linear(
                corners
                    .map(|corner| factor * colours.get(corner).map_or(Vec3::ONE, |own| own.xyz())),
                material.emission,
            );
            let Some(texture) = &material.texture else { return plain };
            let uvs = corners.map(|corner| {
                texture
                    .transform
                    .transform_point2(uvs.get(corner).map_or(Vec2::ZERO, |own| own.xy()))
            });
            Coat { texture: Some(texture.index), uvs, ..plain }
        };
        Ok(triangles(primitive.mode(), &indices)
            .into_iter()
            .map(|corners| (corners, coat(corners)))
            .collect())
    }
}
