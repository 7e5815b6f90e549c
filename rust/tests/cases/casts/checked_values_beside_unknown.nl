// A check that nlgcheck cannot evaluate keeps texts from the casts. The write of `Object` leaves those open anyway,
// so there is one warning, at that write.
module M {
    reference syntax {
        twice: Program <-- "twice" Term;
        negate: Program <-- "negate" Term;
        number: Term <-- "1";
        text: Term <-- "text";
        name: Term <-- "n";
    }
    role(check) {
        number: .{ $number.sort = Memory.sortOf(1); }.
        text: .{ $text.sort = Memory.sortOf("text"); }.
        name: .{ $name.sort = Memory.sortOf(Memory.VALUES.get("n")); }.
        twice: .{ Memory.requireNumber($twice[1].sort); }.
        negate: .{ Memory.requireNumber($negate[1].sort); }.
    }
    role(run) {
        number: .{ $number.value = 1; }.
        text: .{ $text.value = "text"; }.
        name: .{ $name.value = Memory.VALUES.get("n"); }. //~ unproven-attribute: passes its casts
        twice: .{ Integer value = $twice[1].value; }.
        negate: .{ Integer value = $negate[1].value; }.
    }
}
language L { slices M roles syntax < check < run }
