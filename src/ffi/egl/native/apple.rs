//! Showing frames in a layer of Core Animation.

use std::ffi::c_void;
use std::ptr::NonNull;
use std::sync::Arc;

use objc2::MainThreadMarker;
use objc2::runtime::{AnyClass, NSObject, NSObjectProtocol};
use objc2_quartz_core::CALayer;
use raw_window_metal::Layer;

use crate::Error;
use crate::gpu::window_handle::{DisplayHandle, HandleError, HasDisplayHandle, HasWindowHandle, WindowHandle};
use crate::gpu::{NativeWindow, PresentInfo, PresentStatus, Presenter, Surface};

/// A Metal layer: the program's own, or one that lies over the program's layer and follows its bounds and scale.
struct MetalLayer(Layer);

impl HasDisplayHandle for MetalLayer {
    fn display_handle(&self) -> Result<DisplayHandle<'_>, HandleError> {
        Ok(DisplayHandle::appkit())
    }
}

impl HasWindowHandle for MetalLayer {
    fn window_handle(&self) -> Result<WindowHandle<'_>, HandleError> {
        Err(HandleError::NotSupported)
    }
}

impl NativeWindow for MetalLayer {
    fn metal_layer(&self) -> Option<&Layer> {
        Some(&self.0)
    }
}

pub struct LayerSurface {
    layer: Arc<MetalLayer>,
    presenter: Presenter,
}

impl LayerSurface {
    /// `handle` is null or an object. AppKit lets only the main thread ask a view for its layer.
    pub unsafe fn new(handle: usize) -> Option<Self> {
        let pointer = NonNull::new(std::ptr::with_exposed_provenance_mut::<c_void>(handle))?;
        let is_a =
            |name| AnyClass::get(name).is_some_and(|class| pointer.cast::<NSObject>().as_ref().isKindOfClass(class));
        let layer = match MainThreadMarker::new() {
            _ if is_a(c"CALayer") => Layer::from_ca_layer(pointer),
            Some(_) if is_a(c"NSView") => Layer::from_ns_view(pointer),
            _ => return None,
        };
        let layer = Arc::new(MetalLayer(layer));
        Some(Self { presenter: Presenter::new(layer.clone()), layer })
    }

    /// In pixels.
    pub fn layer_size(&self) -> [u32; 2] {
        // SAFETY: a Metal layer is a layer, and `self` keeps it.
        let layer = unsafe { self.layer.0.as_ptr().cast::<CALayer>().as_ref() };
        let (size, scale) = (layer.bounds().size, layer.contentsScale());
        [size.width, size.height].map(|side| (side * scale) as u32)
    }
}

impl Surface for LayerSurface {
    fn size(&mut self) -> Option<[u32; 2]> {
        Some(self.layer_size()).filter(|size| !size.contains(&0))
    }

    fn present(&mut self, frame: PresentInfo) -> Result<PresentStatus, Error> {
        self.presenter.present(frame.with_alpha_if(false), self.layer_size())
    }
}
