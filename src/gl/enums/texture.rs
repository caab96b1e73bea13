//! Enums of texturing.

gl_enums! {
    /// A texture unit that has coordinates, a matrix and an environment. Programs and shaders have eight more: see
    /// [`Context::active_image_unit`](crate::Context::active_image_unit).
    pub enum TextureUnit {
        Texture0 = TEXTURE0, Texture1 = TEXTURE1, Texture2 = TEXTURE2, Texture3 = TEXTURE3,
        Texture4 = TEXTURE4, Texture5 = TEXTURE5, Texture6 = TEXTURE6, Texture7 = TEXTURE7,
    }

    /// A kind of texture. Of those enabled on a unit, the last in this list is used. A multisampled one can only be
    /// drawn to and blitted.
    pub enum TextureTarget {
        Texture1D = TEXTURE_1D, Texture2D = TEXTURE_2D, Rectangle = TEXTURE_RECTANGLE_ARB, Texture3D = TEXTURE_3D,
        CubeMap = TEXTURE_CUBE_MAP, Multisample2D = TEXTURE_2D_MULTISAMPLE,
    }

    /// The texture, cube map face or proxy that an image belongs to.
    pub enum ImageTarget {
        CubeMapPositiveX = TEXTURE_CUBE_MAP_POSITIVE_X, CubeMapNegativeX = TEXTURE_CUBE_MAP_NEGATIVE_X,
        CubeMapPositiveY = TEXTURE_CUBE_MAP_POSITIVE_Y, CubeMapNegativeY = TEXTURE_CUBE_MAP_NEGATIVE_Y,
        CubeMapPositiveZ = TEXTURE_CUBE_MAP_POSITIVE_Z, CubeMapNegativeZ = TEXTURE_CUBE_MAP_NEGATIVE_Z,
        Texture1D = TEXTURE_1D, Texture2D = TEXTURE_2D, Rectangle = TEXTURE_RECTANGLE_ARB, Texture3D = TEXTURE_3D,
        Multisample2D = TEXTURE_2D_MULTISAMPLE,
        Proxy1D = PROXY_TEXTURE_1D, Proxy2D = PROXY_TEXTURE_2D, ProxyRectangle = PROXY_TEXTURE_RECTANGLE_ARB,
        Proxy3D = PROXY_TEXTURE_3D, ProxyCubeMap = PROXY_TEXTURE_CUBE_MAP,
    }

    /// The components that a texture or renderbuffer keeps. Colours are kept in 8 bits or 16, or as floats, and depths in
    /// 24 bits or as floats: whichever is the least that the name asks for.
    pub enum InternalFormat {
        OneComponent = _1, TwoComponents = _2, ThreeComponents = _3, FourComponents = _4,
        Alpha = ALPHA, Alpha4 = ALPHA4, Alpha8 = ALPHA8, Alpha12 = ALPHA12, Alpha16 = ALPHA16,
        Luminance = LUMINANCE, Luminance4 = LUMINANCE4, Luminance8 = LUMINANCE8, Luminance12 = LUMINANCE12,
        Luminance16 = LUMINANCE16,
        LuminanceAlpha = LUMINANCE_ALPHA, Luminance4Alpha4 = LUMINANCE4_ALPHA4, Luminance6Alpha2 = LUMINANCE6_ALPHA2,
        Luminance8Alpha8 = LUMINANCE8_ALPHA8, Luminance12Alpha4 = LUMINANCE12_ALPHA4,
        Luminance12Alpha12 = LUMINANCE12_ALPHA12, Luminance16Alpha16 = LUMINANCE16_ALPHA16,
        Intensity = INTENSITY, Intensity4 = INTENSITY4, Intensity8 = INTENSITY8, Intensity12 = INTENSITY12,
        Intensity16 = INTENSITY16,
        Rgb = RGB, R3G3B2 = R3_G3_B2, Rgb4 = RGB4, Rgb5 = RGB5, Rgb8 = RGB8, Rgb10 = RGB10, Rgb12 = RGB12, Rgb16 = RGB16,
        Rgba = RGBA, Rgba2 = RGBA2, Rgba4 = RGBA4, Rgb5A1 = RGB5_A1, Rgba8 = RGBA8, Rgb10A2 = RGB10_A2, Rgba12 = RGBA12,
        Rgba16 = RGBA16,
        CompressedAlpha = COMPRESSED_ALPHA, CompressedLuminance = COMPRESSED_LUMINANCE,
        CompressedLuminanceAlpha = COMPRESSED_LUMINANCE_ALPHA, CompressedIntensity = COMPRESSED_INTENSITY,
        CompressedRgb = COMPRESSED_RGB, CompressedRgba = COMPRESSED_RGBA,
        RgbDxt1 = COMPRESSED_RGB_S3TC_DXT1_EXT, RgbaDxt1 = COMPRESSED_RGBA_S3TC_DXT1_EXT,
        RgbaDxt3 = COMPRESSED_RGBA_S3TC_DXT3_EXT, RgbaDxt5 = COMPRESSED_RGBA_S3TC_DXT5_EXT,
        DepthComponent = DEPTH_COMPONENT, DepthComponent16 = DEPTH_COMPONENT16, DepthComponent24 = DEPTH_COMPONENT24,
        DepthComponent32 = DEPTH_COMPONENT32, DepthStencil = DEPTH_STENCIL, Depth24Stencil8 = DEPTH24_STENCIL8,
        StencilIndex = STENCIL_INDEX, StencilIndex1 = STENCIL_INDEX1, StencilIndex4 = STENCIL_INDEX4,
        StencilIndex8 = STENCIL_INDEX8, StencilIndex16 = STENCIL_INDEX16,
        Alpha16F = ALPHA16F_ARB, Luminance16F = LUMINANCE16F_ARB, LuminanceAlpha16F = LUMINANCE_ALPHA16F_ARB,
        Intensity16F = INTENSITY16F_ARB, Rgb16F = RGB16F_ARB, Rgba16F = RGBA16F_ARB,
        Alpha32F = ALPHA32F_ARB, Luminance32F = LUMINANCE32F_ARB, LuminanceAlpha32F = LUMINANCE_ALPHA32F_ARB,
        Intensity32F = INTENSITY32F_ARB, Rgb32F = RGB32F_ARB, Rgba32F = RGBA32F_ARB,
        Sluminance = SLUMINANCE, Sluminance8 = SLUMINANCE8, SluminanceAlpha = SLUMINANCE_ALPHA,
        Sluminance8Alpha8 = SLUMINANCE8_ALPHA8, Srgb = SRGB, Srgb8 = SRGB8, SrgbAlpha = SRGB_ALPHA,
        Srgb8Alpha8 = SRGB8_ALPHA8,
        CompressedSluminance = COMPRESSED_SLUMINANCE, CompressedSluminanceAlpha = COMPRESSED_SLUMINANCE_ALPHA,
        CompressedSrgb = COMPRESSED_SRGB, CompressedSrgbAlpha = COMPRESSED_SRGB_ALPHA,
        SrgbDxt1 = COMPRESSED_SRGB_S3TC_DXT1_EXT, SrgbAlphaDxt1 = COMPRESSED_SRGB_ALPHA_S3TC_DXT1_EXT,
        SrgbAlphaDxt3 = COMPRESSED_SRGB_ALPHA_S3TC_DXT3_EXT, SrgbAlphaDxt5 = COMPRESSED_SRGB_ALPHA_S3TC_DXT5_EXT,
        DepthComponent32F = DEPTH_COMPONENT32F, Depth32FStencil8 = DEPTH32F_STENCIL8,
        ColorIndex1 = COLOR_INDEX1_EXT, ColorIndex2 = COLOR_INDEX2_EXT, ColorIndex4 = COLOR_INDEX4_EXT,
        ColorIndex8 = COLOR_INDEX8_EXT, ColorIndex12 = COLOR_INDEX12_EXT, ColorIndex16 = COLOR_INDEX16_EXT,
        Red = RED, R8 = R8, R16 = R16, R16F = R16F, R32F = R32F, CompressedRed = COMPRESSED_RED,
        Rg = RG, Rg8 = RG8, Rg16 = RG16, Rg16F = RG16F, Rg32F = RG32F, CompressedRg = COMPRESSED_RG,
        RgbS3tc = RGB_S3TC, Rgb4S3tc = RGB4_S3TC, RgbaS3tc = RGBA_S3TC, Rgba4S3tc = RGBA4_S3TC,
        RgbaDxt5S3tc = RGBA_DXT5_S3TC, Rgba4Dxt5S3tc = RGBA4_DXT5_S3TC,
    }

    /// How texels are chosen and mixed. Magnification takes only the first two.
    pub enum Filter {
        Nearest = NEAREST, Linear = LINEAR, NearestMipmapNearest = NEAREST_MIPMAP_NEAREST,
        LinearMipmapNearest = LINEAR_MIPMAP_NEAREST, NearestMipmapLinear = NEAREST_MIPMAP_LINEAR,
        LinearMipmapLinear = LINEAR_MIPMAP_LINEAR,
    }

    /// What lies past the edge of a texture.
    pub enum Wrap {
        Repeat = REPEAT, MirroredRepeat = MIRRORED_REPEAT, ClampToEdge = CLAMP_TO_EDGE, Clamp = CLAMP,
        ClampToBorder = CLAMP_TO_BORDER,
    }

    /// The colour components that a depth texture gives.
    pub enum DepthTextureMode { Luminance = LUMINANCE, Intensity = INTENSITY, Alpha = ALPHA, Red = RED }

    /// Whether sampling makes sRGB texels linear.
    pub enum SrgbDecode { Decode = DECODE_EXT, Skip = SKIP_DECODE_EXT }

    /// Whether a depth texture gives its depth or a shadow comparison.
    pub enum CompareMode { None = NONE, CompareRToTexture = COMPARE_R_TO_TEXTURE }

    /// How a texture's colour meets the fragment's.
    pub enum TexEnvMode {
        Replace = REPLACE, Modulate = MODULATE, Decal = DECAL, Blend = BLEND, Add = ADD, Combine = COMBINE,
        Combine4 = COMBINE4_NV,
    }

    /// A function of the `Combine` environment.
    pub enum Combine {
        Replace = REPLACE, Modulate = MODULATE, Add = ADD, AddSigned = ADD_SIGNED, Interpolate = INTERPOLATE,
        Subtract = SUBTRACT, Dot3Rgb = DOT3_RGB, Dot3Rgba = DOT3_RGBA, Dot3RgbExt = DOT3_RGB_EXT,
        Dot3RgbaExt = DOT3_RGBA_EXT, ModulateAdd = MODULATE_ADD_ATI, ModulateSignedAdd = MODULATE_SIGNED_ADD_ATI,
        ModulateSubtract = MODULATE_SUBTRACT_ATI,
    }

    /// Where an argument of the `Combine` environment comes from.
    pub enum CombineSource {
        Texture0 = TEXTURE0, Texture1 = TEXTURE1, Texture2 = TEXTURE2, Texture3 = TEXTURE3,
        Texture4 = TEXTURE4, Texture5 = TEXTURE5, Texture6 = TEXTURE6, Texture7 = TEXTURE7,
        Texture = TEXTURE, Constant = CONSTANT, PrimaryColor = PRIMARY_COLOR, Previous = PREVIOUS, Zero = ZERO, One = ONE,
    }

    /// The part of its source that an argument of the `Combine` environment takes.
    pub enum Operand {
        SrcColor = SRC_COLOR, OneMinusSrcColor = ONE_MINUS_SRC_COLOR, SrcAlpha = SRC_ALPHA,
        OneMinusSrcAlpha = ONE_MINUS_SRC_ALPHA,
    }

    /// A property of one image of a texture.
    pub enum TexLevelQuery {
        Width = TEXTURE_WIDTH, Height = TEXTURE_HEIGHT, Depth = TEXTURE_DEPTH, Border = TEXTURE_BORDER,
        InternalFormat = TEXTURE_INTERNAL_FORMAT, RedSize = TEXTURE_RED_SIZE, GreenSize = TEXTURE_GREEN_SIZE,
        BlueSize = TEXTURE_BLUE_SIZE, AlphaSize = TEXTURE_ALPHA_SIZE, LuminanceSize = TEXTURE_LUMINANCE_SIZE,
        IntensitySize = TEXTURE_INTENSITY_SIZE, DepthSize = TEXTURE_DEPTH_SIZE, StencilSize = TEXTURE_STENCIL_SIZE,
        Compressed = TEXTURE_COMPRESSED, CompressedImageSize = TEXTURE_COMPRESSED_IMAGE_SIZE,
        RedType = TEXTURE_RED_TYPE_ARB, GreenType = TEXTURE_GREEN_TYPE_ARB, BlueType = TEXTURE_BLUE_TYPE_ARB,
        AlphaType = TEXTURE_ALPHA_TYPE_ARB, LuminanceType = TEXTURE_LUMINANCE_TYPE_ARB,
        IntensityType = TEXTURE_INTENSITY_TYPE_ARB, DepthType = TEXTURE_DEPTH_TYPE_ARB,
        IndexSize = TEXTURE_INDEX_SIZE_EXT,
    }

    /// The texture or proxy that a palette belongs to, or the palette that all may share.
    pub enum PaletteTarget {
        Texture1D = TEXTURE_1D, Texture2D = TEXTURE_2D, Texture3D = TEXTURE_3D, CubeMap = TEXTURE_CUBE_MAP,
        Proxy1D = PROXY_TEXTURE_1D, Proxy2D = PROXY_TEXTURE_2D, Proxy3D = PROXY_TEXTURE_3D,
        ProxyCubeMap = PROXY_TEXTURE_CUBE_MAP, Shared = SHARED_TEXTURE_PALETTE_EXT,
    }

    /// A property of a palette.
    pub enum PaletteQuery {
        Format = COLOR_TABLE_FORMAT, Width = COLOR_TABLE_WIDTH, RedSize = COLOR_TABLE_RED_SIZE,
        GreenSize = COLOR_TABLE_GREEN_SIZE, BlueSize = COLOR_TABLE_BLUE_SIZE, AlphaSize = COLOR_TABLE_ALPHA_SIZE,
        LuminanceSize = COLOR_TABLE_LUMINANCE_SIZE, IntensitySize = COLOR_TABLE_INTENSITY_SIZE,
    }
}

