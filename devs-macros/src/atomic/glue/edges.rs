//! The glue for the stages of an edge: choosing it, sending, and acting.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::data::used;
use super::{Glue, Offer, number};
use crate::atomic::ast::{Edge, Trigger, WrittenEdge};
use crate::syntax::code::Runtime;
use crate::syntax::pattern;
use crate::syntax::tokens::{optional, uses_variable};

impl WrittenEdge {
    fn output_code(&self) -> TokenStream {
        let values = self.sends.iter().map(|send| &send.value);
        quote!(#((#values),)*)
    }

    /// The action, and the data for the target.
    fn action_code(&self) -> TokenStream {
        let Self { action, arguments, .. } = self;
        quote!(#({ #action })* #(, #arguments)*)
    }
}

impl Glue<'_> {
    fn edges(&self, is_wanted: impl Fn(Trigger) -> bool) -> impl Iterator<Item = (usize, &Edge)> {
        let [edges, starts] =
            [&self.diagram.edges, &self.diagram.starts].map(|it| it.iter().enumerate());
        edges.chain(starts).filter(move |(_, edge)| is_wanted(edge.trigger))
    }

    /// Binds `remaining` if `code` uses it. Otherwise the name stays free for a user's function.
    fn remaining(&self, code: impl quote::ToTokens) -> Option<TokenStream> {
        let (core, [_, now, .., remaining]) = (&self.runtime.core, &self.interface.provided);
        uses_variable(code, remaining)
            .then(|| quote!(let #remaining = #core::SimTime::since(__timeout, #now);))
    }

    pub(super) fn edge_offers(&self, trigger: Trigger) -> TokenStream {
        self.offers(self.edges(|it| it == trigger).map(|(position, edge)| Offer {
            position,
            phases: if trigger == Trigger::Start { &[0] } else { &edge.sources },
            pattern: edge.written.pattern.as_ref(),
            guard: &edge.written.guard,
            bindings: edge.bindings.clone(),
            scope: self.remaining(edge.written.guard.condition()),
        }))
    }

    /// Runs `code` with the names of the edge's pattern. A message that was matched before gives
    /// `otherwise` if it no longer does.
    fn matched(&self, edge: &Edge, code: &TokenStream, otherwise: &TokenStream) -> TokenStream {
        let written = &edge.written;
        let remaining = self.remaining(
            [written.output_code(), written.action_code()].into_iter().collect::<TokenStream>(),
        );
        let Some(pattern) =
            written.pattern.as_ref().filter(|it| !pattern::variables(it).is_empty())
        else {
            return quote!(#remaining #code);
        };
        let message = pattern::subject(pattern);
        let code = quote!(#remaining match #message { #pattern => { #code } _ => #otherwise });
        let Some(timer) = edge.timer() else { return code };
        let (this, timer) = (&self.interface.provided[0], &self.diagram.timers[timer].name);
        quote! {
            let __expired = #this.#timer.__expired_mut().__take("item")?;
            let __result = { let __message = &__expired; #code };
            #this.#timer.__expired_mut().__put(__expired);
            __result
        }
    }

    /// The outputs of an edge that is not external. They may use up the values that nothing needs
    /// afterwards.
    pub(super) fn output_stage(&self, edge @ Edge { written, bindings, .. }: &Edge) -> TokenStream {
        let (taken, sends) = (used(bindings, written.output_code()), self.sends(edge));
        let mut kept = taken.clone();
        if edge.target.is_some() && !self.diagram.external_first {
            kept.retain(|binding| uses_variable(written.action_code(), &binding.variable));
        }
        self.matched(edge, &self.owning(&taken, &kept, &quote!({ #sends })), &quote!(()))
    }

    /// The replies and the action of an edge, and the data for its target. Gives that target.
    fn action_stage(&self, edge @ Edge { written, bindings, target, .. }: &Edge) -> TokenStream {
        let this = &self.interface.provided[0];
        let (mut code, mut replies) = (written.action_code(), None);
        if edge.input().is_some() {
            code.extend(written.output_code());
            replies = Some(self.sends(edge));
        }
        let data = target.map_or(&[][..], |phase| &self.diagram.phases[phase].settings.data);
        let (mut values, mut puts) = (TokenStream::new(), TokenStream::new());
        for (position, datum) in data.iter().enumerate() {
            let (name, local) = (&datum.name, format_ident!("__argument_{position}"));
            if let Some(argument) = written.arguments.get(position) {
                let value = self.value(datum, argument);
                values.extend(quote!(let #local = #value;));
                puts.extend(quote!(#this.#name.__put(#local);));
            } else {
                puts.extend(quote!(#this.#name.__clear();));
            }
        }
        let (action, taken) = (self.runtime.action(&written.action), used(bindings, code));
        let kept = if target.is_none() { &taken[..] } else { &[] };
        let target = optional(target.map(|phase| self.phase(phase)));
        let code = self.owning(&taken, kept, &quote!({ #replies #action #values #puts #target }));
        self.matched(edge, &code, &quote!(__None))
    }

    /// The body of a function that acts for `__edge`.
    pub(super) fn actions(&self, is_wanted: impl Fn(Trigger) -> bool) -> TokenStream {
        let arms = self.edges(is_wanted).map(|(position, edge)| {
            let (position, action) = (number(position), self.action_stage(edge));
            quote!(#position => { #action })
        });
        quote!(__Ok(match __edge { #(#arms)* _ => __None }))
    }

    pub(super) fn start_items(&self) -> Option<TokenStream> {
        self.diagram.starts.first()?;
        let (Runtime { core, private, .. }, this) = (self.runtime, &self.interface.provided[0]);
        let (moment, choice, first) = (self.moment(), self.choice(), self.phase(0));
        let (offers, actions) =
            (self.edge_offers(Trigger::Start), self.actions(|it| it == Trigger::Start));
        Some(quote! {
            fn __starts(&#this, #moment, #choice) { let __phase = #first; #offers }
            fn __start(
                &mut #this,
                __edge: #private::diagram::Position,
                #moment,
            ) -> #core::Outcome<__Option<Self::Phase>> { #actions }
        })
    }
}
