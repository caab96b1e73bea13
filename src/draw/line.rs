//! Turns lines into the quadrilaterals that cover the pixels that GL names (section 3.4).

use std::ops::Range;

use glam::{DVec2, Vec2, Vec2Swizzles, Vec4, Vec4Swizzles};

use super::emit::{Corner, Values};
use super::rasterize::Rasterizer;
use crate::geometry::Vertex;
use crate::gl::enums::Capability;
use crate::gl::limits::LINE_WIDTH;
use crate::gpu::key::Shape;

/// The values a share `t` of the way along the line on the screen. `t` may lie a little outside [0, 1].
fn along<'a>(from: &'a Vertex, to: &'a Vertex, t: f32) -> Values<'a> {
    let (w0, w1) = (from.position.w, to.position.w);
    let divisor = (1.0 - t) * w1 + t * w0;
    let in_perspective = if divisor > 0.0 { t * w0 / divisor } else { t.clamp(0.0, 1.0) };
    let depth = (from.position.z + (to.position.z - from.position.z) * t).clamp(0.0, 1.0);
    Values { ends: [from, to], t: in_perspective, depth }
}

/// For a line that runs toward +x: the first column whose diamond it has not left when it is at `point`.
fn first_column(point: DVec2) -> f64 {
    let cell = point.floor();
    let from_center = point - cell - 0.5;
    if from_center.x < 0.0 || from_center.abs().element_sum() < 0.5 { cell.x } else { cell.x + 1.0 }
}

impl Rasterizer<'_> {
    /// Calls `draw` with each part of `0..length` that the stipple keeps.
    fn dashes(&mut self, length: f32, mut draw: impl FnMut(&mut Self, Range<f32>)) {
        if !self.state.on(Capability::LineStipple) {
            return draw(self, 0.0..length);
        }
        let (pattern, repeat) = (self.state.line.stipple_pattern, self.state.line.stipple_repeat as f32);
        let start = *self.stipple_counter;
        *self.stipple_counter = (start + length) % (16.0 * repeat);
        let (mut bit, end_bit) = ((start / repeat) as u32, ((start + length) / repeat).ceil() as u32);
        while bit < end_bit {
            let is_on = |bit: u32| pattern >> (bit % 16) & 1 == 1;
            let next = (bit..end_bit).find(|&other| is_on(other) != is_on(bit)).unwrap_or(end_bit);
            if is_on(bit) {
                draw(self, (bit as f32 * repeat - start).max(0.0)..(next as f32 * repeat - start).min(length));
            }
            bit = next;
        }
    }

    /// The diamond-exit rule: a parallelogram over whole columns, or whole rows for a steep line.
    pub(super) fn aliased_line(&mut self, from: &Vertex, to: &Vertex) {
        // Snapped as the rasterizer would, which hides rounding in the transformation.
        let [a, b] = [from, to].map(|end| ((end.position * 256.0).round() / 256.0).xy().as_dvec2());
        let is_steep = (b.y - a.y).abs() > (b.x - a.x).abs();
        let swap = |point: DVec2| if is_steep { point.yx() } else { point };
        let (a, b) = (swap(a), swap(b));
        let direction = (b.x - a.x).signum();
        let width = f64::from(self.state.line.width.min(LINE_WIDTH).round().max(1.0));
        // The spec breaks ties by moving the line back by (e, e * e).
        let shift = swap(DVec2::new(1.0 / 4096.0, 1.0 / 65536.0)) + DVec2::new(0.0, (width - 1.0) / 2.0);
        let [first, end] = [a, b].map(|point| first_column((point - shift) * DVec2::new(direction, 1.0)));
        if end <= first {
            return;
        }
        self.dashes((end - first) as f32, |this, dash| {
            let [start, stop] = [dash.start, dash.end].map(|columns| {
                let x = (first + f64::from(columns)) * direction;
                let t = (x - a.x) / (b.x - a.x);
                (along(from, to, t as f32), DVec2::new(x, a.y + (b.y - a.y) * t))
            });
            let corners =
                [(&start, -0.5), (&stop, -0.5), (&stop, 0.5), (&start, 0.5)].map(|((values, middle), side)| Corner {
                    values: *values,
                    at: swap(*middle + DVec2::new(0.0, side * width)).as_vec2(),
                    shape: Vec4::ZERO,
                });
            this.emitter.fan(&corners);
        });
    }

    /// A rectangle centred on the line; a smooth one is half a pixel larger all round, for its coverage to fade.
    pub(super) fn rectangular_line(&mut self, from: &Vertex, to: &Vertex) {
        let (direction, length) = (to.position.xy() - from.position.xy()).normalize_and_length();
        if length == 0.0 {
            return;
        }
        let margin = if self.shape() == Shape::SmoothLine { 0.5 } else { 0.0 };
        let half_width = self.state.line.width.min(LINE_WIDTH) / 2.0;
        self.dashes(length, |this, dash| {
            let half = Vec2::new((dash.end - dash.start) / 2.0, half_width);
            let middle = dash.start + half.x;
            let ends = [dash.start - margin, dash.end + margin].map(|distance| along(from, to, distance / length));
            let corners = [(0, -1.0), (1, -1.0), (1, 1.0), (0, 1.0)].map(|(end, side)| {
                let offset = (half + margin) * Vec2::new(end as f32 * 2.0 - 1.0, side);
                let at = from.position.xy() + direction * (middle + offset.x) + direction.perp() * offset.y;
                Corner { values: ends[end], at, shape: Vec4::from((offset, half)) }
            });
            this.emitter.fan(&corners);
        });
    }
}
