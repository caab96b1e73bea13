//! The tree that the parser makes. Whatever repeats without nesting is a list, so the tree is no deeper than the source.

use super::Name;
use super::log::Line;
use super::types::Scalar;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    ShiftLeft,
    ShiftRight,
    BitAnd,
    BitXor,
    BitOr,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    Equal,
    NotEqual,
    And,
    Or,
    Xor,
}

impl Operator {
    /// From the loosest to the tightest.
    pub const LEVELS: [&[(&str, Self)]; 11] = [
        &[("||", Self::Or)],
        &[("^^", Self::Xor)],
        &[("&&", Self::And)],
        &[("|", Self::BitOr)],
        &[("^", Self::BitXor)],
        &[("&", Self::BitAnd)],
        &[("==", Self::Equal), ("!=", Self::NotEqual)],
        &[("<", Self::Less), ("<=", Self::LessEqual), (">", Self::Greater), (">=", Self::GreaterEqual)],
        &[("<<", Self::ShiftLeft), (">>", Self::ShiftRight)],
        &[("+", Self::Add), ("-", Self::Subtract)],
        &[("*", Self::Multiply), ("/", Self::Divide), ("%", Self::Remainder)],
    ];

    pub fn symbol(self) -> &'static str {
        Self::LEVELS.into_iter().flatten().find(|(_, operator)| *operator == self).map_or("", |(symbol, _)| symbol)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Prefix {
    Plus,
    Minus,
    Not,
    BitNot,
    /// `++` or `--`.
    Step(Operator),
}

#[derive(Debug)]
pub enum Suffix {
    Index(Expression),
    Field(Name),
    Length,
    Step(Operator),
}

#[derive(Debug)]
pub struct Expression {
    pub line: Line,
    pub form: Box<Form>,
}

#[derive(Debug)]
pub enum Form {
    Literal(Scalar, f64),
    Name(Name),
    /// A call of a function, or of a type's constructor.
    Call(Name, Option<Length>, Vec<Expression>),
    Prefixed(Prefix, Expression),
    Suffixed(Expression, Vec<Suffix>),
    /// Operators that apply from left to right.
    Chain(Expression, Vec<(Operator, Expression)>),
    Choice([Expression; 3]),
    Assignment(Expression, Option<Operator>, Expression),
    Sequence(Expression, Vec<Expression>),
    /// An initialiser in braces.
    List(Vec<Expression>),
}

/// What is between the brackets of an array's type.
#[derive(Debug)]
pub struct Length(pub Option<Expression>);

#[derive(Debug)]
pub enum TypeName {
    Named(Name),
    /// The definition of a structure.
    Struct(Option<Name>, Vec<Variables>),
}

#[derive(Debug)]
pub struct Specifier {
    pub name: TypeName,
    pub length: Option<Length>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Storage {
    #[default]
    Plain,
    Const,
    Attribute,
    Uniform,
    Varying,
    /// A fragment shader's own output, `varying out`.
    Output,
}

/// In the order in which varyings are packed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Interpolation {
    #[default]
    Smooth,
    Centroid,
    NoPerspective,
    Flat,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Qualifiers {
    pub storage: Storage,
    pub is_invariant: bool,
    pub interpolation: Interpolation,
}

#[derive(Debug)]
pub struct Declarator {
    pub line: Line,
    pub name: Name,
    pub length: Option<Length>,
    pub initializer: Option<Expression>,
}

#[derive(Debug)]
pub struct Variables {
    pub qualifiers: Qualifiers,
    pub specifier: Specifier,
    pub declarators: Vec<Declarator>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Direction {
    In,
    ConstIn,
    Out,
    InOut,
}

impl Direction {
    pub fn is_output(self) -> bool {
        matches!(self, Self::Out | Self::InOut)
    }
}

#[derive(Debug)]
pub struct Parameter {
    pub direction: Direction,
    pub specifier: Specifier,
    pub name: Option<Name>,
    pub length: Option<Length>,
}

#[derive(Debug)]
pub struct Function {
    pub result: Specifier,
    pub name: Name,
    pub parameters: Vec<Parameter>,
    pub body: Option<Vec<Statement>>,
}

#[derive(Debug)]
pub struct Loop {
    pub start: Option<Statement>,
    /// An expression, or the declaration of one variable.
    pub condition: Option<Statement>,
    pub step: Option<Expression>,
    pub body: Statement,
}

/// Also what stands outside functions.
#[derive(Debug)]
pub struct Statement {
    pub line: Line,
    pub action: Box<Action>,
}

#[derive(Debug)]
pub enum Action {
    Variables(Variables),
    Invariant(Vec<Name>),
    Function(std::sync::Arc<Function>),
    Expression(Expression),
    Block(Vec<Statement>),
    /// `if`, each `else if`, and the last `else`.
    If(Vec<(Expression, Statement)>, Option<Statement>),
    /// `for` or `while`.
    Loop(Loop),
    DoWhile(Statement, Expression),
    Break,
    Continue,
    Discard,
    Return(Option<Expression>),
}
