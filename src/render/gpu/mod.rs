//! The wgpu back end, with no window: on a GPU, or on Mesa's software drivers.

mod contain;
mod device;
mod pipelines;
mod stage;
mod target;

use std::sync::{Arc, OnceLock};

use self::contain::contain;
pub use self::contain::is_panic_contained;
use self::pipelines::Pipelines;
use self::stage::Stage;
use self::target::Target;
use super::globals::{Globals, shadow_side};
use super::{Camera, Picture, RenderError, Size};
use crate::mesh::Scene;

/// A larger picture is drawn in bands, as each pixel takes 40 bytes while it is being drawn.
const MAX_PIXELS_AT_ONCE: u32 = 1920 * 1088;

const LOST: &str = "it was lost";

/// A device, until it fails.
pub struct Gpu {
    adapter: wgpu::AdapterInfo,
    context: Result<Context, RenderError>,
}

struct Context {
    device: wgpu::Device,
    queue: wgpu::Queue,
    pipelines: Pipelines,
    globals: wgpu::Buffer,
    globals_group: wgpu::BindGroup,
    /// The first error that the device reported. Without a handler, wgpu would panic.
    failure: Arc<OnceLock<String>>,
    stage: Option<Stage>,
    target: Option<Target>,
}

impl Gpu {
    /// On a GPU, or else on a software driver.
    pub fn open() -> Result<Self, RenderError> {
        Self::on(device::open(|_| true)?)
    }

    pub fn open_hardware() -> Option<Self> {
        device::may_have_hardware().then_some(())?;
        device::open(device::is_hardware).and_then(Self::on).ok()
    }

    fn on((adapter, device, queue): device::Opened) -> Result<Self, RenderError> {
        let context = contain(|| Context::new(device, queue)).unwrap_or_else(|| Err(lost()))?;
        Ok(Self { adapter, context: Ok(context) })
    }

    pub fn describe(&self) -> String {
        let kind = if device::is_hardware(&self.adapter) { "hardware" } else { "software" };
        format!("wgpu on {:?}, {kind}: {}", self.adapter.backend, self.adapter.name)
    }

    #[cfg(feature = "unstable-internals")]
    pub fn destroy(&self) {
        self.context.iter().for_each(|context| context.device.destroy());
    }

    /// Drawing the same `Arc` again keeps its buffers and its shadow map.
    pub fn draw(
        &mut self,
        scene: &Arc<Scene>,
        camera: &Camera,
        size: Size,
    ) -> Result<Picture, RenderError> {
        let context = self.context.as_mut().map_err(|error| error.clone())?;
        let drawn = contain(|| context.draw(scene, camera, size)).unwrap_or_else(|| Err(lost()));
        if let Err(error @ RenderError::Device(_)) = &drawn {
            self.close(error.clone());
        }
        drawn
    }

    fn close(&mut self, why: RenderError) {
        let context = std::mem::replace(&mut self.context, Err(why));
        contain(|| drop(context));
    }
}

impl Drop for Gpu {
    fn drop(&mut self) {
        self.close(lost());
    }
}

fn lost() -> RenderError {
    RenderError::Device(LOST.to_owned())
}

