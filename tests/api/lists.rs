use glbegin::*;

use crate::canvas::*;

#[test]
fn compile_only_records_and_compile_and_execute_also_runs() {
    let mut gl = canvas(2, 1);
    gl.list(1, |gl| gl.dot(0));
    assert_eq!(gl.art(), "..");
    gl.new_list(2, ListMode::CompileAndExecute);
    gl.call_list(1);
    gl.translate(1.0, 0.0, 0.0);
    gl.end_list();
    assert_eq!(gl.art(), "W.");
    gl.color(RED);
    gl.call_list(2);
    assert_eq!(gl.art(), "WR");
}

#[test]
fn state_commands_are_recorded_and_only_the_fixed_set_runs_at_once() {
    let mut gl = canvas(1, 1);
    gl.list(1, |gl| {
        gl.scissor(1, 2, 3, 4);
        gl.pixel_store(PixelStoreParam::UnpackRowLength(9));
    });
    assert_eq!((gl.integer(StateVariable::ScissorBox), gl.integer(StateVariable::UnpackRowLength)), (0, 9));
    gl.call_list(1);
    assert_eq!(gl.floats(StateVariable::ScissorBox), [1.0, 2.0, 3.0, 4.0]);
}

#[test]
fn errors_come_when_the_list_runs() {
    let mut gl = canvas(1, 1);
    gl.list(1, |gl| gl.point_size(-1.0));
    assert_eq!(gl.get_error(), None);
    gl.call_list(1);
    assert_eq!(gl.get_error(), Some(GlError::InvalidValue));
}

#[test]
fn calls_nest_64_deep_and_endless_recursion_ends() {
    let mut gl = canvas(1, 1);
    gl.list(1, |gl| {
        gl.translate(1.0, 0.0, 0.0);
        gl.call_list(1);
    });
    gl.call_list(1);
    assert_eq!((gl.floats(StateVariable::ModelviewMatrix)[12], gl.get_error()), (64.0, None));
    gl.list(2, |gl| gl.call_lists(&[2_u8, 2]));
    gl.call_list(2);
    assert_eq!(gl.get_error(), Some(GlError::OutOfMemory));
}

#[test]
fn call_lists_adds_the_base_and_names_come_and_go() {
    let mut gl = canvas(3, 1);
    let base = gl.gen_lists(3).unwrap();
    (0..3).for_each(|x| gl.list(base + x, |gl| gl.dot(x as i32)));
    gl.delete_lists(base + 1, 1);
    gl.list_base(base);
    gl.call_lists(&[2_u16, 1, 0, 700]);
    assert_eq!(gl.art(), "W.W");
    assert_eq!([0, 1, 2].map(|offset| gl.is_list(base + offset).unwrap()), [true, false, true]);
}

#[test]
fn lists_may_open_fill_and_close_a_block() {
    let mut gl = canvas(3, 1);
    gl.list(1, |gl| gl.begin(Mode::Points));
    gl.list(2, |gl| gl.vertex([1.5, 0.5]));
    gl.list(3, |gl| {
        gl.vertex([2.5, 0.5]);
        gl.end();
    });
    gl.call_lists(&[1_u8, 2, 3]);
    assert_eq!(gl.art(), ".WW");
}

#[test]
fn a_list_inherits_what_it_has_not_set_and_leaves_what_it_has() {
    for padding in [0, 300] {
        let mut gl = canvas(4, 1);
        gl.list(1, |gl| {
            gl.shape(Mode::Points, &vec![[0.5, 0.5]; 1 + padding]);
            gl.draw(Mode::Points, |block| {
                (block.vertex([1.5, 0.5]), block.color(BLUE), block.vertex([2.5, 0.5]), block.color(GREEN))
            });
        });
        gl.color(RED);
        gl.call_list(1);
        gl.dot(3);
        assert_eq!(gl.art(), "RRBG");
    }
}

#[test]
fn arrays_and_images_are_copied_when_compiled() {
    let mut gl = canvas(4, 1);
    gl.vertex_pointer(2, DataType::Float, 0, &[0.5_f32, 0.5, 1.5, 0.5]);
    gl.enable_client_state(ClientArray::Vertex);
    gl.pixel_store(PixelStoreParam::UnpackSkipPixels(1));
    gl.list(1, |gl| {
        gl.draw_elements(Mode::Points, 1, DataType::UnsignedByte, &[0_u8]);
        gl.draw(Mode::Points, |block| block.array_element(1));
        gl.window_pos([3, 0]);
        gl.draw_pixels(1, 1, PixelFormat::Rgba, PixelType::Float, &[RED, GREEN]);
    });
    gl.vertex_pointer(2, DataType::Float, 0, &[2.5_f32, 0.5, 2.5, 0.5]);
    gl.pixel_store(PixelStoreParam::UnpackSkipPixels(0));
    gl.call_list(1);
    assert_eq!(gl.art(), "WW.G");
}

#[test]
fn sharing_contexts_see_each_others_lists_and_textures() {
    let mut first = canvas(1, 1);
    first.bind_texture(TextureTarget::Texture2D, 5);
    first.texture(0, 1, &[GREEN]);
    first.list(1, |gl| {
        gl.bind_texture(TextureTarget::Texture2D, 5);
        gl.enable(Capability::Texture2D);
        gl.dot(0);
    });
    let mut second = set_up(Context::builder(1, 1).share_with(&first).build().unwrap());
    drop(first);
    second.call_list(1);
    assert_eq!((second.art().as_str(), canvas(1, 1).is_list(1)), ("G", Ok(false)));
}

#[test]
fn strips_that_share_vertices_draw_the_same_from_a_list_which_keeps_each_once() {
    let strips = |gl: &mut Context| {
        for row in 0..8_u8 {
            gl.begin(Mode::QuadStrip);
            for [x, y] in (0..18).map(|step| [step / 2, row + step % 2]) {
                gl.color([30 * x, 30 * y, 200]);
                gl.vertex([4.0 * f32::from(x), 4.0 * f32::from(y)]);
            }
            gl.end();
        }
    };
    for (model, mode) in [(ShadeModel::Flat, PolygonMode::Fill), (ShadeModel::Smooth, PolygonMode::Line)] {
        let [mut listed, mut direct] = [canvas(33, 33), canvas(33, 33)];
        for gl in [&mut listed, &mut direct] {
            gl.shade_model(model);
            gl.polygon_mode(Face::FrontAndBack, mode);
        }
        listed.list(1, strips);
        listed.call_list(1);
        strips(&mut direct);
        assert!(listed.picture().unwrap() == direct.picture().unwrap());
        assert_eq!([listed, direct].map(|gl| gl.statistics().streamed_vertices), [9 * 9, 8 * 18]);
    }
}
