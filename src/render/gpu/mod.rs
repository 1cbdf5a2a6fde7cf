//! The wgpu back end, with no window: on a GPU, or on Mesa's software drivers.

mod buffers;
mod device;
mod inputs;
mod pipelines;
mod self_test;
mod target;
mod textures;
mod trace;

pub use self_test::draws_correctly;

use std::sync::{Arc, OnceLock};

use super::RenderError;
use super::accumulation::PassJitter;
use super::camera::Camera;
use super::frame::{self, FrameData};
use super::picture::{Picture, Size};
use super::projection::{Projection, ViewWindow};
use super::shadows::{SHADOW_MAP_COUNT, ShadowPass};
use crate::files::catch_panic;
use crate::mesh::{Layer, Scene};
use buffers::{MeshBuffers, Triangles};
use inputs::{inputs_group, projection_group};
use pipelines::{DEPTH_FORMAT, Pipelines};
use target::{RenderTarget, begin_depth_pass, texture};
use textures::TextureGroups;

/// A larger picture is drawn in bands, as each pixel takes 40 bytes while it is being drawn.
const MAX_BAND_PIXELS: u32 = 1920 * 1088;

const DEVICE_LOST: &str = "it was lost";
const DRIVER_BROKEN: &str = "its driver is broken";

/// A wgpu device, or the error that it failed with. wgpu reports most failures through callbacks,
/// but panics when a lost device is polled or dropped, so panics are caught round every use.
pub struct GpuBackend {
    adapter: wgpu::AdapterInfo,
    context: Result<Context, RenderError>,
}

struct Context {
    device: wgpu::Device,
    queue: wgpu::Queue,
    pipelines: Pipelines,
    /// The first error that the device reported. Without a handler, wgpu would panic.
    failure: Arc<OnceLock<String>>,
    buffers: MeshBuffers,
    textures: TextureGroups,
    /// Each shadow map, with the pass that it was last drawn from.
    shadow_maps: [(wgpu::TextureView, Option<ShadowPass>); SHADOW_MAP_COUNT],
    /// The two most recently used render targets: the picture's and the reflection's.
    targets: Vec<RenderTarget>,
}

impl GpuBackend {
    /// Opens a hardware GPU, or else a software driver.
    pub fn open() -> Result<Self, RenderError> {
        Self::open_first_working(|_| true)
    }

    pub fn open_hardware() -> Option<Self> {
        device::may_have_hardware().then_some(())?;
        Self::open_first_working(device::is_hardware).ok()
    }

    fn open_first_working(
        is_acceptable: fn(&wgpu::AdapterInfo) -> bool,
    ) -> Result<Self, RenderError> {
        let mut failure = RenderError::NoAdapter;
        // GL is loaded only if it is needed, as loading a driver takes most of the time here.
        for backends in [wgpu::Backends::PRIMARY, wgpu::Backends::GL] {
            let opened = catch_panic(|| Self::from_device(device::open(backends, is_acceptable)?));
            match opened.unwrap_or_else(|| Err(RenderError::Device(DRIVER_BROKEN.to_owned()))) {
                Ok(gpu) => return Ok(gpu),
                Err(RenderError::NoAdapter) => {}
                Err(error) => failure = error,
            }
        }
        Err(failure)
    }

    fn from_device((adapter, device, queue): device::OpenDevice) -> Result<Self, RenderError> {
        let mut gpu = Self { adapter, context: Ok(Context::new(device, queue)?) };
        match draws_correctly(|scene, camera, size| {
            gpu.draw(scene, camera, size, &PassJitter::default())
        })? {
            true => Ok(gpu),
            false => Err(RenderError::Device(format!(
                "{} draws a test picture wrongly",
                gpu.adapter.name
            ))),
        }
    }

    pub fn describe(&self) -> String {
        let kind = if device::is_hardware(&self.adapter) { "hardware" } else { "software" };
        format!("wgpu on {:?}, {kind}: {}", self.adapter.backend, self.adapter.name)
    }

    #[cfg(feature = "unstable-internals")]
    pub fn destroy(&self) {
        self.context.iter().for_each(|context| context.device.destroy());
    }

    pub fn draw(
        &mut self,
        scene: &Scene,
        camera: &Camera,
        size: Size,
        jitter: &PassJitter,
    ) -> Result<Picture, RenderError> {
        let context = self.context.as_mut().map_err(|error| error.clone())?;
        let draw = || frame::draw((scene, camera, size), jitter, |frame| context.draw(frame));
        let result = catch_panic(draw).unwrap_or_else(|| Err(device_lost_error()));
        if let Err(error @ RenderError::Device(_)) = &result {
            self.close(error.clone());
        }
        result
    }

    fn close(&mut self, error: RenderError) {
        let context = std::mem::replace(&mut self.context, Err(error));
        catch_panic(|| drop(context));
    }
}

impl Drop for GpuBackend {
    fn drop(&mut self) {
        self.close(device_lost_error());
    }
}

fn device_lost_error() -> RenderError {
    RenderError::Device(DEVICE_LOST.to_owned())
}

impl Context {
    fn new(device: wgpu::Device, queue: wgpu::Queue) -> Result<Self, RenderError> {
        let failure = Arc::new(OnceLock::new());
        let report = failure.clone();
        device.on_uncaptured_error(Arc::new(move |error: wgpu::Error| {
            // wgpu spreads its message over several lines.
            report.get_or_init(|| Vec::from_iter(error.to_string().split_whitespace()).join(" "));
        }));
        let report = failure.clone();
        device.set_device_lost_callback(move |_, _| {
            report.get_or_init(|| DEVICE_LOST.to_owned());
        });
        let pipelines = Pipelines::new(&device);
        let shadow_maps = std::array::from_fn(|_| (shadow_map(&device, 1), None));
        let (buffers, targets) = Default::default();
        let textures = TextureGroups::new(pipelines.texture_layout.clone());
        let context =
            Self { device, queue, pipelines, failure, buffers, textures, shadow_maps, targets };
        context.check_failure().map(|()| context)
    }

