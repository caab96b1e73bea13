//! Pixel formats. A format's number is one more than its configuration's index.

use windows_sys::Win32::Foundation::{ERROR_INVALID_PARAMETER, ERROR_INVALID_PIXEL_FORMAT};
use windows_sys::Win32::Graphics::OpenGL::*;

use super::status::*;
use crate::context::Config;
use crate::ffi::convert::{put, put_all};
use crate::ffi::system::config::{self, COUNT, Rule, bits};
use crate::ffi::system::{attribute_pairs, process};
use crate::gl::leniency::Leniency;
use crate::gl::limits::SAMPLES;

const NUMBER_PIXEL_FORMATS: i32 = 0x2000;
const DRAW_TO_WINDOW: i32 = 0x2001;
const DRAW_TO_BITMAP: i32 = 0x2002;
const ACCELERATION: i32 = 0x2003;
const NEED_PALETTE: i32 = 0x2004;
const SWAP_LAYER_BUFFERS: i32 = 0x2006;
const SWAP_METHOD: i32 = 0x2007;
const NUMBER_OVERLAYS: i32 = 0x2008;
const TRANSPARENT: i32 = 0x200a;
const SHARE_DEPTH: i32 = 0x200c;
const SHARE_ACCUM: i32 = 0x200e;
const SUPPORT_GDI: i32 = 0x200f;
const SUPPORT_OPENGL: i32 = 0x2010;
const DOUBLE_BUFFER: i32 = 0x2011;
const STEREO: i32 = 0x2012;
const PIXEL_TYPE: i32 = 0x2013;
const COLOR_BITS: i32 = 0x2014;
const RED_BITS: i32 = 0x2015;
const RED_SHIFT: i32 = 0x2016;
const GREEN_BITS: i32 = 0x2017;
const GREEN_SHIFT: i32 = 0x2018;
const BLUE_BITS: i32 = 0x2019;
const BLUE_SHIFT: i32 = 0x201a;
const ALPHA_BITS: i32 = 0x201b;
const ALPHA_SHIFT: i32 = 0x201c;
const ACCUM_BITS: i32 = 0x201d;
const ACCUM_RED_BITS: i32 = 0x201e;
const ACCUM_ALPHA_BITS: i32 = 0x2021;
const DEPTH_BITS: i32 = 0x2022;
const STENCIL_BITS: i32 = 0x2023;
const AUX_BUFFERS: i32 = 0x2024;
const FULL_ACCELERATION: i32 = 0x2027;
const SWAP_COPY: i32 = 0x2029;
const TYPE_RGBA: i32 = 0x202b;
const DRAW_TO_PBUFFER: i32 = 0x202d;
const MAX_PBUFFER_PIXELS: i32 = 0x202e;
const MAX_PBUFFER_WIDTH: i32 = 0x202f;
const MAX_PBUFFER_HEIGHT: i32 = 0x2030;
const TRANSPARENT_RED_VALUE: i32 = 0x2037;
const TRANSPARENT_INDEX_VALUE: i32 = 0x203b;
const SAMPLE_BUFFERS: i32 = 0x2041;
const SAMPLE_COUNT: i32 = 0x2042;
const FRAMEBUFFER_SRGB_CAPABLE: i32 = 0x20a9;

pub(super) fn look_up(format: i32) -> Outcome<Config> {
    ensure((1..=COUNT as i32).contains(&format), ERROR_INVALID_PIXEL_FORMAT).map(|()| config::get(format as usize - 1))
}

