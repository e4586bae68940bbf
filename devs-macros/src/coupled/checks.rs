//! What the compiler must check, since a macro cannot see inside a component's type.
//!
//! A trait is declared for each check that has names to tell, so that its error can hold them.

use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::{Ident, Type};

use super::ast::{Arguments, Component, Coupling, Network, Shape};
use crate::interface::{Interface, Port};
use crate::syntax::code::Runtime;
use crate::syntax::tokens::{blaming, map_tokens, quiet_code};
use crate::syntax::{gate, generics, names, source};

/// Checks that each component is a model with the network's time type. One that is a type parameter
/// gets bounds instead; this returns the definitions of their traits.
pub fn components(Network { interface, components, .. }: &mut Network) -> TokenStream {
    let core = &interface.runtime.core;
    let generic = components.iter().filter(|component| component.required.is_some());
    let models = generic.map(|Component { model, .. }| quote!(#model: #core::Model));
    interface.generics = generics::with_bounds(&interface.generics, models);
    let mut traits = TokenStream::new();
    for component in components {
        traits.extend(required_ports(component, interface));
        check_type(component, interface);
    }
    traits
}

fn check_type(component: &mut Component, interface: &mut Interface) {
    let runtime @ Runtime { core, time, .. } = &interface.runtime;
    let private = runtime.private_path();
    let own = interface.ty();
    component.checked = map_tokens(component.model.to_token_stream(), &|token| {
        matches!(token, TokenTree::Ident(name) if name == "Self").then(|| own.clone())
    });
    let needs_alloc = matches!(
        component.shape,
        Shape::Vec { .. } | Shape::Single { boxed: true } | Shape::Optional { boxed: true, .. }
    ) || component.pool().is_some_and(|pool| pool.room.is_none());
    let allocates = needs_alloc.then(|| {
        let feature = blaming(&component.ty, quote!(#private::demands::Alloc));
        quote!(let _ = <#feature as #private::demands::TurnedOn>::HOLDS;)
    });
    let model = &component.checked;
    let both = syn::parse2::<Type>(quote!((#model, #time))).ok();
    match both.and_then(|both| gate::example(runtime, &interface.generics, &both)) {
        Some((stand_ins, Type::Tuple(both))) if component.required.is_none() => {
            let (example, time) = (both.elems.first(), both.elems.last());
            // A type whose arguments miss their bounds would be "no model" as well.
            let named = blaming(&component.model, quote!(::core::marker::PhantomData<(#example)>));
            let sound = gate::pass(runtime, quote!(let _: #named; true), example);
            let has_arguments = source::text(example).contains('<');
            let example =
                if has_arguments { blaming(&component.model, sound) } else { quote!(#example) };
            let own_time = blaming(&component.model, quote!(<(#example) as #core::Model>::Time));
            let network = blaming(&component.model, quote!(#private::demands::ThisModel));
            let check = quote! {
                #stand_ins #allocates
                <#network as #private::demands::CanHold<#example, #own_time, #time>>::HOLDS
            };
            let alias = interface.checked(&names::plain(&component.name), &check, model);
            component.checked = blaming(&component.model, alias);
        }
        _ => {
            let quiet = quiet_code();
            interface
                .aliases
                .extend(allocates.map(|check| quote!(#quiet const _: () = { #check };)));
        }
    }
}

/// Asks of a component that is a type parameter all that the network needs of it.
fn required_ports(component: &Component, interface: &mut Interface) -> TokenStream {
    let Component { name, model, required: Some([inputs, outputs]), arguments, .. } = component
    else {
        return TokenStream::new();
    };
    let Runtime { core, private, time, .. } = &interface.runtime;
    let mut demands = vec![quote!(#model: #core::Model<Time = #time>)];
    if matches!(arguments, Arguments::Named(_))
        && component.pool().is_none_or(|it| it.first.is_some())
    {
        let bound = quote!(#private::values::CanBuild<<#model as #core::Model>::Params>);
        let bound = blaming(model, bound);
        demands.push(quote!(#private::demands::ThisModel: #bound));
    }
    let owner = names::variant(name);
    let mut traits = TokenStream::new();
    let ports = inputs.iter().map(|it| (it, true)).chain(outputs.iter().map(|it| (it, false)));
    for (Port { name: port, ty, .. }, is_input) in ports {
        let (key, direction) = (names::key(port), if is_input { "input" } else { "output" });
        let has = format_ident!("Port{}Of{owner}", names::variant(port));
        let meaning = if is_input {
            quote!(#core::Model<Engine: #private::Delivers<Self, #key, __Message>>)
        } else {
            quote!(#private::Sends<#key, __Message>)
        };
        let message = format!(
            "`{{Self}}` has no {direction} port `{port}` that carries `{{__Message}}`, which `{}` \
             asks of its component `{name}`",
            interface.name
        );
        traits.extend(quote! {
            #[diagnostic::on_unimplemented(message = #message, label = "a port is missing")]
            pub trait #has<__Message>: #meaning {}
            #[diagnostic::do_not_recommend]
            impl<__Model, __Message> #has<__Message> for __Model where Self: #meaning {}
        });
        let bound = blaming(port, quote!(#has<(#ty)>));
        demands.push(quote!(#model: #bound));
    }
    interface.demands.extend(demands);
    traits
}

/// The module that holds the trait of one coupling.
pub fn module(coupling: &Coupling) -> Ident {
    format_ident!("coupling_{}", coupling.number)
}

/// The trait that holds if what a coupling delivers has the type that its receiver takes.
pub fn same_type(coupling: &Coupling, interface: &Interface) -> TokenStream {
    let [from, to] = [&coupling.from, &coupling.to]
        .map(|end| source::text(&end.tokens).replace('{', "{{").replace('}', "}}"));
    let (message, note) = match coupling.via {
        None => (
            format!("`{from}` sends `{{Sent}}`, but `{to}` takes `{{Self}}`"),
            format!(
                "convert the message with `via`: `{from} -> {to} via |message| ..;`, or \
                 `via Into::into`"
            ),
        ),
        Some(_) => (
            format!("this `via` gives `{{Sent}}`, but `{to}` takes `{{Self}}`"),
            format!("`via` must turn what `{from}` sends into what `{to}` takes"),
        ),
    };
    let (module, taken) = (module(coupling), quote!(::core::marker::PhantomData<fn(Self) -> Self>));
    // A parameter that is still unknown when the error is made keeps the compiler from advising a
    // generic model to name this trait as a bound.
    let open = interface.generics.params.first().map(|_| quote!(Open = ()));
    quote! {
        mod #module {
            #[diagnostic::on_unimplemented(
                message = #message, label = "the types differ", note = #note
            )]
            pub trait SameTypeAs<Sent, #open>: ::core::marker::Sized {
                fn same(message: &Sent, taken: #taken) -> &Self;
            }
            #[diagnostic::do_not_recommend]
            impl<T> SameTypeAs<T> for T {
                #[inline(always)]
                fn same(message: &T, _: #taken) -> &T { message }
            }
        }
    }
}
