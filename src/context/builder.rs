//! Making a context from Rust.

use std::sync::Arc;

use super::{Config, Context, Drawable, Shared};
use crate::error::Error;
use crate::gl::limits;
use crate::gpu::{Adapters, Gpu, NativeWindow, Surface};
use crate::object::Object;

/// The choices for a new [`Context`]. Its framebuffer has alpha, depth, stencil and accumulation buffers.
#[derive(Clone)]
#[must_use]
pub struct ContextBuilder {
    size: [u32; 2],
    config: Config,
    device: Option<(wgpu::Device, wgpu::Queue)>,
    sharing: Option<(Arc<Gpu>, Arc<Shared>)>,
}

impl Context {
    /// A context that draws to a framebuffer of its own, with no window.
    ///
    /// wgpu's variables `WGPU_BACKEND`, `WGPU_ADAPTER_NAME` and `WGPU_POWER_PREF` choose the adapter.
    pub fn headless(width: u32, height: u32) -> Result<Self, Error> {
        Self::builder(width, height).build()
    }

    /// Starts on a context whose framebuffer has this size.
    pub fn builder(width: u32, height: u32) -> ContextBuilder {
        let config = Config { depth: true, stencil: true, ..Config::default() };
        ContextBuilder { size: [width, height], config, device: None, sharing: None }
    }
}

impl ContextBuilder {
    /// Gives each pixel four samples.
    pub fn multisample(mut self, multisample: bool) -> Self {
        self.config.multisample = multisample;
        self
    }

    /// Uses colour-index mode, with 8 bits of index and one sample. See [`Context::set_palette`].
    pub fn color_index(mut self, color_index: bool) -> Self {
        self.config.indexed = color_index;
        self
    }

    /// Works on the caller's device, for which wgpu's default limits are enough. See [`Context::draw_into`].
    pub fn device(mut self, device: &wgpu::Device, queue: &wgpu::Queue) -> Self {
        self.device = Some((device.clone(), queue.clone()));
        self
    }

    /// Shares display lists, textures and other objects with `other`, and so uses its device, whatever else is given.
    pub fn share_with(mut self, other: &Context) -> Self {
        self.sharing = Some((other.gpu().clone(), other.shared()));
        self
    }

    /// Makes the context.
    pub fn build(self) -> Result<Context, Error> {
        let gpu = self.choose_gpu(Adapters::shared)?;
        Ok(self.build_on(gpu, None))
    }

    /// `surface` shows frames in `window`.
    pub(crate) fn build_for_window(
        mut self,
        window: Arc<dyn NativeWindow>,
        surface: Box<dyn Surface>,
    ) -> Result<Context, Error> {
        let gpu = self.choose_gpu(|| Adapters::open_for(window))?;
        self.config.double_buffered = true;
        Ok(self.build_on(gpu, Some(surface)))
    }

    fn choose_gpu(&self, open: impl FnOnce() -> Result<Arc<Gpu>, Error>) -> Result<Arc<Gpu>, Error> {
        check_size(self.size, limits::SIZE)?;
        let gpu = match (&self.sharing, &self.device) {
            (Some((gpu, _)), _) => gpu.clone(),
            (None, Some((device, queue))) => Gpu::adopt(device, queue)?,
            (None, None) => open()?,
        };
        check_size(self.size, gpu.limits.size).map(|()| gpu)
    }

    fn build_on(self, gpu: Arc<Gpu>, surface: Option<Box<dyn Surface>>) -> Context {
        let is_rgba = !self.config.indexed;
        let config =
            Config { alpha: is_rgba, accum: is_rgba, multisample: self.config.multisample && is_rgba, ..self.config };
        let drawable = Object::new(0, Drawable::new(gpu.clone(), config, self.size, surface));
        let shared = self.sharing.map(|(_, shared)| shared).unwrap_or_default();
        let mut context = Context::new(gpu, config, shared);
        context.set_drawables(Some([drawable.clone(), drawable]));
        context
    }
}

pub(crate) fn check_size([width, height]: [u32; 2], most: u32) -> Result<(), Error> {
    let fits = [width, height].iter().all(|side| (1..=most).contains(side));
    if fits { Ok(()) } else { Err(Error::Size(width, height)) }
}

impl std::fmt::Debug for ContextBuilder {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("ContextBuilder").field("size", &self.size).field("config", &self.config).finish_non_exhaustive()
    }
}
