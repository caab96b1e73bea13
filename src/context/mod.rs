//! The GL state machine and its safe API, with a file for each topic of the specification.
//!
//! Every command goes through [`Context::command`] or [`Context::query`]. Those two consult the generated table, so no
//! command's body checks for an open block or a list being compiled, and only they set the error flag. A
//! command validates and stores; whatever it draws goes through the [`Engine`].

/// What drawing may read of a context. It borrows single fields, which leaves the engine free to be changed.
macro_rules! view {
    ($gl:expr) => {
        $crate::draw::View {
            state: &$gl.state,
            matrices: &$gl.matrices,
            current: &$gl.current,
            textures: &$gl.textures.units,
            samplers: &$gl.textures.samplers,
            ati: &$gl.ati,
            shared_palette: &$gl.textures.shared_palette,
            programs: &$gl.programs.stages,
            linked: &$gl.shaders.linked,
            destination: &$gl.framebuffers,
            query: &$gl.queries.active,
            render_mode: $gl.render_mode,
            feedback_type: $gl.feedback.kind,
            indexed: $gl.config.indexed,
            clamp_to_edge: $gl.compatibility.clamp_to_edge,
            anisotropy: $gl.compatibility.anisotropy,
            strictness: $gl.compatibility.strictness,
        }
    };
}

mod ati_shaders;
mod attrib_stack;
mod buffers;
mod builder;
mod data;
mod debug;
mod enable;
mod feedback;
mod fragment;
mod framebuffer;
mod get;
mod in_window;
mod lighting;
mod lists;
mod matrix;
mod pixels;
mod programs;
mod queries;
mod rasterization;
mod shaders;
mod sync;
#[cfg(test)]
mod tests;
mod textures;
mod vertices;

use std::sync::Arc;

use parking_lot::Mutex;

pub use self::builder::ContextBuilder;
#[cfg(feature = "window")]
pub(crate) use self::builder::check_size;
pub use self::data::{Data, DataMut};
pub use self::debug::{DebugCallback, DebugMessage};
pub use self::feedback::Rendered;
#[cfg(feature = "capi")]
pub(crate) use self::framebuffer::FrameClock;
pub(crate) use self::framebuffer::{Config, Drawable};
pub use self::get::StateVariable;
#[cfg(all(feature = "capi", not(target_vendor = "apple")))]
pub(crate) use self::lists::Glyph;
#[cfg(feature = "capi")]
pub(crate) use self::vertices::Axis;
pub use self::vertices::{Block, SIZE_BGRA};
use crate::arb::{Program, ati};
use crate::batch::{Batcher, Statistics};
use crate::draw::{Dirty, Engine};
use crate::geometry::feedback::Feedback;
use crate::geometry::select::Selector;
use crate::gl::Command;
use crate::gl::attribute::Attributes;
use crate::gl::enums::RenderMode;
use crate::gl::fault::{Fault, GlError, InvalidOperation, OutOfMemory, Outcome};
use crate::gl::leniency::{Leniency, Strictness};
use crate::gl::version::Version;
use crate::gpu::{Fence, Gpu};
use crate::object::{Names, Object};
use crate::pixel::{PixelMaps, PixelStore};
use crate::state::{DrawBuffers, Matrices, State};
use crate::texture::{Params, Texture};
use crate::vertex::array::Arrays;
use crate::vertex::buffer::Buffer;
use crate::vertex::evaluator::Maps;

/// The objects that contexts made to share have in common.
#[derive(Default)]
pub(crate) struct Shared {
    lists: Mutex<Names<lists::List>>,
    textures: Mutex<Names<Object<Texture>>>,
    buffers: Mutex<Names<Object<Buffer>>>,
    programs: Mutex<Names<Object<Program>>>,
    shaders: Mutex<Names<crate::glsl::Named>>,
    framebuffers: Mutex<Names<Object<framebuffer::Framebuffer>>>,
    renderbuffers: Mutex<Names<Object<framebuffer::Renderbuffer>>>,
    fences: Mutex<Names<Fence>>,
    samplers: Mutex<Names<Object<Params>>>,
    ati_shaders: Mutex<Names<Object<ati::Shader>>>,
}

/// The state that `glPushClientAttrib` saves.
#[derive(Clone, Default)]
struct ClientState {
    /// The name of the vertex array object that `arrays` and the element buffer stand for.
    vertex_array: u32,
    arrays: Arrays,
    pack: PixelStore,
    unpack: PixelStore,
    /// The bound buffer objects, by target.
    buffers: [Option<Object<Buffer>>; 4],
}

/// Departures from the specification that some old programs need.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Compatibility {
    /// `GL_CLAMP` acts as `GL_CLAMP_TO_EDGE`.
    pub clamp_to_edge: bool,
    /// The most bytes in the extension string.
    pub extensions_length: Option<usize>,
    /// What the strings show. Every command works all the same.
    pub version: Version,
    pub strictness: Strictness,
    /// GLSL's `sqrt` and `inversesqrt` drop their argument's sign.
    pub has_abs_sqrt: bool,
    /// The least anisotropy of a mipmapped texture.
    pub anisotropy: u16,
    pub vendor: Option<&'static str>,
    pub renderer: Option<&'static str>,
    /// A list of names, to leave out of the extension string.
    pub hidden_extensions: &'static str,
}

