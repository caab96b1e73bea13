//! Copies geometry that the device transforms into the frame's streams.

use glam::Vec4;

use super::engine::Engine;
use super::resolved::{Route, Variant};
use super::shading;
use super::view::View;
use crate::gl::attribute::{Attributes, Layout};
use crate::gpu::key::Features;
use crate::vertex::{Block, Class, Geometry};

/// Appends the `chosen` vertices in the layout `inputs`.
#[inline]
fn gather(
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
                .for_each(|(slot, vertex)| *slot = geometry.slots[vertex as usize * given_stride + stored]),
            None => column.for_each(|slot| *slot = current[attribute]),
        }
    }
}

impl Engine {
    /// Whether the host may sift out what faces away, before the device sees it.
    #[inline]
    fn may_cull_early(&self, geometry: &Geometry) -> bool {
        self.resolved.culls_early
            && self.frame.merging
            && geometry.class() == Class::Polygons
            && geometry.materials.is_empty()
    }

    /// The short way for a block that the device takes just as it is, which most are. Returns whether it was one.
    #[inline]
    pub(super) fn try_to_stream_block(&mut self, gl: &View, block: &Block) -> bool {
        let (geometry, run) = (block.geometry(), block.run());
        let class = Class::of(run.mode);
        let is_plain = self.resolved.routes[class as usize] == (Route::Device, geometry.layout)
            && geometry.materials.is_empty()
            && !self.may_cull_early(&geometry);
        if is_plain && !run.is_empty() {
            let variant = self.variant(gl, Variant::on_device(class));
            let tail = self.frame.append(self.resolved.state(variant));
            tail.vertices.extend_from_slice(block.geometry().slots);
            tail.rows.extend(std::iter::repeat_n(self.resolved.rows, run.count as usize));
            run.append_indices(tail.base, tail.indices);
        }
        is_plain
    }

    pub(super) fn stream(&mut self, gl: &View, geometry: &Geometry) {
        if self.may_cull_early(geometry) && self.scratch.survivors.is_promising() {
            return self.stream_survivors(gl, geometry);
        }
        let variant = self.variant(gl, Variant::on_device(geometry.class()));
        let state = self.resolved.state(variant);
        for (first, both) in
            geometry.materials.iter().filter(|_| state.key.shader.features.contains(Features::LIGHTING))
        {
            self.scratch.material_rows.push((*first, self.frame.add_materials(shading::material_row(both))));
        }

        let (inputs, count, tail) = (state.key.inputs, geometry.vertex_count(), self.frame.append(state));
        if geometry.layout == inputs {
            tail.vertices.extend_from_slice(geometry.slots);
        } else {
            gather(geometry, 0..count as u32, inputs, gl.current, tail.vertices);
        }
        geometry.append_indices(tail.base, tail.indices);
        let (start, mut rows) = (tail.rows.len(), self.resolved.rows);
        for (first, material) in self.scratch.material_rows.drain(..) {
            tail.rows.resize(start + first as usize, rows);
            rows.material = material;
        }
        tail.rows.resize(start + count, rows);
    }

    fn stream_survivors(&mut self, gl: &View, geometry: &Geometry) {
        let variant = self.variant(gl, Variant::DevicePolygons);
        let (state, survivors) = (self.resolved.state(variant), &mut self.scratch.survivors);
        survivors.find(geometry, gl.state, gl.matrices.clip_from_object());
        if !survivors.vertices.is_empty() {
            let tail = self.frame.append(state);
            let (inputs, stride) = (state.key.inputs, geometry.layout.stride());
            if geometry.layout == inputs {
                for run in survivors.vertices.chunk_by(|&this, &next| this + 1 == next) {
                    tail.vertices.extend_from_slice(&geometry.slots[run[0] as usize * stride..][..run.len() * stride]);
                }
            } else {
                gather(geometry, survivors.vertices.iter().copied(), inputs, gl.current, tail.vertices);
            }
            survivors.append_indices(tail.base, tail.indices);
            tail.rows.resize(tail.rows.len() + survivors.vertices.len(), self.resolved.rows);
        }
    }
}
