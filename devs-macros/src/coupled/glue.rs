//! The struct of a coupled model, and the impl through which the runtime reaches its components.

use proc_macro2::TokenStream;
use quote::quote;

use super::ast::{Component, Network};
use super::build::{constructor, container};
use super::{describe, invariants, pools, reads, routing, senders};
use crate::syntax::code::Runtime;
use crate::syntax::tokens::{self, mentions};
use crate::syntax::{gate, generics, names};

/// The struct, and the enum of its components if it has a `select`.
pub fn definition(network: &Network) -> TokenStream {
    let Network { interface, attrs, settings, components, .. } = network;
    let (vis, name, generics) = (&interface.vis, &interface.name, &interface.generics);
    let bounds = &generics.where_clause;
    let fields = components.iter().map(|component @ Component { attrs, vis, name, .. }| {
        let container = container(component, &interface.runtime);
        quote!(#(#attrs)* #vis #name: #container)
    });
    let tables = network.tables.iter().map(|table| pools::table_field(table, network));
    // What could not be read may have been the only use of a generic parameter.
    let spare = interface.broken.first().map(|(_, placeholder)| {
        let ty = gate::pass(&interface.runtime, placeholder, interface.ty());
        quote!(__broken: #ty)
    });
    let rustdoc = interface.rustdoc(&describe::rustdoc(network));
    let choices = network.select.as_ref().map(|_| component_enum(network));
    quote! {
        #(#attrs)* #rustdoc
        #vis struct #name #generics #bounds { #(#settings,)* #(#fields,)* #(#tables,)* #spare }
        #choices
    }
}

fn component_enum(Network { interface, components, .. }: &Network) -> TokenStream {
    let (vis, name, attrs) =
        (&interface.vis, interface.companion("Component"), tokens::plain_enum());
    let doc = format!("A component of a `{}`, as `select` sees it.", interface.name);
    let variants = components.iter().map(|component| {
        let docs = component.docs.or(&format!("`{}`", component.name));
        let variant = names::variant(&component.name);
        let index = if component.pool().is_some() { quote!(u64) } else { quote!(usize) };
        let index = component.is_group().then(|| quote!((::core::primitive::#index)));
        quote!(#docs #variant #index)
    });
    quote!(#[doc = #doc] #attrs #vis enum #name { #(#variants,)* })
}

pub fn impls(network: &Network) -> TokenStream {
    let interface = &network.interface;
    let runtime @ Runtime { private, time, .. } = &interface.runtime;
    let fields: Vec<_> = network.components.iter().map(|component| &component.name).collect();
    let positions: Vec<_> = (0..fields.len()).collect();
    let containers = network.components.iter().map(|component| container(component, runtime));
    let generics = generics::subset(&interface.impl_generics(), |_| true);
    let (parameters, arguments, bounds) = generics.split_for_impl();
    let outward = routing::outward_code(network);
    let (copied, copied_types): (Vec<_>, Vec<_>) =
        interface.settings_in(&outward).map(|field| (&field.name, &field.ty)).unzip();
    let clones = copied
        .iter()
        .zip(&copied_types)
        .map(|(name, ty)| runtime.copy(ty, quote!(CanKeep), quote!(&self.#name)));
    let changes =
        fields.iter().map(|name| runtime.or_halt(quote!(__visitor.visit(&mut self.#name))));
    let with_mail = fields.iter().zip(&positions).map(|(name, position)| {
        runtime.or_halt(quote!(__visitor.visit(#position, &mut self.#name, &mut __mail.#name)))
    });
    let this = &interface.provided[0];
    let (header, model) = (interface.implement(quote!(#private::Network)), interface.ty());
    let (constructor, select, stats) = (constructor(network), select(network), stats(network));
    let (route, outputs, forwarders) =
        (routing::route(network), routing::outputs(network), routing::forwarders(network));
    let lends_self = network.couplings.iter().any(|coupling| coupling.lends_self);
    let lends_self = lends_self.then(|| {
        quote!(
            const LENDS_SELF: __bool = true;
        )
    });
    let (check_senders, changes_structure) = (senders::check(network), pools::changes(network));
    let invariants = invariants::items(network);
    quote! {
        pub struct __Mail #parameters #bounds {
            #(#fields: <#containers as #private::Component>::Senders,)*
            #(#copied: #copied_types,)*
            __model: __PhantomData<fn() -> #model>,
        }
        #header {
            type Mail = __Mail #arguments;
            #lends_self
            #constructor
            #check_senders
            #[inline]
            fn mail(&self, __refused: &mut __Option<__usize>) -> Self::Mail {
                __Mail {
                    #(#fields: #private::Component::senders(&self.#fields, __refused),)*
                    #(#copied: #clones,)*
                    __model: __PhantomData,
                }
            }
            #[inline]
            fn visit(&self, __visitor: &mut impl #private::Visitor<#time>) {
                #(__visitor.visit(#positions, &self.#fields);)*
            }
            #[inline]
            fn visit_mut(
                &mut self,
                __visitor: &mut impl #private::VisitorMut<#time>,
            ) -> #private::Flow {
                #(#changes)*
                __Ok(())
            }
            #[inline]
            fn visit_with_mail(
                &mut self,
                __mail: &mut Self::Mail,
                __visitor: &mut impl #private::MailVisitor<#time>,
            ) -> #private::Flow {
                #(#with_mail)*
                __Ok(())
            }
            #route
            #outputs
            #select
            #invariants
            #changes_structure
            #[inline]
            fn stats(
                &#this,
                __period: #private::Period<#time>,
                __ending: #private::Ending<#time>,
            ) -> Self::Stats { #stats }
        }
        #forwarders
    }
}

fn stats(network: &Network) -> TokenStream {
    let interface = &network.interface;
    let private = &interface.runtime.private;
    let this = &interface.provided[0];
    let formulas = interface.stats.iter().map(|stat| &stat.formula);
    let formulas = quote!(#(#formulas)*);
    let used = network
        .components
        .iter()
        .map(|component| &component.name)
        .filter(|name| mentions(&formulas, &names::plain(name)));
    let components =
        used.map(|name| quote!(let #name = #private::Component::stats(&#this.#name, __period);));
    let settings = interface.bind_settings(&formulas, &quote!(#this));
    let tables = pools::bind_tables(&formulas, network, &quote!(#this));
    interface
        .stats_body(&quote!(#settings #tables #(#components)*), |it| reads::in_formula(it, network))
}

fn select(network: &Network) -> Option<TokenStream> {
    let interface = &network.interface;
    let (private, enumeration) = (&interface.runtime.private, interface.companion("Component"));
    let select = interface.runtime.code(network.select.as_ref()?);
    let settings = interface.bind_settings(&select, &quote!(self));
    let (names, picks): (Vec<_>, Vec<_>) = network
        .components
        .iter()
        .enumerate()
        .map(|(position, component)| {
            let variant = names::variant(&component.name);
            let (name, variant) = (&component.name, quote!(#enumeration::#variant));
            let (index, label, found) = match (component.pool(), component.is_group()) {
                (Some(_), _) => (
                    quote!((__index)),
                    quote!((self.#name.__number(__index))),
                    quote!(self.#name.__position(__index)),
                ),
                (None, true) => (quote!((__index)), quote!((__index)), quote!(__index)),
                (None, false) => (quote!(), quote!(), quote!(0)),
            };
            (
                quote!((#position, __index) => __Some(#variant #label)),
                quote!(#variant #index => (#position, #found)),
            )
        })
        .unzip();
    Some(quote! {
        const SELECTS: __bool = true;
        #[inline]
        fn select(
            &self,
            __candidates: #private::select::Candidates<'_>,
        ) -> __Option<#private::select::Pick> {
            #settings
            let __name = |__pick| match __pick {
                #(#names,)*
                _ => __None,
            };
            #private::select::ask::<#enumeration>(__candidates, &__name, #select)
                .map(|__choice| match __choice { #(#picks,)* })
        }
    })
}
