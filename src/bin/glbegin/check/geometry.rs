//! From vertices to the pixels that they cover (chapter 2, and sections 3.3 to 3.5).

use glbegin::*;

use super::Scene;
use super::canvas::*;

pub const SCENES: &[Scene] = &[
    ("a matrix for each object", matrices),
    ("smooth and flat shading", shading),
    ("culling", culling),
    ("lighting", lighting),
    ("two-sided lighting", two_sides),
    ("clip planes", clip_planes),
    ("depth clamping", depth_clamp),
    ("points", points),
    ("point sprites", sprites),
    ("lines", lines),
    ("a stippled line", line_stipple),
    ("a smooth line", smooth_line),
    ("an outlined polygon", outline),
    ("equal depths by every route", invariance),
    ("polygon offset", polygon_offset),
    ("lists that stay on the device", resident),
    ("arrays in buffer objects", buffers),
];

fn matrices(gl: &mut Canvas) -> Verdict {
    for color in [RED, GREEN, BLUE] {
        gl.color(color);
        gl.rect(0, 0, 1, 1);
        gl.translate(3.0, 0.0, 0.0);
    }
    gl.looks("........ R..G..B.")
}

fn shading(gl: &mut Canvas) -> Verdict {
    let ramp = |gl: &mut Canvas| {
        gl.begin(Mode::QuadStrip);
        for (corner, color) in [([0, 0], RED), ([0, 8], RED), ([8, 0], BLUE), ([8, 8], BLUE)] {
            gl.color(color);
            gl.vertex(corner);
        }
        gl.end();
    };
    ramp(gl);
    gl.shows(1, 4, [6.5 / 8.0, 0.0, 1.5 / 8.0, 1.0])?;
    gl.shade_model(ShadeModel::Flat);
    ramp(gl);
    gl.looks("BBBBBBBB")
}

fn culling(gl: &mut Canvas) -> Verdict {
    gl.enable(Capability::CullFace);
    gl.rect(0, 0, 2, 1);
    gl.rect(4, 0, 2, 1);
    gl.front_face(Winding::Cw);
    gl.rect(6, 0, 4, 1);
    gl.looks("WW..WW..")
}

fn lighting(gl: &mut Canvas) -> Verdict {
    gl.enable_all(&[Capability::Lighting, Capability::Light0]);
    gl.normal([0.6, 0.0, 0.8]);
    for (x, level) in [(0, 1.0), (4, 0.5)] {
        gl.material(Face::Front, MaterialParam::Diffuse(grey(level)));
        gl.rect(x, 0, x + 4, 8);
    }
    // The scene's ambient light times the material's, and the diffuse colour times the cosine.
    gl.shows(1, 1, grey(0.2 * 0.2 + 0.8))?;
    gl.shows(5, 1, grey(0.2 * 0.2 + 0.5 * 0.8))
}

fn two_sides(gl: &mut Canvas) -> Verdict {
    gl.enable(Capability::Lighting);
    gl.light_model(LightModelParam::Ambient(BLACK));
    gl.light_model(LightModelParam::TwoSide(true));
    gl.material(Face::Front, MaterialParam::Emission(RED));
    gl.material(Face::Back, MaterialParam::Emission(GREEN));
    gl.rect(0, 0, 4, 1);
    gl.rect(8, 0, 4, 1);
    gl.looks("RRRRGGGG")
}

fn clip_planes(gl: &mut Canvas) -> Verdict {
    gl.clip_plane(ClipPlane::Plane0, [1.0, 0.0, 0.0, -2.0]);
    gl.clip_plane(ClipPlane::Plane5, [-1.0, 0.0, 0.0, 5.0]);
    gl.enable_all(&[Capability::ClipPlane0, Capability::ClipPlane5]);
    gl.cover(WHITE, 0.0);
    gl.looks("..WWW...")
}

fn depth_clamp(gl: &mut Canvas) -> Verdict {
    gl.enable_all(&[Capability::DepthTest, Capability::DepthClamp]);
    gl.depth_range(0.25, 1.0);
    gl.cover(GREEN, 3.0);
    gl.looks("GGGGGGGG")?;
    gl.has_depth(0.25, 1e-6)
}

fn points(gl: &mut Canvas) -> Verdict {
    gl.shape(Mode::Points, &[[0.5, 0.5]]);
    gl.point_size(3.0);
    gl.shape(Mode::Points, &[[4.5, 1.5]]);
    gl.looks("........ ...WWW.. ...WWW.. W..WWW..")
}

