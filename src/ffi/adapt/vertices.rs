//! Adapters for vertices, arrays, buffer objects, evaluators, lists and programs.

use std::ffi::c_void;

use super::forward::{forward, sink, source};
use crate::context::Axis;
use crate::ffi::convert::*;
use crate::ffi::session::Session;
use crate::gl::fault::{Outcome, Refusable};
use crate::gl::{Command, constants as c};
use crate::{Component, Data, DataType, GlEnum};

forward! {
    vertex_pointer(size: i32, data_type: u32, stride: i32, pointer: *const c_void as source);
    normal_pointer(data_type: u32, stride: i32, pointer: *const c_void as source);
    color_pointer(size: i32, data_type: u32, stride: i32, pointer: *const c_void as source);
    secondary_color_pointer(size: i32, data_type: u32, stride: i32, pointer: *const c_void as source);
    index_pointer(data_type: u32, stride: i32, pointer: *const c_void as source);
    fog_coord_pointer(data_type: u32, stride: i32, pointer: *const c_void as source);
    tex_coord_pointer(size: i32, data_type: u32, stride: i32, pointer: *const c_void as source);
    interleaved_arrays(format: u32, stride: i32, pointer: *const c_void as source);
    vertex_attrib_pointer(index: u32, size: i32, data_type: u32, normalized: u8, stride: i32, pointer: *const c_void as source);
    draw_elements(mode: u32, count: i32, index_type: u32, indices: *const c_void as source);
    draw_range_elements(mode: u32, start: u32, end: u32, count: i32, index_type: u32, indices: *const c_void as source);
    draw_elements_base_vertex(mode: u32, count: i32, index_type: u32, indices: *const c_void as source, base: i32);
    draw_range_elements_base_vertex(mode: u32, start: u32, end: u32, count: i32, index_type: u32, indices: *const c_void as source, base: i32);
    vertex_attrib_i_pointer(index: u32, size: i32, data_type: u32, stride: i32, pointer: *const c_void as source);
    buffer_data(target: u32, size: isize, bytes: *const c_void as source, usage: u32);
    buffer_sub_data(target: u32, offset: isize, size: isize, bytes: *const c_void as source);
    get_buffer_sub_data(target: u32, offset: isize, size: isize, bytes: *mut c_void as sink);
    clip_plane(plane: u32, equation: *const f64 as read);
}

pub unsafe fn edge_flag_pointer<T>(gl: &mut Session, stride: i32, pointer: *const T) -> Outcome {
    answer(gl.edge_flag_pointer(arg(stride)?, data(pointer)))
}

pub unsafe fn rect<T: Component>(gl: &mut Session, first: *const T, second: *const T) -> Outcome {
    let ([x1, y1], [x2, y2]) = (read(first)?, read(second)?);
    answer(gl.rect(x1, y1, x2, y2))
}

pub unsafe fn multi_draw_arrays(
    gl: &mut Session,
    mode: u32,
    firsts: *const i32,
    counts: *const i32,
    draws: i32,
) -> Outcome {
    let ranges =
        slice(firsts, draws)?.iter().zip(slice(counts, draws)?).map(|(&first, &count)| Ok((arg(first)?, arg(count)?)));
    answer(gl.multi_draw_arrays(arg(mode)?, &ranges.collect::<Outcome<Vec<_>>>()?))
}

/// The count and the indices of each of `draws` lists.
unsafe fn index_lists<'a>(
    counts: *const i32,
    indices: *const *const c_void,
    draws: i32,
) -> Outcome<Vec<(u32, Data<'a>)>> {
    slice(counts, draws)?
        .iter()
        .zip(slice(indices, draws)?)
        .map(|(&count, &list)| Ok((arg(count)?, data(list))))
        .collect()
}

pub unsafe fn multi_draw_elements(
    gl: &mut Session,
    mode: u32,
    counts: *const i32,
    index_type: u32,
    indices: *const *const c_void,
    draws: i32,
) -> Outcome {
    answer(gl.multi_draw_elements(arg(mode)?, arg(index_type)?, &index_lists(counts, indices, draws)?))
}

pub unsafe fn multi_draw_elements_base_vertex(
    gl: &mut Session,
    mode: u32,
    counts: *const i32,
    index_type: u32,
    indices: *const *const c_void,
    draws: i32,
    bases: *const i32,
) -> Outcome {
    let lists = index_lists(counts, indices, draws)?.into_iter().zip(slice(bases, draws)?);
    let lists = Vec::from_iter(lists.map(|((count, list), &base)| (count, list, base)));
    answer(gl.multi_draw_elements_base_vertex(arg(mode)?, arg(index_type)?, &lists))
}

