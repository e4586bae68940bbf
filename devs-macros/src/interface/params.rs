//! The parameter struct, and how it is filled from text.

use proc_macro2::{TokenStream, TokenTree};
use quote::quote;
use syn::{Expr, GenericParam};

use super::record::{Companion, Entry};
use super::{Field, Interface, Role};
use crate::syntax::tokens::{map_tokens, mentions};
use crate::syntax::units::Times;
use crate::syntax::{generics, names};

impl Field {
    pub fn default(&self) -> Option<&Expr> {
        match &self.role {
            Role::Param { default, .. } => default.as_ref(),
            _ => None,
        }
    }
}

impl Interface {
    /// A parameter's default, in a form that is valid outside the model's own impls too.
    pub(super) fn default_of(&self, param: &Field) -> Option<TokenStream> {
        let (name, arguments) = (&self.name, self.generics.split_for_impl().1);
        let arguments = arguments.as_turbofish();
        // With its type stated, a wrong default gives the same error wherever it is used.
        let (ty, value) = (&param.ty, self.runtime.setting(param.default()?, &Times::default()));
        Some(map_tokens(quote!({ let __default: #ty = #value; __default }), &|token| {
            matches!(token, TokenTree::Ident(ident) if ident == "Self")
                .then(|| quote!(#name #arguments))
        }))
    }

    pub(super) fn params_struct(&self) -> Companion {
        let entries: Vec<_> = self
            .params()
            .map(|param| Entry { docs: &param.docs, name: &param.name, ty: &param.ty })
            .collect();
        let types = entries.iter().map(|entry| entry.ty);
        let types = quote!(#(#types)*);
        let defaults: Vec<_> = self.params().filter_map(|param| self.default_of(param)).collect();
        let in_defaults = |param: &GenericParam| generics::uses(&quote!(#(#defaults)*), param);
        // A struct may have a const parameter that no field uses, but no such type parameter.
        let keep = |param: &GenericParam| {
            generics::uses(&types, param)
                || matches!(param, GenericParam::Const(_)) && in_defaults(param)
        };
        let generics = generics::subset(&self.generics, keep);
        let doc = format!("The parameters of a `{}`.", self.name);
        let mut record = self.record(&self.companion("Params"), &doc, &generics, &entries);
        let fields: Vec<_> = entries.iter().map(|entry| entry.name).collect();
        let ((parameters, _, bounds), ty) = (generics.split_for_impl(), &record.ty);
        let clone = quote!(::core::clone::Clone);
        let cloneable =
            generics::requiring(&generics, entries.iter().map(|entry| entry.ty), &clone)
                .where_clause;
        record.impls.extend(quote! {
            impl #parameters #clone for #ty #cloneable {
                #[inline]
                fn clone(&self) -> Self { Self { #(#fields: #clone::clone(&self.#fields),)* } }
            }
        });
        if defaults.len() == entries.len()
            && self.generics.params.iter().all(|param| keep(param) || !in_defaults(param))
        {
            record.impls.extend(quote! {
                impl #parameters ::core::default::Default for #ty #bounds {
                    #[inline]
                    fn default() -> Self { Self { #(#fields: #defaults,)* } }
                }
            });
        }
        record
    }

    pub(super) fn read_params_body(&self) -> TokenStream {
        let (private, name) = (&self.runtime.private, self.companion("Params"));
        if self.params().next().is_none() {
            return quote!(__Ok(#name {}));
        }
        let (old, nothing): (Vec<_>, Vec<_>) =
            self.params().map(|param| (&param.name, quote!(__None))).unzip();
        // All texts are read first, so that a missing parameter does not hide a bad value.
        let given = self.params().enumerate().map(|(position, param)| {
            let (label, position) = (names::plain(&param.name), syn::Index::from(position));
            let parse = self.runtime.parse(&label, &param.ty);
            let (ty, shown) = (&param.ty, self.runtime.show(&param.ty, quote!(&__value)));
            quote!(if let __Some(__text) = (__given.text)(#label) {
                let __value: #ty = match #parse {
                    __Ok(__value) => __value,
                    __Err(__error) => return __Err(__error),
                };
                __given.show(#shown);
                __read.#position = __Some(__value);
            })
        });
        let fields = self.params().enumerate().map(|(position, param)| {
            let (field, label) = (&param.name, names::plain(&param.name));
            let missing = quote!(return __Err(#private::read::missing(#label)));
            let default = self.default_of(param).unwrap_or(missing);
            let position = syn::Index::from(position);
            quote!(#field: match __read.#position {
                __Some(__value) => __value,
                __None => #default,
            })
        });
        quote! {
            let mut __read = match __old {
                __Some(__old) => (#(__Some(__old.#old),)*),
                __None => (#(#nothing,)*),
            };
            #(#given)*
            if __given.trial.is_some() {
                return __Err(#private::read::missing(""));
            }
            __Ok(#name { #(#fields,)* })
        }
    }

    /// The item of `Model` that shows the defaults, if there are any.
    pub(super) fn defaults_item(&self) -> Option<TokenStream> {
        let shown = self.params().filter_map(|param| {
            let (label, default) = (names::plain(&param.name), self.default_of(param)?);
            let value = self.runtime.show(&param.ty, quote!(&#default));
            Some(quote!(__visit(#label, #value);))
        });
        let (shown, visitor) = (TokenStream::from_iter(shown), self.visitor_type());
        (!shown.is_empty()).then(|| quote!(#[inline] fn __defaults(__visit: #visitor) { #shown }))
    }

    /// Binds the parameters and constants that `code` mentions, as fields of `owner`.
    pub fn bind_settings(&self, code: &TokenStream, owner: &TokenStream) -> TokenStream {
        let broken =
            self.broken.iter().map(|(name, placeholder)| quote!(let #name = #placeholder;));
        self.settings_in(code)
            .map(|Field { name, ty, .. }| self.runtime.bind(name, ty, quote!(#owner.#name)))
            .chain(broken)
            .collect()
    }

    /// The parameters and constants that `code` mentions.
    pub fn settings_in<'a>(&'a self, code: &'a TokenStream) -> impl Iterator<Item = &'a Field> {
        self.fields
            .iter()
            .filter(move |field| field.is_read_only() && mentions(code, &names::plain(&field.name)))
    }
}
