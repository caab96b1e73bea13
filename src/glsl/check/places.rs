//! Variables and their parts, which can be read and assigned to (sections 5.5 to 5.8).

use smallvec::SmallVec;

use super::{Checker, Symbol};
use crate::gl::enums::ShaderType;
use crate::gl::leniency::Leniency::{LaterSyntax, UnmatchedOutputs, UnsizedTexCoords, WriteToReadOnly};
use crate::gl::limits::TEXTURE_UNITS;
use crate::glsl::ir::{LValue, Operand, Operation, Statement, Variable};
use crate::glsl::log::Result;
use crate::glsl::syntax::Storage;
use crate::glsl::types::{Scalar, Type};

type Picks = SmallVec<[usize; 4]>;

/// What an expression comes to. A variable is read only once it is known which part is wanted.
pub enum Term {
    Value(Operand),
    Selector(Box<Selector>),
}

pub struct Selector {
    place: LValue,
    /// The variable's number among the global ones.
    global: Option<usize>,
    /// The type of the place, before any swizzle.
    ty: Type,
    picks: Option<Picks>,
    access: Access,
}

#[derive(Clone, Copy, PartialEq)]
enum Access {
    Writable,
    /// An input or a `const`, of which the shader has a copy of its own.
    OwnCopy,
    Uniform,
}

impl Term {
    pub fn ty(&self) -> Type {
        match self {
            Self::Value(value) => value.ty.clone(),
            Self::Selector(part) => match (&part.ty, &part.picks) {
                (Type::Vector(scalar, _), Some(picks)) => Type::Vector(*scalar, picks.len()),
                (ty, _) => ty.clone(),
            },
        }
    }
}

fn swizzle(letters: &str, length: usize) -> Option<Picks> {
    let picks = |set: &str| letters.chars().map(|letter| set[..length].find(letter)).collect();
    ["xyzw", "rgba", "stpq"].into_iter().filter(|_| letters.len() <= 4).find_map(picks)
}

impl Checker {
    pub(super) fn variable(&mut self, name: &str) -> Result<Term> {
        let (variable, global, ty, access) = match self.find(name) {
            Some(Symbol::Value(value)) => return Ok(Term::Value(value.clone())),
            Some(&Symbol::Local { number, is_const }) => {
                let access = if is_const { Access::OwnCopy } else { Access::Writable };
                (Variable::Local(number), None, self.builder.code.locals[number].clone(), access)
            }
            Some(&Symbol::Global(number)) => {
                let global = &self.globals[number];
                let access = match global.qualifiers.storage {
                    Storage::Varying if self.dialect.stage == ShaderType::Vertex => Access::Writable,
                    Storage::Plain | Storage::Output => Access::Writable,
                    Storage::Uniform => Access::Uniform,
                    Storage::Varying | Storage::Attribute | Storage::Const => Access::OwnCopy,
                };
                (Variable::Global(global.name.clone()), Some(number), global.ty.clone(), access)
            }
            Some(Symbol::Type(_)) => refuse!("`{name}` is a type"),
            None => refuse!("`{name}` is not declared"),
        };
        self.has_varied = true;
        Ok(Term::Selector(Box::new(Selector { place: variable.into(), global, ty, picks: None, access })))
    }

    pub(super) fn read(&mut self, term: &Term) -> Result<Operand> {
        let Selector { place, global, ty, picks, .. } = match term {
            Term::Value(value) => return Ok(value.clone()),
            Term::Selector(part) => &**part,
        };
        ensure!(!ty.is_unsized(), "an array with no length can only be indexed");
        if let Some(number) = *global {
            self.globals[number].used.is_read = true;
        }
        let whole = self.builder.load(place.clone(), ty.clone());
        Ok(match (ty, picks) {
            (Type::Vector(scalar, _), Some(picks)) => self.builder.swizzle(whole, *scalar, picks),
            _ => whole,
        })
    }

    /// `value` has the term's type.
    pub(super) fn write(&mut self, term: &Term, value: Operand) -> Result {
        let Term::Selector(part) = term else { refuse!("only a variable, or a part of one, can be assigned to") };
        let is_writable = part.access == Access::Writable || self.dialect.allows(WriteToReadOnly);
        ensure!(is_writable && !part.ty.has_samplers(), "the variable is read-only");
        if part.access == Access::Uniform {
            return Ok(());
        }
        if part.ty.is_array() {
            self.require_120("assigning to a whole array")?;
        }
        if let Some(number) = part.global {
            self.globals[number].used.is_written = true;
            self.check_color_outputs(number)?;
        }
        let Some(picks) = &part.picks else {
            self.builder.emit(Statement::Store(part.place.clone(), value));
            return Ok(());
        };
        for (index, &pick) in picks.iter().enumerate() {
            ensure!(!picks[..index].contains(&pick), "a swizzle that repeats a component cannot be assigned to");
            let (mut place, component) = (part.place.clone(), self.builder.part(&value, index));
            place.path.push(Operand::index(pick));
            self.builder.emit(Statement::Store(place, component));
        }
        Ok(())
    }

