//! glTF 2.0, as one binary file: meshes, cameras, and each train's lap as an animation.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use glam::{Affine3A, Quat, Vec3};
use serde_json::{Value, json};

use super::materials::{Material, triangles_by_material};
use crate::assets::{Alpha, Texture, Wrap, srgb_to_linear};
use crate::mesh::{Batch, Scene};

const FLOAT: u32 = 5126;
const UNSIGNED_INT: u32 = 5125;
const VERTEX_BUFFER: u32 = 34962;
const INDEX_BUFFER: u32 = 34963;
/// The size of the file's header plus the headers of its two chunks.
const HEADER_BYTES: usize = 12 + 2 * 8;
const NEAREST: u32 = 9728;
const LINEAR: u32 = 9729;
const LINEAR_MIPMAP_LINEAR: u32 = 9987;
const CLAMP_TO_EDGE: u32 = 33071;
const MIRRORED_REPEAT: u32 = 33648;
const REPEAT: u32 = 10497;

/// A camera, which looks along its local -Z.
pub struct Viewpoint {
    pub name: String,
    pub placement: Affine3A,
    pub projection: Projection,
}

pub enum Projection {
    Perspective { vertical_degrees: f32 },
    Orthographic { height: f32, depth: f32 },
}

/// A train's animation: for each of the `times`, in seconds, a frame that places all its parts.
pub struct LapAnimation {
    pub name: String,
    pub times: Vec<f32>,
    pub frames: Vec<Vec<Batch>>,
}

#[derive(Default)]
struct Document {
    data: Vec<u8>,
    lists: BTreeMap<&'static str, Vec<Value>>,
    materials: BTreeMap<Material, usize>,
    textures: Vec<Arc<Texture>>,
    node_names: BTreeSet<String>,
}

impl Document {
    fn add(&mut self, list: &'static str, item: Value) -> usize {
        let list = self.lists.entry(list).or_default();
        list.push(item);
        list.len() - 1
    }

    fn add_accessor(
        &mut self,
        words: &[[u8; 4]],
        target: Option<u32>,
        mut accessor: Value,
    ) -> usize {
        let mut view =
            json!({ "buffer": 0, "byteOffset": self.data.len(), "byteLength": words.len() * 4 });
        target.iter().for_each(|target| view["target"] = json!(target));
        self.data.extend(words.as_flattened());
        accessor["bufferView"] = json!(self.add("bufferViews", view));
        self.add("accessors", accessor)
    }

    fn add_float_accessor<const N: usize>(
        &mut self,
        rows: impl Iterator<Item = [f32; N]>,
        target: Option<u32>,
    ) -> usize {
        let rows: Vec<[f32; N]> = rows.collect();
        let bound = |combine: fn(f32, f32) -> f32| {
            (0..N).map(|axis| rows.iter().map(|row| row[axis]).reduce(combine)).collect::<Vec<_>>()
        };
        let kind = ["SCALAR", "VEC2", "VEC3", "VEC4"][N - 1];
        let accessor = json!({ "componentType": FLOAT, "type": kind, "count": rows.len(), "min": bound(f32::min), "max": bound(f32::max) });
        self.add_accessor(
            &rows.as_flattened().iter().map(|value| value.to_le_bytes()).collect::<Vec<_>>(),
            target,
            accessor,
        )
    }

    fn add_texture(&mut self, texture: &Texture) {
        let view = json!({ "buffer": 0, "byteOffset": self.data.len(), "byteLength": texture.file().len() });
        self.data.extend(texture.file());
        self.data.resize(self.data.len().next_multiple_of(4), 0);
        let image = json!({ "bufferView": self.add("bufferViews", view), "mimeType": if texture.is_png() { "image/png" } else { "image/jpeg" } });
        let [across, down] = texture.style.wrap.map(|wrap| match wrap {
            Wrap::Repeat => REPEAT,
            Wrap::Mirror => MIRRORED_REPEAT,
            Wrap::Clamp => CLAMP_TO_EDGE,
        });
        let sampler = json!({ "magFilter": if texture.style.is_sharp { NEAREST } else { LINEAR }, "minFilter": LINEAR_MIPMAP_LINEAR, "wrapS": across, "wrapT": down });
        let entry = json!({ "source": self.add("images", image), "sampler": self.add("samplers", sampler) });
        self.add("textures", entry);
    }

