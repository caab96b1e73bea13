//! Enums of ATI_fragment_shader.

use crate::gl::constants as c;

gl_enums! {
    /// A register of an ATI fragment shader. What register 0 holds at the end is the fragment's colour.
    pub enum AtiRegister { Reg0 = REG_0_ATI, Reg1 = REG_1_ATI, Reg2 = REG_2_ATI, Reg3 = REG_3_ATI, Reg4 = REG_4_ATI, Reg5 = REG_5_ATI }

    /// A constant of an ATI fragment shader.
    pub enum AtiConstant {
        Con0 = CON_0_ATI, Con1 = CON_1_ATI, Con2 = CON_2_ATI, Con3 = CON_3_ATI,
        Con4 = CON_4_ATI, Con5 = CON_5_ATI, Con6 = CON_6_ATI, Con7 = CON_7_ATI,
    }

    /// Where a pass takes a register's first value from, or the coordinate of its lookup.
    pub enum AtiCoordinate {
        Texture0 = TEXTURE0, Texture1 = TEXTURE1, Texture2 = TEXTURE2, Texture3 = TEXTURE3,
        Texture4 = TEXTURE4, Texture5 = TEXTURE5, Texture6 = TEXTURE6, Texture7 = TEXTURE7,
        Reg0 = REG_0_ATI, Reg1 = REG_1_ATI, Reg2 = REG_2_ATI, Reg3 = REG_3_ATI, Reg4 = REG_4_ATI, Reg5 = REG_5_ATI,
    }

    /// Which components of a coordinate are taken, and whether the third divides them.
    pub enum AtiSwizzle { Str = SWIZZLE_STR_ATI, Stq = SWIZZLE_STQ_ATI, StrDr = SWIZZLE_STR_DR_ATI, StqDq = SWIZZLE_STQ_DQ_ATI }

    /// An arithmetic operation of an ATI fragment shader.
    pub enum AtiOp {
        Mov = MOV_ATI, Add = ADD_ATI, Mul = MUL_ATI, Sub = SUB_ATI, Dot3 = DOT3_ATI, Dot4 = DOT4_ATI, Mad = MAD_ATI,
        Lerp = LERP_ATI, Cnd = CND_ATI, Cnd0 = CND0_ATI, Dot2Add = DOT2_ADD_ATI,
    }

    /// What an operation's argument reads.
    pub enum AtiSource {
        Reg0 = REG_0_ATI, Reg1 = REG_1_ATI, Reg2 = REG_2_ATI, Reg3 = REG_3_ATI, Reg4 = REG_4_ATI, Reg5 = REG_5_ATI,
        Con0 = CON_0_ATI, Con1 = CON_1_ATI, Con2 = CON_2_ATI, Con3 = CON_3_ATI,
        Con4 = CON_4_ATI, Con5 = CON_5_ATI, Con6 = CON_6_ATI, Con7 = CON_7_ATI,
        Zero = ZERO, One = ONE, PrimaryColor = PRIMARY_COLOR, SecondaryInterpolator = SECONDARY_INTERPOLATOR_ATI,
    }

    /// The component that an argument takes in place of each, if there is one.
    pub enum AtiReplicate { None = NONE, Red = RED, Green = GREEN, Blue = BLUE, Alpha = ALPHA }
}

bitflags::bitflags! {
    /// The components that a colour operation writes. With none, it writes all three.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct AtiWriteMask: u32 {
        /// `GL_RED_BIT_ATI`
        const RED = c::RED_BIT_ATI;
        /// `GL_GREEN_BIT_ATI`
        const GREEN = c::GREEN_BIT_ATI;
        /// `GL_BLUE_BIT_ATI`
        const BLUE = c::BLUE_BIT_ATI;
    }

    /// What is done to an operation's result: one scale at most, and then perhaps a clamp to [0, 1].
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct AtiResultModifier: u32 {
        /// `GL_2X_BIT_ATI`
        const TWICE = c::_2X_BIT_ATI;
        /// `GL_4X_BIT_ATI`
        const FOUR_TIMES = c::_4X_BIT_ATI;
        /// `GL_8X_BIT_ATI`
        const EIGHT_TIMES = c::_8X_BIT_ATI;
        /// `GL_HALF_BIT_ATI`
        const HALF = c::HALF_BIT_ATI;
        /// `GL_QUARTER_BIT_ATI`
        const QUARTER = c::QUARTER_BIT_ATI;
        /// `GL_EIGHTH_BIT_ATI`
        const EIGHTH = c::EIGHTH_BIT_ATI;
        /// `GL_SATURATE_BIT_ATI`
        const SATURATE = c::SATURATE_BIT_ATI;
    }

    /// What is done to an argument, in this order.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct AtiArgumentModifier: u32 {
        /// `GL_COMP_BIT_ATI`: takes it from 1.
        const COMPLEMENT = c::COMP_BIT_ATI;
        /// `GL_BIAS_BIT_ATI`: takes a half from it.
        const BIAS = c::BIAS_BIT_ATI;
        /// `GL_2X_BIT_ATI`
        const TWICE = c::_2X_BIT_ATI;
        /// `GL_NEGATE_BIT_ATI`
        const NEGATE = c::NEGATE_BIT_ATI;
    }
}

/// An argument of an operation of an ATI fragment shader. A plain [`AtiSource`] converts to one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct AtiArgument(pub AtiSource, pub AtiReplicate, pub AtiArgumentModifier);

impl From<AtiSource> for AtiArgument {
    fn from(source: AtiSource) -> Self {
        Self(source, AtiReplicate::None, AtiArgumentModifier::empty())
    }
}
