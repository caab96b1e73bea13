//! Decides when wide points are drawn as the device's own points, and not expanded to quads.

use glam::Vec2;

use crate::draw::engine::Engine;
use crate::draw::state::Variant;
use crate::draw::view::View;
use crate::vertex::{Class, Geometry};

/// Quads carry their own size and so merge with other draws. Fewer points than this are faster that way.
const FEWEST_SIZED: usize = 128;

impl Engine {
    /// The variant that draws this geometry without expanding it to quads, if the device can.
    #[inline]
    pub(in crate::draw) fn direct_variant(&mut self, gl: &View, geometry: &Geometry) -> Option<Variant> {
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
