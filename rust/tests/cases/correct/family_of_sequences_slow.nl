// A word is wrapped in one kind of sequence from a family of persistent ones, and taken out again.
//! java 17
module family_of_sequences_slow.M {
    reference syntax {
        main: Program <-- Word;
        word: Word <-- /[a-z]+/;
    }
    role(evaluation) {
        word: .{ $word.items = new Seq0<>(#0.text, null); }.
        main: .{ Seq<String> items = $main[1].items; System.out.println(items.orElse("none")); }.
    }
}
language L { slices family_of_sequences_slow.M roles syntax < evaluation }