    fn material_index(&mut self, material: Material) -> usize {
        if !self.materials.contains_key(&material) {
            let [red, green, blue] = material.colour.unwrap_or([u8::MAX; 3]).map(srgb_to_linear);
            let surface = json!({ "baseColorFactor": [red, green, blue, 1.0], "metallicFactor": 0.0, "roughnessFactor": 0.6 });
            let mut entry = json!({ "name": material.name(), "pbrMetallicRoughness": surface, "doubleSided": material.is_two_sided });
            if let Some(texture) = material.texture {
                entry["pbrMetallicRoughness"]["baseColorTexture"] = json!({ "index": texture });
                if let Alpha::CutOut(cutoff) = self.textures[texture].style.alpha {
                    entry["alphaMode"] = json!("MASK");
                    entry["alphaCutoff"] = json!(f32::from(cutoff) / 255.0);
                }
            }
            let index = self.add("materials", entry);
            self.materials.insert(material, index);
        }
        self.materials[&material]
    }

    /// Adds a batch's mesh and a node for each of its instances. Returns the nodes' indices.
    fn add_batch(&mut self, batch: &Batch, name: &str) -> Vec<usize> {
        if batch.instances.is_empty() {
            return Vec::new();
        }
        let groups = triangles_by_material(batch, &mut self.textures);
        if groups.is_empty() {
            return Vec::new();
        }
        let vertices = || batch.mesh.vertices.iter();
        let attributes = json!({
            "POSITION": self.add_float_accessor(vertices().map(|vertex| vertex.position.to_array()), Some(VERTEX_BUFFER)),
            "NORMAL": self.add_float_accessor(vertices().map(|vertex| vertex.normal.normalize_or(Vec3::Y).to_array()), Some(VERTEX_BUFFER)),
        });
        let uvs = (!batch.mesh.uvs.is_empty()).then(|| {
            self.add_float_accessor(
                batch.mesh.uvs.iter().map(|uv| uv.to_array()),
                Some(VERTEX_BUFFER),
            )
        });
        let linear_colours = vertices()
            .map(|vertex| [0, 1, 2].map(|channel| srgb_to_linear(vertex.colour[channel])));
        let colours = groups
            .keys()
            .any(|material| material.colour.is_none())
            .then(|| self.add_float_accessor(linear_colours, Some(VERTEX_BUFFER)));
        let primitive = |(material, triangles): (Material, Vec<[u32; 3]>)| {
            let mut attributes = attributes.clone();
            for (name, accessor) in [
                ("TEXCOORD_0", material.texture.and(uvs)),
                ("COLOR_0", colours.filter(|_| material.colour.is_none())),
            ] {
                accessor.inspect(|accessor| attributes[name] = json!(accessor));
            }
            let words: Vec<[u8; 4]> =
                triangles.as_flattened().iter().map(|index| index.to_le_bytes()).collect();
            let indices = self.add_accessor(
                &words,
                Some(INDEX_BUFFER),
                json!({ "componentType": UNSIGNED_INT, "type": "SCALAR", "count": words.len() }),
            );
            json!({ "attributes": attributes, "indices": indices, "material": self.material_index(material) })
        };
        let primitives: Vec<Value> = groups.into_iter().map(primitive).collect();
        let mesh = self.add("meshes", json!({ "name": name, "primitives": primitives }));
        let name = |number: usize| {
            if batch.instances.len() > 1 {
                format!("{name} {}", number + 1)
            } else {
                name.to_owned()
            }
        };
        batch
            .instances
            .iter()
            .enumerate()
            .map(|(number, instance)| {
                self.add_node(&name(number), instance.placement(), "mesh", mesh)
            })
            .collect()
    }

