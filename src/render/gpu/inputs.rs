//! The bind groups that the shaders read.

use wgpu::{BindingResource, BufferUsages, TextureFormat, TextureUsages, TextureView};

use super::buffers::buffer;
use super::pipelines::{COLOUR_FORMAT, Device, Pipelines, create_bind_group};
use super::target::texture;
use super::trace::GLOBALS;
use crate::render::Size;
use crate::render::frame::{FrameData, MAX_LAMPS, PointLight};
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
    let uniform = |bytes: &[u8], size: usize| buffer(device, bytes, size, BufferUsages::UNIFORM);
    let buffers = [
        uniform(bytemuck::bytes_of(&frame.globals), GLOBALS * 16),
        uniform(bytemuck::cast_slice(frame.nearest_lamps), MAX_LAMPS * size_of::<PointLight>()),
    ];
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
    let mut resources = Vec::from_iter(buffers.iter().map(wgpu::Buffer::as_entire_binding));
    resources.extend(samplers.iter().map(BindingResource::Sampler));
    resources.extend(images.iter().map(BindingResource::TextureView));
    shadow_maps.for_each(|map| resources.push(BindingResource::TextureView(map)));
    create_bind_group(device.0, &pipelines.inputs_layout, resources)
}
