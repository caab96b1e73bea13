//! Lit gears turning in a window. Escape closes it; so does reaching the number of frames on the command line.

mod common;

use common::gears::Gears;
use glbegin::window::Window;
use glbegin::window::winit::event::WindowEvent;
use glbegin::window::winit::keyboard::NamedKey;

fn main() -> common::Outcome {
    let frames: Option<u64> = std::env::args().nth(1).map(|number| number.parse()).transpose()?;
    let mut gears = None;
    Window::new("glbegin gears").multisample(true).run(|gl, frame| {
        gears.get_or_insert_with(|| Gears::new(gl)).draw(gl, frame.size(), frame.elapsed().as_secs_f32() * 20.0);
        let is_escape = |event: &WindowEvent| matches!(event, WindowEvent::KeyboardInput { event, .. } if event.logical_key == NamedKey::Escape);
        if frame.events().iter().any(is_escape) || frames == Some(frame.number() + 1) {
            frame.close();
        }
    })?;
    Ok(())
}
