// The line to mend is the variant that leaves the attribute out, not the one that writes it.
module M {
    reference syntax {
        one: Program <-- "one" First;
        two: Program <-- "two" Second;
        three: Program <-- "three" Third;
        four: Program <-- "four" Fourth;
        first: First <-- "first" Count;
        second: Second <-- "second" Count;
        third: Third <-- "third" Count; //~ because: only under guards
        fourth: Fourth <-- "fourth" Count;
        none: Count <-- "none";
        some: Count <-- "some";
        many: Count <-- "many";
    }
    role(run) {
        none: .{ $none.count = 0; }.
        some: .{ $some.count = 1; }.
        many: .{ $many.count = 2; }.

        when (% (int) $first[1].count == 0 %)
        first: .{ }. //~ because: this variant does not set `a`
        first: .{ $first.a = 1; }.
        one: .{ int a = $one[1].a; }. //~ missing-attribute: on `one first none`

        when (% (int) $second[1].count == 0 %)
        second: .{ $second.b = 1; }.
        second: .{ System.out.println("several"); }. //~ because: this variant does not set `b`
        two: .{ int b = $two[1].b; }. //~ missing-attribute

        when (% (int) $third[1].count == 0 %)
        third: .{ $third.c = 1; }.
        when (% (int) $third[1].count == 1 %)
        third: .{ System.out.println("single"); }. //~ because: this variant does not set `c`
        three: .{ int c = $three[1].c; }. //~ missing-attribute

        when (% (int) $fourth[1].count == 0 %)
        fourth: .{ throw new IllegalArgumentException("empty"); }.
        when (% (int) $fourth[1].count == 1 %)
        fourth: .{ System.out.println("single"); }. //~ because: this variant does not set `d`
        fourth: .{ $fourth.d = 1; }.
        four: .{ int d = $four[1].d; }. //~ missing-attribute: on `four fourth some`
    }
}
language L { slices M roles syntax < run }
