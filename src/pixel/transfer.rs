//! Scale, bias and look-up tables for pixels in transit (section 3.6.5), and their conversion to and from texels.

use glam::Vec4;

use super::Kind;
use crate::gl::component::saturate_wide;
use crate::gl::enums::{GlEnum, PixelMap};
use crate::gl::fault::Outcome;
use crate::state::PixelMode;
use crate::texel::{Channels, Precision, Span, TexelFormat, Texels, to_fixed};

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

    /// Takes pixels of one kind to another, which differs only if indices become colours. Depths come out clamped.
    /// Colours are, when they are stored in fixed point.
    pub fn apply(&self, from: Kind, to: Kind, span: &mut Span) {
        if let Some((mode, maps)) = self.0.filter(|_| from != to || !self.is_identity(from)) {
            match (from, to) {
                (Kind::Index, Kind::Color) => {
                    shift_indices(mode, span, 0);
                    let table = |channel: usize| &maps.0[PixelMap::IToR as usize + channel][..];
                    for (channel, table) in [1, 2, 3].map(|channel| (channel, table(channel))) {
                        span.join(channel, 0, |_, index| look_up(table, index));
                    }
                    span.map(0, |index| look_up(table(0), index));
                }
                (Kind::Index, _) => {
                    map_indices(mode, mode.map_color.then(|| &maps.0[PixelMap::IToI as usize]), span, 0)
                }
                (Kind::Color, _) => (0..4).for_each(|channel| map_colors(mode, maps, span, channel)),
                _ => {
                    span.map(0, |depth| depth * f64::from(mode.depth_scale) + f64::from(mode.depth_bias));
                    if from.has_stencil() {
                        map_indices(mode, mode.map_stencil.then(|| &maps.0[PixelMap::SToS as usize]), span, 1);
                    }
                }
            }
        }
        if to.has_depth() || to.has_stencil() {
            span.map(0, saturate_wide);
        }
    }

    /// Applies the transfer to texels, for a copy within the library.
    pub fn apply_to_texels(&self, from: Kind, to: Kind, texels: Texels, format: TexelFormat) -> Outcome<Texels> {
        if from == to && self.is_identity(from) {
            return texels.converted(Channels::RGBA, format);
        }
        texels.mapped(Channels::RGBA, format, |span| {
            from_texels(from, texels.format(), span);
            self.apply(from, to, span);
            to_texels(to, format, span);
        })
    }
}

/// A table of indices has a power of two of entries.
#[inline]
fn look_up(table: &[f32], index: f64) -> f64 {
    table[index as i64 as usize & (table.len() - 1)].into()
}

fn shift_indices(mode: &PixelMode, span: &mut Span, channel: usize) {
    let factor = f64::from(mode.index_shift.clamp(-64, 32)).exp2();
    let offset = f64::from(mode.index_offset);
    // Rounds down, as `floor` would by a call to the C library.
    span.map(channel, |index| {
        let whole = (index * factor) as i64 as f64;
        whole - f64::from(whole > index * factor) + offset
    });
}

fn map_indices(mode: &PixelMode, table: Option<&Vec<f32>>, span: &mut Span, channel: usize) {
    shift_indices(mode, span, channel);
    if let Some(table) = table {
        span.map(channel, |index| look_up(table, index).round());
    }
}

fn map_colors(mode: &PixelMode, maps: &PixelMaps, span: &mut Span, channel: usize) {
    let (scale, bias) = (f64::from(mode.scale[channel]), f64::from(mode.bias[channel]));
    span.map(channel, |value| value * scale + bias);
    if mode.map_color {
        let table = &maps.0[PixelMap::RToR as usize + channel];
        span.map(channel, |value| table[(saturate_wide(value) * (table.len() - 1) as f64 + 0.5) as usize].into());
    }
}

/// An index is kept as the fixed-point number with the same bits.
fn greatest_index(format: TexelFormat) -> u16 {
    if format.precision == Precision::Short { u16::MAX } else { u8::MAX.into() }
}

/// From pixels in transit to the values that texels keep for them.
pub fn to_texels(kind: Kind, format: TexelFormat, span: &mut Span) {
    let greatest = greatest_index(format);
    if kind == Kind::Index {
        span.map(0, |index| f64::from(index as i64 as u16 & greatest) / f64::from(greatest));
    } else if kind.has_stencil() {
        span.map(1, |index| f64::from(index as i64 as u8));
    }
}

pub fn from_texels(kind: Kind, format: TexelFormat, span: &mut Span) {
    if kind == Kind::Index {
        span.map(0, |value| to_fixed(value, greatest_index(format).into()).into());
    }
}
