//! Takes primitives through flat shading, clipping, culling and the polygon mode, to window coordinates. The polygon
//! offset belongs to rasterization, and is not added (sections 5.2 and 5.3).

use glam::Vec4Swizzles;

use super::clip::Clipper;
use super::{Transformer, Vertex};
use crate::gl::attribute::Attributes;
use crate::gl::enums::{Mode, PolygonMode, ShadeModel};
use crate::gl::fault::Outcome;
use crate::state::State;
use crate::vertex::{Class, Geometry, Run};

/// What takes clipped primitives. Each vertex has the colours to use in its front ones.
pub trait Sink {
    /// Whether the sink wants only positions: no colours, and each polygon itself, whatever the polygon mode.
    const ONLY_LOCATES: bool = false;

    fn point(&mut self, vertex: &Vertex);
    fn restart_stipple(&mut self) {}
    fn line(&mut self, from: &Vertex, to: &Vertex);
    fn polygon(&mut self, corners: &[Vertex]);
}

/// Memory that is reused from draw to draw.
#[derive(Default)]
pub struct Scratch {
    vertices: Vec<Vertex>,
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
        Self { state, clipper: Clipper::new(state, transformer.is_clipped()), transformer }
    }

    /// Transforms one vertex to window coordinates. Returns `None` if it is clipped.
    pub fn locate(&self, given: &Attributes) -> Outcome<Option<Vertex>> {
        let mut vertex = Vertex::default();
        self.transformer.transform(given, &self.state.lighting.materials, &mut vertex);
        self.clipper.place(&mut vertex);
        self.transformer.check().map(|()| vertex.is_inside.then_some(vertex))
    }

    pub fn run(
        &self,
        geometry: &Geometry,
        current: &Attributes,
        scratch: &mut Scratch,
        sink: &mut impl Sink,
    ) -> Outcome {
        self.transform(geometry, current, &mut scratch.vertices);
        self.transformer.check()?;
        let Scratch { vertices, corners, spare } = scratch;
        let vertex = |number: u32| &vertices[geometry.vertex(number) as usize];
        for run in geometry.runs {
            if Class::of(run.mode) == Class::Polygons {
                for polygon in run.polygons() {
                    corners.clear();
                    corners.extend(polygon.corners().map(|index| *vertex(index)));
                    self.polygon(run, polygon.provoking, corners, spare, sink);
                }
                continue;
            }
            if run.mode == Mode::Points {
                (run.first..run.first + run.count).map(vertex).filter(|at| at.is_inside).for_each(|at| sink.point(at));
                continue;
            }
            for ([from, to], restarts) in run.segments() {
                if restarts {
                    sink.restart_stipple();
                }
                self.line(run, vertex(from), vertex(to), sink);
            }
        }
        Ok(())
    }

    fn transform(&self, geometry: &Geometry, current: &Attributes, vertices: &mut Vec<Vertex>) {
        if vertices.len() < geometry.vertex_count() {
            vertices.resize(geometry.vertex_count(), Vertex::default());
        }
        let (mut given, mut materials) = (*current, &self.state.lighting.materials);
        let mut changes = geometry.materials.iter().peekable();
        for ((index, vectors), out) in (0..).zip(geometry.vectors.chunks_exact(geometry.layout.stride())).zip(vertices)
        {
            if let Some((_, changed)) = changes.next_if(|(first, _)| *first == index) {
                materials = changed;
            }
            given.load(geometry.layout, vectors);
            self.transformer.transform(&given, materials, out);
            self.clipper.place(out);
        }
    }

    fn is_flat(&self) -> bool {
        self.state.lighting.shade_model == ShadeModel::Flat
    }

    #[inline]
    fn line(&self, run: &Run, from: &Vertex, to: &Vertex, sink: &mut impl Sink) {
        if from.is_inside && to.is_inside && (!self.is_flat() || from.colors == to.colors) {
            return sink.line(from, to);
        }
        let ends = &mut [*from, *to];
        if self.is_flat() {
            let colors = if run.provokes_first { from.colors } else { to.colors };
            ends.iter_mut().for_each(|end| end.colors = colors);
        }
        let outside = self.clipper.outside(&ends[0]) | self.clipper.outside(&ends[1]);
        if (outside == 0 || self.clipper.clip_line(outside, ends))
            && ends.iter_mut().all(|end| self.clipper.project(end))
        {
            sink.line(&ends[0], &ends[1]);
        }
    }

    fn polygon<S: Sink>(
        &self,
        run: &Run,
        provoking: usize,
        corners: &mut Vec<Vertex>,
        spare: &mut Vec<Vertex>,
        sink: &mut S,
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

        let area = doubled_area(corners);
        let side = usize::from(if self.state.is_clockwise_front() { area >= 0.0 } else { area <= 0.0 });
        if self.state.culls(side) {
            return;
        }
        if self.transformer.is_two_sided() {
            corners.iter_mut().for_each(|corner| corner.colors[0] = corner.colors[side]);
        }
        let boundary = corners.iter().zip(corners.iter().cycle().skip(1)).filter(|(from, _)| from.edge);
        match if S::ONLY_LOCATES { PolygonMode::Fill } else { self.state.polygon.modes[side] } {
            PolygonMode::Fill => sink.polygon(corners),
            PolygonMode::Point => boundary.for_each(|(from, _)| sink.point(from)),
            PolygonMode::Line => {
                if !run.is_cut(0) {
                    sink.restart_stipple();
                }
                boundary.for_each(|(from, to)| sink.line(from, to));
            }
        }
    }
}

/// Twice the signed area in window coordinates.
fn doubled_area(corners: &[Vertex]) -> f32 {
    let from_first = |corner: &Vertex| (corner.position - corners[0].position).xy();
    corners[1..].windows(2).map(|pair| from_first(&pair[0]).perp_dot(from_first(&pair[1]))).sum()
}
