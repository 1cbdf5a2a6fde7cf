//! The render pipelines, with their bind group and vertex buffer layouts.

use wgpu::{
    BindingResource, BindingType, CompareFunction, RenderPipeline, TextureFormat, VertexStepMode,
};

use super::trace;
use crate::mesh::{Instance, Layer, Vertex};
use crate::render::shadows::SHADOW_MAP_COUNT;

pub(super) const COLOUR_FORMAT: TextureFormat = TextureFormat::Rgba8Unorm;
pub(super) const DEPTH_FORMAT: TextureFormat = TextureFormat::Depth32Float;
pub(super) const SAMPLE_COUNT: u32 = 4;

const MESH_BUFFERS: [Option<wgpu::VertexBufferLayout>; 2] = [
    Some(wgpu::VertexBufferLayout {
        array_stride: size_of::<Vertex>() as u64,
        step_mode: VertexStepMode::Vertex,
        attributes: &wgpu::vertex_attr_array![0 => Float32x3, 1 => Float32x3, 2 => Float32x2, 3 => Unorm8x4, 4 => Unorm8x4],
    }),
    Some(wgpu::VertexBufferLayout {
        array_stride: size_of::<Instance>() as u64,
        step_mode: VertexStepMode::Instance,
        attributes: &wgpu::vertex_attr_array![5 => Float32x4, 6 => Float32x4, 7 => Float32x4, 8 => Float32x4],
    }),
];

const UV_BUFFER: wgpu::VertexBufferLayout = wgpu::VertexBufferLayout {
    array_stride: size_of::<glam::Vec2>() as u64,
    step_mode: VertexStepMode::Vertex,
    attributes: &wgpu::vertex_attr_array![9 => Float32x2],
};

pub(super) struct Pipelines {
    pub projection_layout: wgpu::BindGroupLayout,
    pub inputs_layout: wgpu::BindGroupLayout,
    pub texture_layout: wgpu::BindGroupLayout,
    pub shadow: RenderPipeline,
    pub textured: [RenderPipeline; trace::TEXTURED_LAYERS.len()],
    pub backdrop: RenderPipeline,
    pub layers: [RenderPipeline; Layer::ALL.len()],
}

pub(super) type Device<'a> = (&'a wgpu::Device, &'a wgpu::Queue);

pub(super) fn create_bind_group(
    device: &wgpu::Device,
    layout: &wgpu::BindGroupLayout,
    resources: Vec<BindingResource>,
) -> wgpu::BindGroup {
    let entry = |(binding, resource)| wgpu::BindGroupEntry { binding, resource };
    let entries: &Vec<_> = &(0..).zip(resources).map(entry).collect();
    device.create_bind_group(&wgpu::BindGroupDescriptor { label: None, layout, entries })
}

fn group_layout(device: &wgpu::Device, types: &[BindingType]) -> wgpu::BindGroupLayout {
    let entry = |(binding, ty): (u32, &BindingType)| wgpu::BindGroupLayoutEntry {
        binding,
        visibility: wgpu::ShaderStages::VERTEX_FRAGMENT,
        ty: *ty,
        count: None,
    };
    let entries: Vec<_> = (0..).zip(types).map(entry).collect();
    device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor {
        label: None,
        entries: &entries,
    })
}

/// What sets one pipeline apart from the others.
struct PipelineSpec<'a> {
    groups: &'a [Option<&'a wgpu::BindGroupLayout>],
    buffers: &'a [Option<wgpu::VertexBufferLayout<'a>>],
    vertex: &'a str,
    fragment: Option<&'a str>,
    depth_test: CompareFunction,
}

