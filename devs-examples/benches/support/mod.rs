//! What the benchmarks share that take turns with SimPy.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::Command;

pub type Fallible<T> = Result<T, Box<dyn Error>>;

pub const SIMPY: &str = "simpy==4.1.2";

/// The numbers that a script beside the benchmarks prints.
pub fn simpy<const N: usize>(script: &str, arguments: &[f64]) -> Fallible<[f64; N]> {
    let script = format!("{}/benches/{script}", env!("CARGO_MANIFEST_DIR"));
    let arguments = arguments.iter().map(f64::to_string);
    let line = output(Command::new(python_with_simpy()?).arg(&script).args(arguments))?;
    let numbers: Vec<f64> = line.split_whitespace().map(str::parse).collect::<Result<_, _>>()?;
    numbers.try_into().map_err(|_| format!("{script} printed `{line}`").into())
}

fn python_with_simpy() -> Fallible<PathBuf> {
    let environment = Path::new(env!("CARGO_TARGET_TMPDIR")).join(SIMPY.replace("==", "-"));
    let python = environment.join(if cfg!(windows) { "Scripts/python" } else { "bin/python" });
    if output(Command::new(&python).args(["-c", "import simpy"])).is_err() {
        output(Command::new("python3").args(["-m", "venv"]).arg(&environment))?;
        output(Command::new(&python).args(["-m", "pip", "install", SIMPY]))?;
    }
    Ok(python)
}

fn output(command: &mut Command) -> Fallible<String> {
    let output = command.output().map_err(|error| format!("cannot run {command:?}: {error}"))?;
    if !output.status.success() {
        let said = String::from_utf8_lossy(&output.stderr);
        return Err(format!("{command:?} failed: {said}").into());
    }
    Ok(String::from_utf8(output.stdout)?)
}

pub fn median(mut numbers: Vec<f64>) -> f64 {
    numbers.sort_by(f64::total_cmp);
    numbers[numbers.len() / 2]
}
