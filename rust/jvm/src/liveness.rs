//! Which variables a method still needs at each instruction.

use crate::{Code, Instruction};

/// Where a method's paths can meet, and which of its variables matter there.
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
    pub fn of(code: &Code) -> Self {
        let length = code.instructions.len();
        let mut is_meeting_point = vec![false; length];
        let mut is_read = vec![false; code.locals];
        let mut successors = Vec::with_capacity(length);
        for (index, instruction) in code.instructions.iter().enumerate() {
            if let Instruction::Load { local, slots } = *instruction {
                is_read[local..local + slots].fill(true);
            }
            let mut targets = instruction.jump_targets();
            targets.iter().for_each(|&target| is_meeting_point[target] = true);
            if instruction.falls_through() {
                // These can split a path without a jump.
                is_meeting_point[index + 1] |=
                    matches!(instruction, Instruction::Invoke(_) | Instruction::InstanceOf(_) | Instruction::If { .. });
                targets.push(index + 1);
            }
            successors.push(targets);
        }
        code.handlers.iter().for_each(|handler| is_meeting_point[handler.target] = true);

        let mut live = vec![0; length];
        // javac's code settles within its loop depth. Anything else keeps all its variables.
        for _ in 0..32 {
            let before = live.clone();
            for index in (0..length).rev() {
                let after = successors[index].iter().fold(0, |after, &next| after | live[next]);
                live[index] |= match code.instructions[index] {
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
