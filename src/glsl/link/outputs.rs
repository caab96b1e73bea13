//! Gives each of a fragment shader's own outputs its draw buffer (EXT_gpu_shader4).

use foldhash::HashMap;

use super::Stage;
use crate::gl::limits::COLOR_ATTACHMENTS;
use crate::glsl::Name;
use crate::glsl::log::Result;
use crate::glsl::syntax::Storage;

/// Each active output, with the number of its first draw buffer.
pub fn assign(stage: &Stage, bindings: &HashMap<String, u32>) -> Result<Vec<(Name, usize)>> {
    let mut outputs = Vec::from_iter(stage.active_globals().filter(|it| it.qualifiers.storage == Storage::Output));
    let has_built_in = ["gl_FragColor", "gl_FragData"].iter().any(|name| stage.active.contains_key(*name));
    ensure!(outputs.is_empty() || !has_built_in, "the shader writes both its own outputs and the built-in ones");
    outputs.sort_by_key(|output| !bindings.contains_key(&*output.name));
    let mut is_taken = [false; COLOR_ATTACHMENTS];
    let assigned = outputs.into_iter().map(|output| {
        let length = if output.ty.is_array() { output.ty.part_count() } else { 1 };
        let bound = bindings.get(&*output.name).map(|&first| first as usize);
        let is_free = |first: usize| is_taken.get(first..first + length).is_some_and(|run| !run.contains(&true));
        let Some(first) = (0..COLOR_ATTACHMENTS).find(|&first| bound.is_none_or(|it| it == first) && is_free(first))
        else {
            refuse!("there is no draw buffer for `{}`", output.name)
        };
        is_taken[first..first + length].fill(true);
        Ok((output.name.clone(), first))
    });
    assigned.collect()
}
