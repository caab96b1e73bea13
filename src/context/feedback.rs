//! Selection and feedback (sections 5.2 and 5.3).

use super::{Context, Dirty};
use crate::gl::Command;
use crate::gl::enums::{FeedbackType, RenderMode};
use crate::gl::fault::{GlError, InvalidOperation, Outcome, StackOverflow, StackUnderflow, require};
use crate::gl::limits::NAME_STACK_DEPTH;

/// What was gathered in the mode that [`Context::render_mode`] left.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Rendered {
    /// Primitives were drawn.
    Nothing,
    /// Primitives were selected.
    #[non_exhaustive]
    Selection {
        /// The number of records, or `None` if they did not all fit.
        hits: Option<u32>,
        /// For each hit: the number of names, the least and the greatest depth, and the names.
        records: Vec<u32>,
    },
    /// Primitives were fed back.
    #[non_exhaustive]
    Feedback {
        /// Whether some values did not fit.
        overflowed: bool,
        /// Tokens, each followed by its vertices.
        values: Vec<f32>,
    },
}

impl Context {
    /// Sets how many numbers selection may write.
    #[doc(alias = "glSelectBuffer")]
    pub fn select_buffer(&mut self, capacity: u32) -> Result<(), GlError> {
        self.query(Command::SelectBuffer, |gl| {
            require(gl.render_mode != RenderMode::Select, InvalidOperation, "selection is under way")?;
            (gl.selector.buffer.capacity, gl.selector.is_set_up) = (capacity as usize, true);
            Ok(())
        })
    }

    /// Sets how many numbers feedback may write, and which it writes for a vertex.
    #[doc(alias = "glFeedbackBuffer")]
    pub fn feedback_buffer(&mut self, capacity: u32, kind: FeedbackType) -> Result<(), GlError> {
        self.query(Command::FeedbackBuffer, |gl| {
            require(gl.render_mode != RenderMode::Feedback, InvalidOperation, "feedback is under way")?;
            (gl.feedback.buffer.capacity, gl.feedback.kind, gl.feedback.is_set_up) = (capacity as usize, kind, true);
            Ok(())
        })
    }

    /// Chooses where primitives go, and returns what the mode before gathered.
    #[doc(alias = "glRenderMode")]
    pub fn render_mode(&mut self, mode: RenderMode) -> Result<Rendered, GlError> {
        self.query(Command::RenderMode, |gl| {
            let has_buffer = match mode {
                RenderMode::Render => true,
                RenderMode::Select => gl.selector.is_set_up,
                RenderMode::Feedback => gl.feedback.is_set_up,
            };
            require(has_buffer, InvalidOperation, "the mode has no buffer yet")?;
            gl.engine.mark_dirty(Dirty::STATE);
            Ok(match std::mem::replace(&mut gl.render_mode, mode) {
                RenderMode::Render => Rendered::Nothing,
                RenderMode::Select => {
                    gl.selector.record();
                    gl.selector.names.clear();
                    let (records, overflowed) = gl.selector.buffer.take();
                    let hits = std::mem::take(&mut gl.selector.records);
                    Rendered::Selection { hits: (!overflowed).then_some(hits), records }
                }
                RenderMode::Feedback => {
                    let (values, overflowed) = gl.feedback.buffer.take();
                    Rendered::Feedback { overflowed, values }
                }
            })
        })
    }

    /// The name commands do nothing outside selection, and one that fails writes no record.
    fn change_names(&mut self, command: Command, change: impl Fn(&mut Vec<u32>) -> Outcome + Send + Sync + 'static) {
        self.command(command, move |gl| {
            if gl.render_mode == RenderMode::Select {
                let mut names = gl.selector.names.clone();
                change(&mut names)?;
                gl.selector.record();
                gl.selector.names = names;
            }
            Ok(())
        });
    }

    /// Empties the name stack.
    #[doc(alias = "glInitNames")]
    pub fn init_names(&mut self) {
        self.change_names(Command::InitNames, |names| {
            names.clear();
            Ok(())
        });
    }

    /// Replaces the top of the name stack.
    #[doc(alias = "glLoadName")]
    pub fn load_name(&mut self, name: u32) {
        self.change_names(Command::LoadName, move |names| {
            names.last_mut().map(|top| *top = name).ok_or(InvalidOperation.because("the name stack is empty"))
        });
    }

    /// Pushes a name.
    #[doc(alias = "glPushName")]
    pub fn push_name(&mut self, name: u32) {
        self.change_names(Command::PushName, move |names| {
            require(names.len() < NAME_STACK_DEPTH, StackOverflow, "the name stack is full").map(|()| names.push(name))
        });
    }

    /// Pops a name.
    #[doc(alias = "glPopName")]
    pub fn pop_name(&mut self) {
        self.change_names(Command::PopName, |names| {
            require(names.pop().is_some(), StackUnderflow, "the name stack is empty")
        });
    }

    /// Writes a marker among the feedback.
    #[doc(alias = "glPassThrough")]
    pub fn pass_through(&mut self, value: f32) {
        self.command(Command::PassThrough, move |gl| {
            if gl.render_mode == RenderMode::Feedback {
                gl.feedback.pass_through(value);
            }
            Ok(())
        });
    }
}
