//! The draws that need positions on the CPU: stippled strips, the bounds of an emulated occlusion query, logic ops
//! whose primitives overlap, and polygons whose two sides need two stencil states. The device still transforms every
//! vertex.

use std::ops::Range;
use std::sync::Arc;

use smallvec::SmallVec;

use crate::batch::{Batcher, InternedState, MeshRange, ScreenBounds, StreamWriter};
use crate::draw::engine::Engine;
use crate::draw::state::{Topology, Variant, is_pure, on_host};
use crate::draw::view::View;
use crate::geometry::position_pass::PositionPass;
use crate::gl::enums::{Mode, PolygonMode};
use crate::gl::fault::Outcome;
use crate::gl::rect::Rect;
use crate::gpu::data::Rows;
use crate::gpu::key::{Features, PrimitiveKinds, ShaderKey};
use crate::gpu::{DeviceMesh, QuadKind, ScreenQuad, Shape};
use crate::vertex::{Class, Geometry};

/// Bounding more vertices than this on the CPU costs more than summing an emulated query over the whole target.
const MOST_BOUNDED_VERTICES: usize = 256;

/// Adds primitives to the batch one at a time.
struct PrimitiveWriter<'a> {
    gl: &'a View<'a>,
    geometry: &'a Geometry<'a>,
    batcher: &'a mut Batcher,
    device_mesh: Option<&'a Arc<DeviceMesh>>,
    kinds: PrimitiveKinds,
    rows: Rows,
    material_rows: &'a [(u32, u16)],
    size: f32,
    has_started: bool,
}

impl PrimitiveWriter<'_> {
    /// Draws `range` of the device mesh, if the geometry has one. Returns whether it has.
    fn try_device_mesh(
        &mut self,
        state: &InternedState,
        screen_bounds: ScreenBounds,
        range: Range<u32>,
        stipple_counts: &[f32],
    ) -> bool {
        self.batcher.reserve_in_streams();
        let Some(mesh) = self.device_mesh else { return false };
        let continues = std::mem::replace(&mut self.has_started, true);
        let mesh_range =
            MeshRange { mesh, kinds: self.kinds, range, rows: self.rows, size: self.size, stipple_counts, continues };
        let inherited = state.key.inputs.without(mesh.layout).iter().map(|attribute| self.gl.current[attribute]);
        self.batcher.append_instance(state, mesh_range, inherited, screen_bounds);
        true
    }

    /// Copies one primitive's vertices to the streams, and returns the writer for its indices or its quad.
    fn copy(
        &mut self,
        state: &InternedState,
        screen_bounds: ScreenBounds,
        vertices: impl ExactSizeIterator<Item = u32> + Clone,
    ) -> StreamWriter<'_> {
        let writer = match self.kinds.is_empty() {
            true => self.batcher.append(state, vertices.len(), screen_bounds),
            false => self.batcher.append_quads(state, self.kinds, screen_bounds),
        };
        self.geometry.gather(vertices.clone(), state.key.inputs, self.gl.current, writer.vertices);
        writer.rows.extend(vertices.map(|vertex| {
            let changes = &self.material_rows[..self.material_rows.partition_point(|(first, _)| *first <= vertex)];
            changes.last().map_or(self.rows, |&(_, row)| self.rows.with_material(row))
        }));
        writer
    }

    fn quad(
        &mut self,
        state: &InternedState,
        screen_bounds: ScreenBounds,
        number: u32,
        quad: ScreenQuad,
        stipple_count: Option<f32>,
    ) {
        if self.try_device_mesh(state, screen_bounds, number..number + 1, stipple_count.as_slice()) {
            return;
        }
        let mut vertices = SmallVec::<[u32; 4]>::new();
        let quad = quad.renumbered(|vertex| {
            vertices.push(vertex);
            vertices.len() as u32 - 1
        });
        let writer = self.copy(state, screen_bounds, vertices.iter().copied());
        writer.quads.push(quad.renumbered(|vertex| writer.base + vertex));
        writer.stipple_counts.extend(state.key.shader.has_line_stipple().then(|| stipple_count.unwrap_or(0.0)));
    }
}

