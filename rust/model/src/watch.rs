use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};

/// Shared between a check and whoever waits for it: what the check is doing, and whether it should stop.
#[derive(Debug, Default)]
pub struct Watch {
    activity: Mutex<String>,
    cancelled: AtomicBool,
}

#[derive(Debug)]
pub struct Cancelled;

impl std::fmt::Display for Cancelled {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str("the check was cancelled")
    }
}

impl std::error::Error for Cancelled {}

impl Watch {
    pub fn report(&self, activity: String) -> Result<(), Cancelled> {
        if let Ok(mut current) = self.activity.lock() {
            *current = activity;
        }
        self.proceed()
    }

    pub fn proceed(&self) -> Result<(), Cancelled> {
        if self.cancelled.load(Ordering::Relaxed) { Err(Cancelled) } else { Ok(()) }
    }

    pub fn activity(&self) -> String {
        self.activity.lock().map(|activity| activity.clone()).unwrap_or_default()
    }

    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }
}
