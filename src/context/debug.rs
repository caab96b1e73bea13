//! Debug output and labels (KHR_debug). A message is delivered within the command that causes it.

use std::collections::VecDeque;

use super::Context;
use crate::gl::Command;
use crate::gl::enums::{Capability, DebugSeverity, DebugSource, DebugType, GlEnum, ObjectKind};
use crate::gl::fault::*;
use crate::gl::limits::{DEBUG_GROUP_STACK_DEPTH, DEBUG_LOGGED_MESSAGES, DEBUG_MESSAGE_LENGTH, LABEL_LENGTH};

/// What [`Capability::DebugOutput`] tells a program.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DebugMessage {
    /// Where it comes from.
    pub source: DebugSource,
    /// What it is about.
    pub kind: DebugType,
    /// For an error, the value of its constant.
    pub id: u32,
    /// How much it matters.
    pub severity: DebugSeverity,
    /// For an error, the command, the error and the reason.
    pub text: String,
}

/// Some messages. What is absent does not matter.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Selector {
    source: Option<DebugSource>,
    kind: Option<DebugType>,
    id: Option<u32>,
    severity: Option<DebugSeverity>,
}

impl Selector {
    fn takes(&self, message: &DebugMessage) -> bool {
        self.source.is_none_or(|source| source == message.source)
            && self.kind.is_none_or(|kind| kind == message.kind)
            && self.id.is_none_or(|id| id == message.id)
            && self.severity.is_none_or(|severity| severity == message.severity)
    }
}

/// Whether messages are wanted. The last rule that takes one decides.
type Rules = Vec<(Selector, bool)>;

/// A function that takes debug messages.
pub type DebugCallback = Box<dyn FnMut(&DebugMessage) + Send + Sync>;

#[derive(Default)]
pub(super) struct Output {
    rules: Rules,
    /// The message that opened each group, and the rules from before it.
    pub groups: Vec<(DebugMessage, Rules)>,
    pub log: VecDeque<DebugMessage>,
    callback: Option<DebugCallback>,
    pub is_debug_context: bool,
}

/// A message from the program itself.
fn given(source: DebugSource, kind: DebugType, id: u32, severity: DebugSeverity, text: &str) -> Outcome<DebugMessage> {
    let is_outside = matches!(source, DebugSource::Application | DebugSource::ThirdParty);
    accept(is_outside, source, "only the library's own messages have this source")?;
    require(text.len() < DEBUG_MESSAGE_LENGTH, InvalidValue, "the message is too long")?;
    Ok(DebugMessage { source, kind, id, severity, text: text.to_owned() })
}

impl Context {
    /// Makes it a debug context, whose output starts on.
    pub(crate) fn start_debugging(&mut self) {
        self.debug.is_debug_context = true;
        self.enable(Capability::DebugOutput);
    }

    fn deliver(&mut self, message: DebugMessage) {
        let rule = self.debug.rules.iter().rfind(|(selector, _)| selector.takes(&message));
        let is_wanted = rule.map_or(message.severity != DebugSeverity::Low, |(_, is_wanted)| *is_wanted);
        match &mut self.debug.callback {
            _ if !is_wanted || !self.state.on(Capability::DebugOutput) => {}
            Some(callback) => callback(&message),
            None if self.debug.log.len() < DEBUG_LOGGED_MESSAGES => self.debug.log.push_back(message),
            None => {}
        }
    }

    /// Sets the error flag, unless an earlier error is still in it, and tells the log and the program why.
    #[cold]
    pub(crate) fn raise(&mut self, error: GlError, reason: std::fmt::Arguments) {
        crate::gl::fault::warn(reason);
        self.error.get_or_insert(error);
        (self.on_error)(reason);
        if self.state.on(Capability::DebugOutput) {
            let mut text = reason.to_string();
            text.truncate(text.floor_char_boundary(DEBUG_MESSAGE_LENGTH - 1));
            let (source, kind, severity) = (DebugSource::Api, DebugType::Error, DebugSeverity::High);
            self.deliver(DebugMessage { source, kind, id: error.to_gl(), severity, text });
        }
    }

    /// Turns messages on or off, until the group ends. `None` stands for all, and so do no `ids`.
    #[doc(alias = "glDebugMessageControl")]
    pub fn debug_message_control(
        &mut self,
        source: Option<DebugSource>,
        kind: Option<DebugType>,
        severity: Option<DebugSeverity>,
        ids: &[u32],
        enabled: bool,
    ) {
        self.execute(Command::DebugMessageControl, |gl| {
            let is_clear = ids.is_empty() || source.is_some() && kind.is_some() && severity.is_none();
            require(is_clear, InvalidOperation, "ids go with a source and a type, and with no severity")?;
            for id in ids.iter().copied().map(Some).chain(ids.is_empty().then_some(None)) {
                let selector = Selector { source, kind, id, severity };
                gl.debug.rules.retain(|(old, _)| *old != selector);
                gl.debug.rules.push((selector, enabled));
            }
            Ok(())
        });
    }

