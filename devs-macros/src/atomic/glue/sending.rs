//! The glue for outputs, and for the room that they need.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Expr, ExprLit, Lit};

use super::{Glue, number};
use crate::atomic::added;
use crate::atomic::ast::{Edge, Send};
use crate::interface::Port;
use crate::syntax::code::Runtime;
use crate::syntax::tokens::{self, blaming};
use crate::syntax::{generics, names};

impl Glue<'_> {
    /// The enum that owns a sent message, and the items of `Diagram` that deal with it.
    pub(super) fn sending(&self) -> (TokenStream, TokenStream) {
        let Runtime { core, private, .. } = self.runtime;
        let ports = &self.interface.outputs;
        let (variants, types): (Vec<_>, Vec<_>) =
            ports.iter().map(|port| (names::variant(&port.name), &port.ty)).unzip();
        let generics = generics::used_by(&self.interface.generics, &quote!(#(#types)*));
        let (parameters, arguments, bounds) = generics.split_for_impl();
        let output = self.interface.companion("Output");
        let lent = ports.iter().map(|port| port.variant(&output, quote!(__message)));
        let sends = self.unprompted().filter(|(_, edge)| !edge.outputs.is_empty());
        let sends = sends.map(|(position, edge)| {
            let (position, sends) = (number(position), self.output_stage(edge));
            quote!(#position => { #sends })
        });
        let (moment, slots) = (self.moment(), self.slots(&quote!(__Sent #arguments)));
        let this = &self.interface.provided[0];
        let items = quote! {
            type Slots = #slots;
            #[inline]
            fn __send(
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

    /// The edges that send into the model's mail: all but the external ones.
    fn unprompted(&self) -> impl Iterator<Item = (usize, &Edge)> {
        self.diagram.edges.iter().enumerate().filter(|(_, edge)| edge.input().is_none())
    }

    /// The statements that send an edge's outputs, or keep them as replies.
    pub(super) fn sends(&self, edge: &Edge) -> TokenStream {
        let sends = edge.written.sends.iter().zip(&edge.outputs);
        let is_reply = edge.input().is_some();
        sends
            .map(|(send, &port)| self.send(send, &self.interface.outputs[port], is_reply))
            .collect()
    }

    fn send(&self, send: &Send, Port { name, ty, .. }: &Port, is_reply: bool) -> TokenStream {
        let (private, this) = (&self.runtime.private, &self.interface.provided[0]);
        let (variant, label) = (names::variant(name), names::plain(name));
        let value = send.value.as_ref().map_or(quote!(()), |value| self.runtime.fallible(value));
        let post = |waiting: TokenStream| {
            let (replies, may_grow) =
                (added::reply_enum(self.interface), self.options.replies.is_none());
            if is_reply {
                quote!(#private::diagram::reply(&mut #waiting, #replies::#variant(__message), #may_grow)?;)
            } else {
                quote!(__writer.send(__Sent::#variant(__message));)
            }
        };
        let Some(max) = &send.max else {
            let post = post(quote!(#this.__replies));
            return quote!(let __message: #ty = #value; #post);
        };
        // Each item is checked here, so that a wrong type is a plain mismatch.
        let (item, post) = (blaming(&send.value, quote!(__item)), post(quote!(__replies)));
        let items =
            tokens::demand(&send.value, quote!(::core::iter::IntoIterator::into_iter), value);
        let each = quote! {
            #private::diagram::send_each(#items, #max, #label, |#item| {
                let __message: #ty = #item;
                #post
                __Ok(())
            })?;
        };
        if !is_reply {
            return each;
        }
        // The iterator may borrow all of the model.
        quote! {
            let mut __replies = ::core::mem::take(&mut #this.__replies);
            #each
            #this.__replies = __replies;
        }
    }

    /// Room for the most that one edge sends. A bound that is no literal gets slots of its own.
    fn slots(&self, sent: &TokenStream) -> TokenStream {
        let (private, slot) = (&self.runtime.private, quote!(__Option<#sent>));
        let (mut most, mut named) = (0_usize, Vec::new());
        for (_, edge) in self.unprompted() {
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
        let slots =
            named.iter().fold(quote!([#slot; #most]), |slots, max| quote!((#slots, [#slot; #max])));
        if self.diagram.reply_ports().is_empty() {
            return slots;
        }
        let room = added::reply_room(self.options, self.interface);
        quote!((#slots, #private::List<#sent, #room>))
    }
}
