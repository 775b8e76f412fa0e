//! Stopping cleanly when asked to.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use anyhow::{Context, Result};
use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};

const REMOVAL_ATTEMPTS: usize = 100;

/// A flag that SIGINT and SIGTERM raise. A server leaves SIGHUP alone, so that `nohup` works.
pub(crate) fn stop_flag(also_on_hangup: bool) -> Result<Arc<AtomicBool>> {
    let stop = Arc::new(AtomicBool::new(false));
    for signal in [SIGINT, SIGTERM].into_iter().chain(also_on_hangup.then_some(SIGHUP)) {
        signal_hook::flag::register(signal, Arc::clone(&stop)).context("cannot catch signals")?;
    }
    Ok(stop)
}

/// Makes SIGINT, SIGTERM and SIGHUP remove a scratch folder before they end the process.
pub(crate) fn remove_on_signal(folder: &std::path::Path) -> Result<()> {
    let mut signals =
        signal_hook::iterator::Signals::new([SIGINT, SIGTERM, SIGHUP]).context("cannot catch signals")?;
    let folder = folder.to_owned();
    std::thread::spawn(move || {
        if let Some(signal) = signals.forever().next() {
            // A running venue may add a file while its folder is being emptied.
            for _ in (0..REMOVAL_ATTEMPTS).take_while(|_| folder.exists()) {
                let _ = std::fs::remove_dir_all(&folder);
            }
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    });
    Ok(())
}
