//! Adapters for pixels, textures and framebuffer attachments.

use std::ffi::c_void;

use super::forward::{forward, sink, source};
use crate::ffi::convert::*;
use crate::ffi::session::Session;
use crate::gl::constants as c;
use crate::gl::fault::{InvalidOperation, InvalidValue, Outcome, Refusable, accept, require};
use crate::gl::limits::COLOR_ATTACHMENTS;
use crate::gl::params::Values;
use crate::pixel::Encoding;
use crate::{Component, GlEnum, ImageTarget, InternalFormat, PixelFormat, PixelType};

/// `glTexImage` takes its internal format as a number, so a bad one is a wrong value.
fn numbered(format: impl Into<i64>) -> Outcome<InternalFormat> {
    let format = format.into() as u32;
    InternalFormat::from_gl(format)
        .ok_or_else(|| format.refused("there is no such internal format").raising(InvalidValue))
}

/// A packed type fits no unknown format. Of the two errors that this has, Mesa raises the one for the type.
fn check_packing(format: u32, data_type: u32) -> Outcome {
    let is_packed = |data_type| Encoding { format: PixelFormat::Rgba, data_type }.is_packed();
    let is_misfit = PixelFormat::from_gl(format).is_none() && PixelType::from_gl(data_type).is_some_and(is_packed);
    require(!is_misfit, InvalidOperation, "the packed type does not fit the format")
}

forward! {
    polygon_stipple(mask: *const u8 as source);
    get_polygon_stipple(mask: *mut u8 as sink);
    draw_pixels(width: i32, height: i32, format: u32, data_type: u32, pixels: *const c_void as source)
        after check_packing(format, data_type);
    read_pixels(x: i32, y: i32, width: i32, height: i32, format: u32, data_type: u32, pixels: *mut c_void as sink)
        after check_packing(format, data_type);
    bitmap(width: i32, height: i32, x_origin: f32, y_origin: f32, x_move: f32, y_move: f32, bits: *const u8 as source);
    tex_image_1d(target: u32, level: i32, internal: i32 as numbered, width: i32, border: i32,
        format: u32, data_type: u32, pixels: *const c_void as source)
        after check_packing(format, data_type);
    tex_image_2d(target: u32, level: i32, internal: i32 as numbered, width: i32, height: i32, border: i32,
        format: u32, data_type: u32, pixels: *const c_void as source)
        after check_packing(format, data_type);
    tex_image_3d(target: u32, level: i32, internal: impl Into<i64> as numbered, width: i32, height: i32, depth: i32,
        border: i32, format: u32, data_type: u32, pixels: *const c_void as source)
        after check_packing(format, data_type);
    tex_sub_image_1d(target: u32, level: i32, x: i32, width: i32,
        format: u32, data_type: u32, pixels: *const c_void as source)
        after check_packing(format, data_type);
    tex_sub_image_2d(target: u32, level: i32, x: i32, y: i32, width: i32, height: i32,
        format: u32, data_type: u32, pixels: *const c_void as source)
        after check_packing(format, data_type);
    tex_sub_image_3d(target: u32, level: i32, x: i32, y: i32, z: i32, width: i32, height: i32, depth: i32,
        format: u32, data_type: u32, pixels: *const c_void as source)
        after check_packing(format, data_type);
    compressed_tex_image_2d(target: u32, level: i32, format: u32, width: i32, height: i32, border: i32,
        bytes: i32, blocks: *const c_void as source);
    compressed_tex_sub_image_2d(target: u32, level: i32, x: i32, y: i32, width: i32, height: i32, format: u32,
        bytes: i32, blocks: *const c_void as source);
    get_tex_image(target: u32, level: i32, format: u32, data_type: u32, pixels: *mut c_void as sink)
        after check_packing(format, data_type);
    color_table(target: u32, internal: u32, width: i32, format: u32, data_type: u32, entries: *const c_void as source);
    color_sub_table(target: u32, start: i32, count: i32, format: u32, data_type: u32, entries: *const c_void as source);
    get_color_table(target: u32, format: u32, data_type: u32, entries: *mut c_void as sink);
    get_compressed_tex_image(target: u32, level: i32, blocks: *mut c_void as sink);
}

