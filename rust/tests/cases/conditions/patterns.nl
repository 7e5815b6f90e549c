//! java 21
module M {
    imports { java.time.DayOfWeek; }
    reference syntax { main: Program <-- Value; number: Value <-- "1"; text: Value <-- "a"; }
    role(run) {
        number: .{ $number.value = 1; $number.digits = 1; $number.day = DayOfWeek.MONDAY; }.
        text: .{ $text.value = "a"; $text.letters = 1; $text.day = DayOfWeek.FRIDAY; }.
        main: .{
            DayOfWeek day = $main[1].day;
            int byDay = switch (day) { case MONDAY -> $main[1].digits; default -> $main[1].letters; };
            Object value = $main[1].value;
            int size = switch (value) {
                case Integer number when number > 5 -> $main[1].digits;
                case Integer number -> $main[1].digits;
                case String text -> $main[1].digits; //~ missing-attribute: on `a`
                default -> $main[1].never;
            };
        }.
    }
}
language L { slices M roles syntax < run }
