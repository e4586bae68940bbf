//! Cuts a run into slices, between which it shows progress and heeds Ctrl-C.

use std::fmt::Display;
use std::io::{self, IsTerminal};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};
use std::thread;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

use super::error::tell;

/// The exit code of a program that Ctrl-C has ended.
pub(super) const INTERRUPTED: u8 = 130;

/// Signals this close together count as one: `timeout`, for one, sends each twice.
const GRACE: Duration = Duration::from_secs(1);
/// How long a slice should take.
const SLICE: Duration = Duration::from_millis(20);
/// Enough to hide the cost of a look at the clock. More would be a long wait if steps grew dear.
const MAX_STEPS: u64 = 4096;
/// A run that is over sooner shows no bar.
const BAR_DELAY: Duration = Duration::from_millis(500);
const BAR_PERIOD: Duration = Duration::from_millis(100);
const BAR_LENGTH: u64 = 10_000;
/// A run without an end and without a bar says after this long that it has not hung.
const NOTE_DELAY: Duration = Duration::from_secs(10);

/// Asks the run to end as soon as it can.
pub(super) static STOP: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// From now on, Ctrl-C and the signals of a batch system or a closed terminal set [`STOP`]. A
/// later Ctrl-C or `kill` ends the program at once.
pub(super) fn catch_interrupt() {
    let (stop, is_overdue) = (Arc::clone(&STOP), Arc::new(AtomicBool::new(false)));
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
    let _ = thread::Builder::new().name("signals".to_owned()).spawn(move || {
        while !stop.load(Ordering::Relaxed) {
            thread::sleep(GRACE / 10);
        }
        thread::sleep(GRACE);
        is_overdue.store(true, Ordering::Relaxed);
    });
}

/// Whether the program was started to ignore a signal, as by `nohup`. Only Linux tells safe code.
#[cfg(unix)]
fn is_ignored(signal: i32) -> Option<bool> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?;
    Some(u128::from_str_radix(mask.trim(), 16).ok()? >> (signal - 1) & 1 == 1)
}

/// Finds the number of steps that fill a slice: one step may take nanoseconds or milliseconds.
pub(super) struct Slices {
    steps: u64,
    began: Instant,
}

impl Slices {
    pub fn new() -> Self {
        Self { steps: 1, began: Instant::now() }
    }

    /// Begins a slice, and gives its number of steps.
    pub fn begin(&mut self) -> u64 {
        let now = Instant::now();
        self.steps = next_size(self.steps, now - std::mem::replace(&mut self.began, now));
        self.steps
    }
}

fn next_size(steps: u64, took: Duration) -> u64 {
    if took < SLICE {
        (steps * 2).min(MAX_STEPS)
    } else {
        ((steps as f64 * SLICE.div_duration_f64(took)) as u64).max(1)
    }
}

/// A bar on standard error, if that is a terminal. It goes when this is dropped.
pub(super) struct Progress {
    wants_bar: bool,
    bar: Option<ProgressBar>,
    next_update: Option<Instant>,
}

impl Progress {
    /// `is_quiet` says that the run prints to the terminal itself.
    pub fn new(is_quiet: bool) -> Self {
        let wants_bar = io::stderr().is_terminal();
        let delay = if wants_bar { BAR_DELAY } else { NOTE_DELAY };
        Self { wants_bar, bar: None, next_update: (!is_quiet).then(|| Instant::now() + delay) }
    }

    /// `fraction` is the part done, if the run has an end.
    pub fn show(&mut self, fraction: Option<f64>, reached: &dyn Display) {
        if self.next_update.take_if(|due| *due <= Instant::now()).is_none() {
            return;
        }
        if self.wants_bar {
            let bar = self.bar.get_or_insert_with(|| new_bar(fraction.is_some()));
            bar.set_position((fraction.unwrap_or(0.0) * BAR_LENGTH as f64) as u64);
            bar.set_message(reached.to_string());
            bar.tick();
            self.next_update = Some(Instant::now() + BAR_PERIOD);
        } else if fraction.is_none() {
            tell("note", &"without --until the run goes on until nothing is due; Ctrl-C ends it");
        }
    }
}

fn new_bar(has_end: bool) -> ProgressBar {
    let template = if has_end {
        "{bar:30} {percent:>3}%  {eta} left  {msg}"
    } else {
        "{spinner} running until nothing is due, or Ctrl-C  {msg}"
    };
    let style = ProgressStyle::with_template(template);
    ProgressBar::new(BAR_LENGTH).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some(bar) = &self.bar {
            bar.finish_and_clear();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn slices_grow_while_steps_are_cheap_and_shrink_at_once_when_they_are_not() {
        assert_eq!(next_size(8, SLICE / 10), 16);
        assert_eq!(next_size(MAX_STEPS, Duration::ZERO), MAX_STEPS);
        assert_eq!(next_size(1024, SLICE * 4), 256);
        assert_eq!(next_size(1, SLICE * 100), 1);
    }
}
