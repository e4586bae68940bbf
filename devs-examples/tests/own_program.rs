//! Programs of one model, as users write them.
//!
//! `run!` reads the real command line, so this has no test harness. It starts itself again as each
//! program.

use std::process::{Command, ExitCode};
use std::{env, fs};

use devs_core::blocks::Timing;
use devs_core::{Time, atomic};
use strum::EnumString;

const PROGRAM: &str = "DEVS_TEST_PROGRAM";

#[derive(Clone, Copy, Debug, PartialEq, EnumString)]
enum Place {
    Nowhere,
    Build,
    Run,
    Finish,
}

/// Ticks each second, and panics where it is told to.
#[atomic]
#[phase(Run, entry = assert!(self.place != Place::Build, "no floors"), after = 1s)]
#[edge(Run -> Run, / self.tick())]
#[finish(assert!(self.place != Place::Finish, "no floors"))]
#[stat(shares: [f64; 2] = [1.0 / 3.0, 2.0 / 3.0])]
struct Fragile {
    #[param(default = Place::Nowhere)]
    place: Place,
    #[stat(reset)]
    ticks: u32,
}

impl Fragile {
    fn tick(&mut self) {
        assert!(self.place != Place::Run || self.ticks < 2, "no floors");
        self.ticks += 1;
    }
}

#[derive(Clone, Copy, Debug, EnumString)]
#[strum(serialize_all = "kebab-case")]
enum Policy {
    RoundRobin,
}

#[derive(Clone, Copy, Debug)]
struct Floor;

/// Takes digits, but is no number.
#[derive(Clone, Copy, Debug, EnumString)]
enum Door {
    #[strum(serialize = "10")]
    Ten,
}

#[atomic]
#[input(call: Floor)]
#[phase(Idle)]
#[allow(dead_code)]
struct Settings {
    #[param]
    size: u8,
    #[param(default = Policy::RoundRobin)]
    policy: Policy,
    #[param]
    is_open: bool,
    #[param(default = "a/b".into())]
    name: String,
    #[param(default = 3min)]
    gap: Time,
    #[param(default = Timing::exponential(2s))]
    trip: Timing,
    #[param(default = Floor)]
    lobby: Floor,
    #[param(default = Door::Ten)]
    door: Door,
}

/// Its required parameter stands in the way of building the defaults.
#[atomic]
#[phase(Idle)]
#[allow(dead_code)]
struct Demanding {
    #[param]
    policy: Policy,
    #[param(default = 1_000)]
    riders: u32,
    #[param(default = Place::Run)]
    place: Place,
}

#[atomic]
#[phase(Idle)]
#[allow(dead_code)]
struct BadDefault {
    #[param(default = "many".parse().expect("no floors"))]
    floors: u8,
}

struct Ran {
    code: Option<i32>,
    /// Standard output and then standard error, with one blank between words.
    text: String,
    /// The file `t.txt`, which held `old` before.
    trace: String,
}

fn run(program: &str, line: &str) -> Ran {
    let folder = tempfile::tempdir().unwrap();
    let trace = folder.path().join("t.txt");
    fs::write(&trace, "old").unwrap();
    fs::write(folder.path().join("in.csv"), "0,call,1").unwrap();
    let mut command = Command::new(env::current_exe().unwrap());
    command.env(PROGRAM, program).args(line.split_whitespace()).current_dir(&folder);
    let output = command.output().unwrap();
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 2, "{line} left a file behind");
    let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
    Ran { code: output.status.code(), text, trace: fs::read_to_string(trace).unwrap() }
}

impl Ran {
    #[track_caller]
    fn says(self, code: i32, phrases: &[&str]) -> Self {
        assert_eq!(self.code, Some(code), "{}", self.text);
        for phrase in phrases {
            assert!(self.text.contains(phrase), "`{phrase}` is not in: {}", self.text);
        }
        self
    }
}

