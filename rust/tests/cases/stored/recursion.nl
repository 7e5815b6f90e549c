module M {
    imports { harness.Opaque; }
    reference syntax {
        main: Program <-- Pair;
        pair: Pair <-- Leaf Again;
        leaf: Leaf <-- "leaf";
        again: Again <-- "again";
    }
    role(run) {
        main: .{ $$Loop.node = $main[1]; eval $main[1]; }.
        pair: .{
            $pair[1].mark = 1;
            eval $pair[2];
            int mark = $pair[1].mark; //~ bad-attribute-type
            $pair[1].mark = "done";
        }.
        again: .{ if (Opaque.flip()) $ctx.eval($$Loop.node); }.
    }
}
endemic slice State { declare { Loop: Loop; } }
language L { slices M endemic slices State roles syntax <+ run }
