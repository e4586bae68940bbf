//! The patterns that messages are matched against.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::visit::{self, Visit};
use syn::visit_mut::{self, VisitMut};
use syn::{Expr, Ident, Pat};

use super::names;
use super::tokens::blaming;

/// Finds the bare names in patterns: capitalised ones are variants or constants, the rest variables.
#[derive(Default)]
pub struct BareNames<'a>(pub Vec<&'a Ident>);

impl<'a> Visit<'a> for BareNames<'a> {
    fn visit_pat_ident(&mut self, binding: &'a syn::PatIdent) {
        self.0.push(&binding.ident);
        visit::visit_pat_ident(self, binding);
    }
}

fn bare_names(pattern: &Pat, capitalised: bool) -> Vec<&Ident> {
    let mut found = BareNames::default();
    found.visit_pat(pattern);
    found.0.retain(|name| names::is_capitalised(name) == capitalised);
    found.0
}

pub fn variables(pattern: &Pat) -> Vec<&Ident> {
    bare_names(pattern, false)
}

/// The names that `expr` gives a meaning of its own somewhere.
pub fn bound_in(expr: &Expr) -> Vec<&Ident> {
    let mut found = BareNames::default();
    found.visit_expr(expr);
    found.0
}

/// `__message`, placed so that an error about its type points at `pattern`.
pub fn subject(pattern: &Pat) -> TokenStream {
    blaming(pattern, quote!((__message,).0))
}

/// `then` if `__message` matches `pattern`, and else `otherwise`.
pub fn matching(pattern: &Pat, then: &TokenStream, otherwise: &TokenStream) -> TokenStream {
    // A variant that is misspelt or not imported would be a new variable, and match every message.
    // Using it as a value makes that an error.
    let variants = bare_names(pattern, true).into_iter().filter(|name| *name != "None");
    let message = subject(pattern);
    let choice = match pattern {
        // Apart, so that such a variable is not also reported as missing from the other cases.
        Pat::Or(cases) if variables(pattern).is_empty() => {
            let cases = cases.cases.iter();
            quote! {
                if (match #message { #(#cases => true,)* _ => false }) { #then }
                else { #otherwise }
            }
        }
        _ => quote!(match #message { #pattern => { #then } _ => { #otherwise } }),
    };
    quote!({ #(let _ = || #variants;)* #choice })
}

/// What a pattern demands, apart from the names that it binds; `None` if it takes every message.
pub fn shape(pattern: &Pat) -> Option<String> {
    struct Anonymise;
    impl VisitMut for Anonymise {
        fn visit_pat_mut(&mut self, pattern: &mut Pat) {
            visit_mut::visit_pat_mut(self, pattern);
            let any: Pat = syn::parse_quote!(_);
            let is_any = |part: &Pat| matches!(part, Pat::Wild(_) | Pat::Rest(_));
            *pattern = match &*pattern {
                Pat::Ident(binding) if names::is_capitalised(&binding.ident) => return,
                Pat::Ident(binding) => {
                    binding.subpat.as_ref().map_or(any, |(_, inner)| (**inner).clone())
                }
                Pat::Paren(inner) => (*inner.pat).clone(),
                Pat::Reference(inner) => (*inner.pat).clone(),
                Pat::Tuple(tuple) if tuple.elems.iter().all(is_any) => any,
                _ => return,
            };
        }
    }
    let mut pattern = pattern.clone();
    Anonymise.visit_pat_mut(&mut pattern);
    (!matches!(pattern, Pat::Wild(_))).then(|| pattern.to_token_stream().to_string())
}

#[cfg(test)]
mod tests {
    use syn::parse::Parser;

    use super::*;

    fn shape_of(text: &str) -> Option<String> {
        shape(&Pat::parse_multi.parse_str(text).unwrap())
    }

    #[test]
    fn variables_demand_nothing() {
        for text in ["job", "_", "&job", "(a, b)", "(a, ..)", "all @ (_, _)"] {
            assert_eq!(shape_of(text), None, "{text}");
        }
    }

    #[test]
    fn a_shape_ignores_the_names_of_variables() {
        assert_eq!(shape_of("Set(level)"), shape_of("Set(_)"));
        assert_ne!(shape_of("Set(level)"), shape_of("Set(0)"));
        assert_ne!(shape_of("Manual"), shape_of("Auto"));
    }
}
