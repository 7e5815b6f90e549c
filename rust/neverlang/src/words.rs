//! The words in an action's bytecode, by which its source is found and seen to be out of date.

use anyhow::Result;
use nlgcheck_java::names::{source_name, wrapped_by};
use nlgcheck_jvm::{Call, Class, Instruction, JavaType, Literal, ResolvedMethod};
use nlgcheck_model::{Word, simple_name};

/// The names and constants in the code of `methods`, in order.
pub fn words_of<'m>(methods: impl Iterator<Item = &'m ResolvedMethod>) -> Result<Vec<Word>> {
    let mut words = Vec::new();
    for method in methods {
        words.extend(method.code()?.iter().flat_map(|code| &code.instructions).filter_map(word_of));
    }
    words.shrink_to_fit();
    Ok(words)
}

fn word_of(instruction: &Instruction) -> Option<Word> {
    use Instruction::{GetField, Invoke, New, Push};
    Some(match instruction {
        Push(Literal::String(text)) => Word::of(text),
        Push(Literal::Int(number)) => Word::of(&number.to_string()),
        Push(Literal::Class(class)) | New(class) => Word::of(simple_name(&source_name(class))),
        GetField { field, is_static: true, .. } => Word::of(&field.name),
        Invoke(call) if !is_boxing(call) => Word::of(&call.method.name),
        _ => return None,
    })
}

/// javac adds calls such as `Integer.valueOf(int)` and `intValue` by itself.
fn is_boxing(call: &Call) -> bool {
    let takes_primitive = matches!(call.signature.parameters[..], [JavaType::Primitive(_)]);
    (&*call.method.name == "valueOf" && takes_primitive || call.method.name.ends_with("Value"))
        && wrapped_by(&call.method.owner).is_some()
}

/// The strings in all its methods. `None` if it has an inner class, which may hold more.
pub fn literals(class: &Class) -> Result<Option<Vec<Word>>> {
    let (mut words, mut has_inner_class) = (Vec::new(), false);
    let mut note = |instruction| match instruction {
        Instruction::Push(Literal::String(text)) => words.push(Word::of(&text)),
        Instruction::New(made) => has_inner_class |= made.starts_with(&*class.name),
        _ => {}
    };
    class.methods.iter().try_for_each(|method| class.for_each_literal(method, &mut note))?;
    Ok((!has_inner_class).then_some(words))
}
