//! A program that has its own window and event loop, and gives the window to a context.

mod common;

use std::sync::Arc;

use glbegin::window::winit::application::ApplicationHandler;
use glbegin::window::winit::event::WindowEvent;
use glbegin::window::winit::event_loop::{ActiveEventLoop, EventLoop};
use glbegin::window::winit::window::{Window, WindowId};
use glbegin::{BufferMask, Context, glu};

#[derive(Default)]
struct App(Option<(Arc<Window>, Context)>);

impl App {
    fn open(&mut self, event_loop: &ActiveEventLoop) -> common::Outcome {
        let window =
            Arc::new(event_loop.create_window(Window::default_attributes().with_title("glbegin in my window"))?);
        let size = window.inner_size();
        self.0 = Some((window.clone(), Context::builder(size.width, size.height).build_in_window(window)?));
        Ok(())
    }

    fn handle(&mut self, event_loop: &ActiveEventLoop, event: WindowEvent) -> common::Outcome {
        let Some((window, gl)) = &mut self.0 else { return Ok(()) };
        match event {
            WindowEvent::CloseRequested => event_loop.exit(),
            // A minimized window has no size.
            WindowEvent::Resized(size) if size.width > 0 && size.height > 0 => {
                gl.resize(size.width, size.height)?;
                gl.viewport(0, 0, size.width, size.height);
                window.request_redraw();
            }
            WindowEvent::RedrawRequested => {
                gl.clear(BufferMask::COLOR | BufferMask::DEPTH);
                common::set_up_view(gl, window.inner_size().into(), 5.0);
                gl.color([0.2, 0.9, 0.3]);
                glu::icosahedron(gl, glu::Style::Fill);
                gl.swap_buffers()?;
            }
            _ => {}
        }
        Ok(())
    }
}

impl ApplicationHandler for App {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        self.open(event_loop).expect("the window did not open");
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        self.handle(event_loop, event).unwrap_or_else(|error| eprintln!("{error}"));
    }

    fn exiting(&mut self, _: &ActiveEventLoop) {
        self.0 = None;
    }
}

fn main() -> common::Outcome {
    Ok(EventLoop::new()?.run_app(&mut App::default())?)
}
