//! Resolves the viewport, culling and the per-fragment operations.

use bytemuck::Zeroable;
use glam::{Vec2, Vec4};

use super::engine::Engine;
use super::view::View;
use crate::gl::enums::{BlendEquation, BlendFactor, Capability, Compare, LogicOp, Winding};
use crate::gl::limits::SAMPLES;
use crate::gl::rect::Rect;
use crate::gpu::DrawState;
use crate::gpu::data::{self, Uniform};
use crate::gpu::key::{BlendHalf, Features, ShaderKey, StencilKey};
use crate::state::{StencilSide, Viewport};

/// The blend constant that wgpu needs for a factor, if it needs one.
fn constant_of(factor: BlendFactor, color: Vec4) -> Option<Vec4> {
    match factor {
        BlendFactor::ConstantColor | BlendFactor::OneMinusConstantColor => Some(color),
        BlendFactor::ConstantAlpha | BlendFactor::OneMinusConstantAlpha => Some(Vec4::splat(color.w)),
        _ => None,
    }
}

impl Engine {
    pub(super) fn resolve_fixed_stages(&mut self, gl: &View, draw: &mut DrawState) {
        let (state, format, viewport) = (gl.state, self.resolved.format, gl.state.viewport);
        let (fixed, shader) = (&mut draw.key.fixed, &mut draw.key.shader);
        let [near, far] = viewport.depth_range.map(|depth| depth as f32);
        draw.depth_range = [near.min(far), near.max(far)];
        draw.scissor = gl.state.scissored(self.frame.target().size).intersect(viewport.rect);

        fixed.cull = state.on(Capability::CullFace).then_some(state.polygon.cull_face);
        let has_sides = fixed.cull.is_some()
            || shader.features.contains(Features::TWO_SIDED)
            || state.on(Capability::StencilTestTwoSide);
        fixed.clockwise_is_front = has_sides && state.polygon.front_face == Winding::Cw;
        shader.features.set(Features::POLYGON_STIPPLE, state.on(Capability::PolygonStipple));
        if format.depth && state.on(Capability::DepthTest) {
            (fixed.depth_test, fixed.depth_write) = (Some(state.depth.func), state.depth.write);
            let (factor, units) = (state.polygon.offset_factor, state.polygon.offset_units);
            if state.on(Capability::PolygonOffsetFill) && factor.is_finite() {
                // wgpu takes whole units; a fraction of one still has to separate.
                fixed.depth_bias = (units.abs().ceil().copysign(units) as i32, factor.to_bits());
            }
        }
        if self.is_multisampled(gl) {
            fixed.alpha_to_coverage = state.on(Capability::SampleAlphaToCoverage);
            shader
                .features
                .set(Features::ALPHA_TO_ONE, state.on(Capability::SampleAlphaToOne) && !fixed.alpha_to_coverage);
            if state.on(Capability::SampleCoverage) {
                let kept = (1 << (state.multisample.coverage * SAMPLES as f32).round() as u8) - 1;
                fixed.masked_samples = if state.multisample.invert { kept } else { !kept };
            }
        }
        let tests_alpha = state.on(Capability::AlphaTest) && !gl.indexed;
        shader.alpha_test = Some(state.color.alpha_func).filter(|&func| tests_alpha && func != Compare::Always);
        self.resolve_stencil(gl, draw, [0, 1]);
        self.resolve_color_writes(
            gl,
            draw,
            state.on(if gl.indexed { Capability::IndexLogicOp } else { Capability::ColorLogicOp }),
        );
        if state.on(Capability::Blend) && !state.on(Capability::ColorLogicOp) && !gl.indexed {
            self.resolve_blending(gl, draw);
        }
        self.add_raster_uniform(gl, draw, viewport);
    }

