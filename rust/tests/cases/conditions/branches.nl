module M {
    imports { harness.Opaque; }
    reference syntax {
        main: Program <-- "both" Both;
        one: Program <-- "one" One;
        loop: Program <-- "loop" Loop;
        pick: Program <-- "pick" Pick;
        early: Program <-- "early" Early;
        b: Both <-- "x";
        o: One <-- "x";
        l: Loop <-- "x";
        p: Pick <-- "x";
        e: Early <-- "x";
    }
    role(run) {
        main: .{ int value = $main[1].value; }.
        one: .{ int value = $one[1].value; }. //~ missing-attribute: a condition skips the write of `value`
        loop: .{
            int once = $loop[1].once, counted = $loop[1].counted;
            int value = $loop[1].value; //~ missing-attribute
        }.
        pick: .{ int value = $pick[1].value; }. //~ missing-attribute
        early: .{ int value = $early[1].value; }. //~ missing-attribute
        b: .{
            boolean known = Opaque.flip();
            if (known) $b.first = 1;
            if (known) $b.value = $b.first;
            else if (Opaque.flip()) $b.value = 2;
            else throw new IllegalArgumentException();
        }.
        o: .{
            if (Opaque.flip()) { //~ because: can skip the write
                $o.value = 1;
            }
        }.
        l: .{
            do { $l.once = 1; } while (Opaque.flip());
            for (int i = 0; i < 1000; i++) $l.counted = i;
            while (Opaque.flip()) $l.value = 1; //~ because: can skip the write
        }.
        p: .{
            switch (Opaque.flip() ? System.identityHashCode($n) | 1024 : 1) {
                case 1: $p.value = 1; break;
                case 2:
                case 100: $p.value = 2; break;
                default:
            }
        }.
        e: .{
            if (Opaque.flip()) return; //~ because: can skip the write
            $e.value = 1;
        }.
    }
}
language L { slices M roles syntax < run }
