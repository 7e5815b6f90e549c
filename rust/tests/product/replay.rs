use std::process::Command;

use nlgcheck_stand_in::files;
use nlgcheck_stand_in::translate::Form;
use nlgcheck_stand_in::workshop::{run, write_stand_in};
use serde_json::Value;

use crate::support::{Fixture, MISSPELT, assert_refused, assert_says, json, with_workshop};

fn replay_on(fixture: &Fixture, runtime: &str, options: &str) -> nlgcheck::cli::Outcome {
    fixture
        .run(&format!("replay --classpath @classes --classpath {runtime} --source @src --programs @programs {options}"))
}

fn replay(fixture: &Fixture, options: &str) -> nlgcheck::cli::Outcome {
    replay_on(fixture, &with_workshop(|workshop| workshop.runtime(Form::New)).display().to_string(), options)
}

/// The first finding of the misspelt language, with `action` in place of the misspelt write.
fn finding_with(action: &str, options: &str) -> Value {
    json(&replay(&Fixture::new(&MISSPELT.replace("$var.valeu = 1;", action)), &format!("--format json {options}")))["findings"][0].clone()
}

/// The stand-in, with `old` replaced in one of its classes.
fn changed_runtime(fixture: &Fixture, class: &str, (old, new): (&str, &str)) {
    write_stand_in(Form::New, &fixture.path("runtime")).unwrap();
    let file = format!("runtime/neverlang/runtime/{class}.java");
    let source = String::from_utf8(fixture.read(&file)).unwrap();
    assert!(source.contains(old));
    fixture.write(&file, source.replace(old, new));
    run(Command::new("javac").args(files::with_extension(&fixture.path("runtime"), "java"))).unwrap();
}

#[test]
fn an_error_is_reproduced_in_every_report_and_its_program_is_kept() {
    let fixture = Fixture::new(MISSPELT);
    let outcome = replay(&fixture, "--reports @reports");
    assert_eq!(outcome.status, 1);
    assert_says(
        &outcome.out,
        &["replay: reproduced: neverlang.runtime.UndefinedAttributeException", "reproduced 1 of 1"],
    );
    assert_says(&String::from_utf8(fixture.read("reports/nlgcheck.html")).unwrap(), &["replay: reproduced"]);
    let programs = files::with_extension(&fixture.path("programs"), "txt");
    assert_eq!(std::fs::read_to_string(&programs[0]).unwrap(), "1 + x\n");
}

#[test]
fn a_wrapped_exception_counts() {
    let wrapping =
        "try { int right = $sum[1].value; } catch (RuntimeException cause) { throw new IllegalStateException(cause); }";
    assert_says(
        &replay(&Fixture::new(&MISSPELT.replace("int right = $sum[1].value;", wrapping)), "").out,
        &["replay: reproduced"],
    );
}

#[test]
fn the_unboxing_of_a_null_is_reproduced() {
    let finding = finding_with("$var.value = null;", "");
    assert_eq!([&finding["rule"], &finding["replay"]["outcome"]], ["bad-attribute-type", "reproduced"]);
    assert_says(finding["replay"]["detail"].as_str().unwrap(), &["NullPointerException"]);
}

#[test]
fn a_conditional_error_is_tried_with_several_texts() {
    let met = finding_with("if (#0.text.chars().sum() == 'x') $var.value = 1;", "");
    assert_eq!(
        (&met["replay"]["outcome"], met["witness"]["choices"].as_array().unwrap().len()),
        (&"reproduced".into(), 1)
    );
    assert_ne!(met["replay"]["program"], met["witness"]["program"]);

    let never_met =
        finding_with("if (System.getProperty(\"java.version\") != null && System.nanoTime() != 0) $var.value = 1;", "");
    assert_eq!(never_met["replay"]["outcome"], "ran");
    assert!(
        never_met["replay"]["tried"].as_u64() > Some(1) && never_met["replay"]["assumptions"] == serde_json::json!([])
    );
}

#[test]
fn a_doubt_that_fails_becomes_an_error() {
    let finding = finding_with("$var.value = System.getProperties().getOrDefault(\"absent\", \"text\");", "");
    assert_eq!((&finding["rule"], &finding["severity"]), (&"unproven-attribute".into(), &"error".into()));
}

#[test]
fn an_action_that_loops_or_exits_ends_only_its_own_run() {
    let limits = "--time-limit 1 --time-budget 0";
    assert_eq!(finding_with("while (System.nanoTime() != 0) { }", limits)["replay"]["outcome"], "timed-out");
    let exited = finding_with("if (System.nanoTime() != 0) System.exit(3);", limits);
    assert_eq!(exited["replay"]["outcome"], "stopped-elsewhere");
    assert_says(exited["replay"]["detail"].as_str().unwrap(), &["System.exit", "3"]);
}