    /// Sends a message of the program's own.
    #[doc(alias = "glDebugMessageInsert")]
    pub fn debug_message_insert(
        &mut self,
        source: DebugSource,
        kind: DebugType,
        id: u32,
        severity: DebugSeverity,
        text: &str,
    ) {
        self.execute(Command::DebugMessageInsert, |gl| {
            given(source, kind, id, severity, text).map(|message| gl.deliver(message))
        });
    }

    /// Has messages given to a function, in place of the log; or with `None`, logged again.
    #[doc(alias = "glDebugMessageCallback")]
    pub fn debug_message_callback(&mut self, callback: Option<DebugCallback>) {
        self.execute(Command::DebugMessageCallback, |gl| {
            gl.debug.callback = callback;
            Ok(())
        });
    }

    /// Takes the oldest message from the log, which holds 128.
    #[doc(alias = "glGetDebugMessageLog")]
    pub fn get_debug_message_log(&mut self) -> Option<DebugMessage> {
        self.take_debug_messages(1, |_| true).pop()
    }

    /// Takes up to `count` of the oldest messages, and stops at one that does not fit.
    pub(crate) fn take_debug_messages(
        &mut self,
        count: usize,
        mut fits: impl FnMut(&DebugMessage) -> bool,
    ) -> Vec<DebugMessage> {
        let take = |gl: &mut Self| {
            Ok(std::iter::from_fn(|| gl.debug.log.pop_front_if(|message| fits(message))).take(count).collect())
        };
        self.query(Command::GetDebugMessageLog, take).unwrap_or_default()
    }

    /// The bytes that C needs for the oldest message of the log, or 0.
    pub(crate) fn next_message_length(&self) -> usize {
        self.debug.log.front().map_or(0, |message| message.text.len() + 1)
    }

    /// Opens a group, with a message.
    #[doc(alias = "glPushDebugGroup")]
    pub fn push_debug_group(&mut self, source: DebugSource, id: u32, text: &str) {
        self.execute(Command::PushDebugGroup, |gl| {
            let message = given(source, DebugType::PushGroup, id, DebugSeverity::Notification, text)?;
            require(gl.debug.groups.len() + 1 < DEBUG_GROUP_STACK_DEPTH, StackOverflow, "the group stack is full")?;
            gl.debug.groups.push((message.clone(), gl.debug.rules.clone()));
            gl.deliver(message);
            Ok(())
        });
    }

    /// Ends a group, and repeats its message.
    #[doc(alias = "glPopDebugGroup")]
    pub fn pop_debug_group(&mut self) {
        self.execute(Command::PopDebugGroup, |gl| {
            let (message, rules) = gl.debug.groups.pop().ok_or(StackUnderflow.because("no group is open"))?;
            gl.debug.rules = rules;
            gl.deliver(DebugMessage { kind: DebugType::PopGroup, ..message });
            Ok(())
        });
    }

    fn with_label<T>(&mut self, kind: ObjectKind, name: u32, body: impl FnOnce(&mut String) -> T) -> Outcome<T> {
        let result = match kind {
            ObjectKind::Buffer => self.shared.buffers.lock().label(name).map(body),
            ObjectKind::Query => self.queries.names.label(name).map(body),
            ObjectKind::VertexArray => self.vertex_arrays.label(name).map(body),
            ObjectKind::DisplayList => self.shared.lists.lock().label(name).map(body),
            ObjectKind::Texture => self.shared.textures.lock().label(name).map(body),
            ObjectKind::Renderbuffer => self.shared.renderbuffers.lock().label(name).map(body),
            ObjectKind::Framebuffer => self.shared.framebuffers.lock().label(name).map(body),
            ObjectKind::Shader => self.shader(name).ok().and_then(|_| self.shared.shaders.lock().label(name).map(body)),
            ObjectKind::Program => {
                self.program(name).ok().and_then(|_| self.shared.shaders.lock().label(name).map(body))
            }
            ObjectKind::Sampler => self.shared.samplers.lock().label(name).map(body),
            ObjectKind::Sync => self.shared.fences.lock().label(name).map(body),
        };
        result.ok_or(InvalidValue.because("there is no such object"))
    }

    /// Gives an object a label of fewer than 256 bytes.
    #[doc(alias = "glObjectLabel", alias = "glObjectPtrLabel")]
    pub fn object_label(&mut self, kind: ObjectKind, name: u32, label: &str) {
        self.execute(Command::ObjectLabel, |gl| {
            require(label.len() < LABEL_LENGTH, InvalidValue, "the label is too long")?;
            gl.with_label(kind, name, |old| label.clone_into(old))
        });
    }

    /// An object's label, which is empty until it is given one.
    #[doc(alias = "glGetObjectLabel", alias = "glGetObjectPtrLabel")]
    pub fn get_object_label(&mut self, kind: ObjectKind, name: u32) -> Result<String, GlError> {
        self.query(Command::GetObjectLabel, |gl| gl.with_label(kind, name, |label| label.clone()))
    }
}
