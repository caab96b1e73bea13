//! Writes texture lookups. Each sampler that is used gets a slot, to which a draw binds the texture of its unit.

use super::Writer;
use crate::gl::enums::ShaderType;
use crate::glsl::ir::Detail;
use crate::glsl::types::{Size, Type};
use crate::gpu::key::{FIRST_VERTEX_SLOT, Lookup};

impl Writer<'_> {
    /// `word` is the sampler's, if that is known. It is also the first of the `arguments`.
    pub(super) fn lookup(
        &mut self,
        detail: Detail,
        sampler: &Type,
        word: Option<usize>,
        arguments: &[String],
    ) -> String {
        match word {
            Some(word) => self.lookup_in(word, sampler, detail, &arguments[1..].join(", ")),
            None => format!("{}({})", self.chooser(detail, sampler), arguments.join(", ")),
        }
    }

    /// A call of one of the functions of shaders/sample.wgsl or shaders/fragment_program.wgsl.
    fn lookup_in(&mut self, word: usize, sampler: &Type, detail: Detail, arguments: &str) -> String {
        let &Type::Sampler { target, is_shadow } = sampler else { unreachable!("a lookup takes a sampler") };
        let number = self.lookups.iter().position(|lookup| lookup.word == Some(word)).unwrap_or_else(|| {
            let slot = self.lookups.len() + if self.stage.kind == ShaderType::Vertex { FIRST_VERTEX_SLOT } else { 0 };
            self.lookups.push(Lookup { slot, word: Some(word), target, is_shadow, is_biased: false });
            self.lookups.len() - 1
        });
        self.lookups[number].is_biased |= matches!(detail, Detail::Bias | Detail::Level | Detail::Gradients);
        self.reads_texels |= matches!(detail, Detail::Fetch | Detail::Size);
        let slot = self.lookups[number].slot;
        match detail {
            Detail::Implicit => format!("sample_implicit_{slot}({arguments})"),
            Detail::Bias => format!("sample_biased_{slot}({arguments})"),
            Detail::Level => format!("sample_explicit_{slot}(probe_at_level({arguments}), layer_in_slot({slot}))"),
            Detail::Fetch => format!("texel_{slot}({arguments}, layer_in_slot({slot}))"),
            Detail::Size => format!("size_{slot}({arguments})"),
            Detail::Gradients => {
                format!("sample_explicit_{slot}(Probe({arguments}, 0.0, false), layer_in_slot({slot}))")
            }
        }
    }

    /// The name of a function that looks up in any sampler of a type, for one that is a parameter or is indexed.
    fn chooser(&mut self, detail: Detail, sampler: &Type) -> String {
        let name = format!("{sampler}_{detail:?}");
        if self.choosers.contains(&name) {
            return name;
        }
        let (declared, passed) = match detail {
            Detail::Implicit => ("at: vec3f, is_divergent: bool", "at, is_divergent"),
            Detail::Bias => ("at: vec3f, bias: f32, is_divergent: bool", "at, bias, is_divergent"),
            Detail::Level | Detail::Fetch | Detail::Size => ("at: vec3f, lod: f32", "at, lod"),
            Detail::Gradients => ("at: vec3f, dx: vec3f, dy: vec3f", "at, dx, dy"),
        };
        let mut words = Vec::new();
        for global in self.stage.active_globals().filter(|global| global.ty.has_samplers()) {
            let start = Size { words: self.block.offsets[&global.name], ..Size::default() };
            global.ty.for_each_component(start, &mut |ty, at| words.extend((ty == sampler).then_some(at.words)));
        }
        let case =
            |word| format!("if word == {word} {{ return {}; }}\n", self.lookup_in(word, sampler, detail, passed));
        let cases: String = words.into_iter().map(case).collect();
        self.declarations += &format!("fn {name}(word: i32, {declared}) -> vec4f {{\n{cases}return vec4f();\n}}\n");
        self.choosers.push(name.clone());
        name
    }
}
