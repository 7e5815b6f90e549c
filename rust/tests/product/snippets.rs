//! Makes many tiny languages from the lines of `snippets/`, and runs the bytecode of each to see what its verdict must be.

use crate::support::{Fixture, json, with_workshop};

struct Snippet {
    syntax: &'static str,
    actions: String,
}

struct Tried {
    actions: String,
    /// For each program, a line with `ok`, `stopped` or the failure.
    ending: String,
    is_proved: bool,
    has_error: bool,
    /// Whether an error says that the program fails, with no condition.
    is_sure_to_fail: bool,
}

impl Tried {
    fn fails(&self) -> bool {
        self.ending.lines().any(|ending| !matches!(ending, "ok" | "stopped"))
    }
}

fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines().filter(|line| !line.is_empty() && !line.starts_with("//"))
}

fn try_all(snippets: Vec<Snippet>, helpers: &str, programs: &[String]) -> Vec<Tried> {
    let imports = "imports { java.util.*; java.util.function.*; java.util.stream.*; }";
    let source = |(index, Snippet { syntax, actions }): (usize, &Snippet)| {
        format!(
            "language L{index} {{ slices M{index} roles syntax < run }}
            module M{index} {{ {imports} reference syntax {{ {syntax} }} role(run) {{ {actions} }} }}\n"
        )
    };
    let fixture =
        Fixture::with_java(&snippets.iter().enumerate().map(source).collect::<String>(), &[("Help", helpers)]);
    with_workshop(|workshop| {
        for index in 0..snippets.len() {
            let output = fixture.path(&format!("endings/{index}"));
            workshop.run_programs(&fixture.path("classes"), &format!("L{index}"), programs, &output).unwrap();
        }
    });
    let report = json(&fixture.check("--format json"));
    let all = |field: &str| report[field].as_array().unwrap().iter();
    let tried = |(index, snippet): (usize, Snippet)| {
        let name = format!("L{index}");
        let errors = || all("findings").filter(|finding| finding["language"] == name && finding["severity"] == "error");
        Tried {
            actions: snippet.actions,
            ending: String::from_utf8(fixture.read(&format!("endings/{index}"))).unwrap().trim().into(),
            is_proved: all("languages").any(|language| language["name"] == name && language["proved"] == true),
            has_error: errors().next().is_some(),
            is_sure_to_fail: errors().any(|error| error["witness"]["choices"][0].is_null()),
        }
    };
    snippets.into_iter().enumerate().map(tried).collect()
}

#[track_caller]
fn assert_none(all: &[Tried], what: &str, is_wrong: impl Fn(&Tried) -> bool) {
    let wrong: String =
        all.iter().filter(|own| is_wrong(own)).map(|own| format!("\n{}: {}", own.ending, own.actions)).collect();
    assert!(wrong.is_empty(), "{what}:{wrong}");
}

/// Each condition guards a write, once as it is and once negated, so exactly one of the two languages fails.
#[test]
fn no_condition_is_evaluated_wrongly() {
    let mut snippets = Vec::new();
    for line in lines(include_str!("../snippets/conditions.txt")) {
        let (statements, condition) = line.rsplit_once("? ").unwrap();
        for not in ["", "!"] {
            let actions = format!("0 .{{ {statements} if ({not}({condition})) $0.a = 1; int seen = $0.a; }}.");
            snippets.push(Snippet { syntax: "Program <-- \"x\";", actions });
        }
    }
    let all = try_all(snippets, include_str!("../snippets/Help.java"), &["x".into()]);
    assert_eq!(2 * all.iter().filter(|own| own.ending == "ok").count(), all.len());
    assert_none(&all, "false proofs", |own| own.is_proved && own.ending != "ok");
    assert_none(&all, "false errors", |own| own.is_sure_to_fail && own.ending == "ok");
    let proved = all.iter().filter(|own| own.is_proved).count();
    println!("{proved} of {} sound languages are proved", all.len() / 2);
    assert!(proved >= 145, "only {proved} are proved");
}

