// 2 m * 1.5 m + 3 m * 1 m
language units.Quantities {
    slices
        bundle(numbers.Numbers)
        units.Measures units.SumDimension units.ProductDimension units.Main
    roles syntax < dimensions : evaluation
}

// These add a role to productions that are already compiled, in numbers.jar.
slice units.SumDimension {
    concrete syntax from numbers.Addition
    module units.SameDimension with role dimensions
}

slice units.ProductDimension {
    concrete syntax from numbers.Multiplication
    module units.CombinedDimension with role dimensions
}

module units.Main {
    reference syntax {
        main: Program <-- Sum;
    }

    role(evaluation) {
        when (% $main[1].value instanceof Integer %)
        main: .{ System.out.printf("exactly %d %s%n", (int) $main[1].value, (Dimension) $main[1].dimension); }.

        main: .{ System.out.printf("about %.3f %s%n", (double) $main[1].value, (Dimension) $main[1].dimension); }.
    }
}
