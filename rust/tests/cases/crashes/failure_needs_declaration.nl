// A misspelt attribute is read only after a lookup by name succeeds, so a replay must first declare that name, with the longest kind of order.
//! java 17
module failure_needs_declaration.Main {
    imports { java.util.List; java.util.function.BiConsumer; failure_needs_declaration.Rooms; failure_needs_declaration.Room; }
    reference syntax {
        Program <-- Orders;
        Orders <-- Order;
        Orders <-- Orders ";" Order;
        Order <-- "";
        Order <-- "air" Name;
        Order <-- "lock" Name;
        Order <-- "move" Name "to" Name;
        Order <-- "greet" Names;
        Names <-- Name;
        Names <-- Name "," Names;
        build: Order <-- "build" "room" Name "(" Limit ")" "for" Names "on" "floor" Level;
        single: Limit <-- "single";
        heat: Order <-- Place "heat" Level;
        place: Place <-- "in" Name;
        name: Name <-- /[A-Z]+/;
        level: Level <-- /[0-9]/;
    }
    role(evaluation) {
        build: .{ $$Rooms.put($build[1].name, new Room($build[2].rule)); }.
        single: .{
            BiConsumer<List<String>, String> rule = (guests, guest) -> {
                if (guests.contains(guest)) throw new IllegalStateException(guest);
            };
            $single.rule = rule;
        }.
        place: .{
            if (!$$Rooms.containsKey($place[1].name)) throw new IllegalArgumentException("no such room");
            $place.room = $$Rooms.get($place[1].name).copy();
        }.
        heat: .{ int level = $heat[2].level; }. //~ missing-attribute
        name: .{ $name.name = #0.text; }.
        level: .{ $level.levle = 3; }.
    }
}
endemic slice failure_needs_declaration.Store { declare { Rooms: failure_needs_declaration.Rooms; } }
language L { slices failure_needs_declaration.Main endemic slices failure_needs_declaration.Store roles syntax < evaluation }
//! conditions unmet
