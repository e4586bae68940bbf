//! What every kind of model declares: ports, parameters, constants, variables and statistics.

mod draft;
mod fields;
pub mod lookup;
mod messages;
mod model;
pub mod notice;
mod params;
mod parse;
mod record;
pub mod rustdoc;
mod scope;
pub mod search;

pub use parse::{Options, parse_ports};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
pub use scope::before_self;
use syn::{Expr, Generics, Ident, Type, Visibility};

use crate::syntax::code::Runtime;
use crate::syntax::source::Docs;
use crate::syntax::{gate, generics, names};

pub struct Interface {
    pub runtime: Runtime,
    pub docs: Docs,
    pub vis: Visibility,
    pub name: Ident,
    pub generics: Generics,
    /// Further bounds on the impls, whose traits are not in scope beside the struct.
    pub demands: Vec<TokenStream>,
    /// `self`, `now`, `elapsed`, `total` and `remaining`, for functions that hold the user's code.
    pub provided: [Ident; 5],
    /// The definitions that [`Self::checked`] made.
    pub aliases: TokenStream,
    pub inputs: Vec<Port>,
    pub outputs: Vec<Port>,
    pub fields: Vec<Field>,
    /// Fields that could not be read, each with a placeholder. Using one is no further mistake.
    pub broken: Vec<(Ident, Expr)>,
    pub stats: Vec<Stat>,
    /// Whether every field that is a statistic is private.
    pub hides_stats: bool,
}

#[derive(Clone)]
pub struct Port {
    pub docs: Docs,
    pub name: Ident,
    /// `()` for a bare signal.
    pub ty: Type,
    pub is_signal: bool,
}

#[derive(Clone)]
pub struct Field {
    pub docs: Docs,
    pub name: Ident,
    pub ty: Type,
    pub role: Role,
    /// Whether it returns to its default when the warm-up ends.
    pub resets: bool,
}

#[derive(Clone)]
pub enum Role {
    Param { default: Option<Expr>, check: Option<Expr> },
    Constant(Expr),
    Variable { init: Option<Expr> },
    Random,
    Added(Added),
}

/// A field that a diagram adds to the struct. Its `ty` is only what tools call it.
#[derive(Clone, Copy, PartialEq)]
pub enum Added {
    Datum,
    Timer,
    Hidden,
}

pub struct Stat {
    pub docs: Docs,
    pub name: Ident,
    pub ty: Type,
    /// `None` for a field marked `#[stat]`.
    pub formula: Option<Expr>,
}

impl Field {
    pub fn is_read_only(&self) -> bool {
        matches!(self.role, Role::Param { .. } | Role::Constant(_))
    }

    /// The local variable that holds the field while the model is built.
    pub fn local(&self) -> Ident {
        format_ident!("__field_{}", names::plain(&self.name))
    }
}

impl Interface {
    /// The name of a type generated beside the model: `BufferParams`.
    pub fn companion(&self, suffix: &str) -> Ident {
        format_ident!("{}{suffix}", names::plain(&self.name))
    }

    pub fn params(&self) -> impl Iterator<Item = &Field> + Clone {
        self.fields.iter().filter(|field| matches!(field.role, Role::Param { .. }))
    }

    /// The field marked `#[random]`.
    pub fn stream(&self) -> Option<&Field> {
        self.fields.iter().find(|field| matches!(field.role, Role::Random))
    }

    /// The model's type.
    pub fn ty(&self) -> TokenStream {
        let (name, arguments) = (&self.name, self.generics.split_for_impl().1);
        quote!(#name #arguments)
    }

    /// A name for `ty` that is silent if `check` does not compile. `label` tells it from others.
    pub fn checked(&mut self, label: &str, check: &TokenStream, ty: &TokenStream) -> TokenStream {
        let name = format_ident!("__{}_{label}", names::plain(&self.name));
        let (definition, alias) = gate::alias(&self.runtime, &name, &self.generics, check, ty);
        self.aliases.extend(definition);
        alias
    }

    /// The generics of the model's impls.
    pub fn impl_generics(&self) -> Generics {
        generics::with_bounds(&self.generics, self.demands.clone())
    }

    /// [`Self::implement_openly`], for a trait that only the runtime uses.
    pub fn implement(&self, implemented: TokenStream) -> TokenStream {
        let header = self.implement_openly(implemented);
        quote!(#[doc(hidden)] #header)
    }

    /// `impl<..> #implemented for Model<..> where ..`
    pub fn implement_openly(&self, implemented: TokenStream) -> TokenStream {
        let generics = self.impl_generics();
        let (generics, _, bounds) = generics.split_for_impl();
        let ty = self.ty();
        quote!(impl #generics #implemented for #ty #bounds)
    }

    /// The pattern that brings the names of a run's end into scope.
    pub fn ending(&self) -> TokenStream {
        let (private, [_, now, elapsed, total, remaining]) =
            (&self.runtime.private, &self.provided);
        quote!(#private::Ending { #now, #elapsed, #total, #remaining })
    }

    /// The type of the step argument of a routing method.
    pub fn step_type(&self) -> TokenStream {
        let Runtime { private, time, .. } = &self.runtime;
        quote!(&mut #private::Step<'_, #time>)
    }

    /// The type parameter of a routing method.
    pub fn pass_generics(&self) -> TokenStream {
        let private = &self.runtime.private;
        quote!(__Pass: #private::Pass)
    }
}
