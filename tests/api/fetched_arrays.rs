//! Arrays that the device fetches in the program's own formats. With merging off, even the shortest draws are fetched.

use glbegin::*;

use crate::canvas::*;

const ARRAY: BufferTarget = BufferTarget::Array;
const ELEMENTS: BufferTarget = BufferTarget::ElementArray;

fn fetching(width: u32, height: u32) -> Context {
    let mut gl = canvas(width, height);
    gl.set_merging(false);
    gl.enable_client_state(ClientArray::Vertex);
    gl
}

fn fill<T: bytemuck::Pod>(gl: &mut Context, target: BufferTarget, name: u32, values: &[T], usage: BufferUsage) {
    gl.bind_buffer(target, name);
    gl.buffer_data(target, size_of_val(values), values, usage);
}

/// The quad that covers one pixel of the bottom row.
fn cell(x: u32) -> [[f32; 2]; 4] {
    [[0, 0], [1, 0], [1, 1], [0, 1]].map(|[right, up]| [(x + right) as f32, up as f32])
}

fn lit_cells(gl: &mut Context, width: i32) -> Vec<i32> {
    (0..width).filter(|&x| gl.pixel(x, 0) != [0; 4]).collect()
}

/// Numbers of each type, with what table 2.9 makes of them when they are normalized, and when they are not.
fn samples() -> Vec<(DataType, Vec<u8>, [[f32; 4]; 2])> {
    fn sample<T: bytemuck::Pod + Into<f64>>(
        kind: DataType,
        numbers: [T; 4],
        normalize: fn(f64) -> f64,
    ) -> (DataType, Vec<u8>, [[f32; 4]; 2]) {
        let plain = numbers.map(Into::into);
        (
            kind,
            bytemuck::cast_slice(&numbers).to_vec(),
            [plain.map(normalize), plain].map(|values| values.map(|value| value as f32)),
        )
    }
    vec![
        sample(DataType::Byte, [-128_i8, 0, 100, -7], |c| (2.0 * c + 1.0) / 255.0),
        sample(DataType::UnsignedByte, [255_u8, 0, 100, 7], |c| c / 255.0),
        sample(DataType::Short, [-32768_i16, 0, 100, -7], |c| (2.0 * c + 1.0) / 65535.0),
        sample(DataType::UnsignedShort, [65535_u16, 0, 100, 7], |c| c / 65535.0),
        sample(DataType::Int, [-70_000_i32, 0, 100, -7], |c| (2.0 * c + 1.0) / 4294967295.0),
        sample(DataType::UnsignedInt, [70_000_u32, 0, 100, 7], |c| c / 4294967295.0),
        sample(DataType::Float, [-0.5_f32, 0.0, 100.0, 7.0], |c| c),
        sample(DataType::Double, [-0.5_f64, 0.0, 100.0, 7.0], |c| c),
    ]
}

#[test]
fn every_format_gives_the_values_of_table_2_9() {
    let mut gl = fetching(1, 1);
    let text = "!!ARBvp1.0 OPTION ARB_position_invariant; TEMP error; SUB error, vertex.attrib[6], program.env[0];
        ABS error, error; SLT result.color, error, 0.000001; END";
    gl.program_string(ProgramTarget::Vertex, ProgramFormat::Ascii, text);
    gl.enable(Capability::VertexProgram);
    gl.vertex_pointer(2, DataType::Float, 0, &cell(0));
    gl.enable_vertex_attrib_array(6);
    for (kind, bytes, values) in samples() {
        for (size, (normalized, values)) in
            (1..=4).flat_map(|size| [true, false].into_iter().zip(values).map(move |each| (size, each)))
        {
            let expected: [f32; 4] = std::array::from_fn(|at| if at < size { values[at] } else { f32::from(at == 3) });
            gl.program_env_parameter(ProgramTarget::Vertex, 0, expected);
            gl.vertex_attrib_pointer(6, size as u32, kind, normalized, bytes.len() as u32, &bytes.repeat(4));
            gl.clear(BufferMask::COLOR);
            gl.draw_arrays(Mode::Quads, 0, 4);
            assert_eq!(gl.pixel(0, 0), [255; 4], "{size} of {kind:?}, normalized {normalized}");
        }
    }
}

#[test]
fn interleaved_and_separate_arrays_are_read_from_any_first_element() {
    let mut gl = fetching(8, 1);
    // The colour comes before the position, in elements of 12 bytes after 4 of something else.
    let vertex = |x: u32, [left, up]: [f32; 2]| [0xff00_0000 | (30 * x), left.to_bits(), up.to_bits()];
    let words = Vec::from_iter([0].into_iter().chain((0..8).flat_map(|x| cell(x).map(|at| vertex(x, at))).flatten()));
    fill(&mut gl, ARRAY, 1, &words, BufferUsage::StaticDraw);
    gl.enable_client_state(ClientArray::Color);
    gl.vertex_pointer(2, DataType::Float, 12, Data::offset(8));
    gl.color_pointer(4, DataType::UnsignedByte, 12, Data::offset(4));
    gl.draw_arrays(Mode::Quads, 8, 4);
    gl.draw_elements(Mode::TriangleFan, 4, DataType::UnsignedByte, &[12_u8, 13, 14, 15]);
    gl.bind_buffer(ARRAY, 0);
    gl.color_pointer(
        3,
        DataType::Float,
        0,
        &Vec::from_iter((0..32).map(|vertex| [0.0, (vertex / 4) as f32 / 15.0, 0.0])),
    );
    gl.draw_arrays(Mode::Polygon, 20, 4);
    gl.draw_elements(Mode::Triangles, 6, DataType::UnsignedShort, &[24_u16, 25, 26, 24, 26, 27]);
    let expected =
        [[0; 4], [0; 4], [60, 0, 0, 255], [90, 0, 0, 255], [0; 4], [0, 85, 0, 255], [0, 102, 0, 255], [0; 4]];
    assert_eq!(Vec::from_iter((0..8).map(|x| gl.pixel(x, 0))), expected);
}

