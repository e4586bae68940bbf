//! What the code of couplings and formulas reads of the components.
//!
//! Mail is routed in several passes, and its receivers change in between. A coupling that read their
//! state could decide differently in each pass, and so lose or double a message.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::Ident;

use super::ast::{Component, Network, Shape};
use crate::syntax::problems::Problems;
use crate::syntax::tokens::{blaming, demand, is_group, member, regroup};
use crate::syntax::{gate, names, pattern, source};

/// A `self` and what follows it.
enum Use<'a> {
    /// `self.size`, for a parameter or constant.
    Setting,
    /// `self.worker.jobs` or `self.workers[i].jobs`.
    Field(&'a Component, &'a Ident),
    /// `self.workers.len()` and the like, which never change.
    Count,
    /// Anything else of a component.
    Component(&'a Ident),
    /// `self.method()`, or `self` alone.
    Whole,
}

/// What `tokens` start with, if that is the value `self`.
fn use_of_self<'a>(tokens: &'a [TokenTree], network: &'a Network) -> Option<Use<'a>> {
    let [TokenTree::Ident(first), rest @ ..] = tokens else { return None };
    if first != "self" || matches!(rest, [TokenTree::Punct(colon), ..] if colon.as_char() == ':') {
        return None;
    }
    let Some((name, false, rest)) = member(rest) else { return Some(Use::Whole) };
    let Some(component) = network.components.iter().find(|it| it.name == *name) else {
        return Some(Use::Setting);
    };
    let is_indexed = is_group(rest.first(), Delimiter::Bracket);
    let counts =
        |name: &Ident| ["len", "is_empty", "is_some", "is_none"].iter().any(|it| name == it);
    let is_one = is_indexed || matches!(component.shape, Shape::Single { .. });
    Some(match member(&rest[usize::from(is_indexed)..]) {
        Some((field, false, _)) if component.pool().is_none() => Use::Field(component, field),
        Some((method, true, _)) if counts(method) && !is_one => Use::Count,
        _ => Use::Component(name),
    })
}

/// Reports what a coupling's `code` plainly must not read. Returns whether it lends `self` out.
pub fn check(code: TokenStream, network: &Network, problems: &mut Problems) -> bool {
    let (tokens, mut lends_self) = (Vec::from_iter(code), false);
    for (position, token) in tokens.iter().enumerate() {
        match (use_of_self(&tokens[position..], network), token) {
            (Some(Use::Whole), _) => lends_self = true,
            (Some(Use::Component(name)), _) => problems.report(
                quote!(#token #name),
                "a coupling cannot read a component's state, which changes while messages are \
                 delivered; have the component send it, and decide in an atomic model",
            ),
            (_, TokenTree::Group(group)) => lends_self |= check(group.stream(), network, problems),
            _ => {}
        }
    }
    lends_self
}

/// Has the compiler check each field of a component that `code` reads. `rule` is the name of a trait
/// and that of its test, both in `names`.
fn check_fields(code: TokenStream, network: &Network, rule: &[TokenStream; 2]) -> TokenStream {
    let (interface, [verdict, test]) = (&network.interface, rule);
    let (tokens, private) = (Vec::from_iter(code), &interface.runtime.private);
    let (mut output, mut position) = (TokenStream::new(), 0);
    while let Some(token) = tokens.get(position) {
        if let Some(Use::Field(component, field)) = use_of_self(&tokens[position..], network) {
            let (owner, name) = (&tokens[position..position + 3], names::plain(field));
            let (model, blamed) = (&component.checked, quote!(#token #field));
            let test =
                |model| quote!(#private::names::#test::<#model>(#name, ::core::module_path!()));
            let example = syn::parse2(model.clone()).ok();
            let example =
                example.and_then(|it| gate::example(&interface.runtime, &interface.generics, &it));
            output.extend(match example {
                Some((stand_ins, model)) => {
                    let test = test(model.to_token_stream());
                    let arguments =
                        quote!(#private::names::ThisField::<{ #stand_ins #test }>, &#(#owner)*);
                    let passed =
                        demand(&blamed, quote!(#private::names::#verdict::pass), arguments);
                    blaming(&blamed, quote!((#passed)))
                }
                // Without an example this waits for the model's use, which `cargo check` skips.
                None => {
                    let (test, text) = (test(model.clone()), source::text(quote!(#(#owner)*)));
                    let message = format!("`{text}.{name}` cannot be read here");
                    quote!(({ const { ::core::assert!(#test, #message) }; &#(#owner)* }))
                }
            });
            position += 3;
            continue;
        }
        output.extend([match token {
            TokenTree::Group(group) => regroup(group, check_fields(group.stream(), network, rule)),
            _ => token.clone(),
        }]);
        position += 1;
    }
    output
}

/// The code of a coupling, which may read only the parameters and constants of components.
pub fn in_coupling(code: TokenStream, network: &Network) -> TokenStream {
    check_fields(code, network, &[quote!(IsFixed), quote!(is_fixed)])
}

/// A statistic's formula, in which a `Vec` of components can be indexed as an array can.
pub fn in_formula(formula: &syn::Expr, network: &Network) -> TokenStream {
    fn index(code: TokenStream, groups: &[&Ident]) -> TokenStream {
        let mut output: Vec<TokenTree> = Vec::new();
        for token in code {
            let TokenTree::Group(group) = &token else {
                output.push(token);
                continue;
            };
            let contents = index(group.stream(), groups);
            let is_field =
                matches!(&output[..], [.., TokenTree::Punct(dot), _] if dot.as_char() == '.');
            match output.last() {
                Some(TokenTree::Ident(name))
                    if groups.contains(&name)
                        && !is_field
                        && group.delimiter() == Delimiter::Bracket =>
                {
                    output.extend(blaming(group, quote!(.__at(#contents))));
                }
                _ => output.push(regroup(group, contents)),
            }
        }
        output.into_iter().collect()
    }
    let rebound = pattern::bound_in(formula);
    let groups = network.components.iter().filter(|it| matches!(it.shape, Shape::Vec { .. }));
    let groups: Vec<_> = groups.map(|it| &it.name).filter(|name| !rebound.contains(name)).collect();
    let code = index(super::pools::reading_totals(formula.to_token_stream(), network), &groups);
    check_fields(code, network, &[quote!(IsVisible), quote!(is_visible)])
}
