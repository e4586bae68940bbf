//! Conditions on a state, as a user types them: `door is Open and motor.speed > 0`.

use std::cell::Cell;

use devs_core::info::ModelInfo;
use devs_core::{ModelView, Path, Time, Value};

use super::Error;
use super::operand::Operand;
use super::subject::Subject;
use crate::support::{
    MOST_PARTS, Sign, components, excerpt, for_each_part, is_group, segment_matches, unknown_name,
    whole_of,
};

pub(super) struct Condition {
    pub text: String,
    /// It holds if all the terms of any one of these do.
    alternatives: Vec<Vec<Term>>,
}

/// Holds if any of the models at its path passes its test, or with `not` if none does.
struct Term {
    text: String,
    is_negated: bool,
    /// Below the top model.
    path: Vec<String>,
    test: Test,
    /// Whether its value has been of another kind than the variable's.
    has_clashed: Cell<bool>,
    /// Whether it has failed for some model, and whether it has passed for some.
    outcomes: [Cell<bool>; 2],
    /// Whether its path has led to several models at once.
    has_many: Cell<bool>,
}

enum Test {
    Phases(Vec<usize>),
    Variable { name: String, sign: Sign, operand: Operand },
}

impl Condition {
    pub fn parse(text: &str, top: &'static ModelInfo) -> Result<Self, Error> {
        let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
        let refuse = |cause: &str| Error(format!("in the condition `{}`: {cause}", excerpt(&text)));
        if text.contains("&&") || text.contains("||") {
            return Err(refuse("join its parts with `and` and `or`"));
        }
        let terms = |all: &str| all.split(" and ").map(|term| Term::parse(term, top)).collect();
        let alternatives = text.split(" or ").map(terms).collect::<Result<_, String>>();
        Ok(Self { alternatives: alternatives.map_err(|cause| refuse(&cause))?, text })
    }

    pub fn holds(&self, subject: &dyn Subject) -> bool {
        // Every term is tested, so that one which never applies shows.
        let all_hold =
            |terms: &Vec<Term>| terms.iter().filter(|it| !it.holds(subject)).count() == 0;
        self.alternatives.iter().filter(|terms| all_hold(terms)).count() > 0
    }

    pub fn variables(&self) -> impl Iterator<Item = &str> {
        self.terms().filter_map(|term| match &term.test {
            Test::Variable { name, .. } => Some(whole_of(name)),
            Test::Phases(_) => None,
        })
    }

    fn terms(&self) -> impl Iterator<Item = &Term> {
        self.alternatives.iter().flatten()
    }

    /// Whether more states might show something wrong with it, even if it has held.
    pub fn is_unproven(&self) -> bool {
        self.terms().any(|term| !term.has_applied())
    }

    pub fn is_about_a_group(&self) -> bool {
        self.terms().any(|term| term.has_many.get())
    }

    /// Refuses a term that has compared values of different kinds.
    pub fn check_kinds(&self) -> Result<(), Error> {
        self.terms().find(|term| term.has_clashed.get()).map_or(Ok(()), |Term { text, .. }| {
            Err(Error(format!(
                "`{text}` cannot be tested: one side is a number, a time, `true` or `false`, and the \
                 other is not. Put a text that looks like a number in quotes"
            )))
        })
    }

    /// Refuses a term that was about nothing in all the states that it has seen.
    pub fn check_applied(&self) -> Result<(), Error> {
        self.terms().find(|term| !term.has_applied()).map_or(Ok(()), |Term { text, .. }| {
            Err(Error(format!("`{text}` could never be tested: no state has that member or part")))
        })
    }

    /// A sentence for each word that its variable never was, since nothing else checks the spelling.
    pub fn doubts(&self) -> impl Iterator<Item = String> {
        self.terms().filter_map(|term| match &term.test {
            Test::Variable { name, sign, operand: Operand::Text(word) }
                if !term.outcomes[usize::from(sign.text != "!=")].get() =>
            {
                Some(format!("`{name}` is never `{word}`. Is that spelt as a trace shows it?"))
            }
            _ => None,
        })
    }
}

