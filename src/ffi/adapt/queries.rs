//! Adapters for the commands that answer or switch, selection and feedback among them.

use std::ffi::{CString, c_void};

use super::images::check_env_target;
use crate::ffi::convert::*;
use crate::ffi::session::Session;
use crate::gl::fault::{InvalidValue, Outcome, Refusable, accept, require};
use crate::gl::value::ToValue;
use crate::gl::{Command, constants as c};
use crate::{ClientArray, Component, DataType, GlEnum, PixelMap, Rendered, StateVariable};

pub unsafe fn get<T: Answer>(gl: &mut Session, name: u32, out: *mut T) -> Outcome {
    match StateVariable::from_gl(name) {
        Some(variable) => store(gl.get(variable), out),
        None => store(gl.query(Command::Get, |gl| Ok(gl.is_on(arg(name)?).to_value())), out),
    }
}

pub unsafe fn get_indexed<T: Answer>(gl: &mut Session, name: u32, index: u32, out: *mut T) -> Outcome {
    match name {
        c::BLEND => store(gl.is_enabled_indexed(arg(name)?, index).map(ToValue::to_value), out),
        _ => store(gl.get_indexed(arg(name)?, index), out),
    }
}

/// EXT_vertex_array switches its arrays with `glEnable` and `glDisable`.
pub fn enable(gl: &mut Session, name: u32) -> Outcome {
    match ClientArray::from_gl(name) {
        Some(array) => answer(gl.enable_client_state(array)),
        None => answer(gl.enable(arg(name)?)),
    }
}

pub fn disable(gl: &mut Session, name: u32) -> Outcome {
    match ClientArray::from_gl(name) {
        Some(array) => answer(gl.disable_client_state(array)),
        None => answer(gl.disable(arg(name)?)),
    }
}

pub fn is_enabled(gl: &mut Session, name: u32) -> Outcome<u8> {
    match ClientArray::from_gl(name) {
        Some(array) => answer(gl.query(Command::IsEnabled, |gl| Ok(gl.is_array_on(array)))),
        None => answer(gl.is_enabled(arg(name)?)),
    }
}

pub fn get_string(gl: &mut Session, name: u32) -> Outcome<*const u8> {
    let text = match name {
        c::PROGRAM_ERROR_STRING_ARB => {
            gl.query(Command::GetString, |gl| Ok(gl.program_error().map_or("", |(_, reason)| reason).to_owned()))
        }
        _ => gl.get_string(arg(name)?),
    };
    let Some(text) = text.ok().and_then(|text| CString::new(text).ok()) else { return Ok(std::ptr::null()) };
    gl.strings.retain(|(known, old)| *known != name || *old == text);
    let index = gl.strings.iter().position(|(known, _)| *known == name).unwrap_or_else(|| {
        gl.strings.push((name, text));
        gl.strings.len() - 1
    });
    Ok(gl.strings[index].1.as_ptr().cast())
}

pub unsafe fn get_pointer(gl: &mut Session, name: u32, out: *mut *mut c_void) -> Outcome {
    let select = gl.select_buffer.expose_provenance();
    let feedback = gl.feedback_buffer.expose_provenance();
    let array = match name {
        c::SELECTION_BUFFER_POINTER => return store_address(gl.query(Command::GetPointer, |_| Ok(select)), out),
        c::FEEDBACK_BUFFER_POINTER => return store_address(gl.query(Command::GetPointer, |_| Ok(feedback)), out),
        c::DEBUG_CALLBACK_FUNCTION => return store_address(Ok(gl.debug_callback[0]), out),
        c::DEBUG_CALLBACK_USER_PARAM => return store_address(Ok(gl.debug_callback[1]), out),
        c::VERTEX_ARRAY_POINTER => ClientArray::Vertex,
        c::NORMAL_ARRAY_POINTER => ClientArray::Normal,
        c::COLOR_ARRAY_POINTER => ClientArray::Color,
        c::SECONDARY_COLOR_ARRAY_POINTER => ClientArray::SecondaryColor,
        c::INDEX_ARRAY_POINTER => ClientArray::Index,
        c::FOG_COORD_ARRAY_POINTER => ClientArray::FogCoord,
        c::TEXTURE_COORD_ARRAY_POINTER => ClientArray::TextureCoord,
        c::EDGE_FLAG_ARRAY_POINTER => ClientArray::EdgeFlag,
        _ => return Err(name.refused("there is no such pointer")),
    };
    store_address(gl.get_array_offset(array), out)
}

