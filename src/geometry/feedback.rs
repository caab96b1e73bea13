//! Feedback (section 5.3): primitives written down in window coordinates in place of being drawn.

use super::{Sink, Vertex};
use crate::gl::constants as c;
use crate::gl::enums::FeedbackType;

/// Values up to a capacity, and whether more came.
#[derive(Clone, Debug, Default)]
pub struct Bounded<T> {
    pub values: Vec<T>,
    pub capacity: usize,
    pub overflowed: bool,
}

impl<T> Bounded<T> {
    pub fn write(&mut self, values: impl IntoIterator<Item = T>) {
        for value in values {
            self.overflowed |= self.values.len() == self.capacity;
            if !self.overflowed {
                self.values.push(value);
            }
        }
    }

    /// Takes the values and the overflow flag, and starts again.
    pub fn take(&mut self) -> (Vec<T>, bool) {
        (std::mem::take(&mut self.values), std::mem::take(&mut self.overflowed))
    }
}

#[derive(Clone, Debug)]
pub struct Feedback {
    pub buffer: Bounded<f32>,
    pub is_set_up: bool,
    pub kind: FeedbackType,
    /// In colour-index mode, a colour is one number.
    indexed: bool,
    stipple_restarted: bool,
}

impl Feedback {
    pub fn new(indexed: bool) -> Self {
        Self { buffer: Bounded::default(), is_set_up: false, kind: FeedbackType::Xy, indexed, stipple_restarted: false }
    }

    pub fn pass_through(&mut self, value: f32) {
        self.buffer.write([c::PASS_THROUGH_TOKEN as f32, value]);
    }

    /// Writes a token and a vertex.
    pub fn mark(&mut self, token: u32, vertex: &Vertex) {
        self.buffer.write([token as f32]);
        self.vertex(vertex);
    }

    fn vertex(&mut self, vertex: &Vertex) {
        let color = if self.indexed { 1 } else { 4 };
        let counts = match self.kind {
            FeedbackType::Xy => [2, 0, 0],
            FeedbackType::Xyz => [3, 0, 0],
            FeedbackType::XyzColor => [3, color, 0],
            FeedbackType::XyzColorTexture => [3, color, 4],
            FeedbackType::XyzwColorTexture => [4, color, 4],
        };
        for (value, count) in [vertex.position, vertex.colors[0][0], vertex.tex_coords[0]].into_iter().zip(counts) {
            self.buffer.write(value.to_array().into_iter().take(count));
        }
    }
}

impl Sink for Feedback {
    fn point(&mut self, vertex: &Vertex) {
        self.mark(c::POINT_TOKEN, vertex);
    }

    fn restart_stipple(&mut self) {
        self.stipple_restarted = true;
    }

    fn line(&mut self, from: &Vertex, to: &Vertex) {
        let token = if std::mem::take(&mut self.stipple_restarted) { c::LINE_RESET_TOKEN } else { c::LINE_TOKEN };
        self.mark(token, from);
        self.vertex(to);
    }

    fn polygon(&mut self, corners: &[Vertex]) {
        self.buffer.write([c::POLYGON_TOKEN as f32, corners.len() as f32]);
        corners.iter().for_each(|corner| self.vertex(corner));
    }
}
