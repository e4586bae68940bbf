//! Threads that end with the program.

use std::{io, thread};

/// The work is boxed so that the code for starting a thread is compiled once.
pub(super) fn spawn(name: &str, work: Box<dyn FnOnce() + Send>) -> io::Result<thread::Thread> {
    Ok(thread::Builder::new().name(name.to_owned()).spawn(work)?.thread().clone())
}
