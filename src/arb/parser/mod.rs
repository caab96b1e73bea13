//! The grammar of both languages: options and declarations here, and the rest in the files beside this one.

mod bindings;
mod instruction;

use std::ops::Range;

use foldhash::HashMap;

use super::code::{Code, Opcode, Register};
use super::lexer::{Lexer, Parsed, SyntaxError};
use crate::gl::attribute::Layout;
use crate::gl::enums::{FogMode, ProgramTarget};
use crate::gl::leniency::{Leniency, Strictness};
use crate::gl::limits::*;
use crate::shader::Binding;

#[derive(Clone, Copy)]
enum Symbol {
    Register(Register),
    Array { first: usize, length: usize },
}

struct Parser<'a> {
    lexer: Lexer<'a>,
    strictness: Strictness,
    symbols: HashMap<&'a str, Symbol>,
    code: Code,
    /// Set by the option ARB_fragment_program_shadow.
    knows_shadows: bool,
    /// The parameters of each array that an address register indexes.
    indexed_arrays: Vec<Range<usize>>,
}

pub fn parse(target: ProgramTarget, text: &[u8], strictness: Strictness) -> Parsed<Code> {
    let header = if target == ProgramTarget::Vertex { "!!ARBvp1.0" } else { "!!ARBfp1.0" };
    let start = text.len() - text.trim_ascii_start().len();
    if !text[start..].starts_with(header.as_bytes()) || start > 0 && !strictness.allows(Leniency::SpaceBeforeProgram) {
        return Err(SyntaxError { position: 0, reason: format!("the program must start with {header}") });
    }
    if text.len() > PROGRAM_BYTES {
        return Err(SyntaxError { position: PROGRAM_BYTES, reason: "the program is too long".to_owned() });
    }
    let code = Code {
        target,
        instructions: Vec::new(),
        parameters: Vec::new(),
        temporaries: 0,
        address_registers: 0,
        inputs: Layout::EMPTY,
        position_invariant: false,
        fog: None,
        has_several_colors: false,
        textures: [None; IMAGE_UNITS],
        shadows: [false; IMAGE_UNITS],
    };
    let mut parser = Parser {
        lexer: Lexer::new(text, start + header.len()),
        strictness,
        symbols: HashMap::default(),
        code,
        knows_shadows: false,
        indexed_arrays: Vec::new(),
    };
    parser.options()?;
    while parser.lexer.peek() != "END" {
        parser.statement()?;
        parser.lexer.expect(";")?;
    }
    Ok(parser.code)
}

impl<'a> Parser<'a> {
    fn is_vertex(&self) -> bool {
        self.code.target == ProgramTarget::Vertex
    }

