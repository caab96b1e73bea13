//! What needs a survey of the geometry: counting along stippled lines, bounding an occlusion query, and drawing a
//! primitive at a time where a logic op must not overlap itself or the two sides need two stencil states. The device
//! still transforms every vertex.

use std::ops::Range;
use std::sync::Arc;

use smallvec::SmallVec;

use super::engine::Engine;
use super::logic;
use super::programs::on_host;
use super::resolved::{Form, Variant};
use super::stream::gather;
use super::view::View;
use crate::batch::{Batcher, InternedState, MeshRange, ScreenBounds, StreamWriter};
use crate::geometry::survey::Survey;
use crate::gl::enums::{Mode, PolygonMode};
use crate::gl::fault::Outcome;
use crate::gl::rect::Rect;
use crate::gpu::data::Rows;
use crate::gpu::key::{Features, PrimitiveKinds, ShaderKey};
use crate::gpu::{Quad, QuadKind, Resident, Shape};
use crate::vertex::{Class, Geometry};

/// More vertices than this cost more to survey than the whole of a tally does to add up.
const SURVEYED_FOR_A_QUERY: usize = 256;

/// Adds one primitive after another to the frame.
struct Feeder<'a> {
    gl: &'a View<'a>,
    geometry: &'a Geometry<'a>,
    batcher: &'a mut Batcher,
    resident: Option<&'a Arc<Resident>>,
    kinds: PrimitiveKinds,
    rows: Rows,
    material_rows: &'a [(u32, u16)],
    size: f32,
    has_started: bool,
}

impl Feeder<'_> {
    /// Draws `range` of the resident mesh, if there is one. Returns whether there is.
    fn try_resident(
        &mut self,
        state: &InternedState,
        reach: ScreenBounds,
        range: Range<u32>,
        stipple_counts: &[f32],
    ) -> bool {
        self.batcher.make_room_in_streams();
        let Some(mesh) = self.resident else { return false };
        let continues = std::mem::replace(&mut self.has_started, true);
        let mesh_range =
            MeshRange { mesh, kinds: self.kinds, range, rows: self.rows, size: self.size, stipple_counts, continues };
        let inherited = state.key.inputs.without(mesh.layout).iter().map(|attribute| self.gl.current[attribute]);
        self.batcher.append_instance(state, mesh_range, inherited, reach);
        true
    }

    /// Where to add the primitive that these vertices form, once they are in the streams.
    fn copy(
        &mut self,
        state: &InternedState,
        reach: ScreenBounds,
        vertices: impl ExactSizeIterator<Item = u32> + Clone,
    ) -> StreamWriter<'_> {
        let writer = match self.kinds.is_empty() {
            true => self.batcher.append(state, vertices.len(), reach),
            false => self.batcher.append_quads(state, self.kinds, reach),
        };
        gather(self.geometry, vertices.clone(), state.key.inputs, self.gl.current, writer.vertices);
        writer.rows.extend(vertices.map(|vertex| {
            let changes = &self.material_rows[..self.material_rows.partition_point(|(first, _)| *first <= vertex)];
            changes.last().map_or(self.rows, |&(_, row)| self.rows.with_material(row))
        }));
        writer
    }

    fn quad(
        &mut self,
        state: &InternedState,
        reach: ScreenBounds,
        number: u32,
        quad: Quad,
        stipple_count: Option<f32>,
    ) {
        if self.try_resident(state, reach, number..number + 1, stipple_count.as_slice()) {
            return;
        }
        let mut vertices = SmallVec::<[u32; 4]>::new();
        let quad = quad.renumbered(|vertex| {
            vertices.push(vertex);
            vertices.len() as u32 - 1
        });
        let writer = self.copy(state, reach, vertices.iter().copied());
        writer.quads.push(quad.renumbered(|vertex| writer.base + vertex));
        writer.stipple_counts.extend(state.key.shader.has_line_stipple().then(|| stipple_count.unwrap_or(0.0)));
    }
}

