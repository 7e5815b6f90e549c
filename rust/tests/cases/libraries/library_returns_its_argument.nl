// A generic library method gives back its argument, and the result is written as an attribute.
//! java 17
module library_returns_its_argument.M {
    reference syntax {
        main: Program <-- Name;
        name: Name <-- /[a-z]+/;
    }
    role(evaluation) {
        name: .{ $name.text = Checks.notNull(#0.text); }.
        main: .{ String text = $main[1].text; System.out.println(text); }.
    }
}
language L { slices library_returns_its_argument.M roles syntax < evaluation }
