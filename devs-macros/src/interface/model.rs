//! Puts the generated types and the `Model` impl together.

use heck::ToSnakeCase;
use proc_macro2::TokenStream;
use quote::quote;
use syn::{Expr, Ident, parse_quote};

use super::search::Reading;
use super::{Field, Interface, Port, Role};
use crate::syntax::code::Runtime;
use crate::syntax::source::{self, Docs};
use crate::syntax::{names, tokens};

impl Interface {
    /// All that is generated beside the struct. `kind` is its `ModelKind`, and `glue` the impls
    /// that `engine` needs. `reading` is called only if the model may be searched.
    pub fn expand(
        &self,
        engine: &TokenStream,
        kind: &TokenStream,
        glue: &TokenStream,
        reading: impl FnOnce() -> Reading,
    ) -> TokenStream {
        let Runtime { core, private, time, .. } = &self.runtime;
        let companions = [
            self.params_struct(),
            self.stats_struct(),
            self.message_enum(false),
            self.message_enum(true),
        ];
        let [params, stats, input, output] = companions.each_ref().map(|companion| &companion.ty);
        let definitions = companions.iter().map(|companion| &companion.definition);
        let impls = companions.iter().map(|companion| &companion.impls);
        let ((draft, draft_items), (table, table_items)) = (self.draft(params), self.port_table());
        let (info, read_params, input_items) =
            (self.info(kind), self.read_params_body(), self.input_items());
        let (outline, search_items) =
            cfg!(feature = "verify").then(|| self.search_glue(reading())).unzip();
        let (header, model) = (self.implement_openly(quote!(#core::Model)), self.ty());
        let mut lending = self.impl_generics();
        lending.params.insert(0, parse_quote!('message));
        let (lending, _, bounds) = lending.split_for_impl();
        let (defaults, senders) = (self.defaults_item(), self.senders());
        let privacy = self.hides_stats.then(|| {
            quote!(
                const __PRIVATE_TO: &'static __str = ::core::module_path!();
            )
        });
        let (aliases, quiet) = (&self.aliases, tokens::quiet_code());
        // The error for what is no model need not list those that are. But if this impl has bounds
        // of its own, an error must be able to say which is not met.
        let unlisted = self.demands.is_empty().then(|| quote!(#[diagnostic::do_not_recommend]));
        quote! {
            #aliases
            #(#definitions)*
            #quiet
            #[deny(
                unused_must_use,
                reason = "if this can fail, add `?`, so that its error ends the run and is not lost"
            )]
            const _: () = {
                use #core::__private::prelude::*;
                #(#impls)*
                #draft
                #table
                #senders
                #[doc(hidden)]
                impl #lending #private::Lend<'message> for #model #bounds {
                    type Output = #output;
                }
                #unlisted
                #header {
                    type Time = #time;
                    type Params = #params;
                    type Stats = #stats;
                    type Input = #input;
                    type Engine = #engine;
                    const INFO: &'static #core::info::ModelInfo = &#info #outline;
                    #[inline]
                    fn __read_params(
                        __old: __Option<Self::Params>,
                        mut __given: #private::read::Given<'_, '_>,
                    ) -> __Result<Self::Params, #core::ParseError> { #read_params }
                    #privacy
                    #defaults
                    #input_items
                    #draft_items
                    #table_items
                    #search_items
                }
                #glue
            };
        }
    }

    pub fn field_info(
        &self,
        name: &Ident,
        ty: &str,
        docs: &Docs,
        expression: Option<&Expr>,
    ) -> TokenStream {
        let (name, doc, expression) =
            (names::plain(name), docs.text(), tokens::optional(expression.map(source::text)));
        let core = &self.runtime.core;
        quote!(#core::info::FieldInfo::__new(#name, #ty, #doc, #expression))
    }

    fn info(&self, kind: &TokenStream) -> TokenStream {
        let core = &self.runtime.core;
        let port = |port: &Port| self.field_info(&port.name, &port.type_text(), &port.docs, None);
        let field = |field: &Field| {
            self.field_info(&field.name, &source::text(&field.ty), &field.docs, field.expression())
        };
        let (inputs, outputs) = (self.inputs.iter().map(port), self.outputs.iter().map(port));
        let (params, variables) = (self.params().map(field), self.variables().map(field));
        let constants =
            self.fields.iter().filter(|field| matches!(field.role, Role::Constant(_))).map(field);
        let stats = self.stats.iter().map(|stat| {
            self.field_info(&stat.name, &source::text(&stat.ty), &stat.docs, stat.formula.as_ref())
        });
        let (name, doc) = (names::plain(&self.name), self.docs.text());
        let root_name = name.to_snake_case();
        quote! {
            #core::info::ModelInfo::__new(
                #name, #root_name, #doc, &[#(#inputs),*], &[#(#outputs),*], &[#(#params),*],
                &[#(#constants),*], &[#(#variables),*], &[#(#stats),*], #kind,
            )
        }
    }
}

impl Port {
    pub fn type_text(&self) -> String {
        if self.is_signal { String::new() } else { source::text(&self.ty) }
    }
}

impl Field {
    pub(super) fn expression(&self) -> Option<&Expr> {
        match &self.role {
            Role::Param { default: value, .. } | Role::Variable { init: value } => value.as_ref(),
            Role::Constant(value) => Some(value),
            Role::Random | Role::Added(_) => None,
        }
    }
}
