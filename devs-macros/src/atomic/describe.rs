//! The diagram as data for the run-time tools, and as tables for rustdoc.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::Ident;

use super::ast::{Datum, Diagram, Edge, Phase, Send};
use crate::interface::Interface;
use crate::interface::rustdoc::{code, prose, table};
use crate::syntax::tokens::optional;
use crate::syntax::{names, source};

impl Phase {
    fn after_texts(&self) -> Vec<String> {
        let afters = self.settings.afters.iter();
        afters
            .map(|after| source::text(&after.delay) + &bracketed(after.guard.text(), " [", "]"))
            .collect()
    }
}

impl Send {
    fn value_text(&self) -> String {
        let value = self.value.as_ref().map(source::text).unwrap_or_default();
        match &self.max {
            Some(max) => format!("each {value}, max = {}", source::text(max)),
            None => value,
        }
    }
}

/// The items, with commas between them.
fn listed(items: &[impl ToTokens]) -> String {
    items.iter().map(source::text).collect::<Vec<_>>().join(", ")
}

/// `name(items)`, or the name alone.
fn applied(name: &Ident, items: &[impl ToTokens]) -> String {
    names::plain(name) + &bracketed(Some(listed(items)), "(", ")")
}

impl Edge {
    fn info(&self, core: &TokenStream) -> TokenStream {
        let Self { written, sources, outputs, .. } = self;
        let (text, to) = (source::text(&written.tokens), names::plain(&written.to));
        let from = written.from.iter().map(|from| names::plain(&from.name));
        let (target, input) = (optional(self.target), optional(self.input()));
        let [pattern, guard, action] =
            [written.pattern.as_ref().map(source::text), written.guard.text(), self.action_text()]
                .map(optional);
        let values = written.sends.iter().map(Send::value_text);
        let (timer, arguments) = (optional(self.timer()), listed(&written.arguments));
        let bindings = written.from.iter().map(|from| listed(&from.bindings));
        let is_plain = self.timer().is_none() && self.bindings.is_empty() && arguments.is_empty();
        let more = (!is_plain).then(|| quote!(.__with(#timer, &[#(#bindings),*], #arguments)));
        quote!(#core::info::EdgeInfo::__new(
            #text, &[#(#from),*], &[#(#sources),*], #to, #target, #input, #pattern, #guard,
            &[#((#outputs, #values)),*], #action,
        ) #more)
    }

    fn action_text(&self) -> Option<String> {
        let action = &self.written.action;
        (!action.is_empty()).then(|| source::text(quote!(#(#action)*)))
    }
}

fn bracketed(text: Option<String>, open: &str, close: &str) -> String {
    text.filter(|text| !text.is_empty())
        .map(|text| format!("{open}{text}{close}"))
        .unwrap_or_default()
}

/// The model's `ModelKind`.
pub fn kind(diagram: &Diagram, interface: &Interface) -> TokenStream {
    let core = &interface.runtime.core;
    let phases = diagram.phases.iter().enumerate().map(|(position, phase)| {
        let (name, doc) = (names::plain(&phase.name), phase.docs.text());
        let (group, afters) = (optional(phase.group), phase.after_texts());
        let entry = optional(phase.settings.entry.as_ref().map(|it| source::text(quote!(#(#it)*))));
        let invariant = optional(phase.settings.invariant.as_ref().map(source::text));
        let data = phase.settings.data.iter().map(|Datum { docs, name, ty, default }| {
            interface.field_info(name, &source::text(ty), docs, default.as_ref())
        });
        let is_end = diagram.is_end(position);
        let data = (is_end || !phase.settings.data.is_empty())
            .then(|| quote!(.__with(&[#(#data),*], #is_end)));
        quote! {
            #core::info::PhaseInfo::__new(#name, #doc, #group, &[#(#afters),*], #entry, #invariant)
                #data
        }
    });
    let groups = diagram.groups.iter().map(|group| {
        let (name, doc, parent) =
            (names::plain(&group.name), group.docs.text(), optional(group.parent));
        quote!(#core::info::GroupInfo::__new(#name, #doc, #parent))
    });
    let timers = diagram.timers.iter().map(|timer| {
        let (name, doc, text) =
            (names::plain(&timer.name), timer.docs.text(), source::text(&timer.tokens));
        let after = optional(timer.after.as_ref().map(source::text));
        let during = optional(timer.phases.as_ref().map(|phases| quote!(&[#(#phases),*])));
        let max = optional(timer.max.as_ref());
        quote!(#core::info::TimerInfo::__new(#name, #doc, #text, #after, #during, #max))
    });
    let [edges, starts] =
        [&diagram.edges, &diagram.starts].map(|edges| edges.iter().map(|edge| edge.info(core)));
    let more = (!diagram.timers.is_empty() || !diagram.starts.is_empty())
        .then(|| quote!(.__with(&[#(#timers),*], &[#(#starts),*])));
    quote!(#core::info::ModelKind::Diagram(
        #core::info::DiagramInfo::__new(&[#(#phases),*], &[#(#groups),*], &[#(#edges),*]) #more
    ))
}

pub fn rustdoc(diagram: &Diagram) -> String {
    let phases = diagram.phases.iter().map(|phase| {
        let afters = phase.after_texts();
        let after = if afters.is_empty() { "forever".to_owned() } else { code(&afters.join(", ")) };
        let data: Vec<_> = phase.settings.data.iter().map(|datum| &datum.name).collect();
        [code(&applied(&phase.name, &data)), after, prose(&phase.docs)]
    });
    let timers =
        diagram.timers.iter().map(|timer| [code(&source::text(&timer.tokens)), prose(&timer.docs)]);
    let edges =
        diagram.starts.iter().chain(&diagram.edges).map(|edge @ Edge { written, .. }| {
            let from: Vec<_> =
                written.from.iter().map(|it| applied(&it.name, &it.bindings)).collect();
            let unnamed = if from.is_empty() { "start" } else { "timeout" };
            let trigger = written.input.as_ref().map_or(unnamed.to_owned(), |port| {
                code(&format!(
                    "{port}?{}",
                    bracketed(written.pattern.as_ref().map(source::text), "(", ")")
                ))
            });
            let sends: Vec<_> = written
                .sends
                .iter()
                .map(|send| {
                    format!("{}!{}", send.port, bracketed(Some(send.value_text()), "(", ")"))
                })
                .collect();
            let [guard, action] = [written.guard.text(), edge.action_text()]
                .map(|text| code(&text.unwrap_or_default()));
            [
                code(&from.join(" | ")),
                code(&applied(&written.to, &written.arguments)),
                trigger,
                guard,
                code(&sends.join(", ")),
                action,
            ]
        });
    table("Phases", ["phase", "lasts", ""], phases)
        + &table("Timers", ["timer", ""], timers)
        + &table("Edges", ["from", "to", "on", "guard", "sends", "action"], edges)
}
