use glbegin::*;

use crate::canvas::*;

/// The initial values of the state tables (section 6.2), for a context of 4 by 2 pixels.
fn initial(variable: StateVariable) -> Option<Vec<f64>> {
    use StateVariable::*;
    let name = format!("{variable:?}");
    let identity = [1., 0., 0., 0., 0., 1., 0., 0., 0., 0., 1., 0., 0., 0., 0., 1.];
    let values: &[f64] = match variable {
        CurrentColor | CurrentRasterColor | ColorWritemask => &[1.0; 4],
        CurrentSecondaryColor | CurrentTextureCoords | CurrentRasterPosition | CurrentRasterTextureCoords => {
            &[0., 0., 0., 1.]
        }
        CurrentNormal => &[0., 0., 1.],
        FogColor | BlendColor | ColorClearValue | AccumClearValue => &[0.0; 4],
        LightModelAmbient => &[0.2, 0.2, 0.2, 1.0],
        Viewport | ScissorBox => &[0., 0., 4., 2.],
        DepthRange | Map1GridDomain => &[0., 1.],
        Map2GridDomain => &[0., 1., 0., 1.],
        Map2GridSegments => &[1., 1.],
        PointDistanceAttenuation => &[1., 0., 0.],
        CurrentIndex
        | CurrentRasterIndex
        | CurrentRasterPositionValid
        | EdgeFlag
        | FogDensity
        | FogEnd
        | PointSize
        | PointFadeThresholdSize
        | LineWidth
        | LineStippleRepeat
        | SampleCoverageValue
        | BlendSrc
        | BlendSrcRgb
        | BlendSrcAlpha
        | DepthWritemask
        | DepthClearValue
        | ZoomX
        | ZoomY
        | Map1GridSegments
        | ModelviewStackDepth
        | ProjectionStackDepth
        | TextureStackDepth
        | CurrentMatrixStackDepth
        | DebugGroupStackDepth
        | RgbaMode => &[1.0],
        VertexArraySize | ColorArraySize | TextureCoordArraySize | PackAlignment | UnpackAlignment => &[4.0],
        SecondaryColorArraySize => &[3.0],
        StencilValueMask | StencilWritemask | IndexWritemask | ProgramErrorPosition => &[-1.0],
        StencilBackValueMask | StencilBackWritemask => &[-1.0],
        CurrentRasterSecondaryColor => &[0., 0., 0., 1.],
        PointSpriteCoordOrigin => &[0x8ca2 as f64],
        LineStipplePattern => &[65535.0],
        ActiveTexture | ClientActiveTexture => &[0x84c0 as f64],
        MatrixMode => &[0x1700 as f64],
        FogMode => &[0x0800 as f64],
        FogCoordSrc => &[0x8452 as f64],
        ShadeModel => &[0x1d01 as f64],
        ColorMaterialParameter => &[0x1602 as f64],
        ColorMaterialFace => &[0x0408 as f64],
        LightModelColorControl => &[0x81f9 as f64],
        CullFaceMode => &[0x0405 as f64],
        FrontFace => &[0x0901 as f64],
        PolygonMode => &[0x1b02 as f64; 2],
        AlphaTestFunc | StencilFunc | StencilBackFunc => &[0x0207 as f64],
        StencilFail | StencilPassDepthFail | StencilPassDepthPass => &[0x1e00 as f64],
        StencilBackFail | StencilBackPassDepthFail | StencilBackPassDepthPass => &[0x1e00 as f64],
        FogDistanceMode => &[0x855c as f64],
        ClipOrigin => &[0x8ca1 as f64],
        ClipDepthMode => &[0x935e as f64],
        DepthFunc => &[0x0201 as f64],
        BlendEquation | BlendEquationAlpha => &[0x8006 as f64],
        LogicOpMode => &[0x1503 as f64],
        DrawBuffer | DrawBuffer0 | ReadBuffer | ActiveStencilFace => &[0x0404 as f64],
        RenderMode => &[0x1c00 as f64],
        FeedbackBufferType => &[0x0600 as f64],
        ProvokingVertex => &[0x8e4e as f64],
        ClampVertexColor | ColorAlphaPairing => &[1.0],
        ClampFragmentColor | ClampReadColor => &[0x891d as f64],
        MinProgramTexelOffset => &[-8.0],
        NumFragmentRegisters => &[6.0],
        NumFragmentConstants | NumInstructionsPerPass => &[8.0],
        NumPasses => &[2.0],
        NumInstructionsTotal => &[16.0],
        NumInputInterpolatorComponents | NumLoopbackComponents => &[3.0],
        // These are the implementation's to choose.
        MaxServerWaitTimeout => &[0.0],
        PointSizeMax => return None,
        _ if name.starts_with("Max")
            || ["Bits", "Range", "Granularity", "Formats"].iter().any(|end| name.ends_with(end)) =>
        {
            return None;
        }
        _ if name.ends_with("Matrix") => &identity,
        _ if name.ends_with("ArrayType") => &[0x1406 as f64],
        _ if name.ends_with("Hint") => &[0x1100 as f64],
        _ if name.ends_with("Scale") || name.starts_with("PixelMap") => &[1.0],
        _ => &[0.0],
    };
    Some(values.to_vec())
}

