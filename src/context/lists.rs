//! Display lists (section 5.4).

use std::sync::Arc;

use super::Context;
use crate::gl::Command;
use crate::gl::attribute::Attribute;
use crate::gl::enums::{Capability, ListMode};
use crate::gl::fault::{Fault, GlError, InvalidOperation, InvalidValue, OutOfMemory, Outcome, require};
use crate::gl::limits::LIST_NESTING;
use crate::gl::memory::{self, Headroom};
use crate::list::{self, VertexOp};
use crate::vertex::Mesh;

/// A list that calls itself twice would make 2^64 calls before the nesting limit ended it. Once one outermost call has
/// met the limit this often, the rest of it is abandoned.
const MOST_CALLS_TOO_DEEP: u32 = 4096;
/// What a recorded command is taken to hold, unless it claims more. None holds more than four times as much.
const COMMAND_BYTES: usize = 4 << 10;

type Body = Box<dyn Fn(&mut Context) -> Outcome + Send + Sync>;
type Op = list::Op<(Command, Body)>;
pub(super) type List = Arc<Vec<Op>>;

pub(super) struct Recording {
    pub name: u32,
    pub mode: ListMode,
    /// The recorded commands. They are dropped once memory has run out, and `glEndList` then keeps the old list.
    ops: Outcome<Vec<Op>>,
}

#[derive(Default)]
pub(super) struct Lists {
    pub recording: Option<Box<Recording>>,
    pub headroom: Headroom,
    depth: u32,
    calls_too_deep: u32,
}

impl Context {
    #[inline]
    pub(super) fn is_recording(&self, command: Command) -> bool {
        command.compiles() && self.lists.recording.is_some()
    }

    #[inline(never)]
    pub(super) fn record_command(&mut self, command: Command, body: Body) {
        // The command runs all the same, if the mode says so.
        self.has_room_in_list(command, COMMAND_BYTES);
        self.record(Op::Command((command, body)));
    }

    /// Whether there is memory for `bytes` that a command is to keep, if it is being recorded. Abandons the list if not.
    pub(super) fn has_room_in_list(&mut self, command: Command, bytes: usize) -> bool {
        let claimed = if self.is_recording(command) { self.lists.headroom.claim(bytes) } else { Ok(()) };
        claimed.map_err(|fault| self.abandon_list(fault)).is_ok()
    }

    #[cold]
    pub(super) fn abandon_list(&mut self, fault: Fault) {
        let recording = self.lists.recording.as_mut();
        if recording.is_some_and(|recording| std::mem::replace(&mut recording.ops, Err(fault)).is_ok()) {
            self.report(Command::NewList, fault);
        }
    }

    #[inline(never)]
    pub(super) fn record_vertex_op(&mut self, op: VertexOp) {
        self.record(Op::Vertex(op));
    }

    fn record(&mut self, op: Op) {
        // Taken out meanwhile, so that what the command calls in turn is run and not recorded.
        let Some(mut recording) = self.lists.recording.take() else { return };
        if recording.mode == ListMode::CompileAndExecute {
            self.run_ops(std::slice::from_ref(&op));
            // Vertices must come here first, to be recorded.
            self.block.refuse_quick_vertices();
        }
        let pushed = recording.ops.as_mut().map_or(Ok(()), |ops| memory::push(ops, op));
        self.lists.recording = Some(recording);
        pushed.unwrap_or_else(|fault| self.abandon_list(fault));
    }

    pub(super) fn run_ops(&mut self, ops: &[Op]) {
        for op in ops {
            match op {
                Op::Vertex(op) => self.run_vertex_op(*op),
                Op::Mesh(mesh) if self.block.is_open || self.recolors_materials(mesh) => {
                    list::replay(mesh).for_each(|op| self.run_vertex_op(op));
                }
                Op::Mesh(mesh) => self.execute(Command::Begin, |gl| gl.draw_mesh(mesh)),
                Op::Command((command, body)) => self.execute(*command, body),
            }
        }
    }

    /// Whether a program must see the materials change from one of the mesh's blocks to the next.
    #[inline]
    fn recolors_materials(&mut self, mesh: &Mesh) -> bool {
        self.state.on(Capability::ColorMaterial)
            && mesh.layout.contains(Attribute::COLOR)
            && self.engine.programs_read_materials(&view!(self))
    }

    /// Starts recording commands into the list `name`, which keeps its old contents until [`end_list`](Self::end_list).
    #[doc(alias = "glNewList")]
    pub fn new_list(&mut self, name: u32, mode: ListMode) {
        self.execute(Command::NewList, |gl| {
            require(name != 0, InvalidValue, "no list is named 0")?;
            require(gl.lists.recording.is_none(), InvalidOperation, "a list is being compiled already")?;
            gl.lists.recording = Some(Box::new(Recording { name, mode, ops: Ok(Vec::new()) }));
            Ok(())
        });
    }