impl TextureTarget {
    pub(crate) const COUNT: usize = 6;
    /// How many can be sampled. Those come first.
    pub(crate) const SAMPLED: usize = 5;

    pub(crate) fn dimensions(self) -> usize {
        match self {
            Self::Texture1D => 1,
            Self::Texture3D => 3,
            _ => 2,
        }
    }

    pub(crate) fn faces(self) -> usize {
        if self == Self::CubeMap { 6 } else { 1 }
    }
}

impl ImageTarget {
    pub(crate) fn texture(self) -> TextureTarget {
        match self {
            Self::Texture1D | Self::Proxy1D => TextureTarget::Texture1D,
            Self::Texture2D | Self::Proxy2D => TextureTarget::Texture2D,
            Self::Rectangle | Self::ProxyRectangle => TextureTarget::Rectangle,
            Self::Texture3D | Self::Proxy3D => TextureTarget::Texture3D,
            Self::Multisample2D => TextureTarget::Multisample2D,
            _ => TextureTarget::CubeMap,
        }
    }

    pub(crate) fn is_proxy(self) -> bool {
        self as u8 >= Self::Proxy1D as u8
    }

    pub(crate) fn face(self) -> usize {
        if (self as usize) < 6 { self as usize } else { 0 }
    }
}

impl Filter {
    pub(crate) fn uses_mipmaps(self) -> bool {
        !matches!(self, Self::Nearest | Self::Linear)
    }

    /// Whether neighbouring texels of a level are mixed.
    pub(crate) fn is_linear(self) -> bool {
        matches!(self, Self::Linear | Self::LinearMipmapNearest | Self::LinearMipmapLinear)
    }

    pub(crate) fn mixes_levels(self) -> bool {
        matches!(self, Self::NearestMipmapLinear | Self::LinearMipmapLinear)
    }
}

impl Combine {
    pub(crate) fn is_dot3(self) -> bool {
        matches!(self, Self::Dot3Rgb | Self::Dot3Rgba | Self::Dot3RgbExt | Self::Dot3RgbaExt)
    }
}
