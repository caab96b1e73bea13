//! Copies between attachments, each by the cheapest way that there is.

use wgpu::ColorWrites;

use super::attachment::{Attachment, AttachmentKind, Auxiliary, ReadMode, extent};
use super::blit::{BlitRegion, Blitter, Operation, Source};
use super::pass::Pass;
use crate::gl::fault::Outcome;
use crate::gl::rect::Rect;
use crate::gpu::device::{Device, Encoder};
use crate::texel::{BaseFormat, Channels};

/// What a blit writes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Aspects {
    /// Colours, through a swizzle.
    Color(Channels),
    /// Colours that are filtered as linear ones. The source may hold them as sRGB, and so may the target.
    LinearColor { channels: Channels, decodes: bool, encodes: bool },
    /// From a depth buffer, or from texels that hold depth and stencil. Of several samples, a target with one takes the first.
    DepthStencil { depth: bool, stencil_mask: u8 },
}

impl Aspects {
    /// Every aspect of an image of this format. Colours go through the swizzle `channels`.
    pub fn all_of(format: BaseFormat, channels: Channels) -> Self {
        match format.is_color() {
            true => Self::Color(channels),
            false => Self::DepthStencil { depth: true, stencil_mask: if format.has_stencil() { u8::MAX } else { 0 } },
        }
    }
}

fn in_place(rect: Rect) -> BlitRegion {
    BlitRegion::shifted(rect, [rect.left, rect.bottom])
}

impl Attachment {
    /// Whether `region` copies all of this image to all of another with the same format and size.
    fn is_copied_whole(&self, target: &Self, region: BlitRegion) -> bool {
        let is_whole = region.is_shift() && [region.rect, region.source_rect(), target.whole()] == [self.whole(); 3];
        is_whole && self.format() == target.format() && self != target
    }

    /// Copies the whole image to another of the same kind, size and sample count.
    fn encode_copy(&self, encoder: &mut Encoder, other: &Self) {
        other.view_for_writing();
        other.uses_stencil(self.uses_stencil(false));
        encoder.copy_texture_to_texture(self.at(self.whole()), other.at(self.whole()), extent(self.whole()));
    }

    /// Averages the samples of `rect` into an image of the same format and size.
    fn resolve_into(&self, blitter: &Blitter, encoder: &mut Encoder, target: &Self, rect: Rect) -> Outcome {
        if rect == self.whole()
            && blitter.device.can(self.format(), wgpu::TextureFormatFeatureFlags::MULTISAMPLE_RESOLVE)
        {
            Pass { resolve_target: Some(target.view_for_writing()), ..Pass::onto(self.view()) }
                .begin(encoder, "resolve");
            return Ok(());
        }
        let average = Operation::Color { channels: Channels::RGBA, write_mask: ColorWrites::ALL, averages: true };
        blitter.blit(encoder, &Source::new(self.texture(), false), target.view_for_writing(), in_place(rect), [average])
    }

    /// The image that a pass which has just written this one should resolve it to, so that [`Self::resolve`] finds
    /// nothing to do. Absent if no pass can.
    pub(in crate::gpu) fn resolve_target_of_pass(&self, device: &Device) -> Outcome<Option<Self>> {
        if self.samples() == 1 || !device.can(self.format(), wgpu::TextureFormatFeatureFlags::MULTISAMPLE_RESOLVE) {
            return Ok(None);
        }
        let resolved = self.auxiliary(device, Auxiliary::ResolveTarget, self.kind(), self.size())?;
        if resolved.format() != self.format() {
            return Ok(None);
        }
        resolved.mark_copy_of(self, self.whole(), false);
        Ok(Some(resolved))
    }

    /// An image with one sample and no depth format, whose `rect` holds this image's texels once `encoder` has run. A
    /// rectangle that has not changed since the last call is not resolved again.
    pub(in crate::gpu) fn resolve(
        &self,
        blitter: &Blitter,
        encoder: &mut Encoder,
        rect: Rect,
        mode: ReadMode,
    ) -> Outcome<Self> {
        let format = self.read_format(mode);
        if self.kind() == AttachmentKind::Texels(format) && self.samples() == 1 {
            return Ok(self.clone());
        }
        let purpose = if mode == ReadMode::FirstSample { Auxiliary::FirstSample } else { Auxiliary::ResolveTarget };
        let resolved = self.auxiliary(&blitter.device, purpose, AttachmentKind::Texels(format), self.size())?;
        if resolved.is_copy_of(self, rect, false) {
            return Ok(resolved);
        }
        if mode == ReadMode::FirstSample {
            let source = Source::new(self.texture(), false);
            let operation = Operation::color(Channels::RGBA);
            blitter.blit(encoder, &source, resolved.view(), in_place(rect), [operation])?;
        } else if format.base.is_color() {
            self.resolve_into(blitter, encoder, &resolved, rect)?;
        } else {
            for (write_mask, stencil) in
                [(ColorWrites::RED, false), (ColorWrites::GREEN, true)].into_iter().take(format.components())
            {
                let operation = Operation::Color { channels: Channels([0; 4]), write_mask, averages: false };
                let source = if stencil { Source::new(self.texture(), true) } else { blitter.exact_depths(self) };
                blitter.blit(encoder, &source, resolved.view(), in_place(rect), [operation])?;
            }
        }
        resolved.mark_copy_of(self, rect, false);
        Ok(resolved)
    }

