//! Copies between attachments, each by the cheapest way that there is. The public ones are queued.

use wgpu::ColorWrites;

use super::attachment::{Helper, extent};
use super::pass::Pass;
use super::queue::Encoder;
use super::transfer::{Operation, Source};
use super::{Attachment, AttachmentKind, Gpu, Mapping, Target};
use crate::gl::fault::Outcome;
use crate::gl::rect::Rect;
use crate::texel::Channels;

fn in_place(rect: Rect) -> Mapping {
    Mapping::shifted(rect, [rect.left, rect.bottom])
}

impl Attachment {
    /// Whether a copy would take all of this image to all of one like it.
    fn is_copied_whole(&self, target: &Self, mapping: Mapping) -> bool {
        let is_whole = mapping.is_shift() && [mapping.rect, mapping.source_rect(), target.whole()] == [self.whole(); 3];
        is_whole && self.format() == target.format() && self != target
    }

    /// Copies the whole image to another of the same kind, size and sample count.
    pub fn copy_to(&self, gpu: &Gpu, other: &Self) {
        let mut encoder = gpu.encoder();
        self.encode_copy(&mut encoder, other);
        gpu.enqueue(encoder);
    }

    pub(super) fn encode_copy(&self, encoder: &mut Encoder, other: &Self) {
        other.view_for_writing();
        other.uses_stencil(self.uses_stencil(false));
        encoder.copy_texture_to_texture(self.at(self.whole()), other.at(self.whole()), extent(self.whole()));
    }

    /// Averages the samples of `rect` into an image of the same format and size.
    fn resolve(&self, gpu: &Gpu, encoder: &mut Encoder, target: &Self, rect: Rect) -> Outcome {
        if rect == self.whole() && gpu.can(self.format(), wgpu::TextureFormatFeatureFlags::MULTISAMPLE_RESOLVE) {
            Pass { resolve_target: Some(target.view_for_writing()), ..Pass::onto(self.view()) }.begin(encoder);
            return Ok(());
        }
        let average = Operation::Color { channels: Channels::RGBA, write_mask: ColorWrites::ALL, averages: true };
        gpu.transfer(encoder, &Source::new(self.texture(), false), target.view_for_writing(), in_place(rect), [average])
    }

    /// An image of plain texels with one sample, whose `rect` will hold this one's once `encoder` has run. Nothing is
    /// done again for a part that has not changed.
    pub(super) fn flatten(&self, gpu: &Gpu, encoder: &mut Encoder, rect: Rect, with_stencil: bool) -> Outcome<Self> {
        let format = self.read_format(with_stencil);
        if self.kind() == AttachmentKind::Texels(format) && self.samples() == 1 {
            return Ok(self.clone());
        }
        let flat = self.helper(gpu, Helper::Flat, AttachmentKind::Texels(format), self.size())?;
        if flat.mirrors(self, rect, false) {
            return Ok(flat);
        }
        if format.base.is_color() {
            self.resolve(gpu, encoder, &flat, rect)?;
        } else {
            for (write_mask, stencil) in
                [(ColorWrites::RED, false), (ColorWrites::GREEN, true)].into_iter().take(format.components())
            {
                let operation = Operation::Color { channels: Channels([0; 4]), write_mask, averages: false };
                let source = if stencil { Source::new(self.texture(), true) } else { gpu.exact_depths(self) };
                gpu.transfer(encoder, &source, flat.view(), in_place(rect), [operation])?;
            }
        }
        flat.set_mirrored(self, rect, false);
        Ok(flat)
    }

    /// The image that [`Self::take_snapshot`] fills.
    pub(super) fn snapshot(&self, gpu: &Gpu) -> Outcome<Self> {
        self.helper(gpu, Helper::Snapshot, self.kind(), self.size())
    }

    /// An image whose `rect` will hold this one's, sample for sample.
    pub(super) fn take_snapshot(&self, gpu: &Gpu, encoder: &mut Encoder, rect: Rect) -> Outcome<Self> {
        let snapshot = self.snapshot(gpu)?;
        match self.kind() {
            AttachmentKind::Texels(_) => {
                gpu.encode_color_copy(encoder, self, &snapshot, in_place(rect), Channels::RGBA)?
            }
            AttachmentKind::Depth { .. } => self.encode_copy(encoder, &snapshot),
        }
        Ok(snapshot)
    }
}

