//! A device for each adapter, the preferred one first. Servers choose a GPU this way.

use std::ffi::{CStr, CString, c_char};
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use super::thread::*;
use crate::ffi::convert::{put, put_all};
use crate::ffi::system::process;
use crate::gpu::{AdapterSummary, Adapters, Gpu};

const VENDOR: i32 = 0x3053;
const EXTENSIONS: i32 = 0x3055;
const DRM_DEVICE_FILE: i32 = 0x3233;
const DRM_RENDER_NODE_FILE: i32 = 0x3377;
const RENDERER: i32 = 0x335f;
const FIRST_HANDLE: usize = 0xde0;

struct Device {
    name: CString,
    extensions: CString,
    primary_node: Option<CString>,
    render_node: Option<CString>,
}

fn devices() -> &'static [Device] {
    static DEVICES: OnceLock<Vec<Device>> = OnceLock::new();
    let find = || {
        let found = process::opened(|| Adapters::list_shared().transpose())??;
        Some(DEVICES.get_or_init(|| found.into_iter().map(Device::of).collect()))
    };
    DEVICES.get().or_else(find).map_or(&[], Vec::as_slice)
}

/// The device's index among the adapters.
pub(super) fn index_of(handle: usize) -> Outcome<usize> {
    Some(handle.wrapping_sub(FIRST_HANDLE)).filter(|&index| index < devices().len()).ok_or(Status::BadDevice)
}

pub fn handle_of(gpu: &Arc<Gpu>) -> Option<usize> {
    Some(FIRST_HANDLE + Adapters::index_of(gpu).ok()?)
}

impl Device {
    fn of(adapter: AdapterSummary) -> Self {
        let extensions = [
            ("EGL_EXT_device_query_name", true),
            ("EGL_MESA_device_software", adapter.is_software),
            ("EGL_EXT_device_drm", adapter.primary_node.is_some()),
            ("EGL_EXT_device_drm_render_node", adapter.render_node.is_some()),
        ];
        let extensions = Vec::from_iter(extensions.into_iter().filter_map(|(name, has)| has.then_some(name))).join(" ");
        let node = |path: Option<PathBuf>| CString::new(path?.into_os_string().into_encoded_bytes()).ok();
        Self {
            name: CString::new(adapter.name).unwrap_or_default(),
            extensions: CString::new(extensions).unwrap_or_default(),
            primary_node: node(adapter.primary_node),
            render_node: node(adapter.render_node),
        }
    }

    fn string(&self, name: i32) -> Option<&CStr> {
        match name {
            EXTENSIONS => Some(&self.extensions),
            VENDOR => Some(c"glbegin"),
            RENDERER => Some(&self.name),
            DRM_DEVICE_FILE => self.primary_node.as_deref(),
            DRM_RENDER_NODE_FILE => self.render_node.as_deref(),
            _ => None,
        }
    }
}

exports! {
    fn eglQueryDevicesEXT(capacity: i32, out: *mut usize, count: *mut i32) -> Boolean {
        attempt(|| {
            ensure(!count.is_null() && (out.is_null() || capacity > 0), Status::BadParameter)?;
            let given = devices().len().min(if out.is_null() { usize::MAX } else { capacity as usize });
            put_all(out, FIRST_HANDLE..FIRST_HANDLE + given);
            put(count, given as i32);
            Ok(())
        })
    }

    fn eglQueryDeviceStringEXT(device: usize, name: i32) -> *const c_char {
        call(|| devices()[index_of(device)?].string(name).map(CStr::as_ptr).ok_or(Status::BadParameter))
    }

    /// A device has no attributes.
    fn eglQueryDeviceAttribEXT(device: usize, _name: i32, _out: *mut isize) -> Boolean {
        attempt(|| index_of(device).and(Err(Status::BadAttribute)))
    }
}
