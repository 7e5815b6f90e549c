// A helper that is not followed both makes functions and calls the stored ones. The rounds of lifting must still end.
module M {
    imports { java.util.function.*; }
    reference syntax { main: Program <-- Term; term: Term <-- /[a-z]+/; }
    role(run) {
        term: .{ Builtins.run(Builtins.name); $term.value = 1; }.
        main: .{ int value = $main[1].value; }.
    }
}
language L { slices M roles syntax < run }
