//! Copies geometry into the batch's streams.

use crate::batch::StreamWriter;
use crate::draw::engine::Engine;
use crate::draw::state::{DrawPath, Variant, material_row};
use crate::draw::view::View;
use crate::gl::attribute::Layout;
use crate::gl::fault::Outcome;
use crate::gpu::data::Rows;
use crate::gpu::key::Features;
use crate::vertex::{Block, Class, Geometry};

/// Appends all the vertices. Each has `rows`, with the material row replaced where `materials` changes it.
#[inline]
fn copy_vertices(
    gl: &View,
    geometry: &Geometry,
    inputs: Layout,
    mut rows: Rows,
    materials: &[(u32, u16)],
    writer: &mut StreamWriter,
) {
    let (start, count) = (writer.rows.len(), geometry.vertex_count());
    if geometry.layout == inputs {
        writer.vertices.extend_from_slice(geometry.vectors);
    } else {
        geometry.gather(0..count as u32, inputs, gl.current, writer.vertices);
    }
    for &(first, material) in materials {
        writer.rows.resize(start + first as usize, rows);
        rows.material = material;
    }
    writer.rows.resize(start + count, rows);
}

impl Engine {
    /// The fast path for a block whose vertices need no conversion, as is usual. Returns whether the block was drawn.
    #[inline]
    pub(in crate::draw) fn try_to_stream_block(&mut self, gl: &View, block: &Block) -> bool {
        let (geometry, run) = (block.geometry(), block.run());
        let class = Class::of(run.mode);
        let is_plain = self.derived.paths[class as usize] == DrawPath::plain(geometry.layout)
            && geometry.materials.is_empty()
            && !self.may_cull_early(&geometry);
        if is_plain && !run.is_empty() {
            let variant = self.variant(gl, Variant::of(class));
            let Some(screen_bounds) = self.screen_bounds(gl, &geometry, variant) else { return true };
            let writer = self.batcher.append(self.derived.state(variant), run.count as usize, screen_bounds);
            writer.vertices.extend_from_slice(block.geometry().vectors);
            writer.rows.extend(std::iter::repeat_n(self.resolved.rows, run.count as usize));
            run.append_indices(writer.base, writer.indices);
        }
        is_plain
    }

    /// Adds a table row for each material of the geometry, if lighting reads them.
    pub(in crate::draw) fn add_material_rows(&mut self, gl: &View, geometry: &Geometry) {
        let is_lit = self.derived.base.key.shader.features.contains(Features::LIGHTING);
        self.scratch.material_rows.clear();
        for (first, both) in geometry.materials.iter().filter(|_| is_lit) {
            let row = self.batcher.add_materials(material_row(both, gl.indexed));
            self.scratch.material_rows.push((*first, row));
        }
    }

    pub(in crate::draw) fn stream(&mut self, gl: &View, geometry: &Geometry, variant: Variant) {
        self.variant(gl, variant);
        let Some(screen_bounds) = self.screen_bounds(gl, geometry, variant) else { return };
        if self.may_cull_early(geometry) && self.scratch.culler.should_try() {
            return self.stream_culled(gl, geometry, screen_bounds);
        }
        self.add_material_rows(gl, geometry);
        let state = self.derived.state(variant);
        let mut writer = self.batcher.append(state, geometry.vertex_count(), screen_bounds);
        geometry.append_indices(writer.base, writer.indices);
        copy_vertices(gl, geometry, state.key.inputs, self.resolved.rows, &self.scratch.material_rows, &mut writer);
    }

    pub(in crate::draw) fn stream_quads(&mut self, gl: &View, geometry: &Geometry) -> Outcome {
        let variant = self.variant(gl, Variant::of(geometry.class()));
        let plan = self.plan(gl, geometry.class());
        self.add_material_rows(gl, geometry);
        self.count_stipple(gl, geometry, variant)?;
        let Some(screen_bounds) = self.screen_bounds(gl, geometry, variant) else { return Ok(()) };
        let (state, size) = (self.derived.state(variant), self.size(gl, variant));
        let mut writer = self.batcher.append_quads(state, plan.kinds(), screen_bounds);
        let first = writer.quads.len();
        geometry.for_each_quad(plan, size, writer.base, |quad, _| writer.quads.push(quad));
        if state.key.shader.has_line_stipple() {
            let quads = writer.quads.len() - first;
            writer.stipple_counts.extend(self.scratch.stipple_counts.iter().chain(std::iter::repeat(&0.0)).take(quads));
        }
        copy_vertices(gl, geometry, state.key.inputs, self.resolved.rows, &self.scratch.material_rows, &mut writer);
        Ok(())
    }
}
