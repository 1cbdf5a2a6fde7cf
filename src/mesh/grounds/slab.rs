//! Slabs of paving, which follow uneven land as a path does.

use glam::{DVec2, Vec3, Vec3Swizzles};

use super::FeatureMesher;
use crate::assets::Object;
use crate::mesh::object::material_for_finish;
use crate::mesh::scene::{Batch, Layer};
use crate::mesh::triangles::Mesh;
use crate::park::{Park, Prop};
use crate::structure::PATH_OBJECT;

/// The corners of a slab's top, in its own frame.
const CORNERS: [[f32; 3]; 4] =
    [[-2.0, 0.12, -2.0], [2.0, 0.12, -2.0], [2.0, 0.12, 2.0], [-2.0, 0.12, 2.0]];

fn corners_of(park: &Park, slab: &Prop) -> [DVec2; 4] {
    CORNERS.map(|corner| slab.transform(park).transform_point3(Vec3::from(corner)).xz().as_dvec2())
}

/// Whether a prop is the shipped slab, lying on land that is not level.
pub(in crate::mesh) fn is_slab_on_slope(park: &Park, prop: &Prop) -> bool {
    let is_lying = prop.object == PATH_OBJECT && [prop.lift, prop.pitch, prop.bank] == [0.0; 3];
    is_lying
        && park.library.text::<Object>(PATH_OBJECT).is_none()
        && corners_of(park, prop)
            .iter()
            .any(|corner| park.land_height(*corner) != park.land_height(prop.at.into()))
}

impl FeatureMesher<'_> {
    pub fn slab_batch(&self, park: &Park, slab: &Prop) -> Batch {
        let mut mesh = Mesh::default();
        for part in slab.find_object(&park.library).iter().flat_map(|object| &object.parts) {
            let material = material_for_finish(self.theme, self.theme.concrete)(part.finish());
            self.drape(&mut mesh, &corners_of(park, slab), CORNERS[0][1], material);
        }
        Batch {
            layer: if self.detail.is_for_picture { Layer::Solid } else { Layer::Ground },
            ..Batch::single(PATH_OBJECT, mesh)
        }
    }
}
