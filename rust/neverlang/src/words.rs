//! The words in an action's bytecode, by which its source is found and seen to be out of date.

use anyhow::Result;
use nlgcheck_jvm::{Class, Instruction, Literal};
use nlgcheck_model::Word;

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
