//! Shows colour buffers on a window's surface.

use super::{Attachment, Gpu};
use crate::error::Error;
use crate::texel::Channels;

pub struct Presenter {
    surface: wgpu::Surface<'static>,
    config: wgpu::SurfaceConfiguration,
    is_configured: bool,
}

impl Presenter {
    pub fn new(gpu: &Gpu, surface: wgpu::Surface<'static>) -> Result<Self, Error> {
        let unsupported = || Error::Window("the adapter cannot present to this window".to_owned());
        let (_, adapter) = gpu.origin.as_ref().ok_or_else(unsupported)?;
        let mut config = surface.get_default_config(adapter, 1, 1).ok_or_else(unsupported)?;
        // GL does no gamma conversion. Where only sRGB is offered, the copy undoes it.
        let plain = [wgpu::TextureFormat::Bgra8Unorm, wgpu::TextureFormat::Rgba8Unorm];
        let formats = surface.get_capabilities(adapter).formats;
        config.format = formats.into_iter().find(|format| plain.contains(format)).unwrap_or(config.format);
        Ok(Self { surface, config, is_configured: false })
    }

    /// Shows `image`, resizing the surface to fit. After an error the surface is lost, and a new one is needed.
    pub fn show(&mut self, gpu: &Gpu, image: &Attachment, vsync: bool) -> Result<(), Error> {
        use wgpu::CurrentSurfaceTexture as Current;
        let [width, height] = image.size();
        let present_mode = if vsync { wgpu::PresentMode::AutoVsync } else { wgpu::PresentMode::AutoNoVsync };
        let wanted = wgpu::SurfaceConfiguration { width, height, present_mode, ..self.config.clone() };
        self.is_configured &= wanted == self.config;
        self.config = wanted;
        // A second try follows a surface that was out of date.
        for _ in 0..2 {
            if !self.is_configured {
                // This fails if the window is gone.
                let scope = gpu.device.push_error_scope(wgpu::ErrorFilter::Validation);
                self.surface.configure(&gpu.device, &self.config);
                if let Some(error) = pollster::block_on(scope.pop()) {
                    return Err(Error::Window(error.to_string()));
                }
            }
            let current = self.surface.get_current_texture();
            self.is_configured = !matches!(current, Current::Suboptimal(_) | Current::Outdated);
            match current {
                Current::Success(frame) | Current::Suboptimal(frame) => {
                    gpu.export(image, &frame.texture, Channels::OPAQUE).map_err(|_| Error::OutOfMemory)?;
                    gpu.device_queue.present(frame);
                    break;
                }
                Current::Outdated => {}
                Current::Timeout | Current::Occluded => break,
                Current::Lost | Current::Validation => return Err(Error::Window("the surface was lost".to_owned())),
            }
        }
        Ok(())
    }

    /// Returns whether there was a presenter, and it worked. One that fails is dropped.
    pub fn try_to_show(presenter: &mut Option<Self>, gpu: &Gpu, image: &Attachment, vsync: bool) -> bool {
        if let Some(Err(error)) = presenter.as_mut().map(|presenter| presenter.show(gpu, image, vsync)) {
            log::warn!("{error}; frames are sent as images from now on");
            *presenter = None;
        }
        presenter.is_some()
    }
}

impl Gpu {
    /// The instance that surfaces for this device come from.
    pub fn surface_source(&self) -> Option<&wgpu::Instance> {
        self.origin.as_ref().map(|(instance, _)| instance)
    }
}
