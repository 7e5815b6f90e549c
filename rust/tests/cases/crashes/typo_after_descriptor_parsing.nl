// A misspelt write whose value comes from a helper that parses a class descriptor, and throws on a bad one.
//! java 17
module typo_after_descriptor_parsing.M {
    reference syntax {
        main: Program <-- "print" Expr;
        num: Expr <-- /[0-9]+/;
        str: Expr <-- /[a-z]+/;
    }
    role(generation) {
        num: .{ $num.type = Sort.parse("I"); }.
        str: .{ $str.tpye = Sort.of(String.class); }.
        main: .{
            Sort type = $main[1].type; //~ missing-attribute
            System.out.println(type);
        }.
    }
}
language L { slices typo_after_descriptor_parsing.M roles syntax < generation }
