//! What the annotations say about a model type, kept for help text, traces and diagrams.
//!
//! Start from [`Model::INFO`](crate::Model::INFO). Expressions and types are kept as their source
//! text. Ports, phases, edges and components are referred to by their position in these lists.

/// Declares a description that may gain fields, with the constructor that the macros call. The fields
/// after `..` are those of features that most models do without, and are set by a second call.
macro_rules! description {
    ($(#[$meta:meta])* $name:ident {
        $($(#[$doc:meta])* $field:ident: $ty:ty,)*
        $(.. $($(#[$rare_doc:meta])* $rare:ident: $rare_ty:ty = $unused:expr,)*)?
    }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug)]
        #[non_exhaustive]
        pub struct $name {
            $($(#[$doc])* pub $field: $ty,)*
            $($($(#[$rare_doc])* pub $rare: $rare_ty,)*)?
        }

        impl $name {
            #[doc(hidden)]
            #[must_use]
            #[allow(clippy::too_many_arguments)]
            pub const fn __new($($field: $ty),*) -> Self {
                Self { $($field,)* $($($rare: $unused,)*)? }
            }
            $(
                #[doc(hidden)]
                #[must_use]
                pub const fn __with(self, $($rare: $rare_ty),*) -> Self {
                    Self { $($rare,)* ..self }
                }
            )?
        }
    };
}

description! {
    /// A model type.
    ModelInfo {
        /// The type's name, without generics: `TrafficLight`.
        name: &'static str,
        /// What paths start with when this is the top model: `traffic_light`.
        root_name: &'static str,
        /// Its doc comment.
        doc: &'static str,
        /// Its input ports.
        inputs: &'static [FieldInfo],
        /// Its output ports.
        outputs: &'static [FieldInfo],
        /// Its parameters.
        params: &'static [FieldInfo],
        /// Its constants.
        constants: &'static [FieldInfo],
        /// Its state variables, and then its phases' data and its timers; none for a coupled model.
        variables: &'static [FieldInfo],
        /// Its statistics.
        stats: &'static [FieldInfo],
        /// How it is made.
        kind: ModelKind,
        ..
        #[doc(hidden)]
        __outline: Option<&'static Outline> = None,
    }
}

/// What a model's code can be seen to read, under the feature `verify`.
#[doc(hidden)]
#[derive(Debug)]
pub struct Outline {
    pub fields: &'static [(&'static str, Use)],
    /// The statistics into which it puts `now`, `elapsed` or another statistic.
    pub fed: &'static [&'static str],
    /// Where it reads `now` otherwise.
    pub now: Option<&'static str>,
    /// The phases whose edges depend on `elapsed`.
    pub timed: &'static [usize],
    /// A call that may read any variable of the model, or of those inside it.
    pub call: Option<&'static str>,
    /// The names that a coupled model may read of the models inside it.
    pub names: &'static [&'static str],
}

/// What a field is to a search.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Use {
    State,
    /// It is the same in every state, unless its model is in a pool.
    Setting,
    /// A statistic that the annotations only write to.
    Written,
    /// One that they read.
    Read,
}

/// How a model is made.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum ModelKind {
    /// With `#[atomic]`.
    Diagram(DiagramInfo),
    /// By implementing [`Atomic`](crate::Atomic).
    HandWritten,
    /// With `coupled!`.
    Coupled(CoupledInfo),
}

description! {
    /// A port, parameter, constant, variable or statistic.
    FieldInfo {
        /// Its name, without `r#`.
        name: &'static str,
        /// Its type; empty for a port that carries a bare signal.
        type_name: &'static str,
        /// Its doc comment.
        doc: &'static str,
        /// Its default (a parameter), first value (a variable) or formula, if it states one.
        expression: Option<&'static str>,
    }
}

description! {
    /// A phase diagram.
    DiagramInfo {
        /// The phases. A model starts in the first, unless one of `starts` applies.
        phases: &'static [PhaseInfo],
        /// The groups of phases.
        groups: &'static [GroupInfo],
        /// The edges, in the order written.
        edges: &'static [EdgeInfo],
        ..
        /// The timers, in the order written.
        timers: &'static [TimerInfo] = &[],
        /// Each `#[start]`, as an edge that leaves no phase.
        starts: &'static [EdgeInfo] = &[],
    }
}

description! {
    /// A named timer, or one for each item.
    TimerInfo {
        /// Its name.
        name: &'static str,
        /// Its doc comment.
        doc: &'static str,
        /// The whole timer as written.
        text: &'static str,
        /// The delay that it starts and restarts with.
        after: Option<&'static str>,
        /// The phases that it is limited to.
        during: Option<&'static [usize]>,
        /// The most items, if it states that.
        max: Option<usize>,
    }
}

description! {
    /// One phase.
    PhaseInfo {
        /// Its name.
        name: &'static str,
        /// Its doc comment.
        doc: &'static str,
        /// The innermost group that holds it.
        group: Option<usize>,
        /// Its time advances, each with its guard: `2s [self.n > 0]`. None means forever.
        after: &'static [&'static str],
        /// Its entry action.
        entry: Option<&'static str>,
        /// Its invariant.
        invariant: Option<&'static str>,
        ..
        /// The values that it holds, each with its default.
        data: &'static [FieldInfo] = &[],
        /// Whether it is marked `end`, or is in a group that is: the model may rest here for good.
        is_end: bool = false,
    }
}

description! {
    /// A group of phases.
    GroupInfo {
        /// Its name.
        name: &'static str,
        /// Its doc comment.
        doc: &'static str,
        /// The group that holds it.
        parent: Option<usize>,
    }
}

description! {
    /// One edge.
    EdgeInfo {
        /// The whole edge as written.
        text: &'static str,
        /// Where it starts, as written: names of phases or groups, or `_`.
        from: &'static [&'static str],
        /// Every phase that it leaves.
        sources: &'static [usize],
        /// Where it ends, as written: a phase, a group or `continue`.
        to: &'static str,
        /// The phase that it enters; `None` for `continue`.
        target: Option<usize>,
        /// The input port of an external edge; `None` for an internal one, or a timer's.
        input: Option<usize>,
        /// What it matches its message, or its timer's item, against.
        pattern: Option<&'static str>,
        /// Its guard, which may be `else`.
        guard: Option<&'static str>,
        /// The output port and the value of each message that it sends; a signal's value is empty.
        outputs: &'static [(usize, &'static str)],
        /// Its action.
        action: Option<&'static str>,
        ..
        /// The timer that it waits for.
        timer: Option<usize> = None,
        /// The names that it gives the data of each of `from`: `job, _`. Empty if it gives none.
        bindings: &'static [&'static str] = &[],
        /// The data that it gives its target: `job, remaining`.
        arguments: &'static str = "",
    }
}

