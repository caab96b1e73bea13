use glbegin::*;

use crate::canvas::*;

const POINTS: [[f32; 2]; 4] = [[0.5, 0.5], [1.5, 0.5], [2.5, 0.5], [3.5, 0.5]];

fn with_points() -> Context {
    let mut gl = canvas(4, 1);
    gl.vertex_pointer(2, DataType::Float, 0, &POINTS);
    gl.enable_client_state(ClientArray::Vertex);
    gl
}

fn upload<T: bytemuck::Pod>(gl: &mut Context, target: BufferTarget, name: u32, values: &[T]) {
    gl.bind_buffer(target, name);
    gl.buffer_data(target, size_of_val(values), values, BufferUsage::StaticDraw);
}

#[test]
fn the_same_geometry_by_every_route_gives_identical_colour_and_depth() {
    let vertices: Vec<[f32; 6]> =
        (0..900).map(|n| [7, 11, 13, 17, 19, 23].map(|prime| ((n * n * prime % 97) as f32 - 48.0) / 48.0)).collect();
    let indices: Vec<u16> = (0..900).collect();
    let mut gl = Context::headless(64, 64).unwrap();
    gl.frustum(-1.0, 1.0, -1.0, 1.0, 1.1, 4.3);
    gl.translate(0.1, 0.0, -2.5);
    gl.rotate(33.0, 1.0, 2.0, 3.0);
    gl.enable_all(&[Capability::DepthTest, Capability::Lighting, Capability::Light0]);
    upload(&mut gl, BufferTarget::Array, 1, &vertices);
    let by_blocks = |gl: &mut Context| {
        gl.begin(Mode::Triangles);
        for &[nx, ny, nz, x, y, z] in &vertices {
            gl.normal([nx, ny, nz]);
            gl.vertex([x, y, z]);
        }
        gl.end();
    };
    gl.list(1, by_blocks);
    let from = |gl: &mut Context, data: Data| gl.interleaved_arrays(InterleavedFormat::N3fV3f, 0, data);
    let routes: [&dyn Fn(&mut Context); 6] = [
        &by_blocks,
        &|gl| gl.call_list(1),
        &|gl| {
            from(gl, (&vertices).into());
            gl.draw_arrays(Mode::Triangles, 0, 900);
        },
        &|gl| gl.draw_elements(Mode::Triangles, 900, DataType::UnsignedShort, &indices),
        &|gl| {
            from(gl, Data::offset(0));
            gl.draw_arrays(Mode::Triangles, 0, 900);
        },
        &|gl| gl.draw(Mode::Triangles, |block| (0..900).for_each(|element| block.array_element(element))),
    ];
    let mut first = None;
    for route in routes {
        gl.depth_func(Compare::Less);
        gl.clear(BufferMask::COLOR | BufferMask::DEPTH);
        route(&mut gl);
        let (picture, depths) = (gl.picture().unwrap(), gl.depths(64, 64));
        assert!(*first.get_or_insert((picture.clone(), depths.clone())) == (picture.clone(), depths));
        gl.depth_func(Compare::Equal);
        for other in routes {
            gl.clear(BufferMask::COLOR);
            other(&mut gl);
            let coverage = |picture: &Picture| Vec::from_iter(picture.pixels().iter().map(|pixel| pixel[3]));
            assert!(coverage(&gl.picture().unwrap()) == coverage(&picture) && coverage(&picture).contains(&255));
        }
    }
    assert_eq!(gl.get_error(), None);
}

#[test]
fn arrays_of_every_type_and_stride_convert() {
    fn check<T: bytemuck::Pod + Default>(data_type: DataType, full: T) {
        let mut gl = with_points();
        let zero = T::default();
        gl.color_pointer(3, data_type, 5 * size_of::<T>() as u32, &[full, zero, zero, full, full, zero, full, zero]);
        gl.enable_client_state(ClientArray::Color);
        gl.draw_arrays(Mode::Points, 0, 2);
        assert_color(gl.pixel(0, 0), RED);
        assert_color(gl.pixel(1, 0), GREEN);
    }
    check(DataType::Byte, i8::MAX);
    check(DataType::UnsignedByte, u8::MAX);
    check(DataType::Short, i16::MAX);
    check(DataType::UnsignedShort, u16::MAX);
    check(DataType::Int, i32::MAX);
    check(DataType::UnsignedInt, u32::MAX);
    check(DataType::Float, 1.0_f32);
    check(DataType::Double, 1.0_f64);
}

