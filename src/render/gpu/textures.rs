//! The textures of models, cached on the device.

use std::collections::HashMap;
use std::sync::Arc;

use wgpu::{AddressMode, BindingResource, FilterMode, TextureUsages};

use super::pipelines::{COLOUR_FORMAT, Device, create_bind_group};
use crate::assets::{Texture, Wrap};

/// Each texture with its bind group, keyed by its address.
pub(super) struct TextureGroups {
    layout: wgpu::BindGroupLayout,
    uploaded: HashMap<usize, (Arc<Texture>, wgpu::BindGroup)>,
}

fn upload((device, queue): Device, texture: &Texture) -> wgpu::TextureView {
    let extent =
        |(width, height): (u32, u32)| wgpu::Extent3d { width, height, depth_or_array_layers: 1 };
    let uploaded = device.create_texture(&wgpu::TextureDescriptor {
        label: None,
        size: extent(texture.picture.dimensions()),
        mip_level_count: texture.mipmaps().len() as u32,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format: COLOUR_FORMAT,
        usage: TextureUsages::TEXTURE_BINDING | TextureUsages::COPY_DST,
        view_formats: &[],
        texture_binding_view_dimension: None,
    });
    for (mip_level, picture) in (0..).zip(texture.mipmaps()) {
        let layout = wgpu::TexelCopyBufferLayout {
            offset: 0,
            bytes_per_row: Some(4 * picture.width()),
            rows_per_image: None,
        };
        queue.write_texture(
            wgpu::TexelCopyTextureInfo { mip_level, ..uploaded.as_image_copy() },
            picture,
            layout,
            extent(picture.dimensions()),
        );
    }
    uploaded.create_view(&Default::default())
}

fn sampler(device: &wgpu::Device, texture: &Texture) -> wgpu::Sampler {
    let [address_mode_u, address_mode_v] = texture.style.wrap.map(|wrap| match wrap {
        Wrap::Repeat => AddressMode::Repeat,
        Wrap::Mirror => AddressMode::MirrorRepeat,
        Wrap::Clamp => AddressMode::ClampToEdge,
    });
    device.create_sampler(&wgpu::SamplerDescriptor {
        address_mode_u,
        address_mode_v,
        mag_filter: if texture.style.is_sharp { FilterMode::Nearest } else { FilterMode::Linear },
        min_filter: FilterMode::Linear,
        mipmap_filter: wgpu::MipmapFilterMode::Linear,
        ..Default::default()
    })
}

impl TextureGroups {
    pub fn new(layout: wgpu::BindGroupLayout) -> Self {
        Self { layout, uploaded: HashMap::new() }
    }

    /// Drops the textures that only this cache still refers to.
    pub fn evict(&mut self) {
        self.uploaded.retain(|_, (texture, _)| Arc::strong_count(texture) > 1);
    }

    /// The bind group of a texture, which is uploaded when it is first needed.
    pub fn group(&mut self, device: Device, texture: &Arc<Texture>) -> &wgpu::BindGroup {
        let make = || {
            let (view, sampler) = (upload(device, texture), sampler(device.0, texture));
            (
                texture.clone(),
                create_bind_group(
                    device.0,
                    &self.layout,
                    vec![BindingResource::TextureView(&view), BindingResource::Sampler(&sampler)],
                ),
            )
        };
        &self.uploaded.entry(Arc::as_ptr(texture).addr()).or_insert_with(make).1
    }
}
