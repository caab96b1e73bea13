//! The records from which shaders/quads.wgsl makes lines, points and the outlines of polygons.

use bytemuck::{Pod, Zeroable};

use super::bit_fields::{QUAD_BOUNDARY, QUAD_KIND, QUAD_PLANE, QUAD_PROVOKING, QuadKind};

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct ScreenQuad {
    /// A point or a segment has the bits of its size in place of a third vertex.
    vertices: [u32; 3],
    word: u32,
}

impl ScreenQuad {
    #[inline]
    pub fn point(vertex: u32, size: f32) -> Self {
        Self { vertices: [vertex, vertex, size.to_bits()], word: QUAD_KIND.put(QuadKind::Point as u32) }
    }

    #[inline]
    pub fn segment([from, to]: [u32; 2], width: f32) -> Self {
        Self { vertices: [from, to, width.to_bits()], word: QUAD_KIND.put(QuadKind::Segment as u32) }
    }

    #[inline]
    pub fn edge(vertices: [u32; 3], provoking: u32) -> Self {
        Self { vertices, word: QUAD_KIND.put(QuadKind::Edge as u32) | QUAD_PROVOKING.put(provoking) }
    }

    /// One triangle of a polygon. The first vertex is the provoking one, and `boundary` flags the edge that starts at
    /// each.
    pub fn fill(vertices: [u32; 3], boundary: [bool; 3]) -> Self {
        Self::of_triangle(QuadKind::Fill, vertices, boundary)
    }

    /// The edge that a clip plane cuts across a triangle. `plane` is an index among the enabled planes.
    pub fn cut(vertices: [u32; 3], boundary: [bool; 3], plane: u32) -> Self {
        let quad = Self::of_triangle(QuadKind::Cut, vertices, boundary);
        Self { word: quad.word | QUAD_PLANE.put(plane), ..quad }
    }

    fn of_triangle(kind: QuadKind, vertices: [u32; 3], boundary: [bool; 3]) -> Self {
        let word = QUAD_KIND.put(kind as u32) | QUAD_BOUNDARY.put_all(boundary) | QUAD_PROVOKING.put(vertices[0]);
        Self { vertices, word }
    }

    pub fn kind(self) -> QuadKind {
        QuadKind::ALL[QUAD_KIND.item(self.word, 0) as usize]
    }

    /// The vertices that bound the quad.
    pub fn extent(&self) -> &[u32] {
        &self.vertices[..if matches!(self.kind(), QuadKind::Fill | QuadKind::Cut) { 3 } else { 2 }]
    }

    /// For a quad of a polygon, three vertices that face as the polygon does.
    pub fn triangle(self) -> [u32; 3] {
        self.vertices
    }

    /// The quad with each vertex number replaced by the result of `renumber`.
    pub fn renumbered(mut self, mut renumber: impl FnMut(u32) -> u32) -> Self {
        let is_of_polygon = !matches!(self.kind(), QuadKind::Point | QuadKind::Segment);
        self.vertices[..if is_of_polygon { 3 } else { 2 }].iter_mut().for_each(|vertex| *vertex = renumber(*vertex));
        if is_of_polygon {
            let provoking = QUAD_PROVOKING.item(self.word, 0);
            self.word ^= QUAD_PROVOKING.put(provoking ^ renumber(provoking));
        }
        self
    }
}
