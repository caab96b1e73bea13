//! Checks a stage's calls: each has a definition, none is recursive, and all of them can be inlined.

use foldhash::HashMap;

use super::Stage;
use crate::glsl::Name;
use crate::glsl::ir::{Operation, Statement, walk};
use crate::glsl::limits::{CALL_NESTING, INLINED_OPERATIONS};
use crate::glsl::log::Result;

/// The size and depth of a function with its calls inlined.
#[derive(Clone, Default)]
struct Extent {
    operations: usize,
    depth: usize,
    /// A function that it needs, and that no shader defines.
    missing: Option<Name>,
}

impl Extent {
    fn of_missing(key: &Name) -> Self {
        Self { missing: Some(key.clone()), ..Self::default() }
    }
}

/// An extent is absent while its function is being measured.
type Extents<'a> = HashMap<&'a Name, Option<Extent>>;

pub fn check(stage: &Stage) -> Result {
    let mut extents = Extents::default();
    stage.functions.keys().try_for_each(|key| measure(stage, key, 0, &mut extents).map(drop))?;
    for key in &stage.entries {
        let Extent { operations, missing, .. } = measure(stage, key, 0, &mut extents)?;
        ensure!(missing.is_none(), "no shader of the stage defines `{}`", missing.unwrap_or_default());
        ensure!(operations <= INLINED_OPERATIONS, "the calls come to more than {INLINED_OPERATIONS} operations");
    }
    Ok(())
}

fn measure<'a>(stage: &'a Stage, key: &'a Name, callers: usize, extents: &mut Extents<'a>) -> Result<Extent> {
    let Some(code) = stage.functions.get(key).and_then(|function| function.code.as_ref()) else {
        return Ok(Extent::of_missing(key));
    };
    match extents.get(key) {
        Some(Some(extent)) => return Ok(extent.clone()),
        Some(None) => refuse!("`{key}` is recursive"),
        None => extents.insert(key, None),
    };
    let mut extent = Extent { depth: 1, ..Extent::default() };
    for callee in code.callees.iter().filter(|_| callers < CALL_NESTING) {
        measure(stage, callee, callers + 1, extents)?;
    }
    walk(&code.body, 1, &mut |statement, depth| {
        let inner = match statement {
            Statement::Let { operation: Operation::Call(callee, _), .. } => {
                extents.get(callee).cloned().flatten().unwrap_or_else(|| Extent::of_missing(callee))
            }
            _ => Extent::default(),
        };
        extent.missing = extent.missing.take().or(inner.missing);
        extent.operations = extent.operations.saturating_add(inner.operations).saturating_add(1);
        extent.depth = extent.depth.max(depth + inner.depth);
    });
    ensure!(callers + extent.depth <= CALL_NESTING, "calls, branches and loops nest more than {CALL_NESTING} deep");
    extents.insert(key, Some(extent.clone()));
    Ok(extent)
}
