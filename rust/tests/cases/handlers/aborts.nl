module M {
    imports { harness.Opaque; }
    reference syntax {
        helper: Program <-- "helper";
        nested: Program <-- "nested";
        endemic: Program <-- "endemic";
        exit: Program <-- "exit";
        sometimes: Program <-- "sometimes";
        overridden: Program <-- "overridden";
        caught: Program <-- "caught";
        covered: Program <-- "covered";
        gap: Program <-- "gap";
        unboxed: Program <-- "unboxed";
    }
    role(run) {
        helper: .{ if (Opaque.flip()) $helper.value = 1; else Errors.fail("no"); int value = $helper.value; }.
        nested: .{ if (Opaque.flip()) $nested.value = 1; else Errors.logAndFail("no"); int value = $nested.value; }.
        endemic: .{ if (Opaque.flip()) $endemic.value = 1; else $$Errors.report("no"); int value = $endemic.value; }.
        exit: .{ if (Errors.isHealthy()) $exit.value = 1; else System.exit(1); int value = $exit.value; }.
        sometimes: .{
            if (Opaque.flip()) $sometimes.value = 1; else Errors.failIf(Opaque.flip());
            int value = $sometimes.value; //~ missing-attribute
        }.
        overridden: .{
            if (Opaque.flip()) $overridden.value = 1; else Errors.lenient().report("no");
            int value = $overridden.value; //~ missing-attribute
        }.
        caught: .{
            try { Errors.fail("no"); } catch (IllegalStateException expected) { $caught.failed = true; }
            int value = $caught.value; //~ missing-attribute
        }.
        covered: .{
            switch (Errors.level()) { case LOW: $covered.value = 1; break; case HIGH: $covered.value = 2; break; }
            int value = $covered.value;
        }.
        gap: .{
            switch (Errors.level()) { case LOW: $gap.value = 1; break; }
            int value = $gap.value; //~ missing-attribute
        }.
        unboxed: .{
            $unboxed.value = null;
            try { int value = $unboxed.value; }
            catch (NullPointerException expected) { Object other = $unboxed.other; } //~ missing-attribute
        }.
    }
}
endemic slice Kit { declare { Errors: Errors; } }
language L { slices M endemic slices Kit roles syntax < run }
