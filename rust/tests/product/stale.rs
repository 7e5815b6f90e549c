//! Sources that differ from their classes.

use crate::support::{Fixture, MISSPELT, assert_says, json};

#[test]
fn an_edit_that_was_not_compiled_denies_the_proof() {
    let sound = MISSPELT.replace("valeu", "value");
    let fixture = Fixture::new(&sound);
    for (old, new) in [
        ("$var.value", "$var.valeu"),
        ("$sum[1].value", "$sum[1].vlaue"),
        ("$var.value = 1;", ""),
        ("var: .{ $var.value = 1; }.", ""),
        ("int right", "Object unit = $sum[1].unit; int right"),
    ] {
        fixture.write("src/Language.nl", sound.replace(old, new));
        assert_says(&fixture.check("").out, &["src/Language.nl has changed since it was compiled"]);
        assert_eq!(json(&fixture.check("--format json"))["languages"][0]["proved"], false, "{new}");
    }
}

#[test]
fn an_edit_that_leaves_the_accesses_alone_does_not() {
    let sound = MISSPELT.replace("valeu", "value");
    let fixture = Fixture::new(&sound);
    fixture.write("src/Language.nl", sound.replace("int right", "// $sum[1].unit\n int operand"));
    assert_says(&fixture.check("").out, &["nlgcheck: proved that"]);
}

#[test]
fn a_mended_line_is_not_offered_a_fix() {
    let fixture = Fixture::new(MISSPELT);
    fixture.write("src/Language.nl", MISSPELT.replace("valeu", "value"));
    let text = fixture.check("").out;
    assert_says(&text, &["older than src/Language.nl: rebuild first"]);
    assert!(!text.contains("rename"), "{text}");
}

#[test]
fn a_source_is_read_whatever_the_case_of_its_extension() {
    let fixture = Fixture::new(MISSPELT);
    std::fs::rename(fixture.path("src/Language.nl"), fixture.path("src/Calc.NL")).unwrap();
    assert_says(&fixture.check("").out, &["--> src/Calc.NL:5:29"]);
}
