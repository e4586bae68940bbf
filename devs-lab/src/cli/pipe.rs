//! Reads a stream that may keep a run waiting, in such a way that Ctrl-C still ends the run.

use std::io::{self, Cursor, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

use super::background::spawn;

const NAP: Duration = Duration::from_millis(50);

pub(super) struct Pipe {
    blocks: Receiver<io::Result<Vec<u8>>>,
    block: Cursor<Vec<u8>>,
    stop: Arc<AtomicBool>,
}

impl Pipe {
    pub fn new(mut stream: Box<dyn Read + Send>, stop: Arc<AtomicBool>) -> io::Result<Self> {
        let (sender, blocks) = mpsc::sync_channel(1);
        let mut buffer = vec![0; 1 << 16];
        let read = move || {
            loop {
                let block = stream.read(&mut buffer).map(|length| buffer[..length].to_vec());
                let is_last = block.as_ref().is_ok_and(Vec::is_empty);
                if sender.send(block).is_err() || is_last {
                    return;
                }
            }
        };
        spawn("pipe", Box::new(read))?;
        Ok(Self { blocks, block: Cursor::default(), stop })
    }
}

impl Read for Pipe {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.block.position() == self.block.get_ref().len() as u64 {
            match self.blocks.recv_timeout(NAP) {
                Ok(block) => self.block = Cursor::new(block?),
                Err(RecvTimeoutError::Disconnected) => break,
                Err(RecvTimeoutError::Timeout) if self.stop.load(Ordering::Relaxed) => {
                    return Err(io::Error::other("the run was interrupted"));
                }
                Err(RecvTimeoutError::Timeout) => {}
            }
        }
        self.block.read(buffer)
    }
}
