//! Reads the struct and the couplings of `coupled!`.

use proc_macro2::{TokenStream, TokenTree};
use quote::quote;
use syn::parse::ParseStream;
use syn::{
    Attribute, Error, Expr, Generics, Ident, Pat, Result, Token, Visibility, braced, bracketed,
    parenthesized, token,
};

use super::ast::{Coupling, End, Index, Network, Request, WrittenCoupling};
use super::{fields, invariants};
use crate::interface::{Interface, Options};
use crate::syntax::attributes::{self, ON_COUPLED, take};
use crate::syntax::problems::Problems;
use crate::syntax::{cfg, names, recovery};

mod keyword {
    syn::custom_keyword!(drop);
    syn::custom_keyword!(then);
    syn::custom_keyword!(via);
}

const FORM: &str = "a coupling is written `component.port -> component.port;`";

/// Reads what follows the struct's attributes.
pub fn network(
    input: ParseStream,
    mut attrs: Vec<Attribute>,
    options: &Options,
    problems: &mut Problems,
) -> Result<(Network, Vec<WrittenCoupling>)> {
    let form = |error: Error| {
        let message = "`coupled!` holds `struct Name { components }`, and then the couplings";
        Error::new(error.span(), message)
    };
    let vis: Visibility = input.parse()?;
    let keyword: Token![struct] = input.parse().map_err(form)?;
    let name: Ident = input.parse().map_err(form)?;
    let mut generics: Generics = input.parse()?;
    generics.where_clause = input.parse()?;

    take(&mut attrs, "coupled");
    let header = (&vis, keyword.span, &name, &generics);
    let interface = Interface::new(options, &mut attrs, header, problems);
    let select = select(&mut attrs, problems);
    let invariants = invariants::read(&mut attrs, problems);
    let (settings, components, tables, couplings) = Default::default();
    let mut network =
        Network { interface, attrs, settings, components, tables, select, invariants, couplings };
    if !input.peek(token::Brace) {
        problems.keep::<()>(Err(form(Error::new(name.span(), ""))));
        return input.parse::<TokenStream>().map(|_| (network, Vec::new()));
    }
    let content;
    braced!(content in input);
    fields::read(&content, &mut network, problems);

    let (mut couplings, mut count) = (Vec::new(), 0);
    while !input.is_empty() {
        let statement = statement(input)?;
        if !statement.is_empty() {
            let parsed = recovery::parse_up_to(statement.clone(), statement, |input| {
                coupling(input, &mut count)
            });
            couplings.extend(problems.keep(parsed).flatten());
        }
    }
    Ok((network, couplings))
}

/// Reads the struct's attributes, with their misspellings corrected.
pub fn attributes(input: ParseStream, problems: &mut Problems) -> Result<Vec<Attribute>> {
    let mut attrs = input.call(Attribute::parse_outer)?;
    if !attributes::has_foreign_derive(&attrs) {
        attributes::correct(&mut attrs, &ON_COUPLED, problems);
    }
    Ok(attrs)
}

fn select(attrs: &mut Vec<Attribute>, problems: &mut Problems) -> Option<Expr> {
    let written = take(attrs, "select");
    if let Some(second) = written.get(1) {
        problems.report(second, "a coupled model has one `select`");
    }
    let select = attributes::arguments(written.first()?, "|due| due.last()", |input| input.parse());
    Some(problems.keep(select).unwrap_or_else(|| problems.placeholder()))
}

/// The tokens up to the next `;`, which is skipped.
fn statement(input: ParseStream) -> Result<TokenStream> {
    let mut tokens = Vec::new();
    while !input.is_empty() && input.parse::<Option<Token![;]>>()?.is_none() {
        tokens.push(input.parse::<TokenTree>()?);
    }
    Ok(tokens.into_iter().collect())
}

/// `count` is that of the couplings so far.
fn coupling(input: ParseStream, count: &mut usize) -> Result<Option<WrittenCoupling>> {
    if cfg::is_off(&input.call(Attribute::parse_outer)?) {
        return input.parse::<TokenStream>().map(|_| None);
    }
    if input.peek(Token![pub]) || input.peek(Token![struct]) || input.peek(Token![impl]) {
        return Err(
            input.error("`coupled!` holds one model and its couplings; move this out of it")
        );
    }
    let tokens: TokenStream = input.fork().parse()?;
    let from = end(input)?;
    let mut pattern = None;
    if input.peek(token::Paren) {
        let content;
        parenthesized!(content in input);
        pattern = Some(content.call(Pat::parse_multi_with_leading_vert)?);
    }
    input.parse::<Token![->]>().map_err(|error| Error::new(error.span(), FORM))?;
    let mut coupling = ending(input, (from, pattern), count, true)?;
    coupling.tokens = tokens;
    while !input.is_empty() {
        let start = input.fork();
        let slot = if coupling.then.is_none() && input.parse::<Option<keyword::then>>()?.is_some() {
            &mut coupling.then
        } else if coupling.otherwise.is_none()
            && !coupling.drops
            && input.parse::<Option<Token![else]>>()?.is_some()
        {
            // A component may be called `drop`.
            if input.peek(keyword::drop) && !input.peek2(Token![.]) && !input.peek2(token::Bracket)
            {
                input.parse::<keyword::drop>()?;
                coupling.drops = true;
                continue;
            }
            &mut coupling.otherwise
        } else {
            return Err(input.error(
                "expected `;`; a coupling has one receiver, and may have one each of `for`, `if` \
                 and `via`",
            ));
        };
        input.parse::<Option<Token![->]>>()?;
        let mut sequel = ending(input, (coupling.from.clone(), None), count, false)?;
        sequel.tokens = between(&start, input)?;
        *slot = Some(Box::new(sequel));
    }
    Ok(Some(coupling))
}

