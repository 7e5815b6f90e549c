//! Times whole processes.

use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Result, ensure};
use wait4::Wait4;

#[derive(Clone, Copy)]
pub struct Measure {
    pub milliseconds: f64,
    /// In user and system mode, on all threads.
    pub cpu_milliseconds: f64,
    pub megabytes: f64,
}

fn once(command: &mut Command) -> Result<Measure> {
    let start = Instant::now();
    let ended = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn()?.wait4()?;
    ensure!(ended.status.success(), "{command:?} failed");
    Ok(Measure {
        milliseconds: start.elapsed().as_secs_f64() * 1e3,
        cpu_milliseconds: (ended.rusage.utime + ended.rusage.stime).as_secs_f64() * 1e3,
        megabytes: ended.rusage.maxrss as f64 / 1e6,
    })
}

/// The median of each command. They take turns, so that a change in the machine's load hits all alike.
pub fn medians<const N: usize>(mut commands: [Command; N], warm_ups: usize, rounds: usize) -> Result<[Measure; N]> {
    let mut samples = [const { Vec::new() }; N];
    for round in 0..warm_ups + rounds {
        for (command, samples) in commands.iter_mut().zip(&mut samples) {
            let measure = once(command)?;
            samples.extend((round >= warm_ups).then_some(measure));
        }
    }
    Ok(samples.map(|samples| {
        let median = |part: fn(&Measure) -> f64| {
            let mut values: Vec<_> = samples.iter().map(part).collect();
            values.sort_by(f64::total_cmp);
            values[values.len() / 2]
        };
        Measure {
            milliseconds: median(|sample| sample.milliseconds),
            cpu_milliseconds: median(|sample| sample.cpu_milliseconds),
            megabytes: median(|sample| sample.megabytes),
        }
    }))
}
