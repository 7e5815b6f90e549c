module M {
    imports { harness.Opaque; }
    reference syntax {
        flag: Program <-- "flag" Item;
        errors: Program <-- "errors" Item;
        draw: Program <-- "draw" Item;
        sure: Item <-- "sure";
        unsure: Item <-- "unsure";
    }
    role(run) {
        sure: .{ $sure.first = 1; $sure.second = 1; $sure.third = 1; }.
        unsure: .{
            if ($$Settings.isVerbose) $unsure.first = 1;
            $$Settings.problems.add("unsure");
            if (Opaque.flip()) $unsure.third = 1;
        }.
        flag: .{ if ($$Settings.isVerbose) { int first = $flag[1].first; } }. //~ unproven-attribute: may rule it out
        errors: .{ if ($$Settings.problems.isEmpty()) { int second = $errors[1].second; } }. //~ unproven-attribute: may rule it out
        draw: .{ int third = $draw[1].third; }. //~ missing-attribute: "a condition skips the write of `third`"]
    }
}
endemic slice State { declare { Settings: Settings; } }
language L { slices M endemic slices State roles syntax < run }
