//! Holding a picture against the one that was expected.

use std::path::Path;

use super::{Picture, Tolerance};
use crate::error::Error;

/// How a picture differs from the one that was expected. It displays as a sentence that says so.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Difference {
    /// How many pixels differ. If the sizes do, all.
    pub pixels: usize,
    /// The picture in dim gray, with those pixels in red.
    pub picture: Picture,
    allowance: usize,
    expected_size: [u32; 2],
}

impl std::error::Error for Difference {}

impl std::fmt::Display for Difference {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let [width, height] = self.picture.size;
        let [expected_width, expected_height] = self.expected_size;
        if self.picture.size != self.expected_size {
            return write!(
                f,
                "it is {width} by {height} pixels, where {expected_width} by {expected_height} were expected"
            );
        }
        let (Self { pixels, allowance, .. }, all) = (self, self.picture.pixels.len());
        write!(f, "{pixels} of {all} pixels differ ({:.2}%), and {allowance} may", 100.0 * *pixels as f64 / all as f64)
    }
}

impl Picture {
    fn is_opaque(&self) -> bool {
        self.pixels.iter().all(|pixel| pixel[3] == u8::MAX)
    }

    /// Holds this picture against another. Alpha counts unless `expected` is all opaque, as a file with no alpha is.
    pub fn compare(&self, expected: &Self, tolerance: Tolerance) -> Result<(), Difference> {
        let (width, is_same_size) = (self.width() as usize, self.size == expected.size);
        let colors = |picture: &Self| Vec::from_iter(picture.pixels.iter().map(|&[r, g, b, _]| [r, g, b]));
        let differing = match is_same_size {
            false => vec![true; self.pixels.len()],
            true if expected.is_opaque() => tolerance.differing(width, &colors(self), &colors(expected)),
            true => tolerance.differing(width, &self.pixels, &expected.pixels),
        };
        let pixels = differing.iter().filter(|&&it| it).count();
        let allowance = tolerance.allowance(differing.len());
        if is_same_size && pixels <= allowance {
            return Ok(());
        }
        let mark = |(&[r, g, b, _], differs): (&[u8; 4], bool)| {
            let gray = r / 8 + g / 4 + b / 16;
            if differs { [255, 0, 0, 255] } else { [gray, gray, gray, 255] }
        };
        let picture = Self { size: self.size, pixels: self.pixels.iter().zip(differing).map(mark).collect() };
        Err(Difference { pixels, picture, allowance, expected_size: expected.size })
    }

    /// Holds this picture against a PNG file, as [`compare`](Self::compare) does.
    ///
    /// If it differs from `NAME.png`, it is written to `NAME.actual.png`, and the difference to `NAME.diff.png`. If it
    /// is alike, those two are removed.
    pub fn compare_with_png(&self, path: impl AsRef<Path>, tolerance: Tolerance) -> Result<(), Error> {
        let (path, expected) = (path.as_ref(), Self::load_png(&path)?);
        let [actual, marked] = ["actual.png", "diff.png"].map(|extension| path.with_extension(extension));
        let Err(difference) = self.compare(&expected, tolerance) else {
            [actual, marked].into_iter().for_each(|stale| _ = std::fs::remove_file(stale));
            return Ok(());
        };
        let saved = if expected.is_opaque() { self.save_png(&actual) } else { self.save_png_with_alpha(&actual) };
        let evidence = match saved.and_then(|()| difference.picture.save_png(&marked)) {
            Ok(()) => format!("see {} and {}", actual.display(), marked.display()),
            Err(error) => format!("{} was not written: {error}", actual.display()),
        };
        Err(Error::Different {
            path: path.to_owned(),
            pixels: difference.pixels,
            details: format!("{difference}; {evidence}"),
        })
    }
}
