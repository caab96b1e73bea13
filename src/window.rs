//! A window to draw in, through [winit].
//!
//! ```no_run
//! use glbegin::window::{Frame, Window};
//! use glbegin::{BufferMask, Context};
//!
//! Window::new("A square").run(|gl: &mut Context, frame: &mut Frame| {
//!     gl.clear(BufferMask::COLOR);
//!     gl.load_identity();
//!     gl.rotate(frame.elapsed().as_secs_f32() * 90.0, 0.0, 0.0, 1.0);
//!     gl.rect(-0.5, -0.5, 0.5, 0.5);
//! })?;
//! # Ok::<(), glbegin::Error>(())
//! ```

use std::sync::Arc;
use std::time::{Duration, Instant};

pub use winit;
use winit::application::ApplicationHandler;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, EventLoop};

use crate::gpu::{NativeWindow, PresentInfo, PresentStatus, Presenter, Surface};
use crate::{Context, Error};

/// The choices for a window.
#[derive(Clone, Debug)]
#[must_use]
pub struct Window {
    title: String,
    size: [u32; 2],
    multisample: bool,
    color_index: bool,
}

/// What the drawing closure is told of a frame.
#[derive(Debug)]
pub struct Frame {
    window: Arc<winit::window::Window>,
    size: [u32; 2],
    number: u64,
    started: Instant,
    events: Vec<WindowEvent>,
    is_last: bool,
}

impl Frame {
    /// The framebuffer's width and height in pixels. Whenever they change, the viewport is set to match.
    pub fn size(&self) -> [u32; 2] {
        self.size
    }

    /// How many frames came before this one. Set up lists and textures when it is 0.
    pub fn number(&self) -> u64 {
        self.number
    }

    /// The time since the window opened.
    pub fn elapsed(&self) -> Duration {
        self.started.elapsed()
    }

    /// The window's events since the last frame.
    pub fn events(&self) -> &[WindowEvent] {
        &self.events
    }

    /// The window, for its scale factor, title and the like.
    pub fn window(&self) -> &winit::window::Window {
        &self.window
    }

    /// Closes the window once this frame is shown.
    pub fn close(&mut self) {
        self.is_last = true;
    }
}

fn failure(error: impl ToString) -> Error {
    Error::Window(error.to_string())
}

impl Window {
    /// A window of 640 by 480 logical pixels.
    pub fn new(title: impl Into<String>) -> Self {
        Self { title: title.into(), size: [640, 480], multisample: false, color_index: false }
    }

    /// Sets the size in logical pixels. The framebuffer has that times the display's scale factor.
    pub fn size(mut self, width: u32, height: u32) -> Self {
        self.size = [width, height];
        self
    }

    /// See [`ContextBuilder::multisample`](crate::ContextBuilder::multisample).
    pub fn multisample(mut self, multisample: bool) -> Self {
        self.multisample = multisample;
        self
    }

    /// See [`ContextBuilder::color_index`](crate::ContextBuilder::color_index).
    pub fn color_index(mut self, color_index: bool) -> Self {
        self.color_index = color_index;
        self
    }

    /// Opens the window, and calls `draw` and swaps the buffers for each frame until it closes.
    ///
    /// As winit requires, this is called from the main thread, once in a process.
    pub fn run(self, draw: impl FnMut(&mut Context, &mut Frame)) -> Result<(), Error> {
        crate::context::check_size(self.size, crate::gl::limits::SIZE)?;
        let mut app = App { options: self, draw, open: None, result: Ok(()) };
        EventLoop::new().and_then(|event_loop| event_loop.run_app(&mut app)).map_err(failure)?;
        app.result
    }

    fn open(&self, event_loop: &ActiveEventLoop) -> Result<(Context, Frame), Error> {
        let [width, height] = self.size;
        let attributes = winit::window::Window::default_attributes()
            .with_title(&self.title)
            .with_inner_size(winit::dpi::LogicalSize::new(width, height));
        let window = Arc::new(event_loop.create_window(attributes).map_err(failure)?);
        let surface = WindowSurface { presenter: Presenter::new(window.clone()), window: window.clone() };
        let builder = Context::builder(width, height).multisample(self.multisample).color_index(self.color_index);
        let gl = builder.build_for_window(window.clone(), Box::new(surface))?;
        let frame =
            Frame { window, size: [0; 2], number: 0, started: Instant::now(), events: Vec::new(), is_last: false };
        Ok((gl, frame))
    }
}

impl NativeWindow for winit::window::Window {}

struct WindowSurface {
    presenter: Presenter,
    window: Arc<winit::window::Window>,
}

impl Surface for WindowSurface {
    /// The event loop resizes the framebuffer, between frames.
    fn size(&mut self) -> Option<[u32; 2]> {
        None
    }

    fn present(&mut self, frame: PresentInfo) -> Result<PresentStatus, Error> {
        self.window.pre_present_notify();
        match self.presenter.present(frame.with_alpha_if(false), self.window.inner_size().into()) {
            // The presenter has logged it, and will try again.
            Err(Error::Window(_)) => Ok(PresentStatus::Early),
            shown => shown,
        }
    }

    fn refresh_rate(&mut self) -> Option<f64> {
        Some(f64::from(self.window.current_monitor()?.refresh_rate_millihertz()?) / 1000.0)
    }
}

struct App<F> {
    options: Window,
    draw: F,
    open: Option<(Context, Frame)>,
    result: Result<(), Error>,
}

impl<F: FnMut(&mut Context, &mut Frame)> App<F> {
    /// Returns whether to go on.
    fn handle(&mut self, event: WindowEvent) -> Result<bool, Error> {
        let Some((gl, frame)) = &mut self.open else { return Ok(true) };
        let size = <[u32; 2]>::from(frame.window.inner_size()).map(|side| side.min(gl.gpu().limits.size));
        match event {
            WindowEvent::CloseRequested | WindowEvent::Destroyed => return Ok(false),
            // A minimized window has no size; the event that gives it one again asks for a frame.
            WindowEvent::RedrawRequested if size.contains(&0) => return Ok(true),
            WindowEvent::RedrawRequested => {
                if std::mem::replace(&mut frame.size, size) != size {
                    gl.resize(size[0], size[1])?;
                    gl.viewport(0, 0, size[0], size[1]);
                }
                (self.draw)(gl, frame);
                gl.swap_buffers()?;
                frame.events.clear();
                frame.number += 1;
            }
            other => frame.events.push(other),
        }
        frame.window.request_redraw();
        Ok(!frame.is_last)
    }

    fn stop(&mut self, event_loop: &ActiveEventLoop, result: Result<(), Error>) {
        (self.open, self.result) = (None, result);
        event_loop.exit();
    }
}

impl<F: FnMut(&mut Context, &mut Frame)> ApplicationHandler for App<F> {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        if self.open.is_none() {
            match self.options.open(event_loop) {
                Ok(open) => self.open.insert(open).1.window.request_redraw(),
                Err(error) => self.stop(event_loop, Err(error)),
            }
        }
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, _: winit::window::WindowId, event: WindowEvent) {
        match self.handle(event) {
            Ok(true) => {}
            stopped => self.stop(event_loop, stopped.map(drop)),
        }
    }
}