    /// Finishes the list being recorded. If memory has run out, the list keeps its old contents.
    #[doc(alias = "glEndList")]
    pub fn end_list(&mut self) {
        self.execute(Command::EndList, |gl| {
            let recording = gl.lists.recording.take().ok_or(InvalidOperation.because("no list is being compiled"))?;
            let list = Arc::new(list::compile(recording.ops?, &mut gl.lists.headroom)?);
            gl.shared.lists.lock().insert(recording.name, list);
            Ok(())
        });
    }

    /// Runs a list. A name with no list is ignored, and so is a call nested more than 64 deep.
    #[doc(alias = "glCallList")]
    pub fn call_list(&mut self, name: u32) {
        self.command(Command::CallList, move |gl| gl.run_list(name));
    }

    /// Runs the list at each of these offsets from the [`list_base`](Self::list_base).
    #[doc(alias = "glCallLists")]
    pub fn call_lists<T: Copy + Into<u32>>(&mut self, offsets: &[T]) {
        if !self.has_room_in_list(Command::CallLists, size_of::<u32>().saturating_mul(offsets.len())) {
            return;
        }
        let offsets: Vec<u32> = offsets.iter().map(|&offset| offset.into()).collect();
        self.command(Command::CallLists, move |gl| {
            let base = gl.state.list_base;
            offsets.iter().try_for_each(|offset| gl.run_list(base.wrapping_add(*offset)))
        });
    }

    fn run_list(&mut self, name: u32) -> Outcome {
        if self.lists.depth == 0 {
            self.lists.calls_too_deep = 0;
        }
        let is_abandoned = self.lists.calls_too_deep >= MOST_CALLS_TOO_DEEP;
        let Some(list) = self.shared.lists.lock().get(name).filter(|_| !is_abandoned) else { return Ok(()) };
        if self.lists.depth == LIST_NESTING {
            self.lists.calls_too_deep += 1;
            return require(
                self.lists.calls_too_deep < MOST_CALLS_TOO_DEEP,
                OutOfMemory,
                "the list recurses without end",
            );
        }
        self.lists.depth += 1;
        self.run_ops(&list);
        self.lists.depth -= 1;
        Ok(())
    }

    /// Sets what [`call_lists`](Self::call_lists) adds to its offsets.
    #[doc(alias = "glListBase")]
    pub fn list_base(&mut self, base: u32) {
        self.store(Command::ListBase, move |state| state.list_base = base);
    }

    /// Makes `count` empty lists with names in a row, and returns the first; or 0 if `count` is.
    #[doc(alias = "glGenLists")]
    pub fn gen_lists(&mut self, count: u32) -> Result<u32, GlError> {
        self.query(Command::GenLists, |gl| Ok(gl.shared.lists.lock().generate(count)?.first().copied().unwrap_or(0)))
    }

    /// Deletes the lists with `count` names in a row.
    #[doc(alias = "glDeleteLists")]
    pub fn delete_lists(&mut self, first: u32, count: u32) {
        self.execute(Command::DeleteLists, |gl| {
            gl.shared.lists.lock().remove_range(first, count);
            Ok(())
        });
    }

    /// Whether `name` is a list's.
    #[doc(alias = "glIsList")]
    pub fn is_list(&mut self, name: u32) -> Result<bool, GlError> {
        self.query(Command::IsList, |gl| Ok(gl.shared.lists.lock().is_in_use(name)))
    }
}

/// A character of one of the window system's fonts.
#[derive(Default)]
pub(crate) struct Glyph {
    pub size: [u32; 2],
    pub origin: [f32; 2],
    pub advance: f32,
    /// A bitmap as the default unpack modes have it.
    pub rows: Vec<u8>,
}

impl Context {
    /// Makes `name` a list of what `record` does. Returns false if no list can be started now.
    pub(crate) fn compile_list(&mut self, name: u32, record: impl FnOnce(&mut Self)) -> bool {
        let can_start = self.lists.recording.is_none() && !self.block.is_open;
        if can_start && name != 0 {
            let unpack = std::mem::take(&mut self.client.unpack);
            self.new_list(name, ListMode::Compile);
            record(self);
            self.end_list();
            self.client.unpack = unpack;
        }
        can_start
    }

    pub(crate) fn compile_glyph(&mut self, name: u32, glyph: &Glyph) -> bool {
        let Glyph { size: [width, height], origin: [x, y], advance, ref rows } = *glyph;
        self.compile_list(name, |gl| gl.bitmap(width, height, x, y, advance, 0.0, rows))
    }
}
