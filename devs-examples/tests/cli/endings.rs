//! Runs that do not get to their end.

use std::io::{BufRead, BufReader};
use std::process::{Child, Stdio};

use crate::program::{Folder, Ran};

fn start(folder: &Folder, line: &str) -> Child {
    let mut command = folder.command(line);
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

#[test]
fn a_failed_run_leaves_its_trace_up_to_the_failure() {
    let folder = Folder::new();
    // The buffer has room for 64.
    folder.write("jobs.txt", &(0..65).map(|job| format!("1 {job}\n")).collect::<String>());
    let line = "buffer --input job=jobs.txt --trace t.jsonl";
    folder.assert_refused(line, 1, "at 1s, in `buffer` (phase Send): an action failed");
    let trace = folder.read("t.jsonl");
    assert_eq!(trace.lines().count(), 1 + 65);
    assert!(trace.lines().last().unwrap().contains(r#""kind":"unfinished""#));
}

#[test]
fn the_cascade_limit_stops_a_run_that_stands_still() {
    let folder = Folder::new();
    folder.assert_refused("devstone --cascade-limit 3", 1, "time stands still");
    for line in ["devstone --cascade-limit 3", "devstone --cascade-limit 3 --replications 1"] {
        assert!(folder.run(line).stderr.contains("--cascade-limit, which is now 3"), "{line}");
    }
}

#[test]
fn a_file_that_cannot_be_made_is_refused_before_the_run() {
    Folder::new().assert_refused("tank --until inf --trace absent/t.csv", 1, "`absent/t.csv`");
}

fn read_one_line(folder: &Folder, line: &str) -> Ran {
    let mut child = start(folder, line);
    BufReader::new(child.stdout.take().unwrap()).read_line(&mut String::new()).unwrap();
    child.wait_with_output().unwrap().into()
}

#[test]
fn a_closed_pipe_ends_an_endless_run_quietly_unless_files_are_lost() {
    let folder = Folder::new();
    let ran = read_one_line(&folder, "tank --until inf --trace -");
    assert_eq!((ran.code, ran.stderr.as_str()), (Some(0), ""));

    folder.write("t.csv", "old");
    let ran = read_one_line(&folder, "tank --until inf --trace - --trace t.csv");
    assert_eq!(ran.code, Some(1));
    assert!(ran.stderr.contains("files were not written"));
    assert_eq!(folder.read("t.csv"), "old");
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_ends_an_endless_run_with_an_error() {
    let folder = Folder::new();
    std::os::unix::fs::symlink("/dev/full", folder.path("full.csv")).unwrap();
    folder.assert_refused("tank --until inf --trace full.csv", 1, "No space left");

    let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
    let ran: Ran = folder.command("tank").stdout(full).output().unwrap().into();
    assert_eq!(ran.code, Some(1));
    assert!(ran.stderr.starts_with("error: cannot write to standard output"));
}

#[cfg(unix)]
mod ctrl_c {
    use std::io::Write;
    use std::process::Command;
    use std::time::Duration;

    use serde_json::Value;

    use super::*;

    /// Interrupts the program once its trace has that many bytes.
    fn interrupt(folder: &Folder, mut child: Child, bytes: u64, signals: [&str; 2]) -> Ran {
        while !folder.unfinished().iter().any(|size| *size >= bytes) {
            assert_eq!(child.try_wait().unwrap(), None);
            std::thread::sleep(Duration::from_millis(5));
        }
        let _kept_open = child.stdin.take();
        let signal = signals.map(|signal| format!("kill -{signal} {}", child.id())).join(" && ");
        assert!(Command::new("sh").args(["-c", &signal]).status().unwrap().success());
        child.wait_with_output().unwrap().into()
    }

    #[test]
    fn a_search_says_how_far_it_got() {
        let folder = Folder::new();
        let child = start(&folder, "abp --verify --json --report r.html");
        let ran = interrupt(&folder, child, 0, ["INT"; 2]);
        let answer: Value = serde_json::from_str(&ran.stdout).unwrap();
        assert_eq!((ran.code, &answer["holds"]), (Some(130), &Value::Null));
        assert!(answer["notes"][0].as_str().unwrap().starts_with("No run breaks anything before"));
    }

    #[test]
    fn files_are_complete_and_the_statistics_are_marked_as_partial() {
        let folder = Folder::new();
        let child = start(&folder, "tank --until inf --json --trace t.jsonl");
        // Twice, as `timeout` sends it.
        let ran = interrupt(&folder, child, 1, ["INT"; 2]);
        assert_eq!(ran.code, Some(130));
        assert!(!ran.stderr.contains(['\u{1b}', '\r']), "a pipe gets no progress bar");

        let stats: Value = serde_json::from_str(&ran.stdout).unwrap();
        let trace = folder.read("t.jsonl");
        let lines: Vec<Value> = trace.lines().map(|it| serde_json::from_str(it).unwrap()).collect();
        assert_eq!(stats["partial"], true);
        assert_eq!(stats["level"], 2.0 * lines.last().unwrap()["time"].as_f64().unwrap());
    }

    #[cfg(target_os = "linux")]
    #[test]
    fn a_batch_system_or_a_lost_terminal_ends_a_run_as_ctrl_c_does() {
        for signal in ["TERM", "HUP", "XCPU"] {
            let folder = Folder::new();
            let mut child = start(&folder, "tank --until inf --trace t.csv --save s.snap");
            drop((child.stdout.take(), child.stderr.take()));
            assert_eq!(interrupt(&folder, child, 1, [signal; 2]).code, Some(130), "{signal}");
            assert!(folder.path("s.snap").exists() && folder.read("t.csv").starts_with("time,"));
        }
    }

    #[test]
    fn under_nohup_a_run_outlives_its_terminal() {
        let folder = Folder::new();
        let mut command = Command::new("nohup");
        command.arg(env!("CARGO_BIN_EXE_devs-examples")).current_dir(folder.path(""));
        command.args(["buffer", "--input", "-", "--trace", "t.csv"]);
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::null()).spawn().unwrap();
        child.stdin.as_mut().unwrap().write_all(b"time,port,value\n0,job,1\n").unwrap();
        while folder.unfinished().is_empty() {
            std::thread::sleep(Duration::from_millis(5));
        }
        let signal = format!("kill -HUP {}", child.id());
        assert!(Command::new("sh").args(["-c", &signal]).status().unwrap().success());
        assert_eq!(child.wait().unwrap().code(), Some(0));
    }

    #[test]
    fn a_run_that_waits_for_a_pipe_ends_too() {
        let folder = Folder::new();
        let mut child = start(&folder, "buffer --input - --trace t.csv");
        child.stdin.as_mut().unwrap().write_all(b"time,port,value\n0,job,1\n").unwrap();
        let ran = interrupt(&folder, child, 0, ["INT"; 2]);
        assert_eq!(ran.code, Some(130), "{}", ran.stderr);
        assert!(ran.stdout.contains("the results are partial"));
        assert!(folder.read("t.csv").starts_with("time,"));
    }
}
