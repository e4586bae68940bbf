//! Reads `#[phase]`.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::ToTokens;
use syn::parse::ParseStream;
use syn::{Attribute, Error, Expr, Ident, Result, Stmt, Token, braced, parenthesized, token};

use super::guard;
use crate::atomic::ast::{After, Datum, Declaration, Guard, Settings};
use crate::syntax::problems::near_name;
use crate::syntax::recovery::parse_up_to;
use crate::syntax::source::{self, Docs};
use crate::syntax::{cfg, names};

/// The phase is kept even if a setting is wrong, so that its edges still find it.
pub fn phase(input: ParseStream, declarations: &mut Vec<Declaration>) -> Result<()> {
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
    let (mut members, mut settings) = (None, Settings::default());
    if input.peek(token::Paren) {
        let content;
        parenthesized!(content in input);
        settings.data = content.parse_terminated(datum, Token![,])?.into_iter().collect();
    }
    if input.peek(token::Brace) {
        let content;
        braced!(content in input);
        if content.peek2(Token![:]) {
            let message = format!(
                "braces list the phases of a group; data goes in parentheses: `{name}(name: Type)`"
            );
            return Err(content.error(message));
        }
        members =
            Some(content.parse_terminated(declaration, Token![,])?.into_iter().flatten().collect());
    }
    let declaration = Declaration { docs: Docs::of(&attrs), name, members, settings };
    Ok((!cfg::is_off(&attrs)).then_some(declaration))
}

fn datum(input: ParseStream) -> Result<Datum> {
    let form = "a phase's data is written `name: Type`, or `name: Type = default`";
    let (docs, start) = (Docs::of(&input.call(Attribute::parse_outer)?), input.span());
    let name = input.parse().map_err(|_| Error::new(start, form))?;
    input.parse::<Token![:]>().map_err(|_| Error::new(start, form))?;
    let ty = input.parse()?;
    let default = input.parse::<Option<Token![=]>>()?.map(|_| input.parse()).transpose()?;
    Ok(Datum { docs, name, ty, default })
}

fn settings(input: ParseStream, settings: &mut Settings) -> Result<()> {
    const KNOWN: &str =
        "a phase takes `after`, `entry`, `invariant` and `elapsed`, each as `name = ..`, and `end`";
    if input.peek(Token![|]) {
        return Err(input.error("each phase has its own `#[phase]`, with its own `after`"));
    }
    while !input.is_empty() {
        input.parse::<Token![,]>()?;
        if input.is_empty() {
            break;
        }
        let key: Ident = input.parse().map_err(|error| Error::new(error.span(), KNOWN))?;
        if key == "end" {
            settings.is_end = true;
            if input.peek(Token![=]) {
                return Err(Error::new(key.span(), "`end` takes no value: `#[phase(Done, end)]`"));
            }
            continue;
        }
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
