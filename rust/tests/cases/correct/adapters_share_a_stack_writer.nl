// A word goes to a serialiser whose adapters call each other and share one writer with a stack.
//! java 17
module adapters_share_a_stack_writer.M {
    reference syntax {
        main: Program <-- Word;
        word: Word <-- /[a-z]+/;
    }
    role(evaluation) {
        word: .{ $word.text = #0.text; }.
        main: .{ String text = $main[1].text; System.out.println(new Mapper().toTree(text)); }.
    }
}
language L { slices adapters_share_a_stack_writer.M roles syntax < evaluation }
