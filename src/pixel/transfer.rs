//! Scale, bias and look-up tables for pixels in transit (section 3.6.5), and their conversion to and from texels.

use glam::{DVec4, Vec4};

use super::Kind;
use crate::gl::component::saturate_wide;
use crate::gl::enums::{GlEnum, PixelMap};
use crate::gl::fault::Outcome;
use crate::state::PixelMode;
use crate::texel::{Channels, Precision, TexelFormat, Texels};

#[derive(Clone, Debug)]
pub struct PixelMaps(pub [Vec<f32>; PixelMap::ALL.len()]);

impl Default for PixelMaps {
    fn default() -> Self {
        Self(std::array::from_fn(|_| vec![0.0]))
    }
}

/// The pixel transfer state; or none, for the commands that ignore it.
#[derive(Clone, Copy, Default)]
pub struct Transfer<'a>(pub Option<(&'a PixelMode, &'a PixelMaps)>);

impl Transfer<'_> {
    pub fn is_identity(&self, kind: Kind) -> bool {
        self.0.is_none_or(|(mode, _)| {
            let keeps_indices = mode.index_shift == 0 && mode.index_offset == 0;
            let keeps_depth = !kind.has_depth() || mode.depth_scale == 1.0 && mode.depth_bias == 0.0;
            match kind {
                Kind::Color => !mode.map_color && mode.scale == Vec4::ONE && mode.bias == Vec4::ZERO,
                Kind::Index => !mode.map_color && keeps_indices,
                _ => keeps_depth && (!kind.has_stencil() || keeps_indices && !mode.map_stencil),
            }
        })
    }

    /// Takes a pixel of one kind to another, which differs only if an index becomes a colour. Depths come out
    /// clamped. Colours are, when they are stored in fixed point.
    pub fn apply(&self, from: Kind, to: Kind, mut pixel: DVec4) -> DVec4 {
        if let Some((mode, maps)) = self.0 {
            let shift = |index: f64| {
                (index * f64::from(mode.index_shift.clamp(-64, 32)).exp2()).floor() + f64::from(mode.index_offset)
            };
            let look_up =
                |map: usize, index: f64| f64::from(maps.0[map][index as i64 as usize & (maps.0[map].len() - 1)]);
            let index = |value, is_mapped, map| {
                if is_mapped { look_up(map as usize, shift(value)).round() } else { shift(value) }
            };
            match (from, to) {
                (Kind::Index, Kind::Color) => {
                    pixel = DVec4::from_array(
                        [0, 1, 2, 3].map(|channel| look_up(PixelMap::IToR as usize + channel, shift(pixel.x))),
                    );
                }
                (Kind::Index, _) => pixel.x = index(pixel.x, mode.map_color, PixelMap::IToI),
                (Kind::Color, _) => {
                    pixel = pixel * mode.scale.as_dvec4() + mode.bias.as_dvec4();
                    for (channel, map) in
                        maps.0[PixelMap::RToR as usize..].iter().enumerate().filter(|_| mode.map_color)
                    {
                        pixel[channel] =
                            map[(saturate_wide(pixel[channel]) * (map.len() - 1) as f64).round() as usize].into();
                    }
                }
                _ => {
                    pixel.x = pixel.x * f64::from(mode.depth_scale) + f64::from(mode.depth_bias);
                    pixel.y = index(pixel.y, mode.map_stencil, PixelMap::SToS);
                }
            }
        }
        match to {
            Kind::Color | Kind::Index => pixel,
            _ => pixel.with_x(saturate_wide(pixel.x)),
        }
    }

    /// For copies within the library.
    pub fn apply_to_texels(&self, from: Kind, to: Kind, texels: Texels, format: TexelFormat) -> Outcome<Texels> {
        if from == to && self.is_identity(from) {
            return texels.converted(Channels::RGBA, format);
        }
        Texels::collect(format, texels.len(), |index| {
            to_texel(to, format, self.apply(from, to, from_texel(from, &texels, index)))
        })
    }
}

/// An index is kept as the fixed-point number with the same bits.
fn greatest_index(format: TexelFormat) -> i64 {
    if format.precision == Precision::Short { u16::MAX.into() } else { u8::MAX.into() }
}

pub fn to_texel(kind: Kind, format: TexelFormat, pixel: DVec4) -> DVec4 {
    match kind {
        Kind::Color => pixel,
        Kind::Index => {
            DVec4::W.with_x((pixel.x as i64 & greatest_index(format)) as f64 / greatest_index(format) as f64)
        }
        _ => pixel.with_y(f64::from(pixel.y as i64 as u8)),
    }
}

pub fn from_texel(kind: Kind, texels: &Texels, index: usize) -> DVec4 {
    match texels.get(index) {
        texel if kind == Kind::Index => DVec4::X * (texel.x * greatest_index(texels.format()) as f64).round(),
        texel => texel,
    }
}
