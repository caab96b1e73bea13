//! Drops the triangles that the device is certain to cull, with the vertices that only they use.
//!
//! A software device spends ten times as long on a vertex as this does. What survives is still transformed and culled
//! there, so the picture is the same.

use glam::{Mat4, Vec2, Vec4, Vec4Swizzles};

use crate::gl::enums::Winding;
use crate::state::State;
use crate::vertex::Geometry;

/// In pixels, more than rounding and the rasterizer's grid can move a corner.
const TOLERANCE: f32 = 1.0 / 64.0;
/// After this many draws in a row with nothing to cull, as in a terrain, only one draw in this many is tested.
const RETRY_INTERVAL: u32 = 8;

/// The geometry that survives culling.
#[derive(Default)]
pub struct CpuCuller {
    /// The vertices that are still used, in order.
    pub vertices: Vec<u32>,
    /// The triangles, by the vertices' old numbers.
    corners: Vec<u32>,
    /// Each vertex's position on the screen and its new number, by its old number.
    positions: Vec<Vec2>,
    numbers: Vec<u32>,
    /// Draws since a triangle was last dropped.
    draws_since_cull: u32,
}

impl CpuCuller {
    /// Whether the next draw is worth testing.
    #[inline]
    pub fn should_try(&mut self) -> bool {
        self.draws_since_cull = self.draws_since_cull.wrapping_add(1);
        self.draws_since_cull < RETRY_INTERVAL || self.draws_since_cull.is_multiple_of(RETRY_INTERVAL)
    }

    /// Culls `geometry`, which is of polygons, under a `state` that culls one side.
    pub fn find(&mut self, geometry: &Geometry, state: &State, clip_from_object: Mat4) {
        // Mirror the screen if need be, so that a culled triangle has a positive area.
        let mirror = if state.culls(0) == (state.polygon.front_face == Winding::Ccw) { 0.5 } else { -0.5 };
        let scale = Vec2::from(state.viewport.rect.size().map(|side| side as f32)) * Vec2::new(mirror, 0.5);
        let scale = Vec4::from((scale, Vec2::ZERO));
        self.positions.clear();
        self.positions.extend(geometry.vectors.chunks_exact(geometry.layout.stride()).map(|vertex| {
            let clip = clip_from_object * vertex[0];
            // Nothing is certain of a triangle with a corner behind the eye or far off the screen.
            let w = clip.wwww();
            Vec4::select(clip.abs().cmplt(w + w), clip / w * scale, Vec4::NAN).xy()
        }));

        self.corners.clear();
        geometry.append_indices(0, &mut self.corners);
        self.numbers.clear();
        self.numbers.resize(self.positions.len(), 0);
        // Neither loop branches on the facing, which no processor could predict.
        let (triangles, mut kept) = (self.corners.as_chunks_mut::<3>().0, 0);
        for index in 0..triangles.len() {
            let triangle @ [a, b, c] = triangles[index];
            let hub = self.positions[a as usize];
            let (first, second) = (self.positions[b as usize] - hub, self.positions[c as usize] - hub);
            let is_culled = first.perp_dot(second) > TOLERANCE * (first.abs() + second.abs()).element_sum();
            triangles[kept] = triangle;
            kept += usize::from(!is_culled);
            triangle.iter().for_each(|&corner| self.numbers[corner as usize] |= u32::from(!is_culled));
        }
        if kept < triangles.len() {
            self.draws_since_cull = 0;
        }
        self.corners.truncate(3 * kept);

        self.vertices.resize(self.numbers.len(), 0);
        let mut count = 0;
        for (old, number) in (0..).zip(&mut self.numbers) {
            self.vertices[count as usize] = old;
            count += std::mem::replace(number, count);
        }
        self.vertices.truncate(count as usize);
    }

    /// Appends the triangles, with `base` added to each vertex's new number.
    pub fn append_indices(&self, base: u32, indices: &mut Vec<u32>) {
        indices.extend(self.corners.iter().map(|&corner| base + self.numbers[corner as usize]));
    }
}
