//! What makes a diagram improper, as far as can be told when compiling.

use proc_macro2::TokenStream;
use syn::Pat;

use super::ast::{Diagram, Edge, Guard, Trigger};
use crate::syntax::problems::Problems;
use crate::syntax::tokens::{mentions, same};
use crate::syntax::{names, pattern, source};

pub fn diagram(diagram: &Diagram, problems: &mut Problems) {
    let edges = diagram.edges.iter().map(|edge @ Edge { written, .. }| Alternative {
        tokens: &written.tokens,
        pattern: written.pattern.as_ref(),
        guard: &written.guard,
        is_shadowed: is_shadowed(edge, diagram),
    });
    clashes(&edges.collect::<Vec<_>>(), problems, |earlier, later| {
        let (earlier, later) = (&diagram.edges[earlier], &diagram.edges[later]);
        let shared = earlier.sources.iter().find(|phase| later.sources.contains(phase))?;
        let (phase, port) = (&diagram.phases[*shared].name, later.written.input.as_ref());
        let trigger = port.map_or("its timeout".to_owned(), |port| format!("`{port}`"));
        (earlier.trigger == later.trigger)
            .then(|| format!("in phase `{phase}` on {trigger}, this edge"))
    });
    let starts = diagram.starts.iter().map(|Edge { written, .. }| Alternative {
        tokens: &written.tokens,
        pattern: None,
        guard: &written.guard,
        is_shadowed: true,
    });
    clashes(&starts.collect::<Vec<_>>(), problems, |_, _| Some("this start".to_owned()));
    for phase in &diagram.phases {
        let afters = phase.settings.afters.iter().map(|after| Alternative {
            tokens: &after.tokens,
            pattern: None,
            guard: &after.guard,
            is_shadowed: true,
        });
        clashes(&afters.collect::<Vec<_>>(), problems, |_, _| Some("this time advance".to_owned()));
    }
    // A missing edge may well be the one that leads to the phases that seem cut off.
    let before = problems.count();
    if !diagram.incomplete {
        ways_out(diagram, problems);
    }
    if !diagram.incomplete && problems.count() == before {
        ways_in(diagram, problems);
    }
}