    /// The image that [`Self::take_snapshot`] fills.
    pub(in crate::gpu) fn snapshot(&self, blitter: &Blitter) -> Outcome<Self> {
        self.auxiliary(&blitter.device, Auxiliary::Snapshot, self.kind(), self.size())
    }

    /// Copies `rect` to the snapshot image, sample for sample, and returns that image.
    pub(in crate::gpu) fn take_snapshot(&self, blitter: &Blitter, encoder: &mut Encoder, rect: Rect) -> Outcome<Self> {
        let snapshot = self.snapshot(blitter)?;
        match self.kind() {
            AttachmentKind::Texels(_) => {
                blitter.encode_color_copy(encoder, self, &snapshot, in_place(rect), Channels::RGBA)?
            }
            AttachmentKind::Depth { .. } => self.encode_copy(encoder, &snapshot),
        }
        Ok(snapshot)
    }
}

impl Blitter {
    pub(in crate::gpu) fn copy(
        &self,
        encoder: &mut Encoder,
        source: &Attachment,
        target: &Attachment,
        region: BlitRegion,
        aspects: Aspects,
    ) -> Outcome {
        match aspects {
            Aspects::Color(channels) => self.encode_color_copy(encoder, source, target, region, channels),
            Aspects::LinearColor { .. } if region.rect.is_empty() => Ok(()),
            Aspects::LinearColor { channels, decodes, encodes } => {
                let source = if source == target {
                    source.take_snapshot(self, encoder, source.whole())?
                } else {
                    source.clone()
                };
                let operation = Operation::LinearColor { channels, decodes, encodes };
                self.blit(
                    encoder,
                    &Source::new(source.texture(), false),
                    target.view_for_writing(),
                    region,
                    [operation],
                )
            }
            Aspects::DepthStencil { depth, stencil_mask } => {
                self.encode_depth_stencil_copy(encoder, source, target, region, depth, stencil_mask)
            }
        }
    }

    pub(super) fn encode_color_copy(
        &self,
        encoder: &mut Encoder,
        source: &Attachment,
        target: &Attachment,
        region: BlitRegion,
        channels: Channels,
    ) -> Outcome {
        let read = region.source_rect().intersect(source.whole());
        if region.rect.is_empty() || read.is_empty() {
            return Ok(());
        }
        let is_plain = channels == Channels::RGBA && source.format() == target.format() && region.is_shift();
        if is_plain && source.is_copied_whole(target, region) {
            match (source.samples(), target.samples()) {
                (from, to) if from == to => {
                    source.encode_copy(encoder, target);
                    return Ok(());
                }
                (_, 1) => return source.resolve_into(self, encoder, target, read),
                _ => {}
            }
        }
        let source = match target.samples() > 1 && region.is_shift() || source.samples() == 1 {
            true if source == target => source.take_snapshot(self, encoder, read)?,
            true => source.clone(),
            false => source.resolve(self, encoder, read, ReadMode::Resolved)?,
        };
        let view = target.view_for_writing();
        if is_plain && target.samples() == 1 && read == region.source_rect() {
            encoder.copy_texture_to_texture(source.at(read), target.at(region.rect), extent(read));
            return Ok(());
        }
        self.blit(encoder, &Source::new(source.texture(), false), view, region, [Operation::color(channels)])
    }

    fn encode_depth_stencil_copy(
        &self,
        encoder: &mut Encoder,
        source: &Attachment,
        target: &Attachment,
        region: BlitRegion,
        depth: bool,
        stencil_mask: u8,
    ) -> Outcome {
        if region.rect.is_empty() {
            return Ok(());
        }
        // If the stencil is zero in both images, it may be copied or not, whichever is cheaper.
        let has_stencil =
            source.uses_stencil(false) || !source.format().is_depth_stencil_format() || target.uses_stencil(false);
        let takes_all = depth && (stencil_mask == u8::MAX || !has_stencil);
        if takes_all && source.samples() == target.samples() && source.is_copied_whole(target, region) {
            source.encode_copy(encoder, target);
            return Ok(());
        }
        let source =
            if source == target { source.take_snapshot(self, encoder, source.whole())? } else { source.clone() };
        if depth {
            let depths = self.exact_depths(&source);
            self.blit(encoder, &depths, target.view_for_writing(), region, [Operation::Depth])?;
        }
        if stencil_mask != 0 && has_stencil {
            target.uses_stencil(true);
            let bits = (0..8).filter(|bit| stencil_mask >> bit & 1 == 1).map(Operation::StencilBit);
            let operations = [Operation::ZeroStencil(stencil_mask)].into_iter().chain(bits);
            self.blit(encoder, &Source::new(source.texture(), true), target.view_for_writing(), region, operations)?;
        }
        Ok(())
    }
}
