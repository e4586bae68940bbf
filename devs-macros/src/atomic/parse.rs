//! Reads `#[phase]`, `#[edge]` and `#[finish]`.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{
    Attribute, Block, Error, Expr, Ident, Pat, Result, Stmt, Token, braced, bracketed,
    parenthesized, token,
};

use super::ast::{After, Declaration, Guard, Send, Settings, Written, WrittenEdge};
use crate::interface::Options;
use crate::syntax::attributes::{arguments, take};
use crate::syntax::problems::{Problems, near_name};
use crate::syntax::recovery::parse_up_to;
use crate::syntax::source::{self, Docs};
use crate::syntax::{cfg, names};

mod keyword {
    syn::custom_keyword!(each);
    syn::custom_keyword!(max);
}

/// Removes the diagram's attributes and reads them.
pub fn diagram(attrs: &mut Vec<Attribute>, options: &Options, problems: &mut Problems) -> Written {
    let mut written = Written::default();
    if let Some(order) = &options.confluent {
        match source::text(&order.0).as_str() {
            "external_first" => written.external_first = true,
            "internal_first" => {}
            _ => problems.report(&order.0, "`confluent` is `internal_first` or `external_first`"),
        }
    }
    for attr in take(attrs, "phase") {
        let parser = |input: ParseStream| phase(input, &mut written.declarations);
        if problems.keep(arguments(&attr, "Busy, after = 2s", parser)).is_none() {
            written.incomplete = true;
            attr.to_tokens(&mut written.broken_phases);
        }
    }
    for attr in take(attrs, "edge") {
        let edge = problems.keep(arguments(&attr, "Idle -> Busy, job?", edge));
        written.incomplete |= edge.is_none();
        written.edges.extend(edge.flatten());
    }
    for attr in take(attrs, "finish") {
        let statements = problems.keep(arguments(&attr, "self.close()", Block::parse_within));
        written.finish.extend(statements.unwrap_or_default());
    }
    written
}

/// The phase is kept even if a setting is wrong, so that its edges still find it.
fn phase(input: ParseStream, declarations: &mut Vec<Declaration>) -> Result<()> {
    let Some(mut declaration) = declaration(input)? else {
        return input.parse::<TokenStream>().map(drop);
    };
    let result = settings(input, &mut declaration.settings);
    declarations.push(declaration);
    result
}

fn declaration(input: ParseStream) -> Result<Option<Declaration>> {
    let attrs = input.call(Attribute::parse_outer)?;
    let name =
        input.parse().map_err(|error| Error::new(error.span(), "expected the name of a phase"))?;
    let mut members = None;
    if input.peek(token::Brace) {
        let content;
        braced!(content in input);
        members =
            Some(content.parse_terminated(declaration, Token![,])?.into_iter().flatten().collect());
    }
    let declaration =
        Declaration { docs: Docs::of(&attrs), name, members, settings: Settings::default() };
    Ok((!cfg::is_off(&attrs)).then_some(declaration))
}

fn settings(input: ParseStream, settings: &mut Settings) -> Result<()> {
    const KNOWN: &str =
        "a phase takes `after`, `entry`, `invariant` and `elapsed`, each as `name = ..`";
    if input.peek(Token![|]) {
        return Err(input.error("each phase has its own `#[phase]`, with its own `after`"));
    }
    while !input.is_empty() {
        input.parse::<Token![,]>()?;
        if input.is_empty() {
            break;
        }
        let key: Ident = input.parse().map_err(|error| Error::new(error.span(), KNOWN))?;
        let equals: Token![=] = input.parse().map_err(|_| {
            Error::new(key.span(), format!("{KNOWN}; each phase has its own `#[phase]`"))
        })?;
        let is_repeat = match names::plain(&key).as_str() {
            "entry" => settings.entry.replace(entry(input)?).is_some(),
            "invariant" => settings.invariant.replace(input.parse()?).is_some(),
            "elapsed" => settings.head_start.replace(input.parse()?).is_some(),
            "after" => {
                settings.afters.push(after(input, &key, &equals)?);
                continue;
            }
            other => {
                let near = near_name(other, &["after", "entry", "invariant", "elapsed"]);
                let hint = near.map_or(KNOWN.to_owned(), |near| format!("did you mean `{near}`?"));
                return Err(Error::new(key.span(), format!("a phase has no `{other}`; {hint}")));
            }
        };
        if is_repeat {
            return Err(Error::new(key.span(), format!("this phase already has its `{key}`")));
        }
    }
    Ok(())
}

