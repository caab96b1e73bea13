//! Showing frames through GDI: in a window that has no swapchain, or in the bitmap of a memory DC, as printing does.

use windows_sys::Win32::Graphics::Gdi::*;

use crate::Error;
use crate::gl::fault::Outcome;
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

/// Runs `body` while the DC counts pixels from its top left, whatever mapping and origin the program has given it.
unsafe fn in_pixels(dc: HDC, body: impl FnOnce()) {
    let saved = SaveDC(dc);
    SetMapMode(dc, MM_TEXT);
    SetWindowOrgEx(dc, 0, 0, std::ptr::null_mut());
    SetViewportOrgEx(dc, 0, 0, std::ptr::null_mut());
    body();
    RestoreDC(dc, saved);
    // A DIB section's memory may be read next.
    GdiFlush();
}

/// A frame, as [`layout`] describes it.
pub struct Frame {
    size: [u32; 2],
    pixels: Vec<[u8; 4]>,
}

impl Frame {
    pub fn read(frame: PresentInfo) -> Result<Self, Error> {
        let mut pixels = frame.read().and_then(Texels::into_rgba8).map_err(|_| Error::OutOfMemory)?;
        pixels.iter_mut().for_each(|pixel| pixel.swap(0, 2));
        Ok(Self { size: frame.image.size(), pixels })
    }

    pub unsafe fn draw(&self, dc: HDC) {
        let ([width, height], pixels) = (self.size, self.pixels.as_ptr().cast());
        in_pixels(dc, || {
            _ = SetDIBitsToDevice(dc, 0, 0, width, height, 0, 0, 0, height, pixels, &layout(self.size), DIB_RGB_COLORS)
        });
    }

    /// The frame with what GDI has drawn over it in `dc`, if that is anything. Parts that the DC does not show stay as they are.
    pub unsafe fn overdrawn(&self, dc: HDC) -> Option<Texels> {
        let mut memory = std::ptr::null_mut();
        let [width, height] = self.size.map(|side| side as i32);
        let section = CreateDIBSection(dc, &layout(self.size), DIB_RGB_COLORS, &mut memory, std::ptr::null_mut(), 0);
        if section.is_null() {
            return None;
        }
        let (copy, memory) = (CreateCompatibleDC(dc), memory.cast::<[u8; 4]>());
        memory.copy_from_nonoverlapping(self.pixels.as_ptr(), self.pixels.len());
        SelectObject(copy, section);
        in_pixels(dc, || _ = BitBlt(copy, 0, 0, width, height, dc, 0, 0, SRCCOPY));
        let pairs = std::slice::from_raw_parts(memory, self.pixels.len()).iter().zip(&self.pixels);
        let merged = pairs.clone().map(|(&[blue, green, red, _], own)| [red, green, blue, own[3]]);
        let texels = pairs.clone().any(|(now, own)| now[..3] != own[..3]).then(|| Vec::from_iter(merged).into());
        DeleteDC(copy);
        DeleteObject(section);
        texels
    }
}

/// Whichever bitmap is selected into a memory DC. Its handle may be used after it is gone; the calls then fail.
pub struct BitmapSurface {
    dc: usize,
    shown: Option<Frame>,
}

impl BitmapSurface {
    pub fn new(dc: usize) -> Self {
        Self { dc, shown: None }
    }

    fn bitmap(&self) -> Option<(HBITMAP, [u32; 2])> {
        let mut about = BITMAP::default();
        // SAFETY: the size is that of the buffer.
        unsafe {
            let bitmap = GetCurrentObject(self.dc as HDC, OBJ_BITMAP as u32);
            let is_known = GetObjectW(bitmap, size_of::<BITMAP>() as i32, (&raw mut about).cast()) != 0;
            is_known.then_some((bitmap, [about.bmWidth, about.bmHeight].map(i32::unsigned_abs)))
        }
    }

    /// What the bitmap holds, from the bottom row up, if it has this size.
    pub fn texels(&self, size: [u32; 2]) -> Option<Vec<Rgba8>> {
        let (bitmap, _) = self.bitmap().filter(|(_, own)| *own == size)?;
        let mut texels = vec![[0; 4]; size[0] as usize * size[1] as usize];
        // SAFETY: the layout describes the texels.
        let rows = unsafe {
            GetDIBits(self.dc as HDC, bitmap, 0, size[1], texels.as_mut_ptr().cast(), &mut layout(size), DIB_RGB_COLORS)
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
        unsafe { self.shown.insert(Frame::read(frame)?).draw(self.dc as HDC) };
        Ok(PresentStatus::Copied)
    }

    fn is_drawn_on_by_others(&self) -> bool {
        true
    }

    fn contents(&mut self) -> Outcome<Option<Texels>> {
        // SAFETY: as above.
        Ok(self.shown.take().and_then(|shown| unsafe { shown.overdrawn(self.dc as HDC) }))
    }
}
