//! The glue for the settings of phases.

use proc_macro2::TokenStream;
use quote::quote;

use super::{Glue, Offer, number};
use crate::atomic::ast::Diagram;
use crate::syntax::code::Runtime;
use crate::syntax::source;

impl Glue<'_> {
    /// The methods that come from the settings of the phases.
    pub(super) fn phase_items(&self) -> TokenStream {
        let Runtime { core, private, time, .. } = self.runtime;
        let Diagram { phases, groups, .. } = self.diagram;
        let positions: Vec<_> = (0..phases.len()).map(|position| [position]).collect();
        let (mut entries, mut offers, mut delays) = (Vec::new(), Vec::new(), Vec::new());
        for (phase, only @ [position]) in phases.iter().zip(&positions) {
            let (name, bindings) = (self.phase(*position), phase.settings.bindings());
            let entry = phase.settings.entry.as_ref().map(|entry| {
                self.lending(&bindings, quote!(#(#entry)*), &self.runtime.action(entry))
            });
            if entry.is_some() || !bindings.is_empty() {
                let defaults = phase.settings.data.iter().map(|datum| self.complete(datum));
                entries.push(quote!(#name => { #(#defaults)* #entry }));
            }
            for (position, after) in phase.settings.afters.iter().enumerate() {
                let key = after.tokens.clone().into_iter().next();
                let delay = self.runtime.duration(key, &self.runtime.with_questions(&after.delay));
                let (clause, delay) =
                    (number(position), self.lending(&bindings, &after.delay, &delay));
                let (guard, bindings) = (&after.guard, bindings.clone());
                offers.push(Offer {
                    position,
                    phases: only,
                    pattern: None,
                    guard,
                    bindings,
                    scope: None,
                });
                delays.push(quote!((#name, #clause) => #delay,));
            }
        }
        let own = phases.iter().zip(&positions).map(|(phase, only)| {
            (&phase.settings.invariant, only.as_slice(), phase.settings.bindings())
        });
        let shared =
            groups.iter().map(|group| (&group.invariant, group.phases.as_slice(), Vec::new()));
        let invariants = own.chain(shared).filter(|(_, phases, _)| !phases.is_empty()).filter_map(
            |(invariant, phases, bindings)| {
                let (text, holds) =
                    (source::text(invariant), self.holds(invariant.as_ref()?, &bindings));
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
            quote!(#[inline] fn __head_start(&#this) -> #time { #elapsed })
        });
        let enter = (!entries.is_empty()).then(|| {
            let dropped = self.drop_other_data();
            quote! {
                #[inline]
                fn __enter(&mut #this, __phase: Self::Phase, #moment) -> #core::Outcome {
                    #dropped
                    match __phase { #(#entries)* _ => {} }
                    __Ok(())
                }
            }
        });
        let broken_invariant = (!invariants.is_empty()).then(|| {
            quote! {
                #[inline]
                fn __broken_invariant(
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
            fn __afters(&#this, __phase: Self::Phase, #moment, #choice) { #offers }
            #[inline]
            fn __after(
                &mut #this,
                __phase: Self::Phase,
                __clause: #private::diagram::Position,
                #moment,
            ) -> #core::Outcome<#time> {
                __Ok(match (__phase, __clause) {
                    #(#delays)*
                    _ => <#time as #core::SimTime>::ZERO,
                })
            }
        }
    }
}
