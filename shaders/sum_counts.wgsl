// Sums rectangles of a count target: an image whose channels count how often each sample was drawn. Each occlusion query
// has one rectangle of one channel.

struct Sum {
    // The low and the high word.
    words: array<atomic<u32>, 2>,
    corner: vec2i,
    end: vec2i,
    channel: u32,
    padding: u32,
}

@group(0) @binding(0) var<storage, read_write> sums: array<Sum>;
@group(0) @binding(1) var count_target: $<f32>; // for each count target
const SAMPLES = #; // for each count target

// Each invocation takes 8 by 8 pixels, as src/gpu/query/emulated.rs expects.
@compute @workgroup_size(8, 8)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_id) local: vec3u) {
    let sum = &sums[group.z];
    let first = sum.corner + vec2i(group.xy * 64 + local.xy);
    let end = min(sum.end, first + 64);
    var counts = vec4u();
    for (var y = first.y; y < end.y; y += 8) {
        for (var x = first.x; x < end.x; x += 8) {
            for (var sample = 0; sample < SAMPLES; sample++) { counts += vec4u(textureLoad(count_target, vec2i(x, y), sample)); }
        }
    }
    let count = counts[sum.channel];
    if count != 0 && atomicAdd(&sum.words[0], count) > ~count { atomicAdd(&sum.words[1], 1); }
}
