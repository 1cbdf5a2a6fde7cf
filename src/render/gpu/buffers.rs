//! The vertex and index buffers of meshes, cached on the device.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use wgpu::{BufferDescriptor, BufferUsages};

use super::pipelines::Device;
use super::textures::TextureGroups;
use crate::mesh::{Batch, Instance, Mesh};
use crate::render::projection::Projection;

/// Which of a mesh's triangles are drawn.
pub(super) enum Triangles<'a> {
    All,
    Untextured,
    Textured(&'a mut TextureGroups),
}

/// Creates a buffer and writes `contents` through the queue. Unlike mapping at creation, that
/// cannot panic when the device has failed.
pub(super) fn buffer(
    (device, queue): Device,
    contents: &[u8],
    min_size: usize,
    usage: BufferUsages,
) -> wgpu::Buffer {
    let size = contents.len().max(min_size) as u64;
    let usage = usage | BufferUsages::COPY_DST;
    let buffer = device.create_buffer(&BufferDescriptor {
        label: None,
        size,
        usage,
        mapped_at_creation: false,
    });
    queue.write_buffer(&buffer, 0, contents);
    buffer
}

struct UploadedMesh {
    mesh: Arc<Mesh>,
    vertices: wgpu::Buffer,
    triangles: wgpu::Buffer,
    uvs: Option<wgpu::Buffer>,
}

/// The uploaded meshes, keyed by the address of each `Mesh`.
#[derive(Default)]
pub(super) struct MeshBuffers(HashMap<usize, UploadedMesh>);

impl MeshBuffers {
    /// Drops the buffers of meshes that only this cache still refers to.
    pub fn evict(&mut self) {
        self.0.retain(|_, upload| Arc::strong_count(&upload.mesh) > 1);
    }

    /// Draws the instances that may be in view. Each mesh is uploaded when it is first needed.
    pub fn draw<'a>(
        &mut self,
        device: Device,
        pass: &mut wgpu::RenderPass,
        projection: &Projection,
        batches: impl Iterator<Item = &'a Batch>,
        mut which: Triangles,
    ) {
        let frustum = projection.frustum();
        let mut instances = Vec::<Instance>::new();
        let mut calls = Vec::new();
        for batch in batches.filter(|batch| !batch.mesh.triangles.is_empty()) {
            let first = instances.len();
            instances.extend(
                batch
                    .instances
                    .iter()
                    .filter(|instance| frustum.may_contain(batch.bounds, &instance.placement())),
            );
            calls
                .extend((instances.len() > first).then_some((&batch.mesh, first..instances.len())));
        }
        let instances = buffer(device, bytemuck::cast_slice(&instances), 4, BufferUsages::VERTEX);
        for (mesh, range) in calls {
            let upload = self.0.entry(Arc::as_ptr(mesh).addr()).or_insert_with(|| UploadedMesh {
                mesh: mesh.clone(),
                uvs: (!mesh.uvs.is_empty()).then(|| {
                    buffer(device, bytemuck::cast_slice(&mesh.uvs), 0, BufferUsages::VERTEX)
                }),
                vertices: buffer(
                    device,
                    bytemuck::cast_slice(&mesh.vertices),
                    0,
                    BufferUsages::VERTEX,
                ),
                triangles: buffer(
                    device,
                    bytemuck::cast_slice(&mesh.triangles),
                    0,
                    BufferUsages::INDEX,
                ),
            });
            pass.set_vertex_buffer(0, upload.vertices.slice(..));
            pass.set_vertex_buffer(
                1,
                instances.slice((range.start * size_of::<Instance>()) as u64..),
            );
            pass.set_index_buffer(upload.triangles.slice(..), wgpu::IndexFormat::Uint32);
            let draw = |pass: &mut wgpu::RenderPass, run: Range<usize>| {
                pass.draw_indexed(
                    run.start as u32 * 3..run.end as u32 * 3,
                    0,
                    0..range.len() as u32,
                )
            };
            match (&mut which, &upload.uvs) {
                (Triangles::All, _) => draw(pass, 0..mesh.triangles.len()),
                // A mesh has its textured triangles last.
                (Triangles::Untextured, _) => draw(
                    pass,
                    0..mesh.textured.first().map_or(mesh.triangles.len(), |(run, _)| run.start),
                ),
                (Triangles::Textured(textures), Some(uvs)) => {
                    pass.set_vertex_buffer(2, uvs.slice(..));
                    for (run, texture) in &mesh.textured {
                        pass.set_bind_group(2, textures.group(device, texture), &[]);
                        draw(pass, run.clone());
                    }
                }
                (Triangles::Textured(_), None) => {}
            }
        }
    }
}
