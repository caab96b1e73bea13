//! Writes `run`, which gives the global variables their values, calls `main`, and hands on the outputs.

use super::Writer;
use super::values::{components, swizzle};
use crate::gl::attribute::Layout;
use crate::gl::enums::{MatrixMode, ShaderType};
use crate::glsl::ir::{Global, Initializer, Operand};
use crate::glsl::link::{Input, Packing, Stage, floats_per_scalar};
use crate::glsl::state::StateUniform;
use crate::glsl::syntax::Storage;
use crate::glsl::types::{Scalar, Type};
use crate::gpu::input_name;
use crate::gpu::key::{Features, ProgramSource, Reflection};
use crate::shader::result;

/// Each result of the vertex stage, and the variables that give it: the first of them that is written.
const VERTEX_OUTPUTS: [(usize, &[&str]); 9] = [
    (result::POSITION, &["gl_Position"]),
    // Without `gl_ClipVertex`, what the planes do is undefined. This is what Mesa does.
    (result::CLIP_VERTEX, &["gl_ClipVertex", "gl_Position"]),
    (result::COLORS, &["gl_FrontColor"]),
    (result::COLORS + 1, &["gl_FrontSecondaryColor"]),
    (result::COLORS + 2, &["gl_BackColor", "gl_FrontColor"]),
    (result::COLORS + 3, &["gl_BackSecondaryColor", "gl_FrontSecondaryColor"]),
    (result::FOG, &["gl_FogFragCoord"]),
    (result::POINT_SIZE, &["gl_PointSize"]),
    (result::TEX_COORDS, &["gl_TexCoord"]),
];

fn written<'a>(stage: &'a Stage, name: &str) -> Option<&'a Global> {
    stage.global(name).filter(|global| global.used.is_written && stage.active.contains_key(name))
}

/// The variables that give results, each with the number of its first.
pub fn vertex_outputs(stage: &Stage) -> impl Iterator<Item = (usize, &Global)> {
    VERTEX_OUTPUTS
        .into_iter()
        .filter_map(|(first, names)| Some((first, names.iter().find_map(|name| written(stage, name))?)))
}

/// What a variable starts as, unless that is zero. Shaders often write only s and t of a texture coordinate.
pub fn initial_value(global: &Global) -> Option<Operand> {
    match &global.initializer {
        Some(Initializer::Constant(value)) => Some(value.clone()),
        _ if &*global.name == "gl_TexCoord" => {
            Some(Operand::constant(global.ty.clone(), [0.0, 0.0, 0.0, 1.0].repeat(global.ty.part_count())))
        }
        _ => None,
    }
}