fn one_model_needs_no_subcommand() {
    run("fragile", "").says(0, &["Fragile ran until 10s", "ticks 9", "[0.333333, 0.666667]"]);
    run("fragile", "--until 3.5 --strict --json").says(0, &[r#""ticks":3"#]);
    run("fragile", "--help").says(0, &["Ticks each second", "[default: 10s]"]);
    run("fragile", "fragile").says(2, &["unexpected argument"]);
}

fn a_panic_is_an_error() {
    let built = run("fragile", "--set place=Build --trace t.txt --report r.html")
        .says(1, &["no floors", "in `fragile`", "a panic stopped the run: no floors"]);
    assert_eq!(built.trace, "old");
    for (place, last) in [("Run", "{ticks: 2}\n"), ("Finish", "{ticks: 9}\n")] {
        let ran = run("fragile", &format!("--set place={place} --trace t.txt"))
            .says(1, &["in `fragile` (phase Run): a panic stopped the run: no floors"]);
        assert!(ran.trace.ends_with(last), "{}", ran.trace);
    }
    run("fragile", "--set place=Run").says(1, &["error: at 3s, in `fragile` (phase Run): a panic"]);
    run("fragile", "--set place=Build --replications 2")
        .says(1, &["error: ", "in `fragile`", "no floors"]);
    run("bad-default", "").says(1, &["error: the model panicked: no floors"]);
    run("bad-default", "--help").says(0, &["floors: u8 [default, as Rust code:"]);
}

fn help_shows_defaults_as_set_takes_them() {
    let defaults = [
        "size: u8 [required]",
        "policy: Policy [default, as Rust code: `Policy::RoundRobin`]",
        "name: String [default: a/b]",
        "gap: Time [default: 3min]",
        "trip: Timing [default: \"exponential(2s)\"]",
        "lobby: Floor [default, as Rust code: `Floor`]",
    ];
    run("settings", "-h").says(0, &defaults);
    let line =
        "--set size=1 --set is_open=true --set policy=round-robin --set trip=exponential(2s)";
    run("settings", line).says(0, &[]);
    run("fragile", "-h").says(0, &["place: Place [default: Nowhere]"]);
    run("demanding", "-h").says(0, &["[default: 1000]", "place: Place [default: Run]"]);
}

fn a_type_without_from_str_is_shown_the_way() {
    for (flag, code) in [("--set lobby=1", 2), ("--input in.csv", 1)] {
        run("settings", &format!("--set size=1 --set is_open=true {flag}")).says(
            code,
            &["no `FromStr` or `Deserialize`", "derive(serde::Deserialize)", "\"Your own types\""],
        );
    }
    assert!(include_str!("../../docs/values.md").contains("## Your own types"));
}

fn only_a_number_is_respelt() {
    run("settings", "--set size=1e1 --set is_open=true --set door=10").says(0, &[]);
    run("settings", "--set size=1 --set is_open=true --set door=1e1").says(2, &["bad value `1e1`"]);
}

/// Its time type is not the one that the runner is compiled for in advance.
#[atomic(time = f64)]
#[input(push: u32)]
#[phase(Run, after = 0.25)]
#[edge(Run -> Run, / self.total += 1)]
#[edge(Run -> continue, push?(count) / self.total += count)]
struct Floating {
    #[stat]
    total: u32,
}

fn any_time_type_has_the_whole_runner() {
    let ran = run("floating", "--until 1.1 --trace t.txt --json").says(0, &[r#"{"total":4}"#]);
    assert!(ran.trace.ends_with("{total: 4}\n"), "{}", ran.trace);
    run("floating", "--until 1.1 --replications 2").says(0, &["total 4 0 4 4 2"]);
}

fn main() -> ExitCode {
    match env::var(PROGRAM).as_deref() {
        Ok("fragile") => devs_lab::run!(Fragile, until = 10s),
        Ok("floating") => devs_lab::run!(Floating),
        Ok("settings") => devs_lab::run!(Settings),
        Ok("demanding") => devs_lab::run!(Demanding),
        Ok("bad-default") => devs_lab::run!(BadDefault),
        // This is how cargo-nextest asks for the names of the tests.
        _ if env::args().any(|arg| arg == "--list") => {
            if env::args().all(|arg| arg != "--ignored") {
                println!("own_program: test");
            }
            ExitCode::SUCCESS
        }
        _ => {
            one_model_needs_no_subcommand();
            a_panic_is_an_error();
            help_shows_defaults_as_set_takes_them();
            a_type_without_from_str_is_shown_the_way();
            only_a_number_is_respelt();
            any_time_type_has_the_whole_runner();
            println!("test own_program ... ok");
            ExitCode::SUCCESS
        }
    }
}
