//! A scene as the device holds it: its buffers and its shadow map.

use std::sync::Arc;

use wgpu::{BufferDescriptor, BufferUsages};

use super::pipelines::{DEPTH, Pipelines};
use super::target::texture;
use crate::mesh::{Mesh, Scene};
use crate::render::Size;

struct Upload {
    mesh: Arc<Mesh>,
    vertices: wgpu::Buffer,
    triangles: wgpu::Buffer,
    instances: wgpu::Buffer,
    instance_count: u32,
    is_ground: bool,
}

pub(super) struct Stage {
    pub scene: Arc<Scene>,
    /// What the shadow map was drawn with.
    pub sun_projection: glam::Mat4,
    uploads: Vec<Upload>,
    shadow_map: wgpu::TextureView,
    pub shadow_group: wgpu::BindGroup,
}

impl Stage {
    /// Meshes that `previous` holds are not sent again.
    pub fn new(
        (device, queue): (&wgpu::Device, &wgpu::Queue),
        pipelines: &Pipelines,
        scene: &Arc<Scene>,
        shadow_side: u32,
        previous: Option<Self>,
    ) -> Self {
        // Unlike mapping a new buffer, this cannot panic when the device has failed.
        let buffer = |contents: &[u8], usage: BufferUsages| {
            let (size, usage) = (contents.len() as u64, usage | BufferUsages::COPY_DST);
            let buffer = device.create_buffer(&BufferDescriptor {
                label: None,
                size,
                usage,
                mapped_at_creation: false,
            });
            queue.write_buffer(&buffer, 0, contents);
            buffer
        };
        let held = previous.as_ref().map_or(&[][..], |stage| &stage.uploads);
        let batches = scene.batches.iter();
        let visible =
            batches.filter(|batch| !batch.mesh.triangles.is_empty() && !batch.instances.is_empty());
        let uploads = visible.map(|batch| {
            let (vertices, triangles) =
                match held.iter().find(|old| Arc::ptr_eq(&old.mesh, &batch.mesh)) {
                    Some(old) => (old.vertices.clone(), old.triangles.clone()),
                    None => (
                        buffer(bytemuck::cast_slice(&batch.mesh.vertices), BufferUsages::VERTEX),
                        buffer(bytemuck::cast_slice(&batch.mesh.triangles), BufferUsages::INDEX),
                    ),
                };
            let instances = buffer(bytemuck::cast_slice(&batch.instances), BufferUsages::VERTEX);
            let instance_count = batch.instances.len() as u32;
            Upload {
                mesh: batch.mesh.clone(),
                vertices,
                triangles,
                instances,
                instance_count,
                is_ground: batch.is_ground,
            }
        });
        let uploads = uploads.collect();
        let (shadow_map, shadow_group) = match previous {
            Some(old) if old.shadow_side() == shadow_side => (old.shadow_map, old.shadow_group),
            _ => shadow_map(device, pipelines, shadow_side),
        };
        Self {
            scene: scene.clone(),
            sun_projection: glam::Mat4::ZERO,
            uploads,
            shadow_map,
            shadow_group,
        }
    }

    fn shadow_side(&self) -> u32 {
        self.shadow_map.texture().width()
    }

    pub fn holds(&self, scene: &Arc<Scene>, shadow_side: u32) -> bool {
        Arc::ptr_eq(&self.scene, scene) && self.shadow_side() == shadow_side
    }

    pub fn draw(&self, pass: &mut wgpu::RenderPass, ground: bool) {
        for upload in self.uploads.iter().filter(|upload| upload.is_ground == ground) {
            pass.set_vertex_buffer(0, upload.vertices.slice(..));
            pass.set_vertex_buffer(1, upload.instances.slice(..));
            pass.set_index_buffer(upload.triangles.slice(..), wgpu::IndexFormat::Uint32);
            pass.draw_indexed(
                0..upload.mesh.triangles.len() as u32 * 3,
                0,
                0..upload.instance_count,
            );
        }
    }

    pub fn shadow_pass<'a>(&self, encoder: &'a mut wgpu::CommandEncoder) -> wgpu::RenderPass<'a> {
        encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            depth_stencil_attachment: Some(wgpu::RenderPassDepthStencilAttachment {
                view: &self.shadow_map,
                depth_ops: Some(wgpu::Operations {
                    load: wgpu::LoadOp::Clear(1.0),
                    store: wgpu::StoreOp::Store,
                }),
                stencil_ops: None,
            }),
            ..Default::default()
        })
    }
}

fn shadow_map(
    device: &wgpu::Device,
    pipelines: &Pipelines,
    side: u32,
) -> (wgpu::TextureView, wgpu::BindGroup) {
    let view =
        texture(device, Size::new(side, side), DEPTH, 1, wgpu::TextureUsages::TEXTURE_BINDING);
    let sampler = device.create_sampler(&wgpu::SamplerDescriptor {
        mag_filter: wgpu::FilterMode::Linear,
        min_filter: wgpu::FilterMode::Linear,
        compare: Some(wgpu::CompareFunction::LessEqual),
        ..Default::default()
    });
    let group = device.create_bind_group(&wgpu::BindGroupDescriptor {
        label: None,
        layout: &pipelines.shadow_layout,
        entries: &[
            wgpu::BindGroupEntry {
                binding: 0,
                resource: wgpu::BindingResource::TextureView(&view),
            },
            wgpu::BindGroupEntry { binding: 1, resource: wgpu::BindingResource::Sampler(&sampler) },
        ],
    });
    (view, group)
}
