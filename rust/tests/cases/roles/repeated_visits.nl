module M {
    imports { harness.Opaque; }
    reference syntax {
        twice: Program <-- "twice" Counter;
        once: Program <-- "once" Counter;
        loop: Program <-- "loop" Counter;
        count: Counter <-- "count";
        plain: Counter <-- "plain";
    }
    role(run) {
        count: .{
            if ($n.getOptValue("started").isPresent()) $count.again = $count.started;
            $count.started = 1;
        }.
        plain: .{ $plain.again = 0; }.
        twice: .{ eval $twice[1]; eval $twice[1]; int again = $twice[1].again; }.
        once: .{ eval $once[1]; int again = $once[1].again; }. //~ missing-attribute: on `once count`
        loop: .{ eval $loop[1]; do { eval $loop[1]; } while (Opaque.flip()); int again = $loop[1].again; }.
    }
}
language L { slices M roles syntax <+ run }