impl Gpu {
    pub fn copy_color(
        &self,
        source: &Attachment,
        target: &Attachment,
        mapping: Mapping,
        channels: Channels,
    ) -> Outcome {
        self.run(|encoder| self.encode_color_copy(encoder, source, target, mapping, channels))
    }

    pub(super) fn encode_color_copy(
        &self,
        encoder: &mut Encoder,
        source: &Attachment,
        target: &Attachment,
        mapping: Mapping,
        channels: Channels,
    ) -> Outcome {
        let read = mapping.source_rect().intersect(source.whole());
        if mapping.rect.is_empty() || read.is_empty() {
            return Ok(());
        }
        let is_plain = channels == Channels::RGBA && source.format() == target.format() && mapping.is_shift();
        if is_plain && source.is_copied_whole(target, mapping) {
            match (source.samples(), target.samples()) {
                (from, to) if from == to => {
                    source.encode_copy(encoder, target);
                    return Ok(());
                }
                (_, 1) => return source.resolve(self, encoder, target, read),
                _ => {}
            }
        }
        let source = match target.samples() > 1 && mapping.is_shift() || source.samples() == 1 {
            true if source == target => source.take_snapshot(self, encoder, read)?,
            true => source.clone(),
            false => source.flatten(self, encoder, read, false)?,
        };
        let view = target.view_for_writing();
        if is_plain && target.samples() == 1 && read == mapping.source_rect() {
            encoder.copy_texture_to_texture(source.at(read), target.at(mapping.rect), extent(read));
            return Ok(());
        }
        self.transfer(encoder, &Source::new(source.texture(), false), view, mapping, [Operation::color(channels)])
    }

    /// Writes depth and the stencil bits of `stencil_mask`, from a depth buffer or from texels that hold them. Of several
    /// samples, a target with one takes the first.
    pub fn copy_depth_stencil(
        &self,
        source: &Attachment,
        target: &Attachment,
        mapping: Mapping,
        depth: bool,
        stencil_mask: u8,
    ) -> Outcome {
        self.run(|encoder| self.encode_depth_stencil_copy(encoder, source, target, mapping, depth, stencil_mask))
    }

    /// The same from an image for depth and one for stencil, to whichever of the two a target has.
    pub fn copy_to_depth_stencil(
        &self,
        sources: [Option<&Attachment>; 2],
        target: &Target,
        mapping: Mapping,
        stencil_mask: u8,
    ) -> Outcome {
        let (depth, stencil) = (sources[0].zip(target.depth.as_ref()), sources[1].zip(target.stencil.as_ref()));
        let copy = |images: Option<(&Attachment, &Attachment)>, depth, mask| {
            images.map_or(Ok(()), |(from, to)| self.copy_depth_stencil(from, to, mapping, depth, mask))
        };
        if depth == stencil {
            return copy(depth, true, stencil_mask);
        }
        copy(depth, true, 0).and_then(|()| copy(stencil, false, stencil_mask))
    }

    pub(super) fn encode_depth_stencil_copy(
        &self,
        encoder: &mut Encoder,
        source: &Attachment,
        target: &Attachment,
        mapping: Mapping,
        depth: bool,
        stencil_mask: u8,
    ) -> Outcome {
        if mapping.rect.is_empty() {
            return Ok(());
        }
        // Stencil that is zero in both needs no copy, and may as well be copied.
        let has_stencil =
            source.uses_stencil(false) || !source.format().is_depth_stencil_format() || target.uses_stencil(false);
        let takes_all = depth && (stencil_mask == u8::MAX || !has_stencil);
        if takes_all && source.samples() == target.samples() && source.is_copied_whole(target, mapping) {
            source.encode_copy(encoder, target);
            return Ok(());
        }
        let source =
            if source == target { source.take_snapshot(self, encoder, source.whole())? } else { source.clone() };
        if depth {
            let depths = self.exact_depths(&source);
            self.transfer(encoder, &depths, target.view_for_writing(), mapping, [Operation::Depth])?;
        }
        if stencil_mask != 0 && has_stencil {
            target.uses_stencil(true);
            let bits = (0..8).filter(|bit| stencil_mask >> bit & 1 == 1).map(Operation::StencilBit);
            let operations = [Operation::ZeroStencil(stencil_mask)].into_iter().chain(bits);
            self.transfer(
                encoder,
                &Source::new(source.texture(), true),
                target.view_for_writing(),
                mapping,
                operations,
            )?;
        }
        Ok(())
    }
}
