// That a computed value might be null excuses no failure which needs it not to be.
//! needs debug information
module M {
    imports { java.util.*; }
    reference syntax {
        either: Program <-- "either" Or;
        unless: Program <-- "unless" Unless;
        jump: Program <-- "jump" Jump;
        lacking: Program <-- "lacking" Lacking;
        or: Or <-- "or" Name;
        skip: Unless <-- "skip" Name;
        top: Jump <-- "top";
        named: Jump <-- "named" Name;
        lack: Lacking <-- "lack" Name;
        name: Name <-- /[a-z]/;
    }
    role(run) {
        name: .{ $name.value = new StringBuilder(#0.text).reverse().toString(); }.

        or: .{ if ($or[1].value == null) $or.result = "none"; }.
        either: .{ String result = $either[1].result; }. //~ missing-attribute

        skip: .{
            if (Objects.nonNull($skip[1].value)) return;
            $skip.fallback = "none";
        }.
        unless: .{ String fallback = $unless[1].fallback; }. //~ missing-attribute

        named: .{ $named.target = $named[1].value; }.
        top: .{
            Deque<Integer> open = new ArrayDeque<>(List.of(1));
            if (open.isEmpty()) throw new IllegalStateException("nothing is open");
            $top.target = open.peek();
        }.
        jump: .{ String target = $jump[1].target; }. //~ bad-attribute-type

        // This one fails only for a null.
        lack: .{ if ($lack[1].value != null) $lack.found = true; }.
        lacking: .{ boolean found = $lacking[1].found; }. //~ unproven-attribute
    }
}
language L { slices M roles syntax < run }
