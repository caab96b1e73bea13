//! The parameters of setters like `glLight`, each with the type of its value.

use super::enums::*;
use super::fault::{InvalidValue, Outcome, Refusable, require};

/// The numbers that follow a parameter's name in a C call.
pub trait Values {
    fn numbers<const N: usize>(&self) -> Outcome<[f64; N]>;
    fn color(&self) -> Outcome<[f32; 4]>;
}

pub trait Parameter: Sized {
    fn decode(name: u32, values: &impl Values) -> Outcome<Self>;
}

pub trait Decode: Sized {
    fn decode(values: &impl Values) -> Outcome<Self>;
}

impl<const N: usize> Decode for [f32; N] {
    fn decode(values: &impl Values) -> Outcome<Self> {
        Ok(values.numbers()?.map(|number| number as f32))
    }
}

impl Decode for f32 {
    fn decode(values: &impl Values) -> Outcome<Self> {
        Ok(values.numbers::<1>()?[0] as f32)
    }
}

impl Decode for bool {
    fn decode(values: &impl Values) -> Outcome<Self> {
        Ok(values.numbers::<1>()?[0] != 0.0)
    }
}

impl Decode for i32 {
    fn decode(values: &impl Values) -> Outcome<Self> {
        Ok(values.numbers::<1>()?[0].round() as i32)
    }
}

impl Decode for u32 {
    fn decode(values: &impl Values) -> Outcome<Self> {
        let number = i32::decode(values)?;
        require(number >= 0, InvalidValue, "the value is negative")?;
        Ok(number as u32)
    }
}

impl<E: GlEnum> Decode for E {
    fn decode(values: &impl Values) -> Outcome<Self> {
        let value = i32::decode(values)? as u32;
        E::from_gl(value).ok_or_else(|| value.refused("the parameter does not take this value"))
    }
}

