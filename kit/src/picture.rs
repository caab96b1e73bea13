//! The frame that the benchmark's program saves, by which two implementations are compared.

use std::fs::{self, File};
use std::path::Path;

use anyhow::{Context, Result, ensure};

use crate::tolerance::Tolerance;

/// The size of a picture, as in `xtask/bench/bench.h`.
const WIDTH: usize = 640;
const HEIGHT: usize = 480;
/// The share of the pixels that may differ.
const ALLOWANCE: f64 = 0.01;

/// Rows of RGB, from the bottom.
pub struct Picture(Vec<[u8; 3]>);

impl Picture {
    /// Reads the program's raw file.
    pub fn read(path: &Path) -> Result<Self> {
        let bytes = fs::read(path).with_context(|| format!("{} was not read", path.display()))?;
        ensure!(bytes.len() == WIDTH * HEIGHT * 3, "{} is not a whole picture", path.display());
        Ok(Self(bytes.as_chunks().0.to_vec()))
    }

    /// Fails if too many pixels differ by more than `channel`.
    pub fn compare(&self, reference: &Self, channel: u8) -> Result<()> {
        ensure!(reference.0.iter().any(|pixel| *pixel != reference.0[0]), "the reference picture is blank");
        let tolerance = Tolerance { channel, share: ALLOWANCE, ..Tolerance::default() };
        let differing = tolerance.differing(WIDTH, &self.0, &reference.0).into_iter().filter(|&it| it).count();
        let percent = 100.0 * differing as f64 / self.0.len() as f64;
        ensure!(differing <= tolerance.allowance(self.0.len()), "{percent:.1}% of the picture differs");
        Ok(())
    }

    /// Writes one PNG file with a row for each pair of pictures.
    pub fn save_pairs(pairs: &[[Self; 2]], path: &Path) -> Result<()> {
        let mut encoder = png::Encoder::new(File::create(path)?, 2 * WIDTH as u32, (pairs.len() * HEIGHT) as u32);
        encoder.set_color(png::ColorType::Rgb);
        let rows = pairs.iter().flat_map(|[left, right]| left.0.rchunks(WIDTH).zip(right.0.rchunks(WIDTH)));
        let pixels = Vec::from_iter(rows.flat_map(|(left, right)| [left, right].concat()));
        let mut writer = encoder.write_header()?;
        writer.write_image_data(pixels.as_flattened())?;
        Ok(writer.finish()?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Black, with white in these columns of every sixteen.
    fn stripes(columns: std::ops::Range<usize>) -> Picture {
        Picture((0..WIDTH * HEIGHT).map(|index| [if columns.contains(&(index % 16)) { 255 } else { 0 }; 3]).collect())
    }

    #[test]
    fn an_edge_may_move_by_one_pixel_and_no_further() {
        assert!(stripes(5..9).compare(&stripes(4..8), 12).is_ok());
        assert!(stripes(6..10).compare(&stripes(4..8), 12).is_err());
    }

    #[test]
    fn a_blank_picture_never_passes() {
        assert!(stripes(0..0).compare(&stripes(4..5), 12).is_err());
        assert!(stripes(0..0).compare(&stripes(0..0), 12).is_err());
    }
}
