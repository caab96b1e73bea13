//! Fills in the uniform block that the rasterization of a draw reads.

use bytemuck::Zeroable;
use glam::{Vec2, Vec4};

use super::render_state::constant_of;
use crate::draw::engine::Engine;
use crate::draw::view::View;
use crate::gl::component::saturate4;
use crate::gl::enums::{BlendFactor, PolygonMode};
use crate::gl::limits::{POINT_SIZE, SAMPLES};
use crate::gl::rect::Rect;
use crate::gpu::data::{Raster, Uniform};
use crate::gpu::key::{Clipping, Features, ShaderKey};
use crate::gpu::{DrawState, Shape, Stipple};
use crate::state::{DepthMapping, State};

impl Engine {
    /// Sets the draw up for rectangles in window coordinates, with this depth mapping.
    pub(in crate::draw) fn resolve_window_space(&mut self, gl: &View, draw: &mut DrawState, depths: DepthMapping) {
        draw.key.shader.features |= Features::IN_WINDOW;
        self.add_raster_uniform(gl, draw, Rect::of_size(self.batcher.target().size), depths);
    }

    /// Adds the draw's raster block. Only the fields that the shader reads are set, so that other changes split no
    /// draw.
    pub(in crate::draw) fn add_raster_uniform(
        &mut self,
        gl: &View,
        draw: &mut DrawState,
        rect: Rect,
        depths: DepthMapping,
    ) {
        let size = self.batcher.target().size;
        let [near, far] = depths.range.map(|depth| depth as f32);
        let [target, extent] = [size, rect.size()].map(|size| Vec2::from(size.map(|side| side as f32)));
        let center = Vec2::new(rect.left as f32, rect.bottom as f32) + extent / 2.0;
        let extent = extent * Vec2::new(1.0, gl.state.y_direction());
        // wgpu's depths run from 0 to 1 and its range is never reversed. From 0 to 1 already, z is left exact.
        let share = depths.clip.share();
        let share = if near > far { Vec2::Y - share } else { share };
        let view_depth = if draw.key.shader.depth_clamp.is_some() { Vec2::ZERO } else { depths.clip.view_depth() };
        // The picture is upside down to wgpu.
        let (flip, guard) = (Vec2::new(1.0, -1.0), self.gpu().tuning.guard_scale(size).recip());
        let mut raster = Raster {
            clip_scale: Vec4::from((extent / target * flip, share.x, 1.0)),
            clip_offset: Vec4::from(((2.0 * center - target) / target * flip, share.y, 0.0)),
            guard_scale: Vec4::from((guard, Vec2::ONE)),
            viewport: Vec4::from((extent / 2.0, center)),
            from_window: Vec4::from((2.0 / target * flip * guard, -flip * guard)),
            view_depth: view_depth.into(),
            ..Zeroable::zeroed()
        };
        draw.depth_range = [near.min(far), near.max(far)];
        if draw.key.shader.depth_clamp == Some(Clipping::Fragments) {
            raster.depth_range = draw.depth_range;
        }
        fill_for_primitives(&mut raster, gl.state, &draw.key.shader);
        self.fill_offset(gl, draw, &mut raster);
        fill_for_fragments(&mut raster, gl, &draw.key.shader);
        raster.count_channel = draw.query.as_ref().map_or(0, |query| query.channel() as u32);
        draw.uniforms[Uniform::Raster as usize] = self.batcher.add_uniform(Uniform::Raster, &[raster]);
    }
}

fn fill_for_primitives(raster: &mut Raster, state: &State, shader: &ShaderKey) {
    let point = &state.point;
    if shader.clipping.is_some() {
        raster.clip_planes.iter_mut().zip(state.enabled_clip_planes()).for_each(|(vector, plane)| *vector = plane);
    }
    if shader.features.intersects(Features::ATTENUATED | Features::SIZED_BY_PROGRAM) {
        raster.point_attenuation = point.attenuation;
        raster.point_size_range = [point.min_size, point.max_size.min(POINT_SIZE)];
    }
    if shader.features.contains(Features::SIZED_POINTS) {
        raster.point_size = given_point_size(state, shader.features);
    }
    for side in shader.sides {
        match side.mode {
            Some(PolygonMode::Point) => raster.point_size = given_point_size(state, shader.features),
            Some(PolygonMode::Line) => raster.line_width = state.line.clamped_width(),
            _ => {}
        }
        match side.stipple {
            Some(Stipple::Polygon) => raster.stipple = state.polygon_stipple,
            Some(Stipple::Line) => {
                (raster.line_pattern, raster.line_repeat) =
                    (state.line.stipple_pattern.into(), state.line.stipple_repeat as f32)
            }
            None => {}
        }
        if matches!(side.shape, Shape::Sprite | Shape::RoundPoint) {
            raster.point_fade_threshold = point.fade_threshold.min(POINT_SIZE);
        }
    }
}

/// The point size to give a shader with these features. A shader that attenuates the size clamps it afterwards.
pub fn given_point_size(state: &State, features: Features) -> f32 {
    if features.contains(Features::ATTENUATED) { state.point.size } else { state.point.clamp(state.point.size) }
}

fn fill_for_fragments(raster: &mut Raster, gl: &View, shader: &ShaderKey) {
    let (fog, color) = (&gl.state.fog, &gl.state.color);
    let limited = |color: Vec4| if shader.features.contains(Features::UNCLAMPED) { color } else { saturate4(color) };
    if shader.fog.is_some() {
        raster.fog_color = if gl.indexed { Vec4::X * fog.index } else { limited(fog.color) };
        (raster.fog_density, raster.fog_end, raster.fog_scale) = (fog.density, fog.end, fog.scale());
    }
    raster.sample_mask = u32::MAX;
    if shader.features.contains(Features::SAMPLE_COVERAGE) {
        let kept = (1 << (gl.state.multisample.coverage * SAMPLES as f32).round() as u32) - 1;
        raster.sample_mask = if gl.state.multisample.invert { !kept } else { kept };
    }
    if shader.alpha_test.is_some() {
        let is_deep = shader.features.contains(Features::DEEP);
        let reference = limited(Vec4::splat(color.alpha_reference)).x;
        raster.alpha_reference = if is_deep { reference } else { (reference * 255.0).round_ties_even() };
    }
    if shader.logic_op.or(shader.source_op).is_some() {
        raster.index_mask = color.index_mask & 0xff;
    }
    if shader.features.contains(Features::WEIGH_SOURCE) {
        let factor = color.blend_factors[0][0];
        let constant = constant_of(factor, limited(color.blend_color)).unwrap_or_default();
        let is_complement = matches!(factor, BlendFactor::OneMinusConstantColor | BlendFactor::OneMinusConstantAlpha);
        raster.source_weight = if is_complement { 1.0 - constant } else { constant }.with_w(1.0);
    }
}
