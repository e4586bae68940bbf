//! The network as data for the run-time tools, and as tables for rustdoc.

use proc_macro2::TokenStream;
use quote::quote;

use super::ast::{Coupling, End, Index, Network, Shape};
use crate::interface::rustdoc::{code, prose, table};
use crate::syntax::code::Runtime;
use crate::syntax::tokens::optional;
use crate::syntax::{names, source};

/// The model's `ModelKind`.
pub fn kind(network: &Network) -> TokenStream {
    let Runtime { core, private, .. } = &network.interface.runtime;
    let components = network.components.iter().map(|component| {
        let (name, ty) = (names::plain(&component.name), source::text(&component.ty));
        let (doc, model) = (component.docs.text(), &component.checked);
        let shape = match &component.shape {
            Shape::Single { .. } => quote!(Single),
            Shape::Optional { .. } => quote!(Optional),
            Shape::Array { len, .. } => quote!(Array(#len)),
            Shape::Vec { .. } => quote!(Vec),
            Shape::Pool(_) => quote!(Pool),
        };
        quote!(#core::info::ComponentInfo::__new(
            #name, #ty, #doc, #core::info::Shape::#shape, #private::describe::<#model>,
        ))
    });
    let tables = network.tables.iter().map(|table| {
        let (name, ty, doc) = (names::plain(&table.name), table.type_text(), table.docs.text());
        quote!(#core::info::ComponentInfo::__new(
            #name, #ty, #doc, #core::info::Shape::Links, #private::describe_links,
        ))
    });
    let end = |end: &End| {
        let (component, index, port) = (
            optional(end.component),
            optional(end.index.as_ref().map(Index::text)),
            names::plain(&end.port),
        );
        quote!(#core::info::EndInfo::__new(#component, #index, #port))
    };
    let couplings = with_sequels(network).map(|(whole, coupling, clauses)| {
        let (text, from, to) =
            (source::text(&whole.tokens), end(&coupling.from), end(&coupling.to));
        quote!(#core::info::CouplingInfo::__new(#text, #from, #to, #clauses))
    });
    quote!(#core::info::ModelKind::Coupled(
        #core::info::CoupledInfo::__new(&[#(#components,)* #(#tables),*], &[#(#couplings),*])
    ))
}

/// Each coupling, and then its `then` and `else`: the whole, the part, and the clauses of that.
fn with_sequels(network: &Network) -> impl Iterator<Item = (&Coupling, &Coupling, String)> {
    network.couplings.iter().flat_map(|whole| {
        let parts = [
            ("", Some(whole)),
            ("then", whole.then.as_deref()),
            ("else", whole.otherwise.as_deref()),
        ];
        parts.into_iter().filter_map(move |(word, part)| {
            let Coupling { to, clauses, drops, .. } = part?;
            let request = to.request.as_ref().map(|_| to.tokens.clone().into_iter().skip(2));
            let request = source::text(TokenStream::from_iter(request.into_iter().flatten()));
            let words = [
                word.to_owned(),
                request,
                source::text(clauses),
                if *drops { "else drop" } else { "" }.to_owned(),
            ];
            let words: Vec<_> = words.into_iter().filter(|text| !text.is_empty()).collect();
            Some((whole, part?, words.join(" ")))
        })
    })
}

pub fn rustdoc(network: &Network) -> String {
    let components = network
        .components
        .iter()
        .map(|it| [code(&names::plain(&it.name)), code(&source::text(&it.ty)), prose(&it.docs)]);
    let tables = network.tables.iter();
    let tables =
        tables.map(|it| [code(&names::plain(&it.name)), code(&it.type_text()), prose(&it.docs)]);
    let couplings = with_sequels(network).map(|(_, it, clauses)| {
        let pattern = it.pattern.as_ref().map(|pattern| format!("({})", source::text(pattern)));
        let from = source::text(&it.from.tokens) + &pattern.unwrap_or_default();
        let to = it.to.tokens.clone().into_iter().take(if it.to.request.is_some() { 3 } else { 4 });
        [from, source::text(TokenStream::from_iter(to)), clauses].map(|text| code(&text))
    });
    table("Components", ["component", "type", ""], components.chain(tables))
        + &table("Couplings", ["from", "to", ""], couplings)
}
