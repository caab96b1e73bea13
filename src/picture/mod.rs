//! Pictures on the host: their files, and comparing them.

mod compare;
mod file;
mod tolerance;

pub use self::compare::Difference;
pub use self::tolerance::Tolerance;
use crate::error::Error;
use crate::gl::fault::Outcome;
use crate::texel::{Channels, Rgba8, TexelFormat, Texels};

/// A copy of a colour buffer, or a picture from a file.
#[derive(Clone, PartialEq, Eq)]
pub struct Picture {
    size: [u32; 2],
    /// From the top row down.
    pixels: Vec<Rgba8>,
}

impl Picture {
    /// `texels` run from the bottom row up.
    pub(crate) fn new(size: [u32; 2], mut texels: Texels, channels: Channels) -> Outcome<Self> {
        texels.flip_rows(size[0]);
        Ok(Self { size, pixels: texels.converted(channels, TexelFormat::RGBA8)?.into_rgba8()? })
    }

    /// A picture of these pixels, from the top row down. It fails unless there are just enough of them.
    pub fn from_pixels(width: u32, height: u32, pixels: Vec<[u8; 4]>) -> Result<Self, Error> {
        let fits = !pixels.is_empty() && pixels.len() as u64 == u64::from(width) * u64::from(height);
        fits.then_some(Self { size: [width, height], pixels })
            .ok_or(Error::Incomplete("its pixels do not fill its size"))
    }

    /// The width in pixels.
    pub fn width(&self) -> u32 {
        self.size[0]
    }

    /// The height in pixels.
    pub fn height(&self) -> u32 {
        self.size[1]
    }

    /// Red, green, blue and alpha at GL's window coordinates, where y counts up from the bottom.
    pub fn pixel(&self, x: u32, y: u32) -> Option<[u8; 4]> {
        (x < self.width() && y < self.height())
            .then(|| self.pixels[((self.height() - 1 - y) * self.width() + x) as usize])
    }

    /// All pixels as image files order them, from the top row down.
    pub fn pixels(&self) -> &[[u8; 4]] {
        &self.pixels
    }
}

impl std::fmt::Debug for Picture {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Picture").field("size", &self.size).finish_non_exhaustive()
    }
}
