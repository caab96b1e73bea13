//! Small framebuffers whose coordinates are pixels, and ways to look at them.

use glbegin::*;

pub const RED: [f32; 4] = [1.0, 0.0, 0.0, 1.0];
pub const GREEN: [f32; 4] = [0.0, 1.0, 0.0, 1.0];
pub const BLUE: [f32; 4] = [0.0, 0.0, 1.0, 1.0];
pub const WHITE: [f32; 4] = [1.0; 4];

pub fn canvas(width: u32, height: u32) -> Context {
    set_up(Context::headless(width, height).unwrap())
}

/// Eye z from 1 to -1 maps to depths from 0 to 1.
pub fn set_up(mut gl: Context) -> Context {
    let size = gl.get(StateVariable::Viewport).unwrap();
    gl.matrix_mode(MatrixMode::Projection);
    gl.ortho(0.0, size.doubles()[2], 0.0, size.doubles()[3], -1.0, 1.0);
    gl.matrix_mode(MatrixMode::Modelview);
    gl.clear(BufferMask::all());
    gl
}

/// A context on a device with no optional feature.
pub fn on_plain_device(width: u32, height: u32) -> (Context, wgpu::Device, wgpu::Queue) {
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
    let adapter = pollster::block_on(instance.request_adapter(&Default::default())).unwrap();
    let (device, queue) = pollster::block_on(adapter.request_device(&Default::default())).unwrap();
    (set_up(Context::builder(width, height).device(&device, &queue).build().unwrap()), device, queue)
}

pub trait Canvas {
    /// The picture from the top row down, a letter for each pixel and a space between rows. Checks for errors too.
    fn art(&mut self) -> String;
    fn pixel(&mut self, x: i32, y: i32) -> [u8; 4];
    fn depths(&mut self, width: u32, height: u32) -> Vec<f32>;
    fn stencils(&mut self, width: u32) -> Vec<u8>;
    fn shape<const N: usize>(&mut self, mode: Mode, corners: &[[f32; N]]);
    /// Fills the pixel at `x` of the bottom row.
    fn dot(&mut self, x: i32);
    fn enable_all(&mut self, capabilities: &[Capability]);
    fn floats(&mut self, variable: StateVariable) -> Vec<f32>;
    fn integer(&mut self, variable: StateVariable) -> i32;
    fn list(&mut self, name: u32, record: impl FnOnce(&mut Context));
    /// Gives the bound 2D texture a level, and turns texturing on with the nearest texel.
    fn texture(&mut self, level: u32, width: u32, texels: &[[f32; 4]]);
}

impl Canvas for Context {
    #[track_caller]
    fn art(&mut self) -> String {
        assert_eq!(self.get_error(), None);
        let picture = self.picture().unwrap();
        let letter = |&[r, g, b, _]: &[u8; 4]| match [r, g, b].iter().all(|c| [0, 255].contains(c)) {
            true => b".RGYBMCW"[usize::from(r & 1 | g & 2 | b & 4)] as char,
            false => '?',
        };
        Vec::from_iter(
            picture.pixels().chunks(picture.width() as usize).map(|row| String::from_iter(row.iter().map(letter))),
        )
        .join(" ")
    }

    #[track_caller]
    fn pixel(&mut self, x: i32, y: i32) -> [u8; 4] {
        let mut pixel = [0; 4];
        self.read_pixels(x, y, 1, 1, PixelFormat::Rgba, PixelType::UnsignedByte, &mut pixel);
        assert_eq!(self.get_error(), None);
        pixel
    }

    fn depths(&mut self, width: u32, height: u32) -> Vec<f32> {
        let mut depths = vec![-1.0; (width * height) as usize];
        self.read_pixels(0, 0, width, height, PixelFormat::DepthComponent, PixelType::Float, &mut depths);
        depths
    }

    fn stencils(&mut self, width: u32) -> Vec<u8> {
        let mut stencils = vec![0xee; width as usize];
        self.read_pixels(0, 0, width, 1, PixelFormat::StencilIndex, PixelType::UnsignedByte, &mut stencils);
        stencils
    }

    fn shape<const N: usize>(&mut self, mode: Mode, corners: &[[f32; N]]) {
        self.draw(mode, |block| corners.iter().for_each(|&corner| block.vertex(corner)));
    }

    fn dot(&mut self, x: i32) {
        self.rect(x, 0, x + 1, 1);
    }

    fn enable_all(&mut self, capabilities: &[Capability]) {
        capabilities.iter().for_each(|&capability| self.enable(capability));
    }

    fn floats(&mut self, variable: StateVariable) -> Vec<f32> {
        self.get(variable).unwrap().floats()
    }

    fn integer(&mut self, variable: StateVariable) -> i32 {
        self.get(variable).unwrap().integers()[0]
    }

    fn list(&mut self, name: u32, record: impl FnOnce(&mut Context)) {
        self.new_list(name, ListMode::Compile);
        record(self);
        self.end_list();
    }

    fn texture(&mut self, level: u32, width: u32, texels: &[[f32; 4]]) {
        let height = texels.len() as u32 / width;
        self.tex_image_2d(
            ImageTarget::Texture2D,
            level,
            InternalFormat::Rgba,
            width,
            height,
            0,
            PixelFormat::Rgba,
            PixelType::Float,
            texels,
        );
        self.tex_parameter(TextureTarget::Texture2D, TexParam::MinFilter(Filter::Nearest));
        self.tex_parameter(TextureTarget::Texture2D, TexParam::MagFilter(Filter::Nearest));
        self.enable(Capability::Texture2D);
    }
}

#[track_caller]
pub fn assert_near(actual: &[f32], expected: &[f32], tolerance: f32) {
    let is_near =
        actual.len() == expected.len() && actual.iter().zip(expected).all(|(a, b)| (a - b).abs() <= tolerance);
    assert!(is_near, "{actual:?} is not {expected:?}");
}

#[track_caller]
pub fn assert_color(actual: [u8; 4], expected: [f32; 4]) {
    assert_near(&actual.map(|component| f32::from(component) / 255.0), &expected, 2.0 / 255.0);
}

/// The adapter that the tests' contexts are on.
pub fn adapter() -> wgpu::AdapterInfo {
    let renderer = canvas(1, 1).get_string(StringName::Renderer).unwrap();
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
    let adapters = pollster::block_on(instance.enumerate_adapters(wgpu::Backends::PRIMARY));
    adapters.iter().map(wgpu::Adapter::get_info).find(|info| renderer.contains(&info.name)).unwrap()
}

/// Whether the library does the work on the CPU that spares a software device more. CI runs the tests both ways.
pub fn has_software_tuning() -> bool {
    static IS_SOFTWARE: std::sync::LazyLock<bool> =
        std::sync::LazyLock::new(|| match std::env::var("GLBEGIN_TUNING") {
            Ok(kind) => kind == "software",
            Err(_) => adapter().device_type == wgpu::DeviceType::Cpu,
        });
    *IS_SOFTWARE
}
