use glbegin::*;

use crate::canvas::*;

/// Checks the colour of a vertex at (0.5, 0.5, 0): on the device as a point, and on the CPU as the raster position.
#[track_caller]
fn assert_lit(gl: &mut Context, expected: [f32; 4]) {
    gl.shape(Mode::Points, &[[0.5, 0.5]]);
    assert_color(gl.pixel(0, 0), expected);
    gl.raster_pos([0.5, 0.5]);
    assert_near(&gl.floats(StateVariable::CurrentRasterColor), &expected, 1e-4);
}

fn grey(level: f32) -> [f32; 4] {
    [level, level, level, 1.0]
}

/// White diffuse material under light 0 alone.
fn lit(width: u32) -> Context {
    let mut gl = canvas(width, 1);
    gl.enable_all(&[Capability::Lighting, Capability::Light0]);
    gl.light_model(LightModelParam::Ambient([0.0; 4]));
    gl.material(Face::FrontAndBack, MaterialParam::Diffuse(WHITE));
    gl
}

#[test]
fn the_initial_light_and_material_give_084() {
    let mut gl = canvas(1, 1);
    gl.enable_all(&[Capability::Lighting, Capability::Light0]);
    assert_lit(&mut gl, grey(0.2 * 0.2 + 0.8));
}

#[test]
fn all_eight_lights_add_up() {
    let mut gl = lit(1);
    for (index, &light) in Light::ALL.iter().enumerate() {
        gl.enable(Capability::ALL[index]);
        gl.light(light, LightParam::Diffuse(grey(0.02 * (index + 1) as f32)));
    }
    assert_lit(&mut gl, grey(0.72));
}

#[test]
fn positional_lights_attenuate_and_spots_narrow() {
    let mut gl = lit(1);
    gl.light(Light::Light0, LightParam::Position([7.0, 1.0, 8.0, 2.0]));
    gl.light(Light::Light0, LightParam::LinearAttenuation(0.1));
    gl.light(Light::Light0, LightParam::QuadraticAttenuation(0.02));
    assert_lit(&mut gl, grey(0.8 / 2.0));
    gl.light(Light::Light0, LightParam::SpotCutoff(40.0));
    gl.light(Light::Light0, LightParam::SpotExponent(2.0));
    assert_lit(&mut gl, grey(0.4 * 0.64));
    gl.light(Light::Light0, LightParam::SpotCutoff(35.0));
    assert_lit(&mut gl, grey(0.0));
}

#[test]
fn a_light_too_far_for_a_float_leaves_the_other_lights_alone() {
    for w in [1e-33, -1e-33, 1e-44] {
        let mut gl = lit(1);
        gl.enable(Capability::Light1);
        gl.light(Light::Light1, LightParam::Position([0.0, 20.0, -1.0, w]));
        gl.light(Light::Light1, LightParam::Ambient([-0.25; 4]));
        assert_lit(&mut gl, grey(0.95));
    }
}

#[test]
fn specular_light_follows_the_half_vector_and_may_be_added_after_texturing() {
    let mut gl = lit(1);
    gl.material(Face::Front, MaterialParam::Diffuse(grey(0.0)));
    gl.material(Face::Front, MaterialParam::Specular(WHITE));
    gl.material(Face::Front, MaterialParam::Shininess(2.0));
    gl.normal([0.6, 0.0, 0.8]);
    assert_lit(&mut gl, grey(0.64));
    gl.texture(0, 1, &[grey(0.0)]);
    gl.dot(0);
    assert_color(gl.pixel(0, 0), grey(0.0));
    gl.light_model(LightModelParam::ColorControl(ColorControl::SeparateSpecularColor));
    gl.dot(0);
    assert_color(gl.pixel(0, 0), grey(0.64));
}

#[test]
fn normals_are_rescaled_or_normalized_on_request() {
    let mut gl = lit(1);
    gl.scale(1.0, 1.0, 2.0);
    gl.normal([0.0, 0.0, 0.5]);
    assert_lit(&mut gl, grey(0.25));
    gl.enable(Capability::RescaleNormal);
    assert_lit(&mut gl, grey(0.5));
    gl.enable(Capability::Normalize);
    assert_lit(&mut gl, grey(1.0));
}

