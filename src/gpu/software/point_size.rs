//! lavapipe draws points of any size, though wgpu does not ask Vulkan for that and WGSL cannot name the size.

use wgpu::naga;

/// Makes an output that is named `point_size` the built-in, which naga has and WGSL lacks.
pub fn with_point_size(mut module: naga::Module) -> naga::Module {
    let outputs = module.entry_points.iter().filter_map(|entry| Some(entry.function.result.as_ref()?.ty));
    for handle in outputs {
        let mut ty = module.types[handle].clone();
        if let naga::TypeInner::Struct { members, .. } = &mut ty.inner
            && let Some(member) = members.iter_mut().find(|member| member.name.as_deref() == Some("point_size"))
        {
            member.binding = Some(naga::Binding::BuiltIn(naga::BuiltIn::PointSize));
            module.types.replace(handle, ty);
        }
    }
    module
}
