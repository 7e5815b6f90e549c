module M {
    imports { harness.Opaque; }
    reference syntax {
        caught: Program <-- "caught";
        other: Program <-- "other";
        last: Program <-- "finally";
        again: Program <-- "rethrown";
        late: Program <-- "late";
        cast: Program <-- "cast";
    }
    role(run) {
        caught: .{
            try { $caught.b = $caught.a; } catch (UndefinedAttributeException e) { $caught.b = 0; }
            try { $caught.c = $caught.a; } catch (Exception e) { $caught.c = 0; }
            try { $caught.d = 1; Opaque.mayThrow(); } catch (IllegalStateException e) { }
            try { Opaque.mayThrow(); } finally { $caught.e = 1; }
            int sum = (Integer) $caught.b + (Integer) $caught.c + (Integer) $caught.d + (Integer) $caught.e;
        }.
        other: .{
            try {
                Object a = $other.a; //~ missing-attribute
            } catch (IllegalStateException e) { }
        }.
        last: .{
            try {
                Object a = $last.a; //~ missing-attribute
            } finally {
                $last.b = 1;
            }
        }.
        again: .{
            try {
                Object a = $again.a; //~ missing-attribute
            } catch (RuntimeException e) { throw e; }
        }.
        late: .{
            try { Opaque.mayThrow(); $late.a = 1; } catch (IllegalStateException e) { }
            Object a = $late.a; //~ missing-attribute: a condition skips the write of `a`
        }.
        cast: .{
            $cast.a = "text";
            try { int a = $cast.a; } catch (ClassCastException e) { $cast.b = 1; }
            int b = $cast.b;
        }.
    }
}
language L { slices M roles syntax < run }
