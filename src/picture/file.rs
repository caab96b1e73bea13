//! Pictures as PNG files.

use std::io::{Cursor, Error as IoError};
use std::path::Path;

use super::Picture;
use crate::error::Error;
use crate::gl::limits::SIZE;

fn decode(bytes: &[u8]) -> Result<Picture, Box<dyn std::error::Error>> {
    let mut decoder = png::Decoder::new(Cursor::new(bytes));
    decoder.set_transformations(png::Transformations::ALPHA | png::Transformations::STRIP_16);
    let mut reader = decoder.read_info()?;
    let (width, height) = reader.info().size();
    let length = reader.output_buffer_size().filter(|_| width.max(height) <= SIZE);
    let mut samples = vec![0; length.ok_or(Error::Size(width, height))?];
    let pixels = match reader.next_frame(&mut samples)?.color_type {
        png::ColorType::GrayscaleAlpha => {
            samples.as_chunks().0.iter().map(|&[gray, a]| [gray, gray, gray, a]).collect()
        }
        _ => samples.as_chunks().0.to_vec(),
    };
    Ok(Picture::from_pixels(width, height, pixels)?)
}

impl Picture {
    /// Reads a PNG file of any kind, with its alpha. Its values are taken as they are, whatever colour space it names.
    pub fn load_png(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let failure = |reason: String| Error::Unreadable { path: path.to_owned(), reason };
        let bytes = std::fs::read(path).map_err(|error| failure(error.to_string()))?;
        decode(&bytes).map_err(|error| failure(format!("it is not a whole PNG file: {error}")))
    }

    /// Writes a PNG file without alpha, which looks as a window would.
    pub fn save_png(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let rgb = Vec::from_iter(self.pixels.iter().flat_map(|&[r, g, b, _]| [r, g, b]));
        self.save(path.as_ref(), png::ColorType::Rgb, &rgb)
    }

    /// Writes a PNG file that keeps the alpha.
    pub fn save_png_with_alpha(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        self.save(path.as_ref(), png::ColorType::Rgba, self.pixels.as_flattened())
    }

    fn save(&self, path: &Path, color: png::ColorType, samples: &[u8]) -> Result<(), Error> {
        let mut file = Vec::new();
        let mut encoder = png::Encoder::new(&mut file, self.width(), self.height());
        encoder.set_color(color);
        encoder.write_header().and_then(|mut writer| writer.write_image_data(samples)).map_err(IoError::from)?;
        Ok(std::fs::write(path, file)?)
    }
}
