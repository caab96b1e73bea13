//! Enums of the per-fragment operations and the framebuffer.

gl_enums! {
    /// A comparison of an incoming value with a stored or reference one.
    pub enum Compare {
        Never = NEVER, Less = LESS, Equal = EQUAL, Lequal = LEQUAL, Greater = GREATER, NotEqual = NOTEQUAL,
        Gequal = GEQUAL, Always = ALWAYS,
    }

    /// What happens to a stencil value.
    pub enum StencilOp {
        Keep = KEEP, Zero = ZERO, Replace = REPLACE, Incr = INCR, Decr = DECR, Invert = INVERT, IncrWrap = INCR_WRAP,
        DecrWrap = DECR_WRAP,
    }

    /// A weight in blending.
    pub enum BlendFactor {
        Zero = ZERO, One = ONE, SrcColor = SRC_COLOR, OneMinusSrcColor = ONE_MINUS_SRC_COLOR, DstColor = DST_COLOR,
        OneMinusDstColor = ONE_MINUS_DST_COLOR, SrcAlpha = SRC_ALPHA, OneMinusSrcAlpha = ONE_MINUS_SRC_ALPHA,
        DstAlpha = DST_ALPHA, OneMinusDstAlpha = ONE_MINUS_DST_ALPHA, ConstantColor = CONSTANT_COLOR,
        OneMinusConstantColor = ONE_MINUS_CONSTANT_COLOR, ConstantAlpha = CONSTANT_ALPHA,
        OneMinusConstantAlpha = ONE_MINUS_CONSTANT_ALPHA, SrcAlphaSaturate = SRC_ALPHA_SATURATE,
    }

    /// How blending joins the weighted colours.
    pub enum BlendEquation {
        Add = FUNC_ADD, Subtract = FUNC_SUBTRACT, ReverseSubtract = FUNC_REVERSE_SUBTRACT, Min = MIN, Max = MAX,
    }

    /// A bitwise operation on the incoming and stored colours.
    pub enum LogicOp {
        Clear = CLEAR, And = AND, AndReverse = AND_REVERSE, Copy = COPY, AndInverted = AND_INVERTED, Noop = NOOP,
        Xor = XOR, Or = OR, Nor = NOR, Equiv = EQUIV, Invert = INVERT, OrReverse = OR_REVERSE,
        CopyInverted = COPY_INVERTED, OrInverted = OR_INVERTED, Nand = NAND, Set = SET,
    }

    /// Colour buffers to draw to or read from.
    pub enum ColorBuffer {
        None = NONE, Front = FRONT, Back = BACK, Left = LEFT, Right = RIGHT, FrontAndBack = FRONT_AND_BACK,
        FrontLeft = FRONT_LEFT, FrontRight = FRONT_RIGHT, BackLeft = BACK_LEFT, BackRight = BACK_RIGHT,
        Aux0 = AUX0, Aux1 = AUX1, Aux2 = AUX2, Aux3 = AUX3,
        ColorAttachment0 = COLOR_ATTACHMENT0, ColorAttachment1 = COLOR_ATTACHMENT1,
        ColorAttachment2 = COLOR_ATTACHMENT2, ColorAttachment3 = COLOR_ATTACHMENT3,
        ColorAttachment4 = COLOR_ATTACHMENT4, ColorAttachment5 = COLOR_ATTACHMENT5,
        ColorAttachment6 = COLOR_ATTACHMENT6, ColorAttachment7 = COLOR_ATTACHMENT7,
    }

    /// An operation on the accumulation buffer.
    pub enum AccumOp { Accum = ACCUM, Load = LOAD, Return = RETURN, Mult = MULT, Add = ADD }
}
