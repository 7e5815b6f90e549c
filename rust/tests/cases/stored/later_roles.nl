module M {
    reference syntax {
        main: Program <-- Line;
        timely: Line <-- "timely" Item;
        early: Line <-- "early" Item;
        override: Line <-- "override" Item;
        item: Item <-- "x";
    }
    role(collect) {
        timely: .{ $$Agenda.last.add(() -> { int width = $timely[1].width; }); }.
        early: .{ $$Agenda.first.add(() -> { int width = $early[1].width; }); }. //~ missing-attribute
        override: .{
            new Agenda.Step() {
                @Override
                protected void take() {
                    int width = $override[1].width; //~ missing-attribute: on `override x` when []
                }
            }.run();
        }.
        main: .{ for (Runnable task : $$Agenda.first) task.run(); }.
    }
    role(measure) {
        item: .{ $item.width = 1; }.
    }
    role(run) {
        main: .{ for (Runnable task : $$Agenda.last) task.run(); }.
    }
}
endemic slice State { declare { Agenda: Agenda; } }
language L { slices M endemic slices State roles syntax < collect < measure < run }
