module Values {
    reference syntax {
        number: Value <-- /[0-9]+/;
        text: Value <-- "text";
        wrap: Value <-- "(" Value ")";
        half: Value <-- "[" Value "]";
    }
    role(run) {
        number: .{ $number.type = Integer.class; $number.value = 1; }.
        text: .{ $text.type = String.class; $text.value = "a"; }.
        wrap: .{ $wrap.value = $wrap[1].value; $wrap.type = $wrap[1].type; }.
        half: .{ $half.value = $half[1].value; }.
    }
}
module M {
    reference syntax {
        main: Program <-- Covered;
        gap: Program <-- "gap" Gap;
        swapped: Program <-- "swapped" Value;
        covered: Covered <-- Value "+" Value;
        partial: Gap <-- Value "*" Value; //~ because: only under guards
    }
    role(run) {
        when (% $covered[1].type.equals(Integer.class) && $covered[2].type == Integer.class %)
        covered: .{ $covered.result = (Integer) $covered[1].value + (Integer) $covered[2].value; }.
        when (% $covered[1].value instanceof String %)
        covered: .{ String left = $covered[1].value; $covered.result = left.length(); }.
        when (% !(String.class.equals($covered[1].type) || $covered[2].type != String.class) %)
        covered: .{ int left = $covered[1].value; String right = $covered[2].value; $covered.result = left; }.
        main: .{ int result = $main[1].result; }.

        when (% $partial[1].type == Integer.class %)
        partial: .{ $partial.result = 1; }.
        when (% $partial[2].type == Integer.class %)
        partial: .{ $partial.result = 2; }.
        gap: .{ int result = $gap[1].result; }. //~ missing-attribute: on `gap text * text`

        when (% $swapped[1].type == String.class %)
        swapped: .{ String value = $swapped[1].value; }.
        when (% $swapped[1].type == Integer.class %)
        swapped: .{ String value = $swapped[1].value; }. //~ bad-attribute-type: on `swapped 1`
    }
}
language L { slices Values M roles syntax < run }
