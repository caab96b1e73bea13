//! Resolves the programs that replace the fixed-function stages. New values of their parameters change nothing else.

use crate::draw::engine::{Dirty, Engine};
use crate::draw::view::View;
use crate::gl::enums::{Capability, ProgramTarget};
use crate::gl::fault::Outcome;
use crate::gl::leniency::Leniency;
use crate::gpu::key::Reflection;
use crate::stage::{BoundProgram, HostProgram};

const TARGETS: [ProgramTarget; 2] = [ProgramTarget::Vertex, ProgramTarget::Fragment];

/// The vertex program, if there is one, ready to run on the CPU.
pub fn on_host<'a>(gl: &View, program: &'a Option<BoundProgram>) -> Option<HostProgram<'a>> {
    program.as_ref().map(|program| program.on_host(&gl.environment()))
}

impl Engine {
    /// Finds the programs in use and the values of their parameters, as far as those may have changed.
    #[inline]
    pub(in crate::draw) fn update_programs(&mut self, gl: &View) -> Outcome {
        // An ATI shader follows the enabled textures and the fog.
        let follows_key = self.dirty.contains(Dirty::STATE_KEY) && gl.state.on(Capability::FragmentShaderAti);
        if self.dirty.intersects(Dirty::STATE | Dirty::PROGRAMS) || follows_key {
            self.bind_programs(gl)
        } else if self.has_outdated_parameters() {
            self.update_parameters(gl)
        } else {
            Ok(())
        }
    }

    #[inline]
    fn has_outdated_parameters(&self) -> bool {
        self.resolved.has_program() && self.outdates(self.resolved.reflection)
    }

    fn bind_programs(&mut self, gl: &View) -> Outcome {
        if let Some(Err(fault)) = gl.linked.as_ref().map(|linked| linked.uniforms.check_samplers(&linked.stages))
            && !gl.strictness.allows(Leniency::SamplersOnOneUnit)
        {
            return Err(fault);
        }
        let vertex = gl.enabled_program(ProgramTarget::Vertex);
        let fragment = gl.enabled_program(ProgramTarget::Fragment)?;
        self.resolved.has_invalid_vertex_program = vertex.is_err();
        let vertex = vertex.unwrap_or(None);
        self.resolved.reflection = vertex.iter().chain(&fragment).map(|program| program.shader.reflection).collect();
        for (target, new) in TARGETS.into_iter().zip([vertex, fragment]) {
            let old = std::mem::replace(self.resolved.program(target), new);
            if let Some(program) = self.resolved.program(target) {
                // Reuse the memory.
                program.parameters = old.map(|old| old.parameters).unwrap_or_default();
                gl.load_parameters(target, program);
            }
        }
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
        for target in TARGETS {
            if self.is_outdated(target)
                && let Some(program) = self.resolved.program(target)
                && !gl.load_parameters(target, program)
            {
                self.dirty |= Dirty::STATE;
                return self.bind_programs(gl);
            }
        }
        Ok(())
    }

    /// Binds a uniform block with the new values of each program's parameters.
    #[inline]
    pub(super) fn resolve_parameters(&mut self) {
        let is_new = self.dirty.intersects(Dirty::STATE | Dirty::PROGRAMS);
        if is_new || self.has_outdated_parameters() {
            for target in TARGETS {
                if is_new || self.is_outdated(target) {
                    let values = self.resolved.program(target).as_ref().map_or(&[][..], |program| &program.parameters);
                    self.batcher.bind_parameters(target, values);
                }
            }
        }
    }
}