    /// The stencil state of front (0) or back polygons.
    fn stencil_side<'a>(&self, gl: &View<'a>, side: usize) -> Option<&'a StencilSide> {
        let side = if gl.state.on(Capability::StencilTestTwoSide) { side } else { 0 };
        (self.resolved.format.stencil && gl.state.on(Capability::StencilTest)).then(|| &gl.state.stencil.sides[side])
    }

    /// wgpu has one reference and one pair of masks for both sides.
    pub(super) fn stencil_differs_by_side(&self, gl: &View) -> bool {
        let [front, back] = [0, 1].map(|side| self.stencil_side(gl, side).map(StencilSide::bytes));
        front != back
    }

    /// Gives the draw's front and back the stencil state of these sides.
    pub(super) fn resolve_stencil(&self, gl: &View, draw: &mut DrawState, sides: [usize; 2]) {
        if let [Some(front), Some(back)] = sides.map(|side| self.stencil_side(gl, side)) {
            let [reference, read_mask, write_mask] = front.bytes();
            let sides = [front, back].map(|side| (side.func, [side.fail, side.depth_fail, side.pass]));
            (draw.key.fixed.stencil, draw.stencil_reference) =
                (Some(StencilKey { sides, read_mask, write_mask }), reference);
        }
    }

    /// The write masks, and the logic op if it applies. Masking bits of an index is itself done as a logic op.
    pub(super) fn resolve_color_writes(&self, gl: &View, draw: &mut DrawState, has_logic_op: bool) {
        let (color, indexed) = (&gl.state.color, gl.indexed);
        draw.key.fixed.write_mask = if indexed { [true; 4] } else { color.write_mask };
        let op = if has_logic_op { color.logic_op } else { LogicOp::Copy };
        let reads_destination = op != LogicOp::Copy || indexed && color.index_mask as u8 != u8::MAX;
        draw.key.shader.logic_op = (reads_destination && !self.frame.target().colors.is_empty()).then_some(op);
    }

    fn resolve_blending(&self, gl: &View, draw: &mut DrawState) {
        use BlendFactor::*;
        let color = &gl.state.color;
        let mut halves: [BlendHalf; 2] = [0, 1].map(|half| {
            let equation = color.blend_equations[half];
            let [source, destination] = color.blend_factors[half].map(|factor| match factor {
                _ if matches!(equation, BlendEquation::Min | BlendEquation::Max) => One,
                SrcAlphaSaturate if half == 1 => One,
                // A buffer with no alpha acts as if it held 1.
                DstAlpha if !self.resolved.format.alpha => One,
                OneMinusDstAlpha | SrcAlphaSaturate if !self.resolved.format.alpha => Zero,
                other => other,
            });
            (source, destination, equation)
        });
        let factors = [halves[0].1, halves[0].0, halves[1].0, halves[1].1];
        draw.blend_constant =
            factors.into_iter().find_map(|factor| constant_of(factor, color.blend_color)).unwrap_or_default();
        if constant_of(halves[0].0, color.blend_color).is_some_and(|other| other != draw.blend_constant) {
            draw.key.shader.features |= Features::WEIGH_SOURCE;
            halves[0].0 = One;
        }
        draw.key.fixed.blend = Some(halves).filter(|halves| *halves != [(One, Zero, BlendEquation::Add); 2]);
    }

    /// Makes the draw one of triangles that are given in window coordinates.
    pub(super) fn resolve_window_space(&mut self, gl: &View, draw: &mut DrawState) {
        let size = self.frame.target().size;
        (draw.scissor, draw.depth_range) = (gl.state.scissored(size), [0.0, 1.0]);
        self.add_raster_uniform(gl, draw, Viewport { rect: Rect::of_size(size), depth_range: [0.0, 1.0] });
    }

    /// Only what the shader reads is filled in, so that other changes end no draw.
    fn add_raster_uniform(&mut self, gl: &View, draw: &mut DrawState, viewport: Viewport) {
        let (state, size) = (gl.state, self.frame.target().size);
        let ShaderKey { features, fog, alpha_test, logic_op, clipped, .. } = draw.key.shader;
        let [target, extent] = [size, viewport.rect.size()].map(|size| Vec2::from(size.map(|side| side as f32)));
        let center =
            (2.0 * Vec2::new(viewport.rect.left as f32, viewport.rect.bottom as f32) + extent - target) / target;
        let (scale, is_reversed) = (extent / target, viewport.depth_range[0] > viewport.depth_range[1]);
        let mut raster = data::Raster {
            clip_scale: Vec4::new(scale.x, -scale.y, if is_reversed { -0.5 } else { 0.5 }, 1.0),
            clip_offset: Vec4::new(center.x, -center.y, 0.5, 0.0),
            guard_scale: Vec4::from((self.gpu().tuning.guard_scale(size).recip(), Vec2::ONE)),
            target_size: target.into(),
            destination_stride: data::row_bytes(size[0]) / 4,
            ..Zeroable::zeroed()
        };
        if fog.is_some() {
            raster.fog_color = if gl.indexed { Vec4::X * state.fog.index } else { state.fog.color };
            (raster.fog_density, raster.fog_end, raster.fog_scale) =
                (state.fog.density, state.fog.end, state.fog.scale());
        }
        if alpha_test.is_some() {
            raster.alpha_reference = (state.color.alpha_reference * 255.0).round_ties_even();
        }
        if logic_op.is_some() {
            raster.index_mask = state.color.index_mask & 0xff;
        }
        if features.contains(Features::POLYGON_STIPPLE) {
            raster.stipple = state.polygon_stipple;
        }
        if features.contains(Features::WEIGH_SOURCE) {
            let factor = state.color.blend_factors[0][0];
            let constant = constant_of(factor, state.color.blend_color).unwrap_or_default();
            let is_complement =
                matches!(factor, BlendFactor::OneMinusConstantColor | BlendFactor::OneMinusConstantAlpha);
            raster.source_weight = if is_complement { 1.0 - constant } else { constant }.with_w(1.0);
        }
        raster
            .clip_planes
            .iter_mut()
            .zip(state.enabled_clip_planes().filter(|_| clipped))
            .for_each(|(slot, plane)| *slot = plane);
        draw.uniforms[Uniform::Raster as usize] = self.frame.add_uniform(Uniform::Raster, &[raster]);
    }
}
