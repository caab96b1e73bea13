//! Turns commands into calls of wgpu.

use std::sync::Arc;

use super::batch::Batch;
use super::command::{GpuCommand, LayerUpload};
use super::device::Fence;
use super::present::PresentInfo;
use super::render::Renderer;
use super::shared::Gpu;
use crate::gl::fault::Outcome;

/// Runs one context's commands. Building a stream reads nothing back but the results that its commands store, so a test
/// can put a recorder in the device's place.
pub trait Executor: Send + Sync {
    fn execute(&mut self, command: GpuCommand) -> Outcome;

    /// How many render pipelines this context was the first to need.
    fn pipelines_created(&self) -> u64;
}

/// Encodes commands into the device's queue, where those of all contexts wait in one order to be submitted.
pub struct DeviceExecutor {
    gpu: Arc<Gpu>,
    /// Made for the first batch.
    renderer: Option<Renderer>,
}

impl DeviceExecutor {
    pub fn new(gpu: Arc<Gpu>) -> Self {
        Self { gpu, renderer: None }
    }

    fn draw(&mut self, batch: &Batch, may_submit: bool) -> Outcome {
        let renderer = match &mut self.renderer {
            Some(renderer) => renderer,
            absent => absent.insert(Renderer::new(&self.gpu)?),
        };
        let drawn = renderer.run(&self.gpu, batch);
        if may_submit {
            self.gpu.submit_batch();
        }
        drawn
    }
}

impl Executor for DeviceExecutor {
    fn execute(&mut self, command: GpuCommand) -> Outcome {
        if matches!(command, GpuCommand::Draw { .. } | GpuCommand::Present { .. } | GpuCommand::Flush) {
            self.renderer.iter_mut().for_each(Renderer::release_dead_textures);
        }
        let (gpu, blitter) = (&self.gpu, &self.gpu.blitter);
        match command {
            GpuCommand::Draw { batch, may_submit } => self.draw(batch, may_submit)?,
            GpuCommand::UploadMesh { mesh, vertices, elements } => mesh.write(gpu, vertices, elements)?,
            GpuCommand::UploadBuffer { target, offset, bytes } => {
                gpu.submit_if_due();
                target.write(gpu, offset, bytes)?
            }
            GpuCommand::UploadAttachment { target, texels } => target.write(gpu, texels)?,
            GpuCommand::UploadLayer(LayerUpload { target, size, bytes, stride }) => {
                gpu.write_texture(target.layer.at(target.level, target.origin), size, bytes, stride)?
            }
            GpuCommand::CopyLayer { source, target, size } => gpu.copy_texture(
                source.layer.at(source.level, source.origin),
                target.layer.at(target.level, target.origin),
                size,
            ),
            GpuCommand::ReadLayer { source, columns, bytes } => {
                source.layer.read(blitter, source.level, source.origin, columns, bytes)?
            }
            GpuCommand::CopyToLayer { source, rect, target } => {
                target.layer.copy_from(blitter, target.level, target.origin, source, rect)?
            }
            GpuCommand::Blit { source, target, region, aspects } => {
                gpu.run("blit", |encoder| blitter.copy(encoder, source, target, region, aspects))?
            }
            GpuCommand::Import { source, target } => blitter.import(source, target)?,
            GpuCommand::Export { source, target, channels } => blitter.export(source, target, channels)?,
            GpuCommand::Readback { source, rect, mode, texels } => *texels = source.read_cached(blitter, rect, mode)?,
            GpuCommand::QueryResult { query, waits, samples } => {
                *samples = if waits { Some(query.wait(gpu, &gpu.queries)) } else { query.poll(gpu, &gpu.queries) }
            }
            GpuCommand::Fence(fence) => *fence = Fence::after_queued_work(gpu),
            GpuCommand::Present { frame, surface, status } => {
                if let Some(surface) = surface {
                    *status = surface.present(PresentInfo::new(gpu, frame));
                }
                gpu.end_frame();
            }
            GpuCommand::Flush => drop(gpu.submit()),
            GpuCommand::Finish => gpu.finish(),
        }
        Ok(())
    }

    fn pipelines_created(&self) -> u64 {
        self.renderer.as_ref().map_or(0, Renderer::pipelines_created)
    }
}
