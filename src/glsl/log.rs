//! Why a shader or a program is refused, and where.

use std::fmt;

/// A line of one of a shader's source strings. The strings count from 0, and their lines from 1.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Line {
    pub string: u32,
    pub number: u32,
}

impl fmt::Display for Line {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.string, self.number)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Error {
    /// Absent for a fault of a whole program, and until the error has risen to code that knows the line.
    pub line: Option<Line>,
    pub reason: String,
}

impl Error {
    #[cold]
    pub fn new(reason: fmt::Arguments) -> Self {
        Self { line: None, reason: reason.to_string() }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.line.iter().try_for_each(|line| write!(f, "{line}: "))?;
        writeln!(f, "error: {}", self.reason)
    }
}

pub type Result<T = ()> = std::result::Result<T, Error>;

pub trait At {
    /// Gives an error this line, unless it has a nearer one.
    fn at(self, line: Line) -> Self;
}

impl<T> At for Result<T> {
    fn at(self, line: Line) -> Self {
        self.map_err(|error| Error { line: error.line.or(Some(line)), ..error })
    }
}

macro_rules! refuse {
    ($($reason:tt)*) => { return Err($crate::glsl::log::Error::new(format_args!($($reason)*))) };
}

macro_rules! ensure {
    ($condition:expr, $($reason:tt)*) => {
        let holds: bool = $condition;
        if !holds {
            refuse!($($reason)*)
        }
    };
}
