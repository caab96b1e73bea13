//! Resolves the programs that replace the fixed-function stages. New values of their parameters change nothing else.

use crate::draw::engine::{Dirty, Engine};
use crate::draw::view::View;
use crate::gl::enums::ProgramTarget;
use crate::gl::fault::Outcome;
use crate::gpu::data::Uniform;
use crate::gpu::key::Reflection;
use crate::stage::{BoundProgram, HostProgram};

const BLOCKS: [(ProgramTarget, Uniform); 2] =
    [(ProgramTarget::Vertex, Uniform::VertexParameters), (ProgramTarget::Fragment, Uniform::FragmentParameters)];

/// The vertex program, if there is one, ready to run on the CPU.
pub fn on_host<'a>(gl: &View, program: &'a Option<BoundProgram>) -> Option<HostProgram<'a>> {
    program.as_ref().map(|program| program.on_host(&gl.environment()))
}

impl Engine {
    /// Finds the programs in use and the values of their parameters, as far as those may have changed.
    #[inline]
    pub(in crate::draw) fn update_programs(&mut self, gl: &View) -> Outcome {
        if self.dirty.contains(Dirty::STATE) {
            self.bind_programs(gl)
        } else if self.has_outdated_parameters() {
            self.update_parameters(gl)
        } else {
            Ok(())
        }
    }

    #[inline]
    pub(super) fn has_outdated_parameters(&self) -> bool {
        self.resolved.has_program() && self.outdates(self.resolved.reflection)
    }

    fn bind_programs(&mut self, gl: &View) -> Outcome {
        gl.linked.iter().try_for_each(|linked| linked.uniforms.check_samplers(&linked.stages))?;
        let (vertex, fragment) =
            (gl.enabled_program(ProgramTarget::Vertex), gl.enabled_program(ProgramTarget::Fragment)?);
        self.resolved.has_invalid_vertex_program = vertex.is_err();
        let vertex = vertex.unwrap_or(None);
        self.resolved.reflection = vertex.iter().chain(&fragment).map(|program| program.shader.reflection).collect();
        (self.resolved.vertex_program, self.resolved.fragment_program) = (vertex, fragment);
        Ok(())
    }

    /// Whether any state has changed that a program with this reflection has among its parameters.
    fn outdates(&self, reflection: Reflection) -> bool {
        self.dirty.contains(Dirty::PARAMETERS)
            || self.dirty.contains(Dirty::TRANSFORM) && reflection.contains(Reflection::FOLLOWS_MATRICES)
            || self.dirty.contains(Dirty::MATERIAL) && reflection.contains(Reflection::FOLLOWS_MATERIALS)
    }

    fn is_outdated(&mut self, target: ProgramTarget) -> bool {
        let reflection = self.resolved.program(target).as_ref().map(|program| program.shader.reflection);
        reflection.is_some_and(|reflection| self.outdates(reflection))
    }

    #[inline(never)]
    fn update_parameters(&mut self, gl: &View) -> Outcome {
        for (target, _) in BLOCKS {
            let Some(new) = self.is_outdated(target).then(|| gl.enabled_program(target)).transpose()?.flatten() else {
                continue;
            };
            match self.resolved.program(target) {
                Some(old) if old.shader == new.shader => old.parameters = new.parameters,
                // Another context has loaded the program anew.
                _ => return self.bind_programs(gl).map(|()| self.dirty |= Dirty::STATE),
            }
        }
        Ok(())
    }

    /// Points the derived state at uniform blocks with the new values of the parameters.
    #[inline(never)]
    pub(super) fn resolve_parameters(&mut self) {
        for (target, block) in BLOCKS {
            let is_outdated = self.is_outdated(target);
            let Some(program) = self.resolved.program(target).as_ref().filter(|_| is_outdated) else { continue };
            let offset = self.batcher.add_uniform(block, &program.parameters);
            if std::mem::replace(&mut self.derived.base.uniforms[block as usize], offset) != offset {
                self.derived.variants.iter_mut().for_each(|variant| *variant = None);
                self.derived_cache.clear();
            }
        }
    }
}