#[cfg(target_os = "linux")]
#[test]
fn actions_get_no_input_and_a_folder_of_their_own_and_leave_no_process() {
    let fixture = Fixture::new(MISSPELT);
    let action = format!(
        "try {{ System.in.read(); new java.io.File(\"litter\").createNewFile();
            String child = \"/proc/\" + new ProcessBuilder(\"sleep\", \"600\").start().pid() + \"/cmdline\";
            java.nio.file.Files.writeString(java.nio.file.Path.of({:?}), child);
        }} catch (java.io.IOException failure) {{ }}",
        fixture.path("child")
    );
    fixture.rebuild(&MISSPELT.replace("$var.valeu = 1;", &action));
    assert_says(&replay(&fixture, "").out, &["replay: reproduced"]);
    assert!(!std::path::Path::new("litter").exists());
    let child = String::from_utf8(fixture.read("child")).unwrap();
    // A killed process has no command line, also before it is reaped.
    while std::fs::read(&child).is_ok_and(|command| !command.is_empty()) {
        std::thread::yield_now();
    }
}

#[test]
fn a_runtime_that_breaks_an_assumption_is_reported() {
    let fixture = Fixture::new(MISSPELT);
    changed_runtime(
        &fixture,
        "ASTNode",
        ("throw new UndefinedAttributeException(name);", "return (T) Integer.valueOf(0);"),
    );
    let parts = [
        "not reproduced: the program ran",
        "assumptions may be wrong",
        "assumed: a read that finds no attribute throws",
    ];
    assert_says(&replay_on(&fixture, "@runtime", "").out, &parts);
}

#[test]
fn a_program_that_does_not_parse_and_a_runtime_without_exec_are_named() {
    let fixture = Fixture::new(MISSPELT);
    changed_runtime(&fixture, "Language", ("language, source)", "language, source + source)"));
    assert_says(&replay_on(&fixture, "@runtime", "").out, &["the program did not parse"]);
    changed_runtime(&fixture, "Language", ("ASTNode exec(", "ASTNode execute("));
    assert_refused(&replay_on(&fixture, "@runtime", ""), &["has no `Language.exec(String, File)`"]);
}

/// Only `use` of a name that `let` has declared gets to the fault, and the hash lets it declare only `oven`.
const DECLARED: &str = r#"language L { slices M roles syntax < run }
module M {
    reference syntax {
        Program <-- Lines;
        Lines <-- Line Lines;
        Lines <-- Line;
        let: Line <-- "let" /[a-z]+/ ";";
        use: Line <-- "use" /[a-z]+/ Value ";";
        one: Value <-- "1";
        Value <-- "2";
    }
    role(run) {
        let: .{ if (#1.text.hashCode() == 3423440) Names.ALL.add(#1.text); }.
        use: .{ if (!Names.ALL.contains(#1.text)) throw new IllegalStateException(); int value = $use[1].value; }.
        one: .{ $one.value = 1; }.
    }
}"#;

#[test]
fn a_sample_declares_what_the_failing_piece_needs() {
    let names = "class Names { static final java.util.Set<String> ALL = new java.util.HashSet<>(); }";
    let outcome_for = |source: &str, options: &str| {
        let fixture = Fixture::with_java(source, &[("Names", names)]);
        fixture.write("samples/first.txt", "let oven; use oven 1;");
        json(&replay(&fixture, &format!("--format json {options}")))["findings"][0]["replay"].clone()
    };

    assert_eq!(outcome_for(DECLARED, "")["outcome"], "stopped-elsewhere");
    let with_sample = outcome_for(DECLARED, "--samples @samples");
    assert_eq!(with_sample["outcome"], "reproduced");
    assert_says(with_sample["program"].as_str().unwrap(), &["let oven", "use oven 2"]);
    let any_name = DECLARED.replace("if (#1.text.hashCode() == 3423440)", "");
    assert_eq!(outcome_for(&any_name, "")["outcome"], "reproduced");
}

#[test]
fn classes_are_loaded_from_a_path_that_is_not_ascii() {
    let fixture = Fixture::new(MISSPELT);
    std::fs::rename(fixture.path("classes"), fixture.path("josé")).unwrap();
    let runtime = with_workshop(|workshop| workshop.runtime(Form::New));
    let outcome =
        fixture.run(&format!("replay --classpath @josé --classpath {} --programs @programs", runtime.display()));
    assert_says(&outcome.out, &["replay: reproduced"]);
}