/// How far outside its vertices a quad may cover the centre of a pixel.
fn margin(gl: &View, position_pass: &PositionPass, shader: &ShaderKey, quad: ScreenQuad) -> f32 {
    let of_point = || {
        let size = quad.extent().iter().map(|&vertex| position_pass.point_size(vertex)).fold(1.0, f32::max);
        let is_faded = shader.features.contains(Features::MULTISAMPLED);
        size.round().max(size).max(if is_faded { gl.state.point.fade_threshold } else { 0.0 }) / 2.0
    };
    let of_line = || gl.state.line.clamped_width().max(gl.state.line.whole_width()) / 2.0 + 0.5;
    let of_side = |mode| match (quad.kind(), mode) {
        (QuadKind::Fill, _) | (_, Some(PolygonMode::Fill)) => 0.0,
        (QuadKind::Point, _) | (_, Some(PolygonMode::Point)) => of_point(),
        _ => of_line(),
    };
    let margin = |shape| if matches!(shape, Shape::Solid | Shape::Sprite) { 0.0 } else { 0.5 };
    shader.sides.iter().map(|side| of_side(side.mode) + margin(side.shape)).fold(0.0, f32::max)
}

impl Engine {
    /// Tells the active occlusion query which pixels the geometry may touch.
    #[inline(never)]
    pub(in crate::draw) fn extend_query_bounds(&mut self, gl: &View, geometry: &Geometry, topology: Topology) {
        let (count, whole) = (geometry.vertex_count(), Rect::of_size(self.batcher.target().size));
        let is_bounded =
            topology == Topology::Direct && count <= MOST_BOUNDED_VERTICES && self.resolved.vertex_program.is_none();
        let position_pass = || {
            PositionPass::new(gl.state, gl.matrices, None, geometry, gl.current, &mut self.scratch.clip_positions)
                .ok()?
                .bounds(0..count as u32, 1.0)
        };
        let screen_bounds = is_bounded.then(position_pass).flatten().unwrap_or(whole);
        if let Some(query) = &self.derived.base.query {
            query.extend_bounds(screen_bounds);
        }
    }

    /// Finds the stipple counter at the start of each quad, unless there is no stipple or every segment restarts it.
    #[inline]
    pub(in crate::draw) fn count_stipple(&mut self, gl: &View, geometry: &Geometry, variant: Variant) -> Outcome {
        self.scratch.stipple_counts.clear();
        if self.derived.state(variant).key.shader.has_line_stipple()
            && geometry.runs.iter().any(|run| run.mode != Mode::Lines)
        {
            self.count_along(gl, geometry, variant)?;
        }
        Ok(())
    }

    fn count_along(&mut self, gl: &View, geometry: &Geometry, variant: Variant) -> Outcome {
        let plan = self.plan(gl, geometry.class());
        let Self { resolved, derived, scratch, .. } = self;
        let shader = &derived.state(variant).key.shader;
        let program = on_host(gl, &resolved.vertex_program);
        let is_aliased = !shader.features.contains(Features::MULTISAMPLED)
            && shader.sides.iter().all(|side| side.shape != Shape::SmoothLine);
        let position_pass = PositionPass::new(
            gl.state,
            gl.matrices,
            program.as_ref(),
            geometry,
            gl.current,
            &mut scratch.clip_positions,
        )?;
        let stipple = &mut scratch.stipple_counter;
        let period = 16.0 * gl.state.line.stipple_repeat as f32;
        geometry.for_each_quad(plan, 0.0, 0, |quad, restarts| {
            *stipple = if restarts { 0.0 } else { *stipple % period };
            scratch.stipple_counts.push(*stipple);
            if let &[from, to] = quad.extent() {
                *stipple += position_pass.stipple_length([from, to], is_aliased);
            }
        });
        Ok(())
    }

