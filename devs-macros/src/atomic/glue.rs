//! The impls through which the runtime reaches a diagram's guards and actions.

use proc_macro2::{Literal, TokenStream};
use quote::quote;
use syn::{Expr, ExprLit, Lit};

use super::ast::{Diagram, Edge, Guard, Send};
use crate::interface::{Interface, Port};
use crate::syntax::code::Runtime;
use crate::syntax::tokens::{self, blaming, optional};
use crate::syntax::{generics, names, pattern, source};

pub fn phase_enum(diagram: &Diagram, interface: &Interface) -> TokenStream {
    let (vis, name) = (&interface.vis, interface.companion("Phase"));
    let doc = format!("The phases of a `{}`.", interface.name);
    let docs = diagram.phases.iter().map(|phase| phase.docs.or(&format!("`{}`", phase.name)));
    let phases = diagram.phases.iter().map(|phase| &phase.name);
    let attrs = tokens::plain_enum();
    quote!(#[doc = #doc] #attrs #vis enum #name { #(#docs #phases,)* })
}

pub fn impls(diagram: &Diagram, interface: &Interface) -> TokenStream {
    let glue = Glue { diagram, interface, runtime: &interface.runtime };
    let (atom, phases, diagram) = (interface.atom_impl(), glue.phase_impl(), glue.diagram_impl());
    let listeners =
        interface.inputs.iter().enumerate().map(|(position, port)| glue.listener(position, port));
    quote!(#atom #phases #diagram #(#listeners)*)
}

struct Glue<'a> {
    diagram: &'a Diagram,
    interface: &'a Interface,
    runtime: &'a Runtime,
}

/// One alternative, for [`Glue::offers`].
struct Offer<'a> {
    position: usize,
    phases: &'a [usize],
    pattern: Option<&'a syn::Pat>,
    guard: &'a Guard,
}

fn number(position: usize) -> Literal {
    Literal::usize_unsuffixed(position)
}