#[test]
fn each_draw_command_picks_its_elements_and_missing_attributes_are_the_current_ones() {
    type Case = (fn(&mut Context), &'static str);
    let cases: [Case; 5] = [
        (|gl| gl.draw_arrays(Mode::Points, 1, 2), ".RR."),
        (|gl| gl.draw_elements(Mode::Points, 2, DataType::UnsignedByte, &[3_u8, 0]), "R..R"),
        (|gl| gl.draw_range_elements(Mode::Points, 2, 3, 3, DataType::UnsignedInt, &[2_u32, 3, 2]), "..RR"),
        (|gl| gl.multi_draw_arrays(Mode::Points, &[(0, 1), (2, 2), (1, 0)]), "R.RR"),
        (
            |gl| {
                gl.multi_draw_elements(
                    Mode::Points,
                    DataType::UnsignedShort,
                    &[(1, (&[1_u16]).into()), (1, (&[3_u16]).into())],
                )
            },
            ".R.R",
        ),
    ];
    for (draw, expected) in cases {
        let mut gl = with_points();
        gl.color(RED);
        gl.lock_arrays(0, 4);
        draw(&mut gl);
        gl.unlock_arrays();
        assert_eq!(gl.art(), expected);
    }
}

#[test]
fn an_enabled_array_has_no_effect_on_vertex() {
    let mut gl = with_points();
    gl.color_pointer(4, DataType::Float, 0, &[RED; 4]);
    gl.enable_client_state(ClientArray::Color);
    gl.dot(2);
    assert_eq!(gl.art(), "..W.");
}

#[test]
fn interleaved_arrays_follow_table_2_5() {
    let mut gl = with_points();
    gl.enable_client_state(ClientArray::Normal);
    gl.bind_buffer(BufferTarget::Array, 1);
    gl.interleaved_arrays(InterleavedFormat::T2fC4ubV3f, 0, Data::offset(100));
    let offsets = [ClientArray::TextureCoord, ClientArray::Color, ClientArray::Vertex]
        .map(|array| gl.get_array_offset(array).unwrap());
    assert_eq!(offsets, [100, 108, 112]);
    let state = [StateVariable::VertexArrayStride, StateVariable::ColorArrayType, StateVariable::NormalArray];
    assert_eq!(state.map(|variable| gl.integer(variable)), [24, 0x1401, 0]);
}

#[test]
fn reading_past_an_array_is_an_error_and_draws_nothing() {
    let draws: [fn(&mut Context); 5] = [
        |gl| gl.draw_arrays(Mode::Points, 0, 5),
        |gl| gl.draw_elements(Mode::Points, 2, DataType::UnsignedInt, &[0, u32::MAX]),
        |gl| gl.draw_elements(Mode::Points, 3, DataType::UnsignedByte, &[0_u8, 1]),
        |gl| gl.draw_elements(Mode::Points, 1, DataType::UnsignedByte, Data::offset(0)),
        |gl| gl.draw(Mode::Points, |block| block.array_element(4)),
    ];
    for in_buffer in [false, true] {
        let mut gl = with_points();
        gl.set_pedantic(in_buffer);
        if in_buffer {
            upload(&mut gl, BufferTarget::Array, 1, &POINTS);
            gl.vertex_pointer(2, DataType::Float, 0, Data::offset(0));
        }
        for draw in draws {
            draw(&mut gl);
            assert_eq!((gl.get_error(), gl.art().as_str()), (Some(GlError::InvalidOperation), "...."));
        }
    }
}

#[test]
fn a_change_to_a_buffer_affects_only_later_draws_even_once_it_is_kept_on_the_device() {
    let mut gl = canvas(4, 1);
    upload(&mut gl, BufferTarget::Array, 1, &[POINTS[0]; 600]);
    upload(&mut gl, BufferTarget::ElementArray, 2, &[0_u16; 600]);
    gl.vertex_pointer(2, DataType::Float, 0, Data::offset(0));
    gl.enable_client_state(ClientArray::Vertex);
    let draw = |gl: &mut Context, color| {
        (0..3).for_each(|_| {
            gl.color(color);
            gl.draw_elements(Mode::Points, 600, DataType::UnsignedShort, Data::offset(0));
        })
    };
    draw(&mut gl, RED);
    gl.buffer_sub_data(BufferTarget::Array, 0, 8, &POINTS[1]);
    draw(&mut gl, GREEN);
    gl.map_buffer(BufferTarget::Array, BufferAccess::WriteOnly, |bytes| {
        bytes[..4].copy_from_slice(&3.5_f32.to_ne_bytes())
    })
    .unwrap();
    draw(&mut gl, BLUE);
    assert_eq!(gl.art(), "RG.B");

    let mut first = [0.0_f32; 2];
    gl.get_buffer_sub_data(BufferTarget::Array, 0, 8, &mut first);
    assert_eq!(first, POINTS[3]);
    gl.buffer_sub_data(BufferTarget::Array, 4799, 2, &[0_u8; 2]);
    assert_eq!(gl.get_error(), Some(GlError::InvalidValue));
    gl.delete_buffers(&[1]);
    assert_eq!((gl.integer(StateVariable::VertexArrayBufferBinding), gl.is_buffer(1)), (0, Ok(false)));
}

#[test]
fn a_buffer_of_more_points_than_one_upload_holds_stays_whole_on_the_device() {
    let (mut gl, mut points) = (canvas(4, 2), vec![[-9.0_f32, -9.0]; 1_100_000]);
    (points[5_000], points[1_099_999]) = ([0.0, 1.0], [4.0, 1.0]);
    upload(&mut gl, BufferTarget::Array, 1, &points);
    gl.vertex_pointer(2, DataType::Float, 0, Data::offset(0));
    gl.enable_client_state(ClientArray::Vertex);
    gl.point_size(2.0);
    gl.draw_arrays(Mode::Points, 0, points.len() as u32);
    gl.clear(BufferMask::COLOR);
    gl.flush();
    let streamed = gl.statistics().streamed_vertices;
    gl.draw_arrays(Mode::Points, 0, points.len() as u32);
    assert_eq!(gl.art(), "W..W W..W");
    assert!(gl.statistics().streamed_vertices < streamed + 100);
}
