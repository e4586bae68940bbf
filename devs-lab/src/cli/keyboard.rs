//! Lines from standard input, dated as they come.

use std::io::{self, BufRead, IsTerminal, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::thread::{self, Thread};
use std::time::Duration;

use devs_core::realtime::{Clock, Wake};

use super::background::spawn;
use crate::realtime::{Speed, WallClock};

/// The longest sleep, after which a signal is noticed.
const NAP: Duration = Duration::from_millis(100);
/// The longest line, in bytes.
const MAX_LINE: u64 = 1 << 20;
/// How many lines are read ahead of the model, so that a flood cannot fill the memory.
const READ_AHEAD: usize = 256;

/// A line, or why it is none.
pub(super) type Typed = Result<String, String>;

pub(super) struct Keyboard {
    clock: WallClock<Typed>,
    /// How many lines the `reader` has sent that are not taken yet.
    ahead: Arc<AtomicUsize>,
    reader: Thread,
    /// How many lines have been taken.
    pub lines: u64,
    pub is_terminal: bool,
}

impl Keyboard {
    /// The thread is never joined: nothing can interrupt its read, and it ends with the program.
    pub fn listen(speed: Speed) -> io::Result<Self> {
        let (clock, remote) = WallClock::new(speed);
        let ahead = Arc::new(AtomicUsize::new(0));
        let unread = ahead.clone();
        let read = move || {
            let mut source = io::stdin().lock();
            while let Some(line) = read_line(&mut source).transpose() {
                let is_broken = line.is_err();
                while unread.load(Relaxed) >= READ_AHEAD {
                    thread::park();
                }
                unread.fetch_add(1, Relaxed);
                let line = line.unwrap_or_else(|error| Err(error.to_string()));
                if remote.send(line).is_err() || is_broken {
                    break;
                }
            }
        };
        let reader = spawn("keyboard", Box::new(read))?;
        Ok(Self { clock, ahead, reader, lines: 0, is_terminal: io::stdin().is_terminal() })
    }
}

impl Clock<Typed> for Keyboard {
    fn now(&mut self) -> Duration {
        self.clock.now()
    }

    fn wait(&mut self, deadline: Option<Duration>) -> Wake<Typed> {
        let wake = self.clock.wait_at_most(NAP, deadline);
        if let Wake::Input { .. } = wake {
            self.ahead.fetch_sub(1, Relaxed);
            self.reader.unpark();
            self.lines += 1;
        }
        wake
    }
}

fn read_line(source: &mut impl BufRead) -> io::Result<Option<Typed>> {
    let mut bytes = Vec::new();
    match source.by_ref().take(MAX_LINE + 1).read_until(b'\n', &mut bytes)? {
        0 => Ok(None),
        length if length as u64 > MAX_LINE && !bytes.ends_with(b"\n") => Err(io::Error::other(
            format!("the line is longer than {MAX_LINE} bytes; nothing more is read"),
        )),
        _ => Ok(Some(String::from_utf8(bytes).map_err(|_| "the line is not UTF-8".to_owned()))),
    }
}

/// The port and value of a line, or `None` for a blank one or a comment.
pub(super) fn split(line: &str) -> Option<(&str, &str)> {
    let line = line.trim_start_matches('\u{feff}').trim();
    let (port, value) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
    (!line.is_empty() && !line.starts_with('#')).then_some((port, value.trim_start()))
}
