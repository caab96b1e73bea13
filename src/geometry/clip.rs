//! Clipping to the view volume and the user's planes (section 2.12), and the viewport transformation.

use glam::{Vec2, Vec4, Vec4Swizzles};
use smallvec::SmallVec;

use super::Vertex;
use crate::gl::enums::Capability;
use crate::gl::limits::CLIP_PLANES;
use crate::state::{State, set_bits};

const VOLUME_PLANES: usize = 6;

pub struct Clipper {
    user_planes: SmallVec<[Vec4; CLIP_PLANES]>,
    scale: Vec4,
    offset: Vec4,
    view_depth: Vec2,
    /// Present if depths are clamped.
    depth_bounds: Option<[f32; 2]>,
}

impl Clipper {
    pub fn new(state: &State, has_user_planes: bool) -> Self {
        let rect = state.viewport.rect;
        let [near, far] = state.viewport.depth_range.map(|depth| depth as f32);
        let [width, height] = rect.size().map(|side| side as f32);
        let half = Vec2::new(width, height) / 2.0;
        let share = state.transform.clip_depth.share() * (far - near);
        let is_clamped = state.on(Capability::DepthClamp);
        Self {
            user_planes: state.enabled_clip_planes().filter(|_| has_user_planes).collect(),
            view_depth: if is_clamped { Vec2::ZERO } else { state.transform.clip_depth.view_depth() },
            scale: Vec4::new(half.x, half.y * state.y_direction(), share.x, 0.0),
            offset: Vec4::new(rect.left as f32 + half.x, rect.bottom as f32 + half.y, near + share.y, 0.0),
            depth_bounds: is_clamped.then_some([near.min(far), near.max(far)]),
        }
    }

    /// A position whose x, y and z are all between -w and w inside the view volume.
    #[inline]
    fn in_view_terms(&self, clip: Vec4) -> Vec4 {
        clip.with_z(clip.zw().dot(self.view_depth))
    }

    #[inline]
    fn distance_at(&self, plane: usize, clip: Vec4, eye: Vec4) -> f32 {
        let clip = self.in_view_terms(clip);
        match plane {
            0..3 => clip.w - clip[plane],
            3..VOLUME_PLANES => clip.w + clip[plane - 3],
            _ => self.user_planes[plane - VOLUME_PLANES].dot(eye),
        }
    }

    fn distance(&self, plane: usize, vertex: &Vertex) -> f32 {
        self.distance_at(plane, vertex.clip, vertex.eye)
    }

    /// The shares of a segment that are cut from each end, whose clip and eye coordinates are given: by the view
    /// volume, and by the user's planes.
    #[inline]
    pub fn cuts(&self, ends: [(Vec4, Vec4); 2]) -> [Vec2; 2] {
        let cut = |cuts: Vec2, plane| {
            let distances = Vec2::from(ends.map(|(clip, eye)| self.distance_at(plane, clip, eye)));
            if distances.min_element() < 0.0 { cuts.max(-distances / (distances.x - distances.y).abs()) } else { cuts }
        };
        [0..VOLUME_PLANES, VOLUME_PLANES..VOLUME_PLANES + self.user_planes.len()]
            .map(|planes| planes.fold(Vec2::ZERO, cut))
    }

    /// Window x, y and z.
    #[inline]
    pub fn window(&self, clip: Vec4) -> Vec4 {
        clip / clip.w * self.scale + self.offset
    }

    /// A bit for each plane that the vertex is outside. One that is not a number is outside all of the volume's.
    #[inline]
    pub fn outside(&self, vertex: &Vertex) -> u32 {
        let (position, w) = (self.in_view_terms(vertex.clip), Vec4::splat(vertex.clip.w));
        let volume = !(position.cmple(w).bitmask() & 7 | (position.cmpge(-w).bitmask() & 7) << 3) & 63;
        let user =
            self.user_planes.iter().enumerate().map(|(index, plane)| u32::from(plane.dot(vertex.eye) < 0.0) << index);
        volume | user.sum::<u32>() << VOLUME_PLANES
    }

    /// Works out the window coordinates, and returns whether they are finite.
    #[inline]
    pub fn project(&self, vertex: &mut Vertex) -> bool {
        vertex.position = self.window(vertex.clip).with_w(vertex.clip.w);
        if let Some([least, greatest]) = self.depth_bounds {
            vertex.position.z = vertex.position.z.clamp(least, greatest);
        }
        vertex.position.is_finite()
    }

    /// Projects a vertex that needs no clipping, and notes whether it is one.
    #[inline]
    pub fn place(&self, vertex: &mut Vertex) {
        vertex.is_inside = self.outside(vertex) == 0 && self.project(vertex);
    }

    /// Where an edge crosses a plane. Always found from the inside, so that neighbours agree to the last bit.
    fn crossing(&self, plane: usize, inside: &Vertex, outside: &Vertex) -> Vertex {
        let (from, to) = (self.distance(plane, inside), self.distance(plane, outside));
        inside.lerp(outside, from / (from - to))
    }

    /// Clips to the planes of the mask. Returns whether anything is left.
    pub fn clip_line(&self, planes: u32, ends: &mut [Vertex; 2]) -> bool {
        for plane in set_bits(planes) {
            match ends.each_ref().map(|end| self.distance(plane, end) >= 0.0) {
                [true, true] => {}
                [true, false] => ends[1] = self.crossing(plane, &ends[0], &ends[1]),
                [false, true] => ends[0] = self.crossing(plane, &ends[1], &ends[0]),
                [false, false] => return false,
            }
        }
        true
    }

    /// Clips to the planes of the mask. An edge that one of the user's planes makes is a boundary. One that the view
    /// volume makes is not, against section 2.12: it would show where tiles of a picture meet.
    pub fn clip_polygon(&self, planes: u32, corners: &mut Vec<Vertex>, spare: &mut Vec<Vertex>) {
        for plane in set_bits(planes) {
            spare.clear();
            for (from, to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
                match [from, to].map(|corner| self.distance(plane, corner) >= 0.0) {
                    [true, true] => spare.push(*from),
                    [true, false] => {
                        spare.extend([*from, Vertex { edge: plane >= VOLUME_PLANES, ..self.crossing(plane, from, to) }])
                    }
                    [false, true] => spare.push(Vertex { edge: from.edge, ..self.crossing(plane, to, from) }),
                    [false, false] => {}
                }
            }
            std::mem::swap(corners, spare);
        }
    }
}
