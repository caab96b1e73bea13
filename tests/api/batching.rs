use glbegin::*;

use crate::canvas::*;

/// Draws with merging on and off, checks that the pictures are the same, and returns the statistics of both runs.
pub fn merged_and_separate(scene: impl Fn(&mut Context)) -> [Statistics; 2] {
    let [merged, separate] = [true, false].map(|merging| {
        let mut gl = canvas(100, 100);
        gl.set_merging(merging);
        scene(&mut gl);
        assert_eq!(gl.get_error(), None);
        (gl.picture().unwrap(), gl.statistics())
    });
    assert!(merged.0 == separate.0 && merged.0.pixels().iter().any(|pixel| *pixel != [0; 4]));
    assert!(separate.1.draws > merged.1.draws);
    [merged.1, separate.1]
}

/// Like [`merged_and_separate`], and returns the draws of the merged run.
pub fn draws(scene: impl Fn(&mut Context)) -> u64 {
    merged_and_separate(scene)[0].draws
}

pub fn set(gl: &mut Context, capability: Capability, on: bool) {
    if on { gl.enable(capability) } else { gl.disable(capability) }
}

fn each_object(gl: &mut Context, count: u32, draw: impl Fn(&mut Context, u32)) {
    for index in 0..count {
        gl.push_matrix();
        gl.translate((index % 100) as f32, (index * 7 % 101) as f32, 0.0);
        gl.rotate(index as f32, 0.0, 0.0, 1.0);
        gl.color([index as u8, (index / 40) as u8, 200]);
        draw(gl, index);
        gl.pop_matrix();
    }
}

#[test]
fn ten_thousand_quads_each_with_its_own_matrix_and_colour_are_one_draw() {
    assert_eq!(
        draws(|gl| each_object(gl, 10_000, |gl, _| gl
            .shape(Mode::Quads, &[[0.0, 0.0], [2.0, 0.0], [2.0, 2.0], [0.0, 2.0]]))),
        1
    );
}

#[test]
fn materials_end_no_draw() {
    let scene = |gl: &mut Context| {
        gl.enable_all(&[Capability::Lighting, Capability::Light0]);
        each_object(gl, 500, |gl, index| {
            gl.material(Face::Front, MaterialParam::Diffuse([index as f32 / 500.0, 0.5, 0.1, 1.0]));
            gl.rect(0, 0, 3, 3);
        });
    };
    assert_eq!(draws(scene), 1);
}

#[test]
fn lines_merge_with_polygons() {
    let widget = |gl: &mut Context, _| {
        gl.rect(0, 0, 5, 5);
        gl.shape(Mode::LineLoop, &[[0.0, 0.0], [6.0, 0.0], [6.0, 6.0]]);
    };
    assert_eq!(draws(|gl| each_object(gl, 200, widget)), 1);
}

#[test]
fn textures_of_one_shape_merge_once_they_share_an_array() {
    let scene = |gl: &mut Context| {
        for name in 1..=16 {
            gl.bind_texture(TextureTarget::Texture2D, name);
            gl.texture(0, 3, &[[name as f32 / 16.0, 1.0, 0.5, 1.0]; 3 * 7]);
        }
        each_object(gl, 1000, |gl, index| {
            gl.bind_texture(TextureTarget::Texture2D, index % 16 + 1);
            gl.rect(0, 0, 3, 3);
        });
    };
    assert!(draws(scene) <= 4);
}

#[test]
fn repeated_calls_of_a_large_list_are_instances_of_one_draw() {
    let scene = |gl: &mut Context| {
        gl.list(1, |gl| {
            gl.shape(
                Mode::TriangleStrip,
                &Vec::from_iter((0..400).map(|step| [step as f32 / 80.0, (step % 2 * 3) as f32])),
            )
        });
        each_object(gl, 100, |gl, _| gl.call_list(1));
        assert_eq!(gl.statistics().streamed_vertices, 0);
    };
    assert_eq!(draws(scene), 1);
}

