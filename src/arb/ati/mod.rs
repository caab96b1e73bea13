//! ATI_fragment_shader. A shader is given one instruction at a time, and is lowered to an ARB fragment program.

mod lower;

use std::sync::Arc;

use glam::Vec4;
use smallvec::SmallVec;

use super::{Code, Parameters, Program};
use crate::gl::enums::*;
use crate::gl::fault::{InvalidEnum, InvalidOperation, Outcome, require};
use crate::gl::leniency::Strictness;
use crate::gl::limits::{PROGRAM_PARAMETERS, TEXTURE_UNITS};
use crate::gpu::key::ProgramCode;
use crate::object::Object;
use crate::state::State;

pub const PASSES: usize = 2;
pub const INSTRUCTIONS_PER_PASS: usize = 8;
const REGISTERS: usize = AtiRegister::ALL.len();
/// The most ways of lowering one shader that are kept.
const VARIANTS: usize = 16;

/// How a register gets its first value in a pass.
#[derive(Clone, Copy)]
pub struct Routing {
    pub coordinate: AtiCoordinate,
    pub swizzle: AtiSwizzle,
    /// Whether the coordinate looks up the texture of the unit that has the register's number.
    pub samples: bool,
}

pub struct Operation {
    pub op: AtiOp,
    pub destination: AtiRegister,
    /// Absent for an operation on alpha.
    pub mask: Option<AtiWriteMask>,
    pub modifier: AtiResultModifier,
    pub arguments: SmallVec<[AtiArgument; 3]>,
}

#[derive(Default)]
struct Pass {
    routings: [Option<Routing>; REGISTERS],
    /// Each has an operation on colour and one on alpha, which both read their arguments before either writes.
    instructions: Vec<[Option<Operation>; 2]>,
}

/// The state that a shader leaves to the time of drawing, and an ARB program does not.
#[derive(Clone, Copy, PartialEq)]
struct Variant {
    targets: [Option<TextureTarget>; REGISTERS],
    fog: Option<FogMode>,
}

#[derive(Default)]
pub struct Shader {
    passes: Vec<Pass>,
    /// The constants that were set while it was being defined, which hide the context's.
    pub constants: [Option<Vec4>; AtiConstant::ALL.len()],
    /// Until it is, enabling it leaves the fixed function in place, as in Mesa.
    pub is_begun: bool,
    is_valid: bool,
    variants: Vec<(Variant, Program)>,
}

/// What a context has.
pub struct Stage {
    pub default: Object<Shader>,
    pub bound: Object<Shader>,
    /// The lowered programs' environment parameters.
    pub constants: Box<Parameters>,
    pub is_defining: bool,
}

impl Default for Stage {
    fn default() -> Self {
        let default = Object::new(0, Shader::default());
        let constants = Box::new([Vec4::ZERO; PROGRAM_PARAMETERS]);
        Self { bound: default.clone(), default, constants, is_defining: false }
    }
}

impl Routing {
    fn takes_q(self) -> bool {
        matches!(self.swizzle, AtiSwizzle::Stq | AtiSwizzle::StqDq)
    }

    /// The register that it reads, unless it reads a texture coordinate.
    fn register(self) -> Option<usize> {
        (self.coordinate as usize).checked_sub(TEXTURE_UNITS)
    }
}

impl Operation {
    fn check(&self) -> Outcome {
        use AtiOp::*;
        let count = match self.op {
            Mov => 1,
            Add | Mul | Sub | Dot3 | Dot4 => 2,
            Mad | Lerp | Cnd | Cnd0 | Dot2Add => 3,
        };
        require(self.arguments.len() == count, InvalidEnum, "the operation takes another number of arguments")?;
        let scales = self.modifier - AtiResultModifier::SATURATE;
        require(scales.bits().count_ones() <= 1, InvalidEnum, "the result has two scales")?;
        let reads_alpha = |replicate| match replicate {
            AtiReplicate::None => self.mask.is_none() || self.op == Dot4,
            other => other == AtiReplicate::Alpha,
        };
        let is_missing = |&AtiArgument(source, replicate, _): &_| {
            source == AtiSource::SecondaryInterpolator && reads_alpha(replicate)
        };
        require(!self.arguments.iter().any(is_missing), InvalidOperation, "the secondary colour has no alpha")?;
        let constant = |argument: &AtiArgument| AtiConstant::from_gl(argument.0.to_gl());
        let constants =
            self.arguments.iter().filter_map(constant).fold(0_u8, |bits, constant| bits | 1 << constant as u8);
        require(constants.count_ones() < 3, InvalidOperation, "an operation reads at most two constants")
    }

