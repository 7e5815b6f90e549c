//! Tests what `rust/java/src/library` knows of the JDK against each installed JVM, with the programs in `jdk/`.

use std::path::Path;
use std::process::Command;
use std::sync::LazyLock;

use fastrand::Rng;
use nlgcheck_java::NoValue;
use nlgcheck_model::Constant;
use nlgcheck_model::tokens::{Pattern, all_texts};
use nlgcheck_stand_in::files;
use nlgcheck_stand_in::workshop::{installed_jdks, run};

const MATCHES: [&str; 3] = ["java/lang/String", "matches", "(Ljava/lang/String;)Z"];

/// What `program` prints for `input`, with the release of each JDK.
fn run_on_each_jdk(program: &str, input: &str) -> Vec<(u32, String)> {
    static CLASSES: LazyLock<std::path::PathBuf> = LazyLock::new(|| {
        let classes = Path::new(env!("CARGO_TARGET_TMPDIR")).join("jdk-table");
        let sources = files::with_extension(&files::in_repository("rust/tests/jdk"), "java");
        let options = ["--release", "17", "-Xlint:all", "-Werror", "-d"];
        run(Command::new("javac").args(options).arg(&classes).args(sources)).unwrap();
        classes
    });
    let file = tempfile::NamedTempFile::new().unwrap();
    files::write(file.path(), input).unwrap();
    let jdks = installed_jdks().into_iter().filter(|(release, _)| *release >= 17);
    // `References.java` looks into the JDK's own objects.
    let opened = ["lang", "util", "util.stream", "util.concurrent.atomic"]
        .map(|package| format!("--add-opens=java.base/java.{package}=ALL-UNNAMED"));
    let output = |home: &Path| {
        let mut java = Command::new(home.join("bin/java"));
        run(java.args(&opened).arg("-cp").arg(&*CLASSES).arg(program).arg(file.path())).unwrap()
    };
    let outputs: Vec<_> = jdks.map(|(release, home)| (release, output(&home))).collect();
    assert!(!outputs.is_empty(), "name a JDK in JAVA_HOME or NLGCHECK_JDKS");
    outputs
}

#[test]
fn each_row_names_a_method_and_no_call_contradicts_it() {
    let table = std::fs::read_to_string(files::in_repository("rust/java/src/library/jdk.txt")).unwrap();
    for (release, false_facts) in run_on_each_jdk("CheckRows", &table) {
        assert!(false_facts.is_empty(), "on Java {release}:\n{false_facts}");
    }
}

#[test]
fn a_false_row_is_found() {
    // Each row ends in the word that the check must refute.
    let table = "[java/util/List]
get (J)V exists
get (I)Ljava/lang/Object; total
clear ()V reads
forEach (Ljava/util/function/Consumer;)V lazy
add (Ljava/lang/Object;)Z refuses-null
add (Ljava/lang/Object;)Z drops
contains (Ljava/lang/Object;)Z keyed
[java/util/Collections]
reverse (Ljava/util/List;)V changes-receiver
[java/util/stream/Stream]
count ()J drains
map (Ljava/util/function/Function;)Ljava/util/stream/Stream; now
[java/lang/Math]
random ()D reads pure
[java/lang/System]
nanoTime ()J exits";
    fn last_words(text: &str) -> Vec<&str> {
        text.lines().filter_map(|line| Some(line.rsplit_once(' ')?.1)).collect()
    }
    for (_, false_facts) in run_on_each_jdk("CheckRows", table) {
        assert_eq!(last_words(&false_facts), last_words(table));
    }
}

