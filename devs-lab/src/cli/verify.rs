//! `--verify` and `--replay`.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

use devs_core::{Mode, Model, Time};

use super::args::Args;
use super::entry::Outcome;
use super::error::{RunError, print, tell};
use super::facts::Facts;
use super::pictures::{PendingReport, save_diagrams};
use super::plan::{Plan, time};
use super::progress::Progress;
use super::watchers::Watchers;
use super::{conflicts, signals, sweep};
use crate::diagram::Format;
use crate::input::parse_message;
use crate::settings::params_from;
use crate::simulate::{Ending, build_with};
use crate::support::{Inspect, Replacement, excerpt, in_units};
use crate::verify::{self, Answer, Question, Run, Search, Status, Subject};

/// The flags that a saved run needs again. None of them writes a file.
const SAVED: [&str; 8] =
    ["params", "encoding", "set", "offer", "tick", "respond", "forbid-ignored", "allow-deadlock"];

/// The command for one model.
pub struct Searcher(pub(super) fn(&Facts, &Args) -> Outcome);

/// A model that `run!` can be asked to `verify`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be searched",
    label = "marked `verify`",
    note = "a search copies the model, so it and each model inside it need `#[derive(Clone)]`, below \
            `#[atomic]`; and they must count time in `Time`"
)]
pub trait CanBeSearched {
    /// Its command.
    const SEARCH: Searcher;
}

#[diagnostic::do_not_recommend]
impl<M: Model<Time = Time> + Clone> CanBeSearched for M {
    const SEARCH: Searcher = Searcher(|facts, args| obey(facts, args, set_up::<M>));
}

/// A search of a model of any type.
trait AnySearch {
    fn subject(&mut self) -> &mut dyn Subject;

    /// Takes an ordinary simulator through `run`, with the watchers that `open` makes for it.
    fn show<'w>(&mut self, run: &Run, open: Open<'_, 'w>) -> Result<Watchers<'w, Time>, RunError>;
}

type Open<'a, 'w> = &'a dyn Fn(Inspect<'_, Time>) -> Result<Watchers<'w, Time>, RunError>;
type Use<'a> = &'a mut dyn FnMut(&mut dyn AnySearch) -> Outcome;
type SetUp = fn(&Plan<Time>, &[(&str, String)], Use<'_>) -> Outcome;

impl<'a, M: Model<Time = Time> + Clone + 'a> AnySearch for Search<'a, M> {
    fn subject(&mut self) -> &mut dyn Subject {
        self.subject()
    }

    fn show<'w>(&mut self, run: &Run, open: Open<'_, 'w>) -> Result<Watchers<'w, Time>, RunError> {
        let simulator = self.start(run)?;
        let mut watchers = open(&|visit| simulator.inspect(visit))?;
        self.play(run, simulator, &mut watchers)?;
        Ok(watchers)
    }
}

fn set_up<M: Model<Time = Time> + Clone>(
    plan: &Plan<Time>,
    offers: &[(&str, String)],
    then: Use<'_>,
) -> Outcome {
    let settings = &plan.settings;
    params_from::<M>(settings).map_err(|error| plan.locate(&error))?;
    let mut search = Search::<M>::built_by(Box::new(|config| {
        build_with(params_from::<M>(settings)?, config, settings)
    }));
    if const { !M::INFO.inputs.is_empty() } {
        for (port, text) in offers {
            let message = parse_message::<M>(port, text).map_err(|cause| usage("offer", &cause))?;
            search = search.offer(Time::INFINITY, [message]);
        }
    }
    then(&mut search)
}

impl From<verify::Error> for RunError {
    fn from(error: verify::Error) -> Self {
        Self::Usage(error.0)
    }
}

fn usage(flag: &str, cause: &str) -> RunError {
    RunError::Usage(format!("--{flag}: {cause}"))
}

/// Exit code 1 means a broken model and nothing else, so every other failure counts as one of usage.
#[inline(never)]
fn obey(facts: &Facts, args: &Args, set_up: SetUp) -> Outcome {
    let outcome = || {
        let (args, saved) = with_saved_run(facts, args)?;
        let plan = &Plan::new(facts, &args)?;
        let (question, offers) = (&question(plan)?, offers(plan)?);
        set_up(plan, &offers, &mut |search| conduct(search, plan, question, saved.as_ref()))
    };
    outcome().map_err(|error| {
        if let RunError::Failed(cause) = error { RunError::Usage(cause) } else { error }
    })
}

