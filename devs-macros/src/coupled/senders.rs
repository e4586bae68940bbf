//! Couplings that start from one member of a group: `group[index].port`.
//!
//! The `if` of such a coupling may keep the index in range, as `which < n` does, and may look at the
//! message, which only the right sender's should reach. So it is taken apart at each `&&`.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{BinOp, Expr, Ident};

use super::ast::{Coupling, Index, Network};
use super::{reads, routing};
use crate::syntax::code::Runtime;
use crate::syntax::tokens::mentions;
use crate::syntax::{names, pattern, source};

fn uses(code: impl ToTokens, variables: &[&Ident]) -> bool {
    variables.iter().any(|name| mentions(&code, &names::plain(name)))
}

/// The names for parts of the message, and those for the item of `for`.
fn variables(coupling: &Coupling) -> [Vec<&Ident>; 2] {
    [coupling.pattern.as_ref(), coupling.each.as_ref().map(|(item, _)| item)]
        .map(|pattern| pattern.map(pattern::variables).unwrap_or_default())
}

/// `part && ` for each part of the `if` that needs none of the `unknown` names.
fn known_conditions(filter: Option<&Expr>, unknown: &[&Ident], runtime: &Runtime) -> TokenStream {
    match filter {
        Some(Expr::Binary(both)) if matches!(both.op, BinOp::And(_)) => [&both.left, &both.right]
            .map(|part| known_conditions(Some(part), unknown, runtime))
            .into_iter()
            .collect(),
        Some(part) if !uses(part, unknown) => {
            let holds = runtime.condition(part);
            quote!((#holds) &&)
        }
        _ => TokenStream::new(),
    }
}

/// Whether the sender, `__index`, is the right one: the test to make before the pattern and `for`, or
/// else the one to make after them.
pub fn tests(coupling: &Coupling, runtime: &Runtime) -> [Option<TokenStream>; 2] {
    let Some(Index::At(index)) = &coupling.from.index else { return [None, None] };
    let [parts, items] = variables(coupling);
    let (private, filter, wanted) =
        (&runtime.private, coupling.filter.as_ref(), runtime.index(index));
    let test = |unknown: &[&Ident]| {
        let known = known_conditions(filter, unknown, runtime);
        Some(
            quote!(#known #private::route::Address::wide(#wanted) == __index as ::core::primitive::i128),
        )
    };
    if uses(index, &parts) {
        [None, test(&[])]
    } else if uses(index, &items) {
        [None, test(&parts)]
    } else {
        [test(&[parts, items].concat()), None]
    }
}

/// The method that refuses a sender which does not exist, since its coupling would never carry
/// anything.
pub fn check(network: &Network) -> Option<TokenStream> {
    let runtime @ Runtime { private, time, .. } = &network.interface.runtime;
    let checks = network.couplings.iter().filter_map(|coupling| {
        let Some(Index::At(index)) = &coupling.from.index else { return None };
        let [mut unknown, items] = variables(coupling);
        let each = coupling.each.as_ref().filter(|(_, list)| !uses(list, &unknown));
        if each.is_none() {
            unknown.extend(items);
        }
        if uses(index, &unknown) {
            return None;
        }
        let (group, text) =
            (&network.components[coupling.from.component?].name, source::text(&coupling.tokens));
        let (known, index) =
            (known_conditions(coupling.filter.as_ref(), &unknown, runtime), runtime.index(index));
        let count = quote!(#private::Component::count(&self.#group));
        let check = quote!(if #known true {
            #private::route::require_member(#index, #count, #text, __builder)?;
        });
        let check =
            routing::if_received(network, coupling, routing::for_each(each, check, runtime));
        let settings = network.interface.bind_settings(&coupling.code(), &quote!(self));
        Some(reads::in_coupling(quote!({ #settings #check }), network))
    });
    let checks = TokenStream::from_iter(checks);
    (!checks.is_empty()).then(|| {
        quote! {
            #[inline]
            fn check_senders(&self, __builder: &mut #private::Builder<'_, '_, #time>) -> #private::Flow {
                #checks
                __Ok(())
            }
        }
    })
}
