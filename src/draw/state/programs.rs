//! Resolves the programs that replace the fixed-function stages. New values of their parameters change nothing else.

use super::resolved::Textures;
use super::texturing::{find_textures, for_host, lookups_of};
use crate::draw::engine::{Dirty, Engine};
use crate::draw::view::View;
use crate::gl::enums::{Capability, ProgramTarget};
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
    pub(in crate::draw) fn bind_programs(&mut self, gl: &View) -> Outcome {
        gl.linked.iter().try_for_each(|linked| linked.uniforms.check_samplers(&linked.stages))?;
        let (vertex, fragment) =
            (gl.enabled_program(ProgramTarget::Vertex), gl.enabled_program(ProgramTarget::Fragment)?);
        self.resolved.has_invalid_vertex_program = vertex.is_err();
        let vertex = vertex.unwrap_or(None);
        self.resolved.reflection = vertex.iter().chain(&fragment).map(|program| program.shader.reflection).collect();
        (self.resolved.vertex_program, self.resolved.fragment_program) = (vertex, fragment);
        Ok(())
    }

    /// Whether something has changed that a program with these traits has among its parameters.
    pub(in crate::draw) fn outdates(&self, reflection: Reflection) -> bool {
        self.dirty.contains(Dirty::PARAMETERS)
            || self.dirty.contains(Dirty::TRANSFORM) && reflection.contains(Reflection::FOLLOWS_MATRICES)
            || self.dirty.contains(Dirty::MATERIAL) && reflection.contains(Reflection::FOLLOWS_MATERIALS)
    }

    /// Whether a program that would draw now reads the materials.
    pub fn programs_read_materials(&mut self, gl: &View) -> bool {
        let has_program =
            gl.linked.is_some() || gl.state.on(Capability::VertexProgram) || gl.state.on(Capability::FragmentProgram);
        has_program && self.resolve(gl).is_ok() && self.resolved.reflection.reads_materials()
    }

    #[inline(never)]
    pub(in crate::draw) fn update_parameters(&mut self, gl: &View) -> Outcome {
        for (target, block) in BLOCKS {
            let reflection = self.resolved.program(target).as_ref().map(|old| old.shader.reflection);
            let is_outdated = reflection.is_some_and(|reflection| self.outdates(reflection));
            let Some(new) = is_outdated.then(|| gl.enabled_program(target)).transpose()?.flatten() else { continue };
            let offset = self.batcher.add_uniform(block, &new.parameters);
            if std::mem::replace(&mut self.derived.base.uniforms[block as usize], offset) != offset {
                self.derived.variants.iter_mut().for_each(|variant| *variant = None);
                self.derived_cache.clear();
            }
            match self.resolved.program(target) {
                Some(old) if old.shader == new.shader => old.parameters = new.parameters,
                // Another context has loaded the program anew.
                _ => return self.bind_programs(gl).map(|()| self.dirty |= Dirty::STATE),
            }
        }
        Ok(())
    }

    /// The vertex program with its textures, whether or not anything can be drawn.
    pub fn vertex_program(&mut self, gl: &View) -> Outcome<Option<BoundProgram>> {
        let mut program = gl.enabled_program(ProgramTarget::Vertex)?;
        if let Some(program) = &mut program {
            let mut textures = Textures::new();
            find_textures(gl, &mut self.batcher, lookups_of(program), &mut textures)?;
            program.textures = for_host(gl, &self.batcher, &textures);
        }
        Ok(program)
    }
}
