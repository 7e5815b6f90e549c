module M {
    reference syntax {
        main: Program <-- Leaf Leaf;
        wrong: Program <-- "wrong" Leaf;
        typed: Program <-- "typed" Leaf;
        tested: Program <-- "tested" Leaf;
        leaf: Leaf <-- "x";
        other: Leaf <-- "y";
    }
    role(run) {
        leaf: .{ Helpers.define($n, "value", 1); Helpers.define($n, "kind", "number"); $leaf.digits = 1; }.
        other: .{ $$Tools.reset($n); $other.kind = "other"; }.
        main: .{
            Helpers.evalAll($ctx, $main[1], $main[2]);
            int sum = Helpers.number($main[1], "value") + Helpers.number($main[2], "value");
            Helpers.countDown($n, sum);
            int done = $main.done;
            Helpers.within(() -> { $main.inner = 1; });
            int inner = $main.inner;
        }.
        wrong: @{
            Helpers.number($wrong[1], "value");
            Helpers.number($wrong[1], "size"); //~ missing-attribute: «number»
        }.
        typed: @{ Helpers.number($typed[1], "kind"); }. //~ bad-attribute-type
        tested: @{ if (Helpers.isNumber($tested[1].kind)) { int digits = $tested[1].digits; } }.
    }
}
endemic slice Kit { declare { Tools: Tools; } }
language L { slices M endemic slices Kit roles syntax <+ run }
