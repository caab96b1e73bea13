//! Finds out what a device does with a buffer for 24 bits of depth, which wgpu does not say.

use super::attachment::{Attachment, AttachmentKind, ReadMode};
use super::blit::{BlitRegion, Blitter, Operation, Source};
use super::formats::Depth24;
use super::pass::{Clear, Pass};
use crate::gl::fault::Outcome;
use crate::texel::{Channels, TexelFormat};

/// The integer that stands for a depth of 1 in a 24-bit buffer.
const GREATEST: f64 = 0xff_ffff as f64;

impl Blitter {
    pub(in crate::gpu) fn depth_24(&self) -> Depth24 {
        let probe = || -> Outcome<Depth24> {
            // The first depth is too small for 24 bits. The second is large, where an error in the reciprocal shows
            // most.
            let large = 0xe0_0000 as f64;
            Ok(match self.stored_depth(1e-9)? > 0.0 {
                true => Depth24::Float,
                false if self.stored_depth(large / GREATEST)? * GREATEST > large + 0.75 => Depth24::FixedReadHigh,
                false => Depth24::Fixed,
            })
        };
        *self.depth_24.get_or_init(|| probe().unwrap_or(Depth24::Float))
    }

    /// What a shader reads from a buffer that was cleared to `depth`.
    fn stored_depth(&self, depth: f64) -> Outcome<f64> {
        let buffer =
            Attachment::new(&self.device, AttachmentKind::Depth { is_float: false, has_stencil: true }, [1, 1], 1)?;
        let copy = Attachment::new(&self.device, AttachmentKind::Texels(TexelFormat::DEPTH), [1, 1], 1)?;
        self.device.run("depth probe", |encoder| {
            let clear = Clear { depth: Some(depth as f32), ..Clear::default() };
            Pass { clear, ..Pass::onto(buffer.view_for_writing()) }.begin(encoder, "depth probe");
            let source = Source::new(buffer.texture(), false);
            let region = BlitRegion::shifted(copy.whole(), [0, 0]);
            self.blit(encoder, &source, copy.view_for_writing(), region, [Operation::color(Channels::RGBA)])
        })?;
        Ok(copy.read(self, copy.whole(), ReadMode::Resolved)?.get(0).x)
    }

    /// The depths of an image, as values that are stored unchanged when they are written.
    pub(in crate::gpu) fn exact_depths(&self, image: &Attachment) -> Source {
        let is_24_bits = matches!(image.kind(), AttachmentKind::Depth { is_float: false, .. });
        let is_read_high = is_24_bits && self.depth_24() == Depth24::FixedReadHigh;
        Source { is_read_high, ..Source::new(image.texture(), false) }
    }
}