fn with_saved_run(facts: &Facts, args: &Args) -> Result<(Args, Option<Run>), RunError> {
    let (mut args, Some(path)) = (args.clone(), args.file("replay")) else {
        return Ok((args.clone(), None));
    };
    let run = Run::load(path)?;
    let refuse = |cause: String| RunError::Usage(format!("{}: {cause}", path.display()));
    run.check_model(facts.info.name).map_err(|error| refuse(error.0))?;
    if args.has("classic") && run.config.mode != Mode::Classic {
        return Err(refuse("this is a run under Parallel DEVS, so leave out --classic".to_owned()));
    }
    for (flag, value) in run.notes.iter().rev() {
        let added = if SAVED.contains(&flag.as_str()) {
            args.add_first(flag, value)
        } else {
            Err("a run has no such flag".to_owned())
        };
        added.map_err(|cause| refuse(format!("in the note `{}`: {cause}", excerpt(flag))))?;
    }
    conflicts::check(&args)?;
    Ok((args, Some(run)))
}

fn question(plan: &Plan<Time>) -> Result<Question, RunError> {
    let (args, default) = (plan.args, Question::default());
    let texts = |flag| args.texts(flag).into_iter().map(str::to_owned).collect();
    let response = |rule: &str| {
        let parts = rule
            .split_once("->")
            .and_then(|(trigger, rest)| Some((trigger, rest.rsplit_once(" within ")?)));
        let form = || {
            usage(
                "respond",
                &format!("write 'CONDITION -> CONDITION within TIME', and not `{}`", excerpt(rule)),
            )
        };
        let (trigger, (reply, within)) = parts.ok_or_else(form)?;
        Ok((
            trigger.to_owned(),
            reply.to_owned(),
            time("respond", Some(within.trim()))?.unwrap_or_default(),
        ))
    };
    let max_time = match time::<Time>("max-time", args.text("max-time"))?.map(Time::as_secs_f64) {
        Some(..=0.0) => return Err(usage("max-time", "it must be above zero")),
        Some(seconds) => Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX),
        None => default.max_time,
    };
    Ok(Question {
        config: plan.config.strict(true),
        until: plan.end,
        tick: time("tick", args.text("tick"))?.unwrap_or(default.tick),
        reach: texts("reach"),
        responses: args
            .texts("respond")
            .into_iter()
            .map(response)
            .collect::<Result<_, RunError>>()?,
        forbids_ignored: args.has("forbid-ignored"),
        allows_deadlock: args.has("allow-deadlock"),
        left_out: texts("leave-out"),
        max_states: args.count("max-states").unwrap_or(default.max_states),
        max_bytes: args
            .count("max-memory")
            .map_or(default.max_bytes, |it| it.saturating_mul(1 << 20)),
        max_time,
    })
}

/// Each message on offer, as its port and its text.
fn offers<'a>(plan: &Plan<'a, Time>) -> Result<Vec<(&'a str, String)>, RunError> {
    let (info, mut offers) = (plan.facts.info, Vec::new());
    for offer in plan.args.texts("offer") {
        if info.inputs.is_empty() {
            return Err(usage("offer", &format!("`{}` has no input ports", info.name)));
        }
        let (port, values) = match offer.split_once('=') {
            Some((port, list)) => {
                (port, sweep::values(list).map_err(|cause| usage("offer", &cause))?)
            }
            None => (offer, vec![String::new()]),
        };
        offers.extend(values.into_iter().map(|value| (port, value)));
    }
    Ok(offers)
}

