//! Looks up the ends of each coupling, and leaves out those that are wrong. The ports of
//! components are not visible to a macro; the generated code has the compiler check those.

use quote::quote;
use syn::{Expr, ExprLit, Ident, Lit, Pat};

use super::ast::{Component, Coupling, End, Index, Network, Shape, WrittenCoupling};
use super::{reads, requests};
use crate::interface::Port;
use crate::syntax::problems::Problems;
use crate::syntax::tokens::mentions;
use crate::syntax::{names, pattern, source};

pub fn couplings(
    written: Vec<WrittenCoupling>,
    network: &Network,
    problems: &mut Problems,
) -> Vec<Coupling> {
    let mut couplings: Vec<Coupling> = Vec::new();
    for written in written {
        let before = problems.count();
        let Some(mut coupling) = ends(written, network, problems) else { continue };
        coupling.lends_self = reads::check(coupling.code(), network, problems);
        requests::check(&coupling, network, problems);
        if problems.count() > before {
            continue;
        }
        let repeat =
            couplings.iter().any(|other| meaning(other) == meaning(&coupling)).then(|| {
                "this coupling is already there, and would deliver each message twice; remove one"
                    .to_owned()
            });
        if let Some(via) = coupling.via.as_ref().filter(|via| is_value(via, &coupling)) {
            let value = source::text(via);
            problems.report(via, format!("`via` takes a function or a closure: `via |_| {value}`"));
            continue;
        }
        match mistake(&coupling, network).or(repeat) {
            Some(message) => problems.report(&coupling.tokens, message),
            None => couplings.push(coupling),
        }
    }
    couplings
}

fn ends(written: WrittenCoupling, network: &Network, problems: &mut Problems) -> Option<Coupling> {
    let from = end(written.from.clone(), true, network, problems);
    let to = end(written.to.clone(), false, network, problems);
    let from = from.and_then(|from| name_sender(from, written.each.as_ref(), network, problems));
    with_ends(written, (&from?, to?), network, problems)
}

