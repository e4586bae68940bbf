//! `#[derive(Collector)]`.

use proc_macro2::TokenStream;
use quote::quote;
use syn::ItemStruct;

use crate::interface::Options;
use crate::interface::notice::notify;
use crate::syntax::code::Runtime;
use crate::syntax::problems::Problems;
use crate::syntax::tokens::quiet_code;

pub fn expand(input: TokenStream) -> TokenStream {
    let mut problems = Problems::default();
    let Ok(item) = syn::parse2::<ItemStruct>(input) else {
        return quote!(::core::compile_error!("`#[derive(Collector)]` goes on a struct"););
    };
    let runtime = Options::from_attribute(&item.attrs, "collector", &mut problems).runtime();
    let Runtime { core, private, time, .. } = &runtime;
    let (name, (parameters, arguments, bounds)) = (&item.ident, item.generics.split_for_impl());
    let members = item.fields.members().zip(&item.fields);
    let fields = members.map(|(member, field)| notify(&runtime, &member, &field.ty, None));
    let quiet = quiet_code();
    quote!(#problems #quiet const _: () = {
        use #core::__private::prelude::*;
        impl #parameters #core::stats::Collector<#time> for #name #arguments #bounds {
            #core::__collector_methods!(#time);
            fn __notify(&mut self, __notice: &mut #private::Notice<#time>) { #(#fields)* }
        }
    };)
}
