module M {
    reference syntax { Program <-- A; A <-- B B; B <-- "b"; }
    role(run) {
        0 .{ int total = $1.total; }.
        2 .{
            Object first = $3.size, second = $4.szie; //~ missing-attribute: «$4.szie»
            $2.total = $4.szie;
        }.
        5 .{ $5.size = 1; }.
    }
}
language L { slices M roles syntax < run }
