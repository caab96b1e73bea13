//! The settings of the per-fragment operations and the write masks (sections 4.1 and 4.2.2).

use glam::Vec4;

use super::Context;
use super::enable::draw_buffer_index;
use crate::gl::Command;
use crate::gl::color_masks::ColorMasks;
use crate::gl::component::saturate;
use crate::gl::enums::{BlendEquation, BlendFactor, Compare, Face, LogicOp, StencilOp};
use crate::gl::enums::{Clamp, ClampTarget};
use crate::gl::fault::accept;
use crate::state::{Multisample, StencilSide};

impl Context {
    /// Sets the rectangle that the scissor test keeps.
    #[doc(alias = "glScissor")]
    pub fn scissor(&mut self, x: i32, y: i32, width: u32, height: u32) {
        self.store(Command::Scissor, move |state| state.scissor = ([x, y], [width, height]));
    }

    /// Sets the share of samples that are kept, or with `invert` dropped.
    #[doc(alias = "glSampleCoverage")]
    pub fn sample_coverage(&mut self, value: f32, invert: bool) {
        let multisample = Multisample { coverage: saturate(value), invert };
        self.command(Command::SampleCoverage, move |gl| gl.set(|state| &mut state.multisample, multisample));
    }

    /// Sets the alpha test.
    #[doc(alias = "glAlphaFunc")]
    pub fn alpha_func(&mut self, func: Compare, reference: f32) {
        self.command(Command::AlphaFunc, move |gl| {
            gl.set_keyed(|state| &mut state.color.alpha_func, func)?;
            gl.set_keyed(|state| &mut state.color.alpha_reference, if reference.is_nan() { 0.0 } else { reference })
        });
    }

    /// Changes the sides that `face` names, or else the active ones. `change` is given each one's number too.
    fn change_stencil(
        &mut self,
        command: Command,
        face: Option<Face>,
        change: impl Fn(usize, StencilSide) -> StencilSide + Send + Sync + 'static,
    ) {
        self.command(command, move |gl| {
            face.map_or(gl.state.stencil.active_sides(), Face::sides).try_for_each(|side| {
                let changed = change(side, gl.state.stencil.sides[side]);
                gl.set_keyed(|state| &mut state.stencil.sides[side], changed)
            })
        });
    }

    /// Sets the stencil test.
    #[doc(alias = "glStencilFunc")]
    pub fn stencil_func(&mut self, func: Compare, reference: i32, mask: u32) {
        let change = move |_, side| StencilSide { func, reference, value_mask: mask, ..side };
        self.change_stencil(Command::StencilFunc, None, change);
    }

    /// Like [`stencil_func`](Self::stencil_func), for one side of polygons or both.
    #[doc(alias = "glStencilFuncSeparate")]
    pub fn stencil_func_separate(&mut self, face: Face, func: Compare, reference: i32, mask: u32) {
        let change = move |_, side| StencilSide { func, reference, value_mask: mask, ..side };
        self.change_stencil(Command::StencilFuncSeparate, Some(face), change);
    }

    /// Sets the stencil test, with a function for each side of a polygon.
    #[doc(alias = "glStencilFuncSeparateATI")]
    pub fn stencil_funcs(&mut self, front: Compare, back: Compare, reference: i32, mask: u32) {
        let change =
            move |number: usize, side| StencilSide { func: [front, back][number], reference, value_mask: mask, ..side };
        self.change_stencil(Command::StencilFuncSeparateATI, Some(Face::FrontAndBack), change);
    }

    /// Sets what happens to the stencil value when the stencil test fails, the depth test fails, or both pass.
    #[doc(alias = "glStencilOp")]
    pub fn stencil_op(&mut self, fail: StencilOp, depth_fail: StencilOp, pass: StencilOp) {
        self.change_stencil(Command::StencilOp, None, move |_, side| StencilSide { fail, depth_fail, pass, ..side });
    }

    /// Like [`stencil_op`](Self::stencil_op), for one side of polygons or both.
    #[doc(alias = "glStencilOpSeparate", alias = "glStencilOpSeparateATI")]
    pub fn stencil_op_separate(&mut self, face: Face, fail: StencilOp, depth_fail: StencilOp, pass: StencilOp) {
        let change = move |_, side| StencilSide { fail, depth_fail, pass, ..side };
        self.change_stencil(Command::StencilOpSeparate, Some(face), change);
    }

    /// Sets the stencil bits that may be written.
    #[doc(alias = "glStencilMask")]
    pub fn stencil_mask(&mut self, mask: u32) {
        self.change_stencil(Command::StencilMask, None, move |_, side| StencilSide { write_mask: mask, ..side });
    }

    /// Like [`stencil_mask`](Self::stencil_mask), for one side of polygons or both.
    #[doc(alias = "glStencilMaskSeparate")]
    pub fn stencil_mask_separate(&mut self, face: Face, mask: u32) {
        let change = move |_, side| StencilSide { write_mask: mask, ..side };
        self.change_stencil(Command::StencilMaskSeparate, Some(face), change);
    }