fn attribute(index: usize, name: i32) -> Option<(i32, Rule)> {
    let config = config::get(index);
    Some(match name {
        NUMBER_PIXEL_FORMATS => (COUNT as i32, Rule::Ignored),
        DRAW_TO_WINDOW | DRAW_TO_PBUFFER | SUPPORT_OPENGL => (1, Rule::Exactly),
        DRAW_TO_BITMAP | SUPPORT_GDI => ((!config.double_buffered).into(), Rule::AtLeast),
        MAX_PBUFFER_WIDTH | MAX_PBUFFER_HEIGHT => (process::most_size() as i32, Rule::Ignored),
        MAX_PBUFFER_PIXELS => (process::most_size().pow(2) as i32, Rule::Ignored),
        STEREO | TRANSPARENT | NEED_PALETTE..=SWAP_LAYER_BUFFERS => (0, Rule::Exactly),
        SHARE_DEPTH..=SHARE_ACCUM => (1, Rule::Exactly),
        ACCELERATION => (FULL_ACCELERATION, Rule::Exactly),
        // Programs ask for an exchange because it is quick, and find the back buffer no worse for a copy.
        SWAP_METHOD => (SWAP_COPY, Rule::Ignored),
        NUMBER_OVERLAYS..TRANSPARENT | AUX_BUFFERS => (0, Rule::AtLeast),
        DOUBLE_BUFFER => (config.double_buffered.into(), Rule::Exactly),
        PIXEL_TYPE => (TYPE_RGBA, Rule::Exactly),
        COLOR_BITS => (32, Rule::AtLeast),
        RED_BITS | GREEN_BITS | BLUE_BITS => (8, Rule::AtLeast),
        ALPHA_BITS => (bits(config.alpha, 8), Rule::AtLeast),
        RED_SHIFT => (16, Rule::Ignored),
        GREEN_SHIFT => (8, Rule::Ignored),
        ALPHA_SHIFT => (bits(config.alpha, 24), Rule::Ignored),
        BLUE_SHIFT | TRANSPARENT_RED_VALUE..=TRANSPARENT_INDEX_VALUE => (0, Rule::Ignored),
        ACCUM_BITS => (64, Rule::AtLeast),
        ACCUM_RED_BITS..=ACCUM_ALPHA_BITS => (16, Rule::AtLeast),
        DEPTH_BITS => (bits(config.depth, 24), Rule::Depth),
        STENCIL_BITS => (bits(config.stencil, 8), Rule::AtLeast),
        SAMPLE_BUFFERS => (config.multisample.into(), Rule::AtLeast),
        SAMPLE_COUNT => (bits(config.multisample, SAMPLES as i32), Rule::AtLeast),
        FRAMEBUFFER_SRGB_CAPABLE => (1, Rule::AtLeast),
        _ => return None,
    })
}

fn describe(index: usize) -> PIXELFORMATDESCRIPTOR {
    let value = |name| attribute(index, name).map_or(0, |(value, _)| value as u8);
    let swapping =
        if value(DOUBLE_BUFFER) == 1 { PFD_DOUBLEBUFFER | PFD_SWAP_COPY } else { PFD_DRAW_TO_BITMAP | PFD_SUPPORT_GDI };
    PIXELFORMATDESCRIPTOR {
        nSize: size_of::<PIXELFORMATDESCRIPTOR>() as u16,
        nVersion: 1,
        dwFlags: PFD_DRAW_TO_WINDOW | PFD_SUPPORT_OPENGL | PFD_SUPPORT_COMPOSITION | swapping,
        iPixelType: PFD_TYPE_RGBA,
        cColorBits: value(COLOR_BITS),
        cRedBits: value(RED_BITS),
        cRedShift: value(RED_SHIFT),
        cGreenBits: value(GREEN_BITS),
        cGreenShift: value(GREEN_SHIFT),
        cBlueBits: value(BLUE_BITS),
        cAlphaBits: value(ALPHA_BITS),
        cAlphaShift: value(ALPHA_SHIFT),
        cAccumBits: value(ACCUM_BITS),
        cAccumRedBits: value(ACCUM_RED_BITS),
        cAccumGreenBits: value(ACCUM_RED_BITS),
        cAccumBlueBits: value(ACCUM_RED_BITS),
        cAccumAlphaBits: value(ACCUM_ALPHA_BITS),
        cDepthBits: value(DEPTH_BITS),
        cStencilBits: value(STENCIL_BITS),
        ..Default::default()
    }
}

