//! The glue that gives the user's code the data of its phase.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::Expr;

use super::Glue;
use crate::atomic::ast::{Binding, Datum};
use crate::syntax::names;
use crate::syntax::tokens::uses_variable;
use crate::syntax::units::Times;

/// Those of `bindings` that `code` needs.
pub(super) fn used(bindings: &[Binding], code: impl ToTokens) -> Vec<&Binding> {
    bindings.iter().filter(|binding| uses_variable(&code, &binding.variable)).collect()
}

impl Glue<'_> {
    /// A guard or invariant, which sees each value as a copy or a reference.
    pub(super) fn holds(&self, condition: &Expr, bindings: &[Binding]) -> TokenStream {
        let this = &self.interface.provided[0];
        used(bindings, condition).iter().fold(
            self.runtime.condition(condition),
            |holds, binding| {
                let Binding { variable, datum: Datum { name, ty, .. } } = binding;
                let bind = self.runtime.bind(variable, ty, quote!(*__datum));
                quote!((if let __Some(__datum) = &*#this.#name { #bind #holds } else { false }))
            },
        )
    }

    /// Runs `code` with values moved into variables, and moves those that are `kept` back.
    pub(super) fn owning(
        &self,
        taken: &[&Binding],
        kept: &[&Binding],
        code: &TokenStream,
    ) -> TokenStream {
        if taken.is_empty() {
            return code.clone();
        }
        let this = &self.interface.provided[0];
        let takes = taken.iter().map(|Binding { variable, datum: Datum { name, .. } }| {
            let label = names::plain(name);
            quote!(let mut #variable = #this.#name.__take(#label)?;)
        });
        let puts = kept.iter().map(
            |Binding { variable, datum: Datum { name, .. } }| quote!(#this.#name.__put(#variable);),
        );
        quote!({ #(#takes)* let __result = #code; #(#puts)* __result })
    }

    /// Runs `code`, which was made from `written`, with the values that it names.
    pub(super) fn lending(
        &self,
        bindings: &[Binding],
        written: impl ToTokens,
        code: &TokenStream,
    ) -> TokenStream {
        let used = used(bindings, written);
        self.owning(&used, &used, code)
    }

    /// The code of a `value` for `datum`.
    pub(super) fn value(&self, Datum { ty, .. }: &Datum, value: &Expr) -> TokenStream {
        let value = self.runtime.setting(&self.runtime.with_questions(value), &Times::default());
        quote!({ let __value: #ty = #value; __value })
    }

    /// Gives a phase that is being entered its `datum`, if the edge has not.
    pub(super) fn complete(&self, datum @ Datum { name, default, .. }: &Datum) -> TokenStream {
        let (this, label) = (&self.interface.provided[0], names::plain(name));
        let value = default
            .as_ref()
            .map_or(quote!(#this.#name.__take(#label)?), |it| self.value(datum, it));
        quote!(if #this.#name.is_none() { let __value = #value; #this.#name.__put(__value); })
    }

    /// Drops what `__phase` does not hold.
    pub(super) fn drop_other_data(&self) -> TokenStream {
        let (this, phases) = (&self.interface.provided[0], &self.diagram.phases);
        let drops = self.diagram.data().into_iter().map(|Datum { name, .. }| {
            let holds =
                |phase: &usize| phases[*phase].settings.data.iter().any(|it| it.name == *name);
            let in_holder = self.in_any_of(&(0..phases.len()).filter(holds).collect::<Vec<_>>());
            quote!(if #in_holder {} else { #this.#name.__clear(); })
        });
        drops.collect()
    }
}
