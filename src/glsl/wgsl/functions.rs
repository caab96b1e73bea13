//! Writes functions and their statements.

use foldhash::HashMap;

use super::Writer;
use super::values::swizzle;
use crate::glsl::ir::*;
use crate::glsl::primitive::Primitive;
use crate::glsl::types::Type;

/// The function that is being written.
struct Body<'a> {
    signature: &'a Signature,
    code: &'a Code,
    text: String,
    /// The word of each value that is known to be one sampler.
    samplers: HashMap<usize, usize>,
    /// The WGSL for whether the code in hand is inside a loop whose length may vary. A function's callers say so.
    is_divergent: &'static str,
}

impl Writer<'_> {
    pub(super) fn function(&mut self, Function { signature, code }: &Function) -> String {
        let Some(code) = code else { return String::new() };
        let mut parameters = String::new();
        let mut body =
            Body { signature, code, text: String::new(), samplers: HashMap::default(), is_divergent: "is_divergent" };
        for (number, ty) in code.locals.iter().enumerate() {
            let ty = self.type_name(ty);
            match signature.parameters.get(number) {
                Some((direction, _)) if direction.is_output() => {
                    parameters += &format!("p{number}: ptr<function, {ty}>, ")
                }
                Some(_) => {
                    parameters += &format!("p{number}: {ty}, ");
                    body.text += &format!("var l{number} = p{number};\n");
                }
                None => body.text += &format!("var l{number}: {ty};\n"),
            }
        }
        self.statements(&code.body, &mut body);
        let mut result = String::new();
        if signature.result != Type::Void {
            let ty = self.type_name(&signature.result);
            result = format!("-> {ty} ");
            body.text
                .extend((!matches!(code.body.last(), Some(Statement::Return(_)))).then(|| format!("return {ty}();\n")));
        }
        format!(
            "fn function{}({parameters}is_divergent: bool) {result}{{\n{}}}\n",
            self.function_numbers[&signature.key], body.text
        )
    }

    fn statements(&mut self, block: &Block, body: &mut Body) {
        for statement in block {
            match statement {
                Statement::If(condition, [taken, other]) => {
                    body.text += &format!("if {} {{\n", self.operand(condition));
                    self.statements(taken, body);
                    body.text += if other.is_empty() { "" } else { "} else {\n" };
                    self.statements(other, body);
                    body.text += "}\n";
                }
                Statement::Loop([repeated, next], condition) => {
                    let (outside, varies) = (body.is_divergent, self.divergence.varies(statement));
                    body.is_divergent = if varies { "true" } else { outside };
                    // A fragment that runs on after its `discard` must not loop for ever.
                    body.text += if varies && self.divergence.defers_discard {
                        "loop {\nif is_discarded { break; }\n"
                    } else {
                        "loop {\n"
                    };
                    self.statements(repeated, body);
                    body.text += "continuing {\n";
                    self.statements(next, body);
                    body.text
                        .extend(condition.iter().map(|condition| format!("break if !{};\n", self.operand(condition))));
                    body.text += "}\n}\n";
                    body.is_divergent = outside;
                }
                _ => self.simple_statement(statement, body),
            }
        }
    }

    fn simple_statement(&mut self, statement: &Statement, body: &mut Body) {
        let text = match statement {
            Statement::Let { value, ty, operation, arguments } => {
                let text = self.operation(*value, ty, operation, arguments, body);
                body.text += &std::mem::take(&mut self.filling);
                if *ty == Type::Void { text } else { format!("let v{value} = {text}") }
            }
            Statement::Store(place, value) => {
                let ((name, ty), value) = (self.variable(&place.variable, body), self.operand(value));
                return body.text += &self.store(&name, &ty, &place.path, &value, false);
            }
            Statement::Return(Some(value)) => format!("return {}", self.operand(value)),
            Statement::Return(None) => "return".to_owned(),
            Statement::Break => "break".to_owned(),
            Statement::Continue => "continue".to_owned(),
            _ if self.divergence.defers_discard => "is_discarded = true".to_owned(),
            // WGSL's `discard` goes on running, and a loop that only it leaves would never end.
            _ if body.signature.result == Type::Void => "discard;\nreturn".to_owned(),
            _ => format!("discard;\nreturn {}()", self.type_name(&body.signature.result)),
        };
        body.text.extend([&text, ";\n"]);
    }

    /// Stores to the part of `whole` that `path` leads to. FXC, DX12's compiler, cannot store through a variable index
    /// into a vector, a matrix, or an array that is a member of a structure.
    fn store(&mut self, whole: &str, ty: &Type, path: &[Operand], value: &str, is_member: bool) -> String {
        let Some((index, rest)) = path.split_first() else { return format!("{whole} = {value};\n") };
        let part = ty.part(index.known_index().unwrap_or(0)).0;
        match (ty, index.known_index()) {
            (Type::Vector(..) | Type::Matrix { .. }, None) => String::from_iter((0..ty.part_count()).map(|number| {
                let store = self.store(&format!("{whole}[{number}]"), &part, rest, value, is_member);
                format!("if {} == {number} {{ {store} }}\n", self.operand(index))
            })),
            (_, None) if is_member => {
                let copy = format!("copy{}", path.len());
                format!("{{ var {copy} = {whole};\n{}{whole} = {copy}; }}\n", self.store(&copy, ty, path, value, false))
            }
            _ => {
                let text = format!("{whole}{}", self.step(ty, index));
                self.store(&text, &part, rest, value, is_member || matches!(ty, Type::Struct(_)))
            }
        }
    }

    fn variable(&self, variable: &Variable, body: &Body) -> (String, Type) {
        match variable {
            Variable::Global(name) => (format!("g_{name}"), self.types[name].clone()),
            &Variable::Local(number) => {
                let is_output = body.signature.parameters.get(number).is_some_and(|(way, _)| way.is_output());
                (
                    if is_output { format!("(*p{number})") } else { format!("l{number}") },
                    body.code.locals[number].clone(),
                )
            }
        }
    }

    fn place(&mut self, place: &LValue, body: &Body) -> String {
        let (mut text, mut ty) = self.variable(&place.variable, body);
        for index in &place.path {
            text += &self.step(&ty, index);
            ty = ty.part(index.known_index().unwrap_or(0)).0;
        }
        text
    }

    fn operation(
        &mut self,
        value: usize,
        ty: &Type,
        operation: &Operation,
        arguments: &[Operand],
        body: &mut Body,
    ) -> String {
        if let (Operation::Selector, [table, path @ ..]) = (operation, arguments)
            && let Some(start) = self.block.table_offset(table)
        {
            let address = self.address_within(start, table.ty.clone(), path).named(value, &mut body.text);
            return self.uniform(ty, &address, 0);
        }
        let mut texts = Vec::from_iter(arguments.iter().map(|argument| self.operand(argument)));
        match operation {
            Operation::Load(place) => match self.address(place) {
                Some(address) => {
                    body.samplers.extend(address.known().filter(|_| ty.has_samplers()).map(|word| (value, word)));
                    self.uniform(ty, &address.named(value, &mut body.text), 0)
                }
                None => self.place(place, body),
            },
            Operation::Compose | Operation::Convert => self.construct(ty, &texts),
            Operation::Selector => format!("{}{}", texts[0], self.step(&arguments[0].ty, &arguments[1])),
            Operation::Swizzle(picks) => format!("{}.{}", texts[0], swizzle(picks.iter().copied())),
            Operation::Apply(primitive @ (Primitive::DFdx | Primitive::DFdy)) => {
                let (ty, derivative) = (self.type_name(ty), primitive.wgsl().replace("$0", &texts[0]));
                body.text += &format!(
                    "var d{value}: {ty};\nif can_derive({}) {{ d{value} = {derivative}; }}\n",
                    body.is_divergent
                );
                format!("d{value}")
            }
            Operation::Apply(Primitive::Mix) if self.has_whole_weights => {
                let (ty, [x, y, weight]) = (self.type_name(ty), [0, 1, 2].map(|at| &texts[at]));
                format!("select(select(mix({x}, {y}, {weight}), {y}, {weight} == {ty}(1)), {x}, {weight} == {ty}(0))")
            }
            Operation::Apply(primitive) => {
                // WGSL refuses a constant zero here, though any other acts as 1 does.
                if let (Primitive::Quotient | Primitive::Remainder, Some(divisors)) =
                    (primitive, arguments.get(1).and_then(Operand::numbers))
                {
                    let divisors = divisors.iter().map(|&divisor| if divisor == 0.0 { 1.0 } else { divisor });
                    texts[1] = self.operand(&Operand::constant(ty.clone(), divisors));
                }
                let place =
                    |text: String, (number, argument): (usize, &String)| text.replace(&format!("${number}"), argument);
                texts.iter().enumerate().fold(primitive.wgsl().to_owned(), place)
            }
            Operation::Lookup(detail) => {
                let known =
                    if let Source::Value(value) = arguments[0].source { body.samplers.get(&value) } else { None };
                texts.extend(matches!(detail, Detail::Implicit | Detail::Bias).then(|| body.is_divergent.to_owned()));
                self.lookup(*detail, &arguments[0].ty, known.copied(), &texts)
            }
            Operation::Call(key, outputs) => {
                let mut inputs = texts.into_iter();
                let mut outputs = outputs.iter().map(|number| format!("&l{number}"));
                let parameters = self.stage.functions[key].signature.parameters.iter();
                let all =
                    parameters.filter_map(|(way, _)| if way.is_output() { outputs.next() } else { inputs.next() });
                format!(
                    "function{}({})",
                    self.function_numbers[key],
                    Vec::from_iter(all.chain([body.is_divergent.to_owned()])).join(", ")
                )
            }
        }
    }
}
