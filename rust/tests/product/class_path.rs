use nlgcheck_jvm::{ClassPath, Jdk, Origin};
use nlgcheck_stand_in::workshop::installed_jdks;
use rayon::prelude::*;

use crate::support::{Fixture, MISSPELT, items, json};

const VARIABLE: &str = "calc/Terms$role$evaluation$1.class";

/// The misspelt language, with a mended copy of its faulty class in the folder `mended`.
fn with_mended_class() -> Fixture {
    let fixture = Fixture::new(MISSPELT);
    fixture.write(&format!("mended/{VARIABLE}"), fixture.read(&format!("classes/{VARIABLE}")));
    fixture.patch(&format!("mended/{VARIABLE}"), b"\0\x05valeu", b"\0\x05value");
    fixture
}

#[test]
fn of_a_class_found_twice_the_first_counts() {
    let fixture = with_mended_class();
    fixture.jar("cf mended.jar -C mended calc");
    for (class_path, status) in [
        ("@mended:@classes", 0),
        ("@classes:@mended", 1),
        ("@mended.jar:@classes", 0),
        ("@classes:@mended.jar", 1),
        ("@*:@classes", 0),
    ] {
        assert_eq!(fixture.run(&format!("check --classpath {class_path}")).status, status, "{class_path}");
    }
}

#[test]
fn files_that_are_not_archives_are_passed_over_as_on_the_jvm() {
    let fixture = Fixture::new(MISSPELT);
    fixture.write("library.pom", "<project/>");
    fixture.jar("cf classes.bin -C classes calc");
    assert_eq!(fixture.run("check --classpath @library.pom:@classes.bin").status, 1);
}

#[test]
fn a_multi_release_jar_gives_the_newest_version_that_the_jdk_can_run() {
    let fixture = with_mended_class();
    fixture.write("manifest", "Multi-Release: true\n");
    for (release, create, status) in
        [(11, "cfm all.jar manifest", 0), (99, "cfm all.jar manifest", 1), (11, "cf all.jar", 1)]
    {
        fixture.write(
            &format!("v{release}/META-INF/versions/{release}/{VARIABLE}"),
            fixture.read(&format!("mended/{VARIABLE}")),
        );
        fixture.jar(&format!("{create} -C classes calc -C v{release} META-INF"));
        assert_eq!(fixture.run("check --classpath @all.jar").status, status, "{release} {create}");
    }
}

#[test]
fn the_cache_never_changes_a_verdict() {
    let fixture = with_mended_class();
    fixture.jar("cf other.jar -C src Language.nl");
    let status = || {
        let outcome =
            fixture.run(&format!("check --cache-dir @cache --classpath {}@classes", "@other.jar:".repeat(20)));
        assert_eq!(outcome.err, "");
        outcome.status
    };
    assert_eq!((status(), status()), (1, 1));
    fixture.jar("cf other.jar -C mended calc");
    std::thread::scope(|scope| (0..4).for_each(|_| drop(scope.spawn(|| assert_eq!(status(), 0)))));

    let files: Vec<_> = fixture.path("cache").read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    assert_eq!(files.len(), 1);
    let sound = std::fs::read(&files[0]).unwrap();
    for damaged in [sound[..sound.len() / 2].to_vec(), [&sound[..sound.len() - 8], &[7; 8]].concat(), Vec::new()] {
        std::fs::write(&files[0], damaged).unwrap();
        assert_eq!(status(), 0);
        assert_eq!(std::fs::read(&files[0]).unwrap(), sound);
    }
}

#[test]
fn the_cache_remembers_which_jars_hold_actions() {
    let fixture = Fixture::new(MISSPELT);
    fixture.jar("cf actions.jar -C classes calc");
    fixture.jar("cf other.jar -C classes calc/Terms.class");
    let mut paths = vec![fixture.path("other.jar"); 20];
    paths.push(fixture.path("actions.jar"));
    let marked = |marker| {
        let path = ClassPath::open(&paths, Jdk::locate(None).unwrap(), Some(&fixture.path("cache")), marker).unwrap();
        path.marked_jars().collect::<Vec<_>>()
    };
    let expected = vec![Origin::Jar(fixture.path("actions.jar").into())];
    assert_eq!([marked("$role$"), marked("$role$"), marked("$other$")], [expected.clone(), expected, Vec::new()]);
}

