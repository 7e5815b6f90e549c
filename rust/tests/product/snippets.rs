//! Makes many tiny languages from the lines of `snippets/`, and runs the bytecode of each to see what its verdict must be.

use serde_json::Value;

use crate::support::{Fixture, json, with_workshop};

/// A language whose only program is `x`.
struct Snippet {
    syntax: &'static str,
    actions: String,
}

struct Tried {
    actions: String,
    /// `ok`, or the failure.
    ending: String,
    is_proved: bool,
    /// Whether an error says that the program fails, with no condition.
    is_sure_to_fail: bool,
}

fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines().filter(|line| !line.is_empty() && !line.starts_with("//"))
}

fn try_all(snippets: Vec<Snippet>, helpers: &str) -> Vec<Tried> {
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
            workshop.run_programs(&fixture.path("classes"), &format!("L{index}"), &["x".into()], &output).unwrap();
        }
    });
    let report = json(&fixture.check("--format json"));
    let all = |field: &str| report[field].as_array().unwrap().iter();
    let tried = |(index, snippet): (usize, Snippet)| {
        let name = format!("L{index}");
        let is_sure = |finding: &Value| {
            finding["language"] == name && finding["severity"] == "error" && finding["witness"]["choices"][0].is_null()
        };
        Tried {
            actions: snippet.actions,
            ending: String::from_utf8(fixture.read(&format!("endings/{index}"))).unwrap().trim().into(),
            is_proved: all("languages").any(|language| language["name"] == name && language["proved"] == true),
            is_sure_to_fail: all("findings").any(is_sure),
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
    let all = try_all(snippets, include_str!("../snippets/Help.java"));
    assert_eq!(2 * all.iter().filter(|own| own.ending == "ok").count(), all.len());
    assert_none(&all, "false proofs", |own| own.is_proved && own.ending != "ok");
    assert_none(&all, "false errors", |own| own.is_sure_to_fail && own.ending == "ok");
    let proved = all.iter().filter(|own| own.is_proved).count();
    println!("{proved} of {} sound languages are proved", all.len() / 2);
    assert!(proved >= 145, "only {proved} are proved");
}

/// A number is read from an attribute and stored. A later action gets it back, and casts it to `Double`.
#[test]
fn a_cast_is_checked_wherever_the_value_was_stored() {
    const CASTS: [&str; 3] = [
        "Double d = (Double) (Object) GET;",
        "Number k = (Number) (Object) GET; Double d = (Double) k;",
        "Object o = GET; if (o instanceof Number k) { Double d = (Double) k; }",
    ];
    let (mut snippets, mut helpers) = (Vec::new(), String::from("import java.util.*; import java.util.function.*;"));
    for (index, line) in lines(include_str!("../snippets/stores.txt")).enumerate() {
        let line = line.replace("H.", &format!("H{index}."));
        let [members, put, get] = line.split(" | ").collect::<Vec<_>>()[..] else { panic!("{line}") };
        helpers += &format!("class H{index} {{ {members} }}\n");
        for (value, read_as) in [("1", "Object"), ("1", "Integer"), ("1.0", "Object"), ("1.0", "Double")] {
            for cast in CASTS.map(|cast| cast.replace("GET", get)) {
                let actions =
                    format!("e: .{{ $e.v = {value}; }}. s: .{{ {read_as} n = $s[1].v; {put} }}. main: .{{ {cast} }}.");
                snippets.push(Snippet { syntax: "main: Program <-- S; s: S <-- E; e: E <-- \"x\";", actions });
            }
        }
    }
    let all = try_all(snippets, &helpers);
    assert_eq!(2 * all.iter().filter(|own| own.ending == "ok").count(), all.len());
    assert_none(&all, "wrong verdicts", |own| own.is_proved != (own.ending == "ok"));
}
