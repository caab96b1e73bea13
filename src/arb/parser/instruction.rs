//! The grammar of instructions and their operands.

use smallvec::SmallVec;

use super::{Parser, Symbol};
use crate::arb::code::{Instruction, ONE, Opcode, Operands, Register, Source, ZERO};
use crate::arb::lexer::Parsed;
use crate::gl::enums::{GlEnum, TextureTarget};
use crate::gl::leniency::Leniency;
use crate::gl::limits::*;

const IDENTITY: [u8; 4] = [0, 1, 2, 3];

impl Parser<'_> {
    pub(super) fn instruction(&mut self) -> Parsed {
        let (opcode, operands, saturate) =
            self.opcode(self.lexer.peek()).ok_or_else(|| self.lexer.expected("an instruction or END"))?;
        self.lexer.next();
        self.lexer.ensure(self.code.instructions.len() < PROGRAM_INSTRUCTIONS, "too many instructions")?;
        let has_room = !opcode.is_texture() || self.code.texture_instructions() < PROGRAM_TEXTURE_INSTRUCTIONS;
        self.lexer.ensure(has_room, "too many texture instructions")?;

        let destination = (opcode != Opcode::Kil).then(|| self.destination(opcode)).transpose()?;
        let mut sources = SmallVec::new();
        for _ in 0..if let Operands::Vectors(count) | Operands::Scalars(count) = operands { count } else { 1 } {
            if destination.is_some() {
                self.lexer.expect(",")?;
            }
            sources.push(match operands {
                Operands::ExtendedSwizzle => self.extended_source()?,
                _ => self.source(matches!(operands, Operands::Scalars(_)))?,
            });
        }
        let unit = if operands == Operands::Texture { self.texture()? } else { 0 };
        self.code.instructions.push(Instruction { opcode, saturate, destination, sources, unit });
        Ok(())
    }

    /// The components that `word` names, all from xyzw or, in a fragment program, all from rgba.
    fn components(&self, word: &str) -> Option<SmallVec<[u8; 4]>> {
        let alphabets = &["xyzw", "rgba"][..if self.is_vertex() { 1 } else { 2 }];
        let within =
            |alphabet: &&str| word.chars().map(|letter| alphabet.find(letter).map(|index| index as u8)).collect();
        alphabets.iter().find_map(within).filter(|_| !word.is_empty())
    }

    /// A dot and components, if they are ahead.
    fn suffix(&mut self) -> Parsed<Option<SmallVec<[u8; 4]>>> {
        if !self.lexer.accept(".") {
            return Ok(None);
        }
        let components = self.components(self.lexer.peek()).ok_or_else(|| self.lexer.expected("components"))?;
        self.lexer.next();
        Ok(Some(components))
    }

    fn destination(&mut self, opcode: Opcode) -> Parsed<(Register, [bool; 4])> {
        let symbol = if self.lexer.accept("result") { Symbol::Register(self.result()?) } else { self.symbol()? };
        let register = match (symbol, opcode == Opcode::Arl) {
            (Symbol::Register(register @ Register::Address), true) => register,
            (Symbol::Register(register @ (Register::Temporary(_) | Register::Result(_))), false) => register,
            _ => return Err(self.lexer.error("the instruction cannot write this")),
        };
        let components = self.suffix()?.unwrap_or(IDENTITY.into());
        self.lexer.ensure(components.is_sorted_by(|a, b| a < b), "a write mask names each component once, in order")?;
        self.lexer.ensure(opcode != Opcode::Arl || components[..] == [0], "an address register has only x")?;
        Ok((register, IDENTITY.map(|component| components.contains(&component))))
    }

    fn source_register(&mut self) -> Parsed<Register> {
        if self.lexer.accept(self.stage()) {
            return self.attribute();
        }
        if self.lexer.is_at_number() || ["{", "program", "state"].contains(&self.lexer.peek()) {
            return self.single_parameter();
        }
        match self.symbol()? {
            Symbol::Register(Register::Result(_) | Register::Address) => Err(self.lexer.error("this cannot be read")),
            Symbol::Register(register) => Ok(register),
            Symbol::Array { first, length } => {
                self.lexer.expect("[")?;
                let register = match self.lexer.is_at_word() {
                    true => {
                        self.note_indexed(first..first + length)?;
                        Register::Relative { first, length, offset: self.address()? }
                    }
                    false => Register::Parameter(first + self.lexer.integer(length)?),
                };
                self.lexer.expect("]")?;
                Ok(register)
            }
        }
    }

    /// An address register and an offset, of which this returns the offset.
    fn address(&mut self) -> Parsed<i32> {
        let is_address = matches!(self.symbol()?, Symbol::Register(Register::Address));
        self.lexer.ensure(is_address, "only an address register can index an array")?;
        self.lexer.member(&["x"])?;
        if !["+", "-"].contains(&self.lexer.peek()) {
            return Ok(0);
        }
        Ok(if self.lexer.sign() { -1 } else { 1 } * self.lexer.integer(PROGRAM_PARAMETERS + 1)? as i32)
    }

    fn source(&mut self, is_scalar: bool) -> Parsed<Source> {
        let negate = [self.lexer.sign(); 4];
        let is_number = self.lexer.is_at_number();
        let register = self.source_register()?;
        let swizzle = match self.suffix()?.as_deref() {
            Some(&[component]) => [component; 4],
            Some(&[x, y, z, w]) if !is_scalar => [x, y, z, w],
            None if !is_scalar || is_number && self.strictness.allows(Leniency::NumberAsScalar) => IDENTITY,
            _ if is_scalar => return Err(self.lexer.error("a scalar operand names one component")),
            _ => return Err(self.lexer.error("a swizzle names one component or four")),
        };
        Ok(Source { register, swizzle, negate })
    }

    fn extended_source(&mut self) -> Parsed<Source> {
        let mut source = Source { register: self.source_register()?, swizzle: IDENTITY, negate: [false; 4] };
        let mut letters = String::new();
        for component in 0..4 {
            self.lexer.expect(",")?;
            source.negate[component] = self.lexer.sign();
            source.swizzle[component] = match self.lexer.next() {
                "0" => ZERO,
                "1" => ONE,
                letter => {
                    letters += letter;
                    let selector =
                        self.components(&letters).filter(|_| letter.len() == 1).and_then(|all| all.last().copied());
                    selector.ok_or_else(|| self.lexer.error("a selector is 0, 1, or a component of one alphabet"))?
                }
            };
        }
        Ok(source)
    }

    /// A unit and a target, of which this returns the unit.
    fn texture(&mut self) -> Parsed<usize> {
        self.lexer.expect(",")?;
        self.lexer.expect("texture")?;
        let unit = self.lexer.optional_index(IMAGE_UNITS)?;
        self.lexer.expect(",")?;
        const NAMES: [&str; 8] = ["1D", "2D", "RECT", "3D", "CUBE", "SHADOW1D", "SHADOW2D", "SHADOWRECT"];
        let name =
            self.lexer.one_of(&NAMES[..if self.knows_shadows { NAMES.len() } else { TextureTarget::SAMPLED }])?;
        let target = TextureTarget::ALL[name % TextureTarget::SAMPLED];
        let is_shadow = name >= TextureTarget::SAMPLED;
        let before =
            (self.code.textures[unit].replace(target), std::mem::replace(&mut self.code.shadows[unit], is_shadow));
        self.lexer
            .ensure(before.0.is_none() || before == (Some(target), is_shadow), "the unit is sampled by two targets")?;
        Ok(unit)
    }
}