    fn check_color_outputs(&self, written: usize) -> Result {
        let other = match &*self.globals[written].name {
            "gl_FragColor" => self.find("gl_FragData"),
            "gl_FragData" => self.find("gl_FragColor"),
            _ => None,
        };
        let has_both = matches!(other, Some(&Symbol::Global(other)) if self.globals[other].used.is_written);
        ensure!(
            !has_both || self.dialect.allows(UnmatchedOutputs),
            "a shader writes either `gl_FragColor` or `gl_FragData`"
        );
        Ok(())
    }

    /// `index` is within the term's parts, if it is constant.
    fn step(&mut self, term: Term, mut index: Operand) -> Term {
        let ty = term.ty().part(index.known_index().unwrap_or(0)).0;
        match term {
            Term::Value(whole) => Term::Value(self.builder.value(ty, Operation::Selector, vec![whole, index])),
            Term::Selector(mut part) => {
                if let Some(picks) = part.picks.take() {
                    let table = Type::Vector(Scalar::Int, picks.len());
                    let table = Operand::constant(table, picks.iter().map(|&pick| pick as f64));
                    index = self.builder.value(Type::INT, Operation::Selector, vec![table, index]);
                }
                part.place.path.push(index);
                Term::Selector(Box::new(Selector { ty, ..*part }))
            }
        }
    }

    pub(super) fn index(&mut self, term: Term, index: Operand) -> Result<Term> {
        let ty = term.ty();
        ensure!(ty.is_array() || ty.scalar().is_some() && ty.part_count() > 0, "`{ty}` cannot be indexed");
        let is_index = index.ty == Type::UINT || self.conversion_cost(&index.ty, &Type::INT).is_some();
        ensure!(is_index, "an index is an `int`, not a `{}`", index.ty);
        let index = self.construct(Type::INT, vec![index])?;
        if let Some(known) = index.known() {
            ensure!(known >= 0.0 && (ty.is_unsized() || known < ty.part_count() as f64), "`{ty}` has no part {known}");
        }
        if let (true, Term::Selector(part)) = (ty.is_unsized(), &term) {
            let is_tex_coord = part.place.variable == Variable::Global("gl_TexCoord".into());
            let length = match index.known_index() {
                Some(known) => known + 1,
                None if is_tex_coord && self.dialect.allows(UnsizedTexCoords) => TEXTURE_UNITS,
                None => refuse!("an array with no length takes only constant indices"),
            };
            self.extend_reach(part, length)?;
        }
        Ok(self.step(term, index))
    }

    fn extend_reach(&mut self, array: &Selector, length: usize) -> Result {
        Type::array(array.ty.element().clone(), length)?;
        let reach = match (&array.place.variable, array.global) {
            (Variable::Local(number), _) => self.builder.reaches.entry(*number).or_default(),
            (Variable::Global(name), number) => {
                ensure!(&**name != "gl_TexCoord" || length <= TEXTURE_UNITS, "there are {TEXTURE_UNITS} of `{name}`");
                &mut self.globals[number.unwrap_or_default()].used.reach
            }
        };
        let added = length.saturating_sub(*reach);
        *reach += added;
        self.builder.spent += added * array.ty.element().size().components / 4;
        Ok(())
    }

    pub(super) fn field(&mut self, term: Term, name: &str) -> Result<Term> {
        let ty = term.ty();
        if let Type::Struct(it) = &ty
            && let Some(index) = it.members.iter().position(|member| &*member.name == name)
        {
            return Ok(self.step(term, Operand::index(index)));
        }
        if let (&Type::Vector(scalar, 1), Some(picks)) = (&ty, swizzle(name, 1))
            && self.dialect.allows(LaterSyntax)
        {
            let spread = |it: &mut Self| it.read(&term).map(|value| it.builder.swizzle(value, scalar, &picks));
            return if picks.len() == 1 { Ok(term) } else { spread(self).map(Term::Value) };
        }
        let (Type::Vector(scalar, 2..), Some(picks)) = (&ty, swizzle(name, ty.part_count().min(4))) else {
            refuse!("`{ty}` has no `{name}`")
        };
        Ok(match term {
            _ if picks.len() == 1 => self.step(term, Operand::index(picks[0])),
            Term::Value(vector) => Term::Value(self.builder.swizzle(vector, *scalar, &picks)),
            Term::Selector(mut part) => {
                let before = part.picks.take();
                part.picks = Some(picks.iter().map(|&pick| before.as_ref().map_or(pick, |all| all[pick])).collect());
                Term::Selector(part)
            }
        })
    }
}