fn with_ends(
    written: WrittenCoupling,
    (from, to): (&End, End),
    network: &Network,
    problems: &mut Problems,
) -> Option<Coupling> {
    let Coupling {
        number,
        tokens,
        pattern,
        clauses,
        each,
        filter,
        via,
        then,
        otherwise,
        drops,
        ..
    } = written;
    let mut sequel = |sequel: Option<Box<WrittenCoupling>>| {
        let Some(sequel) = sequel else { return Some(None) };
        let to = end(sequel.to.clone(), false, network, problems)?;
        with_ends(*sequel, (from, to), network, problems).map(|it| Some(Box::new(it)))
    };
    let (then, otherwise, from, lends_self) =
        (sequel(then)?, sequel(otherwise)?, from.clone(), false);
    Some(Coupling {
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

/// Whether `via` is plainly a new message, and not a function that makes one.
fn is_value(via: &Expr, Coupling { pattern, .. }: &Coupling) -> bool {
    let mut parts = pattern.iter().flat_map(pattern::variables);
    match via {
        Expr::Array(_) | Expr::Binary(_) | Expr::Lit(_) | Expr::Struct(_) | Expr::Tuple(_) => true,
        Expr::Block(_) | Expr::Closure(_) | Expr::Group(_) | Expr::Paren(_) => false,
        _ => parts.any(|part| mentions(via, &names::plain(part))),
    }
}

/// A coupling's text, without the names that it does not use.
fn meaning(Coupling { from, pattern, to, clauses, .. }: &Coupling) -> String {
    let (receiver, is_used) = (&to.tokens, |name: &Ident| {
        mentions(clauses, &names::plain(name))
            || to.request.is_some()
            || matches!(&to.index, Some(Index::At(index)) if mentions(index, &names::plain(name)))
    });
    let index = match &from.index {
        Some(Index::Named(name)) if !is_used(name) => Some(Index::All.text()),
        index => index.as_ref().map(Index::text),
    };
    let pattern = pattern.as_ref().filter(|pattern| {
        pattern::shape(pattern).is_some() || pattern::variables(pattern).into_iter().any(is_used)
    });
    format!(
        "{:?} {index:?} {} {}",
        from.component,
        from.port,
        quote!((#pattern) #receiver #clauses)
    )
}

fn mistake(Coupling { from, to, .. }: &Coupling, network: &Network) -> Option<String> {
    if from.component != to.component || to.request.is_some() {
        return None;
    }
    let Some(component) = from.component else {
        let message = "an input cannot go straight to an output; put a component between them, \
                       which may pass it on after `0s`";
        return Some(message.to_owned());
    };
    let name = &network.components[component].name;
    let [from, to] = [from, to].map(|end| end.index.as_ref().map(Index::text));
    (from == to && from.as_deref() != Some("*")).then(|| {
        format!(
            "`{name}` cannot send to itself; keep that in its own state, or pass the message \
             through another component"
        )
    })
}

fn end(
    written: End<Ident>,
    is_source: bool,
    network: &Network,
    problems: &mut Problems,
) -> Option<End> {
    let is_named = |name: &Ident| *name == written.component;
    let tables = network.tables.iter().map(|table| &table.name);
    let position = network.components.iter().map(|it| &it.name).chain(tables).position(is_named);
    let is_request = network.pool(position).is_some() && written.index.is_none() && !is_source;
    if is_request || network.table(position).is_some() {
        return requests::resolve(written, position, is_source, network, problems);
    }
    let End { tokens, component: name, index, port, request } = written;
    let interface = &network.interface;
    if request.is_some() {
        let message =
            "a coupling ends at a port's name; to change the message, add `via |message| ..`";
        problems.report(&tokens, message);
        return None;
    }
    if name == "self" {
        if index.is_some() {
            problems.report(&tokens, format!("`self` takes no index: write `self.{port}`"));
            return None;
        }
        let (ports, opposite) = if is_source {
            (&interface.inputs, &interface.outputs)
        } else {
            (&interface.outputs, &interface.inputs)
        };
        let rule = "couplings start from the model's own inputs, and end at its own outputs";
        return has_port(&port, &interface.name, [ports, opposite], is_source, rule, problems)
            .then_some(End { tokens, component: None, index, port, request });
    }
    let Some(position) = position else {
        if interface.broken.iter().all(|(broken, _)| *broken != name) {
            let known = network.components.iter().map(|component| &component.name);
            problems.unknown(&name, &interface.name, "component", known);
        }
        return None;
    };
    let component = &network.components[position];
    if let Some(message) = index_mistake(component, index.as_ref(), &port, is_source) {
        problems.report(&tokens, message);
        return None;
    }
    if let Some([inputs, outputs]) = &component.required {
        let ports = if is_source { [outputs, inputs] } else { [inputs, outputs] };
        if inputs.is_empty() && outputs.is_empty() {
            let message = format!(
                "`{name}` can be any model, so state the ports that it must have, with \
                 `#[input(..)]` and `#[output(..)]` on the component"
            );
            problems.report_once(&port, message);
            return None;
        }
        has_port(
            &port,
            &name,
            ports,
            !is_source,
            "a coupling goes from a component's output to a component's input",
            problems,
        )
        .then_some(())?;
    }
    Some(End { tokens, component: Some(position), index, port, request })
}

/// In `group[i].port`, a name that means nothing else stands for each sender's index.
fn name_sender(
    from: End,
    each: Option<&(Pat, Expr)>,
    network: &Network,
    problems: &mut Problems,
) -> Option<End> {
    let Some(Index::At(Expr::Path(path))) = &from.index else { return Some(from) };
    let Some(name) = path.path.get_ident() else { return Some(from) };
    let binds = |pattern: &Pat| pattern::variables(pattern).contains(&name);
    if names::is_capitalised(name) || each.is_some_and(|(item, _)| binds(item)) {
        return Some(from);
    }
    if network.interface.fields.iter().all(|field| field.name != *name) {
        return Some(End { index: Some(Index::Named(name.clone())), ..from });
    }
    let group = &network.components[from.component?];
    let counts_members = group.shape.variables().contains(&name);
    if !counts_members && names::plain(name).chars().count() > 1 {
        return Some(from);
    }
    let message = format!(
        "`{name}` is a parameter or constant, so this could mean one member or each; for each, use \
         another name, and for that one, write `{}[({name})]`",
        group.name
    );
    problems.report(name, message);
    None
}

fn has_port(
    name: &Ident,
    owner: &Ident,
    [ports, opposite]: [&Vec<Port>; 2],
    is_input: bool,
    rule: &str,
    problems: &mut Problems,
) -> bool {
    let is_named = |port: &Port| port.name == *name;
    let (wanted, other) =
        if is_input { ("input port", "output") } else { ("output port", "input") };
    if ports.iter().any(is_named) {
        return true;
    } else if opposite.iter().any(is_named) {
        problems.report(name, format!("`{name}` is an {other} of `{owner}`; {rule}"));
    } else {
        problems.unknown(name, owner, wanted, ports.iter().map(|port| &port.name));
    }
    false
}

fn index_mistake(
    component: &Component,
    index: Option<&Index>,
    port: &Ident,
    is_source: bool,
) -> Option<String> {
    let name = &component.name;
    match (index, &component.shape) {
        (None, Shape::Pool(_)) => Some(format!(
            "`{name}` is a pool, so say who sends: `{name}[member].{port}` names the handle of each"
        )),
        (None, _) if component.is_group() => {
            let all = if is_source { "from" } else { "to" };
            Some(format!(
                "`{name}` is a group, so it needs an index: `{name}[0].{port}` for one member, or \
                 `{name}[*].{port}` {all} all"
            ))
        }
        (Some(_), _) if !component.is_group() => {
            Some(format!("`{name}` is one component, so it takes no index: write `{name}.{port}`"))
        }
        (Some(Index::At(index)), Shape::Array { len, .. }) if literal(index)? >= literal(len)? => {
            Some(format!(
                "`{name}` has {} members, numbered from 0, so there is no `{name}[{}]`",
                source::text(len),
                source::text(index)
            ))
        }
        _ => None,
    }
}

fn literal(expr: &Expr) -> Option<u128> {
    match expr {
        Expr::Lit(ExprLit { lit: Lit::Int(number), .. }) => number.base10_parse().ok(),
        Expr::Group(group) => literal(&group.expr),
        _ => None,
    }
}
