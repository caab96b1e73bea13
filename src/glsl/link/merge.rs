//! Joins the shaders of each stage, whose global variables and functions must agree (sections 4.2 and 4.3).

use std::collections::BTreeMap;
use std::sync::Arc;

use foldhash::HashMap;

use super::{Stage, calls, prune};
use crate::gl::enums::ShaderType;
use crate::gl::leniency::Leniency::{FaultInDeadCode, UnmatchedOutputs};
use crate::gl::leniency::Strictness;
use crate::glsl::Name;
use crate::glsl::ir::{Function, Global, Initializer, Signature, Unit};
use crate::glsl::log::{Error, Result};
use crate::glsl::syntax::Storage;
use crate::glsl::types::Type;

/// A uniform that the two stages declare in different ways, which is an error if both turn out to use it.
pub type Conflict = (Name, Error);

/// Merges the shaders of each [`ShaderType`] into a stage. A stage with no shader is left to the fixed function.
pub fn stages(units: &[Arc<Unit>], strictness: Strictness) -> Result<([Option<Stage>; 2], Vec<Conflict>)> {
    let of_kind = |kind| {
        let units = Vec::from_iter(units.iter().map(|unit| &**unit).filter(|unit| unit.dialect.stage == kind));
        (!units.is_empty()).then(|| stage(kind, &units, strictness)).transpose()
    };
    let mut stages = [of_kind(ShaderType::Vertex)?, of_kind(ShaderType::Fragment)?];
    let mut conflicts = Vec::new();
    if let [Some(vertex), Some(fragment)] = &mut stages {
        let is_uniform = |global: &&mut Global| global.qualifiers.storage == Storage::Uniform;
        let mut uniforms: HashMap<Name, &mut Global> =
            vertex.globals.iter_mut().filter(is_uniform).map(|uniform| (uniform.name.clone(), uniform)).collect();
        for other in fragment.globals.iter_mut().filter(is_uniform) {
            let Some(known) = uniforms.get_mut(&other.name) else { continue };
            match join(known, other) {
                Ok(()) => *other = known.clone(),
                Err(error) if strictness.allows(FaultInDeadCode) => conflicts.push((other.name.clone(), error)),
                Err(error) => return Err(error),
            }
        }
    }
    stages.iter_mut().flatten().flat_map(|stage| &mut stage.globals).try_for_each(settle_length)?;
    Ok((stages, conflicts))
}

fn stage(kind: ShaderType, units: &[&Unit], strictness: Strictness) -> Result<Stage> {
    let (mut functions, mut entries) = (functions(units)?, Vec::<Name>::new());
    for (number, unit) in units.iter().enumerate().filter(|(_, unit)| !unit.setup.body.is_empty()) {
        let key: Name = format!("the setup of shader {number}").into();
        let signature = Arc::new(Signature { key: key.clone(), result: Type::Void, parameters: Vec::new() });
        functions.insert(key.clone(), Function { signature, code: Some(unit.setup.clone()) });
        entries.push(key);
    }
    entries.push("main()".into());
    let globals = globals(units.iter().flat_map(|unit| &unit.globals), strictness)?;
    let is_all_invariant = units.iter().any(|unit| unit.is_all_invariant);
    let (active, declared_lengths) = Default::default();
    let mut stage = Stage { kind, globals, functions, entries, active, is_all_invariant, declared_lengths };
    if let Err(error) = calls::check(&stage) {
        if !strictness.allows(FaultInDeadCode) {
            return Err(error);
        }
        prune::keep_called(&mut stage);
        calls::check(&stage)?;
    }

    let writes = |name| stage.global(name).is_some_and(|global| global.used.is_written);
    let has_position = kind == ShaderType::Fragment || writes("gl_Position");
    ensure!(has_position || strictness.allows(UnmatchedOutputs), "the vertex shader does not write `gl_Position`");
    ensure!(
        !writes("gl_FragColor") || !writes("gl_FragData") || strictness.allows(UnmatchedOutputs),
        "both `gl_FragColor` and `gl_FragData` are written"
    );
    Ok(stage)
}

fn functions(units: &[&Unit]) -> Result<BTreeMap<Name, Function>> {
    let mut merged = BTreeMap::<Name, Function>::new();
    for (key, function) in units.iter().flat_map(|unit| &unit.functions) {
        let known = merged.entry(key.clone()).or_insert(Function { signature: function.signature.clone(), code: None });
        ensure!(known.signature.is_like(&function.signature), "the shaders declare `{key}` in different ways");
        if function.code.is_some() {
            ensure!(known.code.is_none(), "`{key}` is defined in two shaders");
            *known = function.clone();
        }
    }
    Ok(merged)
}

/// Merges the global variables of each name.
fn globals<'a>(all: impl Iterator<Item = &'a Global>, strictness: Strictness) -> Result<Vec<Global>> {
    let is_unused = |global: &Global| !global.used.is_read && !global.used.is_written && global.initializer.is_none();
    let (mut merged, mut numbers) = (Vec::<Global>::new(), HashMap::default());
    for global in all {
        let Some(known) = merged.get_mut(*numbers.entry(&global.name).or_insert(usize::MAX)) else {
            numbers.insert(&global.name, merged.len());
            merged.push(global.clone());
            continue;
        };
        match join(known, global) {
            Err(_) if is_unused(global) && strictness.allows(FaultInDeadCode) => {}
            Err(_) if is_unused(known) && strictness.allows(FaultInDeadCode) => *known = global.clone(),
            joined => joined?,
        }
    }
    Ok(merged)
}

/// An array that has no length in any shader gets the least that will do.
fn settle_length(Global { name, ty, used, .. }: &mut Global) -> Result {
    if let Type::Array(_, length @ 0) = ty {
        *length = used.reach.max(1);
    }
    ensure_within(name, ty, used.reach)
}

fn ensure_within(name: &str, ty: &Type, reach: usize) -> Result {
    ensure!(reach <= ty.part_count(), "`{name}` is `{ty}` in one shader, and has the index {} in another", reach - 1);
    Ok(())
}

fn join(known: &mut Global, other: &Global) -> Result {
    let (name, types) = (&other.name, [&known.ty, &other.ty]);
    let is_open = types.iter().all(|ty| ty.is_array()) && types.iter().any(|ty| ty.is_unsized());
    let is_alike = if is_open { known.ty.element() == other.ty.element() } else { known.ty == other.ty };
    ensure!(is_alike, "`{name}` is `{}` in one shader, and `{}` in another", known.ty, other.ty);
    ensure!(known.qualifiers == other.qualifiers || other.is_built_in(), "`{name}` has different qualifiers");
    if let (Some(first), Some(second)) = (&known.initializer, &other.initializer) {
        ensure!(first == second && *first != Initializer::Computed, "`{name}` has different values");
    }
    if known.ty.is_unsized() {
        known.ty = other.ty.clone();
    }
    known.initializer = known.initializer.take().or_else(|| other.initializer.clone());
    known.qualifiers.is_invariant |= other.qualifiers.is_invariant;
    known.used.is_read |= other.used.is_read;
    known.used.is_written |= other.used.is_written;
    known.used.reach = known.used.reach.max(other.used.reach);
    Ok(())
}