/// A call, and the result that we compute for it.
struct Claim {
    method: [&'static str; 3],
    operands: Vec<Constant>,
    result: Result<Constant, NoValue>,
}

/// As `Evaluate.java` reads and writes values.
fn encoded(constant: &Constant) -> String {
    match constant {
        Constant::Bool(holds) => format!("Z{}", u8::from(*holds)),
        Constant::Int(number) => format!("I{number}"),
        Constant::Char(unit) => format!("C{unit}"),
        Constant::String(text) | Constant::Text(text) => {
            format!("S{}", text.encode_utf16().map(|unit| unit.to_string()).collect::<Vec<_>>().join(","))
        }
        _ => "N".into(),
    }
}

fn assert_java_agrees(claims: &[Claim]) {
    let line = |claim: &Claim| {
        let operands: Vec<_> = claim.operands.iter().map(encoded).collect();
        format!("{} {}\n", claim.method.join(" "), operands.join(" "))
    };
    for (release, results) in run_on_each_jdk("Evaluate", &claims.iter().map(line).collect::<String>()) {
        assert_eq!(results.lines().count(), claims.len());
        let is_wrong = |(claim, real): &(&Claim, &str)| claim.result.as_ref().map_or("throws".into(), encoded) != *real;
        let describe = |(claim, real): (&Claim, &str)| {
            format!("{} {:?} gives {real}, not {:?}\n", claim.method[1], claim.operands, claim.result)
        };
        let wrong: String = claims.iter().zip(results.lines()).filter(is_wrong).take(30).map(describe).collect();
        assert!(wrong.is_empty(), "on Java {release}:\n{wrong}");
    }
}

fn joined_at_random(random: &mut Rng, pieces: &[&str], at_most: usize) -> String {
    (0..random.usize(..=at_most)).map(|_| pieces[random.usize(..pieces.len())]).collect()
}

/// `kind` is a type of a descriptor, such as `I` or `Ljava/lang/String`.
fn random_operand(random: &mut Rng, kind: &str) -> Constant {
    const PIECES: [&str; 20] = [
        "a",
        "b",
        "A",
        "I",
        "0",
        "7",
        "-",
        "+",
        " ",
        "\t",
        "\u{b}",
        "\u{1c}",
        "\u{a0}",
        "é",
        "ß",
        "٣",
        "😀",
        "tRue",
        "2147483648",
        ".",
    ];
    const NUMBERS: [i32; 10] = [0, 1, 2, 3, -1, 97, 0xD83D, 0x1F600, i32::MIN, i32::MAX];
    match kind {
        "Z" => Constant::Bool(random.bool()),
        "I" | "Ljava/lang/Integer" => Constant::Int(NUMBERS[random.usize(..NUMBERS.len())]),
        "C" => Constant::Char(if random.u8(..4) == 0 { random.u16(..) } else { random.u16(..128) }),
        "Ljava/lang/Object" => {
            let kind = ["Z", "I", "C", "Ljava/lang/String"][random.usize(..4)];
            random_operand(random, kind)
        }
        _ if random.u8(..20) == 0 => Constant::Null,
        _ => Constant::Text(joined_at_random(random, &PIECES, 3).into()),
    }
}

/// The types of the receiver and the parameters. The evaluated methods take no array.
fn operand_kinds([owner, name, descriptor]: [&str; 3]) -> Vec<String> {
    let mut kinds = Vec::new();
    let mut rest = &descriptor[1..];
    while !rest.starts_with(')') {
        let (kind, after) = if rest.starts_with('L') { rest.split_once(';').unwrap() } else { rest.split_at(1) };
        kinds.push(kind.into());
        rest = after;
    }
    let is_text = matches!(owner, "java/lang/String" | "java/lang/CharSequence");
    if kinds.is_empty() || is_text && name != "valueOf" {
        kinds.insert(0, format!("L{owner}"));
    }
    kinds
}

#[test]
fn each_evaluated_method_gives_what_java_gives() {
    let (mut random, mut claims) = (Rng::with_seed(1), Vec::new());
    for (method, function) in nlgcheck_java::pure_methods() {
        let (kinds, known_before) = (operand_kinds(method), claims.len());
        for _ in 0..400 {
            let operands: Vec<_> = kinds.iter().map(|kind| random_operand(&mut random, kind)).collect();
            let result = function(&operands);
            claims.extend((result != Err(NoValue::Unknown)).then_some(Claim { method, operands, result }));
        }
        assert!(claims.len() > known_before + 20, "{method:?} is hardly ever evaluated");
    }
    assert_java_agrees(&claims);
}

#[test]
fn a_regex_matches_what_it_matches_in_java() {
    const SYNTAX: [&str; 48] = [
        "a",
        "b",
        "A",
        "0",
        "-",
        " ",
        "&",
        ".",
        "*",
        "+",
        "?",
        "|",
        "(",
        ")",
        "[",
        "]",
        "^",
        "$",
        "{",
        "}",
        "\\",
        "(a|b)",
        "[ab]",
        "[^a]",
        "[a-c]",
        "[a&&b]",
        "[a[b]]",
        r"[\w-a]",
        "{2}",
        "{1,2}",
        "{,2}",
        "{ 1}",
        "(?:",
        "(?i)",
        "(?=a)",
        "(?!a)",
        r"\d",
        r"\w",
        r"\s",
        r"\W",
        r"\b",
        r"\1",
        r"\.",
        r"\h",
        r"\Q",
        r"\E",
        r"\p{Alpha}",
        "[[:alpha:]]",
    ];
    const TEXTS: [&str; 10] = ["a", "a", "b", "A", "0", "-", " ", "]", "\n", "é"];
    let (mut random, mut claims) = (Rng::with_seed(1), Vec::new());
    for _ in 0..20_000 {
        let pattern = joined_at_random(&mut random, &SYNTAX, 5);
        let (translated, listed) = (Pattern::new(&pattern), all_texts(&pattern));
        let mut texts = listed.clone().unwrap_or_default();
        texts.extend(translated.samples(&[]));
        texts.extend((0..3).map(|_| joined_at_random(&mut random, &TEXTS, 2).into()));
        for text in texts {
            let answers = [translated.decides(&text), listed.as_ref().map(|all| all.contains(&text))];
            let operands = vec![Constant::Text(text), Constant::Text(pattern.as_str().into())];
            let claim =
                |holds| Claim { method: MATCHES, operands: operands.clone(), result: Ok(Constant::Bool(holds)) };
            claims.extend(answers.into_iter().flatten().map(claim));
        }
    }
    assert!(claims.len() > 20_000);
    assert_java_agrees(&claims);
}
