//! Remembers the pipelines that a program uses, and makes them in the background when it next runs. On DX12 each takes up
//! to a fifth of a second, which would otherwise stall the frame that first needs it.

use std::path::Path;
use std::sync::{Arc, OnceLock, Weak};

use foldhash::{HashMap, HashSet};
use parking_lot::Mutex;

use super::compiler::Compiler;
use super::disk::{self, Record, RecordFile};
use super::key::FullKey;
use crate::gpu::device::{background, vulkan};

/// A key is forgotten once this many later runs have gone without it, or there are this many more recent keys.
const MOST_RUNS: usize = 16;
const MOST_KEYS: usize = 1024;
/// Leaves room in the file for the keys of a new run.
const MOST_KEPT_BYTES: usize = 16 << 20;

pub struct Warmer(Arc<Shared>);

struct Shared {
    compiler: Arc<Compiler>,
    keys: RecordFile,
    driver_file: RecordFile,
    /// Set once the files have been read.
    driver_cache: OnceLock<Option<wgpu::PipelineCache>>,
    /// Whether this run has put its first record in the file.
    has_begun_run: Mutex<bool>,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    /// The keys that are yet to be made, with the first at the end.
    pending: Vec<(FullKey, Record)>,
    /// What has been made, and that no draw has needed yet.
    ready: HashMap<FullKey, (wgpu::RenderPipeline, Record)>,
    /// How many pipelines are being made.
    busy: usize,
}

/// An empty record, with which each run starts in the file of keys.
fn start_of_run() -> Record {
    Record::new(&[])
}

/// The keys of the recent runs, from the latest run back. Each run has them in the order in which it came to them, and lacks
/// those of later runs.
fn recent_runs(records: Vec<Record>) -> Vec<Vec<(FullKey, Record)>> {
    let mut runs = Vec::new();
    let mut run = Vec::new();
    #[expect(clippy::mutable_key_type, reason = "whether a program is retired is no part of its hash")]
    let mut seen = HashSet::default();
    let mut bytes = 0;
    for (contents, record) in records.into_iter().rev().filter_map(|record| Some((record.contents()?, record))) {
        if runs.len() == MOST_RUNS || seen.len() == MOST_KEYS || bytes > MOST_KEPT_BYTES {
            break;
        }
        if contents.is_empty() {
            // A run that was just like a later one does not count.
            runs.extend(Some(std::mem::take(&mut run)).filter(|run| !run.is_empty()));
        } else if let Ok(key) = postcard::from_bytes::<FullKey>(&contents)
            && seen.insert(key.clone())
        {
            bytes += record.size();
            run.insert(0, (key, record));
        }
    }
    runs.extend((!run.is_empty()).then_some(run));
    runs
}

impl Warmer {
    /// Returns `None` if the device has no use for one, or there is nowhere to keep the keys.
    pub fn start(compiler: &Arc<Compiler>) -> Option<Self> {
        // The caller's own device may be meant to do nothing behind its back.
        let device =
            Some(&compiler.device).filter(|device| device.tuning.warms_pipelines && device.origin.is_some())?;
        let (folder, info) = (disk::folder()?, device.raw.adapter_info());
        let identity = format!("{info:?} {:?} {:?}", device.raw.features(), device.tuning);
        let [keys, driver_file] = RecordFile::of_program(&folder, identity)?;
        let shared = Arc::new(Shared {
            compiler: compiler.clone(),
            keys,
            driver_file,
            driver_cache: OnceLock::new(),
            has_begun_run: Mutex::new(false),
            state: Mutex::default(),
        });
        let weak = Arc::downgrade(&shared);
        background::spawn(move || Weak::upgrade(&weak).is_some_and(|shared| shared.step(&folder)));
        Some(Self(shared))
    }

    /// The pipeline that was made ahead, or else a new one. Either way the key is remembered.
    pub fn pipeline(&self, key: &FullKey) -> Result<wgpu::RenderPipeline, wgpu::Error> {
        let Self(shared) = self;
        let mut state = shared.state.lock();
        state.pending.retain(|(pending, _)| pending != key);
        let ready = state.ready.remove(key);
        drop(state);
        let encode = || Record::new(&postcard::to_stdvec(key).expect("a key is plain data"));
        let (pipeline, record) = ready.map_or_else(|| shared.compile(key).map(|made| (made, encode())), Ok)?;
        let mut has_begun_run = shared.has_begun_run.lock();
        if !std::mem::replace(&mut has_begun_run, true) {
            shared.keys.append(&start_of_run());
        }
        shared.keys.append(&record);
        Ok(pipeline)
    }
}

impl Shared {
    fn compile(&self, key: &FullKey) -> Result<wgpu::RenderPipeline, wgpu::Error> {
        self.compiler.compile(key, self.driver_cache.get().and_then(Option::as_ref))
    }

    /// Reads both files, and rewrites that of keys without what is repeated, old or damaged.
    fn load(&self, folder: &Path) -> Option<wgpu::PipelineCache> {
        // No key of this run may be appended between reading the file and replacing it.
        let appending = self.has_begun_run.lock();
        let (runs, start) = (recent_runs(self.keys.read()), start_of_run());
        self.keys.replace(runs.iter().rev().flat_map(|run| [&start].into_iter().chain(run.iter().map(|(_, it)| it))));
        drop(appending);
        self.state.lock().pending = runs.into_iter().flatten().rev().collect();
        disk::trim(folder);
        let stored = self.driver_file.read().first().and_then(Record::contents);
        vulkan::pipeline_cache(&self.compiler.device, stored.as_deref())
    }

    /// Makes one pipeline. Returns whether there was one to make.
    fn step(&self, folder: &Path) -> bool {
        let driver_cache = self.driver_cache.get_or_init(|| self.load(folder));
        let mut state = self.state.lock();
        let Some((key, record)) = state.pending.pop() else { return false };
        state.busy += 1;
        let made = parking_lot::MutexGuard::unlocked(&mut state, || self.compile(&key));
        state.ready.extend(made.ok().map(|pipeline| (key, (pipeline, record))));
        state.busy -= 1;
        let is_last = state.busy == 0 && state.pending.is_empty();
        drop(state);
        if let Some(data) = driver_cache.as_ref().filter(|_| is_last).and_then(wgpu::PipelineCache::get_data) {
            self.driver_file.replace([&Record::new(&data)]);
        }
        !self.compiler.device.is_lost()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_latest_run_comes_first_and_old_runs_are_forgotten() {
        let record = |number: u32| {
            let mut key = FullKey::default();
            key.0.shader.light_kinds = number;
            if number == 0 { start_of_run() } else { Record::new(&postcard::to_stdvec(&key).unwrap()) }
        };
        let order = |numbers: Vec<u32>| {
            let runs = recent_runs(numbers.into_iter().map(record).collect());
            Vec::from_iter(runs.iter().flatten().map(|(key, _)| key.0.shader.light_kinds))
        };
        assert_eq!(order(vec![0, 1, 2, 3, 0, 4, 2, 0, 4, 2]), [4, 2, 1, 3]);
        assert_eq!(order((1..=20).flat_map(|run| [0, run]).collect()), Vec::from_iter((5..=20).rev()));
    }
}
