//! Values of any shape, files and paths on the command line.
//!
//! Like `own_program`, this has no test harness, and starts itself again as the program.

use std::io::Write;
use std::process::{Command, ExitCode, Stdio};
use std::{env, fs};

use devs_core::{Time, atomic, coupled};
use serde::{Deserialize, Serialize};
use tempfile::TempDir;

const PROGRAM: &str = "DEVS_TEST_PROGRAM";

#[derive(Clone, Debug, Serialize, Deserialize)]
struct Job {
    id: u32,
    size: Time,
}

#[atomic]
#[derive(Serialize, Deserialize)]
#[input(job: Job)]
#[phase(Wait)]
#[edge(Wait -> Wait, job?(job) / self.work += job.size.as_secs_f64())]
struct Machine {
    /// How long it lasts.
    #[param(default = 1s)]
    life: Time,
    #[stat]
    #[init(life.as_secs_f64())]
    work: f64,
}

coupled! {
    #[derive(Serialize, Deserialize)]
    #[input(job: Job)]
    #[stat(work: f64 = machines.iter().map(|it| it.work).sum(), rate: f64 = rates.iter().sum())]
    struct Shop {
        #[param(default = vec![1.0, 2.5])]
        rates: Vec<f64>,
        #[param(default = None)]
        first: Option<Job>,
        machines: Vec<Machine> = for _ in 0..2 {},
        annex: Option<Box<Shop>> = if first.is_some() {},
    }

    self.job -> machines[0].job;
}

struct Folder(TempDir);

impl Folder {
    fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, contents)| folder.write(name, contents));
        folder
    }

    fn write(&self, name: &str, contents: &str) {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    /// What follows ` < ` in `line` is typed. Runs of blanks in the output count as one.
    #[track_caller]
    fn says(&self, line: &str, code: i32, phrase: &str) {
        let (line, typed) = line.split_once(" < ").unwrap_or((line, ""));
        let mut command = Command::new(env::current_exe().unwrap());
        command.env(PROGRAM, "shop").args(line.split_whitespace()).current_dir(&self.0);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();
        child.stdin.take().unwrap().write_all(typed.as_bytes()).unwrap();
        let output = child.wait_with_output().unwrap();
        let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
        assert_eq!(output.status.code(), Some(code), "{line}: {text}");
        assert!(text.contains(phrase), "{line}: {text}");
    }
}

fn help_lists_defaults_and_paths() {
    let folder = Folder::with(&[]);
    folder.says("-h", 0, r#"rates: Vec<f64> [default: "[1.0, 2.5]"]"#);
    folder.says("-h", 0, "first: Option<Job> [default: None]");
    folder.says("-h", 0, "machines.life: Time How long it lasts. annex.* Likewise");
}

fn flags_and_files_set_shapes_and_paths() {
    let folder = Folder::with(&[
        ("in/p.toml", "rates = '@r.csv'\n[machines]\nlife = 10\n1.life = '1min'\n"),
        ("in/r.csv", "3\n4\n"),
        ("p.json", "{\"machines\": [{\"life\": 2}, {},\n{\"life\": 2}]}"),
    ]);
    folder.says("--set rates=2,3 --set machines[1].life=4 --json", 0, r#""work":5.0,"rate":5.0"#);
    folder.says("--params in/p.toml --json", 0, r#""work":70.0,"rate":7.0"#);
    folder.says("--params in/p.toml --set machines.life=20 --json", 0, r#""work":80.0"#);
    folder.says("--params p.json", 1, "p.json, line 2: `machines[2].life` names no model");
    folder.says("--set annex.rates=1", 2, "there is no `annex`");
    folder.says("--set first={id:1,size:2} --set annex.rates=@in/r.csv", 0, "work 2");
    folder.says("--set rates=1,x", 2, "bad value `x` for `rates[1]`");
    folder.says("--set rates=@none.csv", 1, "none.csv: cannot be read");
    folder.says("--params in/p.toml --trace in/r.csv", 2, "would overwrite `in/r.csv`");
    folder.says("--sweep rates=@in/r.csv --results in/r.csv", 2, "would overwrite `in/r.csv`");
    assert_eq!(folder.read("in/r.csv"), "3\n4\n");
}

fn results_name_a_file_and_notice_its_contents() {
    let folder = Folder::with(&[("a.csv", "31337\n"), ("b.json", "[1]")]);
    let line =
        "--set rates=@a.csv --set machines[0].life=60 --sweep machines.life=1,2 --results r.csv";
    folder.says(line, 0, "62");
    assert!(folder.read("r.csv").contains("; rates=@a.csv; first=None; machines[0].life=60s;"));
    folder.says(&line.replace("=60", "=1min"), 0, "2 of 2 runs were already");
    folder.says(&line.replace("=60", "=61"), 1, "machines[0].life=61s");
    let swept = "--sweep rates=@a.csv,@b.json,[2,3] --results s.csv";
    folder.says(swept, 0, "@b.json");
    folder.says(swept, 0, "3 of 3 runs were already");
    folder.write("a.csv", "4\n");
    folder.says(line, 1, "contents of rates");
    folder.says(swept, 1, "contents of rates");
}

fn a_snapshot_needs_no_file() {
    let folder = Folder::with(&[("a.csv", "3\n4\n")]);
    let flags = "--set rates=@a.csv --set machines.life=60";
    folder.says(&format!("{flags} --save s.snap"), 0, "work 120");
    folder.says(&format!("{flags} --restore s.snap"), 0, "work 120");
    folder.says("--set rates=3,4 --set machines.life=1min --restore s.snap", 0, "rate 7");
    folder.says("--set machines[0].life=1 --restore s.snap", 1, "not what the run was saved with");
    folder.write("a.csv", "3\n");
    folder.says(&format!("{flags} --restore s.snap"), 1, "`rates=@a.csv` is not what the run");
    fs::remove_file(folder.0.path().join("a.csv")).unwrap();
    folder.says("--restore s.snap --report r.html", 0, "rate 7");
    assert!(folder.read("r.html").contains("@a.csv"));
}

fn a_typed_struct_replays() {
    let folder = Folder::with(&[]);
    folder.says("--realtime --record r.csv < job {id: 1, size: 1min}\n", 0, "work 62");
    folder.says("--input r.csv", 0, "work 62");
}

fn main() -> ExitCode {
    if env::var(PROGRAM).is_ok() {
        return devs_lab::run!(Shop);
    } else if env::args().any(|arg| arg == "--list") {
        // This is how cargo-nextest asks for the names of the tests.
        if env::args().all(|arg| arg != "--ignored") {
            println!("values: test");
        }
        return ExitCode::SUCCESS;
    }
    help_lists_defaults_and_paths();
    flags_and_files_set_shapes_and_paths();
    results_name_a_file_and_notice_its_contents();
    a_snapshot_needs_no_file();
    a_typed_struct_replays();
    println!("test values ... ok");
    ExitCode::SUCCESS
}