    fn check_failure(&self) -> Result<(), RenderError> {
        self.failure.get().map_or(Ok(()), |error| Err(RenderError::Device(error.clone())))
    }

    fn draw(&mut self, frame: &FrameData) -> Result<Picture, RenderError> {
        let size = frame.size;
        self.device.poll(wgpu::PollType::Poll).ok();
        self.check_failure()?;
        let limit = self.device.limits().max_texture_dimension_2d;
        if size.width.max(size.height) > limit {
            return Err(RenderError::TooLarge { size, limit });
        }
        self.buffers.evict();
        self.textures.evict();
        for (index, shadow_pass) in frame.shadows.iter().enumerate() {
            shadow_pass.iter().for_each(|shadow_pass| self.draw_shadow_map(index, shadow_pass));
        }
        let maps = self.shadow_maps.iter().map(|(view, _)| view);
        let inputs = inputs_group((&self.device, &self.queue), &self.pipelines, frame, maps);
        let bands = (size.width * size.height).div_ceil(MAX_BAND_PIXELS);
        let band = Size::new(size.width, size.height.div_ceil(bands));
        let cached = self.targets.extract_if(.., |target| target.size == band).next();
        let target = cached.unwrap_or_else(|| RenderTarget::new(&self.device, band));

        let mut pixels = Vec::with_capacity(size.width as usize * size.height as usize * 4);
        for top in (0..size.height).step_by(band.height as usize) {
            let half = band.height as f32 / size.height as f32;
            let middle = 1.0 - 2.0 * top as f32 / size.height as f32 - half;
            let window = ViewWindow {
                centre: glam::Vec2::Y * middle,
                half_size: glam::Vec2::new(1.0, half),
            };
            let to_clip = window.matrix() * frame.projection.to_clip;
            self.paint(
                frame,
                &Projection { to_clip, first_row: top as f32, ..frame.projection },
                &inputs,
                &target,
            );
            self.check_failure()?;
            target.read(&self.device, band.height.min(size.height - top), &mut pixels)?;
        }
        self.targets.truncate(1);
        self.targets.insert(0, target);
        let mut picture =
            Picture::from_raw(size.width, size.height, pixels).expect("every row was read");
        if !frame.has_backdrop {
            super::picture::unpremultiply(&mut picture);
        }
        Ok(picture)
    }

    fn draw_shadow_map(&mut self, index: usize, shadow_pass: &ShadowPass) {
        let device = (&self.device, &self.queue);
        let (view, cached_pass) = &mut self.shadow_maps[index];
        if cached_pass
            .replace(shadow_pass.clone())
            .is_some_and(|old| old.draws_same_map(shadow_pass))
        {
            return;
        }
        let side = shadow_pass.side.min(self.device.limits().max_texture_dimension_2d);
        if view.texture().width() != side {
            *view = shadow_map(&self.device, side);
        }
        let mut encoder = self.device.create_command_encoder(&Default::default());
        let mut pass = begin_depth_pass(&mut encoder, view);
        pass.set_pipeline(&self.pipelines.shadow);
        pass.set_bind_group(
            0,
            &projection_group(device, &self.pipelines, &shadow_pass.projection),
            &[],
        );
        self.buffers.draw(
            device,
            &mut pass,
            &shadow_pass.projection,
            shadow_pass.static_casters.iter().chain(&shadow_pass.moving_casters),
            Triangles::All,
        );
        drop(pass);
        self.queue.submit([encoder.finish()]);
    }

    fn paint(
        &mut self,
        frame: &FrameData,
        projection: &Projection,
        inputs: &wgpu::BindGroup,
        target: &RenderTarget,
    ) {
        let device = (&self.device, &self.queue);
        let mut encoder = self.device.create_command_encoder(&Default::default());
        let mut pass = target.begin_pass(&mut encoder);
        pass.set_bind_group(0, &projection_group(device, &self.pipelines, projection), &[]);
        pass.set_bind_group(1, inputs, &[]);
        if frame.has_backdrop {
            pass.set_pipeline(&self.pipelines.backdrop);
            pass.draw(0..3, 0..1);
        }
        for (layer, pipeline) in Layer::ALL.into_iter().zip(&self.pipelines.layers) {
            pass.set_pipeline(pipeline);
            self.buffers.draw(
                device,
                &mut pass,
                projection,
                frame.batches.iter().filter(|batch| batch.layer == layer),
                Triangles::Untextured,
            );
        }
        for (layer, pipeline) in trace::TEXTURED_LAYERS.into_iter().zip(&self.pipelines.textured) {
            let textured = frame
                .batches
                .iter()
                .filter(|batch| batch.layer == layer && !batch.mesh.textured.is_empty());
            pass.set_pipeline(pipeline);
            self.buffers.draw(
                device,
                &mut pass,
                projection,
                textured,
                Triangles::Textured(&mut self.textures),
            );
        }
        drop(pass);
        target.copy_to_readback(&mut encoder);
        self.queue.submit([encoder.finish()]);
    }
}

fn shadow_map(device: &wgpu::Device, side: u32) -> wgpu::TextureView {
    texture(device, Size::new(side, side), DEPTH_FORMAT, 1, wgpu::TextureUsages::TEXTURE_BINDING)
}
