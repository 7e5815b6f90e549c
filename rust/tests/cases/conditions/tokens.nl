module M {
    reference syntax {
        whole: Program <-- "whole" All;
        part: Program <-- "part" Some;
        twice: Program <-- "twice" /[a-b]+/;
        keyword: Program <-- "keyword";
        all: All <-- /[-+*]/;
        some: Some <-- /[-+*]/;
    }
    role(first) {
        twice: .{ if (#1.text.startsWith("a")) $twice.vowel = true; }.
    }
    role(run) {
        all: .{
            switch (#0.text.charAt(0)) {
                case '+': case '-': $all.rank = 1; break;
                case '*': $all.rank = 2; break;
            }
        }.
        whole: .{ int rank = $whole[1].rank; }.
        some: .{ if (#0.text.equals("+") || #0.text.equals("*")) $some.rank = 1; }.
        part: .{ int rank = $part[1].rank; }. //~ missing-attribute: on `part -` when []
        twice: .{ if (#1.text.startsWith("a")) { boolean vowel = $twice.vowel; } }.
        keyword: .{
            if (#0.text.length() == 7) $keyword.size = 7;
            int size = $keyword.size;
        }.
    }
}
language L { slices M roles syntax < first < run }