/// Reads the receiver and its clauses. Without `all_clauses` that is only `via`.
fn ending(
    input: ParseStream,
    (from, pattern): (End<Ident>, Option<Pat>),
    count: &mut usize,
    all_clauses: bool,
) -> Result<WrittenCoupling> {
    let mut to = end(input)?;
    let (start, mut each, mut filter, mut via) = (input.fork(), None, None, None);
    to.request = request(input)?;
    to.tokens.extend(between(&start, input)?);
    let start = input.fork();
    loop {
        if all_clauses && each.is_none() && input.parse::<Option<Token![for]>>()?.is_some() {
            let item = input.call(Pat::parse_single)?;
            input.parse::<Token![in]>()?;
            each = Some((item, input.parse()?));
        } else if all_clauses && filter.is_none() && input.parse::<Option<Token![if]>>()?.is_some()
        {
            filter = Some(input.parse()?);
        } else if via.is_none() && input.parse::<Option<keyword::via>>()?.is_some() {
            via = Some(input.parse()?);
        } else {
            break;
        }
    }
    *count += 1;
    let (number, clauses) = (*count, between(&start, input)?);
    let (tokens, lends_self, then, otherwise, drops) = Default::default();
    Ok(Coupling {
        number,
        tokens,
        from,
        pattern,
        to,
        clauses,
        each,
        filter,
        via,
        lends_self,
        then,
        otherwise,
        drops,
    })
}

/// The tokens that `input` has taken since it stood at `start`.
fn between(start: ParseStream, input: ParseStream) -> Result<TokenStream> {
    let mut tokens = TokenStream::new();
    while start.cursor() < input.cursor() {
        tokens.extend([start.parse::<TokenTree>()?]);
    }
    Ok(tokens)
}

fn request(input: ParseStream) -> Result<Option<Request>> {
    let mut values = None;
    if input.peek(token::Paren) {
        let content;
        parenthesized!(content in input);
        values = Some(Vec::from_iter(content.parse_terminated(|it| it.parse(), Token![,])?));
    }
    if !input.peek(token::Brace) {
        return Ok(values.map(Request::Call));
    }
    let name = |value: &Expr| syn::parse2(quote!(#value)).ok();
    let handle = match values.as_deref().unwrap_or_default() {
        [] => None,
        [value] if name(value).is_some() => name(value),
        [.., last] => {
            let message = "this is a name for the new member's handle: `pool.new(handle) { .. }`";
            return Err(Error::new_spanned(last, message));
        }
    };
    Ok(Some(Request::New { handle, arguments: fields::braced_arguments(input)? }))
}

fn end(input: ParseStream) -> Result<End<Ident>> {
    let component = match input.parse::<Option<Token![self]>>()? {
        Some(own) => own.into(),
        None => names::parse(input, FORM)?,
    };
    let (mut index, mut brackets) = (None, None);
    if input.peek(token::Bracket) {
        brackets = Some(input.fork().parse::<TokenTree>()?);
        let content;
        bracketed!(content in input);
        let is_all = content.peek(Token![*])
            && content.fork().parse::<TokenStream>()?.into_iter().count() == 1;
        index = Some(if is_all {
            content.parse::<Token![*]>().map(|_| Index::All)?
        } else {
            Index::At(content.parse()?)
        });
    }
    let dot: Token![.] = input.parse().map_err(|_| Error::new(component.span(), FORM))?;
    let port = names::parse(input, FORM)?;
    if input.peek(Token![.]) || input.peek(token::Bracket) && input.peek2(Token![.]) {
        let message = format!(
            "a coupling reaches one level, so it cannot go inside `{component}`; give that model a \
             port, and couple it to `{port}` there"
        );
        return Err(Error::new(port.span(), message));
    }
    let [owner, name] = [&component, &port].map(syn::ext::IdentExt::unraw);
    Ok(End { tokens: quote!(#owner #brackets #dot #name), component, index, port, request: None })
}
