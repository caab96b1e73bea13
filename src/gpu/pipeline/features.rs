//! The switches of a pipeline key, which the shaders know by name.

bitflags::bitflags! {
    /// Switches of the shaders. All but [`Self::STRUCTURAL`] are `bool` overrides of shaders/state.wgsl, by name.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
    pub struct Features: u64 {
        const USES_EYE = 1;
        const USES_NORMAL = 1 << 1;
        const LIGHTING = 1 << 2;
        const TWO_SIDED = 1 << 3;
        const LOCAL_VIEWER = 1 << 4;
        const SPECULAR = 1 << 5;
        const SEPARATE_SPECULAR = 1 << 6;
        const NORMALIZE = 1 << 7;
        const FLAT = 1 << 8;
        const COLOR_SUM = 1 << 9;
        const FOG_FROM_COORD = 1 << 10;
        const IN_WINDOW = 1 << 11;
        const ALPHA_TO_ONE = 1 << 12;
        const INDEXED = 1 << 13;
        const SNAP_TO_PIXEL = 1 << 14;
        const WEIGH_SOURCE = 1 << 15;
        const LAYER_IN_ROWS = 1 << 16;
        const ONE_TRANSFORM = 1 << 17;
        const ONE_MATERIAL = 1 << 18;
        /// The device's own points have the size of the raster block.
        const SIZED_POINTS = 1 << 19;
        const MULTISAMPLED = 1 << 20;
        const ATTENUATED = 1 << 21;
        const SIZED_BY_PROGRAM = 1 << 22;
        const SIDED = 1 << 23;
        const RADIAL_FOG = 1 << 24;
        const SIGNED_FOG = 1 << 25;
        const DEEP = 1 << 26;
        const UNCLAMPED = 1 << 27;
        /// Multisampling is off in a multisampled buffer, so all of a pixel's samples are covered as its centre is.
        const AT_CENTERS = 1 << 28;
        const SAMPLE_COVERAGE = 1 << 29;
        const ALPHA_TO_COVERAGE = 1 << 30;
        /// A sprite's t coordinate grows upward.
        const UPRIGHT_SPRITES = 1 << 31;
        /// The first vertex of a line or a triangle gives its flat values.
        const FIRST_PROVOKES = 1 << 32;
        const UNCLAMPED_VERTICES = 1 << 33;
    }
}

impl Features {
    /// The features that decide which lines a shader has.
    pub(in crate::gpu) const STRUCTURAL: Self = Self::LIGHTING
        .union(Self::TWO_SIDED)
        .union(Self::ONE_TRANSFORM)
        .union(Self::AT_CENTERS)
        .union(Self::SAMPLE_COVERAGE);
}

bitflags::bitflags! {
    /// What a draw holds, if its shader fetches the vertices itself. Each is an override of shaders/state.wgsl.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
    pub struct PrimitiveKinds: u8 {
        /// The draw also has vertices of filled polygons, between its quads.
        const HAS_VERTICES = 1;
        const HAS_POINTS = 1 << 1;
        const HAS_SEGMENTS = 1 << 2;
        const HAS_OUTLINES = 1 << 3;
    }
}
