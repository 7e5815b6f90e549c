//! java 17
module M {
    imports { harness.Opaque; }
    reference syntax {
        named: Program <-- "named" Item;
        misnamed: Program <-- "misnamed" Item;
        checked: Program <-- "checked" Item;
        field: Program <-- "field" Item;
        sealed: Program <-- "sealed" Item;
        flagged: Program <-- "flagged" Item;
        number: Item <-- "number";
        word: Item <-- "word";
    }
    role(run) {
        number: .{
            $number.kind = Kinds.Kind.NUMBER;
            $number.value = 1;
            $number.shape = Kinds.shape(Opaque.flip());
            $number.hasExtra = false;
        }.
        word: .{
            $word.kind = Kinds.Kind.WORD;
            $word.value = "a";
            $word.shape = new Kinds.Dot();
            boolean hasExtra = Opaque.flip();
            $word.hasExtra = hasExtra;
            if (hasExtra) $word.extra = 1;
        }.
        named: .{ Object value = $named[1].getValue(Kinds.name("val")); }.
        misnamed: .{ Object value = $misnamed[1].getValue(Kinds.name("vall")); }. //~ missing-attribute: `vallue`
        checked: .{
            Kinds.expect(Kinds.Kind.NUMBER, $checked[1].kind);
            int value = $checked[1].value;
        }.
        field: .{
            Kinds.Kind kind = $field[1].kind;
            if (kind.isText) { String value = $field[1].value; }
        }.
        sealed: .{
            Kinds.Shape shape = $sealed[1].shape;
            Kinds.visit(shape, () -> { $sealed.sides = 0; }, () -> { $sealed.sides = 4; });
            int sides = $sealed.sides;
        }.
        flagged: .{ if ((Boolean) $flagged[1].hasExtra) { int extra = $flagged[1].extra; } }.
    }
}
language L { slices M roles syntax < run }
