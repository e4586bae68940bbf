//! A coupled model: as it was written, and with its names resolved.

use proc_macro2::TokenStream;
use syn::{Attribute, Expr, FieldValue, Ident, Pat, Type, Visibility};

use crate::interface::{Interface, Port};
use crate::syntax::source::Docs;

pub struct Network {
    pub interface: Interface,
    /// Those that are passed on to the struct.
    pub attrs: Vec<Attribute>,
    /// The definitions of the parameter and constant fields.
    pub settings: Vec<syn::Field>,
    pub components: Vec<Component>,
    pub tables: Vec<Table>,
    pub select: Option<Expr>,
    pub invariants: Vec<Expr>,
    pub couplings: Vec<Coupling>,
}

pub struct Component {
    pub attrs: Vec<Attribute>,
    pub docs: Docs,
    pub vis: Visibility,
    pub name: Ident,
    /// As written.
    pub ty: Type,
    /// The type of one member.
    pub model: Type,
    /// How generated code names that type.
    pub checked: TokenStream,
    pub shape: Shape,
    pub arguments: Arguments,
    /// For a model that is a type parameter: the inputs and outputs asked of it.
    pub required: Option<[Vec<Port>; 2]>,
}

pub enum Shape {
    Single { boxed: bool },
    Optional { boxed: bool, condition: Expr },
    Array { len: Expr, index: Option<Pat> },
    Vec { item: Pat, items: Expr },
    Pool(Box<Pool>),
}

/// What a component marked `#[pool]` has in place of a size.
pub struct Pool {
    /// The length of its array, if it is not on the heap.
    pub room: Option<Expr>,
    pub max: Option<Expr>,
    /// `for item in items`, for its first members.
    pub first: Option<(Pat, Expr)>,
    /// The method, `sum` or `tally`, and the argument of each call in the model's formulas.
    pub totals: Vec<(Ident, TokenStream)>,
}

/// A field marked `#[links]`.
pub struct Table {
    pub attrs: Vec<Attribute>,
    pub docs: Docs,
    pub vis: Visibility,
    pub name: Ident,
    /// Each the name of a component, or else a type.
    pub ends: [Type; 2],
    pub room: Option<Expr>,
    /// `for item in items { link }`
    pub first: Option<(Pat, Expr, Expr)>,
}

/// A component's parameters.
#[derive(Clone)]
pub enum Arguments {
    Named(Vec<FieldValue>),
    Whole(Expr),
}

/// A coupling. `C` says which component an end is on: its name, and then its position.
pub struct Coupling<C = Option<usize>> {
    /// Counts from 1, in the order written.
    pub number: usize,
    pub tokens: TokenStream,
    pub from: End<C>,
    pub pattern: Option<Pat>,
    pub to: End<C>,
    /// `for`, `if` and `via`, as written.
    pub clauses: TokenStream,
    pub each: Option<(Pat, Expr)>,
    pub filter: Option<Expr>,
    pub via: Option<Expr>,
    /// Whether it hands `self` to code that cannot be seen from here.
    pub lends_self: bool,
    /// Where the message goes as well once a pool has granted a member, and where it goes if the pool
    /// has no room or no such member. Each has this coupling's sender, and at most a `via`.
    pub then: Option<Box<Self>>,
    pub otherwise: Option<Box<Self>>,
    /// Whether it has `else drop` in place of `otherwise`.
    pub drops: bool,
}

pub type WrittenCoupling = Coupling<Ident>;

#[derive(Clone)]
pub struct End<C = Option<usize>> {
    pub tokens: TokenStream,
    /// `self` or `None` for the coupled model itself. The tables are counted after the components.
    pub component: C,
    pub index: Option<Index>,
    pub port: Ident,
    pub request: Option<Request>,
}

/// What follows a name that is no port, at the end of a coupling.
#[derive(Clone)]
pub enum Request {
    /// `pool.new(handle) { parameters }`; a bare `pool.new` gets this when it is resolved.
    New { handle: Option<Ident>, arguments: Arguments },
    /// `pool.end(member)`, `table.add(a, b)` or `table.remove(a, b)`.
    Call(Vec<Expr>),
}

#[derive(Clone)]
pub enum Index {
    /// `[*]`
    All,
    /// `[i]` on the sending side, where `i` is a new name.
    Named(Ident),
    At(Expr),
}

impl Component {
    pub fn is_group(&self) -> bool {
        matches!(self.shape, Shape::Array { .. } | Shape::Vec { .. } | Shape::Pool(_))
    }

    pub fn pool(&self) -> Option<&Pool> {
        if let Shape::Pool(pool) = &self.shape { Some(pool) } else { None }
    }
}

impl Network {
    /// The pool at a position, if that is one.
    pub fn pool(&self, position: Option<usize>) -> Option<&Component> {
        self.components.get(position?).filter(|component| component.pool().is_some())
    }

    pub fn table(&self, position: Option<usize>) -> Option<&Table> {
        self.tables.get(position?.checked_sub(self.components.len())?)
    }
}

impl Shape {
    /// The names that tell one member's parameters from another's.
    pub fn variables(&self) -> Vec<&Ident> {
        match self {
            Self::Array { index: Some(item), .. } | Self::Vec { item, .. } => {
                crate::syntax::pattern::variables(item)
            }
            Self::Pool(pool) => {
                pool.first.iter().flat_map(|it| crate::syntax::pattern::variables(&it.0)).collect()
            }
            _ => Vec::new(),
        }
    }
}

impl Coupling {
    /// The user's expressions in it.
    pub fn code(&self) -> TokenStream {
        let index = |end: &End| match &end.index {
            Some(Index::At(index)) => Some(index.clone()),
            _ => None,
        };
        let (from, to, clauses) = (index(&self.from), index(&self.to), &self.clauses);
        let request = self.to.request.as_ref().map(Request::code);
        let sequels = self.sequels().map(Self::code);
        quote::quote!((#from) (#to) #request #clauses #((#sequels))*)
    }

    /// Its `then` and its `else`.
    pub fn sequels(&self) -> impl Iterator<Item = &Self> {
        self.then.iter().chain(&self.otherwise).map(|sequel| &**sequel)
    }
}

impl Request {
    /// The user's expressions in it.
    pub fn code(&self) -> TokenStream {
        let values: Vec<_> = match self {
            Self::New { arguments: Arguments::Whole(all), .. } => vec![all],
            Self::New { arguments: Arguments::Named(named), .. } => {
                named.iter().map(|field| &field.expr).collect()
            }
            Self::Call(values) => values.iter().collect(),
        };
        quote::quote!(#((#values))*)
    }
}

impl Index {
    pub fn text(&self) -> String {
        match self {
            Self::All => "*".to_owned(),
            Self::Named(name) => name.to_string(),
            Self::At(index) => crate::syntax::source::text(index),
        }
    }
}
