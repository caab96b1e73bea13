//! State of rasterization (chapter 3), apart from texturing.

use glam::{Mat4, Vec3, Vec4};

use super::DepthMapping;
use crate::gl::enums::{Capability, ClipOrigin, ColorBuffer, Face, PolygonMode, Winding};
use crate::gl::limits::{LINE_WIDTH, POINT_SIZE, TEXTURE_UNITS};

/// What a raster position's depth comes from. The device works it out from these as it does a polygon's, so that the
/// two agree to the last bit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DepthSource {
    pub clip_from_object: Mat4,
    pub object: Vec4,
    pub depths: DepthMapping,
}

impl DepthSource {
    pub fn of_clip(clip: Vec4, depths: DepthMapping) -> Self {
        Self { clip_from_object: Mat4::IDENTITY, object: clip, depths }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RasterPosition {
    /// Window x, y and z, and clip w.
    pub window: Vec4,
    pub source: DepthSource,
    pub valid: bool,
    pub distance: f32,
    pub color: Vec4,
    pub secondary_color: Vec4,
    pub index: f32,
    pub tex_coords: [Vec4; TEXTURE_UNITS],
}

impl Default for RasterPosition {
    fn default() -> Self {
        Self {
            window: Vec4::W,
            source: DepthSource::of_clip(Vec4::W - Vec4::Z, DepthMapping::default()),
            valid: true,
            distance: 0.0,
            color: Vec4::ONE,
            secondary_color: Vec4::W,
            index: 1.0,
            tex_coords: [Vec4::W; TEXTURE_UNITS],
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Point {
    pub size: f32,
    pub min_size: f32,
    pub max_size: f32,
    pub fade_threshold: f32,
    pub attenuation: Vec3,
    pub coord_replace: [bool; TEXTURE_UNITS],
    pub sprite_origin: ClipOrigin,
}

impl Point {
    pub fn is_attenuated(&self) -> bool {
        self.attenuation != Vec3::X
    }

    /// Whether the size rounds to one pixel.
    #[inline]
    pub fn is_small(&self) -> bool {
        self.clamp(self.size) < 1.5
    }

    /// The size of a point `distance` from the eye (section 3.3).
    pub fn size_at(&self, distance: f32) -> f32 {
        let divisor = self.attenuation.dot(Vec3::new(1.0, distance, distance * distance));
        self.clamp(if self.is_attenuated() { self.size / divisor.sqrt() } else { self.size })
    }

    pub fn clamp(&self, size: f32) -> f32 {
        size.max(self.min_size).min(self.max_size).min(POINT_SIZE)
    }
}

impl Default for Point {
    fn default() -> Self {
        Self {
            size: 1.0,
            min_size: 0.0,
            max_size: POINT_SIZE,
            fade_threshold: 1.0,
            attenuation: Vec3::X,
            coord_replace: [false; TEXTURE_UNITS],
            sprite_origin: ClipOrigin::UpperLeft,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Line {
    pub width: f32,
    pub stipple_repeat: u32,
    pub stipple_pattern: u16,
}

impl Line {
    /// Within the range of smooth and multisampled lines. A thinner one would fall between four samples, and break up.
    pub fn clamped_width(&self) -> f32 {
        self.width.clamp(1.0, LINE_WIDTH)
    }

    /// The width of an aliased line.
    pub fn whole_width(&self) -> f32 {
        self.clamped_width().round().max(1.0)
    }
}

impl Default for Line {
    fn default() -> Self {
        Self { width: 1.0, stipple_repeat: 1, stipple_pattern: u16::MAX }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Polygon {
    pub cull_face: Face,
    pub front_face: Winding,
    /// The modes of the front and the back.
    pub modes: [PolygonMode; 2],
    pub offset_factor: f32,
    pub offset_units: f32,
}

impl Default for Polygon {
    fn default() -> Self {
        Self {
            cull_face: Face::Back,
            front_face: Winding::Ccw,
            modes: [PolygonMode::Fill; 2],
            offset_factor: 0.0,
            offset_units: 0.0,
        }
    }
}

impl super::State {
    /// Whether polygons that show this side (0 is the front) are discarded.
    pub fn culls(&self, side: usize) -> bool {
        self.on(Capability::CullFace) && self.polygon.cull_face.sides().contains(&side)
    }

    /// Whether front faces wind clockwise in window coordinates. Turning the picture over changes no polygon's side.
    pub fn is_clockwise_front(&self) -> bool {
        (self.polygon.front_face == Winding::Cw) != (self.y_direction() < 0.0)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PixelMode {
    pub map_color: bool,
    pub map_stencil: bool,
    pub index_shift: i32,
    pub index_offset: i32,
    pub scale: Vec4,
    pub bias: Vec4,
    pub depth_scale: f32,
    pub depth_bias: f32,
    pub zoom: [f32; 2],
    /// The read buffer of the window system's framebuffer. Each framebuffer object has its own.
    pub read_buffer: ColorBuffer,
}

impl Default for PixelMode {
    fn default() -> Self {
        Self {
            map_color: false,
            map_stencil: false,
            index_shift: 0,
            index_offset: 0,
            scale: Vec4::ONE,
            bias: Vec4::ZERO,
            depth_scale: 1.0,
            depth_bias: 0.0,
            zoom: [1.0; 2],
            read_buffer: ColorBuffer::Front,
        }
    }
}
