//! How `coupled!` asks a component for a port or parameter by name, and what it is told if there is
//! none.

use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};
use syn::{Generics, Ident};

use super::{Interface, Port};
use crate::syntax::tokens::blaming;
use crate::syntax::{generics, names};

/// Asks `owner`, a port table or a draft, for `name`. If it is unknown, so is the type of the result,
/// and no further error follows.
pub fn find(owner: TokenStream, name: &Ident) -> TokenStream {
    let key = names::key(name);
    let find = blaming(name, quote!(find::<#key, _>));
    quote!(#owner.#find())
}

/// `a`, `b`; or none.
pub fn listed<'a>(names: impl Iterator<Item = &'a Ident>) -> String {
    let names: Vec<_> = names.map(|name| format!("`{}`", names::plain(name))).collect();
    if names.is_empty() { "none".to_owned() } else { names.join(", ") }
}

impl Interface {
    /// What lets `owner` find the model's names of one `kind`. Each of `entries` is a name and the
    /// type that it stands for, and `found` makes that from `self`.
    pub(super) fn lookup(
        &self,
        (kind, note): (&str, &str),
        (owner, generics): (&Ident, &Generics),
        entries: Vec<(&Ident, TokenStream)>,
        found: &TokenStream,
    ) -> TokenStream {
        let model = names::plain(&self.name);
        let known = format_ident!("{kind}Of{model}", span = self.name.span());
        let message = format!("`{model}` has no such {}", kind.to_lowercase());
        let mut entries: Vec<_> = entries.iter().map(|(name, ty)| (names::key(name), ty)).collect();
        // The compiler would take a lone impl for the one that was meant, and say so.
        if let [(_, ty)] = entries[..] {
            entries.push((Literal::u64_suffixed(0), ty));
        }
        let (keys, types): (Vec<_>, Vec<_>) = entries.into_iter().unzip();
        let (parameters, arguments, bounds) = generics.split_for_impl();
        let (bound, find) = (
            blaming(&self.name, quote!(#known<__KEY, __Found>)),
            Ident::new("find", self.name.span()),
        );
        quote! {
            #[diagnostic::on_unimplemented(message = #message, label = "unknown name", note = #note)]
            pub trait #known<const KEY: ::core::primitive::u64, Found> { fn found(self) -> Found; }
            #(
                #[diagnostic::do_not_recommend]
                impl #parameters #known<#keys, #types> for #owner #arguments #bounds {
                    #[inline(always)]
                    fn found(self) -> #types { #found }
                }
            )*
            impl #parameters #owner #arguments #bounds {
                #[inline(always)]
                pub fn #find<const __KEY: ::core::primitive::u64, __Found>(self) -> __Found
                where
                    Self: #bound,
                {
                    #known::found(self)
                }
            }
        }
    }

    /// The port table's definition, and the items of `Model` that give it.
    pub(super) fn port_table(&self) -> (TokenStream, TokenStream) {
        let private = &self.runtime.private;
        let table = format_ident!("PortsOf{}", names::plain(&self.name));
        let ports = self.inputs.iter().chain(&self.outputs);
        let types = ports.map(|port| &port.ty);
        let types = quote!(#(#types,)*);
        let generics = generics::used_by(&self.generics, &types);
        let (parameters, arguments, bounds) = generics.split_for_impl();
        let [inputs, outputs] =
            [&self.inputs, &self.outputs].map(|ports| listed(ports.iter().map(|port| &port.name)));
        let note = format!("its inputs: {inputs}; its outputs: {outputs}");
        // A name that an input and an output share is reported; the input keeps it.
        let is_own = |port: &&Port| self.inputs.iter().all(|input| input.name != port.name);
        let inputs = self.inputs.iter().map(|port| (port, quote!(AnInput)));
        let outputs = self.outputs.iter().filter(is_own).map(|port| (port, quote!(AnOutput)));
        let module = quote!(#private::names);
        let entries = inputs.chain(outputs).map(|(Port { name, ty, .. }, direction)| {
            let key = names::key(name);
            (name, quote!(#module::Entry<#module::#direction, #ty, #key>))
        });
        let found = quote!(#module::Entry(__PhantomData));
        let lookup = self.lookup(("Port", &note), (&table, &generics), entries.collect(), &found);
        let definition = quote! {
            pub struct #table #parameters (__PhantomData<fn() -> (#types)>) #bounds;
            #lookup
        };
        let items = quote! {
            type PortTable = #table #arguments;
            #[inline(always)]
            fn __ports() -> Self::PortTable { #table(__PhantomData) }
        };
        (definition, items)
    }
}
