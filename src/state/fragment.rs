//! State of the per-fragment operations (chapter 4).

use glam::Vec4;

use crate::gl::color_masks::ColorMasks;
use crate::gl::component::saturate4;
use crate::gl::enums::{BlendEquation, BlendFactor, Capability, Clamp, ColorBuffer, Compare, Face, LogicOp, StencilOp};
use crate::gl::limits::COLOR_ATTACHMENTS;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Multisample {
    pub coverage: f32,
    pub invert: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct StencilSide {
    pub func: Compare,
    pub reference: i32,
    pub value_mask: u32,
    pub write_mask: u32,
    pub fail: StencilOp,
    pub depth_fail: StencilOp,
    pub pass: StencilOp,
}

impl StencilSide {
    /// The reference, the value mask and the write mask, for a buffer of 8 bits. Each is absent if it has no effect.
    pub fn bytes_in_use(&self) -> [Option<u8>; 3] {
        let compares = !matches!(self.func, Compare::Always | Compare::Never);
        let ops = [self.fail, self.depth_fail, self.pass];
        [
            (compares || ops.contains(&StencilOp::Replace)).then_some(self.reference.clamp(0, 255) as u8),
            compares.then_some(self.value_mask as u8),
            (ops != [StencilOp::Keep; 3]).then_some(self.write_mask as u8),
        ]
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stencil {
    /// The front, the back, and the back that EXT_stencil_two_side switches to.
    pub sides: [StencilSide; 3],
    pub active_face: Face,
    pub clear: i32,
}

impl Stencil {
    /// The sides that the plain stencil commands set.
    pub fn active_sides(&self) -> std::ops::Range<usize> {
        if self.active_face == Face::Front { 0..2 } else { 2..3 }
    }

    /// The side that the plain stencil variables show.
    pub fn active(&self) -> &StencilSide {
        &self.sides[self.active_sides().start]
    }
}

impl Default for Stencil {
    fn default() -> Self {
        let side = StencilSide {
            func: Compare::Always,
            reference: 0,
            value_mask: u32::MAX,
            write_mask: u32::MAX,
            fail: StencilOp::Keep,
            depth_fail: StencilOp::Keep,
            pass: StencilOp::Keep,
        };
        Self { sides: [side; 3], active_face: Face::Front, clear: 0 }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Depth {
    pub func: Compare,
    pub write: bool,
    pub clear: f64,
}

impl Default for Depth {
    fn default() -> Self {
        Self { func: Compare::Less, write: true, clear: 1.0 }
    }
}

/// Where each of a fragment's colours goes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DrawBuffers(pub [ColorBuffer; COLOR_ATTACHMENTS]);

impl DrawBuffers {
    pub fn only(buffer: ColorBuffer) -> Self {
        Self(std::array::from_fn(|output| if output == 0 { buffer } else { ColorBuffer::None }))
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Color {
    pub alpha_func: Compare,
    pub alpha_reference: f32,
    /// Source and destination, for colour and then for alpha.
    pub blend_factors: [[BlendFactor; 2]; 2],
    /// The equations for colour and for alpha.
    pub blend_equations: [BlendEquation; 2],
    pub blend_color: Vec4,
    pub logic_op: LogicOp,
    /// The draw buffers of the window system's framebuffer. Each framebuffer object has its own.
    pub draw_buffers: DrawBuffers,
    pub write_mask: ColorMasks,
    /// While blending is enabled, a bit for each draw buffer that `glDisableIndexedEXT` has excepted.
    pub unblended: u8,
    pub clamps_fragments: Clamp,
    pub clamps_reads: Clamp,
    pub index_mask: u32,
    pub clear: Vec4,
    pub clear_index: f32,
}

impl Default for Color {
    fn default() -> Self {
        Self {
            alpha_func: Compare::Always,
            alpha_reference: 0.0,
            blend_factors: [[BlendFactor::One, BlendFactor::Zero]; 2],
            blend_equations: [BlendEquation::Add; 2],
            blend_color: Vec4::ZERO,
            logic_op: LogicOp::Copy,
            draw_buffers: DrawBuffers::only(ColorBuffer::Front),
            write_mask: ColorMasks::ALL,
            unblended: 0,
            clamps_fragments: Clamp::FixedOnly,
            clamps_reads: Clamp::FixedOnly,
            index_mask: u32::MAX,
            clear: Vec4::ZERO,
            clear_index: 0.0,
        }
    }
}

impl super::State {
    /// A bit for each draw buffer that blends.
    pub fn blended_buffers(&self) -> u8 {
        if self.on(Capability::Blend) { !self.color.unblended } else { 0 }
    }

    /// The colour of the fog or of a texture environment as fragments take it, on their way to floats or to fixed point.
    pub fn constant_color(&self, color: Vec4, has_floats: bool) -> Vec4 {
        if self.color.clamps_fragments.applies(has_floats) { saturate4(color) } else { color }
    }

    /// The stencil state of front and of back polygons.
    pub fn stencil_sides(&self) -> [&StencilSide; 2] {
        [0, 1 + usize::from(self.on(Capability::StencilTestTwoSide))].map(|side| &self.stencil.sides[side])
    }

    pub fn stencil_has_sides(&self) -> bool {
        let [front, back] = self.stencil_sides();
        self.on(Capability::StencilTest) && front != back
    }
}
