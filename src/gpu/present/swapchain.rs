//! Presents colour buffers through a window's swapchain, and remakes the swapchain when it fails.

use std::sync::Arc;
use std::time::{Duration, Instant};

use wgpu::rwh as window_handle;

use super::surface::{PresentInfo, PresentStatus, Vsync};
use crate::error::Error;
use crate::gpu::image::ExternalTexture;
use crate::gpu::shared::Gpu;
use crate::texel::Channels;

/// The pause after a failure, which doubles with each in a row.
const PAUSES: [Duration; 2] = [Duration::from_millis(20), Duration::from_secs(5)];

/// A window that a swapchain can be made for, on any thread.
pub trait NativeWindow: window_handle::HasDisplayHandle + window_handle::HasWindowHandle + Send + Sync {
    /// False if the window is known to have been destroyed.
    fn exists(&self) -> bool {
        true
    }

    /// A layer to draw to, for a window that has no handle.
    #[cfg(target_vendor = "apple")]
    fn metal_layer(&self) -> Option<&raw_window_metal::Layer> {
        None
    }
}

fn create_surface(
    instance: &wgpu::Instance,
    window: &Arc<dyn NativeWindow>,
) -> Result<wgpu::Surface<'static>, wgpu::CreateSurfaceError> {
    #[cfg(target_vendor = "apple")]
    #[allow(unsafe_code, reason = "wgpu takes a layer only as a pointer")]
    if let Some(layer) = window.metal_layer() {
        // SAFETY: the pointer is to a Metal layer, which wgpu retains.
        return unsafe {
            instance.create_surface_unsafe(wgpu::SurfaceTargetUnsafe::CoreAnimationLayer(layer.as_ptr().as_ptr()))
        };
    }
    instance.create_surface(window.clone())
}

struct Swapchain {
    surface: wgpu::Surface<'static>,
    config: wgpu::SurfaceConfiguration,
    is_configured: bool,
    has_mailbox: bool,
    alpha_modes: Vec<wgpu::CompositeAlphaMode>,
}

struct Failure {
    reason: String,
    at: Instant,
    pause: Duration,
}

pub struct Presenter {
    window: Arc<dyn NativeWindow>,
    swapchain: Option<Swapchain>,
    failure: Option<Failure>,
}

impl Presenter {
    pub fn new(window: Arc<dyn NativeWindow>) -> Self {
        Self { window, swapchain: None, failure: None }
    }

    /// Shows a frame at the top left of a window of this size. After a failure, a later frame tries again.
    pub fn present(&mut self, frame: PresentInfo, size: [u32; 2]) -> Result<PresentStatus, Error> {
        if size.contains(&0) {
            // A window that has never shown may be there only to draw off the screen.
            return Ok(if self.swapchain.is_some() { PresentStatus::Hidden } else { PresentStatus::Early });
        }
        if let Some(failure) = self.failure.as_ref().filter(|failure| failure.at.elapsed() < failure.pause) {
            return Err(Error::Window(failure.reason.clone()));
        }
        // The second try is on a new surface. A program that draws on demand may have no later frame.
        let shown = self.try_to_present(frame, size).or_else(|_| self.try_to_present(frame, size));
        let earlier = self.failure.take();
        if let Err(Error::Window(reason)) = &shown {
            if earlier.is_none() {
                log::error!("a window has no swapchain for now: {reason}");
            }
            let pause = earlier.map_or(PAUSES[0], |earlier| PAUSES[1].min(2 * earlier.pause));
            self.failure = Some(Failure { reason: reason.clone(), at: Instant::now(), pause });
        }
        shown
    }

    fn try_to_present(&mut self, frame: PresentInfo, size: [u32; 2]) -> Result<PresentStatus, Error> {
        let mut swapchain = self.swapchain.take().map_or_else(|| Swapchain::new(frame.gpu(), &self.window), Ok)?;
        let shown = swapchain.present(frame, size);
        // A surface is also lost when its window is destroyed, and destroying its swapchain then may hang.
        self.swapchain = (shown.is_ok() || !self.window.exists()).then_some(swapchain);
        shown
    }
}

