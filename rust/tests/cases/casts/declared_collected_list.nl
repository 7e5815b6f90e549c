// The type that a collected list is declared with says what the JDK's generic methods give back from it.
//! needs debug information
module M {
    imports { java.util.*; neverlang.utils.AttributeList; }
    reference syntax {
        show: Program <-- "show" Pick;
        wrong: Program <-- "wrong" Longest;
        least: Pick <-- "least" Words;
        most: Pick <-- "most" Words;
        sorted: Pick <-- "sorted" Words;
        last: Pick <-- "last" Words;
        longest: Longest <-- "longest" Words;
        Words <-- Word Words;
        Words <-- Word;
        word: Word <-- /[a-z]/;
    }
    role(run) {
        word: .{ $word.text = #0.text; }.
        least: .{
            List<String> texts = AttributeList.collectFrom($least[1], "text");
            $least.text = Collections.min(texts);
        }.
        most: .{
            Collection<String> texts = AttributeList.collectFrom($most[1], "text");
            $most.text = Collections.max(texts, String.CASE_INSENSITIVE_ORDER);
        }.
        sorted: .{
            List<String> texts = AttributeList.collectFrom($sorted[1], "text");
            $sorted.text = texts.stream().sorted().findFirst().orElseThrow();
        }.
        last: .{
            List<String> texts = AttributeList.collectFrom($last[1], "text");
            $last.text = Collections.unmodifiableList(texts).get(texts.size() - 1);
        }.
        show: .{ String text = $show[1].text; }.
        longest: .{
            List<String> texts = AttributeList.collectFrom($longest[1], "text");
            $longest.length = Collections.max(texts); //~ because: `String`
        }.
        wrong: .{ int length = $wrong[1].length; }. //~ bad-attribute-type
    }
}
language L { slices M roles syntax < run }
