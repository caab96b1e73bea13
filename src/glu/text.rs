//! Labels, in a bitmap font of 8 by 8 pixels.

use super::require;
use crate::{Context, Data, font};

const GREATEST_SCALE: u32 = 32;
/// In the font's pixels. A glyph's last row is below its baseline.
const LINE_HEIGHT: u32 = 10;

/// Draws text in the raster colour, with its first baseline starting at the raster position, and moves that to its end.
///
/// Each character is `8 * scale` pixels wide. The font has ASCII, Latin-1, Greek and box drawing.
///
/// ```
/// # let mut gl = glbegin::Context::headless(64, 64)?;
/// gl.window_pos([4, 40]);
/// glbegin::glu::text(&mut gl, "Two\nlines", 1);
/// # Ok::<(), glbegin::Error>(())
/// ```
#[doc(alias = "glutBitmapCharacter", alias = "glutBitmapString")]
pub fn text(gl: &mut Context, text: &str, scale: u32) {
    if !require(gl, (1..=GREATEST_SCALE).contains(&scale), "text", "the scale is not from 1 to 32") {
        return;
    }
    let (side, mut column) = (font::SIDE as u32 * scale, 0.0);
    gl.with_plain_unpacking(|gl| {
        for character in text.chars().filter(|&character| character != '\r') {
            if character == '\n' {
                gl.bitmap(0, 0, 0.0, 0.0, -std::mem::take(&mut column), -((LINE_HEIGHT * scale) as f32), Data::NONE);
            } else {
                gl.bitmap(side, side, 0.0, scale as f32, side as f32, 0.0, &scaled_glyph(character, scale as usize));
                column += side as f32;
            }
        }
    });
}

/// Rows from the bottom, as `glBitmap` takes them by default: padded to four bytes, with the leftmost pixel in bit 7.
fn scaled_glyph(character: char, scale: usize) -> Vec<u8> {
    let row = |bits: u8| {
        let is_set = move |x: usize| x < font::SIDE * scale && bits >> (x / scale) & 1 == 1;
        (0..scale.next_multiple_of(4))
            .map(move |byte| (0..8).fold(0, |bits, x| bits << 1 | u8::from(is_set(8 * byte + x))))
    };
    font::glyph(character).into_iter().rev().flat_map(|bits| std::iter::repeat_n(bits, scale)).flat_map(row).collect()
}

/// The width and the height in pixels of what [`text`] would draw.
#[doc(alias = "glutBitmapLength", alias = "glutBitmapWidth", alias = "glutBitmapHeight")]
pub fn text_size(text: &str, scale: u32) -> [u32; 2] {
    let columns = text.lines().map(|line| line.chars().count()).max().unwrap_or(0);
    [columns * font::SIDE, text.lines().count() * LINE_HEIGHT as usize]
        .map(|pixels| (pixels as u32).saturating_mul(scale))
}
