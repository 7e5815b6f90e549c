use serde_json::json;

use crate::support::{self, Fixture, MISSPELT, assert_says};

#[test]
fn sarif_has_related_locations_and_fingerprints_that_survive_moved_lines() {
    let fixture = Fixture::new(MISSPELT);
    let result = || support::json(&fixture.check("--format sarif --project-dir @"))["runs"][0]["results"][0].clone();
    let before = result();
    let region = json!({"startLine": 5, "startColumn": 29, "endColumn": 42});
    assert_eq!(
        before["locations"][0]["physicalLocation"],
        json!({"artifactLocation": {"uri": "src/Language.nl"}, "region": region})
    );
    assert_eq!(before["relatedLocations"][0]["physicalLocation"]["region"]["startLine"], 12);

    fixture.rebuild(&format!("\n{}", MISSPELT.replace("sum: Program", "Program <-- \"first\"; sum: Program")));
    let after = result();
    assert_eq!(after["locations"][0]["physicalLocation"]["region"]["startLine"], 6);
    assert_eq!(after["partialFingerprints"], before["partialFingerprints"]);
}

#[test]
fn users_text_stays_text_in_every_report() {
    let source = MISSPELT
        .replace("\"+\"", "\"<script>alert(1)</script>\\033[2J\"")
        .replace("int right", "/* </pre><img src=x> \x1b[2J */ int right");
    let fixture = Fixture::new(&source);
    let outcome = fixture.check("--reports @reports");
    assert!(!outcome.out.contains('\x1b'));

    let html = String::from_utf8(fixture.read("reports/nlgcheck.html")).unwrap();
    assert!(!html.contains("<script") && !html.contains("<img"));
    assert_says(
        &html,
        &["&lt;/pre&gt;&lt;img src=x&gt;", "<mark>$sum[1].value</mark>", ">&lt;script&gt;alert(1)&lt;/script&gt;"],
    );
    let faulty = html.split("<g class=\"faulty\">").nth(1).unwrap();
    assert!(faulty.split("</g>").next().unwrap().ends_with(">Term</text>"));
    assert_says(&fixture.run("graph --classpath @classes").out, &[r#"\"<script>alert(1)</script>"#]);
}

#[test]
fn a_culprit_in_a_jar_is_named_with_its_module() {
    let fixture = Fixture::new(MISSPELT);
    fixture.jar("cf terms.jar -C classes calc");
    let outcome = fixture.run("check --classpath @terms.jar");
    assert_says(&outcome.out, &["sets `valeu`, not `value` (module `calc.Terms` in terms.jar)"]);
}

#[test]
fn one_cause_is_shown_once_and_keeps_an_entry_for_each_read() {
    let source = MISSPELT.replace("sum: Program", "neg: Program <-- \"-\" \"-\" \"-\" Term; sum: Program");
    let fixture = Fixture::new(&source.replace("sum: .{", "neg: .{ int operand = $neg[1].value; }.\n sum: .{"));
    let text = fixture.check("--notes --reports @reports").out;
    assert_eq!(text.matches("-->").count(), 1, "{text}");
    let parts = [
        "the program: 1 + x",
        "same cause: src/Language.nl:5:31: error[missing-attribute]",
        "`valeu` is never read",
        "2 errors",
        "(1 cause;",
    ];
    assert_says(&text, &parts);
    assert_eq!(String::from_utf8(fixture.read("reports/nlgcheck.html")).unwrap().matches("<article").count(), 1);

    let report = support::json(&fixture.check("--format json"));
    let groups: Vec<_> =
        report["findings"].as_array().unwrap().iter().map(|own| own["group"].as_str().unwrap()).collect();
    assert_eq!(groups, [groups[0]; 3]);
}

#[test]
fn sarif_carries_a_rename_only_if_it_is_sure() {
    let fix = |source: &str| {
        support::json(&Fixture::new(source).check("--format sarif"))["runs"][0]["results"][0]["fixes"][0].clone()
    };
    let replacement = json!({"deletedRegion": {"startLine": 12, "startColumn": 22, "endColumn": 27}, "insertedContent": {"text": "value"}});
    assert_eq!(fix(MISSPELT)["artifactChanges"][0]["replacements"][0], replacement);
    // With one write and one read, either may be the misspelt one.
    assert!(fix(&MISSPELT.replace("$num.value", "$num.valeu")).is_null());
}

#[test]
fn a_misspelt_write_is_blamed_and_not_the_child_that_is_asked_in_its_place() {
    let fixture = Fixture::new(&MISSPELT.replace("Term <-- /[a-z]+/;", "Term <-- Name; Name <-- /[a-z]+/;"));
    let related = fixture.findings("")[0]["related"].clone();
    let messages: Vec<_> = related.as_array().unwrap().iter().map(|note| &note["message"]).collect();
    assert_eq!(messages, ["`Term <-- Name` sets `valeu`, not `value`"]);
}

#[test]
fn the_short_format_has_one_line_for_each_cause() {
    let outcome = Fixture::new(MISSPELT).check("--format short");
    let lines: Vec<_> = outcome.out.lines().collect();
    assert!(lines[0].starts_with("src/Language.nl:5:29: error: `value` may be undefined on `Term`"), "{lines:?}");
    assert_says(lines[0], &["src/Language.nl:12:17", "1 + x", "[missing-attribute]"]);
    assert_eq!((outcome.status, lines.len()), (1, 2));
}

#[test]
fn an_annotation_escapes_what_github_would_read_as_its_own() {
    let fixture = Fixture::new(&MISSPELT.replace("\"+\"", "\"%0A::error\""));
    std::fs::rename(fixture.path("src/Language.nl"), fixture.path("src/a,b:c.nl")).unwrap();
    let text = fixture.check("--format github --project-dir @ --sarif-root @").out;
    assert!(
        text.starts_with("::error file=src/a%2Cb%3Ac.nl,line=5,col=29,endColumn=42,title=missing-attribute::"),
        "{text}"
    );
    assert_says(&text, &["1 %250A::error x"]);
    assert_eq!(text.lines().count(), 2);
}

#[test]
fn sarif_names_its_schema_and_doubles_braces() {
    let report = support::json(&Fixture::new(&MISSPELT.replace("\"+\"", "\"{\"")).check("--format sarif"));
    assert_says(support::text(&report["$schema"]), &["sarif"]);
    assert_says(support::text(&report["runs"][0]["results"][0]["message"]["text"]), &["1 {{ x"]);
    assert_says(&report["runs"][0]["tool"]["driver"]["rules"][0].to_string(), &[".{{ int right"]);
}

#[test]
fn the_page_shows_bidirectional_characters_as_escapes() {
    let page = Fixture::new(&MISSPELT.replace("\"+\"", "\"\u{202e}\"")).check("--format html").out;
    assert!(!page.contains('\u{202e}'));
    assert_says(&page.to_lowercase(), &["202e"]);
}

#[test]
fn many_casts_of_one_write_are_one_warning_that_one_comment_silences() {
    let source = MISSPELT
        .replace("int right = $sum[1].value;", &"System.out.print((Integer) $sum[1].value);\n".repeat(20))
        .replace("$var.valeu = 1;", "$var.value = System.getProperties().get(\"a\");");
    let fixture = Fixture::new(&source);
    assert_says(&fixture.check("").out, &["0 errors and 1 warning", "no attribute can be missing"]);
    fixture.rebuild(&source.replace("get(\"a\"); }.", "get(\"a\"); }. // nlgcheck: ignore unproven-attribute"));
    assert_says(&fixture.check("").out, &["0 errors and 0 warnings", "1 suppressed"]);
}
