//! The code of the couplings. Each is written once, under its sender.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{Expr, Pat};

use super::ast::{Component, Coupling, End, Index, Network, Shape};
use super::build::blamed_container;
use super::{checks, pools, reads, requests, senders};
use crate::interface::{Port, lookup};
use crate::syntax::code::Runtime;
use crate::syntax::tokens::{blaming, demand, optional};
use crate::syntax::{names, pattern, source};

/// The couplings from `sender` to components, in the order of those components.
fn inward(network: &Network, sender: Option<usize>) -> Vec<&Coupling> {
    let mut couplings: Vec<_> = network
        .couplings
        .iter()
        .filter(|it| it.from.component == sender && it.to.component.is_some())
        .collect();
    couplings.sort_by_key(|coupling| coupling.to.component);
    couplings
}

fn outward(network: &Network) -> impl Iterator<Item = &Coupling> {
    network.couplings.iter().filter(|coupling| coupling.to.component.is_none())
}

/// The user's code in the couplings to the model's own outputs.
pub fn outward_code(network: &Network) -> TokenStream {
    outward(network).map(Coupling::code).collect()
}

pub fn route(network: &Network) -> TokenStream {
    let interface = &network.interface;
    let (private, pass, step) =
        (&interface.runtime.private, interface.pass_generics(), interface.step_type());
    let senders = network.components.iter().enumerate().map(|(position, component)| {
        let name = &component.name;
        let lend = lend(network, position, &quote!(outputs), &inward(network, Some(position)));
        let inside = interface.runtime.or_halt(quote! {
            #private::route::inside::<__Pass, _>(&mut self.#name, __index, __sent, __step)
        });
        each_sender(network, position, &quote!(#inside #lend))
    });
    quote! {
        #[inline]
        fn route<#pass>(&mut self, __mail: &Self::Mail, __step: #step) -> #private::Flow {
            #(#senders)*
            __Ok(())
        }
    }
}

pub fn outputs(network: &Network) -> TokenStream {
    let (Runtime { private, time, .. }, pass) =
        (&network.interface.runtime, network.interface.pass_generics());
    let senders = (0..network.components.len()).filter_map(|position| {
        let couplings: Vec<_> =
            outward(network).filter(|coupling| coupling.from.component == Some(position)).collect();
        Some(each_sender(network, position, &lend(network, position, &quote!(relay), &couplings)?))
    });
    let step = quote!(&mut #private::Step<'__step, #time>);
    quote! {
        #[inline]
        fn outputs<'__step, #pass>(
            __mail: &Self::Mail,
            __step: #step,
            __sink: &mut (impl ?::core::marker::Sized + #private::Sink<'__step, Self>),
        ) -> #private::Flow {
            #(#senders)*
            __Ok(())
        }
    }
}

pub fn forwarders(network: &Network) -> TokenStream {
    let interface = &network.interface;
    let (private, pass, step) =
        (&interface.runtime.private, interface.pass_generics(), interface.step_type());
    let couplings = inward(network, None);
    let forwarder = |Port { name, ty, .. }: &Port| {
        let key = names::key(name);
        let header = interface.implement(quote!(#private::Forwards<#key, #ty>));
        let couplings =
            couplings.iter().filter(|it| it.from.port == *name).map(|it| follow(network, it));
        quote!(#header {
            #[inline]
            fn forward<#pass>(
                &mut self,
                __id: __u32,
                __message: &#ty,
                __step: #step,
            ) -> #private::Flow {
                #(#couplings)*
                __Ok(())
            }
        })
    };
    interface.inputs.iter().map(forwarder).collect()
}

