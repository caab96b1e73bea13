//! The one table of state variables behind every form of `glGet`, and the strings (section 6.1).

use glam::Vec4;

use super::enable::draw_buffer_index;
use super::{Compatibility, Context};
use crate::arb::ati;
use crate::gl::attribute::Attribute;
use crate::gl::enums::*;
use crate::gl::fault::{GlError, Refusable, accept};
use crate::gl::limits::*;
use crate::gl::value::{ToValue, Value};
use crate::gl::{Command, constants};
use crate::object::name_of;
use crate::texel::{BaseFormat, Precision};

/// DXT1 with alpha is left out, since it is not fit for general use (EXT_texture_compression_s3tc).
const GENERAL_COMPRESSED_FORMATS: [InternalFormat; 3] =
    [InternalFormat::RgbDxt1, InternalFormat::RgbaDxt3, InternalFormat::RgbaDxt5];

fn bits(present: bool, bits: u32) -> u32 {
    if present { bits } else { 0 }
}

fn boxed(corner: [i32; 2], size: [u32; 2]) -> Value {
    Value::list(corner.map(f64::from).into_iter().chain(size.map(f64::from)))
}

impl Context {
    /// The bits of a colour component, if the buffer's format is one that `has` it.
    fn color_bits(&self, has: fn(BaseFormat) -> bool) -> usize {
        let color = self.draw_format().color.filter(|color| has(color.base) && !self.config.indexed);
        color.map_or(0, |color| 8 * color.precision.bytes())
    }

    /// A colour of the state, which queries show clamped if fragments are.
    pub(super) fn shown_color(&self, color: Vec4) -> Vec4 {
        self.state.constant_color(color, self.draw_format().precision().is_float())
    }

    /// The value of [`StateVariable::ColorWritemask`] for one draw buffer. No other variable has an index.
    #[doc(alias = "glGetBooleanIndexedvEXT", alias = "glGetIntegerIndexedvEXT")]
    pub fn get_indexed(&mut self, variable: StateVariable, index: u32) -> Result<Value, GlError> {
        self.query(Command::GetIndexed, |gl| {
            accept(variable == StateVariable::ColorWritemask, variable, "the variable has no index")?;
            Ok(gl.state.color.write_mask.of(draw_buffer_index(index)?).to_value())
        })
    }

    /// The value of a state variable. For capabilities there is [`is_enabled`](Self::is_enabled).
    ///
    /// ```
    /// # use glbegin::{Context, StateVariable};
    /// let mut gl = Context::headless(64, 32)?;
    /// assert_eq!(gl.get(StateVariable::Viewport)?.integers(), [0, 0, 64, 32]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[doc(alias = "glGetBooleanv", alias = "glGetIntegerv", alias = "glGetFloatv", alias = "glGetDoublev")]
    pub fn get(&mut self, variable: StateVariable) -> Result<Value, GlError> {
        use StateVariable::*;
        self.query(Command::Get, |gl| {
            match variable {
                CurrentTextureCoords
                | CurrentRasterTextureCoords
                | TextureMatrix
                | TransposeTextureMatrix
                | TextureStackDepth => {
                    gl.state.texturing.coordinate_unit()?;
                }
                CurrentMatrix | TransposeCurrentMatrix | CurrentMatrixStackDepth => gl.check_matrix_unit()?,
                _ => {}
            }
            Ok(variable.value(gl))
        })
    }

    /// Describes the implementation.
    #[doc(alias = "glGetString")]
    pub fn get_string(&mut self, name: StringName) -> Result<String, GlError> {
        self.query(Command::GetString, |gl| {
            let Compatibility { version, extensions_length, vendor, renderer, hidden_extensions, .. } =
                gl.compatibility;
            Ok(match name {
                StringName::Vendor => vendor.unwrap_or("glbegin").to_owned(),
                StringName::Renderer => {
                    let adapter = gl.gpu().adapter();
                    renderer.map_or_else(|| format!("glbegin ({}, {})", adapter.name, adapter.backend), str::to_owned)
                }
                StringName::Version => format!("{version} glbegin {}", env!("CARGO_PKG_VERSION")),
                StringName::Extensions => {
                    version.extensions(extensions_length.unwrap_or(usize::MAX), hidden_extensions)
                }
                StringName::ShadingLanguageVersion => {
                    version.shading_language().ok_or(name.refused("the version has no shading language"))?.to_owned()
                }
            })
        })
    }
}

macro_rules! state_variables {
    (|$gl:ident, $state:ident| $($variant:ident = $constant:ident => $value:expr,)*) => {
        gl_enums! {
            /// What [`Context::get`] can query.
            pub enum StateVariable { $($variant = $constant),* }
        }

        impl StateVariable {
            fn value(self, $gl: &Context) -> Value {
                let $state = &$gl.state;
                match self { $(Self::$variant => $value.to_value()),* }
            }
        }
    };
}