impl PipelineSpec<'_> {
    fn build(self, device: &wgpu::Device, module: &wgpu::ShaderModule) -> RenderPipeline {
        let layout = device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
            bind_group_layouts: self.groups,
            ..Default::default()
        });
        let targets = [Some(COLOUR_FORMAT.into())];
        device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: Some(self.vertex),
            layout: Some(&layout),
            vertex: wgpu::VertexState {
                module,
                entry_point: Some(self.vertex),
                compilation_options: Default::default(),
                buffers: self.buffers,
            },
            primitive: wgpu::PrimitiveState {
                cull_mode: Some(wgpu::Face::Back),
                ..Default::default()
            },
            depth_stencil: Some(wgpu::DepthStencilState {
                format: DEPTH_FORMAT,
                depth_write_enabled: Some(self.depth_test != CompareFunction::Always),
                depth_compare: Some(self.depth_test),
                stencil: Default::default(),
                bias: Default::default(),
            }),
            multisample: wgpu::MultisampleState {
                count: if self.fragment.is_some() { SAMPLE_COUNT } else { 1 },
                ..Default::default()
            },
            fragment: self.fragment.map(|entry| wgpu::FragmentState {
                module,
                entry_point: Some(entry),
                compilation_options: Default::default(),
                targets: &targets,
            }),
            multiview_mask: None,
            cache: None,
        })
    }
}

impl Pipelines {
    pub fn new(device: &wgpu::Device) -> Self {
        let module = device.create_shader_module(wgpu::ShaderModuleDescriptor {
            label: None,
            source: wgpu::ShaderSource::Wgsl(trace::source().into()),
        });
        let uniform = BindingType::Buffer {
            ty: wgpu::BufferBindingType::Uniform,
            has_dynamic_offset: false,
            min_binding_size: None,
        };
        let texture = |sample_type: wgpu::TextureSampleType| BindingType::Texture {
            sample_type,
            view_dimension: wgpu::TextureViewDimension::D2,
            multisampled: false,
        };
        let samplers = [wgpu::SamplerBindingType::Comparison, wgpu::SamplerBindingType::Filtering];
        let inputs = [
            &[uniform, texture(wgpu::TextureSampleType::Float { filterable: false })][..],
            &samplers.map(BindingType::Sampler),
            &[texture(wgpu::TextureSampleType::Float { filterable: true }); 2],
            &[texture(wgpu::TextureSampleType::Depth); SHADOW_MAP_COUNT],
        ];
        let projection_layout = group_layout(device, &[uniform]);
        let inputs_layout = group_layout(device, &inputs.concat());
        let groups = &[Some(&projection_layout), Some(&inputs_layout)];
        let shadow = PipelineSpec {
            groups: &groups[..1],
            buffers: &MESH_BUFFERS,
            vertex: "mesh_vertex",
            fragment: None,
            depth_test: CompareFunction::Greater,
        };
        let backdrop = PipelineSpec {
            groups,
            buffers: &[],
            vertex: "backdrop_vertex",
            fragment: Some("backdrop_fragment"),
            depth_test: CompareFunction::Always,
        };
        let layers = Layer::ALL.map(|layer| {
            PipelineSpec { groups, fragment: Some(&trace::entry_point(layer)), ..shadow }
                .build(device, &module)
        });
        let texture_layout = group_layout(
            device,
            &[
                texture(wgpu::TextureSampleType::Float { filterable: true }),
                BindingType::Sampler(samplers[1]),
            ],
        );
        let textured = trace::TEXTURED_LAYERS.map(|layer| {
            PipelineSpec {
                groups: &[groups[0], groups[1], Some(&texture_layout)],
                buffers: &[MESH_BUFFERS[0].clone(), MESH_BUFFERS[1].clone(), Some(UV_BUFFER)],
                vertex: "textured_vertex",
                fragment: Some(&format!("textured_{}", trace::entry_point(layer))),
                ..shadow
            }
            .build(device, &module)
        });
        let [shadow, backdrop] = [shadow, backdrop].map(|pass| pass.build(device, &module));
        Self {
            projection_layout,
            inputs_layout,
            texture_layout,
            shadow,
            textured,
            backdrop,
            layers,
        }
    }
}
