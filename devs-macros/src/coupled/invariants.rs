//! The invariants of a coupled model, and what they read of its components.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::quote;
use syn::{Attribute, Expr};

use super::ast::Network;
use super::pools;
use crate::interface::search::Reading;
use crate::syntax::attributes::{arguments, take};
use crate::syntax::problems::Problems;
use crate::syntax::tokens::{is_group, member, mentions};
use crate::syntax::{names, source};

/// Removes and reads each `#[invariant(..)]`.
pub fn read(attrs: &mut Vec<Attribute>, problems: &mut Problems) -> Vec<Expr> {
    let condition = |attr| arguments(attr, "tank.level <= capacity", |input| input.parse());
    take(attrs, "invariant").iter().filter_map(|attr| problems.keep(condition(attr))).collect()
}

/// The items of `Network` that test them.
pub fn items(network: &Network) -> Option<TokenStream> {
    let Network { interface, invariants, components, .. } = network;
    invariants.first()?;
    let (code, this) = (quote!(#((#invariants))*), &interface.provided[0]);
    let used = components.iter().map(|it| &it.name).filter(|it| mentions(&code, &names::plain(it)));
    let (settings, tables) = (
        interface.bind_settings(&code, &quote!(#this)),
        pools::bind_tables(&code, network, &quote!(#this)),
    );
    let tests = invariants.iter().map(|invariant| {
        let (holds, text) = (interface.runtime.condition(invariant), source::text(invariant));
        quote!(if !#holds { return __Some(#text); })
    });
    Some(quote! {
        const HAS_INVARIANTS: __bool = true;
        fn __broken_invariant(&#this) -> __Option<&'static __str> {
            #settings #tables #(let #used = &#this.#used;)*
            #(#tests)*
            __None
        }
    })
}

/// What the invariants and `select` may read of the models inside. Any doubt counts as a read.
pub fn reading(network: &Network) -> Reading {
    let Network { interface, invariants, select, tables, .. } = network;
    let added = tables.iter().map(|table| {
        let (name, add) = (&table.name, interface.add_to_key(&quote!(&__link)));
        let write = quote! {
            __key.write_usize(self.#name.__links.len());
            for __link in self.#name.__links.iter() { #add }
        };
        (names::plain(name), write)
    });
    let mut reading = Reading { added: added.collect(), ..Reading::default() };
    let select = select.iter().filter(|select| mentions(select, "self"));
    note_names(quote!(#((#invariants))* #((#select))*), network, &mut reading);
    reading
}

fn note_names(code: TokenStream, network: &Network, reading: &mut Reading) {
    // Methods of iterators, lists, options and numbers, which read only what they are given.
    const PLAIN: &str = "abs all any as_ref contains count enumerate filter first get is_empty \
        is_none is_none_or is_some is_some_and iter last len map max min skip sum take windows zip";
    const FREE: [&str; 6] = ["from", "if", "in", "match", "Ok", "Some"];
    let tokens = Vec::from_iter(code);
    for (position, token) in tokens.iter().enumerate() {
        let before = |back| position.checked_sub(back).map(|it: usize| &tokens[it]);
        let is_dot = |it: Option<&TokenTree>| matches!(it, Some(TokenTree::Punct(it)) if it.as_char() == '.');
        let call = match (token, member(&tokens[position..])) {
            (TokenTree::Group(group), _) => {
                note_names(group.stream(), network, reading);
                None
            }
            (_, Some((name, is_called, _))) => {
                reading.names.push(names::plain(name));
                // A bare name or an index may stand for a model, whose methods can have any name.
                let may_be_model = match before(1) {
                    Some(TokenTree::Ident(it)) if !is_dot(before(2)) => {
                        let is_many = |name| {
                            network.components.iter().any(|it| it.name == name && it.is_group())
                        };
                        !is_many(it.to_string())
                            && network.tables.iter().all(|table| table.name != *it)
                    }
                    other => is_group(other, Delimiter::Bracket),
                };
                let is_plain = !may_be_model && PLAIN.split_whitespace().any(|it| name == it);
                (is_called && name != "phase" && !is_plain).then_some(name)
            }
            (TokenTree::Ident(name), _) if !is_dot(before(1)) => {
                let is_called = is_group(tokens.get(position + 1), Delimiter::Parenthesis);
                (is_called && FREE.iter().all(|it| name != it)).then_some(name)
            }
            _ => None,
        };
        reading.call = reading.call.take().or(call.map(|name| format!("{name}(..)")));
    }
}
