//! Streams only the triangles that are not certain to be culled.

use crate::batch::ScreenBounds;
use crate::draw::engine::Engine;
use crate::draw::state::Variant;
use crate::draw::view::View;
use crate::vertex::{Class, Geometry};

impl Engine {
    /// Whether the CPU may cull this geometry before the device sees it.
    #[inline]
    pub(in crate::draw) fn may_cull_early(&self, geometry: &Geometry) -> bool {
        self.derived.culls_early
            && self.batcher.merging
            && geometry.class() == Class::Polygons
            && geometry.materials.is_empty()
    }

    pub(in crate::draw) fn stream_culled(&mut self, gl: &View, geometry: &Geometry, screen_bounds: ScreenBounds) {
        let (state, culler) = (self.derived.state(Variant::Polygons), &mut self.scratch.culler);
        culler.find(geometry, gl.state, gl.matrices.clip_from_object());
        if !culler.vertices.is_empty() {
            let writer = self.batcher.append(state, culler.vertices.len(), screen_bounds);
            let (inputs, stride) = (state.key.inputs, geometry.layout.stride());
            if geometry.layout == inputs {
                for run in culler.vertices.chunk_by(|&this, &next| this + 1 == next) {
                    writer
                        .vertices
                        .extend_from_slice(&geometry.vectors[run[0] as usize * stride..][..run.len() * stride]);
                }
            } else {
                geometry.gather(culler.vertices.iter().copied(), inputs, gl.current, writer.vertices);
            }
            culler.append_indices(writer.base, writer.indices);
            writer.rows.resize(writer.rows.len() + culler.vertices.len(), self.resolved.rows);
        }
    }
}
