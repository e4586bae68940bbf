//! Reads the attributes of a diagram.

mod edge;
mod phase;
mod timer;

use quote::ToTokens;
use syn::parse::ParseStream;
use syn::{Attribute, Block, Result, Token, bracketed, token};

use super::ast::{Guard, Written};
use crate::interface::Options;
use crate::syntax::attributes::{arguments, take};
use crate::syntax::problems::Problems;
use crate::syntax::source;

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
        let parser = |input: ParseStream| phase::phase(input, &mut written.declarations);
        if problems.keep(arguments(&attr, "Busy, after = 2s", parser)).is_none() {
            written.incomplete = true;
            attr.to_tokens(&mut written.broken_phases);
        }
    }
    for attr in take(attrs, "edge") {
        let edge = problems.keep(arguments(&attr, "Idle -> Busy, job?", edge::edge));
        written.incomplete |= edge.is_none();
        written.edges.extend(edge.flatten());
    }
    for attr in take(attrs, "timer") {
        let parser = |input: ParseStream| timer::timer(input, &mut written.timers);
        written.incomplete |=
            problems.keep(arguments(&attr, "retry, after = 2s", parser)).is_none();
    }
    for attr in take(attrs, "start") {
        let start = problems.keep(arguments(&attr, "Open, [self.is_open]", edge::start));
        written.incomplete |= start.is_none();
        written.starts.extend(start);
    }
    for attr in take(attrs, "finish") {
        let statements = problems.keep(arguments(&attr, "self.close()", Block::parse_within));
        written.finish.extend(statements.unwrap_or_default());
    }
    written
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