impl Context {
    fn new(device: wgpu::Device, queue: wgpu::Queue) -> Result<Self, RenderError> {
        let failure = Arc::new(OnceLock::new());
        let report = failure.clone();
        device.on_uncaptured_error(Arc::new(move |error: wgpu::Error| {
            report.get_or_init(|| error.to_string());
        }));
        let report = failure.clone();
        device.set_device_lost_callback(move |_, _| {
            report.get_or_init(|| LOST.to_owned());
        });
        let pipelines = Pipelines::new(&device);
        let globals = device.create_buffer(&wgpu::BufferDescriptor {
            label: None,
            size: size_of::<Globals>() as u64,
            usage: wgpu::BufferUsages::UNIFORM | wgpu::BufferUsages::COPY_DST,
            mapped_at_creation: false,
        });
        let globals_group = device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: None,
            layout: &pipelines.globals_layout,
            entries: &[wgpu::BindGroupEntry { binding: 0, resource: globals.as_entire_binding() }],
        });
        let (stage, target) = (None, None);
        let context =
            Self { device, queue, pipelines, globals, globals_group, failure, stage, target };
        context.health().map(|()| context)
    }

    fn health(&self) -> Result<(), RenderError> {
        self.failure.get().map_or(Ok(()), |error| Err(RenderError::Device(error.clone())))
    }

    fn draw(
        &mut self,
        scene: &Arc<Scene>,
        camera: &Camera,
        size: Size,
    ) -> Result<Picture, RenderError> {
        self.device.poll(wgpu::PollType::Poll).ok();
        self.health()?;
        let limit = self.device.limits().max_texture_dimension_2d;
        if size.width.max(size.height) > limit {
            return Err(RenderError::TooLarge { size, limit });
        }
        let shadow_side = shadow_side(scene, size).min(limit);
        let globals = Globals::new(scene, camera, size, shadow_side);
        let mut stage = match self.stage.take() {
            Some(stage) if stage.holds(scene, shadow_side) => stage,
            old => {
                Stage::new((&self.device, &self.queue), &self.pipelines, scene, shadow_side, old)
            }
        };
        if std::mem::replace(&mut stage.sun_projection, globals.sun_projection)
            != globals.sun_projection
        {
            self.submit(&globals, |encoder| self.cast_shadows(encoder, &stage));
        }
        let bands = (size.width * size.height).div_ceil(MAX_PIXELS_AT_ONCE);
        let band = Size::new(size.width, size.height.div_ceil(bands));
        let target = self.target.take().filter(|target| target.size == band);
        let target = target.unwrap_or_else(|| Target::new(&self.device, band));

        let mut pixels = Vec::with_capacity(size.width as usize * size.height as usize * 4);
        for top in (0..size.height).step_by(band.height as usize) {
            let cropped = globals.cropped(size, top, band.height);
            self.submit(&cropped, |encoder| self.paint(encoder, &stage, &target));
            self.health()?;
            target.read(&self.device, band.height.min(size.height - top), &mut pixels)?;
        }
        (self.stage, self.target) = (Some(stage), Some(target));
        let mut picture =
            Picture::from_raw(size.width, size.height, pixels).expect("every row was read");
        if scene.is_transparent {
            super::picture::unblend(&mut picture);
        }
        Ok(picture)
    }

    fn submit(&self, globals: &Globals, record: impl FnOnce(&mut wgpu::CommandEncoder)) {
        self.queue.write_buffer(&self.globals, 0, bytemuck::bytes_of(globals));
        let mut encoder = self.device.create_command_encoder(&Default::default());
        record(&mut encoder);
        self.queue.submit([encoder.finish()]);
    }

    fn cast_shadows(&self, encoder: &mut wgpu::CommandEncoder, stage: &Stage) {
        let mut pass = stage.shadow_pass(encoder);
        pass.set_pipeline(&self.pipelines.shadow);
        pass.set_bind_group(0, &self.globals_group, &[]);
        stage.draw(&mut pass, false);
    }

    fn paint(&self, encoder: &mut wgpu::CommandEncoder, stage: &Stage, target: &Target) {
        let mut pass = target.pass(encoder);
        pass.set_bind_group(0, &self.globals_group, &[]);
        pass.set_bind_group(1, &stage.shadow_group, &[]);
        if !stage.scene.is_transparent {
            pass.set_pipeline(&self.pipelines.backdrop);
            pass.draw(0..3, 0..1);
        }
        pass.set_pipeline(&self.pipelines.solid);
        stage.draw(&mut pass, false);
        pass.set_pipeline(&self.pipelines.ground);
        stage.draw(&mut pass, true);
        drop(pass);
        target.copy_out(encoder);
    }
}
