//! Joins the shaders of each stage, whose global variables and functions must agree (sections 4.2 and 4.3).

use std::collections::BTreeMap;
use std::sync::Arc;

use foldhash::HashMap;

use super::{Stage, calls};
use crate::gl::enums::ShaderType;
use crate::glsl::Name;
use crate::glsl::ir::{Function, Global, Initializer, Signature, Unit};
use crate::glsl::log::Result;
use crate::glsl::syntax::Storage;
use crate::glsl::types::Type;

/// Merges the shaders of each [`ShaderType`] into a stage. A stage with no shader is left to the fixed function.
pub fn stages(units: &[Arc<Unit>]) -> Result<[Option<Stage>; 2]> {
    let is_uniform = |global: &&Global| global.qualifiers.storage == Storage::Uniform;
    let uniforms = globals(units.iter().flat_map(|unit| &unit.globals).filter(is_uniform))?;
    let uniforms: HashMap<&Name, &Global> = uniforms.iter().map(|uniform| (&uniform.name, uniform)).collect();
    let of_kind = |kind| -> Result<Option<Stage>> {
        let units = Vec::from_iter(units.iter().map(|unit| &**unit).filter(|unit| unit.dialect.stage == kind));
        if units.is_empty() {
            return Ok(None);
        }
        let mut stage = stage(kind, &units)?;
        for global in stage.globals.iter_mut().filter(|global| global.qualifiers.storage == Storage::Uniform) {
            *global = uniforms[&global.name].clone();
        }
        Ok(Some(stage))
    };
    Ok([of_kind(ShaderType::Vertex)?, of_kind(ShaderType::Fragment)?])
}

fn stage(kind: ShaderType, units: &[&Unit]) -> Result<Stage> {
    let (mut functions, mut entries) = (functions(units)?, Vec::<Name>::new());
    for (number, unit) in units.iter().enumerate().filter(|(_, unit)| !unit.setup.body.is_empty()) {
        let key: Name = format!("the setup of shader {number}").into();
        let signature = Arc::new(Signature { key: key.clone(), result: Type::Void, parameters: Vec::new() });
        functions.insert(key.clone(), Function { signature, code: Some(unit.setup.clone()) });
        entries.push(key);
    }
    entries.push("main()".into());
    let globals = globals(units.iter().flat_map(|unit| &unit.globals))?;
    let is_all_invariant = units.iter().any(|unit| unit.is_all_invariant);
    let stage = Stage { kind, globals, functions, entries, active: HashMap::default(), is_all_invariant };
    calls::check(&stage)?;

    let writes = |name| stage.global(name).is_some_and(|global| global.used.is_written);
    ensure!(kind == ShaderType::Fragment || writes("gl_Position"), "the vertex shader does not write `gl_Position`");
    ensure!(!writes("gl_FragColor") || !writes("gl_FragData"), "both `gl_FragColor` and `gl_FragData` are written");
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

/// Merges the global variables of each name. An array that has no length in any shader gets the least that will do.
fn globals<'a>(all: impl Iterator<Item = &'a Global>) -> Result<Vec<Global>> {
    let (mut merged, mut numbers) = (Vec::<Global>::new(), HashMap::default());
    for global in all {
        match merged.get_mut(*numbers.entry(&global.name).or_insert(usize::MAX)) {
            Some(known) => join(known, global)?,
            None => {
                numbers.insert(&global.name, merged.len());
                merged.push(global.clone());
            }
        }
    }
    for Global { name, ty, used, .. } in &mut merged {
        match ty {
            Type::Array(_, length @ 0) => *length = used.reach.max(1),
            _ => ensure_within(name, ty, used.reach)?,
        }
    }
    Ok(merged)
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
