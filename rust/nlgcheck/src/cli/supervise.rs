//! Runs work on another thread, so that the caller's can show progress, cancel it, and survive its panic.

use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, anyhow};

use crate::Watch;

const POLL: Duration = Duration::from_millis(50);
const PROGRESS_EVERY: Duration = Duration::from_secs(2);

pub(super) fn supervise<T: Send>(
    work: impl FnOnce(&Watch) -> Result<T> + Send,
    mut attend: impl FnMut(Option<&str>) -> bool,
) -> Result<T> {
    let watch = Watch::default();
    let (running, finished) = channel::<()>();
    std::thread::scope(|scope| {
        let worker = std::thread::Builder::new().spawn_scoped(scope, || {
            let _dropped_at_the_end = running;
            work(&watch)
        });
        let worker = worker.context("cannot start a thread: allow more memory")?;
        let (start, mut next_progress) = (Instant::now(), PROGRESS_EVERY);
        while finished.recv_timeout(POLL) == Err(RecvTimeoutError::Timeout) {
            let progress = (start.elapsed() >= next_progress)
                .then(|| format!("nlgcheck: {} ({} s)", watch.activity(), start.elapsed().as_secs()));
            next_progress += progress.as_ref().map_or(Duration::ZERO, |_| PROGRESS_EVERY);
            if !attend(progress.map(|line| nlgcheck_report::printable(&line)).as_deref()) {
                watch.cancel();
            }
        }
        worker.join().unwrap_or_else(|panic| {
            let message =
                panic.downcast_ref::<String>().map(String::as_str).or_else(|| panic.downcast_ref::<&str>().copied());
            Err(anyhow!(
                "internal error while {}: {}. This is a bug in nlgcheck: please report it",
                watch.activity(),
                message.unwrap_or("panic")
            ))
        })
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_on_a_worker_becomes_an_error() {
        let work = |watch: &Watch| -> Result<()> {
            watch.report("checking L".into())?;
            crate::on_workers(Some(2), || panic!("index {} is out of range", 7))
        };
        let error = supervise(work, |_| true).unwrap_err().to_string();
        assert!(error.starts_with("internal error while checking L: index 7 is out of range"), "{error}");
    }

    #[test]
    fn long_work_shows_progress_and_can_be_cancelled() {
        let work = |watch: &Watch| -> Result<()> {
            loop {
                watch.report("checking L".into())?;
                std::thread::sleep(POLL);
            }
        };
        let mut shown = Vec::new();
        let attend = |line: Option<&str>| {
            shown.extend(line.map(String::from));
            shown.is_empty()
        };
        assert_eq!(supervise(work, attend).unwrap_err().to_string(), "the check was cancelled");
        assert!(shown[0].starts_with("nlgcheck: checking L ("), "{shown:?}");
    }
}
