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