impl Writer<'_> {
    pub(super) fn run(&mut self, inputs: &[Input], packing: &Packing) -> String {
        let (stage, mut text) = (self.stage, String::new());
        // One invocation may shade several vertices, so each of their variables is set afresh.
        let initial = Vec::from_iter(stage.active_globals().map(|global| (global, initial_value(global))));
        for (global, initial) in initial.iter().filter(|(global, _)| !self.block.offsets.contains_key(&global.name)) {
            let (name, ty) = (&global.name, self.type_name(&global.ty));
            self.declarations += &format!("var<private> g_{name}: {ty};\n");
            let given = match stage.kind {
                ShaderType::Vertex => vertex_input(name, &ty, inputs),
                ShaderType::Fragment => fragment_input(global, &ty, packing),
            };
            let zero = || (stage.kind == ShaderType::Vertex).then(|| format!("{ty}()"));
            let value = given.or_else(|| Some(self.operand(initial.as_ref()?))).or_else(zero);
            text.extend(value.map(|value| format!("g_{name} = {value};\n")));
        }
        text.insert_str(0, &self.long_constants);
        let calls: String =
            stage.entries.iter().map(|key| format!("function{}(false);\n", self.function_numbers[key])).collect();
        match stage.kind {
            ShaderType::Vertex => {
                let outputs = self.vertex_results(packing);
                format!(
                    "fn run(in: Vertex, transform: Transform) -> Results {{\n{text}{calls}{outputs}return results;\n}}\n"
                )
            }
            ShaderType::Fragment => {
                let float = |at: usize| format!("in.varying_{}[{}]", at / 4, at % 4);
                let received = self.varyings(packing).map(|(variable, scalar, at)| match scalar {
                    Scalar::Float => format!("{variable} = {};\n", float(at)),
                    _ => {
                        let ty = if scalar == Scalar::Int { "i32" } else { "u32" };
                        format!("{variable} = {ty}(u32({}) | (u32({}) << 16));\n", float(at), float(at + 1))
                    }
                });
                let (received, outputs) = (String::from_iter(received), self.fragment_results());
                format!(
                    "fn run(in: Varyings, fragment: Fragment) -> Results {{\n{text}{received}{calls}{outputs}return results;\n}}\n"
                )
            }
        }
    }

    /// Each scalar of the shaders' own varyings, its type, and its place among all their components.
    fn varyings(&self, packing: &Packing) -> impl Iterator<Item = (String, Scalar, usize)> {
        let active = packing.places.iter().filter_map(|(name, first)| Some((name, *first, self.types.get(name)?)));
        let is_varying = |name| self.stage.global(name).is_some_and(|it| it.qualifiers.storage == Storage::Varying);
        active.filter(move |(name, ..)| is_varying(name)).flat_map(|(name, first, ty)| {
            let scalar = ty.element().scalar().unwrap_or(Scalar::Float);
            let places = (first..).step_by(floats_per_scalar(ty));
            components(format!("g_{name}"), ty)
                .into_iter()
                .zip(places)
                .map(move |(variable, at)| (variable, scalar, at))
        })
    }

    fn vertex_results(&self, packing: &Packing) -> String {
        let built_in = vertex_outputs(self.stage).flat_map(|(first, global)| results(first, global));
        let float = |at: usize| format!("results[{}][{}]", result::COUNT + at / 4, at % 4);
        let own = self.varyings(packing).map(|(variable, scalar, at)| match scalar {
            Scalar::Float => format!("{} = {variable};\n", float(at)),
            _ => {
                format!("{} = f32({variable} & 0xffff);\n{} = f32(u32({variable}) >> 16);\n", float(at), float(at + 1))
            }
        });
        ["var results = unwritten();\n".to_owned()].into_iter().chain(built_in).chain(own).collect()
    }

    fn fragment_results(&self) -> String {
        let outputs = [
            (result::FRAGMENT_COLORS, "gl_FragColor"),
            (result::FRAGMENT_COLORS, "gl_FragData"),
            (result::FRAGMENT_DEPTH, "gl_FragDepth"),
        ];
        let own = self.outputs.iter().map(|(name, first)| (result::FRAGMENT_COLORS + first, &**name));
        let written =
            outputs.into_iter().chain(own).filter_map(|(first, name)| Some(results(first, written(self.stage, name)?)));
        ["var results = unwritten(fragment);\n".to_owned()].into_iter().chain(written.flatten()).collect()
    }

    /// All but its text and its lookups.
    pub(super) fn describe(&self, inputs: &[Input], packing: &Packing) -> ProgramSource {
        let (stage, is_vertex) = (self.stage, self.stage.kind == ShaderType::Vertex);
        let uses = |name: &str| stage.active.contains_key(name);
        let writes = |name| written(stage, name).is_some();
        let follows = |test: fn(StateUniform) -> bool| self.block.state.iter().any(|part| test(part.source));
        let reflection = [
            (
                Reflection::READS_ROWS,
                is_vertex
                    && stage.active.keys().filter_map(|name| StateUniform::named(name)).any(StateUniform::is_in_rows),
            ),
            (Reflection::READS_MATERIAL_ROW, is_vertex && (uses("gl_FrontMaterial") || uses("gl_BackMaterial"))),
            (Reflection::FOLLOWS_MATRICES, follows(StateUniform::follows_matrices)),
            (Reflection::FOLLOWS_MATERIALS, follows(StateUniform::follows_materials)),
            (Reflection::IS_CLIPPED, is_vertex),
            (Reflection::WRITES_POINT_SIZE, writes("gl_PointSize")),
            (Reflection::WRITES_DEPTH, writes("gl_FragDepth")),
            (Reflection::HAS_SEVERAL_COLORS, writes("gl_FragData") || !is_vertex && !self.outputs.is_empty()),
            (Reflection::READS_TEXELS, self.reads_texels),
            (Reflection::READS_VERTEX_ID, uses("gl_VertexID")),
            (Reflection::READS_FACING, uses("gl_FrontFacing")),
            (Reflection::READS_POINT_COORD, uses("gl_PointCoord")),
        ];
        let features = [(Features::USES_EYE, "gl_ModelViewMatrix"), (Features::USES_NORMAL, "gl_NormalMatrix")];
        ProgramSource {
            reflection: reflection.into_iter().filter_map(|(flag, holds)| holds.then_some(flag)).collect(),
            features: features
                .into_iter()
                .filter_map(|(flag, name)| (is_vertex && uses(name)).then_some(flag))
                .collect(),
            inputs: if is_vertex {
                inputs.iter().flat_map(Input::attributes).fold(Layout::EMPTY, Layout::with)
            } else {
                packing.built_in
            },
            varyings: packing.vectors,
            parameters: self.block.length / 4,
            ..ProgramSource::default()
        }
    }
}