#[test]
fn setting_a_value_that_holds_already_ends_no_draw() {
    let object = |gl: &mut Context, _| {
        gl.enable(Capability::Blend);
        gl.blend_func(BlendFactor::One, BlendFactor::One);
        gl.push_attrib(AttribMask::all());
        gl.fog(FogParam::Density(0.5));
        gl.bitmap(8, 1, 0.0, 0.0, 0.0, 0.0, &[0xff_u8]);
        gl.pop_attrib();
    };
    assert_eq!(draws(|gl| each_object(gl, 50, object)), 1);
}

#[test]
fn a_draw_after_pop_matrix_uses_the_restored_matrix() {
    let mut gl = canvas(3, 1);
    gl.push_matrix();
    gl.translate(2.0, 0.0, 0.0);
    gl.dot(0);
    gl.pop_matrix();
    gl.color(RED);
    gl.dot(0);
    assert_eq!(gl.art(), "R.W");
}

#[test]
fn more_objects_than_a_batch_has_rows_for_all_land_in_their_places() {
    let mut gl = canvas(300, 300);
    for index in 0..300 * 300 {
        gl.load_identity();
        gl.translate((index % 300) as f32, (index / 300) as f32, 0.0);
        gl.shape(Mode::Points, &[[0.5, 0.5]]);
    }
    assert!(!gl.art().contains('.'));
}

#[test]
fn a_small_list_becomes_instances_once_it_repeats() {
    let scene = |gl: &mut Context| {
        gl.list(1, |gl| {
            gl.shape(Mode::TriangleFan, &Vec::from_iter((0..20).map(|n| [n as f32 * 0.2, (n * n) as f32 * 0.01])))
        });
        each_object(gl, 2000, |gl, _| gl.call_list(1));
        gl.flush();
        assert!(gl.statistics().streamed_vertices < 2000);
    };
    assert_eq!(draws(scene), 2);
}

#[test]
fn a_line_of_characters_is_one_rectangle_and_overlapping_ones_blend_twice() {
    let mut gl = canvas(12, 3);
    gl.pixel_store(PixelStoreParam::UnpackAlignment(1));
    gl.raster_pos([-0.0, 1.0]);
    for y_origin in [0.0, 1.0, 0.0] {
        gl.bitmap(3, 2, 1.0, y_origin, 5.0, 0.0, &[0b1011_1111u8, 0b0100_0000]);
    }
    assert_eq!(gl.art(), "W.........W. .W...W...W.W ....W.W.....");
    assert_eq!(gl.statistics().streamed_vertices, 4);

    gl.enable(Capability::Blend);
    gl.blend_func(BlendFactor::OneMinusDstColor, BlendFactor::Zero);
    gl.raster_pos([2.0, 0.0]);
    (0..2).for_each(|_| gl.bitmap(2, 1, 0.0, 0.0, 1.0, 0.0, &[0xffu8]));
    assert_eq!(gl.art(), "W.........W. .W...W...W.W ..W...W.....");
}

/// A fan that closes on itself in space, so that half of its triangles face away however it is turned.
fn cone(gl: &mut Context) {
    gl.draw(Mode::TriangleFan, |block| {
        block.vertex([0.0, 4.0, 0.0]);
        for step in 0..=20u8 {
            let (sin, cos) = (f32::from(step) * std::f32::consts::TAU / 20.0).sin_cos();
            block.normal([sin, 0.0, cos]);
            block.vertex([3.0 * sin, -2.0, 0.9 * cos]);
        }
    });
}

/// Early culling shows as vertices that are never streamed. A GPU culls for itself.
#[track_caller]
fn assert_culled_on_software_alone(merged: Statistics, separate: Statistics) {
    let culled = separate.streamed_vertices - merged.streamed_vertices;
    assert_eq!(10 * culled > separate.streamed_vertices, has_software_tuning(), "{culled} of {separate:?}");
}

#[test]
fn culling_early_changes_no_pixel() {
    let sides = [Face::Front, Face::Back].into_iter().flat_map(|face| [(face, Winding::Cw), (face, Winding::Ccw)]);
    for ((face, winding), model) in sides.zip([ShadeModel::Flat, ShadeModel::Smooth].into_iter().cycle()) {
        let [merged, separate] = merged_and_separate(|gl| {
            gl.enable_all(&[Capability::CullFace, Capability::Lighting, Capability::Light0, Capability::ColorMaterial]);
            gl.light_model(LightModelParam::TwoSide(true));
            gl.cull_face(face);
            gl.front_face(winding);
            gl.shade_model(model);
            each_object(gl, 300, |gl, _| cone(gl));
        });
        assert_culled_on_software_alone(merged, separate);
    }
}

