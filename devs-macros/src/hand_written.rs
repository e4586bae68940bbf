//! `#[derive(Ports)]`: everything but the behaviour of a hand-written model.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{GenericArgument, Ident, ItemStruct, PathArguments, Type};

use crate::interface::search::Reading;
use crate::interface::{Interface, Options, Port};
use crate::syntax::code::Runtime;
use crate::syntax::problems::Problems;
use crate::syntax::{cfg, gate, generics, names, tokens};

pub fn expand(input: TokenStream) -> TokenStream {
    let mut problems = Problems::default();
    let Ok(mut item) = syn::parse2::<ItemStruct>(tokens::unify_names(input.clone())) else {
        let message = "`#[derive(Ports)]` goes on a struct, whose fields are the model's variables";
        return quote!(::core::compile_error!(#message););
    };
    let options = Options::from_attribute(&item.attrs, "ports", &mut problems);
    let core = options.runtime().core;
    if let Some(both) = cfg::decide(&input, |item| quote!(#core::__private::ports! { #item })) {
        return both;
    }
    let header = (&item.vis, item.struct_token.span, &item.ident, &item.generics);
    let mut interface = Interface::new(&options, &mut item.attrs, header, &mut problems);
    interface.add_fields(&mut item.fields, &mut problems);
    let [input_bags, output_bags] = [&mut interface.inputs, &mut interface.outputs]
        .map(|ports| ports.iter_mut().map(|port| take_bag(port, &core)).collect::<Vec<_>>());

    let [inbox_type, inbox, inbox_impls] =
        bags(&interface, &interface.companion("Inbox"), "input", &interface.inputs, &input_bags);
    let [outbox_type, outbox, outbox_impls] = bags(
        &interface,
        &interface.companion("Outbox"),
        "output",
        &interface.outputs,
        &output_bags,
    );
    let collectors =
        interface.inputs.iter().zip(0..).map(|(port, at)| collector(&interface, port, at));
    let (atom, ports) = (interface.atom_impl(), interface.implement_openly(quote!(#core::Ports)));
    // A derive cannot add to the struct's documentation, so the tables go on this impl.
    let (sent, rustdoc) = (sent(&interface), interface.rustdoc(""));
    let glue = quote! {
        #inbox_impls #outbox_impls #atom #(#collectors)*
        #rustdoc
        #ports {
            type Inbox = #inbox_type;
            type Outbox = #outbox_type;
            #sent
        }
    };
    let kind = quote!(#core::info::ModelKind::HandWritten);
    // Its code cannot be seen from here, so it may read anything.
    let unseen = || Some("impl Atomic".to_owned());
    let timed = Vec::from_iter(interface.inputs.first().map(|_| 0));
    let reading = || Reading { now: unseen(), call: unseen(), timed, ..Reading::default() };
    let model = interface.expand(&engine(&interface), &kind, &glue, reading);
    quote!(#problems #inbox #outbox #model)
}

/// The model's engine, behind the check that it implements `Atomic`.
fn engine(interface: &Interface) -> TokenStream {
    let runtime @ Runtime { core, private, .. } = &interface.runtime;
    let engine = quote!(#private::bags::BagEngine);
    let model = syn::parse2(interface.ty()).ok();
    match model.and_then(|model| gate::example(runtime, &interface.generics, &model)) {
        Some((stand_ins, model)) => {
            let check = quote!(#stand_ins let _ = <#model as #core::Atomic>::internal; true);
            gate::pass(runtime, check, engine)
        }
        None => engine,
    }
}

/// The item of `Ports` that finds a sent message by its position.
fn sent(interface: &Interface) -> TokenStream {
    let (Runtime { core, private, .. }, output) =
        (&interface.runtime, interface.companion("Output"));
    let lookups = interface.outputs.iter().map(|port| {
        let (name, message) = (&port.name, port.variant(&output, quote!(__message)));
        quote! {
            if let __Some(__message) =
                #private::bags::count_off(&__outbox.#name, &mut __position)
            {
                return __Some(#message);
            }
        }
    });
    quote! {
        #[inline]
        fn __sent(
            __outbox: &Self::Outbox,
            mut __position: __usize,
        ) -> __Option<#core::Output<'_, Self>> {
            #(#lookups)*
            __None
        }
    }
}

fn collector(interface: &Interface, Port { name, ty, .. }: &Port, position: u32) -> TokenStream {
    let runtime @ Runtime { core, private, .. } = &interface.runtime;
    let key = names::key(name);
    let header = interface.implement(quote!(#private::bags::Collects<#key, #ty>));
    let (clone, show) = (
        runtime.copy(ty, quote!(CanCollect), quote!(__message)),
        runtime.show(ty, quote!(__message)),
    );
    quote!(#header {
        const PORT: __u32 = #position;
        #[inline]
        fn collect(__inbox: &mut Self::Inbox, __message: &#ty) {
            __inbox.#name.push(#clone)
        }
        #[inline]
        fn show<'message>(__message: &'message #ty) -> #core::Value<'message> { #show }
    })
}

/// The type of a port's bag, and whether it may grow. If the port is written `Bag<T, N>`, its type
/// becomes `T`.
fn take_bag(port: &mut Port, core: &TokenStream) -> (TokenStream, bool) {
    if let Type::Path(path) = port.ty.clone()
        && let Some(last) = path.path.segments.last().filter(|last| last.ident == "Bag")
        && let PathArguments::AngleBracketed(arguments) = &last.arguments
        && let [GenericArgument::Type(message), _capacity] =
            arguments.args.iter().collect::<Vec<_>>()[..]
    {
        port.ty = message.clone();
        return (quote!(#path), false);
    }
    let message = &port.ty;
    (quote!(#core::Bag<#message>), true)
}

/// A struct with a bag for each port: its type, its definition and its impls.
fn bags(
    interface: &Interface,
    name: &Ident,
    direction: &str,
    ports: &[Port],
    bags: &[(TokenStream, bool)],
) -> [TokenStream; 3] {
    let (bags, may_grow): (Vec<_>, Vec<_>) = bags.iter().cloned().unzip();
    let (private, vis) = (&interface.runtime.private, &interface.vis);
    let generics = generics::used_by(&interface.generics, &quote!(#(#bags)*));
    let (parameters, arguments, bounds) = generics.split_for_impl();
    let fields: Vec<_> = ports.iter().map(|port| &port.name).collect();
    let docs = ports.iter().map(|port| port.docs.or(&format!("`{}`", port.name)));
    let doc =
        format!("The messages on the {direction} ports of a `{}` in one step.", interface.name);
    let quiet = tokens::quiet_type();
    let definition = quote! {
        #[doc = #doc]
        #quiet
        #vis struct #name #parameters #bounds { #(#docs pub #fields: #bags,)* }
    };
    let impls = quote! {
        impl #parameters ::core::default::Default for #name #arguments #bounds {
            #[inline]
            fn default() -> Self { Self { #(#fields: <#bags>::__new(#may_grow),)* } }
        }
        impl #parameters #private::bags::Bags for #name #arguments #bounds {
            #[inline(always)]
            fn each(
                &mut self,
                mut __visit: impl ::core::ops::FnMut(&mut dyn #private::bags::AnyBag),
            ) {
                #(__visit(&mut self.#fields);)*
            }
        }
    };
    [quote!(#name #arguments), definition, impls]
}
