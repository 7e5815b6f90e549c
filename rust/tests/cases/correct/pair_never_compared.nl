// A pair class has a compareTo that handles arrays after isArray, and the language only builds pairs and prints them.
//! java 17
module pair_never_compared.M {
    imports { java.util.List; neverlang.utils.AttributeList; }
    reference syntax {
        main: Program <-- Entries;
        Entries <-- Entry ";" Entries;
        Entries <-- Entry;
        entry: Entry <-- Word "=" Word;
        word: Word <-- /[a-z]+/;
    }
    role(evaluation) {
        word: .{ $word.text = #0.text; }.
        entry: .{ String key = $entry[1].text, value = $entry[2].text; $entry.pair = new Pair<>(key, value); }.
        main: .{
            List<Pair<String, String>> pairs = AttributeList.collectFrom($main[1], "pair");
            for (Pair<String, String> pair : pairs) System.out.println(pair.left + " " + pair.right);
        }.
    }
}
language L { slices pair_never_compared.M roles syntax < evaluation }