    /// `device_mesh` is the geometry's copy on the device: indexed or expanded to quads, as the draw path needs.
    pub(in crate::draw) fn draw_per_primitive(
        &mut self,
        gl: &View,
        geometry: &Geometry,
        device_mesh: Option<&Arc<DeviceMesh>>,
    ) -> Outcome {
        let class = geometry.class();
        let is_sided = class == Class::Polygons && self.derived.has_two_stencils;
        let variants = if is_sided { [Variant::FrontPolygons, Variant::BackPolygons] } else { [Variant::of(class); 2] };
        let mut variants = variants.map(|variant| self.variant(gl, variant));
        self.add_material_rows(gl, geometry);
        self.count_stipple(gl, geometry, variants[0])?;

        let (plan, size) = (self.plan(gl, class), self.size(gl, variants[0]));
        if !is_sided && is_pure(gl, self.derived.state(variants[0]), geometry) {
            variants = [self.variant(gl, Variant::pure(class)); 2];
        }
        let (scissor, sample_margin) = (self.scissor(gl, class), self.sample_margin());
        let Self { resolved, derived, scratch, batcher, .. } = self;
        let is_direct = derived.paths[class as usize].topology == Topology::Direct;
        let states = variants.map(|variant| derived.state(variant));
        let program = on_host(gl, &resolved.vertex_program);
        let position_pass = PositionPass::new(
            gl.state,
            gl.matrices,
            program.as_ref(),
            geometry,
            gl.current,
            &mut scratch.clip_positions,
        )?;
        // Stippled lines must not be reordered, so the batcher learns their bounds only if a logic op needs them.
        let has_bounds = states[0].key.shader.logic_op.is_some() || !states[0].key.shader.has_line_stipple();
        let visible = |bounds: Option<Rect>| {
            let screen_bounds = ScreenBounds::within(bounds.unwrap_or(Rect::EVERYWHERE), scissor)?;
            Some(if has_bounds { screen_bounds } else { ScreenBounds::anywhere_in(scissor) })
        };
        let kinds = if is_direct { PrimitiveKinds::empty() } else { plan.kinds() };
        let (rows, material_rows) = (resolved.rows, &scratch.material_rows[..]);
        let mut writer = PrimitiveWriter {
            gl,
            geometry,
            batcher,
            device_mesh,
            kinds,
            rows,
            material_rows,
            size,
            has_started: false,
        };

        let mut end = 0;
        if !is_direct {
            geometry.for_each_quad(plan, size, 0, |quad, _| {
                let margin = margin(gl, &position_pass, &states[0].key.shader, quad) + sample_margin;
                if let Some(screen_bounds) = visible(position_pass.bounds(quad.extent().iter().copied(), margin)) {
                    let side = if is_sided { position_pass.side(quad.triangle().into_iter()) } else { 0 };
                    writer.quad(
                        states[side],
                        screen_bounds,
                        end,
                        quad,
                        scratch.stipple_counts.get(end as usize).copied(),
                    );
                }
                end += 1;
            });
            return Ok(());
        }
        for polygon in geometry.runs.iter().flat_map(|run| run.polygons()) {
            let (start, hub) = (end, polygon.provoking as u32);
            let corners = (hub..hub + polygon.count).map(|corner| geometry.vertex(polygon.corner(corner)));
            end += 3 * (polygon.count - 2);
            let Some(screen_bounds) = visible(position_pass.bounds(corners.clone(), sample_margin)) else { continue };
            let state = states[if is_sided { position_pass.side(corners.clone()) } else { 0 }];
            if !writer.try_device_mesh(state, screen_bounds, start..end, &[]) {
                let StreamWriter { base, indices, .. } = writer.copy(state, screen_bounds, corners);
                indices.extend((base + 1..base + polygon.count - 1).flat_map(|next| [base, next, next + 1]));
            }
        }
        Ok(())
    }
}
