//! Keeps the pipeline and the sampler of each key.

use std::sync::{Arc, OnceLock};

use parking_lot::Mutex;

use super::compiler::Compiler;
use super::key::{FullKey, PipelineKey};
use super::program::ProgramCode;
use super::render_state::compare;
use super::sampling::SamplerKey;
use super::warmer::Warmer;
use crate::cache::Cache;
use crate::gl::enums::Wrap;
use crate::gpu::device::{Device, workers};

/// The most pipelines that are made at once. The cache holds far more, so none is dropped before its draw.
const MOST_AT_ONCE: usize = 64;

/// The most pipelines that are kept for deleted programs, in case they are linked again with the same source.
const MOST_RETIRED: usize = 16;

fn has_retired_program((key, _): &FullKey) -> bool {
    key.shader.vertex_program.iter().chain(&key.shader.fragment_program).any(ProgramCode::is_retired)
}

pub struct Pipelines {
    compiler: Arc<Compiler>,
    /// Absent if pipelines are not remembered from run to run.
    warmer: Option<Warmer>,
    /// A key that the device has refused has no pipeline.
    pipelines: Mutex<Cache<FullKey, Option<wgpu::RenderPipeline>>>,
    samplers: Mutex<Cache<SamplerKey, wgpu::Sampler>>,
}

impl Pipelines {
    pub fn new(device: Arc<Device>) -> Self {
        let compiler = Arc::new(Compiler::new(device));
        Self {
            warmer: Warmer::start(&compiler),
            compiler,
            pipelines: Mutex::new(Cache::new(2048)),
            samplers: Mutex::new(Cache::new(256)),
        }
    }

    pub fn shared_layout(&self) -> &wgpu::BindGroupLayout {
        &self.compiler.shared_layout
    }

    /// The pipeline for `key`, unless the device refuses it. If it has to be made, any new pipelines for the `next` draws
    /// are made in parallel. Adds the number of new keys to `created`.
    pub fn get(
        &self,
        key: &FullKey,
        next: impl Iterator<Item = PipelineKey>,
        created: &mut u64,
    ) -> Option<wgpu::RenderPipeline> {
        let mut cache = self.pipelines.lock();
        if let Some(pipeline) = cache.get(key) {
            return pipeline;
        }
        if cache.keys().filter(|key| has_retired_program(key)).count() > MOST_RETIRED {
            cache.retain(|key, _| !has_retired_program(key));
        }
        let mut jobs = vec![(key.clone(), OnceLock::new())];
        for other in next.map(|other| (other, key.1.clone())) {
            if cache.get(&other).is_none() && jobs.iter().all(|job| job.0 != other) {
                jobs.push((other, OnceLock::new()));
            }
            if jobs.len() == MOST_AT_ONCE {
                break;
            }
        }
        drop(cache);
        *created += jobs.len() as u64;
        workers::for_each(&jobs, |(key, made)| {
            let pipeline = made.get_or_init(|| self.create(key));
            self.pipelines.lock().insert(key.clone(), pipeline.clone());
        });
        jobs.swap_remove(0).1.into_inner().expect("every job is done")
    }

    fn create(&self, key: &FullKey) -> Option<wgpu::RenderPipeline> {
        let made = self.warmer.as_ref().map_or_else(|| self.compiler.compile(key, None), |warmer| warmer.pipeline(key));
        if let (Err(error), false) = (&made, self.compiler.device.is_lost()) {
            log::error!("the device refused a pipeline, and the draws that need it are left out: {error}");
        }
        made.ok()
    }

    /// Binds the tables of a shader that fetches its own vertices: the vectors, the quads and the rows.
    pub fn geometry_group(&self, device: &Device, tables: [wgpu::BindingResource; 3]) -> wgpu::BindGroup {
        device.bind_group("geometry", &self.compiler.geometry_layout, (0..).zip(tables))
    }

    pub fn sampler(&self, device: &wgpu::Device, key: SamplerKey) -> wgpu::Sampler {
        let [address_mode_u, address_mode_v, address_mode_w] = key.wrap.map(|wrap| match wrap {
            Wrap::Repeat => wgpu::AddressMode::Repeat,
            Wrap::MirroredRepeat => wgpu::AddressMode::MirrorRepeat,
            Wrap::ClampToEdge | Wrap::Clamp | Wrap::ClampToBorder => wgpu::AddressMode::ClampToEdge,
        });
        let filter = |linear| if linear { wgpu::FilterMode::Linear } else { wgpu::FilterMode::Nearest };
        self.samplers.lock().get_or_insert_with(&key, || {
            device.create_sampler(&wgpu::SamplerDescriptor {
                label: Some("sampler"),
                address_mode_u,
                address_mode_v,
                address_mode_w,
                mag_filter: filter(key.mag_filter.is_linear()),
                min_filter: filter(key.min_filter.is_linear()),
                mipmap_filter: match key.min_filter.mixes_levels() {
                    true => wgpu::MipmapFilterMode::Linear,
                    false => wgpu::MipmapFilterMode::Nearest,
                },
                lod_min_clamp: f32::from_bits(key.lod_range[0]),
                lod_max_clamp: f32::from_bits(key.lod_range[1]),
                anisotropy_clamp: key.anisotropy,
                compare: key.compare.map(compare),
                ..Default::default()
            })
        })
    }
}
