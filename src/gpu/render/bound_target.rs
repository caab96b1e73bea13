//! Fits a target to a render pass. wgpu wants all attachments of one size, with depth and stencil in one image. An
//! image that does not fit is replaced by a shadow attachment, which is copied back after the pass.
//!
//! wgpu cannot turn multisampling off either. While all of each pixel's samples are known to be equal, a batch that has it off
//! draws to shadow attachments with one sample.

use smallvec::SmallVec;
use wgpu::TextureFormatFeatureFlags as Ability;

use crate::gl::fault::Outcome;
use crate::gl::rect::Rect;
use crate::gpu::batch::{Batch, Draw};
use crate::gpu::device::Encoder;
use crate::gpu::image::{Aspects, Attachment, AttachmentKind, Auxiliary, BlitRegion};
use crate::gpu::pipeline::key::{Features, RenderState};
use crate::gpu::shared::Gpu;
use crate::gpu::target::{ColorTarget, Target};
use crate::texel::{Channels, Precision, TexelFormat};

#[derive(Clone, Copy, PartialEq)]
enum Aspect {
    Color,
    Depth,
    Stencil,
}

impl Aspect {
    fn copy(self, gpu: &Gpu, encoder: &mut Encoder, from: &Attachment, to: &Attachment, rect: Rect) -> Outcome {
        let aspects = match self {
            Self::Color => Aspects::Color(Channels::RGBA),
            Self::Depth => Aspects::DepthStencil { depth: true, stencil_mask: 0 },
            Self::Stencil => Aspects::DepthStencil { depth: false, stencil_mask: u8::MAX },
        };
        gpu.blitter.copy(encoder, from, to, BlitRegion::shifted(rect, [0, 0]), aspects)
    }
}

/// One aspect of an attachment, and the image that the batch draws to in its place.
struct ShadowAttachment {
    aspect: Aspect,
    original: Attachment,
    shadow: Attachment,
    is_written: bool,
}

/// Whether the batch has draws with multisampling off, and treats all of a pixel's samples alike throughout.
fn ignores_samples(batch: &Batch) -> bool {
    let has = |draw: &Draw, features| draw.state.key.shader.features.intersects(features);
    let is_alike = |draw: &Draw| {
        let RenderState { stencil, alpha_to_coverage, .. } = draw.state.key.render_state;
        has(draw, Features::AT_CENTERS | Features::IN_WINDOW)
            && !has(draw, Features::SAMPLE_COVERAGE | Features::ALPHA_TO_COVERAGE)
            && !alpha_to_coverage
            && stencil.is_none()
            && draw.state.query.is_none()
    };
    !batch.target.colors.is_empty()
        && batch.draws.iter().any(|draw| has(draw, Features::AT_CENTERS))
        && batch.draws.iter().all(is_alike)
}

/// A target as wgpu takes it.
pub struct BoundTarget {
    pub colors: SmallVec<[ColorTarget; 2]>,
    pub depth_stencil: Option<Attachment>,
    pub samples: u32,
    shadows: Vec<ShadowAttachment>,
}

impl BoundTarget {
    /// Chooses the attachments, and records the copies to any shadow attachments.
    pub fn new(gpu: &Gpu, encoder: &mut Encoder, batch: &Batch) -> Outcome<Self> {
        let (colors, samples) = (batch.target.colors.clone(), batch.target.samples());
        let mut bound = Self { colors, depth_stencil: None, samples, shadows: Vec::new() };
        bound.choose_colors(gpu, batch)?;
        bound.choose_depth_stencil(gpu, batch)?;
        if bound.shadows.is_empty() && ignores_samples(batch) {
            bound.try_one_sample(gpu, batch)?;
            return Ok(bound);
        }
        for ShadowAttachment { aspect, original, shadow, .. } in &bound.shadows {
            if !shadow.is_copy_of(original, shadow.whole(), *aspect == Aspect::Stencil) {
                aspect.copy(gpu, encoder, original, shadow, shadow.whole())?;
            }
        }
        Ok(bound)
    }

    /// Replaces each attachment by one with a single sample, if all of them are cleared or were last drawn in that way.
    fn try_one_sample(&mut self, gpu: &Gpu, batch: &Batch) -> Outcome {
        let (clear, mut shadows) = (batch.clear, Vec::new());
        // Copying stencil back would take a draw for each bit.
        let keeps_stencil =
            |image: &Attachment| clear.stencil.is_none_or(|value| value == 0 && !image.uses_stencil(false));
        if !self.depth_stencil.iter().all(keeps_stencil) {
            return Ok(());
        }
        let any = |test: fn(&RenderState) -> bool| batch.draws.iter().any(|draw| test(&draw.state.key.render_state));
        let writes_depth = clear.depth.is_some() || any(|render_state| render_state.depth_write);
        let depth =
            self.depth_stencil.iter().filter(|_| writes_depth || any(|render_state| render_state.depth_test.is_some()));
        let colors = self.colors.iter().map(|color| (Aspect::Color, &color.image, clear.color.is_some(), true));
        for (aspect, original, is_cleared, is_written) in
            colors.chain(depth.map(|image| (Aspect::Depth, image, clear.depth.is_some(), writes_depth)))
        {
            let shadow = match original.existing_auxiliary(Auxiliary::OneSample) {
                _ if is_cleared => original.auxiliary(gpu, Auxiliary::OneSample, original.kind(), original.size())?,
                Some(shadow) if shadow.is_copy_of(original, shadow.whole(), false) => shadow,
                _ => return Ok(()),
            };
            shadows.push(ShadowAttachment { aspect, original: original.clone(), shadow, is_written });
        }
        self.colors.iter_mut().zip(&shadows).for_each(|(color, each)| color.image = each.shadow.clone());
        self.depth_stencil = shadows.get(self.colors.len()).map(|each| each.shadow.clone());
        (self.samples, self.shadows) = (1, shadows);
        Ok(())
    }