parameters! {
    /// A property of a light source.
    pub enum LightParam, LightQuery {
        Ambient([f32; 4]) = AMBIENT as color, Diffuse([f32; 4]) = DIFFUSE as color,
        Specular([f32; 4]) = SPECULAR as color, Position([f32; 4]) = POSITION,
        SpotDirection([f32; 3]) = SPOT_DIRECTION, SpotExponent(f32) = SPOT_EXPONENT, SpotCutoff(f32) = SPOT_CUTOFF,
        ConstantAttenuation(f32) = CONSTANT_ATTENUATION, LinearAttenuation(f32) = LINEAR_ATTENUATION,
        QuadraticAttenuation(f32) = QUADRATIC_ATTENUATION,
    }

    /// A property of the lighting model.
    pub enum LightModelParam {
        Ambient([f32; 4]) = LIGHT_MODEL_AMBIENT as color, LocalViewer(bool) = LIGHT_MODEL_LOCAL_VIEWER,
        TwoSide(bool) = LIGHT_MODEL_TWO_SIDE, ColorControl(ColorControl) = LIGHT_MODEL_COLOR_CONTROL,
    }

    /// A property of a material.
    pub enum MaterialParam, MaterialQuery {
        Ambient([f32; 4]) = AMBIENT as color, Diffuse([f32; 4]) = DIFFUSE as color,
        AmbientAndDiffuse([f32; 4]) = AMBIENT_AND_DIFFUSE as color, Specular([f32; 4]) = SPECULAR as color,
        Emission([f32; 4]) = EMISSION as color, Shininess(f32) = SHININESS, ColorIndexes([f32; 3]) = COLOR_INDEXES,
    }

    /// A property of fog.
    pub enum FogParam {
        Mode(FogMode) = FOG_MODE, Density(f32) = FOG_DENSITY, Start(f32) = FOG_START, End(f32) = FOG_END,
        Index(f32) = FOG_INDEX, Color([f32; 4]) = FOG_COLOR as color, CoordSrc(FogSource) = FOG_COORD_SRC,
        DistanceMode(FogDistance) = FOG_DISTANCE_MODE_NV,
    }

    /// A property of point size attenuation, or of sprites.
    pub enum PointParam {
        SizeMin(f32) = POINT_SIZE_MIN, SizeMax(f32) = POINT_SIZE_MAX, FadeThresholdSize(f32) = POINT_FADE_THRESHOLD_SIZE,
        DistanceAttenuation([f32; 3]) = POINT_DISTANCE_ATTENUATION,
        SpriteCoordOrigin(ClipOrigin) = POINT_SPRITE_COORD_ORIGIN,
    }

    /// A property of texture coordinate generation.
    pub enum TexGenParam, TexGenQuery {
        Mode(TexGenMode) = TEXTURE_GEN_MODE, ObjectPlane([f32; 4]) = OBJECT_PLANE, EyePlane([f32; 4]) = EYE_PLANE,
    }

    /// A property of a texture object.
    pub enum TexParam, TexQuery {
        MinFilter(Filter) = TEXTURE_MIN_FILTER, MagFilter(Filter) = TEXTURE_MAG_FILTER,
        WrapS(Wrap) = TEXTURE_WRAP_S, WrapT(Wrap) = TEXTURE_WRAP_T, WrapR(Wrap) = TEXTURE_WRAP_R,
        BorderColor([f32; 4]) = TEXTURE_BORDER_COLOR as color, Priority(f32) = TEXTURE_PRIORITY,
        MinLod(f32) = TEXTURE_MIN_LOD, MaxLod(f32) = TEXTURE_MAX_LOD, LodBias(f32) = TEXTURE_LOD_BIAS,
        BaseLevel(u32) = TEXTURE_BASE_LEVEL, MaxLevel(u32) = TEXTURE_MAX_LEVEL, GenerateMipmap(bool) = GENERATE_MIPMAP,
        DepthTextureMode(DepthTextureMode) = DEPTH_TEXTURE_MODE, CompareMode(CompareMode) = TEXTURE_COMPARE_MODE,
        CompareFunc(Compare) = TEXTURE_COMPARE_FUNC, MaxAnisotropy(f32) = TEXTURE_MAX_ANISOTROPY_EXT,
        SrgbDecode(SrgbDecode) = TEXTURE_SRGB_DECODE_EXT;
        Resident = TEXTURE_RESIDENT,
    }

    /// A property of a texture unit's environment. Each implies its target, so the methods take none.
    pub enum TexEnvParam, TexEnvQuery {
        Mode(TexEnvMode) = TEXTURE_ENV_MODE, Color([f32; 4]) = TEXTURE_ENV_COLOR as color,
        CombineRgb(Combine) = COMBINE_RGB, CombineAlpha(Combine) = COMBINE_ALPHA,
        Src0Rgb(CombineSource) = SRC0_RGB, Src1Rgb(CombineSource) = SRC1_RGB, Src2Rgb(CombineSource) = SRC2_RGB,
        Src0Alpha(CombineSource) = SRC0_ALPHA, Src1Alpha(CombineSource) = SRC1_ALPHA,
        Src2Alpha(CombineSource) = SRC2_ALPHA,
        Operand0Rgb(Operand) = OPERAND0_RGB, Operand1Rgb(Operand) = OPERAND1_RGB, Operand2Rgb(Operand) = OPERAND2_RGB,
        Operand0Alpha(Operand) = OPERAND0_ALPHA, Operand1Alpha(Operand) = OPERAND1_ALPHA,
        Operand2Alpha(Operand) = OPERAND2_ALPHA,
        RgbScale(f32) = RGB_SCALE, AlphaScale(f32) = ALPHA_SCALE, LodBias(f32) = TEXTURE_LOD_BIAS,
        CoordReplace(bool) = COORD_REPLACE,
        Src3Rgb(CombineSource) = SOURCE3_RGB_NV, Src3Alpha(CombineSource) = SOURCE3_ALPHA_NV,
        Operand3Rgb(Operand) = OPERAND3_RGB_NV, Operand3Alpha(Operand) = OPERAND3_ALPHA_NV,
    }

    /// A property of how images lie in the program's memory.
    pub enum PixelStoreParam {
        PackSwapBytes(bool) = PACK_SWAP_BYTES, PackLsbFirst(bool) = PACK_LSB_FIRST, PackRowLength(u32) = PACK_ROW_LENGTH,
        PackImageHeight(u32) = PACK_IMAGE_HEIGHT, PackSkipPixels(u32) = PACK_SKIP_PIXELS,
        PackSkipRows(u32) = PACK_SKIP_ROWS, PackSkipImages(u32) = PACK_SKIP_IMAGES, PackAlignment(u32) = PACK_ALIGNMENT,
        UnpackSwapBytes(bool) = UNPACK_SWAP_BYTES, UnpackLsbFirst(bool) = UNPACK_LSB_FIRST,
        UnpackRowLength(u32) = UNPACK_ROW_LENGTH, UnpackImageHeight(u32) = UNPACK_IMAGE_HEIGHT,
        UnpackSkipPixels(u32) = UNPACK_SKIP_PIXELS, UnpackSkipRows(u32) = UNPACK_SKIP_ROWS,
        UnpackSkipImages(u32) = UNPACK_SKIP_IMAGES, UnpackAlignment(u32) = UNPACK_ALIGNMENT,
    }

    /// A property of the arithmetic done on pixels in transit.
    pub enum PixelTransferParam {
        MapColor(bool) = MAP_COLOR, MapStencil(bool) = MAP_STENCIL,
        IndexShift(i32) = INDEX_SHIFT, IndexOffset(i32) = INDEX_OFFSET,
        RedScale(f32) = RED_SCALE, GreenScale(f32) = GREEN_SCALE, BlueScale(f32) = BLUE_SCALE,
        AlphaScale(f32) = ALPHA_SCALE, DepthScale(f32) = DEPTH_SCALE,
        RedBias(f32) = RED_BIAS, GreenBias(f32) = GREEN_BIAS, BlueBias(f32) = BLUE_BIAS,
        AlphaBias(f32) = ALPHA_BIAS, DepthBias(f32) = DEPTH_BIAS,
    }
}
