//! Where the box round some vertices falls: whether it is out of view, and which pixels it may cover.

use glam::{Mat4, Vec2, Vec4, Vec4Swizzles};

use crate::gl::rect::Rect;
use crate::state::State;
use crate::vertex::Extent;

/// In pixels, more than the rasterizer's grid can move a corner.
const GRID: f32 = 1.0 / 16.0;
/// As a share of its terms, more than rounding can change a sum on the host and on the device together.
const ROUNDING: f32 = 1.0 / (1 << 19) as f32;

/// One clip coordinate of each of the box's eight corners.
type Corners = [Vec4; 2];

pub struct Bounds {
    x: Corners,
    y: Corners,
    w: Corners,
    /// How far off each coordinate may be.
    tolerance: Vec4,
}

impl Bounds {
    /// None for vertices whose w is not 1, and for those that are out of all range.
    #[inline]
    pub fn new(Extent { low, high }: Extent, clip_from_object: &Mat4) -> Option<Self> {
        let Mat4 { x_axis, y_axis, z_axis, w_axis } = *clip_from_object;
        let far = low.abs().max(high.abs());
        let (first, size) = (*clip_from_object * low, high - low);
        let [along_x, along_y, along_z] = [x_axis * size.x, y_axis * size.y, z_axis * size.z];
        let corners = |axis: usize| {
            let face = first[axis]
                + Vec4::new(0.0, 1.0, 0.0, 1.0) * along_x[axis]
                + Vec4::new(0.0, 0.0, 1.0, 1.0) * along_y[axis];
            [face, face + along_z[axis]]
        };
        let terms = x_axis.abs() * far.x + y_axis.abs() * far.y + z_axis.abs() * far.z + w_axis.abs();
        let is_known = (low.w, high.w) == (1.0, 1.0) && terms.cmplt(Vec4::splat(1e30)).all();
        is_known.then(|| Self { x: corners(0), y: corners(1), w: corners(3), tolerance: terms * ROUNDING })
    }

    /// Whether the box is certainly all beyond one side of the view volume, or behind the eye.
    #[inline]
    pub fn is_out_of_view(&self) -> bool {
        let Self { x, y, w, tolerance } = self;
        let limits = w.map(|w| w + tolerance.element_sum());
        let is_past = |corners: Corners, sign: f32| {
            ((corners[0] * sign).cmpgt(limits[0]) & (corners[1] * sign).cmpgt(limits[1])).all()
        };
        is_past(*x, 1.0) || is_past(*x, -1.0) || is_past(*y, 1.0) || is_past(*y, -1.0) || is_past(*x, 0.0)
    }

    /// The pixels whose centres may be within `margin` of it; or, if it is not all in front of the eye, `None`.
    #[inline]
    pub fn pixels(&self, state: &State, margin: f32) -> Option<Rect> {
        let (Self { x, y, w, tolerance }, viewport) = (self, state.viewport.rect);
        let nearest = Some(w[0].min(w[1]).min_element() - tolerance.w).filter(|&nearest| nearest > tolerance.w)?;
        let half = Vec2::from(viewport.size().map(|side| side as f32)) / 2.0;
        let range = |corners: &Corners, scale: f32| {
            let [a, b] = [0, 1].map(|face| corners[face] / w[face] * scale);
            Vec2::new(a.min(b).min_element(), a.max(b).max_element())
        };
        let (x, y) = (range(x, half.x), range(y, half.y * state.y_direction()));
        let edges = Vec4::new(x.x, y.x, x.y, y.y);
        let center = Vec2::new(viewport.left as f32, viewport.bottom as f32) + half;
        let farthest = edges.abs().max(edges.abs().zwxy());
        let error = (tolerance.xyxy() * Vec4::from((half, half)) + farthest * tolerance.w) / nearest;
        let margin = error + (margin + GRID + ROUNDING * (center.abs() + half).max_element());
        let edges = edges + margin * Vec4::new(-1.0, -1.0, 1.0, 1.0) + Vec4::from((center, center));
        let [left, bottom, right, top] = (edges - 0.5).ceil().as_ivec4().to_array();
        edges.is_finite().then_some(Rect { left, bottom, right, top })
    }
}
