//! Enums of GLSL shaders and their programs.

gl_enums! {
    /// The stage that a shader is for.
    pub enum ShaderType { Vertex = VERTEX_SHADER, Fragment = FRAGMENT_SHADER }

    /// A property of a shader.
    pub enum ShaderQuery {
        ShaderType = SHADER_TYPE, DeleteStatus = DELETE_STATUS, CompileStatus = COMPILE_STATUS,
        InfoLogLength = INFO_LOG_LENGTH, ShaderSourceLength = SHADER_SOURCE_LENGTH,
    }

    /// A property of a program of shaders.
    pub enum ProgramObjectQuery {
        DeleteStatus = DELETE_STATUS, LinkStatus = LINK_STATUS, ValidateStatus = VALIDATE_STATUS,
        InfoLogLength = INFO_LOG_LENGTH, AttachedShaders = ATTACHED_SHADERS,
        ActiveAttributes = ACTIVE_ATTRIBUTES, ActiveAttributeMaxLength = ACTIVE_ATTRIBUTE_MAX_LENGTH,
        ActiveUniforms = ACTIVE_UNIFORMS, ActiveUniformMaxLength = ACTIVE_UNIFORM_MAX_LENGTH,
    }

    /// The type of an attribute or a uniform.
    pub enum VariableType {
        Float = FLOAT, Vec2 = FLOAT_VEC2, Vec3 = FLOAT_VEC3, Vec4 = FLOAT_VEC4,
        Int = INT, IVec2 = INT_VEC2, IVec3 = INT_VEC3, IVec4 = INT_VEC4,
        Bool = BOOL, BVec2 = BOOL_VEC2, BVec3 = BOOL_VEC3, BVec4 = BOOL_VEC4,
        Mat2 = FLOAT_MAT2, Mat3 = FLOAT_MAT3, Mat4 = FLOAT_MAT4,
        Mat2x3 = FLOAT_MAT2x3, Mat2x4 = FLOAT_MAT2x4, Mat3x2 = FLOAT_MAT3x2,
        Mat3x4 = FLOAT_MAT3x4, Mat4x2 = FLOAT_MAT4x2, Mat4x3 = FLOAT_MAT4x3,
        Sampler1D = SAMPLER_1D, Sampler2D = SAMPLER_2D, Sampler3D = SAMPLER_3D, SamplerCube = SAMPLER_CUBE,
        Sampler1DShadow = SAMPLER_1D_SHADOW, Sampler2DShadow = SAMPLER_2D_SHADOW,
        Sampler2DRect = SAMPLER_2D_RECT_ARB, Sampler2DRectShadow = SAMPLER_2D_RECT_SHADOW_ARB,
        UnsignedInt = UNSIGNED_INT, UVec2 = UNSIGNED_INT_VEC2_EXT, UVec3 = UNSIGNED_INT_VEC3_EXT,
        UVec4 = UNSIGNED_INT_VEC4_EXT, SamplerCubeShadow = SAMPLER_CUBE_SHADOW_EXT,
    }
}
