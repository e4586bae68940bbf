//! Reads `#[edge]` and `#[start]`.

use proc_macro2::{TokenStream, TokenTree};
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::{Attribute, Block, Error, Expr, Ident, Pat, Result, Token, parenthesized, token};

use super::guard;
use crate::atomic::ast::{Guard, Send, Source, WrittenEdge, misplaced_output};
use crate::syntax::{cfg, names, source};

mod keyword {
    syn::custom_keyword!(each);
    syn::custom_keyword!(max);
}

pub fn edge(input: ParseStream) -> Result<Option<WrittenEdge>> {
    if cfg::is_off(&input.call(Attribute::parse_outer)?) {
        return input.parse::<TokenStream>().map(|_| None);
    }
    let tokens = input.fork().parse()?;
    let (from, to) = ends(input)?;
    after_target(input, tokens, from, to).map(Some)
}

pub fn start(input: ParseStream) -> Result<WrittenEdge> {
    const FORM: &str =
        "a start is written `Phase(data), [guard] / action`; all but the phase is optional";
    let tokens = input.fork().parse()?;
    let to = input.parse().map_err(|error| Error::new(error.span(), FORM))?;
    let start = after_target(input, tokens, Vec::new(), to)?;
    match start.input.iter().chain(start.sends.iter().map(|send| &send.port)).next() {
        Some(port) => {
            Err(Error::new(port.span(), format!("nothing is sent or received yet; {FORM}")))
        }
        None => Ok(start),
    }
}

/// What is in parentheses, if they come next.
fn list<T>(input: ParseStream, item: fn(ParseStream) -> Result<T>) -> Result<Vec<T>> {
    if !input.peek(token::Paren) {
        return Ok(Vec::new());
    }
    let content;
    parenthesized!(content in input);
    Ok(content.parse_terminated(item, Token![,])?.into_iter().collect())
}

fn after_target(
    input: ParseStream,
    tokens: TokenStream,
    from: Vec<Source>,
    to: Ident,
) -> Result<WrittenEdge> {
    let mut edge = WrittenEdge {
        tokens,
        from,
        to,
        arguments: list(input, Expr::parse)?,
        input: None,
        pattern: None,
        guard: Guard::None,
        sends: Vec::new(),
        action: Vec::new(),
    };
    input.parse::<Option<Token![,]>>()?;
    if input.peek(Ident::peek_any) && input.peek2(Token![?]) {
        edge.input = Some(names::parse(input, "expected the name of a port")?);
        input.parse::<Token![?]>()?;
        if input.peek(token::Paren) {
            let content;
            parenthesized!(content in input);
            edge.pattern = Some(content.call(Pat::parse_multi_with_leading_vert)?);
            if content.peek(Token![:]) {
                let message = format!(
                    "the port has the type already, so the name is enough: `{}?({})`",
                    source::text(&edge.input),
                    source::text(&edge.pattern)
                );
                return Err(Error::new_spanned(content.parse::<TokenStream>()?, message));
            } else if !content.is_empty() {
                return Err(content.error(
                    "a message is matched by one pattern, which for a tuple is `((a, b))`; a guard goes after it, in `[ ]`",
                ));
            }
        }
    }
    edge.guard = guard(input)?;
    input.parse::<Option<Token![,]>>()?;
    while input.peek(Ident::peek_any) && input.peek2(Token![!]) {
        edge.sends.push(send(input)?);
        input.parse::<Option<Token![,]>>()?;
    }
    if input.parse::<Option<Token![/]>>()?.is_some() {
        let action: TokenStream = input.fork().parse()?;
        edge.action = input.call(Block::parse_within).map_err(|error| {
            // A signal, `port!`, is no statement.
            let signal = stray_signal(action.clone());
            signal.map_or(error, |port| Error::new(port.span(), misplaced_output(&port)))
        })?;
    } else if input.peek(token::Bracket) {
        return Err(input.error(
            "an edge has one guard, which comes before its outputs: `[guard] port!(value)`",
        ));
    } else if !input.is_empty() {
        return Err(input.error(
            "expected `port?(message)` to receive, `[guard]`, `port!(value)` to send or \
             `/ action`, in that order",
        ));
    }
    Ok(edge)
}

/// A `name!` that ends a statement.
fn stray_signal(action: TokenStream) -> Option<Ident> {
    let tokens = Vec::from_iter(action);
    let is = |token: &TokenTree, marks: &str| matches!(token, TokenTree::Punct(mark) if marks.contains(mark.as_char()));
    tokens.split(|token| is(token, ";,")).find_map(|statement| match statement {
        [TokenTree::Ident(name), bang] if is(bang, "!") => Some(name.clone()),
        _ => None,
    })
}

fn binding(input: ParseStream) -> Result<Ident> {
    let start = input.span();
    let name = input.parse().or_else(|_| input.parse::<Token![_]>().map(Ident::from));
    match name {
        Ok(name)
            if !names::is_capitalised(&name) && (input.is_empty() || input.peek(Token![,])) =>
        {
            Ok(name)
        }
        _ => Err(Error::new(
            start,
            "an edge gives each value of the phase that it leaves a plain name, or `_`; a \
             condition on one goes in the guard",
        )),
    }
}

fn ends(input: ParseStream) -> Result<(Vec<Source>, Ident)> {
    let form =
        |error: Error| Error::new(error.span(), "an edge starts with its phases: `From -> To`");
    let mut from = Vec::new();
    while from.is_empty() || input.parse::<Option<Token![|]>>()?.is_some() {
        let name = input.call(Ident::parse_any).map_err(form)?;
        from.push(Source { name, bindings: list(input, binding)? });
    }
    input.parse::<Token![->]>().map_err(form)?;
    let to = input.call(Ident::parse_any).map_err(form)?;
    if to == "_" {
        return Err(Error::new(to.span(), "an edge ends in one phase; to stay, write `continue`"));
    }
    Ok((from, to))
}

fn send(input: ParseStream) -> Result<Send> {
    let port = names::parse(input, "expected the name of a port")?;
    let mut send = Send { port, value: None, max: None };
    input.parse::<Token![!]>()?;
    if !input.peek(token::Paren) {
        return Ok(send);
    }
    let content;
    parenthesized!(content in input);
    let form = |error: Error| {
        Error::new(
            error.span(),
            "to send several messages, state a bound: `port!(each values, max = 8)`",
        )
    };
    let is_each = content.parse::<Option<keyword::each>>()?.is_some();
    if is_each || !content.is_empty() {
        send.value = Some(content.parse()?);
    }
    if is_each {
        content.parse::<Token![,]>().map_err(form)?;
        content.parse::<keyword::max>().map_err(form)?;
        content.parse::<Token![=]>().map_err(form)?;
        send.max = Some(content.parse()?);
    }
    content.parse::<Option<Token![,]>>()?;
    if content.is_empty() { Ok(send) } else { Err(form(content.error(""))) }
}
