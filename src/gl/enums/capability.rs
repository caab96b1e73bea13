//! What can be switched on and off, and the groups in which state is saved.

use crate::gl::constants as c;

gl_enums! {
    /// What `glEnable` switches.
    pub enum Capability {
        Light0 = LIGHT0, Light1 = LIGHT1, Light2 = LIGHT2, Light3 = LIGHT3,
        Light4 = LIGHT4, Light5 = LIGHT5, Light6 = LIGHT6, Light7 = LIGHT7,
        Lighting = LIGHTING, ColorMaterial = COLOR_MATERIAL,
        ClipPlane0 = CLIP_PLANE0, ClipPlane1 = CLIP_PLANE1, ClipPlane2 = CLIP_PLANE2,
        ClipPlane3 = CLIP_PLANE3, ClipPlane4 = CLIP_PLANE4, ClipPlane5 = CLIP_PLANE5,
        Normalize = NORMALIZE, RescaleNormal = RESCALE_NORMAL,
        Fog = FOG, ColorSum = COLOR_SUM,
        PointSmooth = POINT_SMOOTH, PointSprite = POINT_SPRITE,
        LineSmooth = LINE_SMOOTH, LineStipple = LINE_STIPPLE,
        CullFace = CULL_FACE, PolygonSmooth = POLYGON_SMOOTH, PolygonStipple = POLYGON_STIPPLE,
        PolygonOffsetPoint = POLYGON_OFFSET_POINT, PolygonOffsetLine = POLYGON_OFFSET_LINE,
        PolygonOffsetFill = POLYGON_OFFSET_FILL,
        Multisample = MULTISAMPLE, SampleAlphaToCoverage = SAMPLE_ALPHA_TO_COVERAGE,
        SampleAlphaToOne = SAMPLE_ALPHA_TO_ONE, SampleCoverage = SAMPLE_COVERAGE,
        ScissorTest = SCISSOR_TEST, StencilTest = STENCIL_TEST, StencilTestTwoSide = STENCIL_TEST_TWO_SIDE_EXT,
        DepthTest = DEPTH_TEST,
        AlphaTest = ALPHA_TEST, Blend = BLEND, Dither = DITHER, FramebufferSrgb = FRAMEBUFFER_SRGB,
        IndexLogicOp = INDEX_LOGIC_OP,
        ColorLogicOp = COLOR_LOGIC_OP,
        Map1Color4 = MAP1_COLOR_4, Map1Index = MAP1_INDEX, Map1Normal = MAP1_NORMAL,
        Map1TextureCoord1 = MAP1_TEXTURE_COORD_1, Map1TextureCoord2 = MAP1_TEXTURE_COORD_2,
        Map1TextureCoord3 = MAP1_TEXTURE_COORD_3, Map1TextureCoord4 = MAP1_TEXTURE_COORD_4,
        Map1Vertex3 = MAP1_VERTEX_3, Map1Vertex4 = MAP1_VERTEX_4,
        Map2Color4 = MAP2_COLOR_4, Map2Index = MAP2_INDEX, Map2Normal = MAP2_NORMAL,
        Map2TextureCoord1 = MAP2_TEXTURE_COORD_1, Map2TextureCoord2 = MAP2_TEXTURE_COORD_2,
        Map2TextureCoord3 = MAP2_TEXTURE_COORD_3, Map2TextureCoord4 = MAP2_TEXTURE_COORD_4,
        Map2Vertex3 = MAP2_VERTEX_3, Map2Vertex4 = MAP2_VERTEX_4, AutoNormal = AUTO_NORMAL,
        VertexProgram = VERTEX_PROGRAM_ARB, VertexProgramPointSize = VERTEX_PROGRAM_POINT_SIZE,
        VertexProgramTwoSide = VERTEX_PROGRAM_TWO_SIDE, FragmentShaderAti = FRAGMENT_SHADER_ATI,
        FragmentProgram = FRAGMENT_PROGRAM_ARB,
        Texture1D = TEXTURE_1D, Texture2D = TEXTURE_2D, TextureRectangle = TEXTURE_RECTANGLE_ARB,
        Texture3D = TEXTURE_3D, TextureCubeMap = TEXTURE_CUBE_MAP,
        TextureGenS = TEXTURE_GEN_S, TextureGenT = TEXTURE_GEN_T, TextureGenR = TEXTURE_GEN_R,
        TextureGenQ = TEXTURE_GEN_Q,
        SharedTexturePalette = SHARED_TEXTURE_PALETTE_EXT,
        DepthClamp = DEPTH_CLAMP,
        TextureCubeMapSeamless = TEXTURE_CUBE_MAP_SEAMLESS, DebugOutput = DEBUG_OUTPUT, DebugOutputSynchronous = DEBUG_OUTPUT_SYNCHRONOUS,
    }

    /// What `glEnableClientState` switches.
    pub enum ClientArray {
        Vertex = VERTEX_ARRAY, Normal = NORMAL_ARRAY, Color = COLOR_ARRAY, SecondaryColor = SECONDARY_COLOR_ARRAY,
        Index = INDEX_ARRAY, FogCoord = FOG_COORD_ARRAY, TextureCoord = TEXTURE_COORD_ARRAY, EdgeFlag = EDGE_FLAG_ARRAY,
    }

    /// What `glHint` advises on.
    pub enum HintTarget {
        PerspectiveCorrection = PERSPECTIVE_CORRECTION_HINT, PointSmooth = POINT_SMOOTH_HINT,
        LineSmooth = LINE_SMOOTH_HINT, PolygonSmooth = POLYGON_SMOOTH_HINT, Fog = FOG_HINT,
        GenerateMipmap = GENERATE_MIPMAP_HINT, TextureCompression = TEXTURE_COMPRESSION_HINT,
        FragmentShaderDerivative = FRAGMENT_SHADER_DERIVATIVE_HINT,
    }

    /// The advice of `glHint`.
    pub enum Hint { DontCare = DONT_CARE, Fastest = FASTEST, Nicest = NICEST }

    /// What `glGetString` describes.
    pub enum StringName {
        Vendor = VENDOR, Renderer = RENDERER, Version = VERSION, Extensions = EXTENSIONS,
        ShadingLanguageVersion = SHADING_LANGUAGE_VERSION,
    }
}