#[test]
fn every_variable_and_capability_has_its_initial_value() {
    let mut gl = Context::headless(4, 2).unwrap();
    for &variable in StateVariable::ALL {
        let actual = gl.floats(variable);
        match initial(variable) {
            Some(expected) => {
                assert_eq!(actual, Vec::from_iter(expected.iter().map(|&value| value as f32)), "{variable:?}")
            }
            None => {
                assert!(variable == StateVariable::IndexBits || actual.iter().all(|&value| value > 0.0), "{variable:?}")
            }
        }
    }
    for &capability in Capability::ALL {
        assert_eq!(gl.is_enabled(capability), Ok([Capability::Dither, Capability::Multisample].contains(&capability)));
    }
}

#[test]
fn queries_convert_by_section_6_1_2() {
    let mut gl = canvas(1, 1);
    gl.color([1.0, -1.0, 0.0, 0.5]);
    gl.line_width(2.6);
    let color = gl.get(StateVariable::CurrentColor).unwrap();
    assert_eq!(
        (color.integers(), color.booleans()),
        (vec![i32::MAX, i32::MIN, 0, i32::MAX / 2], vec![true, true, false, true])
    );
    assert_eq!(gl.integer(StateVariable::LineWidth), 3);
    assert_eq!(gl.get(StateVariable::DepthFunc).unwrap().to_enum(), Some(Compare::Less));
}

/// Each group, with a change to everything in it that `get` and `is_enabled` can see.
#[expect(clippy::type_complexity)]
const GROUPS: [(AttribMask, &[Capability], fn(&mut Context)); 19] = {
    use Capability::*;
    [
        (AttribMask::CURRENT, &[], |gl| {
            (
                gl.color(RED),
                gl.secondary_color([1.0; 3]),
                gl.index(3.0),
                gl.normal([1.0; 3]),
                gl.tex_coord([1, 2]),
                gl.fog_coord(1.0),
                gl.edge_flag(false),
                gl.window_pos([1, 2]),
            )
                .0
        }),
        (AttribMask::POINT, &[PointSmooth, PointSprite], |gl| {
            gl.point_size(2.0);
            gl.point_parameter(PointParam::SizeMin(1.0));
        }),
        (AttribMask::LINE, &[LineSmooth, LineStipple], |gl| {
            gl.line_width(2.0);
            gl.line_stipple(2, 3);
        }),
        (
            AttribMask::POLYGON,
            &[CullFace, PolygonSmooth, PolygonStipple, PolygonOffsetFill, PolygonOffsetLine, PolygonOffsetPoint],
            |gl| {
                (
                    gl.cull_face(Face::Front),
                    gl.front_face(Winding::Cw),
                    gl.polygon_mode(Face::Back, PolygonMode::Line),
                    gl.polygon_offset(1.0, 2.0),
                )
                    .0
            },
        ),
        (AttribMask::POLYGON_STIPPLE, &[], |gl| gl.polygon_stipple(&[1_u8; 128])),
        (AttribMask::PIXEL_MODE, &[], |gl| {
            (
                gl.pixel_zoom(2.0, 3.0),
                gl.pixel_transfer(PixelTransferParam::RedBias(0.5)),
                gl.read_buffer(ColorBuffer::Left),
            )
                .0
        }),
        (AttribMask::LIGHTING, &[Lighting, Light0, Light7], |gl| {
            (
                gl.shade_model(ShadeModel::Flat),
                gl.light_model(LightModelParam::TwoSide(true)),
                gl.light(Light::Light3, LightParam::Ambient(RED)),
            )
                .0
        }),
        (AttribMask::FOG, &[Fog, ColorSum], |gl| {
            gl.fog(FogParam::End(3.0));
            gl.fog(FogParam::Color(RED));
        }),
        (AttribMask::DEPTH_BUFFER, &[DepthTest], |gl| {
            gl.depth_func(Compare::Never);
            gl.depth_mask(false);
            gl.clear_depth(0.5);
        }),
        (AttribMask::ACCUM_BUFFER, &[], |gl| gl.clear_accum(1.0, 0.0, 0.0, 0.0)),
        (AttribMask::STENCIL_BUFFER, &[StencilTest], |gl| {
            gl.stencil_func(Compare::Less, 1, 2);
            gl.stencil_mask(1);
            gl.clear_stencil(4);
        }),
        (AttribMask::VIEWPORT, &[], |gl| {
            gl.viewport(1, 2, 3, 4);
            gl.depth_range(0.2, 0.3);
        }),
        (AttribMask::TRANSFORM, &[Normalize, RescaleNormal, ClipPlane5], |gl| gl.matrix_mode(MatrixMode::Texture)),
        (AttribMask::COLOR_BUFFER, &[AlphaTest, Blend, ColorLogicOp, IndexLogicOp], |gl| {
            (
                gl.alpha_func(Compare::Less, 0.5),
                gl.blend_color(1.0, 0.0, 0.0, 0.0),
                gl.logic_op(LogicOp::Or),
                gl.index_mask(1),
                gl.draw_buffer(ColorBuffer::None),
            )
                .0
        }),
        (AttribMask::HINT, &[], |gl| gl.hint(HintTarget::Fog, Hint::Nicest)),
        (AttribMask::EVAL, &[Map1Vertex3, Map2Color4, AutoNormal], |gl| {
            gl.map_grid1(3, 1.0, 2.0);
            gl.map_grid2(3, 1.0, 2.0, 4, 5.0, 6.0);
        }),
        (AttribMask::LIST, &[], |gl| gl.list_base(4)),
        (AttribMask::TEXTURE, &[Texture2D, TextureGenQ], |gl| {
            gl.tex_parameter(TextureTarget::Texture1D, TexParam::WrapS(Wrap::Clamp));
            gl.bind_texture(TextureTarget::Texture2D, 9);
            gl.tex_env(TexEnvParam::Mode(TexEnvMode::Add));
        }),
        (AttribMask::SCISSOR.union(AttribMask::MULTISAMPLE), &[ScissorTest, SampleCoverage], |gl| {
            gl.scissor(1, 2, 3, 4);
            gl.sample_coverage(0.5, true);
        }),
    ]
};

