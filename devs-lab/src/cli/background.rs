//! Reads a stream on a thread of its own, so that a run which waits for it still notices Ctrl-C.

use std::io::{self, Cursor, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::thread::{self, Thread};
use std::time::Duration;

use devs_core::realtime::Wake;

use crate::realtime::{Speed, WallClock};

/// The longest sleep, after which a signal is noticed.
const NAP: Duration = Duration::from_millis(50);
/// How many pieces are read ahead of the model, so that a flood cannot fill the memory.
const READ_AHEAD: usize = 256;

/// A line or a block of bytes. It is empty at the end of the stream.
pub(super) type Piece = io::Result<Vec<u8>>;

/// The work is boxed so that the code for starting a thread is compiled once. The thread is never
/// joined: nothing can interrupt a read, and it ends with the program.
pub(super) fn spawn(name: &str, work: Box<dyn FnOnce() + Send>) -> io::Result<Thread> {
    Ok(thread::Builder::new().name(name.to_owned()).spawn(work)?.thread().clone())
}

/// The pieces of a stream, dated as they come.
pub(super) struct Arrivals {
    pub clock: WallClock<Piece>,
    /// How many pieces the `reader` has sent that are not taken yet.
    ahead: Arc<AtomicUsize>,
    reader: Thread,
}

impl Arrivals {
    pub fn start(speed: Speed, mut read: Box<dyn FnMut() -> Piece + Send>) -> io::Result<Self> {
        let ((clock, remote), ahead) = (WallClock::new(speed), Arc::new(AtomicUsize::new(0)));
        let sent = ahead.clone();
        let work = move || {
            loop {
                while sent.load(Relaxed) >= READ_AHEAD {
                    thread::park();
                }
                sent.fetch_add(1, Relaxed);
                let piece = read();
                let is_broken = piece.is_err();
                let has_ended = piece.as_ref().is_ok_and(Vec::is_empty);
                if has_ended || remote.send(piece).is_err() || is_broken {
                    return;
                }
            }
        };
        Ok(Self { clock, ahead, reader: spawn("reader", Box::new(work))? })
    }

    /// As `Clock::wait`, but it may give up before the deadline.
    pub fn wait(&mut self, deadline: Option<Duration>) -> Wake<Piece> {
        let wake = self.clock.wait_at_most(NAP, deadline);
        if let Wake::Input { .. } = wake {
            self.ahead.fetch_sub(1, Relaxed);
            self.reader.unpark();
        }
        wake
    }
}

/// A stream whose reads fail, and wait no longer, once `stop` is set.
pub(super) struct Pipe {
    blocks: Arrivals,
    block: Cursor<Vec<u8>>,
    stop: Arc<AtomicBool>,
}

impl Pipe {
    pub fn new(mut stream: Box<dyn Read + Send>, stop: Arc<AtomicBool>) -> io::Result<Self> {
        let mut buffer = vec![0; 1 << 13];
        let read = move || stream.read(&mut buffer).map(|length| buffer[..length].to_vec());
        let blocks = Arrivals::start(Speed::REAL, Box::new(read))?;
        Ok(Self { blocks, block: Cursor::default(), stop })
    }
}

impl Read for Pipe {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.block.position() == self.block.get_ref().len() as u64 {
            match self.blocks.wait(None) {
                Wake::Input { input, .. } => self.block = Cursor::new(input?),
                Wake::Stop => break,
                _ if self.stop.load(Relaxed) => {
                    return Err(io::Error::other("the run was interrupted"));
                }
                _ => {}
            }
        }
        self.block.read(buffer)
    }
}