pub unsafe fn map_buffer(gl: &mut Session, target: u32, access: u32) -> Outcome<*mut c_void> {
    let access = arg(access)?;
    let mapped = gl.with_buffer(Command::MapBuffer, arg(target)?, |buffer| Ok(buffer.map(access)?.as_mut_ptr().cast()));
    Ok(mapped.unwrap_or_default())
}

pub fn map_buffer_range(
    gl: &mut Session,
    target: u32,
    offset: isize,
    size: isize,
    access: u32,
) -> Outcome<*mut c_void> {
    let target = arg(target)?;
    let offset = arg(offset)?;
    let size = arg(size)?;
    let access = arg(access)?;
    let mapped = gl.with_buffer(Command::MapBufferRange, target, |buffer| {
        Ok(buffer.map_range(offset, size, access)?.as_mut_ptr().cast())
    });
    Ok(mapped.unwrap_or_default())
}

pub fn flush_mapped_buffer_range(gl: &mut Session, target: u32, offset: isize, size: isize) -> Outcome {
    let (target, offset, size) = (arg(target)?, arg(offset)?, arg(size)?);
    answer(gl.with_buffer(Command::FlushMappedBufferRange, target, |buffer| buffer.flush_range(offset, size)))
}

pub unsafe fn unmap_buffer(gl: &mut Session, target: u32) -> Outcome<u8> {
    answer(gl.with_buffer(Command::UnmapBuffer, arg(target)?, |buffer| buffer.unmap().map(|()| true)))
}

fn axis<T: Component>(from: T, to: T, stride: i32, order: i32) -> Outcome<Axis> {
    Ok(Axis { domain: [from, to].map(T::to_f32), stride: arg(stride)?, order: arg(order)? })
}

unsafe fn set_map<T: Component>(gl: &mut Session, target: u32, axes: &[Axis], points: *const T) -> Outcome {
    answer(gl.set_map(arg(target)?, axes, |index| (!points.is_null()).then(|| points.add(index).read_unaligned())))
}

pub unsafe fn map1<T: Component>(
    gl: &mut Session,
    target: u32,
    u1: T,
    u2: T,
    stride: i32,
    order: i32,
    points: *const T,
) -> Outcome {
    set_map(gl, target, &[axis(u1, u2, stride, order)?], points)
}

pub unsafe fn map2<T: Component>(
    gl: &mut Session,
    target: u32,
    u1: T,
    u2: T,
    u_stride: i32,
    u_order: i32,
    v1: T,
    v2: T,
    v_stride: i32,
    v_order: i32,
    points: *const T,
) -> Outcome {
    set_map(gl, target, &[axis(u1, u2, u_stride, u_order)?, axis(v1, v2, v_stride, v_order)?], points)
}

pub unsafe fn call_lists(gl: &mut Session, count: i32, data_type: u32, lists: *const c_void) -> Outcome {
    fn offset<T: Component>(bytes: &[u8]) -> u32 {
        bytemuck::pod_read_unaligned::<T>(bytes).into() as i64 as u32
    }
    let big_endian = |bytes: &[u8]| bytes.iter().fold(0, |offset, &byte| offset << 8 | u32::from(byte));
    let (size, convert): (usize, fn(&[u8]) -> u32) = match DataType::from_gl(data_type) {
        Some(DataType::Byte) => (1, offset::<i8>),
        Some(DataType::UnsignedByte) => (1, offset::<u8>),
        Some(DataType::Short) => (2, offset::<i16>),
        Some(DataType::UnsignedShort) => (2, offset::<u16>),
        Some(DataType::Int | DataType::UnsignedInt) => (4, offset::<u32>),
        Some(DataType::Float) => (4, offset::<f32>),
        _ if (c::_2_BYTES..=c::_4_BYTES).contains(&data_type) => ((data_type - c::_2_BYTES + 2) as usize, big_endian),
        _ => return Err(data_type.refused("list offsets cannot have this type")),
    };
    let len = arg::<_, usize>(count)?.saturating_mul(if lists.is_null() { 0 } else { size });
    answer(gl.call_lists(&data(lists).read(None, len, |bytes| Vec::from_iter(bytes.chunks(size).map(convert)))?))
}

pub unsafe fn program_string(gl: &mut Session, target: u32, format: u32, len: i32, text: *const c_void) -> Outcome {
    answer(gl.program_string(arg(target)?, arg(format)?, slice(text.cast::<u8>(), len)?))
}

pub unsafe fn program_env_parameters(
    gl: &mut Session,
    target: u32,
    first: u32,
    count: i32,
    values: *const f32,
) -> Outcome {
    answer(gl.program_env_parameters(arg(target)?, first, slice(values.cast(), count)?))
}

pub unsafe fn program_local_parameters(
    gl: &mut Session,
    target: u32,
    first: u32,
    count: i32,
    values: *const f32,
) -> Outcome {
    answer(gl.program_local_parameters(arg(target)?, first, slice(values.cast(), count)?))
}