impl Glue<'_> {
    fn phase(&self, position: usize) -> TokenStream {
        let (enumeration, name) =
            (self.interface.companion("Phase"), &self.diagram.phases[position].name);
        quote!(#enumeration::#name)
    }

    /// A `let` condition. `phases` is not empty.
    fn in_any_of(&self, phases: &[usize]) -> TokenStream {
        let phases = phases.iter().map(|&phase| self.phase(phase));
        quote!(let #(#phases)|* = __phase)
    }

    fn edges(&self, input: Option<usize>) -> impl Iterator<Item = (usize, &Edge)> {
        self.diagram.edges.iter().enumerate().filter(move |(_, edge)| edge.input == input)
    }

    /// The parameter that brings `now` and `elapsed` into scope.
    fn moment(&self) -> TokenStream {
        let Runtime { private, time, .. } = self.runtime;
        let [_, now, elapsed, ..] = &self.interface.provided;
        quote!(#private::diagram::Moment { #now, #elapsed }: #private::diagram::Moment<#time>)
    }

    /// The parameter that alternatives are offered to.
    fn choice(&self) -> TokenStream {
        let private = &self.runtime.private;
        quote!(__choice: &mut #private::diagram::Choice)
    }

    fn phase_impl(&self) -> TokenStream {
        let (private, name) = (&self.runtime.private, self.interface.companion("Phase"));
        let phases = (0..self.diagram.phases.len()).map(|phase| self.phase(phase));
        quote!(impl #private::diagram::Phase for #name {
            const ALL: &'static [Self] = &[#(#phases),*];
            #[inline(always)]
            fn index(self) -> __usize { self as __usize }
        })
    }

    /// Offers `__choice` each alternative that applies, and the `else` ones if no other does.
    fn offers<'a>(&self, offers: impl Iterator<Item = Offer<'a>>) -> TokenStream {
        let (mut ordinary, mut fallbacks) = (TokenStream::new(), TokenStream::new());
        for Offer { position, phases, pattern, guard } in offers {
            let (position, in_phase) = (number(position), self.in_any_of(phases));
            let holds = guard.condition().map(|condition| self.runtime.condition(condition));
            let applies = match pattern {
                Some(pattern) => {
                    Some(pattern::matching(pattern, &holds.unwrap_or(quote!(true)), &quote!(false)))
                }
                None => holds,
            };
            let applies = applies.map(|applies| quote!(&& (#applies)));
            let list = if matches!(guard, Guard::Else) { &mut fallbacks } else { &mut ordinary };
            list.extend(quote! {
                if #in_phase { if __choice.is_open() #applies { __choice.offer(#position); } }
            });
        }
        if fallbacks.is_empty() {
            ordinary
        } else {
            quote!(#ordinary if __choice.is_empty() { #fallbacks })
        }
    }

    fn edge_offers(&self, input: Option<usize>) -> TokenStream {
        self.offers(self.edges(input).map(|(position, Edge { sources, written, .. })| Offer {
            position,
            phases: sources,
            pattern: written.pattern.as_ref(),
            guard: &written.guard,
        }))
    }

    fn listener(&self, position: usize, Port { name, ty, .. }: &Port) -> TokenStream {
        let Runtime { core, private, .. } = self.runtime;
        let key = names::key(name);
        let header = self.interface.implement(quote!(#private::diagram::Listens<#key, #ty>));
        let (port, moment, offers) =
            (number(position), self.moment(), self.edge_offers(Some(position)));
        let reactions = self.edges(Some(position)).map(|(edge, Edge { written, target, .. })| {
            let (edge, action) = (number(edge), self.runtime.action(&written.action));
            let target = optional(target.map(|phase| self.phase(phase)));
            match written.pattern.as_ref().filter(|it| !pattern::variables(it).is_empty()) {
                Some(pattern) => {
                    let message = pattern::subject(pattern);
                    quote!(#edge => match #message {
                        #pattern => { #action #target }
                        _ => __None,
                    },)
                }
                None => quote!(#edge => { #action #target }),
            }
        });
        let this = &self.interface.provided[0];
        let (show, choice) = (self.runtime.show(ty, quote!(__message)), self.choice());
        quote!(#header {
            const PORT: __u32 = #port;
            #[inline]
            fn offer(&#this, __phase: Self::Phase, __message: &#ty, #moment, #choice) { #offers }
            #[inline]
            fn react(
                &mut #this,
                __edge: #private::diagram::Position,
                __message: &#ty,
                #moment,
            ) -> #core::Outcome<__Option<Self::Phase>> {
                __Ok(match __edge {
                    #(#reactions)*
                    _ => __None,
                })
            }
            #[inline]
            fn show<'message>(__message: &'message #ty) -> #core::Value<'message> { #show }
        })
    }

    fn diagram_impl(&self) -> TokenStream {
        let Runtime { core, private, time, .. } = self.runtime;
        let (header, phase) = (
            self.interface.implement(quote!(#private::diagram::Diagram)),
            self.interface.companion("Phase"),
        );
        let postponed = if self.diagram.external_first {
            quote!(__Option<#private::diagram::Position>)
        } else {
            quote!(())
        };
        let answers = self.diagram.answers_at_once().then(|| {
            quote!(
                const ANSWERS_AT_ONCE: __bool = true;
            )
        });
        let (this, ending) = (&self.interface.provided[0], self.interface.ending());
        let ((sent, sending), choice) = (self.sending(), self.choice());
        let (moment, timeouts, first) = (self.moment(), self.edge_offers(None), self.phase(0));
        let actions = self.edges(None).map(|(edge, Edge { written, target, .. })| {
            let (edge, action, target) = (
                number(edge),
                self.runtime.action(&written.action),
                self.phase(target.unwrap_or(0)),
            );
            quote!(#edge => { #action #target })
        });
        let (phases, finish) = (self.phase_items(), self.runtime.action(&self.diagram.finish));
        let finish = (!self.diagram.finish.is_empty()).then(|| {
            quote! {
                #[inline]
                fn finish(&mut #this, #ending: #private::Ending<#time>) -> #core::Outcome {
                    #finish
                    __Ok(())
                }
            }
        });
        quote! {
            #sent
            #header {
                type Phase = #phase;
                type Postponed = #postponed;
                #answers
                #sending
                #phases
                #[inline]
                fn timeouts(&#this, __phase: Self::Phase, #moment, #choice) { #timeouts }
                #[inline]
                fn act(
                    &mut #this,
                    __edge: #private::diagram::Position,
                    #moment,
                ) -> #core::Outcome<Self::Phase> {
                    __Ok(match __edge { #(#actions)* _ => #first })
                }
                #finish
            }
        }
    }

    /// The methods that come from the settings of the phases.
    fn phase_items(&self) -> TokenStream {
        let Runtime { core, private, time, .. } = self.runtime;
        let Diagram { phases, groups, .. } = self.diagram;
        let positions: Vec<_> = (0..phases.len()).map(|position| [position]).collect();
        let (mut entries, mut offers, mut delays) = (Vec::new(), Vec::new(), Vec::new());
        for (phase, only @ [position]) in phases.iter().zip(&positions) {
            let name = self.phase(*position);
            if let Some(entry) = &phase.settings.entry {
                let entry = self.runtime.action(entry);
                entries.push(quote!(#name => #entry,));
            }
            for (position, after) in phase.settings.afters.iter().enumerate() {
                let key = after.tokens.clone().into_iter().next();
                let (clause, delay) = (number(position), self.runtime.duration(key, &after.delay));
                offers.push(Offer { position, phases: only, pattern: None, guard: &after.guard });
                delays.push(quote!((#name, #clause) => #delay,));
            }
        }
        let own = phases
            .iter()
            .zip(&positions)
            .map(|(phase, only)| (&phase.settings.invariant, only.as_slice()));
        let shared = groups.iter().map(|group| (&group.invariant, group.phases.as_slice()));
        let invariants = own.chain(shared).filter(|(_, phases)| !phases.is_empty()).filter_map(
            |(invariant, phases)| {
                let (text, holds) =
                    (source::text(invariant), self.runtime.condition(invariant.as_ref()?));
                let in_phase = self.in_any_of(phases);
                Some(quote!(if #in_phase { if !#holds { return __Some(#text); } }))
            },
        );
        let this = &self.interface.provided[0];
        let invariants: Vec<_> = invariants.collect();
        let (moment, choice, offers) =
            (self.moment(), self.choice(), self.offers(offers.into_iter()));
        // What would do nothing is left to the trait's defaults.
        let head_start = phases[0].settings.head_start.as_ref().map(|elapsed| {
            let elapsed = self.runtime.duration(elapsed, elapsed);
            quote!(#[inline] fn head_start(&#this) -> #time { #elapsed })
        });
        let enter = (!entries.is_empty()).then(|| {
            quote! {
                #[inline]
                fn enter(&mut #this, __phase: Self::Phase, #moment) -> #core::Outcome {
                    match __phase { #(#entries)* _ => {} }
                    __Ok(())
                }
            }
        });
        let broken_invariant = (!invariants.is_empty()).then(|| {
            quote! {
                #[inline]
                fn broken_invariant(
                    &#this,
                    __phase: Self::Phase,
                    #moment,
                ) -> __Option<&'static __str> {
                    #(#invariants)*
                    __None
                }
            }
        });
        quote! {
            #head_start #enter #broken_invariant
            #[inline]
            fn afters(&#this, __phase: Self::Phase, #moment, #choice) { #offers }
            #[inline]
            fn after(
                &#this,
                __phase: Self::Phase,
                __clause: #private::diagram::Position,
                #moment,
            ) -> #time {
                match (__phase, __clause) { #(#delays)* _ => <#time as #core::SimTime>::ZERO }
            }
        }
    }

    /// The enum that owns a sent message, and the items of `Diagram` that deal with it.
    fn sending(&self) -> (TokenStream, TokenStream) {
        let Runtime { core, private, .. } = self.runtime;
        let ports = &self.interface.outputs;
        let (variants, types): (Vec<_>, Vec<_>) =
            ports.iter().map(|port| (names::variant(&port.name), &port.ty)).unzip();
        let generics = generics::used_by(&self.interface.generics, &quote!(#(#types)*));
        let (parameters, arguments, bounds) = generics.split_for_impl();
        let output = self.interface.companion("Output");
        let lent = ports.iter().map(|port| port.variant(&output, quote!(__message)));
        let sends = self.edges(None).map(|(edge, Edge { written, outputs, .. })| {
            let (edge, sends) = (
                number(edge),
                written
                    .sends
                    .iter()
                    .zip(outputs)
                    .map(|(send, &port)| self.send(send, &ports[port])),
            );
            quote!(#edge => { #(#sends)* })
        });
        let (moment, slots) = (self.moment(), self.slots(&quote!(__Option<__Sent #arguments>)));
        let this = &self.interface.provided[0];
        let items = quote! {
            type Slots = #slots;
            #[inline]
            fn send(
                &mut #this,
                __edge: #private::diagram::Position,
                #moment,
                __writer: &mut #private::diagram::Writer<'_, Self::Slots>,
            ) -> #core::Outcome {
                match __edge { #(#sends)* _ => {} }
                __Ok(())
            }
            #[inline(always)]
            fn lend<'message>(
                __sent: &'message __Sent #arguments,
            ) -> #core::Output<'message, Self> {
                match *__sent { #(__Sent::#variants(ref __message) => #lent,)* }
            }
        };
        (quote!(pub enum __Sent #parameters #bounds { #(#variants(#types),)* }), items)
    }

    fn send(&self, send: &Send, Port { name, ty, .. }: &Port) -> TokenStream {
        let (variant, label) = (names::variant(name), names::plain(name));
        let value = send.value.as_ref().map_or(quote!(()), |value| self.runtime.fallible(value));
        match &send.max {
            Some(max) => {
                // Each item is checked here, so that a wrong type is a plain mismatch.
                let item = blaming(&send.value, quote!(__item));
                let into_iter = quote!(::core::iter::IntoIterator::into_iter);
                let items = tokens::demand(&send.value, into_iter, value);
                quote! {
                    __writer.send_each(#items, #max, #label, |#item| {
                        let __message: #ty = #item;
                        __Sent::#variant(__message)
                    })?;
                }
            }
            None => {
                quote!(let __message: #ty = #value; __writer.send(__Sent::#variant(__message));)
            }
        }
    }

    /// Room for the most that one edge sends. A bound that is no literal gets slots of its own.
    fn slots(&self, slot: &TokenStream) -> TokenStream {
        let (mut most, mut named) = (0_usize, Vec::new());
        for (_, edge) in self.edges(None) {
            let mut count = 0_usize;
            for send in &edge.written.sends {
                match &send.max {
                    None => count = count.saturating_add(1),
                    Some(Expr::Lit(ExprLit { lit: Lit::Int(max), .. })) => {
                        count = count.saturating_add(max.base10_parse().unwrap_or(0))
                    }
                    Some(max) => named.push(max),
                }
            }
            most = most.max(count);
        }
        named.iter().fold(quote!([#slot; #most]), |slots, max| quote!((#slots, [#slot; #max])))
    }
}