#[test]
fn back_faces_take_the_back_material_and_the_reversed_normal() {
    let mut gl = lit(2);
    gl.light_model(LightModelParam::TwoSide(true));
    gl.material(Face::Back, MaterialParam::Diffuse(BLUE));
    gl.material(Face::Front, MaterialParam::Emission(RED));
    gl.normal([0.0, 0.0, -1.0]);
    gl.rect(0, 0, 1, 1);
    gl.rect(2, 0, 1, 1);
    assert_eq!(gl.art(), "RB");
}

#[test]
fn colour_material_tracks_and_the_last_colour_stays() {
    let mut gl = lit(1);
    gl.color_material(Face::Front, ColorMaterial::Diffuse);
    gl.enable(Capability::ColorMaterial);
    gl.color([0.0, 1.0, 0.0, 0.6]);
    gl.material(Face::Front, MaterialParam::Diffuse(RED));
    assert_lit(&mut gl, [0.0, 1.0, 0.0, 0.6]);
    gl.disable(Capability::ColorMaterial);
    gl.color(BLUE);
    assert_eq!(gl.get_material(Face::Front, MaterialQuery::Diffuse).unwrap().floats(), [0.0, 1.0, 0.0, 0.6]);
}

#[test]
fn material_between_vertices_lights_only_the_later_ones() {
    for (size, padding) in [(1.0, 0), (1.0, 3070), (1.6, 3071)] {
        let mut gl = lit(6);
        gl.point_size(size);
        gl.draw(Mode::Points, |block| {
            (0..padding).for_each(|_| block.vertex([-9.0, 0.0]));
            for (x, color) in [(0.9, RED), (2.9, GREEN), (4.9, BLUE)] {
                block.vertex([x, 0.5]);
                block.material(Face::Front, MaterialParam::Diffuse(color));
            }
        });
        assert_eq!(gl.art(), if size == 1.0 { "W.R.G." } else { "WWRRGG" });
    }
}

#[test]
fn fog_follows_its_formulas_even_50000_units_away() {
    let mut gl = Context::headless(1, 1).unwrap();
    gl.matrix_mode(MatrixMode::Projection);
    gl.ortho(0.0, 1.0, 0.0, 1.0, 0.0, 1e5);
    gl.enable(Capability::Fog);
    [FogParam::Density(1e-5), FogParam::Start(1e4), FogParam::End(6e4), FogParam::Color(BLUE)]
        .into_iter()
        .for_each(|param| gl.fog(param));
    for (mode, clear) in [(FogMode::Linear, 0.2), (FogMode::Exp, (-0.5_f32).exp()), (FogMode::Exp2, (-0.25_f32).exp())]
    {
        gl.fog(FogParam::Mode(mode));
        gl.shape(Mode::Points, &[[0.5, 0.5, -5e4]]);
        assert_color(gl.pixel(0, 0), [clear, clear, 1.0, 1.0]);
    }
    gl.fog(FogParam::CoordSrc(FogSource::FogCoord));
    gl.fog_coord(1e5);
    gl.dot(0);
    assert_color(gl.pixel(0, 0), [0.368, 0.368, 1.0, 1.0]);
}

#[test]
fn the_secondary_colour_is_added_when_the_sum_is_on() {
    let mut gl = canvas(2, 1);
    gl.color(RED);
    gl.secondary_color([0.0, 1.0, 0.0]);
    gl.dot(0);
    gl.enable(Capability::ColorSum);
    gl.dot(1);
    assert_eq!(gl.art(), "RY");
}

#[test]
fn each_clip_plane_is_fixed_by_the_matrix_at_its_call_with_or_without_device_support() {
    for mut gl in [canvas(4, 1), on_plain_device(4, 1).0] {
        for (index, &plane) in ClipPlane::ALL.iter().enumerate() {
            let capability = Capability::from_gl(plane.to_gl()).unwrap();
            gl.clear(BufferMask::COLOR);
            gl.translate((index % 3) as f32, 0.0, 0.0);
            gl.clip_plane(plane, [-1.0, 0.0, 0.0, 1.0]);
            gl.load_identity();
            gl.enable(capability);
            gl.rect(0, 0, 4, 1);
            gl.disable(capability);
            assert_eq!(gl.art(), ["W...", "WW..", "WWW."][index % 3]);
        }
    }
}

