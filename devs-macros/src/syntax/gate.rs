//! Has the compiler check a type once, however often generated code then names it.
//!
//! The type is passed through a gate: a projection with a constant argument, which holds the check.
//! If the constant does not compile, the result is the compiler's error type, about which it stays
//! silent everywhere else.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::visit_mut::VisitMut;
use syn::{GenericParam, Generics, Ident, Lifetime, Type, TypeParamBound, WherePredicate};

use super::code::Runtime;
use super::tokens::{quiet_code, same};
use super::{generics, source};

/// The traits of `Anything`, which stands in for a type parameter.
const MET_BY_ANY: &str = "Clone Copy Debug Default Eq Hash Ord PartialEq PartialOrd Send Sync";

/// `ty`, if `check` compiles. `check` is the inside of a block that gives a `bool`.
pub fn pass(runtime: &Runtime, check: impl ToTokens, ty: impl ToTokens) -> TokenStream {
    let private = runtime.private_path();
    quote!(<#private::demands::Gate<{ #check }> as #private::demands::Open>::Is<#ty>)
}

/// Defines `name` as `ty` passed through a gate. Returns the definition, and how to use it.
pub fn alias(
    runtime: &Runtime,
    name: &Ident,
    generics: &Generics,
    check: &TokenStream,
    ty: &TokenStream,
) -> (TokenStream, TokenStream) {
    let used: Vec<_> = generics.params.iter().filter(|param| generics::uses(ty, param)).collect();
    let parameters: Vec<_> = used.iter().map(|param| generics::unbounded(param)).collect();
    let arguments = used.iter().map(|param| generics::argument(param));
    let (quiet, passed) = (quiet_code(), pass(runtime, check, ty));
    let definition = quote! {
        #[cfg(not(doc))] #quiet type #name<#(#parameters),*> = #passed;
        #[cfg(doc)] #[doc(hidden)] #[allow(nonstandard_style)] type #name<#(#parameters),*> = #ty;
    };
    (definition, quote!(#name<#(#arguments),*>))
}

/// A constant cannot use generic parameters. What must hold for all their values can be checked on
/// one, though: this gives the items that shadow them with such values, and `ty` with static
/// lifetimes. It gives `None` if the bounds are such that no value is known to meet them.
pub fn example(runtime: &Runtime, generics: &Generics, ty: &Type) -> Option<(TokenStream, Type)> {
    let (private, tokens) = (runtime.private_path(), ty.to_token_stream());
    let mut items = TokenStream::new();
    for param in generics.params.iter().filter(|param| generics::uses(&tokens, param)) {
        let mut predicates = generics.where_clause.iter().flat_map(|clause| &clause.predicates);
        let is_free = predicates.all(|predicate| match predicate {
            WherePredicate::Lifetime(_) => true,
            WherePredicate::Type(it) if same(&it.bounded_ty, generics::argument(param)) => {
                it.bounds.iter().all(is_met)
            }
            other => !generics::uses(&other.to_token_stream(), param),
        });
        items.extend(match param {
            GenericParam::Lifetime(_) if is_free => quote!(),
            GenericParam::Type(param) if is_free && param.bounds.iter().all(is_met) => {
                let name = &param.ident;
                quote!(type #name = #private::demands::Anything;)
            }
            GenericParam::Const(param) if is_free && source::text(&param.ty) == "usize" => {
                let name = &param.ident;
                quote!(const #name: usize = 1;)
            }
            _ => return None,
        });
    }
    let mut ty = ty.clone();
    MakeStatic(generics).visit_type_mut(&mut ty);
    Some((items, ty))
}

fn is_met(bound: &TypeParamBound) -> bool {
    let text = source::text(bound);
    let name = text.strip_prefix("core::fmt::").or(text.strip_prefix("std::fmt::"));
    matches!(bound, TypeParamBound::Lifetime(_))
        || MET_BY_ANY.split(' ').any(|met| met == name.unwrap_or(&text))
}

struct MakeStatic<'a>(&'a Generics);

impl VisitMut for MakeStatic<'_> {
    fn visit_lifetime_mut(&mut self, lifetime: &mut Lifetime) {
        if self.0.lifetimes().any(|param| param.lifetime == *lifetime) {
            *lifetime = Lifetime::new("'static", lifetime.span());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn has_example(header: &str, ty: &str) -> bool {
        let item: syn::ItemStruct = syn::parse_str(&format!("struct Net{header} {{}}")).unwrap();
        example(&Runtime::new(None, None), &item.generics, &syn::parse_str(ty).unwrap()).is_some()
    }

    #[test]
    fn common_bounds_have_an_example() {
        assert!(has_example("<'a, T: Clone + 'a, const N: usize> where T: Copy", "M<'a, T, N>"));
        assert!(has_example("<T: Special, const N: usize>", "M<N>"));
    }

    #[test]
    fn other_bounds_have_none() {
        assert!(!has_example("<T: Special>", "M<T>"));
        assert!(!has_example("<T> where T: Into<u8>", "M<T>"));
        assert!(!has_example("<const N: usize> where [u8; N]: Default", "M<N>"));
    }
}
