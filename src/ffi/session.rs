//! A context as C programs hold it, and the one that is current to each thread.

use std::cell::Cell;
use std::ffi::CString;

use super::export::Zero;
use super::float_guard::{FloatGuard, with_float_guard};
use crate::Context;
use crate::gl::Command;
use crate::gl::fault::Outcome;

pub struct Session {
    gl: Context,
    /// Where selection and feedback are written when their mode is left.
    pub select_buffer: *mut u32,
    pub feedback_buffer: *mut f32,
    /// What `glDebugMessageCallback` was given.
    pub debug_callback: [usize; 2],
    /// What `glGetString` has returned, by name. The pointers stay good until the text changes.
    pub strings: Vec<(u32, CString)>,
    /// The work that the process's statistics include so far.
    pub counted: crate::Statistics,
}

impl Session {
    pub fn new(mut gl: Context) -> Self {
        gl.around_chunk = with_float_guard;
        Self {
            gl,
            select_buffer: Zero::ZERO,
            feedback_buffer: Zero::ZERO,
            debug_callback: [0; 2],
            strings: Vec::new(),
            counted: Default::default(),
        }
    }
}

impl std::ops::Deref for Session {
    type Target = Context;

    #[inline]
    fn deref(&self) -> &Context {
        &self.gl
    }
}

impl std::ops::DerefMut for Session {
    #[inline]
    fn deref_mut(&mut self) -> &mut Context {
        &mut self.gl
    }
}

thread_local! {
    /// Set by [`super::system::context`], which keeps the session alive and from other threads meanwhile.
    pub static CURRENT: Cell<*mut Session> = const { Cell::new(std::ptr::null_mut()) };
}

/// Runs `body` on the thread's current context, if it has one.
pub fn with_current<T>(body: impl FnOnce(&mut Session) -> T) -> Option<T> {
    // SAFETY: the binding holds the claim, and no GL call is under way on this thread.
    unsafe { CURRENT.get().as_mut() }.map(body)
}

/// Whether a command does no more than copy its values, but for when a block is full.
#[inline(always)]
fn only_copies(command: Command) -> bool {
    use Command::*;
    matches!(
        command,
        Vertex
            | Color
            | SecondaryColor
            | Index
            | Normal
            | FogCoord
            | TexCoord
            | MultiTexCoord
            | VertexAttrib
            | EdgeFlag
    )
}

/// Runs a command on the current context; with none, does nothing. `call` fails if an argument cannot be converted.
#[inline(always)]
pub unsafe fn run_command<R: Zero>(command: Command, call: impl FnOnce(&mut Session) -> Outcome<R>) -> R {
    let Some(session) = CURRENT.get().as_mut() else { return R::ZERO };
    let _float_guard = (!only_copies(command)).then(FloatGuard::enter);
    call(session).unwrap_or_else(|fault| {
        session.reject(command, fault);
        R::ZERO
    })
}

#[cfg(unix)]
#[inline(never)]
pub unsafe fn unsupported(name: &'static str) -> usize {
    static LOGGED: parking_lot::Mutex<Vec<&str>> = parking_lot::Mutex::new(Vec::new());
    let mut logged = LOGGED.lock();
    if !logged.contains(&name) {
        logged.push(name);
        log::error!("{name} is not part of OpenGL 2.1 or of glbegin's extensions, and does nothing");
    }
    if let Some(session) = CURRENT.get().as_mut().filter(|_| !name.starts_with("glX")) {
        session.raise(crate::GlError::InvalidOperation, format_args!("{name} is not supported"));
    }
    0
}

/// Exports functions that exist only so that programs bound to them load. Each ignores its arguments and returns zero.
#[cfg(unix)]
macro_rules! unsupported {
    ($($name:ident)*) => {
        exports! { $(fn $name() -> usize { $crate::ffi::session::unsupported(stringify!($name)) })* }
    };
}
