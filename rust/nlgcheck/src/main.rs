use std::io::{ErrorKind, IsTerminal, Write};
use std::process::ExitCode;

/// A check is mostly small allocations. The library leaves the choice of allocator to its host.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    let is_set =
        |name, accepts: fn(&std::ffi::OsStr) -> bool| std::env::var_os(name).is_some_and(|value| accepts(&value));
    let colour = std::io::stdout().is_terminal()
        && !is_set("NO_COLOR", |value| !value.is_empty())
        && !is_set("TERM", |value| value == "dumb");
    let tell = |text: &str| drop(std::io::stderr().write_all(text.as_bytes()));
    let outcome = nlgcheck::cli::run(std::env::args_os().collect(), colour, |progress| {
        progress.into_iter().for_each(|line| tell(&format!("{line}\n")));
        true
    });
    tell(&outcome.err);
    match std::io::stdout().write_all(outcome.out.as_bytes()) {
        // A reader that has seen enough, such as `head`, is no failure.
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            tell(&format!("nlgcheck: cannot write to standard output: {error}\n"));
            ExitCode::from(2)
        }
        _ => ExitCode::from(outcome.status),
    }
}