fn sprites(gl: &mut Canvas) -> Verdict {
    gl.texture(0, InternalFormat::Rgba8, Filter::Nearest, &[RED, GREEN]);
    gl.tex_env(TexEnvParam::CoordReplace(true));
    gl.enable(Capability::PointSprite);
    gl.point_size(4.0);
    gl.shape(Mode::Points, &[[3.0, 2.0]]);
    gl.looks(".RRGG...")
}

fn lines(gl: &mut Canvas) -> Verdict {
    gl.shape(Mode::Lines, &[[0.5, 0.5], [3.5, 3.5]]);
    gl.line_width(3.0);
    gl.shape(Mode::Lines, &[[5.5, 0.5], [5.5, 2.5]]);
    gl.looks("........ ..W..... .W..WWW. W...WWW.")
}

fn line_stipple(gl: &mut Canvas) -> Verdict {
    gl.enable(Capability::LineStipple);
    gl.line_stipple(1, 0b1011_0001);
    gl.shape(Mode::LineStrip, &[[0.5, 0.5], [3.5, 0.5], [7.5, 0.5]]);
    gl.looks("W...WW..")
}

fn smooth_line(gl: &mut Canvas) -> Verdict {
    gl.enable(Capability::LineSmooth);
    gl.line_width(2.0);
    gl.shape(Mode::Lines, &[[0.0, 3.5], [8.0, 3.5]]);
    gl.shows(4, 3, WHITE)?;
    gl.shows(4, 4, [1.0, 1.0, 1.0, 0.5])
}

fn outline(gl: &mut Canvas) -> Verdict {
    gl.polygon_mode(Face::FrontAndBack, PolygonMode::Line);
    gl.rect(1.5, 0.5, 5.5, 2.5);
    gl.looks(".WWWWW.. .W...W.. .WWWWW..")
}

fn invariance(gl: &mut Canvas) -> Verdict {
    gl.enable(Capability::DepthTest);
    gl.cover(RED, 0.3);
    gl.depth_func(Compare::Equal);
    gl.color(GREEN);
    gl.shape(Mode::Lines, &[[0.5, 0.5, 0.3], [3.5, 0.5, 0.3]]);
    gl.shape(Mode::Points, &[[4.5, 0.5, 0.3]]);
    gl.raster_pos([6.25, 0.25, 0.3]);
    gl.bitmap(1, 1, 0.0, 0.0, 0.0, 0.0, &[0x80_u8]);
    gl.looks("GGGRGRGR")
}

fn polygon_offset(gl: &mut Canvas) -> Verdict {
    gl.enable_all(&[Capability::DepthTest, Capability::PolygonOffsetFill]);
    // The depth rises by 1/32 with each pixel. The device takes the first two factors, and the shader the third.
    for factor in [3.0, 2.0, 1.0] {
        gl.polygon_offset(factor, 0.0);
        gl.shape(Mode::Quads, &[[0.0, 0.0, 0.0], [8.0, 0.0, -0.5], [8.0, 8.0, -0.5], [0.0, 8.0, 0.0]]);
        gl.has_depth(0.5 + (3.5 + factor) / 32.0, 1e-3)?;
    }
    Ok(())
}

fn resident(gl: &mut Canvas) -> Verdict {
    for (name, mode, ends) in [
        (1, Mode::Triangles, &[[0.0, 0.0], [1.5, 0.0], [0.0, 1.5]][..]),
        (2, Mode::Triangles, &[[1.0, 0.0], [2.5, 0.0], [1.0, 1.5]]),
        (3, Mode::Lines, &[[0.5, 1.5], [1.5, 1.5]]),
    ] {
        gl.new_list(name, ListMode::Compile);
        gl.shape(mode, &ends.repeat(400));
        gl.end_list();
    }
    for calls in [&[1; 20][..], &[1, 2], &[3, 3]] {
        for (&name, color) in calls.iter().zip([RED, GREEN].into_iter().cycle()) {
            gl.color(color);
            gl.call_list(name);
            gl.translate(0.01, 0.0, 0.0);
        }
        gl.translate(2.0, 0.0, 0.0);
    }
    gl.looks("....G... G.RG....")
}

fn buffers(gl: &mut Canvas) -> Verdict {
    let corners = [[2_i16, 0], [5, 0], [5, 1], [2, 1]];
    gl.bind_buffer(BufferTarget::Array, 1);
    gl.buffer_data(BufferTarget::Array, size_of_val(&corners), &corners, BufferUsage::StaticDraw);
    gl.vertex_pointer(2, DataType::Short, 0, Data::offset(0));
    gl.enable_client_state(ClientArray::Vertex);
    gl.draw_elements(Mode::Triangles, 6, DataType::UnsignedByte, &[0_u8, 1, 2, 0, 2, 3]);
    gl.looks("..WWW...")
}
