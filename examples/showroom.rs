//! A classic demo: lit and textured shapes with labels. Click one to pick it; the arrow keys turn the stage, W shows
//! wires, and Escape ends it.

mod common;

use glbegin::glu::{self, Quadric, Style};
use glbegin::window::Window;
use glbegin::window::winit::event::{ElementState, WindowEvent};
use glbegin::window::winit::keyboard::{Key, NamedKey};
use glbegin::*;

const EXHIBITS: [(&str, f32); 3] = [("Teapot", -3.0), ("Globe", 0.0), ("Letter", 3.0)];
const LETTER: [&[[f64; 2]]; 2] = [
    &[[-0.9, -1.0], [-0.5, -1.0], [-0.35, -0.5], [0.35, -0.5], [0.5, -1.0], [0.9, -1.0], [0.2, 1.0], [-0.2, 1.0]],
    &[[-0.25, -0.15], [0.25, -0.15], [0.0, 0.55]],
];

#[derive(Default)]
struct Showroom {
    degrees: f32,
    style: Style,
    picked: Option<u32>,
    /// In pixels, from the bottom left.
    cursor: [f64; 2],
}

fn set_up(gl: &mut Context) {
    let checks = Vec::from_iter((0..6 * 12).map(|at| if (at + at / 12) % 2 == 0 { 255_u8 } else { 110 }));
    let (target, format) = (ImageTarget::Texture2D, PixelFormat::Luminance);
    glu::build_2d_mipmaps(gl, target, InternalFormat::Luminance, 12, 6, format, PixelType::UnsignedByte, &checks);
    gl.tex_parameter(TextureTarget::Texture2D, TexParam::MagFilter(Filter::Nearest));
    [Capability::DepthTest, Capability::Light0, Capability::ColorMaterial].into_iter().for_each(|it| gl.enable(it));
    gl.clear_color(0.1, 0.1, 0.1, 1.0);
}

impl Showroom {
    /// Multiplies the projection that is there, and draws each exhibit under its number as its name.
    fn draw_exhibits(&self, gl: &mut Context, size: [u32; 2]) {
        common::project(gl, size);
        gl.matrix_mode(MatrixMode::Modelview);
        gl.load_identity();
        glu::look_at(gl, [0.0, 3.0, 13.0], [0.0, 0.0, 0.0], [0.0, 1.0, 0.0]);
        gl.rotate(self.degrees, 0.0, 1.0, 0.0);
        for (name, (label, x)) in (0..).zip(EXHIBITS) {
            gl.push_name(name);
            gl.push_matrix();
            gl.translate(x, 0.0, 0.0);
            gl.color([1.0, 1.0, 1.0]);
            gl.raster_pos([-0.8, 1.4]);
            glu::text(gl, label, 2);

            gl.push_attrib(AttribMask::ENABLE);
            gl.enable(Capability::Lighting);
            gl.color(if self.picked == Some(name) { [1.0, 0.3, 0.1] } else { [0.2, 0.4, 0.9] });
            match label {
                "Teapot" => glu::teapot(gl, self.style, 0.9),
                "Globe" => {
                    gl.enable(Capability::Texture2D);
                    gl.rotate(-90.0, 1.0, 0.0, 0.0);
                    Quadric { style: self.style, texture: true, ..Quadric::default() }.sphere(gl, 1.1, 36, 18);
                }
                _ => {
                    gl.normal([0.0, 0.0, 1.0]);
                    glu::polygon(gl, &LETTER);
                }
            }
            gl.pop_attrib();
            gl.pop_matrix();
            gl.pop_name();
        }
        gl.matrix_mode(MatrixMode::Projection);
        gl.load_identity();
    }

    fn pick(&mut self, gl: &mut Context, size: [u32; 2]) -> Result<(), GlError> {
        let viewport = glu::View::current(gl)?.viewport;
        gl.select_buffer(64)?;
        gl.render_mode(RenderMode::Select)?;
        glu::pick_matrix(gl, self.cursor, [4.0, 4.0], viewport);
        self.draw_exhibits(gl, size);
        if let Rendered::Selection { records, .. } = gl.render_mode(RenderMode::Render)? {
            // With one name on the stack, each record is: 1, the least depth, the greatest depth, the name.
            self.picked = records.chunks(4).min_by_key(|record| record[1]).map(|record| record[3]);
        }
        Ok(())
    }
}

fn main() -> common::Outcome {
    let mut room = Showroom::default();
    Window::new("glbegin showroom").size(640, 320).multisample(true).run(|gl, frame| {
        if frame.number() == 0 {
            set_up(gl);
            gl.matrix_mode(MatrixMode::Projection);
        }
        let (size, mut is_over) = (frame.size(), false);
        for event in frame.events() {
            match event {
                WindowEvent::CursorMoved { position, .. } => {
                    room.cursor = [position.x, f64::from(size[1]) - position.y]
                }
                WindowEvent::MouseInput { state: ElementState::Pressed, .. } => {
                    room.pick(gl, size).expect("no block is open")
                }
                WindowEvent::KeyboardInput { event, .. } if event.state.is_pressed() => {
                    match event.logical_key.as_ref() {
                        Key::Named(NamedKey::ArrowLeft) => room.degrees -= 10.0,
                        Key::Named(NamedKey::ArrowRight) => room.degrees += 10.0,
                        Key::Named(NamedKey::Escape) => is_over = true,
                        Key::Character("w") => {
                            room.style = if room.style == Style::Fill { Style::Line } else { Style::Fill }
                        }
                        _ => {}
                    }
                }
                _ => {}
            }
        }
        gl.clear(BufferMask::COLOR | BufferMask::DEPTH);
        room.draw_exhibits(gl, size);
        if is_over {
            frame.close();
        }
    })?;
    Ok(())
}