    /// The word that starts an attribute binding.
    fn stage(&self) -> &'static str {
        if self.is_vertex() { "vertex" } else { "fragment" }
    }

    fn options(&mut self) -> Parsed {
        const FRAGMENT_OPTIONS: [&str; 5] = [
            "ARB_fog_linear",
            "ARB_fog_exp",
            "ARB_fog_exp2",
            "ARB_precision_hint_fastest",
            "ARB_precision_hint_nicest",
        ];
        let mut precision = None;
        while self.lexer.accept("OPTION") {
            if self.is_vertex() {
                self.lexer.expect("ARB_position_invariant")?;
                self.code.position_invariant = true;
            } else if self.lexer.accept("ARB_fragment_program_shadow") {
                self.knows_shadows = true;
            } else if self.lexer.accept("ARB_draw_buffers") || self.lexer.accept("ATI_draw_buffers") {
                self.code.has_several_colors = true;
            } else {
                let option = self.lexer.one_of(&FRAGMENT_OPTIONS)?;
                let agrees = match [FogMode::Linear, FogMode::Exp, FogMode::Exp2].get(option) {
                    Some(&mode) => *self.code.fog.get_or_insert(mode) == mode,
                    None => *precision.get_or_insert(option) == option,
                };
                self.lexer.ensure(agrees, "the option contradicts an earlier one")?;
            }
            self.lexer.expect(";")?;
        }
        Ok(())
    }

    fn statement(&mut self) -> Parsed {
        match self.lexer.peek() {
            "TEMP" => self.variables(|code| (&mut code.temporaries, PROGRAM_TEMPORARIES), Register::Temporary),
            "ADDRESS" if self.is_vertex() => {
                self.variables(|code| (&mut code.address_registers, 1), |_| Register::Address)
            }
            "ATTRIB" => self.definition(|parser| {
                parser.lexer.expect(parser.stage())?;
                parser.attribute().map(Symbol::Register)
            }),
            "OUTPUT" => self.definition(|parser| {
                parser.lexer.expect("result")?;
                parser.result().map(Symbol::Register)
            }),
            "ALIAS" => self.definition(Self::symbol),
            "PARAM" => self.parameter(),
            _ => self.instruction(),
        }
    }

    /// A keyword and a list of names, which count against a limit.
    fn variables(&mut self, counter: fn(&mut Code) -> (&mut usize, usize), register: fn(usize) -> Register) -> Parsed {
        self.lexer.next();
        loop {
            let name = self.new_name()?;
            let (count, limit) = counter(&mut self.code);
            self.lexer.ensure(*count < limit, "too many variables of this kind")?;
            self.symbols.insert(name, Symbol::Register(register(*count)));
            *count += 1;
            if !self.lexer.accept(",") {
                return Ok(());
            }
        }
    }

    /// A keyword, a name, `=` and a value.
    fn definition(&mut self, value: fn(&mut Self) -> Parsed<Symbol>) -> Parsed {
        self.lexer.next();
        let name = self.new_name()?;
        self.lexer.expect("=")?;
        let symbol = value(self)?;
        self.symbols.insert(name, symbol);
        Ok(())
    }

    fn parameter(&mut self) -> Parsed {
        self.lexer.next();
        let name = self.new_name()?;
        let symbol = if self.lexer.accept("[") {
            self.array()?
        } else {
            self.lexer.expect("=")?;
            Symbol::Register(self.single_parameter()?)
        };
        self.symbols.insert(name, symbol);
        Ok(())
    }

    fn array(&mut self) -> Parsed<Symbol> {
        let declared = (self.lexer.peek() != "]").then(|| self.lexer.integer(PROGRAM_PARAMETERS + 1)).transpose()?;
        ["]", "=", "{"].into_iter().try_for_each(|token| self.lexer.expect(token))?;
        let first = self.code.parameters.len();
        loop {
            let bindings = self.parameter_bindings(true)?;
            self.add_parameters(bindings)?;
            if !self.lexer.accept(",") {
                break;
            }
        }
        self.lexer.expect("}")?;
        let length = self.code.parameters.len() - first;
        self.lexer
            .ensure(declared.is_none_or(|declared| declared == length), "the array's size is not that of its list")?;
        Ok(Symbol::Array { first, length })
    }

    /// Among all the arrays that are indexed so, only a constant may be bound twice.
    fn note_indexed(&mut self, array: Range<usize>) -> Parsed {
        if self.indexed_arrays.contains(&array) {
            return Ok(());
        }
        self.indexed_arrays.push(array);
        let bindings = self.indexed_arrays.iter().flat_map(|array| &self.code.parameters[array.clone()]);
        let variables = Vec::from_iter(bindings.filter(|binding| !matches!(binding, Binding::Constant(_))));
        let has_repeats = (1..variables.len()).any(|index| variables[..index].contains(&variables[index]));
        self.lexer.ensure(!has_repeats, "indexed arrays bind a parameter twice")
    }

    fn add_parameters(&mut self, bindings: Vec<Binding>) -> Parsed {
        self.code.parameters.extend(bindings);
        self.lexer.ensure(self.code.parameters.len() <= PROGRAM_PARAMETERS, "too many parameters")
    }

    /// A binding of one vector, which shares the place of an equal one.
    fn single_parameter(&mut self) -> Parsed<Register> {
        let bindings = self.parameter_bindings(false)?;
        let found = self.code.parameters.iter().position(|known| *known == bindings[0]);
        if found.is_none() {
            self.add_parameters(bindings)?;
        }
        Ok(Register::Parameter(found.unwrap_or(self.code.parameters.len() - 1)))
    }

    fn opcode(&self, word: &str) -> Option<(Opcode, super::code::Operands, bool)> {
        let bare = word.strip_suffix("_SAT").filter(|&bare| !self.is_vertex() && bare != "KIL");
        Opcode::named(bare.unwrap_or(word), self.code.target)
            .map(|(opcode, operands)| (opcode, operands, bare.is_some()))
    }

    fn new_name(&mut self) -> Parsed<&'a str> {
        const KEYWORDS: [&str; 10] =
            ["ALIAS", "ATTRIB", "END", "OPTION", "OUTPUT", "PARAM", "TEMP", "program", "result", "state"];
        if !self.lexer.is_at_word() {
            return Err(self.lexer.expected("a name"));
        }
        let name = self.lexer.next();
        let of_stage = [self.stage(), if self.is_vertex() { "ADDRESS" } else { "texture" }];
        let is_reserved = KEYWORDS.contains(&name) || of_stage.contains(&name) || self.opcode(name).is_some();
        self.lexer.ensure(!is_reserved, "the name is a reserved word")?;
        self.lexer.ensure(!self.symbols.contains_key(name), "the name is already declared")?;
        Ok(name)
    }

    fn symbol(&mut self) -> Parsed<Symbol> {
        let symbol = *self.symbols.get(self.lexer.peek()).ok_or_else(|| self.lexer.expected("a declared name"))?;
        self.lexer.next();
        Ok(symbol)
    }
}
