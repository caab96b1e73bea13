//! Fences, vertex array objects, mapped ranges and runs of program parameters.

use std::time::Duration;

use glbegin::*;

use crate::canvas::*;

#[test]
fn a_fence_is_signalled_once_what_came_before_it_is_drawn() {
    let mut gl = canvas(1, 1);
    let mut other = Context::builder(1, 1).share_with(&gl).build().unwrap();
    gl.dot(0);
    let fence = gl.fence_sync().unwrap();
    assert_ne!(other.client_wait_sync(fence, Duration::MAX), Ok(WaitResult::TimeoutExpired));
    assert_eq!(gl.client_wait_sync(fence, Duration::ZERO), Ok(WaitResult::AlreadySignaled));
    assert_eq!(gl.statistics().batches, 1);
    other.delete_sync(fence);
    assert_eq!(gl.client_wait_sync(fence, Duration::ZERO), Err(GlError::InvalidValue));
}

#[test]
fn a_fence_that_is_only_polled_is_never_said_to_have_been_waited_for() {
    let mut gl = canvas(1, 1);
    for _ in 0..100 {
        gl.dot(0);
        let fence = gl.fence_sync().unwrap();
        let mut answers = std::iter::repeat_with(|| gl.client_wait_sync(fence, Duration::ZERO).unwrap());
        assert_eq!(answers.find(|&answer| answer != WaitResult::TimeoutExpired), Some(WaitResult::AlreadySignaled));
    }
}

#[test]
fn a_vertex_array_object_keeps_its_arrays_and_its_element_buffer() {
    let mut gl = canvas(4, 1);
    let names = gl.gen_vertex_arrays(2).unwrap();
    for (x, &name) in [0.5f32, 2.5].into_iter().zip(&names) {
        gl.bind_vertex_array(name);
        gl.vertex_pointer(2, DataType::Float, 0, &[x, 0.5, x + 1.0, 0.5]);
        gl.enable_client_state(ClientArray::Vertex);
        gl.bind_buffer(BufferTarget::ElementArray, name);
        gl.buffer_data(BufferTarget::ElementArray, 1, &[u8::from(x > 1.0)], BufferUsage::StaticDraw);
    }
    for &name in &names {
        gl.bind_vertex_array(name);
        gl.draw_elements(Mode::Points, 1, DataType::UnsignedByte, Data::offset(0));
    }
    assert_eq!(gl.art(), "W..W");

    gl.push_client_attrib(ClientAttribMask::VERTEX_ARRAY);
    gl.bind_vertex_array(0);
    assert_eq!(gl.integer(StateVariable::VertexArray), 0);
    gl.pop_client_attrib();
    assert_eq!(gl.integer(StateVariable::VertexArrayBinding), names[1] as i32);
    gl.delete_vertex_arrays(&names);
    assert_eq!(gl.integer(StateVariable::ElementArrayBufferBinding), 0);
    gl.bind_vertex_array(names[0]);
    assert_eq!(gl.get_error(), Some(GlError::InvalidOperation));
}

#[test]
fn a_mapped_range_is_those_bytes_of_the_buffer() {
    let (mut gl, target, mut bytes) = (canvas(1, 1), BufferTarget::Array, [0u8; 4]);
    gl.bind_buffer(target, 1);
    gl.buffer_data(target, 4, &[1u8, 2, 3, 4], BufferUsage::StreamDraw);
    gl.map_buffer_range(target, 1, 2, MapMask::WRITE | MapMask::INVALIDATE_RANGE, |range| range.fill(9)).unwrap();
    gl.get_buffer_sub_data(target, 0, 4, &mut bytes);
    assert_eq!(bytes, [1, 9, 9, 4]);
    assert_eq!(gl.map_buffer_range(target, 3, 2, MapMask::READ, |_| ()), Err(GlError::InvalidValue));
    let contradiction = MapMask::READ | MapMask::UNSYNCHRONIZED;
    assert_eq!(gl.map_buffer_range(target, 0, 2, contradiction, |_| ()), Err(GlError::InvalidOperation));
}

#[test]
fn a_run_of_program_parameters_is_set_whole_or_not_at_all() {
    let (mut gl, target) = (canvas(1, 1), ProgramTarget::Fragment);
    gl.program_env_parameters(target, 1022, &[RED, GREEN]);
    gl.program_local_parameters(target, 1022, &[BLUE, WHITE]);
    gl.program_env_parameters(target, 1023, &[BLUE, BLUE]);
    assert_eq!(gl.get_error(), Some(GlError::InvalidValue));
    assert_eq!(gl.get_program_env_parameter(target, 1023).unwrap().floats(), GREEN);
    assert_eq!(gl.get_program_local_parameter(target, 1023).unwrap().floats(), WHITE);
}
