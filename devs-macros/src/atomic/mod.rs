//! `#[atomic]`: a struct and its phase diagram.

mod added;
mod ast;
mod check;
mod describe;
mod glue;
mod parse;
mod purity;
mod reading;
mod resolve;
mod slips;

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Field, ItemStruct};

use crate::interface::{Interface, Options};
use crate::syntax::attributes::{self, ON_ATOMIC, ON_FIELDS};
use crate::syntax::problems::Problems;
use crate::syntax::{cfg, serde, tokens};

pub fn expand(arguments: TokenStream, input: TokenStream) -> TokenStream {
    let mut problems = Problems::default();
    let options = Options::of_atomic(&arguments, &mut problems);
    let core = options.runtime().core;
    if let Some(both) = cfg::decide(&input, |item| quote!(#[#core::atomic(#arguments)] #item)) {
        return both;
    }
    let mut item = match syn::parse2::<ItemStruct>(tokens::unify_names(input.clone())) {
        Ok(item) => item,
        Err(error) => return not_a_struct(input, &error),
    };
    if !attributes::has_foreign_derive(&item.attrs) {
        attributes::correct(&mut item.attrs, &ON_ATOMIC, &mut problems);
        for field in item.fields.iter_mut().filter(|field| !cfg::is_off(&field.attrs)) {
            attributes::correct(&mut field.attrs, &ON_FIELDS, &mut problems);
        }
    }
    let header = (&item.vis, item.struct_token.span, &item.ident, &item.generics);
    let mut interface = Interface::new(&options, &mut item.attrs, header, &mut problems);
    interface.add_fields(&mut item.fields, &mut problems);
    let mut written = parse::diagram(&mut item.attrs, &options, &mut problems);
    slips::check(&mut written, &interface, &mut problems);
    purity::check(&mut written, &interface, &mut problems);
    let diagram = resolve::diagram(written, &interface, &mut problems);
    check::diagram(&diagram, &mut problems);
    let is_stored_by_us =
        |it: &Field| !cfg::is_off(&it.attrs) && serde::needs_feature(&it.attrs, &it.ty);
    if (added::are_needed(&diagram) || item.fields.iter().any(is_stored_by_us))
        && serde::remove_derives(&mut item.attrs, &mut problems)
    {
        item.fields.iter_mut().for_each(|field| serde::forget(&mut field.attrs));
    }
    let replies = added::fields(&mut item, &diagram, &options, &mut interface);

    item.attrs.push(interface.rustdoc(&describe::rustdoc(&diagram)));
    let private = &interface.runtime.private;
    let (kind, glue) =
        (describe::kind(&diagram, &interface), glue::impls(&diagram, &interface, &options));
    let engine = quote!(#private::diagram::DiagramEngine);
    let model = interface.expand(&engine, &kind, &glue, || reading::of(&diagram, &interface));
    let phases = glue::phase_enum(&diagram, &interface);
    quote!(#problems #item #replies #phases #model)
}

/// Keeps the item, without the attributes that only this macro knows.
fn not_a_struct(input: TokenStream, error: &syn::Error) -> TokenStream {
    let parser = |input: syn::parse::ParseStream| {
        Ok((input.call(syn::Attribute::parse_outer)?, input.parse::<TokenStream>()?))
    };
    let (mut attrs, rest) = syn::parse::Parser::parse2(parser, input).unwrap_or_default();
    attrs.retain(|attr| !attributes::is_among(attr, &ON_ATOMIC));
    let error = syn::Error::new(
        error.span(),
        "`#[atomic]` goes on a struct, whose fields are the model's variables",
    )
    .into_compile_error();
    quote!(#error #(#attrs)* #rest)
}
