//! Writes one C entry point: its signature, and the call that its family's shape asks for.

use super::family::{Family, Shape, snake_case};
use super::registry::{Parameter, Signature};

pub fn entry_point(name: &str, signature: &Signature, family: &Family, suffix: &str) -> String {
    // The pointer commands of EXT_vertex_array take a count that OpenGL 1.1 dropped.
    let is_unused = |parameter: &Parameter| name.ends_with("PointerEXT") && parameter.name == "count";
    let declared: Vec<String> = (signature.parameters.iter())
        .map(|p| format!("{}{}: {}", if is_unused(p) { "_" } else { "" }, p.name, p.rust_type))
        .collect();
    let used: Vec<&Parameter> = signature.parameters.iter().filter(|p| !is_unused(p)).collect();
    let result = signature.result.as_ref().map(|result| format!(" -> {result}")).unwrap_or_default();
    format!("    {name}({}){result} = {}, |gl| {};\n", declared.join(", "), family.name, call(family, suffix, &used))
}

fn call(family: &Family, suffix: &str, parameters: &[&Parameter]) -> String {
    let names: Vec<&str> = parameters.iter().map(|parameter| parameter.name.as_str()).collect();
    let last = names.last().copied().unwrap_or_default();
    let by_pointer = suffix.ends_with('v');
    let method = format!("{}{}", family.method, if suffix.contains('N') { "_normalized" } else { "" });
    // Calls the method with all but the last `taken` arguments converted one by one, and then `rest`.
    let invoke = |taken: usize, rest: Option<String>| {
        let leading = names[..names.len() - taken].iter().map(|name| format!("arg({name})?"));
        format!("gl.{method}({})", leading.chain(rest).collect::<Vec<_>>().join(", "))
    };
    match family.shape {
        Shape::Direct => format!("answer({})", invoke(0, None)),
        Shape::Uniform if by_pointer => {
            let sizes = Vec::from_iter(suffix.chars().filter(char::is_ascii_digit));
            let (first, second) = (sizes[0], sizes[sizes.len() - 1]);
            let scalar = [('f', "f32"), ('u', "u32")].into_iter().find(|(letter, _)| suffix.contains(*letter));
            let scalar = scalar.map_or("i32", |(_, name)| name);
            match names[2] {
                "transpose" => format!(
                    "answer(gl.{method}(location, arg(transpose)?, slice({last}.cast::<[[f32; {second}]; {first}]>(), count)?))"
                ),
                _ => {
                    format!("answer(gl.{method}_array(location, slice({last}.cast::<[{scalar}; {first}]>(), count)?))")
                }
            }
        }
        Shape::Vector | Shape::Uniform => {
            let (taken, vector) = match (suffix.chars().next().and_then(|c| c.to_digit(10)), by_pointer) {
                (Some(length), true) => (1, format!("read::<_, {length}>({last})?")),
                (Some(length), false) => {
                    (length as usize, format!("[{}]", names[names.len() - length as usize..].join(", ")))
                }
                (None, true) => (1, format!("arg(read::<_, 1>({last})?[0])?")),
                (None, false) => (1, format!("arg({last})?")),
            };
            let is_scaled =
                ["Color", "SecondaryColor", "Normal"].contains(&family.name) && suffix[1..].starts_with('i');
            format!("answer({})", invoke(taken, Some(vector + if is_scaled { ".map(crate::Scaled)" } else { "" })))
        }
        Shape::Matrix => format!("answer({})", invoke(1, Some(format!("&read::<_, 16>({last})?")))),
        Shape::Param => {
            let values = if by_pointer { last.to_owned() } else { format!("Scalar({last})") };
            format!("answer({})", invoke(2, Some(format!("param({}, {values})?", names[names.len() - 2]))))
        }
        Shape::Get => format!("store({}, {last})", invoke(1, None)),
        Shape::Gen => format!("store_names({}, {last})", invoke(1, None)),
        Shape::Delete => format!("answer({})", invoke(2, Some(format!("slice({last}, {})?", names[0])))),
        Shape::Adapt => {
            // Adapters that serve both a scalar and a pointer form take either through a trait.
            let has_both_forms = ["Rect", "TexEnv"].contains(&family.name);
            let mut arguments: Vec<String> = names.iter().map(|&name| name.to_owned()).collect();
            match (family.name, has_both_forms && !by_pointer) {
                ("Rect", true) => {
                    arguments = names.chunks(2).map(|pair| format!("[{}].as_ptr()", pair.join(", "))).collect()
                }
                (_, true) => arguments[names.len() - 1] = format!("Scalar({last})"),
                _ => {}
            }
            let arguments: String = arguments.iter().map(|argument| format!(", {argument}")).collect();
            format!("adapt::{}(gl{arguments})", snake_case(family.name))
        }
    }
}
