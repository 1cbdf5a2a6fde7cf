//! The shaders, and how they are fed.

use wgpu::{BindingType, CompareFunction, RenderPipeline, TextureFormat, VertexStepMode};

use crate::mesh::{Instance, Vertex};

pub(super) const COLOUR: TextureFormat = TextureFormat::Rgba8Unorm;
pub(super) const DEPTH: TextureFormat = TextureFormat::Depth32Float;
pub(super) const SAMPLES: u32 = 4;

const SHADERS: &str = concat!(
    include_str!("../../../shaders/light.wgsl"),
    include_str!("../../../shaders/backdrop.wgsl"),
    include_str!("../../../shaders/solid.wgsl"),
);

const MESH_BUFFERS: [Option<wgpu::VertexBufferLayout>; 2] = [
    Some(wgpu::VertexBufferLayout {
        array_stride: size_of::<Vertex>() as u64,
        step_mode: VertexStepMode::Vertex,
        attributes: &wgpu::vertex_attr_array![0 => Float32x3, 1 => Float32x3, 2 => Float32x2, 3 => Unorm8x4],
    }),
    Some(wgpu::VertexBufferLayout {
        array_stride: size_of::<Instance>() as u64,
        step_mode: VertexStepMode::Instance,
        attributes: &wgpu::vertex_attr_array![4 => Float32x4, 5 => Float32x4, 6 => Float32x4],
    }),
];

pub(super) struct Pipelines {
    pub globals_layout: wgpu::BindGroupLayout,
    pub shadow_layout: wgpu::BindGroupLayout,
    pub shadow: RenderPipeline,
    pub backdrop: RenderPipeline,
    pub solid: RenderPipeline,
    pub ground: RenderPipeline,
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
struct Pass<'a> {
    groups: &'a [Option<&'a wgpu::BindGroupLayout>],
    buffers: &'a [Option<wgpu::VertexBufferLayout<'a>>],
    vertex: &'a str,
    fragment: Option<&'a str>,
    depth_test: CompareFunction,
}

impl Pass<'_> {
    fn build(self, device: &wgpu::Device, module: &wgpu::ShaderModule) -> RenderPipeline {
        let layout = device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
            bind_group_layouts: self.groups,
            ..Default::default()
        });
        let targets = [Some(COLOUR.into())];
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
                format: DEPTH,
                depth_write_enabled: Some(self.depth_test != CompareFunction::Always),
                depth_compare: Some(self.depth_test),
                stencil: Default::default(),
                bias: Default::default(),
            }),
            multisample: wgpu::MultisampleState {
                count: if self.fragment.is_some() { SAMPLES } else { 1 },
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
            source: wgpu::ShaderSource::Wgsl(SHADERS.into()),
        });
        let uniform = BindingType::Buffer {
            ty: wgpu::BufferBindingType::Uniform,
            has_dynamic_offset: false,
            min_binding_size: None,
        };
        let depth_texture = BindingType::Texture {
            sample_type: wgpu::TextureSampleType::Depth,
            view_dimension: wgpu::TextureViewDimension::D2,
            multisampled: false,
        };
        let comparing = BindingType::Sampler(wgpu::SamplerBindingType::Comparison);
        let globals_layout = group_layout(device, &[uniform]);
        let shadow_layout = group_layout(device, &[depth_texture, comparing]);
        let groups = &[Some(&globals_layout), Some(&shadow_layout)];
        let solid = Pass {
            groups,
            buffers: &MESH_BUFFERS,
            vertex: "solid_vertex",
            fragment: Some("solid_fragment"),
            depth_test: CompareFunction::Greater,
        };
        let shadow = Pass {
            groups: &groups[..1],
            vertex: "shadow_vertex",
            fragment: None,
            depth_test: CompareFunction::Less,
            ..solid
        };
        let backdrop = Pass {
            groups,
            buffers: &[],
            vertex: "backdrop_vertex",
            fragment: Some("backdrop_fragment"),
            depth_test: CompareFunction::Always,
        };
        let ground = Pass { fragment: Some("ground_fragment"), ..solid };
        let [shadow, backdrop, solid, ground] =
            [shadow, backdrop, solid, ground].map(|pass| pass.build(device, &module));
        Self { globals_layout, shadow_layout, shadow, backdrop, solid, ground }
    }
}
