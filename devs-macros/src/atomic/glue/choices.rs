//! The glue for guards that make a choice.

use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{Expr, Ident};

use super::Glue;
use crate::syntax::tokens::{blaming, regroup, same};

impl Glue<'_> {
    /// `condition` with its choices made from the stream that the runtime lends, if it makes any.
    pub(super) fn choosing(&self, condition: &Expr) -> Option<Expr> {
        let lent = lend(condition.to_token_stream(), &self.interface.stream()?.name);
        (!same(&lent, condition)).then(|| syn::parse2(lent).ok())?
    }

    pub(super) fn choice_items(&self) -> Option<TokenStream> {
        let edges = self.diagram.edges.iter().chain(&self.diagram.starts);
        let afters = self.diagram.phases.iter().flat_map(|phase| &phase.settings.afters);
        let mut guards = edges.map(|it| &it.written.guard).chain(afters.map(|it| &it.guard));
        guards.find_map(|guard| self.choosing(guard.condition()?))?;
        let (core, stream) = (&self.runtime.core, &self.interface.stream()?.name);
        Some(quote! {
            const GUARDS_CHOOSE: __bool = true;
            #[inline(always)]
            fn __guards_stream(&mut self) -> __Option<&mut #core::Stream> {
                __Some(&mut self.#stream)
            }
        })
    }
}

fn lend(code: TokenStream, stream: &Ident) -> TokenStream {
    let mut output = Vec::new();
    for token in code {
        if let TokenTree::Ident(method) = &token
            && (method == "chance" || method == "pick")
            && let Some(start) = output.len().checked_sub(4)
            && let receiver = TokenStream::from_iter(output[start..].iter().cloned())
            && same(&receiver, quote!(self.#stream.))
        {
            output.truncate(start);
            output
                .extend(quote!(__choice).into_iter().chain(blaming(receiver, quote!(.stream().))));
        }
        output.push(match &token {
            TokenTree::Group(group) => regroup(group, lend(group.stream(), stream)),
            _ => token,
        });
    }
    output.into_iter().collect()
}
