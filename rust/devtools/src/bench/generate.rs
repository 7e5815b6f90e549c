//! Large languages with inherited attributes, guards and three roles, in which every nonterminal recurs.

use std::path::{Path, PathBuf};

use anyhow::Result;
use nlgcheck_stand_in::files;
use nlgcheck_stand_in::translate::Form;
use nlgcheck_stand_in::workshop::Workshop;

const UNIT: &str = include_str!("unit.nl");
pub const UNIT_PRODUCTIONS: usize = 23;
const MODULES: [&str; 6] = ["Blocks", "Variables", "Control", "Comparisons", "Sums", "Atoms"];
const UNITS_FOR_EACH_JAVAC: usize = 20;

const MAIN: &str = "module big.Main {
    reference syntax { main: Program <-- BlockG0; }
    role(scopes) { main: .{ $main[1].scope = new java.util.HashMap<String, Integer>(); eval $main[1]; }. }
}
";

/// Writes the sources of `big.Big`, with `Program` and about this many more productions, a file for each module.
pub fn sources(productions: usize, out: &Path) -> Result<Vec<PathBuf>> {
    let units = productions.div_ceil(UNIT_PRODUCTIONS);
    let mut folders = Vec::new();
    for unit in 0..units {
        let folder = out.join(format!("big/G{unit}"));
        for (name, text) in MODULES.iter().zip(UNIT.split("\nmodule ").skip(1)) {
            files::write(
                &folder.join(format!("{name}.nl")),
                format!("module {}", text.replace("G0", &format!("G{unit}"))),
            )?;
        }
        let below = |child: usize| if child < units { child } else { unit };
        let slices = MODULES.map(|name| format!("big.G{unit}.{name}")).join(" ");
        let renames =
            format!("LeftG{unit} --> BlockG{}; RightG{unit} --> BlockG{};", below(2 * unit + 1), below(2 * unit + 2));
        files::write(
            &folder.join("Unit.nl"),
            format!("bundle big.G{unit}.Unit {{ slices {slices} rename {{ {renames} }} }}\n"),
        )?;
        folders.push(folder);
    }
    let bundles: String = (0..units).map(|unit| format!(" bundle(big.G{unit}.Unit)")).collect();
    let language = format!(
        "language big.Big {{\n    slices big.Main{bundles}\n    roles syntax <+ scopes < types <+ evaluation\n    rename {{ AnyExpr --> ExprG0; }}\n}}\n"
    );
    folders.push(out.join("big/Big.nl"));
    files::write(&out.join("big/Big.nl"), format!("{language}{MAIN}"))?;
    Ok(folders)
}

/// Leaves `src` and `classes` in `folder`, unless an earlier run has.
pub fn build(workshop: &mut Workshop, productions: usize, folder: &Path) -> Result<()> {
    let stamp = folder.join("built-from");
    if std::fs::read_to_string(&stamp).is_ok_and(|unit| unit == UNIT) {
        return Ok(());
    }
    if folder.exists() {
        std::fs::remove_dir_all(folder)?;
    }
    let classes = folder.join("classes");
    for (index, batch) in sources(productions, &folder.join("src"))?.chunks(UNITS_FOR_EACH_JAVAC).enumerate() {
        let java = folder.join(format!("java/{index}"));
        nlgcheck_stand_in::translate::translate(batch, &[], Form::New, &java)?;
        workshop.javac(&[java], &[workshop.runtime(Form::New)], &["-g"], &classes)?;
    }
    workshop.finish(None)?;
    files::write(&stamp, UNIT)
}
