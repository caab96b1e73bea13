//! Finds where on the screen primitives will fall, for what one primitive must know of another: how far the line
//! stipple has got, and whether a logic op's primitives overlap. It also tells the sides of polygons apart.

use glam::{IVec2, Vec2, Vec2Swizzles, Vec4, Vec4Swizzles};

use super::clip::Clipper;
use crate::gl::attribute::Attributes;
use crate::gl::enums::{Capability, Winding};
use crate::gl::fault::Outcome;
use crate::gl::rect::Rect;
use crate::gpu::key::Reflection;
use crate::stage::HostProgram;
use crate::state::{Matrices, State};
use crate::vertex::Geometry;

/// In pixels, more than rounding and the rasterizer's grid can move a corner.
const TOLERANCE: f32 = 1.0 / 16.0;

/// A vertex's place, and its size as a point.
#[derive(Clone, Copy)]
pub struct ClipPosition {
    clip: Vec4,
    eye: Vec4,
    size: f32,
}

pub struct PositionPass<'a> {
    state: &'a State,
    clipper: Clipper,
    clip_positions: &'a [ClipPosition],
}

/// For a line that runs toward +x: the first column whose diamond it has not left at `point`, in 4096ths of a pixel.
fn first_column(point: IVec2) -> i32 {
    let from_center = (point & 4095) - 2048;
    (point.x >> 12) + i32::from(from_center.x >= 2040 || from_center.x >= 0 && from_center.abs().element_sum() >= 2048)
}

impl<'a> PositionPass<'a> {
    pub fn new(
        state: &'a State,
        matrices: &Matrices,
        program: Option<&HostProgram>,
        geometry: &Geometry,
        current: &Attributes,
        clip_positions: &'a mut Vec<ClipPosition>,
    ) -> Outcome<Self> {
        let (clip_from_object, mut given) = (matrices.clip_from_object(), *current);
        let has = |reflection| program.is_none_or(|program| program.reflection.contains(reflection));
        let has_fixed_position = has(Reflection::HAS_FIXED_POSITION);
        let is_sized = state.on(Capability::VertexProgramPointSize) && has(Reflection::WRITES_POINT_SIZE);
        clip_positions.clear();
        clip_positions.extend(geometry.vectors.chunks_exact(geometry.layout.stride()).map(|vectors| {
            let mut clip = clip_from_object * vectors[0];
            let mut eye = matrices.modelview.top * vectors[0];
            let mut size = if program.is_some() { state.point.size } else { state.point.size_at(eye.z.abs()) };
            if let Some(program) = program.filter(|_| is_sized || !has_fixed_position) {
                given.load(geometry.layout, vectors);
                let outputs = program.run(&given);
                (clip, eye) =
                    if has_fixed_position { (clip, eye) } else { (outputs.position(), outputs.clip_vertex()) };
                size = if is_sized { outputs.point_size() } else { size };
            }
            ClipPosition { clip, eye, size: state.point.clamp(size) }
        }));
        program.map_or(Ok(()), HostProgram::check)?;
        Ok(Self { state, clipper: Clipper::new(state, has(Reflection::IS_CLIPPED)), clip_positions })
    }

    pub fn point_size(&self, vertex: u32) -> f32 {
        self.clip_positions[vertex as usize].size
    }

    /// The pixels whose centres may be within `margin` of what lies between some vertices; or, with one behind the eye,
    /// `None`.
    pub fn bounds(&self, vertices: impl IntoIterator<Item = u32>, margin: f32) -> Option<Rect> {
        let (mut low, mut high) = (Vec2::MAX, Vec2::MIN);
        for ClipPosition { clip, .. } in vertices.into_iter().map(|vertex| self.clip_positions[vertex as usize]) {
            let at = Some(self.clipper.window(clip).xy()).filter(|at| clip.w > 0.0 && at.is_finite())?;
            (low, high) = (low.min(at), high.max(at));
        }
        Some(Rect::covered_by([low - margin - TOLERANCE, high + margin + TOLERANCE].map(|corner| corner.as_dvec2())))
    }

    /// The side that a polygon shows: 0 is the front.
    pub fn side(&self, corners: impl Iterator<Item = u32> + Clone) -> usize {
        let corners = corners.map(|vertex| self.clip_positions[vertex as usize].clip.xyw().as_dvec3());
        let hub = corners.clone().next().unwrap_or_default();
        let area: f64 = corners.clone().zip(corners.skip(1)).map(|(a, b)| hub.dot((a - hub).cross(b - hub))).sum();
        usize::from(if self.state.polygon.front_face == Winding::Ccw { area <= 0.0 } else { area >= 0.0 })
    }

    /// How far a segment takes the stipple on, by the rules of shaders/corners.wgsl: its fragments in a row if it is
    /// aliased, and otherwise its length.
    pub fn stipple_length(&self, ends: [u32; 2], is_aliased: bool) -> f32 {
        let [a, b] = ends.map(|vertex| self.clip_positions[vertex as usize]);
        let [by_view, by_planes] = self.clipper.cuts([(a.clip, a.eye), (b.clip, b.eye)]);
        let cuts = by_view.max(by_planes);
        let ends = [a.clip + (b.clip - a.clip) * cuts.x, b.clip + (a.clip - b.clip) * cuts.y];
        let [a, b] = ends.map(|clip| self.clipper.window(clip).xy());
        if cuts.element_sum() > 1.0 || !(a - b).is_finite() {
            return 0.0;
        }
        if !is_aliased {
            return a.distance(b);
        }
        let [a, b] = [a, b].map(|end| (end.clamp(Vec2::splat(-1e5), Vec2::splat(1e5)) * 256.0).round().as_ivec2() * 16);
        let is_steep = (b.y - a.y).abs() > (b.x - a.x).abs();
        let [a, b, back] = [a, b, IVec2::new(4, 1)].map(|point| if is_steep { point.yx() } else { point });
        let direction = IVec2::new(if b.x >= a.x { 1 } else { -1 }, 1);
        let lowered = IVec2::new(0, (self.state.line.whole_width() as i32 - 1) * 2048);
        let [first, end] = [(a, by_view.x > by_planes.x), (b, by_view.y > by_planes.y)].map(|(point, leaves_view)| {
            if leaves_view {
                (point.x * direction.x + 2048) >> 12
            } else {
                first_column((point - back) * direction - lowered)
            }
        });
        (end - first).max(0) as f32
    }
}
