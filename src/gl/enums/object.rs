//! Enums of buffer, query, sync and framebuffer objects.

use crate::gl::constants as c;

gl_enums! {
    /// A binding point for buffer objects.
    pub enum BufferTarget {
        Array = ARRAY_BUFFER, ElementArray = ELEMENT_ARRAY_BUFFER, PixelPack = PIXEL_PACK_BUFFER,
        PixelUnpack = PIXEL_UNPACK_BUFFER,
    }

    /// How a buffer object is expected to be used.
    pub enum BufferUsage {
        StreamDraw = STREAM_DRAW, StreamRead = STREAM_READ, StreamCopy = STREAM_COPY, StaticDraw = STATIC_DRAW,
        StaticRead = STATIC_READ, StaticCopy = STATIC_COPY, DynamicDraw = DYNAMIC_DRAW, DynamicRead = DYNAMIC_READ,
        DynamicCopy = DYNAMIC_COPY,
    }

    /// What a program does with a mapped buffer object.
    pub enum BufferAccess { ReadOnly = READ_ONLY, WriteOnly = WRITE_ONLY, ReadWrite = READ_WRITE }

    /// A property of a buffer object.
    pub enum BufferQuery {
        Size = BUFFER_SIZE, Usage = BUFFER_USAGE, Access = BUFFER_ACCESS, Mapped = BUFFER_MAPPED,
        AccessFlags = BUFFER_ACCESS_FLAGS, MapOffset = BUFFER_MAP_OFFSET, MapLength = BUFFER_MAP_LENGTH,
    }

    /// A property of a fence.
    pub enum SyncQuery { ObjectType = OBJECT_TYPE, Status = SYNC_STATUS, Condition = SYNC_CONDITION, Flags = SYNC_FLAGS }

    /// How a wait for a fence ended.
    pub enum WaitResult {
        AlreadySignaled = ALREADY_SIGNALED, ConditionSatisfied = CONDITION_SATISFIED, TimeoutExpired = TIMEOUT_EXPIRED,
    }

    /// What a query object counts.
    pub enum QueryTarget { SamplesPassed = SAMPLES_PASSED, AnySamplesPassed = ANY_SAMPLES_PASSED }

    /// A property of a query target.
    pub enum QueryTargetQuery { CounterBits = QUERY_COUNTER_BITS, CurrentQuery = CURRENT_QUERY }

    /// A property of a query object.
    pub enum QueryObjectQuery { Result = QUERY_RESULT, ResultAvailable = QUERY_RESULT_AVAILABLE }

    /// A binding point for framebuffer objects.
    pub enum FramebufferTarget { Framebuffer = FRAMEBUFFER, Draw = DRAW_FRAMEBUFFER, Read = READ_FRAMEBUFFER }

    /// The binding point for renderbuffers.
    pub enum RenderbufferTarget { Renderbuffer = RENDERBUFFER }

    /// A place for an image in a framebuffer object; or from `FrontLeft` on, a buffer of the context's own framebuffer.
    pub enum AttachmentPoint {
        Color0 = COLOR_ATTACHMENT0, Color1 = COLOR_ATTACHMENT1, Color2 = COLOR_ATTACHMENT2,
        Color3 = COLOR_ATTACHMENT3, Depth = DEPTH_ATTACHMENT, Stencil = STENCIL_ATTACHMENT,
        Color4 = COLOR_ATTACHMENT4, Color5 = COLOR_ATTACHMENT5, Color6 = COLOR_ATTACHMENT6, Color7 = COLOR_ATTACHMENT7,
        DepthStencil = DEPTH_STENCIL_ATTACHMENT,
        FrontLeft = FRONT_LEFT, FrontRight = FRONT_RIGHT, BackLeft = BACK_LEFT, BackRight = BACK_RIGHT,
        OwnDepth = DEPTH, OwnStencil = STENCIL,
    }

    /// Whether a framebuffer can be drawn to, or why not.
    pub enum FramebufferStatus {
        Complete = FRAMEBUFFER_COMPLETE, IncompleteAttachment = FRAMEBUFFER_INCOMPLETE_ATTACHMENT,
        MissingAttachment = FRAMEBUFFER_INCOMPLETE_MISSING_ATTACHMENT,
        IncompleteDimensions = FRAMEBUFFER_INCOMPLETE_DIMENSIONS_EXT, IncompleteFormats = FRAMEBUFFER_INCOMPLETE_FORMATS_EXT,
        Unsupported = FRAMEBUFFER_UNSUPPORTED, IncompleteMultisample = FRAMEBUFFER_INCOMPLETE_MULTISAMPLE,
        Undefined = FRAMEBUFFER_UNDEFINED,
    }

    /// A property of a framebuffer's attachment.
    pub enum AttachmentQuery {
        ObjectType = FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE, ObjectName = FRAMEBUFFER_ATTACHMENT_OBJECT_NAME,
        TextureLevel = FRAMEBUFFER_ATTACHMENT_TEXTURE_LEVEL,
        TextureCubeMapFace = FRAMEBUFFER_ATTACHMENT_TEXTURE_CUBE_MAP_FACE,
        Texture3DZoffset = FRAMEBUFFER_ATTACHMENT_TEXTURE_3D_ZOFFSET_EXT,
        RedSize = FRAMEBUFFER_ATTACHMENT_RED_SIZE, GreenSize = FRAMEBUFFER_ATTACHMENT_GREEN_SIZE,
        BlueSize = FRAMEBUFFER_ATTACHMENT_BLUE_SIZE, AlphaSize = FRAMEBUFFER_ATTACHMENT_ALPHA_SIZE,
        DepthSize = FRAMEBUFFER_ATTACHMENT_DEPTH_SIZE, StencilSize = FRAMEBUFFER_ATTACHMENT_STENCIL_SIZE,
        ComponentType = FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE, ColorEncoding = FRAMEBUFFER_ATTACHMENT_COLOR_ENCODING,
    }

    /// A property of a renderbuffer.
    pub enum RenderbufferQuery {
        Width = RENDERBUFFER_WIDTH, Height = RENDERBUFFER_HEIGHT, InternalFormat = RENDERBUFFER_INTERNAL_FORMAT,
        RedSize = RENDERBUFFER_RED_SIZE, GreenSize = RENDERBUFFER_GREEN_SIZE, BlueSize = RENDERBUFFER_BLUE_SIZE,
        AlphaSize = RENDERBUFFER_ALPHA_SIZE, DepthSize = RENDERBUFFER_DEPTH_SIZE,
        StencilSize = RENDERBUFFER_STENCIL_SIZE, Samples = RENDERBUFFER_SAMPLES,
    }
}

bitflags::bitflags! {
    /// What a program does with a mapped range of a buffer object.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    pub struct MapMask: u32 {
        /// `GL_MAP_READ_BIT`
        const READ = c::MAP_READ_BIT;
        /// `GL_MAP_WRITE_BIT`
        const WRITE = c::MAP_WRITE_BIT;
        /// `GL_MAP_INVALIDATE_RANGE_BIT`
        const INVALIDATE_RANGE = c::MAP_INVALIDATE_RANGE_BIT;
        /// `GL_MAP_INVALIDATE_BUFFER_BIT`
        const INVALIDATE_BUFFER = c::MAP_INVALIDATE_BUFFER_BIT;
        /// `GL_MAP_FLUSH_EXPLICIT_BIT`
        const FLUSH_EXPLICIT = c::MAP_FLUSH_EXPLICIT_BIT;
        /// `GL_MAP_UNSYNCHRONIZED_BIT`
        const UNSYNCHRONIZED = c::MAP_UNSYNCHRONIZED_BIT;
    }
}
