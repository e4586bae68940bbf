//! A bar on standard error, if that is a terminal.

use std::io::{self, IsTerminal, Write};
use std::time::{Duration, Instant};

use super::error::tell;

/// A run that is over sooner shows no bar.
const BAR_DELAY: Duration = Duration::from_millis(500);
const BAR_PERIOD: Duration = Duration::from_millis(100);
const BAR_LENGTH: usize = 30;
/// A run without an end and without a bar says after this long that it has not hung.
const NOTE_DELAY: Duration = Duration::from_secs(10);

/// The bar goes when this is dropped.
pub(super) struct Progress {
    wants_bar: bool,
    next_update: Option<Instant>,
    /// When the first fraction was told, and that fraction: a resumed experiment has a head start.
    first: Option<(Instant, f64)>,
    /// How many columns have been written on.
    width: usize,
}

impl Progress {
    /// `is_quiet` says that the run prints to the terminal itself.
    pub fn new(is_quiet: bool) -> Self {
        let wants_bar = io::stderr().is_terminal();
        let delay = if wants_bar { BAR_DELAY } else { NOTE_DELAY };
        let next_update = (!is_quiet).then(|| Instant::now() + delay);
        Self { wants_bar, next_update, first: None, width: 0 }
    }

    /// `fraction` is the part done, if the run has an end.
    pub fn show(&mut self, fraction: Option<f64>, reached: &dyn Fn() -> String) {
        let now = Instant::now();
        let (began, head_start) = *self.first.get_or_insert((now, fraction.unwrap_or(0.0)));
        if self.next_update.take_if(|due| *due <= now).is_none() {
            return;
        }
        if self.wants_bar {
            let line = match fraction {
                Some(done) => {
                    bar(done, (now - began).as_secs_f64() * (1.0 - done) / (done - head_start))
                }
                None => "running until nothing is due, or Ctrl-C".to_owned(),
            };
            self.draw(&format!("{line}  {}", reached()));
            self.next_update = Some(now + BAR_PERIOD);
        } else if fraction.is_none() {
            tell("note", &"without --until the run goes on until nothing is due; Ctrl-C ends it");
        }
    }

    /// For work whose end is not known. Without a terminal, it says so less and less often.
    #[cfg(feature = "verify")]
    pub fn tell(&mut self, reached: &dyn Fn() -> String) {
        let now = Instant::now();
        let (began, _) = *self.first.get_or_insert((now, 0.0));
        if self.next_update.take_if(|due| *due <= now).is_none() {
            return;
        }
        if self.wants_bar {
            self.draw(&reached());
        } else {
            tell("note", &reached());
        }
        self.next_update = Some(now + if self.wants_bar { BAR_PERIOD } else { now - began });
    }

    fn draw(&mut self, line: &str) {
        self.width = self.width.max(line.chars().count());
        let _ = io::stderr().write_all(format!("\r{line:0$}\r", self.width).as_bytes());
    }
}

fn bar(done: f64, seconds_left: f64) -> String {
    let left = match seconds_left {
        ..120.0 => format!("{seconds_left:.0}s"),
        ..7200.0 => format!("{:.0}min", seconds_left / 60.0),
        ..1e7 => format!("{:.0}h", seconds_left / 3600.0),
        _ => "?".to_owned(),
    };
    let filled = "█".repeat((done.min(1.0) * BAR_LENGTH as f64) as usize);
    format!("{filled:░<BAR_LENGTH$} {:>3.0}%  {left} left", done * 100.0)
}

impl Drop for Progress {
    fn drop(&mut self) {
        if self.width > 0 {
            self.draw("");
        }
    }
}
