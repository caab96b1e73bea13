//! GL errors, and the reasons that are logged with them.

pub use self::GlError::*;

gl_enums! {
    /// What `glGetError` reports. A command that raises one has no other effect.
    pub enum GlError {
        InvalidEnum = INVALID_ENUM, InvalidValue = INVALID_VALUE, InvalidOperation = INVALID_OPERATION,
        StackOverflow = STACK_OVERFLOW, StackUnderflow = STACK_UNDERFLOW, OutOfMemory = OUT_OF_MEMORY,
        InvalidFramebufferOperation = INVALID_FRAMEBUFFER_OPERATION_EXT,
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
        Fault { error: self, reason }
    }
}

/// An error on its way to the error flag.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fault {
    pub error: GlError,
    pub reason: &'static str,
}

pub type Outcome<T = ()> = Result<T, Fault>;

#[inline]
pub fn require(condition: bool, error: GlError, reason: &'static str) -> Outcome {
    if condition { Ok(()) } else { Err(error.because(reason)) }
}

/// `count` zeros, or `GL_OUT_OF_MEMORY`.
pub fn zeroed<T: bytemuck::Zeroable>(count: usize) -> Outcome<Vec<T>> {
    bytemuck::allocation::try_zeroed_vec(count).map_err(|()| OutOfMemory.because("the host has no memory for it"))
}
