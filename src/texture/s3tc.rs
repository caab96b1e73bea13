//! S3TC blocks. They are decoded on the host, so they need nothing of the device, and kept for reading back.

use texpresso::{Algorithm, Format, Params};

use super::{Image, Region};
use crate::gl::enums::InternalFormat;

pub fn codec(format: InternalFormat) -> Option<Format> {
    match format {
        InternalFormat::RgbDxt1 | InternalFormat::RgbaDxt1 => Some(Format::Bc1),
        InternalFormat::RgbaDxt3 => Some(Format::Bc2),
        InternalFormat::RgbaDxt5 => Some(Format::Bc3),
        _ => None,
    }
}

impl Image {
    /// Visits each block that `region` touches with its bytes, and where each of its 16 texels is in the image.
    /// The texels are then decoded from whatever `update` left in the block.
    fn update_blocks(
        &mut self,
        region: Region,
        mut update: impl FnMut(Format, &mut [u8], &[crate::gpu::Texel], [Option<usize>; 16]),
    ) {
        let Some(codec) = codec(self.shape.format) else { return };
        let [width, height, _] = self.shape.size.map(|side| side as usize);
        let blocks = |axis: usize| {
            region.origin[axis] as usize / 4..(region.origin[axis] + region.size[axis]).div_ceil(4) as usize
        };
        let stored = self.shape.format.base().stored();
        for (row, column) in blocks(1).flat_map(|row| blocks(0).map(move |column| (row, column))) {
            let places = std::array::from_fn(|texel| {
                let (x, y) = (4 * column + texel % 4, 4 * row + texel / 4);
                (x < width && y < height).then_some(y * width + x)
            });
            let block =
                &mut self.blocks[(row * width.div_ceil(4) + column) * codec.block_size()..][..codec.block_size()];
            update(codec, block, &self.texels, places);
            for (place, texel) in places.into_iter().zip(codec.decompress_block(block)) {
                if let Some(place) = place {
                    self.texels[place] = stored.apply(texel);
                }
            }
        }
    }

    /// Compresses the texels of `region`, and gives them the values that survive that.
    pub(super) fn compress(&mut self, region: Region) {
        self.update_blocks(region, |codec, block, texels, places| {
            let present = places.iter().rfold(0, |mask, place| mask << 1 | u32::from(place.is_some()));
            let params = Params { algorithm: Algorithm::RangeFit, ..Params::default() };
            codec.compress_block_masked(
                places.map(|place| place.map_or([0; 4], |place| texels[place])),
                present,
                params,
                block,
            );
        });
    }

    /// Replaces the blocks of `region` with `data`, which holds as many.
    pub fn write_blocks(&mut self, region: Region, mut data: &[u8]) {
        self.update_blocks(region, |_, block, _, _| {
            let (first, rest) = data.split_at(block.len());
            block.copy_from_slice(first);
            data = rest;
        });
        self.mark_stale(region);
    }
}