unsafe fn get_attributes<T>(
    format: i32,
    plane: i32,
    count: u32,
    names: *const i32,
    out: *mut T,
    convert: fn(i32) -> T,
) -> BOOL {
    attempt(|| {
        ensure(plane == 0 && !names.is_null(), ERROR_INVALID_PARAMETER)?;
        let value = |&name: &i32| {
            let format = if name == NUMBER_PIXEL_FORMATS { 1 } else { format };
            look_up(format)?;
            attribute(format as usize - 1, name).map(|(value, _)| convert(value)).ok_or(ERROR_INVALID_PARAMETER)
        };
        let values: Outcome<Vec<T>> = std::slice::from_raw_parts(names, count as usize).iter().map(value).collect();
        values.map(|values| put_all(out, values))
    })
}

exports! {
    /// Gives the nearest format, however much is asked for, as Windows does.
    fn wglChoosePixelFormat(_dc: HDC, wanted: *const PIXELFORMATDESCRIPTOR) -> i32 {
        call(|| {
            let wanted = wanted.as_ref().ok_or(ERROR_INVALID_PARAMETER)?;
            let has = |flag| wanted.dwFlags & flag != 0;
            let is_double = has(PFD_DOUBLEBUFFER) && !has(PFD_DRAW_TO_BITMAP);
            let wishes = [
                (DOUBLE_BUFFER, if has(PFD_DOUBLEBUFFER_DONTCARE) { -1 } else { is_double.into() }),
                (ALPHA_BITS, wanted.cAlphaBits.min(1).into()),
                // Drivers give a depth buffer unless they are told not to, and programs have come to count on it.
                (DEPTH_BITS, (!has(PFD_DEPTH_DONTCARE)).into()),
                (STENCIL_BITS, wanted.cStencilBits.min(1).into()),
            ];
            config::choose(config::all(), &wishes, attribute).first().map(|&index| index as i32 + 1).ok_or(ERROR_INVALID_PIXEL_FORMAT)
        })
    }

    fn wglDescribePixelFormat(_dc: HDC, format: i32, size: u32, out: *mut PIXELFORMATDESCRIPTOR) -> i32 {
        call(|| {
            if !out.is_null() {
                look_up(format).and(ensure(size as usize >= size_of::<PIXELFORMATDESCRIPTOR>(), ERROR_INVALID_PARAMETER))?;
                put(out, describe(format as usize - 1));
            }
            Ok(COUNT as i32)
        })
    }

    fn wglChoosePixelFormatARB(_dc: HDC, integers: *const i32, floats: *const f32, capacity: u32, out: *mut i32, count: *mut u32) -> BOOL {
        attempt(|| {
            let mut wishes = attribute_pairs(integers, 0);
            wishes.extend(attribute_pairs(floats, 0.0).into_iter().map(|(name, value)| (name as i32, value as i32)));
            let are_known = wishes.iter().all(|&(name, _)| attribute(0, name).is_some());
            ensure(are_known || process::allows(Leniency::UnknownAttribute), ERROR_INVALID_PARAMETER)?;
            let mut chosen = config::choose(config::all(), &wishes, attribute);
            chosen.truncate(capacity as usize);
            put(count, chosen.len() as u32);
            put_all(out, chosen.into_iter().map(|index| index as i32 + 1));
            Ok(())
        })
    }

    fn wglGetPixelFormatAttribivARB(_dc: HDC, format: i32, plane: i32, count: u32, names: *const i32, out: *mut i32) -> BOOL {
        get_attributes(format, plane, count, names, out, |value| value)
    }

    fn wglGetPixelFormatAttribfvARB(_dc: HDC, format: i32, plane: i32, count: u32, names: *const i32, out: *mut f32) -> BOOL {
        get_attributes(format, plane, count, names, out, |value| value as f32)
    }
}
