//! Finding the macros' own attributes, also when they are misspelt or misplaced.

use darling::FromMeta;
use darling::ast::NestedMeta;
use proc_macro2::{TokenStream, TokenTree};
use syn::parse::ParseStream;
use syn::{Attribute, Ident, Meta};

use super::problems::{Problems, near_name};
use super::recovery::parse_up_to;

pub const ON_FIELDS: [&str; 5] = ["param", "constant", "init", "random", "stat"];
pub const ON_ATOMIC: [&str; 8] =
    ["input", "output", "phase", "edge", "stat", "finish", "timer", "start"];
pub const ON_COUPLED: [&str; 6] = ["input", "output", "stat", "select", "coupled", "invariant"];

/// Removes and returns the attributes called `name`.
pub fn take(attrs: &mut Vec<Attribute>, name: &str) -> Vec<Attribute> {
    attrs.extract_if(.., |attr| attr.path().is_ident(name)).collect()
}

pub fn is_among(attr: &Attribute, names: &[&str]) -> bool {
    names.iter().any(|name| attr.path().is_ident(name))
}

/// Parses what is in an attribute's parentheses. `example` shows what belongs there.
pub fn arguments<T>(
    attr: &Attribute,
    example: &str,
    parser: impl FnOnce(ParseStream) -> syn::Result<T>,
) -> syn::Result<T> {
    match &attr.meta {
        Meta::List(list) => {
            parse_up_to(&list.tokens, list.tokens.clone(), parser).map_err(|error| {
                if list.tokens.is_empty() { incomplete(attr, example) } else { error }
            })
        }
        _ => Err(incomplete(attr, example)),
    }
}

fn incomplete(attr: &Attribute, example: &str) -> syn::Error {
    let name = super::source::text(attr.path());
    syn::Error::new_spanned(attr, format!("this is written like `#[{name}({example})]`"))
}

/// Whether the struct derives something that may have attributes of its own, of any name.
pub fn has_foreign_derive(attrs: &[Attribute]) -> bool {
    const KNOWN: &str =
        "Clone Copy Debug Default Eq Hash Ord PartialEq PartialOrd serde Serialize Deserialize";
    let derives = attrs.iter().filter(|attr| attr.path().is_ident("derive"));
    let lists = derives.filter_map(|attr| attr.meta.require_list().ok());
    lists.flat_map(|list| list.tokens.clone()).any(
        |token| matches!(token, TokenTree::Ident(name) if KNOWN.split(' ').all(|it| name != it)),
    )
}

/// Reports attributes that are misspelt, and renames them; and those that belong somewhere else,
/// and removes them. `here` are the ones that this place takes.
pub fn correct(attrs: &mut Vec<Attribute>, here: &[&str], problems: &mut Problems) {
    attrs.retain_mut(|attr| {
        let Some(ident) = attr.path().get_ident().filter(|_| !is_among(attr, here)) else {
            return true;
        };
        let name = ident.to_string();
        if let Some(place) = place_of(&name) {
            problems.report(&attr, format!("`#[{name}]` does not go here; it belongs {place}"));
            return false;
        }
        let longer = || here.iter().find(|ours| name.starts_with(**ours));
        if let Some(meant) = near_name(&name, here).or_else(longer) {
            problems.report(ident, format!("there is no `#[{name}]`; did you mean `#[{meant}]`?"));
            rename(&mut attr.meta, meant);
        }
        true
    });
}

fn place_of(name: &str) -> Option<&'static str> {
    match name {
        "input" | "output" => Some("on the struct, above `struct`"),
        "phase" | "edge" | "finish" | "timer" | "start" => {
            Some("on the struct of an `#[atomic]` model")
        }
        "select" | "coupled" => Some("on the struct in `coupled!`"),
        _ => ON_FIELDS.contains(&name).then_some("on a field"),
    }
}

fn rename(meta: &mut Meta, name: &str) {
    let path = match meta {
        Meta::Path(path) => path,
        Meta::List(list) => &mut list.path,
        Meta::NameValue(pair) => &mut pair.path,
    };
    *path = Ident::new(name, super::tokens::ends(&path).0).into();
}

/// Reads the settings in `#[attribute(..)]` that are right, and reports the others. `forms` shows
/// how each is written, its name first.
pub fn settings<T: FromMeta + Default>(
    tokens: &TokenStream,
    attribute: &str,
    forms: &[&str],
    problems: &mut Problems,
) -> T {
    let usage = format!("`#[{attribute}]` takes `{}`, at most once", forms.join("` and `"));
    let keys: Vec<_> = forms.iter().map(|form| form.trim_end_matches(" = ..")).collect();
    let Ok(items) = NestedMeta::parse_meta_list(tokens.clone()) else {
        problems.report(tokens, usage);
        return T::default();
    };
    let mut accepted = Vec::new();
    for mut item in items {
        if let NestedMeta::Meta(meta) = &mut item
            && let key = super::source::text(meta.path())
            && let Some(meant) = near_name(&key, &keys).filter(|meant| **meant != key)
        {
            let message = format!("`#[{attribute}]` has no `{key}`; did you mean `{meant}`?");
            problems.report(meta.path(), message);
            rename(meta, meant);
        }
        accepted.push(item);
        if T::from_list(&accepted).is_err() {
            problems.report(accepted.pop(), &usage);
        }
    }
    T::from_list(&accepted).unwrap_or_default()
}
