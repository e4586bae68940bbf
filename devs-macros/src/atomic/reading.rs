//! What a diagram's behaviour depends on. A search may leave out of a state only what this shows that
//! the model never reads, so any doubt counts as a read.

use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::visit_mut::{self, VisitMut};
use syn::{BinOp, Expr, Ident, Member, Stmt, parse_quote};

use super::added;
use super::ast::{Datum, Diagram, Edge, Phase, Timer};
use crate::interface::Interface;
use crate::interface::search::Reading;
use crate::syntax::tokens::{member, mentions, same, uses_variable};
use crate::syntax::writes::assigns;
use crate::syntax::{names, source};

pub fn of(diagram: &Diagram, interface: &Interface) -> Reading {
    let [_, now, elapsed, ..] = &interface.provided;
    let everywhere = Vec::from_iter(0..diagram.phases.len());
    let mut recordings = Recordings { interface, fed: Vec::new() };
    let mut action = |statements: &[Stmt]| {
        let mut statements = statements.to_vec();
        statements.iter_mut().for_each(|statement| recordings.visit_stmt_mut(statement));
        quote!(#({ #statements })*)
    };
    // Each piece of code: what it is called, and the phases that it can run from.
    let mut pieces: Vec<(String, &[usize], TokenStream)> = Vec::new();
    for Edge { written, sources, .. } in diagram.edges.iter().chain(&diagram.starts) {
        let (guard, arguments) = (written.guard.condition(), &written.arguments);
        let (sends, action) = (written.sends.iter().map(|it| &it.value), action(&written.action));
        let code = quote!((#guard), #((#sends),)* #((#arguments),)* #action);
        pieces.push((source::text(&written.tokens), sources, code));
    }
    for Phase { name, settings, .. } in &diagram.phases {
        let (entry, invariant) = (settings.entry.as_deref().map(&mut action), &settings.invariant);
        let afters = settings.afters.iter().map(|after| &after.tokens);
        let defaults = settings.data.iter().map(|datum| &datum.default);
        let code = quote!(#((#afters),)* #((#defaults),)* (#invariant), #entry);
        pieces.push((format!("#[phase({name})]"), &everywhere, code));
    }
    let groups = diagram.groups.iter().map(|it| (&it.name, "phase", &it.invariant));
    let timers = diagram.timers.iter().map(|it| (&it.name, "timer", &it.after));
    for (name, attribute, code) in groups.chain(timers) {
        pieces.push((format!("#[{attribute}({name})]"), &everywhere, quote!(#code)));
    }

    let (fed, added) = (recordings.fed, added_state(diagram, interface));
    let mut reading = Reading { fed, added, ..Reading::default() };
    for (text, phases, code) in pieces {
        if uses_variable(&code, now) {
            reading.now.get_or_insert(text);
        }
        if uses_variable(&code, elapsed) {
            reading.timed.extend(phases);
        }
        note_uses_of_self(code, &mut reading);
    }
    reading
}

fn note_uses_of_self(code: TokenStream, reading: &mut Reading) {
    let tokens = Vec::from_iter(code);
    for (position, token) in tokens.iter().enumerate() {
        match (token, member(&tokens[position + 1..])) {
            (TokenTree::Group(group), _) => note_uses_of_self(group.stream(), reading),
            (TokenTree::Ident(word), used) if word == "self" => match used {
                Some((field, false, _)) => reading.fields.push(field.clone()),
                Some((method, ..)) => _ = reading.call.get_or_insert(format!("self.{method}(..)")),
                None => _ = reading.call.get_or_insert("self".to_owned()),
            },
            (TokenTree::Literal(text), _) if mentions(text, "self") => {
                reading.call.get_or_insert("self".to_owned());
            }
            _ => {}
        }
    }
}

/// Blanks out what only goes into a statistic: `self.sum += now`, or `self.load.set(now, 2)`.
struct Recordings<'a> {
    interface: &'a Interface,
    fed: Vec<String>,
}

impl Recordings<'_> {
    /// The statistic that `place` is, or is a part of.
    fn statistic(&self, place: &Expr) -> Option<Ident> {
        match place {
            Expr::Field(access) => match (&*access.base, &access.member) {
                (Expr::Path(base), Member::Named(name)) if base.path.is_ident("self") => {
                    self.interface.is_statistic(name).then(|| name.clone())
                }
                (base, _) => self.statistic(base),
            },
            Expr::Index(index) => self.statistic(&index.expr),
            _ => None,
        }
    }

    /// Blanks the times and statistics whose values go nowhere but into that of `expr`.
    fn blank(&self, expr: &mut Expr) {
        match expr {
            Expr::Binary(it)
                if !assigns(&it.op) && !matches!(it.op, BinOp::And(_) | BinOp::Or(_)) =>
            {
                self.blank(&mut it.left);
                if !limits_right_side(&it.op) {
                    self.blank(&mut it.right);
                }
            }
            Expr::Cast(syn::ExprCast { expr: inner, .. })
            | Expr::Index(syn::ExprIndex { expr: inner, .. })
            | Expr::Paren(syn::ExprParen { expr: inner, .. }) => self.blank(inner),
            Expr::MethodCall(call)
                if never_fails(&call.method) && !can_change_others(&call.args) =>
            {
                self.blank(&mut call.receiver);
            }
            Expr::Path(it) if it.path.is_ident("now") || it.path.is_ident("elapsed") => {
                *expr = parse_quote!(0);
            }
            Expr::Field(access) if !matches!(*access.base, Expr::Path(_)) => {
                self.blank(&mut access.base);
            }
            Expr::Field(_) if self.statistic(expr).is_some() => *expr = parse_quote!(0),
            _ => {}
        }
    }
}

/// Whether some values on its right make it panic, as zero does a division.
fn limits_right_side(operator: &BinOp) -> bool {
    matches!(operator.to_token_stream().to_string().trim_end_matches('='), "/" | "%" | "<<" | ">>")
}

/// Whether this is a method of numbers, times or collectors that gives a value for any receiver.
fn never_fails(method: &Ident) -> bool {
    let method = method.to_string();
    ["as_", "saturating_", "wrapping_"].iter().any(|start| method.starts_with(start))
        || ["clone", "count", "into", "len", "level", "max", "mean", "min"].contains(&&*method)
}

/// Whether these arguments of a call hold a `&mut` or a closure.
fn can_change_others(arguments: impl ToTokens) -> bool {
    arguments.into_token_stream().into_iter().any(|token| match token {
        TokenTree::Group(group) => can_change_others(group.stream()),
        TokenTree::Ident(word) => word == "mut",
        TokenTree::Punct(mark) => mark.as_char() == '|',
        TokenTree::Literal(_) => false,
    })
}

impl VisitMut for Recordings<'_> {
    fn visit_stmt_mut(&mut self, statement: &mut Stmt) {
        visit_mut::visit_stmt_mut(self, statement);
        let Stmt::Expr(expr, _) = statement else { return };
        let (place, values) = match expr {
            Expr::Assign(it) => (&mut it.left, vec![&mut *it.right]),
            Expr::Binary(it) if assigns(&it.op) && limits_right_side(&it.op) => {
                (&mut it.left, Vec::new())
            }
            Expr::Binary(it) if assigns(&it.op) => (&mut it.left, vec![&mut *it.right]),
            // Any other method may give a value, which the last statement of a block passes on.
            Expr::MethodCall(it)
                if self
                    .statistic(&it.receiver)
                    .is_some_and(|name| self.interface.only_records(&name, &it.method))
                    && !can_change_others(&it.args) =>
            {
                (&mut it.receiver, it.args.iter_mut().collect())
            }
            _ => return,
        };
        let Some(statistic) = self.statistic(place) else { return };
        self.blank(place);
        for value in values {
            let written = value.clone();
            self.blank(value);
            self.fed.extend((!same(value, written)).then(|| names::plain(&statistic)));
        }
    }
}

/// The phases' data, the timers and the replies, as in [`Reading::added`].
fn added_state(diagram: &Diagram, interface: &Interface) -> Vec<(String, TokenStream)> {
    let (private, add) = (&interface.runtime.private, interface.add_to_key(&quote!(__value)));
    let data = diagram.data().into_iter().map(|Datum { name, .. }| {
        let write = quote! {
            __key.write_u8(self.#name.is_some().into());
            if let __Some(__value) = &*self.#name { #add }
        };
        (names::plain(name), write)
    });
    let timers = diagram.timers.iter().map(|Timer { name, item, .. }| {
        let write = match item {
            Some(_) => {
                quote!(#private::search::add_timers(&self.#name, __key, |__value, __key| { #add });)
            }
            None => quote!(#private::search::add_timer(&self.#name, __key);),
        };
        (names::plain(name), write)
    });
    let (ports, enumeration) = (diagram.reply_ports(), added::reply_enum(interface));
    let variants = ports.iter().map(|port| names::variant(&interface.outputs[*port].name));
    let write = quote! {
        __key.write_usize(self.__replies.len());
        for __reply in self.__replies.iter() {
            match __reply { #(#enumeration::#variants(__value) => { __key.write_usize(#ports); #add })* }
        }
    };
    data.chain(timers).chain(ports.first().map(|_| ("(replies)".to_owned(), write))).collect()
}
