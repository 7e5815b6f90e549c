use nlgcheck_devtools::fuzz::{Fuzzer, Target};
use nlgcheck_devtools::oracle;

#[test]
fn the_readers_survive_damaged_input_and_accept_only_what_is_safe_to_use() {
    for target in [Target::Guard, Target::Decoder, Target::Parser] {
        let fuzzer = Fuzzer::new(target).unwrap();
        let accepted = (0..20_000).filter(|&seed| fuzzer.try_seed(seed).unwrap()).count();
        assert!((200..19_800).contains(&accepted), "{target:?} accepts {accepted}, so the inputs test only one side");
    }
}

#[test]
fn the_solver_reports_every_failure_that_the_interpreter_meets() {
    let tally = oracle::run(0..1_000).unwrap();
    println!("{tally}");
    assert!(tally.missed.is_empty() && tally.failures > 500);
    assert!(100 * (tally.confirmed + tally.masked) >= 99 * tally.errors);
}
