//! The code that builds the components.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::{Expr, Ident, Member};

use super::ast::{Arguments, Component, Network, Shape};
use crate::interface::{Interface, lookup};
use crate::syntax::code::Runtime;
use crate::syntax::names;
use crate::syntax::tokens::{blaming, same};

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
    let locals: Vec<_> =
        fields.iter().map(|name| format_ident!("__component_{}", names::plain(name))).collect();
    let built =
        network.components.iter().zip(&locals).map(|(it, local)| build(it, local, interface));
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
            __place.fill(|| Self { #initialisers #(#fields: #values,)* #spare });
            __Ok(())
        }
    }
}

/// Builds a component into `local`.
fn build(component: &Component, local: &Ident, interface: &Interface) -> TokenStream {
    let runtime @ Runtime { core, private, .. } = &interface.runtime;
    let (model, label, params) =
        (&component.checked, names::plain(&component.name), params(component, interface));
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
    }
}

fn params(component: &Component, interface: &Interface) -> TokenStream {
    let runtime @ Runtime { core, .. } = &interface.runtime;
    let model = &component.checked;
    let fields = match &component.arguments {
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
        let times = interface.times_in(&field.expr, &component.shape.variables());
        // The name of a parameter that is not `Copy` is a reference, which the shorthand clones.
        let own = interface.fields.iter().find(|own| same(&own.name, &field.expr));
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
    let given = blaming(&component.name, quote!(__draft));
    let complete = blaming(&component.name, quote!(#given.complete()));
    quote!({ let #given = #draft; #complete })
}
