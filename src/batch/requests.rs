//! Shorthands that record a command or two, and return any result.

use super::Batcher;
use crate::error::Error;
use crate::gl::fault::Outcome;
use crate::gl::rect::Rect;
use crate::gpu::{
    Aspects, Attachment, AttachmentKind, BlitRegion, Fence, GpuCommand, OcclusionQuery, PresentRequest, PresentStatus,
    ReadMode, Surface, Target, Vsync,
};
use crate::texel::{Channels, Texels};

impl Batcher {
    /// A new image that holds `texels`.
    pub fn upload_attachment(&mut self, size: [u32; 2], texels: Texels) -> Outcome<Attachment> {
        let format = self.gpu.held_as(texels.format());
        let target = Attachment::new(&self.gpu, AttachmentKind::Texels(format), size, 1)?;
        self.record(GpuCommand::UploadAttachment {
            target: &target,
            texels: &texels.converted(Channels::RGBA, format)?,
        })?;
        Ok(target)
    }

    pub fn blit(&mut self, source: &Attachment, target: &Attachment, region: BlitRegion, aspects: Aspects) -> Outcome {
        self.record(GpuCommand::Blit { source, target, region, aspects })
    }

    /// Blits from an image for depth and one for stencil, to whichever of the two `target` has.
    pub fn blit_depth_stencil(
        &mut self,
        sources: [Option<&Attachment>; 2],
        target: &Target,
        region: BlitRegion,
        stencil_mask: u8,
    ) -> Outcome {
        let depth = sources[0].zip(target.depth.as_ref());
        let stencil = sources[1].zip(target.stencil.as_ref());
        let mut blit = |images: Option<(&Attachment, &Attachment)>, depth, stencil_mask| {
            images
                .map_or(Ok(()), |(from, to)| self.blit(from, to, region, Aspects::DepthStencil { depth, stencil_mask }))
        };
        if depth == stencil {
            return blit(depth, true, stencil_mask);
        }
        blit(depth, true, 0).and_then(|()| blit(stencil, false, stencil_mask))
    }

    /// The texels of `rect`, which lies inside the image, from the bottom row up.
    pub fn read(&mut self, source: &Attachment, rect: Rect, mode: ReadMode) -> Outcome<Texels> {
        let mut texels = Texels::from(Vec::new());
        self.record(GpuCommand::Readback { source, rect, mode, texels: &mut texels })?;
        Ok(texels)
    }

    /// The query's count; or without `waits`, none if that is not ready.
    pub fn query_result(&mut self, query: &OcclusionQuery, waits: bool) -> Outcome<Option<u64>> {
        let mut samples = None;
        self.record(GpuCommand::QueryResult { query, waits, samples: &mut samples })?;
        Ok(samples)
    }

    pub fn fence(&mut self) -> Outcome<Fence> {
        let mut fence = Fence::default();
        self.record(GpuCommand::Fence(&mut fence))?;
        Ok(fence)
    }

    /// Ends a frame. With no surface, the status is [`PresentStatus::Copied`].
    pub fn present(
        &mut self,
        image: &Attachment,
        has_alpha: bool,
        vsync: Vsync,
        surface: Option<&mut (dyn Surface + 'static)>,
    ) -> Result<PresentStatus, Error> {
        let frame = PresentRequest { image, damage: self.damage(image), has_alpha, vsync };
        let mut status = Ok(PresentStatus::Copied);
        self.record(GpuCommand::Present { frame, surface, status: &mut status }).map_err(|_| Error::OutOfMemory)?;
        status
    }

    pub fn flush(&mut self) {
        self.record_unreported(GpuCommand::Flush);
    }

    pub fn finish(&mut self) {
        self.record_unreported(GpuCommand::Finish);
    }

    /// Records a command whose caller cannot report an error. Any error is kept for [`Self::take_fault`].
    fn record_unreported(&mut self, command: GpuCommand) {
        let outcome = self.record(command);
        self.fault = self.fault.or(outcome.err());
    }
}
