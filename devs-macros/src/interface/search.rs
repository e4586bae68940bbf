//! The glue for a search: what a model's code reads, and how its fields are compared.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Ident, Type};

use super::{Field, Interface, Role};
use crate::syntax::names;
use crate::syntax::tokens::{mentions, optional, uses_variable};

/// What the annotations of one kind of model tell. The first five are as in `Outline`.
#[derive(Default)]
pub struct Reading {
    pub fed: Vec<String>,
    pub now: Option<String>,
    pub timed: Vec<usize>,
    pub call: Option<String>,
    pub names: Vec<String>,
    /// The model's own fields that it reads.
    pub fields: Vec<Ident>,
    /// The state that is not in the user's fields: a name, and the code that writes it to `__key`.
    pub added: Vec<(String, TokenStream)>,
}

fn is_collector(ty: &Type) -> bool {
    ["Tally", "TimeWeighted", "Histogram"].iter().any(|name| mentions(ty, name))
}

impl Interface {
    pub fn is_statistic(&self, name: &Ident) -> bool {
        let is_marked = self.stats.iter().any(|it| it.formula.is_none() && it.name == *name);
        self.variable_type(name).is_some_and(|ty| is_marked || is_collector(ty))
    }

    /// Whether this method of a variable is known to do nothing but take in a value.
    pub fn only_records(&self, variable: &Ident, method: &Ident) -> bool {
        self.variable_type(variable).is_some_and(|ty| {
            method == "push" && mentions(ty, "Vec")
                || is_collector(ty) && ["record", "set", "add"].iter().any(|it| method == it)
        })
    }

    fn variable_type(&self, name: &Ident) -> Option<&Type> {
        let is_it = |it: &&Field| it.name == *name && matches!(it.role, Role::Variable { .. });
        self.fields.iter().find(is_it).map(|it| &it.ty)
    }

    /// Writes the value behind `reference` to `__key`.
    pub fn add_to_key(&self, reference: &TokenStream) -> TokenStream {
        let private = &self.runtime.private;
        quote!((&&&&#private::detect::Subject(#reference)).__add(__key);)
    }

    /// The call that adds an `Outline` to the model's description, and its items of `Model`.
    pub(super) fn search_glue(&self, reading: Reading) -> (TokenStream, TokenStream) {
        let (core, private) = (&self.runtime.core, &self.runtime.private);
        let Reading { fed, now, timed, call, names, fields: read, added } = reading;
        let is_drawn = |formula| self.stream().is_some_and(|it| uses_variable(formula, &it.name));
        let has_drawn_constant = self
            .fields
            .iter()
            .any(|it| matches!(&it.role, Role::Constant(value) if is_drawn(value)));
        let own = self.fields.iter().filter_map(|Field { name, role, .. }| {
            let kind = match role {
                Role::Random | Role::Added(_) => return None,
                Role::Constant(_) if has_drawn_constant => quote!(State),
                Role::Param { .. } | Role::Constant(_) => quote!(Setting),
                _ if !self.is_statistic(name) => quote!(State),
                _ if read.contains(name) => quote!(Read),
                _ => quote!(Written),
            };
            Some((names::plain(name), kind, self.add_to_key(&quote!(&self.#name))))
        });
        let added = added.into_iter().map(|(name, write)| (name, quote!(State), write));
        let (mut fields, mut writes) = (TokenStream::new(), TokenStream::new());
        for (position, (name, kind, write)) in own.chain(added).enumerate() {
            fields.extend(quote!((#name, #private::search::Use::#kind),));
            writes.extend(quote!(if __key.wants(#position) { #write }));
        }
        let (now, call) = (optional(now), optional(call));
        let outline = quote!(.__with(__Some(&#private::search::Outline {
            fields: &[#fields], fed: &[#(#fed),*], now: #now, timed: &[#(#timed),*],
            call: #call, names: &[#(#names),*],
        })));
        let stream = self.stream().map(|Field { name, .. }| {
            // Another type has been reported, and must not be a second error.
            let stream = quote!((&self.#name as &dyn ::core::any::Any).downcast_ref());
            quote!(#[inline] fn __stream(&self) -> __Option<&#core::Stream> { #stream })
        });
        let items = quote! {
            #[inline]
            fn __add_fields(&self, __key: &mut impl #private::search::Key) { #writes }
            #stream
        };
        (outline, items)
    }
}
