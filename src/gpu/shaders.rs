//! The WGSL modules, each joined from the hand-written files in shaders/.
//!
//! Override constants specialise what a shader computes, but not what it declares, and a driver spends most of its
//! time compiling code that they then remove. So a line that ends in `// for each SET` or `// if SET` appears once for
//! each member of that set, with the member's name for `$` and its number for `#`. [`PipelineKey::members`] has the sets.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::path::PathBuf;
use std::sync::LazyLock;

use super::key::{Features, PipelineKey};

macro_rules! files {
    ($($name:literal),*) => { concat!($(include_str!(concat!("../../shaders/", $name, ".wgsl"))),*) };
}

pub const TRANSFER: &str = files!("transfer");

pub fn vertex(key: &PipelineKey) -> String {
    let common = files!("state", "interface", "transform");
    let lighting = if key.shader.features.contains(Features::LIGHTING) { files!("lighting") } else { "" };
    let entry = if key.parts.is_empty() { files!("triangles") } else { files!("corners", "quads") };
    match &key.shader.vertex_program {
        Some(code) => expand(&[common, entry, files!("program", "vertex_program")], key, false) + &code.0.wgsl,
        None => expand(&[common, entry, lighting, files!("texgen", "vertex")], key, false),
    }
}

pub fn fragment(key: &PipelineKey, has_depth_buffer: bool) -> String {
    let common = files!("state", "interface", "output");
    let sampling = if key.members("unit", false).is_empty() { "" } else { files!("sample") };
    match &key.shader.fragment_program {
        Some(code) => {
            expand(&[common, sampling, files!("program", "fragment_program")], key, has_depth_buffer) + &code.0.wgsl
        }
        None => expand(&[common, sampling, files!("combine", "fragment")], key, has_depth_buffer),
    }
}

fn expand(files: &[&str], key: &PipelineKey, has_depth_buffer: bool) -> String {
    let mut text = String::new();
    for line in files.iter().flat_map(|file| file.lines()) {
        let Some((code, set)) = line.split_once(" // for each ").or(line.split_once(" // if ")) else {
            text.extend([line, "\n"]);
            continue;
        };
        for (name, number) in key.members(set, has_depth_buffer) {
            text.extend([&code.replace('$', &name).replace('#', &number.to_string()), "\n"]);
        }
    }
    text
}

pub fn compile(device: &wgpu::Device, source: &str) -> wgpu::ShaderModule {
    let descriptor = wgpu::ShaderModuleDescriptor { label: None, source: wgpu::ShaderSource::Wgsl(source.into()) };
    device.create_shader_module(descriptor)
}

/// With `GLBEGIN_SHADERS` naming a folder, leaves a file there for each shader variant: a line with the constants,
/// and then the source.
pub fn dump(source: &str, constants: &[(&str, f64)]) {
    static FOLDER: LazyLock<Option<PathBuf>> = LazyLock::new(|| std::env::var_os("GLBEGIN_SHADERS").map(PathBuf::from));
    let Some(folder) = &*FOLDER else { return };
    let constants: String = constants.iter().map(|(name, value)| format!(" {name}={value}")).collect();
    let text = format!("//{constants}\n{source}");
    let name = BuildHasherDefault::<DefaultHasher>::default().hash_one(&text);
    if let Err(error) = std::fs::write(folder.join(format!("{name:016x}.wgsl")), text) {
        log::error!("GLBEGIN_SHADERS names a folder that cannot be written to: {error}");
    }
}

#[cfg(test)]
mod tests {
    use naga::valid::{Capabilities, ValidationFlags, Validator};

    use super::*;
    use crate::gl::attribute::{Attribute, Layout};
    use crate::gpu::data::LAYOUTS;
    use crate::gpu::key::{Clipping, Method, Parts, UnitKey};

    /// Those of the leanest state, and of the richest.
    fn modules() -> [naga::Module; 6] {
        let lean = PipelineKey { inputs: Layout::POSITION, ..PipelineKey::default() };
        let mut rich = lean.clone();
        (rich.shader.features, rich.shader.light_kinds, rich.shader.clipping) =
            (Features::all() - Features::ONE_TRANSFORM, u32::MAX, Some(Clipping::Device));
        let methods = [Method::Plain, Method::Cube, Method::Solid, Method::ByHand, Method::SolidByHand];
        for (unit, method) in methods.into_iter().enumerate() {
            rich.shader.units[unit] = UnitKey { coords: 1, method: Some(method), ..UnitKey::default() };
            rich.inputs = rich.inputs.with(Attribute::tex_coord(unit));
        }
        let quads = PipelineKey { parts: Parts::all(), ..rich.clone() };
        [
            vertex(&quads),
            vertex(&lean),
            fragment(&lean, true),
            vertex(&rich),
            fragment(&rich, true),
            TRANSFER.to_owned(),
        ]
        .map(|source| naga::front::wgsl::parse_str(&source).unwrap_or_else(|e| panic!("{}", e.emit_to_string(&source))))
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
