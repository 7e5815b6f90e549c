// 23 productions of a statement language, which `generate.rs` copies with another number in each `G0`.
// Renames link the copies: `LeftG0` and `RightG0` lead down to two others, and `AnyExpr` back up to the first.
module big.G0.Blocks {
    imports { java.util.*; }
    reference syntax {
        block: BlockG0 <-- "beginG0" StmtsG0 "end";
        more: StmtsG0 <-- StmtG0 StmtsG0;
        StmtsG0 <-- "";
        left: StmtG0 <-- "left" LeftG0;
        right: StmtG0 <-- "right" RightG0;
    }
    role(scopes) {
        block: .{ $block[1].scope = new HashMap<String, Integer>($block.scope); eval $block[1]; }.
        more: .{ $more[1].scope = $more.scope; $more[2].scope = $more.scope; eval $more[1]; eval $more[2]; }.
        left: .{ $left[1].scope = $left.scope; eval $left[1]; }.
        right: .{ $right[1].scope = $right.scope; eval $right[1]; }.
    }
    role(types) {
        block: .{ Map<String, Integer> scope = $block.scope; $block.sizeG0 = scope.size(); }.
    }
    role(evaluation) {
        block: @{ int size = $block.sizeG0; System.out.println(size); }.
    }
}

module big.G0.Variables {
    imports { java.util.*; }
    reference syntax {
        let: StmtG0 <-- "let" NameG0 "=" ExprG0;
        use: AtomG0 <-- NameG0;
        name: NameG0 <-- /[a-z]+/;
    }
    role(scopes) {
        name: .{ $name.text = #0.text; }.
        let: .{
            Map<String, Integer> scope = $let.scope;
            $let[2].scope = scope;
            eval $let[2];
            $let.slot = scope.merge($let[1]:text, 1, Integer::sum).intValue();
        }.
        use: @{ Map<String, Integer> scope = $use.scope; $use.slot = scope.get((String) $use[1].text).intValue(); }.
    }
    role(types) {
        let: .{ if ($let[2].type != Integer.class) throw new IllegalArgumentException("not a number"); }.
        use: .{ $use.type = Integer.class; }.
    }
    role(evaluation) {
        let: @{ int slot = $let.slot, value = $let[2].value; System.setProperty("v" + slot, "" + value); }.
        use: .{ int slot = $use.slot; $use.value = Integer.getInteger("v" + slot, 0); }.
    }
}

module big.G0.Control {
    reference syntax {
        choice: StmtG0 <-- "if" ExprG0 BlockG0 "else" BlockG0;
        loop: StmtG0 <-- "while" ExprG0 BlockG0;
        print: StmtG0 <-- "print" ExprG0;
    }
    role(scopes) {
        choice: .{
            $choice[1].scope = $choice.scope; $choice[2].scope = $choice.scope; $choice[3].scope = $choice.scope;
            eval $choice[1]; eval $choice[2]; eval $choice[3];
        }.
        loop: .{ $loop[1].scope = $loop.scope; $loop[2].scope = $loop.scope; eval $loop[1]; eval $loop[2]; }.
        print: .{ $print[1].scope = $print.scope; eval $print[1]; }.
    }
    role(types) {
        choice: .{ if ($choice[1].type != Boolean.class) throw new IllegalArgumentException("not a condition"); }.
        loop: .{ if ($loop[1].type != Boolean.class) throw new IllegalArgumentException("not a condition"); }.
    }
    role(evaluation) {
        choice: .{ if ($choice[1]:value) { eval $choice[2]; } else { eval $choice[3]; } }.
        loop: .{ while ($loop[1]:value) { eval $loop[2]; } }.
        when (% $print[1].type == String.class %)
        print: @{ String text = $print[1].value; System.out.println(text.trim()); }.
        print: @{ Object value = $print[1].value; System.out.println(value); }.
    }
}

module big.G0.Comparisons {
    reference syntax {
        less: ExprG0 <-- SumG0 "<" SumG0;
        same: ExprG0 <-- SumG0 "==" SumG0;
        sum: ExprG0 <-- SumG0;
    }
    role(scopes) {
        less: .{ $less[1].scope = $less.scope; $less[2].scope = $less.scope; eval $less[1]; eval $less[2]; }.
        same: .{ $same[1].scope = $same.scope; $same[2].scope = $same.scope; eval $same[1]; eval $same[2]; }.
        sum: .{ $sum[1].scope = $sum.scope; eval $sum[1]; }.
    }
    role(types) {
        when (% $less[1].type == Integer.class && $less[2].type == Integer.class %)
        less: .{ $less.type = Boolean.class; }.
        less: .{ throw new IllegalArgumentException("not numbers"); }.
        same: .{ $same.type = Boolean.class; }.
    }
    role(evaluation) {
        less: @{ $less.value = (int) $less[1].value < (int) $less[2].value; }.
        same: @{ $same.value = java.util.Objects.equals($same[1].value, $same[2].value); }.
    }
}

module big.G0.Sums {
    reference syntax {
        add: SumG0 <-- SumG0 "+" AtomG0;
        sub: SumG0 <-- SumG0 "-" AtomG0;
        atom: SumG0 <-- AtomG0;
    }
    role(scopes) {
        add: .{ $add[1].scope = $add.scope; $add[2].scope = $add.scope; eval $add[1]; eval $add[2]; }.
        sub: .{ $sub[1].scope = $sub.scope; $sub[2].scope = $sub.scope; eval $sub[1]; eval $sub[2]; }.
        atom: .{ $atom[1].scope = $atom.scope; eval $atom[1]; }.
    }
    role(types) {
        when (% $add[1].type == Integer.class && $add[2].type == Integer.class %)
        add: .{ $add.type = Integer.class; }.
        add: .{ $add.type = String.class; }.
        when (% $sub[1].type == Integer.class && $sub[2].type == Integer.class %)
        sub: .{ $sub.type = Integer.class; }.
        sub: .{ throw new IllegalArgumentException("not numbers"); }.
    }
    role(evaluation) {
        when (% $add.type == Integer.class %)
        add: @{ $add.value = (int) $add[1].value + (int) $add[2].value; }.
        when (% $add.type == String.class %)
        add: @{ $add.value = "" + $add[1].value + $add[2].value; }.
        sub: @{ $sub.value = (int) $sub[1].value - (int) $sub[2].value; }.
    }
}

module big.G0.Atoms {
    reference syntax {
        number: AtomG0 <-- /[0-9]+/;
        text: AtomG0 <-- /"[a-z]*"/;
        truth: AtomG0 <-- "true";
        length: AtomG0 <-- "length" AtomG0;
        group: AtomG0 <-- "(" ExprG0 ")";
        outer: AtomG0 <-- "[" AnyExpr "]";
    }
    role(scopes) {
        length: .{ $length[1].scope = $length.scope; eval $length[1]; }.
        group: .{ $group[1].scope = $group.scope; eval $group[1]; }.
        outer: .{ $outer[1].scope = $outer.scope; eval $outer[1]; }.
    }
    role(types) {
        number: .{ $number.type = Integer.class; }.
        text: .{ $text.type = String.class; }.
        truth: .{ $truth.type = Boolean.class; }.
        length: .{
            if ($length[1].type != String.class) throw new IllegalArgumentException("not a text");
            $length.type = Integer.class;
        }.
    }
    role(evaluation) {
        number: .{ $number.value = Integer.parseInt(#0.text); }.
        text: .{ $text.value = #0.text; }.
        truth: .{ $truth.value = true; }.
        length: @{ String text = $length[1].value; $length.value = text.length(); }.
        group: @{ $group.value = $group[1].value; }.
    }
}
