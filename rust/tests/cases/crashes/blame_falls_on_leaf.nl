// One kind of step forgets an attribute; the report should point at that step, and not at the name below it.
//! java 17
module blame_falls_on_leaf.Main {
    reference syntax {
        top: Program <-- "do" Step "end";
        walk: Step <-- "walk" Name Name;
        rest: Step <-- "rest" Name;
        name: Name <-- /[A-Z]+/;
    }
    role(evaluation) {
        top: .{ int cost = $top[1].cost; }. //~ missing-attribute
        walk: .{ $walk.cost = 2; }.
        rest: .{ String place = $rest[1].text; }.
        name: .{ $name.text = #0.text; }.
    }
}
language L { slices blame_falls_on_leaf.Main roles syntax < evaluation }