#[test]
fn a_plane_and_its_opposite_share_no_pixel_and_leave_none_out() {
    for mut gl in [canvas(4, 4), on_plain_device(4, 4).0] {
        gl.enable_all(&[Capability::ClipPlane0, Capability::Blend]);
        gl.blend_func(BlendFactor::One, BlendFactor::One);
        gl.color([0.25, 0.0, 0.0, 0.25]);
        // Each passes through the centres of pixels.
        for plane in [[1.0, 0.0, 0.0, -1.5], [0.0, 1.0, 0.0, -2.5], [1.0, -1.0, 0.0, 0.0], [1.0, 1.0, 0.0, -4.0]] {
            gl.clear(BufferMask::COLOR);
            for side in [plane, plane.map(|factor: f64| -factor)] {
                gl.clip_plane(ClipPlane::ALL[0], side);
                gl.rect(0, 0, 4, 4);
            }
            (0..16).for_each(|at| assert_eq!(gl.pixel(at % 4, at / 4)[0], 64, "pixel {at} of {plane:?}"));
        }
    }
}

#[test]
fn all_five_modes_generate_coordinates_and_the_texture_matrix_follows() {
    let sphere = 0.5 + 0.96 / (2.0 * (0.96_f32.powi(2) + 1.28_f32.powi(2)).sqrt());
    for (mode, s) in [
        (TexGenMode::ObjectLinear, 0.1),
        (TexGenMode::EyeLinear, 0.35),
        (TexGenMode::SphereMap, sphere),
        (TexGenMode::ReflectionMap, 0.96),
        (TexGenMode::NormalMap, 0.6),
    ] {
        let mut gl = Context::headless(1, 1).unwrap();
        gl.texture(0, 256, &Vec::from_iter((0..256).map(|texel| grey(texel as f32 / 255.0))));
        for param in [
            TexGenParam::Mode(mode),
            TexGenParam::ObjectPlane([0.0, 0.0, 0.0, 0.1]),
            TexGenParam::EyePlane([0.0, 0.0, -0.5, 0.1]),
        ] {
            gl.tex_gen(Coord::S, param);
        }
        gl.enable(Capability::TextureGenS);
        gl.translate(0.0, 0.0, -0.5);
        gl.matrix_mode(MatrixMode::Texture);
        gl.scale(0.5, 1.0, 1.0);
        gl.normal([0.6, 0.0, 0.8]);
        gl.shape(Mode::Points, &[[0.0, 0.0]]);
        assert_color(gl.pixel(0, 0), grey(s / 2.0));
        gl.raster_pos([0, 0]);
        assert_near(&gl.floats(StateVariable::CurrentRasterTextureCoords)[..1], &[s / 2.0], 1e-5);
    }
}

#[test]
fn matrices_are_those_of_section_2_11_2() {
    let mut gl = Context::headless(1, 1).unwrap();
    let mut check = |change: fn(&mut Context), rows: [f32; 16]| {
        gl.load_identity();
        change(&mut gl);
        assert_near(&gl.floats(StateVariable::TransposeModelviewMatrix), &rows, 1e-6);
    };
    check(|gl| gl.rotate(120.0, 2.0, 2.0, 2.0), [0., 0., 1., 0., 1., 0., 0., 0., 0., 1., 0., 0., 0., 0., 0., 1.]);
    check(
        |gl| {
            gl.scale(2.0, 3.0, 4.0);
            gl.translate(1.0, 1.0, 1.0);
        },
        [2., 0., 0., 2., 0., 3., 0., 3., 0., 0., 4., 4., 0., 0., 0., 1.],
    );
    check(
        |gl| gl.frustum(0.0, 2.0, -1.0, 3.0, 1.0, 3.0),
        [1., 0., 1., 0., 0., 0.5, 0.5, 0., 0., 0., -2., -3., 0., 0., -1., 0.],
    );
    check(
        |gl| gl.ortho(0.0, 2.0, -1.0, 3.0, 1.0, 3.0),
        [1., 0., 0., -1., 0., 0.5, 0., -0.5, 0., 0., -1., -2., 0., 0., 0., 1.],
    );
    check(
        |gl| gl.mult_transpose_matrix(&std::array::from_fn(|index| index as f64)),
        std::array::from_fn(|index| index as f32),
    );
    (1..32).for_each(|_| gl.push_matrix());
    assert_eq!(gl.get_error(), None);
    gl.push_matrix();
    assert_eq!((gl.get_error(), gl.integer(StateVariable::ModelviewStackDepth)), (Some(GlError::StackOverflow), 32));
}

