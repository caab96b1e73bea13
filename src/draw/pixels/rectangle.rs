//! Adds rectangles in window coordinates to the batch, for bitmaps, images and clears.

use glam::{IVec2, Vec2, Vec4};

use crate::batch::{Batcher, InternedState, ScreenBounds};
use crate::geometry::Vertex;
use crate::gl::attribute::Attribute;
use crate::gl::rect::Rect;
use crate::gpu::data::{QUAD_CORNERS, Rows};

/// What all the corners of a rectangle have in common.
#[derive(Clone, Copy, PartialEq)]
pub struct RectAttributes {
    /// The position is in object coordinates, and gives only the depth.
    pub vertex: Vertex,
    pub rows: Rows,
}

impl RectAttributes {
    /// A rectangle of one colour with no texture, in the middle of the depth range.
    pub fn plain(color: Vec4) -> Self {
        Self {
            vertex: Vertex { position: Vec4::W, colors: [[color; 2]; 2], ..Vertex::default() },
            rows: Rows::default(),
        }
    }

    fn value(&self, attribute: Attribute) -> Vec4 {
        match attribute {
            Attribute::POSITION => self.vertex.position,
            Attribute::COLOR | Attribute::INDEX => self.vertex.colors[0][0],
            Attribute::SECONDARY_COLOR => self.vertex.colors[0][1],
            Attribute::FOG_COORD => Vec4::splat(self.vertex.fog),
            tex_coord => tex_coord.unit().map_or(Vec4::W, |unit| self.vertex.tex_coords[unit]),
        }
    }
}

pub struct RectWriter<'a> {
    pub batcher: &'a mut Batcher,
    pub state: &'a InternedState,
}

impl RectWriter<'_> {
    /// `rect` is inside the target and the scissor box, and not empty. `shape` gives [`Attribute::SHAPE`] at a window
    /// position.
    pub fn rectangle(&mut self, attributes: &RectAttributes, rect: Rect, shape: impl Fn(Vec2) -> Vec4) {
        let Rect { left, bottom, right, top } = rect;
        let corners = [[left, bottom], [right, bottom], [right, top], [left, top]];
        let writer = self.batcher.append(self.state, corners.len(), ScreenBounds::exactly(rect));
        for at in corners.map(|corner| IVec2::from(corner).as_vec2()) {
            writer.vertices.extend(self.state.key.inputs.iter().map(|attribute| match attribute {
                Attribute::WINDOW => Vec4::from((at, Vec2::ZERO)),
                Attribute::SHAPE => shape(at),
                other => attributes.value(other),
            }));
        }
        writer.rows.extend([attributes.rows; 4]);
        writer.indices.extend(QUAD_CORNERS.map(|corner| writer.base + corner));
    }

    /// Removes the last rectangle, if [`Batcher::can_take_back`] allows that. The caller must add another in its place.
    pub fn take_back_rectangle(&mut self) {
        self.batcher.take_back(self.state, 4, QUAD_CORNERS.len());
    }
}
