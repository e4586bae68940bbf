//! A phase diagram: as it was written, and with its names resolved.

use proc_macro2::TokenStream;
use syn::{Expr, Ident, Pat, Stmt};

use crate::syntax::literal;
use crate::syntax::source::Docs;

/// The attributes of a diagram that could be parsed.
#[derive(Default)]
pub struct Written {
    pub declarations: Vec<Declaration>,
    pub edges: Vec<WrittenEdge>,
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
    pub afters: Vec<After>,
    pub entry: Option<Vec<Stmt>>,
    pub invariant: Option<Expr>,
    pub head_start: Option<Expr>,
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
    /// Phases, groups, or `_`.
    pub from: Vec<Ident>,
    /// A phase, a group, or `continue`.
    pub to: Ident,
    pub input: Option<Ident>,
    pub pattern: Option<Pat>,
    pub guard: Guard,
    pub sends: Vec<Send>,
    pub action: Vec<Stmt>,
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
    pub edges: Vec<Edge>,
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
    /// Every phase inside it, the one that it is entered by first.
    pub phases: Vec<usize>,
}

pub struct Edge {
    pub written: WrittenEdge,
    pub sources: Vec<usize>,
    /// `None` for `continue`.
    pub target: Option<usize>,
    /// `None` for an internal edge.
    pub input: Option<usize>,
    /// The port of each of `written.sends`.
    pub outputs: Vec<usize>,
}

impl Diagram {
    /// Whether an external edge leads to a phase that plainly takes no time.
    pub fn answers_at_once(&self) -> bool {
        let is_zero = |after: &After| matches!(&after.delay, Expr::Lit(it) if matches!(literal::nanos(&it.lit), Some(Ok(0))));
        let mut targets = self.edges.iter().filter_map(|edge| edge.input.and(edge.target));
        targets.any(|phase| self.phases[phase].settings.afters.iter().any(is_zero))
    }
}

impl WrittenEdge {
    /// Where to send on `port`, which this edge tries to do in another place.
    pub fn misplaced_output(&self, port: &Ident) -> String {
        match self.input {
            Some(_) => format!(
                "an edge that receives cannot also send; go to a phase with `after = 0s`, and send \
                 `{port}` on the edge that leaves it, before any `/`"
            ),
            None => format!("an output goes before the `/`: `{port}!(value) / action`"),
        }
    }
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
