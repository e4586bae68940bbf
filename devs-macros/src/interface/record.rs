//! The plain structs that parameters enter by and statistics leave by.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Expr, Generics, Ident, Type};

use super::{Interface, Stat};
use crate::syntax::source::Docs;
use crate::syntax::{generics, names, tokens};

/// A public type generated beside the model.
pub struct Companion {
    /// How to name it.
    pub ty: TokenStream,
    pub definition: TokenStream,
    pub impls: TokenStream,
}

pub struct Entry<'a> {
    pub docs: &'a Docs,
    pub name: &'a Ident,
    pub ty: &'a Type,
}

impl Interface {
    /// A struct with public fields. It is `PartialEq` if they are, and always `Debug`.
    pub(super) fn record(
        &self,
        name: &Ident,
        doc: &str,
        generics: &Generics,
        entries: &[Entry<'_>],
    ) -> Companion {
        let (core, vis) = (&self.runtime.core, &self.vis);
        let (parameters, arguments, bounds) = generics.split_for_impl();
        let ty = quote!(#name #arguments);
        let fields: Vec<_> = entries.iter().map(|entry| entry.name).collect();
        let labels: Vec<_> = fields.iter().map(|name| names::plain(name)).collect();
        let types = || entries.iter().map(|entry| entry.ty);
        let docs =
            entries.iter().zip(&labels).map(|(entry, label)| entry.docs.or(&format!("`{label}`")));
        let values =
            entries.iter().map(|Entry { name, ty, .. }| self.runtime.show(ty, quote!(&self.#name)));
        let comparable =
            generics::requiring(generics, types(), &quote!(::core::cmp::PartialEq)).where_clause;
        let (field_types, label) = (types(), name.to_string());
        let (quiet, visitor) = (tokens::quiet_type(), self.visitor_type());
        let definition = quote! {
            #[doc = #doc]
            #quiet
            #vis struct #name #parameters #bounds { #(#docs pub #fields: #field_types,)* }
        };
        let impls = quote! {
            impl #parameters #core::Fields for #ty #bounds {
                #[inline]
                fn for_each_field(&self, __visit: #visitor) {
                    #(__visit(#labels, #values);)*
                }
            }
            impl #parameters #core::ToValue for #ty #bounds {
                #[inline]
                fn to_value(&self) -> #core::Value<'_> { #core::Value::Record(self) }
            }
            impl #parameters ::core::fmt::Debug for #ty #bounds {
                #[inline]
                fn fmt(&self, __f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    __runtime::debug_record(#label, self, __f)
                }
            }
            impl #parameters ::core::cmp::PartialEq for #ty #comparable {
                #[inline]
                fn eq(&self, __other: &Self) -> __bool {
                    true #(&& ::core::cmp::PartialEq::eq(&self.#fields, &__other.#fields))*
                }
            }
        };
        Companion { ty, definition, impls }
    }

    pub(super) fn stats_struct(&self) -> Companion {
        let entries: Vec<_> = self
            .stats
            .iter()
            .map(|stat| Entry { docs: &stat.docs, name: &stat.name, ty: &stat.ty })
            .collect();
        let types = entries.iter().map(|entry| entry.ty);
        let generics = generics::used_by(&self.generics, &quote!(#(#types)*));
        let doc = format!("The statistics of a `{}`.", self.name);
        let mut record = self.record(&self.companion("Stats"), &doc, &generics, &entries);
        // A bound that fails would be a second error, so state one only if some were left out.
        let has_all =
            generics.params.is_empty() || generics.params.len() == self.generics.params.len();
        let bounded = entries.iter().map(|entry| entry.ty).filter(|_| !has_all);
        let generics = generics::requiring(&generics, bounded, &quote!(::core::clone::Clone));
        let ((parameters, _, bounds), ty) = (generics.split_for_impl(), &record.ty);
        let (this, fields) = (&self.provided[0], self.stats.iter().map(|stat| self.copied(stat)));
        record.impls.extend(quote! {
            impl #parameters ::core::clone::Clone for #ty #bounds {
                #[inline]
                fn clone(&#this) -> Self { Self { #(#fields,)* } }
            }
        });
        record
    }

    /// Initialises a statistic from the field of `self` with its name.
    fn copied(&self, Stat { name, ty, .. }: &Stat) -> TokenStream {
        let this = &self.provided[0];
        if tokens::is_primitive(ty) {
            return quote!(#name: #this.#name);
        }
        let clone = self.runtime.copy(ty, quote!(CanReport), quote!(&#this.#name));
        quote!(#name: #clone)
    }

    /// Computes the statistics from `self` and `__ending`. `scope` binds further names, and `prepare`
    /// gives the code of a formula.
    pub fn stats_body(
        &self,
        scope: &TokenStream,
        prepare: impl Fn(&Expr) -> TokenStream,
    ) -> TokenStream {
        let (ending, name) = (self.ending(), self.companion("Stats"));
        let fields = self.stats.iter().map(|stat| match &stat.formula {
            Some(formula) => {
                let (name, formula) = (&stat.name, self.runtime.code(prepare(formula)));
                quote!(#name: #formula)
            }
            None => self.copied(stat),
        });
        quote! {
            let #ending = __ending;
            #scope
            #name { #(#fields,)* }
        }
    }
}
