//! GL errors, and the reasons that are logged with them.

use std::collections::BTreeSet;

use parking_lot::Mutex;

pub use self::GlError::*;
use super::constants;
use super::enums::GlEnum;

gl_enums! {
    /// What `glGetError` reports. A command that raises one has no other effect.
    pub enum GlError {
        InvalidEnum = INVALID_ENUM, InvalidValue = INVALID_VALUE, InvalidOperation = INVALID_OPERATION,
        StackOverflow = STACK_OVERFLOW, StackUnderflow = STACK_UNDERFLOW, OutOfMemory = OUT_OF_MEMORY,
        InvalidFramebufferOperation = INVALID_FRAMEBUFFER_OPERATION,
    }
}

impl std::fmt::Display for GlError {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(match self {
            InvalidEnum => "GL_INVALID_ENUM",
            InvalidValue => "GL_INVALID_VALUE",
            InvalidOperation => "GL_INVALID_OPERATION",
            StackOverflow => "GL_STACK_OVERFLOW",
            StackUnderflow => "GL_STACK_UNDERFLOW",
            OutOfMemory => "GL_OUT_OF_MEMORY",
            InvalidFramebufferOperation => "GL_INVALID_FRAMEBUFFER_OPERATION",
        })
    }
}

impl std::error::Error for GlError {}

impl GlError {
    pub(crate) const fn because(self, reason: &'static str) -> Fault {
        Fault { error: self, reason, refused: None }
    }
}

/// An error on its way to the error flag.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fault {
    pub error: GlError,
    pub reason: &'static str,
    /// The enum that is at fault.
    refused: Option<u32>,
}

impl Fault {
    /// The same reason, with another error.
    pub fn raising(self, error: GlError) -> Self {
        Self { error, ..self }
    }
}

impl std::fmt::Display for Fault {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}: {}", self.error, self.reason)?;
        match self.refused.map(|value| (value, constants::name_of(value))) {
            Some((_, Some(name))) => write!(f, ": GL_{name}"),
            Some((value, None)) => write!(f, ": {value:#06x}"),
            None => Ok(()),
        }
    }
}

/// An enum, typed or as C gave it.
pub trait Refusable: Copy {
    fn number(self) -> u32;

    fn refused(self, reason: &'static str) -> Fault {
        Fault { error: InvalidEnum, reason, refused: Some(self.number()) }
    }
}

impl Refusable for u32 {
    fn number(self) -> u32 {
        self
    }
}

impl<E: GlEnum> Refusable for E {
    fn number(self) -> u32 {
        self.to_gl()
    }
}

pub type Outcome<T = ()> = Result<T, Fault>;

#[inline]
pub fn require(condition: bool, error: GlError, reason: &'static str) -> Outcome {
    if condition { Ok(()) } else { Err(error.because(reason)) }
}

/// Raises `GL_INVALID_ENUM` for `given` unless the condition holds.
#[inline]
pub fn accept(condition: bool, given: impl Refusable, reason: &'static str) -> Outcome {
    if condition { Ok(()) } else { Err(given.refused(reason)) }
}

/// Logs a mistake of the program's as a warning. A debug build that has no logger prints each distinct one instead.
#[cold]
pub fn warn(message: std::fmt::Arguments) {
    const MOST_PRINTED: usize = 256;
    static PRINTED: Mutex<BTreeSet<String>> = Mutex::new(BTreeSet::new());
    log::warn!("{message}");
    if cfg!(debug_assertions) && log::max_level() == log::LevelFilter::Off {
        let mut printed = PRINTED.lock();
        if printed.len() < MOST_PRINTED && printed.insert(message.to_string()) {
            eprintln!("glbegin: {message}");
        }
    }
}

/// Whether [`warn`] would say anything.
pub fn is_heard() -> bool {
    log::max_level() >= log::LevelFilter::Warn || cfg!(debug_assertions)
}
