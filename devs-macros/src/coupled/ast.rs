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
    pub select: Option<Expr>,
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
}

/// A component's parameters.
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
}

pub type WrittenCoupling = Coupling<Ident>;

pub struct End<C = Option<usize>> {
    pub tokens: TokenStream,
    /// `self` or `None` for the coupled model itself.
    pub component: C,
    pub index: Option<Index>,
    pub port: Ident,
}

pub enum Index {
    /// `[*]`
    All,
    /// `[i]` on the sending side, where `i` is a new name.
    Named(Ident),
    At(Expr),
}

impl Component {
    pub fn is_group(&self) -> bool {
        matches!(self.shape, Shape::Array { .. } | Shape::Vec { .. })
    }
}

impl Shape {
    /// The names that tell one member's parameters from another's.
    pub fn variables(&self) -> Vec<&Ident> {
        match self {
            Self::Array { index: Some(item), .. } | Self::Vec { item, .. } => {
                crate::syntax::pattern::variables(item)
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
        quote::quote!((#from) (#to) #clauses)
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
