//! Translates a program to the function `run` of shaders/vertex_program.wgsl or shaders/fragment_program.wgsl.

use super::code::{Code, Instruction, Opcode, Register, Source};
use crate::gl::attribute::Attribute;
use crate::gl::enums::ProgramTarget;
use crate::gpu::input_name;
use crate::gpu::key::{Lookup, ProgramSource, Reflection};
use crate::shader::{Binding, result};

pub fn translate(code: &Code) -> ProgramSource {
    let temporaries = (0..code.temporaries).map(|index| format!("var t{index} = vec4f();\n"));
    let body: String = temporaries.chain(code.instructions.iter().map(|each| instruction(code.target, each))).collect();
    let is_vertex = code.target == ProgramTarget::Vertex;
    let reflection = [
        (Reflection::HAS_FIXED_POSITION | Reflection::READS_ROWS | Reflection::IS_CLIPPED, code.position_invariant),
        (Reflection::FOLLOWS_MATRICES, code.parameters.iter().any(Binding::follows_matrices)),
        (Reflection::FOLLOWS_MATERIALS, code.parameters.iter().any(Binding::follows_materials)),
        (Reflection::WRITES_POINT_SIZE, is_vertex),
        (Reflection::WRITES_DEPTH, !is_vertex && code.writes(result::FRAGMENT_DEPTH)),
        (Reflection::HAS_SEVERAL_COLORS, code.has_several_colors),
    ];
    let lookup = |(slot, target): (usize, &Option<_>)| {
        Some(Lookup {
            slot,
            word: None,
            target: (*target)?,
            is_shadow: code.shadows[slot],
            is_biased: code.biases(slot),
        })
    };
    ProgramSource {
        wgsl: if is_vertex { vertex_stage(&body) } else { fragment_stage(&body) },
        reflection: reflection.into_iter().filter_map(|(flag, holds)| holds.then_some(flag)).collect(),
        inputs: code.inputs,
        parameters: code.parameters.len(),
        fog: code.fog,
        lookups: code.textures.iter().enumerate().filter_map(lookup).collect(),
        ..ProgramSource::default()
    }
}

fn vertex_stage(body: &str) -> String {
    format!(
        "fn run(given: Vertex, transform: Transform) -> Results {{\nvar results = unwritten();\nvar address = vec4f();\n\
         {body}return results;\n}}\n"
    )
}

fn fragment_stage(body: &str) -> String {
    // Killing waits for the end, since derivatives are undefined once a neighbour is discarded.
    format!(
        "fn run(in: Varyings, fragment: Fragment) -> Results {{\nvar results = unwritten(fragment);\n\
         var killed = false;\n{body}if killed {{ discard; }}\nreturn results;\n}}\n"
    )
}

fn register(target: ProgramTarget, register: Register) -> String {
    match register {
        Register::Temporary(index) => format!("t{index}"),
        Register::Parameter(index) => format!("parameter({index})"),
        Register::Relative { first, length, offset } => {
            format!("relative({first}, {length}, i32(address.x) + ({offset}))")
        }
        Register::Result(index) => format!("results[{index}]"),
        Register::Address => "address".to_owned(),
        Register::Input(attribute) if target == ProgramTarget::Vertex => format!("given.{}", input_name(attribute)),
        Register::Input(Attribute::POSITION) => "window_position(in, fragment)".to_owned(),
        Register::Input(Attribute::COLOR) => "fragment.color".to_owned(),
        Register::Input(Attribute::SECONDARY_COLOR) => "fragment.secondary".to_owned(),
        Register::Input(Attribute::FOG_COORD) => "vec4f(abs(in.extras.y), 0.0, 0.0, 1.0)".to_owned(),
        Register::Input(tex_coord) => format!("in.tex_coord_{}", tex_coord.unit().unwrap_or(0)),
    }
}

/// Declares the operand `name`.
fn operand(target: ProgramTarget, name: char, source: &Source) -> String {
    let components = [0, 1, 2, 3].map(|index| {
        let sign = if source.negate[index] { "-" } else { "" };
        match usize::from(source.swizzle[index]) {
            component @ 0..4 => format!("{sign}{name}0[{component}]"),
            constant => format!("{sign}{}.0", constant - 4),
        }
    });
    format!("let {name}0 = {}; let {name} = vec4f({}); ", register(target, source.register), components.join(", "))
}

fn instruction(target: ProgramTarget, instruction: &Instruction) -> String {
    let operands: String = ['a', 'b', 'c']
        .into_iter()
        .zip(&instruction.sources)
        .map(|(name, source)| operand(target, name, source))
        .collect();
    let Some((destination, [x, y, z, w])) = instruction.destination else {
        return format!("{{ {operands}killed |= any(a < vec4f()); }}\n");
    };
    let unit = instruction.unit;
    let sample = |coord: &str, bias| format!("sample_{unit}(probe({coord}, {bias}), layer_in_slot({unit}))");
    let value = match instruction.opcode {
        Opcode::Tex => &sample("a.xyz", "0.0"),
        Opcode::Txb => &sample("a.xyz", "a.w"),
        Opcode::Txp => &sample(&format!("project(SAMPLING_{unit}, a)"), "0.0"),
        Opcode::Abs => "abs(a)",
        Opcode::Add => "a + b",
        Opcode::Arl | Opcode::Flr => "floor(a)",
        Opcode::Cmp => "select(c, b, a < vec4f())",
        Opcode::Cos => "cos(a.x)",
        Opcode::Dp3 => "dot(a.xyz, b.xyz)",
        Opcode::Dp4 => "dot(a, b)",
        Opcode::Dph => "dot(a.xyz, b.xyz) + b.w",
        Opcode::Dst => "1.0, a.y * b.y, a.z, b.w",
        Opcode::Ex2 => "exp2(a.x)",
        Opcode::Exp => "exp_parts(a.x)",
        Opcode::Frc => "fract(a)",
        Opcode::Lg2 => "log2(a.x)",
        Opcode::Lit => "lit(a)",
        Opcode::Log => "log_parts(a.x)",
        Opcode::Lrp => "a * b + (1.0 - a) * c",
        Opcode::Mad => "a * b + c",
        Opcode::Max => "max(a, b)",
        Opcode::Min => "min(a, b)",
        Opcode::Mov | Opcode::Swz | Opcode::Kil => "a",
        Opcode::Mul => "a * b",
        Opcode::Pow => "power(a.x, b.x)",
        Opcode::Rcp => "1.0 / a.x",
        Opcode::Rsq => "inverseSqrt(abs(a.x))",
        Opcode::Scs => "cos(a.x), sin(a.x), 0.0, 1.0",
        Opcode::Sge => "a >= b",
        Opcode::Sin => "sin(a.x)",
        Opcode::Slt => "a < b",
        Opcode::Sub => "a - b",
        Opcode::Xpd => "cross(a.xyz, b.xyz), 1.0",
    };
    let place = register(target, destination);
    let clamp = if instruction.saturate { "saturate" } else { "" };
    format!("{{ {operands}{place} = select({place}, {clamp}(vec4f({value})), vec4({x}, {y}, {z}, {w})); }}\n")
}
