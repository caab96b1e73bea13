//! Enums of pixel rectangles.

gl_enums! {
    /// The components of a pixel in the program's memory.
    pub enum PixelFormat {
        ColorIndex = COLOR_INDEX, StencilIndex = STENCIL_INDEX, DepthComponent = DEPTH_COMPONENT,
        DepthStencil = DEPTH_STENCIL, Red = RED, Green = GREEN, Blue = BLUE, Alpha = ALPHA, Rgb = RGB, Rgba = RGBA,
        Bgr = BGR, Bgra = BGRA, Abgr = ABGR_EXT, Luminance = LUMINANCE, LuminanceAlpha = LUMINANCE_ALPHA, Rg = RG,
    }

    /// How the components of a pixel are stored in the program's memory.
    pub enum PixelType {
        Bitmap = BITMAP, UnsignedByte = UNSIGNED_BYTE, Byte = BYTE, UnsignedShort = UNSIGNED_SHORT, Short = SHORT,
        UnsignedInt = UNSIGNED_INT, Int = INT, Float = FLOAT,
        UnsignedByte332 = UNSIGNED_BYTE_3_3_2, UnsignedByte233Rev = UNSIGNED_BYTE_2_3_3_REV,
        UnsignedShort565 = UNSIGNED_SHORT_5_6_5, UnsignedShort565Rev = UNSIGNED_SHORT_5_6_5_REV,
        UnsignedShort4444 = UNSIGNED_SHORT_4_4_4_4, UnsignedShort4444Rev = UNSIGNED_SHORT_4_4_4_4_REV,
        UnsignedShort5551 = UNSIGNED_SHORT_5_5_5_1, UnsignedShort1555Rev = UNSIGNED_SHORT_1_5_5_5_REV,
        UnsignedInt8888 = UNSIGNED_INT_8_8_8_8, UnsignedInt8888Rev = UNSIGNED_INT_8_8_8_8_REV,
        UnsignedInt1010102 = UNSIGNED_INT_10_10_10_2, UnsignedInt2101010Rev = UNSIGNED_INT_2_10_10_10_REV,
        UnsignedInt248 = UNSIGNED_INT_24_8, HalfFloat = HALF_FLOAT,
        Float32UnsignedInt248Rev = FLOAT_32_UNSIGNED_INT_24_8_REV,
    }

    /// The buffer that `glCopyPixels` copies within.
    pub enum CopyType { Color = COLOR, Depth = DEPTH, Stencil = STENCIL, DepthStencil = DEPTH_STENCIL }

    /// A look-up table for pixels in transit.
    pub enum PixelMap {
        IToI = PIXEL_MAP_I_TO_I, SToS = PIXEL_MAP_S_TO_S,
        IToR = PIXEL_MAP_I_TO_R, IToG = PIXEL_MAP_I_TO_G, IToB = PIXEL_MAP_I_TO_B, IToA = PIXEL_MAP_I_TO_A,
        RToR = PIXEL_MAP_R_TO_R, GToG = PIXEL_MAP_G_TO_G, BToB = PIXEL_MAP_B_TO_B, AToA = PIXEL_MAP_A_TO_A,
    }
}

impl PixelMap {
    /// Whether its entries are indices, not colour components.
    pub(crate) fn holds_indices(self) -> bool {
        matches!(self, Self::IToI | Self::SToS)
    }
}
