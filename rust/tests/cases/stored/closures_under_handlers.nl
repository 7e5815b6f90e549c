// The inner closure is checked on a branch of its own, which the handlers of the calling action do not enclose.
module M {
    imports { java.util.function.*; }
    reference syntax {
        cleaned: Program <-- "finally" Outer;
        caught: Program <-- "catch" Outer;
        locked: Program <-- "synchronized" Outer;
        closed: Program <-- "resource" Outer;
        wrapped: Program <-- "wrapped" Outer;
        outer: Outer <-- "(" Inner ")";
        inner: Inner <-- Leaf;
        some: Leaf <-- "some";
        none: Leaf <-- "none";
    }
    role(run) {
        some: .{ $some.value = "1"; }.
        none: .{ }.
        inner: .{
            $inner.code = (Runnable) () -> {
                String value = $inner[1].value; //~ missing-attribute
                Integer.parseInt(value);
            };
        }.
        outer: .{
            Runnable inner = $outer[1].code;
            $outer.code = (Runnable) () -> inner.run();
        }.
        cleaned: .{
            Runnable code = $cleaned[1].code;
            try { code.run(); } finally { $cleaned.done = true; }
        }.
        caught: .{
            Runnable code = $caught[1].code;
            String state = "failed";
            try { code.run(); state = "ran"; } catch (NumberFormatException refused) { System.err.println(state); }
            $caught.state = state;
        }.
        locked: .{
            Runnable code = $locked[1].code;
            synchronized (code) { code.run(); }
        }.
        closed: .{
            Runnable code = $closed[1].code;
            try (java.io.StringReader reader = new java.io.StringReader("")) { code.run(); }
        }.
        wrapped: .{
            Runnable code = $wrapped[1].code;
            Runnable guarded = () -> { try { code.run(); } finally { $wrapped.done = true; } };
            try { guarded.run(); } catch (IllegalStateException refused) { $wrapped.refused = refused; }
        }.
    }
}
language L { slices M roles syntax < run }