    /// Chooses the side whose stencil state the other stencil commands set.
    #[doc(alias = "glActiveStencilFaceEXT")]
    pub fn active_stencil_face(&mut self, face: Face) {
        self.command(Command::ActiveStencilFace, move |gl| {
            accept(face != Face::FrontAndBack, face, "only one side can be active")
                .map(|()| gl.state.stencil.active_face = face)
        });
    }

    /// Sets the depth test.
    #[doc(alias = "glDepthFunc")]
    pub fn depth_func(&mut self, func: Compare) {
        self.command(Command::DepthFunc, move |gl| gl.set_keyed(|state| &mut state.depth.func, func));
    }

    /// Sets whether depth is written.
    #[doc(alias = "glDepthMask")]
    pub fn depth_mask(&mut self, write: bool) {
        self.command(Command::DepthMask, move |gl| gl.set_keyed(|state| &mut state.depth.write, write));
    }

    fn set_blend_factors(&mut self, command: Command, factors: [[BlendFactor; 2]; 2]) {
        self.command(command, move |gl| {
            let is_legal = factors.iter().all(|[_, destination]| *destination != BlendFactor::SrcAlphaSaturate);
            accept(is_legal, BlendFactor::SrcAlphaSaturate, "only the source has this factor")?;
            gl.set_keyed(|state| &mut state.color.blend_factors, factors)
        });
    }

    /// Sets the weights of the incoming and the stored colour.
    #[doc(alias = "glBlendFunc")]
    pub fn blend_func(&mut self, source: BlendFactor, destination: BlendFactor) {
        self.set_blend_factors(Command::BlendFunc, [[source, destination]; 2]);
    }

    /// Like [`blend_func`](Self::blend_func), with other weights for alpha.
    #[doc(alias = "glBlendFuncSeparate")]
    pub fn blend_func_separate(
        &mut self,
        source: BlendFactor,
        destination: BlendFactor,
        source_alpha: BlendFactor,
        destination_alpha: BlendFactor,
    ) {
        self.set_blend_factors(Command::BlendFuncSeparate, [[source, destination], [source_alpha, destination_alpha]]);
    }

    /// Sets how the weighted colours are joined.
    #[doc(alias = "glBlendEquation")]
    pub fn blend_equation(&mut self, equation: BlendEquation) {
        self.command(Command::BlendEquation, move |gl| gl.set(|state| &mut state.color.blend_equations, [equation; 2]));
    }

    /// Like [`blend_equation`](Self::blend_equation), with another equation for alpha.
    #[doc(alias = "glBlendEquationSeparateEXT")]
    pub fn blend_equation_separate(&mut self, color: BlendEquation, alpha: BlendEquation) {
        self.command(Command::BlendEquationSeparate, move |gl| {
            gl.set(|state| &mut state.color.blend_equations, [color, alpha])
        });
    }

    /// Sets the constant that some blend factors use.
    #[doc(alias = "glBlendColor")]
    pub fn blend_color(&mut self, red: f32, green: f32, blue: f32, alpha: f32) {
        let color = Vec4::new(red, green, blue, alpha);
        self.command(Command::BlendColor, move |gl| gl.set(|state| &mut state.color.blend_color, color));
    }

    /// Sets the logic op.
    #[doc(alias = "glLogicOp")]
    pub fn logic_op(&mut self, op: LogicOp) {
        self.command(Command::LogicOp, move |gl| gl.set(|state| &mut state.color.logic_op, op));
    }

    /// Sets the colour components that may be written.
    #[doc(alias = "glColorMask")]
    pub fn color_mask(&mut self, red: bool, green: bool, blue: bool, alpha: bool) {
        self.command(Command::ColorMask, move |gl| {
            gl.set_keyed(|state| &mut state.color.write_mask, ColorMasks::each([red, green, blue, alpha]))
        });
    }

    /// Like [`color_mask`](Self::color_mask), for one draw buffer.
    #[doc(alias = "glColorMaskIndexedEXT")]
    pub fn color_mask_indexed(&mut self, index: u32, red: bool, green: bool, blue: bool, alpha: bool) {
        self.command(Command::ColorMaskIndexed, move |gl| {
            let masks = gl.state.color.write_mask.with(draw_buffer_index(index)?, [red, green, blue, alpha]);
            gl.set_keyed(|state| &mut state.color.write_mask, masks)
        });
    }

    /// Chooses whether colours are clamped to [0, 1] after lighting, in fragments, or as they are read.
    #[doc(alias = "glClampColorARB")]
    pub fn clamp_color(&mut self, target: ClampTarget, clamp: Clamp) {
        self.command(Command::ClampColor, move |gl| match target {
            ClampTarget::Vertex => gl.set(|state| &mut state.lighting.clamps_vertices, clamp),
            ClampTarget::Fragment => gl.set(|state| &mut state.color.clamps_fragments, clamp),
            ClampTarget::Read => gl.set(|state| &mut state.color.clamps_reads, clamp),
        });
    }

    /// Sets the bits of a colour index that may be written.
    #[doc(alias = "glIndexMask")]
    pub fn index_mask(&mut self, mask: u32) {
        self.command(Command::IndexMask, move |gl| gl.set(|state| &mut state.color.index_mask, mask));
    }
}
