//! The WGSL modules, each joined from the hand-written files in shaders/.
//!
//! Override constants specialise what a shader computes, but not what it declares. So a line that ends in
//! `// for each SET` or `// if SET` appears once for each member of that set, with the member's name for `$` and its
//! number for `#`. [`PipelineKey::members`] has the sets.

use super::features::Features;
use super::interface::Member;
use super::key::{PipelineKey, TargetKey};
use crate::gpu::device::TableForm;

macro_rules! files {
    ($($name:literal),*) => { concat!($(include_str!(concat!("../../../shaders/", $name, ".wgsl"))),*) };
}

pub fn blit(from_stencil: bool, from_samples: bool, to_samples: bool) -> String {
    let dimension = if from_samples { "multisampled_2d" } else { "2d" };
    let source = format!("texture_{dimension}<{}>", if from_stencil { "u32" } else { "f32" });
    expand(&[files!("blit")], |set| match set {
        "source" => vec![(source.clone(), 0)],
        _ => Vec::from_iter((from_samples && to_samples).then(Member::default)),
    })
}

pub fn sum_counts(samples: u32) -> String {
    let name = if samples > 1 { "texture_multisampled_2d" } else { "texture_2d" };
    expand(&[files!("sum_counts")], |_| vec![(name.to_owned(), samples)])
}

/// The tables that the vertex stage reads, each with its group and binding as the two digits of a number.
fn tables(key: &PipelineKey) -> Vec<Member> {
    let of_rows = [("clip_transforms", 7), ("eye_transforms", 8), ("materials", 9)];
    let of_geometry =
        [("vectors", 20), ("quads", 21), ("streamed_rows", 22)].into_iter().filter(|_| !key.kinds.is_empty());
    of_rows.into_iter().chain(of_geometry).map(|(name, place)| (name.to_owned(), place)).collect()
}

pub fn vertex(key: &PipelineKey, form: TableForm) -> String {
    let members = |set: &str| match (set, form) {
        ("table in a buffer", TableForm::Buffer) | ("table in a texture", TableForm::DataTexture) => tables(key),
        ("table in a buffer" | "table in a texture", _) => Vec::new(),
        _ => key.members(set, None),
    };
    let common = files!("state", "interface", "tables", "transform");
    let lighting = if key.shader.features.contains(Features::LIGHTING) { files!("lighting") } else { "" };
    let entry = if key.kinds.is_empty() { files!("triangles") } else { files!("corners", "quads") };
    match &key.shader.vertex_program {
        Some(code) => {
            let sampling = if code.lookups.is_empty() { "" } else { files!("sample") };
            expand(&[common, entry, sampling, files!("program", "vertex_program")], members) + &code.wgsl
        }
        None => expand(&[common, entry, lighting, files!("texgen", "vertex")], members),
    }
}

pub fn fragment(key: &PipelineKey, target: &TargetKey) -> String {
    let members = |set: &str| key.members(set, Some(target));
    let common = files!("state", "interface", "output");
    let sampling = if members("unit").is_empty() { "" } else { files!("sample") };
    match &key.shader.fragment_program {
        Some(code) => expand(&[common, sampling, files!("program", "fragment_program")], members) + &code.wgsl,
        None => expand(&[common, sampling, files!("combine", "fragment")], members),
    }
}

fn expand(files: &[&str], members: impl Fn(&str) -> Vec<Member>) -> String {
    let mut text = String::new();
    for line in files.iter().flat_map(|file| file.lines()) {
        let (code, comment) = line.rsplit_once('/').unwrap_or_default();
        let set = comment.strip_prefix(" for each ").or(comment.strip_prefix(" if "));
        let Some((code, set)) = code.strip_suffix(" /").zip(set) else {
            text.extend([line, "\n"]);
            continue;
        };
        for (name, number) in members(set) {
            text.extend([&code.replace('$', &name).replace('#', &number.to_string()), "\n"]);
        }
    }
    text
}

#[cfg(test)]
mod tests {
    use naga::valid::{Capabilities, ValidationFlags, Validator};

    use super::*;
    use crate::gl::attribute::{Attribute, Layout};
    use crate::gl::enums::TextureTarget;
    use crate::gpu::key::{
        Clipping, FIRST_VERTEX_SLOT, Lookup, PrimitiveKinds, ProgramCode, ProgramSource, Reflection, SampleMethod,
        UnitKey,
    };
    use crate::gpu::pipeline::data::LAYOUTS;

    /// Has its vertices shaded by a program that looks up a texture.
    fn with_vertex_texture(key: &PipelineKey) -> PipelineKey {
        let (slot, target, mut key) = (FIRST_VERTEX_SLOT, TextureTarget::Texture2D, key.clone());
        key.shader.units.get_mut(slot).method = Some(SampleMethod::Manual);
        key.shader.vertex_program = Some(ProgramCode::new(ProgramSource {
            wgsl: "fn run(in: Vertex, transform: Transform) -> Results { return unwritten(); }".to_owned(),
            lookups: vec![Lookup { slot, word: None, target, is_shadow: false, is_biased: true }],
            reflection: Reflection::READS_ROWS,
            ..ProgramSource::default()
        }));
        key
    }

    /// The shaders of the leanest state and of the richest. Any two files that a vertex stage may join meet in one of
    /// them.
    fn modules() -> [naga::Module; 9] {
        let lean = PipelineKey { inputs: Layout::POSITION, ..PipelineKey::default() };
        let mut rich = lean.clone();
        (rich.shader.features, rich.shader.light_kinds, rich.shader.clipping) =
            (Features::all() - Features::ONE_TRANSFORM, u32::MAX, Some(Clipping::Device));
        let methods = [
            SampleMethod::Plain,
            SampleMethod::Shadow,
            SampleMethod::Cube,
            SampleMethod::SeamlessCube,
            SampleMethod::Texture3D,
            SampleMethod::Manual,
            SampleMethod::Manual3D,
        ];
        for (unit, method) in methods.into_iter().enumerate() {
            *rich.shader.units.get_mut(unit) = UnitKey { coords: 1, method: Some(method), ..UnitKey::default() };
            rich.inputs = rich.inputs.with(Attribute::tex_coord(unit));
        }
        let depth_stencil = Some(wgpu::TextureFormat::Depth24Plus);
        let target = TargetKey { depth_stencil, has_sample_mask: true, ..TargetKey::default() };
        let quads = PipelineKey { kinds: PrimitiveKinds::all(), ..rich.clone() };
        [
            vertex(&quads, TableForm::DataTexture),
            vertex(&with_vertex_texture(&quads), TableForm::Buffer),
            vertex(&with_vertex_texture(&rich), TableForm::DataTexture),
            vertex(&lean, TableForm::Buffer),
            fragment(&lean, &target),
            vertex(&rich, TableForm::Buffer),
            fragment(&rich, &target),
            blit(true, true, true),
            sum_counts(4),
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
