//! A parsed program.

use smallvec::SmallVec;

use crate::gl::attribute::{Attribute, Layout};
use crate::gl::enums::{FogMode, ProgramTarget, TextureTarget};
use crate::gl::limits::IMAGE_UNITS;
use crate::shader::Binding;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Register {
    Temporary(usize),
    /// A fragment's attributes are named by the vertex attributes that they come from.
    Input(Attribute),
    Parameter(usize),
    /// The element `offset` past the address register of the array at `first`.
    Relative {
        first: usize,
        length: usize,
        offset: i32,
    },
    Result(usize),
    Address,
}

/// The selectors of a swizzle are 0 to 3 for x to w, and these.
pub const ZERO: u8 = 4;
pub const ONE: u8 = 5;

#[derive(Clone, Copy, Debug)]
pub struct Source {
    pub register: Register,
    pub swizzle: [u8; 4],
    pub negate: [bool; 4],
}

/// The operands that an instruction takes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operands {
    Vectors(usize),
    Scalars(usize),
    ExtendedSwizzle,
    Texture,
}

macro_rules! opcodes {
    ($($opcode:ident $name:literal $operands:ident $(($count:literal))? $(only $target:ident)?;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub enum Opcode { $($opcode),* }

        impl Opcode {
            pub fn named(name: &str, target: ProgramTarget) -> Option<(Self, Operands)> {
                match name {
                    $($name $(if target == ProgramTarget::$target)? => Some((Self::$opcode, Operands::$operands $(($count))?)),)*
                    _ => None,
                }
            }
        }
    };
}

opcodes! {
    Abs "ABS" Vectors(1);
    Add "ADD" Vectors(2);
    Arl "ARL" Scalars(1) only Vertex;
    Cmp "CMP" Vectors(3) only Fragment;
    Cos "COS" Scalars(1) only Fragment;
    Dp3 "DP3" Vectors(2);
    Dp4 "DP4" Vectors(2);
    Dph "DPH" Vectors(2);
    Dst "DST" Vectors(2);
    Ex2 "EX2" Scalars(1);
    Exp "EXP" Scalars(1) only Vertex;
    Flr "FLR" Vectors(1);
    Frc "FRC" Vectors(1);
    Kil "KIL" Vectors(1) only Fragment;
    Lg2 "LG2" Scalars(1);
    Lit "LIT" Vectors(1);
    Log "LOG" Scalars(1) only Vertex;
    Lrp "LRP" Vectors(3) only Fragment;
    Mad "MAD" Vectors(3);
    Max "MAX" Vectors(2);
    Min "MIN" Vectors(2);
    Mov "MOV" Vectors(1);
    Mul "MUL" Vectors(2);
    Pow "POW" Scalars(2);
    Rcp "RCP" Scalars(1);
    Rsq "RSQ" Scalars(1);
    Scs "SCS" Scalars(1) only Fragment;
    Sge "SGE" Vectors(2);
    Sin "SIN" Scalars(1) only Fragment;
    Slt "SLT" Vectors(2);
    Sub "SUB" Vectors(2);
    Swz "SWZ" ExtendedSwizzle;
    Tex "TEX" Texture only Fragment;
    Txb "TXB" Texture only Fragment;
    Txp "TXP" Texture only Fragment;
    Xpd "XPD" Vectors(2);
}

impl Opcode {
    pub fn is_texture(self) -> bool {
        matches!(self, Self::Tex | Self::Txb | Self::Txp | Self::Kil)
    }
}

#[derive(Clone, Debug)]
pub struct Instruction {
    pub opcode: Opcode,
    pub saturate: bool,
    /// The register and its write mask; absent for KIL.
    pub destination: Option<(Register, [bool; 4])>,
    pub sources: SmallVec<[Source; 3]>,
    pub unit: usize,
}

#[derive(Clone, Debug)]
pub struct Code {
    pub target: ProgramTarget,
    pub instructions: Vec<Instruction>,
    pub parameters: Vec<Binding>,
    pub temporaries: usize,
    pub address_registers: usize,
    pub inputs: Layout,
    pub position_invariant: bool,
    pub fog: Option<FogMode>,
    /// Set by the option ARB_draw_buffers.
    pub has_several_colors: bool,
    /// The target that each unit is sampled by.
    pub textures: [Option<TextureTarget>; IMAGE_UNITS],
    /// Whether each unit's target is a shadow target.
    pub shadows: [bool; IMAGE_UNITS],
}

impl Code {
    /// Whether the program samples a unit with a bias of its own.
    pub fn biases(&self, unit: usize) -> bool {
        self.instructions.iter().any(|instruction| instruction.opcode == Opcode::Txb && instruction.unit == unit)
    }

    pub fn texture_instructions(&self) -> usize {
        self.instructions.iter().filter(|instruction| instruction.opcode.is_texture()).count()
    }

    /// Phases of texture instructions, each of which depends on results of the one before.
    pub fn texture_indirections(&self) -> usize {
        let (mut phases, mut written) = (1, Vec::new());
        for instruction in &self.instructions {
            if instruction.opcode.is_texture() && written.contains(&instruction.sources[0].register) {
                phases += 1;
                written.clear();
            }
            written.extend(instruction.destination.map(|(register, _)| register));
        }
        phases
    }

    pub fn writes(&self, result: usize) -> bool {
        self.instructions
            .iter()
            .filter_map(|instruction| instruction.destination)
            .any(|(register, _)| register == Register::Result(result))
    }
}
