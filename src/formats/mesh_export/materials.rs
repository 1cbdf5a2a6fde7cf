//! Sorting triangles into materials, for the writers of meshes.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::assets::{Colour, Texture};
use crate::mesh::Batch;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Material {
    /// In sRGB. `None` if the corners have their own colours.
    pub colour: Option<[u8; 3]>,
    /// An index into the file's textures.
    pub texture: Option<usize>,
    pub is_two_sided: bool,
}

impl Material {
    /// A name that differs for each colour and texture.
    pub fn name(&self) -> String {
        let colour = self.colour.map_or("corners".to_owned(), |colour| Colour(colour).to_string());
        self.texture.map_or(colour.clone(), |texture| format!("{colour}_texture{}", texture + 1))
    }
}

/// Groups a batch's triangles by material, leaving out any with two corners at the same place. Its textures are
/// added to `textures`, unless those have them already.
pub(super) fn triangles_by_material(
    batch: &Batch,
    textures: &mut Vec<Arc<Texture>>,
) -> BTreeMap<Material, Vec<[u32; 3]>> {
    let mesh = &batch.mesh;
    let mut triangle_textures = vec![None; mesh.triangles.len()];
    for (run, texture) in &mesh.textured {
        let index = textures.iter().position(|known| known == texture).unwrap_or(textures.len());
        textures.extend((index == textures.len()).then(|| texture.clone()));
        triangle_textures[run.clone()].fill(Some(index));
    }
    let mut groups: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for (triangle, texture) in mesh.triangles.iter().zip(triangle_textures) {
        let [a, b, c] = triangle.map(|corner| mesh.vertices[corner as usize]);
        let [red, green, blue, _] = a.colour;
        let has_one_colour = !mesh.is_imported || (a.colour == b.colour && a.colour == c.colour);
        if a.position != b.position && b.position != c.position && c.position != a.position {
            let material = Material {
                colour: has_one_colour.then_some([red, green, blue]),
                texture,
                is_two_sided: mesh.is_imported,
            };
            groups.entry(material).or_default().push(*triangle);
        }
    }
    groups
}
