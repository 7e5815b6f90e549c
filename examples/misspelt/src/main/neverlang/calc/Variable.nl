module calc.Variable {
    reference syntax {
        num: Term <-- /[0-9]+/;
        var: Term <-- /[a-z]+/;
    }

    role(evaluation) {
        num: .{ $num.value = Integer.parseInt(#0.text); }.
        var: .{ $var.valeu = Integer.getInteger(#0.text, 0); }.
    }
}