/// Runs `body` with the `__index` and mail, `__sent`, of each member of a component that fired.
fn each_sender(network: &Network, position: usize, body: &TokenStream) -> TokenStream {
    let (component, runtime) = (&network.components[position], &network.interface.runtime);
    let (private, name, container) =
        (&runtime.private, &component.name, blamed_container(component, runtime));
    let sender = |nth| {
        quote! {
            let __Some((__index, __sent)) =
                #private::route::sender::<#container>(&__mail.#name, #nth)
        }
    };
    if component.is_group() {
        let sender = sender(quote!(__nth));
        quote!({ let mut __nth = 0; while #sender { __nth += 1; #body } })
    } else {
        let sender = sender(quote!(0));
        quote!(if #sender { #body })
    }
}

/// Follows `couplings` for each message in `__sent`.
fn lend(
    network: &Network,
    position: usize,
    function: &TokenStream,
    couplings: &[&Coupling],
) -> Option<TokenStream> {
    let (private, model) =
        (&network.interface.runtime.private, &network.components[position].checked);
    let arms = couplings.iter().map(|coupling| {
        let (port, follow) = (sending_port(network, &coupling.from), follow(network, coupling));
        quote! {
            if let __Some(__message) = #port.pick::<#model>(__output) {
                #follow
            }
        }
    });
    (!couplings.is_empty()).then(|| {
        network.interface.runtime.or_halt(quote! {
            #private::route::#function::<__Pass, #model>(
                __sent,
                __step,
                #[cfg_attr(not(debug_assertions), inline(always))]
                |__step, __output| {
                    #(#arms)*
                    __Ok(())
                },
            )
        })
    })
}

/// What a component says of one of its ports.
fn entry(network: &Network, component: &Component, port: &syn::Ident) -> TokenStream {
    let (core, model) = (&network.interface.runtime.core, &component.checked);
    lookup::find(quote!(<#model as #core::Model>::__ports()), port)
}

/// A value whose type tells what the port of a component at the start of a coupling carries.
fn sending_port(network: &Network, End { component, port, .. }: &End) -> Option<TokenStream> {
    let (private, component) =
        (&network.interface.runtime.private, &network.components[(*component)?]);
    Some(match &component.required {
        Some([_, outputs]) => typed_port(private, outputs, port, true),
        None => {
            let checked = quote!(#private::names::StartsCoupling::checked);
            demand(port, checked, entry(network, component, port))
        }
    })
}

/// The same for the port at its end.
fn receiving_port(network: &Network, Coupling { from, to, .. }: &Coupling) -> TokenStream {
    let (private, port) = (&network.interface.runtime.private, &to.port);
    let Some(component) = to.component.map(|position| &network.components[position]) else {
        return typed_port(private, &network.interface.outputs, port, false);
    };
    if let Some([inputs, _]) = &component.required {
        return typed_port(private, inputs, port, false);
    }
    let mut entry = entry(network, component, port);
    if let Some(sending) = sending_port(network, from) {
        entry = quote!(#sending.leads_to(#entry));
    }
    demand(port, quote!(#private::names::EndsCoupling::checked), entry)
}

/// The same for a port that is declared in this macro call.
fn typed_port(
    private: &TokenStream,
    ports: &[Port],
    name: &syn::Ident,
    is_source: bool,
) -> TokenStream {
    let ty = ports.iter().find(|port| port.name == *name).map(|port| &port.ty);
    let (key, kind) =
        (names::key(name), if is_source { quote!(OutputPort) } else { quote!(InputPort) });
    quote!(#private::route::#kind::<#ty, #key>(__PhantomData))
}

/// Takes `__message` along one coupling. Each piece of the user's code runs only once all that can
/// be told without it says that the coupling carries the message.
fn follow(network: &Network, coupling: &Coupling) -> TokenStream {
    let runtime = &network.interface.runtime;
    let only_if = |test: Option<TokenStream>, code| match test {
        Some(test) => quote!(if #test { #code }),
        None => code,
    };
    let [early_sender, late_sender] = senders::tests(coupling, runtime);
    let mut code = deliver(network, coupling, coupling.from.component == coupling.to.component);
    code = only_if(coupling.filter.as_ref().map(|filter| runtime.condition(filter)), code);
    code = for_each(coupling.each.as_ref(), only_if(late_sender, code), runtime);
    if let Some(pattern) = &coupling.pattern {
        code = pattern::matching(pattern, &code, &quote!());
    }
    code = if_received(network, coupling, only_if(early_sender, code));
    if let Some(Index::Named(index)) = &coupling.from.index {
        code = match network.pool(coupling.from.component) {
            Some(Component { name, .. }) => {
                quote!(let #index = __mail.#name.handle(__nth - 1); #code)
            }
            None => quote!(let #index: __usize = __index; #code),
        };
    }
    let owner = if coupling.to.component.is_some() { quote!(self) } else { quote!(__mail) };
    let settings = network.interface.bind_settings(&coupling.code(), &owner);
    let tables = pools::bind_tables(&coupling.code(), network, &owner);
    reads::in_coupling(quote!({ #settings #tables #code }), network)
}

/// Runs `code` for each item of a coupling's `for`, or once.
pub fn for_each(each: Option<&(Pat, Expr)>, code: TokenStream, runtime: &Runtime) -> TokenStream {
    let Some((item, items)) = each else { return code };
    let list = runtime.code(items);
    let items = blaming(items, quote!((#list)));
    quote!(for #item in #items { #code })
}

/// Runs `code` unless the coupling ends at an absent component, or at all of nobody.
pub fn if_received(network: &Network, coupling: &Coupling, code: TokenStream) -> TokenStream {
    let (Coupling { from, to, .. }, private) = (coupling, &network.interface.runtime.private);
    match (to.component.and_then(|position| network.components.get(position)), &to.index) {
        (Some(Component { name, shape: Shape::Optional { .. }, .. }), _)
        | (Some(Component { name, .. }), Some(Index::All)) => {
            let senders = usize::from(from.component == to.component);
            quote!(if #private::Component::count(&self.#name) > #senders { #code })
        }
        _ => code,
    }
}

/// Applies `via`, and has the compiler check that `__port` takes the result.
fn convert(coupling: &Coupling, runtime: &Runtime) -> TokenStream {
    let (value, blamed) = match &coupling.via {
        None => (quote!(__message), coupling.tokens.clone()),
        Some(via) => {
            let call = translate(via, runtime);
            (quote!(&#call), via.to_token_stream())
        }
    };
    let module = checks::module(coupling);
    let same =
        demand(blamed, quote!(#module::SameTypeAs::same), quote!(__value, __port.message_type()));
    quote! {
        let __value = #value;
        let __message = #same;
    }
}

fn translate(via: &Expr, runtime: &Runtime) -> TokenStream {
    let (private, function) = (&runtime.private, runtime.code(via));
    let Expr::Path(path) = via else {
        return blaming(via, quote!(#private::values::via(__message, #function)));
    };
    let last = path.path.segments.last().map(|last| last.ident.to_string());
    let argument = match last.as_deref() {
        // These take any type, so nothing would tell a message from a reference to it.
        Some("into" | "from") => runtime.copy(via, quote!(CanConvert), quote!(__message)),
        _ => runtime.demand(
            via,
            quote!(values::CanGive::argument),
            quote!(__message, #private::demands::ThisModel),
        ),
    };
    blaming(via, quote!(({ #function })(#argument)))
}

/// The code that converts the message for the coupling's receiving port, `__port`.
pub fn converted(network: &Network, coupling: &Coupling) -> TokenStream {
    let port = receiving_port(network, coupling);
    let convert = convert(coupling, &network.interface.runtime);
    quote!(let __port = #port; #convert)
}

/// The number of the model that sent the message. `own` stands for the receiving component.
pub fn sender_id(
    network: &Network,
    Coupling { from, to, .. }: &Coupling,
    own: Option<TokenStream>,
) -> TokenStream {
    let Some(Component { name, .. }) = from.component.map(|position| &network.components[position])
    else {
        return quote!(__id);
    };
    let sender = own.filter(|_| from.component == to.component).unwrap_or(quote!(&self.#name));
    let private = &network.interface.runtime.private;
    quote!(#private::route::id(#sender, __index))
}

/// Finds the receiver, converts the message, and hands it over. If the sender `is_sibling`, it must
/// not be the receiver.
pub fn deliver(network: &Network, coupling: &Coupling, is_sibling: bool) -> TokenStream {
    let Coupling { tokens, to, .. } = coupling;
    let is_addressed =
        network.pool(to.component).is_some() && !matches!(to.index, Some(Index::All));
    if is_addressed || to.request.is_some() {
        return requests::code(network, coupling, is_sibling);
    }
    let convert = converted(network, coupling);
    let interface = &network.interface;
    let private = &interface.runtime.private;
    let Some(receiver) = to.component.map(|position| &network.components[position].name) else {
        let port = interface.outputs.iter().find(|port| port.name == to.port);
        let output =
            port.map(|port| port.variant(interface.companion("Output"), quote!(__message)));
        let delivery = interface.runtime.or_halt(quote!(__sink(__step, #output)));
        return quote!(#convert #delivery);
    };
    let sibling = optional(is_sibling.then(|| quote!(__index)));
    let member = match &to.index {
        Some(Index::All) => {
            let delivery = interface.runtime.or_halt(quote! {
                #private::route::to_all::<__Pass, _, _, _>(
                    &mut self.#receiver, &__port, #sibling, __message, __step,
                )
            });
            return quote!(#convert #delivery);
        }
        Some(Index::At(address)) => {
            let (text, address) = (source::text(tokens), interface.runtime.index(address));
            let blamed = sender_id(network, coupling, None);
            let origin = quote!(#private::route::Origin { coupling: #text, sibling: #sibling });
            let count = quote!(#private::Component::count(&self.#receiver));
            quote!(#private::route::locate(#address, #count, #origin, || #blamed, __step)?)
        }
        _ => quote!(0),
    };
    let delivery = to_member(receiver, &interface.runtime);
    quote!(let __member = #member; #convert #delivery)
}

/// Hands `__message` to the `__port` of a `__member`.
pub fn to_member(receiver: &syn::Ident, runtime: &Runtime) -> TokenStream {
    let private = &runtime.private;
    runtime.or_halt(quote! {
        #private::route::to_member::<__Pass, _, _, _>(
            &mut self.#receiver, &__port, __member, __message, __step,
        )
    })
}
