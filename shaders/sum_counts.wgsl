// Sums a rectangle of a count target: an image whose channels count how often each sample was drawn, each for one
// occlusion query.

struct Sums {
    // For each channel, the low and the high word.
    words: array<atomic<u32>, 8>,
    corner: vec2i,
    end: vec2i,
}

@group(0) @binding(0) var<storage, read_write> sums: Sums;
@group(0) @binding(1) var count_target: $<f32>; // for each count target
const SAMPLES = #; // for each count target

// Each invocation takes 8 by 8 pixels, as src/gpu/query/emulated.rs expects.
@compute @workgroup_size(8, 8)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_id) local: vec3u) {
    let first = sums.corner + vec2i(group.xy * 64 + local.xy);
    let end = min(sums.end, first + 64);
    var sum = vec4u();
    for (var y = first.y; y < end.y; y += 8) {
        for (var x = first.x; x < end.x; x += 8) {
            for (var sample = 0; sample < SAMPLES; sample++) { sum += vec4u(textureLoad(count_target, vec2i(x, y), sample)); }
        }
    }
    for (var channel = 0; channel < 4; channel++) {
        if sum[channel] != 0 && atomicAdd(&sums.words[2 * channel], sum[channel]) > ~sum[channel] { atomicAdd(&sums.words[2 * channel + 1], 1); }
    }
}
