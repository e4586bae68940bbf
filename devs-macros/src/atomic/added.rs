//! The fields that hold a diagram's data, timers and replies. They are added to the user's struct, so
//! that its derives copy, show and store them with the rest.

use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote};
use syn::punctuated::Punctuated;
use syn::{Attribute, Fields, Ident, ItemStruct, Path, Token, Type, parse_quote};

use super::ast::{Datum, Diagram, Timer};
use crate::interface::{Added, Field, Interface, Options, Role};
use crate::syntax::source::Docs;
use crate::syntax::{generics, names, tokens};

pub fn are_needed(diagram: &Diagram) -> bool {
    diagram.has_agenda() || !diagram.data().is_empty()
}

/// The enum of the messages that external edges send.
pub fn reply_enum(interface: &Interface) -> Ident {
    format_ident!("__{}", interface.companion("Reply"))
}

/// How many replies have room in place.
pub fn reply_room(options: &Options, interface: &Interface) -> TokenStream {
    room(options.replies.as_ref().map(|it| &it.0), interface)
}

fn room(max: Option<&syn::Expr>, interface: &Interface) -> TokenStream {
    let private = interface.runtime.private_path();
    max.map_or(quote!({ #private::DEFAULT_ROOM }), |max| quote!({ #max }))
}

/// Adds the fields, and gives the definitions that they need.
pub fn fields(
    item: &mut ItemStruct,
    diagram: &Diagram,
    options: &Options,
    interface: &mut Interface,
) -> TokenStream {
    if let Fields::Unit = item.fields
        && are_needed(diagram)
    {
        (item.fields, item.semi_token) = (Fields::Named(parse_quote!({})), None);
    }
    let (Fields::Named(named), true) = (&mut item.fields, are_needed(diagram)) else {
        return TokenStream::new();
    };
    let (core, time) = (interface.runtime.core.clone(), interface.runtime.time.clone());
    let (private, derives) = (interface.runtime.private_path(), derives(&item.attrs));
    let mut added = Vec::new();
    let is_stored =
        ["Serialize", "Deserialize"].iter().any(|it| tokens::mentions(quote!(#(#derives)*), it));
    let mut add = |kind, name: &Ident, docs: &Docs, shown: TokenStream, ty: TokenStream| {
        let (comments, serde) =
            (docs.or("Added by `#[atomic]`."), storing(kind, name).filter(|_| is_stored));
        named.named.push(parse_quote!(#comments #serde #name: #ty));
        let (docs, name, role) = (docs.clone(), name.clone(), Role::Added(kind));
        added.push(Field { docs, name, ty: Type::Verbatim(shown), role, resets: false });
    };
    for Datum { docs, name, ty, .. } in diagram.data() {
        add(Added::Datum, name, docs, quote!(#ty), quote!(#private::diagram::PhaseData<#ty>));
    }
    for timer @ Timer { docs, name, item, .. } in &diagram.timers {
        let Some(item) = item else {
            add(Added::Timer, name, docs, quote!(Timer), quote!(#core::Timer<#time>));
            continue;
        };
        let (room, checked) = (
            room(timer.max.as_ref().or(timer.room.as_ref()), interface),
            checked_item(name, item, interface),
        );
        add(Added::Timer, name, docs, quote!(#item), quote!(#core::Timers<#checked, #time, #room>));
    }
    let mut hide = |name, ty| {
        add(Added::Hidden, &Ident::new(name, Span::call_site()), &Docs::default(), quote!(()), ty);
    };
    if diagram.has_agenda() {
        hide("__timeout", quote!(#core::Timer<#time>));
    }
    let mut definitions = TokenStream::new();
    let ports: Vec<_> =
        diagram.reply_ports().iter().map(|port| &interface.outputs[*port]).collect();
    if !ports.is_empty() {
        let (variants, types): (Vec<_>, Vec<_>) =
            ports.iter().map(|port| (names::variant(&port.name), &port.ty)).unzip();
        let generics = generics::used_by(&interface.generics, &quote!(#(#types)*));
        let (parameters, arguments, bounds) = generics.split_for_impl();
        let (name, room, quiet) =
            (reply_enum(interface), reply_room(options, interface), tokens::quiet_type());
        let serde = item
            .attrs
            .iter()
            .filter(|it| it.path().is_ident("serde") && tokens::mentions(it, "crate"));
        definitions = quote! {
            #[derive(#(#derives),*)] #(#serde)* #quiet
            enum #name #parameters #bounds { #(#variants(#types),)* }
        };
        hide("__replies", quote!(#private::List<#name #arguments, #room>));
    }
    // A derive above `#[atomic]` sees none of these fields, and the compiler names the missing ones.
    hide("_derive_goes_below_atomic", quote!(()));
    interface.fields.extend(added);
    definitions
}

/// What is empty is not stored, so a snapshot still opens when a model gains a reply, or a field
/// becomes a phase's value. The runtime stores the timeout itself.
fn storing(kind: Added, name: &Ident) -> Option<TokenStream> {
    let is_empty = match kind {
        Added::Timer => return None,
        Added::Datum => "::core::option::Option::is_none",
        Added::Hidden if name == "__replies" => "<[_]>::is_empty",
        Added::Hidden => return Some(quote!(#[serde(skip)])),
    };
    Some(
        quote!(#[serde(default = "::core::default::Default::default", skip_serializing_if = #is_empty)]),
    )
}

/// The type of a timer's items, behind the check that they can be told apart.
fn checked_item(timer: &Ident, item: &Type, interface: &mut Interface) -> TokenStream {
    let (item, private) = (quote!(#item), interface.runtime.private_path());
    if interface.generics.params.iter().any(|param| generics::uses(&item, param)) {
        return item;
    }
    let check = quote!(<#item as #private::demands::CanBeTimed>::HOLDS);
    interface.checked(&format!("Item{}", names::variant(timer)), &check, &item)
}

/// The derives on the struct that a list of replies can have too.
fn derives(attrs: &[Attribute]) -> Vec<Path> {
    const SHARED: [&str; 6] = ["Clone", "Debug", "PartialEq", "Eq", "Serialize", "Deserialize"];
    let lists = attrs.iter().filter(|attr| attr.path().is_ident("derive"));
    let parser = Punctuated::<Path, Token![,]>::parse_terminated;
    let all = lists.flat_map(|attr| attr.parse_args_with(parser)).flatten();
    all.filter(|path| SHARED.iter().any(|name| tokens::mentions(path, name))).collect()
}