#[test]
fn the_viewport_may_pass_the_edge_and_the_depth_range_may_be_reversed() {
    let mut gl = Context::headless(4, 1).unwrap();
    gl.enable(Capability::DepthTest);
    gl.clear(BufferMask::DEPTH);
    gl.viewport(-5, -100, 8, 1000);
    gl.depth_range(0.9, 0.1);
    gl.translate(0.0, 0.0, 0.5);
    gl.rect(0.5, -9.0, 9.0, 9.0);
    assert_eq!(gl.art(), ".WW.");
    assert_near(&gl.depths(4, 1), &[1.0, 0.3, 0.3, 1.0], 1e-6);
}

#[test]
fn the_raster_position_is_transformed_and_clipped_and_the_window_position_is_not() {
    let mut gl = canvas(8, 8);
    gl.translate(1.0, 2.0, 0.0);
    gl.raster_pos([2.0, 2.0, -0.5]);
    assert_near(&gl.floats(StateVariable::CurrentRasterPosition), &[3.0, 4.0, 0.75, 1.0], 1e-6);
    gl.raster_pos([8, 0]);
    assert_eq!(gl.integer(StateVariable::CurrentRasterPositionValid), 0);
    gl.window_pos([-20.0, 3.0, 7.0]);
    assert_eq!(
        (gl.floats(StateVariable::CurrentRasterPosition), gl.integer(StateVariable::CurrentRasterPositionValid)),
        (vec![-20.0, 3.0, 1.0, 1.0], 1)
    );
}

#[test]
fn evaluators_give_bezier_points_and_leave_the_current_values() {
    let mut gl = canvas(5, 1);
    gl.map1(MapTarget::Map1Vertex3, 0.0, 2.0, 3, 3, &[0.5, 0.5, 0.0, 0.5, 0.5, 0.0, 4.5, 0.5, 0.0]);
    gl.map1(MapTarget::Map1Color4, 0.0, 2.0, 4, 3, [RED, [-0.5, 2.0, -0.5, 1.0], BLUE].as_flattened());
    gl.enable_all(&[Capability::Map1Vertex3, Capability::Map1Color4]);
    gl.map_grid1(2, 0.0, 2.0);
    gl.eval_mesh1(PolygonMode::Point, 0, 2);
    gl.dot(3);
    assert_eq!(gl.art(), "RG.WB");
    assert_eq!(gl.get_map(MapTarget::Map1Vertex3, MapQuery::Domain).unwrap().floats(), [0.0, 2.0]);
}

#[test]
fn a_surface_gets_automatic_normals_and_meshes_cover_its_grid() {
    let mut gl = lit(4);
    gl.scale(1.0, 1.0, 0.25);
    gl.map2(
        MapTarget::Map2Vertex3,
        0.0,
        1.0,
        6,
        2,
        0.0,
        1.0,
        3,
        2,
        &[0.0, 0.0, 0.0, 0.0, 1.0, 0.0, 4.0, 0.0, 3.0, 4.0, 1.0, 3.0],
    );
    gl.enable_all(&[Capability::Map2Vertex3, Capability::AutoNormal]);
    gl.light(Light::Light0, LightParam::Diffuse(grey(0.25)));
    gl.map_grid2(4, 0.0, 1.0, 1, 0.0, 1.0);
    gl.eval_mesh2(PolygonMode::Fill, 1, 3, 0, 1);
    assert_eq!(gl.art(), ".??.");
    assert_color(gl.pixel(1, 0), grey(0.8));
}

#[test]
fn normals_turn_with_the_modelview_matrix_at_any_scale() {
    for (capability, length) in
        [(Capability::Normalize, 1.0), (Capability::Normalize, 1e5), (Capability::RescaleNormal, 1.0)]
    {
        for scale in [0, 6, 10, 13, 15, 25, -6, -10, -13, -15, -25].map(|power| 10f32.powi(power)) {
            let mut gl = Context::headless(4, 4).unwrap();
            gl.enable_all(&[Capability::Lighting, Capability::Light0, capability]);
            gl.rotate(60.0, 0.0, 1.0, 0.0);
            gl.scale(scale, scale, scale);
            gl.normal([0.0, 0.0, length]);
            gl.rect(-1.0 / scale, -1.0 / scale, 1.0 / scale, 1.0 / scale);
            gl.raster_pos([0.0, 0.0]);
            // The default ambient light, and the default diffuse material at 60 degrees.
            let expected = [0.44, 0.44, 0.44, 1.0];
            assert_color(gl.pixel(2, 2), expected);
            assert_near(&gl.floats(StateVariable::CurrentRasterColor), &expected, 1e-3);
        }
    }
}
