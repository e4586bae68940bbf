//! The code that builds the components.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::{Expr, Ident, Member};

use super::ast::{Arguments, Component, Network, Shape};
use super::pools;
use crate::interface::{Interface, lookup};
use crate::syntax::code::Runtime;
use crate::syntax::names;
use crate::syntax::tokens::{blaming, optional, same};

/// The type of a component's field.
pub fn container(component: &Component, runtime: &Runtime) -> TokenStream {
    let (core, private, model) = (&runtime.core, runtime.private_path(), &component.checked);
    let single = |boxed| {
        if boxed {
            quote!(#private::demands::Box<#core::Single<#model>>)
        } else {
            quote!(#core::Single<#model>)
        }
    };
    match &component.shape {
        Shape::Single { boxed } => single(*boxed),
        Shape::Optional { boxed, .. } => {
            let single = single(*boxed);
            quote!(::core::option::Option<#single>)
        }
        Shape::Array { len, .. } => quote!(#core::Group<#model, #private::Fixed<{ #len }>>),
        Shape::Vec { .. } => quote!(#core::Group<#model, #private::demands::Heap>),
        Shape::Pool(pool) => {
            let (heap, totals) = (quote!(#private::demands::Heap), pool.totals.len());
            let storage = pool.room.as_ref().map_or(heap, |len| quote!(#private::Fixed<{ #len }>));
            quote!(#core::Pool<#model, #storage, #totals>)
        }
    }
}

/// The same inside a function, where errors about it must fall on one span to count as one.
pub fn blamed_container(component: &Component, runtime: &Runtime) -> TokenStream {
    blaming(&component.model, container(component, runtime))
}

pub fn constructor(network: &Network) -> TokenStream {
    let interface = &network.interface;
    let Runtime { private, time, .. } = &interface.runtime;
    let (first_values, initialisers) = (interface.first_values(), interface.field_initialisers());
    let fields: Vec<_> = network.components.iter().map(|component| &component.name).collect();
    let locals: Vec<_> = fields.iter().map(|name| local(name)).collect();
    let built =
        network.components.iter().zip(&locals).map(|(it, local)| build(it, local, interface));
    let tables: Vec<_> = network.tables.iter().map(|table| &table.name).collect();
    let table_locals: Vec<_> = tables.iter().map(|name| local(name)).collect();
    let built_tables = network.tables.iter().map(|table| pools::build_table(table, network));
    let models = network.components.iter().map(|component| &component.checked);
    let spare = interface.broken.first().map(|(_, placeholder)| quote!(__broken: #placeholder));
    let values = network.components.iter().zip(&locals).map(|(it, local)| match it.shape {
        Shape::Optional { .. } => quote!(#local.take()),
        _ => quote!(#private::take_built(&mut #local)),
    });
    quote! {
        const READERS: &'static [fn() -> #private::read::Reader] =
            &[#(#private::read::reader::<#models>),*];
        #[inline]
        fn new(
            __params: Self::Params,
            __builder: &mut #private::Builder<'_, '_, #time>,
            __place: #private::Place<'_, Self>,
            __overrides: impl #private::read::Overrides,
        ) -> #private::Flow {
            #first_values
            #(let mut #locals = __None; #built)*
            #(let mut #table_locals = __None; #built_tables)*
            __place.fill(|| Self {
                #initialisers
                #(#fields: #values,)*
                #(#tables: #private::take_built(&mut #table_locals),)*
                #spare
            });
            __Ok(())
        }
    }
}

/// The variable that holds a component or table while the model is built.
pub fn local(name: &Ident) -> Ident {
    format_ident!("__component_{}", names::plain(name))
}

/// Builds a component into `local`.
fn build(component: &Component, local: &Ident, interface: &Interface) -> TokenStream {
    let runtime @ Runtime { core, private, .. } = &interface.runtime;
    let (model, label) = (&component.checked, names::plain(&component.name));
    let (own, variables) = (&component.arguments, component.shape.variables());
    let params = params(component, (own, &component.name, &variables), interface);
    let (builder, container) =
        (quote!(__builder.component(#label)), blamed_container(component, runtime));
    let single = |boxed| {
        let build = if boxed { quote!(__build_boxed) } else { quote!(__build) };
        let single = blaming(&component.model, quote!(#core::Single<#model>));
        runtime.or_halt(quote!(<#single>::#build(#builder, #params, &mut #local, __overrides)))
    };
    let group = |items, item| {
        let members = quote!(#private::demands::members(#items, |#item| #params));
        runtime.or_halt(quote!(<#container>::__build(#builder, #members, &mut #local, __overrides)))
    };
    match &component.shape {
        Shape::Single { boxed } => single(*boxed),
        Shape::Optional { boxed, condition } => {
            let (condition, single) = (runtime.condition(condition), single(*boxed));
            quote!(if #condition { #single })
        }
        Shape::Array { len, index } => {
            let index = index.as_ref().map_or(quote!(_), |index| quote!(#index));
            group(quote!(0_usize..{ #len }), index)
        }
        Shape::Vec { item, items } => group(runtime.code(items), quote!(#item)),
        Shape::Pool(pool) => {
            let max = pool.max.as_ref().map(|max| runtime.code(max));
            let max = optional(max.map(|max| quote!({ let __max: __usize = #max; __max })));
            let members =
                pool.first.as_ref().map_or(quote!(::core::iter::empty()), |(item, items)| {
                    let items = runtime.code(items);
                    quote!(#private::demands::members(#items, |#item| #params))
                });
            runtime.or_halt(quote!(<#container>::__build(#builder, #max, #members, &mut #local)))
        }
    }
}

/// The parameters of a member. `blamed` is where one is missed, and `variables` are in scope.
pub fn params(
    component: &Component,
    (arguments, blamed, variables): (&Arguments, &Ident, &[&Ident]),
    interface: &Interface,
) -> TokenStream {
    let runtime @ Runtime { core, .. } = &interface.runtime;
    let model = &component.checked;
    let fields = match arguments {
        // A call such as `Default::default()` needs to be told its type.
        Arguments::Whole(params @ Expr::Call(_)) => {
            let params = runtime.code(params);
            return quote!({ let __all: <#model as #core::Model>::Params = #params; __all });
        }
        Arguments::Whole(params) => {
            return runtime.owned(params, quote!(<#model as #core::Model>::Params));
        }
        Arguments::Named(_) if component.required.is_some() => {
            return runtime.default(quote!(<#model as #core::Model>::Params), quote!(CanBuild));
        }
        Arguments::Named(fields) => fields,
    };
    let mut draft = quote!(<#model as #core::Model>::__draft());
    for field in fields {
        let Member::Named(name) = &field.member else { continue };
        let times = interface.times_in(&field.expr, variables);
        // The name of a parameter that is not `Copy` is a reference, which the shorthand clones.
        let own = interface.fields.iter().find(|own| same(&own.name, &field.expr));
        let own = own.filter(|own| !variables.contains(&&own.name) || component.pool().is_none());
        let value = match own.filter(|_| field.colon_token.is_none() && !times.include(&field.expr))
        {
            Some(own) => runtime.owned(&field.expr, &own.ty),
            None => runtime.setting(&field.expr, &times),
        };
        // The compiler may blame the receiver for an unknown name, so that stands at the name too.
        let so_far = blaming(name, quote!(__draft));
        let (found, setter) = (lookup::find(so_far.clone(), name), Interface::setter(name));
        draft = quote!({ let #so_far = #draft; #found.#setter(#value) });
    }
    let given = blaming(blamed, quote!(__draft));
    let complete = blaming(blamed, quote!(#given.complete()));
    quote!({ let #given = #draft; #complete })
}
