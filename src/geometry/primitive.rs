//! Takes primitives through flat shading, clipping, culling and the polygon mode, to window coordinates.

use glam::Vec3;

use super::clip::Clipper;
use super::{Transformer, Vertex};
use crate::gl::attribute::Attributes;
use crate::gl::enums::{Capability, Mode, PolygonMode, ShadeModel, Winding};
use crate::state::State;
use crate::vertex::{Class, Geometry, Run};

/// The least difference in depth that a 24-bit buffer is sure to keep through single-precision arithmetic.
const RESOLVABLE_DEPTH: f32 = 1.0 / (1 << 23) as f32;

/// What takes clipped primitives. Each vertex has the colours to use in its front ones.
pub trait Sink {
    /// Says which side (0 is the front) the following primitives belong to.
    fn face(&mut self, _side: usize) {}
    fn point(&mut self, vertex: &Vertex);
    fn restart_stipple(&mut self) {}
    fn line(&mut self, from: &Vertex, to: &Vertex);
    /// A convex polygon, to be drawn as a fan from the corner `hub`.
    fn polygon(&mut self, corners: &[Vertex], hub: usize);
}

/// Memory that is reused from draw to draw.
#[derive(Default)]
pub struct Scratch {
    vertices: Vec<Vertex>,
    indices: Vec<u32>,
    corners: Vec<Vertex>,
    spare: Vec<Vertex>,
}

pub struct Assembler<'a> {
    state: &'a State,
    transformer: Transformer<'a>,
    clipper: Clipper,
}

impl<'a> Assembler<'a> {
    pub fn new(state: &'a State, transformer: Transformer<'a>) -> Self {
        Self { state, clipper: Clipper::new(state, transformer.has_eye_coordinates()), transformer }
    }

    /// One vertex in window coordinates, unless it is clipped.
    pub fn locate(&self, given: &Attributes) -> Option<Vertex> {
        let mut vertex = Vertex::default();
        self.transformer.transform(given, &self.state.lighting.materials, &mut vertex);
        self.clipper.place(&mut vertex);
        vertex.is_inside.then_some(vertex)
    }

    pub fn run(&self, geometry: &Geometry, current: &Attributes, scratch: &mut Scratch, sink: &mut impl Sink) {
        self.transform(geometry, current, &mut scratch.vertices);
        let Scratch { vertices, indices, corners, spare } = scratch;
        let vertex =
            |index: u32| &vertices[geometry.elements.map_or(index, |elements| elements[index as usize]) as usize];
        for run in geometry.runs {
            if Class::of(run.mode) == Class::Polygons {
                for polygon in run.polygons() {
                    corners.clear();
                    corners.extend(polygon.corners().map(|index| *vertex(index)));
                    self.polygon(run, polygon.provoking, corners, spare, sink);
                }
                continue;
            }
            indices.clear();
            run.append_indices(0, indices);
            if run.mode == Mode::Points {
                indices.iter().map(|&index| vertex(index)).filter(|at| at.is_inside).for_each(|at| sink.point(at));
                continue;
            }
            for (number, ends) in indices.as_chunks::<2>().0.iter().enumerate() {
                if run.mode == Mode::Lines || number == 0 && run.is_first_piece {
                    sink.restart_stipple();
                }
                self.line(vertex(ends[0]), vertex(ends[1]), sink);
            }
        }
    }

    fn transform(&self, geometry: &Geometry, current: &Attributes, vertices: &mut Vec<Vertex>) {
        if vertices.len() < geometry.vertex_count() {
            vertices.resize(geometry.vertex_count(), Vertex::default());
        }
        let (mut given, mut materials) = (*current, &self.state.lighting.materials);
        let mut changes = geometry.materials.iter().peekable();
        for ((index, slots), out) in (0..).zip(geometry.slots.chunks_exact(geometry.layout.stride())).zip(vertices) {
            if let Some((_, changed)) = changes.next_if(|(first, _)| *first == index) {
                materials = changed;
            }
            given.load(geometry.layout, slots);
            self.transformer.transform(&given, materials, out);
            self.clipper.place(out);
        }
    }

