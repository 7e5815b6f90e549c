//! Which variables a method still needs at each instruction.

use crate::{Code, Instruction};

/// Where a method's paths can meet, and which of its variables matter there.
#[derive(Debug)]
pub struct Layout {
    pub is_meeting_point: Vec<bool>,
    /// By instruction, a bit for each of the first 128 variables.
    live: Vec<u128>,
    /// Further variables are live throughout, if anything reads them.
    is_read: Vec<bool>,
}

fn bits(local: usize, slots: usize) -> u128 {
    (local..local + slots).filter(|&local| local < 128).fold(0, |bits, local| bits | 1 << local)
}

impl Layout {
    pub(crate) fn of(code: &Code) -> Self {
        let length = code.instructions.len();
        let mut is_meeting_point = vec![false; length];
        let mut is_read = vec![false; code.locals];
        for (index, instruction) in code.instructions.iter().enumerate() {
            if let Instruction::Load { local, slots } = *instruction {
                is_read[local..local + slots].fill(true);
            }
            instruction.jump_targets().for_each(|target| is_meeting_point[target] = true);
            if instruction.falls_through() {
                // These can split a path without a jump.
                is_meeting_point[index + 1] |=
                    matches!(instruction, Instruction::Invoke(_) | Instruction::InstanceOf(_) | Instruction::If { .. });
            }
        }
        code.handlers.iter().for_each(|handler| is_meeting_point[handler.target] = true);

        let mut live = vec![0; length];
        // javac's code settles within its loop depth. Anything else keeps all its variables.
        for _ in 0..32 {
            let before = live.clone();
            for index in (0..length).rev() {
                let instruction = &code.instructions[index];
                let below = if instruction.falls_through() { live[index + 1] } else { 0 };
                let after = instruction.jump_targets().fold(below, |after, target| after | live[target]);
                live[index] |= match *instruction {
                    Instruction::Load { local, slots } => after | bits(local, slots),
                    Instruction::Store { local, slots } => after & !bits(local, slots),
                    _ => after,
                };
            }
            for handler in &code.handlers {
                let needed = live[handler.target];
                live.get_mut(handler.range.clone()).into_iter().flatten().for_each(|live| *live |= needed);
            }
            if live == before {
                return Self { is_meeting_point, live, is_read };
            }
        }
        Self { is_meeting_point, live: vec![u128::MAX; length], is_read }
    }

    pub fn is_live(&self, instruction: usize, local: usize) -> bool {
        if local < 128 { self.live[instruction] & bits(local, 1) != 0 } else { self.is_read[local] }
    }
}
