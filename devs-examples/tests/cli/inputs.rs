use std::fs::File;

use crate::program::{Folder, Ran};

const BUFFERED: [&str; 4] = ["1 at 2", "2 at 7", "3 at 12", "4 at 22"];

#[test]
fn the_traffic_light_obeys_its_table() {
    let folder = Folder::new();
    folder.output("traffic-light --input traffic-light.csv --until 300 --trace out.csv");
    assert_eq!(
        folder.outputs("out.csv").join(", "),
        "Grey at 60, Grey at 70, Grey at 120, Yellow at 130, Grey at 210, Grey at 260, Yellow at 270"
    );
}

#[test]
fn a_command_that_comes_when_the_light_is_due_depends_on_the_mode() {
    let folder = Folder::new();
    folder.write("in.csv", "60,command,Manual");
    for (mode, outputs) in [("", &["Grey at 60"][..]), ("--classic", &[])] {
        folder.output(&format!("traffic-light --input in.csv --trace out.csv {mode}"));
        assert_eq!(folder.outputs("out.csv"), outputs);
        assert!(folder.read("out.csv").lines().last().unwrap().contains("BB"));
    }
}

#[test]
fn the_buffer_is_fed_alike_from_a_table_event_files_and_a_pipe() {
    let folder = Folder::new();
    folder.output("buffer --input buffer.csv --trace table.csv");
    assert_eq!(folder.outputs("table.csv"), BUFFERED);
    folder.output(
        "buffer --input job=buffer-jobs.txt --input done=buffer-done.txt --trace events.csv",
    );
    assert_eq!(folder.outputs("events.csv"), BUFFERED);
    let table = File::open(folder.path("buffer.csv")).unwrap();
    let ran: Ran =
        folder.command("buffer --input - --trace piped.csv").stdin(table).output().unwrap().into();
    assert_eq!(ran.code, Some(0));
    assert_eq!(folder.outputs("piped.csv"), BUFFERED);
}

#[test]
fn rows_that_are_not_used_are_reported() {
    let ran = Folder::new().run("buffer --input buffer.csv --until 15");
    assert_eq!(ran.code, Some(0));
    assert!(ran.stderr.starts_with("warning: buffer.csv, line 7: the run ended at 15s"));
}

#[test]
fn a_file_with_nothing_in_it_is_remarked_on() {
    let folder = Folder::new();
    folder.write("in.csv", "time,port,value\n");
    folder.write("in.toml", "");
    let stderr = folder.run("buffer --input in.csv --params in.toml").stderr;
    assert!(stderr.contains("in.csv has no rows") && stderr.contains("in.toml sets no parameters"));
}

#[test]
fn a_bad_row_is_found_before_the_run_wherever_it_stands() {
    let folder = Folder::new();
    folder.write("out.csv", "old");
    let line = "traffic-light --input in.csv --until 10 --trace out.csv";
    folder.write("in.csv", "time,port,value\n50,command,Auto\n5,command,Manual");
    folder.assert_refused(line, 1, "in.csv, line 3: rows must be in time order");
    folder.write("in.csv", "time,port,value\n50,command,Manaul");
    folder.assert_refused(line, 1, "did you mean `Manual`?");
    folder.assert_refused("buffer --input absent.csv", 1, "absent.csv: cannot be read");
    folder.assert_refused("buffer --input buffer.csv --start 1", 1, "line 2: the input at 0s");
    assert_eq!(folder.read("out.csv"), "old");
}

#[test]
fn set_overrides_a_parameter_file() {
    let folder = Folder::new();
    for file in ["gpt.toml", "gpt.json"] {
        assert_eq!(folder.json(&format!("gpt --params {file}"))["processed"], 111);
        let line = format!("gpt --set processing=1s --params {file} --set observe=100s");
        assert_eq!(folder.json(&line)["processed"], 33);
    }
}

#[test]
fn a_bad_parameter_is_blamed_on_its_source() {
    let folder = Folder::new();
    folder.write("bad.toml", "period = 1\nobserve = 'long'");
    folder.assert_refused("gpt --params bad.toml", 1, "bad.toml, line 2: bad value `long`");
    folder.assert_refused("gpt --params bad.toml --replications 2", 1, "bad.toml, line 2");
    folder.assert_refused("gpt --params gpt.toml --set period=x", 2, "--set: bad value `x`");
}

#[test]
fn flags_settle_dates_and_encodings_and_count_among_the_settings() {
    let folder = Folder::new();
    folder.write("in.csv", "time,port,value\n02/03/2026 00:01:00,job,1\n");
    let line = "buffer --input in.csv --date-order dmy";
    let ran = folder.run(&format!("{line} --trace out.csv"));
    assert_eq!(ran.stderr.matches("note: in.csv").count(), 1, "{}", ran.stderr);
    assert_eq!(folder.outputs("out.csv"), ["1 at 62"]);
    folder.run(&format!("{line} --start-date 2026-03-01 --trace out.csv"));
    assert_eq!(folder.outputs("out.csv"), ["1 at 86462"]);

    let ran = folder.run(&format!("{line} --replications 2 --results r.csv"));
    assert_eq!(ran.stderr.matches("note: in.csv").count(), 1, "{}", ran.stderr);
    for flag in ["--start-date 2026-03-01", "--encoding koi8-r"] {
        let other = format!("{line} --replications 2 --results r.csv {flag}");
        folder.assert_refused(&other, 1, "different settings");
    }
    // This is `да` in Windows-1251.
    std::fs::write(folder.path("p.toml"), b"period = '\xe4\xe0'").unwrap();
    folder.assert_refused("gpt --params p.toml --encoding windows-1251", 1, "bad value `да`");
    assert!(folder.run("gpt --params p.toml").stderr.contains("note: p.toml"));
    folder.assert_refused("gpt --params p.toml --encoding klingon", 2, "--encoding: unknown");
}