/// An OpenGL 2.1 context. Each GL command is a method of the same name, without its prefix and type suffix.
///
/// As in GL, a command that is given bad input does nothing but set the flag that [`get_error`](Self::get_error) reads;
/// the reason is logged as a warning, and is a [`DebugMessage`]. With no logger, a debug build prints it once.
/// A command that returns something also returns the error.
///
/// ```
/// use glbegin::{BufferMask, Context, Mode};
///
/// let mut gl = Context::headless(64, 64)?;
/// gl.clear(BufferMask::COLOR);
/// gl.begin(Mode::Triangles);
/// gl.color([1.0, 0.0, 0.0]);
/// gl.vertex([-1.0, -1.0]);
/// gl.vertex([1.0, -1.0]);
/// gl.vertex([0.0, 1.0]);
/// gl.end();
/// assert_eq!(gl.picture()?.pixel(32, 32), Some([255, 0, 0, 255]));
/// # Ok::<(), glbegin::Error>(())
/// ```
pub struct Context {
    current: Attributes,
    block: crate::vertex::Block,
    /// Whether the engine is to hear of new materials once the block is drawn.
    has_late_materials: bool,
    lists: lists::Lists,
    error: Option<GlError>,

    state: State,
    client: ClientState,
    matrices: Matrices,
    maps: Maps,
    pixel_maps: PixelMaps,
    stacks: attrib_stack::Stacks,
    render_mode: RenderMode,
    feedback: Feedback,
    selector: Selector,

    shared: Arc<Shared>,
    textures: textures::Bindings,
    programs: programs::Bindings,
    ati: ati::Stage,
    shaders: shaders::Current,
    framebuffers: framebuffer::Bindings,
    queries: queries::Queries,
    vertex_arrays: Names<vertices::VertexArray>,
    debug: debug::Output,

    config: Config,
    pub(crate) compatibility: Compatibility,
    /// Runs the drawing that a vertex sets off when it fills its block.
    pub(crate) around_chunk: fn(&mut dyn FnMut()),
    /// Is told the reason for each GL error.
    pub(crate) on_error: fn(std::fmt::Arguments),
    array_caches: vertices::ArrayCaches,
    engine: Engine,
}

impl Context {
    /// A context with nothing to draw to yet.
    pub(crate) fn new(gpu: Arc<Gpu>, config: Config, shared: Arc<Shared>) -> Self {
        let strictness = Strictness::pedantic_if(crate::settings::now().pedantic == Some(true));
        let mut state = State::default();
        state.color.draw_buffers = DrawBuffers::only(config.default_buffer());
        state.pixel.read_buffer = config.default_buffer();
        Self {
            current: Attributes::default(),
            block: Default::default(),
            has_late_materials: false,
            lists: Default::default(),
            error: None,
            state,
            client: ClientState::default(),
            matrices: Matrices::default(),
            maps: Maps::default(),
            pixel_maps: PixelMaps::default(),
            stacks: Default::default(),
            render_mode: RenderMode::Render,
            feedback: Feedback::new(config.indexed),
            selector: Selector::default(),
            shared,
            textures: Default::default(),
            programs: Default::default(),
            ati: Default::default(),
            shaders: Default::default(),
            framebuffers: Default::default(),
            queries: Default::default(),
            vertex_arrays: Default::default(),
            debug: Default::default(),
            config,
            compatibility: Compatibility { strictness, ..Compatibility::default() },
            around_chunk: |draw| draw(),
            on_error: |_| {},
            array_caches: Default::default(),
            engine: Engine::new(Batcher::new(gpu)),
        }
    }

    pub(crate) fn gpu(&self) -> &Arc<Gpu> {
        self.engine.gpu()
    }

    pub(crate) fn allows(&self, leniency: Leniency) -> bool {
        self.compatibility.strictness.allows(leniency)
    }

    /// With `true`, refuses all that the specification refuses. A context starts as lenient as other drivers are, unless
    /// `GLBEGIN_PEDANTIC` is set.
    pub fn set_pedantic(&mut self, is_pedantic: bool) {
        self.compatibility.strictness = Strictness::pedantic_if(is_pedantic);
        self.engine.mark_dirty(Dirty::STATE);
    }

    pub(crate) fn shared(&self) -> Arc<Shared> {
        self.shared.clone()
    }

    /// Takes `shared` as its objects, unless it has some of its own.
    #[cfg(windows)]
    pub(crate) fn join(&mut self, shared: &Arc<Shared>) -> bool {
        let Shared { lists, textures, buffers, programs, shaders, framebuffers, renderbuffers, .. } = &*self.shared;
        let is_empty = lists.lock().is_empty()
            && textures.lock().is_empty()
            && buffers.lock().is_empty()
            && programs.lock().is_empty()
            && shaders.lock().is_empty()
            && framebuffers.lock().is_empty()
            && renderbuffers.lock().is_empty();
        if is_empty {
            self.shared = shared.clone();
        }
        Arc::ptr_eq(&self.shared, shared)
    }

