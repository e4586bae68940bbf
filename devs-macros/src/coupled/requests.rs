//! Couplings that end at a pool or at a table of links: their checks, and their code.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Expr, Ident};

use super::ast::{Arguments, Component, Coupling, End, Index, Network, Request};
use super::{build, pools, routing};
use crate::syntax::problems::Problems;
use crate::syntax::tokens::{mentions, optional};
use crate::syntax::{names, pattern, source};

/// Resolves an end that names a table, or a pool without an index. That is at `position`.
pub fn resolve(
    End { tokens, component: name, index, port, request }: End<Ident>,
    position: Option<usize>,
    is_source: bool,
    network: &Network,
    problems: &mut Problems,
) -> Option<End> {
    let is_pool = network.pool(position).is_some();
    let request = match (names::plain(&port).as_str(), request) {
        _ if is_source || index.is_some() => None,
        ("new", None) if is_pool => {
            Some(Request::New { handle: None, arguments: Arguments::Named(Vec::new()) })
        }
        ("new", new @ Some(Request::New { .. })) if is_pool => new,
        ("end", Some(Request::Call(one))) if is_pool && one.len() == 1 => Some(Request::Call(one)),
        ("add" | "remove", Some(Request::Call(two))) if !is_pool && two.len() == 2 => {
            Some(Request::Call(two))
        }
        _ => None,
    };
    if request.is_some() {
        return Some(End { tokens, component: position, index, port, request });
    }
    let message = if is_pool {
        format!(
            "`{name}` is a pool: start a member with `{name}.new {{ .. }}`, end one with \
             `{name}.end(handle)`, and send to one with `{name}[handle].port`, or to all with \
             `{name}[*].port`"
        )
    } else {
        format!(
            "`{name}` is a table of links: change it with `.. -> {name}.add(a, b)` and \
             `.. -> {name}.remove(a, b)`, and follow it with `for b in {name}.from(a)`"
        )
    };
    problems.report(&tokens, message);
    None
}

/// Reports what does not go with pools and tables, or needs one.
pub fn check(coupling: &Coupling, network: &Network, problems: &mut Problems) {
    let Coupling { from, to, then, otherwise, .. } = coupling;
    if let (Some(Component { name, .. }), Some(Index::At(_))) =
        (network.pool(from.component), &from.index)
    {
        let message = format!(
            "a coupling starts from every member of a pool; to pick one, write `{name}[member].{} \
             -> .. if member.number() == ..`",
            from.port
        );
        problems.report(&from.tokens, message);
    }
    if let Some(then) = then.as_ref().filter(|_| !matches!(to.request, Some(Request::New { .. }))) {
        let message = "`then` passes on the handle of a new member, so it follows \
                       `pool.new(handle) { .. }`; for a second receiver, write a second coupling";
        problems.report(&then.tokens, message);
    }
    let can_miss = network.pool(to.component).is_some() && !matches!(to.index, Some(Index::All));
    let fallback = otherwise.as_deref().or(coupling.drops.then_some(coupling));
    if let Some(otherwise) = fallback.filter(|_| !can_miss) {
        let message = "`else` takes a message that a pool cannot: one for a member that has ended, \
                       or for a new one when it is full; write a second coupling with its own `if`";
        problems.report(&otherwise.tokens, message);
    }
    for sequel in coupling.sequels().filter(|sequel| sequel.to.component.is_none()) {
        let message = "`then` and `else` lead to a component; put one before the output, which may \
                       pass the message on at once";
        problems.report(&sequel.to.tokens, message);
    }
    for part in [coupling].into_iter().chain(coupling.sequels()) {
        if let Some(via) = part.via.as_ref().filter(|_| part.to.request.is_some()) {
            let message = "no message arrives here, so there is none to convert; name its parts in \
                           the sender, as in `a.out(job) -> pool.new { size: job.size }`";
            problems.report(via, message);
        }
        if let Some(Request::New { arguments: Arguments::Named(_), .. }) = &part.to.request
            && network.pool(part.to.component).is_some_and(|pool| pool.required.is_some())
        {
            let message = "this pool can be of any model, so its parameters have no known names; \
                           give them all at once: `pool.new { ..params }`";
            problems.report(&part.to.tokens, message);
        }
    }
    let is_read = |name: &&Ident| mentions(coupling.code(), &names::plain(name));
    if let Some(table) = network.tables.iter().map(|table| &table.name).find(is_read)
        && to.component.is_none()
    {
        let message =
            format!("a coupling to an output cannot read `{table}`; lead it to a component");
        problems.report(&coupling.clauses, message);
    }
}

