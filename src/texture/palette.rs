//! Palettes (EXT_paletted_texture). Indices become colours on their way to the device, since filters mix colours.

use crate::gl::enums::InternalFormat;
use crate::gl::fault::Outcome;
use crate::gl::memory::zeroed;
use crate::texel::{Precision, Rgba8, TexelFormat, Texels};

#[derive(Clone, Debug)]
pub struct Palette {
    pub format: InternalFormat,
    /// The colours as sampling gives them. Their count is a power of two.
    pub entries: Vec<Rgba8>,
}

impl Palette {
    /// Each component has 8 bits, whatever the name asks for.
    pub fn texel_format(&self) -> TexelFormat {
        TexelFormat { base: self.format.base(), precision: Precision::Byte }
    }

    /// The bits of an index that pass the palette's end are ignored.
    pub fn expand(&self, indices: &Texels) -> Outcome<Texels> {
        let mut colors = zeroed(indices.len())?;
        let entry = |index: usize| self.entries[index & (self.entries.len() - 1)];
        let index =
            |bytes: &[u8]| if let &[a, b] = bytes { u16::from_ne_bytes([a, b]).into() } else { bytes[0].into() };
        for (color, bytes) in colors.iter_mut().zip(indices.bytes().chunks_exact(indices.format().bytes())) {
            *color = entry(index(bytes));
        }
        Ok(Texels::from(colors))
    }
}
