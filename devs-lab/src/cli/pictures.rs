//! `--diagram`, `--check` and `--report`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use devs_core::{Fields, SimTime, Value};

use super::args::Args;
use super::error::{RunError, print, tell};
use super::facts::Facts;
use crate::diagram::{Diagram, DiagramError, Format, UnconnectedPort};
use crate::report::{MAX_EVENTS, Report, ReportError, ReportOptions};
use crate::simulate::Ending;
use crate::support::{Json, JsonText, Replacement, excerpt, in_units, json_list};

/// Does what needs no run.
pub(super) fn describe(facts: &Facts, args: &Args) -> Result<(), RunError> {
    save_diagrams(&|| facts.info.into(), args).map_err(RunError::failed)?;
    if !args.has("check") {
        return Ok(());
    }
    let ports = (facts.unconnected_ports)();
    let text = match (facts.info.coupled(), ports.len()) {
        (None, _) => format!("`{}` is atomic, so it has no couplings to check\n", facts.info.name),
        (_, 0) => "every port is connected\n".to_owned(),
        _ => ports.iter().map(|port| format!("{port}\n")).collect(),
    };
    if !args.has("json") {
        print(&text)
    } else if args.needs_no_run() {
        print(&format!("{{\"unconnected\":{}}}\n", json_list(&mut ports.iter().map(port_json))))
    } else {
        tell("check", &text.trim_end());
        Ok(())
    }
}

pub(super) fn save_diagrams(
    diagram: &dyn Fn() -> Diagram,
    args: &Args,
) -> Result<(), DiagramError> {
    for path in args.files("diagram") {
        Format::of_file(path)?;
    }
    for path in args.files("diagram") {
        let mut only = args.text("diagram-only").into_iter();
        only.try_fold(diagram(), Diagram::only)?.save(path)?;
    }
    Ok(())
}

fn port_json(
    UnconnectedPort { path, port, is_input, inside, except, .. }: &UnconnectedPort,
) -> String {
    let (path, port, except) = (JsonText(path), JsonText(port), Json(Value::List(except)));
    let direction = if *is_input { "input" } else { "output" };
    format!(
        r#"{{"path":{path},"port":{port},"direction":"{direction}","inside":{inside},"except":{except}}}"#
    )
}

/// A report whose file is open. Dropped, it leaves any older file as it was.
pub(super) struct PendingReport<T> {
    pub options: ReportOptions<T>,
    path: PathBuf,
    file: Replacement,
}

impl<T: SimTime> PendingReport<T> {
    /// Opens the report's file, so that a bad place fails before the run and not after it.
    pub fn open(args: &Args) -> Result<Option<Self>, RunError> {
        let Some(path) = args.file("report") else { return Ok(None) };
        let extension = path.extension().map(|extension| extension.to_ascii_lowercase());
        if extension.is_some_and(|extension| extension != "html" && extension != "htm") {
            let path = path.display();
            return Err(RunError::Failed(format!(
                "a report is a web page, so `{path}` should end in .html"
            )));
        }
        let max_events = args.count("report-events").map_or(MAX_EVENTS, |count| count as usize);
        let options = ReportOptions::new().max_events(max_events);
        let mut options = args.texts("report-only").into_iter().fold(options, ReportOptions::only);
        if let Some(text) = args.text("report-from") {
            options = options.starting_at(T::parse(text).map_err(|cause| {
                RunError::Failed(format!("bad time `{}` for --report-from: {cause}", excerpt(text)))
            })?);
        }
        let file = Replacement::create(path).map_err(|cause| unwritten(path, cause))?;
        Ok(Some(Self { options, path: path.to_owned(), file }))
    }

    pub fn show_params(&mut self, params: &dyn Fields) {
        self.options = std::mem::take(&mut self.options).params(params);
    }

    /// Writes the page about a run that has got to `now`.
    pub fn finish(
        self,
        report: Report<'_, T>,
        now: T,
        outcome: &Result<(Ending, &dyn Fields), RunError>,
    ) -> Result<(), RunError> {
        let now = in_units(&now);
        let report = match outcome {
            Ok((Ending::Complete | Ending::Met, stats)) => report.stats(*stats),
            Ok((Ending::Interrupted, stats)) => report
                .stats(*stats)
                .notice(format!("The run was interrupted at {now}: the results are partial.")),
            Err(error) => report.notice(format!("The run failed: {error}")),
        };
        self.write(&report)
    }

    pub fn write(mut self, report: &Report<'_, T>) -> Result<(), RunError> {
        let written = self.file.write_all(report.to_html().as_bytes());
        written.and_then(|()| self.file.commit()).map_err(|cause| unwritten(&self.path, cause))
    }
}

fn unwritten(path: &Path, cause: io::Error) -> RunError {
    RunError::failed(ReportError::Write { path: path.to_owned(), cause })
}
