module M {
    reference syntax {
        main: Program <-- Trem; //~ undefined-nonterminal: did you mean `Term`?
        list: Program <-- "list" Term*;
        term: Term <-- "x";
    }
    role(run) {
        main: .{ Object neverRuns = $main[1].anything; }.
        list: .{ Object value = $list[1].value; }.
        term: .{ $term.value = 1; }.
    }
}
language L { slices M roles syntax < run }