fn snapshot(gl: &mut Context) -> String {
    let mut stipple = [0_u8; 128];
    gl.get_polygon_stipple(&mut stipple);
    let variables = Vec::from_iter(StateVariable::ALL.iter().map(|&variable| gl.get(variable)));
    let switches = Vec::from_iter(Capability::ALL.iter().map(|&capability| gl.is_enabled(capability)));
    let objects = [
        gl.get_light(Light::Light3, LightQuery::Ambient),
        gl.get_tex_env(TexEnvQuery::Mode),
        gl.get_tex_parameter(TextureTarget::Texture1D, TexQuery::WrapS),
    ];
    format!("{variables:?} {switches:?} {objects:?} {stipple:?}")
}

#[test]
fn each_group_restores_its_own_state_and_no_other() {
    for (mask, capabilities, change) in GROUPS {
        let mut gl = canvas(1, 1);
        let before = snapshot(&mut gl);
        for (pushed, is_restored) in [(mask, true), (AttribMask::all() - mask - AttribMask::ENABLE, false)] {
            gl.push_attrib(AttribMask::empty());
            gl.push_attrib(pushed);
            gl.enable_all(capabilities);
            change(&mut gl);
            gl.push_attrib(AttribMask::empty());
            (0..3).for_each(|_| gl.pop_attrib());
            let after = snapshot(&mut gl);
            gl.enable_all(capabilities);
            change(&mut gl);
            assert!(
                if is_restored { after == before } else { after != before && after == snapshot(&mut gl) },
                "{mask:?}"
            );
            gl = canvas(1, 1);
        }
        gl.push_attrib(AttribMask::ENABLE);
        gl.enable_all(capabilities);
        gl.pop_attrib();
        assert!(snapshot(&mut gl) == before && gl.get_error().is_none(), "{mask:?}");
    }
}

#[test]
fn the_client_stack_restores_storage_modes_and_arrays_apart() {
    let mut gl = canvas(1, 1);
    for (mask, expected) in [(ClientAttribMask::all(), [4, 0, 0]), (ClientAttribMask::PIXEL_STORE, [4, 1, 2])] {
        gl.push_client_attrib(mask);
        gl.pixel_store(PixelStoreParam::PackAlignment(1));
        gl.enable_client_state(ClientArray::Normal);
        gl.bind_buffer(BufferTarget::Array, 2);
        gl.pop_client_attrib();
        assert_eq!(
            [StateVariable::PackAlignment, StateVariable::NormalArray, StateVariable::ArrayBufferBinding]
                .map(|variable| gl.integer(variable)),
            expected
        );
    }
    gl.pop_client_attrib();
    assert_eq!(gl.get_error(), Some(GlError::StackUnderflow));
    (0..17).for_each(|_| gl.push_attrib(AttribMask::all()));
    assert_eq!(gl.get_error(), Some(GlError::StackOverflow));
}