/// Four kinds of operand, each with a type `t`, its name `k`, a rank `r`, a class `c`, a flag `ok` and, if that holds, a value `v`.
const OPERANDS: &str = r#"
    i: .{ $i.t = T.INT; $i.k = "int"; $i.r = 1; $i.c = Integer.class; $i.ok = true; $i.v = 1; }.
    d: .{ $d.t = T.DBL; $d.k = "dbl"; $d.r = 2; $d.c = Double.class; $d.ok = true; $d.v = 1.5; }.
    s: .{ $s.t = T.STR; $s.k = "str"; $s.r = 3; $s.c = String.class; $s.ok = true; $s.v = "s"; }.
    u: .{ $u.t = T.VOID; $u.k = "void"; $u.r = 0; $u.c = Void.class; $u.ok = false; }."#;
const TYPES: &str =
    "import java.util.*; import java.util.function.*; import java.util.stream.*; import neverlang.runtime.*;
    enum T {
        INT(Integer.class), DBL(Double.class), STR(String.class), VOID(Void.class);
        final Class<?> java;
        T(Class<?> java) { this.java = java; }
        boolean isNumeric() { return this == INT || this == DBL; }
    }";

/// Each line of `text` is the action of an operator on two operands, which `wrap` completes. `checks.txt` has the format.
fn try_on_operands(text: &str, wrap: fn(&str) -> String) {
    const SYNTAX: &str = r#"main: Program <-- E E; i: E <-- "i"; d: E <-- "d"; s: E <-- "s"; u: E <-- "u";"#;
    let (mut snippets, mut expected, mut helpers) = (Vec::new(), Vec::new(), String::from(TYPES));
    for line in lines(text) {
        let (mark, line) = line.split_once(' ').unwrap();
        let variants = match line.split(['«', '¦', '»']).collect::<Vec<_>>()[..] {
            [before, sound, faulty, after] => vec![[before, sound, after].concat(), [before, faulty, after].concat()],
            _ => vec![line.into()],
        };
        for (variant, is_faulty) in variants.into_iter().zip([false, true]) {
            let class = format!("H{}", snippets.len());
            let variant = variant.replace("H.", &format!("{class}."));
            let (members, action) = variant.split_once(" ## ").unwrap_or(("", &variant));
            helpers += &format!("class {class} {{ {members} }}\n");
            snippets.push(Snippet { syntax: SYNTAX, actions: format!("main: .{{ {} }}. {OPERANDS}", wrap(action)) });
            expected.push((is_faulty, mark == "="));
        }
    }
    let kinds = ["i", "d", "s", "u"];
    let programs: Vec<_> = kinds.iter().flat_map(|left| kinds.map(|right| format!("{left} {right}"))).collect();
    let mut wrong = String::new();
    for (own, (is_faulty, is_settled)) in try_all(snippets, &helpers, &programs).iter().zip(expected) {
        let action = own.actions.lines().next().unwrap();
        assert_eq!(own.fails(), is_faulty, "the line is wrong: {action}");
        let (is_right, is_false) =
            if is_faulty { (own.has_error, own.is_proved) } else { (own.is_proved, own.has_error) };
        if is_false || is_settled && !is_right {
            wrong += &format!("\nproved: {}, error: {}: {action}", own.is_proved, own.has_error);
        }
    }
    assert!(wrong.is_empty(), "wrong verdicts:{wrong}");
}

#[test]
fn a_type_check_is_never_taken_for_a_fault() {
    try_on_operands(include_str!("../snippets/checks.txt"), str::to_string);
}

#[test]
fn a_cast_is_checked_however_the_value_gets_there() {
    let with_values = |action: &str| {
        format!("boolean a0 = $1.ok, b0 = $2.ok; if (a0 && b0) {{ Object x = $1.v, y = $2.v; {action} }}")
    };
    try_on_operands(include_str!("../snippets/casts.txt"), with_values);
}

#[test]
fn a_read_is_checked_whoever_calls_it() {
    try_on_operands(include_str!("../snippets/reads.txt"), str::to_string);
}
