//! State of the texture units (sections 2.11.4 and 3.8.13). Texture objects are kept apart.

use glam::Vec4;

use super::Switches;
use crate::gl::enums::{Capability, Combine, CombineSource, GlEnum, Operand, TexEnvMode, TexGenMode, TextureTarget};
use crate::gl::fault::{InvalidOperation, Outcome, require};
use crate::gl::limits::{IMAGE_UNITS, TEXTURE_UNITS};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TexGen {
    pub mode: TexGenMode,
    pub object_plane: Vec4,
    /// In eye coordinates.
    pub eye_plane: Vec4,
}

impl TexGen {
    /// The plane that the mode uses.
    pub fn plane(&self) -> Vec4 {
        if self.mode == TexGenMode::ObjectLinear { self.object_plane } else { self.eye_plane }
    }
}

/// The colour or the alpha half of the `GL_COMBINE` environment.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Combiner {
    pub function: Combine,
    pub sources: [CombineSource; 4],
    pub operands: [Operand; 4],
    pub scale: f32,
    /// Whether a sum is of two products (NV_texture_env_combine4).
    pub sums_products: bool,
}

impl Combiner {
    /// The arguments that the function takes.
    pub fn arguments(&self) -> impl Iterator<Item = (CombineSource, Operand)> + use<> {
        let count = match self.function {
            Combine::Replace => 1,
            Combine::Add | Combine::AddSigned if self.sums_products => 4,
            Combine::Interpolate | Combine::ModulateAdd | Combine::ModulateSignedAdd | Combine::ModulateSubtract => 3,
            _ => 2,
        };
        self.sources.into_iter().zip(self.operands).take(count)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Unit {
    pub enabled: Switches,
    pub tex_gen: [TexGen; 4],
    pub mode: TexEnvMode,
    pub color: Vec4,
    pub rgb: Combiner,
    pub alpha: Combiner,
    pub lod_bias: f32,
}

impl Unit {
    /// The enabled target of the highest priority.
    #[inline]
    pub fn target(&self) -> Option<TextureTarget> {
        let enabled = self.enabled.run(Capability::Texture1D, TextureTarget::SAMPLED);
        enabled.checked_ilog2().map(|highest| TextureTarget::ALL[highest as usize])
    }

    /// The coordinates that are generated, each with its number.
    pub fn generated(&self) -> impl Iterator<Item = (usize, &TexGen)> {
        super::set_bits(self.enabled.run(Capability::TextureGenS, 4)).map(|coord| (coord, &self.tex_gen[coord]))
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Texturing {
    pub active: usize,
    pub units: [Unit; IMAGE_UNITS],
}

impl Texturing {
    /// The active unit, for a command that needs one with coordinates.
    pub fn coordinate_unit(&self) -> Outcome<usize> {
        require(self.active < TEXTURE_UNITS, InvalidOperation, "the active unit has no coordinates")
            .map(|()| self.active)
    }

    pub fn unit(&self) -> &Unit {
        &self.units[self.active]
    }

    pub fn unit_mut(&mut self) -> &mut Unit {
        &mut self.units[self.active]
    }
}

impl Default for Texturing {
    fn default() -> Self {
        let combiner = |operand, opposite| Combiner {
            function: Combine::Modulate,
            sources: [CombineSource::Texture, CombineSource::Previous, CombineSource::Constant, CombineSource::Zero],
            operands: [operand, operand, Operand::SrcAlpha, opposite],
            scale: 1.0,
            sums_products: false,
        };
        let unit = Unit {
            enabled: Switches::default(),
            tex_gen: [Vec4::X, Vec4::Y, Vec4::ZERO, Vec4::ZERO].map(|plane| TexGen {
                mode: TexGenMode::EyeLinear,
                object_plane: plane,
                eye_plane: plane,
            }),
            mode: TexEnvMode::Modulate,
            color: Vec4::ZERO,
            rgb: combiner(Operand::SrcColor, Operand::OneMinusSrcColor),
            alpha: combiner(Operand::SrcAlpha, Operand::OneMinusSrcAlpha),
            lod_bias: 0.0,
        };
        Self { active: 0, units: [unit; IMAGE_UNITS] }
    }
}