state_variables! { |gl, s|
    // Current values
    CurrentColor = CURRENT_COLOR => Value::normalized(gl.current[Attribute::COLOR]),
    CurrentSecondaryColor = CURRENT_SECONDARY_COLOR => Value::normalized(gl.current[Attribute::SECONDARY_COLOR]),
    CurrentIndex = CURRENT_INDEX => gl.current[Attribute::INDEX].x,
    CurrentTextureCoords = CURRENT_TEXTURE_COORDS => gl.current[Attribute::tex_coord(s.texturing.active)],
    CurrentNormal = CURRENT_NORMAL => Value::normalized(gl.current[Attribute::NORMAL].truncate()),
    CurrentFogCoord = CURRENT_FOG_COORD => gl.current[Attribute::FOG_COORD].x,
    EdgeFlag = EDGE_FLAG => gl.current[Attribute::EDGE_FLAG].x != 0.0,
    CurrentRasterPosition = CURRENT_RASTER_POSITION => s.raster_position.window,
    CurrentRasterDistance = CURRENT_RASTER_DISTANCE => s.raster_position.distance,
    CurrentRasterColor = CURRENT_RASTER_COLOR => Value::normalized(s.raster_position.color),
    CurrentRasterIndex = CURRENT_RASTER_INDEX => s.raster_position.index,
    CurrentRasterTextureCoords = CURRENT_RASTER_TEXTURE_COORDS => s.raster_position.tex_coords[s.texturing.active],
    CurrentRasterPositionValid = CURRENT_RASTER_POSITION_VALID => s.raster_position.valid,

    // Vertex arrays and buffer objects
    ClientActiveTexture = CLIENT_ACTIVE_TEXTURE => TextureUnit::ALL[gl.client.arrays.client_unit],
    VertexArray = VERTEX_ARRAY => gl.is_array_on(ClientArray::Vertex),
    VertexArraySize = VERTEX_ARRAY_SIZE => gl.array(ClientArray::Vertex).format.size,
    VertexArrayType = VERTEX_ARRAY_TYPE => gl.array(ClientArray::Vertex).format.data_type,
    VertexArrayStride = VERTEX_ARRAY_STRIDE => gl.array(ClientArray::Vertex).format.stride,
    VertexArrayBufferBinding = VERTEX_ARRAY_BUFFER_BINDING => gl.array(ClientArray::Vertex).buffer_name(),
    NormalArray = NORMAL_ARRAY => gl.is_array_on(ClientArray::Normal),
    NormalArrayType = NORMAL_ARRAY_TYPE => gl.array(ClientArray::Normal).format.data_type,
    NormalArrayStride = NORMAL_ARRAY_STRIDE => gl.array(ClientArray::Normal).format.stride,
    NormalArrayBufferBinding = NORMAL_ARRAY_BUFFER_BINDING => gl.array(ClientArray::Normal).buffer_name(),
    ColorArray = COLOR_ARRAY => gl.is_array_on(ClientArray::Color),
    ColorArraySize = COLOR_ARRAY_SIZE => gl.array(ClientArray::Color).format.given_size(),
    ColorArrayType = COLOR_ARRAY_TYPE => gl.array(ClientArray::Color).format.data_type,
    ColorArrayStride = COLOR_ARRAY_STRIDE => gl.array(ClientArray::Color).format.stride,
    ColorArrayBufferBinding = COLOR_ARRAY_BUFFER_BINDING => gl.array(ClientArray::Color).buffer_name(),
    SecondaryColorArray = SECONDARY_COLOR_ARRAY => gl.is_array_on(ClientArray::SecondaryColor),
    SecondaryColorArraySize = SECONDARY_COLOR_ARRAY_SIZE => gl.array(ClientArray::SecondaryColor).format.given_size(),
    SecondaryColorArrayType = SECONDARY_COLOR_ARRAY_TYPE => gl.array(ClientArray::SecondaryColor).format.data_type,
    SecondaryColorArrayStride = SECONDARY_COLOR_ARRAY_STRIDE => gl.array(ClientArray::SecondaryColor).format.stride,
    SecondaryColorArrayBufferBinding = SECONDARY_COLOR_ARRAY_BUFFER_BINDING =>
        gl.array(ClientArray::SecondaryColor).buffer_name(),
    IndexArray = INDEX_ARRAY => gl.is_array_on(ClientArray::Index),
    IndexArrayType = INDEX_ARRAY_TYPE => gl.array(ClientArray::Index).format.data_type,
    IndexArrayStride = INDEX_ARRAY_STRIDE => gl.array(ClientArray::Index).format.stride,
    IndexArrayBufferBinding = INDEX_ARRAY_BUFFER_BINDING => gl.array(ClientArray::Index).buffer_name(),
    FogCoordArray = FOG_COORD_ARRAY => gl.is_array_on(ClientArray::FogCoord),
    FogCoordArrayType = FOG_COORD_ARRAY_TYPE => gl.array(ClientArray::FogCoord).format.data_type,
    FogCoordArrayStride = FOG_COORD_ARRAY_STRIDE => gl.array(ClientArray::FogCoord).format.stride,
    FogCoordArrayBufferBinding = FOG_COORD_ARRAY_BUFFER_BINDING => gl.array(ClientArray::FogCoord).buffer_name(),
    TextureCoordArray = TEXTURE_COORD_ARRAY => gl.is_array_on(ClientArray::TextureCoord),
    TextureCoordArraySize = TEXTURE_COORD_ARRAY_SIZE => gl.array(ClientArray::TextureCoord).format.size,
    TextureCoordArrayType = TEXTURE_COORD_ARRAY_TYPE => gl.array(ClientArray::TextureCoord).format.data_type,
    TextureCoordArrayStride = TEXTURE_COORD_ARRAY_STRIDE => gl.array(ClientArray::TextureCoord).format.stride,
    TextureCoordArrayBufferBinding = TEXTURE_COORD_ARRAY_BUFFER_BINDING =>
        gl.array(ClientArray::TextureCoord).buffer_name(),
    EdgeFlagArray = EDGE_FLAG_ARRAY => gl.is_array_on(ClientArray::EdgeFlag),
    EdgeFlagArrayStride = EDGE_FLAG_ARRAY_STRIDE => gl.array(ClientArray::EdgeFlag).format.stride,
    EdgeFlagArrayBufferBinding = EDGE_FLAG_ARRAY_BUFFER_BINDING => gl.array(ClientArray::EdgeFlag).buffer_name(),
    ArrayBufferBinding = ARRAY_BUFFER_BINDING => name_of(&gl.client.buffers[BufferTarget::Array as usize]),
    ElementArrayBufferBinding = ELEMENT_ARRAY_BUFFER_BINDING =>
        name_of(&gl.client.buffers[BufferTarget::ElementArray as usize]),
    PixelPackBufferBinding = PIXEL_PACK_BUFFER_BINDING =>
        name_of(&gl.client.buffers[BufferTarget::PixelPack as usize]),
    PixelUnpackBufferBinding = PIXEL_UNPACK_BUFFER_BINDING =>
        name_of(&gl.client.buffers[BufferTarget::PixelUnpack as usize]),
    ArrayElementLockFirst = ARRAY_ELEMENT_LOCK_FIRST_EXT => gl.client.arrays.locked[0],
    ArrayElementLockCount = ARRAY_ELEMENT_LOCK_COUNT_EXT => gl.client.arrays.locked[1],

    // Transformation
    MatrixMode = MATRIX_MODE => s.transform.matrix_mode,
    ModelviewMatrix = MODELVIEW_MATRIX => gl.matrices.modelview.top,
    TransposeModelviewMatrix = TRANSPOSE_MODELVIEW_MATRIX => gl.matrices.modelview.top.transpose(),
    ModelviewStackDepth = MODELVIEW_STACK_DEPTH => gl.matrices.modelview.depth(),
    ProjectionMatrix = PROJECTION_MATRIX => gl.matrices.projection.top,
    TransposeProjectionMatrix = TRANSPOSE_PROJECTION_MATRIX => gl.matrices.projection.top.transpose(),
    ProjectionStackDepth = PROJECTION_STACK_DEPTH => gl.matrices.projection.depth(),
    TextureMatrix = TEXTURE_MATRIX => gl.matrices.texture[s.texturing.active].top,
    TransposeTextureMatrix = TRANSPOSE_TEXTURE_MATRIX => gl.matrices.texture[s.texturing.active].top.transpose(),
    TextureStackDepth = TEXTURE_STACK_DEPTH => gl.matrices.texture[s.texturing.active].depth(),
    CurrentMatrix = CURRENT_MATRIX_ARB => gl.current_stack().top,
    TransposeCurrentMatrix = TRANSPOSE_CURRENT_MATRIX_ARB => gl.current_stack().top.transpose(),
    CurrentMatrixStackDepth = CURRENT_MATRIX_STACK_DEPTH_ARB => gl.current_stack().depth(),
    Viewport = VIEWPORT => boxed([s.viewport.rect.left, s.viewport.rect.bottom], s.viewport.rect.size()),
    DepthRange = DEPTH_RANGE => Value::normalized(s.viewport.depth_range),

    // Colouring
    FogColor = FOG_COLOR => Value::normalized(gl.shown_color(s.fog.color)),
    FogIndex = FOG_INDEX => s.fog.index,
    FogDensity = FOG_DENSITY => s.fog.density,
    FogStart = FOG_START => s.fog.start,
    FogEnd = FOG_END => s.fog.end,
    FogMode = FOG_MODE => s.fog.mode,
    FogCoordSrc = FOG_COORD_SRC => s.fog.source,
    ShadeModel = SHADE_MODEL => s.lighting.shade_model,
    ColorMaterialParameter = COLOR_MATERIAL_PARAMETER => s.lighting.color_material,
    ColorMaterialFace = COLOR_MATERIAL_FACE => s.lighting.color_material_face,
    LightModelAmbient = LIGHT_MODEL_AMBIENT => Value::normalized(s.lighting.ambient),
    LightModelLocalViewer = LIGHT_MODEL_LOCAL_VIEWER => s.lighting.local_viewer,
    LightModelTwoSide = LIGHT_MODEL_TWO_SIDE => s.lighting.two_side,
    LightModelColorControl = LIGHT_MODEL_COLOR_CONTROL => s.lighting.color_control,

    // Rasterization
    PointSize = POINT_SIZE => s.point.size,
    PointSizeMin = POINT_SIZE_MIN => s.point.min_size,
    PointSizeMax = POINT_SIZE_MAX => s.point.max_size,
    PointFadeThresholdSize = POINT_FADE_THRESHOLD_SIZE => s.point.fade_threshold,
    PointDistanceAttenuation = POINT_DISTANCE_ATTENUATION => s.point.attenuation,
    LineWidth = LINE_WIDTH => s.line.width,
    LineStipplePattern = LINE_STIPPLE_PATTERN => s.line.stipple_pattern,
    LineStippleRepeat = LINE_STIPPLE_REPEAT => s.line.stipple_repeat,
    CullFaceMode = CULL_FACE_MODE => s.polygon.cull_face,
    FrontFace = FRONT_FACE => s.polygon.front_face,
    PolygonMode = POLYGON_MODE => s.polygon.modes.map(GlEnum::to_gl),
    PolygonOffsetFactor = POLYGON_OFFSET_FACTOR => s.polygon.offset_factor,
    PolygonOffsetUnits = POLYGON_OFFSET_UNITS => s.polygon.offset_units,
    SampleCoverageValue = SAMPLE_COVERAGE_VALUE => s.multisample.coverage,
    SampleCoverageInvert = SAMPLE_COVERAGE_INVERT => s.multisample.invert,

    // Textures
    ActiveTexture = ACTIVE_TEXTURE => constants::TEXTURE0 + s.texturing.active as u32,
    TextureBinding1D = TEXTURE_BINDING_1D => gl.texture(TextureTarget::Texture1D).name(),
    TextureBinding2D = TEXTURE_BINDING_2D => gl.texture(TextureTarget::Texture2D).name(),
    TextureBinding3D = TEXTURE_BINDING_3D => gl.texture(TextureTarget::Texture3D).name(),
    TextureBindingCubeMap = TEXTURE_BINDING_CUBE_MAP => gl.texture(TextureTarget::CubeMap).name(),
    TextureBindingRectangle = TEXTURE_BINDING_RECTANGLE_ARB => gl.texture(TextureTarget::Rectangle).name(),

    // Per-fragment operations
    ScissorBox = SCISSOR_BOX => boxed(s.scissor.0, s.scissor.1),
    AlphaTestFunc = ALPHA_TEST_FUNC => s.color.alpha_func,
    AlphaTestRef = ALPHA_TEST_REF => Value::normalized(gl.shown_color(Vec4::splat(s.color.alpha_reference)).x),
    ActiveStencilFace = ACTIVE_STENCIL_FACE_EXT => s.stencil.active_face,
    StencilFunc = STENCIL_FUNC => s.stencil.active().func,
    StencilValueMask = STENCIL_VALUE_MASK => s.stencil.active().value_mask as i32,
    StencilRef = STENCIL_REF => s.stencil.active().reference.clamp(0, 255),
    StencilFail = STENCIL_FAIL => s.stencil.active().fail,
    StencilPassDepthFail = STENCIL_PASS_DEPTH_FAIL => s.stencil.active().depth_fail,
    StencilPassDepthPass = STENCIL_PASS_DEPTH_PASS => s.stencil.active().pass,
    DepthFunc = DEPTH_FUNC => s.depth.func,
    BlendSrc = BLEND_SRC => s.color.blend_factors[0][0],
    BlendDst = BLEND_DST => s.color.blend_factors[0][1],
    BlendSrcRgb = BLEND_SRC_RGB => s.color.blend_factors[0][0],
    BlendDstRgb = BLEND_DST_RGB => s.color.blend_factors[0][1],
    BlendSrcAlpha = BLEND_SRC_ALPHA => s.color.blend_factors[1][0],
    BlendDstAlpha = BLEND_DST_ALPHA => s.color.blend_factors[1][1],
    BlendEquation = BLEND_EQUATION => s.color.blend_equations[0],
    BlendEquationAlpha = BLEND_EQUATION_ALPHA => s.color.blend_equations[1],
    BlendColor = BLEND_COLOR => Value::normalized(gl.shown_color(s.color.blend_color)),
    LogicOpMode = LOGIC_OP_MODE => s.color.logic_op,

    // Framebuffer control
    DrawBuffer = DRAW_BUFFER => gl.color_buffers()[0].0[0],
    ReadBuffer = READ_BUFFER => gl.color_buffers()[1].0[0],
    IndexWritemask = INDEX_WRITEMASK => s.color.index_mask as i32,
    ColorWritemask = COLOR_WRITEMASK => s.color.write_mask.of(0),
    DepthWritemask = DEPTH_WRITEMASK => s.depth.write,
    StencilWritemask = STENCIL_WRITEMASK => s.stencil.active().write_mask as i32,
    ColorClearValue = COLOR_CLEAR_VALUE => Value::normalized(gl.shown_color(s.color.clear)),
    IndexClearValue = INDEX_CLEAR_VALUE => s.color.clear_index,
    DepthClearValue = DEPTH_CLEAR_VALUE => Value::normalized(s.depth.clear),
    StencilClearValue = STENCIL_CLEAR_VALUE => s.stencil.clear,
    AccumClearValue = ACCUM_CLEAR_VALUE => Value::normalized(s.clear_accum),
    DrawFramebufferBinding = DRAW_FRAMEBUFFER_BINDING => name_of(&gl.framebuffers.objects[0]),
    ReadFramebufferBinding = READ_FRAMEBUFFER_BINDING => name_of(&gl.framebuffers.objects[1]),
    RenderbufferBinding = RENDERBUFFER_BINDING => name_of(&gl.framebuffers.renderbuffer),

    // Pixels
    PackSwapBytes = PACK_SWAP_BYTES => gl.client.pack.swap_bytes,
    PackLsbFirst = PACK_LSB_FIRST => gl.client.pack.lsb_first,
    PackImageHeight = PACK_IMAGE_HEIGHT => gl.client.pack.image_height,
    PackRowLength = PACK_ROW_LENGTH => gl.client.pack.row_length,
    PackSkipPixels = PACK_SKIP_PIXELS => gl.client.pack.skip[0],
    PackSkipRows = PACK_SKIP_ROWS => gl.client.pack.skip[1],
    PackSkipImages = PACK_SKIP_IMAGES => gl.client.pack.skip[2],
    PackAlignment = PACK_ALIGNMENT => gl.client.pack.alignment,
    UnpackSwapBytes = UNPACK_SWAP_BYTES => gl.client.unpack.swap_bytes,
    UnpackLsbFirst = UNPACK_LSB_FIRST => gl.client.unpack.lsb_first,
    UnpackImageHeight = UNPACK_IMAGE_HEIGHT => gl.client.unpack.image_height,
    UnpackRowLength = UNPACK_ROW_LENGTH => gl.client.unpack.row_length,
    UnpackSkipPixels = UNPACK_SKIP_PIXELS => gl.client.unpack.skip[0],
    UnpackSkipRows = UNPACK_SKIP_ROWS => gl.client.unpack.skip[1],
    UnpackSkipImages = UNPACK_SKIP_IMAGES => gl.client.unpack.skip[2],
    UnpackAlignment = UNPACK_ALIGNMENT => gl.client.unpack.alignment,
    MapColor = MAP_COLOR => s.pixel.map_color,
    MapStencil = MAP_STENCIL => s.pixel.map_stencil,
    IndexShift = INDEX_SHIFT => s.pixel.index_shift,
    IndexOffset = INDEX_OFFSET => s.pixel.index_offset,
    DepthScale = DEPTH_SCALE => s.pixel.depth_scale,
    DepthBias = DEPTH_BIAS => s.pixel.depth_bias,
    RedScale = RED_SCALE => s.pixel.scale.x,
    GreenScale = GREEN_SCALE => s.pixel.scale.y,
    BlueScale = BLUE_SCALE => s.pixel.scale.z,
    AlphaScale = ALPHA_SCALE => s.pixel.scale.w,
    RedBias = RED_BIAS => s.pixel.bias.x,
    GreenBias = GREEN_BIAS => s.pixel.bias.y,
    BlueBias = BLUE_BIAS => s.pixel.bias.z,
    AlphaBias = ALPHA_BIAS => s.pixel.bias.w,
    ZoomX = ZOOM_X => s.pixel.zoom[0],
    ZoomY = ZOOM_Y => s.pixel.zoom[1],
    PixelMapIToISize = PIXEL_MAP_I_TO_I_SIZE => gl.pixel_maps.0[PixelMap::IToI as usize].len(),
    PixelMapSToSSize = PIXEL_MAP_S_TO_S_SIZE => gl.pixel_maps.0[PixelMap::SToS as usize].len(),
    PixelMapIToRSize = PIXEL_MAP_I_TO_R_SIZE => gl.pixel_maps.0[PixelMap::IToR as usize].len(),
    PixelMapIToGSize = PIXEL_MAP_I_TO_G_SIZE => gl.pixel_maps.0[PixelMap::IToG as usize].len(),
    PixelMapIToBSize = PIXEL_MAP_I_TO_B_SIZE => gl.pixel_maps.0[PixelMap::IToB as usize].len(),
    PixelMapIToASize = PIXEL_MAP_I_TO_A_SIZE => gl.pixel_maps.0[PixelMap::IToA as usize].len(),
    PixelMapRToRSize = PIXEL_MAP_R_TO_R_SIZE => gl.pixel_maps.0[PixelMap::RToR as usize].len(),
    PixelMapGToGSize = PIXEL_MAP_G_TO_G_SIZE => gl.pixel_maps.0[PixelMap::GToG as usize].len(),
    PixelMapBToBSize = PIXEL_MAP_B_TO_B_SIZE => gl.pixel_maps.0[PixelMap::BToB as usize].len(),
    PixelMapAToASize = PIXEL_MAP_A_TO_A_SIZE => gl.pixel_maps.0[PixelMap::AToA as usize].len(),

    // Evaluators and hints
    Map1GridDomain = MAP1_GRID_DOMAIN => s.grid1.domain,
    Map1GridSegments = MAP1_GRID_SEGMENTS => s.grid1.segments,
    Map2GridDomain = MAP2_GRID_DOMAIN => Value::list(s.grid2.iter().flat_map(|grid| grid.domain)),
    Map2GridSegments = MAP2_GRID_SEGMENTS => s.grid2.map(|grid| grid.segments),
    PerspectiveCorrectionHint = PERSPECTIVE_CORRECTION_HINT => s.hints[HintTarget::PerspectiveCorrection as usize],
    PointSmoothHint = POINT_SMOOTH_HINT => s.hints[HintTarget::PointSmooth as usize],
    LineSmoothHint = LINE_SMOOTH_HINT => s.hints[HintTarget::LineSmooth as usize],
    PolygonSmoothHint = POLYGON_SMOOTH_HINT => s.hints[HintTarget::PolygonSmooth as usize],
    FogHint = FOG_HINT => s.hints[HintTarget::Fog as usize],
    GenerateMipmapHint = GENERATE_MIPMAP_HINT => s.hints[HintTarget::GenerateMipmap as usize],
    TextureCompressionHint = TEXTURE_COMPRESSION_HINT => s.hints[HintTarget::TextureCompression as usize],

    // Limits
    MaxLights = MAX_LIGHTS => LIGHTS,
    MaxClipPlanes = MAX_CLIP_PLANES => CLIP_PLANES,
    MaxModelviewStackDepth = MAX_MODELVIEW_STACK_DEPTH => MODELVIEW_STACK_DEPTH,
    MaxProjectionStackDepth = MAX_PROJECTION_STACK_DEPTH => PROJECTION_STACK_DEPTH,
    MaxTextureStackDepth = MAX_TEXTURE_STACK_DEPTH => TEXTURE_STACK_DEPTH,
    MaxAttribStackDepth = MAX_ATTRIB_STACK_DEPTH => ATTRIB_STACK_DEPTH,
    MaxClientAttribStackDepth = MAX_CLIENT_ATTRIB_STACK_DEPTH => ATTRIB_STACK_DEPTH,
    MaxNameStackDepth = MAX_NAME_STACK_DEPTH => NAME_STACK_DEPTH,
    MaxListNesting = MAX_LIST_NESTING => LIST_NESTING,
    MaxEvalOrder = MAX_EVAL_ORDER => EVAL_ORDER,
    MaxPixelMapTable = MAX_PIXEL_MAP_TABLE => PIXEL_MAP_TABLE,
    MaxTextureSize = MAX_TEXTURE_SIZE => gl.gpu().limits.size,
    Max3DTextureSize = MAX_3D_TEXTURE_SIZE => TEXTURE_3D_SIZE,
    MaxCubeMapTextureSize = MAX_CUBE_MAP_TEXTURE_SIZE => gl.gpu().limits.size,
    MaxRectangleTextureSize = MAX_RECTANGLE_TEXTURE_SIZE_ARB => gl.gpu().limits.size,
    MaxRenderbufferSize = MAX_RENDERBUFFER_SIZE => gl.gpu().limits.size,
    MaxViewportDims = MAX_VIEWPORT_DIMS => [gl.gpu().limits.size; 2],
    MaxTextureLodBias = MAX_TEXTURE_LOD_BIAS => TEXTURE_LOD_BIAS,
    MaxTextureMaxAnisotropy = MAX_TEXTURE_MAX_ANISOTROPY_EXT => ANISOTROPY,
    MaxTextureUnits = MAX_TEXTURE_UNITS => TEXTURE_UNITS,
    MaxTextureCoords = MAX_TEXTURE_COORDS => TEXTURE_UNITS,
    MaxTextureImageUnits = MAX_TEXTURE_IMAGE_UNITS => IMAGE_UNITS,
    MaxColorAttachments = MAX_COLOR_ATTACHMENTS => COLOR_ATTACHMENTS,
    MaxVertexAttribs = MAX_VERTEX_ATTRIBS => VERTEX_ATTRIBS,
    MaxProgramMatrices = MAX_PROGRAM_MATRICES_ARB => PROGRAM_MATRICES,
    MaxProgramMatrixStackDepth = MAX_PROGRAM_MATRIX_STACK_DEPTH_ARB => PROGRAM_STACK_DEPTH,
    MaxElementsVertices = MAX_ELEMENTS_VERTICES => INDEXED_ELEMENTS,
    MaxElementsIndices = MAX_ELEMENTS_INDICES => INDEXED_ELEMENTS,
    SubpixelBits = SUBPIXEL_BITS => gl.gpu().limits.subpixel_bits,
    AliasedPointSizeRange = ALIASED_POINT_SIZE_RANGE => [1.0, POINT_SIZE],
    SmoothPointSizeRange = SMOOTH_POINT_SIZE_RANGE => [SIZE_GRANULARITY, POINT_SIZE],
    SmoothPointSizeGranularity = SMOOTH_POINT_SIZE_GRANULARITY => SIZE_GRANULARITY,
    AliasedLineWidthRange = ALIASED_LINE_WIDTH_RANGE => [1.0, LINE_WIDTH],
    SmoothLineWidthRange = SMOOTH_LINE_WIDTH_RANGE => [1.0, LINE_WIDTH],
    SmoothLineWidthGranularity = SMOOTH_LINE_WIDTH_GRANULARITY => SIZE_GRANULARITY,
    CompressedTextureFormats = COMPRESSED_TEXTURE_FORMATS => GENERAL_COMPRESSED_FORMATS.map(GlEnum::to_gl),
    NumCompressedTextureFormats = NUM_COMPRESSED_TEXTURE_FORMATS => GENERAL_COMPRESSED_FORMATS.len(),

    // The framebuffer
    RgbaMode = RGBA_MODE => !gl.config.indexed,
    IndexMode = INDEX_MODE => gl.config.indexed,
    Doublebuffer = DOUBLEBUFFER => gl.config.double_buffered && gl.framebuffers.objects[0].is_none(),
    Stereo = STEREO => false,
    AuxBuffers = AUX_BUFFERS => 0,
    SampleBuffers = SAMPLE_BUFFERS => gl.draw_format().multisample,
    Samples = SAMPLES => bits(gl.draw_format().multisample, SAMPLES),
    RedBits = RED_BITS => gl.color_bits(BaseFormat::has_color),
    GreenBits = GREEN_BITS => gl.color_bits(|base| base.has_color() && base != BaseFormat::Red),
    BlueBits = BLUE_BITS => gl.color_bits(|base| base.has_color() && !matches!(base, BaseFormat::Red | BaseFormat::Rg)),
    AlphaBits = ALPHA_BITS => gl.color_bits(BaseFormat::has_alpha),
    IndexBits = INDEX_BITS => bits(gl.config.indexed, 8),
    DepthBits = DEPTH_BITS => gl.draw_format().depth_bits,
    StencilBits = STENCIL_BITS => bits(gl.draw_format().stencil, 8),
    AccumRedBits = ACCUM_RED_BITS => bits(gl.draw_format().accum, 16),
    AccumGreenBits = ACCUM_GREEN_BITS => bits(gl.draw_format().accum, 16),
    AccumBlueBits = ACCUM_BLUE_BITS => bits(gl.draw_format().accum, 16),
    AccumAlphaBits = ACCUM_ALPHA_BITS => bits(gl.draw_format().accum, 16),

    // The rest
    ListBase = LIST_BASE => s.list_base,
    ListIndex = LIST_INDEX => gl.lists.recording.as_ref().map_or(0, |list| list.name),
    ListMode = LIST_MODE => gl.lists.recording.as_ref().map_or(0, |list| list.mode.to_gl()),
    AttribStackDepth = ATTRIB_STACK_DEPTH => gl.stacks.server.len(),
    ClientAttribStackDepth = CLIENT_ATTRIB_STACK_DEPTH => gl.stacks.client.len(),
    NameStackDepth = NAME_STACK_DEPTH => gl.selector.names.len(),
    RenderMode = RENDER_MODE => gl.render_mode,
    SelectionBufferSize = SELECTION_BUFFER_SIZE => gl.selector.buffer.capacity,
    FeedbackBufferSize = FEEDBACK_BUFFER_SIZE => gl.feedback.buffer.capacity,
    FeedbackBufferType = FEEDBACK_BUFFER_TYPE => gl.feedback.kind,
    ProgramErrorPosition = PROGRAM_ERROR_POSITION_ARB => gl.program_error().map_or(-1, |(position, _)| position as i32),

    // Later extensions
    VertexArrayBinding = VERTEX_ARRAY_BINDING => gl.client.vertex_array,
    MaxServerWaitTimeout = MAX_SERVER_WAIT_TIMEOUT => 0,
    StencilBackFunc = STENCIL_BACK_FUNC_ATI => s.stencil.sides[1].func,
    StencilBackFail = STENCIL_BACK_FAIL_ATI => s.stencil.sides[1].fail,
    StencilBackPassDepthFail = STENCIL_BACK_PASS_DEPTH_FAIL_ATI => s.stencil.sides[1].depth_fail,
    StencilBackPassDepthPass = STENCIL_BACK_PASS_DEPTH_PASS_ATI => s.stencil.sides[1].pass,
    FogDistanceMode = FOG_DISTANCE_MODE_NV => s.fog.distance,
    ClipOrigin = CLIP_ORIGIN => s.transform.clip_origin,
    ClipDepthMode = CLIP_DEPTH_MODE => s.transform.clip_depth,
    MaxSamples = MAX_SAMPLES => SAMPLES,
    MaxDrawBuffers = MAX_DRAW_BUFFERS => COLOR_ATTACHMENTS,
    DrawBuffer0 = DRAW_BUFFER0 => gl.color_buffers()[0].0[0],
    DrawBuffer1 = DRAW_BUFFER1 => gl.color_buffers()[0].0[1],
    DrawBuffer2 = DRAW_BUFFER2 => gl.color_buffers()[0].0[2],
    DrawBuffer3 = DRAW_BUFFER3 => gl.color_buffers()[0].0[3],
    DrawBuffer4 = DRAW_BUFFER4 => gl.color_buffers()[0].0[4],
    DrawBuffer5 = DRAW_BUFFER5 => gl.color_buffers()[0].0[5],
    DrawBuffer6 = DRAW_BUFFER6 => gl.color_buffers()[0].0[6],
    DrawBuffer7 = DRAW_BUFFER7 => gl.color_buffers()[0].0[7],
    ProvokingVertex = PROVOKING_VERTEX => s.lighting.provoking_vertex,
    QuadsFollowProvokingVertexConvention = QUADS_FOLLOW_PROVOKING_VERTEX_CONVENTION => false,
    ClampVertexColor = CLAMP_VERTEX_COLOR_ARB => s.lighting.clamps_vertices,
    ClampFragmentColor = CLAMP_FRAGMENT_COLOR_ARB => s.color.clamps_fragments,
    ClampReadColor = CLAMP_READ_COLOR_ARB => s.color.clamps_reads,
    RgbaFloatMode = RGBA_FLOAT_MODE_ARB => gl.draw_format().precision().is_float(),
    FramebufferSrgbCapable = FRAMEBUFFER_SRGB_CAPABLE_EXT =>
        gl.draw_format().color.is_some_and(|color| color.precision == Precision::Srgb),
    SamplerBinding = SAMPLER_BINDING => name_of(&gl.textures.samplers[s.texturing.active]),
    TextureBinding2DMultisample = TEXTURE_BINDING_2D_MULTISAMPLE => gl.texture(TextureTarget::Multisample2D).name(),
    MinProgramTexelOffset = MIN_PROGRAM_TEXEL_OFFSET_EXT => TEXEL_OFFSETS[0],
    MaxProgramTexelOffset = MAX_PROGRAM_TEXEL_OFFSET_EXT => TEXEL_OFFSETS[1],

    // The limits of ATI_fragment_shader
    NumFragmentRegisters = NUM_FRAGMENT_REGISTERS_ATI => AtiRegister::ALL.len(),
    NumFragmentConstants = NUM_FRAGMENT_CONSTANTS_ATI => AtiConstant::ALL.len(),
    NumPasses = NUM_PASSES_ATI => ati::PASSES,
    NumInstructionsPerPass = NUM_INSTRUCTIONS_PER_PASS_ATI => ati::INSTRUCTIONS_PER_PASS,
    NumInstructionsTotal = NUM_INSTRUCTIONS_TOTAL_ATI => ati::PASSES * ati::INSTRUCTIONS_PER_PASS,
    NumInputInterpolatorComponents = NUM_INPUT_INTERPOLATOR_COMPONENTS_ATI => 3,
    NumLoopbackComponents = NUM_LOOPBACK_COMPONENTS_ATI => 3,
    ColorAlphaPairing = COLOR_ALPHA_PAIRING_ATI => true,

    // Debug output
    ContextFlags = CONTEXT_FLAGS => bits(gl.debug.is_debug_context, constants::CONTEXT_FLAG_DEBUG_BIT),
    DebugLoggedMessages = DEBUG_LOGGED_MESSAGES => gl.debug.log.len(),
    DebugNextLoggedMessageLength = DEBUG_NEXT_LOGGED_MESSAGE_LENGTH => gl.next_message_length(),
    DebugGroupStackDepth = DEBUG_GROUP_STACK_DEPTH => gl.debug.groups.len() + 1,
    MaxDebugLoggedMessages = MAX_DEBUG_LOGGED_MESSAGES => DEBUG_LOGGED_MESSAGES,
    MaxDebugMessageLength = MAX_DEBUG_MESSAGE_LENGTH => DEBUG_MESSAGE_LENGTH,
    MaxDebugGroupStackDepth = MAX_DEBUG_GROUP_STACK_DEPTH => DEBUG_GROUP_STACK_DEPTH,
    MaxLabelLength = MAX_LABEL_LENGTH => LABEL_LENGTH,

    // OpenGL 2.0 and 2.1
    CurrentProgram = CURRENT_PROGRAM => name_of(&gl.shaders.program),
    CurrentRasterSecondaryColor = CURRENT_RASTER_SECONDARY_COLOR => Value::normalized(s.raster_position.secondary_color),
    PointSpriteCoordOrigin = POINT_SPRITE_COORD_ORIGIN => s.point.sprite_origin,
    StencilBackRef = STENCIL_BACK_REF => s.stencil.sides[1].reference.clamp(0, 255),
    StencilBackValueMask = STENCIL_BACK_VALUE_MASK => s.stencil.sides[1].value_mask as i32,
    StencilBackWritemask = STENCIL_BACK_WRITEMASK => s.stencil.sides[1].write_mask as i32,
    FragmentShaderDerivativeHint = FRAGMENT_SHADER_DERIVATIVE_HINT =>
        s.hints[HintTarget::FragmentShaderDerivative as usize],
    MaxVertexUniformComponents = MAX_VERTEX_UNIFORM_COMPONENTS => UNIFORM_COMPONENTS,
    MaxFragmentUniformComponents = MAX_FRAGMENT_UNIFORM_COMPONENTS => UNIFORM_COMPONENTS,
    MaxVaryingFloats = MAX_VARYING_FLOATS => 4 * gl.gpu().limits.varying_vectors,
    MaxVertexTextureImageUnits = MAX_VERTEX_TEXTURE_IMAGE_UNITS => IMAGE_UNITS,
    MaxCombinedTextureImageUnits = MAX_COMBINED_TEXTURE_IMAGE_UNITS => IMAGE_UNITS,
}