impl Capability {
    /// Whether each texture unit has its own switch.
    pub(crate) fn is_per_unit(self) -> bool {
        (Self::Texture1D as u8..=Self::TextureGenQ as u8).contains(&(self as u8))
    }

    /// The groups that save this switch. The variants are declared group by group.
    pub(crate) fn groups(self) -> AttribMask {
        const LAST_OF_GROUP: &[(Capability, AttribMask)] = &[
            (Capability::ColorMaterial, AttribMask::LIGHTING),
            (Capability::RescaleNormal, AttribMask::TRANSFORM),
            (Capability::ColorSum, AttribMask::FOG),
            (Capability::PointSprite, AttribMask::POINT),
            (Capability::LineStipple, AttribMask::LINE),
            (Capability::PolygonOffsetFill, AttribMask::POLYGON),
            (Capability::SampleCoverage, AttribMask::MULTISAMPLE),
            (Capability::ScissorTest, AttribMask::SCISSOR),
            (Capability::StencilTestTwoSide, AttribMask::STENCIL_BUFFER),
            (Capability::DepthTest, AttribMask::DEPTH_BUFFER),
            (Capability::ColorLogicOp, AttribMask::COLOR_BUFFER),
            (Capability::AutoNormal, AttribMask::EVAL),
            (Capability::FragmentProgram, AttribMask::ENABLE),
            (Capability::SharedTexturePalette, AttribMask::TEXTURE),
            (Capability::DepthClamp, AttribMask::TRANSFORM),
        ];
        LAST_OF_GROUP
            .iter()
            .find(|(last, _)| self as u8 <= *last as u8)
            .map_or(AttribMask::empty(), |&(_, group)| group | AttribMask::ENABLE)
    }
}

bitflags::bitflags! {
    /// The groups of state that `glPushAttrib` saves.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    pub struct AttribMask: u32 {
        /// `GL_CURRENT_BIT`
        const CURRENT = c::CURRENT_BIT;
        /// `GL_POINT_BIT`
        const POINT = c::POINT_BIT;
        /// `GL_LINE_BIT`
        const LINE = c::LINE_BIT;
        /// `GL_POLYGON_BIT`
        const POLYGON = c::POLYGON_BIT;
        /// `GL_POLYGON_STIPPLE_BIT`
        const POLYGON_STIPPLE = c::POLYGON_STIPPLE_BIT;
        /// `GL_PIXEL_MODE_BIT`
        const PIXEL_MODE = c::PIXEL_MODE_BIT;
        /// `GL_LIGHTING_BIT`
        const LIGHTING = c::LIGHTING_BIT;
        /// `GL_FOG_BIT`
        const FOG = c::FOG_BIT;
        /// `GL_DEPTH_BUFFER_BIT`
        const DEPTH_BUFFER = c::DEPTH_BUFFER_BIT;
        /// `GL_ACCUM_BUFFER_BIT`
        const ACCUM_BUFFER = c::ACCUM_BUFFER_BIT;
        /// `GL_STENCIL_BUFFER_BIT`
        const STENCIL_BUFFER = c::STENCIL_BUFFER_BIT;
        /// `GL_VIEWPORT_BIT`
        const VIEWPORT = c::VIEWPORT_BIT;
        /// `GL_TRANSFORM_BIT`
        const TRANSFORM = c::TRANSFORM_BIT;
        /// `GL_ENABLE_BIT`
        const ENABLE = c::ENABLE_BIT;
        /// `GL_COLOR_BUFFER_BIT`
        const COLOR_BUFFER = c::COLOR_BUFFER_BIT;
        /// `GL_HINT_BIT`
        const HINT = c::HINT_BIT;
        /// `GL_EVAL_BIT`
        const EVAL = c::EVAL_BIT;
        /// `GL_LIST_BIT`
        const LIST = c::LIST_BIT;
        /// `GL_TEXTURE_BIT`
        const TEXTURE = c::TEXTURE_BIT;
        /// `GL_SCISSOR_BIT`
        const SCISSOR = c::SCISSOR_BIT;
        /// `GL_MULTISAMPLE_BIT`
        const MULTISAMPLE = c::MULTISAMPLE_BIT;
    }

    /// The groups of state that `glPushClientAttrib` saves.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    pub struct ClientAttribMask: u32 {
        /// `GL_CLIENT_PIXEL_STORE_BIT`
        const PIXEL_STORE = c::CLIENT_PIXEL_STORE_BIT;
        /// `GL_CLIENT_VERTEX_ARRAY_BIT`
        const VERTEX_ARRAY = c::CLIENT_VERTEX_ARRAY_BIT;
    }

    /// The buffers that `glClear` and `glBlitFramebuffer` write.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    pub struct BufferMask: u32 {
        /// `GL_COLOR_BUFFER_BIT`
        const COLOR = c::COLOR_BUFFER_BIT;
        /// `GL_DEPTH_BUFFER_BIT`
        const DEPTH = c::DEPTH_BUFFER_BIT;
        /// `GL_STENCIL_BUFFER_BIT`
        const STENCIL = c::STENCIL_BUFFER_BIT;
        /// `GL_ACCUM_BUFFER_BIT`
        const ACCUM = c::ACCUM_BUFFER_BIT;
    }
}
