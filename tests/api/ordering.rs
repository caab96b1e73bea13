//! Primitives that change places to share a draw.

use glbegin::*;

use crate::batching::{draws, set};
use crate::canvas::*;

/// A plain box and a blended one, with a line across them.
fn widget(gl: &mut Context, x: i32, y: i32, index: i32) {
    gl.color([(index * 37) as u8, (index * 11) as u8, 200, 128]);
    gl.rect(x, y, x + 6, y + 6);
    gl.enable(Capability::Blend);
    gl.color([200, (index * 53) as u8, 0, 128]);
    gl.rect(x + 1, y + 1, x + 5, y + 7);
    gl.disable(Capability::Blend);
    gl.shape(Mode::Lines, &[[x as f32, y as f32 + 2.5], [x as f32 + 7.0, y as f32 + 3.5]]);
}

#[test]
fn widgets_that_lie_apart_share_their_draws_whatever_their_scissor_boxes() {
    let scene = |gl: &mut Context| {
        gl.blend_func(BlendFactor::SrcAlpha, BlendFactor::OneMinusSrcAlpha);
        gl.enable(Capability::ScissorTest);
        for (index, (x, y)) in (0..64).map(|index| (index, (index % 8 * 12 + 1, index / 8 * 12 + 1))) {
            gl.scissor(x - 1, y - 1, 10, 10);
            widget(gl, x, y, index);
        }
    };
    assert!(draws(scene) <= 10);
}

#[test]
fn what_overlaps_keeps_its_order_and_what_a_scissor_box_cuts_stays_cut() {
    for (width, is_smooth) in [(1.0, false), (5.0, false), (3.0, true)] {
        let draws = draws(|gl| {
            gl.blend_func(BlendFactor::SrcAlpha, BlendFactor::OneMinusSrcAlpha);
            set(gl, Capability::LineSmooth, is_smooth);
            set(gl, Capability::PointSmooth, is_smooth);
            gl.line_width(width);
            for (index, (x, y)) in (0..400).map(|index| (index, (index * 37 % 103 - 4, index * 61 % 107 - 4))) {
                set(gl, Capability::ScissorTest, index % 3 > 0);
                gl.scissor(x + index % 2, y, 3 + index as u32 % 7, 8);
                widget(gl, x, y, index);
                gl.point_size(width + (index % 4) as f32);
                gl.shape(Mode::Points, &[[x as f32 + 0.3, y as f32 + 0.6]]);
            }
        });
        // Kept in order, a widget takes more than three draws.
        assert!(draws < 3 * 400, "{draws}");
    }
}

#[test]
fn the_nodes_of_a_scene_graph_keep_their_picture_as_they_push_modes_and_call_lists() {
    let draws = draws(|gl| {
        gl.matrix_mode(MatrixMode::Projection);
        gl.load_identity();
        gl.frustum(-1.0, 1.0, -1.0, 1.0, 1.0, 50.0);
        gl.matrix_mode(MatrixMode::Modelview);
        gl.enable_all(&[Capability::Lighting, Capability::Light0, Capability::DepthTest]);
        for (name, steps) in (1..=30).map(|name| (name, 20 * name)) {
            let at = |step: u32| [step as f32 / steps as f32, (step % 2) as f32, step as f32 * 2.0 / steps as f32];
            gl.list(name, |gl| gl.shape(Mode::TriangleStrip, &Vec::from_iter((0..steps).map(at))));
        }
        // Some are out of view, and some reach behind the eye.
        for node in 0..300_u32 {
            gl.push_attrib(AttribMask::ENABLE | AttribMask::LIGHTING | AttribMask::COLOR_BUFFER);
            gl.push_matrix();
            gl.translate((node * 7 % 23) as f32 - 11.0, (node * 5 % 19) as f32 - 9.0, 1.0 - (node % 17) as f32);
            gl.rotate(node as f32 * 31.0, 1.0, 2.0, 3.0);
            gl.material(Face::Front, MaterialParam::Ambient([node as f32 / 60.0, 2.0, 1.0, 0.5]));
            if node % 5 == 0 {
                gl.enable(Capability::Blend);
                gl.blend_func(BlendFactor::One, BlendFactor::One);
            }
            set(gl, Capability::CullFace, node % 7 == 0);
            gl.call_list(node % 30 + 1);
            gl.pop_matrix();
            gl.pop_attrib();
        }
    });
    // Kept in order, the nodes that are in view take 132 draws, or 160 where more of them stay on the device.
    assert!(draws < if has_software_tuning() { 120 } else { 156 }, "{draws}");
}
