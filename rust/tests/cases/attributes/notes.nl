//! notes
module M {
    reference syntax {
        main: Program <-- Wrap Keep;
        wrap: Wrap <-- "(" Leaf ")";
        keep: Keep <-- Leaf Leaf;
        leaf: Leaf <-- "x";
        orphan: Orphan <-- "o";
    }
    role(run) {
        main: .{ $main.result = (Integer) $main[1].value + (Integer) $main[2].value; }.
        wrap: .{ $wrap.value = $wrap[1].value; }. //~ redundant-copy
        keep: .{ $keep.value = $keep[1].value; }.
        when (% $keep[1].vlaue != null %)
        keep: .{ $keep.value = 2; }. //~ unreachable-action: its guard reads `vlaue`
        leaf: .{
            $leaf.value = 1;
            $leaf.spare = 2; //~ unused-attribute
        }.
        orphan: .{ $orphan.value = 1; }. //~ unreachable-action: never gets here
    }
    role(debug) {
        main: .{ System.out.println($n); }. //~ unreachable-action: the language has no role `debug`
    }
}
language L { slices M roles syntax < run }