    /// Runs a command, or records it if a list is being compiled and the table says that lists take it.
    #[inline]
    fn command(&mut self, command: Command, body: impl Fn(&mut Self) -> Outcome + Send + Sync + 'static) {
        if self.is_recording(command) {
            self.record_command(command, Box::new(body));
        } else {
            self.execute(command, body);
        }
    }

    /// Runs a command now.
    #[inline(always)]
    fn execute(&mut self, command: Command, body: impl FnOnce(&mut Self) -> Outcome) {
        // The error is in the flag by now.
        let _ = self.query(command, body);
    }

    /// Runs a command now, for its result.
    #[inline(always)]
    pub(crate) fn query<T>(
        &mut self,
        command: Command,
        body: impl FnOnce(&mut Self) -> Outcome<T>,
    ) -> Result<T, GlError> {
        let outcome = match self.block.is_open && !command.legal_in_block() {
            true => Err(InvalidOperation.because("it is not allowed between glBegin and glEnd")),
            false => body(self),
        };
        outcome.map_err(|fault| self.report(command, fault))
    }

    /// Stands in for a command whose arguments are wrong whatever the state, so that its error comes when it would run.
    #[cold]
    pub(crate) fn reject(&mut self, command: Command, fault: Fault) {
        self.command(command, move |_| Err(fault));
    }

    #[cold]
    fn report(&mut self, command: Command, fault: Fault) -> GlError {
        self.raise(fault.error, format_args!("gl{command:?}: {fault}"));
        fault.error
    }

    /// Sets a variable that drawing depends on. A value that it has already costs nothing more.
    #[inline]
    fn set<T: PartialEq>(&mut self, variable: impl FnOnce(&mut State) -> &mut T, value: T) -> Outcome {
        self.set_as(Dirty::STATE, variable, value)
    }

    /// Sets a state variable that the [`StateKey`](crate::state::StateKey) holds, so that a draw can go back to it
    /// cheaply.
    #[inline]
    fn set_keyed<T: PartialEq>(&mut self, variable: impl FnOnce(&mut State) -> &mut T, value: T) -> Outcome {
        self.set_as(Dirty::STATE_KEY, variable, value)
    }

    #[inline]
    fn set_as<T: PartialEq>(
        &mut self,
        change: Dirty,
        variable: impl FnOnce(&mut State) -> &mut T,
        value: T,
    ) -> Outcome {
        let variable = variable(&mut self.state);
        if *variable != value {
            *variable = value;
            self.engine.mark_dirty(change);
        }
        Ok(())
    }

    /// Runs a command that only stores values which no draw state depends on.
    #[inline]
    fn store(&mut self, command: Command, change: impl Fn(&mut State) + Send + Sync + 'static) {
        self.command(command, move |gl| {
            change(&mut gl.state);
            Ok(())
        });
    }

    /// Takes the first error since the last call, if there was one.
    #[doc(alias = "glGetError")]
    pub fn get_error(&mut self) -> Option<GlError> {
        self.report_dropped_work();
        self.query(Command::GetError, |gl| Ok(gl.error.take())).ok().flatten()
    }

    /// Raises the error of work that the device could not take, and returns that error.
    fn report_dropped_work(&mut self) -> Option<Fault> {
        let ran_out = self.gpu().take_out_of_memory().then_some(OutOfMemory.because("the device ran out of memory"));
        self.engine.batcher.take_fault().or(ran_out).inspect(|&fault| _ = self.report(Command::Flush, fault))
    }

    /// Sends pending work to the device, and shows what was drawn to a window's front buffer.
    #[doc(alias = "glFlush")]
    pub fn flush(&mut self) {
        self.execute(Command::Flush, Self::flush_and_present);
    }

    /// Like [`flush`](Self::flush), and waits until the work is done.
    #[doc(alias = "glFinish")]
    pub fn finish(&mut self) {
        self.execute(Command::Finish, Self::finish_and_present);
    }

    /// Counts of the work done so far, such as the draws that primitives were merged into.
    pub fn statistics(&self) -> Statistics {
        self.engine.batcher.statistics()
    }

    /// Turns the merging of neighbouring primitives into one draw on or off. It starts on, and changes no pixel.
    pub fn set_merging(&mut self, merging: bool) {
        self.engine.batcher.merging = merging;
    }
}

impl Drop for Context {
    fn drop(&mut self) {
        // Other contexts may use what this one drew, and a driver may not survive the process ending while it is busy.
        if !std::thread::panicking() {
            self.switch_program(None);
            self.engine.batcher.finish();
        }
    }
}

impl std::fmt::Debug for Context {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Context").field("config", &self.config).field("error", &self.error).finish_non_exhaustive()
    }
}
