//! The visuals of a screen, and the configurations that are offered on them.

use x11rb::image::PixelLayout;
use x11rb::protocol::xproto::{self, VisualClass};

use crate::context::Config;
use crate::ffi::system::config;
use crate::texel::Rgba8;

#[derive(Clone, Copy)]
pub struct Visual {
    pub id: u32,
    pub depth: u8,
    pub class: VisualClass,
    pub layout: PixelLayout,
}

impl Visual {
    /// The pixel that shows a colour, without its alpha.
    pub fn encode(self, [r, g, b, _]: Rgba8) -> u32 {
        self.layout.encode([r, g, b].map(|channel| u16::from(channel) * 257).into())
    }

    /// Whether a compositor takes the bits that the colours leave as alpha.
    pub fn has_alpha(self) -> bool {
        self.depth == 32 && self.layout.depth() == 24
    }
}

/// A configuration, on a visual.
#[derive(Clone, Copy)]
pub struct Offer {
    pub buffers: Config,
    pub visual: Visual,
    /// Whether other offers are on the same visual, as on a server without GLX, which has few.
    pub is_shared: bool,
}

/// Each kind of visual has every configuration, and each visual has at least one. The default visual's kind comes
/// first, and the first offer on any visual suits nearly any program.
pub fn offers(screen: &xproto::Screen) -> Vec<Offer> {
    let all = screen.allowed_depths.iter().flat_map(|depth| depth.visuals.iter().map(|visual| (depth.depth, *visual)));
    let usable = |(depth, visual): (u8, xproto::Visualtype)| {
        Some(Visual {
            id: visual.visual_id,
            depth,
            class: visual.class,
            layout: PixelLayout::from_visual_type(visual).ok()?,
        })
    };
    let mut visuals = Vec::from_iter(all.filter_map(usable));
    let kind =
        |visual: &Visual| (visual.depth != screen.root_depth, visual.class != VisualClass::TRUE_COLOR, visual.depth);
    visuals.sort_by_key(|visual| (kind(visual), visual.id != screen.root_visual));
    visuals.chunk_by(|a, b| kind(a) == kind(b)).flat_map(offers_of_a_kind).collect()
}

fn offers_of_a_kind(visuals: &[Visual]) -> Vec<Offer> {
    let configs = Vec::from_iter(
        config::all().map(|(_, config)| config).filter(|config| config.alpha || !visuals[0].has_alpha()),
    );
    let is_shared = visuals.len() < configs.len();
    let each = configs.iter().enumerate().map(|(index, &buffers)| Offer {
        buffers,
        visual: visuals[if is_shared { 0 } else { index }],
        is_shared,
    });
    let rest = &visuals[if is_shared { 1 } else { configs.len() }..];
    each.chain(rest.iter().map(|&visual| Offer { buffers: configs[0], visual, is_shared: false })).collect()
}
