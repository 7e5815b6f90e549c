module M {
    reference syntax { main: Program <-- Ranked Fallback Lazy; ranked: Ranked <-- "r"; fallback: Fallback <-- "f"; lazy: Lazy <-- Leaf Leaf; leaf: Leaf <-- "x"; }
    role(run) {
        ranked: .{ /* priority 5 */ $ranked.value = 1; }.
        ranked: .{ $ranked.value = "never"; }.
        fallback: .{ $fallback.value = 2; }.
        when (% $fallback.absent != null %)
        fallback: .{ $fallback.value = "never"; }.
        when (% $lazy[1]:ready %)
        lazy: .{ $lazy.value = $lazy[1].value; }.
        leaf: .{ $leaf.ready = true; $leaf.value = 3; }.
        main: @{ int sum = (Integer) $main[1].value + (Integer) $main[2].value + (Integer) $main[3].value; }.
    }
}
language L { slices M roles syntax <+ run }
