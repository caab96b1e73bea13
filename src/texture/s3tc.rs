//! S3TC images. Only the blocks are kept. The host decodes them for reading, and for a device that cannot.

use std::ops::Range;

use texpresso::{Algorithm, Format, Params};

use super::{ImageShape, Region};
use crate::gl::enums::InternalFormat::{self, *};
use crate::gl::fault::Outcome;
use crate::gl::memory::zeroed;
use crate::texel::{Channels, Rgba8, Texels};

pub fn codec(format: InternalFormat) -> Option<Format> {
    match format {
        RgbDxt1 | RgbaDxt1 | SrgbDxt1 | SrgbAlphaDxt1 => Some(Format::Bc1),
        RgbaDxt3 | SrgbAlphaDxt3 => Some(Format::Bc2),
        RgbaDxt5 | SrgbAlphaDxt5 => Some(Format::Bc3),
        _ => None,
    }
}

#[derive(Debug)]
pub struct Blocks {
    codec: Format,
    shape: ImageShape,
    pub bytes: Vec<u8>,
}

/// The columns and the rows of the blocks that a region touches.
pub fn span(region: Region) -> [Range<u32>; 2] {
    [0, 1].map(|axis| region.origin[axis] / 4..(region.origin[axis] + region.size[axis]).div_ceil(4))
}

impl Blocks {
    /// A black image, or `None` if the format is not S3TC.
    pub fn new(shape: ImageShape) -> Option<Outcome<Self>> {
        let codec = codec(shape.format)?;
        let len = shape.format.compressed_size([shape.size[0], shape.size[1]])?;
        Some(zeroed(len).map(|bytes| Self { codec, shape, bytes }))
    }

    /// Where a block starts.
    pub fn offset(&self, column: u32, row: u32) -> usize {
        (row * self.shape.size[0].div_ceil(4) + column) as usize * self.codec.block_size()
    }

    /// For each block that `region` touches: its bytes, and the number in the region of each of its texels.
    fn places(&self, region: Region) -> impl Iterator<Item = (Range<usize>, [Option<usize>; 16])> + use<> {
        let [columns, rows] = span(region);
        let size = self.codec.block_size();
        let stride = self.offset(0, 1);
        rows.flat_map(move |row| columns.clone().map(move |column| (column, row))).map(move |(column, row)| {
            let place = |texel: usize| {
                let x =
                    (4 * column + texel as u32 % 4).checked_sub(region.origin[0]).filter(|&x| x < region.size[0])?;
                let y = (4 * row + texel as u32 / 4).checked_sub(region.origin[1]).filter(|&y| y < region.size[1])?;
                Some((y * region.size[0] + x) as usize)
            };
            let start = row as usize * stride + column as usize * size;
            (start..start + size, std::array::from_fn(place))
        })
    }

    pub fn decode(&self, region: Region) -> Outcome<Texels> {
        let mut texels: Vec<Rgba8> = zeroed(region.rect().area())?;
        for (block, places) in self.places(region) {
            for (place, texel) in places.into_iter().zip(self.codec.decompress_block(&self.bytes[block])) {
                if let Some(place) = place {
                    texels[place] = texel;
                }
            }
        }
        Texels::from(texels).converted(Channels::RGBA, self.shape.format.texel_format())
    }

    /// `texels` are in the image's own texel format.
    pub fn encode(&mut self, region: Region, texels: &Texels) {
        let texels = texels.bytes().as_chunks().0;
        let params = Params { algorithm: Algorithm::RangeFit, ..Params::default() };
        let stride = self.offset(0, 1);
        for (block, places) in self.places(region) {
            let corner = [block.start % stride / block.len(), block.start / stride].map(|index| 4 * index as u32);
            let is_in_image =
                |texel: u32| corner[0] + texel % 4 < self.shape.size[0] && corner[1] + texel / 4 < self.shape.size[1];
            let present = (0..16).filter(|&texel| is_in_image(texel));
            let block = &mut self.bytes[block];
            let old = self.codec.decompress_block(block);
            let new = std::array::from_fn(|texel| places[texel].map_or(old[texel], |place| texels[place]));
            self.codec.compress_block_masked(new, present.map(|texel| 1 << texel).sum(), params, block);
        }
    }

    /// Replaces the blocks of `region` with `data`, which holds as many.
    pub fn write(&mut self, region: Region, data: &[u8]) {
        for ((block, _), given) in self.places(region).zip(data.chunks(self.codec.block_size())) {
            self.bytes[block].copy_from_slice(given);
        }
    }
}
