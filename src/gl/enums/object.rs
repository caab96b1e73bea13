//! Enums of buffer, query, sync and framebuffer objects.

use crate::gl::constants as c;

gl_enums! {
    /// A binding point for buffer objects.
    pub enum BufferTarget {
        Array = ARRAY_BUFFER, ElementArray = ELEMENT_ARRAY_BUFFER, PixelPack = PIXEL_PACK_BUFFER_ARB,
        PixelUnpack = PIXEL_UNPACK_BUFFER_ARB,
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
    pub enum QueryTarget { SamplesPassed = SAMPLES_PASSED }

    /// A property of a query target.
    pub enum QueryTargetQuery { CounterBits = QUERY_COUNTER_BITS, CurrentQuery = CURRENT_QUERY }

    /// A property of a query object.
    pub enum QueryObjectQuery { Result = QUERY_RESULT, ResultAvailable = QUERY_RESULT_AVAILABLE }

    /// A binding point for framebuffer objects.
    pub enum FramebufferTarget { Framebuffer = FRAMEBUFFER_EXT, Draw = DRAW_FRAMEBUFFER_EXT, Read = READ_FRAMEBUFFER_EXT }

    /// The binding point for renderbuffers.
    pub enum RenderbufferTarget { Renderbuffer = RENDERBUFFER_EXT }

    /// A place for an image in a framebuffer object.
    pub enum AttachmentPoint {
        Color0 = COLOR_ATTACHMENT0_EXT, Color1 = COLOR_ATTACHMENT1_EXT, Color2 = COLOR_ATTACHMENT2_EXT,
        Color3 = COLOR_ATTACHMENT3_EXT, Depth = DEPTH_ATTACHMENT_EXT, Stencil = STENCIL_ATTACHMENT_EXT,
    }

    /// Whether a framebuffer can be drawn to, or why not.
    pub enum FramebufferStatus {
        Complete = FRAMEBUFFER_COMPLETE_EXT, IncompleteAttachment = FRAMEBUFFER_INCOMPLETE_ATTACHMENT_EXT,
        MissingAttachment = FRAMEBUFFER_INCOMPLETE_MISSING_ATTACHMENT_EXT,
        IncompleteDimensions = FRAMEBUFFER_INCOMPLETE_DIMENSIONS_EXT, IncompleteFormats = FRAMEBUFFER_INCOMPLETE_FORMATS_EXT,
        Unsupported = FRAMEBUFFER_UNSUPPORTED_EXT,
    }

    /// A property of a framebuffer's attachment.
    pub enum AttachmentQuery {
        ObjectType = FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE_EXT, ObjectName = FRAMEBUFFER_ATTACHMENT_OBJECT_NAME_EXT,
        TextureLevel = FRAMEBUFFER_ATTACHMENT_TEXTURE_LEVEL_EXT,
        TextureCubeMapFace = FRAMEBUFFER_ATTACHMENT_TEXTURE_CUBE_MAP_FACE_EXT,
        Texture3DZoffset = FRAMEBUFFER_ATTACHMENT_TEXTURE_3D_ZOFFSET_EXT,
    }

    /// A property of a renderbuffer.
    pub enum RenderbufferQuery {
        Width = RENDERBUFFER_WIDTH_EXT, Height = RENDERBUFFER_HEIGHT_EXT, InternalFormat = RENDERBUFFER_INTERNAL_FORMAT_EXT,
        RedSize = RENDERBUFFER_RED_SIZE_EXT, GreenSize = RENDERBUFFER_GREEN_SIZE_EXT, BlueSize = RENDERBUFFER_BLUE_SIZE_EXT,
        AlphaSize = RENDERBUFFER_ALPHA_SIZE_EXT, DepthSize = RENDERBUFFER_DEPTH_SIZE_EXT,
        StencilSize = RENDERBUFFER_STENCIL_SIZE_EXT,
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
