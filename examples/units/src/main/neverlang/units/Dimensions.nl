module units.Measures {
    reference syntax {
        measure: Operand <-- Number Unit;
        scalar: Operand <-- Number;
        Operand <-- "(" Sum ")";
        metre: Unit <-- "m";
        second: Unit <-- "s";
    }

    role(dimensions) {
        measure: .{ $measure.dimension = $measure[2].dimension; }.
        scalar: .{ $scalar.dimension = new Dimension(0, 0); }.
        metre: .{ $metre.dimension = new Dimension(1, 0); }.
        second: .{ $second.dimension = new Dimension(0, 1); }.
    }

    role(evaluation) {
        measure: .{ $measure.value = $measure[1].value; }.
    }
}

module units.SameDimension {
    reference syntax {
        op: Operation <-- Left Right;
    }

    role(dimensions) {
        op: .{
            Dimension left = $op[1].dimension, right = $op[2].dimension;
            if (!left.matches(right)) throw new ArithmeticException("cannot add " + left + " and " + right);
            $op.dimension = left;
        }.
    }
}

module units.CombinedDimension {
    reference syntax from units.SameDimension

    role(dimensions) {
        op: .{
            Dimension left = $op[1].dimension;
            $op.dimension = left.times($op[2].dimension);
        }.
    }
}
