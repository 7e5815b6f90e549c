use crate::support::{Fixture, MISSPELT, assert_refused, assert_says};

const ACTION: &str = "classes/calc/Sum$role$evaluation$0.class";

#[test]
fn a_damaged_class_is_named_with_the_cause() {
    let fixture = Fixture::new(MISSPELT);
    let sound = fixture.read(ACTION);
    for (bytes, cause) in [
        (sound[..sound.len() / 2].to_vec(), "truncated"),
        (Vec::new(), "truncated"),
        (b"<html>not found</html>".to_vec(), "not a class file"),
        ([&sound[..7], &[70], &sound[8..]].concat(), "version 70 (Java 26) is too new"),
        (fixture.read("classes/calc/Sum.class"), "holds the class `calc.Sum`"),
        (vec![0; 17 << 20], "larger than the limit of 16 MB"),
    ] {
        fixture.write(ACTION, bytes);
        assert_refused(&fixture.check(""), &[ACTION, cause]);
    }
}

#[test]
fn a_damaged_helper_is_never_taken_for_an_absent_one() {
    let helpers = [
        ("Base", "public class Base { public int one() { return 21845; } }"),
        ("Help", "public class Help extends Base { }"),
        ("Other", "public class Other extends Base { }"),
    ];
    let source = "language L { slices M roles syntax < run } module M {
        reference syntax { Program <-- \"a\"; } role(run) { 0 .{ $0.a = new Help().one(); $0.b = new Other(); }. } }";
    let fixture = Fixture::with_java(source, &helpers);
    fixture.jar("cf0 actions.jar -C classes .");
    assert_says(&fixture.check("").out, &["proved that"]);
    // From a jar, and by name, the language is read without a search of the class folders.
    let run =
        |command: &str| fixture.run(&format!("{command} --classpath @helpers --classpath @actions.jar --language L"));
    let sound = fixture.read("classes/Base.class");

    fixture.write("helpers/Base.class", &sound[..sound.len() / 2]);
    for command in ["check", "check --endemic Env=Help", "attributes", "mutate"] {
        assert_refused(&run(command), &["helpers/Base.class", "truncated"]);
    }
    // In place of `sipush 21845`: an opcode that does not exist, and a `pop` from the empty stack.
    for (code, cause) in [([0xFE, 0, 0], "is damaged"), ([0x57, 0, 0], "the operand stack runs empty")] {
        fixture.write("helpers/Base.class", &sound);
        fixture.patch("helpers/Base.class", &[0x11, 0x55, 0x55], &code);
        assert_refused(&run("check"), &["method `one` in helpers/Base.class", cause]);
    }
    fixture.write("helpers/Base.class", &sound);
    ["Help", "Other"].iter().for_each(|class| fixture.write(&format!("helpers/{class}.class"), ""));
    for threads in ["1", "2"] {
        assert_refused(&run(&format!("check --threads {threads}")), &["helpers/Help.class"]);
    }
}

#[test]
fn a_class_path_that_cannot_be_used_is_named() {
    let fixture = Fixture::new(MISSPELT);
    fixture.jar("cf whole.jar -C classes calc");
    let whole = fixture.read("whole.jar");
    fixture.write("broken.jar", &whole[..whole.len() / 2]);
    assert_refused(&fixture.check("--classpath @broken.jar"), &["broken.jar is not a readable jar"]);
    assert_refused(&fixture.check("--classpath @nowhere"), &["nowhere does not exist"]);
    assert_refused(&fixture.run("check --classpath @src"), &["no Neverlang language"]);
    assert_refused(&fixture.check("--jdk @src"), &["no JDK in src"]);

    fixture.jar("cf0 stored.jar -C classes calc");
    fixture.patch("stored.jar", b"valeu", b"value");
    assert_refused(&fixture.run("check --classpath @stored.jar"), &["in stored.jar", "checksum"]);
}

#[test]
fn everything_that_is_missing_is_named() {
    let fixture = Fixture::new(MISSPELT);
    assert_refused(&fixture.check("--language calc.Clac"), &["did you mean `calc.Calc`?"]);
    assert_refused(&fixture.check("--language Calc"), &["did you mean `calc.Calc`?"]);
    std::fs::remove_file(fixture.path(ACTION)).unwrap();
    assert_refused(
        &fixture.check(""),
        &["calc/Sum$role$evaluation$0.class of module `calc.Sum` is not on the class path"],
    );
    fixture.rebuild(&MISSPELT.replace("slices calc.Sum", "slices calc.Gone bundle(calc.Lost) calc.Sum"));
    assert_refused(&fixture.check(""), &["calc.Gone, which calc.Calc uses", "calc.Lost, which calc.Calc uses"]);
}

#[test]
fn cycles_are_refused() {
    let bundles = "language L { slices bundle(A) roles syntax < run } bundle A { slices bundle(B) } bundle B { slices bundle(A) }";
    assert_refused(&Fixture::new(bundles).check(""), &["cycle, L -> A -> B -> A"]);

    let classes =
        [("One", "class One extends Two { }"), ("Two", "class Two extends End { }"), ("End", "class End { }")];
    let fixture = Fixture::with_java(MISSPELT, &classes);
    fixture.patch("classes/Two.class", b"\0\x03End", b"\0\x03One");
    assert_refused(&fixture.check(""), &["classes/", "has cyclic superclasses"]);
}

#[test]
fn a_neverlang_too_old_to_read_is_refused() {
    let fixture = Fixture::new(MISSPELT);
    fixture.patch(ACTION, b"(Lneverlang/runtime/Context;)V", b"(Lneverlang/runtime/ASTNode;)V");
    assert_refused(&fixture.check(""), &[ACTION, "older than 2.1"]);
}

#[test]
fn damaged_bytecode_never_panics() {
    let fixture =
        Fixture::new(&MISSPELT.replace(
            "int right",
            "for (int i = 0; i < 3; i++) try { eval $sum[1]; } finally { $sum.i = i; } int right",
        ));
    let (sound, mut random) = (fixture.read(ACTION), fastrand::Rng::with_seed(1));
    let mut statuses = [0; 3];
    for _ in 0..1_500 {
        let mut bytes = sound.clone();
        bytes[sound.len() - random.usize(1..700)] = random.u8(..);
        fixture.write(ACTION, bytes);
        let outcome = fixture.check("--threads 1");
        assert!(!outcome.err.contains("internal error"), "{}", outcome.err);
        statuses[usize::from(outcome.status)] += 1;
    }
    assert!(statuses[1] > 0 && statuses[2] > 0, "{statuses:?}");
}
