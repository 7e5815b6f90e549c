//! Bytecode to [`Code`]. Every index in the result is in range.

use anyhow::{Context, Result, bail, ensure};

use crate::bytes::Cursor;
use crate::classfile::{Body, Pool};
use crate::{Code, Comparison, GenericLocal, Handler, Instruction, JavaType, Literal, Operator};

/// Opcode families list their variants in the order int, long, float, double, reference.
const NUMERIC: [u8; 4] = *b"IJFD";

const COMPARISONS: [Comparison; 6] = {
    use Comparison::*;
    [Equal, NotEqual, Less, GreaterOrEqual, Greater, LessOrEqual]
};

const SHUFFLES: [(usize, &[usize]); 9] = [
    (1, &[]),
    (2, &[]),
    (1, &[0, 0]),
    (2, &[1, 0, 1]),
    (3, &[2, 0, 1, 2]),
    (2, &[0, 1, 0, 1]),
    (3, &[1, 2, 0, 1, 2]),
    (4, &[2, 3, 0, 1, 2, 3]),
    (2, &[1, 0]),
];

pub(crate) fn decode(body: &Body, pool: &Pool) -> Result<Code> {
    let mut cursor = Cursor::new(&body.bytecode);
    let expected = body.bytecode.len() / 2 + 4;
    let (mut offsets, mut instructions) = (Vec::with_capacity(expected), Vec::with_capacity(expected));
    while !cursor.is_empty() {
        offsets.push(cursor.offset());
        instructions.push(next_instruction(&mut cursor, pool)?);
    }
    ensure!(instructions.last().is_some_and(|last| !last.falls_through()), "execution runs off the end of the code");

    let index_at = |offset: usize| offsets.binary_search(&offset).ok().context("a jump lands between instructions");
    for instruction in &mut instructions {
        match instruction {
            Instruction::If { target, .. } | Instruction::Goto(target) => *target = index_at(*target)?,
            Instruction::Switch { cases, default } => {
                for target in cases.iter_mut().map(|case| &mut case.1).chain([default]) {
                    *target = index_at(*target)?;
                }
            }
            Instruction::Load { local, slots } | Instruction::Store { local, slots } => {
                ensure!(*local + *slots <= body.locals, "a local variable is out of range");
            }
            Instruction::Increment { local, .. } => ensure!(*local < body.locals, "a local variable is out of range"),
            _ => {}
        }
    }

    let mut handlers = Vec::new();
    for &[start, end, target, catches] in &body.handlers {
        handlers.push(Handler {
            range: index_at(start.into())?..offsets.partition_point(|&offset| offset < end.into()),
            target: index_at(target.into())?,
            catches: (catches != 0).then(|| pool.class_name(catches)).transpose()?,
        });
    }
    let mut line_starts = body.table(pool, b"LineNumberTable")?;
    line_starts.sort_unstable();
    let mut lines = vec![0; offsets.len()];
    let mut end = lines.len();
    for [start, line] in line_starts.into_iter().rev() {
        let first = offsets.partition_point(|&offset| offset < start.into());
        lines[first..end].fill(line);
        end = first;
    }
    let mut generic_locals = Vec::new();
    for [start, length, _, signature, slot] in body.table(pool, b"LocalVariableTypeTable")? {
        let [start, end] =
            [0, length].map(|past| offsets.partition_point(|&own| own < usize::from(start) + usize::from(past)));
        generic_locals.push(GenericLocal { local: slot.into(), scope: start..end, signature: pool.text(signature)? });
    }
    Ok(Code { instructions, handlers, locals: body.locals, lines, generic_locals, layout: Default::default() })
}

/// Finds each `Push` of a text and each `New`, for far less than decoding takes.
pub(crate) fn for_each_literal(body: &Body, pool: &Pool, found: &mut impl FnMut(Instruction)) -> Result<()> {
    let mut cursor = Cursor::new(&body.bytecode);
    while let Some(opcode) = body.bytecode.get(cursor.offset()) {
        // The commonest of the other instructions are skipped by their length.
        match opcode {
            0..=15 | 26..=53 | 59..=131 | 172..=177 => _ = cursor.take(1)?,
            178..=184 | 189 | 192 => _ = cursor.take(3)?,
            185 | 186 => _ = cursor.take(5)?,
            _ => {
                let instruction = next_instruction(&mut cursor, pool)?;
                if let Instruction::Push(Literal::String(_)) | Instruction::New(_) = instruction {
                    found(instruction);
                }
            }
        }
    }
    Ok(())
}

fn slots_of(kind: u8) -> usize {
    if kind == 1 || kind == 3 { 2 } else { 1 }
}

fn compute(pops: usize, result: u8, may_throw: bool) -> Instruction {
    Instruction::Compute { pops, result: Some(JavaType::Primitive(result)), may_throw }
}

