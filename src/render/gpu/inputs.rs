//! The bind groups that the shaders read.

use bytemuck::Zeroable;
use glam::Vec4;
use wgpu::{BindingResource, BufferUsages, TextureFormat, TextureUsages, TextureView};

use super::buffers::buffer;
use super::pipelines::{COLOUR_FORMAT, Device, Pipelines, create_bind_group};
use super::target::texture;
use super::trace::GLOBALS;
use crate::render::Size;
use crate::render::frame::FrameData;
use crate::render::lamps::LampCluster;
use crate::render::projection::Projection;

pub(super) fn projection_group(
    device: Device,
    pipelines: &Pipelines,
    projection: &Projection,
) -> wgpu::BindGroup {
    let uniform = buffer(device, bytemuck::bytes_of(projection), 0, BufferUsages::UNIFORM);
    create_bind_group(device.0, &pipelines.projection_layout, vec![uniform.as_entire_binding()])
}

fn upload_texture(
    (device, queue): Device,
    size: Size,
    format: TextureFormat,
    bytes: &[u8],
) -> TextureView {
    let view =
        texture(device, size, format, 1, TextureUsages::TEXTURE_BINDING | TextureUsages::COPY_DST);
    let bytes_per_row = Some(bytes.len() as u32 / size.height);
    let layout = wgpu::TexelCopyBufferLayout { offset: 0, bytes_per_row, rows_per_image: None };
    queue.write_texture(view.texture().as_image_copy(), bytes, layout, view.texture().size());
    view
}

pub(super) fn inputs_group<'a>(
    device: Device,
    pipelines: &Pipelines,
    frame: &FrameData,
    shadow_maps: impl Iterator<Item = &'a TextureView>,
) -> wgpu::BindGroup {
    let globals =
        buffer(device, bytemuck::bytes_of(&frame.globals), GLOBALS * 16, BufferUsages::UNIFORM);
    let no_lamps = [LampCluster::zeroed()];
    let clusters = if frame.lamps.is_empty() { &no_lamps } else { frame.lamps };
    let size =
        Size::new((size_of::<LampCluster>() / size_of::<Vec4>()) as u32, clusters.len() as u32);
    let lamps =
        upload_texture(device, size, TextureFormat::Rgba32Float, bytemuck::cast_slice(clusters));
    let samplers = [Some(wgpu::CompareFunction::GreaterEqual), None].map(|compare| {
        let mag_filter = wgpu::FilterMode::Linear;
        let min_filter = wgpu::FilterMode::Linear;
        device.0.create_sampler(&wgpu::SamplerDescriptor {
            mag_filter,
            min_filter,
            compare,
            ..Default::default()
        })
    });
    let map = frame.occlusion;
    let images = [
        upload_texture(
            device,
            Size::new(map.size.x, map.size.y),
            TextureFormat::R8Unorm,
            &map.texels,
        ),
        match frame.reflection {
            Some(picture) => upload_texture(
                device,
                Size::new(picture.width(), picture.height()),
                COLOUR_FORMAT,
                picture,
            ),
            None => upload_texture(device, Size::new(1, 1), COLOUR_FORMAT, &[0; 4]),
        },
    ];
    let mut resources = vec![globals.as_entire_binding(), BindingResource::TextureView(&lamps)];
    resources.extend(samplers.iter().map(BindingResource::Sampler));
    resources.extend(images.iter().map(BindingResource::TextureView));
    shadow_maps.for_each(|map| resources.push(BindingResource::TextureView(map)));
    create_bind_group(device.0, &pipelines.inputs_layout, resources)
}
