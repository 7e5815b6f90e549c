//! A quick, seeded stand-in for `cargo fuzz`.

use clap::ValueEnum;
use fastrand::Rng;
use nlgcheck_devtools::fuzz::samples;
use nlgcheck_fuzz::{Reader, Target};

const PIECES: [&str; 16] =
    ["{", "}", "}.", ".{", "@{", "\"", "/*", "/", "$", "$1.", "(%", "<--", "é", "{{", "\\", "99999999999"];

fn damaged(sample: &[u8], random: &mut Rng) -> Vec<u8> {
    let mut bytes = sample.to_vec();
    for _ in 0..random.usize(1..4) {
        let start = random.usize(..=bytes.len());
        let end = (start + random.usize(..12)).min(bytes.len());
        match random.u8(..8) {
            0 => bytes.truncate(start),
            1 => bytes = [&bytes[..start], &bytes[end..]].concat(),
            2 => bytes = [&bytes[..start], PIECES[random.usize(..PIECES.len())].as_bytes(), &bytes[start..]].concat(),
            3 => bytes[start..end].fill([0, 0xFF][random.usize(..2)]),
            _ => bytes[start..end].iter_mut().take(1).for_each(|byte| *byte = random.u8(..)),
        }
    }
    bytes
}

#[test]
fn the_readers_survive_damaged_input_and_accept_only_what_is_safe_to_use() {
    for &target in Target::value_variants() {
        let (reader, samples) = (Reader::new(target).unwrap(), samples(target).unwrap());
        let is_accepted = |&seed: &u64| {
            let mut random = Rng::with_seed(seed);
            let input = damaged(&samples[random.usize(..samples.len())], &mut random);
            reader.accepts(&input).unwrap_or_else(|error| panic!("{target:?} on seed {seed}: {error}"))
        };
        let accepted = (0..10_000).filter(is_accepted).count();
        assert!((100..9_900).contains(&accepted), "{target:?} accepts {accepted}, so the inputs test only one side");
    }
}
