module M {
    imports { java.util.*; }
    reference syntax {
        same: Program <-- "same" Term Term;
        differ: Program <-- "differ" Term Term;
        unrelated: Program <-- "unrelated" Term Term;
        numeric: Program <-- "numeric" Term;
        comparable: Program <-- "comparable" Term;
        listed: Program <-- "listed" Term;
        overlisted: Program <-- "overlisted" Term;
        singleton: Program <-- "singleton" Term;
        other: Program <-- "other" Term;
        asserted: Program <-- "asserted" Term Term Term;
        misasserted: Program <-- "misasserted" Term;
        optional: Program <-- "optional" Term;
        number: Term <-- "1";
        text: Term <-- "text";
    }
    role(run) {
        number: .{ $number.type = Integer.class; $number.sort = Sort.NUMBER; $number.value = 1; $number.digits = 1; }.
        text: .{ $text.type = Sort.TEXT_CLASS; $text.sort = Sort.TEXT; $text.value = "text"; }.
        same: .{
            if ($same[1].type != $same[2].type) throw new IllegalArgumentException();
            if ($same[1].type == Integer.class) { int value = $same[2].value; } else { String value = $same[2].value; }
        }.
        differ: .{
            if (!$differ[1].sort.equals($differ[2].sort) && $differ[1].type == Integer.class) {
                String text = $differ[2].value;
                int number = $differ[2].value; //~ bad-attribute-type: on `differ 1 text`
            }
        }.
        unrelated: .{
            if ($unrelated[1].type == $unrelated[2].type) { int value = $unrelated[2].value; } //~ bad-attribute-type: on `unrelated text text`
        }.
        numeric: .{ if (Number.class.isAssignableFrom($numeric[1].type)) { Number value = $numeric[1].value; } }.
        comparable: .{
            if (Comparable.class.isAssignableFrom($comparable[1].type)) { Number value = $comparable[1].value; } //~ bad-attribute-type
        }.
        listed: .{ if (Arrays.asList(Integer.class, Long.class).contains($listed[1].type)) { Number value = $listed[1].value; } }.
        overlisted: .{
            if (Arrays.asList(Integer.class, String.class).contains($overlisted[1].type)) {
                Number value = $overlisted[1].value; //~ bad-attribute-type: on `overlisted text`
            }
        }.
        singleton: .{ if ($singleton[1].sort == Sort.NUMBER) { int value = $singleton[1].value; } }.
        other: .{ if ($other[1].sort != Sort.NUMBER) { int value = $other[1].value; } }. //~ bad-attribute-type: on `other text`
        asserted: .{
            Sort.expect($asserted[1].type, Integer.class);
            Sort.check($asserted[2].type == Integer.class);
            Sort.expect($asserted[3].type, $asserted[2].type);
            int sum = (int) $asserted[1].value + (int) $asserted[2].value + (int) $asserted[3].value;
        }.
        misasserted: .{
            Sort.expect($misasserted[1].type, String.class);
            int value = $misasserted[1].value; //~ bad-attribute-type: on `misasserted text`
        }.
        optional: .{
            if (Objects.nonNull($optional[1].getOptValue("digits").orElse(null))) { int value = $optional[1].value; }
            if ($optional[1].getOptValue("type").map(type -> type == String.class).orElse(false)) { String value = $optional[1].value; }
        }.
    }
}
language L { slices M roles syntax < run }
