use crate::support::{Fixture, MISSPELT, assert_refused, assert_says};

/// As release 0.1.0 writes it. Every later release must read this.
const BASELINE_VERSION_1: &str = r#"{
  "version": 1,
  "findings": [
    {"language":"calc.Calc","module":"calc.Sum","rule":"missing-attribute","role":"evaluation","attribute":"value","subject":"Program <-- /[0-9]+/ \"+\" Term [1]","count":1}
  ]
}
"#;

#[test]
fn severities_and_switches_decide_the_exit_status() {
    let fixture = Fixture::new(MISSPELT);
    for (options, status, summary) in [
        ("--severity missing-attribute=warning", 0, "0 errors and 1 warning"),
        ("--severity missing-attribute=warning --warnings-as-errors", 1, "1 error and 0 warnings"),
        (
            "--severity missing-attribute=off",
            0,
            "0 errors and 0 warnings in calc.Calc (0 of 1 read proved: 0 defined, 1 typed); 1 suppressed",
        ),
        ("--severity unused-attribute=error", 1, "2 errors"),
        ("--ignore-failures", 0, "1 error"),
        ("--notes", 1, "note[unused-attribute]: `valeu` is never read"),
    ] {
        let outcome = fixture.check(options);
        assert_eq!(outcome.status, status, "{options}");
        assert_says(&outcome.out, &[summary]);
    }
    assert_refused(&fixture.check("--severity missing-attribute=fatal"), &["use error, warning, note or off"]);
    assert_refused(&fixture.check("--severity mising-attribute=off"), &["did you mean `missing-attribute`?"]);
}

#[test]
fn an_ignore_comment_hides_only_its_own_rule() {
    let fixture = Fixture::new(MISSPELT);
    for (rule, status) in [("missing-attribute", 0), ("bad-position", 1)] {
        fixture.write(
            "src/Language.nl",
            MISSPELT.replace("[1].value; }.", &format!("[1].value; }}. // nlgcheck: ignore {rule}")),
        );
        assert_eq!(fixture.check("").status, status);
    }
}

#[test]
fn a_baseline_hides_old_findings_wherever_they_move_and_no_new_ones() {
    let fixture = Fixture::new(MISSPELT);
    assert_eq!(fixture.check("--write-baseline @baseline.json").status, 0);
    assert_eq!(String::from_utf8(fixture.read("baseline.json")).unwrap(), BASELINE_VERSION_1);

    let moved = format!("\n\n{}", MISSPELT.replace("sum: Program", "other: Program <-- Term Term; sum: Program"));
    fixture.rebuild(&moved);
    assert_says(
        &fixture.check("--baseline @baseline.json").out,
        &["0 errors and 0 warnings in calc.Calc (0 of 1 read proved: 0 defined, 1 typed); 1 suppressed"],
    );
    assert_eq!(fixture.run("check --classpath @classes --baseline @baseline.json").status, 0);

    fixture.rebuild(&moved.replace("sum: .{", "other: .{ Object new1 = $other[1].value; }. sum: .{"));
    assert_eq!(fixture.findings("--baseline @baseline.json").len(), 1);

    fixture.rebuild(&MISSPELT.replace("valeu", "value"));
    assert_says(
        &fixture.check("--baseline @baseline.json").err,
        &["1 of the findings in baseline.json no longer occur"],
    );
}

#[test]
fn a_baseline_is_never_lost() {
    let fixture = Fixture::new(MISSPELT);
    fixture.write(
        "baseline.json",
        format!("\u{FEFF}{}", BASELINE_VERSION_1.replace("calc.Calc", "other.Language").replace('\n', "\r\n")),
    );
    fixture.check("--write-baseline @baseline.json");
    assert_says(&String::from_utf8(fixture.read("baseline.json")).unwrap(), &["other.Language", "calc.Calc"]);

    for (content, cause) in
        [("<<<<<<< HEAD", "line 1"), ("{\"version\": 2}", "version 2, which needs a newer nlgcheck")]
    {
        fixture.write("baseline.json", content);
        assert_refused(&fixture.check("--write-baseline @baseline.json"), &["baseline.json", cause]);
        assert_eq!(fixture.read("baseline.json"), content.as_bytes());
    }
}
