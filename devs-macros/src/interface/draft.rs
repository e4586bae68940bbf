//! The builder through which `coupled!` gives a component its parameters by name.
//!
//! It has a type parameter for each parameter without a default, which tells whether that one has
//! been given. So a missing one is a compile error.

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::{GenericParam, Ident, parse_quote};

use super::lookup::listed;
use super::{Field, Interface};
use crate::syntax::tokens::blaming;
use crate::syntax::{generics, names};

impl Interface {
    /// The builder's method for the parameter `name`.
    pub fn setter(name: &Ident) -> Ident {
        format_ident!("set_{}", names::plain(name), span = name.span())
    }

    /// The builder's definition, and the items of `Model` that start it.
    pub(super) fn draft(&self, params: &TokenStream) -> (TokenStream, TokenStream) {
        let (private, model) = (&self.runtime.private, self.ty());
        let name = format_ident!("ParametersOf{}", names::plain(&self.name));
        let (optional, required): (Vec<_>, Vec<_>) =
            self.params().partition(|param| param.default().is_some());
        let states: Vec<_> = required.iter().map(|param| named("Given", param)).collect();
        let mut generics = generics::subset(&self.generics, |_| true);
        let own: Vec<_> = generics.params.iter().map(generics::argument).collect();
        generics.params.extend(states.iter().map(|state| -> GenericParam { parse_quote!(#state) }));
        let (parameters, arguments, bounds) = generics.split_for_impl();

        let (optional_names, optional_types): (Vec<_>, Vec<_>) =
            optional.iter().map(|param| (&param.name, &param.ty)).unzip();
        let optional_setters = optional.iter().map(|Field { name: field, ty, .. }| {
            let setter = Self::setter(field);
            quote_spanned! {field.span()=>
                #[inline(always)]
                pub fn #setter(mut self, __value: #ty) -> Self {
                    self.#field = __Some(__value);
                    self
                }
            }
        });
        let defaults = optional.iter().map(|param| self.default_of(param));
        let required_names: Vec<_> = required.iter().map(|param| &param.name).collect();
        let required_setters = required.iter().enumerate().map(|(position, param)| {
            let (Field { name: field, ty, .. }, setter) = (param, Self::setter(&param.name));
            let mut after: Vec<_> = states.iter().map(ToTokens::to_token_stream).collect();
            after[position] = quote!(#private::demands::Given<#ty>);
            let others = self.params().map(|other| &other.name).filter(|other| *other != field);
            quote_spanned! {field.span()=>
                #[inline(always)]
                pub fn #setter(self, __value: #ty) -> #name<#(#own,)* #(#after,)*> {
                    #name {
                        #field: #private::demands::Given(__value),
                        #(#others: self.#others,)*
                        __model: self.__model,
                    }
                }
            }
        });
        let traits = required.iter().map(|param| self.value_trait(param));
        let trait_names: Vec<_> = required.iter().map(|param| named("ValueFor", param)).collect();
        let given = required
            .iter()
            .zip(&trait_names)
            .map(|(Field { name, ty, .. }, bound)| blaming(name, quote!(#bound<(#ty)>)));
        let (params_name, complete) =
            (self.companion("Params"), Ident::new("complete", self.name.span()));
        let note = format!("its parameters: {}", listed(self.params().map(|param| &param.name)));
        let entries = self.params().map(|param| (&param.name, quote!(Self))).collect();
        let lookup = self.lookup(("Parameter", &note), (&name, &generics), entries, &quote!(self));
        let definition = quote! {
            #lookup
            pub struct #name #parameters #bounds {
                #(#optional_names: __Option<#optional_types>,)*
                #(#required_names: #states,)*
                __model: __PhantomData<fn() -> #model>,
            }
            #(#traits)*
            impl #parameters #name #arguments #bounds {
                #(#optional_setters)*
                #(#required_setters)*
                #[inline]
                pub fn #complete(self) -> #params where #(#states: #given,)* {
                    #params_name {
                        #(#optional_names: match self.#optional_names {
                            __Some(__value) => __value,
                            __None => #defaults,
                        },)*
                        #(#required_names: #trait_names::value(self.#required_names),)*
                    }
                }
            }
        };
        let nothing = required.iter().map(|_| quote!(#private::demands::Nothing));
        let items = quote! {
            type Draft = #name<#(#own,)* #(#nothing,)*>;
            #[inline(always)]
            fn __draft() -> Self::Draft {
                #name {
                    #(#optional_names: __None,)*
                    #(#required_names: #private::demands::Nothing,)*
                    __model: __PhantomData,
                }
            }
        };
        (definition, items)
    }

    /// The trait whose error says that `param` is missing.
    fn value_trait(&self, param: &Field) -> TokenStream {
        let (private, model, field) = (&self.runtime.private, &self.name, &param.name);
        let message =
            format!("`{model}` needs a value for its parameter `{field}`, which has no default");
        let note = format!("set it after the component's type: `= {{{{ {field}: .. }}}}`");
        let name = named("ValueFor", param);
        quote! {
            #[diagnostic::on_unimplemented(
                message = #message, label = "a parameter is missing", note = #note
            )]
            pub trait #name<T> { fn value(self) -> T; }
            #[diagnostic::do_not_recommend]
            impl<T> #name<T> for #private::demands::Given<T> {
                #[inline(always)]
                fn value(self) -> T { self.0 }
            }
        }
    }
}

/// A name that the compiler may show, so it should read well: `ValueFor_period`.
fn named(prefix: &str, param: &Field) -> Ident {
    format_ident!("{prefix}_{}", names::plain(&param.name))
}
