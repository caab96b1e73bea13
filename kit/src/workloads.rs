//! The benchmark's workloads, which `xtask/bench` draws.

/// A kind of frame, with the multiples of Zink's speed that it aims for.
#[derive(Clone, Copy)]
pub struct Workload {
    /// The argument that chooses it.
    pub name: &'static str,
    /// The target on lavapipe.
    pub lavapipe_target: f64,
    /// The target on AMD's driver with no card, where only the CPU's work takes time.
    pub radeon_target: f64,
}

const fn workload(name: &'static str, lavapipe_target: f64, radeon_target: f64) -> Workload {
    Workload { name, lavapipe_target, radeon_target }
}

/// Every workload, in the order of the reports.
pub const WORKLOADS: [Workload; 35] = [
    workload("sprites", 8.0, 1.0),
    workload("cubes", 4.0, 1.0),
    workload("listed-cubes", 6.0, 1.0),
    workload("texture-binds", 8.0, 1.0),
    workload("text", 3.0, 1.0),
    workload("widgets", 1.5, 1.0),
    workload("strips", 1.0, 1.0),
    workload("tiny-quads", 0.9, 1.0),
    workload("full-screen", 0.9, 1.0),
    workload("arrays", 0.9, 1.0),
    workload("buffers", 0.9, 1.0),
    workload("materials", 0.9, 1.0),
    workload("texture-updates", 0.9, 1.0),
    workload("shaded-cubes", 4.0, 1.0),
    workload("uniforms", 0.9, 1.0),
    workload("wireframe", 0.5, 1.0),
    workload("points", 0.5, 1.0),
    workload("outlined", 0.8, 1.0),
    workload("molecule", 1.3, 1.0),
    workload("graph", 1.3, 1.0),
    workload("selection", 5.0, 5.0),
    workload("map", 2.5, 1.0),
    workload("patches", 1.5, 1.3),
    workload("panel", 3.0, 1.0),
    workload("chart", 1.3, 1.0),
    workload("video", 0.9, 1.0),
    workload("toolbars", 2.0, 2.0),
    workload("props", 0.9, 1.5),
    workload("figures", 0.9, 1.0),
    workload("level", 0.9, 1.0),
    workload("crater", 0.9, 0.7),
    workload("chunks", 0.9, 1.5),
    workload("particles", 0.9, 0.8),
    workload("shadows", 0.9, 1.2),
    workload("glow", 0.9, 0.7),
];

impl Workload {
    /// By how much of 255 a channel may differ between two implementations. Only the chart has smooth lines, whose
    /// coverage each implementation approximates in its own way.
    pub fn tolerance(&self) -> u8 {
        if self.name == "chart" { 24 } else { 12 }
    }
}
