//! The code that shows a user's value.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::Type;

use super::code::Runtime;
use super::tokens::is_primitive;

impl Runtime {
    /// A `Value` for the `ty` behind `reference`.
    pub fn show(&self, ty: &Type, reference: impl ToTokens) -> TokenStream {
        let Self { core, private, .. } = self;
        if is_primitive(ty) || matches!(ty, Type::Tuple(unit) if unit.elems.is_empty()) {
            return quote!(#core::ToValue::to_value(#reference));
        }
        quote!((&&&&#private::detect::Subject(#reference)).__show())
    }
}
