//! Turns points and polygons into the triangles that cover the pixels that GL names (sections 3.3 and 3.5).

use glam::{Vec2, Vec4, Vec4Swizzles};
use smallvec::SmallVec;

use super::emit::{Corner, Emitter, UNIT_SQUARE};
use crate::frame::Stamped;
use crate::geometry::{Sink, Vertex, area_normal};
use crate::gl::enums::Capability;
use crate::gpu::key::Shape;
use crate::state::State;

/// Stands for the distance to an edge that is not a boundary.
const FAR: f32 = 1024.0;
/// A polygon is emitted so many triangles at a time, which fit on the stack.
const FAN_TRIANGLES: usize = 14;

pub struct Rasterizer<'a> {
    pub emitter: Emitter<'a>,
    /// For the front and the back. Their shapes say which of GL's rules apply.
    pub draw_states: [&'a Stamped; 2],
    pub state: &'a State,
    pub multisampled: bool,
    /// Fragments so far along the stippled line.
    pub stipple_counter: &'a mut f32,
}

impl Rasterizer<'_> {
    pub(super) fn shape(&self) -> Shape {
        self.emitter.state.key.shader.shape
    }

    fn sprite(&mut self, vertex: &Vertex, size: f32) {
        let corners = UNIT_SQUARE.map(|unit| {
            let mut corner = *vertex;
            for (coord, _) in corner.tex_coords.iter_mut().zip(self.state.point.coord_replace).filter(|(_, on)| *on) {
                *coord = Vec4::new(unit.x, 1.0 - unit.y, 0.0, 1.0);
            }
            (corner, vertex.position.xy() + (unit - 0.5) * size)
        });
        self.emitter.fan(&corners.each_ref().map(|(vertex, at)| Corner {
            values: vertex.into(),
            at: *at,
            shape: Vec4::ZERO,
        }));
    }

    /// Each triangle knows its distances to the boundary, and a fringe covers the half pixel outside that.
    fn smooth_polygon(&mut self, corners: &[Vertex]) {
        let turn = area_normal(corners).z.signum();
        let inward = |edge: usize| {
            (corners[(edge + 1) % corners.len()].position - corners[edge].position).xy().perp().normalize_or_zero()
                * turn
        };
        let last = corners.len() - 1;
        for middle in 1..last {
            let edges = [(middle == 1).then_some(0), Some(middle), (middle + 1 == last).then_some(last)];
            let triangle = [0, middle, middle + 1].map(|index| {
                let (vertex, at) = (&corners[index], corners[index].position.xy());
                let distance = |edge: usize| inward(edge).dot(at - corners[edge].position.xy());
                let [x, y, z] = edges.map(|edge| edge.filter(|&edge| corners[edge].edge).map_or(FAR, distance));
                Corner { values: vertex.into(), at, shape: Vec4::new(x, y, z, 0.0) }
            });
            self.emitter.fan(&triangle);
        }
        for edge in (0..=last).filter(|&edge| corners[edge].edge) {
            let (from, to) = (&corners[edge], &corners[(edge + 1) % corners.len()]);
            let fringe = [(from, 0.0), (to, 0.0), (to, -0.5), (from, -0.5)].map(|(vertex, distance)| Corner {
                values: vertex.into(),
                at: vertex.position.xy() + inward(edge) * distance,
                shape: Vec4::new(distance, FAR, FAR, 0.0),
            });
            self.emitter.fan(&fringe);
        }
    }
}

impl Sink for Rasterizer<'_> {
    fn face(&mut self, side: usize) {
        self.emitter.state = self.draw_states[side];
    }

    fn point(&mut self, vertex: &Vertex) {
        self.emitter.frame.make_room_in_streams();
        let (threshold, center) = (self.state.point.fade_threshold, vertex.position.xy());
        let mut faded;
        let (vertex, size) = if self.multisampled && vertex.point_size < threshold {
            faded = *vertex;
            faded.colors[0][0].w *= (vertex.point_size / threshold).powi(2);
            (&faded, threshold)
        } else {
            (vertex, vertex.point_size)
        };
        if self.state.on(Capability::PointSprite) {
            self.sprite(vertex, size.max(1.0));
        } else if self.shape() == Shape::Solid {
            // The small step keeps a point that lies on a pixel's edge from falling short of it by rounding.
            let size = ((size + 0.5) as u32).max(1) as f32;
            let low = (vertex.position + 1.0 / 512.0 - (size - 1.0) / 2.0).floor().xy();
            self.emitter.rectangle(vertex, low, low + size, |_| Vec4::ZERO);
        } else {
            // A point smaller than a pixel is a fainter one of a pixel's size.
            let (radius, strength) = (size.max(1.0) / 2.0, size.min(1.0).powi(2));
            let reach = if self.shape() == Shape::SmoothPoint { radius + 0.5 } else { radius };
            let shape = |unit: Vec2| Vec4::from(((unit * 2.0 - 1.0) * reach, radius, strength));
            self.emitter.rectangle(vertex, center - reach, center + reach, shape);
        }
    }

    fn restart_stipple(&mut self) {
        *self.stipple_counter = 0.0;
    }

    fn line(&mut self, from: &Vertex, to: &Vertex) {
        self.emitter.frame.make_room_in_streams();
        if self.multisampled || self.shape() == Shape::SmoothLine {
            self.rectangular_line(from, to);
        } else {
            self.aliased_line(from, to);
        }
    }

    fn polygon(&mut self, corners: &[Vertex], hub: usize) {
        self.emitter.frame.make_room_in_streams();
        if self.shape() == Shape::SmoothPolygon {
            return self.smooth_polygon(corners);
        }
        let corner = |step: usize| {
            let vertex = &corners[(hub + step) % corners.len()];
            Corner { values: vertex.into(), at: vertex.position.xy(), shape: Vec4::ZERO }
        };
        for first in (1..corners.len() - 1).step_by(FAN_TRIANGLES) {
            let rim = first..corners.len().min(first + FAN_TRIANGLES + 1);
            self.emitter.fan(&SmallVec::<[_; FAN_TRIANGLES + 2]>::from_iter([0].into_iter().chain(rim).map(corner)));
        }
    }
}