#[test]
fn instances_are_lit_and_fogged_the_same() {
    let scene = |gl: &mut Context| {
        gl.enable_all(&[Capability::Fog, Capability::Lighting, Capability::Light0, Capability::ColorMaterial]);
        gl.light(Light::Light0, LightParam::Position([50.0, 50.0, 30.0, 1.0]));
        gl.list(1, |gl| {
            gl.normal([0.0, 1.0, 0.0]);
            cone(gl);
        });
        each_object(gl, 400, |gl, _| gl.call_list(1));
        gl.flush();
        assert!(gl.statistics().streamed_vertices < 2000);
    };
    assert_eq!(draws(scene), 2);
}

#[test]
fn a_pass_that_writes_no_colour_ignores_its_textures_unless_alpha_is_tested() {
    let mut gl = canvas(2, 1);
    gl.enable(Capability::StencilTest);
    gl.stencil_op(StencilOp::Keep, StencilOp::Keep, StencilOp::Incr);
    gl.color_mask(false, false, false, false);
    gl.dot(0);
    gl.texture(0, 1, &[[0.0; 4]]);
    gl.dot(1);
    assert_eq!(gl.statistics().draws, 1);
    gl.enable(Capability::AlphaTest);
    gl.alpha_func(Compare::Greater, 0.5);
    gl.dot(1);
    assert_eq!(gl.stencils(2), [1, 1]);
}

#[test]
fn bitmaps_of_any_width_join_at_any_column() {
    let mut gl = canvas(200, 1);
    gl.raster_pos([0.0, 0.0]);
    let bits = [0b1011_0010u8, 0xf1, 0x0d, 0x99, 0x5a, 0xc3, 0x7e, 0x81, 0xff];
    let mut expected = String::new();
    for width in [3, 31, 70, 1, 32, 33, 30] {
        gl.bitmap(width, 1, 0.0, 0.0, width as f32, 0.0, &bits);
        expected.extend((0..width as usize).map(|x| if bits[x / 8] << (x % 8) >= 0x80 { 'W' } else { '.' }));
    }
    assert_eq!(gl.art(), expected);
}

#[test]
fn culling_changes_no_pixel_whether_or_not_many_blocks_in_a_row_face_the_viewer() {
    let scene = |gl: &mut Context| {
        gl.enable(Capability::CullFace);
        for index in 0..100 {
            let [left, right] = if index % 37 < 25 { [index, index + 1] } else { [index + 1, index] };
            gl.rect(left, 0, right, 1);
        }
        let shown = Vec::from_iter((0..100).map(|x| gl.pixel(x, 0) == [255; 4]));
        assert_eq!(shown, Vec::from_iter((0..100).map(|index| index % 37 < 25)));
    };
    let [merged, separate] = merged_and_separate(scene);
    assert_eq!(merged.draws, 1);
    assert_culled_on_software_alone(merged, separate);
}

#[test]
fn the_second_unit_changes_its_texture_within_a_draw() {
    let scene = |gl: &mut Context| {
        for name in 1..=8 {
            gl.active_texture(TextureUnit::ALL[name as usize % 2]);
            gl.bind_texture(TextureTarget::Texture2D, name);
            gl.texture(0, 2, &[[0.5 + name as f32 / 16.0, 1.0 - name as f32 / 16.0, 1.0, 1.0]; 4]);
        }
        each_object(gl, 500, |gl, index| {
            for (unit, name) in [(0, index % 3 + 1), (1, index % 5 + 4)] {
                gl.active_texture(TextureUnit::ALL[unit]);
                gl.bind_texture(TextureTarget::Texture2D, name);
            }
            gl.rect(0, 0, 30, 30);
        });
    };
    assert!(draws(scene) <= 20);
}

