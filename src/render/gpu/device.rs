//! Finding an adapter, with no window and no noise.

use std::fs::File;
use std::os::fd::OwnedFd;
use std::sync::Mutex;

use pollster::block_on;
use rustix::stdio::{dup2_stderr, stderr};

use crate::render::RenderError;

/// Shuts standard error while it lives. Drivers print there when `XDG_RUNTIME_DIR` is not set,
/// as is common over SSH, and that must reach neither the editor's screen nor a script's log.
struct Hush(OwnedFd);

impl Hush {
    fn new() -> Option<Self> {
        let kept = Self(rustix::io::dup(stderr()).ok()?);
        dup2_stderr(File::options().write(true).open("/dev/null").ok()?).ok()?;
        Some(kept)
    }
}

impl Drop for Hush {
    fn drop(&mut self) {
        dup2_stderr(&self.0).ok();
    }
}

pub(super) fn open() -> Result<(wgpu::AdapterInfo, wgpu::Device, wgpu::Queue), RenderError> {
    // Two overlapping hushes would restore standard error in the wrong order.
    static ONE_AT_A_TIME: Mutex<()> = Mutex::new(());
    let _turn = ONE_AT_A_TIME.lock();
    let _hush = Hush::new();
    // GL is loaded only if it is needed, as loading a driver takes most of the time here.
    let adapter = [wgpu::Backends::PRIMARY, wgpu::Backends::GL].into_iter().find_map(adapter);
    let adapter = adapter.ok_or(RenderError::NoAdapter)?;
    let (device, queue) = block_on(adapter.request_device(&wgpu::DeviceDescriptor {
        required_limits: adapter.limits(),
        memory_hints: wgpu::MemoryHints::MemoryUsage,
        ..Default::default()
    }))
    .map_err(|error| RenderError::Device(error.to_string()))?;
    Ok((adapter.get_info(), device, queue))
}

fn adapter(backends: wgpu::Backends) -> Option<wgpu::Adapter> {
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor {
        backends,
        flags: wgpu::InstanceFlags::empty(),
        ..wgpu::InstanceDescriptor::new_without_display_handle()
    });
    block_on(instance.request_adapter(&wgpu::RequestAdapterOptions {
        power_preference: wgpu::PowerPreference::HighPerformance,
        ..Default::default()
    }))
    .ok()
}
