//! The lamps that light a picture, in clusters, so that a pixel need look only at those near it.

use bytemuck::{Pod, Zeroable};
use glam::{Vec3, Vec4};

use super::camera::Camera;
use super::globals::to_linear;
use crate::mesh::{Lamp, Scene};

pub(super) const CLUSTER_SIZE: usize = 16;
/// Each cluster is a row of a texture, and any device has room for this many rows.
const MAX_CLUSTERS: usize = 2048;

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(super) struct PointLight {
    pub place: Vec3,
    pub inverse_reach_squared: f32,
    pub colour: Vec4,
}

/// The layout is that of a row of `lamp_map` in `shaders/inputs.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(super) struct LampCluster {
    /// The centre and the radius of a sphere round all that the lamps reach.
    pub sphere: Vec4,
    /// Any spare places have lamps that are off.
    pub lamps: [PointLight; CLUSTER_SIZE],
}

impl PointLight {
    const OFF: Self = Self { place: Vec3::ZERO, inverse_reach_squared: 1e6, colour: Vec4::ZERO };

    /// Its place and its range.
    pub fn sphere(&self) -> Vec4 {
        self.place.extend(self.inverse_reach_squared.sqrt().recip())
    }
}

/// Splits the lamps as a k-d tree does, until each part is one cluster.
fn add_clusters(lamps: &mut [&Lamp], brightness: f32, clusters: &mut Vec<LampCluster>) {
    let [low, high] = [Vec3::min, Vec3::max]
        .map(|extreme| lamps.iter().map(|lamp| lamp.position).reduce(extreme).unwrap_or_default());
    if lamps.len() > CLUSTER_SIZE {
        let axis = (high - low).max_position();
        lamps.sort_by(|one, other| one.position[axis].total_cmp(&other.position[axis]));
        let (first, second) = lamps.split_at_mut((lamps.len() / 2).next_multiple_of(CLUSTER_SIZE));
        add_clusters(first, brightness, clusters);
        add_clusters(second, brightness, clusters);
    } else if !lamps.is_empty() {
        let centre = low.midpoint(high);
        let radius = lamps
            .iter()
            .map(|lamp| lamp.position.distance(centre) + lamp.range)
            .fold(0.0, f32::max);
        let light = |lamp: &&Lamp| PointLight {
            place: lamp.position,
            inverse_reach_squared: lamp.range.powi(-2),
            colour: (to_linear(lamp.colour) * lamp.intensity * brightness).extend(0.0),
        };
        let lamps = std::array::from_fn(|index| lamps.get(index).map_or(PointLight::OFF, light));
        clusters.push(LampCluster { sphere: centre.extend(radius), lamps });
    }
}

/// The scene's lamps. If there are more than a device can hold, those that look smallest are left out.
pub(super) fn lamp_clusters(scene: &Scene, camera: &Camera) -> Vec<LampCluster> {
    let from = scene.focus.map_or(camera.eye, |focus| focus.centre);
    let mut lamps = Vec::from_iter(&scene.lamps);
    lamps.sort_by_cached_key(|lamp| (lamp.position.distance(from) / lamp.range).to_bits());
    lamps.truncate(MAX_CLUSTERS * CLUSTER_SIZE);
    let mut clusters = Vec::new();
    add_clusters(&mut lamps, scene.theme.lamps, &mut clusters);
    clusters
}
