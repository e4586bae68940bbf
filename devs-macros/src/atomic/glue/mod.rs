//! The impls through which the runtime reaches a diagram's guards and actions.

mod agenda;
mod choices;
mod data;
mod edges;
mod phases;
mod sending;

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::ast::{Binding, Diagram, Guard, Trigger};
use crate::interface::{Interface, Options, Port};
use crate::syntax::code::Runtime;
use crate::syntax::tokens;
use crate::syntax::{names, pattern};

pub fn phase_enum(diagram: &Diagram, interface: &Interface) -> TokenStream {
    let (vis, name) = (&interface.vis, interface.companion("Phase"));
    let doc = format!("The phases of a `{}`.", interface.name);
    let docs = diagram.phases.iter().map(|phase| phase.docs.or(&format!("`{}`", phase.name)));
    let phases = diagram.phases.iter().map(|phase| &phase.name);
    let attrs = tokens::plain_enum();
    quote!(#[doc = #doc] #attrs #vis enum #name { #(#docs #phases,)* })
}

pub fn impls(diagram: &Diagram, interface: &Interface, options: &Options) -> TokenStream {
    let glue = Glue { diagram, interface, options, runtime: &interface.runtime };
    let (atom, phases, diagram) = (interface.atom_impl(), glue.phase_impl(), glue.diagram_impl());
    let listeners =
        interface.inputs.iter().enumerate().map(|(position, port)| glue.listener(position, port));
    quote!(#atom #phases #diagram #(#listeners)*)
}

struct Glue<'a> {
    diagram: &'a Diagram,
    interface: &'a Interface,
    options: &'a Options,
    runtime: &'a Runtime,
}

/// One alternative, for [`Glue::offers`].
struct Offer<'a> {
    position: usize,
    phases: &'a [usize],
    pattern: Option<&'a syn::Pat>,
    guard: &'a Guard,
    bindings: Vec<Binding>,
    /// Brings further names into scope for the guard.
    scope: Option<TokenStream>,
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

    /// The parameter that brings `now` and `elapsed` into scope.
    fn moment(&self) -> TokenStream {
        let Runtime { private, time, .. } = self.runtime;
        let [_, now, elapsed, ..] = &self.interface.provided;
        quote!(#private::diagram::Moment { #now, #elapsed, __timeout }: #private::diagram::Moment<#time>)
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
        for Offer { position, phases, pattern, guard, bindings, scope } in offers {
            let (position, in_phase) = (number(position), self.in_any_of(phases));
            let choosing = guard.condition().and_then(|condition| self.choosing(condition));
            let holds = choosing.as_ref().or(guard.condition()).map(|it| self.holds(it, &bindings));
            let applies = match pattern {
                Some(pattern) => {
                    Some(pattern::matching(pattern, &holds.unwrap_or(quote!(true)), &quote!(false)))
                }
                None => holds,
            };
            let applies = applies.map(|applies| match scope {
                Some(scope) => quote!(({ #scope #applies })),
                None => quote!((#applies)),
            });
            // A choice is made even if another edge applies, so that strict runs draw as others do.
            let condition = match (applies, choosing) {
                (Some(applies), Some(_)) => quote!(#applies && __choice.is_open()),
                (Some(applies), None) => quote!(__choice.is_open() && #applies),
                (None, _) => quote!(__choice.is_open()),
            };
            let list = if matches!(guard, Guard::Else) { &mut fallbacks } else { &mut ordinary };
            list.extend(quote! {
                if #in_phase { if #condition { __choice.offer(#position); } }
            });
        }
        if fallbacks.is_empty() {
            ordinary
        } else {
            quote!(#ordinary if __choice.is_empty() { #fallbacks })
        }
    }

    fn listener(&self, position: usize, Port { name, ty, .. }: &Port) -> TokenStream {
        let Runtime { core, private, .. } = self.runtime;
        let key = names::key(name);
        let header = self.interface.implement(quote!(#private::diagram::Listens<#key, #ty>));
        let (port, moment, offers) =
            (number(position), self.moment(), self.edge_offers(Trigger::Input(position)));
        let reactions = self.actions(|trigger| trigger == Trigger::Input(position));
        let this = &self.interface.provided[0];
        let (show, choice) = (self.runtime.show(ty, quote!(__message)), self.choice());
        quote!(#header {
            const PORT: __u32 = #port;
            #[inline]
            fn __offer(&#this, __phase: Self::Phase, __message: &#ty, #moment, #choice) { #offers }
            #[inline]
            fn __react(
                &mut #this,
                __edge: #private::diagram::Position,
                __message: &#ty,
                #moment,
            ) -> #core::Outcome<__Option<Self::Phase>> {
                #reactions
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
        let (moment, timeouts) = (self.moment(), self.edge_offers(Trigger::Timeout));
        let actions =
            self.actions(|trigger| matches!(trigger, Trigger::Timeout | Trigger::Timer(_)));
        let (starts, agenda, choices) =
            (self.start_items(), self.agenda_items(), self.choice_items());
        let (phases, finish) = (self.phase_items(), self.runtime.action(&self.diagram.finish));
        let finish = (!self.diagram.finish.is_empty()).then(|| {
            quote! {
                #[inline]
                fn __finish(&mut #this, #ending: #private::Ending<#time>) -> #core::Outcome {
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
                #starts
                #agenda
                #choices
                #[inline]
                fn __timeouts(&#this, __phase: Self::Phase, #moment, #choice) { #timeouts }
                #[inline]
                fn __act(
                    &mut #this,
                    __edge: #private::diagram::Position,
                    #moment,
                ) -> #core::Outcome<__Option<Self::Phase>> {
                    #actions
                }
                #finish
            }
        }
    }
}
