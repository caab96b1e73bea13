//! The read-only view of a context that drawing borrows for one command.

use std::sync::Arc;

use crate::arb::{Stage, ati};
use crate::batch::Batcher;
use crate::gl::attribute::{Attribute, Attributes};
use crate::gl::enums::{Capability, FeedbackType, ProgramTarget, RenderMode, TextureTarget};
use crate::gl::fault::{InvalidOperation, Outcome};
use crate::gl::leniency::Strictness;
use crate::gl::limits::IMAGE_UNITS;
use crate::glsl::Linked;
use crate::gpu::{OcclusionQuery, Target};
use crate::object::Object;
use crate::pixel::Kind;
use crate::shader::Environment;
use crate::stage::BoundProgram;
use crate::state::{Matrices, State};
use crate::texel::{Channels, Precision, TexelFormat};
use crate::texture::{Palette, Params, Texture};

/// Which buffers GL sees. The device may hold more: alpha always, and depth with stencil.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct BufferFormat {
    /// The format of the colour buffer in use that has the most bits.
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

    /// The format in which pixel rectangles of a kind are drawn to these buffers.
    pub fn image_format(self, kind: Kind) -> TexelFormat {
        match kind {
            Kind::Color | Kind::Index if self.precision() == Precision::Byte => TexelFormat::RGBA8,
            Kind::Color | Kind::Index => TexelFormat::rgba(Precision::Float),
            Kind::Depth => TexelFormat::DEPTH,
            Kind::Stencil | Kind::DepthStencil => TexelFormat::DEPTH_STENCIL,
        }
    }

    /// The swizzle from the colours that the device holds to the colours that GL reads.
    pub fn channels(self) -> Channels {
        self.color.map_or(Channels::RGBA, |color| color.base.returned())
    }
}

/// The framebuffer that is bound for drawing.
pub trait Destination {
    /// Fails if the framebuffer is not complete.
    fn draw_target(&self, batcher: &mut Batcher, state: &State) -> Outcome<(Target, BufferFormat)>;
}

#[derive(Clone, Copy)]
pub struct View<'a> {
    pub state: &'a State,
    pub matrices: &'a Matrices,
    pub current: &'a Attributes,
    /// The bound textures, by unit and target.
    pub textures: &'a [[Object<Texture>; TextureTarget::COUNT]; IMAGE_UNITS],
    /// The sampler object of each unit.
    pub samplers: &'a [Option<Object<Params>>; IMAGE_UNITS],
    pub ati: &'a ati::Stage,
    pub shared_palette: &'a Option<Arc<Palette>>,
    /// The bound ARB programs, by target.
    pub programs: &'a [Stage; 2],
    /// The GLSL program in use.
    pub linked: &'a Option<Arc<Linked>>,
    pub destination: &'a dyn Destination,
    /// The active occlusion query, with its name.
    pub query: &'a Option<(u32, OcclusionQuery)>,
    pub render_mode: RenderMode,
    pub feedback_type: FeedbackType,
    pub indexed: bool,
    /// `GL_CLAMP` acts as `GL_CLAMP_TO_EDGE`.
    pub clamp_to_edge: bool,
    /// The least anisotropy of a mipmapped texture.
    pub anisotropy: u16,
    pub strictness: Strictness,
}

impl View<'_> {
    pub fn environment(&self) -> Environment<'_> {
        let materials = self.state.materials(self.current[Attribute::COLOR]);
        Environment { state: self.state, matrices: self.matrices, materials }
    }

    /// With `GL_SHARED_TEXTURE_PALETTE_EXT` on, the context's palette, which may be absent, replaces every texture's.
    #[inline]
    pub fn palette(&self) -> Option<&Option<Arc<Palette>>> {
        self.state.on(Capability::SharedTexturePalette).then_some(self.shared_palette)
    }

    /// The program that replaces a fixed-function stage: the GLSL program in use, or else an enabled ARB program, or
    /// else an enabled ATI shader.
    /// Its parameters are not loaded yet.
    pub fn enabled_program(&self, target: ProgramTarget) -> Outcome<Option<BoundProgram>> {
        if self.indexed {
            return Ok(None);
        }
        if let Some(linked) = self.linked
            && let Some(executable) = &linked.stages[target as usize]
        {
            return Ok(Some(BoundProgram::of_shaders(executable)));
        }
        let capability =
            if target == ProgramTarget::Vertex { Capability::VertexProgram } else { Capability::FragmentProgram };
        let program = if self.state.on(capability) {
            BoundProgram::of_assembly(&self.programs[target as usize])
        } else if target == ProgramTarget::Fragment
            && self.state.on(Capability::FragmentShaderAti)
            && self.ati.bound.lock().is_begun
        {
            BoundProgram::of_ati(self.ati, self.state)
        } else {
            return Ok(None);
        };
        program.map(Some).ok_or(InvalidOperation.because("the enabled program is not valid"))
    }

    /// Gives a program from [`Self::enabled_program`] the current values of its parameters. Returns false if another context
    /// has loaded new code into it since.
    #[inline]
    pub fn load_parameters(&self, target: ProgramTarget, program: &mut BoundProgram) -> bool {
        program
            .load_parameters(self.linked.as_deref(), (&self.programs[target as usize], self.ati), || self.environment())
    }
}
