//! `wglUseFontBitmaps`: GDI draws each glyph into a bitmap, which becomes a display list.

use windows_sys::Win32::Foundation::{ERROR_INVALID_OPERATION, ERROR_INVALID_PARAMETER};
use windows_sys::Win32::Globalization::{CP_ACP, MultiByteToWideChar};
use windows_sys::Win32::Graphics::Gdi::*;

use super::status::*;
use crate::context::Glyph;
use crate::ffi::system::context;

/// A range of codes, in Unicode or in the system's code page.
pub struct Characters {
    pub first: u32,
    pub count: u32,
    pub is_wide: bool,
}

impl Characters {
    /// Each one's offset, and its character if it has one.
    pub fn each(&self) -> impl Iterator<Item = (u32, Option<u16>)> {
        let widen = |code: u16| {
            let (bytes, mut wide) = (code.to_be_bytes(), 0);
            let bytes = bytes.strip_prefix(&[0]).unwrap_or(&bytes);
            // SAFETY: both lengths are those of the buffers.
            (unsafe { MultiByteToWideChar(CP_ACP, 0, bytes.as_ptr(), bytes.len() as i32, &mut wide, 1) } == 1)
                .then_some(wide)
        };
        let code = |offset| u16::try_from(self.first.wrapping_add(offset)).ok();
        (0..self.count.min(1 << 16))
            .map(move |offset| (offset, if self.is_wide { code(offset) } else { code(offset).and_then(widen) }))
    }
}

/// Draws with `TextOut`, since `GetGlyphOutline` refuses raster fonts, and the stock fonts are such.
unsafe fn draw(dc: HDC, character: u16) -> Option<Glyph> {
    let (mut metrics, mut advance) = (TEXTMETRICW::default(), 0);
    let is_measured = GetTextMetricsW(dc, &mut metrics) != 0
        && GetCharWidth32W(dc, character.into(), character.into(), &mut advance) != 0;
    // A slanted glyph overhangs its cell.
    let margin = is_measured.then_some(metrics.tmHeight / 2)?;
    let (width, height) = (advance + 2 * margin, metrics.tmHeight);
    let bitmap = CreateBitmap(width, height, 1, 1, std::ptr::null());
    let stride = (width as usize).div_ceil(16) * 2;
    let old = SelectObject(dc, bitmap);
    PatBlt(dc, 0, 0, width, height, BLACKNESS);
    TextOutW(dc, margin, 0, &character, 1);
    SelectObject(dc, old);
    let mut bits = vec![0; stride * height as usize];
    GetBitmapBits(bitmap, bits.len() as i32, bits.as_mut_ptr().cast());
    DeleteObject(bitmap);

    let padded = |row: &[u8]| [row, &[0; 2][..stride % 4]].concat();
    Some(Glyph {
        size: [width as u32, height as u32],
        origin: [margin as f32, metrics.tmDescent as f32],
        advance: advance as f32,
        rows: bits.chunks(stride.max(1)).rev().flat_map(padded).collect(),
    })
}

unsafe fn use_font(source: HDC, characters: Characters, first_list: u32) -> BOOL {
    let dc = CreateCompatibleDC(source);
    SelectObject(dc, GetCurrentObject(source, OBJ_FONT as u32));
    SetTextColor(dc, 0xff_ffff);
    SetBkMode(dc, TRANSPARENT as i32);
    let compile = |(offset, character): (u32, Option<u16>)| {
        let glyph = character.map(|character| draw(dc, character).ok_or(ERROR_INVALID_PARAMETER)).transpose()?;
        let is_compiled =
            context::with_current(|gl| gl.compile_glyph(first_list.wrapping_add(offset), &glyph.unwrap_or_default()));
        ensure(is_compiled == Some(true), ERROR_INVALID_OPERATION)
    };
    let outcome = characters.each().try_for_each(compile);
    DeleteDC(dc);
    attempt(|| outcome)
}

exports! {
    fn wglUseFontBitmapsA(dc: HDC, first: u32, count: u32, first_list: u32) -> BOOL {
        use_font(dc, Characters { first, count, is_wide: false }, first_list)
    }

    fn wglUseFontBitmapsW(dc: HDC, first: u32, count: u32, first_list: u32) -> BOOL {
        use_font(dc, Characters { first, count, is_wide: true }, first_list)
    }
}