impl Swapchain {
    fn new(gpu: &Gpu, window: &Arc<dyn NativeWindow>) -> Result<Self, Error> {
        let unsupported = || Error::Window("the adapter cannot present to this window".to_owned());
        let (instance, adapter) = gpu.origin.as_ref().ok_or_else(unsupported)?;
        let surface = create_surface(instance, window).map_err(|error| Error::Window(error.to_string()))?;
        let mut config = surface.get_default_config(adapter, 1, 1).ok_or_else(unsupported)?;
        let wgpu::SurfaceCapabilities { formats, present_modes, alpha_modes, .. } = surface.get_capabilities(adapter);
        // GL does no gamma conversion. Where only sRGB is offered, the copy undoes it.
        let plain = [wgpu::TextureFormat::Bgra8Unorm, wgpu::TextureFormat::Rgba8Unorm];
        config.format = formats.into_iter().find(|format| plain.contains(format)).unwrap_or(config.format);
        let has_mailbox = present_modes.contains(&wgpu::PresentMode::Mailbox);
        Ok(Self { surface, config, is_configured: false, has_mailbox, alpha_modes })
    }

    fn present(&mut self, frame: PresentInfo, size: [u32; 2]) -> Result<PresentStatus, Error> {
        use wgpu::CurrentSurfaceTexture as Current;
        let gpu = frame.gpu();
        let [width, height] = size.map(|side| side.min(gpu.limits.size));
        let (present_mode, shown) = match frame.vsync {
            Vsync::Off => (wgpu::PresentMode::AutoNoVsync, PresentStatus::Early),
            Vsync::Latest if self.has_mailbox => (wgpu::PresentMode::Mailbox, PresentStatus::Early),
            // wgpu's `AutoVsync` prefers a mode in which a late frame tears.
            Vsync::Latest | Vsync::Queued => (wgpu::PresentMode::Fifo, PresentStatus::InStep),
        };
        let translucent = [wgpu::CompositeAlphaMode::PreMultiplied, wgpu::CompositeAlphaMode::Inherit];
        let (alpha_mode, channels) =
            match translucent.into_iter().find(|mode| frame.has_alpha && self.alpha_modes.contains(mode)) {
                Some(mode) => (mode, Channels::RGBA),
                None => (wgpu::CompositeAlphaMode::Auto, Channels::OPAQUE),
            };
        let wanted = wgpu::SurfaceConfiguration { width, height, present_mode, alpha_mode, ..self.config.clone() };
        self.is_configured &= wanted == self.config;
        self.config = wanted;
        // A second try follows a surface that was out of date.
        for _ in 0..2 {
            self.configure(gpu)?;
            match self.surface.get_current_texture() {
                // A new size is known without this hint. Some compositors give it for every frame.
                Current::Success(target) | Current::Suboptimal(target) => {
                    gpu.blitter
                        .export(frame.image, ExternalTexture(&target.texture), channels)
                        .map_err(|_| Error::OutOfMemory)?;
                    gpu.raw_queue.present(target);
                    return Ok(shown);
                }
                Current::Outdated => self.is_configured = false,
                Current::Timeout => break,
                Current::Occluded => return Ok(PresentStatus::Hidden),
                Current::Lost | Current::Validation => return Err(Error::Window("the surface was lost".to_owned())),
            }
        }
        Ok(PresentStatus::TimedOut)
    }

    fn configure(&mut self, gpu: &Gpu) -> Result<(), Error> {
        if std::mem::replace(&mut self.is_configured, true) {
            return Ok(());
        }
        let scope = gpu.raw.push_error_scope(wgpu::ErrorFilter::Validation);
        self.surface.configure(&gpu.raw, &self.config);
        pollster::block_on(scope.pop()).map_or(Ok(()), |error| Err(Error::Window(error.to_string())))
    }
}
