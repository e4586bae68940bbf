//! Searching and rewriting tokens, and choosing where the compiler's errors about them point.

use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{Ident, Type};

use super::names;

/// Names that generated code binds for the user's expressions.
const PROVIDED: [&str; 5] = ["self", "now", "elapsed", "total", "remaining"];

/// Whether `name` occurs in `tokens`, perhaps inside a format string.
pub fn mentions(tokens: impl ToTokens, name: &str) -> bool {
    tokens.into_token_stream().into_iter().any(|token| match token {
        TokenTree::Group(group) => mentions(group.stream(), name),
        TokenTree::Ident(ident) => names::plain(&ident) == name,
        TokenTree::Literal(literal) => literal.to_string().contains(&format!("{{{name}")),
        TokenTree::Punct(_) => false,
    })
}

/// Whether `tokens` have `name` where a variable can stand, and not only as a field, a function, a
/// macro or part of a path.
pub fn uses_variable(tokens: impl ToTokens, name: &Ident) -> bool {
    let tokens = Vec::from_iter(tokens.into_token_stream());
    let mark = |position: Option<usize>| match tokens.get(position?)? {
        TokenTree::Punct(mark) => Some(mark.as_char()),
        TokenTree::Group(group) if group.delimiter() == Delimiter::Parenthesis => Some('('),
        _ => None,
    };
    tokens.iter().enumerate().any(|(position, token)| match token {
        TokenTree::Group(group) => uses_variable(group.stream(), name),
        TokenTree::Ident(ident) if ident == name => {
            let before = [2, 1].map(|back| mark(position.checked_sub(back)));
            let after = [1, 2].map(|ahead| mark(Some(position + ahead)));
            let is_member = before[1] == Some('.') && before[0] != Some('.');
            let is_macro = after[0] == Some('!') && after[1] != Some('=');
            !(is_member
                || is_macro
                || before == [Some(':'); 2]
                || matches!(after[0], Some('(' | ':')))
        }
        other => matches!(other, TokenTree::Literal(_)) && mentions(other, &names::plain(name)),
    })
}

pub fn is_group(token: Option<&TokenTree>, delimiter: Delimiter) -> bool {
    matches!(token, Some(TokenTree::Group(group)) if group.delimiter() == delimiter)
}

/// The name after a leading dot, whether it is called, and what follows it.
pub fn member(tokens: &[TokenTree]) -> Option<(&Ident, bool, &[TokenTree])> {
    let [TokenTree::Punct(dot), TokenTree::Ident(name), rest @ ..] = tokens else { return None };
    let is_turbofish = matches!(rest, [TokenTree::Punct(colon), TokenTree::Punct(_), ..] if colon.as_char() == ':');
    let is_called = is_turbofish || is_group(rest.first(), Delimiter::Parenthesis);
    (dot.as_char() == '.').then_some((name, is_called, rest))
}

/// Whether two pieces of code are the same but for white space.
pub fn same(a: impl ToTokens, b: impl ToTokens) -> bool {
    let squeeze = |tokens: TokenStream| tokens.to_string();
    squeeze(a.into_token_stream()) == squeeze(b.into_token_stream())
}

/// The span of the `struct` in a macro's input, which lends its hygiene to the provided names.
fn anchor(input: &TokenStream) -> Option<Span> {
    let is_struct = |token: &TokenTree| matches!(token, TokenTree::Ident(word) if word == "struct");
    input.clone().into_iter().find(is_struct).map(|keyword| keyword.span())
}

/// Gives the provided names in a macro's input the hygiene of its `struct`. Under `macro_rules!`
/// the pieces of a model can come from different contexts, and would not see each other's `self`.
pub fn unify_names(input: TokenStream) -> TokenStream {
    /// `None` if nothing changes, so that other groups keep the spans of their delimiters.
    fn unify(tokens: TokenStream, anchor: Span) -> Option<TokenStream> {
        let (mut tokens, mut changed) = (Vec::from_iter(tokens), false);
        for token in &mut tokens {
            match token {
                TokenTree::Ident(name) if PROVIDED.contains(&name.to_string().as_str()) => {
                    name.set_span(name.span().resolved_at(anchor));
                }
                TokenTree::Group(group) => match unify(group.stream(), anchor) {
                    Some(contents) => *token = regroup(group, contents),
                    None => continue,
                },
                _ => continue,
            }
            changed = true;
        }
        changed.then(|| tokens.into_iter().collect())
    }
    anchor(&input).and_then(|anchor| unify(input.clone(), anchor)).unwrap_or(input)
}

