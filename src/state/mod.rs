//! GL state as plain data, in the groups that `glPushAttrib` saves, with the initial values of the spec's tables.

mod fragment;
mod key;
mod lighting;
mod matrices;
mod raster;
mod texturing;
mod view;

use glam::Vec4;

pub use self::{fragment::*, key::*, lighting::*, matrices::*, raster::*, texturing::*, view::*};
use crate::gl::enums::{AttribMask, Capability, ClipDepth, ClipOrigin, GlEnum, Hint, HintTarget, MatrixMode};
use crate::gl::limits::{CLIP_PLANES, LIGHTS};
use crate::gl::rect::Rect;

/// A set of capabilities.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Switches(u128);

impl Switches {
    #[inline]
    pub fn has(self, capability: Capability) -> bool {
        self.0 >> capability as u8 & 1 == 1
    }

    #[must_use]
    pub fn with(self, capability: Capability, on: bool) -> Self {
        Self(self.0 & !(1 << capability as u8) | u128::from(on) << capability as u8)
    }

    /// The capabilities that are on in just one of the two.
    fn differences(self, other: Self) -> impl Iterator<Item = Capability> {
        let mut rest = self.0 ^ other.0;
        std::iter::from_fn(move || {
            let next = Capability::ALL.get(rest.trailing_zeros() as usize).copied();
            rest &= rest.wrapping_sub(1);
            next
        })
    }

    /// The switches of `count` capabilities in a row, as the bits of a number.
    #[inline]
    pub fn run(self, first: Capability, count: usize) -> u32 {
        (self.0 >> first as u8) as u32 & ((1 << count) - 1)
    }
}

/// The numbers of the set bits of `mask`, from the lowest.
pub fn set_bits(mut mask: u32) -> impl Iterator<Item = usize> + Clone {
    std::iter::from_fn(move || {
        let next = (mask != 0).then(|| mask.trailing_zeros() as usize);
        mask &= mask.wrapping_sub(1);
        next
    })
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Transform {
    pub matrix_mode: MatrixMode,
    /// In eye coordinates.
    pub clip_planes: [Vec4; CLIP_PLANES],
    pub clip_origin: ClipOrigin,
    pub clip_depth: ClipDepth,
}

/// One axis of an evaluator grid.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Grid {
    pub segments: u32,
    pub domain: [f32; 2],
}

impl Grid {
    /// The last step lands exactly on the domain's end (section 5.1).
    pub fn at(self, step: i32) -> f32 {
        let [from, to] = self.domain;
        if u32::try_from(step) == Ok(self.segments) {
            to
        } else {
            from + step as f32 * (to - from) / self.segments as f32
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct State {
    pub enabled: Switches,
    pub transform: Transform,
    pub viewport: Viewport,
    pub lighting: Lighting,
    pub fog: Fog,
    pub raster_position: RasterPosition,
    pub point: Point,
    pub line: Line,
    pub polygon: Polygon,
    /// A word for each row, with the leftmost pixel in the lowest bit.
    pub polygon_stipple: [u32; 32],
    pub pixel: PixelMode,
    pub texturing: Texturing,
    /// The corner and the size.
    pub scissor: ([i32; 2], [u32; 2]),
    pub multisample: Multisample,
    pub stencil: Stencil,
    pub depth: Depth,
    pub color: Color,
    pub clear_accum: Vec4,
    pub grid1: Grid,
    pub grid2: [Grid; 2],
    pub hints: [Hint; HintTarget::ALL.len()],
    pub list_base: u32,
}

impl Default for State {
    fn default() -> Self {
        let grid = Grid { segments: 1, domain: [0.0, 1.0] };
        Self {
            enabled: Switches::default().with(Capability::Dither, true).with(Capability::Multisample, true),
            transform: Transform {
                matrix_mode: MatrixMode::Modelview,
                clip_planes: [Vec4::ZERO; CLIP_PLANES],
                clip_origin: ClipOrigin::LowerLeft,
                clip_depth: ClipDepth::NegativeOneToOne,
            },
            viewport: Viewport { rect: Rect::default(), depth_range: [0.0, 1.0] },
            lighting: Lighting::default(),
            fog: Fog::default(),
            raster_position: RasterPosition::default(),
            point: Point::default(),
            line: Line::default(),
            polygon: Polygon::default(),
            polygon_stipple: [u32::MAX; 32],
            pixel: PixelMode::default(),
            texturing: Texturing::default(),
            scissor: Default::default(),
            multisample: Multisample { coverage: 1.0, invert: false },
            stencil: Stencil::default(),
            depth: Depth::default(),
            color: Color::default(),
            clear_accum: Vec4::ZERO,
            grid1: grid,
            grid2: [grid; 2],
            hints: [Hint::DontCare; HintTarget::ALL.len()],
            list_base: 0,
        }
    }
}

impl State {
    #[inline]
    pub fn on(&self, capability: Capability) -> bool {
        self.enabled.has(capability)
    }

    pub fn enabled_lights(&self) -> impl Iterator<Item = &LightSource> {
        set_bits(self.enabled.run(Capability::Light0, LIGHTS)).map(|light| &self.lighting.lights[light])
    }

    pub fn enabled_clip_planes(&self) -> impl Iterator<Item = Vec4> + Clone {
        set_bits(self.enabled.run(Capability::ClipPlane0, CLIP_PLANES)).map(|plane| self.transform.clip_planes[plane])
    }

    /// The part of a framebuffer of this size that fragments may reach.
    pub fn scissored(&self, size: [u32; 2]) -> Rect {
        let (([x, y], [width, height]), whole) = (self.scissor, Rect::of_size(size));
        if self.on(Capability::ScissorTest) { whole.intersect(Rect::new(x, y, width, height)) } else { whole }
    }

    /// Takes the groups in `mask` from `saved`.
    pub fn take_groups(&mut self, saved: &Self, mask: AttribMask) {
        macro_rules! groups {
            ($($group:ident => $($field:ident),*;)*) => {$(
                if mask.contains(AttribMask::$group) { $(self.$field = saved.$field;)* }
            )*};
        }
        groups! {
            TRANSFORM => transform;
            VIEWPORT => viewport;
            LIGHTING => lighting;
            FOG => fog;
            CURRENT => raster_position;
            POINT => point;
            LINE => line;
            POLYGON => polygon;
            POLYGON_STIPPLE => polygon_stipple;
            PIXEL_MODE => pixel;
            TEXTURE => texturing;
            SCISSOR => scissor;
            MULTISAMPLE => multisample;
            STENCIL_BUFFER => stencil;
            DEPTH_BUFFER => depth;
            COLOR_BUFFER => color;
            ACCUM_BUFFER => clear_accum;
            EVAL => grid1, grid2;
            HINT => hints;
            LIST => list_base;
        }
        for capability in self.enabled.differences(saved.enabled) {
            if mask.intersects(capability.groups()) {
                self.enabled = self.enabled.with(capability, saved.on(capability));
            }
        }
        if mask.contains(AttribMask::ENABLE) {
            for (unit, saved) in self.texturing.units.iter_mut().zip(&saved.texturing.units) {
                unit.enabled = saved.enabled;
            }
            let Color { unblended, clamps_fragments, clamps_reads, .. } = saved.color;
            self.color = Color { unblended, clamps_fragments, clamps_reads, ..self.color };
            self.lighting.clamps_vertices = saved.lighting.clamps_vertices;
        }
    }
}
