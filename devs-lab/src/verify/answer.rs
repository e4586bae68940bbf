//! What a search has found.

use std::fmt;

use devs_core::{Time, Value};

use super::Run;
use super::breach::Breach;
use crate::diagram::{Diagram, Pictured};
use crate::support::{Json, JsonText, in_units, json_list};

#[derive(Clone)]
pub(super) enum Verdict {
    Holds,
    Broken(Breach),
    /// A condition that must be reachable is not.
    Unreachable(String),
    Undecided(String),
}

/// What a search has found. It displays as the whole account, for a person to read.
#[derive(Clone)]
#[must_use = "test `holds()`, or call `assert_holds()`"]
pub struct Answer {
    pub(super) name: &'static str,
    pub(super) verdict: Verdict,
    pub(super) states: u64,
    /// The end of the search, if some run goes on beyond it.
    pub(super) until: Option<Time>,
    pub(super) notes: Vec<String>,
    pub(super) assumptions: Vec<String>,
    pub(super) diagram: Diagram,
}

impl Answer {
    /// Whether all that was checked holds in every run; `None` if that is not decided.
    #[must_use]
    pub fn holds(&self) -> Option<bool> {
        match self.verdict {
            Verdict::Holds => Some(true),
            Verdict::Broken(_) | Verdict::Unreachable(_) => Some(false),
            Verdict::Undecided(_) => None,
        }
    }

    /// For a `#[test]`.
    ///
    /// # Panics
    /// With the whole account, unless it [holds](Self::holds).
    #[track_caller]
    pub fn assert_holds(&self) {
        assert!(self.holds() == Some(true), "{self}");
    }

    /// What is broken, or why that is not decided.
    #[must_use]
    pub fn reason(&self) -> Option<&str> {
        match &self.verdict {
            Verdict::Holds => None,
            Verdict::Broken(Breach { reason, .. })
            | Verdict::Unreachable(reason)
            | Verdict::Undecided(reason) => Some(reason),
        }
    }

    /// The earliest model time at which a run breaks something.
    #[must_use]
    pub fn time(&self) -> Option<Time> {
        if let Verdict::Broken(breach) = &self.verdict { Some(breach.time) } else { None }
    }

    /// A run that does so then.
    #[must_use]
    pub fn breach(&self) -> Option<&Run> {
        if let Verdict::Broken(breach) = &self.verdict { Some(&breach.run) } else { None }
    }

    /// How many different states the search has seen.
    #[must_use]
    pub fn states(&self) -> u64 {
        self.states
    }

    /// The phases that no run reaches, as `Lamp: phase Broken`, and likewise the edges that none takes.
    /// It is empty if the search ended early.
    #[must_use]
    pub fn unreached(&self) -> Vec<String> {
        let mut all = Vec::new();
        for Pictured { info, unreached, untaken } in &self.diagram.models {
            let Some(diagram) = info.diagram() else { continue };
            let name = info.name;
            all.extend(
                unreached.iter().map(|it| format!("{name}: phase {}", diagram.phases[*it].name)),
            );
            all.extend(
                untaken.iter().map(|it| format!("{name}: edge {}", diagram.edges[*it].text)),
            );
        }
        all
    }

    /// The model's diagram, with those marked.
    pub fn diagram(&self) -> Diagram {
        self.diagram.clone()
    }

    pub(crate) fn json(&self) -> String {
        let time = |time: Option<Time>| Json(time.map_or(Value::Missing, Value::Time));
        let texts =
            |texts: &[String]| json_list(&mut texts.iter().map(|it| JsonText(it).to_string()));
        format!(
            r#"{{"holds":{},"time":{},"states":{},"until":{},"reason":{},"notes":{},"assumed":{},"unreached":{}}}"#,
            Json(self.holds().map_or(Value::Missing, Value::Bool)),
            time(self.time()),
            self.states,
            time(self.until),
            Json(self.reason().map_or(Value::Missing, Value::Text)),
            texts(&self.notes),
            texts(&self.assumptions),
            texts(&self.unreached()),
        )
    }
}

impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { name, states, .. } = self;
        let states = format!("{states} state{}", if *states == 1 { "" } else { "s" });
        let until = self.until.map(|until| format!(" before {}", in_units(&until)));
        match (&self.verdict, &until) {
            (Verdict::Broken(Breach { reason, trace, .. }), _) => {
                let gap = if trace.is_empty() { "" } else { "\n" };
                return writeln!(f, "{trace}{gap}{name} is broken: {reason}");
            }
            (Verdict::Holds, None) => writeln!(f, "{name} holds in every run: {states}.")?,
            (Verdict::Holds, Some(until)) => {
                writeln!(
                    f,
                    "{name} holds in every run{until}: {states}. Later times were not searched."
                )?;
            }
            (Verdict::Unreachable(reason), _) => {
                writeln!(f, "{name} is broken: {reason}, in {states}.")?
            }
            (Verdict::Undecided(reason), _) => {
                writeln!(f, "{name} is not decided after {states}: {reason}.")?
            }
        }
        self.notes.iter().try_for_each(|note| writeln!(f, "{note}"))?;
        let unreached = format!("No run reaches{}", until.unwrap_or_default());
        for (heading, items) in [("Assumed", &self.assumptions), (&unreached, &self.unreached())] {
            if !items.is_empty() {
                writeln!(f, "\n{heading}:")?;
            }
            items.iter().try_for_each(|item| writeln!(f, "  {item}"))?;
        }
        Ok(())
    }
}

/// The same account, because this is what a failing assertion prints.
impl fmt::Debug for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
