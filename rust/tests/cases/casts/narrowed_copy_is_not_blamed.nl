// The warning stands at the write whose value may fail the cast, not at those whose values a test has sorted out.
module M {
    imports { java.text.NumberFormat; java.text.ParsePosition; }
    reference syntax {
        show: Program <-- "show" Whole;
        tested: Whole <-- "tested" Term;
        guarded: Whole <-- "guarded" Term;
        parsed: Whole <-- /[0-4]/;
        term: Term <-- /[5-9]/;
    }
    role(run) {
        term: .{ $term.value = NumberFormat.getInstance().parse(#0.text, new ParsePosition(0)); }.
        tested: .{
            Object value = $tested[1].value;
            $tested.whole = value instanceof Long ? value : (Object) 0L;
        }.
        when (% $guarded[1].value instanceof Long %)
        guarded: .{ $guarded.whole = $guarded[1].value; }.
        guarded: .{ $guarded.whole = 0L; }.
        parsed: .{ $parsed.whole = NumberFormat.getInstance().parse(#0.text, new ParsePosition(0)); }. //~ unproven-attribute
        show: .{ long whole = $show[1].whole; }.
    }
}
language L { slices M roles syntax < run }
