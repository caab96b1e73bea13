//! Images in the program's memory: their formats, where their rows lie, and the arithmetic on the way in and out
//! (sections 3.6 and 4.3). Inside the library every image is [`Texels`](crate::texel::Texels).

mod component;
mod encoding;
mod pack;
mod store;
mod transfer;
mod unpack;
mod widen;

pub use self::encoding::{Encoding, Kind};
pub use self::pack::{pack, pack_bits};
pub use self::store::{PixelStore, Placement};
pub use self::transfer::{PixelMaps, Transfer};
pub use self::unpack::ClientImage;
