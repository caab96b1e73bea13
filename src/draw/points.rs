//! Decides when points are the device's own, and not quads.

use glam::Vec2;

use super::engine::Engine;
use super::resolved::Variant;
use super::view::View;
use crate::gl::enums::PolygonMode;
use crate::gpu::Shape;
use crate::vertex::{Class, Geometry};

/// Quads bring their own size, so fewer points than this are better off in a draw with others.
const FEWEST_SIZED: usize = 128;

impl Engine {
    /// Whether points are plain squares of one size.
    fn has_square_points(&self, gl: &View) -> bool {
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
    pub(super) fn has_plain_points(&self, gl: &View) -> bool {
        gl.state.point.is_small() && self.has_square_points(gl)
    }

    /// For geometry whose route is by quads: the variant with which this device can draw it directly, if it can.
    #[inline]
    pub(super) fn direct_variant(&mut self, gl: &View, geometry: &Geometry) -> Option<Variant> {
        let tuning = &self.gpu().tuning;
        // Without a guard band, a point whose centre is just outside the target would be dropped whole.
        let is_direct = geometry.class() == Class::Points
            && tuning.sizes_points
            && geometry.vertex_count() >= FEWEST_SIZED
            && tuning.guard_scale(self.batcher.target().size).cmpgt(Vec2::ONE).all()
            && self.batcher.merging
            && self.has_square_points(gl);
        if is_direct && std::mem::replace(&mut self.derived.point_size, gl.state.point.size) != gl.state.point.size {
            self.derived.variants[Variant::SizedPoints as usize] = None;
        }
        is_direct.then_some(Variant::SizedPoints)
    }
}