pub unsafe fn get_vertex_attrib_pointer(gl: &mut Session, index: u32, name: u32, out: *mut *mut c_void) -> Outcome {
    accept(name == c::VERTEX_ATTRIB_ARRAY_POINTER, name, "there is no such pointer")?;
    store_address(gl.get_vertex_attrib_offset(index), out)
}

pub unsafe fn get_buffer_pointer(gl: &mut Session, target: u32, name: u32, out: *mut *mut c_void) -> Outcome {
    accept(name == c::BUFFER_MAP_POINTER, name, "there is no such pointer")?;
    let address = gl.with_buffer(Command::GetBufferPointer, arg(target)?, |buffer| {
        Ok(buffer.mapped().map_or(0, |bytes| bytes.as_mut_ptr().expose_provenance()))
    });
    store_address(address, out)
}

pub unsafe fn get_tex_env<T: Answer>(gl: &mut Session, target: u32, name: u32, out: *mut T) -> Outcome {
    check_env_target(target, name)?;
    store(gl.get_tex_env(arg(name)?), out)
}

pub unsafe fn get_pixel_map<T: Component>(gl: &mut Session, map: u32, out: *mut T) -> Outcome {
    let map: PixelMap = arg(map)?;
    let whole =
        |entry: f32, largest: u32| (f64::from(entry) * if map.holds_indices() { 1.0 } else { largest.into() }).round();
    let Ok(entries) = gl.get_pixel_map(map) else { return Ok(()) };
    let bytes: Vec<u8> = match T::TYPE {
        DataType::UnsignedShort => {
            entries.into_iter().flat_map(|entry| (whole(entry, u16::MAX.into()) as u16).to_ne_bytes()).collect()
        }
        DataType::UnsignedInt => {
            entries.into_iter().flat_map(|entry| (whole(entry, u32::MAX) as u32).to_ne_bytes()).collect()
        }
        _ => entries.into_iter().flat_map(f32::to_ne_bytes).collect(),
    };
    data_mut(out).copy_from(gl.pack_buffer(), &bytes)
}

pub unsafe fn get_program_string(gl: &mut Session, target: u32, name: u32, out: *mut c_void) -> Outcome {
    accept(name == c::PROGRAM_STRING_ARB, name, "there is no such string")?;
    put_all(out.cast(), gl.get_program_string(arg(target)?).into_iter().flatten());
    Ok(())
}

/// When all are resident, the array of answers is left alone.
pub unsafe fn are_textures_resident(gl: &mut Session, count: i32, names: *const u32, _: *mut u8) -> Outcome<u8> {
    answer(gl.are_textures_resident(slice(names, count)?))
}

pub unsafe fn select_buffer(gl: &mut Session, size: i32, buffer: *mut u32) -> Outcome {
    require(size == 0 || !buffer.is_null(), InvalidValue, "the buffer is null")?;
    if gl.select_buffer(arg(size)?).is_ok() {
        gl.select_buffer = buffer;
    }
    Ok(())
}

pub unsafe fn feedback_buffer(gl: &mut Session, size: i32, kind: u32, buffer: *mut f32) -> Outcome {
    require(size == 0 || !buffer.is_null(), InvalidValue, "the buffer is null")?;
    if gl.feedback_buffer(arg(size)?, arg(kind)?).is_ok() {
        gl.feedback_buffer = buffer;
    }
    Ok(())
}

pub unsafe fn render_mode(gl: &mut Session, mode: u32) -> Outcome<i32> {
    Ok(match gl.render_mode(arg(mode)?) {
        Ok(Rendered::Selection { hits, records }) => {
            put_all(gl.select_buffer, records);
            hits.map_or(-1, |hits| hits as i32)
        }
        Ok(Rendered::Feedback { overflowed, values }) => {
            put_all(gl.feedback_buffer, values.iter().copied());
            if overflowed { -1 } else { values.len() as i32 }
        }
        Ok(Rendered::Nothing) | Err(_) => 0,
    })
}
