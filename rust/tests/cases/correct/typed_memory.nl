// A type check rejects wrong programs, and the evaluation casts values that come from an untyped memory.
//! java 17
module typed_memory.M {
    reference syntax {
        prog: Program <-- "if" Term;
        var:  Term <-- /[a-z]/;
        yes:  Term <-- "true";
    }
    role(types) {
        prog: .{ if ($prog[1].type != Memory.Type.BOOL) throw new IllegalArgumentException("not a boolean"); }.
        var: .{ $var.type = $$Memory.typeOf(#0.text); }.
        yes: .{ $yes.type = Memory.Type.BOOL; }.
    }
    role(run) {
        prog: .{
            boolean holds = $prog[1].value;
            $prog.output = holds;
        }.
        var: .{ $var.value = $$Memory.load(#0.text); }. //~ unproven-attribute
        yes: .{ $yes.value = true; }.
    }
}
endemic slice typed_memory.E { declare { Memory: typed_memory.Memory; } }
language L { slices typed_memory.M endemic slices typed_memory.E roles syntax < types < run }
