// A helper that we do not follow looks at what it is given and no more, and a computed object leaves its answer open.
module M {
    reference syntax {
        drawn: Program <-- "draw" Figure Pen;
        counted: Program <-- "count" Figure;
        figure: Figure <-- "figure" Outline "!";
        outline: Outline <-- /[a-z]+/;
        thin: Pen <-- "thin";
        Pen <-- "thick";
    }
    role(check) {
        outline: .{ $outline.shape = new Shape(#0.text); }.
        drawn: .{ Shape.check($drawn[1].shape); }.
    }
    role(run) {
        thin: .{ $thin.width = 1; }.
        drawn: .{ int width = $drawn[2].width; }. //~ missing-attribute: on `draw figure x ! thick`
        figure: .{ Shape shape = $figure[1].shape; if (shape.corners() > 1) $figure.area = 1; }.
        counted: .{ int area = $counted[1].area; }. //~ missing-attribute
    }
}
language L { slices M roles syntax < check < run }
