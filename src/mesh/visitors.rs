//! Visitors: a mesh for each figure, pose and level of detail, and an instance for each person.

use std::collections::{BTreeMap, HashMap};

use glam::{Affine3A, Quat, Vec3};

use super::detail::MeshPurpose;
use super::people::{FIGURE_COUNT, Pose, distant_person_mesh, person_mesh};
use super::scene::{Batch, Instance};
use crate::park::Owner;
use crate::structure::Visitor;

/// The pixel sizes in metres that people are meshed for. From the last on, they are `distant_person_mesh`.
const PIXEL_SIZES: [f32; 3] = [0.012, 0.05, 0.12];
/// People are left out once a pixel is this many metres.
const MAX_PIXEL_SIZE: f32 = 1.5;
/// A person within this many metres of the camera would block the view, and is not drawn.
const MIN_DISTANCE: f32 = 5.0;
/// The metres from the land to the top of the paving.
const PAVING_HEIGHT: f32 = 0.1;
/// The poses of two steps: how far forward the right leg is, in turn.
const STEP_POSES: [i8; 8] = [0, 1, 2, 1, 0, -1, -2, -1];

/// A figure, its pose, and an index into `PIXEL_SIZES`.
type Key = (usize, Pose, usize);

/// The meshes of visitors, for placing again and again as they walk.
#[derive(Default)]
pub struct VisitorMeshes(HashMap<Key, Batch>);

impl VisitorMeshes {
    /// The visitors as they are at `time`, and those of them who are near enough to cast shadows.
    pub fn batches(
        &mut self,
        visitors: &[Visitor],
        time: f64,
        purpose: &MeshPurpose,
    ) -> [Vec<Batch>; 2] {
        let mut groups = BTreeMap::<Key, Vec<Instance>>::new();
        for visitor in visitors {
            let pose = visitor.pose(time);
            let foot = pose.position.as_vec3() + Vec3::Y * PAVING_HEIGHT;
            let pixel = purpose.pixel_for([foot; 2]);
            let is_in_the_way = matches!(purpose, MeshPurpose::Picture(viewer) if viewer.eye.distance(foot + Vec3::Y) < MIN_DISTANCE);
            if pixel > MAX_PIXEL_SIZE || is_in_the_way {
                continue;
            }
            let level = PIXEL_SIZES[1..].partition_point(|size| *size <= pixel);
            let stride = pose.stride.filter(|_| level + 1 < PIXEL_SIZES.len());
            let figure_pose = stride.map_or(Pose::Standing, |stride| {
                Pose::Walking(
                    STEP_POSES[(stride * STEP_POSES.len() as f64) as usize % STEP_POSES.len()],
                )
            });
            let turn = Quat::from_rotation_y(-pose.facing.to_angle() as f32);
            let placement = Affine3A::from_scale_rotation_translation(
                Vec3::splat(visitor.scale as f32),
                turn,
                foot,
            );
            groups
                .entry((visitor.look as usize % FIGURE_COUNT, figure_pose, level))
                .or_default()
                .push(Instance::new(placement));
        }
        let (mut visible, mut casters) = (Vec::new(), Vec::new());
        for (key @ (figure, pose, level), instances) in groups {
            let is_distant = level + 1 == PIXEL_SIZES.len();
            let make = || {
                Batch::single(
                    "visitor",
                    if is_distant {
                        distant_person_mesh(figure)
                    } else {
                        person_mesh(figure, pose, PIXEL_SIZES[level])
                    },
                )
            };
            let batch = self
                .0
                .entry(key)
                .or_insert_with(make)
                .with_instances(instances)
                .owned_by(Owner::Visitors);
            casters.extend((!is_distant).then(|| batch.clone()));
            visible.push(batch);
        }
        [visible, casters]
    }
}