description! {
    /// The inside of a coupled model.
    CoupledInfo {
        /// The components, in priority order, and then the tables of links.
        components: &'static [ComponentInfo],
        /// The couplings, in the order written.
        couplings: &'static [CouplingInfo],
    }
}

description! {
    /// A component, or a group of them.
    ComponentInfo {
        /// Its name.
        name: &'static str,
        /// Its whole type: `[Server; N]`.
        type_name: &'static str,
        /// Its doc comment.
        doc: &'static str,
        /// How many models it stands for.
        shape: Shape,
        /// Describes the type of its members. A recursive model leads back to itself.
        model: fn() -> &'static ModelInfo,
    }
}

/// How many models a component stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shape {
    /// One.
    Single,
    /// One or none, as the parameters decide.
    Optional,
    /// So many.
    Array(usize),
    /// As many as the parameters decide.
    Vec,
    /// Those that have started and not ended.
    Pool,
    /// None: it is a table of links, and is described as a model with the inputs `add` and `remove`.
    Links,
}

description! {
    /// One coupling.
    CouplingInfo {
        /// The whole coupling as written.
        text: &'static str,
        /// Where messages come from.
        from: EndInfo,
        /// Where they go.
        to: EndInfo,
        /// Its `for`, `if` and `via` clauses, and what it asks of a pool or table; empty if it has
        /// none. The `then` and `else` of a coupling are listed after it, as couplings of their own.
        clauses: &'static str,
    }
}

description! {
    /// One end of a coupling.
    EndInfo {
        /// The component; `None` for a port of the coupled model itself.
        component: Option<usize>,
        /// What stands between the brackets, for a group.
        index: Option<&'static str>,
        /// The port's name; for a pool without an index, `new` or `end`.
        port: &'static str,
    }
}

impl ModelInfo {
    /// The phase diagram, if this is an `#[atomic]` model.
    #[must_use]
    pub const fn diagram(&self) -> Option<&DiagramInfo> {
        match &self.kind {
            ModelKind::Diagram(diagram) => Some(diagram),
            _ => None,
        }
    }

    /// The components and couplings, if this is a coupled model.
    #[must_use]
    pub const fn coupled(&self) -> Option<&CoupledInfo> {
        match &self.kind {
            ModelKind::Coupled(coupled) => Some(coupled),
            _ => None,
        }
    }
}