    fn reads_colors(&self) -> bool {
        self.arguments
            .iter()
            .any(|argument| matches!(argument.0, AtiSource::PrimaryColor | AtiSource::SecondaryInterpolator))
    }
}

impl Shader {
    pub fn begun() -> Self {
        Self { is_begun: true, ..Self::default() }
    }

    /// A routing that follows an operation starts the next pass.
    pub fn route(&mut self, register: AtiRegister, routing: Routing) -> Outcome {
        let starts_pass = self.passes.last().is_none_or(|pass| !pass.instructions.is_empty());
        let pass = self.passes.len() - usize::from(!starts_pass);
        require(pass < PASSES, InvalidOperation, "a shader has two passes")?;
        let is_free = starts_pass || self.passes[pass].routings[register as usize].is_none();
        require(is_free, InvalidOperation, "the register has its value for this pass already")?;
        let has_source = routing.register().is_none() || pass > 0 && !routing.takes_q();
        require(has_source, InvalidOperation, "only the second pass reads a register, which has no q")?;
        let mut earlier = self.passes.iter().flat_map(|pass| pass.routings).flatten();
        let is_mixed =
            earlier.any(|other| other.coordinate == routing.coordinate && other.takes_q() != routing.takes_q());
        require(!is_mixed, InvalidOperation, "a coordinate gives either r or q")?;
        self.passes.resize_with(pass + 1, Pass::default);
        self.passes[pass].routings[register as usize] = Some(routing);
        Ok(())
    }

    /// An operation on alpha joins the one on colour that comes just before it.
    pub fn operate(&mut self, operation: Operation) -> Outcome {
        operation.check()?;
        let so_far = self.passes.last().map_or(&[][..], |pass| &pass.instructions);
        let partner = match so_far.last() {
            Some([Some(color), None]) if operation.mask.is_none() => Some(color.op),
            _ => None,
        };
        let is_dot = matches!(operation.op, AtiOp::Dot2Add | AtiOp::Dot3 | AtiOp::Dot4) || partner == Some(AtiOp::Dot4);
        let is_paired = operation.mask.is_some() || !is_dot || partner == Some(operation.op);
        require(is_paired, InvalidOperation, "a dot product of alpha goes with the same one of colour")?;
        let has_room = partner.is_some() || so_far.len() < INSTRUCTIONS_PER_PASS;
        require(has_room, InvalidOperation, "a pass has eight instructions")?;

        let pass = self.passes.len().saturating_sub(1);
        self.passes.resize_with(pass + 1, Pass::default);
        let instructions = &mut self.passes[pass].instructions;
        let number = instructions.len() - usize::from(partner.is_some());
        let half = usize::from(operation.mask.is_none());
        instructions.resize_with(number + 1, Default::default);
        instructions[number][half] = Some(operation);
        Ok(())
    }

    /// Ends the definition.
    pub fn finish(&mut self) -> Outcome {
        let has_operations = self.passes.last().is_some_and(|pass| !pass.instructions.is_empty());
        require(has_operations, InvalidOperation, "the last pass has no operation")?;
        let earlier = self.passes.iter().rev().skip(1).flat_map(|pass| &pass.instructions);
        let reads_colors_early = earlier.flatten().flatten().any(Operation::reads_colors);
        require(!reads_colors_early, InvalidOperation, "only the last pass reads the vertices' colours")?;
        self.is_valid = true;
        Ok(())
    }

    /// The program that stands for it under the enabled textures and the fog, if it is valid.
    pub fn lowered(&mut self, state: &State) -> Option<(Arc<Code>, ProgramCode)> {
        let is_sampled = |unit: usize| self.passes.iter().any(|pass| pass.routings[unit].is_some_and(|it| it.samples));
        let targets = std::array::from_fn(|unit| state.texturing.units[unit].target().filter(|_| is_sampled(unit)));
        let variant =
            self.is_valid.then_some(Variant { targets, fog: state.on(Capability::Fog).then_some(state.fog.mode) })?;
        if let Some((_, program)) = self.variants.iter().find(|(known, _)| *known == variant) {
            return program.loaded.clone();
        }
        let mut program = Program::new(ProgramTarget::Fragment);
        program
            .load(lower::to_text(self, variant).as_bytes(), Strictness::Pedantic)
            .expect("lowering gives a valid program");
        self.variants.truncate(VARIANTS - 1);
        self.variants.insert(0, (variant, program));
        self.variants[0].1.loaded.clone()
    }
}
