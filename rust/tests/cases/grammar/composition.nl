module Binary {
    reference syntax { op: Operation <-- Operand Operand; }
    role(evaluation) {
        op: .{
            int left = $op[1].value;
            $op.value = left + (Integer) $op[2].value; //~ bad-position: position 2 is outside `Expr <-- "-" Number`
        }.
    }
}
module Plus { reference syntax { Operation <-- Operand "+" Operand; } }
module Minus { reference syntax { Operation <-- "-" Operand; } } //~ because: bound here
module Pick { reference syntax { Unused <-- "u"; Operation <-- "pick" Word Operand Operand; Word <-- "w"; } }
module Numbers {
    reference syntax { _ <-- /\s+/; number: Number <-- /[0-9]+/; }
    role(literals) { number: .{ $number.value = 1; }. }
}
module Main {
    reference syntax { Start <-- Expr; }
    role(evaluation) { 0 .{ int value = $1.value; }. }
}
slice PlusSlice { concrete syntax from Plus module Binary with role evaluation }
slice MinusSlice { concrete syntax from Minus module Binary with role evaluation }
slice PickSlice { concrete syntax from Pick module Binary with role evaluation mapping { 0 => 1, 1 => 3, 2 => 4 } }
slice NumberSlice { concrete syntax from Numbers module Numbers with role literals => evaluation }
bundle Operations {
    slices PlusSlice MinusSlice PickSlice
    rename { Operation --> Result; Operand --> Number; }
}
language Sublanguage { slices NumberSlice roles syntax < other }
language L {
    slices bundle(Operations) bundle(Sublanguage) Main
    roles syntax < evaluation
    rename { Result --> Expr; Start --> Program; }
}
