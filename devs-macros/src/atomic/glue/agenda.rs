//! The glue for timers and replies.

use proc_macro2::TokenStream;
use quote::quote;

use super::{Glue, number};
use crate::atomic::added;
use crate::atomic::ast::{Timer, Trigger};
use crate::syntax::code::Runtime;
use crate::syntax::names;

impl Glue<'_> {
    pub(super) fn agenda_items(&self) -> Option<TokenStream> {
        let Runtime { private, time, .. } = self.runtime;
        self.diagram.has_agenda().then(|| {
            let (timers, replies) = (self.timer_items(), self.reply_items());
            quote! {
                const HAS_AGENDA: __bool = true;
                #[inline]
                fn __timeout(&self) -> #time { #private::diagram::AnyTimer::due(&self.__timeout) }
                #[inline]
                fn __set_timeout(&mut self, __due: #time) { self.__timeout.__set(__due); }
                #timers
                #replies
            }
        })
    }

    fn timer_items(&self) -> Option<TokenStream> {
        let (Runtime { core, private, time, .. }, this) =
            (self.runtime, &self.interface.provided[0]);
        let timers = &self.diagram.timers;
        let first = &timers.first()?.name;
        let [mut fields, mut delays, mut offers, mut items] = [(); 4].map(|()| TokenStream::new());
        for (index, Timer { name, item, after, .. }) in timers.iter().enumerate() {
            let (position, mut offer) = (number(index), self.edge_offers(Trigger::Timer(index)));
            fields.extend(quote!(#position => &mut self.#name,));
            if let Some(after) = after {
                let delay = self.runtime.duration(after, &self.runtime.with_questions(after));
                delays.extend(quote!(#position => #delay,));
            }
            if let Some(item) = item {
                offer = quote!(if let __Some(__message) = &**#this.#name.__expired() { #offer });
                let edges = self
                    .diagram
                    .edges
                    .iter()
                    .enumerate()
                    .filter(|(_, it)| it.timer() == Some(index));
                let (edges, show) =
                    (edges.map(|(edge, _)| number(edge)), self.runtime.show(item, quote!(__item)));
                items.extend(quote! {
                    #(#edges => { let __item = self.#name.__expired().as_ref()?; __Some(#show) })*
                });
            }
            offers.extend(quote!(#position => { #offer }));
        }
        let (moment, choice) = (self.moment(), self.choice());
        Some(quote! {
            #[inline(always)]
            fn __timer(&mut self, __timer: __usize) -> &mut dyn #private::diagram::AnyTimer<#time> {
                match __timer { #fields _ => &mut self.#first }
            }
            #[inline]
            fn __timer_after(&mut #this, __timer: __usize, #moment) -> #core::Outcome<#time> {
                __Ok(match __timer { #delays _ => <#time as #core::SimTime>::INFINITY })
            }
            #[inline]
            fn __expiries(
                &#this,
                __timer: #private::diagram::Position,
                __phase: Self::Phase,
                #moment,
                #choice,
            ) { match __timer { #offers _ => {} } }
            #[inline]
            fn __item(&self, __edge: #private::diagram::Position) -> __Option<#core::Value<'_>> {
                match __edge { #items _ => __None }
            }
        })
    }

    fn reply_items(&self) -> Option<TokenStream> {
        let (private, replies) = (&self.runtime.private, added::reply_enum(self.interface));
        let ports = self.diagram.reply_ports();
        let variants = ports.iter().map(|port| names::variant(&self.interface.outputs[*port].name));
        ports.first().map(|_| quote! {
            #[inline]
            fn __has_replies(&self) -> __bool { !self.__replies.is_empty() }
            #[inline]
            fn __send_replies(&mut self, __writer: &mut #private::diagram::Writer<'_, Self::Slots>) {
                self.__replies.drain(|__reply| __writer.send(match __reply {
                    #(#replies::#variants(__message) => __Sent::#variants(__message),)*
                }));
            }
        })
    }
}
