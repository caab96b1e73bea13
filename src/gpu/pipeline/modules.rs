//! Makes wgpu's shader modules from WGSL and the values of its overrides.

use std::borrow::Cow;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::path::PathBuf;
use std::sync::{Arc, LazyLock, OnceLock};

use parking_lot::Mutex;
use wgpu::naga;

use super::specialize::specialize;
use crate::cache::Cache;
use crate::gpu::software::with_point_size;

/// Recent WGSL sources, each with its parsed module.
pub struct Modules(Mutex<Cache<String, Arc<OnceLock<Option<naga::Module>>>>>);

impl Default for Modules {
    fn default() -> Self {
        Self(Mutex::new(Cache::new(24)))
    }
}

impl Modules {
    pub fn make(
        &self,
        device: &wgpu::Device,
        label: &str,
        wgsl: String,
        constants: &[(impl AsRef<str>, u32)],
    ) -> wgpu::ShaderModule {
        dump(&wgsl, constants);
        let parsed = self.0.lock().get_or_insert_with(&wgsl, Arc::default);
        let source = match parsed.get_or_init(|| naga::front::wgsl::parse_str(&wgsl).ok().map(with_point_size)) {
            Some(module) => wgpu::ShaderSource::Naga(Cow::Owned(specialize(module, constants))),
            // wgpu then reports the reason, as it does any fault of ours.
            None => wgpu::ShaderSource::Wgsl(wgsl.into()),
        };
        device.create_shader_module(wgpu::ShaderModuleDescriptor { label: Some(label), source })
    }
}

/// With `GLBEGIN_SHADERS` naming a folder, leaves a file there for each shader variant: a line with the constants,
/// and then the source.
fn dump(source: &str, constants: &[(impl AsRef<str>, u32)]) {
    static FOLDER: LazyLock<Option<PathBuf>> = LazyLock::new(|| crate::settings::now().shaders);
    let Some(folder) = &*FOLDER else { return };
    let constants: String = constants.iter().map(|(name, value)| format!(" {}={value}", name.as_ref())).collect();
    let text = format!("//{constants}\n{source}");
    let name = BuildHasherDefault::<DefaultHasher>::default().hash_one(&text);
    if let Err(error) = std::fs::write(folder.join(format!("{name:016x}.wgsl")), text) {
        log::error!("GLBEGIN_SHADERS names a folder that cannot be written to: {error}");
    }
}