/// Statements, up to the next setting.
fn entry(input: ParseStream) -> Result<Vec<Stmt>> {
    let mut statements = Vec::new();
    loop {
        let statement = if input.peek(Token![let]) {
            input.parse()?
        } else {
            Stmt::Expr(input.parse()?, input.parse()?)
        };
        let is_last = matches!(statement, Stmt::Expr(_, None));
        statements.push(statement);
        if is_last || input.is_empty() || input.peek(Token![,]) {
            return Ok(statements);
        }
    }
}

/// `2s [guard]` is also how Rust indexes, so the guard is split off before the rest is parsed.
fn after(input: ParseStream, key: &Ident, equals: &Token![=]) -> Result<After> {
    let mut trees: Vec<TokenTree> = Vec::new();
    let mut open_angles = 0_usize;
    while !input.is_empty() && (open_angles > 0 || !input.peek(Token![,])) {
        let is_turbofish =
            input.peek(Token![<]) && trees.last().is_some_and(|last| last.to_string() == ":");
        open_angles += usize::from(is_turbofish || open_angles > 0 && input.peek(Token![<]));
        open_angles = open_angles.saturating_sub(usize::from(input.peek(Token![>])));
        trees.push(input.parse()?);
    }
    let tokens = quote::quote!(#key #equals #(#trees)*);
    let mut condition = Guard::None;
    if let [.., before, TokenTree::Group(last)] = trees.as_slice()
        && last.delimiter() == Delimiter::Bracket
        && (matches!(before, TokenTree::Literal(_))
            || source::has_gap(before.span(), last.span())
            || is_condition(last.stream()))
    {
        condition = parse_up_to(last, last.to_token_stream(), guard)?;
        trees.pop();
    }
    if trees.is_empty() {
        return Err(Error::new_spanned(tokens, "`after` needs a time, as in `after = 2s`"));
    }
    let delay: TokenStream = trees.into_iter().collect();
    let delay = parse_up_to(delay.clone(), delay, |input| {
        let delay = input.parse()?;
        let form = "expected `,`; a time is written like `2s`, with no space before its unit";
        if input.is_empty() { Ok(delay) } else { Err(input.error(form)) }
    })?;
    Ok(After { tokens, delay, guard: condition })
}

/// Whether the contents of brackets cannot be an index.
fn is_condition(tokens: TokenStream) -> bool {
    use syn::BinOp::{And, Eq, Ge, Gt, Le, Lt, Ne, Or};
    match syn::parse2(tokens.clone()) {
        Ok(Expr::Binary(binary)) => {
            matches!(binary.op, And(_) | Or(_) | Eq(_) | Ne(_) | Lt(_) | Le(_) | Gt(_) | Ge(_))
        }
        Ok(Expr::Unary(unary)) => matches!(unary.op, syn::UnOp::Not(_)),
        _ => tokens.to_string() == "else",
    }
}

fn guard(input: ParseStream) -> Result<Guard> {
    if !input.peek(token::Bracket) {
        return Ok(Guard::None);
    }
    let content;
    bracketed!(content in input);
    let guard = if content.parse::<Option<Token![else]>>()?.is_some() {
        Guard::Else
    } else {
        Guard::When(content.parse()?)
    };
    if content.is_empty() {
        Ok(guard)
    } else {
        Err(content.error("a guard is one condition, or `else`"))
    }
}

fn edge(input: ParseStream) -> Result<Option<WrittenEdge>> {
    if cfg::is_off(&input.call(Attribute::parse_outer)?) {
        return input.parse::<TokenStream>().map(|_| None);
    }
    let tokens = input.fork().parse()?;
    let (from, to) = ends(input)?;
    let mut edge = WrittenEdge {
        tokens,
        from,
        to,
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
                    "a message is matched by one pattern; a guard goes after it, in `[ ]`",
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
            signal.map_or(error, |port| Error::new(port.span(), edge.misplaced_output(&port)))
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
    Ok(Some(edge))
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

fn ends(input: ParseStream) -> Result<(Vec<Ident>, Ident)> {
    let form =
        |error: Error| Error::new(error.span(), "an edge starts with its phases: `From -> To`");
    let mut from = vec![input.call(Ident::parse_any).map_err(form)?];
    while input.parse::<Option<Token![|]>>()?.is_some() {
        from.push(input.call(Ident::parse_any).map_err(form)?);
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
