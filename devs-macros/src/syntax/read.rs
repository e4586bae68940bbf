//! The code that reads a user's value.

use proc_macro2::TokenStream;
use quote::quote;
use syn::Type;

use super::code::Runtime;
use super::tokens::{is_primitive, same};

impl Runtime {
    /// Reads a value of type `ty`, called `name`, from the variable `__text`.
    pub fn parse(&self, name: &str, ty: &Type) -> TokenStream {
        let private = &self.private;
        if same(ty, self.written_time.as_ref().unwrap_or(&self.time)) {
            let parse = if same(ty, quote!(f64)) {
                quote!(parse_number_or_time)
            } else {
                quote!(parse_time)
            };
            return quote!(#private::read::#parse(#name, __text));
        }
        if same(ty, quote!(())) {
            return quote!(__Ok(()));
        }
        if is_primitive(ty) {
            return quote!(#private::read::parse_text(#name, __text));
        }
        let subject = quote!((#name, __PhantomData::<#ty>));
        quote!((&&&&&&&#private::detect::Subject(#subject)).__parse(__text))
    }
}
