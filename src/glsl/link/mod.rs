//! Joins compiled shaders into the stages of a program (section 2.15 of OpenGL 2.1).

mod arrays;
pub mod attributes;
mod calls;
mod merge;
pub mod outputs;
mod prune;
mod varyings;

use std::collections::BTreeMap;
use std::sync::Arc;

use foldhash::{HashMap, HashSet};

pub use self::attributes::Input;
pub use self::varyings::{Packing, floats_per_scalar};
use super::ir::{Function, Global, Unit};
use super::log::Result;
use super::syntax::Storage;
use super::{Name, Options};
use crate::gl::enums::ShaderType;

/// Which elements of an array the code names. For any other variable this means nothing.
#[derive(Clone, Copy, Debug, Default)]
pub struct Elements {
    /// A bit for each of the first 32.
    pub bits: u32,
    /// One more than the last.
    pub reach: usize,
}

/// All the shaders of one stage, as one.
#[derive(Clone, Debug)]
pub struct Stage {
    pub kind: ShaderType,
    /// In the order of their declarations.
    pub globals: Vec<Global>,
    pub functions: BTreeMap<Name, Function>,
    /// The keys of the functions that run, one after another: each shader's setup, and `main`.
    pub entries: Vec<Name>,
    /// The global variables that are left in use once it is pruned.
    pub active: HashMap<Name, Elements>,
    pub is_all_invariant: bool,
    /// The declared length of each array of uniforms that has been shortened.
    pub declared_lengths: HashMap<Name, usize>,
}

impl Stage {
    pub fn global(&self, name: &str) -> Option<&Global> {
        self.globals.iter().find(|global| &*global.name == name)
    }

    pub fn active_uniforms(&self) -> impl Iterator<Item = &Global> {
        self.active_globals().filter(|global| global.qualifiers.storage == Storage::Uniform)
    }

    pub fn active_globals(&self) -> impl Iterator<Item = &Global> {
        self.globals.iter().filter(|global| self.active.contains_key(&global.name))
    }
}

/// Joins the shaders of each stage, matches their varyings, and removes what has no effect.
pub fn stages(units: &[Arc<Unit>], options: Options) -> Result<([Option<Stage>; 2], Packing)> {
    let ([mut vertex, mut fragment], conflicts) = merge::stages(units, options.strictness)?;
    vertex.iter_mut().chain(&mut fragment).for_each(arrays::share);
    let globals = || units.iter().flat_map(|unit| &unit.globals);
    let outputs: HashSet<&str> =
        globals().filter(|it| it.qualifiers.storage == Storage::Output).map(|it| &*it.name).collect();
    let is_output = |name: &str| outputs.contains(name);
    if let Some(stage) = &mut fragment {
        prune::prune(stage, |name, _| name.starts_with("gl_") || is_output(name));
    }
    let packing = varyings::pack(vertex.as_ref(), fragment.as_ref(), options)?;
    if let Some(stage) = &mut vertex {
        prune::prune(stage, |name, _| name.starts_with("gl_") || packing.has(name));
    }
    for (name, error) in conflicts {
        if vertex.iter().chain(&fragment).all(|stage| stage.active.contains_key(&name)) {
            return Err(error);
        }
    }
    prune::shorten_uniforms([&mut vertex, &mut fragment]);
    Ok(([vertex, fragment], packing))
}