impl Term {
    fn parse(text: &str, top: &'static ModelInfo) -> Result<Self, String> {
        let (is_negated, plain) = text.strip_prefix("not ").map_or((false, text), |it| (true, it));
        let (path, test) = match (Sign::split(plain), plain.split_once(" is ")) {
            (Some((name, sign, value)), _) => {
                let (path, info, name) = descend(name, top);
                let variables = info.variables.iter().map(|it| it.name);
                if name.is_empty() {
                    return Err(format!(
                        "a model is tested for its phase with `is`, and not `{}`",
                        sign.text
                    ));
                }
                if !variables.clone().any(|it| it == whole_of(&name)) {
                    let inner = components(info).iter().map(|it| it.name);
                    let what = if info.coupled().is_some() { "component" } else { "variable" };
                    return Err(unknown_name(what, whole_of(&name), variables.chain(inner)));
                }
                if info
                    .diagram()
                    .is_some_and(|it| it.timers.iter().any(|it| it.name == whole_of(&name)))
                {
                    return Err(format!("`{name}` is a timer, which a condition cannot read"));
                }
                let (_, other, rest) = descend(value, top);
                if other.variables.iter().any(|it| it.name == whole_of(&rest))
                    || variables.clone().any(|it| it == value)
                {
                    return Err(format!(
                        "`{value}` is a variable, but the right side must be a value. An \
                         `#[invariant]` can compare two variables"
                    ));
                }
                (path, Test::Variable { name, sign, operand: Operand::parse(value, sign)? })
            }
            (None, Some((model, phase))) if let Some(phase) = phase.strip_prefix("not ") => {
                return Err(format!("`not` goes first: `not {model} is {phase}`"));
            }
            (None, Some((model, phase))) => {
                let (path, info, rest) = descend(model, top);
                if !rest.is_empty() {
                    let known = components(info).iter().map(|it| it.name);
                    return Err(unknown_name("component", &rest, known.chain([top.root_name])));
                }
                (path, Test::Phases(phases_named(phase, info)?))
            }
            (None, None) => {
                return Err(
                    "write `model is Phase` or a comparison such as `model.count >= 2`, and \
                            join several with `and`, `or` and a leading `not`"
                        .to_owned(),
                );
            }
        };
        let (text, (has_clashed, outcomes, has_many)) = (text.to_owned(), Default::default());
        Ok(Self { text, is_negated, path, test, has_clashed, outcomes, has_many })
    }

    /// Whether any state has had something to test.
    fn has_applied(&self) -> bool {
        self.outcomes.iter().any(Cell::get)
    }

    fn holds(&self, subject: &dyn Subject) -> bool {
        let (mut any_passes, mut models) = (false, 0);
        subject.inspect(&mut |view| {
            if self.leads_to(view.path) {
                any_passes |= self.passes(view);
                models += 1;
            }
        });
        self.has_many.set(self.has_many.get() || models > 1);
        any_passes != self.is_negated
    }

    fn leads_to(&self, path: &Path<'_>) -> bool {
        let models = std::iter::successors(Some(path), |path| path.parent);
        path.depth as usize == self.path.len()
            && self
                .path
                .iter()
                .rev()
                .zip(models)
                .all(|(own, it)| segment_matches(own, it.name, it.index))
    }

    fn passes(&self, view: &ModelView<'_, Time>) -> bool {
        let mut passes = None;
        match &self.test {
            Test::Phases(phases) => passes = view.phase.map(|phase| phases.contains(&phase)),
            Test::Variable { name: wanted, sign, operand } => {
                let mut offer = |name: &str, value: Value<'_>| {
                    if name == wanted {
                        passes = operand.test(value, *sign);
                        self.has_clashed.set(self.has_clashed.get() || passes.is_none());
                    }
                };
                view.variables.for_each_field(&mut |name, value| {
                    if name == wanted {
                        offer(name, value);
                    } else if name == whole_of(wanted) {
                        for_each_part(name, value, MOST_PARTS, &mut offer);
                    }
                });
            }
        }
        if let Some(passes) = passes {
            self.outcomes[usize::from(passes)].set(true);
        }
        passes == Some(true)
    }
}

/// Follows a path through components as far as it goes. Gives those, the last one's type, and the rest.
fn descend(path: &str, top: &'static ModelInfo) -> (Vec<String>, &'static ModelInfo, String) {
    let inner = |info: &ModelInfo, segment: &str| {
        let mut components = components(info).iter();
        components.find(|it| it.name == segment || is_group(it) && it.name == whole_of(segment))
    };
    let mut segments = path.split('.').map(str::trim).peekable();
    let is_variable = top.variables.iter().any(|it| it.name == path);
    segments
        .next_if(|first| *first == top.root_name && inner(top, first).is_none() && !is_variable);
    let (mut followed, mut info) = (Vec::new(), top);
    while let Some(component) = segments.peek().and_then(|segment| inner(info, segment)) {
        followed.extend(segments.next().map(str::to_owned));
        info = (component.model)();
    }
    (followed, info, segments.collect::<Vec<_>>().join("."))
}

/// The phase with that name, or those of the group.
fn phases_named(name: &str, info: &ModelInfo) -> Result<Vec<usize>, String> {
    let diagram = info.diagram().ok_or_else(|| format!("`{}` has no phases", info.name))?;
    let is_named = |phase: &usize| {
        let phase = &diagram.phases[*phase];
        let mut groups = std::iter::successors(phase.group, |group| diagram.groups[*group].parent);
        phase.name == name || groups.any(|group| diagram.groups[group].name == name)
    };
    let phases: Vec<_> = (0..diagram.phases.len()).filter(is_named).collect();
    if phases.is_empty() {
        let groups = diagram.groups.iter().map(|group| group.name);
        return Err(unknown_name(
            "phase",
            name,
            diagram.phases.iter().map(|it| it.name).chain(groups),
        ));
    }
    Ok(phases)
}
