//! Images in the library's own memory. Their bytes lie just as the device's formats have them.

mod channels;
mod format;
mod shuffle;
mod span;
mod texels;

pub use self::channels::Channels;
pub use self::format::{BaseFormat, Precision, TexelFormat};
pub use self::shuffle::Shuffle;
pub use self::span::{Column, Span, to_fixed};
pub use self::texels::Texels;

/// Red, green, blue and alpha, as window systems have them.
pub type Rgba8 = [u8; 4];
