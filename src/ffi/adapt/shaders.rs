//! Adapters for shaders and their programs, and for ARB_shader_objects, whose commands take either.

use std::ffi::CStr;

use crate::ffi::convert::*;
use crate::ffi::session::Session;
use crate::gl::fault::{InvalidOperation, InvalidValue, Outcome, accept, require};
use crate::gl::value::ToValue;
use crate::gl::{Command, constants as c};
use crate::glsl::Named;
use crate::{ActiveVariable, GlEnum, GlError, StateVariable};

pub unsafe fn shader_source(
    gl: &mut Session,
    shader: u32,
    count: i32,
    strings: *const *const u8,
    lengths: *const i32,
) -> Outcome {
    gl.shader(shader)?;
    require(!strings.is_null(), InvalidValue, "the strings are null")?;
    let copy = |(index, &string): (usize, &*const u8)| {
        require(!string.is_null(), InvalidOperation, "a string is null")?;
        Ok(match if lengths.is_null() { -1 } else { lengths.add(index).read_unaligned() } {
            ..0 => CStr::from_ptr(string.cast()).to_bytes().to_vec(),
            length => slice(string, length)?.to_vec(),
        })
    };
    answer(gl.shader_strings(shader, slice(strings, count)?.iter().enumerate().map(copy).collect::<Outcome<_>>()?))
}

/// Answers with the text that `query` gives, unless the room for it is negative.
unsafe fn answer_text<T: AsRef<[u8]>>(
    room: i32,
    length: *mut i32,
    out: *mut u8,
    query: impl FnOnce() -> Result<T, GlError>,
) -> Outcome {
    let room = arg(room)?;
    query().iter().for_each(|text| put(length, put_text(text.as_ref(), room, out) as i32));
    Ok(())
}

pub unsafe fn get_shader_source(gl: &mut Session, shader: u32, room: i32, length: *mut i32, out: *mut u8) -> Outcome {
    answer_text(room, length, out, || gl.get_shader_source(shader))
}

pub unsafe fn get_shader_info_log(gl: &mut Session, shader: u32, room: i32, length: *mut i32, out: *mut u8) -> Outcome {
    answer_text(room, length, out, || gl.get_shader_info_log(shader))
}

pub unsafe fn get_program_info_log(
    gl: &mut Session,
    program: u32,
    room: i32,
    length: *mut i32,
    out: *mut u8,
) -> Outcome {
    answer_text(room, length, out, || gl.get_program_info_log(program))
}

pub unsafe fn get_attached_shaders(
    gl: &mut Session,
    program: u32,
    room: i32,
    count: *mut i32,
    out: *mut u32,
) -> Outcome {
    let room: usize = arg(room)?;
    if let Ok(shaders) = gl.get_attached_shaders(program) {
        put(count, shaders.len().min(room) as i32);
        put_all(out, shaders.into_iter().take(room));
    }
    Ok(())
}

pub unsafe fn bind_attrib_location(gl: &mut Session, program: u32, index: u32, name: *const u8) -> Outcome {
    answer(gl.bind_attrib_location(program, index, &text(-1, name)?))
}

/// No variable has a null name.
pub unsafe fn get_attrib_location(gl: &mut Session, program: u32, name: *const u8) -> Outcome<i32> {
    Ok(gl.get_attrib_location(program, &text(-1, name).unwrap_or_default()).ok().flatten().map_or(-1, |at| at as i32))
}

pub unsafe fn bind_frag_data_location(gl: &mut Session, program: u32, color_number: u32, name: *const u8) -> Outcome {
    answer(gl.bind_frag_data_location(program, color_number, &text(-1, name)?))
}

pub unsafe fn get_frag_data_location(gl: &mut Session, program: u32, name: *const u8) -> Outcome<i32> {
    Ok(gl
        .get_frag_data_location(program, &text(-1, name).unwrap_or_default())
        .ok()
        .flatten()
        .map_or(-1, |at| at as i32))
}

pub unsafe fn get_uniform_location(gl: &mut Session, program: u32, name: *const u8) -> Outcome<i32> {
    Ok(gl.get_uniform_location(program, &text(-1, name).unwrap_or_default()).unwrap_or(-1))
}

macro_rules! describe {
    ($($command:ident)*) => {$(
        pub unsafe fn $command(
            gl: &mut Session,
            program: u32,
            index: u32,
            room: i32,
            length: *mut i32,
            size_out: *mut i32,
            kind_out: *mut u32,
            name_out: *mut u8,
        ) -> Outcome {
            answer_text(room, length, name_out, || {
                let ActiveVariable { name, size, kind } = gl.$command(program, index)?;
                put(size_out, size as i32);
                put(kind_out, kind.to_gl());
                Ok(name)
            })
        }
    )*};
}

describe!(get_active_attrib get_active_uniform);

fn is_shader(gl: &Session, name: u32) -> bool {
    matches!(gl.named(name), Ok(Named::Shader(_)))
}

pub fn delete_object(gl: &mut Session, name: u32) -> Outcome {
    answer(if is_shader(gl, name) { gl.delete_shader(name) } else { gl.delete_program(name) })
}

pub fn get_handle(gl: &mut Session, kind: u32) -> Outcome<u32> {
    accept(kind == c::PROGRAM_OBJECT_ARB, kind, "only a program can be in use")?;
    answer(gl.get(StateVariable::CurrentProgram).map(|name| name.doubles()[0] as u32))
}

pub unsafe fn get_object_parameter<T: Answer>(gl: &mut Session, name: u32, query: u32, out: *mut T) -> Outcome {
    let is_shader = is_shader(gl, name);
    let kind = if is_shader { c::SHADER_OBJECT_ARB } else { c::PROGRAM_OBJECT_ARB };
    let value = match query {
        c::OBJECT_TYPE_ARB => gl.query(Command::GetObjectParameter, |gl| gl.named(name).map(|_| kind.to_value())),
        _ if is_shader => gl.get_shader(name, arg(query)?),
        _ => gl.get_program_object(name, arg(query)?),
    };
    store(value, out)
}

pub unsafe fn get_info_log(gl: &mut Session, name: u32, room: i32, length: *mut i32, out: *mut u8) -> Outcome {
    let get = if is_shader(gl, name) { get_shader_info_log } else { get_program_info_log };
    get(gl, name, room, length, out)
}
