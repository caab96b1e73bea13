//! All that drawing may know of a context. It is borrowed for one command, and nothing is changed through it.

use std::sync::Arc;

use crate::gl::attribute::{Attribute, Attributes};
use crate::gl::enums::{Capability, ProgramTarget, RenderMode, TextureTarget};
use crate::gl::fault::{InvalidOperation, Outcome};
use crate::gl::limits::TEXTURE_UNITS;
use crate::gpu::{Counter, Gpu, Target};
use crate::object::Object;
use crate::program::{BoundProgram, Environment, Stage};
use crate::state::{Matrices, State};
use crate::texel::{Channels, Precision, TexelFormat};
use crate::texture::{Palette, Texture};

/// Which buffers GL sees. The device may hold more: alpha always, and depth with stencil.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct BufferFormat {
    /// That of the deepest colour buffer in use.
    pub color: Option<TexelFormat>,
    /// 0 if there is no depth buffer.
    pub depth_bits: u32,
    pub stencil: bool,
    pub accum: bool,
    pub multisample: bool,
}

impl BufferFormat {
    pub fn has_depth(self) -> bool {
        self.depth_bits > 0
    }

    pub fn precision(self) -> Precision {
        self.color.map_or(Precision::Byte, |color| color.precision.plain())
    }

    /// From the colours that the device holds to those that GL reads.
    pub fn channels(self) -> Channels {
        self.color.map_or(Channels::RGBA, |color| color.base.returned())
    }
}

/// The framebuffer that is bound for drawing.
pub trait Destination {
    /// Fails if it is not complete.
    fn draw_target(&self, gpu: &Gpu, state: &State) -> Outcome<(Target, BufferFormat)>;
}

#[derive(Clone, Copy)]
pub struct View<'a> {
    pub state: &'a State,
    pub matrices: &'a Matrices,
    pub current: &'a Attributes,
    /// By unit and target.
    pub textures: &'a [[Object<Texture>; TextureTarget::COUNT]; TEXTURE_UNITS],
    pub shared_palette: &'a Option<Arc<Palette>>,
    /// By target.
    pub programs: &'a [Stage; 2],
    pub destination: &'a dyn Destination,
    /// The active occlusion query, with its name.
    pub query: &'a Option<(u32, Counter)>,
    pub render_mode: RenderMode,
    pub indexed: bool,
    /// `GL_CLAMP` acts as `GL_CLAMP_TO_EDGE`.
    pub clamp_to_edge: bool,
}

impl View<'_> {
    /// The program that replaces a stage, with its parameters' values, if the stage is enabled.
    pub fn enabled_program(&self, target: ProgramTarget) -> Outcome<Option<BoundProgram>> {
        let capability =
            if target == ProgramTarget::Vertex { Capability::VertexProgram } else { Capability::FragmentProgram };
        if !self.state.on(capability) || self.indexed {
            return Ok(None);
        }
        let (stage, materials) =
            (&self.programs[target as usize], self.state.materials(self.current[Attribute::COLOR]));
        let environment = Environment { state: self.state, matrices: self.matrices, materials, env: &stage.env };
        let bound = stage.bound.lock().bind(&environment);
        bound.map(Some).ok_or(InvalidOperation.because("the enabled program is not valid"))
    }
}