#[test]
fn a_list_that_takes_the_place_of_a_deleted_one_leaves_pending_calls_of_that_alone() {
    let mut gl = canvas(8, 1);
    for x in 0..8 {
        let corners = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]].map(|[left, y]| [left + x as f32, y]);
        gl.list(1, |gl| gl.shape(Mode::Quads, &corners.repeat(300)));
        gl.color([RED, GREEN][x % 2]);
        gl.call_list(1);
        if x % 3 == 0 {
            gl.raster_pos([0.0, 0.0]);
            gl.copy_pixels(0, 0, 1, 1, CopyType::Color);
        }
    }
    assert_eq!((gl.art().as_str(), gl.statistics().streamed_vertices), ("RGRGRGRG", 0));
}

#[test]
fn pixels_are_copied_the_same_whether_or_not_they_leave_the_device() {
    let [merged, separate] = merged_and_separate(|gl| {
        each_object(gl, 300, |gl, _| gl.rect(0, 0, 9, 9));
        for step in 0..40 {
            set(gl, Capability::ScissorTest, step % 3 == 0);
            set(gl, Capability::Blend, step % 5 == 0);
            gl.blend_func(BlendFactor::One, BlendFactor::One);
            gl.color_mask(true, step % 7 > 0, true, true);
            gl.scissor(10, 20, 60, 50);
            gl.window_pos([step as f32 * 2.75 - 10.0, (step * 13 % 100) as f32 - 9.5]);
            gl.copy_pixels(step * 3 - 12, step * 17 % 100 - 5, 20, 15, CopyType::Color);
        }
    });
    // A copy on the device streams no rectangle.
    assert!(merged.streamed_vertices + 4 * 10 < separate.streamed_vertices);
}

#[test]
fn a_large_texture_changes_between_draws_without_ending_their_batch() {
    let mut gl = canvas(8, 1);
    gl.texture(0, 256, &vec![BLUE; 256 * 256]);
    gl.tex_coord([0.5, 0.5]);
    let change = |gl: &mut Context, color: [f32; 4]| {
        gl.tex_sub_image_2d(
            ImageTarget::Texture2D,
            0,
            127,
            127,
            3,
            2,
            PixelFormat::Rgba,
            PixelType::Float,
            &[color; 6],
        );
    };
    gl.dot(0);
    let before = gl.statistics().batches;
    for x in 1..7 {
        change(&mut gl, [RED, GREEN][x as usize % 2]);
        gl.dot(x);
    }
    // No draw of this batch follows this one.
    change(&mut gl, WHITE);
    gl.dot(-1);
    gl.shape::<2>(Mode::Points, &[]);
    assert_eq!(gl.statistics().batches, before);
    gl.flush();
    gl.dot(7);
    assert_eq!(gl.art(), "BGRGRGRW");
}

/// With merging off each point is a quad. With it on, some devices draw so many themselves.
#[test]
fn many_square_points_cover_what_each_would_alone() {
    let cloud = |gl: &mut Context, shift: f32| {
        gl.draw(Mode::Points, |block| {
            for index in 0..300 {
                block.color([index as u8, (index / 2) as u8, 255]);
                block.vertex([
                    (index % 23) as f32 * 5.0 - 5.0 + shift,
                    (index / 23) as f32 * 8.25,
                    (index % 7) as f32 * 0.4 - 1.2,
                ]);
            }
        })
    };
    for viewport in [[0, 0, 100, 100], [20, 30, 50, 50], [-50, -50, 200, 200]] {
        draws(|gl| {
            gl.viewport(viewport[0], viewport[1], viewport[2] as u32, viewport[3] as u32);
            gl.enable(Capability::DepthTest);
            gl.list(1, |gl| cloud(gl, 0.5));
            for size in [2.0, 2.5, 6.0, 11.0] {
                gl.point_size(size);
                gl.call_list(1);
                cloud(gl, 0.0);
                (0..9).for_each(|x| gl.dot(x));
                gl.translate(1.25, 2.5, 0.01);
            }
        });
    }
    // The device's own points have one size to a draw, where quads bring theirs.
    let draws = draws(|gl| {
        for size in [2.0, 2.0, 3.0] {
            gl.point_size(size);
            cloud(gl, size);
        }
    });
    assert_eq!(draws, if has_software_tuning() && adapter().driver == "llvmpipe" { 2 } else { 1 });
}