/// Reports the alternatives that cannot stand together. `subject` says where two compete.
fn clashes(
    alternatives: &[Alternative<'_>],
    problems: &mut Problems,
    subject: impl Fn(usize, usize) -> Option<String>,
) {
    // One alternative that clashes with several others is one mistake.
    let mut involved = vec![false; alternatives.len()];
    for (later, own) in alternatives.iter().enumerate() {
        for (earlier, other) in alternatives[..later].iter().enumerate() {
            if !involved[earlier]
                && !involved[later]
                && let Some(subject) = subject(earlier, later)
                && let Some((blamed, message)) = own.clash(other).or_else(|| other.clash(own))
            {
                problems.report(blamed, format!("{subject} {message}"));
                (involved[earlier], involved[later]) = (true, true);
            }
        }
    }
}

/// Whether, in each phase that `edge` leaves, an edge without a guard takes all its messages.
fn is_shadowed(edge: &Edge, diagram: &Diagram) -> bool {
    let shape = |edge: &Edge| edge.written.pattern.as_ref().and_then(pattern::shape);
    let takes_all = |other: &&Edge| {
        other.trigger == edge.trigger
            && matches!(other.written.guard, Guard::None)
            && (shape(other).is_none() || shape(other) == shape(edge))
    };
    let rivals: Vec<_> = diagram.edges.iter().filter(takes_all).collect();
    edge.sources.iter().all(|phase| rivals.iter().any(|other| other.sources.contains(phase)))
}

fn ways_out(diagram: &Diagram, problems: &mut Problems) {
    for (position, phase) in diagram.phases.iter().enumerate() {
        let times_out =
            |edge: &Edge| edge.trigger == Trigger::Timeout && edge.sources.contains(&position);
        if let Some(after) = phase.settings.afters.first()
            && !diagram.edges.iter().any(times_out)
        {
            let name = &phase.name;
            let message = format!(
                "nothing happens when the time of `{name}` is up; add an internal edge such as \
                 `#[edge({name} -> {name})]`, or remove `after` to wait forever"
            );
            problems.report(&after.tokens, message);
        }
    }
    for (position, timer) in diagram.timers.iter().enumerate() {
        if diagram.edges.iter().all(|edge| edge.timer() != Some(position)) {
            let name = &timer.name;
            let message = format!(
                "nothing happens when `{name}` runs out; add an edge such as \
                 `#[edge(_ -> continue, {name}? / ..)]`"
            );
            problems.report(name, message);
        }
    }
}

fn ways_in(diagram: &Diagram, problems: &mut Problems) {
    let mut reached = vec![false; diagram.phases.len()];
    let spread = |reached: &mut Vec<bool>, from: usize| {
        let mut waiting = vec![from];
        while let Some(phase) = waiting.pop() {
            if !std::mem::replace(&mut reached[phase], true) {
                let leaving = diagram.edges.iter().filter(|edge| edge.sources.contains(&phase));
                waiting.extend(leaving.filter_map(|edge| edge.target));
            }
        }
    };
    if diagram.may_start_in_first() {
        spread(&mut reached, 0);
        first_data(diagram, problems);
    }
    diagram.starts.iter().flat_map(|start| start.target).for_each(|it| spread(&mut reached, it));
    // One missing edge cuts off all that lies behind it, so start where nothing leads.
    let has_way_in = |phase: &usize| {
        diagram.edges.iter().any(|edge| edge.target == Some(*phase) && edge.sources != [*phase])
    };
    let mut suspects: Vec<_> = (0..reached.len()).collect();
    suspects.sort_by_key(has_way_in);
    for phase in suspects {
        if !reached[phase] {
            let (name, first) = (&diagram.phases[phase].name, &diagram.phases[0].name);
            let start = match diagram.starts[..] {
                [] => format!("the first phase, `{first}`"),
                _ => "where the model starts".to_owned(),
            };
            let message =
                format!("`{name}` cannot be reached from {start}; add an edge to it, or remove it");
            problems.report(name, message);
            spread(&mut reached, phase);
        }
    }
}

fn first_data(diagram: &Diagram, problems: &mut Problems) {
    let first = &diagram.phases[0];
    if let Some(datum) = first.settings.data.iter().find(|datum| datum.default.is_none()) {
        let (phase, name) = (&first.name, &datum.name);
        let message = format!(
            "the model starts in `{phase}`, so `{name}` needs a first value; give it a default, \
             `{name}: Type = ..`, or write `#[start({phase}(..))]`"
        );
        problems.report(name, message);
    }
}

/// An edge or an `after` clause, among those of one phase and trigger.
struct Alternative<'a> {
    tokens: &'a TokenStream,
    pattern: Option<&'a Pat>,
    guard: &'a Guard,
    /// False if it has a phase to itself, so that as an `[else]` it means "in every other phase".
    is_shadowed: bool,
}

impl<'a> Alternative<'a> {
    /// This one's tokens and what is wrong with it, if it cannot stand beside `other`.
    fn clash(&self, other: &Self) -> Option<(&'a TokenStream, String)> {
        let [own, theirs] = [self, other].map(|it| it.pattern.and_then(pattern::shape));
        let (alike, covers) = (own == theirs, own.is_none() || own == theirs);
        let text = source::text(other.tokens);
        let message = match (self.guard, other.guard) {
            (Guard::Else, Guard::Else) if covers => {
                format!("and `{text}` are both `[else]`; give one of them a condition")
            }
            (Guard::None, Guard::None) if alike => format!(
                "and `{text}` both always apply; give them guards that exclude each other, or \
                 remove one"
            ),
            (Guard::When(a), Guard::When(b)) if alike && same(a, b) && self.binds_like(other) => {
                format!("and `{text}` have the same guard; change one, perhaps to `[else]`")
            }
            (Guard::None, Guard::Else) if covers && other.is_shadowed => format!(
                "has no guard, so `{text}` never applies; give this one a guard, or remove that one"
            ),
            (Guard::None, Guard::None | Guard::When(_)) if covers => format!(
                "has no guard, so it also applies when `{text}` does; mark this one `[else]`"
            ),
            _ => return None,
        };
        Some((self.tokens, message))
    }

    /// Whether the names in this one's guard mean the same under the pattern of `other`.
    fn binds_like(&self, other: &Self) -> bool {
        let mut variables =
            self.pattern.into_iter().chain(other.pattern).flat_map(pattern::variables);
        same(self.pattern, other.pattern)
            || !variables.any(|name| mentions(self.guard.condition(), &names::plain(name)))
    }
}
