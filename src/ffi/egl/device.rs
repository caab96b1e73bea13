//! A device for each adapter, the preferred one first. Servers choose a GPU this way.

use std::ffi::{CStr, CString, c_char};
use std::sync::LazyLock;

use super::thread::*;
use crate::ffi::convert::{put, put_all};
use crate::ffi::system::process;
use crate::gpu::{Adapters, Gpu};

const VENDOR: i32 = 0x3053;
const EXTENSIONS: i32 = 0x3055;
const RENDERER: i32 = 0x335f;
const FIRST_HANDLE: usize = 0xde0;

pub struct Device {
    pub adapter: wgpu::Adapter,
    name: CString,
}

static DEVICES: LazyLock<Vec<Device>> = LazyLock::new(|| {
    let device =
        |adapter: wgpu::Adapter| Device { name: CString::new(adapter.get_info().name).unwrap_or_default(), adapter };
    process::opened(Adapters::list_shared).into_iter().flatten().map(device).collect()
});

pub(super) fn look_up(handle: usize) -> Outcome<&'static Device> {
    DEVICES.get(handle.wrapping_sub(FIRST_HANDLE)).ok_or(Status::BadDevice)
}

pub fn handle_of(gpu: &Gpu) -> Option<usize> {
    Some(FIRST_HANDLE + DEVICES.iter().position(|device| gpu.is_on(&device.adapter))?)
}

impl Device {
    fn string(&self, name: i32) -> Option<&CStr> {
        let is_software = self.adapter.get_info().device_type == wgpu::DeviceType::Cpu;
        Some(match name {
            EXTENSIONS if is_software => c"EGL_EXT_device_query_name EGL_MESA_device_software",
            EXTENSIONS => c"EGL_EXT_device_query_name",
            VENDOR => c"glbegin",
            RENDERER => &self.name,
            _ => return None,
        })
    }
}

exports! {
    fn eglQueryDevicesEXT(capacity: i32, devices: *mut usize, count: *mut i32) -> Boolean {
        attempt(|| {
            ensure(!count.is_null() && (devices.is_null() || capacity > 0), Status::BadParameter)?;
            let given = if devices.is_null() { DEVICES.len() } else { DEVICES.len().min(capacity as usize) };
            put_all(devices, FIRST_HANDLE..FIRST_HANDLE + given);
            put(count, given as i32);
            Ok(())
        })
    }

    fn eglQueryDeviceStringEXT(device: usize, name: i32) -> *const c_char {
        call(|| look_up(device)?.string(name).map(CStr::as_ptr).ok_or(Status::BadParameter))
    }

    /// A device has no attributes.
    fn eglQueryDeviceAttribEXT(device: usize, _name: i32, _out: *mut isize) -> Boolean {
        attempt(|| look_up(device).and(Err(Status::BadAttribute)))
    }
}