/// Takes `__message` to a pool or a table.
pub fn code(network: &Network, coupling: &Coupling, is_sibling: bool) -> TokenStream {
    let (Coupling { to, .. }, runtime) = (coupling, &network.interface.runtime);
    let Some(pool @ Component { name, .. }) = network.pool(to.component) else {
        return link(network, coupling);
    };
    let (private, text) = (&runtime.private, source::text(&coupling.tokens));
    let sibling = optional((is_sibling && to.request.is_none()).then(|| quote!(__index)));
    let (label, port) = (names::plain(name), names::plain(&to.port));
    let (sender, container) = (
        routing::sender_id(network, coupling, Some(quote!(__pool))),
        build::container(pool, runtime),
    );
    let request = quote!(#private::Request {
        origin: #private::route::Origin { coupling: #text, sibling: #sibling },
        receiver: (#label, #port),
        sender: |__pool: &#container| #sender,
    });
    let sequel = |sequel: &Option<Box<Coupling>>| {
        sequel.as_ref().map(|sequel| routing::deliver(network, sequel, false))
    };
    let (then, otherwise) = (sequel(&coupling.then), sequel(&coupling.otherwise));
    let locate = |member: &Expr, found: TokenStream| {
        let member = pools::member_name(pool, member, runtime);
        quote! {
            let __name = #member;
            match self.#name.__locate::<__Pass>(__name, #request, __step)? {
                __Some(__member) => { #found }
                __None => { #otherwise }
            }
        }
    };
    match (&to.request, &to.index) {
        (Some(Request::New { handle, arguments }), _) => {
            let patterns = coupling.pattern.iter().chain(coupling.each.as_ref().map(|it| &it.0));
            let variables: Vec<_> = patterns.flat_map(pattern::variables).chain(handle).collect();
            let params = build::params(pool, (arguments, &to.port, &variables), &network.interface);
            let (handle, takes_refusal) = (
                handle.as_ref().map_or(quote!(_), |it| quote!(#it)),
                otherwise.is_some() || coupling.drops,
            );
            quote! {
                match self.#name.__start::<__Pass>(|#handle| #params, #takes_refusal, #request, __step)? {
                    __Some(#handle) => { #then }
                    __None => { #otherwise }
                }
            }
        }
        (Some(Request::Call(member)), _) => {
            locate(&member[0], quote!(self.#name.__end(__member, __step);))
        }
        (None, Some(Index::At(member))) => {
            let (convert, delivery) =
                (routing::converted(network, coupling), routing::to_member(name, runtime));
            locate(member, quote!(#convert #delivery))
        }
        _ => TokenStream::new(),
    }
}

fn link(network: &Network, coupling: &Coupling) -> TokenStream {
    let Coupling { to, tokens, .. } = coupling;
    let (Some(table), Some(Request::Call(values))) = (network.table(to.component), &to.request)
    else {
        return TokenStream::new();
    };
    let values = [&values[0], &values[1]];
    let link =
        pools::link(table, values, &source::text(tokens), &|pool| quote!(self.#pool), network);
    let (name, label, is_wanted) = (&table.name, names::plain(&table.name), to.port == "add");
    let sender = routing::sender_id(network, coupling, None);
    quote! {
        let (__start, __end) = __step.blame(#link, || #sender)?;
        self.#name.__changes.ask::<__Pass, _>((__start, __end, #is_wanted), #label, || #sender, __step)?;
    }
}
