//! The methods that every enum has, and the table that javac makes for a `switch` on one.

use nlgcheck_jvm::{Class, Instruction, Literal, Member};
use nlgcheck_model::{Constant, Name};

use super::{call_on_constants, look_up, strings};
use crate::names::source_name;
use crate::value::Shape;
use crate::{Invocation, Machine, Outcome, Path, Type, Value};

pub fn constant(class: &Class, name: &Name) -> Constant {
    Constant::Enum { class: source_name(&class.name), name: name.clone() }
}

/// `values` and `valueOf`, which javac writes.
pub fn call_generated(machine: &mut Machine, path: &mut Path, invocation: Invocation, class: &Class) -> Outcome {
    let all = || class.enum_constants().map(|name| Value::Constant(constant(class, name)));
    match (invocation.name(), invocation.arguments, invocation.result()) {
        _ if invocation.call.has_receiver => Outcome::NotModelled,
        ("values", [], Some(array)) => Outcome::Returns(machine.items(path, Type::of(array), all().collect())),
        ("valueOf", [name @ (Value::Constant(_) | Value::Token(_))], _)
            if invocation.call.method.descriptor.starts_with("(Ljava/lang/String;)") =>
        {
            let names: Vec<_> = class.enum_constants().cloned().map(Constant::Text).collect();
            look_up(machine, path, name, &names, |found| all().nth(found?))
        }
        _ => Outcome::NotModelled,
    }
}

pub fn call(machine: &mut Machine, path: &mut Path, invocation: Invocation) -> Outcome {
    let class = machine.classes.class(&invocation.arguments[0].type_or_object().class);
    // The class of a constant's body is an enum too, but has no constants.
    let Some(class) = class.filter(|class| class.enum_constants().next().is_some()) else {
        return Outcome::NotModelled;
    };
    let ordinal = |value: &Value| {
        let given = value.as_constant()?;
        class.enum_constants().position(|name| constant(&class, name) == *given).map(|own| own as i32)
    };
    let known = match (invocation.name(), invocation.arguments) {
        ("ordinal", [own]) => ordinal(own).map(Value::int),
        ("compareTo", [own, other]) => ordinal(own).zip(ordinal(other)).map(|(own, other)| Value::int(own - other)),
        (_, [Value::Constant(Constant::Enum { name, .. })]) => Some(Value::Constant(Constant::String(name.clone()))),
        _ if strings::is_tested_next(machine, path) => None,
        _ => return Outcome::NotModelled,
    };
    known.map_or_else(|| call_on_constants(machine, path, invocation), Outcome::Returns)
}

/// javac's table from an enum's ordinals to the cases of a `switch`. It is filled by `table[Kind.A.ordinal()] = 1`.
pub fn switch_map(machine: &mut Machine, path: &mut Path, table: &Member) -> Option<Value> {
    use Instruction::{GetField, Invoke, Push, StoreElement};
    use Literal::Int;
    let code = machine.classes.or_absent(machine.classes.class(&table.owner)?.code_of("<clinit>"))?;
    let mut cases = Vec::new();
    for line in code.instructions.windows(5) {
        if let [GetField { field, .. }, GetField { field: key, .. }, Invoke(_), Push(Int(case)), StoreElement] = line
            && **field == *table
        {
            cases.push((key, *case));
        }
    }
    let class = machine.classes.class(&cases.first()?.0.owner)?;
    let case_of = |name: &Name| Value::int(cases.iter().find(|case| case.0.name == *name).map_or(0, |case| case.1));
    let items = class.enum_constants().map(case_of).collect();
    Some(machine.compound(path, Shape::Items { is_mutable: false }, Type::raw("[I"), items))
}
