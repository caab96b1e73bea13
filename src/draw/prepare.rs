//! Gets ready for a draw, in two steps. The first records whatever commands the draw depends on: a new target, and
//! uploads and copies for its textures. Those may end the open batch. The second resolves the state, and records none.

use super::engine::{Dirty, Engine};
use super::state::{Textures, UnitTexture};
use super::view::{BufferFormat, View};
use crate::batch::Batcher;
use crate::gl::enums::{Capability, ProgramTarget};
use crate::gl::fault::{self, InvalidOperation, Outcome, require};
use crate::gl::limits::TEXTURE_UNITS;
use crate::gpu::key::Lookup;
use crate::stage::BoundProgram;
use crate::texture::HostSampler;

impl Engine {
    /// Fails if the state allows no drawing of vertices.
    #[inline]
    pub(super) fn prepare_for_vertices(&mut self, gl: &View) -> Outcome {
        self.prepare(gl)?;
        require(!self.resolved.has_invalid_vertex_program, InvalidOperation, "the enabled vertex program is not valid")
    }

    /// Fails if the state allows no drawing of bitmaps and images, which need no vertex stage. Returns the format of the
    /// buffers that are drawn to.
    #[inline]
    pub fn prepare_for_pixels(&mut self, gl: &View) -> Outcome<BufferFormat> {
        self.prepare(gl).map(|()| self.resolved.format)
    }

    /// Gets ready for what only the write masks and the scissor affect. Returns the size and the format of the buffers.
    pub fn prepare_target(&mut self, gl: &View) -> Outcome<([u32; 2], BufferFormat)> {
        self.batcher.reserve();
        self.bind_target(gl)?;
        Ok((self.batcher.target().size, self.resolved.format))
    }

    #[inline]
    fn prepare(&mut self, gl: &View) -> Outcome {
        self.flush_if_device_waits();
        self.batcher.reserve();
        if self.dirty.is_empty() && self.resolved.batch_number == self.batcher.batch_number() {
            return Ok(());
        }
        self.apply_changes(gl)
    }

    fn apply_changes(&mut self, gl: &View) -> Outcome {
        self.bind_target(gl)?;
        if self.dirty.intersects(Dirty::STATE_KEY | Dirty::PROGRAMS) {
            self.dirty |= Dirty::STATE_KEY | Dirty::PARAMETERS | Dirty::TRANSFORM | Dirty::MATERIAL;
        }
        // The programs decide which textures are sampled.
        self.update_programs(gl)?;
        let mut textures = Textures::new();
        if self.dirty.intersects(Dirty::STATE | Dirty::STATE_KEY | Dirty::TEXTURES) {
            self.upload_textures(gl, &mut textures)?;
        }

        let batch_number = self.batcher.batch_number();
        if std::mem::replace(&mut self.resolved.batch_number, batch_number) != batch_number {
            self.dirty |= Dirty::STATE;
        }
        self.resolve(gl, &textures);
        debug_assert_eq!(self.batcher.batch_number(), batch_number, "resolving ends no batch");
        Ok(())
    }

    fn bind_target(&mut self, gl: &View) -> Outcome {
        // Another context may have resized the drawable, or changed a shared object, since the last batch.
        if self.dirty.contains(Dirty::TARGET) || self.resolved.batch_number != self.batcher.batch_number() {
            self.dirty = Dirty::all();
            let (target, format) = gl.destination.draw_target(&mut self.batcher, gl.state)?;
            self.batcher.set_target(target);
            (self.resolved.format, self.resolved.batch_number) = (format, self.batcher.batch_number());
            self.dirty -= Dirty::TARGET;
        }
        Ok(())
    }

    /// Finds each stage's complete textures, and brings them up to date on the device.
    #[inline(never)]
    fn upload_textures(&mut self, gl: &View, textures: &mut Textures) -> Outcome {
        let has_fragment_textures = !gl.indexed && self.colors_matter(gl);
        let Self { resolved, batcher, .. } = self;
        if let Some(program) = &mut resolved.vertex_program {
            upload_vertex_textures(gl, batcher, program, textures)?;
        }
        match &resolved.fragment_program {
            _ if !has_fragment_textures => Ok(()),
            Some(program) => upload(gl, batcher, program_lookups(program), textures),
            None => upload(gl, batcher, fixed_function_lookups(gl), textures),
        }
    }

    /// The vertex program with its textures, whether or not anything can be drawn.
    pub fn vertex_program(&mut self, gl: &View) -> Outcome<Option<BoundProgram>> {
        let mut program = gl.enabled_program(ProgramTarget::Vertex)?;
        if let Some(program) = &mut program {
            gl.load_parameters(ProgramTarget::Vertex, program);
            upload_vertex_textures(gl, &mut self.batcher, program, &mut Textures::new())?;
        }
        Ok(program)
    }

    /// Whether a program that would draw now reads the materials.
    pub fn programs_read_materials(&mut self, gl: &View) -> bool {
        let has_program =
            gl.linked.is_some() || gl.state.on(Capability::VertexProgram) || gl.state.on(Capability::FragmentProgram);
        has_program && self.prepare_for_vertices(gl).is_ok() && self.resolved.reflection.reads_materials()
    }
}

/// A program's lookups, each with its texture unit.
fn program_lookups(program: &BoundProgram) -> impl Iterator<Item = (Lookup, usize)> {
    program.shader.lookups.iter().map(|lookup| (*lookup, lookup.unit(bytemuck::cast_slice(&program.parameters))))
}

/// A lookup for each enabled texture unit, with that unit.
fn fixed_function_lookups(gl: &View) -> impl Iterator<Item = (Lookup, usize)> {
    (0..TEXTURE_UNITS).filter_map(|slot| {
        let target = gl.state.texturing.units[slot].target()?;
        Some((Lookup { slot, word: None, target, is_shadow: true, is_biased: false }, slot))
    })
}

/// Adds to `textures` those of the lookups that are complete.
#[inline]
fn upload(
    gl: &View,
    batcher: &mut Batcher,
    lookups: impl Iterator<Item = (Lookup, usize)>,
    textures: &mut Textures,
) -> Outcome {
    for (lookup, unit) in lookups {
        let mut texture = gl.textures[unit][lookup.target as usize].lock();
        let sampler = gl.samplers[unit].as_ref();
        if let Some(sampled) = texture.sampled(batcher, gl.palette(), sampler)? {
            textures.push(UnitTexture { lookup, unit, sampled });
        } else if fault::is_heard()
            && let Some(reason) = texture.why_incomplete(sampler)
        {
            let name = gl.textures[unit][lookup.target as usize].name();
            fault::warn(format_args!(
                "a draw goes without texture {name} on unit {unit}, which is incomplete: {reason}"
            ));
        }
    }
    Ok(())
}

/// Fills `textures`, which is empty, and gives the program a sampler of each for when it runs on the CPU.
fn upload_vertex_textures(
    gl: &View,
    batcher: &mut Batcher,
    program: &mut BoundProgram,
    textures: &mut Textures,
) -> Outcome {
    upload(gl, batcher, program_lookups(program), textures)?;
    let sampler = |&UnitTexture { lookup, unit, ref sampled }: &UnitTexture| {
        let texture = gl.textures[unit][lookup.target as usize].clone();
        let palette = gl.palette().cloned().flatten();
        let lod_bias = gl.state.texturing.units[unit].lod_bias;
        (unit, HostSampler::new(batcher.gpu.clone(), texture, sampled.clone(), palette, lod_bias))
    };
    program.textures = textures.iter().map(sampler).collect();
    Ok(())
}
