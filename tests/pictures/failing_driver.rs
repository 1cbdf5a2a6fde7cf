//! A Vulkan driver for `lost_device.rs`, which builds it. It is Mesa's lavapipe until a file named
//! `lost` appears in the working folder; from then on, each wait gives `VK_ERROR_DEVICE_LOST`.

use std::ffi::{CStr, c_char, c_int, c_void};
use std::mem::transmute;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

const DEVICE_LOST: i32 = -4;
const RTLD_NOW: c_int = 2;

type Lookup = extern "C" fn(usize, *const c_char) -> usize;

unsafe extern "C" {
    fn dlopen(name: *const c_char, flags: c_int) -> *mut c_void;
    fn dlsym(library: *mut c_void, name: *const c_char) -> usize;
}

fn lavapipe(name: &CStr) -> usize {
    unsafe { dlsym(dlopen(c"libvulkan_lvp.so".as_ptr(), RTLD_NOW), name.as_ptr()) }
}

static DEVICE_LOOKUP: AtomicUsize = AtomicUsize::new(0);

/// `vkWaitSemaphores` and `vkGetSemaphoreCounterValue` both take three words.
fn unless_lost(name: &CStr, [device, second, third]: [usize; 3]) -> i32 {
    if std::path::Path::new("lost").exists() {
        return DEVICE_LOST;
    }
    let lookup: Lookup = unsafe { transmute(DEVICE_LOOKUP.load(SeqCst)) };
    let real: extern "C" fn(usize, usize, usize) -> i32 =
        unsafe { transmute(lookup(device, name.as_ptr())) };
    real(device, second, third)
}

extern "C" fn wait(device: usize, info: usize, timeout: usize) -> i32 {
    unless_lost(c"vkWaitSemaphores", [device, info, timeout])
}

extern "C" fn counter(device: usize, semaphore: usize, value: usize) -> i32 {
    unless_lost(c"vkGetSemaphoreCounterValue", [device, semaphore, value])
}

extern "C" fn device_lookup(device: usize, name: *const c_char) -> usize {
    let real: Lookup = unsafe { transmute(DEVICE_LOOKUP.load(SeqCst)) };
    match unsafe { CStr::from_ptr(name) }.to_bytes() {
        b"vkWaitSemaphores" => wait as *const () as usize,
        b"vkGetSemaphoreCounterValue" => counter as *const () as usize,
        b"vkGetDeviceProcAddr" => device_lookup as *const () as usize,
        _ => real(device, name),
    }
}

#[unsafe(export_name = "vk_icdGetInstanceProcAddr")]
extern "C" fn instance_lookup(instance: usize, name: *const c_char) -> usize {
    let real: Lookup = unsafe { transmute(lavapipe(c"vk_icdGetInstanceProcAddr")) };
    let found = real(instance, name);
    if found == 0 || unsafe { CStr::from_ptr(name) } != c"vkGetDeviceProcAddr" {
        return found;
    }
    DEVICE_LOOKUP.store(found, SeqCst);
    device_lookup as *const () as usize
}

#[unsafe(export_name = "vk_icdNegotiateLoaderICDInterfaceVersion")]
extern "C" fn negotiate(version: *mut u32) -> i32 {
    let real: extern "C" fn(*mut u32) -> i32 =
        unsafe { transmute(lavapipe(c"vk_icdNegotiateLoaderICDInterfaceVersion")) };
    real(version)
}
