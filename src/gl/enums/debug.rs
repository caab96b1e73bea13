//! Enums of debug output (KHR_debug).

gl_enums! {
    /// Where a debug message comes from.
    pub enum DebugSource {
        Api = DEBUG_SOURCE_API, WindowSystem = DEBUG_SOURCE_WINDOW_SYSTEM, ShaderCompiler = DEBUG_SOURCE_SHADER_COMPILER,
        ThirdParty = DEBUG_SOURCE_THIRD_PARTY, Application = DEBUG_SOURCE_APPLICATION, Other = DEBUG_SOURCE_OTHER,
    }

    /// What a debug message is about.
    pub enum DebugType {
        Error = DEBUG_TYPE_ERROR, DeprecatedBehavior = DEBUG_TYPE_DEPRECATED_BEHAVIOR,
        UndefinedBehavior = DEBUG_TYPE_UNDEFINED_BEHAVIOR, Portability = DEBUG_TYPE_PORTABILITY,
        Performance = DEBUG_TYPE_PERFORMANCE, Other = DEBUG_TYPE_OTHER, Marker = DEBUG_TYPE_MARKER,
        PushGroup = DEBUG_TYPE_PUSH_GROUP, PopGroup = DEBUG_TYPE_POP_GROUP,
    }

    /// How much a debug message matters.
    pub enum DebugSeverity {
        High = DEBUG_SEVERITY_HIGH, Medium = DEBUG_SEVERITY_MEDIUM, Low = DEBUG_SEVERITY_LOW,
        Notification = DEBUG_SEVERITY_NOTIFICATION,
    }

    /// A kind of object that can be given a label.
    pub enum ObjectKind {
        Buffer = BUFFER, Query = QUERY, VertexArray = VERTEX_ARRAY, DisplayList = DISPLAY_LIST, Texture = TEXTURE,
        Renderbuffer = RENDERBUFFER, Framebuffer = FRAMEBUFFER, Sync = SYNC_FENCE, Sampler = SAMPLER, Shader = SHADER, Program = PROGRAM,
    }
}