/// The provided names, as generated code must write them for the user's code to see them.
pub fn provided(anchor: Span) -> [Ident; 5] {
    PROVIDED.map(|name| Ident::new(name, Span::call_site().resolved_at(anchor)))
}

/// Whether `ty` is a built-in number or `bool`. Code for those needs no probing, which is slow to
/// compile.
pub fn is_primitive(ty: &Type) -> bool {
    const NAMES: [&str; 13] = [
        "bool", "f32", "f64", "u8", "u16", "u32", "u64", "usize", "i8", "i16", "i32", "i64",
        "isize",
    ];
    let Type::Path(path) = ty else { return false };
    path.path.get_ident().is_some_and(|name| NAMES.contains(&name.to_string().as_str()))
}

/// Replaces the tokens, at any depth, for which `replace` gives something.
pub fn map_tokens(
    tokens: TokenStream,
    replace: &dyn Fn(&TokenTree) -> Option<TokenStream>,
) -> TokenStream {
    let mut output = Vec::new();
    for token in tokens {
        match (replace(&token), token) {
            (Some(replacement), _) => output.extend(replacement),
            (None, TokenTree::Group(group)) => {
                output.push(regroup(&group, map_tokens(group.stream(), replace)));
            }
            (None, token) => output.push(token),
        }
    }
    output.into_iter().collect()
}

/// `group`, with other contents.
pub fn regroup(group: &Group, contents: TokenStream) -> TokenTree {
    let mut new = Group::new(group.delimiter(), contents);
    new.set_span(group.span());
    new.into()
}

/// The spans of the first and the last token.
pub fn ends(tokens: impl ToTokens) -> (Span, Span) {
    let mut spans = tokens.into_token_stream().into_iter().map(|token| token.span());
    let first = spans.next().unwrap_or_else(Span::call_site);
    (first, spans.last().unwrap_or(first))
}

/// `generated`, placed so that an error about the whole of it underlines `blamed`.
pub fn blaming(blamed: impl ToTokens, generated: TokenStream) -> TokenStream {
    let (first, last) = ends(blamed);
    let mut tokens: Vec<_> = generated.into_iter().collect();
    let count = tokens.len();
    for (position, token) in tokens.iter_mut().enumerate() {
        // `$crate` finds its crate through its span.
        if !matches!(token, TokenTree::Ident(ident) if ident == "$crate") {
            token.set_span(if position + 1 == count { last } else { first });
        }
    }
    tokens.into_iter().collect()
}

/// Calls a trait's method. If the trait is not implemented, the error underlines `blamed`. The
/// braces part the method from the call, so that the error does not go on to explain the call.
pub fn demand(blamed: impl ToTokens, method: TokenStream, arguments: impl ToTokens) -> TokenStream {
    let method = blaming(&blamed, method);
    blaming(blamed, quote!(({ #method })(#arguments)))
}

/// `Some(value)` or `None`, as tokens.
pub fn optional(value: Option<impl ToTokens>) -> TokenStream {
    match value {
        Some(value) => quote!(__Some(#value)),
        None => quote!(__None),
    }
}

/// Keeps lints off a generated type, whose names and fields carry the user's spans.
pub fn quiet_type() -> TokenStream {
    quote! {
        #[allow(
            dead_code, nonstandard_style, private_interfaces, unreachable_pub, unnameable_types,
            unused_qualifications, missing_debug_implementations, missing_copy_implementations,
            clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction
        )]
    }
}

/// The attributes of a generated enum of names.
pub fn plain_enum() -> TokenStream {
    let quiet = quiet_type();
    quote! {
        #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
        #[derive(::core::cmp::PartialEq, ::core::cmp::Eq)]
        #quiet
    }
}

/// Keeps lints off generated code.
pub fn quiet_code() -> TokenStream {
    quote! {
        #[allow(
            unused, nonstandard_style, private_interfaces, private_bounds, unnameable_types,
            unreachable_pub, irrefutable_let_patterns, bindings_with_variant_name, missing_docs,
            missing_debug_implementations, missing_copy_implementations, unused_qualifications,
            unused_results, unused_lifetimes, single_use_lifetimes, trivial_casts,
            clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction
        )]
    }
}
