//! A framebuffer of 8 pixels by 8 whose coordinates are pixels, and ways to say what it must hold.

use std::sync::Mutex;

use glbegin::*;

use crate::Failure;

pub type Verdict = Result<(), Failure>;
pub type Color = [f32; 4];

pub const CLEAR: Color = [0.0; 4];
pub const BLACK: Color = [0.0, 0.0, 0.0, 1.0];
pub const RED: Color = [1.0, 0.0, 0.0, 1.0];
pub const GREEN: Color = [0.0, 1.0, 0.0, 1.0];
pub const BLUE: Color = [0.0, 0.0, 1.0, 1.0];
pub const WHITE: Color = [1.0; 4];

const SIDE: u32 = 8;
/// Devices filter and interpolate with few more bits than they store.
const TOLERANCE: f32 = 3.0 / 255.0;

pub const fn grey(level: f32) -> Color {
    [level, level, level, 1.0]
}

/// The first error that the library has logged during a scene.
struct Complaint(Mutex<Option<String>>);

static COMPLAINT: Complaint = Complaint(Mutex::new(None));

impl log::Log for Complaint {
    fn enabled(&self, _: &log::Metadata) -> bool {
        true
    }

    fn log(&self, record: &log::Record) {
        // The report has said so already if a GPU goes unused.
        let is_fault = record.target().starts_with("glbegin") && !record.target().ends_with("unused_gpu");
        if let Some(mut first) = self.0.lock().ok().filter(|_| is_fault) {
            first.get_or_insert_with(|| record.args().to_string());
        }
    }

    fn flush(&self) {}
}

pub fn listen_to_the_log() -> Verdict {
    log::set_max_level(log::LevelFilter::Error);
    Ok(log::set_logger(&COMPLAINT).map_err(|error| error.to_string())?)
}

pub fn near(what: &str, found: &[f32], expected: &[f32], tolerance: f32) -> Verdict {
    let is_near = found.len() == expected.len() && found.iter().zip(expected).all(|(a, b)| (a - b).abs() <= tolerance);
    if is_near { Ok(()) } else { Err(format!("{what} is {found:.5?}, and should be {expected:.5?}").into()) }
}

/// Eye z from 1 to -1 gives depths from 0 to 1.
pub struct Canvas(Context);

impl std::ops::Deref for Canvas {
    type Target = Context;

    fn deref(&self) -> &Context {
        &self.0
    }
}

impl std::ops::DerefMut for Canvas {
    fn deref_mut(&mut self) -> &mut Context {
        &mut self.0
    }
}

impl Canvas {
    pub fn new(choose: impl FnOnce(ContextBuilder) -> ContextBuilder) -> Result<Self, Error> {
        let mut gl = choose(Context::builder(SIDE, SIDE)).build()?;
        gl.matrix_mode(MatrixMode::Projection);
        gl.ortho(0.0, SIDE.into(), 0.0, SIDE.into(), -1.0, 1.0);
        gl.matrix_mode(MatrixMode::Modelview);
        gl.clear(BufferMask::COLOR | BufferMask::DEPTH | BufferMask::STENCIL);
        Ok(Self(gl))
    }

    /// Draws a scene on a new canvas. An error that it causes says more than a pixel that is wrong.
    pub fn judge(draw: fn(&mut Self) -> Verdict) -> Verdict {
        let mut gl = Self::new(|builder| builder)?;
        let verdict = draw(&mut gl);
        let complaint = COMPLAINT.0.lock().ok().and_then(|mut first| first.take());
        complaint.or(gl.get_error().map(|error| error.to_string())).map_or(verdict, |error| Err(error.into()))
    }

    pub fn enable_all(&mut self, capabilities: &[Capability]) {
        capabilities.iter().for_each(|&capability| self.enable(capability));
    }

    pub fn shape<const N: usize>(&mut self, mode: Mode, corners: &[[f32; N]]) {
        self.draw(mode, |block| corners.iter().for_each(|&corner| block.vertex(corner)));
    }

    /// Covers the canvas at one eye z, with texture coordinates from 0 to 1.
    pub fn cover(&mut self, color: Color, z: f32) {
        self.color(color);
        self.begin(Mode::Quads);
        for [s, t] in [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]] {
            self.tex_coord([s, t]);
            self.vertex([s * SIDE as f32, t * SIDE as f32, z]);
        }
        self.end();
    }

    /// Gives the bound 2D texture a level of one row, and turns texturing on.
    pub fn texture(&mut self, level: u32, format: InternalFormat, filter: Filter, texels: &[Color]) {
        let width = texels.len() as u32;
        self.tex_image_2d(
            ImageTarget::Texture2D,
            level,
            format,
            width,
            1,
            0,
            PixelFormat::Rgba,
            PixelType::Float,
            texels,
        );
        self.filter(TextureTarget::Texture2D, filter);
        self.enable(Capability::Texture2D);
    }

    pub fn filter(&mut self, target: TextureTarget, filter: Filter) {
        self.tex_parameter(target, TexParam::MinFilter(filter));
        self.tex_parameter(target, TexParam::MagFilter(filter));
    }

    /// Draws to new renderbuffers from now on.
    pub fn offscreen(&mut self, name: u32, samples: u32, buffers: &[(AttachmentPoint, InternalFormat)]) {
        let (target, store) = (FramebufferTarget::Framebuffer, RenderbufferTarget::Renderbuffer);
        self.bind_framebuffer(target, name);
        for (buffer, &(point, format)) in (10 * name..).zip(buffers) {
            self.bind_renderbuffer(store, buffer);
            self.renderbuffer_storage_multisample(store, samples, format, SIDE, SIDE);
            self.framebuffer_renderbuffer(target, point, store, buffer);
        }
        self.clear(BufferMask::COLOR | BufferMask::DEPTH | BufferMask::STENCIL);
    }

    pub fn read<const N: usize>(&mut self, x: i32, y: i32, format: PixelFormat) -> [f32; N] {
        let mut values = [f32::NAN; N];
        self.read_pixels(x, y, 1, 1, format, PixelType::Float, &mut values);
        values
    }

    pub fn shows(&mut self, x: i32, y: i32, expected: Color) -> Verdict {
        near(&format!("pixel ({x}, {y})"), &self.read::<4>(x, y, PixelFormat::Rgba), &expected, TOLERANCE)
    }

    pub fn has_depth(&mut self, expected: f32, tolerance: f32) -> Verdict {
        near("the depth", &self.read::<1>(3, 3, PixelFormat::DepthComponent), &[expected], tolerance)
    }

    /// The lowest rows, from the top down with a space between them. A letter names each colour, and a dot black.
    pub fn looks(&mut self, expected: &str) -> Verdict {
        let letter = |&[r, g, b, _]: &[u8; 4]| match [r, g, b].iter().all(|level| [0, 255].contains(level)) {
            true => char::from(b".RGYBMCW"[usize::from(r & 1 | g & 2 | b & 4)]),
            false => '?',
        };
        let mut pixels = vec![[0; 4]; SIDE as usize * expected.split(' ').count()];
        self.read_pixels(
            0,
            0,
            SIDE,
            pixels.len() as u32 / SIDE,
            PixelFormat::Rgba,
            PixelType::UnsignedByte,
            &mut pixels[..],
        );
        let rows = pixels.chunks(SIDE as usize).rev().map(|row| String::from_iter(row.iter().map(letter)));
        let found = Vec::from_iter(rows).join(" ");
        if found == expected { Ok(()) } else { Err(format!("it shows {found}, and should show {expected}").into()) }
    }
}