/// How far outside its vertices a quad may cover the centre of a pixel.
fn margin(gl: &View, survey: &Survey, shader: &ShaderKey, quad: Quad) -> f32 {
    let of_point = || {
        let size = quad.extent().iter().map(|&vertex| survey.point_size(vertex)).fold(1.0, f32::max);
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
    /// Tells the active query where the geometry may fall.
    #[inline(never)]
    pub(super) fn note_reach(&mut self, gl: &View, geometry: &Geometry, form: Form) {
        let (count, whole) = (geometry.vertex_count(), Rect::of_size(self.batcher.target().size));
        let is_surveyed =
            form == Form::Direct && count <= SURVEYED_FOR_A_QUERY && self.resolved.vertex_program.is_none();
        let survey = || {
            Survey::new(gl.state, gl.matrices, None, geometry, gl.current, &mut self.scratch.spots)
                .ok()?
                .bounds(0..count as u32, 1.0)
        };
        let reach = is_surveyed.then(survey).flatten().unwrap_or(whole);
        self.setup.base.counter.iter().for_each(|counter| counter.may_reach(reach));
    }

    /// Finds how far along its stipple each quad starts, unless the variant has none or each starts afresh.
    #[inline]
    pub(super) fn count_stipple(&mut self, gl: &View, geometry: &Geometry, variant: Variant) -> Outcome {
        self.scratch.stipple_counts.clear();
        if self.setup.state(variant).key.shader.has_line_stipple()
            && geometry.runs.iter().any(|run| run.mode != Mode::Lines)
        {
            self.count_along(gl, geometry, variant)?;
        }
        Ok(())
    }

    fn count_along(&mut self, gl: &View, geometry: &Geometry, variant: Variant) -> Outcome {
        let (plan, Self { resolved, setup, scratch, .. }) = (self.plan(gl, geometry.class()), self);
        let (shader, program) = (&setup.state(variant).key.shader, on_host(gl, &resolved.vertex_program));
        let is_aliased = !shader.features.contains(Features::MULTISAMPLED)
            && shader.sides.iter().all(|side| side.shape != Shape::SmoothLine);
        let survey = Survey::new(gl.state, gl.matrices, program.as_ref(), geometry, gl.current, &mut scratch.spots)?;
        let (counter, period) = (&mut scratch.stipple_counter, 16.0 * gl.state.line.stipple_repeat as f32);
        geometry.for_each_quad(plan, 0.0, 0, |quad, restarts| {
            *counter = if restarts { 0.0 } else { *counter % period };
            scratch.stipple_counts.push(*counter);
            if let &[from, to] = quad.extent() {
                *counter += survey.stipple_length([from, to], is_aliased);
            }
        });
        Ok(())
    }

    /// `resident` is the geometry's copy on the device, in the form that its route takes.
    pub(super) fn draw_in_parts(
        &mut self,
        gl: &View,
        geometry: &Geometry,
        resident: Option<&Arc<Resident>>,
    ) -> Outcome {
        let class = geometry.class();
        let is_sided = class == Class::Polygons && self.setup.has_two_stencils;
        let variants = if is_sided { [Variant::FrontPolygons, Variant::BackPolygons] } else { [Variant::of(class); 2] };
        let mut variants = variants.map(|variant| self.variant(gl, variant));
        self.add_material_rows(gl, geometry);
        self.count_stipple(gl, geometry, variants[0])?;

        let (plan, size) = (self.plan(gl, class), self.size(gl, variants[0]));
        if !is_sided && logic::is_pure(gl, self.setup.state(variants[0]), geometry) {
            variants = [self.variant(gl, Variant::pure(class)); 2];
        }
        let (scissor, sample_reach) = (self.scissor(gl, class), self.sample_reach());
        let Self { resolved, setup, scratch, batcher, .. } = self;
        let is_direct = setup.routes[class as usize].form == Form::Direct;
        let (states, program) = (variants.map(|variant| setup.state(variant)), on_host(gl, &resolved.vertex_program));
        let survey = Survey::new(gl.state, gl.matrices, program.as_ref(), geometry, gl.current, &mut scratch.spots)?;
        // Stippled lines keep their order, so their bounds are told only to a logic op.
        let has_bounds = states[0].key.shader.logic_op.is_some() || !states[0].key.shader.has_line_stipple();
        let visible = |bounds: Option<Rect>| {
            let reach = ScreenBounds::within(bounds.unwrap_or(Rect::EVERYWHERE), scissor)?;
            Some(if has_bounds { reach } else { ScreenBounds::anywhere_in(scissor) })
        };
        let kinds = if is_direct { PrimitiveKinds::empty() } else { plan.kinds() };
        let (rows, material_rows) = (resolved.rows, &scratch.material_rows[..]);
        let mut feeder =
            Feeder { gl, geometry, batcher, resident, kinds, rows, material_rows, size, has_started: false };

        let mut end = 0;
        if !is_direct {
            geometry.for_each_quad(plan, size, 0, |quad, _| {
                let margin = margin(gl, &survey, &states[0].key.shader, quad) + sample_reach;
                if let Some(reach) = visible(survey.bounds(quad.extent().iter().copied(), margin)) {
                    let side = if is_sided { survey.side(quad.triangle().into_iter()) } else { 0 };
                    feeder.quad(states[side], reach, end, quad, scratch.stipple_counts.get(end as usize).copied());
                }
                end += 1;
            });
            return Ok(());
        }
        for polygon in geometry.runs.iter().flat_map(|run| run.polygons()) {
            let (start, hub) = (end, polygon.provoking as u32);
            let corners = (hub..hub + polygon.count).map(|corner| geometry.vertex(polygon.corner(corner)));
            end += 3 * (polygon.count - 2);
            let Some(reach) = visible(survey.bounds(corners.clone(), sample_reach)) else { continue };
            let state = states[if is_sided { survey.side(corners.clone()) } else { 0 }];
            if !feeder.try_resident(state, reach, start..end, &[]) {
                let StreamWriter { base, indices, .. } = feeder.copy(state, reach, corners);
                indices.extend((base + 1..base + polygon.count - 1).flat_map(|next| [base, next, next + 1]));
            }
        }
        Ok(())
    }
}
