//! Chooses how each class of primitive gets to the device, and which attributes its vertices need.

use super::resolved::{DrawPath, Topology};
use crate::draw::engine::Engine;
use crate::draw::view::View;
use crate::gl::attribute::{Attribute, Layout};
use crate::gl::enums::{Capability, FeedbackType, PolygonMode, RenderMode, TexGenMode};
use crate::gpu::Shape;
use crate::gpu::key::{Features, Reflection};
use crate::stage::BoundProgram;

impl Engine {
    /// Whether points are plain squares of one size.
    pub(in crate::draw) fn has_square_points(&self, gl: &View) -> bool {
        let key = &self.derived.base.key;
        self.size_features(gl).is_empty()
            && self.batcher.target().samples() == 1
            && self.rules(gl, PolygonMode::Point).shape == Shape::Solid
            && key.shader.clipping.is_none()
            && key.shader.depth_clamp.is_none()
            && key.shader.logic_op.is_none()
            && !key.lacks_room_for_rows()
    }

    /// Whether any device's own points will do, which are one pixel each.
    fn has_plain_points(&self, gl: &View) -> bool {
        gl.state.point.is_small() && self.has_square_points(gl)
    }

    /// The draw paths of points, lines and polygons.
    pub(in crate::draw) fn paths(&self, gl: &View) -> [DrawPath; 3] {
        let (state, derived, key) = (gl.state, &self.derived, &self.derived.base.key);
        if gl.render_mode != RenderMode::Render {
            return [DrawPath { layout: self.host_inputs(gl), ..DrawPath::default() }; 3];
        }
        let path = |is_direct: bool| {
            let topology = if self.batcher.target().is_empty() {
                Topology::Skipped
            } else if is_direct {
                Topology::Direct
            } else {
                Topology::Expanded
            };
            let has_emulated_query = derived.base.query.is_some() && !self.gpu().limits.counts_exactly;
            DrawPath {
                topology,
                is_per_primitive: key.shader.logic_op.is_some(),
                has_emulated_query,
                provokes_first: key.shader.features.contains(Features::FIRST_PROVOKES),
                layout: key.inputs,
            }
        };
        let mut polygons = path(derived.outline.is_none());
        polygons.is_per_primitive |= derived.has_two_stencils;
        polygons.layout =
            polygons.layout.with_if(derived.outline.is_some_and(|outline| outline.has_edges), Attribute::EDGE_FLAG);
        if state.culls(0) && state.culls(1) {
            polygons.topology = Topology::Skipped;
        }
        [path(self.has_plain_points(gl)), path(false), polygons]
    }

    /// The attributes that can change what feedback and selection report.
    fn host_inputs(&self, gl: &View) -> Layout {
        let (state, is_feedback) = (gl.state, gl.render_mode == RenderMode::Feedback);
        let has_color = is_feedback && !matches!(gl.feedback_type, FeedbackType::Xy | FeedbackType::Xyz);
        let has_tex_coord = has_color && gl.feedback_type != FeedbackType::XyzColor;
        let has_edges = is_feedback && state.polygon.modes != [PolygonMode::Fill; 2];
        let inputs = Layout::POSITION.with_if(has_edges, Attribute::EDGE_FLAG);
        if let Some(BoundProgram { shader, .. }) = &self.resolved.vertex_program {
            return match shader.has(Reflection::HAS_FIXED_POSITION) {
                _ if has_color => inputs.union(shader.inputs),
                true => inputs,
                false => inputs.union(shader.inputs.without(shader.not_for_position)),
            };
        }
        let is_lit = state.on(Capability::Lighting);
        let generated = || state.texturing.units[0].generated();
        let generates_from_normal =
            generated().any(|(_, tex_gen)| !matches!(tex_gen.mode, TexGenMode::ObjectLinear | TexGenMode::EyeLinear));
        inputs
            .with_if(has_color && is_lit || has_tex_coord && generates_from_normal, Attribute::NORMAL)
            .with_if(has_color && !gl.indexed && (!is_lit || state.on(Capability::ColorMaterial)), Attribute::COLOR)
            .with_if(has_color && gl.indexed && !is_lit, Attribute::INDEX)
            .with_if(has_tex_coord && generated().count() < 4, Attribute::tex_coord(0))
    }
}
