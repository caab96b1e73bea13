//! The bitmap font of labels and of the overlay.

use font8x8::{BASIC_FONTS, BOX_FONTS, GREEK_FONTS, LATIN_FONTS, UnicodeFonts};

/// The width and the height of every glyph.
pub const SIDE: usize = 8;

/// Rows from the top, each with its leftmost pixel in bit 0. A character that the font lacks is a hollow box.
pub fn glyph(character: char) -> [u8; SIDE] {
    let fonts: [&dyn UnicodeFonts; 4] = [&BASIC_FONTS, &LATIN_FONTS, &GREEK_FONTS, &BOX_FONTS];
    fonts.iter().find_map(|font| font.get(character)).unwrap_or([0x3f, 0x21, 0x21, 0x21, 0x21, 0x21, 0x3f, 0])
}