fn next_instruction(cursor: &mut Cursor, pool: &Pool) -> Result<Instruction> {
    use Instruction::*;
    let start = cursor.offset();
    let target = |jump: i32| start.checked_add_signed(jump as isize).context("a jump leaves the code");
    let near = |cursor: &mut Cursor| target((cursor.u16()? as i16).into());
    let far = |cursor: &mut Cursor| target(cursor.u32()? as i32);
    let opcode = cursor.u8()?;
    Ok(match opcode {
        0 => Shuffle { pops: 0, pushes: &[] },
        1 => Push(Literal::Null),
        2..=8 => Push(Literal::Int(i32::from(opcode) - 3)),
        9..=15 => Push(Literal::Other(JavaType::Primitive(b"JJFFFDD"[usize::from(opcode - 9)]))),
        16 => Push(Literal::Int((cursor.u8()? as i8).into())),
        17 => Push(Literal::Int((cursor.u16()? as i16).into())),
        18 => Push(pool.literal(cursor.u8()?.into())?),
        19 | 20 => Push(pool.literal(cursor.u16()?)?),
        21..=25 => Load { local: cursor.u8()?.into(), slots: slots_of(opcode - 21) },
        26..=45 => Load { local: usize::from(opcode - 26) % 4, slots: slots_of((opcode - 26) / 4) },
        46 | 50..=53 => LoadElement,
        47..=49 => compute(2, NUMERIC[usize::from(opcode - 46)], true),
        54..=58 => Store { local: cursor.u8()?.into(), slots: slots_of(opcode - 54) },
        59..=78 => Store { local: usize::from(opcode - 59) % 4, slots: slots_of((opcode - 59) / 4) },
        79 | 83..=86 => StoreElement,
        80..=82 => Compute { pops: 2 + slots_of(opcode - 79), result: None, may_throw: true },
        87..=95 => {
            let (pops, pushes) = SHUFFLES[usize::from(opcode - 87)];
            Shuffle { pops, pushes }
        }
        96 => IntOperation(Operator::Add),
        100 => IntOperation(Operator::Subtract),
        104 => IntOperation(Operator::Multiply),
        126 => IntOperation(Operator::And),
        128 => IntOperation(Operator::Or),
        130 => IntOperation(Operator::Xor),
        97..=131 | 133..=152 => arithmetic(opcode),
        132 => Increment { local: cursor.u8()?.into(), by: (cursor.u8()? as i8).into() },
        153..=166 => {
            let against = (opcode <= 158).then_some(Literal::Int(0));
            If {
                comparison: COMPARISONS[usize::from(opcode - 153) % 6],
                against,
                on_references: opcode >= 165,
                target: near(cursor)?,
            }
        }
        198 | 199 => If {
            comparison: COMPARISONS[usize::from(opcode - 198)],
            against: Some(Literal::Null),
            on_references: true,
            target: near(cursor)?,
        },
        167 => Goto(near(cursor)?),
        200 => Goto(far(cursor)?),
        168 | 169 | 201 => {
            cursor.take(if opcode == 201 { 4 } else { usize::from(170 - opcode) })?;
            Subroutine
        }
        170 | 171 => {
            cursor.take(3 - start % 4)?;
            let default = far(cursor)?;
            let cases: Result<_> = if opcode == 170 {
                let keys = cursor.u32()? as i32..=cursor.u32()? as i32;
                keys.map(|key| Ok((key, far(cursor)?))).collect()
            } else {
                (0..cursor.u32()?).map(|_| Ok((cursor.u32()? as i32, far(cursor)?))).collect()
            };
            Switch { cases: cases?, default }
        }
        172..=176 => Return { slots: slots_of(opcode - 172) },
        177 => Return { slots: 0 },
        178..=181 => {
            let field = Box::new(pool.member(cursor.u16()?)?);
            let (of_type, is_static) = (JavaType::parse(&field.descriptor)?, opcode < 180);
            if opcode % 2 == 0 {
                GetField { field, of_type, is_static }
            } else {
                PutField { field, of_type, is_static }
            }
        }
        182..=185 => {
            let index = cursor.u16()?;
            cursor.take(if opcode == 185 { 2 } else { 0 })?;
            Invoke(pool.call(index, opcode != 184, opcode == 182 || opcode == 185)?)
        }
        186 => InvokeDynamic(Box::new(pool.dynamic_call((cursor.u32()? >> 16) as u16)?)),
        187 => New(pool.class_name(cursor.u16()?)?),
        188 => {
            let element = b"ZCFDBSIJ".get(usize::from(cursor.u8()?.wrapping_sub(4))).context("unknown array type")?;
            NewArray { class: format!("[{}", char::from(*element)).into(), dimensions: 1 }
        }
        189 => {
            let element = pool.class_name(cursor.u16()?)?;
            let class =
                if element.starts_with('[') { ["[", &element].concat() } else { ["[L", &element, ";"].concat() };
            NewArray { class: class.into(), dimensions: 1 }
        }
        190 => ArrayLength,
        191 => Throw,
        192 => CheckCast(pool.class_name(cursor.u16()?)?),
        193 => InstanceOf(pool.class_name(cursor.u16()?)?),
        194 | 195 => Compute { pops: 1, result: None, may_throw: false },
        196 => match (cursor.u8()?, usize::from(cursor.u16()?)) {
            (widened @ 21..=25, local) => Load { local, slots: slots_of(widened - 21) },
            (widened @ 54..=58, local) => Store { local, slots: slots_of(widened - 54) },
            (132, local) => Increment { local, by: (cursor.u16()? as i16).into() },
            (169, _) => Subroutine,
            (widened, _) => bail!("opcode {widened} cannot be widened"),
        },
        197 => NewArray { class: pool.class_name(cursor.u16()?)?, dimensions: cursor.u8()?.into() },
        202.. => bail!("unknown opcode {opcode}"),
    })
}

fn arithmetic(opcode: u8) -> Instruction {
    let kind = if opcode < 120 { opcode % 4 } else { opcode % 2 };
    let (slots, result) = (slots_of(kind), NUMERIC[usize::from(kind)]);
    match opcode {
        ..=115 => compute(2 * slots, result, opcode >= 108 && kind < 2),
        116..=119 => compute(slots, result, false),
        120..=125 => compute(slots + 1, result, false),
        126..=132 => compute(2 * slots, result, false),
        133..=147 => compute(slots_of((opcode - 133) / 3), b"JFDIFDIJDIJFBCS"[usize::from(opcode - 133)], false),
        149 | 150 => compute(2, b'I', false),
        _ => compute(4, b'I', false),
    }
}
