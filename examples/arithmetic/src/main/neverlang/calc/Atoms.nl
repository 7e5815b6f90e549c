module calc.Atoms {
    reference syntax {
        number: Atom <-- /[0-9]+(\.[0-9]+)?/;
        minus: Atom <-- "-" Atom;
        Atom <-- "(" Sum ")";
    }

    role(evaluation) {
        number: .{ $number.value = Double.parseDouble(#0.text); }.
        minus: .{ $minus.value = -(double) $minus[1].value; }.
    }
}