/// Statements that give a variable to the results from `first` on.
fn results(first: usize, Global { name, ty, .. }: &Global) -> Vec<String> {
    let widened = |value: String| match ty.element().size().components {
        length @ 2..4 => format!("vec4f(vec{length}f({value}){}, 1.0)", ", 0.0".repeat(3 - length)),
        1 => format!("vec4f(f32({value}))"),
        _ => format!("vec4f({value})"),
    };
    let elements = match ty {
        Type::Array(_, length) => (0..*length).map(|index| format!("g_{name}[{index}]")).collect(),
        _ => vec![format!("g_{name}")],
    };
    (first..).zip(elements).map(|(number, element)| format!("results[{number}] = {};\n", widened(element))).collect()
}

/// `ty` is the variable's, in WGSL.
fn vertex_input(name: &str, ty: &str, inputs: &[Input]) -> Option<String> {
    if let Some(input) = inputs.iter().find(|input| &*input.name == name) {
        let columns =
            input.attributes().map(|attribute| format!("in.{}.{}", input_name(attribute), swizzle(0..input.rows())));
        return Some(format!("{ty}({})", Vec::from_iter(columns).join(", ")));
    }
    Some(match StateUniform::named(name)? {
        StateUniform::Matrix { stack: Some(MatrixMode::Modelview), .. } => "transform.eye.modelview".to_owned(),
        StateUniform::NormalMatrix => "normal_matrix(transform)".to_owned(),
        StateUniform::Material { side } => {
            let members = ["emission", "ambient", "diffuse", "specular", "shininess.x"];
            format!(
                "{ty}({})",
                members.map(|member| format!("material_of(in.rows[ROW_MATERIAL], {side}).{member}")).join(", ")
            )
        }
        _ => "transform.clip_from_object".to_owned(),
    })
}

fn fragment_input(global: &Global, ty: &str, packing: &Packing) -> Option<String> {
    let text = match &*global.name {
        "gl_FragCoord" => "window_position(in, fragment)",
        "gl_FragDepth" => "fragment.depth",
        "gl_FrontFacing" => "!in.is_back",
        "gl_PointCoord" => "point_coord(in)",
        "gl_Color" => "fragment.color",
        "gl_SecondaryColor" => "fragment.secondary",
        "gl_FogFragCoord" if packing.has_vertex_shader => "in.extras.y",
        "gl_FogFragCoord" => "fog_distance(in)",
        "gl_TexCoord" => {
            let is_read = |unit| packing.built_in.iter().any(|attribute| attribute.unit() == Some(unit));
            let unit = |unit| if is_read(unit) { format!("in.tex_coord_{unit}") } else { "vec4f()".to_owned() };
            return Some(format!("{ty}({})", Vec::from_iter((0..global.ty.part_count()).map(unit)).join(", ")));
        }
        _ => return None,
    };
    Some(text.to_owned())
}
