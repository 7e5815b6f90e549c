language L { slices M roles syntax < run }
module M {
    imports { java.util.Random; }
    reference syntax {
        missing: Program <-- "missing" Item;
        skipped: Program <-- "skipped";
        cast: Program <-- "cast" Item;
        endemic: Program <-- "endemic";
        position: Program <-- "position";
        down: Program <-- "down" Item;
        tested: Program <-- "tested" Item;
        Program <-- Undefined;
        item: Item <-- "x";
    }
    role(run) {
        item: .{ $item.text = "a"; $item.any = System.getProperties().getOrDefault("a", 1); $item.spare = 1; }.
        missing: .{ Object size = $missing[1].size; }.
        skipped: .{ if (Math.random() < 0.5) $skipped.size = 1; Object size = $skipped.size; }.
        cast: .{ int text = $cast[1].text; }.
        endemic: .{ $$Random.nextInt(); }.
        position: .{ Object far = $ctx.nt(99); }.
        down: .{ String any = $down[1].any; }.
        tested: .{ if ($tested[1].any instanceof String) $tested.known = true; }.
    }
}
