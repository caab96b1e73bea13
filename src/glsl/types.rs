//! The types of GLSL (section 4.1), their parts and their sizes.

use std::fmt;
use std::sync::Arc;

use super::limits::{ARRAY_LENGTH, COMPONENTS, STRUCT_NESTING};
use super::log::Result;
use super::{Dialect, Extensions, Name};
use crate::gl::enums::{GlEnum, TextureTarget, VariableType};

/// Where two meet, the earlier is converted to the later.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Scalar {
    Bool,
    Int,
    Uint,
    Float,
}

impl Scalar {
    /// The value of this type that `number` converts to. An `f64` holds any of them exactly.
    pub fn convert(self, number: f64) -> f64 {
        match self {
            Self::Bool => (number != 0.0).into(),
            Self::Int => (number as i64 as i32).into(),
            Self::Uint => (number as i64 as u32).into(),
            Self::Float => (number as f32).into(),
        }
    }

    pub fn is_integer(self) -> bool {
        matches!(self, Self::Int | Self::Uint)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Type {
    Void,
    /// A vector and its length, which is 1 for a scalar.
    Vector(Scalar, usize),
    Matrix {
        columns: usize,
        rows: usize,
    },
    Sampler {
        target: TextureTarget,
        is_shadow: bool,
    },
    Struct(Arc<Struct>),
    /// An array and its length, which is 0 until it is known.
    Array(Arc<Type>, usize),
}

/// Two are the same type if their names and members are, as linking has it.
#[derive(Debug, PartialEq, Eq)]
pub struct Struct {
    pub name: Name,
    pub members: Vec<Member>,
    size: Size,
    depth: usize,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Member {
    pub name: Name,
    pub ty: Type,
    offset: Size,
}

/// The size of a value, or the offset of a part, by each of three measures.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Size {
    /// Scalars and samplers.
    pub components: usize,
    pub samplers: usize,
    /// The size in a block of uniforms, where no vector straddles two rows of four words.
    pub words: usize,
}

impl Size {
    fn times(self, count: usize) -> Self {
        Self { components: self.components * count, samplers: self.samplers * count, words: self.words * count }
    }

    pub fn plus(self, other: Self) -> Self {
        let components = self.components + other.components;
        Self { components, samplers: self.samplers + other.samplers, words: self.words + other.words }
    }
}

const fn sampler(target: TextureTarget, is_shadow: bool) -> Type {
    Type::Sampler { target, is_shadow }
}

const fn matrix(columns: usize, rows: usize) -> Type {
    Type::Matrix { columns, rows }
}

/// The name in GLSL and the type, in the order of [`VariableType`].
static NAMED: [(&str, Type); 34] = [
    ("float", Type::FLOAT),
    ("vec2", Type::Vector(Scalar::Float, 2)),
    ("vec3", Type::Vector(Scalar::Float, 3)),
    ("vec4", Type::Vector(Scalar::Float, 4)),
    ("int", Type::INT),
    ("ivec2", Type::Vector(Scalar::Int, 2)),
    ("ivec3", Type::Vector(Scalar::Int, 3)),
    ("ivec4", Type::Vector(Scalar::Int, 4)),
    ("bool", Type::BOOL),
    ("bvec2", Type::Vector(Scalar::Bool, 2)),
    ("bvec3", Type::Vector(Scalar::Bool, 3)),
    ("bvec4", Type::Vector(Scalar::Bool, 4)),
    ("mat2", matrix(2, 2)),
    ("mat3", matrix(3, 3)),
    ("mat4", matrix(4, 4)),
    ("mat2x3", matrix(2, 3)),
    ("mat2x4", matrix(2, 4)),
    ("mat3x2", matrix(3, 2)),
    ("mat3x4", matrix(3, 4)),
    ("mat4x2", matrix(4, 2)),
    ("mat4x3", matrix(4, 3)),
    ("sampler1D", sampler(TextureTarget::Texture1D, false)),
    ("sampler2D", sampler(TextureTarget::Texture2D, false)),
    ("sampler3D", sampler(TextureTarget::Texture3D, false)),
    ("samplerCube", sampler(TextureTarget::CubeMap, false)),
    ("sampler1DShadow", sampler(TextureTarget::Texture1D, true)),
    ("sampler2DShadow", sampler(TextureTarget::Texture2D, true)),
    ("sampler2DRect", sampler(TextureTarget::Rectangle, false)),
    ("sampler2DRectShadow", sampler(TextureTarget::Rectangle, true)),
    ("unsigned int", Type::UINT),
    ("uvec2", Type::Vector(Scalar::Uint, 2)),
    ("uvec3", Type::Vector(Scalar::Uint, 3)),
    ("uvec4", Type::Vector(Scalar::Uint, 4)),
    ("samplerCubeShadow", sampler(TextureTarget::CubeMap, true)),
];

impl Type {
    pub const BOOL: Self = Self::Vector(Scalar::Bool, 1);
    pub const INT: Self = Self::Vector(Scalar::Int, 1);
    pub const UINT: Self = Self::Vector(Scalar::Uint, 1);
    pub const FLOAT: Self = Self::Vector(Scalar::Float, 1);

    /// The type that a keyword names.
    pub fn named(word: &str, dialect: Dialect) -> Option<Self> {
        let name = match word {
            "void" => return Some(Self::Void),
            _ if word.starts_with("mat") && word.contains('x') && !dialect.has_120() => return None,
            "mat2x2" | "mat3x3" | "mat4x4" => &word[..4],
            "sampler2DRect" | "sampler2DRectShadow" => {
                dialect.has(Extensions::GL_ARB_texture_rectangle).then_some(word)?
            }
            "uvec2" | "uvec3" | "uvec4" | "samplerCubeShadow" => dialect.has_shader4().then_some(word)?,
            _ => word,
        };
        NAMED.iter().find(|(known, _)| *known == name).map(|(_, ty)| ty.clone())
    }

    /// What the API calls it, unless it is an array or a structure.
    pub fn variable_type(&self) -> Option<VariableType> {
        Some(VariableType::ALL[NAMED.iter().position(|(_, ty)| ty == self)?])
    }

    pub fn array(element: Self, length: usize) -> Result<Self> {
        ensure!(!matches!(element, Self::Array(..) | Self::Void), "there is no array of `{element}`");
        ensure!(length <= ARRAY_LENGTH, "an array has at most {ARRAY_LENGTH} elements");
        Self::Array(Arc::new(element), length).within_limits()
    }

    pub fn structure(name: Name, members: Vec<(Name, Self)>) -> Result<Self> {
        let depth = 1 + members.iter().map(|(_, ty)| ty.depth()).max().unwrap_or(0);
        ensure!(depth <= STRUCT_NESTING, "structures nest more than {STRUCT_NESTING} deep");
        let mut end = Size::default();
        let place = |(name, ty): (Name, Self)| {
            let offset = Size { words: end.words.next_multiple_of(ty.alignment()), ..end };
            end = offset.plus(ty.size());
            Member { name, ty, offset }
        };
        let members = members.into_iter().map(place).collect();
        let size = Size { words: end.words.next_multiple_of(4), ..end };
        Self::Struct(Arc::new(Struct { name, members, size, depth })).within_limits()
    }

    fn within_limits(self) -> Result<Self> {
        ensure!(self.size().components <= COMPONENTS, "`{self}` has more than {COMPONENTS} components");
        Ok(self)
    }

    fn depth(&self) -> usize {
        if let Self::Struct(it) = self.element() { it.depth } else { 0 }
    }

    /// An array's element; any other type itself.
    pub fn element(&self) -> &Self {
        if let Self::Array(element, _) = self { element } else { self }
    }

    pub fn is_array(&self) -> bool {
        matches!(self, Self::Array(..))
    }

    pub fn is_unsized(&self) -> bool {
        matches!(self, Self::Array(_, 0))
    }

    pub fn has_samplers(&self) -> bool {
        self.element().size().samplers > 0
    }

    /// What a scalar, a vector or a matrix is made of.
    pub fn scalar(&self) -> Option<Scalar> {
        match self {
            Self::Vector(scalar, _) => Some(*scalar),
            Self::Matrix { .. } => Some(Scalar::Float),
            _ => None,
        }
    }

    pub fn size(&self) -> Size {
        match self {
            Self::Void => Size::default(),
            Self::Vector(_, length) => Size { components: *length, samplers: 0, words: length.next_power_of_two() },
            Self::Matrix { columns, rows } => Self::Vector(Scalar::Float, *rows).size().times(*columns),
            Self::Sampler { .. } => Size { components: 1, samplers: 1, words: 1 },
            Self::Struct(it) => it.size,
            Self::Array(element, length) => element.size().times(*length),
        }
    }

    /// The alignment in words.
    pub fn alignment(&self) -> usize {
        match self.element() {
            Self::Matrix { rows, .. } => rows.next_power_of_two(),
            other => other.size().words.clamp(1, 4),
        }
    }

    /// How many components, columns, members or elements it has. A scalar has none.
    pub fn part_count(&self) -> usize {
        match self {
            Self::Void | Self::Vector(_, 1) | Self::Sampler { .. } => 0,
            Self::Vector(_, count) | Self::Matrix { columns: count, .. } | Self::Array(_, count) => *count,
            Self::Struct(it) => it.members.len(),
        }
    }

    /// The type and the offset of one of those.
    pub fn part(&self, index: usize) -> (Self, Size) {
        let ty = match self {
            Self::Struct(it) => return (it.members[index].ty.clone(), it.members[index].offset),
            Self::Vector(scalar, _) => Self::Vector(*scalar, 1),
            Self::Matrix { rows, .. } => Self::Vector(Scalar::Float, *rows),
            other => other.element().clone(),
        };
        let offset = ty.size().times(index);
        (ty, offset)
    }

    pub fn parts(&self) -> impl Iterator<Item = (Self, Size)> {
        (0..self.part_count()).map(|index| self.part(index))
    }

    /// Calls `visit` with each scalar and sampler in order, and its offset from `start`.
    pub fn for_each_component(&self, start: Size, visit: &mut impl FnMut(&Self, Size)) {
        if self.part_count() == 0 {
            visit(self, start);
        }
        self.parts().for_each(|(ty, offset)| ty.for_each_component(start.plus(offset), visit));
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Struct(it) => f.write_str(&it.name),
            Self::Array(element, 0) => write!(f, "{element}[]"),
            Self::Array(element, length) => write!(f, "{element}[{length}]"),
            _ => f.write_str(NAMED.iter().find(|(_, ty)| ty == self).map_or("void", |(name, _)| name)),
        }
    }
}
