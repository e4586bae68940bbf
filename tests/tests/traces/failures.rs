use std::fs;
use std::io::{self, Write};
use std::sync::atomic::{AtomicUsize, Ordering};

use devs_core::{Simulator, Time, time};
use devs_lab::trace::{Filter, Format, Trace};

use crate::models::Shop;

const FORMATS: [Format; 4] = [Format::Text, Format::Csv, Format::JsonLines, Format::Vcd];

/// Counts what it is given, and is full at `room` bytes.
struct Disk<'a> {
    used: &'a AtomicUsize,
    room: usize,
}

impl Write for Disk<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.used.fetch_add(bytes.len(), Ordering::Relaxed) > self.room {
            return Err(io::ErrorKind::StorageFull.into());
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn run_onto(disk: Disk<'_>, format: Format, end: Time) -> Trace<'_> {
    let simulator = Simulator::<Shop>::new(Default::default()).unwrap();
    let trace = Trace::new(disk, format, &simulator, &Filter::new()).unwrap();
    let mut simulator = simulator.with_observer(trace);
    simulator.run_until(end).unwrap();
    simulator.into_observer()
}

#[test]
fn a_trace_is_written_as_the_run_goes() {
    for format in FORMATS {
        let used = &AtomicUsize::new(0);
        let trace = run_onto(Disk { used, room: usize::MAX }, format, time!(1h));
        let before = used.load(Ordering::Relaxed);
        trace.finish().unwrap();
        let held_back = used.load(Ordering::Relaxed) - before;
        assert!(before > 100_000 && held_back < 10_000, "{format:?}: {before}, {held_back}");
    }
}

#[test]
fn a_full_disk_is_an_error() {
    for format in FORMATS {
        let used = &AtomicUsize::new(0);
        let trace = run_onto(Disk { used, room: 20_000 }, format, time!(1h));
        assert!(trace.has_failed());
        assert!(trace.finish().unwrap_err().to_string().starts_with("cannot write the trace"));
    }
}

#[test]
fn a_file_is_replaced_only_by_a_finished_trace() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("trace.CSV");
    fs::write(&path, "old").unwrap();
    let simulator = Simulator::<Shop>::new(Default::default()).unwrap();
    drop(Trace::create(&path, &simulator, &Filter::new()).unwrap());
    assert_eq!(fs::read_to_string(&path).unwrap(), "old");
    Trace::create(&path, &simulator, &Filter::new()).unwrap().finish().unwrap();
    assert!(fs::read_to_string(&path).unwrap().starts_with("time,"));
}

#[test]
fn an_unknown_extension_lists_the_known_ones() {
    let simulator = Simulator::<Shop>::new(Default::default()).unwrap();
    let error = Trace::create("trace.xlsx", &simulator, &Filter::new()).unwrap_err();
    assert!(error.to_string().contains(".csv, .jsonl, .vcd"));
}

#[test]
fn a_stream_has_every_line_of_a_trace_that_is_dropped() {
    for format in FORMATS {
        let (dropped, finished) = (&AtomicUsize::new(0), &AtomicUsize::new(0));
        drop(run_onto(Disk { used: dropped, room: usize::MAX }, format, time!(3s)));
        run_onto(Disk { used: finished, room: usize::MAX }, format, time!(3s)).finish().unwrap();
        assert_eq!(dropped.load(Ordering::Relaxed), finished.load(Ordering::Relaxed), "{format:?}");
    }
}
