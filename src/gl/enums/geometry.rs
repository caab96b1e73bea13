//! Enums of everything up to rasterization.

gl_enums! {
    /// How vertices form primitives.
    pub enum Mode {
        Points = POINTS, Lines = LINES, LineLoop = LINE_LOOP, LineStrip = LINE_STRIP, Triangles = TRIANGLES,
        TriangleStrip = TRIANGLE_STRIP, TriangleFan = TRIANGLE_FAN, Quads = QUADS, QuadStrip = QUAD_STRIP,
        Polygon = POLYGON,
    }

    /// The type of the numbers in a vertex array.
    pub enum DataType {
        Byte = BYTE, UnsignedByte = UNSIGNED_BYTE, Short = SHORT, UnsignedShort = UNSIGNED_SHORT, Int = INT,
        UnsignedInt = UNSIGNED_INT, Float = FLOAT, Double = DOUBLE, HalfFloat = HALF_FLOAT,
    }

    /// A layout of `glInterleavedArrays`.
    pub enum InterleavedFormat {
        V2f = V2F, V3f = V3F, C4ubV2f = C4UB_V2F, C4ubV3f = C4UB_V3F, C3fV3f = C3F_V3F, N3fV3f = N3F_V3F,
        C4fN3fV3f = C4F_N3F_V3F, T2fV3f = T2F_V3F, T4fV4f = T4F_V4F, T2fC4ubV3f = T2F_C4UB_V3F, T2fC3fV3f = T2F_C3F_V3F,
        T2fN3fV3f = T2F_N3F_V3F, T2fC4fN3fV3f = T2F_C4F_N3F_V3F, T4fC4fN3fV4f = T4F_C4F_N3F_V4F,
    }

    /// A matrix stack.
    pub enum MatrixMode {
        Modelview = MODELVIEW, Projection = PROJECTION, Texture = TEXTURE,
        Program0 = MATRIX0_ARB, Program1 = MATRIX1_ARB, Program2 = MATRIX2_ARB, Program3 = MATRIX3_ARB,
        Program4 = MATRIX4_ARB, Program5 = MATRIX5_ARB, Program6 = MATRIX6_ARB, Program7 = MATRIX7_ARB,
    }

    /// A user clip plane.
    pub enum ClipPlane {
        Plane0 = CLIP_PLANE0, Plane1 = CLIP_PLANE1, Plane2 = CLIP_PLANE2, Plane3 = CLIP_PLANE3, Plane4 = CLIP_PLANE4,
        Plane5 = CLIP_PLANE5,
    }

    /// A light source.
    pub enum Light {
        Light0 = LIGHT0, Light1 = LIGHT1, Light2 = LIGHT2, Light3 = LIGHT3,
        Light4 = LIGHT4, Light5 = LIGHT5, Light6 = LIGHT6, Light7 = LIGHT7,
    }

    /// One or both sides of a polygon.
    pub enum Face { Front = FRONT, Back = BACK, FrontAndBack = FRONT_AND_BACK }

    /// The order in which a front face's vertices appear on the screen.
    pub enum Winding { Ccw = CCW, Cw = CW }

    /// Whether colour varies over a primitive.
    pub enum ShadeModel { Smooth = SMOOTH, Flat = FLAT }

    /// Which vertex gives a flat line or triangle its values. Quads always take their last, and a polygon its first.
    pub enum ProvokingVertex { First = FIRST_VERTEX_CONVENTION, Last = LAST_VERTEX_CONVENTION }

    /// A place where colours may be clamped to [0, 1].
    pub enum ClampTarget { Vertex = CLAMP_VERTEX_COLOR_ARB, Fragment = CLAMP_FRAGMENT_COLOR_ARB, Read = CLAMP_READ_COLOR_ARB }

    /// Whether colours are clamped: always, never, or unless the colour buffer holds floats.
    pub enum Clamp { True = TRUE, False = FALSE, FixedOnly = FIXED_ONLY_ARB }

    /// The material colours that follow the current colour.
    pub enum ColorMaterial {
        Ambient = AMBIENT, Diffuse = DIFFUSE, Specular = SPECULAR, Emission = EMISSION,
        AmbientAndDiffuse = AMBIENT_AND_DIFFUSE,
    }

    /// Whether specular light is added before or after texturing.
    pub enum ColorControl { SingleColor = SINGLE_COLOR, SeparateSpecularColor = SEPARATE_SPECULAR_COLOR }

    /// How fog thickens with distance.
    pub enum FogMode { Linear = LINEAR, Exp = EXP, Exp2 = EXP2 }

    /// Where the distance for fog comes from.
    pub enum FogSource { FragmentDepth = FRAGMENT_DEPTH, FogCoord = FOG_COORD }

    /// How fog measures the distance from the eye.
    pub enum FogDistance { EyePlaneAbsolute = EYE_PLANE_ABSOLUTE_NV, EyePlane = EYE_PLANE, EyeRadial = EYE_RADIAL_NV }

    /// The corner of the viewport at which clip x and y are least.
    pub enum ClipOrigin { LowerLeft = LOWER_LEFT, UpperLeft = UPPER_LEFT }

    /// The range of z / w in the view volume.
    pub enum ClipDepth { NegativeOneToOne = NEGATIVE_ONE_TO_ONE, ZeroToOne = ZERO_TO_ONE }

    /// One of a texture coordinate's four components.
    pub enum Coord { S = S, T = T, R = R, Q = Q }

    /// How a texture coordinate is generated.
    pub enum TexGenMode {
        ObjectLinear = OBJECT_LINEAR, EyeLinear = EYE_LINEAR, SphereMap = SPHERE_MAP, ReflectionMap = REFLECTION_MAP,
        NormalMap = NORMAL_MAP,
    }

    /// Whether a polygon or evaluator mesh is drawn as its vertices, its edges or its inside.
    pub enum PolygonMode { Point = POINT, Line = LINE, Fill = FILL }

    /// An evaluator map.
    pub enum MapTarget {
        Map1Color4 = MAP1_COLOR_4, Map1Index = MAP1_INDEX, Map1Normal = MAP1_NORMAL,
        Map1TextureCoord1 = MAP1_TEXTURE_COORD_1, Map1TextureCoord2 = MAP1_TEXTURE_COORD_2,
        Map1TextureCoord3 = MAP1_TEXTURE_COORD_3, Map1TextureCoord4 = MAP1_TEXTURE_COORD_4,
        Map1Vertex3 = MAP1_VERTEX_3, Map1Vertex4 = MAP1_VERTEX_4,
        Map2Color4 = MAP2_COLOR_4, Map2Index = MAP2_INDEX, Map2Normal = MAP2_NORMAL,
        Map2TextureCoord1 = MAP2_TEXTURE_COORD_1, Map2TextureCoord2 = MAP2_TEXTURE_COORD_2,
        Map2TextureCoord3 = MAP2_TEXTURE_COORD_3, Map2TextureCoord4 = MAP2_TEXTURE_COORD_4,
        Map2Vertex3 = MAP2_VERTEX_3, Map2Vertex4 = MAP2_VERTEX_4,
    }

    /// A property of an evaluator map.
    pub enum MapQuery { Coeff = COEFF, Order = ORDER, Domain = DOMAIN }

    /// Where primitives go.
    pub enum RenderMode { Render = RENDER, Select = SELECT, Feedback = FEEDBACK }

    /// What feedback reports of each vertex.
    pub enum FeedbackType {
        Xy = _2D, Xyz = _3D, XyzColor = _3D_COLOR, XyzColorTexture = _3D_COLOR_TEXTURE,
        XyzwColorTexture = _4D_COLOR_TEXTURE,
    }

    /// Whether a display list's commands also run while it is recorded.
    pub enum ListMode { Compile = COMPILE, CompileAndExecute = COMPILE_AND_EXECUTE }
}

impl DataType {
    pub(crate) fn size(self) -> usize {
        match self {
            Self::Byte | Self::UnsignedByte => 1,
            Self::Short | Self::UnsignedShort | Self::HalfFloat => 2,
            Self::Int | Self::UnsignedInt | Self::Float => 4,
            Self::Double => 8,
        }
    }
}

impl Face {
    /// Indices into state that is kept per side: 0 for the front, 1 for the back.
    pub(crate) fn sides(self) -> std::ops::Range<usize> {
        match self {
            Self::Front => 0..1,
            Self::Back => 1..2,
            Self::FrontAndBack => 0..2,
        }
    }
}

impl Clamp {
    pub(crate) fn applies(self, has_floats: bool) -> bool {
        self == Self::True || self == Self::FixedOnly && !has_floats
    }
}