fn conduct(
    search: &mut dyn AnySearch,
    plan: &Plan<Time>,
    question: &Question,
    saved: Option<&Run>,
) -> Outcome {
    let (args, stop) = (plan.args, Arc::<AtomicBool>::default());
    signals::catch(&stop);
    let report = PendingReport::open(args)?;
    check_outputs(args)?;
    let answer = match saved {
        Some(run) => verify::answer_for(search.subject(), question, run.clone())?,
        None => {
            let mut progress = Progress::new(false);
            Some(verify::answer(search.subject(), question, &mut |status| {
                progress.tell(&|| progress_note(status));
                !stop.load(Relaxed)
            })?)
        }
    };
    // One failure must not cost the other results.
    let mut errors = Vec::new();
    match answer.as_ref().map_or(saved, Answer::breach) {
        Some(run) => errors.extend(write_run(search, plan, (run, answer.as_ref()), report)),
        None => {
            for flag in ["trace", "report", "record"].into_iter().filter(|flag| args.has(flag)) {
                tell(
                    "note",
                    &format_args!(
                        "no run breaks anything so far, so --{flag} has nothing to write"
                    ),
                );
            }
        }
    }
    let text = match (&answer, args.has("json")) {
        (Some(answer), true) => answer.json() + "\n",
        // The trace has been printed already.
        (Some(answer), false) if args.traces_to_terminal() && answer.breach().is_some() => {
            format!(
                "\n{} is broken: {}\n",
                plan.facts.info.name,
                answer.reason().unwrap_or_default()
            )
        }
        (Some(answer), false) => answer.to_string(),
        (None, true) => "{\"holds\":null,\"time\":null,\"states\":null}\n".to_owned(),
        (None, false) => {
            "The saved run no longer breaks anything. Search again, to check the others.\n"
                .to_owned()
        }
    };
    errors.extend(print(&text).err().filter(|error| !error.is_unread()));
    errors.extend(
        answer
            .iter()
            .filter_map(|it| save_diagrams(&|| it.diagram(), args).err())
            .map(RunError::failed),
    );
    RunError::last_of(errors)?;
    match answer.map_or(Some(true), |answer| answer.holds()) {
        Some(true) => Ok(Ending::Complete),
        Some(false) => Err(RunError::Told),
        None if stop.load(Relaxed) => Ok(Ending::Interrupted),
        None => Err(RunError::Undecided),
    }
}

fn progress_note(Status { states, time, lacks_end, growing }: Status<'_>) -> String {
    let hint = if lacks_end {
        Some("; with `now` in them, it may need --until".to_owned())
    } else {
        growing().map(|name| format!("; `{name}` keeps taking new values (--leave-out)"))
    };
    format!("searched {states} states, up to {}{}", in_units(&time), hint.unwrap_or_default())
}

/// Refuses a file that could not be written, before a long search and not after it.
fn check_outputs(args: &Args) -> Result<(), RunError> {
    for (flag, path) in conflicts::outputs(args) {
        match flag {
            "diagram" => _ = Format::of_file(path).map_err(RunError::failed)?,
            "trace" => _ = crate::trace::Format::of(path)?,
            _ => {}
        }
        if !path.exists() {
            let unwritten =
                |cause| usage(flag, &format!("cannot write `{}`: {cause}", path.display()));
            Replacement::create(path).map_err(unwritten)?;
        }
    }
    Ok(())
}

/// Writes `--record`, the traces and the report of one run.
fn write_run(
    search: &mut dyn AnySearch,
    plan: &Plan<Time>,
    (run, answer): (&Run, Option<&Answer>),
    mut report: Option<PendingReport<Time>>,
) -> Vec<RunError> {
    let (args, stop, mut errors) = (plan.args, AtomicBool::default(), Vec::new());
    if let Some(path) = args.file("record") {
        let mut run = run.clone();
        for flag in SAVED {
            run.notes.extend(
                args.texts(flag).into_iter().map(|value| (flag.to_owned(), value.to_owned())),
            );
        }
        errors.extend(run.save(path).err().map(RunError::from));
    }
    if !args.has("trace") && report.is_none() {
        return errors;
    }
    if let Some(report) = &mut report {
        let _checked =
            (plan.facts.show_params)(&plan.settings, &mut |params| report.show_params(params));
    }
    let (info, config) = (plan.facts.info, run.config);
    let shown = search.show(run, &|inspect| {
        let recorder =
            report.as_ref().map(|it| it.options.start(info, config, config.start, inspect));
        let mut watchers =
            Watchers::new(recorder.transpose().map_err(RunError::failed)?, None, &stop);
        watchers.open_traces(plan, config.start, inspect).map(|()| watchers)
    });
    let end = answer.and_then(Answer::time).unwrap_or(run.end());
    match shown {
        Ok(mut watchers) => {
            errors.extend(watchers.finish_traces(end).filter(|error| !error.is_unread()));
            if let Some((report, recorder)) = report.zip(watchers.recorder) {
                let notice = match answer.and_then(Answer::reason) {
                    Some(reason) => {
                        format!("This run is broken: {reason}. The End key goes to its last event.")
                    }
                    None => "This saved run no longer breaks anything.".to_owned(),
                };
                errors.extend(report.write(&recorder.report(end).notice(notice)).err());
            }
        }
        Err(error) if run.has_steps() => errors.push(error),
        Err(error) => tell("note", &format_args!("there is no run to show: {error}")),
    }
    errors
}
