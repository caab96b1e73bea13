//! Showing frames through GDI: in a window that has no swapchain, or in the bitmap of a memory DC, as printing does.

use windows_sys::Win32::Graphics::Gdi::*;

use crate::Error;
use crate::gpu::{PresentInfo, PresentStatus, Surface};
use crate::texel::{Rgba8, Texels};

/// Describes blue, green, red and a spare byte, from the bottom row up.
fn layout([width, height]: [u32; 2]) -> BITMAPINFO {
    let header = BITMAPINFOHEADER {
        biSize: size_of::<BITMAPINFOHEADER>() as u32,
        biWidth: width as i32,
        biHeight: height as i32,
        biPlanes: 1,
        biBitCount: 32,
        ..Default::default()
    };
    BITMAPINFO { bmiHeader: header, ..Default::default() }
}

/// Puts the frame at the top left, whatever mapping and origin the program has given the DC.
pub unsafe fn draw(dc: HDC, frame: PresentInfo) -> Result<PresentStatus, Error> {
    let ([width, height], mut texels) =
        (frame.image.size(), frame.read().and_then(Texels::into_rgba8).map_err(|_| Error::OutOfMemory)?);
    texels.iter_mut().for_each(|texel| texel.swap(0, 2));
    let saved = SaveDC(dc);
    SetMapMode(dc, MM_TEXT);
    SetWindowOrgEx(dc, 0, 0, std::ptr::null_mut());
    SetViewportOrgEx(dc, 0, 0, std::ptr::null_mut());
    SetDIBitsToDevice(
        dc,
        0,
        0,
        width,
        height,
        0,
        0,
        0,
        height,
        texels.as_ptr().cast(),
        &layout([width, height]),
        DIB_RGB_COLORS,
    );
    RestoreDC(dc, saved);
    // The program may read a DIB section's memory next.
    GdiFlush();
    Ok(PresentStatus::Copied)
}

/// Whichever bitmap is selected into a memory DC. Its handle may be used after it is gone; the calls then fail.
pub struct BitmapSurface(pub usize);

impl BitmapSurface {
    fn bitmap(&self) -> Option<(HBITMAP, [u32; 2])> {
        let mut about = BITMAP::default();
        // SAFETY: the size is that of the buffer.
        unsafe {
            let bitmap = GetCurrentObject(self.0 as HDC, OBJ_BITMAP as u32);
            let is_known = GetObjectW(bitmap, size_of::<BITMAP>() as i32, (&raw mut about).cast()) != 0;
            is_known.then_some((bitmap, [about.bmWidth, about.bmHeight].map(i32::unsigned_abs)))
        }
    }

    /// What the bitmap holds, from the bottom row up, if it has this size.
    pub fn contents(&self, size: [u32; 2]) -> Option<Vec<Rgba8>> {
        let (bitmap, _) = self.bitmap().filter(|(_, own)| *own == size)?;
        let mut texels = vec![[0; 4]; size[0] as usize * size[1] as usize];
        // SAFETY: the layout describes the texels.
        let rows = unsafe {
            GetDIBits(self.0 as HDC, bitmap, 0, size[1], texels.as_mut_ptr().cast(), &mut layout(size), DIB_RGB_COLORS)
        };
        (rows > 0).then(|| texels.into_iter().map(|[blue, green, red, _]: Rgba8| [red, green, blue, u8::MAX]).collect())
    }
}

impl Surface for BitmapSurface {
    fn size(&mut self) -> Option<[u32; 2]> {
        self.bitmap().map(|(_, size)| size)
    }

    fn present(&mut self, frame: PresentInfo) -> Result<PresentStatus, Error> {
        // SAFETY: as above.
        unsafe { draw(self.0 as HDC, frame) }
    }
}
