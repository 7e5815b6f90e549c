module M {
    imports { harness.Opaque; java.time.DayOfWeek; java.time.format.TextStyle; java.util.Objects; }
    reference syntax {
        main: Program <-- Item;
        wrong: Program <-- "wrong" Item;
        both: Program <-- "both" Guarded;
        guarded: Guarded <-- Item Item;
        full: Item <-- "full";
        empty: Item <-- "empty";
    }
    role(run) {
        full: .{
            $full.has = true; $full.kind = "full"; $full.day = DayOfWeek.MONDAY; $full.link = "a"; $full.size = 1;
            $full.value = 1;
            $full.coin = Opaque.flip();
        }.
        empty: .{
            $empty.has = Boolean.FALSE; $empty.kind = "empty"; $empty.day = DayOfWeek.SUNDAY; $empty.link = null; $empty.size = 0;
            $empty.coin = Opaque.flip();
        }.
        main: .{
            int sum = 0;
            if ($main[1].has) sum += (Integer) $main[1].value;
            if ("full".equals($main[1].kind)) sum += (Integer) $main[1].value;
            if (!Objects.equals($main[1].kind, "empty")) sum += (Integer) $main[1].value;
            if ($main[1].day == DayOfWeek.MONDAY) sum += (Integer) $main[1].value;
            if ($main[1].link != null) sum += (Integer) $main[1].value;
            if ((int) $main[1].size != 0) sum += (Integer) $main[1].value;
            if ($main[1].getOptValue("value").isPresent()) sum += (Integer) $main[1].value;
            boolean usable = (Boolean) $main[1].has && Opaque.flip();
            if (usable) sum += (Integer) $main[1].value;
            String kind = $main[1].kind;
            switch (kind) { case "full": sum += (Integer) $main[1].value; case "empty": $main.byKind = 1; }
            DayOfWeek day = $main[1].day;
            switch (day) { case MONDAY: sum += (Integer) $main[1].value; case SUNDAY: $main.byDay = 1; default: }
            sum += (Integer) $main.byKind + (Integer) $main.byDay;
        }.
        wrong: .{
            if (!(Boolean) $wrong[1].has) { int value = $wrong[1].value; } //~ missing-attribute: on `wrong empty`
        }.
        when (% $guarded[1].coin %)
        guarded: .{ $guarded.side = "heads"; }.
        when (% !(Boolean) $guarded[1].coin %)
        guarded: .{ $guarded.side = "tails"; }.
        both: .{ String side = $both[1].side; }.
    }
}
language L { slices M roles syntax < run }
