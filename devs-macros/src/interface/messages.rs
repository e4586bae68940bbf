//! The enums of a model's inputs and outputs.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{Generics, parse_quote};

use super::record::Companion;
use super::{Interface, Port};
use crate::syntax::{generics, names, tokens};

impl Port {
    /// The variant of `enumeration` for this port, as a pattern or an expression.
    pub fn variant(&self, enumeration: impl ToTokens, message: impl ToTokens) -> TokenStream {
        let variant = names::variant(&self.name);
        if self.is_signal {
            quote!(#enumeration::#variant)
        } else {
            quote!(#enumeration::#variant(#message))
        }
    }

    /// A reference to the message, where a pattern from [`Self::variant`] has bound `name`.
    fn bound(&self, name: &TokenStream) -> TokenStream {
        if self.is_signal { quote!(&()) } else { name.clone() }
    }
}

impl Interface {
    fn generics_of(&self, ports: &[Port]) -> Generics {
        let types = ports.iter().map(|port| &port.ty);
        generics::used_by(&self.generics, &quote!(#(#types)*))
    }

    pub(super) fn message_enum(&self, is_output: bool) -> Companion {
        let (core, private, vis) = (&self.runtime.core, &self.runtime.private, &self.vis);
        let (ports, name, direction) = if is_output {
            (&self.outputs, self.companion("Output"), "output")
        } else {
            (&self.inputs, self.companion("Input"), "input")
        };
        let mut generics = self.generics_of(ports);
        let borrowed = is_output && ports.iter().any(|port| !port.is_signal);
        if borrowed {
            generics.params.insert(0, parse_quote!('message));
        }
        let reference = borrowed.then(|| quote!(&'message));
        let (parameters, arguments, bounds) = generics.split_for_impl();
        let ty = quote!(#name #arguments);
        let doc = format!("A message on one of the {direction} ports of a `{}`.", self.name);
        let variants = ports.iter().map(|port| {
            let (docs, variant, ty) =
                (port.docs.or(&format!("`{}`", port.name)), names::variant(&port.name), &port.ty);
            if port.is_signal {
                quote!(#docs #variant)
            } else {
                quote!(#docs #variant(#reference #ty))
            }
        });
        let quiet = tokens::quiet_type();
        let definition = quote! {
            #[doc = #doc]
            #quiet
            #vis enum #name #parameters #bounds { #(#variants,)* }
        };

        let by_reference = (!is_output).then(|| quote!(ref));
        let patterns = |binding: TokenStream| {
            ports
                .iter()
                .map(|port| port.variant(quote!(Self), quote!(#by_reference #binding)))
                .collect::<Vec<_>>()
        };
        let (own, others) = (patterns(quote!(__message)), patterns(quote!(__other)));
        let messages: Vec<_> = ports.iter().map(|port| port.bound(&quote!(__message))).collect();
        let other_messages = ports.iter().map(|port| port.bound(&quote!(__other)));
        let values = ports.iter().zip(&messages).map(|(port, it)| self.runtime.show(&port.ty, it));
        let labels = ports.iter().map(|port| names::variant(&port.name).to_string());
        let positions = 0..ports.len();
        let requiring = |bound| {
            generics::requiring(&generics, ports.iter().map(|port| &port.ty), &bound).where_clause
        };
        let comparable = requiring(quote!(::core::cmp::PartialEq));
        let copying = if is_output {
            quote! {
                impl #parameters ::core::marker::Copy for #ty #bounds {}
                impl #parameters ::core::clone::Clone for #ty #bounds {
                    #[inline]
                    fn clone(&self) -> Self { *self }
                }
            }
        } else {
            let cloneable = requiring(quote!(::core::clone::Clone));
            let clones = ports.iter().map(|port| {
                port.variant(quote!(Self), quote!(::core::clone::Clone::clone(__message)))
            });
            quote! {
                impl #parameters ::core::clone::Clone for #ty #cloneable {
                    #[inline]
                    fn clone(&self) -> Self { match *self { #(#own => #clones,)* } }
                }
            }
        };
        let impls = quote! {
            #copying
            impl #parameters #core::Message for #ty #bounds {
                #[inline]
                fn port(&self) -> __usize {
                    match *self { #(#own => #positions,)* }
                }
                #[inline]
                fn value(&self) -> #core::Value<'_> { match *self { #(#own => #values,)* } }
                #[inline]
                fn display(&self) -> __Option<&dyn ::core::fmt::Display> {
                    match *self { #(#own => (&&#private::detect::Subject(#messages)).__display(),)* }
                }
            }
            impl #parameters ::core::fmt::Debug for #ty #bounds {
                #[inline]
                fn fmt(&self, __f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    #private::debug_message(&[#(#labels),*], self, __f)
                }
            }
            impl #parameters ::core::cmp::PartialEq for #ty #comparable {
                #[inline]
                fn eq(&self, __that: &Self) -> __bool {
                    match *self {
                        #(#own => match *__that {
                            #others => ::core::cmp::PartialEq::eq(#messages, #other_messages),
                            _ => false,
                        },)*
                    }
                }
            }
        };
        Companion { ty, definition, impls }
    }

    /// The items of `Model` that read and accept an input.
    pub(super) fn input_items(&self) -> TokenStream {
        let (core, private, input) =
            (&self.runtime.core, &self.runtime.private, self.companion("Input"));
        let (pass, step) = (self.pass_generics(), self.step_type());
        let parsed = self.inputs.iter().enumerate().map(|(position, port)| {
            let parse = self.runtime.parse(&names::plain(&port.name), &port.ty);
            let message = port.variant(&input, quote!(__value));
            quote!(#position => match #parse {
                __Ok(__value) => __Ok(#message),
                __Err(__error) => __Err(__error),
            },)
        });
        let accepted = self.inputs.iter().map(|port| {
            let (pattern, message) =
                (port.variant(&input, quote!(ref __message)), port.bound(&quote!(__message)));
            let (key, ty) = (names::key(&port.name), &port.ty);
            let engine = quote!(<Self::Engine as #private::Delivers<Self, #key, #ty>>);
            quote!(#pattern => #engine::deliver::<__Pass>(__model, #message, __step),)
        });
        quote! {
            #[inline]
            fn parse_input(
                __port: __usize,
                __text: &__str,
            ) -> __Result<Self::Input, #core::ParseError> {
                match __port {
                    #(#parsed)*
                    _ => __Err(#core::ParseError::NoSuchPort),
                }
            }
            #[inline]
            fn __accept<#pass>(
                __model: #private::ModelMut<'_, Self>,
                __input: &Self::Input,
                __step: #step,
            ) -> #private::Flow {
                match *__input { #(#accepted)* }
            }
        }
    }

    /// The impls that pick each output's messages from the rest.
    pub(super) fn senders(&self) -> TokenStream {
        let (core, private, output) =
            (&self.runtime.core, &self.runtime.private, self.companion("Output"));
        let senders = self.outputs.iter().map(|port| {
            let (key, ty) = (names::key(&port.name), &port.ty);
            let header = self.implement(quote!(#private::Sends<#key, #ty>));
            let (pattern, message) =
                (port.variant(&output, quote!(__message)), port.bound(&quote!(__message)));
            quote!(#header {
                #[inline(always)]
                fn pick<'message>(
                    __output: #core::Output<'message, Self>,
                ) -> __Option<&'message #ty> where Self: 'message {
                    match __output {
                        #pattern => __Some(#message),
                        _ => __None,
                    }
                }
            })
        });
        senders.collect()
    }
}