#[test]
fn each_draw_sees_the_buffer_as_it_was_at_its_call() {
    // Small buffers are streamed after a change, and large ones are patched between batches.
    for (quads, usage) in [1, 3000, 40_000]
        .into_iter()
        .flat_map(|quads| [BufferUsage::StaticDraw, BufferUsage::StreamDraw].map(|usage| (quads, usage)))
    {
        let mut gl = fetching(40, 1);
        fill(&mut gl, ARRAY, 1, &vec![[[0.0_f32; 2]; 4]; quads], usage);
        gl.vertex_pointer(2, DataType::Float, 0, Data::offset(0));
        for x in 0..20 {
            let (offset, bytes) = (32 * (quads - 1), bytemuck::cast::<_, [u8; 32]>(cell(2 * x)));
            match x % 3 {
                0 => gl.buffer_sub_data(ARRAY, offset, 32, &bytes),
                1 => gl
                    .map_buffer_range(ARRAY, offset, 32, MapMask::WRITE, |mapped| mapped.copy_from_slice(&bytes))
                    .unwrap(),
                _ => gl
                    .map_buffer(ARRAY, BufferAccess::ReadWrite, |mapped| mapped[offset..].copy_from_slice(&bytes))
                    .unwrap(),
            }
            gl.draw_arrays(Mode::Quads, 0, 4 * quads as u32);
            if x % 7 == 6 {
                gl.flush();
            }
        }
        assert_eq!(lit_cells(&mut gl, 40), Vec::from_iter((0..40).step_by(2)), "{quads} quads, {usage:?}");
    }
}

#[test]
fn a_change_to_indices_replaces_the_list_that_was_kept() {
    let mut gl = fetching(8, 1);
    fill(&mut gl, ARRAY, 1, &Vec::from_iter((0..8).map(cell)), BufferUsage::StaticDraw);
    gl.vertex_pointer(2, DataType::Float, 0, Data::offset(0));
    fill(&mut gl, ELEMENTS, 2, &[0_u16, 1, 2, 3, 4, 5, 6, 7], BufferUsage::StaticDraw);
    gl.draw_elements(Mode::Quads, 4, DataType::UnsignedShort, Data::offset(8));
    gl.buffer_sub_data(ELEMENTS, 8, 8, &[20_u16, 21, 22, 23]);
    gl.draw_elements(Mode::Quads, 4, DataType::UnsignedShort, Data::offset(8));
    assert_eq!(lit_cells(&mut gl, 8), [1, 5]);
}

#[test]
fn an_index_past_the_end_draws_nothing() {
    let mut gl = fetching(1, 1);
    gl.set_pedantic(true);
    fill(&mut gl, ARRAY, 1, &cell(0), BufferUsage::StaticDraw);
    gl.vertex_pointer(2, DataType::Float, 0, Data::offset(0));
    for last in [4, u32::MAX] {
        gl.draw_elements(Mode::Polygon, 5, DataType::UnsignedInt, &[0, 1, 2, 3, last]);
        assert_eq!(gl.get_error(), Some(GlError::InvalidOperation));
    }
    gl.draw_arrays(Mode::Polygon, 0, 5);
    assert_eq!((gl.get_error(), gl.pixel(0, 0)), (Some(GlError::InvalidOperation), [0; 4]));
}

#[test]
fn another_contexts_draw_does_not_reveal_a_change_to_earlier_draws() {
    let mut gl = fetching(4, 1);
    let mut quads = vec![[[0.0_f32; 2]; 4]; 40_000];
    quads[0] = cell(1);
    fill(&mut gl, ARRAY, 1, &quads, BufferUsage::StaticDraw);
    let mut other = Context::builder(4, 1).share_with(&gl).build().unwrap();
    other.enable_client_state(ClientArray::Vertex);
    for gl in [&mut gl, &mut other] {
        gl.bind_buffer(ARRAY, 1);
        gl.vertex_pointer(2, DataType::Float, 0, Data::offset(0));
    }
    gl.draw_arrays(Mode::Quads, 0, 160_000);
    gl.buffer_sub_data(ARRAY, 0, 32, &cell(2));
    other.draw_arrays(Mode::Quads, 0, 160_000);
    other.finish();
    assert_eq!(lit_cells(&mut gl, 4), [1]);
}
