//! Resolves the viewport, culling and the per-fragment operations.

use glam::Vec4;

use crate::draw::engine::Engine;
use crate::draw::view::View;
use crate::gl::component::saturate4;
use crate::gl::enums::{BlendEquation, BlendFactor, Capability, Compare};
use crate::gpu::key::{BlendHalf, Features, Side, StencilKey};
use crate::gpu::{DrawState, Stipple};
use crate::state::StencilSide;

/// The blend constant that wgpu needs for a factor, if it needs one.
pub fn constant_of(factor: BlendFactor, color: Vec4) -> Option<Vec4> {
    match factor {
        BlendFactor::ConstantColor | BlendFactor::OneMinusConstantColor => Some(color),
        BlendFactor::ConstantAlpha | BlendFactor::OneMinusConstantAlpha => Some(Vec4::splat(color.w)),
        _ => None,
    }
}

impl Engine {
    pub(in crate::draw) fn resolve_render_state(&mut self, gl: &View, draw: &mut DrawState) {
        let (state, format, viewport) = (gl.state, self.resolved.format, gl.state.viewport);
        let (render_state, shader) = (&mut draw.key.render_state, &mut draw.key.shader);

        render_state.cull = state.on(Capability::CullFace).then_some(state.polygon.cull_face);
        let has_sides = render_state.cull.is_some() || shader.tells_sides() || state.stencil_has_sides();
        render_state.clockwise_is_front = has_sides && state.is_clockwise_front();
        shader.sides =
            [Side { stipple: state.on(Capability::PolygonStipple).then_some(Stipple::Polygon), ..Side::default() }; 2];
        if format.has_depth() && state.on(Capability::DepthTest) {
            (render_state.depth_test, render_state.depth_write) = (Some(state.depth.func), state.depth.write);
        }
        self.resolve_samples(gl, draw);
        self.derived.finds_slopes = self.resolve_offset(gl, draw);
        let shader = &mut draw.key.shader;
        let tests_alpha = state.on(Capability::AlphaTest) && !gl.indexed;
        shader.alpha_test = Some(state.color.alpha_func).filter(|&func| tests_alpha && func != Compare::Always);
        let sides = [usize::from(state.culls(0)), usize::from(!state.culls(1))];
        self.derived.has_two_stencils = self.resolve_stencil(gl, draw, sides);
        self.resolve_color_writes(
            gl,
            draw,
            state.on(if gl.indexed { Capability::IndexLogicOp } else { Capability::ColorLogicOp }),
        );
        draw.key.shader.features.set(Features::UNCLAMPED, !state.color.clamps_fragments.applies(self.has_floats()));
        if state.on(Capability::Blend) && !state.on(Capability::ColorLogicOp) && !gl.indexed {
            self.resolve_blending(gl, draw);
        }
        self.add_raster_uniform(gl, draw, viewport.rect, state.depth_mapping());
    }

    /// Whether any colour buffer that is drawn to holds floats.
    pub(in crate::draw) fn has_floats(&self) -> bool {
        self.resolved.format.precision().is_float()
    }

    /// Section 4.1.3. The shader masks the samples, since Metal has no mask of its own.
    fn resolve_samples(&self, gl: &View, draw: &mut DrawState) {
        let (features, on) = (&mut draw.key.shader.features, |capability| gl.state.on(capability));
        if !self.is_multisampled(gl) {
            features.set(Features::AT_CENTERS, self.batcher.target().samples() > 1);
            return;
        }
        features.insert(Features::MULTISAMPLED);
        features.set(Features::ALPHA_TO_ONE, on(Capability::SampleAlphaToOne));
        features.set(Features::SAMPLE_COVERAGE, on(Capability::SampleCoverage));
        if on(Capability::SampleAlphaToCoverage) {
            // The device's alpha to coverage may dither, which looks better. It needs the alpha in the first colour
            // output, and no sample mask from the shader.
            let is_able = !features.intersects(Features::ALPHA_TO_ONE | Features::SAMPLE_COVERAGE)
                && self.batcher.target().colors.first().is_some_and(|color| color.output == 0);
            features.set(Features::ALPHA_TO_COVERAGE, !is_able);
            draw.key.render_state.alpha_to_coverage = is_able;
        }
    }

    /// The stencil state of front (0) or back polygons.
    fn stencil_side<'a>(&self, gl: &View<'a>, side: usize) -> Option<&'a StencilSide> {
        (self.resolved.format.stencil && gl.state.on(Capability::StencilTest)).then(|| gl.state.stencil_sides()[side])
    }

    /// Gives the draw's front and back faces the stencil state of these `sides`. Returns whether they need different
    /// references or masks, which wgpu cannot give them.
    pub(in crate::draw) fn resolve_stencil(&self, gl: &View, draw: &mut DrawState, sides: [usize; 2]) -> bool {
        let [Some(front), Some(back)] = sides.map(|side| self.stencil_side(gl, side)) else { return false };
        let [first, second] = [front, back].map(StencilSide::bytes_in_use);
        let [reference, read_mask, write_mask] = [0, 1, 2].map(|byte| first[byte].or(second[byte]).unwrap_or(u8::MAX));
        let sides = [front, back].map(|side| (side.func, [side.fail, side.depth_fail, side.pass]));
        (draw.key.render_state.stencil, draw.stencil_reference) =
            (Some(StencilKey { sides, read_mask, write_mask }), reference);
        first.into_iter().zip(second).any(|pair| matches!(pair, (Some(a), Some(b)) if a != b))
    }

    fn resolve_blending(&self, gl: &View, draw: &mut DrawState) {
        use BlendFactor::*;
        let color = &gl.state.color;
        let constant = if self.has_floats() { color.blend_color } else { saturate4(color.blend_color) };
        let mut halves: [BlendHalf; 2] = [0, 1].map(|half| {
            let equation = color.blend_equations[half];
            let [source, destination] = color.blend_factors[half].map(|factor| match factor {
                _ if matches!(equation, BlendEquation::Min | BlendEquation::Max) => One,
                SrcAlphaSaturate if half == 1 => One,
                other => other,
            });
            (source, destination, equation)
        });
        let factors = [halves[0].1, halves[0].0, halves[1].0, halves[1].1];
        draw.blend_constant = factors.into_iter().find_map(|factor| constant_of(factor, constant)).unwrap_or_default();
        if constant_of(halves[0].0, constant).is_some_and(|other| other != draw.blend_constant) {
            draw.key.shader.features |= Features::WEIGH_SOURCE;
            halves[0].0 = One;
        }
        draw.key.render_state.blend = Some(halves).filter(|halves| *halves != [(One, Zero, BlendEquation::Add); 2]);
        draw.key.render_state.unblended = color.unblended;
    }
}
