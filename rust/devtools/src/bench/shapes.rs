//! Languages that are heavy in one thing: helpers, or types and flags.

/// Each file's name and text.
pub type Files = Vec<(String, String)>;

const METHODS_IN_CLASS: usize = 50;
const PRODUCTIONS_IN_MODULE: usize = 23;
const LEVELS: usize = 6;
const CLASSES: [(&str, &str); 10] = [
    ("Byte", "(byte) 1"),
    ("Short", "(short) 1"),
    ("Integer", "1"),
    ("Long", "1L"),
    ("Float", "1f"),
    ("Double", "1d"),
    ("Character", "'a'"),
    ("Boolean", "true"),
    ("String", "\"a\""),
    ("StringBuilder", "new StringBuilder()"),
];

/// Each method branches, may throw and calls two others, so that the calls of all actions overlap.
pub fn with_helpers(productions: usize, methods: usize) -> Files {
    let call = |method: usize, argument: &str| format!("Help{}.step{method}({argument})", method / METHODS_IN_CLASS);
    let method = |own: usize| {
        let next = |factor: usize| if own < 2 { "number".into() } else { call(own * factor / 5, "number - 1") };
        let check = "if (number == Integer.MIN_VALUE) throw new IllegalArgumentException();";
        format!(
            "    static int step{own}(int number) {{ {check} return number % 2 == 0 ? {} : {}; }}\n",
            next(2),
            next(4)
        )
    };
    let class = |first: usize| {
        let (name, members) =
            (format!("Help{}", first / METHODS_IN_CLASS), (first..first + METHODS_IN_CLASS).map(method));
        (format!("{name}.java"), format!("class {name} {{\n{}}}\n", members.collect::<String>()))
    };
    let module = |first: usize| {
        let numbers = || first..first + PRODUCTIONS_IN_MODULE;
        let syntax: String = numbers().map(|own| format!("p{own}: Expr <-- \"op{own}\" Expr;\n")).collect();
        let action = |own: usize| {
            let value = call(methods - 1 - own * methods / productions, &format!("(int) $p{own}[1].value"));
            format!("p{own}: .{{ $p{own}.value = {value}; }}.\n")
        };
        let actions: String = numbers().map(action).collect();
        (
            format!("M{first}.nl"),
            format!("module M{first} {{ reference syntax {{\n{syntax}}} role(run) {{\n{actions}}} }}\n"),
        )
    };
    let firsts = || (0..productions).step_by(PRODUCTIONS_IN_MODULE);
    let slices: String = firsts().map(|first| format!(" M{first}")).collect();
    let language = format!(
        "language L {{ slices Main{slices} roles syntax < run }}
module Main {{ reference syntax {{ Program <-- Expr; one: Expr <-- \"1\"; }} role(run) {{ one: .{{ $one.value = 1; }}. }} }}\n"
    );
    (0..methods)
        .step_by(METHODS_IN_CLASS)
        .map(class)
        .chain(firsts().map(module))
        .chain([("L.nl".into(), language)])
        .collect()
}

/// An expression's type tells the class of its value, and each flag whether it has one more attribute.
pub fn with_types(types: usize, flags: usize) -> Files {
    let each_flag = |text: &str| (0..flags).map(|flag| text.replace('#', &flag.to_string())).collect::<String>();
    let each_type = |text: &str| {
        let fill = |(class, value): &(&str, &str)| text.replace("CLASS", class).replace("VALUE", value);
        CLASSES[..types].iter().map(fill).collect::<String>()
    };
    let mut syntax = format!(
        "Program <-- Line; Line <-- Line \";\" Line; loop: Line <-- \"while\" E0 Line; show: Line <-- \"show\" E0;
E{LEVELS} <-- \"(\" E0 \")\";\n{}",
        each_type(&format!("litCLASS: E{LEVELS} <-- \"CLASS\";\n"))
    );
    let leaf_flags =
        each_flag(" boolean on# = Math.random() < 0.5; $litCLASS.flag# = on#; if (on#) $litCLASS.extra# = 1;");
    let mut typing = each_type(&format!("litCLASS: .{{ $litCLASS.type = Type.CLASS;{leaf_flags} }}.\n"));
    let mut running = each_type("litCLASS: .{ $litCLASS.value = VALUE; }.\n");
    let joined_flags = each_flag(
        " $OP.flag# = (boolean) $OP[1].flag# && (boolean) $OP[2].flag#; if ($OP.flag#) $OP.extra# = (int) $OP[1].extra# + (int) $OP[2].extra#;",
    );
    let cases = each_type(" case CLASS -> { CLASS left = $OP[1].value, right = $OP[2].value; $OP.value = VALUE; }");
    for level in 0..LEVELS {
        syntax += &format!("E{level} <-- E{};\n", level + 1);
        for label in [format!("plus{level}"), format!("minus{level}")] {
            syntax += &format!("{label}: E{level} <-- E{level} \"{label}\" E{};\n", level + 1);
            typing += &format!("OP: .{{ $OP.type = Type.join($OP[1].type, $OP[2].type);{joined_flags} }}.\n")
                .replace("OP", &label);
            running += &format!("OP: @{{ Type type = $OP.type; switch (type) {{{cases} }} }}.\n").replace("OP", &label);
        }
    }
    typing += "loop: .{ Type.join($loop[1].type, Type.Integer); }.\n";
    running += "loop: .{ while ((int) $loop[1]:value > 0) { eval $loop[2]; } }.\n";
    running += &format!("show: @{{{} }}.\n", each_flag(" if ($show[1].flag#) { int extra = $show[1].extra#; }"));
    let language = format!(
        "language L {{ slices M roles syntax < types <+ run }}
module M {{ reference syntax {{\n{syntax}}}\nrole(types) {{\n{typing}}}\nrole(run) {{\n{running}}} }}\n"
    );
    let join = "static Type join(Type one, Type other) { if (one != other) throw new IllegalArgumentException(); return one; }";
    vec![("L.nl".into(), language), ("Type.java".into(), format!("enum Type {{ {}; {join} }}\n", each_type("CLASS, ")))]
}