    fn choose_colors(&mut self, gpu: &Gpu, batch: &Batch) -> Outcome {
        let blends = || batch.draws.iter().any(|draw| draw.state.key.render_state.blend.is_some());
        for ColorTarget { image, .. } in &mut self.colors {
            let is_able = gpu.can(image.format(), Ability::BLENDABLE) || !blends();
            if !is_able || image.size() != batch.target.size {
                let kind =
                    if is_able { image.kind() } else { AttachmentKind::Texels(TexelFormat::rgba(Precision::Half)) };
                let shadow = image.auxiliary(gpu, Auxiliary::Shadow, kind, batch.target.size)?;
                let original = std::mem::replace(image, shadow.clone());
                self.shadows.push(ShadowAttachment { aspect: Aspect::Color, original, shadow, is_written: true });
            }
        }
        Ok(())
    }

    fn choose_depth_stencil(&mut self, gpu: &Gpu, batch: &Batch) -> Outcome {
        let (Target { size, depth, stencil, .. }, clear) = (&batch.target, batch.clear);
        let any = |test: fn(&RenderState) -> bool| batch.draws.iter().any(|draw| test(&draw.state.key.render_state));
        let writes_depth = clear.depth.is_some() || any(|render_state| render_state.depth_write);
        let uses_depth = writes_depth || any(|render_state| render_state.depth_test.is_some());
        let uses_stencil = clear.stencil.is_some() || any(|render_state| render_state.stencil.is_some());
        let depth = depth.as_ref().filter(|_| uses_depth);
        let stencil = stencil.as_ref().filter(|_| uses_stencil);
        // An unused depth buffer is bound anyway if it fits, so that the same pipelines serve with and without it.
        let idle = batch.target.depth.as_ref().filter(|image| image.size() == *size);
        let Some(main) = depth.or(stencil).or(idle).or(batch.target.images().next().filter(|_| self.colors.is_empty()))
        else {
            return Ok(());
        };
        if main.size() == *size && stencil.is_none_or(|stencil| stencil == main) {
            self.depth_stencil = Some(main.clone());
            return Ok(());
        }
        let is_float = matches!(main.kind(), AttachmentKind::Depth { is_float: true, .. });
        let kind = AttachmentKind::Depth { is_float, has_stencil: batch.target.stencil.is_some() };
        let shadow = self.depth_stencil.insert(main.auxiliary(gpu, Auxiliary::Shadow, kind, *size)?);
        for (aspect, original, is_written) in [(Aspect::Depth, depth, writes_depth), (Aspect::Stencil, stencil, true)] {
            let to_shadow = |original| ShadowAttachment { aspect, original, shadow: shadow.clone(), is_written };
            self.shadows.extend(original.cloned().map(to_shadow));
        }
        Ok(())
    }

    /// Records the copies back from the shadow attachments.
    pub fn finish(&self, gpu: &Gpu, encoder: &mut Encoder) -> Outcome {
        for ShadowAttachment { aspect, original, shadow, .. } in
            self.shadows.iter().filter(|to_shadow| to_shadow.is_written)
        {
            aspect.copy(gpu, encoder, shadow, original, shadow.whole())?;
        }
        for ShadowAttachment { aspect, original, shadow, .. } in &self.shadows {
            shadow.mark_copy_of(original, shadow.whole(), *aspect == Aspect::Stencil);
        }
        Ok(())
    }

    /// The colour buffers in groups that each fit one pass, beside any count target. There is at least one group.
    pub fn groups(
        &self,
        gpu: &Gpu,
        count_target: Option<&Attachment>,
    ) -> impl DoubleEndedIterator<Item = &[ColorTarget]> + use<'_> {
        let cost = |image: &Attachment| image.format().target_pixel_byte_cost().unwrap_or(1);
        let widest = self.colors.iter().map(|color| cost(&color.image)).max().unwrap_or(1);
        let by_bytes = (gpu.limits.bytes_per_sample - count_target.map_or(0, cost)) / widest;
        let most = by_bytes.min(gpu.limits.color_buffers - u32::from(count_target.is_some()));
        self.colors.chunks(most as usize).chain(self.colors.is_empty().then_some(&[][..]))
    }
}
