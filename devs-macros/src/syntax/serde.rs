//! Turns the many errors of deriving serde's traits without the feature `serde` into one.

use quote::quote;
use syn::punctuated::Punctuated;
use syn::{Attribute, Path, Token, Type};

use super::problems::Problems;
use super::tokens::mentions;

/// Whether a field is saved through one of the impls that the feature adds.
pub fn needs_feature(attrs: &[Attribute], ty: &Type) -> bool {
    const OURS: [&str; 7] =
        ["Time", "Stream", "Tally", "TimeWeighted", "Histogram", "Timing", "Routing"];
    is_plain(attrs) && OURS.iter().any(|name| mentions(ty, name))
}

/// Whether nothing tells serde to treat this in another way.
pub fn is_plain(attrs: &[Attribute]) -> bool {
    attrs.iter().all(|attr| !attr.path().is_ident("serde"))
}

/// If the feature is off, reports and removes the derives. Returns whether it did.
pub fn remove_derives(attrs: &mut Vec<Attribute>, problems: &mut Problems) -> bool {
    let is_converted = |attr: &Attribute| {
        attr.path().is_ident("serde")
            && ["from", "into", "try_from"].iter().any(|it| mentions(attr, it))
    };
    if cfg!(feature = "serde") || attrs.iter().any(is_converted) {
        return false;
    }
    let mut removed = Vec::new();
    for attr in attrs.iter_mut().filter(|attr| attr.path().is_ident("derive")) {
        let Ok(all) = attr.parse_args_with(Punctuated::<Path, Token![,]>::parse_terminated) else {
            continue;
        };
        let is_serde = |path: &Path| mentions(path, "Serialize") || mentions(path, "Deserialize");
        let (serde, kept): (Vec<_>, Vec<_>) = all.into_iter().partition(is_serde);
        if let (syn::Meta::List(list), false) = (&mut attr.meta, serde.is_empty()) {
            list.tokens = quote!(#(#kept),*);
            removed.extend(serde);
        }
    }
    let Some(first) = removed.first() else { return false };
    problems.report(
        first,
        "saving a model needs the feature `serde`; in Cargo.toml, add `features = [\"serde\"]` to \
         devs-core, and to devs-lab for `--save` and `--restore`",
    );
    forget(attrs);
    true
}

/// Removes the attributes that only those derives know.
pub fn forget(attrs: &mut Vec<Attribute>) {
    attrs.retain(|attr| !attr.path().is_ident("serde"));
}
