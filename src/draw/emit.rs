//! Adds triangles that are given in window coordinates to the frame.

use glam::{Vec2, Vec4};

use crate::frame::{Frame, Stamped};
use crate::geometry::Vertex;
use crate::gl::attribute::{Attribute, Layout};
use crate::gl::rect::Rect;
use crate::gpu::data::Rows;

/// The values of a vertex, or of a point between two. Only those that the shader reads are ever worked out.
#[derive(Clone, Copy)]
pub struct Values<'a> {
    pub ends: [&'a Vertex; 2],
    /// The weight of the second.
    pub t: f32,
    pub depth: f32,
}

impl<'a> From<&'a Vertex> for Values<'a> {
    #[inline]
    fn from(vertex: &'a Vertex) -> Self {
        Self { ends: [vertex; 2], t: 0.0, depth: vertex.position.z }
    }
}

impl Values<'_> {
    #[inline]
    fn get(&self, value: impl Fn(&Vertex) -> Vec4) -> Vec4 {
        let from = value(self.ends[0]);
        from + (value(self.ends[1]) - from) * self.t
    }
}

/// A corner of a shape: the values of a vertex, in another place.
#[derive(Clone, Copy)]
pub struct Corner<'a> {
    pub values: Values<'a>,
    pub at: Vec2,
    /// What the fragment shader needs to know of the shape. It is interpolated linearly on the screen.
    pub shape: Vec4,
}

pub struct Emitter<'a> {
    pub frame: &'a mut Frame,
    /// Its inputs start with the position and the colour.
    pub state: &'a Stamped,
    /// The layer of unit 0's texture.
    pub layer: u16,
}

impl Emitter<'_> {
    /// A convex polygon, as a fan from its first corner.
    #[inline]
    pub fn fan(&mut self, corners: &[Corner]) {
        let bounds = if self.state.key.shader.logic_op.is_some() { self.bounds(corners) } else { self.state.scissor };
        if bounds.is_empty() {
            return;
        }
        let [width, height] = self.frame.target().size;
        let scale = Vec4::new(2.0 / width as f32, 2.0 / height as f32, 2.0, 0.0);
        let (inputs, tail) = (self.state.key.inputs, self.frame.append_within(self.state, bounds));
        let extras = inputs.without(Layout::POSITION.with(Attribute::COLOR));
        for Corner { values, at, shape } in corners {
            let (window, w) = (Vec4::from((*at, values.depth, 0.0)), values.get(|vertex| vertex.position).w);
            let position = (window * scale + Vec4::new(-1.0, -1.0, -1.0, 1.0)) * w;
            tail.vertices.extend_from_slice(&[position, values.get(|vertex| vertex.colors[0][0])]);
            for attribute in extras.iter() {
                tail.vertices.push(match attribute {
                    Attribute::SECONDARY_COLOR => values.get(|vertex| vertex.colors[0][1]),
                    Attribute::FOG_COORD => values.get(|vertex| Vec4::splat(vertex.fog)),
                    Attribute::SHAPE => shape * w,
                    tex_coord => tex_coord.unit().map_or(Vec4::W, |unit| values.get(|vertex| vertex.tex_coords[unit])),
                });
            }
        }
        tail.rows.extend(corners.iter().map(|_| Rows { layer: self.layer, ..Rows::default() }));
        for next in tail.base + 1..tail.base + corners.len() as u32 - 1 {
            tail.indices.extend_from_slice(&[tail.base, next, next + 1]);
        }
    }

    /// The pixels that a polygon may touch.
    fn bounds(&self, corners: &[Corner]) -> Rect {
        let (low, high) = corners
            .iter()
            .fold((Vec2::MAX, Vec2::MIN), |(low, high), corner| (low.min(corner.at), high.max(corner.at)));
        let (low, high) = (low.floor().as_ivec2(), high.ceil().as_ivec2());
        Rect { left: low.x, bottom: low.y, right: high.x, top: high.y }.intersect(self.state.scissor)
    }

    /// The rectangle from `low` to `high`, with the shape value that `shape` gives each corner of the unit square.
    pub fn rectangle(&mut self, vertex: &Vertex, low: Vec2, high: Vec2, shape: impl Fn(Vec2) -> Vec4) {
        let corner = |unit: Vec2| Corner {
            values: vertex.into(),
            at: Vec2::select(unit.cmpeq(Vec2::ONE), high, low),
            shape: shape(unit),
        };
        self.fan(&UNIT_SQUARE.map(corner));
    }

    /// Removes the last primitive, a rectangle, once [`Frame::can_take_back`] allows it. Another must follow.
    pub fn take_back_rectangle(&mut self) {
        self.frame.take_back(self.state, UNIT_SQUARE.len(), 6);
    }
}

pub const UNIT_SQUARE: [Vec2; 4] = [Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y];