    fn is_flat(&self) -> bool {
        self.state.lighting.shade_model == ShadeModel::Flat
    }

    #[inline]
    fn line(&self, from: &Vertex, to: &Vertex, sink: &mut impl Sink) {
        if from.is_inside && to.is_inside && (!self.is_flat() || from.colors == to.colors) {
            return sink.line(from, to);
        }
        let ends = &mut [*from, *to];
        if self.is_flat() {
            ends[0].colors = ends[1].colors;
        }
        let outside = self.clipper.outside(&ends[0]) | self.clipper.outside(&ends[1]);
        if (outside == 0 || self.clipper.clip_line(outside, ends))
            && ends.iter_mut().all(|end| self.clipper.project(end))
        {
            sink.line(&ends[0], &ends[1]);
        }
    }

    fn polygon(
        &self,
        run: &Run,
        provoking: usize,
        corners: &mut Vec<Vertex>,
        spare: &mut Vec<Vertex>,
        sink: &mut impl Sink,
    ) {
        let (colors, mut outside) = (corners[provoking].colors, 0);
        for (index, corner) in corners.iter_mut().enumerate() {
            corner.edge = (corner.edge || !run.has_edge_flags()) && !run.is_cut(index);
            if self.is_flat() {
                corner.colors = colors;
            }
            outside |= if corner.is_inside { 0 } else { self.clipper.outside(corner) };
        }
        self.clipper.clip_polygon(outside, corners, spare);
        if corners.len() < 3 || !corners.iter_mut().all(|corner| corner.is_inside || self.clipper.project(corner)) {
            return;
        }

        let normal = area_normal(corners);
        let side =
            usize::from(if self.state.polygon.front_face == Winding::Ccw { normal.z <= 0.0 } else { normal.z >= 0.0 });
        if self.state.culls(side) {
            return;
        }
        let mode = self.state.polygon.modes[side];
        let offset = self.depth_offset(mode, normal);
        for corner in corners.iter_mut() {
            corner.position.z = (corner.position.z + offset).clamp(0.0, 1.0);
            if self.transformer.is_two_sided() {
                corner.colors[0] = corner.colors[side];
            }
        }
        sink.face(side);
        let boundary = corners.iter().zip(corners.iter().cycle().skip(1)).filter(|(from, _)| from.edge);
        match mode {
            PolygonMode::Fill => sink.polygon(corners, if outside == 0 { provoking } else { 0 }),
            PolygonMode::Point => boundary.for_each(|(from, _)| sink.point(from)),
            PolygonMode::Line => {
                if !run.is_cut(0) {
                    sink.restart_stipple();
                }
                boundary.for_each(|(from, to)| sink.line(from, to));
            }
        }
    }

    /// Section 3.5.5.
    fn depth_offset(&self, mode: PolygonMode, normal: Vec3) -> f32 {
        let capability = match mode {
            PolygonMode::Point => Capability::PolygonOffsetPoint,
            PolygonMode::Line => Capability::PolygonOffsetLine,
            PolygonMode::Fill => Capability::PolygonOffsetFill,
        };
        let slope = if normal.z == 0.0 { 0.0 } else { normal.truncate().abs().max_element() / normal.z.abs() };
        let offset = slope * self.state.polygon.offset_factor + RESOLVABLE_DEPTH * self.state.polygon.offset_units;
        if self.state.on(capability) && offset.is_finite() { offset } else { 0.0 }
    }
}

/// A normal of the polygon in window coordinates, whose z is twice the signed area.
pub fn area_normal(corners: &[Vertex]) -> Vec3 {
    let from_first = |corner: &Vertex| (corner.position - corners[0].position).truncate();
    corners[1..].windows(2).map(|pair| from_first(&pair[0]).cross(from_first(&pair[1]))).sum()
}