/// Adapters that refuse their format, whatever it is: S3TC is two-dimensional.
macro_rules! refuse_format {
    ($($name:ident($($before:ty),* => $($after:ty),*);)*) => {$(
        pub fn $name(_: &mut Session, $(_: $before,)* format: u32, $(_: $after),*) -> Outcome {
            Err(format.refused("no compressed format has these dimensions"))
        }
    )*};
}

refuse_format! {
    compressed_tex_image_1d(u32, i32 => i32, i32, i32, *const c_void);
    compressed_tex_image_3d(u32, i32 => i32, i32, i32, i32, i32, *const c_void);
    compressed_tex_sub_image_1d(u32, i32, i32, i32 => i32, *const c_void);
    compressed_tex_sub_image_3d(u32, i32, i32, i32, i32, i32, i32, i32 => i32, *const c_void);
}

pub unsafe fn pixel_map<T: Component>(gl: &mut Session, map: u32, count: i32, entries: *const T) -> Outcome {
    answer(gl.set_pixel_map::<T>(arg(map)?, arg(count)?, data(entries)))
}

pub unsafe fn prioritize_textures(gl: &mut Session, count: i32, names: *const u32, priorities: *const f32) -> Outcome {
    answer(gl.prioritize_textures(&Vec::from_iter(
        slice(names, count)?.iter().copied().zip(slice(priorities, count)?.iter().copied()),
    )))
}

/// The Rust API takes the parameter's name alone, since that implies its target.
pub(super) fn check_env_target(target: u32, name: u32) -> Outcome {
    let implied = match name {
        c::TEXTURE_LOD_BIAS => c::TEXTURE_FILTER_CONTROL,
        c::COORD_REPLACE => c::POINT_SPRITE,
        _ => c::TEXTURE_ENV,
    };
    accept(target == implied, target, "the parameter does not belong to this target")
}

pub unsafe fn tex_env(gl: &mut Session, target: u32, name: u32, values: impl Values) -> Outcome {
    check_env_target(target, name)?;
    answer(gl.tex_env(param(name, values)?))
}

/// With the name 0 the other arguments are ignored, whatever they are.
fn attached(image: u32, name: u32, level: i32, slice: i32) -> Outcome<(ImageTarget, u32, u32)> {
    if name == 0 {
        return Ok((ImageTarget::Texture2D, 0, 0));
    }
    Ok((
        ImageTarget::from_gl(image).ok_or(InvalidOperation.because("no texture has such an image"))?,
        arg(level)?,
        arg(slice)?,
    ))
}

pub fn framebuffer_texture_1d(gl: &mut Session, target: u32, point: u32, image: u32, name: u32, level: i32) -> Outcome {
    let (image, level, _) = attached(image, name, level, 0)?;
    answer(gl.framebuffer_texture_1d(arg(target)?, arg(point)?, image, name, level))
}

pub fn framebuffer_texture_2d(gl: &mut Session, target: u32, point: u32, image: u32, name: u32, level: i32) -> Outcome {
    let (image, level, _) = attached(image, name, level, 0)?;
    answer(gl.framebuffer_texture_2d(arg(target)?, arg(point)?, image, name, level))
}

pub fn framebuffer_texture_3d(
    gl: &mut Session,
    target: u32,
    point: u32,
    image: u32,
    name: u32,
    level: i32,
    slice: i32,
) -> Outcome {
    let (image, level, slice) = attached(image, name, level, slice)?;
    answer(gl.framebuffer_texture_3d(arg(target)?, arg(point)?, image, name, level, slice))
}

pub fn framebuffer_texture_layer(
    gl: &mut Session,
    target: u32,
    point: u32,
    name: u32,
    level: i32,
    layer: i32,
) -> Outcome {
    let (_, level, layer) = attached(c::TEXTURE_3D, name, level, layer)?;
    answer(gl.framebuffer_texture_layer(arg(target)?, arg(point)?, name, level, layer))
}

pub unsafe fn draw_buffers(gl: &mut Session, count: i32, buffers: *const u32) -> Outcome {
    require(count <= COLOR_ATTACHMENTS as i32, InvalidValue, "there are eight draw buffers")?;
    answer(gl.draw_buffers(&slice(buffers, count)?.iter().map(|&buffer| arg(buffer)).collect::<Outcome<Vec<_>>>()?))
}

pub fn active_texture(gl: &mut Session, unit: u32) -> Outcome {
    answer(gl.active_image_unit(unit.wrapping_sub(c::TEXTURE0)))
}