    fn add_node(&mut self, name: &str, placement: Affine3A, property: &str, index: usize) -> usize {
        let (scale, rotation, translation) = placement.to_scale_rotation_translation();
        // Some readers refuse a file in which a camera has the name of another node.
        let is_taken = !self.node_names.insert(name.to_owned());
        let name = if is_taken && property == "camera" {
            format!("{name} camera")
        } else {
            name.to_owned()
        };
        self.add("nodes", json!({ "name": name, property: index, "translation": translation.to_array(), "rotation": rotation.normalize().to_array(), "scale": scale.to_array() }))
    }

    fn add_animation(&mut self, lap: &LapAnimation) {
        let times = self.add_float_accessor(lap.times.iter().map(|time| [*time]), None);
        let mut samplers = Vec::new();
        let mut channels = Vec::new();
        for (part, batch) in lap.frames[0].iter().enumerate() {
            for (instance, node) in self
                .add_batch(batch, &format!("{} {}", lap.name, batch.name))
                .into_iter()
                .enumerate()
            {
                let placements = || {
                    lap.frames.iter().map(|frame| {
                        frame[part].instances[instance].placement().to_scale_rotation_translation()
                    })
                };
                let translations = self.add_float_accessor(
                    placements().map(|(.., translation)| translation.to_array()),
                    None,
                );
                let mut previous = Quat::IDENTITY;
                let keep_hemisphere = |(_, rotation, _): (Vec3, Quat, Vec3)| {
                    previous =
                        if rotation.dot(previous) < 0.0 { -rotation } else { rotation }.normalize();
                    previous.to_array()
                };
                for (path, output) in [
                    ("translation", translations),
                    ("rotation", self.add_float_accessor(placements().map(keep_hemisphere), None)),
                ] {
                    channels.push(json!({ "sampler": samplers.len(), "target": { "node": node, "path": path } }));
                    samplers.push(json!({ "input": times, "output": output }));
                }
            }
        }
        self.add(
            "animations",
            json!({ "name": lap.name, "samplers": samplers, "channels": channels }),
        );
    }
}

pub fn write_glb(scene: &Scene, viewpoints: &[Viewpoint], laps: &[LapAnimation]) -> Vec<u8> {
    let mut document = Document::default();
    scene.batches.iter().for_each(|batch| drop(document.add_batch(batch, &batch.name)));
    laps.iter().for_each(|lap| document.add_animation(lap));
    document.textures.clone().iter().for_each(|texture| document.add_texture(texture));
    for Viewpoint { name, placement, projection } in viewpoints {
        let camera = match projection {
            Projection::Perspective { vertical_degrees } => {
                json!({ "name": name, "type": "perspective", "perspective": { "yfov": vertical_degrees.to_radians(), "znear": 0.1, "zfar": 5000 } })
            }
            Projection::Orthographic { height, depth } => {
                json!({ "name": name, "type": "orthographic", "orthographic": { "xmag": height * 8.0 / 9.0, "ymag": height / 2.0, "znear": 0, "zfar": depth } })
            }
        };
        let camera = document.add("cameras", camera);
        document.add_node(name, *placement, "camera", camera);
    }
    document.add("scenes", json!({ "nodes": (0..document.lists.get("nodes").map_or(0, Vec::len)).collect::<Vec<_>>() }));
    document.add("buffers", json!({ "byteLength": document.data.len() }));
    let mut root = json!(document.lists);
    root["asset"] = json!({ "version": "2.0", "generator": "Camelback" });
    root["scene"] = json!(0);
    let mut text = root.to_string().into_bytes();
    text.resize(text.len().next_multiple_of(4), b' ');
    let size = |bytes: usize| (bytes as u32).to_le_bytes();
    [
        b"glTF",
        &size(2)[..],
        &size(HEADER_BYTES + text.len() + document.data.len()),
        &size(text.len()),
        b"JSON",
        &text,
        &size(document.data.len()),
        b"BIN\0",
        &document.data,
    ]
    .concat()
}
