//! The built-in declarations, compiled once for each dialect that is met.

use foldhash::HashMap;
use parking_lot::Mutex;

use super::calls::Overload;
use super::{Checker, Scope, Symbol};
use crate::gl::enums::ShaderType;
use crate::gl::leniency::Leniency::{CgWords, LaterSyntax, VertexBias};
use crate::gl::limits::*;
use crate::glsl::ir::{Global, Operand};
use crate::glsl::log::Result;
use crate::glsl::types::{Scalar, Type};
use crate::glsl::{Dialect, Extensions, Name, parser, preprocess};

const CONSTANTS: [(&str, usize); 11] = [
    ("gl_MaxLights", LIGHTS),
    ("gl_MaxClipPlanes", CLIP_PLANES),
    ("gl_MaxTextureUnits", TEXTURE_UNITS),
    ("gl_MaxTextureCoords", TEXTURE_UNITS),
    ("gl_MaxVertexAttribs", VERTEX_ATTRIBS as usize),
    ("gl_MaxVertexUniformComponents", UNIFORM_COMPONENTS),
    ("gl_MaxFragmentUniformComponents", UNIFORM_COMPONENTS),
    ("gl_MaxVertexTextureImageUnits", IMAGE_UNITS),
    ("gl_MaxCombinedTextureImageUnits", IMAGE_UNITS),
    ("gl_MaxTextureImageUnits", IMAGE_UNITS),
    ("gl_MaxDrawBuffers", COLOR_ATTACHMENTS),
];

/// Cg's types. Their names are no keywords, so a shader may use them for its own variables.
fn cg_types() -> impl Iterator<Item = (String, Type)> {
    let floats = ["float", "half", "fixed", "double"].map(|name| (name, Scalar::Float));
    let scalars = floats.into_iter().chain([("int", Scalar::Int), ("uint", Scalar::Uint), ("bool", Scalar::Bool)]);
    let vectors = scalars.flat_map(|(name, scalar)| {
        (1..=4).map(move |length| {
            (if length == 1 { name.to_owned() } else { format!("{name}{length}") }, Type::Vector(scalar, length))
        })
    });
    let matrices = floats.into_iter().flat_map(|(name, _)| {
        (2..=4).map(move |side| (format!("{name}{side}x{side}"), Type::Matrix { columns: side, rows: side }))
    });
    vectors.chain(matrices)
}

pub struct BuiltIns {
    pub symbols: Scope,
    pub globals: Vec<Global>,
    pub overloads: HashMap<Name, Vec<Overload>>,
}

impl BuiltIns {
    pub fn of(dialect: Dialect) -> &'static Self {
        // All lenient dialects of a stage have the same declarations.
        let dialect = if dialect.is_lenient {
            Dialect { version: 120, extensions: Extensions::all(), ..dialect }
        } else {
            dialect
        };
        static KNOWN: Mutex<Vec<(Dialect, &BuiltIns)>> = Mutex::new(Vec::new());
        let mut known = KNOWN.lock();
        known.iter().find(|(each, _)| *each == dialect).map(|(_, built_ins)| *built_ins).unwrap_or_else(|| {
            let built_ins = Box::leak(Box::new(Self::compile(dialect).expect("builtins.glsl is valid")));
            known.push((dialect, built_ins));
            built_ins
        })
    }

    fn compile(dialect: Dialect) -> Result<Self> {
        let switches = [
            ("VERTEX", dialect.stage == ShaderType::Vertex),
            ("V120", dialect.has_120()),
            ("LOD", dialect.has(Extensions::GL_ARB_shader_texture_lod)),
            ("RECTANGLE", dialect.has(Extensions::GL_ARB_texture_rectangle)),
            ("SHADER4", dialect.has_shader4()),
            ("ABS_SQRT", dialect.has_abs_sqrt),
            ("VERTEX_BIAS", dialect.allows(VertexBias)),
            ("LATER", dialect.allows(LaterSyntax)),
            ("CG", dialect.allows(CgWords)),
        ];
        let defined = Vec::from_iter(switches.into_iter().filter_map(|(name, is_on)| is_on.then_some(name)));
        let source = [include_str!("../../../shaders/builtins.glsl"), include_str!("../../../shaders/lookups.glsl")];
        let tokens = preprocess::preprocess(dialect, &source, &defined, &mut String::new())?.tokens;
        let mut checker = Checker::new(dialect, None);
        for (name, value) in CONSTANTS {
            checker.declare(name.into(), Symbol::Value(Operand::index(value)))?;
        }
        for (name, ty) in cg_types().filter(|_| dialect.allows(CgWords)) {
            checker.declare(name.into(), Symbol::Type(ty))?;
        }
        checker.statements(&parser::parse(&tokens, dialect)?)?;
        Ok(Self { symbols: checker.scopes.remove(0), globals: checker.globals, overloads: checker.overloads })
    }
}
