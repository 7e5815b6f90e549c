// The wrong type arrives only after four rotations, beyond a search that follows each recursion twice.
module M {
    reference syntax {
        main: Program <-- Chain;
        link: Chain <-- "(" Chain ")";
        end: Chain <-- "x";
    }
    role(run) {
        end: .{
            $end.a = 1; $end.b = 1; $end.c = 1; $end.d = 1;
            $end.e = "text"; //~ because: writes a value of type `String`
        }.
        link: .{
            $link.a = $link[1].b; //~ because: copied here
            $link.b = $link[1].c;
            $link.c = $link[1].d;
            Object held = $link[1].e;
            $link.d = held; //~ because: copied here
        }.
        main: .{ int a = $main[1].a; }. //~ bad-attribute-type: on `( ( ( ( x ) ) ) )`
    }
}
language L { slices M roles syntax < run }
