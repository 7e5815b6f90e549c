module M {
    reference syntax { main: Program <-- Call; call: Call <-- Name Name; name: Name <-- /[a-z]+/; }
    role(translate) <template> {
        name: .{{{#0.text}}}.
        call: .{it's "{{$call[1].Text}}({{$call[2].Txet}}) { }. //~ missing-attribute: «$call[2].Txet»
        main: <java> .{ String text = $main[1].Text; /* }. */ String brace = "}."; }.
    }
}
language L { slices M roles syntax < translate }
