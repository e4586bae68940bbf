//! A phase diagram: as it was written, and with its names resolved.

use proc_macro2::TokenStream;
use syn::{Expr, Ident, Pat, Stmt, Type};

use crate::syntax::literal;
use crate::syntax::source::Docs;

/// The attributes of a diagram that could be parsed.
#[derive(Default)]
pub struct Written {
    pub declarations: Vec<Declaration>,
    pub timers: Vec<Timer>,
    pub edges: Vec<WrittenEdge>,
    /// Each `#[start]`, as an edge from nowhere.
    pub starts: Vec<WrittenEdge>,
    pub finish: Vec<Stmt>,
    pub external_first: bool,
    /// The `#[phase]`s that could not be parsed to their end.
    pub broken_phases: TokenStream,
    /// Whether something could not be parsed, so that what seems to be missing may not be.
    pub incomplete: bool,
}

/// One `#[phase(..)]`, or one member of a group.
pub struct Declaration {
    pub docs: Docs,
    pub name: Ident,
    /// Makes this a group.
    pub members: Option<Vec<Declaration>>,
    pub settings: Settings,
}

#[derive(Clone, Default)]
pub struct Settings {
    pub data: Vec<Datum>,
    pub afters: Vec<After>,
    pub entry: Option<Vec<Stmt>>,
    pub invariant: Option<Expr>,
    pub head_start: Option<Expr>,
    pub is_end: bool,
}

/// A value that a phase holds. Phases that use one name share one field.
#[derive(Clone)]
pub struct Datum {
    pub docs: Docs,
    pub name: Ident,
    pub ty: Type,
    pub default: Option<Expr>,
}

pub struct Timer {
    pub docs: Docs,
    pub tokens: TokenStream,
    pub name: Ident,
    /// Makes this a timer for each item.
    pub item: Option<Type>,
    pub after: Option<Expr>,
    pub max: Option<Expr>,
    pub room: Option<Expr>,
    /// Phases or groups.
    pub during: Vec<Ident>,
    /// The phases of `during`, once they are resolved.
    pub phases: Option<Vec<usize>>,
}

#[derive(Clone)]
pub struct After {
    /// `after = ..`, whole.
    pub tokens: TokenStream,
    pub delay: Expr,
    pub guard: Guard,
}

#[derive(Clone)]
pub enum Guard {
    None,
    When(Expr),
    Else,
}

pub struct WrittenEdge {
    pub tokens: TokenStream,
    pub from: Vec<Source>,
    /// A phase, a group, or `continue`.
    pub to: Ident,
    /// The data for the target.
    pub arguments: Vec<Expr>,
    /// The port or timer before the `?`.
    pub input: Option<Ident>,
    pub pattern: Option<Pat>,
    pub guard: Guard,
    pub sends: Vec<Send>,
    pub action: Vec<Stmt>,
}

pub struct Source {
    /// A phase, a group, or `_`.
    pub name: Ident,
    /// A name or `_` for each value of the phase, if the edge asks for them.
    pub bindings: Vec<Ident>,
}

pub struct Send {
    pub port: Ident,
    pub value: Option<Expr>,
    /// The bound, if `value` is an iterator.
    pub max: Option<Expr>,
}

pub struct Diagram {
    /// The first is initial. There is always one.
    pub phases: Vec<Phase>,
    pub groups: Vec<Group>,
    pub timers: Vec<Timer>,
    pub edges: Vec<Edge>,
    pub starts: Vec<Edge>,
    pub finish: Vec<Stmt>,
    pub external_first: bool,
    pub incomplete: bool,
}

pub struct Phase {
    pub docs: Docs,
    pub name: Ident,
    pub group: Option<usize>,
    pub settings: Settings,
}

pub struct Group {
    pub docs: Docs,
    pub name: Ident,
    pub parent: Option<usize>,
    pub invariant: Option<Expr>,
    pub is_end: bool,
    /// Every phase inside it, the one that it is entered by first.
    pub phases: Vec<usize>,
}

pub struct Edge {
    pub written: WrittenEdge,
    pub sources: Vec<usize>,
    /// `None` for `continue`.
    pub target: Option<usize>,
    pub trigger: Trigger,
    pub bindings: Vec<Binding>,
    /// The port of each of `written.sends`.
    pub outputs: Vec<usize>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Trigger {
    Start,
    Timeout,
    Timer(usize),
    Input(usize),
}

/// A variable that stands for one of a phase's values.
#[derive(Clone)]
pub struct Binding {
    pub variable: Ident,
    pub datum: Datum,
}

impl Diagram {
    /// Whether an external edge replies, or leads to a phase that plainly takes no time.
    pub fn answers_at_once(&self) -> bool {
        let is_zero = |after: &After| matches!(&after.delay, Expr::Lit(it) if matches!(literal::nanos(&it.lit), Some(Ok(0))));
        let mut targets = self.edges.iter().filter_map(|edge| edge.input().and(edge.target));
        targets.any(|phase| self.phases[phase].settings.afters.iter().any(is_zero))
            || !self.reply_ports().is_empty()
    }

    /// The output ports that external edges send on, in order.
    pub fn reply_ports(&self) -> Vec<usize> {
        let replying = self.edges.iter().filter(|edge| edge.input().is_some());
        let mut ports: Vec<_> = replying.flat_map(|edge| edge.outputs.clone()).collect();
        ports.sort_unstable();
        ports.dedup();
        ports
    }

    /// Whether the model can be due before its phase's time is up.
    pub fn has_agenda(&self) -> bool {
        !self.timers.is_empty() || !self.reply_ports().is_empty()
    }

    /// The first declaration of each name that phases hold.
    pub fn data(&self) -> Vec<&Datum> {
        let mut data: Vec<&Datum> = Vec::new();
        for datum in self.phases.iter().flat_map(|phase| &phase.settings.data) {
            if data.iter().all(|other| other.name != datum.name) {
                data.push(datum);
            }
        }
        data
    }

    /// Whether a phase is marked `end`, or a group around it is.
    pub fn is_end(&self, phase: usize) -> bool {
        let marks = |group: &Group| group.is_end && group.phases.contains(&phase);
        self.phases[phase].settings.is_end || self.groups.iter().any(marks)
    }

    /// Whether the first phase is where the model starts if no `#[start]` applies.
    pub fn may_start_in_first(&self) -> bool {
        self.starts.iter().all(|start| start.written.guard.condition().is_some())
    }
}

impl Settings {
    /// The phase's data, under their own names.
    pub fn bindings(&self) -> Vec<Binding> {
        let bind = |datum: &Datum| Binding { variable: datum.name.clone(), datum: datum.clone() };
        self.data.iter().map(bind).collect()
    }
}

impl Edge {
    pub fn input(&self) -> Option<usize> {
        if let Trigger::Input(port) = self.trigger { Some(port) } else { None }
    }

    pub fn timer(&self) -> Option<usize> {
        if let Trigger::Timer(timer) = self.trigger { Some(timer) } else { None }
    }
}

/// Where to send on `port`, which an edge tries to do in its action.
pub fn misplaced_output(port: &Ident) -> String {
    format!("an output goes before the `/`: `{port}!(value) / action`")
}

impl Guard {
    pub fn condition(&self) -> Option<&Expr> {
        match self {
            Self::When(condition) => Some(condition),
            _ => None,
        }
    }

    pub fn text(&self) -> Option<String> {
        match self {
            Self::None => None,
            Self::When(condition) => Some(crate::syntax::source::text(condition)),
            Self::Else => Some("else".to_owned()),
        }
    }
}
