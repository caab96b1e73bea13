//! The built-in declarations, compiled once for each dialect that is met.

use foldhash::HashMap;
use parking_lot::Mutex;

use super::calls::Overload;
use super::{Checker, Scope, Symbol};
use crate::gl::enums::ShaderType;
use crate::gl::limits::*;
use crate::glsl::ir::{Global, Operand};
use crate::glsl::log::Result;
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

pub struct BuiltIns {
    pub symbols: Scope,
    pub globals: Vec<Global>,
    pub overloads: HashMap<Name, Vec<Overload>>,
}

impl BuiltIns {
    pub fn of(dialect: Dialect) -> &'static Self {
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
            ("V120", dialect.is_120()),
            ("LOD", dialect.extensions.contains(Extensions::GL_ARB_shader_texture_lod)),
            ("RECTANGLE", dialect.extensions.contains(Extensions::GL_ARB_texture_rectangle)),
        ];
        let defined = Vec::from_iter(switches.into_iter().filter_map(|(name, is_on)| is_on.then_some(name)));
        let source = [include_str!("../../../shaders/builtins.glsl")];
        let tokens = preprocess::preprocess(dialect.stage, &source, &defined, &mut String::new())?.tokens;
        let mut checker = Checker::new(dialect, None);
        for (name, value) in CONSTANTS {
            checker.declare(name.into(), Symbol::Value(Operand::index(value)))?;
        }
        checker.statements(&parser::parse(&tokens, dialect)?)?;
        Ok(Self { symbols: checker.scopes.remove(0), globals: checker.globals, overloads: checker.overloads })
    }
}
