//! The WGSL modules, each joined from the hand-written files in shaders/.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::path::PathBuf;
use std::sync::LazyLock;

macro_rules! files {
    ($($name:literal),*) => { concat!($(include_str!(concat!("../../shaders/", $name, ".wgsl"))),*) };
}

pub const VERTEX: &str = files!("state", "transform", "lighting", "texgen", "vertex");
pub const CLIPPED_VERTEX: &str =
    concat!("enable clip_distances;\n", files!("state", "transform", "lighting", "texgen", "vertex", "clip"));
pub const FRAGMENT: &str = files!("state", "sample", "combine", "output", "fragment");
pub const TRANSFER: &str = files!("transfer");

/// What a translated ARB program is appended to.
pub const VERTEX_PRELUDE: &str = files!("state", "transform", "program", "vertex_program");
pub const FRAGMENT_PRELUDE: &str = files!("state", "sample", "output", "program", "fragment_program");

pub fn compile(device: &wgpu::Device, source: &str) -> wgpu::ShaderModule {
    let descriptor = wgpu::ShaderModuleDescriptor { label: None, source: wgpu::ShaderSource::Wgsl(source.into()) };
    device.create_shader_module(descriptor)
}

/// With `GLBEGIN_SHADERS` naming a folder, leaves a file there for each shader variant: a line with the entry point
/// and the constants, and then the source.
pub fn dump(source: &[&str], entry_point: &str, constants: &[(&str, f64)]) {
    static FOLDER: LazyLock<Option<PathBuf>> = LazyLock::new(|| std::env::var_os("GLBEGIN_SHADERS").map(PathBuf::from));
    let Some(folder) = &*FOLDER else { return };
    let constants: String = constants.iter().map(|(name, value)| format!(" {name}={value}")).collect();
    let text = format!("// {entry_point}{constants}\n{}", source.concat());
    let name = BuildHasherDefault::<DefaultHasher>::default().hash_one(&text);
    if let Err(error) = std::fs::write(folder.join(format!("{name:016x}.wgsl")), text) {
        log::error!("GLBEGIN_SHADERS names a folder that cannot be written to: {error}");
    }
}

#[cfg(test)]
mod tests {
    use naga::valid::{Capabilities, ValidationFlags, Validator};

    use super::*;
    use crate::gpu::data::LAYOUTS;

    fn modules() -> [naga::Module; 6] {
        [VERTEX, CLIPPED_VERTEX, FRAGMENT, TRANSFER, VERTEX_PRELUDE, FRAGMENT_PRELUDE].map(|source| {
            naga::front::wgsl::parse_str(source).unwrap_or_else(|e| panic!("{}", e.emit_to_string(source)))
        })
    }

    #[test]
    fn every_shader_is_valid() {
        for module in modules() {
            Validator::new(ValidationFlags::all(), Capabilities::default() | Capabilities::CLIP_DISTANCES)
                .validate(&module)
                .unwrap();
        }
    }

    #[test]
    fn structs_have_the_same_offsets_in_rust_and_wgsl() {
        let modules = modules();
        for &(name, size, fields) in LAYOUTS {
            let mut types = modules.iter().flat_map(|module| module.types.iter().map(|(_, ty)| ty));
            let ty = types.find(|ty| ty.name.as_deref() == Some(name)).unwrap();
            let naga::TypeInner::Struct { members, span } = &ty.inner else { panic!("{name} is no struct") };
            let in_wgsl: Vec<_> = members.iter().map(|m| (m.name.as_deref().unwrap(), m.offset as usize)).collect();
            assert_eq!((*span as usize, &in_wgsl[..]), (size, fields), "{name}");
        }
    }
}
