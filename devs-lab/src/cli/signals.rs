//! Ends a run in good order when the user, a batch system or a closed terminal asks for that.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::Duration;

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

use super::background::spawn;

/// The exit code of a program that Ctrl-C has ended.
pub(super) const INTERRUPTED: u8 = 130;

/// Signals this close together count as one: `timeout`, for one, sends each twice.
const GRACE: Duration = Duration::from_secs(1);

/// From now on, such signals set `stop`. A later Ctrl-C or `kill` ends the program at once.
pub(super) fn catch(stop: &Arc<AtomicBool>) {
    let is_overdue = Arc::new(AtomicBool::new(false));
    // A signal that cannot be caught keeps its usual effect.
    for signal in [SIGINT, SIGTERM] {
        let _ = flag::register_conditional_shutdown(signal, INTERRUPTED.into(), is_overdue.clone());
        let _ = flag::register(signal, stop.clone());
    }
    #[cfg(unix)]
    for signal in [signal_hook::consts::SIGHUP, signal_hook::consts::SIGXCPU] {
        if is_ignored(signal) == Some(false) {
            let _ = flag::register(signal, stop.clone());
        }
    }
    let watched = stop.clone();
    let watch = move || {
        while !watched.load(Ordering::Relaxed) {
            thread::sleep(GRACE / 10);
        }
        thread::sleep(GRACE);
        is_overdue.store(true, Ordering::Relaxed);
    };
    let _ = spawn("signals", Box::new(watch));
}

/// Whether the program was started to ignore a signal, as by `nohup`. Only Linux tells safe code.
#[cfg(unix)]
fn is_ignored(signal: i32) -> Option<bool> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?;
    Some(u128::from_str_radix(mask.trim(), 16).ok()? >> (signal - 1) & 1 == 1)
}
