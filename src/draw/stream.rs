//! Copies geometry into the frame's streams.

use glam::Vec4;

use super::engine::Engine;
use super::resolved::{DrawPath, Variant};
use super::shading;
use super::view::View;
use crate::batch::{ScreenBounds, StreamWriter};
use crate::gl::attribute::{Attributes, Layout};
use crate::gl::fault::Outcome;
use crate::gpu::data::Rows;
use crate::gpu::key::Features;
use crate::vertex::{Block, Class, Geometry};

/// Appends the `chosen` vertices in the layout `inputs`.
#[inline]
pub fn gather(
    geometry: &Geometry,
    chosen: impl ExactSizeIterator<Item = u32> + Clone,
    inputs: Layout,
    current: &Attributes,
    stream: &mut Vec<Vec4>,
) {
    let (start, stride, given_stride) = (stream.len(), inputs.stride(), geometry.layout.stride());
    stream.resize(start + chosen.len() * stride, Vec4::ZERO);
    for (offset, attribute) in inputs.iter().enumerate() {
        let column = stream[start + offset..].iter_mut().step_by(stride);
        match geometry.layout.offset(attribute) {
            Some(stored) => column
                .zip(chosen.clone())
                .for_each(|(vector, vertex)| *vector = geometry.vectors[vertex as usize * given_stride + stored]),
            None => column.for_each(|vector| *vector = current[attribute]),
        }
    }
}

/// Appends all the vertices, each with `rows` but for the material that `materials` give it.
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
        gather(geometry, 0..count as u32, inputs, gl.current, writer.vertices);
    }
    for &(first, material) in materials {
        writer.rows.resize(start + first as usize, rows);
        rows.material = material;
    }
    writer.rows.resize(start + count, rows);
}

impl Engine {
    /// Whether the host may sift out what faces away, before the device sees it.
    #[inline]
    fn may_cull_early(&self, geometry: &Geometry) -> bool {
        self.derived.culls_early
            && self.batcher.merging
            && geometry.class() == Class::Polygons
            && geometry.materials.is_empty()
    }

    /// The short way for a block that the device takes just as it is, which most are. Returns whether it was one.
    #[inline]
    pub(super) fn try_to_stream_block(&mut self, gl: &View, block: &Block) -> bool {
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

    /// Adds a row for each material of the geometry, if they matter.
    pub(super) fn add_material_rows(&mut self, gl: &View, geometry: &Geometry) {
        let is_lit = self.derived.base.key.shader.features.contains(Features::LIGHTING);
        self.scratch.material_rows.clear();
        for (first, both) in geometry.materials.iter().filter(|_| is_lit) {
            let row = self.batcher.add_materials(shading::material_row(both, gl.indexed));
            self.scratch.material_rows.push((*first, row));
        }
    }

    pub(super) fn stream(&mut self, gl: &View, geometry: &Geometry, variant: Variant) {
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

    pub(super) fn stream_quads(&mut self, gl: &View, geometry: &Geometry) -> Outcome {
        let (variant, plan) = (self.variant(gl, Variant::of(geometry.class())), self.plan(gl, geometry.class()));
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

    fn stream_culled(&mut self, gl: &View, geometry: &Geometry, screen_bounds: ScreenBounds) {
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
                gather(geometry, culler.vertices.iter().copied(), inputs, gl.current, writer.vertices);
            }
            culler.append_indices(writer.base, writer.indices);
            writer.rows.resize(writer.rows.len() + culler.vertices.len(), self.resolved.rows);
        }
    }
}
