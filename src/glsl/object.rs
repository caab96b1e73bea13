//! Shader and program objects (sections 2.15.1 and 2.15.2 of OpenGL 2.1).

use std::sync::Arc;

use super::Options;
use super::ir::Unit;
use super::linked::{Linked, Locations, link};
use super::log::Result;
use crate::gl::enums::ShaderType;
use crate::object::Object;

/// The two kinds of object share their names.
#[derive(Clone)]
pub enum Named {
    Shader(Object<Shader>),
    Program(Object<Program>),
}

#[derive(Debug)]
pub struct Shader {
    pub stage: ShaderType,
    pub strings: Vec<Vec<u8>>,
    compiled: Option<Arc<Unit>>,
    pub log: String,
    pub is_deleted: bool,
    /// The programs that it is attached to, which keep its name after it is deleted.
    pub users: usize,
}

impl Shader {
    pub fn new(stage: ShaderType) -> Self {
        Self { stage, strings: Vec::new(), compiled: None, log: String::new(), is_deleted: false, users: 0 }
    }

    pub fn is_compiled(&self) -> bool {
        self.compiled.is_some()
    }

    pub fn compile(&mut self, options: Options) {
        let unit = super::compile(self.stage, &self.strings, options, &mut self.log);
        self.compiled = unit.map_err(|error| self.log += &error.to_string()).ok().map(Arc::new);
    }
}

#[derive(Debug, Default)]
pub struct Program {
    pub shaders: Vec<Object<Shader>>,
    /// The locations that variables are to have from the next link.
    pub locations: Locations,
    /// Absent unless the last link succeeded.
    pub linked: Option<Arc<Linked>>,
    pub is_valid: bool,
    pub log: String,
    pub is_deleted: bool,
    /// The contexts in which it is current, which keep its name after it is deleted.
    pub users: usize,
}

impl Program {
    fn units(&self) -> Result<Vec<Arc<Unit>>> {
        let unit = |shader: &Object<Shader>| match shader.lock().compiled.clone() {
            Some(unit) => Ok(unit),
            None => refuse!("shader {} has not been compiled, or did not compile", shader.name()),
        };
        self.shaders.iter().map(unit).collect()
    }

    pub fn link(&mut self, options: Options) {
        let linked = self.units().and_then(|units| link(&units, &self.locations, options));
        self.log = linked.as_ref().err().map(ToString::to_string).unwrap_or_default();
        (self.linked, self.is_valid) = (linked.ok().map(Arc::new), false);
    }

    pub fn validate(&mut self) {
        let fault = match &self.linked {
            Some(linked) => linked.uniforms.check_samplers(&linked.stages).err().map(|fault| fault.reason),
            None => Some("the program is not linked"),
        };
        self.is_valid = fault.is_none();
        if self.linked.is_some() || self.log.is_empty() {
            self.log = fault.map(|reason| format!("error: {reason}\n")).unwrap_or_default();
        }
    }
}
