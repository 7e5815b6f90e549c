// A value of unknown class is tested against List at one read and against the language's own interface at another, each before its cast.
//! java 17
module two_interfaces.M {
    imports { java.util.List; }
    reference syntax {
        size: Program <-- "size" Term;
        call: Program <-- "call" Term;
        var:  Term <-- /[a-z]/;
    }
    role(run) {
        size: .{ $size.output = Store.asList($size[1].value).size(); }.
        call: .{ $call.output = Store.invoke($call[1].value); }.
        var: .{ $var.value = $$Store.get(#0.text); }.
    }
}
endemic slice two_interfaces.E { declare { Store: two_interfaces.Store; } }
language L { slices two_interfaces.M endemic slices two_interfaces.E roles syntax < run }