#[test]
fn classes_left_over_from_an_earlier_build_are_ignored() {
    let variants = "when (% $var.kind == null %) var: .{ $var.other = 1; }. var: .{ $var.valeu = 1; }.";
    let fixture = Fixture::new(&MISSPELT.replace("var: .{ $var.valeu = 1; }.", variants));
    fixture.rebuild(&MISSPELT.replace("valeu", "value"));
    assert!(fixture.path("classes/calc/Terms$role$evaluation$1_1.class").exists());
    assert_eq!(fixture.findings(""), [] as [serde_json::Value; 0]);
}

#[test]
fn where_a_helper_lies_changes_no_verdict() {
    let source = "language L { slices M roles syntax < run }
    module M {
        reference syntax { Program <-- A; A <-- \"a\"; A <-- \"b\"; }
        role(run) {
            0 .{ util.Checks.that($1.isNumber); int number = util.Checks.same($1.value); util.Checks.shout($1.value); }.
            2 .{ $2.isNumber = true; $2.value = 1; }.
            3 .{ $3.isNumber = false; }.
        }
    }";
    let checks = "package util; public class Checks {
        public static void that(boolean holds) { if (!holds) throw new IllegalStateException(); }
        public static <T> T same(T value) { return value; }
        public static void shout(Object text) { System.out.println(((String) text).toUpperCase()); }
    }";
    let fixture = Fixture::with_java(source, &[("Checks", checks)]);
    let verdicts = |class_path: &str| {
        let report = json(&fixture.run(&format!("check --classpath {class_path} --format json")));
        items(&report["findings"]).iter().map(|finding| finding["rule"].to_string()).collect::<Vec<_>>()
    };
    let in_folder = verdicts("@classes");
    assert_eq!(in_folder, ["\"bad-attribute-type\""]);

    let class = fixture.read("classes/util/Checks.class");
    std::fs::remove_file(fixture.path("classes/util/Checks.class")).unwrap();
    fixture.write("library/util/Checks.class", &class);
    fixture.jar("cf small.jar -C library util");
    (0..3_000).for_each(|index| {
        fixture.write(&format!("library/util/Padding{index}.class"), [&class[..], &[0; 400]].concat())
    });
    fixture.jar("cf large.jar -C library util");
    assert_eq!([verdicts("@classes:@small.jar"), verdicts("@classes:@large.jar")], [in_folder.clone(), in_folder]);
}

/// Every path through a method must agree on the height of the stack, which checks each opcode's effect.
fn assert_stack_is_consistent(code: &nlgcheck_jvm::Code, name: &str) {
    let mut heights = vec![None; code.instructions.len()];
    let mut pending: Vec<_> = code.handlers.iter().map(|handler| (handler.target, 1_usize)).chain([(0, 0)]).collect();
    while let Some((index, height)) = pending.pop() {
        if let Some(known) = heights[index].replace(height) {
            assert_eq!(known, height, "{name} at {index}");
            continue;
        }
        let instruction = &code.instructions[index];
        let (pops, pushes) = instruction.stack_effect();
        let after = height.checked_sub(pops).unwrap_or_else(|| panic!("{name} at {index}")) + pushes;
        pending.extend(
            instruction
                .jump_targets()
                .chain(instruction.falls_through().then_some(index + 1))
                .map(|next| (next, after)),
        );
    }
}

#[test]
fn every_class_of_every_installed_jdk_is_read() {
    let homes: Vec<_> = installed_jdks().into_iter().map(|jdk| Some(jdk.1)).collect();
    for home in if homes.is_empty() { vec![None] } else { homes } {
        let jdk = Jdk::locate(home.as_deref()).unwrap();
        let (release, names) = (jdk.release(), jdk.class_names().unwrap());
        let path = ClassPath::open(&[], jdk, None, "$role$").unwrap();
        names.par_iter().for_each(|name| {
            let class = path.read(name).unwrap().unwrap_or_else(|| panic!("{name} is listed but not found"));
            class
                .methods
                .iter()
                .filter_map(|method| class.code(method).unwrap())
                .for_each(|code| assert_stack_is_consistent(&code, name));
        });
        println!("read {} classes of Java {release}", names.len());
        assert!(names.len() > 10_000);
    }
}
