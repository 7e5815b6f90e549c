//! needs source
module M {
    imports { java.util.*; }
    reference syntax {
        Program <-- Line*;
        many: Line <-- "many" Word+ ";";
        maybe: Line <-- "maybe" Word? ";";
        plain: Line <-- "plain" Word? ";";
        lacking: Line <-- "lacking" Word* ";";
        below: Line <-- "below" as Word;
        word: Word <-- "word";
    }
    role(run) {
        word: .{ $word.text = "a"; }.
        many: .{ List<String> texts = $many[1].text; }.
        maybe: .{ Optional<String> text = $maybe[1].text; }.
        plain: .{ String text = $plain[1].text; }. //~ bad-attribute-type
        lacking: .{ List<String> texts = $lacking[1].name; }. //~ missing-attribute: on `lacking word ;`
        below: .{ int text = $below[1].text; }. //~ bad-attribute-type: on `below as word`
    }
}
language L { slices M roles syntax < run }
